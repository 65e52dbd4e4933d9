"""From a file's dimensions or outlines to one of the request's shapes, or else to a drawn section. Sizes are in m."""

import math
from collections.abc import Sequence

import numpy as np

from tragwerk.sections import drawn
from tragwerk.sections.drawn import DrawnSection
from tragwerk.sections.polygons import Ring, signed_area
from tragwerk.wire.sections import BoxSection, CircleSection, RectangleSection, TubeSection, WeldedISection

Shape = RectangleSection | CircleSection | TubeSection | BoxSection | WeldedISection


def from_rings(rings: Sequence[Ring]) -> Shape | DrawnSection:
    """The rectangle or box that these rings draw, or else their properties, without a torsion constant."""
    boxes = [np.array([np.min(ring, axis=0), np.max(ring, axis=0)]) for ring in rings]
    sizes = [(box[1] - box[0]).tolist() for box in boxes]
    fills = [signed_area(ring) / (b * h) if b * h else 0.0 for ring, (b, h) in zip(rings, sizes, strict=True)]
    (b, h), count = sizes[0], len(rings)
    if count == 1 and math.isclose(fills[0], 1):
        return RectangleSection(b=b, h=h)
    if count == 2 and np.allclose(fills, [1, -1]) and np.allclose(boxes[0].sum(0), boxes[1].sum(0), atol=1e-9):
        t, tf = (b - sizes[1][0]) / 2, (h - sizes[1][1]) / 2
        return BoxSection(b=b, h=h, t=t, tf=None if math.isclose(t, tf) else tf)
    return drawn.of_rings(rings)


def i_section(
    h: float, tw: float, top: tuple[float, float], bottom: tuple[float, float], r: float = 0.0
) -> Shape | DrawnSection:
    """An I. `top` and `bottom` are a flange's width and thickness."""
    if top == bottom and not r:
        return WeldedISection(b=top[0], h=h, tw=tw, tf=top[1])
    return drawn.i_section(h, tw, top, bottom, r)


def hollow_rectangle(h: float, b: float, t: float, r_out: float = 0.0, r_in: float = 0.0) -> Shape | DrawnSection:
    return drawn.hollow_rectangle(h, b, t, r_out, r_in) if r_out or r_in else BoxSection(b=b, h=h, t=t)
