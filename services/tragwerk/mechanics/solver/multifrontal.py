"""Multifrontal Cholesky factorisation in nested-dissection order, for structures that are wide in two or three ways.

Each front owns a *panel*: the factor's columns for its pivots, row by row, first the triangle and then the border.
Eliminating the pivots (dpotrf, dtrsm, dsyrk) leaves an *update* over the border, which is at once added to the parent's
panel and update. So only the updates of one path to the root are alive, and they share one workspace.

Only lower triangles have a meaning. LAPACK gets the transposes, which are in its column order, and works in place.
"""

from functools import cached_property
from itertools import pairwise, starmap
from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import dsyrk, dtrsm
from scipy.linalg.lapack import dpotrf

from tragwerk.mechanics.solver.fronts import Fronts
from tragwerk.mechanics.solver.graph import Graph, offsets, renumber
from tragwerk.mechanics.solver.interface import Floats, Indices, add_up, require_positive
from tragwerk.mechanics.solver.ordering import dissect

STRIP = 128
"""The most columns of an update that are added at once: a narrow strip stays in the cache and near the triangle."""


class _Step(NamedTuple):
    """What the elimination of one front needs to know."""

    pivots: slice
    border: Indices
    parent: int
    rows: Indices
    """The border's rows in the parent."""
    strips: list[int]
    """Where each run of `rows` starts that is consecutive, and all among the parent's pivots or all in its border."""


class MultifrontalFactor:
    """A sparse Cholesky factor, as dense blocks by front."""

    def __init__(self, steps: list[_Step], panels: list[Floats], order: Indices) -> None:
        self._order = order
        self._columns = [
            (step.pivots, step.border, panel[: panel.shape[1]].T, panel[panel.shape[1] :])
            for step, panel in zip(steps, panels, strict=True)
        ]

    def solve(self, loads: Floats) -> Floats:
        solution = np.empty(loads.shape)
        if not loads.size:
            return solution
        values = np.ascontiguousarray(loads[self._order], dtype=np.float64)
        with np.errstate(all="ignore"):  # As silent as LAPACK is in the other methods.
            for pivots, border, triangle, below in self._columns:
                own = values[pivots]
                dtrsm(1.0, triangle, own.T, side=1, overwrite_b=1)
                values[border] = values.take(border, axis=0) - below @ own
            for pivots, border, triangle, below in reversed(self._columns):
                own = values[pivots]
                own -= below.T @ values.take(border, axis=0)
                dtrsm(1.0, triangle, own.T, side=1, trans_a=1, overwrite_b=1)
        solution[self._order] = values
        return solution


