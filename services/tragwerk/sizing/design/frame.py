"""A frames request as the subject of a design."""

from copy import copy
from dataclasses import replace
from typing import Literal

import numpy as np
from msgspec import structs

from tragwerk.frames.request import Combination, FrameRequest, Imperfection
from tragwerk.frames.translation import translate
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.model import FORCES
from tragwerk.model.physical_members import PhysicalMembers, find_physical_members
from tragwerk.model.plausibility import warn_of_geometry
from tragwerk.model.solving import solve_frame
from tragwerk.model.translation import Translation
from tragwerk.sizing.combinations.frame_actions import FrameActions
from tragwerk.sizing.combinations.rows import Combinations
from tragwerk.sizing.demands import Deflections, Demands, Rows
from tragwerk.sizing.design import review
from tragwerk.sizing.design.groups import MemberGroups
from tragwerk.sizing.design.lengths import DesignLengths
from tragwerk.sizing.design.reactions import UltimateStates
from tragwerk.sizing.design.request import FrameDesignRequest
from tragwerk.sizing.design.sampling import Sampler, chord_deflections
from tragwerk.sizing.design.settling import Analysis
from tragwerk.sizing.design.sway import LEAST_SHARE, Sway, find_sway, lengths_allow_for
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, quoted
from tragwerk.wire.sections import SectionSpec

_LEAN_AXES: tuple[Literal["X", "Y"], ...] = ("X", "Y")
_NUMBERS_PER_PIECE = 60
_WORK_PER_MEMBER, _MEMBERS_PER_SOLVE = 500, 60
"""The cost of a second-order solve, round after round; its overhead is that of this many members."""


