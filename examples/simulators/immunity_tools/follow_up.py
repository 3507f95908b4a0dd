"""A study of a run as it stands: each class, by time since its dose or recovery, against people with no immunity."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .cohort import AGES, mantel_haenszel
from .table import Band, Floats, Mask, Table

# A class, its age band, and the place of a window; None is all of its windows together.
Key = tuple[str, Band, int | None]
Who = NDArray[np.intp]


class FollowUp:
    """Gathers the sums of Mantel-Haenszel hazard ratios, with a stratum for each step and year of age.

    `sums` has, for each key and outcome: the ratio's numerator, its denominator, and the numerator that is expected if
    each person meets their own target on each day.
    """

    def __init__(self, targets: Table, starts: Sequence[float]) -> None:
        self._targets, self._starts = targets, starts
        self.sums: dict[Key, Floats] = {}

    def follow(self, ages: Floats, naive: Mask, groups: list[tuple[str, Mask]], days: Floats) -> None:
        """Begins a step, with the people at risk and their days since the table's day 0."""
        self._ages, self._naive = np.clip(ages, 0, AGES - 1).astype(int), naive
        self._members: list[tuple[Key, Who, Floats]] = []
        for name in dict(groups):  # Several histories may share a class.
            members = np.any([some for other, some in groups if other == name], axis=0)
            for band in self._targets.bands(name):
                who = np.flatnonzero(members & band.holds(ages))
                risks = 1 - self._targets.at(name, ages[who], days[who])
                windows = np.searchsorted(self._starts, days[who], side="right") - 1
                for window in np.unique(windows).tolist():
                    self._members.append(((name, band, window), who[windows == window], risks[:, windows == window]))
                if len(who):
                    self._members.append(((name, band, None), who, risks))

    def count(self, infected: Mask, chances: Floats) -> None:
        """Ends it. A case counts for its chance of each outcome."""
        events = np.where(infected, chances, 0)
        naive = np.bincount(self._ages[self._naive], minlength=AGES).astype(float)
        naive_events = self._by_age(np.flatnonzero(self._naive & infected), events[:, self._naive & infected])
        for key, who, risks in self._members:
            own, cases = np.bincount(self._ages[who], minlength=AGES).astype(float), who[infected[who]]
            sums = [
                mantel_haenszel(self._by_age(cases, events[:, cases]), naive, own + naive),
                mantel_haenszel(naive_events, own, own + naive),
                mantel_haenszel(naive_events, self._by_age(who, risks[: len(events)]), own + naive),
            ]
            self.sums[key] = self.sums.get(key, 0) + np.array(sums)

    def _by_age(self, who: Who, amounts: Floats) -> Floats:
        return np.array([np.bincount(self._ages[who], row, AGES) for row in amounts], dtype=np.float64)
