import re
from pathlib import Path

import numpy as np
import pytest
from conftest import write

from immunity_tools.classes import Classes
from immunity_tools.cohort import Cohort
from immunity_tools.follow_up import FollowUp
from immunity_tools.table import Band, ImmunityError, Table

HEADER = "immunity,outcome,day,multiplier"


def test_reads_a_table_as_a_spreadsheet_saves_it(tmp_path: Path) -> None:
    text = '\ufeffDay, Multiplier,immunity,outcome\r\n10,0.6,"\'=a, b",symptoms\r\n,,,\r\n0, 0.2,"\'=a, b",symptoms\r\n'
    (tmp_path / "saved.csv").write_bytes(text.encode())
    values = Table(tmp_path / "saved.csv").at("=a, b", np.zeros(3), np.array([0, 2.5, 99]))
    np.testing.assert_allclose(values, [[1, 1, 1], [0.2, 0.3, 0.6], [1, 1, 1], [1, 1, 1], [1, 1, 1]])


def test_reads_semicolons_and_decimal_commas_in_utf_16(tmp_path: Path) -> None:
    (tmp_path / "saved.csv").write_text("immunity;outcome;day;multiplier\na;death;0;0,25\n", encoding="utf-16")
    assert Table(tmp_path / "saved.csv").at("a", np.zeros(1), np.zeros(1))[-1, 0] == 0.25


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("immunity,outcome,L,k,T/a,death,1,1,1", 'line 1: there is no column "day"'),
        (HEADER, "has no rows"),
        (HEADER + "/a,death,0,45", 'line 2: multiplier is "45"'),
        (HEADER + "/a,death,0,", 'line 2: multiplier is ""'),
        (HEADER + "/a,death,0,0,5", "line 2: 5 cells"),
        (HEADER + "/a,death,0,1/A.,death,9,1", "line 3: the classes .* look alike"),
        (HEADER + "/a,cough,0,1", 'line 2: the outcome "cough"'),
        ("draw," + HEADER + "/1,a,death,0,1/2,a,death,0,0.5", "line 3: a death has day 0 twice"),
        ("age," + HEADER + "/Oct-19,a,death,0,1", 'line 2: age is "Oct-19"'),
        ("age," + HEADER + "/18+,a,death,0,1", "exactly one band for age 17"),
    ],
)
def test_refuses(text: str, message: str, tmp_path: Path) -> None:
    with pytest.raises(ImmunityError, match=f"multipliers.csv.*{message}"):
        Table(write(tmp_path, text)).at("a", np.array([17.9]), np.zeros(1))


def served(classes: Classes, doses: int, recovered: bool = False) -> list[str]:
    one = np.ones(1, dtype=bool)
    return [name for name, _ in classes.groups(None, np.full(1, float(doses)), one & recovered, one)]


@pytest.mark.parametrize(("doses", "recovered", "history"), [(3, False, "dose3"), (2, True, "dose2+infection")])
def test_a_history_with_no_class_is_asked_about(doses: int, recovered: bool, history: str, table: Path) -> None:
    with pytest.raises(ImmunityError, match=re.escape(f'classes={{"{history}": NAME}}')):
        served(Classes(Table(table), None), doses, recovered)
    assert served(Classes(Table(table), {history: "dose2"}), doses, recovered) == ["dose2"]
    assert served(Classes(Table(table), {history: None}), doses, recovered) == []


def test_the_only_class_serves_a_second_dose_only_if_it_is_named(tmp_path: Path) -> None:
    table = Table(write(tmp_path, HEADER + "/jab,death,0,1"))
    assert served(Classes(table, None), 1) == served(Classes(table, "jab"), 9) == ["jab"]
    with pytest.raises(ImmunityError, match="classes=NAME gives one class to every dose"):
        served(Classes(table, None), 2)


def test_a_class_that_was_calibrated_to_runs_of_the_dosed_cannot_be_for_the_recovered(tmp_path: Path) -> None:
    def classes(design: str) -> Classes:
        return Classes(Table(write(tmp_path, f"{HEADER},for_design/past,death,0,1,{design}")), {"infection": "past"})

    assert served(classes("rate"), 0, recovered=True) == ["past"]
    with pytest.raises(ImmunityError, match=r'"past" serves the recovered.*--recode'):
        classes("response")


def test_gathers_the_distinct_cautions(tmp_path: Path) -> None:
    file = write(tmp_path, HEADER + ',caution/a,death,0,1,"one, ""two"""/a,death,1,1,/b,death,0,1,3/b,death,1,1,3')
    assert Table(file).cautions == ['one, "two"', "3"]


def test_ratios_match_a_count_by_hand() -> None:
    """Of 100 undosed people, 40 and then 30 are infected. Of 100 dosed, 20 and 20, each half as likely to be ill."""
    dosed, rank = np.arange(200) >= 100, np.arange(200) % 100
    cohort = Cohort()
    for undosed_so_far, dosed_so_far in ((40, 20), (70, 40)):
        cohort.follow(np.full(200, 30.0), dosed, np.ones(200, dtype=bool))
        cohort.count(rank < np.where(dosed, dosed_so_far, undosed_so_far), np.array([np.ones(200), 1 - dosed / 2]))
    hazard = (20 * 100 / 200 + 20 * 60 / 140) / (40 * 100 / 200 + 30 * 80 / 140)
    np.testing.assert_allclose(cohort.effectiveness("hazard"), [1 - hazard, 1 - hazard / 2])
    np.testing.assert_allclose(cohort.effectiveness("risk"), [1 - 40 / 70, 1 - 20 / 70])
    assert cohort.infections() == 110


def test_risks_stop_when_the_undosed_have_all_been_dosed() -> None:
    dosed, rank = np.arange(200) >= 100, np.arange(200) % 100
    cohort = Cohort()
    for now_dosed, cases in ((dosed, rank < np.where(dosed, 20, 40)), (rank >= 0, rank < 80)):
        cohort.follow(np.full(200, 30.0), now_dosed, np.ones(200, dtype=bool))
        cohort.count(cases, np.ones((1, 200)))
    np.testing.assert_allclose(cohort.effectiveness("risk"), [1 - 20 / 40])


def test_the_recovered_keep_their_vaccine_if_infection_has_no_class(tmp_path: Path) -> None:
    both = np.ones(2, dtype=bool)
    classes = Classes(Table(write(tmp_path, HEADER + "/jab,death,0,1")), {"infection": None})
    groups = classes.groups(None, np.array([0.0, 1]), both, both)
    assert [(name, members.tolist()) for name, members in groups] == [("jab", [0, 1])]


def test_a_follow_up_matches_a_count_by_hand(tmp_path: Path) -> None:
    """Of 100 people with no immunity, 40 are infected. So are 5 of 50 on day 0 of a class, and 15 of 50 on day 10."""
    targets = Table(write(tmp_path, "immunity,outcome,day,target/a,acquisition,0,0.8/a,acquisition,10,0.2"), "target")
    place = np.arange(200)
    follow_up = FollowUp(targets, [0, 5])
    follow_up.follow(np.full(200, 30.0), place < 100, [("a", place >= 100)], np.where(place < 150, 0.0, 10))
    follow_up.count((place < 40) | ((place >= 145) & (place < 165)), np.ones((1, 200)))
    for window, ratio, target in ((0, 0.1 / 0.4, 0.2), (1, 0.3 / 0.4, 0.8), (None, 0.2 / 0.4, 0.5)):
        seen, base, expected = follow_up.sums["a", Band(), window][:, 0]
        assert (seen / base, expected / base) == pytest.approx((ratio, target))
