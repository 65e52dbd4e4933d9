"""A frames request as an IFC4 structural analysis model."""

from collections import defaultdict

import msgspec
import numpy as np

from tragwerk.codes.combinations import combined_as
from tragwerk.exchange.draft.geometry import GLOBAL_AXES
from tragwerk.exchange.draft.parts import RIGID
from tragwerk.exchange.ifc.builder import Builder
from tragwerk.exchange.ifc.parsing import Entity
from tragwerk.exchange.ifc.vocabulary import ACTION_SOURCES, ACTION_TYPES, MEMBER_TYPES, WRITTEN_SOURCES
from tragwerk.exchange.ifc.writing_properties import write_makeups
from tragwerk.exchange.outgoing import Outgoing, hinges
from tragwerk.frames.loading import NODE_FORCES
from tragwerk.frames.loads import (
    FrameAreaLoad,
    FrameLoad,
    MemberLineLoad,
    MemberLineMoment,
    MemberMomentLoad,
    MemberPointLoad,
    MemberPrestrain,
    MemberTemperatureLoad,
    NodeLoad,
    SupportMovement,
)
from tragwerk.frames.request import FrameRequest, LoadCase
from tragwerk.wire.context import Context
from tragwerk.wire.errors import quoted

_X_Z_PLANE = np.array([[1.0, 0, 0], [0, 0, 1], [0, -1, 0]])


def write_ifc(request: FrameRequest, context: Context) -> bytes:
    model = Outgoing(request, context, lacks=("one_way", "links"))
    build = Builder(msgspec.json.encode(request))
    _Writer(model, build).write()
    model.findings.hand_to(context)
    return build.to_bytes()


