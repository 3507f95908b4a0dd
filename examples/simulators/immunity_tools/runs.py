"""Runs a model many times with its multipliers held still: the study before a calibration, and the check after."""

import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

import multiprocess
import numpy as np
import sciris as sc
from tqdm import tqdm

from .classes import Classes
from .cohort import Cohort, Measure
from .follow_up import FollowUp, Key
from .onward import Onward
from .protection import Held, Protection
from .table import OUTCOMES, Band, Floats, ImmunityError, Table, repeat_cautions

Sim: TypeAlias = Any
Row = dict[str, Any]

VALUES = (0.1, 0.25, 0.4, 0.55, 0.7, 0.85, 1.0)

# What a dose blocks while the recovered are studied. It shapes the epidemic, and so how exposed they are.
DOSED = 0.5

# A check's seeds start here, beyond those of any study.
FRESH = 1_000_000


@dataclass
class Run:
    """What one run gives back. Its warnings are held, so that each is given once and not by every run."""

    cohort: Cohort
    recovered: Cohort
    sums: dict[Key, Floats]
    warnings: list[str]


@dataclass
class Hold:
    """The multipliers that a run gives the dosed and the recovered. With none for the second, they are fully immune."""

    dosed: Held
    recovered: Held | None = None
    recovered_dosed: Sequence[bool] = (False, True)


def study(
    sim: Sim,
    values: Sequence[float] = VALUES,
    seeds: int = 4,
    measure: Measure | None = None,
    workers: int | None = None,
    dosed: float = DOSED,
) -> list[Row]:
    """The rows for `calibrate --response`: what a cohort shows when every dose blocks a share v of attempts.

    If the recovered can be infected again, as many runs follow in which their immunity blocks v, and a dose alone
    blocks the share `dosed`. A column then says which rows are whose.
    """
    measure = _answered(measure)
    if not all(0 <= v <= 1 for v in (*values, dosed)) or seeds < 1:
        raise ImmunityError("each v must be from 0 to 1, and there must be a seed")
    each = [v for v in values for _ in range(seeds)]
    runs = run_all(sim, [Hold(partial(_leaky, v)) for v in each], 1, workers)
    followed = {"dose": [run.cohort for run in runs]}
    if reinfection := any(run.recovered.has_immune() for run in runs):
        plans = [Hold(partial(_leaky, dosed), partial(_leaky, v)) for v in each]
        followed["infection"] = [run.recovered for run in run_all(sim, plans, 1 + len(each), workers)]
    rows = []
    for source, own in followed.items():
        for v, cohort in zip(each, own, strict=True):
            seen = _effectiveness(cohort, measure, Band(), f"at v = {v:g}")
            rows += [
                {"v": v, "outcome": outcome, "ve": ve} | ({"immune_by": source} if reinfection else {})
                for outcome, ve in zip(OUTCOMES, seen, strict=False)
                if not np.isnan(ve)
            ]
    return rows


def check(
    sim: Sim,
    days: Sequence[float] | None = None,
    seeds: int = 8,
    measure: Measure | None = None,
    name: str | None = None,
    multipliers: Path | None = None,
    workers: int | None = None,
) -> list[Row]:
    """What a cohort shows when every dose gives one class's multipliers for one day, beside that day's targets.

    A class for people who have had an infection is given to the recovered instead, and tested on them.
    """
    measure = _answered(measure)
    table, targets = tables(sim, multipliers)
    repeat_cautions(table, targets)
    own = protection(sim)
    classes = Classes(table, own.choice)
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
    again = classes.follows_infection(name)
    each = [held(table, name, day) for day in days for _ in range(seeds)]
    hybrid = [history != "infection" for history in classes.histories(name)]
    plans = [Hold(partial(_leaky, DOSED), one, hybrid) if again else Hold(one) for one in each]
    runs = [run.recovered if again else run.cohort for run in run_all(sim, plans, FRESH, workers)]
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


def tables(sim: Sim, multipliers: Path | None, onward: bool = False) -> list[Table]:
    """The multipliers, and their targets: in the file beside them, or in a draw's own rows.

    With `onward`, the model's `transmission.csv` follows, if it has one.
    """
    own = protection(sim)
    table = Table(multipliers or own.path, draw=own.draw)
    Classes(table, own.choice)  # Refuses a choice that the model could not run with.
    source = table.path.with_name("resultant-protection.csv") if own.draw is None else table.path
    transmission = [Onward(own.transmission).table] if onward and own.transmission else []
    return [table, Table(source, "target", own.draw), *transmission]


def held(table: Table, name: str, day: float) -> Held:
    """One day's multipliers, by age."""
    return lambda ages: table.at(name, ages, np.full(len(ages), day))


def cohorts(sim: Sim, multipliers: Sequence[Held], first_seed: int) -> list[Cohort]:
    """The cohort of the dosed, in a run for each set of multipliers."""
    return [run.cohort for run in run_all(sim, list(map(Hold, multipliers)), first_seed)]


def run_all(sim: Sim, plans: Sequence[Hold | FollowUp], first_seed: int, workers: int | None = None) -> list[Run]:
    """A run of a copy of the sim for each plan, each with a seed of its own. By default they share all the cores."""
    protection(sim)
    if not plans or (workers is not None and workers < 1):
        raise ImmunityError("there must be something to run, and at least one worker")
    jobs = [(sim, one, first_seed + i) for i, one in enumerate(plans)]
    with multiprocess.Pool(min(len(jobs), workers or os.cpu_count() or 1)) as pool:
        runs: list[Run] = list(tqdm(pool.imap(_run, jobs), total=len(jobs), unit="run"))
    for text in dict.fromkeys(text for run in runs for text in run.warnings):
        warnings.warn(text, stacklevel=2)
    return runs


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


def _run(job: tuple[Sim, Hold | FollowUp, int]) -> Run:
    sim, plan, seed = sc.dcp(job)
    if isinstance(plan, FollowUp):
        protection(sim).follow_up = plan
    else:
        protection(sim).held, protection(sim).held_recovered = plan.dosed, plan.recovered
        protection(sim).recovered_dosed = plan.recovered_dosed
    sim.pars["rand_seed"] = seed
    sim.pars["verbose"] = 0
    with warnings.catch_warnings(record=True) as caught:
        sim.run()
    ran = sim.interventions.values() if hasattr(sim, "interventions") else sim.pars["interventions"]
    own: Protection = next(one for one in ran if hasattr(one, "protection")).protection
    return Run(own.cohort, own.recovered, own.follow_up.sums if own.follow_up else {}, [str(w.message) for w in caught])


def _answered(measure: Measure | None) -> Measure:
    if measure not in ("hazard", "risk"):
        raise ImmunityError(
            "say what your estimates compare, since one vaccine shows different numbers in each: --measure hazard for "
            "test-negative, Cox and Poisson studies, or --measure risk for the risk ratios of trials and cohorts. "
            'In Python, pass measure="hazard" or measure="risk"'
        )
    return measure


def _leaky(v: float, ages: Floats) -> Floats:
    return np.outer([1 - v, 1, 1, 1, 1], np.ones(len(ages)))


def _effectiveness(cohort: Cohort, measure: Measure, band: Band, run: str) -> Floats:
    try:
        return cohort.effectiveness(measure, band)
    except ImmunityError as cause:
        raise ImmunityError(f"in a run {run}, {cause}") from None
