"""The straight line that a physical element's body runs along, in world coordinates and metres."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from ifcopenshell.util.placement import get_mappeditem_transformation

from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.draft.geometry import GLOBAL_AXES, norm
from tragwerk.exchange.ifc.parsing import Entity
from tragwerk.exchange.ifc.placing import CoordinateSystem, Placer, axes_of, vector
from tragwerk.exchange.ifc.profiles import PlacedProfile, read_profile
from tragwerk.exchange.ifc.units import FileUnits
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.model import local_axes

_IN_LINE = 0.005
"""How far beside each other extrusions may lie, in m, and still be one bar."""
_FITTING = 0.25
"""An extrusion shorter than this share of the longest is a fitting, such as a cleat or a stiffener."""


class BodyLine(NamedTuple):
    """A line through the centroids of a body's sections."""

    start: Floats
    end: Floats
    upward: Floats
    """The direction of the section's height."""
    size: tuple[float, float]
    """The section's width and height."""
    profile: Entity = None
    mirrored: bool = False
    solids: tuple[Entity, ...] = ()
    """The extrusions of that profile's size which make the line."""

    @property
    def length(self) -> float:
        return norm(self.end - self.start)

    @property
    def is_inverted(self) -> bool:
        """Whether its section stands upside down, against that of an unrolled member."""
        _, sideways, upright = local_axes((self.end - self.start)[None])[0] @ self.upward
        return bool(upright < 0 if abs(upright) > 1e-6 else sideways > 0)


def extruded_line(element: Entity, placer: Placer, units: FileUnits) -> BodyLine | None:
    """The line of the element's lengthwise extrusions; None if it has none, or several that are not in one line."""
    shapes = [shape for shape in _shapes(element) if shape.RepresentationIdentifier in ("Body", None)]
    solids = [solid for shape in shapes for item in shape.Items for solid in _solids(item, placer.of(element), placer)]
    lines = [line for solid in solids if (line := _line_of(*solid, placer, units))]
    if not lines:
        return None
    longest = max(lines, key=lambda line: line.length)
    along = (longest.end - longest.start) / longest.length
    stations, own = [], list[Entity]()
    for line in lines:
        ends = np.array([line.start, line.end]) - longest.start
        if np.linalg.norm(ends - np.outer(ends @ along, along), axis=1).max() <= _IN_LINE:
            stations += (ends @ along).tolist()
            own += line.solids if np.allclose(line.size, longest.size) else ()
        elif line.length > _FITTING * longest.length:
            return None
    start, end = (longest.start + along * station for station in (min(stations), max(stations)))
    return longest._replace(start=start, end=end, solids=tuple(own))


def axis_line(element: Entity, placer: Placer) -> tuple[Floats, Floats] | None:
    """The ends of the element's `Axis`, if it has one. Raises `Unsupported` if that is bent."""
    system = placer.of(element)
    axes = [item for shape in _shapes(element) if shape.RepresentationIdentifier == "Axis" for item in shape.Items]
    if len(axes) != 1 or not (axes[0].is_a("IfcPolyline") or axes[0].is_a() == "IfcIndexedPolyCurve"):
        return None
    points = axes[0].Points
    stated = [point.Coordinates for point in points] if isinstance(points, tuple) else points.CoordList
    corners = system.origin + np.array([vector(corner) for corner in stated]) * placer.metres @ system.axes
    chord = corners[-1] - corners[0]
    if np.linalg.norm(np.cross(corners - corners[0], chord), axis=1).max() > _IN_LINE * norm(chord):
        raise Unsupported("it is curved or cranked, and only straight elements become bars")
    return (corners[0], corners[-1]) if norm(chord) else None


def _shapes(element: Entity) -> Sequence[Entity]:
    return element.Representation.Representations if element.Representation else ()


_Solid = tuple[Entity, CoordinateSystem, list[tuple[Floats, Floats]]]


def _solids(
    item: Entity, system: CoordinateSystem, placer: Placer, cuts: Sequence[tuple[Floats, Floats]] = ()
) -> Iterator[_Solid]:
    """Each extrusion with its system, and with a point and the outward normal of each plane that cuts it off."""
    if item.is_a("IfcMappedItem"):
        matrix = get_mappeditem_transformation(item)
        if matrix is not None and np.allclose(np.linalg.norm(matrix[:3, :3], axis=0), 1.0):
            origin = system.origin + matrix[:3, 3] * placer.metres @ system.axes
            for inner in item.MappingSource.MappedRepresentation.Items:
                yield from _solids(inner, CoordinateSystem(origin, matrix[:3, :3].T @ system.axes), placer, cuts)
    elif item.is_a("IfcCsgSolid"):
        yield from _solids(item.TreeRootExpression, system, placer, cuts)
    elif item.is_a("IfcBooleanResult") and item.Operator == "UNION":
        for operand in (item.FirstOperand, item.SecondOperand):
            yield from _solids(operand, system, placer, cuts)
    elif item.is_a("IfcBooleanResult") and item.Operator == "DIFFERENCE":
        tool = item.SecondOperand
        if tool.is_a() in ("IfcHalfSpaceSolid", "IfcBoxedHalfSpace") and tool.BaseSurface.is_a("IfcPlane"):
            # With the flag set, the plane's normal points away from the half space, and so into what is kept.
            plane = tool.BaseSurface.Position
            outward = axes_of(plane)[2] @ system.axes * (-1 if tool.AgreementFlag else 1)
            cuts = [*cuts, (placer.point(plane.Location, system), outward)]
        yield from _solids(item.FirstOperand, system, placer, cuts)
    elif item.is_a() == "IfcExtrudedAreaSolid":
        yield item, system, list(cuts)


def _line_of(
    solid: Entity, outer: CoordinateSystem, cuts: list[tuple[Floats, Floats]], placer: Placer, units: FileUnits
) -> BodyLine | None:
    """An extrusion's line, if it is square to its profile and lengthwise."""
    try:
        placed = read_profile(solid.SweptArea, units)
    except (TypeError, ValueError, ArithmeticError):
        placed = PlacedProfile()
    direction, depth = vector(solid.ExtrudedDirection.DirectionRatios), solid.Depth * placer.metres
    rolled = solid.SweptArea.is_a().endswith(("ShapeProfileDef", "HollowProfileDef"))
    if placed.geometry is None or norm(direction[:2]) > 1e-3 * norm(direction):
        return None
    if not depth > (0.0 if rolled else max(placed.size)):
        return None
    axes = (axes_of(solid.Position) if solid.Position else GLOBAL_AXES) @ outer.axes
    origin = placer.point(solid.Position.Location, outer) if solid.Position else outer.origin
    start, along = origin + placed.centroid @ axes[:2], axes[2] * np.sign(direction[2])
    first, last = 0.0, depth
    for point, outward in cuts:
        # A plane that runs along the bar takes off a flange, and not an end.
        if abs(slope := float(along @ outward)) > 0.2:
            station = float((point - start) @ outward) / slope
            first, last = (first, min(last, station)) if slope > 0 else (max(first, station), last)
    if not last > first:
        return None
    upward = np.array([-math.sin(placed.turn), math.cos(placed.turn)]) @ axes[:2]
    mirrored = bool(np.linalg.det([axes[0], axes[1], along]) < 0)
    return BodyLine(
        start + along * first, start + along * last, upward, placed.size, solid.SweptArea, mirrored, (solid,)
    )
