from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest
import starsim as ss
from conftest import LAST_DAY, constant, multiplier, transmission, write

from immunity_tools.table import Floats, ImmunityError
from starsim_immunity import Immunity, check, study, verify

try:
    from starsim.library import diseases as ssl
    from starsim.library import mnch
except ModuleNotFoundError:  # Before Starsim 3.4.
    import starsim_examples as ssl
    from starsim_examples import mnch

PEOPLE = 2000


class Schedule(ss.Intervention):
    """Doses each person on their own steps."""

    def __init__(self, *steps: Floats) -> None:
        super().__init__()
        self.steps = steps
        self.define_states(ss.FloatArr("n_doses", default=0))

    def step(self) -> None:
        for steps in self.steps:
            self.n_doses[ss.uids(np.flatnonzero(steps == self.ti))] += 1


class Watched(ss.SIR):
    """Keeps what transmission was given on each step."""

    def step(self) -> None:
        self.seen = [*getattr(self, "seen", []), (self.rel_sus.raw[:PEOPLE].copy(), self.sim.people.age.raw.copy())]
        super().step()


def model(*interventions: ss.Intervention, **pars: object) -> ss.Sim:
    sir = ss.SIR(beta=ss.perday(0.05), dur_inf=ss.lognorm_ex(ss.days(6), ss.days(1)), init_prev=0.02)
    base = {"n_agents": PEOPLE, "start": "2025-01-01", "dur": ss.days(42), "dt": ss.days(1), "verbose": 0}
    return ss.Sim(base | {"diseases": sir, "networks": ss.RandomNet()} | pars, interventions=list(interventions))


def campaign(efficacy: float = 0, prob: float = 0.5) -> ss.Intervention:
    return ss.campaign_vx(product=ss.simple_vx(efficacy=efficacy), years=2025, prob=prob)


@pytest.mark.parametrize(("days", "delay"), [(1, 0), (1, 4), (7, 0)])
def test_follows_the_table_by_dose_day_and_age(table: Path, days: int, delay: int) -> None:
    first = np.where(np.arange(PEOPLE) % 10 == 0, 999, np.arange(PEOPLE) % 5)
    second = np.where(np.arange(PEOPLE) % 3 == 0, first + 2, 999)
    header, *rows = table.read_text().splitlines()
    write(table.parent, "/".join([header, *(row for row in rows if "acquisition" in row)]))
    sim = model(
        Schedule(first, second),
        Immunity(table, {"infection": None}, delay),
        diseases=Watched(init_prev=0),
        dt=ss.days(days),
        people=ss.People(PEOPLE, age_data=np.array([[0, 1], [18, 1], [65, 1], [90, 0]])),
        demographics=ss.Births(birth_rate=ss.peryear(500)),
    )
    sim.run()
    seen = sim.diseases[0].seen
    assert len(seen) == 42 // days + 1
    assert len(sim.people) > PEOPLE
    for step, (rel_sus, ages) in enumerate(seen):
        expected = np.ones(PEOPLE)
        for history, dosed in (("dose1", first), ("dose2", second)):
            since = (step - dosed) * days + (days - 1) / 2 - delay
            expected = np.where(since >= 0, multiplier(history, 0, ages[:PEOPLE], since), expected)
        np.testing.assert_allclose(rel_sus, expected, rtol=1e-5)
    assert np.all(sim.diseases[0].rel_sus.values == 1)


def test_a_disease_keeps_its_own_immunity(tmp_path: Path) -> None:
    sis = ss.SIS(beta=ss.perday(0.05), dur_inf=ss.days(5), waning=ss.perday(0.05), init_prev=0.05)
    beside = model(campaign(), Immunity(constant(tmp_path, 1.0)), diseases=sis).run().diseases[0]
    alone = model(campaign(), diseases=sis).run().diseases[0]
    assert (alone.rel_sus.values < 1).sum() > 100
    np.testing.assert_array_equal(beside.rel_sus.values, alone.rel_sus.values)


