"""The influence lines of a frames `model` along a path of its members, and its permanent loads."""

from collections.abc import Sequence
from functools import cached_property
from typing import Literal

import numpy as np
from msgspec import structs

from tragwerk.bridges.effects import EffectLines, check_fields
from tragwerk.bridges.model_path import read_path
from tragwerk.bridges.permanent import PermanentLoads, permanent_rows
from tragwerk.bridges.request import BridgeEffect, BridgeStructure
from tragwerk.bridges.response import StaticValue
from tragwerk.bridges.traffic_loads import TrafficLoads
from tragwerk.bridges.traffic_models import Roadway
from tragwerk.frames.coverage import refuse_fields
from tragwerk.frames.request import FrameRequest
from tragwerk.frames.translation import translate
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.effects import Effect, LoadEffects, member_force
from tragwerk.mechanics.failures import Unstable
from tragwerk.mechanics.influence import influence_lines
from tragwerk.mechanics.loads import LoadSet
from tragwerk.mechanics.model import FORCES, FREEDOMS, IN_PLANE, UZ
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.model.displacements import warn_of_large_displacements
from tragwerk.model.plausibility import warn_of_geometry
from tragwerk.model.solving import solve_frame
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import DISPLACEMENT, FORCE, MOMENT, ROTATION, Dimension
from tragwerk.wire.errors import Refusal, invalid, quoted

_COMPONENTS = {"force": FORCES, "reaction": ("fx", "fy", "fz", "mx", "my", "mz"), "displacement": FREEDOMS}
_SAME_PIER = 0.05
"""Supports within this share of the path's length stand on one pier."""
_ROUND_OFF = 1e-10
_WORK_OF_A_SOLVE = 2
"""For each member of the model."""


