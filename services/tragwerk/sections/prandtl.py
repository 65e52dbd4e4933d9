"""Saint-Venant's torsion constant of any outline, from Prandtl's stress function on a mesh of triangles."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import spsolve
from scipy.spatial import Delaunay, QhullError

from tragwerk.mechanics.arrays import Floats
from tragwerk.sections.polygons import Ring, cross, edges

_Triangles = NDArray[np.integer]
_MOST_POINTS = 1500


def torsion_constant(rings: Sequence[Ring]) -> float | None:
    """It of the figure; None where its walls are too thin to mesh. Rings that touch act as one."""
    starts, ends = (corners - rings[0][0] for corners in edges(rings))
    area, lengths = float(cross(starts, ends).sum()) / 2, np.linalg.norm(ends - starts, axis=1)
    spacing = min(2 * area / lengths.sum(), lengths.sum() / 40)
    while (counts := np.ceil(lengths / spacing)).sum() <= _MOST_POINTS:
        rim = [np.linspace(a, b, int(n), endpoint=False) for a, b, n in zip(starts, ends, counts, strict=True)]
        points = np.unique(np.round(np.concatenate(rim) / spacing, 7), axis=0) * spacing
        try:
            mesh = Delaunay(points)
        except QhullError:
            return None
        areas = _areas(points, mesh.simplices)
        solid = (_winding(points[mesh.simplices].mean(axis=1), starts, ends) > 0) & (areas > 1e-6 * spacing**2)
        # The triangles follow the rings only if their points are close enough.
        if math.isclose(areas[solid].sum(), area, rel_tol=1e-4):
            return _extrapolated(points, mesh.simplices[solid], mesh.simplices[~solid], mesh.convex_hull)
        spacing /= 2
    return None


def _areas(points: Floats, triangles: _Triangles) -> Floats:
    a, b, c = points[triangles.T]
    return abs(cross(b - a, c - a)) / 2


def _winding(places: Floats, starts: Floats, ends: Floats) -> NDArray[np.int64]:
    count = np.zeros(len(places), dtype=np.int64)
    for start, end in zip(starts, ends, strict=True):
        left = cross(end - start, places - start) > 0
        above_start, above_end = places[:, 1] >= start[1], places[:, 1] >= end[1]
        count += above_start & ~above_end & left
        count -= above_end & ~above_start & ~left
    return count


def _extrapolated(points: Floats, solid: _Triangles, void: _Triangles, hull: _Triangles) -> float:
    """It, from four and eight layers of triangles across a wall. The error falls with the square of their size."""
    # The function is level along each rim, so the points that a void or the hull ties share one unknown.
    ties = np.concatenate([_sides(void), hull])
    filling = np.bincount(void[:, 0], 2 * _areas(points, void), len(points)).astype(float)
    found = []
    for level in range(3):
        sides, side_of = np.unique(np.sort(_sides(solid), axis=1), axis=0, return_inverse=True)
        middles = len(points) + side_of.reshape(3, -1)
        on_rim = np.flatnonzero(np.bincount(side_of.ravel()) == 1)
        ties = np.concatenate([ties, np.column_stack([sides[on_rim, 0], len(points) + on_rim])])
        points = np.concatenate([points, points[sides].mean(axis=1)])
        corners = [np.column_stack([solid[:, at], middles[at], middles[at - 1]]) for at in range(3)]
        solid = np.concatenate([middles.T, *corners])
        if level:
            found.append(_solve(points, solid, ties, filling, int(hull[0, 0])))
    return (4 * found[1] - found[0]) / 3


def _sides(triangles: _Triangles) -> _Triangles:
    return np.concatenate([triangles[:, [0, 1]], triangles[:, [1, 2]], triangles[:, [2, 0]]])


def _solve(points: Floats, solid: _Triangles, ties: _Triangles, filling: Floats, outside: int) -> float:
    """Twice the volume under the stress function, which spans the holes too."""
    count, unknown = connected_components(coo_array((np.ones(len(ties)), ties.T), shape=(len(points),) * 2))
    areas, at = _areas(points, solid), unknown[solid]
    opposite = points[np.roll(solid, 1, axis=1)] - points[np.roll(solid, 2, axis=1)]
    entries = np.einsum("tik,tjk->tij", opposite, opposite) / (4 * areas[:, None, None])
    rows, columns = np.repeat(at, 3, axis=1).ravel(), np.tile(at, 3).ravel()
    stiffness = coo_array((entries.ravel(), (rows, columns)), shape=(count, count)).tocsc()
    load = np.bincount(at.ravel(), np.repeat(2 * areas / 3, 3), count)
    load += np.bincount(unknown[: len(filling)], filling, count)
    free = np.flatnonzero((np.arange(count) != unknown[outside]) & (stiffness.diagonal() > 0))
    return float(load[free] @ spsolve(stiffness[free][:, free], load[free]))
