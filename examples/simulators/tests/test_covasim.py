"""These run in Covasim 4 and in 3.1."""

from collections.abc import Callable
from pathlib import Path

import covasim as cv
import numpy as np
import pytest
import starsim as ss
from conftest import CHANGES, DOUBT, caution, changed, constant, multiplier, transmission, write

from covasim_immunity import NO_ANTIBODIES, SCALED, Immunity, check, main, study, verify
from immunity_tools.protection import Protection
from immunity_tools.table import Floats, ImmunityError

Z = 3.9


def model(*interventions: object, **pars: object) -> cv.Sim:
    base = {"pop_size": 2000, "pop_infected": 50, "n_days": 40, "use_waning": False, "verbose": 0}
    return cv.Sim(base | pars, interventions=list(interventions))


def doses(days: object = 0, prob: float = 0.5) -> cv.Intervention:
    return cv.simple_vaccine(days=days, prob=prob, rel_sus=1, rel_symp=1)


def values(sim: cv.Sim, name: str) -> Floats:
    array = getattr(sim.people, name)
    return np.array(getattr(array, "raw", array), dtype=float)


def watch(sim: cv.Sim, monkeypatch: pytest.MonkeyPatch) -> list[dict[str, Floats]]:
    """Runs the sim, and returns what Covasim had in hand each day when it came to infect people."""
    days, apply = [], Protection.apply

    def spy(*arguments: object) -> None:
        apply(*arguments)
        days.append({name: values(sim, name) for name in (*SCALED, "doses", "susceptible", "date_recovered")})

    monkeypatch.setattr(Protection, "apply", spy)
    sim.run()
    return days


@pytest.mark.parametrize("delay", [0, 7])
def test_follows_the_table_by_dose_day_and_age(table: Path, delay: int, monkeypatch: pytest.MonkeyPatch) -> None:
    def dose(sim: cv.Sim) -> None:
        day = int(getattr(sim, "ti", sim.t))
        sim.people.doses[np.flatnonzero((first == day) | (second == day))] += 1

    first = np.where(np.arange(2000) % 10 == 0, 999, np.arange(2000) % 13)
    second = np.where(np.arange(2000) % 3 == 0, first + 5, 999)
    sim, plain = model(dose, Immunity(table, delay=delay), pop_infected=0), model(pop_infected=0)
    seen = watch(sim, monkeypatch)
    plain.run()
    ages = values(sim, "age")
    assert len(seen) == 41
    for day, today in enumerate(seen):
        for i, name in enumerate(SCALED):
            expected = np.ones(2000)
            for history, since in (("dose1", day - delay - first), ("dose2", day - delay - second)):
                expected = np.where(since >= 0, multiplier(history, i, ages, since), expected)
            np.testing.assert_allclose(today[name], values(plain, name) * expected, rtol=1e-5)
            np.testing.assert_array_equal(values(sim, name), values(plain, name))
    assert len(sim["analyzers"]) == 0


