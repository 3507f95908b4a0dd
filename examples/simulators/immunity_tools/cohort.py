"""A cohort study inside a run: infections in people with and without immunity, adjusted for year of age."""

from typing import Literal

import numpy as np

from .table import Band, Floats, ImmunityError, Mask

Measure = Literal["hazard", "risk"]

AGES = 101
FEWEST_CASES = 10


class Cohort:
    """Follows everybody until they first stop being susceptible. Seeded and imported cases leave it uncounted.

    A cohort of the recovered has them in place of the dosed, and takes them back each time that they recover.
    """

    def __init__(self, of_recovered: bool = False) -> None:
        self._of_recovered = of_recovered
        self._left = np.zeros(0, dtype=bool)
        self._at_risk: list[Floats] = []  # Each step: undosed and dosed × age.
        self._events: list[Floats] = []  # Each step: outcome × undosed and dosed × age.

    def follow(self, ages: Floats, dosed: Mask, at_risk: Mask) -> None:
        """Begins a step."""
        self._left = np.pad(self._left, (0, len(ages) - len(self._left))) | ~at_risk
        if self._of_recovered:
            self._left = ~at_risk
        self._cells = dosed * AGES + np.clip(ages, 0, AGES - 1).astype(int)
        self._at_risk.append(self._totals(~self._left))

    def count(self, infected: Mask, chances: Floats) -> None:
        """Ends it. A case counts for its chance of each outcome, which is far less noisy than its fate."""
        cases = infected & ~self._left
        self._events.append(np.array([self._totals(np.where(cases, chance, 0)) for chance in chances]))
        self._left |= cases

    def has_immune(self) -> bool:
        return any(at_risk[1].any() for at_risk in self._at_risk)

    def infections(self) -> int:
        return int(sum(events[0].sum() for events in self._events))

    def effectiveness(self, measure: Measure, band: Band | None = None) -> Floats:
        """One minus the ratio, for each outcome."""
        band = band or Band()
        ages = band.holds(np.arange(AGES, dtype=float))
        at_risk, events = np.array(self._at_risk)[..., ages], np.array(self._events)[..., ages]
        where = f" at ages {band.label}" if band.label else ""
        compared = at_risk.min(axis=1) > 0
        if self._of_recovered and not self.has_immune():
            raise ImmunityError("no such person could be infected again, so past infection cannot be tested")
        if not compared.any():
            raise ImmunityError(
                f"there are no dosed and undosed people of the same age to compare{where}; "
                "dose some of an age group, but not all"
            )
        if (cases := (events[:, 0, 0] * compared).sum()) < FEWEST_CASES:
            raise ImmunityError(
                f"{cases:.0f} infections among undosed people{where} are too few to compare with the immune; "
                "use more people, days or first cases, or dose fewer people"
            )
        undosed, dosed = _hazards(at_risk, events) if measure == "hazard" else _risks(at_risk, events, compared)
        return np.asarray(1 - dosed / np.where(undosed > 0, undosed, np.nan))

    def _totals(self, amounts: Floats | Mask) -> Floats:
        return np.bincount(self._cells, amounts, 2 * AGES).astype(float).reshape(2, AGES)


def mantel_haenszel(events: Floats, others: Floats, everybody: Floats) -> Floats:
    """One sum of the ratio: an arm's events, weighted by the other arm's share of each stratum on the last axis."""
    return np.asarray((events * others / np.maximum(1, everybody)).sum(axis=-1))


def _hazards(at_risk: Floats, events: Floats) -> Floats:
    """The two sums of the ratio, with a stratum for each step and age."""
    arms = at_risk[:, None]
    return np.asarray(mantel_haenszel(events, arms[:, :, ::-1], arms.sum(axis=2, keepdims=True)).sum(axis=0).T)


def _risks(at_risk: Floats, events: Floats, compared: Mask) -> Floats:
    """Cumulative incidence as by Kaplan and Meier, summed with the same weights.

    An age is followed from its first dose, until an arm is emptied by anything but infection, such as later doses.
    """
    started = np.maximum.accumulate(compared)
    hazards = events / np.maximum(1, at_risk)[:, None] * started[:, None, None]
    escaped = np.cumprod(1 - hazards[:, 0], axis=0)
    before = np.concatenate([np.ones_like(escaped[:1]), escaped[:-1]])
    hazards *= ~np.maximum.accumulate(started & ((at_risk == 0) & (before > 0)).any(axis=1))[:, None, None]
    weights = (at_risk.prod(axis=1) / np.maximum(1, at_risk.sum(axis=1))).max(axis=0)
    return np.asarray(np.einsum("toga,tga,a->go", hazards, before, weights))
