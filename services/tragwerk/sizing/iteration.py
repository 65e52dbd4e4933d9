"""Analyse, choose and repeat until the sections converge."""

from typing import NamedTuple

import numpy as np

from tragwerk.catalogue import self_weights
from tragwerk.codes import PASSES_UP_TO
from tragwerk.sizing.design.analysis import Analysis, DesignModel, Stage
from tragwerk.sizing.design.choosing import GroupChoice, choose
from tragwerk.sizing.stiffening import Movements, Offer, stiffen
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, listed

_FREE_ROUNDS: dict[Stage, int] = {"first-order": 4, "governing": 8, "final": 25}
_GROWING_ROUNDS = 40
_TRIMMING_ROUNDS = 20
_ROWS_TO_SPARE, _LEAST_ROUNDS = 600_000, 2
"""Rounds that only save weight get fewer as a frame's cross-sections in all states come near this many."""
_HEAVIER = 1.25
_STIFFER = 1.3
_SENSITIVE, _STANDING = 2.5, 1.5
"""Sway factors, with the standard's stiffness: below the first, forces fall fast as sections grow; a frame that has
buckled is brought to the second."""
_REMOTE = 5.0
"""A frame that buckles at this sway factor does so for another reason."""

Choice = tuple[int, ...]
"""A candidate for each sized group."""


class Round(NamedTuple):
    """One set of sections, and what its forces call for."""

    choice: Choice
    analysis: Analysis
    context: Context
    """Holds this analysis's warnings."""
    by_strength: list[GroupChoice]
    wanted: Choice
    """The lightest sections that would pass and keep the limits, if the forces stayed as they are."""


