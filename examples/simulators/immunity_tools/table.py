"""The tables that `calibrate` writes: a value for each class, age band, outcome and day."""

import csv
import io
import math
import re
import unicodedata
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

OUTCOMES = ("acquisition", "symptoms", "hospitalisation", "critical", "death")


class ImmunityError(ValueError):
    """A file or a setting that would give a wrong answer."""


@dataclass(frozen=True)
class Band:
    """Whole years of age, both ends included."""

    label: str = ""
    youngest: float = 0
    oldest: float = math.inf

    @staticmethod
    def parse(label: str) -> "Band":
        if label in ("", "all"):
            return Band()
        ends = re.fullmatch(r"(\d+)(?:-(\d+)|\+)", label)
        if not ends:
            raise ValueError(f'age is "{label}", not a band such as 18-64 or 65+')
        return Band(label, int(ends[1]), int(ends[2]) if ends[2] else math.inf)

    def holds(self, ages: Floats) -> Mask:
        return (np.maximum(ages, 0) >= self.youngest) & (ages < self.oldest + 1)


class Table:
    """One column of a file, or of one draw in it, linear between its days and constant beyond them.

    If there is only one of the `outcomes`, the file need not name it. Its `cautions` are those that the run which
    made it recorded. It is `from_runs` if it was calibrated with `--response`.
    """

    def __init__(
        self, path: str | Path, column: str = "multiplier", draw: int | None = None, outcomes: Sequence[str] = OUTCOMES
    ) -> None:
        self.path, self.outcomes = Path(path), outcomes
        self.classes: dict[str, dict[Band, dict[str, Floats]]] = {}
        self.without_data: set[tuple[str, Band, str]] = set()
        points: dict[tuple[str, Band, str], dict[float, float]] = {}
        spellings: dict[str, str] = {}
        required = ["immunity", *["outcome"] * (len(outcomes) > 1), "day", column, *["draw"] * (draw is not None)]
        rows = self._rows(required)
        self.cautions = list(dict.fromkeys(row["caution"] for _, row in rows if row.get("caution")))
        self.from_runs = any(row.get("for_design") == "response" for _, row in rows)
        for line, row in rows:
            row.setdefault("outcome", outcomes[0])
            if draw is not None and row["draw"] != str(draw):
                continue
            try:
                # A name that a spreadsheet would run as a formula is written after an apostrophe.
                name = re.sub(r"^'(?='*[=+\-@])", "", row["immunity"])
                if (
                    other := spellings.setdefault(unicodedata.normalize("NFKC", name).lower().rstrip("."), name)
                ) != name:
                    raise ValueError(f'the classes "{other}" and "{name}" look alike; rename one')
                key = (name, Band.parse(row.get("age", "")), row["outcome"])
                if row["outcome"] not in outcomes:
                    raise ValueError(f'the outcome "{row["outcome"]}" is not among {", ".join(outcomes)}')
                if row.get("basis") == "none" or (column == "target" and not row[column]):
                    self.without_data.add(key)
                day = _number(row, "day", math.inf)
                if day in points.setdefault(key, {}):
                    raise ValueError(
                        f"{name} {row['outcome']} has day {day:g} twice; give one set of multipliers, or a draw"
                    )
                points[key][day] = _number(row, column, 1) if row[column] or column != "target" else math.nan
            except ValueError as cause:
                raise ImmunityError(f"{self.path}, line {line}: {cause}") from None
        if not points:
            raise ImmunityError(f"{self.path} has no rows" + ("" if draw is None else f" for draw {draw}"))
        for (name, band, outcome), values in points.items():
            self.classes.setdefault(name, {}).setdefault(band, {})[outcome] = np.array(sorted(values.items())).T

    def bands(self, name: str) -> dict[Band, dict[str, Floats]]:
        if name not in self.classes:
            raise ImmunityError(f'{self.path} has no class "{name}"; it has {", ".join(self.classes)}')
        return self.classes[name]

    def acting(self) -> list[str]:
        """The outcomes whose value is ever below 1."""
        every = [curves for bands in self.classes.values() for curves in bands.values()]
        return [y for y in self.outcomes if any(y in curves and curves[y][1].min() < 1 for curves in every)]

    def at(self, name: str, ages: Floats, days: Floats) -> Floats:
        """Outcomes × people. An outcome that has no rows gives 1."""
        values = np.ones((len(self.outcomes), len(ages)))
        matches = np.zeros(len(ages), dtype=int)
        for band, curves in self.bands(name).items():
            within = band.holds(ages)
            matches += within
            for outcome, (known_days, known) in curves.items():
                values[self.outcomes.index(outcome), within] = np.interp(days[within], known_days, known)
        if np.any(matches != 1):
            raise ImmunityError(f"{self.path}: {name} needs exactly one band for age {int(ages[matches != 1][0])}")
        return values

    def _rows(self, required: list[str]) -> list[tuple[int, dict[str, str]]]:
        try:
            saved = self.path.read_bytes()
            text = saved.decode("utf-16" if saved[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
            lines = csv.reader(io.StringIO(text, newline=""), delimiter=max(",;\t", key=text.partition("\n")[0].count))
            header = [cell.strip().lower() for cell in next(lines, [])]
            rows = [(lines.line_num, [cell.strip() for cell in cells]) for cells in lines if "".join(cells).strip()]
        except OSError as cause:
            raise ImmunityError(f"cannot read {self.path}: {cause.strerror}. Has calibrate written it yet?") from None
        except (UnicodeError, csv.Error):
            raise ImmunityError(f"{self.path} is not a CSV file in UTF-8, as calibrate writes it") from None
        if missing := [column for column in required if column not in header]:
            raise ImmunityError(f'{self.path}, line 1: there is no column "{missing[0]}"; use the file calibrate wrote')
        for line, cells in rows:
            if len(cells) != len(header):
                raise ImmunityError(f"{self.path}, line {line}: {len(cells)} cells under {len(header)} headings")
        return [(line, dict(zip(header, cells, strict=True))) for line, cells in rows]


def repeat_cautions(*tables: Table) -> None:
    """Warns once of each caution in each file."""
    for path, caution in dict.fromkeys((table.path, caution) for table in tables for caution in table.cautions):
        warnings.warn(f"{path} was written with CAUTION: {caution}", stacklevel=2)


def _number(row: dict[str, str], column: str, most: float) -> float:
    try:
        value = float(row[column].replace(",", "."))
    except ValueError:
        value = math.nan
    if not 0 <= value <= most or math.isinf(value):
        raise ValueError(f'{column} is "{row[column]}", not a number from 0' + (" to 1" if most == 1 else " up"))
    return value
