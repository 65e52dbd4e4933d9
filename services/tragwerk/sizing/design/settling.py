"""Analyse, choose and repeat until the sections settle."""

from typing import NamedTuple, Protocol

import numpy as np

from tragwerk.codes import PASSES_UP_TO
from tragwerk.frames.request import FrameRequest
from tragwerk.mechanics.arrays import Floats
from tragwerk.sizing.combinations.frame_actions import FrameActions
from tragwerk.sizing.demands import Demands
from tragwerk.sizing.design.choosing import GroupChoice, choose
from tragwerk.sizing.design.groups import MemberGroups
from tragwerk.sizing.design.lengths import DesignLengths
from tragwerk.sizing.design.reactions import UltimateStates
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, listed
from tragwerk.wire.sections import SectionSpec

_FREE_ROUNDS = 25
_GROWING_ROUNDS = 40
_TRIMMING_ROUNDS = 20
_STIFFER = 1.3

Choice = tuple[int, ...]
"""A candidate for each sized group."""


class Analysis(NamedTuple):
    model: FrameRequest
    lengths: Floats
    demands: Demands
    holdings: DesignLengths
    leans: tuple[FrameRequest, ...] = ()
    """The model with each lean, by the label of its states."""
    states: UltimateStates | None = None


class Subject(Protocol):
    """A structure to size."""

    roster: MemberGroups
    second_order: bool
    actions: FrameActions

    def analyse(self, sections: list[SectionSpec], context: Context, *, rough: bool) -> Analysis:
        """A `rough` analysis is of first order, so that sections which are still far too light do not buckle."""

    def deepened(self, analysis: Analysis) -> "Subject | None":
        """The same structure in second-order theory with an imperfection, where this analysis does not cover it."""

    def review(self, analysis: Analysis, context: Context) -> bool:
        """Warn of what the member checks do not show. False if the structure fails as a whole."""


class Round(NamedTuple):
    choice: Choice
    analysis: Analysis
    context: Context
    """Holds this analysis's warnings."""
    verdicts: list[GroupChoice]

    @property
    def wanted(self) -> Choice:
        return tuple(verdict.chosen for verdict in self.verdicts)


class Sizer:
    """Starts from the lightest candidates, so that own weight cannot hold a heavier section in place."""

    def __init__(self, subject: Subject, context: Context) -> None:
        self.subject, self.roster, self.context = subject, subject.roster, context
        self.analyses = 0

    def settle(self) -> Round:
        choice: Choice = (0,) * len(self.roster.sized)
        if self.subject.second_order and choice:
            choice = self._iterate(choice, rough=True).wanted
        last = self._iterate(choice, rough=False)
        if last.wanted == last.choice:
            return last
        last = self._trim(self._grow(last))
        sized = zip(self.roster.sized, last.choice, last.wanted, strict=True)
        if restless := [group.id for (group, _), has, wants in sized if has != wants]:
            self.context.warn(
                "sections-not-settled",
                f"The sections of {listed(restless)} did not settle: a lighter one passes under the present forces, "
                "but changes them. Heavier ones were kept, and checked like the rest. A lighter design may exist.",
            )
        return last

    def _round(self, choice: Choice, *, rough: bool = False) -> Round:
        self.analyses += 1
        context = Context(self.context.units, self.context.limits)
        analysis = self.subject.analyse(self.roster.sections(choice), context, rough=rough)
        return Round(choice, analysis, context, self._choose(analysis, (0,) * len(choice)))

    def _choose(self, analysis: Analysis, lightest: Choice) -> list[GroupChoice]:
        return [
            choose(analysis.demands, self.roster.standards[group.members[0]], offer.sections, group.members, first)
            for (group, offer), first in zip(self.roster.sized, lightest, strict=True)
        ]

    def _buckled(self, refusal: Refusal) -> bool:
        """A mechanism would have shown in the rough analysis, so this is for want of stiffness."""
        cures = self.subject.second_order and bool(self.roster.sized)
        return cures and refusal.code in ("unstable-structure", "not-converged")

    def _standing(self, choice: Choice) -> Round:
        """The round of this choice, stiffened until it does not buckle."""
        while True:
            try:
                return self._round(choice)
            except Refusal as refusal:
                stiffer = self._stiffer(choice)
                if not self._buckled(refusal) or stiffer == choice:
                    raise
                choice = stiffer

    def _stiffer(self, choice: Choice) -> Choice:
        stiffer = []
        for (_, offer), chosen in zip(self.roster.sized, choice, strict=True):
            s = offer.sections
            better = (s.Iy >= _STIFFER * s.Iy[chosen]) & ~(s.Iz < s.Iz[chosen]) & (np.arange(len(s)) > chosen)
            stiffer.append(int(better.argmax()) if better.any() else max(chosen, int(np.nan_to_num(s.Iy).argmax())))
        return tuple(stiffer)

    def _iterate(self, choice: Choice, *, rough: bool) -> Round:
        """Until a choice comes up for the second time."""
        seen: set[Choice] = set()
        while True:
            last = self._round(choice, rough=True) if rough else self._standing(choice)
            seen |= {choice, last.choice}
            choice = last.wanted
            if choice in seen or len(seen) >= _FREE_ROUNDS:
                return last

    def _grow(self, last: Round) -> Round:
        """Keep what passes, and replace only what fails, by heavier sections: this cannot cycle."""
        for _ in range(_GROWING_ROUNDS):
            choice = tuple(verdict.chosen for verdict in self._choose(last.analysis, last.choice))
            if choice == last.choice:
                return last
            previous, last = last.choice, self._standing(choice)
        growing = [
            group.id for (group, _), a, b in zip(self.roster.sized, previous, last.choice, strict=True) if a != b
        ]
        message = f"The sections of {listed(growing)} did not settle: they still grew after {self.analyses} analyses."
        raise Refusal("not-converged", f"{message} Heavier sections may attract as much force as they add.", "/groups")

    def _passes(self, tried: Round) -> bool:
        verdicts = self._choose(tried.analysis, tried.choice)
        return all(v.fits and v.chosen == chosen for v, chosen in zip(verdicts, tried.choice, strict=True))

    def _trim(self, last: Round) -> Round:
        """Lighten one group at a time, by bisection, as far as the whole still passes."""
        budget = self.analyses + _TRIMMING_ROUNDS
        for group in range(len(last.choice)) if self._passes(last) else ():
            lighter = np.flatnonzero(last.verdicts[group].bounds[: last.choice[group]] <= PASSES_UP_TO).tolist()
            while lighter and self.analyses < budget:
                middle = (len(lighter) - 1) // 2
                try:
                    tried = self._round((*last.choice[:group], lighter[middle], *last.choice[group + 1 :]))
                except Refusal as refusal:
                    if not self._buckled(refusal):
                        raise
                else:
                    if self._passes(tried):
                        last, lighter = tried, lighter[:middle]
                        continue
                lighter = lighter[middle + 1 :]
        return last
