"""Runs a model many times with its multipliers held still: the study before a calibration, and the check after."""

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

import multiprocess
import numpy as np
import sciris as sc
from tqdm import tqdm

from .classes import Classes
from .cohort import Cohort, Measure
from .protection import Held, Protection
from .table import OUTCOMES, Band, Floats, ImmunityError, Table

Sim: TypeAlias = Any
Row = dict[str, Any]

VALUES = (0.1, 0.25, 0.4, 0.55, 0.7, 0.85, 1.0)

# A check's seeds start here, beyond those of any study.
FRESH = 1_000_000


def study(sim: Sim, values: Sequence[float] = VALUES, seeds: int = 4, measure: Measure = "hazard") -> list[Row]:
    """The rows for `calibrate --response`: what a cohort shows when every dose blocks a share v of attempts."""
    if not all(0 <= v <= 1 for v in values) or seeds < 1:
        raise ImmunityError("each v must be from 0 to 1, and there must be a seed")
    each = [v for v in values for _ in range(seeds)]
    rows = []
    for v, cohort in zip(each, cohorts(sim, [partial(_leaky, v) for v in each], 1), strict=True):
        seen = _effectiveness(cohort, measure, Band(), f"at v = {v:g}")
        rows += [{"v": v, "outcome": y, "ve": ve} for y, ve in zip(OUTCOMES, seen, strict=False) if not np.isnan(ve)]
    return rows


def check(
    sim: Sim,
    days: Sequence[float] | None = None,
    seeds: int = 8,
    measure: Measure = "hazard",
    name: str | None = None,
    multipliers: Path | None = None,
) -> list[Row]:
    """What a cohort shows when every dose gives one class's multipliers for one day, beside that day's targets."""
    own = protection(sim)
    table = Table(multipliers or own.path)
    Classes(table, own.choice)  # Refuses a choice that the model could not run with.
    targets = Table(table.path.with_name("resultant-protection.csv"), "target")
    name = name or (own.choice if isinstance(own.choice, str) else None)
    if name is None and len(table.classes) > 1:
        raise ImmunityError(f"say which class to check, with --class; {table.path} has {', '.join(table.classes)}")
    name = name or next(iter(table.classes))
    table.bands(name)
    bands = targets.bands(name)
    last = max(curve[0, -1] for curves in bands.values() for curve in curves.values())
    days = sorted({0, last // 2, last}) if days is None else days
    if seeds < 2 or not all(0 <= day <= last for day in days):
        raise ImmunityError(f"a check needs two seeds or more, and days from 0 to {last:g}")
    runs = cohorts(sim, [held(table, name, day) for day in days for _ in range(seeds)], FRESH)
    rows = []
    for band, curves in bands.items():
        for i, day in enumerate(days):
            seen = [_effectiveness(run, measure, band, f"for day {day:g}") for run in runs[i * seeds : (i + 1) * seeds]]
            rows += [
                {
                    "outcome": outcome,
                    "day": day,
                    "target": np.interp(day, *curves[outcome]),
                    "measured": values.mean(),
                    "standard_error": values.std(ddof=1) / np.sqrt(seeds),
                }
                | ({"age": band.label} if len(bands) > 1 else {})
                for outcome, values in zip(OUTCOMES, np.array(seen).T, strict=False)
                if outcome in curves and (name, band, outcome) not in targets.without_data
            ]
    return rows


def held(table: Table, name: str, day: float) -> Held:
    """One day's multipliers, by age."""
    return lambda ages: table.at(name, ages, np.full(len(ages), day))


def cohorts(sim: Sim, multipliers: Sequence[Held], first_seed: int) -> list[Cohort]:
    """A run of a copy of the sim for each set of multipliers, each with a seed of its own, on all cores."""
    protection(sim)
    jobs = [(sim, one, first_seed + i) for i, one in enumerate(multipliers)]
    with multiprocess.Pool(min(len(jobs), os.cpu_count() or 1)) as pool:
        return list(tqdm(pool.imap(_run, jobs), total=len(jobs), unit="run"))


def protection(sim: Sim) -> Protection:
    """That of the sim's one Immunity intervention."""
    if sim.initialized:
        raise ImmunityError("pass a sim that has not been initialised or run")
    found: list[Protection] = [
        one.protection for one in sc.tolist(sim.pars["interventions"]) if hasattr(one, "protection")
    ]
    if len(found) != 1:
        raise ImmunityError(f"the sim needs one Immunity among its interventions, but has {len(found)}")
    return found[0]


def _run(job: tuple[Sim, Held, int]) -> Cohort:
    sim, multipliers, seed = job
    sim = sc.dcp(sim)
    protection(sim).held = multipliers
    sim.pars["rand_seed"] = seed
    sim.pars["verbose"] = 0
    sim.run()
    ran = sim.interventions.values() if hasattr(sim, "interventions") else sim.pars["interventions"]
    cohort: Cohort = next(one for one in ran if hasattr(one, "protection")).protection.cohort
    return cohort


def _leaky(v: float, ages: Floats) -> Floats:
    return np.outer([1 - v, 1, 1, 1, 1], np.ones(len(ages)))


def _effectiveness(cohort: Cohort, measure: Measure, band: Band, run: str) -> Floats:
    try:
        return cohort.effectiveness(measure, band)
    except ImmunityError as cause:
        raise ImmunityError(f"in a run {run}, {cause}") from None
