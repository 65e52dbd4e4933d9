"""A plane or space model of straight bars."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints, ranges
from tragwerk.mechanics.failures import TooMuchWork
from tragwerk.mechanics.members import Members
from tragwerk.mechanics.pieces import Pieces

FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")
FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")
UX, UY, UZ, RX, RY, RZ = range(6)
"""Indices of a node's freedoms, and equally of a member's local forces and releases."""
IN_PLANE = (UX, UZ, RY)

NEARLY_VERTICAL = np.sin(0.001)
"""The sine of the lean up to which a member gets the axes of a vertical one."""
# A member works as one or two plane frame elements, its "planes". Each has a rod action (stretching in the first,
# twisting in the second), a deflection and a slope. These are their local components, and the slope's sign.
_PLANE_COMPONENTS = np.array([[UX, UZ, RY], [RX, UY, RZ]])
_PLANE_SIGNS = np.array([[1.0, 1.0, -1.0], [1.0, 1.0, 1.0]])
_NUMBERS_PER_GROUND_PART = 2000
_NO_MEMBERS, _NO_POSITIONS = np.empty(0, dtype=np.intp), np.empty(0)


class Couplings(NamedTuple):
    """Springs against the difference in one global `freedom` between pairs of nodes, as a taut string gives."""

    nodes: Ints
    freedom: int
    stiffness: Floats


class TiedNodes(NamedTuple):
    """Nodes that move as one rigid body. A diaphragm ties only their movement in a level plane: ux, uy and rz."""

    nodes: Ints
    is_diaphragm: bool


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
    one_way_supports: Floats | None = None
    """The only sign that each reaction can have, or 0 for either. See `lift_off`. Shape: (n, 6)."""
    links: tuple[TiedNodes, ...] = ()
    """The rigid bodies and diaphragms. No node is in two."""
    couplings: Couplings | None = None
    """Springs between nodes."""
    most_numbers: int = field(default=50_000_000, repr=False)
    """How many numbers the working arrays may hold."""

    @property
    def is_plain(self) -> bool:
        """Whether all members are prismatic, bend about their principal axes, and meet directly at their nodes."""
        extras = (self.EIyz, self.taper, self.foundation, self.end_springs, self.offsets, self.one_way_supports)
        return all(extra is None for extra in extras) and not self.links

    @property
    def is_linear(self) -> bool:
        """Whether load cases superpose: no member goes slack, and no support lifts."""
        return self.one_way is None and self.one_way_supports is None

    @property
    def node_count(self) -> int:
        return len(self.coordinates)

    @property
    def plane_count(self) -> int:
        """How many planes of bending a member has."""
        return self.dimensions - 1

    @property
    def restrained(self) -> Flags:
        """The freedoms that a support holds, rigidly or by a spring. Shape: (n, 6)."""
        return self.fixed if self.springs is None else self.fixed | (self.springs > 0)

    @cached_property
    def freedoms(self) -> Ints:
        """Which of the six freedoms a node has."""
        return np.array(IN_PLANE if self.dimensions == 2 else range(6))

    @cached_property
    def end_points(self) -> Floats:
        """Where the members start and end: at their nodes, or at the tips of their offsets. Shape: (m, 2, 3)."""
        return self.coordinates[self.ends] if self.offsets is None else self.coordinates[self.ends] + self.offsets

    @cached_property
    def chords(self) -> Floats:
        """The vector from each member's start to its end. Shape: (m, 3)."""
        return self.end_points[:, 1] - self.end_points[:, 0]

    @cached_property
    def lengths(self) -> Floats:
        """The members' own lengths, which offsets set apart from the distances of their nodes."""
        lengths: Floats = np.sqrt((self.chords**2).sum(axis=1))
        return lengths

    @cached_property
    def size(self) -> float:
        """The greatest extent along an axis."""
        return float((self.coordinates.max(axis=0) - self.coordinates.min(axis=0)).max())

    @cached_property
    def axes(self) -> Floats:
        """Each member's local x, y and z as rows. Shape: (m, 3, 3)."""
        return local_axes(self.chords) if self.member_axes is None else self.member_axes

    @cached_property
    def planes(self) -> Floats:
        """The matrices that pick each plane's rod action, deflection and slope from six local components.

        Shape: (planes, m, 3, 6).
        """
        picks = np.eye(6)[_PLANE_COMPONENTS] * _PLANE_SIGNS[..., None]
        planes: Floats = picks[: self.plane_count, None].repeat(self.member_count, axis=1)
        if self.dimensions == 2 and self.member_axes is not None:
            planes[0, self.bends_about_z, 1:] = picks[1, 1:]
        return planes

    def by_plane(self, along_z: Floats | float, along_y: Floats | float) -> Floats:
        """A property of deflection along local z or y, for each plane. Shape: (planes, m)."""
        values = np.empty((self.plane_count, self.member_count))
        values[0] = along_z
        if self.dimensions == 3:
            values[1] = along_y
        elif self.member_axes is not None:
            values[0] = np.where(self.bends_about_z, along_y, along_z)
        return values

    @cached_property
    def least_bending_stiffness(self) -> Floats:
        """Each member's EI about its weakest axis, of those about which it can bend in this model."""
        by_plane = self.by_plane(self.EIy, self.EIz)
        if self.EIyz is None:
            return np.asarray(by_plane.min(axis=0))
        greatest = by_plane.mean(axis=0) + np.hypot((by_plane[0] - by_plane[1]) / 2, self.EIyz)
        return np.asarray((by_plane.prod(axis=0) - self.EIyz**2) / greatest)

    @cached_property
    def ground_parts(self) -> Ints:
        """Into how many equal parts each member must be cut, so that none outreaches the decay of its ground's waves.

        In bending that length is Hetényi's 1 / λ = ⁴√(4 EI / k).
        """
        if self.foundation is None:
            return np.ones(self.member_count, dtype=np.intp)
        across = self.by_plane(self.foundation[:, UZ], self.foundation[:, UY])
        by_bending = (across.max(axis=0) / (4 * self.least_bending_stiffness)) ** 0.25
        by_shear = np.sqrt(across / self.by_plane(self.GAz, self.GAy)).max(axis=0)
        waves = np.max([by_bending, by_shear, np.sqrt(self.foundation[:, UX] / self.EA)], axis=0) * self.lengths
        self.allow(int(min(_NUMBERS_PER_GROUND_PART * (waves * self.is_founded).sum(), 1e18)))
        return np.asarray(np.maximum(np.ceil(waves), 1).astype(np.intp))

    def pieces(self, member: Ints = _NO_MEMBERS, at: Floats = _NO_POSITIONS) -> Pieces:
        """The members cut at these positions, and wherever their taper or their ground calls for a new polynomial."""
        if self.taper is not None:
            member, at = np.append(member, self.taper.pieces.line), np.append(at, self.taper.pieces.start)
        if self.foundation is not None:
            parent, rank = ranges(self.ground_parts)
            member, at = np.append(member, parent), np.append(at, rank * (self.lengths / self.ground_parts)[parent])
        return Pieces.cut(self.lengths, member, at)

    def allow(self, numbers: int) -> None:
        """Raise `TooMuchWork` if the working arrays may not hold so many numbers."""
        if numbers > self.most_numbers:
            raise TooMuchWork(numbers)

    @cached_property
    def bends_about_z(self) -> Flags:
        """The members of a plane model that bend about their local z."""
        return np.abs(self.axes[:, 2, 1]) > 0.5


