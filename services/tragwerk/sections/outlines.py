"""The outline of each form of section, with its fillets.

Each function gives rings of corners for `polygons.rounded`, from the lower left corner of the form's bounding box.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from tragwerk.mechanics.arrays import Floats
from tragwerk.sections.polygons import Corner, rounded
from tragwerk.sections.section import CrossSection

Corners = list[list[Corner]]


class Flange(NamedTuple):
    """A flange, or an angle's level leg."""

    b: float
    t: float
    root_radius: float = 0.0
    toe_radius: float = 0.0
    slope: float = 0.0
    """Rise over run of the inner face."""
    t_at: float = 0.0
    """The distance from the tip at which a sloped flange's thickness is `t`."""

    def thickness(self, from_tip: float) -> float:
        return self.t + self.slope * (from_tip - self.t_at)


def outline(section: CrossSection, segments: int = 8) -> list[Floats]:
    """A section's rings of (y, z) from its centroid: each outside, anticlockwise, then its holes, clockwise.

    A quarter circle has `segments` sides. A section known only by its properties has no rings.
    """
    if section.composition:
        return section.composition.rings
    return [rounded(corners, segments) - (section.cy or 0.0, section.cz or 0.0) for corners in _corners(section)]


def flange_of(section: CrossSection) -> Flange:
    """The flange of an open section."""
    s = section
    return Flange(*(size or 0.0 for size in (s.b, s.tf, s.r1, s.r2, s.flange_slope, s.tf_at)))


def i_section(h: float, tw: float, top: Flange, bottom: Flange) -> Corners:
    width = max(top.b, bottom.b)
    lower, upper = (_outstand(flange, (width + flange.b) / 2, (width + tw) / 2) for flange in (bottom, top))
    return _with_left_half(lower + _upside_down(upper, h), width)


def tee(h: float, tw: float, flange: Flange) -> Corners:
    """A tee with its flange on top."""
    stem = (flange.b + tw) / 2
    return _with_left_half([(stem, 0.0, 0.0), *_upside_down(_outstand(flange, flange.b, stem), h)], flange.b)


def channel(h: float, tw: float, flange: Flange) -> Corners:
    """A channel with its web on the left."""
    lower = _outstand(flange, flange.b, tw)
    return [[*lower, *_upside_down(lower, h), (0.0, h, 0.0), (0.0, 0.0, 0.0)]]


def angle(h: float, tw: float, leg: Flange) -> Corners:
    """An angle with its heel at the lower left."""
    return [[*_outstand(leg, leg.b, tw), (tw, h, leg.toe_radius), (0.0, h, 0.0), (0.0, 0.0, 0.0)]]


def zed(h: float, tw: float, flange: Flange) -> Corners:
    """A zed whose bottom flange points to the right."""
    width = 2 * flange.b - tw
    lower = [(flange.b - tw, 0.0, 0.0), *_outstand(flange, width, flange.b)]
    return [[*lower, *((width - y, h - z, radius) for y, z, radius in lower)]]


def lipped_channel(h: float, b: float, t: float, lip: float, r: float) -> Corners:
    """A channel of one bent sheet, with its web on the left. `r` is the inner radius of the bends."""
    bend = r + t if r else 0.0
    lower = [(0.0, 0.0, bend), (b, 0.0, bend), (b, lip, 0.0), (b - t, lip, 0.0), (b - t, t, r), (t, t, r)]
    return [lower + _upside_down(lower, h)]


def solid(h: float, b: float, r: float) -> Corners:
    """A rectangle with corners of radius `r`."""
    return [_rectangle(0.0, b, 0.0, h, r)]


def hollow(h: float, b: float, tw: float, tf: float, r_out: float, r_in: float) -> Corners:
    """A hollow rectangle with side walls of `tw`, and a top and bottom of `tf`."""
    return [*solid(h, b, r_out), _rectangle(tw, b - tw, tf, h - tf, r_in)[::-1]]


def _corners(section: CrossSection) -> Corners:
    s: Any = section  # Each kind has the dimensions that its outline uses.
    match section.kind:
        case "i" | "welded-i":
            return i_section(s.h, s.tw, flange_of(s), flange_of(s))
        case "tee":
            return tee(s.h, s.tw, flange_of(s))
        case "channel":
            return channel(s.h, s.tw, flange_of(s))
        case "angle":
            return angle(s.h, s.t, flange_of(s))
        case "rectangle":
            return solid(s.h, s.b, 0.0)
        case "circle":
            return solid(s.h, s.h, s.h / 2)
        case "round-hollow":
            return hollow(s.h, s.h, s.t, s.t, s.h / 2, s.h / 2 - s.t)
        case "rectangular-hollow" | "box":
            return hollow(s.h, s.b, s.tw, s.tf, s.r_out or 0.0, s.r_in or 0.0)
        case "polygon" | "built-up" | "properties":
            return []


def _outstand(flange: Flange, tip: float, web_face: float) -> list[Corner]:
    """A bottom flange's right side, from its outer corner at the tip to its root."""
    toe = (tip, flange.thickness(0.0), flange.toe_radius)
    return [(tip, 0.0, 0.0), toe, (web_face, flange.thickness(tip - web_face), flange.root_radius)]


def _upside_down(corners: Sequence[Corner], h: float) -> list[Corner]:
    return [(y, h - z, radius) for y, z, radius in reversed(corners)]


def _with_left_half(right: list[Corner], width: float) -> Corners:
    return [right + [(width - y, z, radius) for y, z, radius in reversed(right)]]


def _rectangle(left: float, right: float, bottom: float, top: float, radius: float) -> list[Corner]:
    return [(left, bottom, radius), (right, bottom, radius), (right, top, radius), (left, top, radius)]