class Sizer:
    """Starts from the lightest candidates, so that own weight cannot hold a heavier section in place."""

    def __init__(self, model: DesignModel, context: Context) -> None:
        self.model, self.groups, self.context = model, model.groups, context
        self.analyses = 0
        self._lightest: Choice = (0,) * len(self.groups.sized)
        self._lightest_standing: Round | None = None
        """The lightest round of second order that has passed. Such rounds do not close in on the answer steadily."""
        self._failed: set[Choice] = set()

    def converge(self) -> Round:
        """The final round. It fails only where no heavier sections help."""
        choice = self._lightest
        for stage in self.model.drafts if choice else ():
            last = self._iterate(choice, stage)
            choice = self._damped(last, last.wanted)
        last = self._iterate(choice, "final")
        if last.wanted == last.choice:
            return last
        last = self._grow(last)
        if self._lightest_standing is not None and (
            not self._passes(last) or self._weight(self._lightest_standing) < self._weight(last)
        ):
            last = self._lightest_standing
        last = self._trim(last)
        sized = zip(self.groups.sized, last.choice, last.wanted, strict=True)
        if restless := [group.id for (group, _), has, wants in sized if has != wants]:
            self.context.warn(
                "sections-not-settled",
                f"The sections of {listed(restless)} did not settle: a lighter one passes under the present forces, "
                "but changes them. Heavier ones were kept, and checked like the rest. A lighter design may exist.",
            )
        return last

    def _round(self, choice: Choice, stage: Stage = "final") -> Round:
        self.analyses += 1
        context = Context(self.context.units, self.context.limits)
        analysis = self.model.analyse(self.groups.sections(choice), context, stage)
        found = Round(choice, analysis, context, self._choose(analysis, self._lightest), choice)
        if analysis.stability is not None and analysis.stability.buckles:
            return found._replace(wanted=self._standing(found))
        return found._replace(wanted=self._fitting(found, self._lightest, analysis.limits))

    def _iterate(self, choice: Choice, stage: Stage) -> Round:
        """Until a choice comes up for the second time."""
        seen: set[Choice] = set()
        while True:
            last = self._round(choice, stage)
            seen.add(choice)
            if stage == "final" and last.wanted != choice:
                self._remember(last)
            choice = self._damped(last, last.wanted)
            if choice in seen or len(seen) >= _affordable(last, _FREE_ROUNDS[stage]):
                return last

    def _remember(self, tried: Round) -> None:
        stability, best = tried.analysis.stability, self._lightest_standing
        if stability is None or not stability.method.second_order:
            return
        if not self._passes(tried):
            self._failed.add(tried.choice)
        elif best is None or self._weight(tried) < self._weight(best):
            self._lightest_standing = tried

    def _weight(self, tried: Round) -> float:
        return float(sum(offer.weights[offer.present] for offer in self._offers(tried)))

    def _grow(self, last: Round) -> Round:
        """Keep what passes, and replace only what fails, by heavier sections: this cannot cycle."""
        for _ in range(_GROWING_ROUNDS):
            choice = self._damped(last, self._heavier(last))
            if choice == last.choice:
                return last
            known = self._lightest_standing
            previous, last = last.choice, known if known and known.choice == choice else self._round(choice)
        sized = zip(self.groups.sized, previous, last.choice, strict=True)
        growing = listed([group.id for (group, _), before, now in sized if before != now])
        message = f"The sections of {growing} did not settle: they still grew after {self.analyses} analyses."
        raise Refusal("not-converged", f"{message} Heavier sections may attract as much force as they add.", "/groups")

    def _trim(self, last: Round) -> Round:
        """Lighten one group at a time, by bisection, as far as the whole still passes."""
        budget = self.analyses + _affordable(last, _TRIMMING_ROUNDS)
        for group in range(len(last.choice)) if self._passes(last) else ():
            lighter = self._lighter(last, group)
            while lighter and self.analyses < budget:
                middle = (len(lighter) - 1) // 2
                tried = self._round((*last.choice[:group], lighter[middle], *last.choice[group + 1 :]))
                if self._passes(tried):
                    last, lighter = tried, lighter[:middle]
                else:
                    lighter = lighter[middle + 1 :]
        return last

    def _lighter(self, last: Round, group: int) -> list[int]:
        """The lighter candidates of one group that would pass if the forces stayed as they are."""
        offer = self._offers(last)[group]
        hopeful = offer.allowed if last.analysis.limits is None else offer.allowed & last.analysis.limits.kept_by(offer)
        lighter = np.flatnonzero(hopeful[: offer.present]).tolist()
        return [c for c in lighter if (*last.choice[:group], c, *last.choice[group + 1 :]) not in self._failed]

    def _passes(self, tried: Round) -> bool:
        bounds = (found.bounds[chosen] for found, chosen in zip(tried.by_strength, tried.choice, strict=True))
        if not tried.analysis.holds or max(bounds, default=0.0) > PASSES_UP_TO:
            return False
        choices = zip(self._choose(tried.analysis, tried.choice), tried.choice, strict=True)
        return all(found.fits and found.chosen == chosen for found, chosen in choices)

    def _choose(self, analysis: Analysis, lightest: Choice) -> list[GroupChoice]:
        return [
            choose(analysis.demands, self.groups.standards[group.members[0]], offer.sections, group.members, first)
            for (group, offer), first in zip(self.groups.sized, lightest, strict=True)
        ]

    def _fitting(self, last: Round, lightest: Choice, limits: Movements | None) -> Choice:
        """The lightest candidates from `lightest` on that pass under these forces, and keep the `limits`."""
        found = last.by_strength if lightest == self._lightest else self._choose(last.analysis, lightest)
        strong = tuple(each.chosen for each in found)
        if limits is None or not strong:
            return strong
        offers = self._offers(last)
        for offer, first in zip(offers, strong, strict=True):
            offer.allowed[: first + 1] = np.arange(first + 1) == first
        while (stiff := stiffen(limits, offers)) != strong:
            # A candidate's bound only says that it may pass.
            verified = self._choose(last.analysis, stiff)
            failing = [
                (offer, chosen)
                for offer, chosen, first, each in zip(offers, stiff, strong, verified, strict=True)
                if chosen != first and (each.chosen != chosen or not each.fits)
            ]
            if not failing:
                break
            for offer, chosen in failing:
                offer.allowed[chosen] = False
        return stiff

    def _heavier(self, last: Round) -> Choice:
        stability = last.analysis.stability
        if stability is not None and stability.buckles:
            return last.wanted
        return self._fitting(last, last.choice, last.analysis.limits)

    def _standing(self, last: Round) -> Choice:
        """The next sections for a frame that has buckled: by strength and virtual work, or else stiffer throughout."""
        stability = last.analysis.stability
        assert stability is not None
        factor = stability.design_factor
        for target in (_STANDING, _HEAVIER * factor) if factor < _REMOTE else (_STANDING,):
            if (choice := self._fitting(last, last.choice, stability.limit(target))) != last.choice:
                return choice
        stiffer = []
        for (_, offer), chosen in zip(self.groups.sized, last.choice, strict=True):
            s = offer.sections
            better = (s.Iy >= _STIFFER * s.Iy[chosen]) & ~(s.Iz < s.Iz[chosen]) & (np.arange(len(s)) > chosen)
            stiffer.append(int(better.argmax()) if better.any() else max(chosen, int(np.nan_to_num(s.Iy).argmax())))
        return tuple(stiffer)

    def _damped(self, last: Round, wanted: Choice) -> Choice:
        """Near buckling the forces overstate what stiffer sections will carry, so a group gains a quarter at most."""
        stability = last.analysis.stability
        if stability is None or stability.buckles or not stability.method.second_order:
            return wanted
        if stability.design_factor >= _SENSITIVE:
            return wanted
        damped = list(wanted)
        for group, (offer, found) in enumerate(zip(self._offers(last), last.by_strength, strict=True)):
            most = _HEAVIER * offer.weights[offer.present]
            if wanted[group] > offer.present and offer.weights[wanted[group]] > most:
                better = np.flatnonzero(found.bounds < found.bounds[offer.present])
                better = better[(better > offer.present) & (better <= wanted[group])]
                if len(better):
                    near = better[offer.weights[better] <= max(most, offer.weights[better[0]])]
                    damped[group] = int(near[found.bounds[near].argmin()])
        return tuple(damped)

    def _offers(self, last: Round) -> list[Offer]:
        """Each group's candidates, of which those are allowed that may pass."""
        offers = []
        for (group, candidates), found, present in zip(self.groups.sized, last.by_strength, last.choice, strict=True):
            sections = candidates.sections
            weights = self_weights(sections, self.groups.standards[group.members[0]].material)
            weights = (sections.A if np.isnan(weights).any() else weights) * last.analysis.lengths[group.members].sum()
            offers.append(Offer(group.members, sections, weights, present, found.bounds <= PASSES_UP_TO))
        return offers


def _affordable(last: Round, rounds: int) -> int:
    if last.analysis.stability is None:
        return rounds
    return min(rounds, max(_LEAST_ROUNDS, _ROWS_TO_SPARE // len(last.analysis.demands.cross_sections.member)))
