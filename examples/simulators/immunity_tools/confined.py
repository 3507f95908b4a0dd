"""Confines an intervention's multipliers to a disease's step, in Starsim and in Covasim 4, which is built on it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .protection import Protection
from .table import ImmunityError

Disease: TypeAlias = Any


class Confined:
    """A base for `Immunity`. Other modules find their own values in the arrays, and may change them as they like.

    So may the disease when it sets prognoses, except in the arrays that it reads there. The rest of its step cannot be
    divided, since a disease with a `step` of its own may read `rel_sus` anywhere in it.
    """

    name: str
    t: Any
    protection: Protection
    _states: Sequence[str] = ("rel_sus",)
    _in_force = False
    # Where code that infects people belongs, and how to mark seeded cases.
    _advice: str

    def _attach(self, disease: Disease) -> None:
        """Call it before the sim collects the methods for its loop."""
        disease.step = _Method(disease, "step", self.name, Confined._around_step)
        for name in ("set_outcomes", "set_prognoses", "set_congenital"):
            setattr(disease, name, _Method(disease, name, self.name, Confined._around_prognoses))

    def _transmitted(self) -> None:
        """Called after the disease's step, with the multipliers still in force."""

    def _around_step(self, disease: Disease, step: Callable[[], object]) -> object:
        if not self.protection.factors:
            if self.t.ti > 0:
                raise ImmunityError(
                    f"{disease.name} takes a step when the sim does not, so nobody would be protected in it; "
                    "give it the sim's own start and stop"
                )
            return step()
        self._impose(disease, self._states)
        result = step()
        self._transmitted()
        self._lift(disease, self._states)
        return result

    def _around_prognoses(self, disease: Disease, method: "partial[object]") -> object:
        given = dict(zip(("uids", "sources"), method.args, strict=False)) | method.keywords
        cases, sources = given.get("uids", ()), given.get("sources")
        self._admit(getattr(cases, "uids", cases), seeded=np.isscalar(sources) and sources == -1)
        if not self._in_force:
            with self.protection.prognoses([getattr(disease, state).raw for state in self._states]):
                return method()
        self._lift(disease, ["rel_sus"])
        result = method()
        self._impose(disease, ["rel_sus"])
        return result

    def _admit(self, cases: ArrayLike, seeded: bool) -> None:
        """Refuses cases whose immunity was ignored, unless they are seeded or imported, which no immunity prevents.

        While the multipliers are in force, that shows only in people who are fully protected, as in a study at v = 1.
        """
        multipliers = self.protection.note_cases(cases)
        if seeded:
            return
        if not self._in_force and np.any(multipliers < 1):
            raise ImmunityError(
                "something infects protected people while the multipliers are not in force, so their immunity would "
                f"be ignored. {self._advice}"
            )
        if np.any(multipliers == 0):
            raise ImmunityError(
                f"something infects people whose rel_sus is 0, so it ignores their immunity. {self._advice}"
            )

    def _impose(self, disease: Disease, states: Sequence[str]) -> None:
        self.protection.factors[0].narrow(disease.susceptible.raw)
        for factor, state in zip(self.protection.factors, states, strict=False):
            factor.impose(getattr(disease, state).raw)
        if self.protection.onward:
            self.protection.onward.apply(disease.rel_trans.raw)
        self._in_force = True

    def _lift(self, disease: Disease, states: Sequence[str]) -> None:
        for factor, state in zip(self.protection.factors, states, strict=False):
            factor.lift(getattr(disease, state).raw)
        if self.protection.onward:
            self.protection.onward.restore(disease.rel_trans.raw)
        self._in_force = False


class _Method:
    """Stands in for a method of one disease. Unlike a closure, it follows a sim that is copied or saved."""

    def __init__(self, disease: Disease, name: str, intervention: str, around: Callable[..., object]) -> None:
        self.__self__, self.__name__ = disease, name  # Starsim's loop reads these.
        self._intervention, self._around = intervention, around
        earlier = vars(disease).get(name)
        self._replaced: Any = earlier._replaced if isinstance(earlier, _Method) else earlier

    def __call__(self, *args: object, **kwargs: object) -> object:
        disease = self.__self__
        method = self._replaced or getattr(type(disease), self.__name__).__get__(disease)
        call, intervention = partial(method, *args, **kwargs), disease.sim.interventions.get(self._intervention)
        return self._around(intervention, disease, call) if isinstance(intervention, Confined) else call()
