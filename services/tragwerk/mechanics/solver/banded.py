"""Cholesky factorisation within a band, in reverse Cuthill-McKee order: linear in the length of a slender structure."""

from functools import cached_property

import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs
from scipy.sparse.csgraph import reverse_cuthill_mckee

from tragwerk.mechanics.solver.graph import Graph, adjacency, offsets, renumber
from tragwerk.mechanics.solver.interface import Floats, Indices, add_up, require_positive


class BandedFactor:
    """A Cholesky factor in LAPACK's band storage."""

    def __init__(self, band: Floats, order: Indices) -> None:
        self._band = band
        self._order = order

    def solve(self, loads: Floats) -> Floats:
        solution = np.empty(loads.shape)
        if loads.size:
            solution[self._order] = dpbtrs(self._band, loads[self._order], lower=1, overwrite_b=1)[0]
        return solution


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
