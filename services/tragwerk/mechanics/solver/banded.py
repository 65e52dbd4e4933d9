"""Cholesky factorisation within a band, in reverse Cuthill-McKee order: linear in the length of a slender structure."""

from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import as_strided
from scipy.linalg.blas import dtrsm
from scipy.linalg.lapack import dpbtrf, dpbtrs
from scipy.sparse.csgraph import reverse_cuthill_mckee

from tragwerk.mechanics.solver.graph import Graph, adjacency, offsets, renumber
from tragwerk.mechanics.solver.interface import Floats, Indices, add_up, require_positive

_BLOCK = 48
_MANY_COLUMNS = 8
"""Cutting a band into blocks pays once this many columns have been solved on it."""
_LARGEST_COPY = 10_000_000
"""The most numbers of a band that is kept a second time, as blocks."""


class BandedFactor:
    """A Cholesky factor in LAPACK's band storage."""

    def __init__(self, band: Floats, order: Indices) -> None:
        self._band = band
        self._order = order
        self._columns_solved = 0

    def solve(self, loads: Floats) -> Floats:
        solution = np.empty(loads.shape)
        if not loads.size:
            return solution
        self._columns_solved += loads.shape[1]
        if self._columns_solved >= _MANY_COLUMNS and len(self._band) >= 2 * _BLOCK and self._band.size <= _LARGEST_COPY:
            solution[self._order] = self._solve_by_blocks(np.ascontiguousarray(loads[self._order], dtype=np.float64))
        else:
            solution[self._order] = dpbtrs(self._band, loads[self._order], lower=1, overwrite_b=1)[0]
        return solution

    @np.errstate(all="ignore")
    def _solve_by_blocks(self, values: Floats) -> Floats:
        """In place, by matrix products. LAPACK reads the whole band twice for each column."""
        for pivots, border, triangle, below in self._blocks:
            dtrsm(1.0, triangle, values[pivots].T, side=1, lower=1, trans_a=1, overwrite_b=1)
            values[border] -= below @ values[pivots]
        for pivots, border, triangle, below in reversed(self._blocks):
            values[pivots] -= below.T @ values[border]
            dtrsm(1.0, triangle, values[pivots].T, side=1, lower=1, overwrite_b=1)
        return values

    @cached_property
    def _blocks(self) -> list[tuple[slice, slice, Floats, Floats]]:
        """For each block of columns: its own rows, the rows below that it reaches, and the factor in both."""
        width, size = self._band.shape
        padded = np.zeros((size, width + _BLOCK))
        padded[:, :width] = self._band.T
        # The factor as a square matrix. Within a block of the band's edges it shows the padding, and beyond, nonsense.
        factor = as_strided(padded, (size, size), (padded.itemsize, padded.strides[0] - padded.itemsize))
        blocks = []
        for first in range(0, size, _BLOCK):
            pivots, border = slice(first, first + _BLOCK), slice(first + _BLOCK, first + _BLOCK + width - 1)
            reached = int(np.flatnonzero(factor[border, pivots].any(axis=1)).max(initial=-1)) + 1
            border = slice(border.start, border.start + reached)
            blocks.append((pivots, border, factor[pivots, pivots].copy("F"), factor[border, pivots].copy()))
        return blocks


class Banded:
    """The method for long and narrow structures, with its estimates of memory and time."""

    def __init__(self, size: int, freedoms: Indices, ends: Indices, graph: Graph) -> None:
        vertices = reverse_cuthill_mckee(adjacency(graph.tails, graph.heads, len(graph.nodes)), symmetric_mode=True)
        self._order, freedoms = renumber(size, freedoms, graph.nodes[vertices])
        self._unknowns = freedoms[ends].reshape(len(ends), 2 * freedoms.shape[1])
        first = np.empty_like(graph.weights)
        first[vertices] = offsets(graph.weights[vertices])[:-1]
        self._width = int(((first + graph.weights)[graph.tails] - first[graph.heads]).max())
        self.numbers = size * self._width
        self.seconds = self.numbers * (self._width / 40e9 + 8e-9)

    @cached_property
    def _slots(self) -> Indices:
        """Where each entry of the blocks goes in LAPACK's lower band storage."""
        rows, columns = self._unknowns[:, :, None], self._unknowns[:, None, :]
        slots = columns * (self._width - 1) + rows
        np.putmask(slots, (rows < columns) | (columns < 0), self.numbers)
        return slots.ravel()

    def factorize(self, blocks: Floats, diagonal: Floats) -> BandedFactor:
        band = add_up(self._slots, blocks, self.numbers).reshape(-1, self._width).T
        band[0] += diagonal[self._order]
        band, info = dpbtrf(band, lower=1, overwrite_ab=1)
        require_positive(info, band[0])
        return BandedFactor(band, self._order)
