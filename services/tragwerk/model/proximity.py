"""What touches what, found with k-d trees. The number of candidates is held to the limit on work."""

from collections.abc import Iterator
from itertools import chain

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from tragwerk.mechanics.arrays import Floats, Ints, ranges
from tragwerk.wire.limits import Limits

_CHUNK = 256
_NUMBERS_FOR_A_PAIR = 10


def pieces_of(count: int, pairs: Ints) -> Ints:
    """The number of the connected piece that each of `count` things belongs to."""
    links = coo_array((np.ones(len(pairs), dtype=bool), (pairs[:, 0], pairs[:, 1])), shape=(count, count))
    return np.asarray(connected_components(links, directed=False)[1], dtype=np.intp)


def clusters(points: Floats, tolerance: float, limits: Limits) -> Ints:
    """The first point of the cluster that each point is in. Points within the tolerance of each other form one."""
    distinct, inverse = np.unique(points, axis=0, return_inverse=True)
    pairs = [np.column_stack(pair) for pair in _near(distinct, distinct, np.full(len(distinct), tolerance), limits)]
    piece = pieces_of(len(distinct), np.concatenate(pairs))[inverse.ravel()]
    return np.unique(piece, return_index=True)[1][piece]


def points_on_segments(
    points: Floats, starts: Floats, ends: Floats, tolerance: float, limits: Limits
) -> Iterator[tuple[int, int]]:
    """Each segment and point that lies on it, clear of its ends."""
    for segment, point, before, after in _beside(points, starts, ends, tolerance, limits):
        on = (before > tolerance / 2) & (after > tolerance / 2)
        yield from zip(segment[on].tolist(), point[on].tolist(), strict=True)


def points_near_segments(
    points: Floats, starts: Floats, ends: Floats, reach: float, limits: Limits
) -> Iterator[tuple[int, int]]:
    """Each segment and point within reach of it, but for those exactly at its ends."""
    for segment, point, _, _ in _beside(points, starts, ends, reach, limits):
        apart = (points[point] != starts[segment]).any(axis=1) & (points[point] != ends[segment]).any(axis=1)
        yield from zip(segment[apart].tolist(), point[apart].tolist(), strict=True)


def _beside(
    points: Floats, starts: Floats, ends: Floats, reach: float, limits: Limits
) -> Iterator[tuple[Ints, Ints, Floats, Floats]]:
    """Segments, points within reach of them, and the length of the segment before and after each point."""
    along = ends - starts
    lengths = np.linalg.norm(along, axis=1)
    for segment, point in _near(points, (starts + ends) / 2, lengths / 2 + reach, limits):
        offset, unit = points[point] - starts[segment], along[segment] / lengths[segment, None]
        at = np.clip(np.einsum("ij,ij->i", offset, unit), 0, lengths[segment])
        near = np.linalg.norm(offset - at[:, None] * unit, axis=1) <= reach
        yield segment[near], point[near], at[near], (lengths[segment] - at)[near]


def crossings(starts: Floats, ends: Floats, tolerance: float, limits: Limits) -> set[tuple[int, int]]:
    """The pairs of segments that pass through each other, clear of their ends."""
    middles, lengths = (starts + ends) / 2, np.linalg.norm(ends - starts, axis=1)
    units = (ends - starts) / lengths[:, None]
    found: set[tuple[int, int]] = set()
    for one, other in _near(middles, middles, lengths, limits):
        normal, gap = np.cross(units[one], units[other]), starts[other] - starts[one]
        sine = np.maximum(np.linalg.norm(normal, axis=1), 1e-12)
        cross = (sine > 1e-6) & (np.abs(np.einsum("ij,ij->i", gap, normal)) <= tolerance * sine)
        for this, that in ((one, other), (other, one)):
            at = np.einsum("ij,ij->i", np.cross(gap, units[that]), normal) / sine**2
            cross &= (at > tolerance) & (at < lengths[this] - tolerance)
        found.update(zip(np.minimum(one, other)[cross].tolist(), np.maximum(one, other)[cross].tolist(), strict=True))
    return found


def segment_pairs(starts: Floats, ends: Floats, radii: Floats, limits: Limits) -> Ints:
    """The pairs of segments that may come within the sum of their `radii`, the lower index first. Shape: (pairs, 2)."""
    lengths = np.linalg.norm(ends - starts, axis=1)
    step = max(float(np.median(lengths)) / 4, float(lengths.mean()) / 16)
    counts = np.ceil(lengths / step).astype(np.intp)
    segment, rank = ranges(counts)
    middles = starts[segment] + (ends - starts)[segment] * ((rank + 0.5) / counts[segment])[:, None]
    # Of each pair, the thicker finds the other.
    pairs = [segment[np.column_stack(pair)] for pair in _near(middles, middles, step + 2 * radii[segment], limits)]
    distinct: Ints = np.unique(np.sort(np.vstack(pairs), axis=1), axis=0)
    return distinct.compress(distinct[:, 0] != distinct[:, 1], axis=0)


def _near(points: Floats, centres: Floats, radii: Floats, limits: Limits) -> Iterator[tuple[Ints, Ints]]:
    """Each centre and point within its radius."""
    tree = KDTree(points)
    total = 0
    for first in range(0, len(centres), _CHUNK):
        chunk = slice(first, first + _CHUNK)
        counts = tree.query_ball_point(centres[chunk], radii[chunk], return_length=True)
        total += int(counts.sum())
        limits.require("work", total * _NUMBERS_FOR_A_PAIR)
        near = tree.query_ball_point(centres[chunk], radii[chunk], return_sorted=False)
        yield np.repeat(np.arange(first, first + len(counts)), counts), np.fromiter(chain(*near), dtype=np.intp)