@pytest.mark.parametrize("change", CHANGES)
def test_an_analyzer_may_change_the_arrays(change: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    def reset(sim: cv.Sim) -> None:
        if getattr(sim, "ti", sim.t) == 0:
            for name in SCALED:
                getattr(sim.people, name)[:] = 1

    def alter(sim: cv.Sim) -> None:
        for name in SCALED:
            getattr(sim.people, name)[:] = CHANGES[change](values(sim, name))

    immunity = Immunity(constant(tmp_path, *[0.5] * 5))
    seen = watch(model(reset, doses(), immunity, analyzers=alter, pop_infected=0, n_days=10), monkeypatch)
    assert len(seen) == 11
    for day, today in enumerate(seen):
        for name in SCALED:
            np.testing.assert_allclose(today[name], changed(change, day) * np.where(today["doses"], 0.5, 1), rtol=1e-5)


@pytest.mark.skipif(cv.__version__ < "4", reason="Covasim 3 has no disease to subclass")
def test_prognoses_may_change_susceptibility_but_not_the_chances_that_they_read(tmp_path: Path) -> None:
    def run(state: str) -> cv.Sim:
        class Halving(cv.COVID):
            def set_prognoses(self, uids: Floats, *args: object, **kwargs: object) -> None:
                super().set_prognoses(uids, *args, **kwargs)
                getattr(self, state)[uids] *= 0.5

        covid = Halving(name="covid", use_waning=False, init_prev=ss.choose_n(100))
        interventions = [doses(), Immunity(constant(tmp_path, 0.5, 0.5))]
        return cv.Sim(pop_size=2000, n_days=20, verbose=0, diseases=covid, interventions=interventions).run()

    sim, own = run("rel_sus"), values(model(n_days=1).run(), "rel_sus")
    infected = values(sim, "naive") == 0
    assert (infected & (values(sim, "doses") > 0)).sum() > 100
    np.testing.assert_allclose(values(sim, "rel_sus"), own * np.where(infected, 0.5, 1))
    with pytest.raises(ImmunityError, match="risk of symptoms during the disease's own step"):
        run("symp_prob")


def test_a_copy_of_a_paused_run_ends_as_the_run_does(tmp_path: Path) -> None:
    sim = model(doses(), Immunity(constant(tmp_path, 0)))
    sim.run(until=10)
    sim.save(str(tmp_path / "paused.sim"), keep_people=True)
    for one in (sim.copy(), cv.load(str(tmp_path / "paused.sim")), sim):
        one.run()
        late = values(one, "date_exposed") > 10
        assert late.sum() > 20
        assert not values(one, "doses")[late].any()


def test_recovery_and_earlier_doses_start_the_clock(table: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    earlier = cv.historical_vaccinate_prob("jj", days=[-12], prob=0.5)
    sim = model(earlier, Immunity(table, delay=0), beta=0.03, **NO_ANTIBODIES)
    seen = watch(sim, monkeypatch)
    ages, own = values(sim, "age"), values(sim, "rel_sus")
    dosed = seen[0]["doses"] > 0
    on_day_0 = dosed & (seen[0]["susceptible"] > 0)
    np.testing.assert_allclose(seen[0]["rel_sus"][on_day_0], (own * multiplier("dose1", 0, ages, 12))[on_day_0], 1e-5)
    since = 40 - seen[40]["date_recovered"]
    for history, group in (("infection", ~dosed), ("dose1+infection", dosed)):
        again = group & (since >= 0) & (seen[40]["susceptible"] > 0)
        assert again.sum() > 50
        np.testing.assert_allclose(seen[40]["rel_sus"][again], (own * multiplier(history, 0, ages, since))[again], 1e-5)


def test_covasim_acts_on_all_five_multipliers(tmp_path: Path) -> None:
    """Counts real fates. With everybody alike and one day's infections, each stage is binomial."""
    f = (0.5, 0.8, 0.7, 0.6, 0.4)
    alike = {name: np.ones(1) for name in ("sus_ORs", "trans_ORs", "comorbidities")} | {"age_cutoffs": np.zeros(1)}
    alike |= {f"{name}s": np.full(1, 0.9) for name in SCALED[1:]}
    sim = model(doses(), Immunity(constant(tmp_path, *f)), pop_size=40_000, pop_infected=8000, n_days=3, beta=0.1)
    sim["prognoses"] = alike
    sim.run()
    dosed, reached = values(sim, "doses") > 0, values(sim, "date_exposed") > 0
    for factor, stage in zip(f[1:], ("symptomatic", "severe", "critical", "dead"), strict=True):
        onward = reached & np.isfinite(values(sim, f"date_{stage}"))
        for group, p in ((dosed, 0.9 * factor), (~dosed, 0.9)):
            n = (reached & group).sum()
            assert n > 200
            assert abs((onward & group).sum() / n - p) < Z * np.sqrt(p * (1 - p) / n)
        reached = onward


def test_a_study_at_low_exposure_sees_v_though_doses_go_to_the_old_and_cases_are_imported() -> None:
    by_age = {"inds": lambda sim: np.arange(20_000), "vals": lambda sim: 0.2 + 0.6 * (values(sim, "age") > 45)}
    targeted = cv.simple_vaccine(days=0, rel_sus=1, rel_symp=1, subtarget=by_age)
    flat = {"dist": "uniform", "par1": 0.99, "par2": 1.01}
    sim = model(targeted, Immunity("unused"), pop_size=20_000, n_days=25, n_imports=200, beta=0.003, beta_dist=flat)
    rows = study(sim, [0.6], seeds=6, measure="hazard")
    for outcome in ("acquisition", "hospitalisation", "death"):
        seen = np.array([row["ve"] for row in rows if row["outcome"] == outcome])
        assert len(set(seen)) == 6
        # Student's t with five degrees of freedom passes 6.9 once in a thousand.
        assert abs(seen.mean() - 0.6) < 6.9 * seen.std(ddof=1) / np.sqrt(6) < 0.4


def halve_when_dosed(sim: cv.Sim) -> None:
    if getattr(sim, "ti", sim.t) == 3:
        sim.people.doses[np.arange(500)] += 1
        sim.people.rel_sus[np.arange(500)] *= 0.5


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda f: model(doses(), Immunity(f), use_waning=True), "own antibodies"),
        (
            lambda f: model(doses(), Immunity(f), **NO_ANTIBODIES | {"nab_eff": cv.make_pars()["nab_eff"]}),
            "own antibodies",
        ),
        (lambda f: model(cv.simple_vaccine(days=5, rel_sus=1), Immunity(f)), "rel_sus=1 and rel_symp=1"),
        (lambda f: model(halve_when_dosed, Immunity(f)), "protected twice"),
        (lambda f: model(doses(), Immunity(f, label="a"), Immunity(f, label="b")), "list Immunity once"),
        (lambda f: model(Immunity(f), doses()), "as the last"),
        (lambda f: model(doses(), Immunity(f.with_name("absent.csv"))), "cannot read .*absent.csv"),
        (lambda f: model(doses(), Immunity(f, "booster")), 'no class "booster"; it has jab'),
        (
            lambda f: model(doses(), Immunity(f), **NO_ANTIBODIES),
            "no class for people with .*infection.*nine-classes.csv",
        ),
    ],
)
def test_refuses(make: Callable[[Path], cv.Sim], message: str, tmp_path: Path) -> None:
    with pytest.raises(ImmunityError, match=message):
        make(constant(tmp_path, 0.5)).run()


