"""transmission.csv in Covasim 4 and 3.1."""

from pathlib import Path

import numpy as np
import pytest
from conftest import LAST_DAY, constant, transmission
from test_covasim import doses, model, values

from covasim_immunity import NO_ANTIBODIES, Immunity, study
from immunity_tools.onward import Onward
from immunity_tools.table import Floats, ImmunityError


def test_a_case_keeps_the_infectiousness_of_their_day_of_exposure(table: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    ends = {"dose1": (0.2, 0.8), "dose2": (1, 1), "infection": (0.1, 0.5), "dose1_infection": (0.05, 0.25)}
    immunity = Immunity(table, transmission=transmission(table.parent, **ends))
    sim = model(doses(), immunity, beta=0.05, trans_redux=1, **NO_ANTIBODIES)
    expected, recovered_on = np.ones(2000), np.full(2000, np.nan)
    apply, checked = Onward.apply, []

    def spy(onward: Onward, infectiousness: Floats) -> None:
        own, day = values(sim, "rel_trans"), getattr(sim, "ti", sim.t)
        apply(onward, infectiousness)
        ill, well, dosed = values(sim, "infectious") > 0, values(sim, "susceptible") > 0, values(sim, "doses") > 0
        np.testing.assert_allclose(values(sim, "rel_trans")[ill], (own * expected)[ill], rtol=1e-5)
        checked.extend(expected[ill])
        recovered_on[well] = values(sim, "date_recovered")[well]
        for name, group, since in (
            ("dose1", dosed & np.isnan(recovered_on), np.full(2000, day)),
            ("infection", ~dosed & (recovered_on <= day), day - recovered_on),
            ("dose1_infection", dosed & (recovered_on <= day), day - recovered_on),
        ):
            expected[group & well] = np.interp(since, (0, LAST_DAY), ends[name])[group & well]

    monkeypatch.setattr(Onward, "apply", spy)
    sim.run()
    assert len(set(checked)) > 30
    assert min(checked) < 0.1


@pytest.mark.parametrize(("factor", "spreads"), [(0, False), (0.5, True)])
def test_covasim_acts_on_it(factor: float, spreads: bool, tmp_path: Path) -> None:
    immunity = Immunity(constant(tmp_path, 1), transmission=transmission(tmp_path, jab=(factor, factor)))
    sim = model(doses(), immunity, beta=0.05).run()
    log = [(one["source"], one["target"]) for one in sim.people.infection_log if one["source"] is not None]
    dosed = values(sim, "doses") > 0
    protected = {target for _, target in log if dosed[target]}
    assert len(protected) > 100
    assert any(source in protected for source, _ in log) == spreads


def test_trans_redux_is_refused_beside_it(table: Path) -> None:
    immunity = Immunity(table, transmission=transmission(table.parent, dose1=(0.5, 0.5)))
    with pytest.raises(ImmunityError, match=r"trans_redux is 0\.59.*pass trans_redux=1"):
        model(doses(), immunity, **NO_ANTIBODIES).run()


def test_a_study_says_that_it_runs_without_it() -> None:
    sim = model(doses(), Immunity("unused", transmission="unused"), beta=0.03, n_days=15)
    with pytest.warns(UserWarning, match="run without transmission.csv"):
        study(sim, [0.5], seeds=2, measure="hazard", workers=1)
