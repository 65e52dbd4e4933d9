"""Straight lines of beams that are one member to the engineer, because nothing else meets them on the way."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.model.frame import Frame

_STRAIGHT = np.cos(0.01)


@dataclass(frozen=True)
class PhysicalMembers:
    of: Ints
    """Each member's run."""
    lengths: Floats
    ends: Ints
    """(runs, 2): the nodes at the start and the end."""
    free: Flags
    """(runs, 2): whether nothing at all holds the start and the end."""
    begin: Floats
    """By member: where along its run it begins, whichever way it points."""
    signs: Floats
    """(members, 3): whether local x, y and z point as those of the run."""
    member_lengths: Floats

    def sample(self, diagram: Piecewise, fractions: Floats, axis: int) -> Floats:
        """(batch, runs, fractions) of a diagram whose sign follows the local `axis`."""
        order = np.lexsort((self.begin, self.of))
        run, x = np.arange(len(self.lengths))[:, None], self.lengths[:, None] * fractions
        keys = self.of[order] + self.begin[order] / (2 * self.lengths[self.of[order]])
        member = order[keys.searchsorted(run + fractions / 2 + 1e-10) - 1]
        length = self.member_lengths[member]
        along = np.clip(x - self.begin[member], 0.0, length)
        values = diagram.at(member, np.where(self.signs[member, 0] > 0, along, length - along))
        return np.asarray(values * self.signs[member, axis])

    def greatest(self, values: Floats) -> Floats:
        """(batch, runs): the greatest of (batch, members)."""
        order = np.argsort(self.of, kind="stable")
        firsts = self.of[order].searchsorted(np.arange(len(self.lengths)))
        return np.maximum.reduceat(values[:, order], firsts, axis=1)


def find_physical_members(frame: Frame) -> PhysicalMembers:
    model, count = frame.model, frame.model.member_count
    nodes = model.ends.ravel()
    degree = np.bincount(nodes, minlength=model.node_count)
    held = np.asarray((model.fixed if model.springs is None else model.fixed | (model.springs > 0)).any(axis=1))
    # Member ends are numbered 2 × member + side. Those at a node of two members pair up when sorted by node.
    ends = np.flatnonzero((degree[nodes] == 2) & ~held[nodes])
    pairs = ends[np.argsort(nodes[ends], kind="stable")].reshape(-1, 2)
    first, second = (pairs // 2).T
    alignment = np.einsum("mij,mij->mi", model.axes[first], model.axes[second])
    onward = alignment[:, 0] * np.where(pairs[:, 0] % 2 == pairs[:, 1] % 2, -1, 1) > _STRAIGHT
    joined = onward & (np.abs(alignment[:, 1]) > _STRAIGHT) & ~model.is_bar[first] & ~model.is_bar[second]
    links = coo_array((np.ones(joined.sum()), (first[joined], second[joined])), shape=(count, count))
    run_count, of = connected_components(links, directed=False)

    leader = np.unique(of, return_index=True)[1][of]
    signs = np.where(np.einsum("mij,mij->mi", model.axes, model.axes[leader]) < 0, -1.0, 1.0)
    tails = np.where(signs[:, 0] > 0, model.ends[:, 0], model.ends[:, 1])
    order = np.lexsort((np.einsum("mi,mi->m", model.coordinates[tails], model.axes[leader, 0]), of))
    firsts = of[order].searchsorted(np.arange(run_count))
    lasts = np.append(firsts[1:], count) - 1
    before = np.cumsum(model.lengths[order]) - model.lengths[order]
    begin = np.empty(count)
    begin[order] = before - before[firsts][of[order]]
    outer = np.stack([tails[order[firsts]], (model.ends.sum(axis=1) - tails)[order[lasts]]], axis=1)
    free = (degree[outer] == 1) & ~held[outer]
    lengths = np.bincount(of, frame.drawn_lengths).astype(float)
    return PhysicalMembers(of.astype(np.intp), lengths, outer, free, begin, signs, model.lengths)
