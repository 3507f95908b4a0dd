"""Calibrated immunity for Covasim 4 and 3.1. See docs/simulators.md."""

from functools import partial
from pathlib import Path

import covasim as cv
import numpy as np
from numpy.typing import ArrayLike

from immunity_tools.classes import Choice
from immunity_tools.cli import main
from immunity_tools.confined import Confined, Disease
from immunity_tools.protection import People, Protection
from immunity_tools.runs import check, study
from immunity_tools.table import Floats, ImmunityError
from immunity_tools.verify import verify

__all__ = ["NO_ANTIBODIES", "Immunity", "check", "main", "study", "verify"]

# For cv.Sim(**NO_ANTIBODIES). It keeps vaccinate_prob, vaccinate_num and reinfection, but antibodies protect nobody.
# It leaves trans_redux alone, so cases who had some immunity are as infectious as they were in your model.
NO_ANTIBODIES = {
    "use_waning": True,
    "nab_eff": cv.make_pars()["nab_eff"] | dict.fromkeys(["alpha_inf", "alpha_symp_inf", "alpha_sev_symp"], -np.inf),
}

# What each outcome's multiplier scales. Covasim 4 ignores sus_imm unless its own antibodies are on.
SCALED = ("rel_sus", "symp_prob", "severe_prob", "crit_prob", "death_prob")

# The layers that Covasim gives to cases who caught it from nobody in the run.
SEEDED = ("seed_infection", "importation", "historical")


class Immunity(Confined, cv.Intervention):
    """Protects people by their class, their age, and the days since `people.doses` rose or they recovered.

    List it last. The table's day 0 comes `delay` days after a dose. That is 0 by default, but must be given with
    Covasim's own vaccines, whose dates are injections. `classes` says which of the table's classes serves whom.
    `draw` takes one draw of a `multiplier-draws.csv`. `transmission` is a `transmission.csv` for the same classes,
    which scales their cases' `rel_trans` and takes the place of `trans_redux`.
    """

    _states = SCALED
    _advice = (
        "Let a contact layer infect them, or in Covasim 4 move that code to the step of a subclass of cv.COVID, and "
        "multiply each person's chance by their rel_sus. If they are seeded or imported cases, whom no immunity "
        'spares, call people.infect with layer="importation"'
    )

    def __init__(
        self,
        multipliers: str | Path,
        classes: Choice = None,
        delay: float | None = None,
        label: str | None = None,
        draw: int | None = None,
        transmission: str | Path | None = None,
    ) -> None:
        super().__init__(label=label)
        self.protection = Protection(multipliers, classes, delay or 0, len(SCALED), draw, transmission)
        self._delay = delay

    def initialize(self, sim: cv.Sim) -> None:
        super().initialize(sim)
        self.protection.start()
        self._note_baseline(sim)
        sim.people.infect = partial(self._infect, sim)
        if hasattr(sim, "diseases"):
            self._attach(sim.diseases.covid)
            sim.diseases.covid.import_variant = partial(self._import, sim.diseases.covid)

    def start_step(self) -> None:
        """Covasim 4 sets the prognoses after it has initialised the interventions."""
        super().start_step()
        if self.sim.ti == 0:
            self._note_baseline(self.sim)

    def apply(self, sim: cv.Sim) -> None:
        day = getattr(sim, "ti", sim.t)
        dosed_on = np.full(sim["pop_size"], float(day))
        if day == 0:
            _refuse_double_counting(sim, self)
            self._refuse_guesses(sim)
            earlier = _historical_doses(sim)
            for dates, doses in zip(earlier, np.isfinite(earlier).cumsum(axis=0, dtype=float), strict=True):
                self.protection.note_doses(day, doses, dates)
            dosed_on = np.fmin(dosed_on, _all(sim, "date_vaccinated"))  # Some doses are from before the run.
        if any(_all(sim, name).any() for name in ("sus_imm", "symp_imm", "sev_imm")):
            raise ImmunityError("something else sets sus_imm, symp_imm or sev_imm, so people would be protected twice")
        susceptible = _all(sim, "susceptible").astype(bool)
        spared = _all(sim, "naive").astype(bool) & ~susceptible & ~_all(sim, "dead").astype(bool)
        people = People(
            _all(sim, "age"), susceptible, spared, _all(sim, "doses"), dosed_on, _all(sim, "date_recovered")
        )
        self.protection.apply(sim, day, people, _arrays(sim))
        if self.protection.onward:
            self.protection.onward.apply(_all(sim, "rel_trans"))
        if hasattr(sim, "diseases"):
            self._lift(sim.diseases.covid, SCALED)
        else:  # Covasim 3 runs none of the user's code between the last intervention and the first analyzer.
            sim["analyzers"] = [self._finish_as_analyzer, *sim["analyzers"]]
            self._in_force = True

    def step(self) -> None:
        """Covasim 4 would make this from `apply`, but could not then load a saved sim."""
        Immunity.apply(self, self.sim)

    def _refuse_guesses(self, sim: cv.Sim) -> None:
        if self._delay is None and any(isinstance(one, cv.BaseVaccination) for one in sim["interventions"]):
            raise ImmunityError(
                "this model's doses are injections, but the table's day 0 is peak immunity. Give Immunity delay=DAYS, "
                "the days from one to the other, which is 0 if a dose should protect fully at once"
            )
        if sim["use_waning"] and not callable(self.protection.choice) and _has_escape(sim):
            raise ImmunityError(
                "a variant's escape acts through Covasim's antibodies, which are off, so it would be ignored. Either "
                "calibrate a class for each variant, with --by, and pass as classes a function that names those of "
                "the variant that leads on each day; or, for the same protection against all, define each variant by "
                'its parameters, as in cv.variant({"rel_beta": NUMBER}, days=DAY), and give it no escape'
            )

    def _infect(self, sim: cv.Sim, inds: ArrayLike, *args: object, **kwargs: object) -> object:
        """Stands in for `people.infect`, through which Covasim 3 infects everybody."""
        given = dict(zip(("hosp_max", "icu_max", "source", "layer"), args, strict=False)) | kwargs
        self._admit(inds, seeded=given.get("layer") in SEEDED)
        with self.protection.prognoses(_arrays(sim)):
            return type(sim.people).infect(sim.people, inds, *args, **kwargs)

    def _import(self, covid: Disease, uids: ArrayLike, variant: int) -> object:
        """Stands in for Covasim 4's `import_variant`, which brings in `n_imports` and variants."""
        self._admit(uids, seeded=True)
        return type(covid).import_variant(covid, uids, variant)

    def _transmitted(self) -> None:
        self._finish(self.sim)

    def _note_baseline(self, sim: cv.Sim) -> None:
        self.protection.baseline(_all(sim, "susceptible").astype(bool), _arrays(sim))

    def _finish_as_analyzer(self, sim: cv.Sim) -> None:
        sim["analyzers"] = sim["analyzers"][1:]
        self._finish(sim)
        self._in_force = False

    def _finish(self, sim: cv.Sim) -> None:
        self.protection.restore(_all(sim, "exposed").astype(bool), lambda: _chances(sim), _arrays(sim))
        if self.protection.onward:
            self.protection.onward.restore(_all(sim, "rel_trans"))