class FrameSubject:
    def __init__(self, request: FrameDesignRequest, model: FrameRequest, context: Context) -> None:
        self.request, self.context = request, context
        self.roster = MemberGroups(request, model.members, "/model", context)
        self.second_order = model.analysis == "second-order"
        self.actions = FrameActions(request, model, self.roster.standards[0], context)
        self.model = self.actions.model
        self._deflects = any(holding.deflection_limit for holding in (*request.groups, *request.members))
        rules = (standard.sway_rules() for standard in self.roster.standards)
        self.rules = max(rules, key=lambda rule: rule.first_order_from)
        self.leans = [model.imperfection]
        self._holdings: DesignLengths | None = None
        self._runs: dict[str, PhysicalMembers] = {}
        self._deepened_for: str | None = None
        self._not_covered: str | None = None

    def _combine(self, model: FrameRequest, context: Context) -> list[Combination]:
        """This round's ultimate combinations. Those for service are kept too."""
        try:
            translation = translate(model, context)
        except Refusal as refusal:
            raise refusal.within("/model") from None
        self._lay_out(translation, self.leans[0])
        assert translation.loads is not None
        try:
            structure = translation.frame.structure(context)
        except Refusal as refusal:
            raise self._explained(refusal, 1.0) from None

        def listed(rows: Combinations) -> list[Combination]:
            factors = (
                {case: f for case, f in zip(translation.cases.ids, row, strict=True) if f} for row in rows.factors
            )
            return [Combination(id=name, factors=each) for name, each in zip(rows.names, factors, strict=True)]

        self._ultimate = self.actions.ultimate(structure, translation.loads)
        self.service = listed(self.actions.service(structure, translation.loads)) if self._deflects else []
        return listed(self._ultimate)

    def analyse(self, sections: list[SectionSpec], context: Context, *, rough: bool) -> Analysis:
        members = [
            structs.replace(member, section=section, material=material)
            for member, section, (material, _) in zip(self.model.members, sections, self.roster.materials, strict=True)
        ]
        model = structs.replace(self.model, members=members)
        ultimate = self._combine(model, context)
        self._reactions: list[Floats] = []
        if self._deepened_for:
            solves = len(self._ultimate) * len(self.leans)
            context.limits.require("work", solves * (len(members) + _MEMBERS_PER_SOLVE) * _WORK_PER_MEMBER, "/model")
        deep = self.second_order and not rough
        scale = self.rules.load_scale if deep else 1.0
        scaled = [
            structs.replace(c, factors={name: scale * factor for name, factor in c.factors.items()}) for c in ultimate
        ]
        solved = structs.replace(model, analysis="second-order" if deep else "linear", buckling_modes=0)
        parts: list[Demands] = []
        translations = []
        for lean in self.leans[: None if deep else 1]:
            leaning = structs.replace(solved, imperfection=lean, combinations=[*scaled, *self.service])
            try:
                translations.append(translate(leaning, context))
            except Refusal as refusal:
                raise refusal.within("/model") from None
            runs, holdings = self._lay_out(translations[-1], lean)
            try:
                parts.append(self._demands(leaning, translations[-1], runs, holdings, context))
            except Refusal as refusal:
                raise self._explained(refusal, scale) from None
        states = UltimateStates(np.concatenate(self._reactions) / scale, self._ultimate.names * len(parts))
        demands, lengths = self._envelope(parts, scale), translations[0].frame.drawn_lengths
        model = structs.replace(model, combinations=ultimate)
        analysis = Analysis(model, lengths, demands, holdings, states=states)
        if parts[1:]:
            alone = (self._envelope([part], scale) for part in parts)
            models = (structs.replace(model, imperfection=lean) for lean in self.leans)
            leans = tuple(analysis._replace(model=m, demands=d) for m, d in zip(models, alone, strict=True))
            analysis = analysis._replace(leans=leans)
        if deep and self.roster.sized and (lack := self._lack_of_safety(translations[0], analysis)):
            raise Refusal("unstable-structure", lack, "/model")
        return analysis

    def _lay_out(self, translation: Translation, lean: Imperfection | None) -> tuple[PhysicalMembers, DesignLengths]:
        """What does not depend on the sections."""
        frame = translation.frame
        runs = self._runs[repr(lean)] = self._runs.get(repr(lean)) or find_physical_members(frame)
        if self._holdings is None:
            warn_of_geometry(frame, self.context)
            cantilever, beam = np.asarray(runs.free[runs.of].any(axis=1)), ~frame.model.is_bar
            self._holdings = DesignLengths(self.roster, runs.lengths[runs.of], cantilever, beam, self.context)
        return runs, self._holdings

    def _explained(self, refusal: Refusal, scale: float) -> Refusal:
        """A refusal carries no warnings, and cannot point at a combination that the request does not hold."""
        if (pointer := refusal.faults[0].pointer).startswith("/combinations/"):
            names = [*self._ultimate.names, *(str(each.id) for each in self.service)]
            refusal = Refusal(refusal.code, refusal.message, self.actions.pointer(names[int(pointer.split("/")[2])]))
        hints = [n.message for n in self.context.warnings if n.code in ("coincident-nodes", "node-on-member")]
        if scale != 1:
            hints.append(f"The standard's second-order analysis takes the loads {scale:.3g} times.")
        if refusal.code == "unstable-structure":
            refusal = Refusal(refusal.code, " ".join([refusal.message, *hints]), faults=refusal.faults)
        return refusal.within("/model")

    def _demands(
        self,
        model: FrameRequest,
        translation: Translation,
        runs: PhysicalMembers,
        holdings: DesignLengths,
        context: Context,
    ) -> Demands:
        assert translation.loads is not None
        size = len(model.combinations) * len(translation.loads.pieces) * _NUMBERS_PER_PIECE
        context.limits.require("work", size, "/load_cases")
        section = translation.frame.properties.of_section
        moduli_ratio = np.nan_to_num(section("Wz") / section("Wy"), nan=1.0)
        points, stretches, deflections = [], [], []
        for solved in solve_frame(translation, context, combinations_only=True):
            numbers = np.array([translation.combinations.positions[name] for name in solved.ids])
            ultimate = numbers < len(self._ultimate)
            if ultimate.any():
                self._reactions.append(solved.solution.reactions[ultimate])
                sampler = Sampler(solved.solution, np.flatnonzero(ultimate), numbers[ultimate], runs, holdings)
                points.append(sampler.cross_sections(moduli_ratio))
                stretches.append(sampler.segments(self.roster.standards[0]))
            if not ultimate.all():
                deflections.append(chord_deflections(solved.solution, np.flatnonzero(~ultimate), runs))
        demands = Demands(Rows.join(points), Rows.join(stretches), self._ultimate.names, model.analysis == "linear")
        if not deflections:
            return demands
        by_member = np.concatenate(deflections, axis=1)[..., runs.of]
        return replace(demands, deflections=self._worst(by_member, section("Iy"), section("Iz"), holdings))

    def _envelope(self, leans: list[Demands], scale: float) -> Demands:
        """The states of all leans, back at the combinations' own level."""
        points, stretches = Rows.join([d.cross_sections for d in leans]), Rows.join([d.segments for d in leans])
        for rows in (points, stretches):
            rows.columns.update({name: rows.columns[name] / scale for name in FORCES if name in rows.columns})
            rows.columns["duration"] = self._ultimate.duration[rows.combination]
        # Torsion is judged once, in the final structure; a heavier section is no cure for a check that is missing.
        demands = replace(leans[0], cross_sections=points, segments=stretches, torques=points.columns.pop("T"))
        if demands.deflections is None:
            return demands
        along_y, along_z = np.max([d.deflections[:2] for d in leans if d.deflections], axis=0)
        return replace(demands, deflections=demands.deflections._replace(along_y=along_y, along_z=along_z))

    def _worst(self, deflections: Floats, Iy: Floats, Iz: Floats, holdings: DesignLengths) -> Deflections:
        worst = np.hypot(*deflections).argmax(axis=0)
        along_y, along_z = deflections[:, worst, np.arange(len(worst))]
        span = np.where(holdings.cantilever, 2.0, 1.0) * holdings.system
        names = [str(self.service[number].id) for number in worst.tolist()]
        return Deflections(
            np.nan_to_num(along_y * Iz), np.nan_to_num(along_z * Iy), span, holdings.deflection_limit, names
        )

    def _sway(self, translation: Translation, analysis: Analysis) -> Sway:
        return find_sway(translation.frame.model, self._runs[repr(self.leans[0])], analysis)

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
        if self._deepened_for:
            leaning = (
                f", leaning by {self.rules.lean:g} each way (the report and 'model' have the worst)"
                if self.leans[1:]
                else ""
            )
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
