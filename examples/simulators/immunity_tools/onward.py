"""f_T, the multiplier on a case's infectiousness."""

from pathlib import Path

import numpy as np

from .scaling import Factor
from .table import Floats, ImmunityError, Mask, Table


class Onward:
    """Gives each case the f_T that their class had on the day of their exposure, for one step at a time."""

    def __init__(self, path: Path) -> None:
        self.table = Table(path, outcomes=("transmission",))
        self._factors: Floats = np.ones(0)

    def note(self, susceptible: Mask, groups: list[tuple[str, Mask]], ages: Floats, clock: Floats) -> None:
        """Updates the susceptible alone, so that anybody who is infected keeps the value that they had then."""
        self._factors = np.pad(self._factors, (0, len(ages) - len(self._factors)), constant_values=1)
        self._factors[susceptible] = 1
        for name, members in groups:
            if name not in self.table.classes:
                raise ImmunityError(
                    f'{self.table.path} has no class "{name}"; it has {", ".join(self.table.classes)}. Give it rows '
                    "for that class, under the same name; one with a multiplier of 1 leaves its cases as they are"
                )
            self._factors[members] = self.table.at(name, ages[members], clock[members])[0]
        # A disease may set the infectiousness of the susceptible when it infects them, so they are left alone.
        self._factor = Factor("cases' rel_trans", self._factors, ~susceptible)

    def apply(self, infectiousness: Floats) -> None:
        self._factor.impose(infectiousness)

    def restore(self, infectiousness: Floats) -> None:
        self._factor.lift(infectiousness)
