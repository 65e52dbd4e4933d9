"""The polygon of an area load, in the axes of its own plane."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.wire.errors import invalid

FLATNESS = 1e-3
"""The share of a polygon's greatest width by which a point may lie off its plane."""


class Strips(NamedTuple):
    """The areas that carriers take, each along a stretch and varying linearly. Positions are shares of a carrier."""

    carrier: Ints
    start: Floats
    end: Floats
    first: Floats
    """The area per unit of the share, at the start."""
    last: Floats
    """The same at the end."""

    @classmethod
    def from_rows(cls, rows: Floats) -> "Strips":
        """From rows of the five fields, of which some may run backward or hold nothing."""
        backward = rows[:, 1] > rows[:, 2]
        rows[backward] = rows[backward][:, [0, 2, 1, 4, 3]]
        rows = rows[(rows[:, 2] > rows[:, 1]) & np.any(rows[:, 3:], axis=1)]
        return cls(rows[:, 0].astype(np.intp), rows[:, 1], rows[:, 2], rows[:, 3], rows[:, 4])


@dataclass(frozen=True)
class Plane:
    """A plane polygon that does not cross itself."""

    origin: Floats
    axes: Floats
    """Two directions in the plane and the normal, as rows. The corners run counterclockwise about the normal."""
    corners: Floats
    """The corners in the first two of those axes. Shape: (corners, 2)."""
    width: float
    """The greatest distance between two corners."""

    @classmethod
    def through(cls, corners: Floats, pointer: str) -> "Plane":
        """The polygon with these global corners, which the request lists at `pointer`."""
        origin = corners.mean(axis=0)
        arms = corners - origin
        width = float(np.linalg.norm(arms[:, None] - arms, axis=2).max())
        arms = arms[np.linalg.norm(np.roll(arms, -1, axis=0) - arms, axis=1) > 1e-9 * width]
        normal = np.cross(arms, np.roll(arms, -1, axis=0)).sum(axis=0)
        if not np.linalg.norm(normal) > 1e-9 * width**2:
            raise invalid(pointer, "The corners enclose no area: they lie in one line, or the polygon crosses itself.")
        normal /= np.linalg.norm(normal)
        if np.abs(arms @ normal).max() > FLATNESS * width:
            raise invalid(pointer, "The corners do not lie in one plane. Split the area into plane polygons.")
        along = np.cross(np.cross(normal, arms[1] - arms[0]), normal)
        along /= np.linalg.norm(along)
        axes = np.array([along, np.cross(normal, along), normal])
        flat = arms @ axes[:2].T
        shares, others = crossing_shares(edges_of(flat), edges_of(flat))
        if ((np.abs(shares - 0.5) < 0.5 - 1e-9) & (np.abs(others - 0.5) < 0.5 + 1e-9)).any():
            raise invalid(pointer, "The polygon crosses or touches itself. List its corners in order round its edge.")
        return cls(origin, axes, flat, width)

    @property
    def tolerance(self) -> float:
        return FLATNESS * self.width

    def holds(self, points: Floats) -> Flags:
        """Whether each global point lies in the plane, inside the polygon or not."""
        return np.asarray(np.abs((points - self.origin) @ self.axes[2]) <= self.tolerance)

    def flat(self, points: Floats) -> Floats:
        """Global points in the plane's two axes."""
        return np.asarray((points - self.origin) @ self.axes[:2].T)


def edges_of(corners: Floats) -> Floats:
    """A polygon's edges as segments. Shape: (edges, 2, 2)."""
    return np.stack([corners, np.roll(corners, -1, axis=0)], axis=1)


def within(edges: Floats, points: Floats, tolerance: float) -> Flags:
    """Whether each point lies in the polygon or on its edge."""
    along, gap = edges[:, 1] - edges[:, 0], points[:, None] - edges[:, 0]
    nearest = ((gap * along).sum(axis=2) / (along**2).sum(axis=1)).clip(0, 1)
    on_edge = (np.linalg.norm(gap - nearest[..., None] * along, axis=2) <= tolerance).any(axis=1)
    passes = (gap[..., 1] > 0) != (gap[..., 1] > along[:, 1])
    return np.asarray(on_edge | ((passes & (cross(along, gap) * along[:, 1] > 0)).sum(axis=1) % 2 == 1))


def area_of(corners: Floats) -> float:
    """A polygon's area, negative if it runs clockwise."""
    return float(cross(corners - corners[0], np.roll(corners, -1, axis=0) - corners[0]).sum()) / 2


def cross(first: Floats, second: Floats) -> Floats:
    """The cross product of vectors in a plane."""
    return np.asarray(first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0])


def crossing_shares(segments: Floats, others: Floats) -> tuple[Floats, Floats]:
    """Where the lines of each two segments meet, as a share of each; NaN if they are parallel."""
    along, other = (segments[:, 1] - segments[:, 0])[:, None], others[:, 1] - others[:, 0]
    gap, sine = others[:, 0] - segments[:, None, 0], cross(along, other)
    sine[np.abs(sine) <= 1e-9 * np.linalg.norm(along, axis=-1) * np.linalg.norm(other, axis=-1)] = np.nan
    return cross(gap, other) / sine, cross(gap, along) / sine
