"""The part of an intervention that is the same in every simulator."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .classes import Choice, Classes
from .cohort import Cohort
from .table import OUTCOMES, Floats, ImmunityError, Mask, Table

Held = Callable[[Floats], Floats]


@dataclass
class People:
    """Everybody on one day, the dead included, in the simulator's order.

    `dosed_on` is the day to record for anybody whose doses have risen. `recovered_on` is NaN for those who never have.
    The `spared` are alive and not susceptible, though they were never infected.
    """

    ages: Floats
    susceptible: Mask
    spared: Mask
    doses: Floats
    dosed_on: Floats
    recovered_on: Floats


class Protection:
    """Scales the simulator's own arrays for the length of one step, so that nothing compounds.

    A study sets `held`, which gives everybody who is dosed the same multipliers for their age, and reads `cohort`.
    """

    def __init__(self, path: str | Path, classes: Choice, delay: float, outcomes: int) -> None:
        if not delay >= 0:
            raise ImmunityError(f"delay is {delay}, but must be 0 or more")
        self.path, self.choice, self.delay = Path(path), classes, delay
        self.outcomes = OUTCOMES[:outcomes]
        self.held: Held | None = None

    def start(self, arrays: Sequence[Floats]) -> None:
        """Takes the arrays that will be scaled, one for each outcome, as they are before any dose."""
        self.cohort = Cohort()
        self._own = np.array(arrays)
        self._scaled: Floats | None = None
        self._comparable = np.ones(len(arrays[0]), dtype=bool)
        self._given, self._doses, self._since = np.zeros((3, 0))
        self._pending: list[Floats] = []
        if not self.held:
            self._table = Table(self.path)
            self._classes = Classes(self._table, self.choice)
            if idle := [outcome for outcome in self._table.acting() if outcome not in self.outcomes]:
                warnings.warn(
                    f"this model has no {', '.join(idle)}, so those multipliers are not applied", stacklevel=2
                )

    def apply(self, sim: object, day: float, people: People, arrays: Sequence[Floats]) -> None:
        """Begins a step."""
        own = np.array(arrays)
        self._refuse_other_vaccine(own, people, self._note_doses(day, people))
        dosed, recovered = self._doses > 0, people.recovered_on <= day
        factors = np.ones((len(OUTCOMES), len(dosed)))
        if self.held:
            factors[:, dosed] = self.held(people.ages[dosed])
            factors[0, recovered] = 0  # A study has no reinfection.
            self.cohort.follow(people.ages, dosed, people.susceptible & ~recovered)
        else:
            clock = day - np.fmax(self._since, np.where(recovered, people.recovered_on, np.nan))
            immune = people.susceptible & (dosed | recovered)
            for name, members in self._classes.groups(sim, self._doses, recovered, immune):
                factors[:, members] = self._table.at(name, people.ages[members], clock[members])
        for array, factor in zip(arrays, factors, strict=False):
            array *= factor
        self._own, self._scaled, self._comparable = own, np.array(arrays), people.susceptible

    def restore(self, infected: Mask, chances: Callable[[], Floats], arrays: Sequence[Floats]) -> None:
        """Ends a step. For a study, `chances` gives each person's chance of each outcome, if infected in this step."""
        if self._scaled is None:
            return
        if self.held:
            self.cohort.count(infected, chances())
        for array, own, scaled in zip(arrays, self._own, self._scaled, strict=True):
            np.copyto(array, own, where=array == scaled)
        self._scaled, self._comparable = None, self._comparable & ~infected

    def _note_doses(self, day: float, people: People) -> Mask:
        """Returns who has just had a dose, and lets those take effect whose delay is over."""
        born = (0, len(people.doses) - len(self._given))
        self._doses, self._since = np.pad(self._doses, born), np.pad(self._since, born, constant_values=np.nan)
        new = people.doses > np.pad(self._given, born)
        self._given = people.doses.copy()
        self._pending.append(np.array([np.flatnonzero(new), people.doses[new], people.dosed_on[new] + self.delay]))
        for who, doses, since in (batch[:, batch[2] <= day] for batch in self._pending):
            self._doses[who.astype(int)], self._since[who.astype(int)] = doses, since
        self._pending = [batch[:, batch[2] > day] for batch in self._pending if np.any(batch[2] > day)]
        return new

    def _refuse_other_vaccine(self, own: Floats, people: People, just_dosed: Mask) -> None:
        """Something is a vaccine if it lowers only dosed people's risk: that day, or beyond chance for their ages."""
        known = len(self._comparable)
        fell = (own[:, :known] < self._own).any(axis=0) & people.susceptible[:known]
        lowered = np.flatnonzero((fell | people.spared[:known]) & self._comparable)
        if not len(lowered) or not people.doses[lowered].all():
            return
        ages, among = np.maximum(0, people.ages).astype(int), people.susceptible | people.spared
        shares = np.bincount(ages, among & (people.doses > 0)) / np.maximum(1, np.bincount(ages, among))
        if just_dosed[lowered].all() or shares[ages[lowered]].prod() < 1e-9:
            raise ImmunityError(
                "another intervention lowers people's risk when they are dosed, so they would be protected twice; "
                "let it give the doses and nothing else"
            )
