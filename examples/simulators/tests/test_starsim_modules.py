"""The rest of a Starsim model may do as it likes with rel_sus and rel_trans, or is told why it may not."""

import copy
import pickle
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest
import starsim as ss
from conftest import CHANGES, changed, constant, transmission
from test_starsim import PEOPLE, Schedule, campaign, model

from immunity_tools.table import ImmunityError
from starsim_immunity import Immunity, study

DOSED = np.arange(PEOPLE) % 2 == 0
STEPS = 11


class Probe(ss.Route):
    """Keeps what transmission is given, and infects two more people on each step, one of them dosed."""

    def __init__(self) -> None:
        super().__init__()
        self.seen, self.changes = [], 0

    def step(self) -> None:
        pass

    def compute_transmission(self, rel_sus: ss.Arr, rel_trans: ss.Arr, beta: float, disease: ss.Disease) -> ss.uids:
        if disease.name != "sir":
            return ss.uids()
        self.seen.append((rel_sus.raw[:PEOPLE].copy(), rel_trans.raw[:PEOPLE].copy(), self.changes))
        return ss.uids([2 * self.ti, 2 * self.ti + 1])


def changing(base: type, method: str, change: str, states: tuple[str, ...] = ("rel_sus", "rel_trans")) -> type:
    """A module that changes everybody's values at the end of one of its methods."""

    def act(self: ss.Module, *args: object, **kwargs: object) -> None:
        if method != "step" or issubclass(base, ss.Disease):
            getattr(base, method)(self, *args, **kwargs)
        for state in states:
            array = getattr(self.sim.diseases.sir, state)
            array[:] = CHANGES[change](array.values)
        self.sim.networks[0].changes = getattr(self.sim.networks[0], "changes", 0) + 1

    act.__name__ = method
    idle = {} if issubclass(base, ss.Disease) else {"step": step}
    return type("Changing", (base,), idle | {method: act})


def step(self: ss.Module) -> None:
    pass


def sir(kind: type = ss.SIR, name: str = "sir", **pars: object) -> ss.SIR:
    return kind(name=name, init_prev=0, dur_inf=ss.constant(ss.days(999)), **pars)


def probed(folder: Path, *interventions: ss.Intervention, **pars: object) -> ss.Sim:
    """Half are dosed at once, which halves their susceptibility and their infectiousness."""
    onward = transmission(folder, jab=(0.5, 0.5))
    immunity = Immunity(constant(folder, 0.5), disease="sir", vaccinations=["schedule"], transmission=onward)
    base = {"diseases": sir(), "networks": Probe(), "dur": ss.days(STEPS - 1)}
    return model(Schedule(np.where(DOSED, 0, 999)), *interventions, immunity, **base | pars)


def assert_halved(sim: ss.Sim, change: str = "multiply") -> None:
    probe = sim.networks[0]
    assert len(probe.seen) == STEPS
    for day, (rel_sus, rel_trans, changes) in enumerate(probe.seen):
        expected, cases = changed(change, changes) * np.where(DOSED, 0.5, 1), np.arange(PEOPLE) < 2 * day
        np.testing.assert_allclose(rel_sus, expected * ~cases, rtol=1e-5)
        np.testing.assert_allclose(rel_trans, expected * cases, rtol=1e-5)
    for state in (sim.diseases.sir.rel_sus, sim.diseases.sir.rel_trans):
        np.testing.assert_allclose(state.raw[:PEOPLE], changed(change, probe.changes), rtol=1e-5)


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("method", ["start_step", "step", "update_results", "finish_step"])
@pytest.mark.parametrize("kind", [ss.Connector, ss.Intervention, ss.Analyzer])
def test_a_module_may_change_them_at_any_point(kind: type, method: str, change: str, tmp_path: Path) -> None:
    module = changing(kind, method, change)()
    if kind is ss.Intervention:
        sim = probed(tmp_path, module).run()
    else:
        sim = probed(tmp_path, **{f"{kind.__name__.lower()}s": module}).run()
    assert sim.networks[0].changes == STEPS
    assert_halved(sim, change)


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("method", ["step_state", "set_outcomes", "set_prognoses", "update_results"])
def test_so_may_the_disease(method: str, change: str, tmp_path: Path) -> None:
    sim = probed(tmp_path, diseases=sir(changing(ss.SIR, method, change))).run()
    assert sim.networks[0].changes >= STEPS
    assert_halved(sim, change)


@pytest.mark.parametrize("order", [1, -1])
def test_so_may_another_disease_before_or_after_it(order: int, tmp_path: Path) -> None:
    sim = probed(tmp_path, diseases=[sir(changing(ss.SIR, "step", "multiply"), "other"), sir()][::order]).run()
    assert sim.networks[0].changes == STEPS
    assert_halved(sim)


@pytest.mark.parametrize(("days", "changes"), [(0.5, 21), (2, 6)])
def test_so_may_a_module_with_its_own_time_step(days: float, changes: int, tmp_path: Path) -> None:
    connector = changing(ss.Connector, "finish_step", "multiply")(dt=ss.days(days))
    sim = probed(tmp_path, connectors=connector).run()
    assert sim.networks[0].changes == changes
    assert_halved(sim)


def test_people_may_be_born_at_any_point(tmp_path: Path) -> None:
    class Bearing(ss.SIR):
        def set_prognoses(self, uids: ss.uids, sources: ss.uids | None = None) -> None:
            super().set_prognoses(uids, sources)
            self.sim.people.grow(500)

    births, connector = ss.Births(birth_rate=ss.peryear(500)), changing(ss.Connector, "finish_step", "multiply")()
    sim = probed(tmp_path, diseases=sir(Bearing), demographics=births, connectors=connector).run()
    assert len(sim.people) > PEOPLE + 500 * STEPS
    assert_halved(sim)


