"""Sections whose properties are integrals over their outline: rolled and bent forms with any dimensions.

`r` is a root radius. Dimensions that make no section raise `ValueError`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from tragwerk.sections import outlines, shapes, torsion
from tragwerk.sections.outlines import Corners, Flange
from tragwerk.sections.polygons import Ring, area_moments, require, rounded
from tragwerk.sections.section import CrossSection

_SEGMENTS = 23
_SKEW = 0.02


@dataclass(frozen=True)
class DrawnSection:
    """A section known by its outline, and the properties that follow from it."""

    properties: dict[str, float]
    """`A`, `Iy`, `Iz`, `Wy`, `Wz`, `h` and `b`; and `It` if a closed form gives it."""
    skew: bool = False
    """Whether its principal axes differ from y and z."""
    rings: Sequence[Ring] = ()
    shape: CrossSection | None = None
    """The shape that has the same outline, if there is one."""


def of_rings(rings: Sequence[Ring], **known: float) -> DrawnSection:
    """Any outline, with the properties that are `known` otherwise."""
    moments = area_moments(rings)
    skew = abs(moments.Iyz) > _SKEW * math.sqrt(moments.Iy * moments.Iz)
    return DrawnSection(moments.named("A Iy Iz Wy Wz h b") | known, skew, rings)


def i_section(h: float, tw: float, top: tuple[float, float], bottom: tuple[float, float], r: float) -> DrawnSection:
    """An I. `top` and `bottom` are a flange's width and thickness."""
    plates = _plates(top, bottom, (h - top[1] - bottom[1], tw))
    It = plates + sum(torsion.t_junction(tf, tw, r) for _, tf in (top, bottom))
    return _drawn(outlines.i_section(h, tw, Flange(*top, r), Flange(*bottom, r)), It=It)


def tee(h: float, b: float, tf: float, tw: float, r: float = 0.0) -> DrawnSection:
    It = _plates((b, tf), (h - tf, tw)) + torsion.t_junction(tf, tw, r)
    section = _drawn(outlines.tee(h, tw, Flange(b, tf, r)), It=It)
    return section if r or tw >= b else replace(section, shape=shapes.tee(b, h, tw, tf))


def channel(h: float, b: float, tf: float, tw: float, r: float = 0.0) -> DrawnSection:
    return _drawn(outlines.channel(h, tw, Flange(b, tf, r)), It=_two_flanges(h, b, tf, tw, r))


def zed(h: float, b: float, tf: float, tw: float, r: float = 0.0) -> DrawnSection:
    return _drawn(outlines.zed(h, tw, Flange(b, tf, r)), It=_two_flanges(h, b, tf, tw, r))


def angle(h: float, b: float, tf: float, tw: float, r: float = 0.0) -> DrawnSection:
    It = _plates((b, tf), (h - tf, tw)) + torsion.l_junction(tf, tw, r)
    return _drawn(outlines.angle(h, tw, Flange(b, tf, r)), It=It)


def lipped_channel(h: float, b: float, t: float, lip: float, r: float = 0.0) -> DrawnSection:
    """A channel of one bent sheet. `r` is the inner radius of the bends."""
    It = _plates((h + 2 * (b + lip) - 4 * t, t))
    return _drawn(outlines.lipped_channel(h, b, t, lip, r), It=It)


def hollow_rectangle(h: float, b: float, t: float, r_out: float, r_in: float) -> DrawnSection:
    require(2 * t < min(b, h))
    It = torsion.hollow_rectangle(b, h, t, (r_out + r_in) / 2)
    return _drawn(outlines.hollow(h, b, t, t, r_out, r_in), It=It)


def rounded_rectangle(h: float, b: float, r: float) -> DrawnSection:
    require(0 <= 2 * r <= min(b, h))
    return _drawn(outlines.solid(h, b, r))


def ellipse(h: float, b: float) -> DrawnSection:
    """An ellipse, in closed form."""
    area = math.pi * b * h / 4
    bending = {"Iy": area * h**2 / 16, "Iz": area * b**2 / 16, "Wy": area * h / 8, "Wz": area * b / 8}
    return DrawnSection({"A": area, "It": area * (b * h) ** 2 / (4 * (b**2 + h**2)), "h": h, "b": b, **bending})


def _drawn(corners: Corners, **known: float) -> DrawnSection:
    return of_rings([rounded(ring, _SEGMENTS) for ring in corners], **known)


def _plates(*plates: tuple[float, float]) -> float:
    """The sum of the plates' torsion constants, as if they were not joined."""
    require(all(min(plate) > 0 for plate in plates))
    return sum(torsion.solid_rectangle(*plate)[0] for plate in plates)


def _two_flanges(h: float, b: float, tf: float, tw: float, r: float) -> float:
    return _plates((b, tf), (b, tf), (h - 2 * tf, tw)) + 2 * torsion.l_junction(tf, tw, r)
