"""The passage between members and nodes. Nodal vectors are (n × freedoms, cases), along the supports' axes."""

from copy import copy
from functools import cached_property

import numpy as np
from scipy import sparse

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.element_vectors import end_forces
from tragwerk.mechanics.failures import TooMuchWork
from tragwerk.mechanics.free_rotations import idle_rotations
from tragwerk.mechanics.links import Constraints, LinkedPattern
from tragwerk.mechanics.model import BarModel, arm_matrices, both_rotations
from tragwerk.mechanics.solver import Factor, Pattern, TooLarge

_FACTOR_ALLOWANCE = 4
"""A factor is one array, where other work needs several of the size that is counted."""
_WORTH_SPARSE = 10_000
"""From this many members × cases on, one sparse matrix passes vectors quicker than each member's own does."""


class Assembly:
    """Numbers the unknowns of a model, and sums or picks what belongs to its members."""

    def __init__(self, model: BarModel, released: Flags | None = None, *, coarse: "Assembly | None" = None) -> None:
        """Idle rotations follow from the `released` forces, or are those of the `coarse` model that was subdivided."""
        self.model = model
        freedoms = model.freedoms
        self.width = width = len(freedoms)
        self.size = model.node_count * width
        self.rotation = None if model.support_axes is None else both_rotations(model.support_axes)
        self.transformation = self._transformation()
        self.numbers = self._numbers_of(model.ends)

        fixed = model.fixed[:, freedoms]
        springs = np.zeros(fixed.shape) if model.springs is None else model.springs[:, freedoms] * ~fixed
        self.constraints = Constraints(model) if model.links else None
        tied = (
            np.zeros(fixed.shape, dtype=bool) if self.constraints is None else self.constraints.tied.reshape(-1, width)
        )
        supported = fixed | (springs > 0) | tied
        self.unconnected: Flags = np.bincount(model.ends.ravel(), minlength=model.node_count) == 0
        held = indefinite = self.unconnected[:, None] & ~supported
        if coarse is not None:
            held, indefinite = np.zeros((2, *fixed.shape), dtype=bool)
            shared = min(model.node_count, coarse.model.node_count)
            held[:shared], indefinite[:shared] = coarse.held.reshape(-1, width)[:shared], coarse.indefinite[:shared]
        elif released is not None:
            spinning, turning = idle_rotations(model, released, self.transformation, supported)
            held, indefinite = held | spinning, indefinite | turning
        self.fixed, self.springs = fixed.ravel(), springs.ravel()
        self.held: Flags = held.ravel()
        self.indefinite: Flags = indefinite
        self.free: Flags = ~(self.fixed | self.held)
        if self.constraints is not None:
            self.free &= ~self.constraints.dependent
        self.is_translation: Flags = (freedoms < 3)[None].repeat(model.node_count, axis=0).ravel()

        self._ends = model.ends
        self._coupling_blocks = self._couplings()
        if model.couplings is not None:
            self._ends = np.concatenate([model.ends, model.couplings.nodes])
        self.turning: Floats | None = None
        """The geometric stiffness of offsets and links, by node. Shape: (n, freedoms, freedoms)."""
        self._pattern = self._ordering()

    def of(self, model: BarModel) -> "Assembly":
        """The assembly of a model that differs from this one only in its members' stiffness."""
        other = copy(self)
        other.model = model
        return other

    def with_turning(self, turning: Floats | None) -> "Assembly":
        """The same assembly with that geometric stiffness; see `rigid_arms`."""
        other = copy(self)
        other.turning = turning
        return other

    def blocks(self, stiffness: Floats) -> Floats:
        """The element matrices over their nodes' freedoms. Shape: (m, 2 × freedoms, 2 × freedoms)."""
        stacked = self.transformation.swapaxes(0, 1).reshape(self.model.member_count, -1, 2 * self.width)
        forces = end_forces(stiffness, self.transformation).swapaxes(0, 1).reshape(stacked.shape)
        return stacked.swapaxes(1, 2) @ forces

    def factorize(self, blocks: Floats, diagonal: Floats | float = 0.0) -> Factor:
        """Factorise the members' `blocks` with the springs. Raises `NotPositiveDefinite`."""
        if self._coupling_blocks is not None:
            blocks = np.concatenate([blocks, self._coupling_blocks])
        if isinstance(self._pattern, LinkedPattern):
            return self._pattern.factorize(self._sparse(blocks, self.springs + diagonal))
        if self.model.offsets is not None:
            at_nodes = np.zeros((self.model.node_count, *blocks.shape[1:]))
            at_nodes[:, : self.width, : self.width] = 0.0 if self.turning is None else self.turning
            blocks = np.concatenate([blocks, at_nodes])
        return self._pattern.factorize(blocks, (self.springs + diagonal)[self.free])

    def matrix(self, blocks: Floats) -> sparse.csr_array:
        """The members' `blocks` and the turning stiffness, without the springs, as a matrix over the free unknowns."""
        matrix, free = self._sparse(blocks, np.zeros(self.size)), np.flatnonzero(self.free)
        if self.constraints is not None:
            matrix = sparse.csr_array(self.constraints.matrix.T @ matrix @ self.constraints.matrix)
        return matrix[free][:, free]

    def diagonal(self, blocks: Floats) -> Floats:
        """What the members add to the springs on the assembled diagonal; for a link, roughly."""
        diagonal = self._sum(self.numbers, blocks.diagonal(axis1=1, axis2=2)[..., None])[:, 0]
        if self.constraints is None:
            return diagonal
        return np.asarray(self.constraints.matrix.power(2).T @ (diagonal + self.springs) - self.springs)

    def solve(self, factor: Factor, forces: Floats) -> Floats:
        """The movement of all nodes under nodal forces."""
        return self.movement(factor.solve(self._carried_over(forces)[self.free]))

    def movement(self, unknowns: Floats) -> Floats:
        """The movement of all nodes, from that of the free unknowns."""
        movement = np.zeros((self.size, unknowns.shape[1]))
        movement[self.free] = unknowns
        return self.followed(movement)

    def followed(self, movement: Floats) -> Floats:
        """The movement, with the dependent freedoms of links following the independent ones."""
        return movement if self.constraints is None else np.asarray(self.constraints.matrix @ movement)

    def at_members(self, movement: Floats) -> Floats:
        """The movements of each member's nodes, as element vectors."""
        if self._is_worth_sparse(movement):
            return np.asarray(self._to_members @ movement).reshape(*self.transformation.shape[:3], -1)
        return self.transformation @ movement[self.numbers]

    def straining(self, movement: Floats, *, unturned: bool = False) -> Floats:
        """The members' end movements less their start's translation, whose round-off would show up as force.

        With `unturned` the member's rotation is taken away too, which causes force only to second order. Members on
        elastic ground keep both, since any movement strains that.
        """
        local = self.at_members(movement)
        founded = None if self.model.foundation is None else local[:, self.model.is_founded]
        local[0, :, 3] -= local[0, :, 0]
        local[:, :, 4] -= local[:, :, 1]
        local[0, :, 0] = local[:, :, 1] = 0.0
        if unturned:
            local[:, :, 2::3] -= local[:, :, 4:5] / self.model.lengths[:, None, None]
            local[1:, :, 3] -= local[1:, :, 0]
            local[:, :, 4] = local[1:, :, 0] = 0.0
        if founded is not None:
            local[:, self.model.is_founded] = founded
        return local

    def at_nodes(self, vectors: Floats) -> Floats:
        """The sum of element vectors at the nodes."""
        if self._is_worth_sparse(vectors):
            return np.asarray(self._to_members.T @ vectors.reshape(-1, vectors.shape[-1]))
        return self._sum(self.numbers, (self.transformation.swapaxes(-1, -2) @ vectors).sum(axis=0))

    def resistance(self, member_forces: Floats, movement: Floats) -> Floats:
        """The nodal forces that members, springs and couplings take up, at the independent freedoms."""
        forces = self.at_nodes(member_forces) + self.springs[:, None] * movement
        if self._coupling_blocks is not None:
            numbers = self._numbers_of(self._ends[self.model.member_count :])
            forces += self._sum(numbers, self._coupling_blocks @ movement[numbers])
        if self.turning is not None:
            forces += (self.turning @ movement.reshape(self.model.node_count, self.width, -1)).reshape(forces.shape)
        return self._carried_over(forces)

    def from_components(self, forces: Floats) -> Floats:
        """The nodal vector of global `forces`, which are (cases, n, 6), at the independent freedoms."""
        columns = forces.transpose(1, 2, 0)
        if self.rotation is not None:
            columns = self.rotation @ columns
        return self._carried_over(columns[:, self.model.freedoms].reshape(self.size, -1))

    def prescribed(self, movement: Floats) -> Floats:
        """The nodal vector of the supports' `movement`, which is (cases, n, 6) and counts where they are fixed."""
        columns = movement.transpose(1, 2, 0)[:, self.model.freedoms].reshape(self.size, -1)
        return self.followed(columns * self.fixed[:, None])

    def to_components(self, vector: Floats) -> Floats:
        """The global components of a nodal vector. Shape: (cases, n, 6)."""
        columns = np.zeros((self.model.node_count, 6, vector.shape[1]))
        columns[:, self.model.freedoms] = vector.reshape(self.model.node_count, self.width, -1)
        if self.rotation is not None:
            columns = self.rotation.swapaxes(1, 2) @ columns
        return columns.transpose(2, 0, 1)

    def _is_worth_sparse(self, vectors: Floats) -> bool:
        cases: int = vectors.shape[-1]
        return cases > 3 and cases * len(self.numbers) >= _WORTH_SPARSE

    @cached_property
    def _to_members(self) -> sparse.csr_array:
        """`transformation` as one matrix from a nodal vector to the flattened element vectors."""
        entries = np.flatnonzero(self.transformation != 0)
        rows, columns = np.divmod(entries, 2 * self.width)
        count = self.transformation.size // (2 * self.width)
        numbers = self.numbers[rows // 6 % len(self.numbers), columns]
        starts = np.append(0, np.bincount(rows, minlength=count).cumsum())
        return sparse.csr_array((self.transformation.take(entries), numbers, starts), shape=(count, self.size))

    def _carried_over(self, forces: Floats) -> Floats:
        return forces if self.constraints is None else np.asarray(self.constraints.matrix.T @ forces)

    def _ordering(self) -> Pattern | LinkedPattern:
        model, ends, coordinates = self.model, self._ends, self.model.coordinates
        unknowns = np.where(self.free, self.free.cumsum() - 1, -1).reshape(-1, self.width)
        if model.offsets is not None or self.constraints is not None:
            # The solver takes only elements, so a node's own stiffness is one that joins it to a node with no freedom.
            unknowns, coordinates = (
                np.pad(unknowns, ((0, 1), (0, 0)), constant_values=-1),
                np.pad(coordinates, ((0, 1), (0, 0))),
            )
        allowed = _FACTOR_ALLOWANCE * model.most_numbers
        try:
            if self.constraints is not None:
                return LinkedPattern(self.constraints, unknowns, ends, coordinates, allowed)
            if model.offsets is not None:
                ends = np.vstack(
                    [ends, np.column_stack(np.broadcast_arrays(np.arange(model.node_count), model.node_count))]
                )
            return Pattern(int(self.free.sum()), unknowns, ends, coordinates, allowed)
        except TooLarge as error:
            raise TooMuchWork(error.numbers // _FACTOR_ALLOWANCE + 1) from None

    def _sparse(self, blocks: Floats, diagonal: Floats) -> sparse.csr_array:
        """The matrix over all nodal freedoms, with the turning stiffness."""
        parts = [(blocks, self._numbers_of(self._ends[: len(blocks)])), (diagonal, np.arange(self.size)[:, None])]
        if self.turning is not None:
            parts.append((self.turning, np.arange(self.size).reshape(-1, self.width)))
        values = np.concatenate([part.ravel() for part, _ in parts])
        rows = np.concatenate([numbers.repeat(numbers.shape[1], axis=1).ravel() for _, numbers in parts])
        columns = np.concatenate([np.tile(numbers, numbers.shape[1]).ravel() for _, numbers in parts])
        return sparse.csr_array((values, (rows, columns)), shape=(self.size, self.size))

    def _numbers_of(self, ends: Ints) -> Ints:
        return (ends[:, :, None] * self.width + np.arange(self.width)).reshape(len(ends), -1)

    def _sum(self, numbers: Ints, values: Floats) -> Floats:
        cases = values.shape[-1]
        index = numbers[..., None] * cases + np.arange(cases)
        total = np.bincount(index.ravel(), values.ravel(), self.size * cases)
        return total.astype(float, copy=False).reshape(self.size, cases)

    def _transformation(self) -> Floats:
        """The matrices that give element vectors from the nodes' movements. Shape: (planes, m, 6, 2 × freedoms)."""
        model, width = self.model, self.width
        to_planes = model.planes @ both_rotations(model.axes)
        transformation = np.zeros((model.plane_count, model.member_count, 6, 2 * width))
        for side in range(2):
            end = to_planes if model.offsets is None else to_planes @ arm_matrices(model.offsets[:, side])
            if self.rotation is not None:
                end = end @ self.rotation[model.ends[:, side]].swapaxes(1, 2)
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
