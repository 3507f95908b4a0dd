"""Which class of a table serves whom."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from .table import Floats, ImmunityError, Mask, Table

Choice = str | Mapping[str, str | None] | Callable[[Any], Sequence[str]] | None


class Classes:
    """A history is dose1, dose2, ..., infection, dose1+infection, ..., and a class of that name serves it.

    The user's choice may be:

    - None. If the table has one class, and that is not a history, it serves the first dose. A mapping adds to that.
    - A name. That class serves any dose.
    - A mapping from histories to classes, or to None for no protection. With None for infection, the recovered count
      by their doses alone, unless their history has a class.
    - A function of the sim that gives each person's class, or "" for none. It counts from their dose or recovery.
    """

    def __init__(self, table: Table, choice: Choice) -> None:
        self._table = table
        self._any_dose = isinstance(choice, str)
        self._function = choice if callable(choice) else None
        self._serving: dict[str, str | None] = {name: name for name in table.classes if _is_history(name)}
        if isinstance(choice, str):
            self._serving = {history: history for history in self._serving if "infection" in history}
            self._serving["dose1"] = choice
        elif isinstance(choice, Mapping):
            if unknown := [history for history in choice if not _is_history(history)]:
                raise ImmunityError(f'classes has the key "{unknown[0]}", not a history such as dose2+infection')
            self._serving.update(choice)
        if len(table.classes) == 1 and not any(self._serving.values()):
            self._serving.setdefault("dose1", next(iter(table.classes)))
        for name in filter(None, self._serving.values()):
            table.bands(name)
            if table.from_runs and self.follows_infection(name) and not _has_infection(name):
                raise ImmunityError(
                    f'"{name}" serves the recovered, but was calibrated to runs of the dosed, who are less exposed. '
                    "Rename it with --recode to a name such as infection or dose1+infection, and calibrate again"
                )

    def groups(self, sim: object, doses: Floats, recovered: Mask, among: Mask) -> list[tuple[str, Mask]]:
        """Each class that somebody is in, with its members."""
        if self._function:
            names = np.asarray(self._function(sim), dtype=str)
            if names.shape != doses.shape:
                raise ImmunityError(f"classes must give a name for each of {len(doses)} people, the dead included")
            groups = [(str(name), names == name) for name in np.unique(names[among])]
        else:
            codes = 2 * doses.astype(int) + recovered
            groups = [
                (self._name(code // 2, code % 2 == 1), codes == code) for code in np.unique(codes[among]).tolist()
            ]
        return [(name, members & among) for name, members in groups if name]

    def histories(self, name: str) -> list[str]:
        """Those that a class serves. If only a function says, its first word is all that we have to go on."""
        return [history for history, serving in self._serving.items() if serving == name] or [name.split(" ")[0]]

    def follows_infection(self, name: str) -> bool:
        """Whether a class is one for people who have had an infection."""
        return all(map(_has_infection, self.histories(name)))

    def ignores_infection(self) -> bool:
        """Whether the user has said that the table gives no protection for an infection."""
        return self._serving.get("infection", "") is None

    def _name(self, doses: int, recovered: bool) -> str:
        """The class for a history, or "" for none."""
        history = "+".join([f"dose{doses}"] * (doses > 0) + ["infection"] * recovered)
        if history in self._serving:
            return self._serving[history] or ""
        if recovered and self.ignores_infection():
            return self._name(doses, recovered=False)
        if self._any_dose and not recovered:
            return self._name(1, recovered=False)
        raise ImmunityError(
            f"{self._table.path} has no class for people with {history}; it has {', '.join(self._table.classes)}. "
            f'Say which serves them, with classes={{"{history}": NAME}}, or None for NAME if they have no protection. '
            + (
                "This model has reinfection, so recovery protects only as the table says; nine-classes.csv has "
                "targets for such classes"
                if recovered
                else "Each further dose needs the same, unless classes=NAME gives one class to every dose"
            )
        )


def _is_history(name: str) -> bool:
    return re.fullmatch(r"dose[1-9]\d*(\+infection)?|infection", name) is not None


def _has_infection(name: str) -> bool:
    return name.split(" ")[0].split("+")[-1] == "infection"
