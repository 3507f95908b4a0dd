"""What does the population of covasim_model.py show under the multipliers in each of some folders?"""

import sys
from pathlib import Path

import numpy as np

from covasim_model import sim
from immunity_tools.runs import FRESH, cohorts, held
from immunity_tools.table import Table, repeat_cautions

SEEDS = 8

if __name__ == "__main__":
    print("folder,v,hazard,hazard_error,risk,risk_error,infections")
    for folder in map(Path, sys.argv[1:]):
        table = Table(folder / "multipliers.csv")
        repeat_cautions(table)
        day_0 = held(table, next(iter(table.classes)), 0)
        runs = cohorts(sim, [day_0] * SEEDS, FRESH)
        seen = np.array([[run.effectiveness("hazard")[0], run.effectiveness("risk")[0]] for run in runs])
        (hazard, risk), errors = seen.mean(axis=0), seen.std(axis=0, ddof=1) / np.sqrt(SEEDS)
        cells = [1 - day_0(np.zeros(1))[0, 0], hazard, errors[0], risk, errors[1]]
        print(folder.name, *(f"{cell:.3f}" for cell in cells), sum(run.infections() for run in runs) // SEEDS, sep=",")
