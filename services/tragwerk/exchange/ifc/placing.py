"""Where things are: placements and topology, in world coordinates and metres."""

from typing import NamedTuple

import numpy as np

from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.draft.geometry import GLOBAL_AXES, arc_corners, axes_towards, cross, norm
from tragwerk.exchange.ifc.parsing import Entity, ImpossibleValue
from tragwerk.mechanics.arrays import Floats


class CoordinateSystem(NamedTuple):
    origin: Floats
    axes: Floats


WORLD = CoordinateSystem(np.zeros(3), GLOBAL_AXES)


def vector(values: tuple[float, ...]) -> Floats:
    if len(values) < 2:
        raise ImpossibleValue("a point or a direction has fewer than two coordinates")
    return np.array([*values, 0.0][:3], dtype=float).reshape(3)


def axes_of(placement: Entity) -> Floats:
    """Those of an IfcAxis2CoordinateSystem, in terms of the system that it is given in."""
    axis, reference = getattr(placement, "Axis", None), placement.RefDirection
    z = vector(axis.DirectionRatios) if axis else GLOBAL_AXES[2]
    for hint in ([vector(reference.DirectionRatios)] if reference else []) + list(GLOBAL_AXES):
        if (axes := axes_towards(z, "y", hint)) is not None:
            return axes[[1, 2, 0]]
    raise ImpossibleValue("an axis has no direction")


class Placer:
    def __init__(self, metres: float, shared: Entity) -> None:
        self.metres = metres
        self._known: dict[int, CoordinateSystem] = {}
        self.shared = self.resolve(shared)

    def resolve(self, placement: Entity) -> CoordinateSystem:
        if placement is None:
            return WORLD
        if placement.id() not in self._known:
            if not placement.is_a("IfcLocalPlacement"):
                raise Unsupported(f"it is placed by an {placement.is_a()}")
            parent, own = self.resolve(placement.PlacementRelTo), placement.RelativePlacement
            self._known[placement.id()] = CoordinateSystem(self.point(own.Location, parent), axes_of(own) @ parent.axes)
        return self._known[placement.id()]

    def of(self, product: Entity) -> CoordinateSystem:
        return self.resolve(product.ObjectPlacement) if product.ObjectPlacement else self.shared

    def point(self, point: Entity, placement: CoordinateSystem) -> Floats:
        """The position of a vertex or a Cartesian point."""
        point = point.VertexGeometry if point.is_a("IfcVertexPoint") else point
        if not point.is_a("IfcCartesianPoint"):
            raise Unsupported(f"its position is an {point.is_a()}")
        return placement.origin + (vector(point.Coordinates) * self.metres) @ placement.axes

    def position(self, product: Entity) -> Floats | None:
        """The position of a connection or a point action, if it has one of its own."""
        found = self._item(product, "IfcVertexPoint", "IfcCartesianPoint")
        return self.point(*found) if found else None

    def path(self, product: Entity) -> tuple[list[Floats], bool] | None:
        """The corners of a product's reference curve, and whether they stand for an arc."""
        found = self._item(product, "IfcEdge", "IfcPolyline")
        return self.corners(*found) if found else None

    def items(self, product: Entity, kind: str) -> list[tuple[Entity, CoordinateSystem]]:
        """The items of this kind that represent a product, each with the system that it is given in."""
        shapes = product.Representation.Representations if product.Representation else ()
        items = [(item, None) for shape in shapes for item in shape.Items]
        maps = [item for item, _ in items if item.is_a("IfcMappedItem")]
        items += [(item, mapped) for mapped in maps for item in mapped.MappingSource.MappedRepresentation.Items]
        return [
            (item, self._mapped(mapped, self.of(product)) if mapped else self.of(product))
            for item, mapped in items
            if item.is_a(kind)
        ]

    def _item(self, product: Entity, *kinds: str) -> tuple[Entity, CoordinateSystem] | None:
        """The item of the first of these kinds that the product has, and the placement that it is given in."""
        for kind in kinds:
            found = self.items(product, kind)
            if len(found) > 1 and kind == "IfcEdge":
                raise Unsupported("it has several edges")
            if found:
                return found[0]
        return None

    def _mapped(self, mapped: Entity, parent: CoordinateSystem) -> CoordinateSystem:
        target, origin = mapped.MappingTarget, mapped.MappingSource.MappingOrigin
        stated = [getattr(target, f"Axis{number}", None) for number in (1, 2, 3)]
        shifts_only = all(
            axis is None or np.allclose(vector(axis.DirectionRatios), usual)
            for axis, usual in zip(stated, GLOBAL_AXES, strict=True)
        )
        scales = {getattr(target, name, None) for name in ("Scale", "Scale2", "Scale3")}
        # Programs disagree on which way round a map's own origin applies, and on whether a member's axis turns along.
        moved = any(origin.Location.Coordinates) or not np.allclose(axes_of(origin), GLOBAL_AXES)
        if moved or not shifts_only or not scales <= {None, 1.0}:
            raise Unsupported("its geometry is mapped with a turn, a scale or an origin of its own")
        return CoordinateSystem(self.point(target.LocalOrigin, parent), parent.axes)

    def corners(self, edge: Entity, placement: CoordinateSystem) -> tuple[list[Floats], bool]:
        """The corners of an edge or polyline, and whether they stand for an arc."""
        if edge.is_a("IfcPolyline"):
            return [self.point(point, placement) for point in edge.Points], False
        if edge.is_a("IfcOrientedEdge"):
            corners, curved = self.corners(edge.EdgeElement, placement)
            return corners if edge.Orientation else corners[::-1], curved
        start, end = self.point(edge.EdgeStart, placement), self.point(edge.EdgeEnd, placement)
        if edge.is_a("IfcSubedge") and self.corners(edge.ParentEdge, placement)[0][2:]:
            raise Unsupported("it is a part of a curved edge")
        if not edge.is_a("IfcEdgeCurve"):
            return [start, end], False
        curve, forward = edge.EdgeGeometry, bool(edge.SameSense)
        while curve.is_a("IfcTrimmedCurve") and not curve.BasisCurve.is_a("IfcTrimmedCurve"):
            curve, forward = curve.BasisCurve, forward == bool(curve.SenseAgreement)
        if curve.is_a("IfcLine") or (curve.is_a("IfcPolyline") and len(curve.Points) == 2):
            return [start, end], False
        if curve.is_a("IfcPolyline"):
            corners = self.corners(curve, placement)[0][:: 1 if forward else -1]
            first, last = (int(np.linalg.norm(corners - at, axis=1).argmin()) for at in (start, end))
            return [start, *corners[first + 1 : last or -1], end], False
        if curve.is_a("IfcCircle") and norm(end - start):
            normal = (axes_of(curve.Position) @ placement.axes)[2] * (1 if forward else -1)
            centre, outward = self.point(curve.Position.Location, placement), cross(end - start, normal)
            beyond = centre - outward * norm(start - centre) / norm(outward)
            return [start, *arc_corners(start, end, beyond), end], True
        raise Unsupported(f"its curve is an {curve.is_a()}, and only lines, polylines and circular arcs are read")