def _refuse_double_counting(sim: cv.Sim, immunity: Immunity) -> None:
    if sim["use_waning"] and any(sim[name] != value for name, value in NO_ANTIBODIES.items()):
        raise ImmunityError(
            "Covasim's own antibodies would protect people twice. Pass use_waning=False to cv.Sim, "
            "or **NO_ANTIBODIES to keep vaccinate_prob, vaccinate_num and reinfection"
        )
    if immunity.protection.transmission and sim["use_waning"] and sim["trans_redux"] != 1:
        raise ImmunityError(
            f"trans_redux is {sim['trans_redux']}, so with transmission.csv cases would be made less infectious twice; "
            "pass trans_redux=1 to cv.Sim"
        )
    *others, last = sim["interventions"]
    if last is not immunity or any(isinstance(other, Immunity) for other in others):
        raise ImmunityError("list Immunity once, as the last intervention, so that it sees each day's doses")
    if any(isinstance(one, cv.simple_vaccine) and (one.rel_sus, one.rel_symp) != (1, 1) for one in others):
        raise ImmunityError("simple_vaccine would protect people twice; give it rel_sus=1 and rel_symp=1")


def _has_escape(sim: cv.Sim) -> bool:
    """Whether a vaccine or a past infection protects less against one of the sim's variants than against another."""
    variants = sim["variant_map"].values()
    vaccines = [{efficacy.get(variant, 1) for variant in variants} for efficacy in sim["vaccine_pars"].values()]
    return any(len(values) > 1 for values in vaccines) or len(np.unique(sim["immunity"])) > 1


def _historical_doses(sim: cv.Sim) -> Floats:
    """Doses × people: the days of each person's doses from `historical_vaccinate_prob` in order, and then NaN.

    Covasim keeps only the latest date. The others follow from the vaccine's interval, and for an earlier vaccine from
    the middle one of the days on which it was offered.
    """
    dates = []
    for one in sim["interventions"]:
        if isinstance(one, cv.historical_vaccinate_prob):
            given, interval = np.asarray(one.doses)[: sim["pop_size"]], one.p["interval"] or 0
            latest = _all(sim, "date_vaccinated") - interval * (given - 1)
            first = np.where(_all(sim, "vaccine_source") == one.index, latest, np.median(one.days))
            dates += [np.where(given > dose, first + dose * interval, np.nan) for dose in range(int(given.max()))]
    return np.sort(np.reshape(dates, (-1, sim["pop_size"])), axis=0)


def _chances(sim: cv.Sim) -> Floats:
    """Outcomes × people: the chance of reaching each outcome, for those infected today."""
    variant = np.nan_to_num(_all(sim, "exposed_variant")).astype(int)
    stages = [np.ones(len(variant))]
    for name in SCALED[1:]:
        by_variant = np.array([sim["variant_pars"][label][f"rel_{name}"] for label in sim["variant_map"].values()])
        stages.append(np.minimum(1, sim[f"rel_{name}"] * by_variant[variant] * _all(sim, name)))
    return np.cumprod(stages, axis=0, dtype=np.float64)


def _arrays(sim: cv.Sim) -> list[Floats]:
    return [_all(sim, name) for name in SCALED]


def _all(sim: cv.Sim, name: str) -> Floats:
    """The simulator's own array, with the dead in it, as Covasim 3 has them."""
    values = getattr(sim.people, name)
    return np.asarray(values.raw[: sim["pop_size"]] if hasattr(values, "raw") else values)
