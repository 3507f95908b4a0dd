"""Runs a model unchanged, and compares what each class shows with its targets."""

import math
from collections.abc import Sequence
from itertools import pairwise, product
from pathlib import Path

import numpy as np
import sciris as sc
from matplotlib.figure import Figure

from .follow_up import FollowUp
from .runs import FRESH, Row, Sim, protection, run_all, tables
from .table import OUTCOMES, Floats, ImmunityError, repeat_cautions

WINDOWS = (0, 14, 30, 60, 90, 180, 365)


def verify(
    sim: Sim,
    windows: Sequence[float] = WINDOWS,
    seeds: int = 8,
    multipliers: Path | None = None,
    workers: int | None = None,
) -> list[Row]:
    """One minus the hazard ratio of each class and age band, beside the target for the same people and days.

    `windows` are the days on which they start, counted from the table's day 0. A row whose window is "all" is for the
    whole run. A class that nobody was in has no rows, and one that had nobody to compare with has no value.
    """
    if seeds < 2 or not len(windows) or windows[0] != 0 or not all(a < b for a, b in pairwise(windows)):
        raise ImmunityError("this needs two seeds or more, and windows whose first days rise from 0")
    table, targets, *onward = tables(sim, multipliers, onward=True)
    repeat_cautions(table, targets, *onward)
    sim = sc.dcp(sim)
    protection(sim).path = table.path
    runs = run_all(sim, [FollowUp(targets, windows)] * seeds, FRESH, workers)
    labels = [*(f"{a:g} to <{b:g}" for a, b in pairwise(windows)), f"{windows[-1]:g} on"]
    banded = any(len(bands) > 1 for bands in targets.classes.values())
    rows = []
    for name, bands in targets.classes.items():
        for (band, curves), (window, label) in product(bands.items(), ((None, "all"), *enumerate(labels))):
            if found := [run.sums[name, band, window] for run in runs if (name, band, window) in run.sums]:
                sums = np.array(found + [np.zeros_like(found[0])] * (seeds - len(found)))
                rows += [
                    {"immunity": name, "outcome": outcome, "window": label}
                    | _pooled(sums[..., i])
                    | ({"age": band.label or "0+"} if banded else {})
                    for i, outcome in enumerate(OUTCOMES[: sums.shape[-1]])
                    if outcome in curves and (name, band, outcome) not in targets.without_data
                ]
    if not rows:
        raise ImmunityError("nobody with immunity was ever at risk, so there is nothing to check")
    return rows


def whose(row: Row) -> str:
    """The class of a row, with its ages if there are bands."""
    return f"{row['immunity']} {row.get('age', '')}".strip()


def _pooled(sums: Floats) -> Row:
    """From runs × the three sums. The error is that of the gap, from its scatter between the runs."""
    seen, base, expected = sums.T
    if np.count_nonzero(base) < 2:
        return dict.fromkeys(["target", "measured", "standard_error"], math.nan)
    residuals = seen - expected - base * (seen - expected).sum() / base.sum()
    # A class that by chance had no cases would otherwise seem to be known exactly.
    error = max(residuals.std(ddof=1) * np.sqrt(len(base)), 0 if seen.any() else np.sqrt(expected.sum()))
    return {
        "target": 1 - expected.sum() / base.sum(),
        "measured": 1 - seen.sum() / base.sum(),
        "standard_error": error / base.sum(),
    }


def draw(rows: list[Row], file: Path) -> None:
    """A panel for each class: protection from infection in each window, with two standard errors either side."""
    rows = [row for row in rows if row["outcome"] == "acquisition"]
    names = list(dict.fromkeys(map(whose, rows)))
    across = min(3, len(names))
    down = math.ceil(len(names) / across)
    figure = Figure(figsize=(1.5 + 3.6 * across, 0.8 + 3.2 * down), layout="constrained")
    for place, name in enumerate(names):
        own = [row for row in rows if whose(row) == name]
        target, measured, error = ([row[key] for row in own] for key in ("target", "measured", "standard_error"))
        panel = figure.add_subplot(down, across, place + 1, ylim=(-0.1, 1.05), xlim=(-0.5, len(own) - 0.5))
        panel.plot(target, "_", color="#d55e00", markersize=26, markeredgewidth=2, label="target")
        panel.errorbar(range(len(own)), measured, 2 * np.array(error), fmt="o", color="#0072b2", label="measured")
        panel.axvline(0.5, color="0.8")
        panel.set_xticks(range(len(own)), [row["window"] for row in own], rotation=30)
        panel.set_title(name, parse_math=False)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    figure.supxlabel("Days since the dose took effect, or since recovery")
    figure.supylabel("1 − hazard ratio of infection")
    figure.savefig(file, dpi=110)
