"""A frames request as the model of a design."""

from collections.abc import Iterable, Iterator

import numpy as np
from msgspec import structs

from tragwerk.frames.request import FrameRequest, Imperfection
from tragwerk.mechanics.arrays import Ints
from tragwerk.mechanics.nonlinear import solve_cases
from tragwerk.mechanics.solution import Solution
from tragwerk.model.displacements import warn_of_large_displacements
from tragwerk.model.plausibility import warn_of_geometry
from tragwerk.sizing.combinations.frame_actions import FrameActions
from tragwerk.sizing.combinations.rows import Combinations
from tragwerk.sizing.combinations.spans import SpanPart
from tragwerk.sizing.demands import Demands
from tragwerk.sizing.design.analysis import Analysis, Stage
from tragwerk.sizing.design.bearings import warn_of_bearings
from tragwerk.sizing.design.doubts import Doubts
from tragwerk.sizing.design.governing import governing_combinations
from tragwerk.sizing.design.groups import MemberGroups, Scope
from tragwerk.sizing.design.members import MemberDesign, ServiceStates, SolvedStates
from tragwerk.sizing.design.movements import MovementChecks, displacement_limits, drift_limits, sag_limits
from tragwerk.sizing.design.request import FrameDesignRequest
from tragwerk.sizing.design.review import review_torsion
from tragwerk.sizing.design.sizable import SizableFrame, SizedFrame
from tragwerk.sizing.design.sliding_ends import refuse_sliding_ends
from tragwerk.sizing.stability.chords import Chords
from tragwerk.sizing.stability.findings import warn_of_stability
from tragwerk.sizing.stability.frame_stability import FrameStability
from tragwerk.sizing.stability.method import what_is_asked
from tragwerk.sizing.stability.states import LEANS
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid, quoted
from tragwerk.wire.sections import SectionSpec

_MANY_MEMBERS, _FEW_COMBINATIONS = 150, 3


