"""f_T, the multiplier on a case's infectiousness."""

import warnings
from pathlib import Path

import numpy as np

from .scaling import Factor
from .table import Floats, ImmunityError, Mask, Table


class Onward:
    """Gives each case the f_T that their class had on the day of their exposure, for one step at a time."""

    def __init__(self, path: Path, multipliers: Table) -> None:
        self.table = Table(path, outcomes=("transmission",))
        self._factors: Floats = np.ones(0)
        without = [name for name in multipliers.classes if name not in self.table.classes]
        idle = [name for name in self.table.classes if name not in multipliers.classes]
        unmatched = f"{path} has {', '.join(idle)}, but {multipliers.path} has {', '.join(multipliers.classes)}"
        if len(idle) == len(self.table.classes):
            raise ImmunityError(f"{unmatched}; the classes need the same names")
        if idle:
            warnings.warn(f"{unmatched}, so those rows are not used", stacklevel=2)
        if without:
            warnings.warn(f"{path} has no rows for {', '.join(without)}, so f_T is 1 in them", stacklevel=2)

    def note(self, susceptible: Mask, groups: list[tuple[str, Mask]], ages: Floats, clock: Floats) -> None:
        """Updates the susceptible alone, so that anybody who is infected keeps the value that they had then."""
        self._factors = np.pad(self._factors, (0, len(ages) - len(self._factors)), constant_values=1)
        self._factors[susceptible] = 1
        for name, members in groups:
            if name in self.table.classes:
                self._factors[members] = self.table.at(name, ages[members], clock[members])[0]
        # A disease may set the infectiousness of the susceptible when it infects them, so they are left alone.
        self._factor = Factor("cases' rel_trans", self._factors, ~susceptible)

    def apply(self, infectiousness: Floats) -> None:
        self._factor.impose(infectiousness)

    def restore(self, infectiousness: Floats) -> None:
        self._factor.lift(infectiousness)
