"""Many effects of a plane structure under many unit loads, by the mixed method.

The unknowns are the nodes' movements u and each member's three basic forces q. With B from movements to deformations,
and F the members' flexibility, compatibility is B u − F q = 0 and equilibrium is Bᵀ q + S u = P, where S holds the
springs. A rigid member simply has F = 0, and a slender structure loses half as many digits as by stiffnesses. So one
sparse substitution does for a load case what `Structure` needs some ten solves for. It is a fast path only: it does
not diagnose anything, and each use is first held against `Structure`.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.effects import LoadEffects
from tragwerk.mechanics.loads import LoadSet
from tragwerk.mechanics.model import IN_PLANE, UZ
from tragwerk.mechanics.pieces import SAME_POSITION
from tragwerk.mechanics.structure import Structure

_SHARES = np.array([0.125, 0.375, 0.625, 0.875])
"""Four places on a member, which determine a cubic."""
_SECTION_SIGNS = np.array([-1.0, 1.0, -1.0, 1.0, -1.0, 1.0])
"""From the forces on a member's start and end to N, Vz and My there."""
_AGREEMENT = 100.0
"""How far the two methods may differ, in multiples of what counts as round-off."""


class MixedMethod:
    """The effects of a structure as sparse sums of the unknowns. Their cuts lie at members' ends."""

    def __init__(self, structure: Structure, effects: LoadEffects) -> None:
        self._structure, self._effects = structure, effects
        assembly = structure.assembly
        self._free = np.flatnonzero(assembly.free)
        to_members = _by_member(assembly.transformation[0], assembly.numbers, assembly.size)
        self._to_nodes = to_members.T.tocsr()
        root, flexibility = _basic_forces(structure)
        self._start_forces = root.T.tocsr()[np.arange(root.shape[1]) % 6 < 2]
        straining = (root @ to_members)[:, self._free]
        springs = sparse.diags_array(assembly.springs[self._free])
        if (couplings := structure.model.couplings) is not None:
            unit = sparse.eye_array(assembly.size, format="csr")[:, self._free]
            first, second = (unit[nodes * assembly.width + IN_PLANE.index(couplings[1])] for nodes in couplings[0].T)
            springs = springs + (second - first).T @ sparse.diags_array(couplings[2]) @ (second - first)
        # Movements are scaled by the root of a typical stiffness, so that pivoting compares like with like.
        self._unit = 0.01 * float(np.sqrt(np.median(structure.elements.stiffness[0].max(axis=(1, 2)))))
        blocks = [[springs / self._unit**2, straining.T / self._unit], [straining / self._unit, -flexibility]]
        self._factor = splu(sparse.block_array(blocks, format="csc"))
        self._of_end_forces, of_movements, self._of_loads = self._operators()
        by_unknown = [of_movements[:, self._free] / self._unit, self._of_end_forces @ root.T]
        self._of_unknowns = sparse.hstack(by_unknown, format="csr")

    @classmethod
    def of(cls, structure: Structure, effects: LoadEffects) -> "MixedMethod | None":
        """The method, if it applies and agrees with `structure`. It fails where rigid members are redundant."""
        model, cut = structure.model, effects.kind == "force"
        share = effects.at[cut] / model.lengths[effects.place[cut]]
        if model.dimensions != 2 or model.support_axes is not None or (share * (1 - share) > SAME_POSITION).any():
            return None
        try:
            method = cls(structure, effects)
        except RuntimeError:
            return None
        return method if method._agrees() else None

    def ordinates(self, nodes: Ints) -> Floats:
        """Each effect's value under a downward unit load on each node, without round-off. Shape: (effects, nodes)."""
        numbers = self._vertical(nodes)
        unknowns = self._under(numbers)
        values: Floats = -(self._of_unknowns @ unknowns + self._of_loads[:, numbers].toarray())
        movements, basic = np.split(unknowns, [len(self._free)])
        movement = np.abs(movements[self._structure.assembly.is_translation[self._free]]).max(axis=0, initial=0.0)
        force = np.abs(self._start_forces @ basic).max(axis=0)
        return values * (np.abs(values) > self._effects.round_off(self._structure.model, force, movement / self._unit))

    def along(self, members: Ints, nodes: Ints) -> "MemberLoading":
        """The response to a downward unit load anywhere on a row of beams, whose outer ends are `nodes`."""
        model = self._structure.model
        loads, (case, member) = LoadSet(model, len(_SHARES)), np.meshgrid(range(len(_SHARES)), members)
        down = np.pad(loads.to_local(member, (0.0, 0.0, -1.0)), ((0, 0), (0, 0), (0, 3)))
        loads.point(case, member, model.lengths[member] * _SHARES, down)
        held = self._structure.elements.fixed_end_forces(loads.build())[1][0, members]
        cubics = held @ np.linalg.inv(np.vander(_SHARES, increasing=True)).T
        cubics /= np.hypot(*model.chords[members, :2].T)[:, None, None] ** np.arange(4)
        # A column is a power and a piece. The first and the last piece stand for a load on the outer nodes.
        width = len(members) + 2
        row = 6 * members[:, None, None] + np.arange(6)[:, None]
        column = np.arange(1, width - 1)[:, None, None] + width * np.arange(4)
        fixed = _sparse(cubics, row, column, (6 * model.member_count, 4 * width))
        on_ends = _sparse(
            -np.ones(2), self._vertical(nodes), np.array([0, width - 1]), (self._to_nodes.shape[0], 4 * width)
        )
        nodal = (on_ends - self._to_nodes @ fixed).tocsr()
        loaded = np.unique(nodal.nonzero()[0])
        direct = (self._of_end_forces @ fixed + self._of_loads @ on_ends).tocsr()
        return MemberLoading(self._of_unknowns, self._under(loaded), nodal[loaded].T.tocsr(), direct)

    def _under(self, numbers: Ints) -> Floats:
        """The unknowns under a unit force on each of these freedoms. Shape: (unknowns, forces)."""
        forces = np.zeros((self._factor.shape[0], len(numbers)), order="F")
        self._structure.model.allow(forces.size)
        moving = np.flatnonzero(self._structure.assembly.free[numbers])
        forces[self._free.searchsorted(numbers[moving]), moving] = 1 / self._unit
        return np.ascontiguousarray(self._factor.solve(forces))

    def _vertical(self, nodes: Ints) -> Ints:
        return nodes * len(IN_PLANE) + IN_PLANE.index(UZ)

    def _operators(self) -> tuple[sparse.csr_array, sparse.csr_array, sparse.csr_array]:
        """The effects as sums of the members' end forces, of the nodes' movements, and of the loads on the nodes."""
        effects, model, assembly = self._effects, self._structure.model, self._structure.assembly
        component = np.searchsorted(IN_PLANE, effects.component).clip(max=2)
        factor = effects.factor * np.isin(effects.component, IN_PLANE)

        def terms(kind: str, columns: Ints, signs: Floats | float, width: int) -> sparse.csr_array:
            chosen = effects.kind == kind
            return _sparse((factor * signs)[chosen], effects.row[chosen], columns[chosen], (len(effects), width))

        end = component + 3 * (effects.at > 0.5 * model.lengths[effects.place * (effects.kind == "force")])
        forces = terms("force", 6 * effects.place + end, _SECTION_SIGNS[end], 6 * model.member_count)
        movements, reactions = (
            terms(k, 3 * effects.place + component, 1.0, assembly.size) for k in ("displacement", "reaction")
        )
        held = reactions @ sparse.diags_array(1.0 * assembly.fixed)
        return (
            forces + held @ self._to_nodes,
            movements - reactions @ sparse.diags_array(assembly.springs),
            -held.tocsr(),
        )

    def _agrees(self) -> bool:
        """Whether both methods give the same effects under irregular loads on all free nodes."""
        structure, assembly = self._structure, self._structure.assembly
        forces = np.cos(np.arange(assembly.size) ** 2.0) * assembly.free * assembly.is_translation
        loads = LoadSet(structure.model, 1)
        loads.node(0, np.arange(structure.model.node_count), assembly.to_components(forces[:, None])[0])
        solution = structure.solve(loads.build())
        unknowns = self._factor.solve(np.pad(forces[self._free], (0, self._factor.shape[0] - len(self._free))))
        exact, noise = self._effects.read_with_round_off(solution)
        return bool((np.abs(self._of_unknowns @ unknowns / self._unit - exact[:, 0]) <= _AGREEMENT * noise[:, 0]).all())


