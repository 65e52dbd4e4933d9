"""The passage between members and nodes. Nodal vectors are (n × freedoms, cases), along the supports' axes."""

from copy import copy

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.failures import TooMuchWork
from tragwerk.mechanics.free_rotations import idle_rotations
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.solver import Factor, Pattern, TooLarge

_FACTOR_ALLOWANCE = 4
"""A factor is one array, where other work needs several of the size that is counted."""


class Assembly:
    """Numbers the unknowns of a model, and sums or picks what belongs to its members."""

    def __init__(self, model: BarModel, released: Flags | None = None, *, coarse: "Assembly | None" = None) -> None:
        """Idle rotations follow from the `released` forces, or are those of the `coarse` model that was subdivided."""
        self.model = model
        freedoms = model.freedoms
        self.width = width = len(freedoms)
        self.size = model.node_count * width
        self.rotation = None if model.support_axes is None else _twice(model.support_axes)
        self.transformation = self._transformation()
        self.numbers = self._numbers_of(model.ends)

        fixed = model.fixed[:, freedoms]
        springs = np.zeros(fixed.shape) if model.springs is None else model.springs[:, freedoms] * ~fixed
        supported = fixed | (springs > 0)
        self.unconnected: Flags = np.bincount(model.ends.ravel(), minlength=model.node_count) == 0
        held = indefinite = self.unconnected[:, None] & ~supported
        if coarse is not None:
            added = ((0, model.node_count - coarse.model.node_count), (0, 0))
            held, indefinite = np.pad(coarse.held.reshape(-1, width), added), np.pad(coarse.indefinite, added)
        elif released is not None:
            spinning, turning = idle_rotations(model, released, self.transformation, supported)
            held, indefinite = held | spinning, indefinite | turning
        self.fixed, self.springs = fixed.ravel(), springs.ravel()
        self.held: Flags = held.ravel()
        self.indefinite: Flags = indefinite
        self.free: Flags = ~(self.fixed | self.held)
        self.is_translation: Flags = (freedoms < 3)[None].repeat(model.node_count, axis=0).ravel()

        self._ends = model.ends
        self._coupling_blocks = self._couplings()
        if model.couplings is not None:
            self._ends = np.concatenate([model.ends, model.couplings.nodes])
        unknowns = np.where(self.free, self.free.cumsum() - 1, -1).reshape(-1, width)
        self._pattern = Pattern(
            int(self.free.sum()), unknowns, self._ends, model.coordinates, _FACTOR_ALLOWANCE * model.most_numbers
        )

    def of(self, model: BarModel) -> "Assembly":
        """The assembly of a model that differs from this one only in its members' stiffness."""
        other = copy(self)
        other.model = model
        return other

    def blocks(self, stiffness: Floats) -> Floats:
        """(m, 2 × freedoms, 2 × freedoms): element matrices over their nodes' freedoms."""
        stacked = self.transformation.swapaxes(0, 1).reshape(self.model.member_count, -1, 2 * self.width)
        forces = (stiffness @ self.transformation).swapaxes(0, 1).reshape(stacked.shape)
        return stacked.swapaxes(1, 2) @ forces

    def factorize(self, blocks: Floats, diagonal: Floats | float = 0.0) -> Factor:
        """Factorise the members' `blocks` with the springs. Raises `NotPositiveDefinite`."""
        if self._coupling_blocks is not None:
            blocks = np.concatenate([blocks, self._coupling_blocks])
        try:
            return self._pattern.factorize(blocks, (self.springs + diagonal)[self.free])
        except TooLarge as error:
            raise TooMuchWork(error.numbers // _FACTOR_ALLOWANCE + 1) from None

    def diagonal(self, blocks: Floats) -> Floats:
        """The members' part of the assembled diagonal."""
        return self._sum(self.numbers, blocks.diagonal(axis1=1, axis2=2)[..., None])[:, 0]

    def solve(self, factor: Factor, forces: Floats) -> Floats:
        movement = np.zeros(forces.shape)
        movement[self.free] = factor.solve(forces[self.free])
        return movement

    def at_members(self, movement: Floats) -> Floats:
        """The movements of each member's nodes, as element vectors."""
        return self.transformation @ movement[self.numbers]

    def straining(self, movement: Floats, *, unturned: bool = False) -> Floats:
        """As `at_members`, less the start's translation, whose round-off would show up as force.

        With `unturned` the member's rotation is taken away too, which causes force only to second order.
        """
        local = self.at_members(movement)
        local[0, :, 3] -= local[0, :, 0]
        local[:, :, 4] -= local[:, :, 1]
        local[0, :, 0] = local[:, :, 1] = 0.0
        if unturned:
            local[:, :, 2::3] -= local[:, :, 4:5] / self.model.lengths[:, None, None]
            local[1:, :, 3] -= local[1:, :, 0]
            local[:, :, 4] = local[1:, :, 0] = 0.0
        return local

    def at_nodes(self, end_forces: Floats) -> Floats:
        """The sum of element vectors at the nodes."""
        return self._sum(self.numbers, (self.transformation.swapaxes(-1, -2) @ end_forces).sum(axis=0))

    def resistance(self, end_forces: Floats, movement: Floats) -> Floats:
        """The nodal forces that members, springs and couplings take up."""
        forces = self.at_nodes(end_forces) + self.springs[:, None] * movement
        if self._coupling_blocks is not None:
            numbers = self._numbers_of(self._ends[self.model.member_count :])
            forces += self._sum(numbers, self._coupling_blocks @ movement[numbers])
        return forces

    def from_components(self, vectors: Floats, *, rotate: bool = True) -> Floats:
        """A nodal vector from (cases, n, 6), which is global unless `rotate` is false."""
        columns = vectors.transpose(1, 2, 0)
        if rotate and self.rotation is not None:
            columns = self.rotation @ columns
        return columns[:, self.model.freedoms].reshape(self.size, -1)

    def to_components(self, vector: Floats) -> Floats:
        """(cases, n, 6), global, from a nodal vector."""
        columns = np.zeros((self.model.node_count, 6, vector.shape[1]))
        columns[:, self.model.freedoms] = vector.reshape(self.model.node_count, self.width, -1)
        if self.rotation is not None:
            columns = self.rotation.swapaxes(1, 2) @ columns
        return columns.transpose(2, 0, 1)

    def _numbers_of(self, ends: Ints) -> Ints:
        return (ends[:, :, None] * self.width + np.arange(self.width)).reshape(len(ends), -1)

    def _sum(self, numbers: Ints, values: Floats) -> Floats:
        cases = values.shape[-1]
        index = numbers[..., None] * cases + np.arange(cases)
        total = np.bincount(index.ravel(), values.ravel(), self.size * cases)
        return total.astype(float, copy=False).reshape(self.size, cases)

    def _transformation(self) -> Floats:
        """(planes, m, 6, 2 × freedoms)."""
        model, width = self.model, self.width
        to_planes = model.planes @ _twice(model.axes)
        transformation = np.zeros((model.plane_count, model.member_count, 6, 2 * width))
        for side in range(2):
            end = to_planes if self.rotation is None else to_planes @ self.rotation[model.ends[:, side]].swapaxes(1, 2)
            transformation[:, :, 3 * side : 3 * side + 3, width * side : width * (side + 1)] = end[..., model.freedoms]
        return transformation

    def _couplings(self) -> Floats | None:
        if self.model.couplings is None:
            return None
        nodes, freedom, stiffness = self.model.couplings
        along = np.eye(6)[freedom] if self.rotation is None else self.rotation[nodes, :, freedom]
        difference = np.broadcast_to(along, (len(nodes), 2, 6))[..., self.model.freedoms] * [[1.0], [-1.0]]
        difference = difference.reshape(len(nodes), -1)
        blocks: Floats = stiffness[:, None, None] * difference[:, :, None] * difference[:, None, :]
        return blocks


def _twice(axes: Floats) -> Floats:
    """The rotation of translations and rotations together."""
    both = np.zeros((len(axes), 6, 6))
    both[:, :3, :3] = both[:, 3:, 3:] = axes
    return both