def test_a_function_can_name_the_classes(tmp_path: Path) -> None:
    file = write(tmp_path, "immunity,outcome,day,multiplier/A,acquisition,0,0.2/B,acquisition,0,0.7")
    products = np.array(["A", "B", "", "A"] * (PEOPLE // 4))
    sim = model(campaign(prob=1), Immunity(file, lambda _: products), diseases=Watched(init_prev=0)).run()
    np.testing.assert_allclose(sim.diseases[0].seen[-1][0], [0.2, 0.7, 1, 0.2] * (PEOPLE // 4))


def test_with_new_contacts_each_day_the_hazard_ratio_gives_v_and_the_risk_ratio_less() -> None:
    """With no lasting contacts, hazards are proportional, but risks draw together as more are infected."""
    sir = ss.SIR(beta=ss.perday(0.004), dur_inf=ss.days(999), init_prev=0.2)
    sim = model(campaign(), Immunity("unused"), n_agents=20_000, diseases=sir)
    hazard, risk = (np.array([row["ve"] for row in study(sim, [0.5], 6, measure)]) for measure in ("hazard", "risk"))
    # Student's t with five degrees of freedom passes 6.9 once in a thousand.
    assert abs(hazard.mean() - 0.5) < 6.9 * hazard.std(ddof=1) / np.sqrt(6) < 0.1
    assert np.all(risk < hazard - 0.02)


def test_a_check_has_a_row_for_each_band(tmp_path: Path) -> None:
    rows = "immunity,age,outcome,day,{}/jab,0-29,acquisition,0,{}/jab,30+,acquisition,0,{}"
    file = write(tmp_path, rows.format("multiplier", 0, 1))
    write(tmp_path, rows.format("target", 1, 0), "resultant-protection.csv")
    young, old = check(model(campaign(), Immunity(file), n_agents=5000), seeds=6, measure="hazard")
    assert (young["age"], young["target"], young["measured"]) == ("0-29", 1, 1)
    assert old["age"] == "30+"
    assert abs(old["measured"]) < 6.9 * old["standard_error"] < 0.3


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda f: model(campaign(0.5), Immunity(f)), r"simple_vx\(efficacy=0\)"),
        (lambda f: model(campaign(), Immunity(f), Immunity(f, name="again")), "twice"),
        (lambda f: model(Immunity(f), campaign()), "after the other"),
        (lambda f: model(Immunity(f)), "a state n_doses"),
        (lambda f: model(campaign(), Immunity(f), diseases=[ss.SIR(), ss.SIS()]), "several diseases"),
        (lambda f: model(campaign(), Immunity(f, disease="flu")), '"flu" is not an infection'),
        (lambda f: model(campaign(), Immunity(f.with_name("absent.csv"))), "cannot read .*absent.csv"),
        (lambda f: model(campaign(), Immunity(f, {"dose1": "booster"})), 'no class "booster"'),
    ],
)
def test_refuses(make: Callable[[Path], ss.Sim], message: str, tmp_path: Path) -> None:
    with pytest.raises(ImmunityError, match=message):
        make(constant(tmp_path, 0.5)).run()


@pytest.mark.parametrize(
    ("sim", "message"),
    [
        (model(campaign(), Immunity("unused"), diseases=ss.SIR(init_prev=0)), "at v = 0.5, 0 infections"),
        (model(campaign(prob=1), Immunity("unused")), "no dosed and undosed people of the same age"),
        (model(campaign()), "needs one Immunity"),
    ],
)
def test_a_study_with_nothing_to_compare_is_an_error(sim: ss.Sim, message: str) -> None:
    with pytest.raises(ImmunityError, match=message):
        study(sim, [0.5], 1, "hazard")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("dose1,death,0,0.5", "protects against death, .* --where outcome=acquisition"),
        ("infection,acquisition,0,0.5", 'nobody would have infection.*classes={"infection": None}'),
    ],
)
def test_refuses_protection_that_it_cannot_apply(row: str, message: str, tmp_path: Path) -> None:
    rows = "immunity,outcome,day,multiplier/dose1,acquisition,0,0.5/dose1,symptoms,0,1"
    model(campaign(), Immunity(write(tmp_path, rows)), dur=ss.days(2)).run()
    with pytest.raises(ImmunityError, match=message):
        model(campaign(), Immunity(write(tmp_path, f"{rows}/{row}"))).run()


def test_refuses_an_all_or_nothing_vaccine(tmp_path: Path) -> None:
    class Sterilising(ss.Vx):
        def administer(self, people: ss.People, uids: ss.uids) -> None:
            self.sim.diseases.sir.susceptible[uids[::2]] = False

    sim = model(ss.campaign_vx(product=Sterilising(), years=2025, prob=0.5), Immunity(constant(tmp_path, 0.5)))
    with pytest.raises(ImmunityError, match="protected twice"):
        sim.run()


SHIPPED = {
    name: found
    for module in (ss, ssl, mnch)
    for name, found in vars(module).items()
    if isinstance(found, type) and issubclass(found, ss.Disease) and found not in (ss.Disease, ss.Infection)
}
REFUSED = {"NCD": "is not an infection", "Cholera": "from the environment"}


@pytest.mark.parametrize("name", SHIPPED)
def test_every_shipped_disease_works_or_is_refused(name: str, tmp_path: Path) -> None:
    assert {"SIS", "Measles", "Ebola", "HIV", *REFUSED} <= set(SHIPPED)
    pars = {} if name == "NCD" else {"beta": ss.perday(0.1), "init_prev": ss.bernoulli(0.05)}
    first = np.where(np.arange(PEOPLE) % 2, 0, 999)
    immunity = Immunity(constant(tmp_path, 0), transmission=transmission(tmp_path, jab=(0.5, 0.5)))
    sim = model(Schedule(first), immunity, diseases=SHIPPED[name](**pars), dur=ss.days(20))
    if name in REFUSED:
        with pytest.raises(ImmunityError, match=REFUSED[name]):
            sim.run()
        return
    sim.init()
    before = sim.diseases[0].susceptible.raw[:PEOPLE].copy()
    sim.run()
    caught = before & ~sim.diseases[0].susceptible.raw[:PEOPLE]
    assert not caught[first == 0].any()
    assert caught[first > 0].sum() > 10


