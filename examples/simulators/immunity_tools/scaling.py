"""Multiplies one of the simulator's own arrays, and puts it back exactly."""

import numpy as np

from .table import Floats, ImmunityError, Mask


class Factor:
    """One step's multipliers for one array, and the people for whom they matter.

    A new value does not show whether it was made from the scaled one, so a change while they are in force is refused.
    People whose multiplier is 1 are watched too, since a change can leave a scaled value as it was.
    """

    def __init__(self, what: str, values: Floats, people: Mask) -> None:
        self._what, self._values = what, values
        self._who = np.flatnonzero(people & np.any(values[people] != 1))
        self._own: Floats | None = None

    def narrow(self, people: Mask) -> None:
        self._who = self._who[people[self._who]]

    def is_imposed(self) -> bool:
        return self._own is not None

    def impose(self, array: Floats) -> None:
        self._own = array[self._who]
        self._scaled = (self._own * self._values[self._who]).astype(array.dtype)
        array[self._who] = self._scaled

    def lift(self, array: Floats) -> None:
        if self._own is None:
            return
        if not np.array_equal(array[self._who], self._scaled, equal_nan=True):
            raise ImmunityError(
                f"something changes {self._what} during the disease's own step, while the multipliers are in force, "
                "so they would be lost or applied twice; make that change in its step_state, or in another module"
            )
        array[self._who], self._own = self._own, None
