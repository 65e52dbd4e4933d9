"""Lateral-torsional buckling of a straight beam with free ends, as the eigenvalue of a thin-walled bar.

The section is symmetric about its axis of bending. With the twist φ and the lateral deflection v, the beam buckles
at the factor λ on its loads that makes this stationary (Timoshenko and Gere, Theory of Elastic Stability, 6.3):

    ∫ (E Iz v″² + G It φ′² + E Iw φ″²) dx + λ ∫ 2 M v″ φ dx − λ zg ∫ V (φ²)′ dx

The last term is the work of loads that act at the height zg above the shear centre. The twist is a chain of cubic
elements. The deflection needs none: v″ is −λ M φ / (E Iz), less what the lateral reactions take from it.
"""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats

# The ends of a segment's elements, as shares of its length. They crowd where a section that hardly warps has a kink.
_TOWARD_TIP = np.array([0.0, 0.02, 0.1, 0.3, 0.62, 1.0])
_BETWEEN_FORKS = np.array([0.0, 0.04, 0.25, 0.5, 0.75, 0.96, 1.0])
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(4)
# A cubic element's shape functions, as the coefficients of 1, s, s² and s³.
_HERMITE = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]], dtype=float).T
_SAME_FORK = 0.03
"""Forks that are closer than this share of the longest segment count as one."""
_NUMBERS_AT_ONCE = 20_000


class ForkedBeam:
    """A beam's restraints against lateral-torsional buckling, for any section and any loads.

    `bounds` are the ends of its segments, ascending. Each is a fork, which holds v and φ, unless it is `free`. One
    that is `built_in` also holds v′ and keeps the section from warping. `breaks` are where the diagrams have kinks.
    """

    def __init__(self, bounds: Floats, free: Flags, built_in: Flags, breaks: Floats) -> None:
        distinct = _distinct(bounds, free, built_in)
        bounds, free, built_in = bounds[distinct], free[distinct], built_in[distinct]
        self._length = length = bounds[-1] - bounds[0]
        places = (bounds - bounds[0]) / length
        nodes = _mesh(places, free)
        cuts = np.union1d(nodes, np.clip((breaks - bounds[0]) / length, 0.0, 1.0))
        cells = np.diff(cuts)[:, None]
        points = (cuts[:-1, None] + cells * (1 + _GAUSS_POINTS) / 2).ravel()
        weights = (cells * _GAUSS_WEIGHTS / 2).ravel()
        self.x: Floats = bounds[0] + length * points
        """The positions at which `load_factors` needs the moment and the shear."""

        at_bound = 2 * np.abs(nodes - places[:, None]).argmin(axis=1)
        kept = np.setdiff1d(np.arange(2 * len(nodes)), [*at_bound[~free], *(at_bound[built_in] + 1)])
        twist, slope, curvature = (shapes[:, kept] * np.sqrt(weights)[:, None] for shapes in _shapes(nodes, points))
        # In the modes of warping over uniform torsion, the stiffness of every section is diagonal.
        scaling = np.linalg.inv(np.linalg.cholesky(slope.T @ slope)).T
        _, singular, modes = np.linalg.svd(curvature @ scaling, full_matrices=False)
        self._warping = singular**2
        self._twist, self._slope = twist @ scaling @ modes.T, slope @ scaling @ modes.T
        self._steps = 8 + 2 * len(bounds)
        self._redundant = _lateral_redundants(places[~free], places[built_in], points, weights)

    def load_factors(
        self, moments: Floats, shears: Floats, EIz: Floats, GIt: Floats, EIw: Floats, height: Floats
    ) -> Floats:
        """The least factor on the loads at which the beam buckles; infinite without a moment.

        `moments` M, sagging positive, and `shears` V = M′ have `x` as their last axis. Their other axes broadcast with
        the stiffnesses and with the loads' `height` zg.
        """
        shape = np.broadcast_shapes(moments.shape[:-1], *map(np.shape, (EIz, GIt, EIw, height)))
        diagrams = [np.broadcast_to(each, (*shape, len(self.x))).reshape(-1, len(self.x)) for each in (moments, shears)]
        figures = [np.broadcast_to(each, shape).ravel() for each in (EIz, GIt, EIw, height)]
        inverse, step = np.zeros(len(figures[0])), _NUMBERS_AT_ONCE // len(self.x) + 1
        for first in range(0, len(inverse), step):
            inverse[first : first + step] = self._inverse_factors(
                *(a[first : first + step] for a in diagrams + figures)
            )
        factors: Floats = np.divide(1.0, inverse, out=np.full(len(inverse), np.inf), where=inverse > 0)
        return factors.reshape(shape)

    def _inverse_factors(self, M: Floats, V: Floats, EIz: Floats, GIt: Floats, EIw: Floats, height: Floats) -> Floats:
        """The largest ν = 1 / λ of ν² φ = ν Q φ + Gᵀ G φ, in which the stiffness is scaled to 1.

        That is the largest eigenvalue of the symmetric [[Q, Gᵀ], [G, 0]], which Lanczos's method finds in a few steps.
        """
        length, count = self._length, len(self._warping)
        flexible = length / np.sqrt(GIt[:, None] + EIw[:, None] * self._warping / length**2)
        bending, lifting = M / np.sqrt(EIz)[:, None], V * (height / length)[:, None]

        def apply(vector: Floats) -> Floats:
            modes, curvature = vector[:, :count] * flexible, vector[:, count:]
            twist, slope = modes @ self._twist.T, modes @ self._slope.T
            work = (lifting * slope + bending * curvature) @ self._twist + (lifting * twist) @ self._slope
            bent = bending * twist
            if self._redundant.size:
                bent -= bent @ self._redundant @ self._redundant.T
            return np.concatenate([work * flexible, bent], axis=1, dtype=float)

        # Irregular weights leave out no mode, as a symmetric start would in a symmetric beam.
        start = np.hstack([flexible * (1.5 + np.sin(np.arange(count) ** 2)), np.zeros_like(M)])
        return np.where(M.any(axis=1), _largest_eigenvalues(apply, start, self._steps), 0.0)


