"""The parametric shapes, with their parameters in the order of the format's annex."""

import math
from collections.abc import Callable

from tragwerk.exchange.draft import shapes
from tragwerk.exchange.draft.shapes import Shape
from tragwerk.sections import drawn
from tragwerk.sections.drawn import DrawnSection
from tragwerk.sections.polygons import Ring, require
from tragwerk.wire.sections import CircleSection, RectangleSection, TubeSection


def _plate(left: float, bottom: float, b: float, h: float) -> Ring:
    return [(left, bottom), (left + b, bottom), (left + b, bottom + h), (left, bottom + h)]


def _side_by_side(count: int, b: float, h: float, gap: float) -> Shape | DrawnSection:
    return shapes.from_rings([_plate(index * (b + gap), 0, b, h) for index in range(count)])


def _haunched(h: float, web: float, *flanges: tuple[float, float, float]) -> Shape | DrawnSection:
    """The top and the bottom flange, each as its width, its thickness and the height of its haunch."""
    top, bottom = ([(b / 2, 0.0), (b / 2, t), (web / 2, t + haunch)] for b, t, haunch in flanges)
    require(top[-1][1] + bottom[-1][1] <= h and web <= min(b for b, _, _ in flanges))
    right = [*bottom, *((y, h - z) for y, z in reversed(top))]
    return shapes.from_rings([[*right, *((-y, z) for y, z in reversed(right))]])


def _trough(h: float, b: float, floor: float, wall: float) -> Shape | DrawnSection:
    require(floor < h and 2 * wall < b)
    inside = [(b - wall, h), (b - wall, floor), (wall, floor), (wall, h)]
    return shapes.from_rings([[(0, 0), (b, 0), (b, h), *inside, (0, h)]])


def _polygon(radius: float, sides: float) -> Shape | DrawnSection:
    require(3 <= sides <= 360)
    count = round(sides)
    angles = [math.pi * ((2 * index + 1) / count - 0.5) for index in range(count)]
    return shapes.from_rings([[(radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]])


SHAPES: dict[str, Callable[..., Shape | DrawnSection]] = {
    "rectangle": lambda h, b: RectangleSection(b=b, h=h),
    "circle": lambda d: CircleSection(d=d),
    "pipe": lambda d, t: TubeSection(d=d, t=t),
    "oval": drawn.ellipse,
    "tube": lambda h, b, t, r=0, r1=0: shapes.hollow_rectangle(h, b, t, max(r, r1), min(r, r1)),
    "isection": lambda h, bh, bs, ts, th, s: shapes.i_section(h, s, (bh, th), (bs, ts)),
    "irolled": lambda h, b, t, s, r=0: shapes.i_section(h, s, (b, t), (b, t), r),
    "irolledasymmetric": lambda h, s, bt, bb, tt, tb, r=0: shapes.i_section(h, s, (bt, tt), (bb, tb), r),
    "tsection": drawn.tee,
    "ttee": drawn.tee,
    "lsection": drawn.angle,
    "lsectionopposite": drawn.angle,
    "angle": lambda h, b, t, r=0, _=0: drawn.angle(h, b, t, t, r),
    "channel": drawn.channel,
    "zzee": lambda h, b, t, s, r=0, _=0: drawn.zed(h, b, t, s, r),
    "coldformedchannel": lambda h, b, t, _=0: drawn.channel(h, b, t, t),
    "coldformedchannelwithlips": lambda h, b, t, r, lip: drawn.lipped_channel(h, b, t, lip, r),
    "trapezoid": lambda h, top, b: shapes.from_rings([[(-b / 2, 0), (b / 2, 0), (top / 2, h), (-top / 2, h)]]),
    "coldformedzee": lambda h, b, t, _=0: drawn.zed(h, b, t, t),
    "doublerectangle": lambda b, h, gap: _side_by_side(2, b, h, gap),
    "triplerectangle": lambda b, h, gap: _side_by_side(3, b, h, gap),
    "isectionwithhaunch": lambda h, b, ta, s, ts, th: _haunched(h, s, (b, th, ta), (b, ts, ta)),
    "isectionwithhaunchasymmetric": lambda h, bt, tt, tth, bb, tb, tbh, s: _haunched(
        h, s, (bt, tt, tth), (bb, tb, tbh)
    ),
    "usection": _trough,
    "polygon": _polygon,
}
_PLANKS = "its parameters are taken as the width, height and gap of rectangles side by side, which bend as one."
READINGS = {
    "doublerectangle": _PLANKS,
    "triplerectangle": _PLANKS,
    "isectionwithhaunch": "'ta' is taken as the haunches' height, and 'ts' and 'th' as the flanges' thicknesses.",
    "isectionwithhaunchasymmetric": "'tth' and 'tbh' are taken as the haunches' heights, beyond the flanges.",
    "usection": "it is taken as open at the top, with 'th' as its floor and 'sh' as its walls.",
    "polygon": "'R' is taken to reach its corners, and a side to lie at the bottom.",
}
"""What is taken for the shapes whose parameters the annex explains in pictures alone."""