def infecting(layer: str | None) -> Callable[[cv.Sim], None]:
    def spill(sim: cv.Sim) -> None:
        if getattr(sim, "ti", sim.t) == 3:
            sim.people.infect(np.arange(400), layer=layer)

    return spill


@pytest.mark.parametrize("analyzer", [False, True])
def test_infection_that_does_not_meet_the_multipliers_is_refused(analyzer: bool, tmp_path: Path) -> None:
    immunity, spill = Immunity(constant(tmp_path, 0.5)), infecting(None)
    sim = model(doses(), immunity, analyzers=spill) if analyzer else model(doses(), spill, immunity)
    with pytest.raises(ImmunityError, match=r'not in force.*contact layer.*layer="importation"'):
        sim.run()


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(
    "make",
    [
        lambda *both: model(*both, n_imports=50),
        lambda *both: model(*both, variants=cv.variant("beta", days=3, n_imports=400)),
        lambda *both: model(infecting("importation"), *both),
        lambda *both: model(infecting("seed_infection"), *both),
    ],
)
def test_imported_cases_are_infected_but_keep_their_other_protection(
    make: Callable[..., cv.Sim], tmp_path: Path
) -> None:
    sim = make(doses(), Immunity(constant(tmp_path, 0, 0))).run()
    cases, dosed = values(sim, "date_exposed") > 0, values(sim, "doses") > 0
    ill = np.isfinite(values(sim, "date_symptomatic"))
    assert (cases & dosed).sum() > 100
    assert not ill[cases & dosed].any()
    assert ill[cases & ~dosed].mean() > 0.5
    np.testing.assert_array_equal(values(sim, "symp_prob"), values(model(n_days=1).run(), "symp_prob"))


def test_a_wave_before_the_run_is_not_refused(table: Path) -> None:
    sim = model(cv.historical_wave(120, 0.2), doses(), Immunity(table), n_days=5, **NO_ANTIBODIES).run()
    assert (values(sim, "date_recovered") < 0).sum() > 100


