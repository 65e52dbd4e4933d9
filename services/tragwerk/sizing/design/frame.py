"""A frames request as the subject of a design."""

from copy import copy
from typing import Literal

import numpy as np
from msgspec import structs

from tragwerk.frames.request import Combination, FrameRequest, Imperfection
from tragwerk.frames.translation import translate
from tragwerk.mechanics.nonlinear import solve_cases
from tragwerk.model.plausibility import warn_of_geometry
from tragwerk.model.solving import solve_frame
from tragwerk.model.translation import Translation
from tragwerk.sizing.combinations.frame_actions import FrameActions
from tragwerk.sizing.combinations.rows import Combinations
from tragwerk.sizing.design import review
from tragwerk.sizing.design.bearings import warn_of_bearings
from tragwerk.sizing.design.groups import MemberGroups
from tragwerk.sizing.design.members import MemberDesign, ServiceStates, SolvedStates
from tragwerk.sizing.design.reactions import UltimateStates
from tragwerk.sizing.design.request import FrameDesignRequest
from tragwerk.sizing.design.settling import Analysis
from tragwerk.sizing.design.sway import LEAST_SHARE, Sway, find_sway, lengths_allow_for
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, quoted
from tragwerk.wire.sections import SectionSpec

_LEAN_AXES: tuple[Literal["X", "Y"], ...] = ("X", "Y")
_WORK_PER_MEMBER, _MEMBERS_PER_SOLVE = 500, 60
"""The cost of a second-order solve, round after round; its overhead is that of this many members."""


