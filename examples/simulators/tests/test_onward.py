"""transmission.csv, apart from any simulator."""

from pathlib import Path

import pytest
from conftest import constant, write

from immunity_tools.onward import Onward
from immunity_tools.table import ImmunityError, Table


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("immunity,day,multiplier/other,0,0.5", "has other, but .* has jab; the classes need the same names"),
        ("immunity,outcome,day,multiplier/jab,acquisition,0,0.5", 'line 2: the outcome "acquisition"'),
        ("immunity,day,multiplier/jab,0,1.2", 'line 2: multiplier is "1.2"'),
    ],
)
def test_refuses(text: str, message: str, tmp_path: Path) -> None:
    with pytest.raises(ImmunityError, match=message):
        Onward(write(tmp_path, text, "transmission.csv"), Table(constant(tmp_path, 0.5)))


def test_classes_that_only_one_file_has_get_warnings(table: Path) -> None:
    file = write(table.parent, "immunity,day,multiplier/dose1,0,0.5/dose9,0,0.5", "transmission.csv")
    with pytest.warns(UserWarning, match="transmission.csv has") as said:
        Onward(file, Table(table))
    assert "has dose9, but" in str(said[0].message)
    assert "no rows for dose2, infection, dose1+infection, so f_T is 1" in str(said[1].message)