class FrameDesign:
    """Each round solves the frame with other sections, by the method that their stability calls for."""

    def __init__(
        self,
        request: FrameDesignRequest,
        model: FrameRequest,
        scope: Scope,
        context: Context,
        parts: list[SpanPart] | None = None,
    ) -> None:
        """`parts` are those of the patterns, where the model cannot show them."""
        if request.sag_limit is not None and request.model is not None:
            raise invalid("/sag_limit", "This is for a 'truss'. Limit the nodes of a 'model' by 'displacement_limits'.")
        self.groups = groups = MemberGroups(request, model.members, "/model", scope, context)
        self.actions = FrameActions(request, model, groups.standard, context, parts)
        self.frames = SizableFrame(self.actions, groups, context)
        frame = self.frames.frame
        warn_of_geometry(frame, context)
        self._members = MemberDesign(groups, frame, context)
        lengths = self._members.lengths
        self._chords = Chords(frame.model, lengths.planes)
        standards = [
            own if checked else groups.standard for own, checked in zip(groups.standards, groups.checked, strict=True)
        ]
        self._asked = what_is_asked(model, standards, np.array([lengths.y, lengths.z]), context)
        self._limits = displacement_limits(request.displacement_limits, frame)
        if request.sag_limit is not None:
            if "sag" in (names := [limit.name for limit in self._limits]):
                raise invalid(f"/displacement_limits/{names.index('sag')}/id", "'sag' names the check of 'sag_limit'.")
            self._limits += sag_limits(request.sag_limit, frame)
        self._limits += drift_limits(lengths.request.drift_limit, frame, self._chords, context)
        self.drafts: tuple[Stage, ...] = ("first-order",)
        if frame.model.member_count > _MANY_MEMBERS and len(self.actions.ultimate_set.whole) > _FEW_COMBINATIONS:
            self.drafts += ("governing",)
        self._governing: set[str] = set()

    def analyse(self, sections: list[SectionSpec], context: Context, stage: Stage = "final") -> Analysis:
        sized = frame, structure, loads = self.frames.sized(sections, context)
        ultimate, members = self.actions.ultimate(structure, loads), self._members
        if stage == "governing" and (rows := [r for r, name in enumerate(ultimate.names) if name in self._governing]):
            ultimate = ultimate.take(rows)
        apart = [(limit.node, limit.other) for limit in self._limits if limit.other is not None]
        service = self.actions.service(structure, loads, apart) if self._limits or members.limits_deflection else None
        variable = self.actions.variable(structure, loads) if members.limits_variable_deflection else None
        serving = sized if service is None and variable is None else self.frames.in_service(sized, context)

        def demands(states: Iterable[SolvedStates], *, amplify: bool) -> Demands:
            return members.demands(
                frame,
                self._watched(states, sized, ultimate, context),
                ultimate.names,
                ultimate.duration,
                amplify=amplify,
                service=self._service_states(serving, service),
                variable=self._service_states(serving, variable),
            )

        stability = None
        with self.frames.solving(frame, ultimate.names):
            if stage == "first-order":
                solved = solve_cases(structure, loads.combined(ultimate.factors))
                found = demands((SolvedStates(solution, cases) for cases, solution in solved), amplify=True)
                if "governing" in self.drafts:
                    self._governing = governing_combinations(found, self.groups, frame.model)
            else:
                stability = FrameStability(self._asked, self._chords, sized, ultimate)
        if stability is not None:
            with self.frames.solving(frame, ultimate.names, imperfect=True):
                found = stability.read(demands, context)
        movements = None
        if self._limits and service is not None:
            with self.frames.solving(frame, service.names):
                movements = MovementChecks(self._limits, serving.structure, loads, service)
        return Analysis(
            self.frames.request(sections), frame.drawn_lengths, found, members.lengths, movements, stability
        )

    def review(self, analysis: Analysis, context: Context) -> list[str]:
        assert analysis.stability is not None
        self.frames.warn_of_reading(analysis.model, context)
        refuse_sliding_ends(self.groups, analysis.design_lengths, analysis.stability.sway)
        twisted = review_torsion(self.groups, analysis, analysis.stability.frame, context)
        warn_of_bearings(self.groups, analysis.design_lengths, analysis.demands, analysis.stability.frame, context)
        warn_of_stability(analysis.stability, context)
        Doubts(self.groups, analysis, analysis.stability.frame, context).review(analysis.stability.sway)
        has_beams = not self.frames.frame.model.is_bar.all()
        if self._would_deflect_in_shear and has_beams and analysis.model.shear_deformation is False:
            message = (
                "The model's 'shear_deformation' is false, so the timber's deflections are too small. Leave it out."
            )
            context.warn("shear-deformation-left-out", message)
        return twisted

    def published(self, analysis: Analysis, governing_label: int) -> FrameRequest:
        """A model of second order leans in the worst way. One of first order leans only if the request's did."""
        model, stability = self.actions.published(analysis.model, analysis.demands.combinations), analysis.stability
        assert stability is not None
        if model.shear_deformation is None:  # So that the model deflects as it was checked, if an analysis can.
            properties, beams = stability.frame.properties, ~stability.frame.model.is_bar
            known = np.isfinite(properties.of_material("G") * properties.of_section("Ay") * properties.of_section("Az"))
            model = structs.replace(model, shear_deformation=self._would_deflect_in_shear and bool(known[beams].all()))
        if not stability.second_order and model.imperfection is None:
            return model
        axis, sense = LEANS[governing_label] if governing_label < len(LEANS) else LEANS[0]
        if model.imperfection is not None and model.imperfection.direction != "XY"[axis]:
            axis, sense = 1 - axis, 1
        sway = sense * float(stability.method.sway_imperfections[axis].max())
        leaning = structs.replace(model, imperfection=Imperfection(sway=sway, direction="Y" if axis else "X"))
        return structs.replace(leaning, analysis="second-order") if stability.second_order else leaning

    @property
    def _would_deflect_in_shear(self) -> bool:
        """Whether movements are checked under a standard that counts shear in them."""
        limited = self._limits or self._members.limits_deflection or self._members.limits_variable_deflection
        return bool(limited) and self.groups.standard.deflects_in_shear

    def _service_states(self, sized: SizedFrame, combinations: Combinations | None) -> ServiceStates | None:
        if combinations is None:
            return None

        def solutions() -> Iterator[tuple[Ints, Solution]]:
            with self.frames.solving(sized.frame, combinations.names):
                yield from solve_cases(sized.structure, sized.loads.combined(combinations.factors))

        return ServiceStates(solutions(), combinations.names, sized.structure)

    def _watched(
        self, states: Iterable[SolvedStates], sized: SizedFrame, ultimate: Combinations, context: Context
    ) -> Iterator[SolvedStates]:
        one_way = sized.frame.model.one_way
        for solved in states:
            names = [quoted(ultimate.names[row]) for row in solved.combination]
            warn_of_large_displacements(
                sized.frame, solved.solution, names, context, None if one_way is None else one_way != 0
            )
            yield solved
