"""Calibrated immunity for Starsim 3, from 3.3.4. See docs/simulators.md."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import starsim as ss

from immunity_tools.classes import Choice
from immunity_tools.cli import main
from immunity_tools.confined import Confined
from immunity_tools.protection import People, Protection
from immunity_tools.runs import check, study
from immunity_tools.table import Floats, ImmunityError
from immunity_tools.verify import verify

__all__ = ["Immunity", "check", "main", "study", "verify"]


class Immunity(Confined, ss.Intervention):
    """Scales `rel_sus` by each person's class, their age, and the days since their last dose.

    List it last. The table must be for acquisition alone, and immunity from infection is left to the disease. Doses
    are read from every intervention that has a state `n_doses`, as `routine_vx` and `campaign_vx` do. With several
    diseases, name the `disease` and its `vaccinations`. The table's day 0 comes `delay` days after a dose. `classes`
    says which of its classes serves whom. `draw` takes one draw of a `multiplier-draws.csv`. `transmission` is a
    `transmission.csv` for the same classes, which scales their cases' `rel_trans`.
    """

    _advice = (
        "Move that code to the disease's own step, or to the compute_transmission of an ss.Route among the networks, "
        "and multiply each person's chance by their rel_sus. If they are seeded or imported cases, whom no immunity "
        "spares, call set_prognoses with sources=-1"
    )

    def __init__(
        self,
        multipliers: str | Path,
        classes: Choice = None,
        delay: float = 0,
        disease: str | None = None,
        vaccinations: Sequence[str] | None = None,
        name: str | None = None,
        draw: int | None = None,
        transmission: str | Path | None = None,
    ) -> None:
        super().__init__(name=name)
        self.protection = Protection(multipliers, classes, delay, outcomes=1, draw=draw, transmission=transmission)
        self.disease = disease
        self.vaccinations = vaccinations

    def init_post(self) -> None:
        super().init_post()
        diseases, listed = self.sim.diseases, self.sim.interventions
        if len(diseases) > 1 and None in (self.disease, self.vaccinations):
            raise ImmunityError("with several diseases, give Immunity its disease=NAME and its vaccinations=[NAME]")
        self.disease = self.disease or diseases.keys()[0]
        if not hasattr(diseases.get(self.disease), "rel_sus"):
            raise ImmunityError(f'"{self.disease}" is not an infection of this sim, which has {", ".join(diseases)}')
        dosing = [name for name, one in listed.items() if hasattr(one, "n_doses")]
        self.vaccinations = list(self.vaccinations or dosing)
        if not self.vaccinations or not set(self.vaccinations) <= set(dosing):
            raise ImmunityError(f"doses come from interventions with a state n_doses; this sim has {dosing}")
        self._refuse_double_counting()
        if self.t.dt != diseases[self.disease].t.dt:
            raise ImmunityError("the disease must have the sim's own dt")
        _refuse_environment(diseases[self.disease])
        self.protection.start()
        self._attach(diseases[self.disease])
        if not self.protection.held:
            self._refuse_past_infection()

    def start_step(self) -> None:
        """A disease may fill in its states after the interventions have been initialised."""
        super().start_step()
        if self.ti == 0:
            disease = self.sim.diseases[self.disease]
            self.protection.baseline(self._all(disease.susceptible).astype(bool), [self._all(disease.rel_sus)])

    def step(self) -> None:
        disease, everybody, length = self.sim.diseases[self.disease], self.sim.people, self.t.dt.days
        self._admit(disease.infected.uids, seeded=False)  # Code may set the states, and call no method.
        susceptible, alive = self._all(disease.susceptible).astype(bool), self._all(everybody.alive).astype(bool)
        people = People(
            self._all(everybody.age),
            susceptible & alive,
            ~susceptible & alive & ~np.isin(np.arange(everybody.n_uids), disease.infected.uids),
            np.sum([self._all(self.sim.interventions[name].n_doses) for name in self.vaccinations or ()], axis=0),
            np.full(everybody.n_uids, self.ti * length),
            np.full(everybody.n_uids, np.nan),
        )
        # A step of several days takes the multipliers of its middle one.
        middle = self.ti * length + max(0, length - 1) / 2
        self.protection.apply(self.sim, middle, people, [self._all(disease.rel_sus)])
        self._lift(disease, self._states)

    def finish_step(self) -> None:
        disease = self.sim.diseases[self.disease]
        infected = ~self._all(disease.susceptible).astype(bool) & self._all(self.sim.people.alive).astype(bool)
        self.protection.restore(infected, lambda: np.ones((1, len(infected))), [self._all(disease.rel_sus)])
        super().finish_step()

    def _refuse_double_counting(self) -> None:
        listed = self.sim.interventions
        others = [one for one in listed.values() if one is not self]
        if any(isinstance(one, Immunity) and one.disease in (None, self.disease) for one in others):
            raise ImmunityError(f"two Immunity interventions would protect people from {self.disease} twice")
        if not all(isinstance(one, Immunity) for one in listed.values()[listed.keys().index(self.name) :]):
            raise ImmunityError("list Immunity after the other interventions, so that it sees each step's doses")
        for name in self.vaccinations or ():
            product = getattr(listed[name], "product", None)
            if isinstance(product, ss.simple_vx) and product.pars.efficacy:
                raise ImmunityError(f"{name} would protect people twice; give it ss.simple_vx(efficacy=0)")

    def _refuse_past_infection(self) -> None:
        classes = self.protection.classes
        idle = list(filter(classes.follows_infection, self.protection.table.classes))
        if idle and not classes.ignores_infection():
            raise ImmunityError(
                f"in Starsim, immunity from infection is the disease's own, so nobody would have {', '.join(idle)}. "
                'Calibrate without those classes, or pass classes={"infection": None} to leave them unused'
            )

    def _all(self, state: ss.Arr) -> Floats:
        """The simulator's own array, with the dead in it."""
        return np.asarray(state.raw[: self.sim.people.n_uids])


def _refuse_environment(disease: ss.Infection) -> None:
    environment = disease.pars.get("beta_env", 0)
    if getattr(environment, "value", environment):
        raise ImmunityError(
            f"{disease.name} infects people from the environment whatever their rel_sus, so immunity could not act "
            "there; set beta_env=0"
        )
