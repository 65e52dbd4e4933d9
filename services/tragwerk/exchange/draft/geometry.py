"""Vectors and axes. A set of axes is a 3 × 3 array with x, y and z as its rows."""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np

from tragwerk.mechanics.arrays import Floats

GLOBAL_AXES: Floats = np.eye(3)
DOWN: Floats = np.array([0.0, 0.0, -1.0])
CHORDS = "a circular arc is replaced by straight members, each of at most 5°."
ROUNDING = 1e-9
_PARALLEL = 1e-5
_WIDEST_CHORD = math.radians(5)


def norm(vector: Floats) -> float:
    return math.hypot(*vector)


def cross(a: Floats, b: Floats) -> Floats:
    # Ten times as fast as np.cross, for a single pair.
    (ax, ay, az), (bx, by, bz) = a.tolist(), b.tolist()
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])


def axes_towards(x: Floats, axis: Literal["y", "z"], hint: Floats) -> Floats | None:
    """Axes along `x` whose y or z leans towards `hint`; None if `hint` is parallel to `x`."""
    square = cross(hint, x)
    if not norm(square) > _PARALLEL * norm(hint) * norm(x):
        return None
    x, square = x / norm(x), square / norm(square)
    return np.array([x, square, cross(x, square)] if axis == "z" else [x, cross(x, square), -square])


def turned(angle: float) -> Floats:
    """Axes turned about x, right-handed, in terms of those before the turn."""
    cos, sin = round(math.cos(angle), 15), round(math.sin(angle), 15)
    return np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]])


def six_in_axes(values: Sequence[float], given: Floats, wanted: Floats) -> tuple[list[float], bool]:
    """Six stiffnesses, each moved to the nearest of the `wanted` axes, and whether that changes nothing."""
    cosines = np.abs(wanted @ given.T)
    free = cosines.copy()
    nearest = [0, 0, 0]
    for _ in range(3):
        row, column = divmod(int(free.argmax()), 3)
        nearest[row] = column
        free[row, :] = free[:, column] = -1
    moved = [values[first + column] for first in (0, 3) for column in nearest]
    mixed = np.argwhere(cosines > _PARALLEL)
    return moved, all(moved[first + row] == values[first + column] for row, column in mixed for first in (0, 3))


def components(vector: Floats) -> list[tuple[int, float]]:
    """The axes along which a vector is more than rounding error, with its size along each."""
    least = ROUNDING * norm(vector)
    return [(axis, value) for axis, value in enumerate(vector.tolist()) if abs(value) > least]


def arc_corners(start: Floats, middle: Floats, end: Floats) -> list[Floats]:
    """The inner corners of chords that follow the circular arc from `start` to `middle`, whose circle meets `end`."""
    u, v = middle - start, end - start
    normal = cross(u, v)
    if not norm(normal) > _PARALLEL * norm(u) * norm(v):
        return []
    centre = start + cross(u @ u * v - v @ v * u, normal) / (2 * normal @ normal)
    radial = start - centre
    tangent = cross(normal / norm(normal), radial)
    sweep = math.atan2((middle - centre) @ tangent, (middle - centre) @ radial) % math.tau
    return [centre + math.cos(angle) * radial + math.sin(angle) * tangent for angle in chord_angles(sweep)]


def chord_angles(sweep: float) -> list[float]:
    """The angles of the inner corners of the chords that stand for an arc."""
    count = math.ceil(abs(sweep) / _WIDEST_CHORD - 1e-6)
    return [sweep * step / count for step in range(1, count)]
