"""Plane polygons: rounding their corners, and integrating over their area.

A ring is an array of (y, z) corners: anticlockwise around material, clockwise around a hole.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Floats

Ring = Floats | Sequence[tuple[float, float]]
Corner = tuple[float, float, float]
"""A corner's y and z, and the radius to which it is rounded."""
_GAUSS = ((0.5 - math.sqrt(0.15), 5 / 18), (0.5, 8 / 18), (0.5 + math.sqrt(0.15), 5 / 18))


class AreaMoments(NamedTuple):
    """A plane figure's area, centroid and second moments about the centroid."""

    A: float
    y: float
    """The centroid's place, in the coordinates of the rings; so is `z`."""
    z: float
    Iy: float
    Iz: float
    Iyz: float
    """The product of inertia, ∫ y z dA."""
    left: float
    """The distance from the centroid to the farthest fibre on the −y side; the next three likewise."""
    right: float
    bottom: float
    top: float

    @property
    def b(self) -> float:
        return self.left + self.right

    @property
    def h(self) -> float:
        return self.bottom + self.top

    @property
    def Wy(self) -> float:
        """The elastic modulus about y, to the farthest fibre."""
        return self.Iy / max(self.bottom, self.top)

    @property
    def Wz(self) -> float:
        """The elastic modulus about z, to the farthest fibre."""
        return self.Iz / max(self.left, self.right)

    @property
    def Iu(self) -> float:
        """The greater principal second moment."""
        return (self.Iy + self.Iz) / 2 + math.hypot((self.Iy - self.Iz) / 2, self.Iyz)

    @property
    def Iv(self) -> float:
        """The lesser principal second moment."""
        return (self.Iy * self.Iz - self.Iyz**2) / self.Iu

    def named(self, names: str) -> dict[str, Any]:
        """The figures with these names, which spaces part."""
        return {name: getattr(self, name) for name in names.split()}


def edges(rings: Sequence[Ring]) -> tuple[Floats, Floats]:
    """The start and the end of every side. Shapes: (sides, 2)."""
    return np.concatenate(rings, dtype=float), np.concatenate([np.roll(ring, -1, axis=0) for ring in rings])


def cross(u: Floats, v: Floats) -> Floats:
    """The cross product of plane vectors, which lie along the last axis."""
    return u[..., 0] * v[..., 1] - u[..., 1] * v[..., 0]


def signed_area(ring: Ring) -> float:
    """The area within a ring; negative if it runs clockwise."""
    return float(cross(*edges([ring])).sum()) / 2


def area_moments(rings: Sequence[Ring]) -> AreaMoments:
    """The integrals over the figure, by Green's theorem. Raises `ValueError` if the rings enclose no material."""
    starts, ends = edges(rings)
    twice = cross(starts, ends)
    area = float(twice.sum()) / 2
    require(area > 0)
    centroid = twice @ (starts + ends) / (6 * area)
    starts, ends = starts - centroid, ends - centroid
    (y0, z0), (y1, z1), twice = starts.T, ends.T, cross(starts, ends)
    Iy, Iz = (float(twice @ (u * u + u * v + v * v)) / 12 for u, v in ((z0, z1), (y0, y1)))
    require(min(Iy, Iz) > 0)
    Iyz = float(twice @ (y0 * z1 + 2 * y0 * z0 + 2 * y1 * z1 + y1 * z0)) / 24
    (y, z), (left, bottom), (right, top) = centroid.tolist(), (-starts.min(0)).tolist(), starts.max(0).tolist()
    return AreaMoments(area, y, z, Iy, Iz, Iyz, left, right, bottom, top)


def moment_above(rings: Sequence[Ring], level: float, y_power: int = 0, z_power: int = 0) -> float:
    """∫ yᵐ zⁿ dA over the part of the figure above z = `level`, for m + n up to 4."""
    return float(moments_above(rings, np.array([level]), y_power, z_power)[0])


def moments_above(rings: Sequence[Ring], levels: Floats, y_power: int = 0, z_power: int = 0) -> Floats:
    """`moment_above` for each of several levels."""
    y0, z0, z1, slope = _sides(rings)
    # Green's theorem with ∮ … dz, to which the level cut adds nothing. Three Gauss points a side are exact.
    low, high = np.maximum(z0, levels[:, None]), np.maximum(z1, levels[:, None])
    total = np.zeros(len(levels))
    for share, weight in _GAUSS:
        z = low + (high - low) * share
        total += weight * ((y0 + slope * (z - z0)) ** (y_power + 1) * z**z_power * (high - low)).sum(axis=1)
    return total / (y_power + 1)


def widths(rings: Sequence[Ring], levels: Floats) -> Floats:
    """The figure's width at each level z; where it changes by a step, that just above."""
    (y0, z0, z1, slope), z = _sides(rings), levels[:, None]
    return np.asarray((((z1 > z).astype(float) - (z0 > z)) * (y0 + slope * (z - z0))).sum(axis=1))


def transposed(rings: Sequence[Floats]) -> list[Floats]:
    """The rings with y and z exchanged."""
    return [ring[::-1, ::-1] for ring in rings]


def rounded(corners: Sequence[Corner], segments: int) -> Floats:
    """The ring through these corners, in which each rounded one is an arc of `segments` sides."""
    places = [complex(y, z) for y, z, _ in corners]
    neighbours = zip(places[-1:] + places[:-1], places, places[1:] + places[:1], corners, strict=True)
    points = np.concatenate([_arc(before, at, after, corner[2], segments) for before, at, after, corner in neighbours])
    # Arcs that meet, as those of a circle do, share a point.
    points = points[np.abs(points - np.roll(points, 1)) > 1e-12 * np.abs(points).max()]
    return np.column_stack([points.real, points.imag])


def require(possible: bool) -> None:
    """Raises `ValueError` for dimensions that make no figure."""
    if not possible:
        raise ValueError("impossible dimensions")


def _sides(rings: Sequence[Ring]) -> tuple[Floats, Floats, Floats, Floats]:
    """Each side's y and z at its start, its z at its end, and dy / dz; that is 0 for a level side."""
    starts, ends = edges(rings)
    (y0, z0), (y1, z1) = starts.T, ends.T
    return y0, z0, z1, np.divide(y1 - y0, z1 - z0, out=np.zeros_like(y0), where=z1 != z0)


def _arc(before: complex, at: complex, after: complex, radius: float, segments: int) -> Any:
    if not radius or at in (before, after):
        return np.array([at])
    incoming = (at - before) / abs(at - before)
    turn = float(np.angle((after - at) / incoming))
    per_radius = math.tan(abs(turn) / 2)
    # A toe radius can be larger than the tip has room for.
    radius = min(radius, abs(at - before) / per_radius, abs(after - at) / per_radius)
    start = at - incoming * radius * per_radius
    centre = start + incoming * 1j * math.copysign(radius, turn)
    return centre + (start - centre) * np.exp(1j * np.linspace(0.0, turn, segments + 1))
