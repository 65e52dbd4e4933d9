"""The chords of a frame's physical members: straight lines between the joints that hold them, in each bending plane."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.structure import Structure
from tragwerk.model.physical_members import PhysicalMembers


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