@pytest.mark.parametrize("clone", [copy.deepcopy, ss.Sim.copy, lambda sim: pickle.loads(pickle.dumps(sim))])
def test_a_copy_of_a_paused_run_has_its_own_protection(clone: Callable[[ss.Sim], ss.Sim], tmp_path: Path) -> None:
    sim = probed(tmp_path).init()
    for _ in range(3):
        sim.run_one_step()
    assert_halved(clone(sim).run())
    assert len(sim.networks[0].seen) == 3
    assert_halved(sim.run())


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("state", ["rel_sus", "rel_trans"])
def test_a_change_in_the_diseases_own_step_is_refused(state: str, change: str, tmp_path: Path) -> None:
    sim = probed(tmp_path, diseases=sir(changing(ss.SIR, "step", change, (state,))))
    with pytest.raises(ImmunityError, match=f"{state} during the disease's own step"):
        sim.run()


def test_a_route_in_the_diseases_own_step_meets_the_multipliers(tmp_path: Path) -> None:
    class Spillover(ss.SIR):
        def step(self) -> None:
            super().step()
            if self.ti == 3:
                self.set_prognoses((self.susceptible & (self.rel_sus > 0.75)).uids)

    sim = probed(tmp_path, diseases=sir(Spillover)).run()
    np.testing.assert_array_equal(sim.diseases.sir.susceptible.raw[2 * STEPS :], DOSED[2 * STEPS :])


def test_a_study_refuses_a_route_there_that_ignores_them() -> None:
    class Blind(ss.SIR):
        def step(self) -> None:
            super().step()
            self.set_prognoses(self.susceptible.uids[:5])

    with pytest.raises(ImmunityError, match="whose rel_sus is 0"):
        study(model(campaign(), Immunity("unused"), diseases=Blind()), [1], 1, "hazard")


def test_a_disease_that_steps_between_the_sims_steps_is_refused(tmp_path: Path) -> None:
    late = sir(start=ss.date("2025-01-02"), dt=ss.days(2))
    with pytest.raises(ImmunityError, match="takes a step when the sim does not"):
        probed(tmp_path, diseases=late, dt=ss.days(2)).run()


@pytest.mark.parametrize("method", ["step_state", "set_outcomes", "update_results"])
def test_infection_that_does_not_meet_the_multipliers_is_refused(method: str, tmp_path: Path) -> None:
    def spill(self: ss.SIR, *args: object) -> None:
        getattr(ss.SIR, method)(self, *args)
        self.set_prognoses(ss.uids([100 + 2 * self.ti]))

    spill.__name__ = method
    with pytest.raises(ImmunityError, match=r"not in force.*Move that code to the disease's own step.*sources=-1"):
        probed(tmp_path, diseases=sir(type("Spilling", (ss.SIR,), {method: spill}))).run()


class Infecting(ss.Intervention):
    """Infects person 100, who is dosed, on the fourth step."""

    def __init__(self, infect: Callable[[ss.SIR, ss.uids], None]) -> None:
        super().__init__()
        self.infect = infect

    def step(self) -> None:
        if self.ti == 3:
            self.infect(self.sim.diseases.sir, ss.uids([100]))


def test_so_is_infection_that_only_sets_the_states(tmp_path: Path) -> None:
    def infect(disease: ss.SIR, who: ss.uids) -> None:
        disease.susceptible[who], disease.infected[who] = False, True

    with pytest.raises(ImmunityError, match="not in force"):
        probed(tmp_path, Infecting(infect)).run()


@pytest.mark.parametrize(
    "infect",
    [
        lambda disease, who: disease.set_prognoses(who, sources=-1),
        lambda disease, who: disease.set_prognoses(who, -1),
        lambda disease, who: disease.set_prognoses(who + 1),
    ],
)
def test_seeded_cases_and_the_unprotected_may_be_infected_anywhere(infect: Callable[..., None], tmp_path: Path) -> None:
    assert probed(tmp_path, Infecting(infect)).run().diseases.sir.infected.raw[100:102].sum() == 1


def test_a_disease_may_start_before_the_sim_but_not_end_after_it(tmp_path: Path) -> None:
    days = {"start": ss.date("2025-01-10"), "dur": ss.days(STEPS - 1)}
    early = probed(tmp_path, diseases=sir(start=ss.date("2025-01-07")), **days).run()
    assert [rel_sus[100] for rel_sus, _, _ in early.networks[0].seen] == [1] * 3 + [0.5] * STEPS
    with pytest.raises(ImmunityError, match="the sim's own start and stop"):
        probed(tmp_path, diseases=sir(stop=ss.date("2025-01-22")), **days).run()


def test_a_mixing_pool_shows_v_though_everybodys_susceptibility_falls() -> None:
    """Everybody meets the same small hazard, so the ratio is the multiplier."""
    pool = ss.MixingPool(diseases="sir", beta=1, n_contacts=ss.constant(1))
    disease = ss.SIR(beta=ss.perday(0.03), dur_inf=ss.days(999), init_prev=0.2)
    connector = changing(ss.Connector, "finish_step", "multiply", ("rel_sus",))()
    sim = model(campaign(), Immunity("unused"), n_agents=20_000, diseases=disease, networks=pool, connectors=connector)
    seen = np.array([row["ve"] for row in study(sim, [0.5], 6, "hazard")])
    # Student's t with five degrees of freedom passes 6.9 once in a thousand.
    assert abs(seen.mean() - 0.5) < 6.9 * seen.std(ddof=1) / np.sqrt(6) < 0.1
