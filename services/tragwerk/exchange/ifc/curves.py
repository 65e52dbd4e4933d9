"""The plane curves that bound a profile, as corners. A curve that is not of lines and circular arcs has none."""

import math

import numpy as np

from tragwerk.exchange.draft.geometry import arc_corners, chord_angles
from tragwerk.exchange.ifc.parsing import Entity
from tragwerk.exchange.ifc.placing import axes_of, vector
from tragwerk.mechanics.arrays import Floats


def corners_of(curve: Entity, radians: float) -> list[Floats]:
    """`radians` is the size of the file's unit of angles."""
    if curve.is_a("IfcPolyline"):
        return [vector(point.Coordinates) for point in curve.Points]
    if curve.is_a() == "IfcIndexedPolyCurve":
        return _indexed(curve)
    if curve.is_a("IfcCompositeCurve"):
        parts = [corners_of(part.ParentCurve, radians)[:: 1 if part.SameSense else -1] for part in curve.Segments]
        return [corner for part in parts for corner in part] if all(parts) else []
    if curve.is_a("IfcCircle"):
        return _arc(curve, 0.0, math.tau)[:-1]
    if curve.is_a("IfcTrimmedCurve") and curve.BasisCurve.is_a("IfcCircle"):
        start, end = (_angle(curve.BasisCurve, trim, radians) for trim in (curve.Trim1, curve.Trim2))
        sense = 1 if curve.SenseAgreement else -1
        return _arc(curve.BasisCurve, start, sense * ((sense * (end - start)) % math.tau or math.tau))
    return []


def _indexed(curve: Entity) -> list[Floats]:
    listed, corners = [vector(point) for point in curve.Points.CoordList], []
    for part in curve.Segments or ():
        points = [listed[index - 1] for index in part.wrappedValue]
        if part.is_a("IfcArcIndex"):
            start, middle, end = points
            points = [start, *arc_corners(start, middle, end), middle, *arc_corners(middle, end, start), end]
        corners += points
    return corners or listed


def _angle(circle: Entity, trim: tuple[Entity, ...], radians: float) -> float:
    for point in trim:
        if point.is_a("IfcCartesianPoint"):
            x, y, _ = axes_of(circle.Position) @ (vector(point.Coordinates) - _centre(circle))
            return math.atan2(y, x)
    return float(trim[0].wrappedValue) * radians


def _centre(circle: Entity) -> Floats:
    return vector(circle.Position.Location.Coordinates)


def _arc(circle: Entity, start: float, sweep: float) -> list[Floats]:
    angles = start + np.array([0.0, *chord_angles(sweep), sweep])
    around = np.column_stack([np.cos(angles), np.sin(angles)]) @ axes_of(circle.Position)[:2]
    return list(_centre(circle) + circle.Radius * around)