def test_cholera_works_without_its_environment(tmp_path: Path) -> None:
    sim = model(campaign(), Immunity(constant(tmp_path, 0.5)), diseases=ssl.Cholera(beta_env=ss.prob(0)))
    assert sim.run().results.cholera.cum_infections[-1] > 0


def test_verify_sees_waning_as_it_is_where_contacts_are_new_each_day(tmp_path: Path) -> None:
    """Hazards are then proportional, so each window shows its own multipliers, whenever people were dosed."""
    rows = "draw,immunity,outcome,day,multiplier,target/1,jab,acquisition,0,1,0"
    file = write(tmp_path, rows + "/2,jab,acquisition,0,0.1,0.9/2,jab,acquisition,30,0.7,0.3")
    sir = ss.SIR(beta=ss.perday(0.004), dur_inf=ss.days(999), init_prev=0.2)
    dosing = Schedule(np.where(np.arange(20_000) % 2, np.arange(20_000) % 21, 999))
    _, early, late = verify(model(dosing, Immunity(file, draw=2), n_agents=20_000, diseases=sir), [0, 15], seeds=6)
    assert 0.9 - 0.02 * 14 < early["target"] < 0.9
    assert 0.3 < late["target"] < 0.9 - 0.02 * 15
    for row in (early, late):
        assert abs(row["measured"] - row["target"]) < 6.9 * row["standard_error"] < 0.15


class Traced(ss.SIR):
    """Keeps each step's infectiousness, and who infected whom."""

    def step(self) -> None:
        self.seen = [*getattr(self, "seen", []), (self.rel_trans.raw.copy(), self.infected.raw.copy())]
        super().step()

    def set_prognoses(self, uids: ss.uids, sources: ss.uids | None = None) -> None:
        if np.ndim(sources):
            self.log = [*getattr(self, "log", []), *((s, t, self.ti) for s, t in zip(sources, uids, strict=True))]
        super().set_prognoses(uids, sources)


def test_a_case_keeps_the_infectiousness_of_their_day_of_exposure(tmp_path: Path) -> None:
    dosed_on = np.where(np.arange(PEOPLE) % 2 == 0, 999, np.arange(PEOPLE) % 5)
    immunity = Immunity(constant(tmp_path, 1), transmission=transmission(tmp_path, jab=(0, 0.8)))
    traced = Traced(beta=ss.perday(0.08), dur_inf=ss.constant(ss.days(6)), init_prev=0.05)
    disease = model(Schedule(dosed_on), immunity, diseases=traced).run().diseases[0]
    expected = np.ones(PEOPLE)
    for _, target, day in disease.log:
        expected[target] = np.interp(day - dosed_on[target], (0, LAST_DAY), (0, 0.8), left=1)
    for rel_trans, infected in disease.seen:
        np.testing.assert_allclose(rel_trans[infected], expected[infected], atol=1e-6)
    sources = [source for source, _, _ in disease.log]
    assert np.sum(expected == 0) > 5
    assert 0 < expected[sources].min() < 0.5
    assert np.all(disease.rel_trans.values == 1)


class Unequal(Traced):
    """Scales a case's infectiousness when it infects them, as a model of superspreading might."""

    def set_prognoses(self, uids: ss.uids, sources: ss.uids | None = None) -> None:
        super().set_prognoses(uids, sources)
        self.rel_trans[uids] *= 0.8


class Meddling(ss.SIR):
    def step(self) -> None:
        self.rel_trans[self.infected] = 0.9
        super().step()


def test_the_diseases_own_infectiousness_is_scaled_once(tmp_path: Path) -> None:
    immunity = Immunity(constant(tmp_path, 1), transmission=transmission(tmp_path, jab=(0.5, 0.5)))
    disease = model(campaign(), immunity, diseases=Unequal(beta=ss.perday(0.1), init_prev=0.05)).run().diseases[0]
    seen = np.concatenate([rel_trans[infected] for rel_trans, infected in disease.seen])
    np.testing.assert_allclose(np.unique(seen), [0.4, 0.8], rtol=1e-6)


def test_a_disease_that_would_undo_it_is_refused(tmp_path: Path) -> None:
    immunity = Immunity(constant(tmp_path, 1), transmission=transmission(tmp_path, jab=(0.5, 0.5)))
    sim = model(campaign(), immunity, diseases=Meddling(beta=ss.perday(0.1), init_prev=0.05))
    with pytest.raises(ImmunityError, match="twice"):
        sim.run()
