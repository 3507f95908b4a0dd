"""The commands that `main(sim)` gives a model."""

import argparse
import csv
import math
import re
import sys
import traceback
from collections.abc import Sequence
from pathlib import Path

from .runs import DOSED, VALUES, Row, Sim, check, study, tables
from .table import ImmunityError
from .verify import WINDOWS, draw, verify, whose


def main(sim: Sim, arguments: Sequence[str] | None = None) -> None:
    """Runs `study`, `verify` or `check`, and exits: with 1 if a check fails, 2 for bad input and 3 for a crash."""
    options = _parser().parse_args(arguments)
    try:
        options.out.parent.mkdir(parents=True, exist_ok=True)
        if options.out.is_dir():
            raise ImmunityError(f"--out needs a file, but {options.out} is a folder")
        if options.command == "verify" and options.out.suffix.lower() == ".png":
            raise ImmunityError("--out names the table; the figure goes beside it")
        rows = _rows(sim, options)
        with options.out.open("w", encoding="utf-8", newline="") as file:
            # A spreadsheet would run a name that starts like a formula.
            guarded = [
                row | {"immunity": re.sub(r"^(?='*[=+\-@])", "'", row["immunity"])} if "immunity" in row else row
                for row in rows
            ]
            csv.writer(file, lineterminator="\n").writerows([list(rows[0]), *map(_cells, guarded)])
        print(f"Wrote {options.out}, from 1 − the {options.measure} ratio.")
        passed = options.command == "study" or _judge(sim, rows, options)
    except (ImmunityError, OSError) as cause:
        print(f"Error: {cause}", file=sys.stderr)
        sys.exit(2)
    except Exception:
        traceback.print_exc()
        sys.exit(3)
    sys.exit(0 if passed else 1)


def _rows(sim: Sim, options: argparse.Namespace) -> list[Row]:
    if options.command == "study":
        return study(sim, options.values, options.seeds, options.measure, options.workers, options.dosed)
    if options.command == "verify":
        return verify(sim, options.windows, options.seeds, options.multipliers, options.workers)
    return check(sim, options.days, options.seeds, options.measure, options.name, options.multipliers, options.workers)


def _judge(sim: Sim, rows: list[Row], options: argparse.Namespace) -> bool:
    """Says what was not tested, and what missed only in a window. The verdict is on the rest."""
    read = tables(sim, options.multipliers, onward=options.command == "verify")
    classes, cautions = read[0].classes, list(dict.fromkeys(one for table in read for one in table.cautions))
    if options.command == "check":
        if len(classes) > 1:
            print("This tests one class, held still. The command verify tests them all, in the model as it runs.")
        return _passes(rows, options.tolerance, cautions)
    draw(rows, figure := options.out.with_name(options.out.stem + ".png"))
    print(f"Wrote {figure}.")
    if absent := [name for name in classes if all(row["immunity"] != name for row in rows)]:
        print(f"Not tested, since nobody at risk was in them: {', '.join(absent)}.")
    if missed := [row for row in rows if row["window"] != "all" and _misses(row, options.tolerance)]:
        print(f"These windows miss by over {options.tolerance:g}, and by more than chance:")
        _print(missed)
    whole = [row for row in rows if row["window"] == "all"]
    tested = [row for row in whole if not math.isnan(row["measured"])]
    if not tested:
        raise ImmunityError("no class had people of its age with no immunity to compare with; dose fewer people")
    print("Over the whole run:")
    passed = _passes(tested, options.tolerance, cautions)
    if alone := dict.fromkeys(whose(row) for row in whole if row not in tested):
        print(
            f"That says nothing of {', '.join(alone)}: too few people of those ages had no immunity and were infected."
        )
    return passed


def _passes(rows: list[Row], tolerance: float, cautions: list[str]) -> bool:
    """Prints the rows and a verdict. A pass needs a standard error small enough to have shown a miss.

    With `cautions` from the tables, a pass is a CAUTION: meeting the targets does not show that they are right.
    """
    _print(rows)
    if all(abs(row["measured"] - row["target"]) <= tolerance and row["standard_error"] < tolerance / 2 for row in rows):
        met = f"every row is within {tolerance:g} of its target, with a standard error under {tolerance / 2:g}"
        if cautions:
            print(f"CAUTION: {met}, but the tables were written with this caution:", *cautions, sep="\n  ")
        else:
            print(f"PASS: {met}.")
        return True
    if any(_misses(row, tolerance) for row in rows):
        print(
            f"FAIL: the model misses a target by over {tolerance:g}. Was it calibrated to a study of this model, "
            "as it is now, with the same measure, and without --curve logistic?"
        )
    else:
        print(f"UNCLEAR: the runs are too noisy to show a gap of {tolerance:g}. Use more --seeds, or more people.")
    return False


def _misses(row: Row, tolerance: float) -> bool:
    return bool(abs(row["measured"] - row["target"]) > max(tolerance, 3 * row["standard_error"]))


def _print(rows: list[Row]) -> None:
    lines = [list(rows[0]), *map(_cells, rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for cells in lines:
        print("  ".join(map(str.rjust, cells, widths)))


def _cells(row: Row) -> list[str]:
    return [
        cell if isinstance(cell, str) else "" if math.isnan(cell) else f"{round(cell, 5):g}" for cell in row.values()
    ]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description="Calibrate this model's immunity; see docs/simulators.md.")
    commands = parser.add_subparsers(dest="command", required=True)
    before = commands.add_parser("study", help="run a cohort at several v, for calibrate --response")
    before.add_argument("--values", type=float, nargs="+", default=VALUES, metavar="V", help="default: %(default)s")
    before.add_argument(
        "--dosed",
        type=float,
        default=DOSED,
        metavar="V",
        help="a dose's v while the recovered are studied (%(default)s)",
    )
    whole = commands.add_parser("verify", help="run the model unchanged, and compare each class with its targets")
    whole.add_argument(
        "--windows", type=float, nargs="+", default=WINDOWS, metavar="DAY", help="their first days: %(default)s"
    )
    whole.set_defaults(measure="hazard")
    after = commands.add_parser("check", help="hold one class's multipliers still, and compare with their targets")
    after.add_argument("--days", type=float, nargs="+", metavar="DAY", help="default: the first, middle and last")
    after.add_argument("--class", dest="name", help="the class to check, if there are several")
    for command, gap in ((whole, 0.025), (after, 0.02)):
        command.add_argument("--multipliers", type=Path, metavar="FILE", help="in place of the model's own")
        command.add_argument("--tolerance", type=float, default=gap, help="the largest gap that passes (%(default)s)")
    for command in (before, after):
        command.add_argument(
            "--measure", choices=["hazard", "risk"], help="the ratio that your estimates report; required"
        )
    for command, seeds in ((before, 4), (whole, 8), (after, 8)):
        command.add_argument("--out", type=Path, required=True, metavar="FILE")
        command.add_argument("--seeds", type=int, default=seeds, help="runs of each kind (%(default)s)")
        command.add_argument("--workers", type=int, metavar="N", help="runs at a time (default: one for each core)")
    return parser