class MemberLoading(NamedTuple):
    """The influence lines along one row of beams, as factors from which a few are multiplied out at a time."""

    effects: sparse.csr_array
    """The effects as sums of the unknowns."""
    unknowns: Floats
    """The unknowns under unit forces on the row's nodes."""
    nodal: sparse.csr_array
    """The forces on those nodes that stand for the load, by power and piece."""
    direct: sparse.csr_array
    """The effects of the load while all nodes are held, by power and piece."""

    def cubics(self, rows: Ints) -> Floats:
        """The lines of the effects `rows`, in the distance from each piece's start. Shape: (powers, rows, pieces)."""
        values = self.nodal @ (self.effects[rows] @ self.unknowns).T
        direct = self.direct[rows].tocoo()
        values[direct.col, direct.row] += direct.data
        cubics: Floats = values.reshape(4, -1, len(rows)).swapaxes(1, 2)
        return cubics


def _basic_forces(structure: Structure) -> tuple[sparse.csr_array, sparse.dia_array]:
    """The root R of each member's stiffness RᵀR, and the flexibility of its basic forces: 1, or 0 if they are rigid.

    The first is the axial force, and the other two are those of bending.
    """
    elements, count = structure.elements, structure.model.member_count
    stiffness, root = elements.stiffness[0], np.zeros((count, 3, 6))
    root[:, 0, [0, 3]] = np.sqrt(stiffness[:, 0, 0, None]) * [-1.0, 1.0]
    # The end moments determine the shear, so the root is exactly in equilibrium.
    values, vectors = np.linalg.eigh(stiffness[:, 2::3, 2::3])
    moments = (vectors * np.sqrt(values * (values > 1e-12 * values[:, -1:]))[:, None]).swapaxes(1, 2)
    root[:, 1:, 2::3] = moments
    root[:, 1:, 1] = moments.sum(axis=2) / structure.model.lengths[:, None]
    root[:, 1:, 4] = -root[:, 1:, 1]
    true = elements.true_flexibility
    rigid = np.column_stack([true.rod[0], true.bending[0], true.bending[0]]) == 0
    flexibility = sparse.diags_array(1.0 - (rigid & root.any(axis=2)).ravel())
    return _by_member(root, np.arange(6 * count).reshape(-1, 6), 6 * count), flexibility


def _by_member(blocks: Floats, columns: Ints, width: int) -> sparse.csr_array:
    """Each member's block of rows, in its own `columns`."""
    rows = np.arange(blocks[..., 0].size).reshape(len(blocks), -1, 1)
    return _sparse(blocks, rows, columns[:, None], (rows.size, width))


def _sparse(values: Floats, rows: Ints, columns: Ints, shape: tuple[int, int]) -> sparse.csr_array:
    values, rows, columns = np.broadcast_arrays(values, rows, columns)
    kept = values != 0
    return sparse.csr_array((values[kept], (rows[kept], columns[kept])), shape=shape)
