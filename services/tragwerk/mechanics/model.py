"""A plane or space model of straight, prismatic bars."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.failures import TooMuchWork
from tragwerk.mechanics.members import Members

FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")
FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")
UX, UY, UZ, RX, RY, RZ = range(6)
"""Indices of a node's freedoms, and equally of a member's local forces and releases."""
IN_PLANE = (UX, UZ, RY)

_NEARLY_VERTICAL = np.sin(0.001)
# A member works as one or two plane frame elements, its "planes". Each has a rod action (stretching in the first,
# twisting in the second), a deflection and a slope. These are their local components, and the slope's sign.
_PLANE_COMPONENTS = np.array([[UX, UZ, RY], [RX, UY, RZ]])
_PLANE_SIGNS = np.array([[1.0, 1.0, -1.0], [1.0, 1.0, 1.0]])


class Couplings(NamedTuple):
    """Springs against the difference in one global `freedom` between pairs of nodes, as a taut string gives."""

    nodes: Ints
    freedom: int
    stiffness: Floats


@dataclass(frozen=True, kw_only=True)
class BarModel(Members):
    """The members with the n nodes that they join, and the supports of those."""

    dimensions: int
    """2 for a model in X–Z, or 3."""
    coordinates: Floats
    """The nodes' X, Y and Z. Shape: (n, 3)."""
    fixed: Flags
    """The freedoms that are held rigidly, along the supports' axes. Shape: (n, 6)."""
    springs: Floats | None = None
    """The stiffness of the elastic supports, along the supports' axes. Shape: (n, 6)."""
    support_axes: Floats | None = None
    """Each node's x, y and z as rows; by default the global axes. Shape: (n, 3, 3)."""
    couplings: Couplings | None = None
    """Springs between nodes."""
    most_numbers: int = field(default=50_000_000, repr=False)
    """How many numbers the working arrays may hold."""

    @property
    def is_plain(self) -> bool:
        """Whether all members are prismatic, bend about their principal axes, and meet directly at their nodes."""
        return True

    @property
    def node_count(self) -> int:
        return len(self.coordinates)

    @property
    def plane_count(self) -> int:
        return self.dimensions - 1

    @cached_property
    def freedoms(self) -> Ints:
        """Which of the six freedoms a node has."""
        return np.array(IN_PLANE if self.dimensions == 2 else range(6))

    @cached_property
    def chords(self) -> Floats:
        return self.coordinates[self.ends[:, 1]] - self.coordinates[self.ends[:, 0]]

    @cached_property
    def lengths(self) -> Floats:
        lengths: Floats = np.sqrt((self.chords**2).sum(axis=1))
        return lengths

    @cached_property
    def size(self) -> float:
        """The greatest extent along an axis."""
        return float((self.coordinates.max(axis=0) - self.coordinates.min(axis=0)).max())

    @cached_property
    def axes(self) -> Floats:
        return local_axes(self.chords) if self.member_axes is None else self.member_axes

    @cached_property
    def planes(self) -> Floats:
        """(planes, m, 3, 6): picks each plane's rod action, deflection and slope from six local components."""
        picks = np.eye(6)[_PLANE_COMPONENTS] * _PLANE_SIGNS[..., None]
        planes: Floats = picks[: self.plane_count, None].repeat(self.member_count, axis=1)
        if self.dimensions == 2 and self.member_axes is not None:
            planes[0, self.bends_about_z, 1:] = picks[1, 1:]
        return planes

    def by_plane(self, along_z: Floats | float, along_y: Floats | float) -> Floats:
        """(planes, m): a property of deflection along local z or y, for each plane."""
        values = np.empty((self.plane_count, self.member_count))
        values[0] = along_z
        if self.dimensions == 3:
            values[1] = along_y
        elif self.member_axes is not None:
            values[0] = np.where(self.bends_about_z, along_y, along_z)
        return values

    def allow(self, numbers: int) -> None:
        if numbers > self.most_numbers:
            raise TooMuchWork(numbers)

    @cached_property
    def bends_about_z(self) -> Flags:
        """The members of a plane model that bend about their local z."""
        return np.abs(self.axes[:, 2, 1]) > 0.5


def local_axes(chords: Floats, roll: Floats | None = None) -> Floats:
    """(m, 3, 3): x along each chord; y = Z × x, or global Y if x is vertical; then turned about x by `roll` degrees."""
    axes = np.zeros((len(chords), 3, 3))
    x, y = axes[:, 0], axes[:, 1]
    x[:] = _unit(chords)
    y[:, 0], y[:, 1] = -x[:, 1], x[:, 0]
    vertical = np.hypot(x[:, 0], x[:, 1]) <= _NEARLY_VERTICAL
    if vertical.any():
        y[vertical] = (0.0, 1.0, 0.0) - x[vertical] * x[vertical, 1:2]
    y[:] = _unit(y)
    axes[:, 2] = _cross(x, y)
    if roll is not None and roll.any():
        angle = np.radians(roll % 360)
        # Quarter turns are made exact, so that a plane model stays in its plane.
        cos, sin = (np.where(roll % 90 == 0, value.round(), value)[:, None] for value in (np.cos(angle), np.sin(angle)))
        axes[:, 1], axes[:, 2] = cos * y + sin * axes[:, 2], cos * axes[:, 2] - sin * y
    return axes


def carried_axes(axes: Floats, chords: Floats) -> Floats:
    """The axes of members whose chords have turned a little."""
    x = _unit(chords)
    y = _unit(_cross(axes[:, 2], x))
    return np.stack([x, y, _cross(x, y)], axis=1)


def _unit(vectors: Floats) -> Floats:
    unit: Floats = vectors / np.sqrt((vectors**2).sum(axis=1, keepdims=True))
    return unit


def _cross(a: Floats, b: Floats) -> Floats:
    """As `np.cross`, whose overhead would be felt in a small beam."""
    (ax, ay, az), (bx, by, bz) = a.T, b.T
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx]).T