class ModelBridge:
    """A linear model with the path that the load takes."""

    def __init__(self, request: BridgeStructure, model: FrameRequest, context: Context) -> None:
        of_beams = ("section", "material", "shear_deformation", "panel_points")
        check_fields(request, "", "A request with a 'model'", needs=("path",), lacks=of_beams)
        self.context = context
        self._request = _linear(model, context)
        try:
            self._translation = translate(self._request, context)
            self.frame = self._translation.frame
            warn_of_geometry(self.frame, context)
            self._structure = self.frame.structure(context)
        except Refusal as refusal:
            raise refusal.within("/model") from None
        self.path = read_path(self.frame, request.path or [], request.loading == "panel-points")
        self.length = float(self.path.positions(self.frame.model)[-1])
        self.roadway = Roadway(self.length)
        self.lengths = self.frame.model.lengths

    @cached_property
    def is_continuous(self) -> bool:
        """Whether it is supported at more than two places along the path."""
        points = self.frame.drawn_coordinates[:, :2]
        first, last = points[self.path.nodes(self.frame.model)[[0, -1]]]
        along = np.sort(points[self.frame.supported] @ (last - first))
        return bool((np.diff(along) > _SAME_PIER * self.length**2).sum() > 1)

    @cached_property
    def loaded_directly(self) -> Flags:
        """By member: whether the traffic stands on it between its nodes."""
        model, path = self.frame.model, self.path
        return np.isin(np.arange(model.member_count), path.members[~path.indirect]) & ~model.is_bar

    @property
    def sagged_by_traffic(self) -> Floats:
        """By member: the moment `My` of a load between its nodes, over that in a level beam; 0 if none stands there."""
        return np.asarray(self.loaded_directly * self.frame.model.axes[:, UZ, UZ])

    def has(self, force: str) -> Flags:
        """By member: whether it has this one of `N` … `Mz`."""
        return np.asarray(self._forces[FORCES.index(force)])

    def breaks(self, *, two_trucks: bool) -> tuple[Ints, Floats]:
        """As `BeamBridge.breaks`. Within a member there are none."""
        return np.zeros(0, dtype=np.intp), np.zeros(0)

    def section_lines(self, force: str, member: Ints, at: Floats, left: Flags) -> tuple[Piecewise, Flags]:
        """As `BeamBridge.section_lines`. An axle on a cut takes the worse side, so the cut's own does not matter."""
        effects = LoadEffects.of(map(member_force, member.tolist(), [force] * len(at), at.tolist()))
        return self.lines(effects), np.zeros(len(at), dtype=bool)

    def permanent_loads(self, *, self_weight: bool = False, and_variable: bool = False) -> PermanentLoads:
        """As `BeamBridge.permanent_loads`."""
        if self_weight:
            raise invalid("/self_weight", "This is for a 'beam'. In a 'model', give a load case 'self_weight'.")
        cases, loads = self._request.load_cases, self._translation.loads
        names = [f"the load case {quoted(case.id)}" for case in cases]
        rows = np.array(
            permanent_rows([(case.action, case.group) for case in cases], names, self.context, and_variable)
        )
        loads = LoadSet(self.frame.model, 2).build() if loads is None else loads.combined(1.0 * (rows == [[0], [1]]))
        try:
            solution = self._structure.solve(loads)
        except Unstable as error:
            raise self.frame.refusal(error, "the permanent loads", "/load_cases").within("/model") from None
        warn_of_large_displacements(self.frame, solution, ["the permanent loads", "the surfacing"], self.context)

        def effects(asked: Sequence[BridgeEffect]) -> Floats:
            read = LoadEffects.of(self._effect(effect, f"/effects/{index}") for index, effect in enumerate(asked))
            return read.read(solution).T

        return PermanentLoads(solution.force, effects, _ROUND_OFF * float(np.max(solution.load_size)))

    def warn_of_unknown_piers(self, traffic: TrafficLoads, context: Context) -> None:
        """Of the rules for hogging moments, which need a beam's spans."""
        if traffic.has_pairs and len(self.frame.supported) > 2:
            context.warn(
                "two-trucks-not-applied",
                "In a model, the two trucks of HL-93 count only for effects with 'two_trucks': true. They may govern "
                "the hogging moments and the reactions at inner supports.",
            )
        if self.is_continuous and any(vehicle.only_for == "moments" for vehicle in traffic.vehicles):
            message = "In a model, the lane of HS20 gets no second load in another span. It may govern hogging moments."
            context.warn("two-trucks-not-applied", message)

    def effect_lines(self, effects: Sequence[BridgeEffect]) -> EffectLines:
        read = [self._effect(effect, f"/effects/{index}") for index, effect in enumerate(effects)]
        dimensions = [_dimension(effect) for effect in read]
        never = np.zeros((2, len(read)), dtype=bool)
        return EffectLines(self.lines(LoadEffects.of(read)), dimensions, self._static(read, dimensions), never)

    def dimensions(self, effects: Sequence[BridgeEffect]) -> list[Dimension]:
        return [_dimension(self._effect(effect, f"/effects/{index}")) for index, effect in enumerate(effects)]

    def lines(self, effects: LoadEffects) -> Piecewise:
        model = self.frame.model
        self.context.limits.require("work", _WORK_OF_A_SOLVE * len(effects) * model.member_count)
        try:
            return influence_lines(self._structure, effects, self.path)
        except Unstable as error:
            raise self.frame.refusal(error).within("/model") from None

    def warn_of_large_displacements(self, traffic: TrafficLoads) -> None:
        """Judged under the uniform load on the path that moves the softest node as far as the traffic does."""
        model, members = self.frame.model, self.path.members
        loads, down = LoadSet(model, 1), -model.axes[members, :, UZ]
        loads.line(0, members, 0.0, model.lengths[members], down, down)
        uniform = loads.build()
        try:
            solution = self._structure.solve(uniform)
        except Unstable:
            return
        moves = np.abs(solution.displacements[0]) * np.repeat([1.0, np.median(model.lengths)], 3)
        # Where supports hold every node, a reaction measures the traffic.
        kind: Literal["displacement", "reaction"] = "displacement" if moves.any() else "reaction"
        values = solution.displacements[0] if moves.any() else solution.reactions[0]
        node, component = np.unravel_index((moves if moves.any() else np.abs(values)).argmax(), values.shape)
        line = self.lines(LoadEffects.of([Effect(kind, int(node), int(component))]))
        value = float(values[node, component])
        factor = traffic.worst(line, 1 if value > 0 else -1).value / value
        equivalent = self._structure.solve(uniform.combined(factor[None]))
        warn_of_large_displacements(self.frame, equivalent, ["the traffic"], self.context)

    def components(self, member: int) -> list[int]:
        """The local forces that a member has."""
        return [component for component, has in enumerate(self._forces[:, member]) if has]

    @cached_property
    def _forces(self) -> Flags:
        """(forces, members)."""
        model = self.frame.model
        return np.where(model.is_bar, np.arange(6)[:, None] == 0, model.planes.any(axis=(0, 2)).T)

    def _effect(self, effect: BridgeEffect, pointer: str) -> Effect:
        kind, what = effect.type, f"A model's '{effect.type}'"
        if kind != "force" and kind != "reaction" and kind != "displacement":
            raise invalid(f"{pointer}/type", "A model's effects are 'reaction', 'force' and 'displacement'.")
        if kind == "force":
            check_fields(effect, pointer, what, needs=("member", "component"), lacks=("node", "side"))
        else:
            check_fields(effect, pointer, what, needs=("node", "component"), lacks=("member", "at", "side"))
        if effect.component not in _COMPONENTS[kind]:
            raise invalid(f"{pointer}/component", f"The components of a '{kind}' are {', '.join(_COMPONENTS[kind])}.")
        component = _COMPONENTS[kind].index(effect.component)
        return (
            self._force(effect, component, pointer)
            if kind == "force"
            else self._at_node(effect, kind, component, pointer)
        )

    def _force(self, effect: BridgeEffect, component: int, pointer: str) -> Effect:
        member = self.frame.members.find(str(effect.member), f"{pointer}/member")
        if component not in self.components(member):
            has = ", ".join(FORCES[index] for index in self.components(member))
            raise invalid(f"{pointer}/component", f"The member {quoted(effect.member)} carries only {has}.")
        drawn, length = self.frame.drawn_lengths[member], self.frame.model.lengths[member]
        at = self.context.position(effect.at or 0.0, drawn, f"{pointer}/at", of=f"the member {quoted(effect.member)}")
        return Effect("force", member, component, at * (length / drawn))

    def _at_node(
        self, effect: BridgeEffect, kind: Literal["reaction", "displacement"], component: int, pointer: str
    ) -> Effect:
        node = self.frame.nodes.find(str(effect.node), f"{pointer}/node")
        if self.frame.model.dimensions == 2 and component not in IN_PLANE:
            has = ", ".join(_COMPONENTS[kind][index] for index in IN_PLANE)
            raise invalid(f"{pointer}/component", f"A plane model has only {has}.")
        if kind == "reaction" and node not in self.frame.supported:
            raise invalid(f"{pointer}/node", f"The node {quoted(effect.node)} has no support.")
        if kind == "displacement" and self._indefinite[node, component]:
            message = f"The node {quoted(effect.node)} has no '{effect.component}': no member holds it in that sense."
            raise invalid(f"{pointer}/component", message)
        return Effect(kind, node, component)

    @cached_property
    def _indefinite(self) -> Flags:
        return self._structure.solve(LoadSet(self.frame.model, 1).build()).indefinite

    def _static(self, effects: Sequence[Effect], dimensions: Sequence[Dimension]) -> list[StaticValue]:
        translation = self._translation
        if translation.loads is None:
            return [None] * len(effects)
        self.context.limits.require(
            "answer_numbers", len(effects) * (len(translation.cases) + len(translation.factors))
        )
        try:
            solved = [
                (s.ids, LoadEffects.of(effects).read(s.solution).T) for s in solve_frame(translation, self.context)
            ]
        except Refusal as refusal:
            raise refusal.within("/model") from None
        ids = [name for some, _ in solved for name in some]
        values = np.vstack([part for _, part in solved]) / [self.context.units.scale(d) for d in dimensions]
        return [dict(zip(ids, column, strict=True)) for column in values.T.tolist()]


def _linear(model: FrameRequest, context: Context) -> FrameRequest:
    refuse_fields(model, ("foundation", "one_way"), "An influence line", "/model")
    for index, member in enumerate(model.members):
        if member.type in ("tension-only", "compression-only"):
            message = (
                f"Influence lines need a linear structure, and the member {quoted(member.id)} is {member.type}. "
                "Make it a 'truss' member, or leave it out."
            )
            raise invalid(f"/model/members/{index}/type", message)
    if model.analysis != "linear":
        context.warn("field-unused", "/model/analysis: Influence lines and their static values are of first order.")
    if model.buckling_modes:
        context.warn("field-unused", "/model/buckling_modes: This route does not look for buckling.")
    return structs.replace(model, analysis="linear", buckling_modes=0)


def _dimension(effect: Effect) -> Dimension:
    along, about = (DISPLACEMENT, ROTATION) if effect.kind == "displacement" else (FORCE, MOMENT)
    return along if effect.component < 3 else about