def _largest_eigenvalues(apply: Callable[[Floats], Floats], start: Floats, steps: int) -> Floats:
    """The largest eigenvalue of each of some symmetric matrices, which `apply` multiplies with one row each."""
    tridiagonal = np.zeros((len(start), steps, steps))
    before, ahead = np.zeros_like(start), start
    for step in range(steps):
        size = np.sqrt(np.vecdot(ahead, ahead))[:, None]
        vector = ahead / np.maximum(size, 1e-300)
        ahead = apply(vector) - size * before
        tridiagonal[:, step, step] = diagonal = np.vecdot(ahead, vector)
        if step:
            tridiagonal[:, step, step - 1] = size[:, 0]
        before, ahead = vector, ahead - diagonal[:, None] * vector
    return np.asarray(np.linalg.eigvalsh(tridiagonal, UPLO="L")[:, -1])


def _distinct(bounds: Floats, free: Flags, built_in: Flags) -> Flags:
    """The bounds that count. Two forks close together would clamp the beam, which no real pair is stiff enough for."""
    kept, last = np.ones(len(bounds), dtype=bool), 0
    near = _SAME_FORK * np.diff(bounds).max()
    for index in range(1, len(bounds)):
        if bounds[index] - bounds[last] >= near or free[index] or free[last]:
            last = index
        elif last > 0 and (built_in[index] or index == len(bounds) - 1):
            kept[last], last = False, index
        else:
            kept[index] = False
    return kept


def _mesh(places: Floats, free: Flags) -> Floats:
    nodes = [places[:1]]
    for (start, end), (start_free, end_free) in zip(pairwise(places), pairwise(free), strict=True):
        shares = _TOWARD_TIP if end_free else 1 - _TOWARD_TIP[::-1] if start_free else _BETWEEN_FORKS
        nodes.append(start + (end - start) * shares[1:])
    return np.concatenate(nodes)


def _shapes(nodes: Floats, points: Floats) -> list[Floats]:
    """The twist and its first two derivatives, for a unit twist and slope at each node. Shapes: (points, 2 nodes)."""
    element = np.clip(nodes.searchsorted(points) - 1, 0, len(nodes) - 2)
    size = np.diff(nodes)[element, None]
    powers = ((points - nodes[element])[:, None] / size) ** np.arange(4)
    found, coefficients = [], _HERMITE
    for order in range(3):
        shapes = np.zeros((len(points), 2 * len(nodes)))
        local = powers[:, : 4 - order] @ coefficients * size ** (np.array([0, 1, 0, 1]) - order)
        np.put_along_axis(shapes, 2 * element[:, None] + np.arange(4), local, axis=1)
        found.append(shapes)
        coefficients = coefficients[1:] * np.arange(1, len(coefficients))[:, None]
    return found


def _lateral_redundants(forks: Floats, built_in: Floats, points: Floats, weights: Floats) -> Floats:
    """The lateral moment diagrams of reactions that balance one another, weighted and orthonormal, as columns."""
    moments = np.vstack([np.maximum(forks[:, None] - points, 0.0), built_in[:, None] > points])
    resultants = np.vstack([np.column_stack([np.ones(len(forks)), forks]), np.tile([0.0, 1.0], (len(built_in), 1))])
    balanced = np.linalg.svd(resultants)[0][:, 2:]
    return np.linalg.qr(moments.T @ balanced * np.sqrt(weights)[:, None])[0]
