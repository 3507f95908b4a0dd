"""transmission.csv, apart from any simulator."""

from pathlib import Path

import numpy as np
import pytest
from conftest import write

from immunity_tools.onward import Onward
from immunity_tools.table import ImmunityError


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("immunity,day,multiplier/other,0,0.5", 'no class "jab"; it has other. Give it rows'),
        ("immunity,outcome,day,multiplier/jab,acquisition,0,0.5", 'line 2: the outcome "acquisition"'),
        ("immunity,day,multiplier/jab,0,1.2", 'line 2: multiplier is "1.2"'),
    ],
)
def test_refuses(text: str, message: str, tmp_path: Path) -> None:
    with pytest.raises(ImmunityError, match=message):
        note_a_jab(write(tmp_path, text, "transmission.csv"))


def note_a_jab(file: Path) -> None:
    one = np.ones(1, dtype=bool)
    Onward(file).note(one, [("jab", one)], np.zeros(1), np.zeros(1))


@pytest.mark.filterwarnings("error")
def test_a_class_that_nobody_is_in_does_no_harm(tmp_path: Path) -> None:
    note_a_jab(write(tmp_path, "immunity,day,multiplier/jab,0,0.5/other,0,0.5", "transmission.csv"))
