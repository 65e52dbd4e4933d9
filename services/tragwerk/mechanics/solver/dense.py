"""Cholesky factorisation of the full matrix: the least overhead for a few unknowns."""

import numpy as np
from scipy.linalg.lapack import dpotrf, dpotrs

from tragwerk.mechanics.solver.interface import Floats, Indices, add_up, require_positive


class DenseFactor:
    """A full Cholesky factor."""

    def __init__(self, lower: Floats) -> None:
        self._lower = lower

    def solve(self, loads: Floats) -> Floats:
        if not loads.size:
            return np.zeros(loads.shape)
        solution: Floats = dpotrs(self._lower, loads, lower=1)[0]
        return solution


class Dense:
    """The method for a few unknowns, which needs no ordering."""

    def __init__(self, size: int, freedoms: Indices, ends: Indices) -> None:
        self._size = size
        unknowns = freedoms.take(ends, axis=0).reshape(len(ends), 2 * freedoms.shape[1])
        unknowns[unknowns < 0] = size * size
        self._slots = np.minimum(unknowns[:, :, None] * size + unknowns[:, None, :], size * size).ravel()

    def factorize(self, blocks: Floats, diagonal: Floats) -> DenseFactor:
        size = self._size
        entries = add_up(self._slots, blocks, size * size)
        entries[:: size + 1] += diagonal
        lower, info = dpotrf(entries.reshape(size, size).T, lower=1, clean=0, overwrite_a=1)
        require_positive(info, lower.diagonal())
        return DenseFactor(lower)