def local_axes(chords: Floats, roll: Floats | None = None) -> Floats:
    """The members' axes as rows. Shape: (m, 3, 3).

    x runs along the chord, and y = Z × x, or global Y if x is vertical. y and z are then turned by `roll` degrees.
    """
    axes = np.zeros((len(chords), 3, 3))
    x, y = axes[:, 0], axes[:, 1]
    x[:] = _unit(chords)
    y[:, 0], y[:, 1] = -x[:, 1], x[:, 0]
    vertical = np.hypot(x[:, 0], x[:, 1]) <= NEARLY_VERTICAL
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


def arm_matrices(arms: Floats) -> Floats:
    """The matrices that give the six movements of a rigid arm's tip from those of its root. Shape: (arms, 6, 6)."""
    matrices = np.tile(np.eye(6), (len(arms), 1, 1))
    matrices[:, :3, 3:] = np.cross(np.eye(3), arms[:, None]).swapaxes(1, 2)
    return matrices


def both_rotations(axes: Floats) -> Floats:
    """The matrices that turn translations and rotations alike into these axes. Shape: (axes, 6, 6)."""
    both = np.zeros((len(axes), 6, 6))
    both[:, :3, :3] = both[:, 3:, 3:] = axes
    return both


def _unit(vectors: Floats) -> Floats:
    unit: Floats = vectors / np.sqrt((vectors**2).sum(axis=1, keepdims=True))
    return unit


def _cross(a: Floats, b: Floats) -> Floats:
    """As `np.cross`, whose overhead would be felt in a small beam."""
    (ax, ay, az), (bx, by, bz) = a.T, b.T
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx]).T
