"""A section's outline with its fillets, for drawings and for checking tables against."""

import math
from typing import Any

import numpy as np

from tragwerk.mechanics.arrays import Floats
from tragwerk.sections.section import CrossSection

_Corner = tuple[float, float, float]
"""y, z, and the radius to which the corner is rounded."""


def outline(section: CrossSection, segments: int = 8) -> list[Floats]:
    """Polygons of (y, z) from the centroid: the outside, anticlockwise, then any hole, clockwise.

    A quarter circle has `segments` sides. A section known only by its properties has no polygons.
    """
    if section.kind == "properties":
        return []
    s: Any = section  # Each kind has the dimensions that its outline uses.
    return [_rounded(corners, segments) - (s.cy, s.cz) for corners in _CORNERS[section.kind](s)]


def _lower_flange(s: Any, web_face: float) -> list[_Corner]:
    """From the flange's outer corner at the tip to its root."""
    slope = s.flange_slope or 0.0
    tip = s.tf - slope * (s.tf_at or 0.0)
    return [(s.b, 0.0, 0.0), (s.b, tip, s.r2 or 0.0), (web_face, tip + slope * (s.b - web_face), s.r1 or 0.0)]


def _both_flanges(s: Any, web_face: float) -> list[_Corner]:
    lower = _lower_flange(s, web_face)
    return lower + [(y, s.h - z, radius) for y, z, radius in reversed(lower)]


def _i(s: Any) -> list[list[_Corner]]:
    right = _both_flanges(s, (s.b + s.tw) / 2)
    return [right + [(s.b - y, z, radius) for y, z, radius in reversed(right)]]


def _channel(s: Any) -> list[list[_Corner]]:
    return [[*_both_flanges(s, s.tw), (0.0, s.h, 0.0), (0.0, 0.0, 0.0)]]


def _angle(s: Any) -> list[list[_Corner]]:
    return [[*_lower_flange(s, s.t), (s.t, s.h, s.r2), (0.0, s.h, 0.0), (0.0, 0.0, 0.0)]]


def _frame(s: Any, inset_y: float, inset_z: float, radius: float) -> list[_Corner]:
    left, right, bottom, top = inset_y, s.b - inset_y, inset_z, s.h - inset_z
    return [(left, bottom, radius), (right, bottom, radius), (right, top, radius), (left, top, radius)]


def _solid(s: Any) -> list[list[_Corner]]:
    return [_frame(s, 0.0, 0.0, s.h / 2 if s.kind == "circle" else 0.0)]


def _hollow(s: Any) -> list[list[_Corner]]:
    outer, inner = (s.h / 2, s.h / 2 - s.t) if s.kind == "round-hollow" else (s.r_out or 0.0, s.r_in or 0.0)
    return [_frame(s, 0.0, 0.0, outer), _frame(s, s.tw, s.tf, inner)[::-1]]


_CORNERS = {
    "i": _i,
    "welded-i": _i,
    "channel": _channel,
    "angle": _angle,
    "rectangle": _solid,
    "circle": _solid,
    "round-hollow": _hollow,
    "rectangular-hollow": _hollow,
    "box": _hollow,
}


def _rounded(corners: list[_Corner], segments: int) -> Floats:
    places = [complex(y, z) for y, z, _ in corners]
    neighbours = zip(places[-1:] + places[:-1], places, places[1:] + places[:1], corners, strict=True)
    points = np.concatenate([_arc(before, at, after, corner[2], segments) for before, at, after, corner in neighbours])
    # Arcs that meet, as those of a circle do, share a point.
    points = points[np.abs(points - np.roll(points, 1)) > 1e-12 * np.abs(points).max()]
    return np.column_stack([points.real, points.imag])


def _arc(before: complex, at: complex, after: complex, radius: float, segments: int) -> Any:
    if not radius:
        return np.array([at])
    incoming = (at - before) / abs(at - before)
    turn = float(np.angle((after - at) / incoming))
    per_radius = math.tan(abs(turn) / 2)
    # A toe radius can be larger than the tip has room for.
    radius = min(radius, abs(at - before) / per_radius, abs(after - at) / per_radius)
    start = at - incoming * radius * per_radius
    centre = start + incoming * 1j * math.copysign(radius, turn)
    return centre + (start - centre) * np.exp(1j * np.linspace(0.0, turn, segments + 1))
