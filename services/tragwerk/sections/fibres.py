"""What the elastic checks need of a section that may be unsymmetric, or have holes."""

from functools import lru_cache
from typing import Any, NamedTuple

from tragwerk.sections.outlines import outline
from tragwerk.sections.polygons import moment_above
from tragwerk.sections.section import CrossSection


class Fibres(NamedTuple):
    """A section's area, and its elastic moduli to each of its extreme fibres."""

    A: float
    Iy: float
    Wy_top: float
    Wy_bottom: float
    Wz_right: float
    Wz_left: float


def gross_fibres(section: CrossSection) -> Fibres | None:
    """The figures of the whole section; None if it is known only by its properties."""
    if section.kind == "properties":
        return None
    s: Any = section  # A section with an outline has all these figures.
    # A table's modulus to the farthest fibre is kept, and the nearer fibre's follows from it.
    about_y, about_z = s.Wy * max(s.cz, s.h - s.cz), s.Wz * max(s.cy, s.b - s.cy)
    return Fibres(s.A, s.Iy, about_y / (s.h - s.cz), about_y / s.cz, about_z / (s.b - s.cy), about_z / s.cy)


def net_fibres(section: CrossSection) -> Fibres | None:
    """The figures of the section less its holes, about its own centroid."""
    net = section.composition.net if section.composition else None
    if net is None:
        return gross_fibres(section)
    return Fibres(net.A, net.Iy, net.Iy / net.top, net.Iy / net.bottom, net.Iz / net.right, net.Iz / net.left)


def least_figures(section: CrossSection) -> tuple[float | None, float | None]:
    """The area and the modulus about y that give the greatest stress, wherever the holes are and whatever its sign."""
    net = section.composition.net if section.composition else None
    return (section.A, section.Wy) if net is None else (net.A, min(net.Wy, section.Wy or net.Wy))


class Flanges(NamedTuple):
    """The two sides of a section's centroid, as the flanges of an I."""

    Iz_top: float
    Iz_bottom: float
    distance: float
    """hs, the distance between the two sides' levels ∫ y² z dA / ∫ y² dA."""


@lru_cache(maxsize=1024)
def flanges(section: CrossSection) -> Flanges:
    """The sides of a section that is symmetric about z."""
    upright = outline(section)
    upside_down = [ring[::-1] * (1, -1) for ring in upright]
    top, bottom = (moment_above(rings, 0.0, y_power=2) for rings in (upright, upside_down))
    distance = moment_above(upright, 0.0, 2, 1) / top + moment_above(upside_down, 0.0, 2, 1) / bottom
    return Flanges(top, bottom, distance)