class Multifrontal:
    """The method for large, bulky structures, with its estimates of memory and time."""

    def __init__(self, size: int, freedoms: Indices, ends: Indices, graph: Graph) -> None:
        self._fronts = fronts = Fronts(graph, dissect(graph))
        self._order, freedoms = renumber(size, freedoms, fronts.nodes)
        self._unknowns = freedoms[ends]
        self._panel_starts = offsets(fronts.pivots * (fronts.pivots + fronts.borders))
        self._update_ends = _stack(fronts.parents, fronts.borders**2)
        self.numbers = int(self._panel_starts[-1]) + max(self._update_ends)
        p, q = fronts.pivots.astype(np.float64), fronts.borders.astype(np.float64)
        arithmetic, extend_add, calls = (p**3 / 3 + p * q * (p + q)) / 40e9, q * q * 2e-9, 1e-4
        self.seconds = float((arithmetic + extend_add + calls).sum()) + self.numbers * 8e-9

    @cached_property
    def _steps(self) -> list[_Step]:
        fronts = self._fronts
        parents = np.repeat(fronts.parents, fronts.borders)
        rows = fronts.rows(parents, fronts.border_unknowns)
        opens = (np.diff(rows, prepend=-2) != 1) | ((rows - fronts.pivots[parents]) % STRIP == 0)
        opens[fronts.border_starts[:-1][fronts.borders > 0]] = True
        pivots, borders = (starmap(slice, pairwise(at.tolist())) for at in (fronts.starts, fronts.border_starts))
        return [
            _Step(own, fronts.border_unknowns[border], parent, rows[border], opens[border].nonzero()[0].tolist())
            for own, border, parent in zip(pivots, borders, fronts.parents.tolist(), strict=True)
        ]

    @cached_property
    def _slots(self) -> tuple[Indices, Indices]:
        """Where each entry of the blocks, and of the diagonal, goes among the panels."""
        fronts, unknowns, discard = self._fronts, self._unknowns, self._panel_starts[-1]
        owners = np.repeat(np.arange(len(fronts.pivots)), fronts.pivots)
        columns = np.arange(len(owners)) - fronts.starts[owners]
        tops = self._panel_starts[owners] + columns
        # A node's unknowns stay together, so rows are looked up once for each pair of (row's node, column's node).
        last = unknowns.max(axis=2)
        row_node, column_node = last[:, :, None], last[:, None, :]
        front = owners[column_node]
        shifts = fronts.rows(front, row_node) - row_node
        kept = ((row_node >= column_node) & (column_node >= 0))[:, :, None, :] & (unknowns >= 0)[..., None]
        downs = np.where(kept, (shifts[:, :, None, :] + unknowns[..., None]) * fronts.pivots[front][:, None], discard)
        slots = downs[..., None] + np.append(tops, discard)[unknowns][:, None, None]
        return np.minimum(slots, discard, out=slots).ravel(), tops + columns * fronts.pivots[owners]

    def factorize(self, blocks: Floats, diagonal: Floats) -> MultifrontalFactor:
        block_slots, diagonal_slots = self._slots
        entries = add_up(block_slots, blocks, self._panel_starts[-1])
        workspace = np.zeros(max(self._update_ends))
        pieces = zip(pairwise(self._panel_starts.tolist()), self._fronts.pivots.tolist(), strict=True)
        panels = [entries[a:b].reshape(-1, width) for (a, b), width in pieces]
        updates = [
            workspace[end - q * q : end].reshape(q, q)
            for end, q in zip(self._update_ends, self._fronts.borders.tolist(), strict=True)
        ]
        with np.errstate(all="ignore"):  # Whatever overflows reaches a pivot.
            entries[diagonal_slots] += diagonal[self._order]
            for step, panel, update in zip(self._steps, panels, updates, strict=True):
                _eliminate(panel, update)
                if update.size:
                    _extend_add(update, step, panels[step.parent], updates[step.parent])
                    update.fill(0.0)
        return MultifrontalFactor(self._steps, panels, self._order)


def least_seconds(graph: Graph) -> float:
    """Roughly what the ordering and the bookkeeping cost, however little fill there is."""
    return 2e-3 + 8e-6 * len(graph.nodes) + 1e-6 * int(graph.weights.sum())


def _stack(parents: Indices, lengths: Indices) -> list[int]:
    """Where each front's update ends in the workspace, when it lies right after its parent's."""
    ends: list[int] = [*lengths.tolist(), 0]
    for front, parent in reversed(list(enumerate(parents.tolist()))):
        ends[front] += ends[parent]
    return ends[:-1]


def _eliminate(panel: Floats, update: Floats) -> None:
    width = panel.shape[1]
    triangle, below = panel[:width].T, panel[width:].T
    require_positive(dpotrf(triangle, clean=0, overwrite_a=1)[1], triangle.diagonal())
    if update.size:
        dtrsm(1.0, triangle, below, trans_a=1, overwrite_b=1)
        dsyrk(-1.0, below, beta=1.0, c=update.T, trans=1, overwrite_c=1)


def _extend_add(update: Floats, step: _Step, panel: Floats, parent_update: Floats) -> None:
    """Add an update to the parent, a strip of columns at a time, so that NumPy moves contiguous pieces of rows."""
    width = panel.shape[1]
    rows, border_rows = step.rows, step.rows - width
    for first, end in pairwise([*step.strips, len(rows)]):
        column = rows.item(first)
        if column < width:
            panel[rows[first:], column : column + end - first] += update[first:, first:end]
        else:
            column -= width
            parent_update[border_rows[first:], column : column + end - first] += update[first:, first:end]
