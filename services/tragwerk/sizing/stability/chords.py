"""The chords of a frame's physical members: straight lines between the joints that hold them, in each bending plane."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.solution import Solution
from tragwerk.mechanics.structure import Structure
from tragwerk.model.physical_members import PhysicalMembers

_ONWARD, _SAME_PLANE = np.cos(np.radians(30)), np.cos(np.radians(44))
_ASKEW = np.array([1.0, 0.618, 0.382])
"""A direction to which no member of a regular structure is square."""


class Chords:
    """Those of all planes in one numbering. Arrays of values are (chords, cases).

    A chord's turn is its ends' relative movement across it, over its length. A force N along a turned chord is a
    couple −N L times the turn, which acts as a pair of forces across its ends: the P-Δ forces.
    """

    def __init__(self, model: BarModel, planes: Sequence[PhysicalMembers]) -> None:
        counts = [len(members.lengths) for members in planes]
        self.plane: Ints = np.arange(len(planes)).repeat(counts)
        self.of: Ints = np.array([members.of for members in planes]) + np.cumsum([0, *counts[:-1]])[:, None]
        """(planes, m): each member's chord."""
        self.ends: Ints = np.concatenate([members.ends for members in planes])
        self.free = np.concatenate([members.free for members in planes])
        self.member: Ints = np.unique(self.of, return_index=True)[1] % model.member_count
        """One member of each chord."""
        vectors = model.coordinates[self.ends[:, 1]] - model.coordinates[self.ends[:, 0]]
        self.lengths: Floats = np.linalg.norm(vectors, axis=1)
        self._middles = model.coordinates[self.ends].mean(axis=1)
        self.along: Floats = vectors / self.lengths[:, None]
        deflection = np.einsum("gmi,mij->gmj", model.planes[:, :, 1, :3], model.axes)
        self.across: Floats = deflection[self.plane, self.member]
        self.signs: Floats = np.sign(
            (deflection * self.across[self.of]).sum(axis=2) * (model.axes[:, 0] * self.along[self.of]).sum(axis=2)
        )
        """(planes, m): whether a member's slope has the sense of its chord's turn."""
        members = np.broadcast_to(np.arange(model.member_count), self.of.shape).ravel()
        shares = model.lengths[members] / np.bincount(self.of.ravel(), model.lengths[members])[self.of.ravel()]
        self._averaging = sparse.csr_array((shares, (self.of.ravel(), members)))
        self._turning = self._turning_matrix(model)

    @cached_property
    def zigzag(self) -> Floats:
        """(chords,): 1 or −1, so that chords which continue each other push the same way at the joint between them.

        Parallel lines of chords get the same signs, so their forces add up in what holds them.
        """
        count, nodes = len(self), self.ends.ravel()
        at_node = sparse.csr_array((np.ones(2 * count), (np.arange(2 * count), nodes)))
        first, second = (ends.astype(np.intp) for ends in sparse.triu(at_node @ at_node.T, 1).nonzero())
        outward = np.where(first % 2 == second % 2, 1.0, -1.0)
        first, second = first // 2, second // 2
        onward = -outward * (self.along[first] * self.along[second]).sum(axis=1) > _ONWARD
        alike = outward * (self.across[first] * self.across[second]).sum(axis=1)
        first, second, alike = (values[onward & (np.abs(alike) > _SAME_PLANE)] for values in (first, second, alike))
        # Each chord stands twice in this graph, once for each sign. A line of chords then falls into two parts.
        flip = count * (alike < 0)
        links = np.append(first, first + count), np.append(second + flip, second + count - flip)
        graph = sparse.coo_array((np.ones(2 * len(first)), links), shape=(2 * count, 2 * count))
        parts = connected_components(graph, directed=False)[1].reshape(2, count)
        order = np.argsort(self._middles @ _ASKEW, kind="stable")
        _, firsts, line = np.unique(parts.min(axis=0)[order], return_index=True, return_inverse=True)
        leader = np.empty(count, dtype=np.intp)
        leader[order] = order[firsts][line]
        sense = np.where(np.cross(self.along, self.across) @ _ASKEW > 0, 1.0, -1.0)
        return np.asarray(np.where(parts[0] == parts[0, leader], 1.0, -1.0) * sense[leader])

    def __len__(self) -> int:
        return len(self.lengths)

    def mean(self, values: Floats) -> Floats:
        """The mean along each chord of values by member, (m, cases)."""
        return np.asarray(self._averaging @ values)

    def greatest(self, values: Floats) -> Floats:
        """The greatest along each chord of values by member, (m, cases)."""
        return np.maximum.reduceat(values[self._averaging.indices], self._averaging.indptr[:-1], axis=0)

    def sheared(self, axis: int) -> Floats:
        """(chords,): the turns when every node moves along the global `axis` by its height."""
        return self.across[:, axis] * self.along[:, 2]

    def nodal_loads(self, structure: Structure, couples: Floats) -> Floats:
        """(cases, n, 6), global: the pairs of forces of these couples."""
        return structure.assembly.to_components(self._turning.T @ couples)

    def movement(self, structure: Structure, couples: Floats) -> Floats:
        """The nodal vectors of the movement under these couples."""
        return structure.assembly.solve(structure.factor, self._turning.T @ couples)

    def solve(self, structure: Structure, couples: Floats) -> Solution:
        """The whole solution under these couples."""
        model = structure.model
        whole = Pieces(np.arange(model.member_count), np.zeros(model.member_count), model.lengths)
        return structure.solve(Loads(whole, self.nodal_loads(structure, couples)))

    def turns_of(self, solution: Solution) -> Floats:
        """The turns in a solution."""
        start, end = (solution.displacements[:, nodes, :3] for nodes in self.ends.T)
        return np.asarray(np.einsum("cki,ki->kc", end - start, self.across) / self.lengths[:, None])

    def turns(self, structure: Structure, couples: Floats) -> Floats:
        """The turns under these couples."""
        return np.asarray(self._turning @ self.movement(structure, couples))

    def _turning_matrix(self, model: BarModel) -> sparse.csr_array:
        """From nodal vectors, which lie along the supports' axes, to turns."""
        rates = (self.across / self.lengths[:, None])[:, None] * np.array([[-1.0], [1.0]])
        if model.support_axes is not None:
            rates = np.einsum("ceij,cej->cei", model.support_axes[self.ends], rates)
        width, translations = len(model.freedoms), model.freedoms[: model.dimensions]
        columns = self.ends[..., None] * width + np.arange(model.dimensions)
        rows = np.broadcast_to(np.arange(len(self))[:, None, None], columns.shape)
        entries = rates[..., translations].ravel(), (rows.ravel(), columns.ravel())
        return sparse.csr_array(entries, shape=(len(self), model.node_count * width))