class FrameSubject:
    def __init__(self, request: FrameDesignRequest, model: FrameRequest, context: Context) -> None:
        self.request, self.context = request, context
        self.roster = MemberGroups(request, model.members, "/model", context)
        self.second_order = model.analysis == "second-order"
        self.actions = FrameActions(request, model, self.roster.standard, context)
        self.model = self.actions.model
        rules = (standard.sway_rules() for standard in self.roster.standards)
        self.rules = max(rules, key=lambda rule: rule.first_order_from)
        self.leans = [model.imperfection]
        self._design: MemberDesign | None = None
        self._deepened_for: str | None = None
        self._not_covered: str | None = None

    def _combine(self, model: FrameRequest, context: Context) -> list[Combination]:
        """This round's ultimate combinations. Those for service are kept too."""
        try:
            translation = translate(structs.replace(model, imperfection=None), context)
        except Refusal as refusal:
            raise refusal.within("/model") from None
        if self._design is None:
            warn_of_geometry(translation.frame, self.context)
            self._design = MemberDesign(self.roster, translation.frame, self.context)
        loads = translation.loads
        assert loads is not None
        try:
            structure = translation.frame.structure(context)
        except Refusal as refusal:
            raise self._explained(refusal, 1.0) from None

        def listed(rows: Combinations) -> list[Combination]:
            factors = (
                {case: f for case, f in zip(translation.cases.ids, row, strict=True) if f} for row in rows.factors
            )
            return [Combination(id=name, factors=each) for name, each in zip(rows.names, factors, strict=True)]

        self._ultimate = self.actions.ultimate(structure, loads)
        self._service: list[ServiceStates | None] = []
        for asked, build in (
            (self._design.limits_deflection, self.actions.service),
            (self._design.limits_variable_deflection, self.actions.variable),
        ):
            rows = build(structure, loads) if asked else None
            solutions = solve_cases(structure, loads.combined(rows.factors)) if rows else ()
            self._service.append(ServiceStates(solutions, rows.names) if rows else None)
        return listed(self._ultimate)

    def analyse(self, sections: list[SectionSpec], context: Context, *, rough: bool) -> Analysis:
        members = [
            structs.replace(member, section=section, material=material)
            for member, section, (material, _) in zip(self.model.members, sections, self.roster.materials, strict=True)
        ]
        model = structs.replace(self.model, members=members)
        ultimate = self._combine(model, context)
        if self._deepened_for:
            solves = len(self._ultimate) * len(self.leans)
            context.limits.require("work", solves * (len(members) + _MEMBERS_PER_SOLVE) * _WORK_PER_MEMBER, "/model")
        deep = self.second_order and not rough
        scale = self.rules.load_scale if deep else 1.0
        scaled = [
            structs.replace(c, factors={name: scale * factor for name, factor in c.factors.items()}) for c in ultimate
        ]
        solved = structs.replace(model, analysis="second-order" if deep else "linear", buckling_modes=0)
        states, reactions, translations, leans = [], [], [], self.leans[: None if deep else 1]
        try:
            for label, lean in enumerate(leans):
                translations.append(translate(structs.replace(solved, imperfection=lean, combinations=scaled), context))
                for some in solve_frame(translations[-1], context, combinations_only=True):
                    rows = np.array([translations[-1].combinations.positions[name] for name in some.ids])
                    states.append(SolvedStates(some.solution, rows, np.full(len(rows), label), scale=scale))
                    reactions.append(some.solution.reactions / scale)
        except Refusal as refusal:
            raise self._explained(refusal, scale) from None
        frame, design, names, (service, variable) = (
            translations[0].frame,
            self._design,
            self._ultimate.names,
            self._service,
        )
        assert design is not None
        demands = design.demands(
            frame, states, names, self._ultimate.duration, amplify=not deep, service=service, variable=variable
        )
        model = structs.replace(model, combinations=ultimate)
        models = tuple(structs.replace(model, imperfection=lean) for lean in leans)
        at_supports = UltimateStates(np.concatenate(reactions), names * len(leans))
        analysis = Analysis(model, frame.drawn_lengths, demands, design.lengths, models, at_supports)
        if deep and self.roster.sized and (lack := self._lack_of_safety(translations[0], analysis)):
            raise Refusal("unstable-structure", lack, "/model")
        return analysis

    def _explained(self, refusal: Refusal, scale: float) -> Refusal:
        """A refusal carries no warnings, and cannot point at a combination that the request does not hold."""
        if (pointer := refusal.faults[0].pointer).startswith("/combinations/"):
            names = self._ultimate.names
            refusal = Refusal(refusal.code, refusal.message, self.actions.pointer(names[int(pointer.split("/")[2])]))
        hints = [n.message for n in self.context.warnings if n.code in ("coincident-nodes", "node-on-member")]
        if scale != 1:
            hints.append(f"The standard's second-order analysis takes the loads {scale:.3g} times.")
        if refusal.code == "unstable-structure":
            refusal = Refusal(refusal.code, " ".join([refusal.message, *hints]), faults=refusal.faults)
        return refusal.within("/model")

    def _sway(self, translation: Translation, analysis: Analysis) -> Sway:
        return find_sway(translation.frame.model, analysis.holdings.planes[-1], analysis)

    def _lack_of_safety(self, translation: Translation, analysis: Analysis) -> str | None:
        if not self.rules.safety:
            return None
        factor = LEAST_SHARE * self._sway(translation, analysis).factor
        if factor >= self.rules.safety:
            return None
        return (
            f"The frame may sway at {factor:.3g} times its load, which is less than a safety of {self.rules.safety:g}."
        )

    def deepened(self, analysis: Analysis) -> "FrameSubject | None":
        model, rules = self.model, self.rules
        if self.second_order and model.imperfection is not None:
            return None
        translation = translate(analysis.model, Context(self.context.units, self.context.limits))
        sway = self._sway(translation, analysis)
        if sway.factor >= rules.first_order_from:
            return None
        if rules.by_lengths and lengths_allow_for(sway, translation, analysis):
            return None
        self._not_covered = (
            f"With the sections first found, the joints sway at about {sway.factor:.3g} times "
            f"{quoted(analysis.demands.combinations[sway.combination])}. Below {rules.first_order_from:.3g} "
            "the frame needs a second-order analysis with an imperfection."
        )
        deeper = copy(self)
        deeper.second_order, deeper._not_covered, deeper._deepened_for = True, None, self._not_covered
        if model.imperfection is None:
            deeper.leans = [
                Imperfection(sway=sense * rules.lean, direction=axis)
                for axis in _LEAN_AXES[: model.dimensions - 1]
                for sense in (1, -1)
            ]
        deeper.model = structs.replace(model, analysis="second-order", imperfection=deeper.leans[0])
        return deeper

    def review(self, analysis: Analysis, context: Context) -> bool:
        translation = translate(analysis.model, Context(context.units, context.limits))
        review.review_torsion(self.roster, analysis, translation.frame, context)
        warn_of_bearings(self.roster, analysis.holdings, analysis.demands, translation.frame, context)
        if self._deepened_for:
            leaning = f", leaning by {self.rules.lean:g} each way ('model' has the worst)" if self.leans[1:] else ""
            context.warn("second-order-applied", f"{self._deepened_for} It was designed by one{leaning}.")
        lack = self._not_covered or (self.second_order and self._lack_of_safety(translation, analysis))
        if lack:
            context.warn(
                "sway-sensitive", f"{lack} The members' checks do not cover that, so the design does not pass."
            )
        elif self.second_order and analysis.model.imperfection is None and self.rules.needs_imperfection:
            message = "The standards ask for a sway imperfection in a second-order analysis, and the model has none."
            context.warn("imperfection-left-out", message)
        return not lack