def test_a_run_with_no_infections_is_an_error(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    with pytest.raises(SystemExit, match="2"):
        main(
            model(doses(), Immunity("unused"), pop_infected=0),
            ["study", "--measure", "hazard", "--out", str(tmp_path / "runs.csv")],
        )
    assert "Error: in a run at v = 0.1, 0 infections" in capsys.readouterr().err
    assert not (tmp_path / "runs.csv").exists()


@pytest.mark.parametrize("command", ["study", "check"])
def test_the_measure_is_asked_for(command: str, tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    with pytest.raises(SystemExit, match="2"):
        main(model(doses(), Immunity(calibrated(tmp_path, jab=(0, 1)))), [command, "--out", f"{tmp_path}/out.csv"])
    assert "--measure hazard for test-negative" in capsys.readouterr().err
    assert not (tmp_path / "out.csv").exists()


def test_a_check_fails_if_the_multipliers_miss(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    sim = model(doses(), Immunity(constant(tmp_path, 0.1)), pop_size=5000, beta=0.03)
    rows = "immunity,outcome,day,target,basis/jab,acquisition,0,0.3,given/jab,death,0,0.3,none"
    write(tmp_path, rows, "resultant-protection.csv")
    with pytest.raises(SystemExit, match="1"):
        main(sim, ["check", "--measure", "hazard", "--seeds", "3", "--out", str(tmp_path / "check.csv")])
    assert "FAIL" in capsys.readouterr().out
    header, only = (tmp_path / "check.csv").read_text().splitlines()
    assert header == "outcome,day,target,measured,standard_error"
    assert only.startswith("acquisition,0,0.3,0.8")
    with pytest.raises(ImmunityError, match="days from 0 to 0"):
        check(sim, days=[30], measure="hazard")


def test_refuses_a_vaccine_that_acts_later_but_not_a_shield_for_the_old(tmp_path: Path) -> None:
    def lowering(whom: Callable[[cv.Sim], Floats]) -> Callable[[cv.Sim], None]:
        def act(sim: cv.Sim) -> None:
            if getattr(sim, "ti", sim.t) == 5:
                sim.people.rel_sus[np.flatnonzero(whom(sim))] *= 0.3

        return act

    with pytest.raises(ImmunityError, match="protected twice"):
        model(doses(), lowering(lambda sim: values(sim, "doses")), Immunity(constant(tmp_path, 0.5))).run()
    old = {"inds": lambda sim: np.flatnonzero(values(sim, "age") >= 60), "vals": 1}
    for_the_old = cv.simple_vaccine(days=0, prob=0, subtarget=old, rel_sus=1, rel_symp=1)
    model(for_the_old, lowering(lambda sim: values(sim, "age") >= 60), Immunity(constant(tmp_path, 0.5))).run()


def test_a_saved_sim_loads(tmp_path: Path) -> None:
    sim = model(doses(), Immunity(constant(tmp_path, 0.5)))
    sim.run()
    sim.save(str(tmp_path / "saved.sim"))
    assert cv.load(str(tmp_path / "saved.sim")).summary["cum_infections"] == sim.summary["cum_infections"]


def test_a_check_refuses_an_unknown_class(tmp_path: Path) -> None:
    with pytest.raises(ImmunityError, match='no class "nope"'):
        check(model(doses(), Immunity(constant(tmp_path, 0.5), {"dose1": "nope"})), measure="hazard")


def test_a_crash_has_its_own_code_and_keeps_its_trace(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    def broken(sim: cv.Sim) -> None:
        raise ZeroDivisionError("a bug in the model")

    sim = model(doses(), broken, Immunity("unused"))
    with pytest.raises(SystemExit, match="3"):
        main(sim, ["study", "--measure", "hazard", "--out", str(tmp_path / "runs.csv")])
    assert "ZeroDivisionError: a bug in the model" in capsys.readouterr().err


def calibrated(folder: Path, **classes: tuple[float, float]) -> Path:
    """Each class has a constant multiplier and a target, for acquisition. In its name, _ stands for +."""
    for file, column, place in (("resultant-protection.csv", "target", 1), ("multipliers.csv", "multiplier", 0)):
        rows = [f"{name.replace('_', '+')},acquisition,0,{both[place]}" for name, both in classes.items()]
        write(folder, "/".join([f"immunity,outcome,day,{column}", *rows]), file)
    return folder / "multipliers.csv"


def test_verify_runs_every_class_and_a_wrong_one_fails(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    file = calibrated(tmp_path, dose1=(0, 1), dose2=(0, 1), infection=(0.9, 0.9), dose1_infection=(0, 1))
    sim = model(doses(), Immunity(file), beta=0.03, **NO_ANTIBODIES)
    with pytest.raises(SystemExit, match="1"):
        main(sim, ["verify", "--seeds", "3", "--windows", "0", "10", "--workers", "1", "--out", f"{tmp_path}/seen.csv"])
    printed = capsys.readouterr().out
    assert "FAIL" in printed
    assert "nobody at risk was in them: dose2." in printed
    lines = (tmp_path / "seen.csv").read_text().splitlines()
    assert lines[:4] == [
        "immunity,outcome,window,target,measured,standard_error",
        *(f"dose1,acquisition,{window},1,1,0" for window in ("all", "0 to <10", "10 on")),
    ]
    assert (tmp_path / "seen.png").read_bytes().startswith(b"\x89PNG")
    with pytest.raises(ImmunityError, match="rise from 0"):
        verify(sim, windows=[5, 3])


def test_the_recovered_are_studied_only_if_they_can_be_infected_again() -> None:
    again = study(model(doses(), Immunity("unused"), beta=0.03, **NO_ANTIBODIES), [0.5, 1], seeds=1, measure="hazard")
    seen = {(row["immune_by"], row["v"]): row["ve"] for row in again if row["outcome"] == "acquisition"}
    assert seen["dose", 1] == seen["infection", 1] == 1
    assert seen["infection", 0.5] < 0.9
    assert list(study(model(doses(), Immunity("unused")), [0.5], seeds=1, measure="hazard")[0]) == [
        "v",
        "outcome",
        "ve",
    ]


def test_a_check_of_past_infection_needs_recovered_people(tmp_path: Path) -> None:
    file = calibrated(tmp_path, dose1=(1, 0), infection=(0, 1))
    with pytest.raises(ImmunityError, match="past infection cannot be tested"):
        check(model(doses(), Immunity(file)), seeds=2, measure="hazard", name="infection")
    (row,) = check(
        model(doses(), Immunity(file), beta=0.03, **NO_ANTIBODIES), seeds=2, measure="hazard", name="infection"
    )
    assert row["measured"] == 1


def test_the_models_own_trans_redux_stays_in_force(table: Path) -> None:
    def infections(redux: float) -> float:
        dosing = cv.vaccinate_prob("jj", days=0, prob=1)
        sim = model(dosing, Immunity(table, {"dose1": None}, delay=0), trans_redux=redux, **NO_ANTIBODIES)
        sim.run()
        assert sim["trans_redux"] == redux
        return float(sim.summary["cum_infections"])

    assert 2 * infections(0) < infections(1)


@pytest.mark.parametrize("vaccine", [False, True])
def test_escape_by_variant_is_refused_until_it_is_answered(vaccine: bool, table: Path) -> None:
    def run(variant: str | dict[str, float], classes: object = None) -> None:
        dosing = cv.vaccinate_prob("pfizer", days=0, prob=0.5) if vaccine else doses()
        pars = {"variants": cv.variant(variant, days=2), "n_days": 3}
        model(dosing, Immunity(table, classes, delay=0), **pars, **NO_ANTIBODIES).run()

    with pytest.raises(ImmunityError, match=r"escape .* would be ignored"):
        run("beta")
    run("beta", lambda sim: ["dose1"] * 2000)
    run({"rel_beta": 1.5})


def test_escape_from_a_vaccine_alone_is_refused(table: Path) -> None:
    dosing = cv.vaccinate_prob({"mine": 0.5}, days=0, prob=0.5)
    variant = cv.variant({"rel_beta": 1.5}, days=2, label="mine")
    with pytest.raises(ImmunityError, match="escape"):
        model(dosing, Immunity(table, delay=0), variants=variant, **NO_ANTIBODIES).run()


def test_injections_need_a_delay(table: Path) -> None:
    with pytest.raises(ImmunityError, match="delay=DAYS"):
        model(cv.vaccinate_prob("pfizer", days=0, prob=0.5), Immunity(table), **NO_ANTIBODIES).run()


@pytest.mark.parametrize("oldest", [18, 200])
def test_everybody_of_an_age_may_be_dosed_on_day_0(oldest: int, tmp_path: Path) -> None:
    whom = {"inds": lambda sim: np.flatnonzero(values(sim, "age") < oldest), "vals": 1}
    dosing = cv.simple_vaccine(days=0, prob=0, subtarget=whom, rel_sus=1, rel_symp=1)
    sim = model(dosing, Immunity(constant(tmp_path, 0)), n_days=10)
    sim.run()
    assert not (values(sim, "date_exposed") > 0)[values(sim, "age") < oldest - 1].any()


@pytest.mark.parametrize("booster", [False, True])
def test_an_earlier_dose_protects_until_the_latest_takes_effect(
    booster: bool, table: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    """Both schedules give doses on days −22 and −1, which take effect on days −8 and 13."""
    everybody = {"inds": np.arange(2000), "vals": np.ones(2000)}
    again = {"booster": True} if cv.__version__ >= "4" else {}  # Covasim 3 doses whoever is targeted.
    dosing = [cv.historical_vaccinate_prob("jj" if booster else "pfizer", days=[-22], subtarget=everybody)]
    if booster:
        dosing.append(cv.historical_vaccinate_prob("jj", days=[-1], label="again", subtarget=everybody, **again))
    sim = model(*dosing, Immunity(table, delay=14), pop_infected=0, n_days=15, **NO_ANTIBODIES)
    seen = watch(sim, monkeypatch)
    ages, own = values(sim, "age"), values(sim, "rel_sus")
    for day, history, since in ((0, "dose1", 8), (12, "dose1", 20), (13, "dose2", 0)):
        np.testing.assert_allclose(seen[day]["rel_sus"], own * multiplier(history, 0, ages, since), 1e-5)


def test_a_check_of_hybrid_immunity_needs_dosed_people(tmp_path: Path) -> None:
    file = calibrated(tmp_path, infection=(0, 1), **{"dose1+infection wild": (0, 1)})
    with pytest.raises(ImmunityError, match="past infection cannot be tested"):
        check(model(Immunity(file), beta=0.03, **NO_ANTIBODIES), seeds=2, measure="hazard", name="dose1+infection wild")


def test_verify_keeps_bands_apart_and_names_one_that_it_cannot_test(
    tmp_path: Path, capsys: pytest.CaptureFixture[str]
) -> None:
    rows = "immunity,age,outcome,day,{}/jab,0-59,acquisition,0,{}/jab,60+,acquisition,0,{}"
    file = write(tmp_path, rows.format("multiplier", 0, 1))
    write(tmp_path, rows.format("target", 1, 0.4), "resultant-protection.csv")
    by_age = {"inds": lambda sim: np.arange(2000), "vals": lambda sim: 0.5 + 0.5 * (values(sim, "age") >= 59)}
    sim = model(cv.simple_vaccine(days=0, rel_sus=1, rel_symp=1, subtarget=by_age), Immunity(file), beta=0.03)
    with pytest.raises(SystemExit, match="0"):
        main(sim, ["verify", "--seeds", "2", "--out", f"{tmp_path}/seen.csv"])
    assert "That says nothing of jab 60+" in capsys.readouterr().out
    assert {"jab,acquisition,all,1,1,0,0-59", "jab,acquisition,all,,,,60+"} <= set(
        (tmp_path / "seen.csv").read_text().split()
    )


def test_a_run_repeats_the_caution_of_each_table(tmp_path: Path) -> None:
    files = [constant(tmp_path, 0.5, 0.5), transmission(tmp_path, jab=(0.5, 0.5))]
    for file in files:
        caution(file)
    with pytest.warns(UserWarning, match="CAUTION") as said:
        model(doses(), Immunity(files[0], transmission=files[1]), n_days=2).run()
    assert [str(one.message) for one in said] == [f"{file} was written with CAUTION: {DOUBT}" for file in files]


@pytest.mark.parametrize(
    ("command", "doubted", "factor", "verdict"),
    [
        ("verify", None, 0, "PASS"),
        ("verify", "multipliers.csv", 0, "CAUTION"),
        ("verify", "resultant-protection.csv", 0, "CAUTION"),
        ("verify", "transmission.csv", 0, "CAUTION"),
        ("verify", "multipliers.csv", 1, "FAIL"),
        ("check", None, 0, "PASS"),
        ("check", "multipliers.csv", 0, "CAUTION"),
        ("check", "multipliers.csv", 1, "FAIL"),
    ],
)
def test_a_caution_is_repeated_once_and_never_turns_into_a_pass(
    command: str,
    doubted: str | None,
    factor: float,
    verdict: str,
    tmp_path: Path,
    capsys: pytest.CaptureFixture[str],
    recwarn: pytest.WarningsRecorder,
) -> None:
    immunity = Immunity(calibrated(tmp_path, jab=(factor, 1)), transmission=transmission(tmp_path, jab=(1, 1)))
    if doubted:
        caution(tmp_path / doubted)
    measure = ["--measure", "hazard"] * (command == "check")
    with pytest.raises(SystemExit, match="1" if verdict == "FAIL" else "0"):
        main(model(doses(), immunity, n_days=20), [command, *measure, "--seeds", "3", "--out", f"{tmp_path}/seen.csv"])
    printed = capsys.readouterr().out
    assert [word for word in ("PASS", "CAUTION", "FAIL") if word in printed] == [verdict]
    assert (DOUBT in printed) == (verdict == "CAUTION")
    said = [str(one.message) for one in recwarn if "CAUTION" in str(one.message)]
    assert said == ([f"{tmp_path / doubted} was written with CAUTION: {DOUBT}"] if doubted else [])
