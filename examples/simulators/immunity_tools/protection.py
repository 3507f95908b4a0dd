"""The part of an intervention that is the same in every simulator."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from .classes import Choice, Classes
from .cohort import Cohort
from .follow_up import FollowUp
from .onward import Onward
from .scaling import Factor
from .table import OUTCOMES, Floats, ImmunityError, Mask, Table, repeat_cautions

Held = Callable[[Floats], Floats]


@dataclass
class People:
    """Everybody on one day, the dead included, in the simulator's order.

    `dosed_on` is the day to record for anybody whose doses have risen. `recovered_on` is NaN for those who never have.
    The `spared` are alive, and neither susceptible nor infected. They need not include the recovered.
    """

    ages: Floats
    susceptible: Mask
    spared: Mask
    doses: Floats
    dosed_on: Floats
    recovered_on: Floats


class Protection:
    """Scales the simulator's own arrays from `apply` to `restore`. Its `factors` can be lifted in between.

    A study sets `held`, which gives everybody who is dosed the same multipliers for their age, and reads `cohort`.
    Nobody is then infected twice, unless it also sets `held_recovered`, and reads `recovered`, which is of those
    whose being dosed is in `recovered_dosed`. To watch a run and change nothing, set `follow_up`.
    """

    def __init__(
        self,
        path: str | Path,
        classes: Choice,
        delay: float,
        outcomes: int,
        draw: int | None = None,
        transmission: str | Path | None = None,
    ) -> None:
        if not delay >= 0:
            raise ImmunityError(f"delay is {delay}, but must be 0 or more")
        self.path, self.choice, self.delay, self.draw = Path(path), classes, delay, draw
        self.outcomes = OUTCOMES[:outcomes]
        self.transmission = None if transmission is None else Path(transmission)
        self.held: Held | None = None
        self.held_recovered: Held | None = None
        self.recovered_dosed: Sequence[bool] = (False, True)
        self.follow_up: FollowUp | None = None

    def start(self) -> None:
        """Begins a run."""
        self.cohort, self.recovered = Cohort(), Cohort(of_recovered=True)
        self.factors: list[Factor] = []
        # These outlast their step: the later outcomes' factors, and the multiplier on acquisition of those not yet ill.
        self._later: list[Factor] = []
        self._acquisition: Floats = np.ones(0)
        self._given, self._doses, self._since = np.zeros((3, 0))
        self._was_infected = np.zeros(0, dtype=bool)
        self._pending: list[Floats] = []
        self.onward: Onward | None = None
        if self.held and self.transmission:
            warnings.warn("study and check run without transmission.csv; verify and your own runs use it", stacklevel=2)
        if not self.held:
            self.table = Table(self.path, draw=self.draw)
            self.onward = Onward(self.transmission) if self.transmission else None
            self.classes = Classes(self.table, self.choice)
            if not self.follow_up:  # Otherwise `verify` has done so, once for all its runs.
                repeat_cautions(self.table, *([self.onward.table] if self.onward else []))
            if idle := [outcome for outcome in self.table.acting() if outcome not in self.outcomes]:
                raise ImmunityError(
                    f"{self.path} protects against {', '.join(idle)}, which this adapter cannot apply, so protected "
                    "cases would fare as badly as any. Calibrate with --where outcome=acquisition"
                )

    def baseline(self, susceptible: Mask, arrays: Sequence[Floats]) -> None:
        """Takes the arrays that will be scaled, one for each outcome, once the simulator has filled them in."""
        self._own, self._comparable = np.array(arrays), susceptible

    def apply(self, sim: object, day: float, people: People, arrays: Sequence[Floats]) -> None:
        """Begins a step."""
        own = np.array(arrays)
        self._refuse_other_vaccine(own, people, self.note_doses(day, people.doses, people.dosed_on))
        dosed, recovered = self._doses > 0, people.recovered_on <= day
        self._was_infected = np.pad(self._was_infected, (0, len(dosed) - len(self._was_infected))) | ~people.susceptible
        # Somebody who was infected, with no date of recovery, has whatever immunity the disease gives them.
        followed = people.susceptible & (recovered | ~self._was_infected)
        immune = people.susceptible & (dosed | recovered)
        factors = np.ones((len(OUTCOMES), len(dosed)))
        if self.held:
            factors[:, dosed] = self.held(people.ages[dosed])
            factors[:, recovered] = self.held_recovered(people.ages[recovered]) if self.held_recovered else 0
            self.cohort.follow(people.ages, dosed, followed & ~recovered)
            wanted = np.isin(dosed, self.recovered_dosed)
            self.recovered.follow(people.ages, recovered, followed & np.where(recovered, wanted, ~dosed))
        else:
            clock = day - np.fmax(self._since, np.where(recovered, people.recovered_on, np.nan))
            groups = self.classes.groups(sim, self._doses, recovered, immune)
            for name, members in groups:
                factors[:, members] = self.table.at(name, people.ages[members], clock[members])
            if self.onward:
                self.onward.note(people.susceptible, groups, people.ages, clock)
            if self.follow_up:
                watched = [(name, members & followed) for name, members in groups]
                self.follow_up.follow(people.ages, followed & ~immune, watched, clock)
        names = ["rel_sus", *(f"risk of {outcome}" for outcome in self.outcomes[1:])]
        self.factors = [
            Factor(f"susceptible people's {name}", values, people.susceptible)
            for name, values in zip(names, factors, strict=False)
        ]
        for factor, array in zip(self.factors, arrays, strict=False):
            factor.impose(array)
        self._own, self._comparable = own, people.susceptible
        self._later, self._acquisition = self.factors[1:], np.where(people.susceptible, factors[0], 1)

    def restore(self, infected: Mask, chances: Callable[[], Floats], arrays: Sequence[Floats]) -> None:
        """Ends a step. For a study, `chances` gives each person's chance of each outcome, if infected in this step."""
        if not self.factors:
            return
        followed = len(self._comparable)  # Others may have been born since the step began.
        infected = infected[:followed]
        if self.held:
            known = chances()[:, :followed]
            self.cohort.count(infected, known)
            self.recovered.count(infected, known)
        elif self.follow_up:
            self.follow_up.count(infected, chances()[:, :followed])
        for factor, array in zip(self.factors, arrays, strict=False):
            factor.lift(array)
        self.factors, self._comparable = [], self._comparable & ~infected
        self._acquisition[infected] = 1

    def note_cases(self, cases: ArrayLike) -> Floats:
        """Returns the multipliers on acquisition that they last had. A case that is noted again has 1."""
        who = np.asarray(cases, dtype=int)
        who = who[who < len(self._acquisition)]
        multipliers, self._acquisition[who] = self._acquisition[who], 1
        return np.asarray(multipliers)

    @contextmanager
    def prognoses(self, arrays: Sequence[Floats]) -> Iterator[None]:
        """Gives cases who are seeded between steps the latest multipliers on the later outcomes."""
        lifted = [(one, array) for one, array in zip(self._later, arrays[1:], strict=False) if not one.is_imposed()]
        for factor, array in lifted:
            factor.impose(array)
        yield
        for factor, array in lifted:
            factor.lift(array)

    def note_doses(self, day: float, given: Floats, dosed_on: Floats) -> Mask:
        """Returns who has had a dose since it was last called, and lets those take effect whose delay is over."""
        born = (0, len(given) - len(self._given))
        self._doses, self._since = np.pad(self._doses, born), np.pad(self._since, born, constant_values=np.nan)
        new = given > np.pad(self._given, born)
        self._given = given.copy()
        self._pending.append(np.array([np.flatnonzero(new), given[new], dosed_on[new] + self.delay]))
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
