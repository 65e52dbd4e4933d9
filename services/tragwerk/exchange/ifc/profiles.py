"""The geometry of profile definitions. A profile's x and y are a member's y and z."""

import math
from collections.abc import Callable

from tragwerk.exchange.draft import shapes
from tragwerk.exchange.draft.findings import Findings
from tragwerk.exchange.draft.shapes import Shape
from tragwerk.exchange.ifc.curves import corners_of
from tragwerk.exchange.ifc.parsing import Entity, label
from tragwerk.exchange.ifc.units import FileUnits
from tragwerk.mechanics.arrays import Floats
from tragwerk.sections import drawn
from tragwerk.sections.drawn import DrawnSection
from tragwerk.sections.polygons import Ring, signed_area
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


def geometry_of(profile: Entity, units: FileUnits, findings: Findings) -> Shape | DrawnSection | None:
    kind, metres = profile.is_a(), units.scale("LENGTH")
    if kind == "IfcMirroredProfileDef" or (kind == "IfcDerivedProfileDef" and _keeps_size(profile.Operator)):
        return geometry_of(profile.ParentProfile, units, findings)
    if kind in _PARAMETRIC:
        attributes, build = _PARAMETRIC[kind]
        geometry = build(*((getattr(profile, name, None) or 0.0) * metres for name in attributes.split()))
        offset = profile.Position.Location.Coordinates if profile.Position else (0, 0)
        if math.hypot(*offset) * metres > 1e-4 and not isinstance(geometry, DrawnSection):
            findings.add("eccentricity", label(profile), "it lies off its members' axes. The eccentricity is left out.")
        return geometry
    if kind in ("IfcArbitraryClosedProfileDef", "IfcArbitraryProfileDefWithVoids"):
        curves = [profile.OuterCurve, *getattr(profile, "InnerCurves", ())]
        radians = units.scale("PLANEANGLE")
        found = [_outline(corners_of(curve, radians), metres, hole=index > 0) for index, curve in enumerate(curves)]
        return shapes.from_rings(found) if all(found) else None
    return None


def turn_of(profile: Entity) -> float:
    """The angle by which a profile is turned in its own plane, in radians."""
    if profile.is_a() == "IfcDerivedProfileDef":
        return _angle(profile.Operator.Axis1) + turn_of(profile.ParentProfile)
    position = getattr(profile, "Position", None)
    return _angle(position.RefDirection) if position else 0.0


def _angle(direction: Entity) -> float:
    return math.atan2(*direction.DirectionRatios[1::-1]) if direction else 0.0


def _keeps_size(operator: Entity) -> bool:
    return {operator.Scale, getattr(operator, "Scale2", None)} <= {None, 1.0}


def _outline(corners: list[Floats], metres: float, *, hole: bool) -> Ring:
    outline = [(float(corner[0]) * metres, float(corner[1]) * metres) for corner in corners]
    return outline[::-1] if outline and (signed_area(outline) < 0) != hole else outline
