"""A table whose every value has a formula, so that expectations need no reader."""

from pathlib import Path

import numpy as np
import pytest

from immunity_tools.table import OUTCOMES, Floats

LAST_DAY = 20
CLASSES = ("dose1", "dose2", "infection", "dose1+infection")
DOUBT = 'the curves miss "jab", by 0.05; see data-check.csv'

# What a model may do to its own arrays. The assigned value is the tests' multiplier, so it looks like no change at all.
CHANGES = {"multiply": lambda x: 0.99 * x, "assign": lambda x: 0 * x + 0.5, "add": lambda x: x + 0.01}


def changed(change: str, times: int) -> float:
    """What becomes of a 1."""
    return {"multiply": 0.99**times, "assign": 0.5 if times else 1, "add": 1 + 0.01 * times}[change]


def multiplier(name: str, outcome: int, ages: Floats, days: Floats) -> Floats:
    start = 0.1 + 0.02 * outcome + 0.11 * CLASSES.index(name) + 0.15 * (ages >= 18) + 0.1 * (ages >= 65)
    return start + 0.01 * np.minimum(days, LAST_DAY)


def write(folder: Path, text: str, name: str = "multipliers.csv") -> Path:
    (folder / name).write_text(text.replace("/", "\n") + "\n", encoding="utf-8")
    return folder / name


def constant(folder: Path, *values: float) -> Path:
    rows = [f"jab,{outcome},0,{value}" for outcome, value in zip(OUTCOMES, values, strict=False)]
    return write(folder, "/".join(["immunity,outcome,day,multiplier", *rows]))


def caution(file: Path) -> None:
    """Adds the column that a run which did not pass writes."""
    header, *rows = file.read_text().splitlines()
    cell = '"' + DOUBT.replace('"', '""') + '"'
    write(file.parent, "/".join([f"{header},caution", *(f"{row},{cell}" for row in rows)]), file.name)


@pytest.fixture
def table(tmp_path: Path) -> Path:
    rows = [
        f"{name},{band},{outcome},{day},{multiplier(name, i, np.array(age), np.array(day))}"
        for name in CLASSES
        for band, age in (("0-17", 0), ("18-64", 18), ("65+", 65))
        for i, outcome in enumerate(OUTCOMES)
        for day in (0, 10, LAST_DAY)
    ]
    return write(tmp_path, "/".join(["immunity,age,outcome,day,multiplier", *rows]))


def transmission(folder: Path, **ends: tuple[float, float]) -> Path:
    """Each class's f_T goes straight from its first value on day 0 to its second on the last day."""
    rows = [
        f"{name.replace('_', '+')},{day},,{value},"
        for name, values in ends.items()
        for day, value in zip((0, LAST_DAY), values, strict=True)
    ]
    return write(folder, "/".join(["immunity,day,target,multiplier,realised", *rows]), "transmission.csv")
