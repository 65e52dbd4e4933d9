"""The geometry of profile definitions. A profile's x and y are a member's y and z."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from tragwerk.exchange.draft import shapes
from tragwerk.exchange.draft.shapes import Shape
from tragwerk.exchange.ifc.curves import corners_of
from tragwerk.exchange.ifc.parsing import Entity
from tragwerk.exchange.ifc.units import FileUnits
from tragwerk.mechanics.arrays import Floats
from tragwerk.sections import drawn
from tragwerk.sections.drawn import DrawnSection
from tragwerk.sections.polygons import Ring, area_moments, signed_area
from tragwerk.wire.sections import CircleSection, RectangleSection, TubeSection

_FLANGED = "Depth FlangeWidth FlangeThickness WebThickness FilletRadius"
# Each kind's attributes, in the order in which its function takes them. One that is unset counts as 0.
_PARAMETRIC: dict[str, tuple[str, Callable[..., Shape | DrawnSection]]] = {
    "IfcRectangleProfileDef": ("XDim YDim", lambda b, h: RectangleSection(b=b, h=h)),
    "IfcRoundedRectangleProfileDef": ("YDim XDim RoundingRadius", drawn.rounded_rectangle),
    "IfcCircleProfileDef": ("Radius", lambda r: CircleSection(d=2 * r)),
    "IfcCircleHollowProfileDef": ("Radius WallThickness", lambda r, t: TubeSection(d=2 * r, t=t)),
    "IfcEllipseProfileDef": ("SemiAxis1 SemiAxis2", lambda y, z: drawn.ellipse(2 * z, 2 * y)),
    "IfcRectangleHollowProfileDef": (
        "YDim XDim WallThickness OuterFilletRadius InnerFilletRadius",
        shapes.hollow_rectangle,
    ),
    "IfcIShapeProfileDef": (
        "OverallDepth OverallWidth FlangeThickness WebThickness FilletRadius",
        lambda h, b, tf, tw, r: shapes.i_section(h, tw, (b, tf), (b, tf), r),
    ),
    # IFC2X3 calls the bottom flange's sizes OverallWidth and FlangeThickness.
    "IfcAsymmetricIShapeProfileDef": (
        "OverallDepth WebThickness TopFlangeWidth TopFlangeThickness "
        "BottomFlangeWidth BottomFlangeThickness OverallWidth FlangeThickness",
        lambda h, tw, top, tt, b, t, b_old, t_old: shapes.i_section(
            h, tw, (top, tt or t or t_old), (b or b_old, t or t_old)
        ),
    ),
    "IfcTShapeProfileDef": (_FLANGED, drawn.tee),
    "IfcUShapeProfileDef": (_FLANGED, drawn.channel),
    "IfcZShapeProfileDef": (_FLANGED, drawn.zed),
    "IfcLShapeProfileDef": (
        "Depth Width Thickness FilletRadius",
        lambda h, b, t, r: drawn.angle(h, b or h, t, t, r),
    ),
    "IfcCShapeProfileDef": ("Depth Width WallThickness Girth InternalFilletRadius", drawn.lipped_channel),
    "IfcTrapeziumProfileDef": (
        "BottomXDim TopXDim YDim TopXOffset",
        lambda b, top, h, shift: shapes.from_rings([[(0, 0), (b, 0), (shift + top, h), (shift, h)]]),
    ),
}


class PlacedProfile(NamedTuple):
    """A profile's shape, and how it lies in its own plane, whose origin is on the member's line. Lengths are in m."""

    geometry: Shape | DrawnSection | None = None
    centroid: Floats = np.zeros(2)
    middle: Floats = np.zeros(2)
    """The middle of its bounding box."""
    turn: float = 0.0
    """The angle by which it is turned, in radians."""
    mirrored: bool = False

    @property
    def size(self) -> tuple[float, float]:
        """Its width and height before it is turned; 0 if its shape is not known."""
        if isinstance(self.geometry, DrawnSection):
            return self.geometry.properties["b"], self.geometry.properties["h"]
        if isinstance(self.geometry, CircleSection | TubeSection):
            return self.geometry.d, self.geometry.d
        return (0.0, 0.0) if self.geometry is None else (self.geometry.b, self.geometry.h)

    def moved(self, origin: Floats, turn: float, *, mirrored: bool = False) -> "PlacedProfile":
        """The profile mirrored about its x axis if asked, then turned, and then moved to `origin`."""
        sign, (cos, sin) = -1 if mirrored else 1, (math.cos(turn), math.sin(turn))
        axes = np.array([[cos, sin], [-sign * sin, sign * cos]])
        places = (origin + point @ axes for point in (self.centroid, self.middle))
        # The shape is kept, and stands for its mirror image about its own y axis.
        angle = turn + sign * self.turn + math.pi * mirrored
        return PlacedProfile(self.geometry, next(places), next(places), angle, self.mirrored != mirrored)


def read_profile(profile: Entity, units: FileUnits) -> PlacedProfile:
    """Raises `ValueError`, `TypeError` or `ArithmeticError` for dimensions that make no section."""
    kind, metres = profile.is_a(), units.scale("LENGTH")
    if kind == "IfcMirroredProfileDef":
        return read_profile(profile.ParentProfile, units).moved(np.zeros(2), math.pi, mirrored=True)
    if kind == "IfcDerivedProfileDef":
        operator = profile.Operator
        turn = _angle(operator.Axis1) if operator.Axis1 or not operator.Axis2 else _angle(operator.Axis2) - math.pi / 2
        mirrored = bool(operator.Axis2) and math.sin(_angle(operator.Axis2) - turn) < 0
        placed = read_profile(profile.ParentProfile, units).moved(
            _point(operator.LocalOrigin, metres), turn, mirrored=mirrored
        )
        return placed if _keeps_size(operator) else placed._replace(geometry=None)
    if kind in _PARAMETRIC:
        attributes, build = _PARAMETRIC[kind]
        geometry = build(*((getattr(profile, name, None) or 0.0) * metres for name in attributes.split()))
        # A parametric profile is drawn about the middle of its bounding box.
        centroid, middle = (
            _centres(geometry.rings) if isinstance(geometry, DrawnSection) else (np.zeros(2), np.zeros(2))
        )
        placed, position = PlacedProfile(geometry, centroid - middle), profile.Position
        return placed.moved(_point(position.Location, metres), _angle(position.RefDirection)) if position else placed
    if kind in ("IfcArbitraryClosedProfileDef", "IfcArbitraryProfileDefWithVoids"):
        curves = [profile.OuterCurve, *getattr(profile, "InnerCurves", ())]
        radians = units.scale("PLANEANGLE")
        found = [_outline(corners_of(curve, radians), metres, hole=index > 0) for index, curve in enumerate(curves)]
        return PlacedProfile(shapes.from_rings(found), *_centres(found)) if all(found) else PlacedProfile()
    return PlacedProfile()


def _centres(rings: Sequence[Ring]) -> tuple[Floats, Floats]:
    """The centroid, and the middle of the bounding box."""
    if not rings:
        return np.zeros(2), np.zeros(2)
    moments = area_moments(rings)
    centroid = np.array([moments.y, moments.z])
    return centroid, centroid + np.array([moments.right - moments.left, moments.top - moments.bottom]) / 2


def _point(point: Entity, metres: float) -> Floats:
    return np.array([float(value) * metres for value in point.Coordinates[:2]])


def _angle(direction: Entity) -> float:
    return math.atan2(*direction.DirectionRatios[1::-1]) if direction else 0.0


def _keeps_size(operator: Entity) -> bool:
    return {operator.Scale, getattr(operator, "Scale2", None)} <= {None, 1.0}


def _outline(corners: list[Floats], metres: float, *, hole: bool) -> Ring:
    outline = [(float(corner[0]) * metres, float(corner[1]) * metres) for corner in corners]
    return outline[::-1] if outline and (signed_area(outline) < 0) != hole else outline