class _Writer:
    def __init__(self, model: Outgoing, build: Builder) -> None:
        self.model, self.build = model, build
        self.vertices = [build.vertex(position) for position in model.positions]
        self.nodes = [self._node(index) for index in range(len(self.vertices))]
        self.members = [self._member(index) for index in range(len(model.member_names))]

    def write(self) -> None:
        build, plane = self.build, self.model.request.dimensions == 2
        write_makeups(build, self.model.makeups, self.members)
        self._groups()
        analysis = build.rooted(
            "IfcStructuralAnalysisModel",
            Name="Model",
            PredefinedType="IN_PLANE_LOADING_2D" if plane else "LOADING_3D",
            OrientationOf2DPlane=build.axes(build.origin, _X_Z_PLANE) if plane else None,
            LoadedBy=self._load_groups() or None,
            SharedPlacement=build.placement,
        )
        building = build.rooted("IfcBuilding", Name="Building")
        build.rooted("IfcRelAggregates", RelatingObject=build.project, RelatedObjects=[building])
        build.rooted("IfcRelServicesBuildings", RelatingSystem=analysis, RelatedBuildings=[building])
        build.rooted("IfcRelDeclares", RelatingContext=build.project, RelatedDefinitions=[analysis])
        build.rooted("IfcRelAssignsToGroup", RelatedObjects=[*self.nodes, *self.members], RelatingGroup=analysis)

    def _condition(self, stiffness: list[float]) -> Entity:
        measures = ["IfcLinearStiffnessMeasure"] * 3 + ["IfcRotationalStiffnessMeasure"] * 3
        values = [
            self.build.add(measure, value) if 0 < value < RIGID else self.build.add("IfcBoolean", bool(value))
            for measure, value in zip(measures, stiffness, strict=True)
        ]
        return self.build.add("IfcBoundaryNodeCondition", None, *values)

    def _node(self, index: int) -> Entity:
        (stiffness, axes), vertex = self.model.restraint(index), self.vertices[index]
        inclined = not np.array_equal(axes, GLOBAL_AXES)
        return self.build.rooted(
            "IfcStructuralPointConnection",
            Name=self.model.node_names[index],
            **self.build.located(vertex),
            AppliedCondition=self._condition(stiffness) if any(stiffness) else None,
            ConditionCoordinateSystem=self.build.axes(vertex.VertexGeometry, axes) if inclined else None,
        )

    def _member(self, index: int) -> Entity:
        build, member, ends = self.build, self.model.request.members[index], self.model.frame.model.ends[index]
        offsets, axes = self.model.offsets(index), self.model.frame.model.axes[index]
        vertices = [
            build.vertex(self.model.positions[node] + offset) if offset.any() else self.vertices[node]
            for node, offset in zip(ends, offsets, strict=True)
        ]
        entity = build.rooted(
            "IfcStructuralCurveMember",
            Name=self.model.member_names[index],
            **build.located(build.add("IfcEdge", *vertices)),
            PredefinedType=MEMBER_TYPES[member.type],
            Axis=build.direction(axes[2]),
        )
        for node, vertex, offset, stiffness in zip(ends, vertices, offsets, hinges(member), strict=True):
            arm = {}
            if offset.any():
                # The schema measures from the member to the node, in the member's axes.
                stated = (vertex, self.vertices[node], *(axes @ -offset + 0.0).tolist())
                arm["ConnectionConstraint"] = build.add("IfcConnectionPointEccentricity", *stated)
            build.rooted(
                "IfcRelConnectsWithEccentricity" if arm else "IfcRelConnectsStructuralMember",
                RelatingStructuralMember=entity,
                RelatedStructuralConnection=self.nodes[node],
                AppliedCondition=stiffness and self._condition(stiffness),
                **arm,
            )
        return entity

    def _groups(self) -> None:
        groups = defaultdict(list)
        for member, entity in zip(self.model.request.members, self.members, strict=True):
            if member.group:
                groups[self.model.text(member.group, "Group")].append(entity)
        for name, items in groups.items():
            self.build.rooted(
                "IfcRelAssignsToGroup", RelatedObjects=items, RelatingGroup=self.build.rooted("IfcGroup", Name=name)
            )

    def _load_groups(self) -> list[Entity]:
        """Returns those at the top: the combinations, and the cases that are in none."""
        request, build = self.model.request, self.build
        cases = {str(case.id): self._case(case) for case in request.load_cases}
        combined = {name for combination in request.combinations for name in combination.factors}
        groups = [case for name, case in cases.items() if name not in combined]
        for name, combination in zip(self.model.combination_names, request.combinations, strict=True):
            kinds = {"PredefinedType": "LOAD_COMBINATION", "ActionType": "NOTDEFINED", "ActionSource": "NOTDEFINED"}
            kinds["Purpose"] = {"ultimate": "ULS", "service": "SLS", "equilibrium": "EQU"}[combination.limit_state]
            groups.append(group := build.rooted("IfcStructuralLoadGroup", Name=name, Coefficient=1.0, **kinds))
            for part, factor in combination.factors.items():
                build.rooted(
                    "IfcRelAssignsToGroupByFactor", RelatedObjects=[cases[part]], RelatingGroup=group, Factor=factor
                )
        return groups

    def _case(self, case: LoadCase) -> Entity:
        if case.group is not None:
            self.model.findings.not_exported(
                f"The group of {quoted(case.id)}", "IFC holds no exclusive groups of cases."
            )
        for given, what, why in (
            (case.pattern, "pattern", "in IFC a load case acts whole."),
            (case.category, "category", "IFC holds no categories of use."),
            (case.action == "roof-live", "action", "IFC has no live load of roofs, and gets a live load."),
            (case.action == "traffic", "action", "it is written as a variable load of no particular source."),
            (case.action == "surfacing", "action", "IFC has no surfacing, and gets a permanent load."),
        ):
            if given:
                self.model.findings.not_exported(f"The {what} of {quoted(case.id)}", why)
        action = combined_as(case.action) if case.action else ""
        entity = self.build.rooted(
            "IfcStructuralLoadCase",
            Name=self.model.case_names[str(case.id)],
            PredefinedType="LOAD_CASE",
            ActionType=ACTION_TYPES.get(action, "VARIABLE_Q"),
            ActionSource=(ACTION_SOURCES | WRITTEN_SOURCES).get(action, "NOTDEFINED"),
            Coefficient=1.0,
            SelfWeightCoefficients=(0.0, 0.0, -1.0 if case.self_weight else 0.0),
        )
        if actions := [self._action(load) for load in case.loads]:
            self.build.rooted("IfcRelAssignsToGroup", RelatedObjects=actions, RelatingGroup=entity)
        return entity

    def _action(self, load: FrameLoad) -> Entity:
        model, add = self.model, self.build.add
        if isinstance(load, NodeLoad):
            force = add("IfcStructuralLoadSingleForce", None, *(getattr(load, field) for field in NODE_FORCES))
            return self._apply("IfcStructuralPointAction", self.nodes[model.node(load.node)], force)
        if isinstance(load, SupportMovement):
            moved = add("IfcStructuralLoadSingleDisplacement", None, *model.movement(load).ravel().tolist())
            return self._apply("IfcStructuralPointAction", self.nodes[model.node(load.node)], moved)
        assert not isinstance(load, FrameAreaLoad | MemberLineMoment | MemberPrestrain), "`Outgoing` refuses these"
        member = self.members[model.member(load.member)]
        if isinstance(load, MemberTemperatureLoad):
            warming = add("IfcStructuralLoadTemperature", None, load.uniform, 0.0, load.gradient)
            return self._apply("IfcStructuralLinearAction", member, warming, local=True, PredefinedType="CONST")
        return self._line_load(load, member) if isinstance(load, MemberLineLoad) else self._point_load(load, member)

    def _point_load(self, load: MemberPointLoad | MemberMomentLoad, member: Entity) -> Entity:
        model, index = self.model, self.model.member(load.member)
        along = model.frame.model.axes[index, 0] * model.position(load.member, load.at)
        vertex = self.build.vertex(model.positions[model.frame.model.ends[index, 0]] + model.offsets(index)[0] + along)
        attribute = f"{'Force' if isinstance(load, MemberPointLoad) else 'Moment'}{load.direction.upper()}"
        force = self.build.add("IfcStructuralLoadSingleForce", **{attribute: load.value})
        located = self.build.located(vertex)
        return self._apply("IfcStructuralPointAction", member, force, local=load.direction.islower(), **located)

    def _line_load(self, load: MemberLineLoad, member: Entity) -> Entity:
        start, end, first, last, projected = self.model.line_load(load)
        constant = first == last and start == 0 and end == self.model.position(load.member, None)
        values = [
            self.build.add("IfcStructuralLoadLinearForce", **{f"LinearForce{load.direction.upper()}": value})
            for value in ([first] if constant else [first, last])
        ]
        return self._apply(
            "IfcStructuralLinearAction" if constant else "IfcStructuralCurveAction",
            member,
            values[0] if constant else self.build.add("IfcStructuralLoadConfiguration", None, values, [[start], [end]]),
            local=load.direction.islower(),
            ProjectedOrTrue="PROJECTED_LENGTH" if projected else "TRUE_LENGTH",
            PredefinedType="CONST" if constant else "LINEAR",
        )

    def _apply(self, kind: str, item: Entity, load: Entity, *, local: bool = False, **more: object) -> Entity:
        system = "LOCAL_COORDS" if local else "GLOBAL_COORDS"
        action = self.build.rooted(kind, AppliedLoad=load, GlobalOrLocal=system, **more)
        self.build.rooted("IfcRelConnectsStructuralActivity", RelatingElement=item, RelatedStructuralActivity=action)
        return action
