"""Point connections, curve members, and what connects them."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np

from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.draft.geometry import CHORDS, GLOBAL_AXES, norm, six_in_axes, turned
from tragwerk.exchange.draft.joining import nearest_segment
from tragwerk.exchange.draft.parts import RIGID, Bar, Restraint
from tragwerk.exchange.draft.surfaces import NO_SURFACES, Surface
from tragwerk.exchange.ifc.insertion import insert_profile
from tragwerk.exchange.ifc.parsing import Entity, label, own_id, reading
from tragwerk.exchange.ifc.placing import Placer, axes_of, vector
from tragwerk.exchange.ifc.properties import Library
from tragwerk.exchange.ifc.surfaces import read_surface
from tragwerk.exchange.ifc.units import FileUnits
from tragwerk.exchange.ifc.vocabulary import MEMBER_TYPES
from tragwerk.mechanics.arrays import Floats

_TYPES = {name: kind for kind, name in MEMBER_TYPES.items()}
_NEAR = 1e-3
_AS_GOOD_AS_RIGID = 1e13


@dataclass
class StructureReader:
    """Reads the structure into the draft, and keeps what loads refer to, by the entities' numbers."""

    draft: Draft
    units: FileUnits
    placer: Placer
    library: Library
    points: dict[int, int] = field(default_factory=dict)
    node_axes: dict[int, Floats] = field(default_factory=dict)
    bars: dict[int, Bar] = field(default_factory=dict)
    surfaces: dict[int, Surface] = field(default_factory=dict)
    edges: dict[int, tuple[float, float]] = field(default_factory=dict)
    """Where a member's own edge begins and ends along its bar, which reaches to the nodes."""

    def read(self, items: list[Entity], by_guid: bool) -> None:
        connections = [item for item in items if item.is_a("IfcStructuralPointConnection")]
        # A varying member that is made of others stands for nothing itself.
        members = [item for item in items if item.is_a("IfcStructuralCurveMember") and not item.IsDecomposedBy]
        for found, add in ((connections, self._connection), (members, self._member)):
            uses = Counter(item.Name for item in found)
            for item in found:
                with reading(item, self.draft.findings) as name:
                    add(item, own_id(item, named=uses[item.Name] == 1 and not by_guid), name)
        for item in items:
            if item.is_a("IfcStructuralSurfaceMember") and not item.IsDecomposedBy:
                with reading(item, self.draft.findings):
                    self.surfaces[item.id()] = self.draft.add_surface(read_surface(item, self.placer, self.library))
            elif item.is_a("IfcStructuralSurfaceMember") or item.is_a("IfcStructuralSurfaceConnection"):
                self.draft.findings.left_out(label(item), NO_SURFACES)
            elif item.is_a("IfcStructuralCurveConnection") and (
                item.AppliedCondition or item.ConnectsStructuralMembers
            ):
                self.draft.findings.left_out(label(item), "supports and joints along a line cannot be held")
            elif item.is_a("IfcStructuralCurveMember") and item.IsDecomposedBy:
                for link in item.ConnectedBy:
                    if link.AppliedCondition or _is_eccentric(link):
                        self.draft.findings.left_out(label(link), "only the parts of its varying member are read")

    def member_along(self, line: Entity) -> Entity:
        """The member that shares its edge with a curve connection, as a program's lines and members do; or None."""
        products = line.Representation.ShapeOfProduct if line.Representation else ()
        return next((product for product in products if product.id() in self.bars), None)

    def _connection(self, connection: Entity, name: str, thing: str) -> None:
        position, placement = self.placer.position(connection), self.placer.of(connection)
        if position is None and not connection.ObjectPlacement:
            raise Unsupported("it has no position")
        if position is None:
            self.draft.findings.assumed(thing, "it has no vertex, so the origin of its placement is taken.")
        point = self.draft.add_point(name, thing, placement.origin if position is None else position)
        system = getattr(connection, "ConditionCoordinateSystem", None)
        axes = axes_of(system) @ placement.axes if system else placement.axes
        self.points[connection.id()], self.node_axes[connection.id()] = point, axes
        for link in connection.ConnectsStructuralMembers:
            if link.RelatingStructuralMember.is_a("IfcStructuralSurfaceMember"):
                self.draft.on_surfaces.append((point, label(link.RelatingStructuralMember)))
        if connection.AppliedCondition:
            with self.draft.findings.attempt(f"The support at {thing}"):
                stiffness = self._stiffness(connection.AppliedCondition, thing, 0.0)
                self.draft.restraints.append(Restraint(f"The support at {thing}", point, stiffness, axes))

    def _member(self, member: Entity, name: str, thing: str) -> None:
        with self.draft.attempt_member(thing):
            self._bar(member, name, thing)

    def _bar(self, member: Entity, name: str, thing: str) -> None:
        findings = self.draft.findings
        links = [link for link in member.ConnectedBy if link.RelatedStructuralConnection.id() in self.points]
        corners = self._corners(member, links, thing)
        ends = self._end_links(corners, links)
        points = [
            self._point_of(ends[end]) if end in ends else self.draft.add_point(None, thing, corner)
            for end, corner in zip([0, *[-1] * (len(corners) - 2), 1], corners, strict=True)
        ]
        kind = member.PredefinedType
        bar = Bar(name, thing, points, type=_TYPES.get(kind, "tension-only" if kind == "CABLE" else "beam"))
        bar.source = own_id(member, named=False)
        orientation, insertion = self.library.equip(bar, member)
        self.bars[member.id()] = self.draft.add_bar(bar)
        bar.group = _group(member)
        self.edges[member.id()] = self._place(bar, corners, eccentric=any(map(_is_eccentric, links)))
        self._orient(bar, member, getattr(member, "Axis", None) or orientation)
        if insertion:
            insert_profile(bar, insertion, self.draft)
        if kind == "CABLE":
            findings.approximated(thing, "a cable is taken as a straight tension-only member.")
        elif kind == "USERDEFINED":
            findings.assumed(thing, "its type is user-defined, and it is taken as a beam.")
        if member.is_a("IfcStructuralCurveMemberVarying"):
            findings.approximated(thing, "its section varies along it. The first is used throughout.")
        for link in links:
            self._connect(bar, link, next((end for end, found in ends.items() if found == link), None))

    def _place(self, bar: Bar, corners: list[Floats], *, eccentric: bool) -> tuple[float, float]:
        """Keep or report what lies off the nodes. Returns where the member's edge begins and ends along the bar."""
        path = np.array([self.draft.points[point].position for point in bar.points])
        beside, edge = max(norm(path[end] - corners[end]) for end in (0, -1)) > _NEAR, None
        if beside and self.draft.exact:
            self.draft.add_offsets(bar, np.array(list(pairwise(corners - path))))
        elif beside or eccentric:
            self.draft.report_eccentric(bar.label, "it ends beside its nodes, and is drawn to them instead.")
            near, far = (nearest_segment(bar, self.draft.centre_line(bar), corners[end])[1] for end in (0, -1))
            edge = (near, far) if near < far else None
        return edge or (0.0, bar.length)

    def _corners(self, member: Entity, links: list[Entity], thing: str) -> list[Floats]:
        path = self.placer.path(member)
        if path is None and len(links) != 2:
            raise Unsupported("it has no edge")
        if path is None:
            self.draft.findings.assumed(thing, "it has no edge, and is taken to run straight between its two nodes.")
            return [self.draft.points[self._point_of(link)].position for link in links]
        if path[1]:
            self.draft.findings.approximated(thing, CHORDS)
        return path[0]

    def _point_of(self, link: Entity) -> int:
        return self.points[link.RelatedStructuralConnection.id()]

    def _end_links(self, corners: list[Floats], links: list[Entity]) -> dict[int, Entity]:
        """The link at the start (0) and at the end (1): that whose node is there, or off the member but near."""
        found = {}
        for end, (tip, inner, far) in enumerate((corners[:2] + corners[-1:], corners[:-3:-1] + corners[:1])):
            inward, options = (inner - tip) / (norm(inner - tip) or 1), []
            for index, link in enumerate(links):
                offset = self.draft.points[self._point_of(link)].position - tip
                reach = _NEAR + (norm(_eccentricity(link)) * self.placer.metres if _is_eccentric(link) else 0)
                if (norm(offset) <= reach or offset @ inward <= _NEAR) and norm(offset) <= norm(offset + tip - far):
                    options.append((norm(offset), index))
            if options:
                found[end] = links[min(options)[1]]
        return found

    def _orient(self, bar: Bar, member: Entity, orientation: Entity) -> None:
        axes = self.placer.of(member).axes
        if orientation is None or orientation.is_a("IfcDirection"):
            hint = vector(orientation.DirectionRatios) @ axes if orientation else np.zeros(3)
            bar.axes = self.draft.bar_axes(bar, "z", hint)
            return
        # IFC2X3's β angle is measured from the structural z axis for a beam, and from x for a column.
        along = self.draft.points[bar.points[1]].position - self.draft.points[bar.points[0]].position
        upright = norm(along[:2]) < _NEAR * norm(along)
        beta = turned(orientation.wrappedValue * self.units.scale("PLANEANGLE"))
        bar.axes = [beta @ found for found in self.draft.bar_axes(bar, "z", GLOBAL_AXES[0 if upright else 2])]

    def _connect(self, bar: Bar, link: Entity, end: int | None) -> None:
        findings, thing = self.draft.findings, label(link)
        if end is None:
            bar.inner_points.append(self._point_of(link))
        if link.AdditionalConditions:
            findings.left_out(label(link.AdditionalConditions), "a connection's slip or failure cannot be held")
        if link.SupportedLength:
            findings.left_out(f"The supported length of {thing}", "members bear on points")
        if not link.AppliedCondition:
            return
        with findings.attempt(f"The release in {thing}"):
            stiffness = self._stiffness(link.AppliedCondition, thing, RIGID)
            if end is None and min(stiffness) < RIGID:
                raise Unsupported("it lies between the ends of its member. The joint is rigid instead")
            if end is not None:
                bar.hinges[end] = self._in_member_axes(stiffness, link, bar, end)

    def _in_member_axes(self, stiffness: list[float], link: Entity, bar: Bar, end: int) -> list[float]:
        if not link.ConditionCoordinateSystem or not bar.axes:
            return stiffness
        system, own = axes_of(link.ConditionCoordinateSystem), bar.axes[-end]
        moved, exact = six_in_axes(stiffness, system, GLOBAL_AXES)
        as_global = system @ self.placer.of(link.RelatingStructuralMember).axes
        # The schema states this system in the member's axes. Some programs repeat the member's axes in global ones.
        if abs(system[0, 0]) < 1 - 1e-6 and abs(as_global[0] @ own[0]) > 1 - 1e-4:
            text = "the axes of its release run along it if they are read as global ones, and so they are read."
            self.draft.findings.assumed(bar.label, text)
            return six_in_axes(stiffness, as_global, own)[0]
        if not exact:
            self.draft.findings.approximated(bar.label, "a hinge that is skew to it was turned to its nearest axes.")
        return moved

    def _stiffness(self, condition: Entity, thing: str, unset: float) -> list[float]:
        if not condition.is_a("IfcBoundaryNodeCondition"):
            raise Unsupported(f"its condition is an {condition.is_a()}")
        if len(condition) > 7 and getattr(condition[7], "wrappedValue", condition[7]):
            self.draft.findings.left_out(f"The warping restraint of {thing}", "members do not warp")
        stiffness = []
        for index in range(6):
            value: Any = getattr(condition[index + 1], "wrappedValue", condition[index + 1])
            if value is None:
                fate = "rigid" if unset else "free"
                self.draft.findings.assumed(thing, f"its condition leaves freedoms unset, which are taken as {fate}.")
                value = unset
            elif isinstance(value, bool) or value <= 0:
                # IFC2X3 writes -1 for rigid.
                if value not in (-1, 0, 1):
                    self.draft.findings.assumed(thing, "a negative stiffness is taken as rigid.")
                value = RIGID if value else 0.0
            else:
                value *= self.units.scale("LINEARSTIFFNESS" if index < 3 else "ROTATIONALSTIFFNESS")
                if value >= _AS_GOOD_AS_RIGID:
                    self.draft.findings.assumed(thing, "a stiffness of 1e13 N/m or N·m/rad and more is taken as rigid.")
                    value = RIGID
            stiffness.append(float(value))
        return stiffness


def _eccentricity(link: Entity) -> Floats:
    constraint = link.ConnectionConstraint
    stated = np.array([getattr(constraint, f"EccentricityIn{axis}", None) or 0.0 for axis in "XYZ"], dtype=float)
    points = [getattr(constraint, f"PointOn{side}Element", None) for side in ("Relating", "Related")]
    corners = [getattr(getattr(point, "VertexGeometry", point), "Coordinates", None) for point in points]
    unstated = all(getattr(constraint, f"EccentricityIn{axis}", None) is None for axis in "XYZ")
    return vector(corners[0]) - vector(corners[1]) if unstated and corners[0] and corners[1] else stated


def _is_eccentric(link: Entity) -> bool:
    return bool(link.is_a("IfcRelConnectsWithEccentricity") and _eccentricity(link).any())


def _group(member: Entity) -> str | None:
    shapes = member.Representation.Representations if member.Representation else ()
    groups = [link.RelatingGroup for link in member.HasAssignments if link.is_a("IfcRelAssignsToGroup")]
    named = [group for group in groups if group.is_a() == "IfcGroup"]
    named += [layer for shape in shapes for layer in shape.LayerAssignments]
    return next((str(found.Name) for found in named if found.Name), None)
