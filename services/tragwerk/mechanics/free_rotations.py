"""Joints that can turn without moving anything, such as those of a truss. They are no mechanism, and are held."""

import numpy as np
from scipy import sparse
from scipy.linalg import lapack, solve_triangular
from scipy.sparse.csgraph import connected_components

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.element_vectors import DEFLECTION, ROD
from tragwerk.mechanics.model import BarModel

_NO_STIFFNESS = 1e-10


def idle_rotations(model: BarModel, released: Flags, transformation: Floats, supported: Flags) -> tuple[Flags, Flags]:
    """The rotations to hold so that no joint spins, and those that have no definite value. Shapes: (n, freedoms)."""
    slopes = released[..., [2, 5]]
    hinged = np.bincount(model.ends.ravel(), ~slopes.any(axis=0).ravel(), model.node_count) == 0
    turning = hinged[:, None] & (model.freedoms >= 3) & ~supported
    levers = _levers(model, released, transformation)
    if model.dimensions == 2 and levers.size:
        turning[model.ends[np.abs(levers[..., 2::3]).max(axis=1) > _NO_STIFFNESS]] = False
    if model.dimensions == 2 or not turning.any():
        return turning, turning
    held, indefinite = np.zeros(turning.size, dtype=bool), np.zeros(turning.size, dtype=bool)
    numbers = np.flatnonzero(turning)
    resisted, anchored = _resistance(model, released, transformation, levers, numbers)
    _, group = connected_components(resisted, directed=False)
    # A group that touches nothing else, as where pinned members only pass torsion to each other, is held whole.
    isolated = (np.bincount(group, anchored) == 0)[group]
    held[numbers[isolated]] = indefinite[numbers[isolated]] = True
    rest = np.flatnonzero(~isolated)
    rest = rest[np.argsort(group[rest], kind="stable")]
    for part in np.split(rest, np.flatnonzero(np.diff(group[rest])) + 1) if len(rest) else ():
        model.allow(3 * len(part) ** 2)
        redundant, spinning = _null_space(resisted[part][:, part].toarray())
        held[numbers[part[redundant]]] = indefinite[numbers[part[spinning]]] = True
    pinned = np.bincount(model.ends.ravel(), ~slopes.all(axis=0).ravel(), model.node_count) == 0
    if model.offsets is not None:
        pinned[model.ends[np.any(model.offsets, axis=2)]] = False
    return held.reshape(turning.shape), indefinite.reshape(turning.shape) | (turning & pinned[:, None])


def _levers(model: BarModel, released: Flags, transformation: Floats) -> Floats:
    """How the nodes' rotations stretch and shear each member through its offsets. Shape: (m, rows, 2 × freedoms)."""
    if model.offsets is None:
        return np.empty((model.member_count, 0, transformation.shape[-1]))
    stretch = (transformation[0, :, 3] - transformation[0, :, 0]) * ~released[0][:, ROD].any(axis=1)[:, None]
    passes_shear = ~np.asarray(released[..., DEFLECTION].any(axis=-1) | released[..., [2, 5]].all(axis=-1))
    sway = (transformation[:, :, 4] - transformation[:, :, 1]) * passes_shear[..., None]
    rows: Floats = np.stack([stretch, *sway], axis=1) * np.tile(model.freedoms >= 3, 2) / model.lengths[:, None, None]
    return rows


def _resistance(
    model: BarModel, released: Flags, transformation: Floats, levers: Floats, numbers: Ints
) -> tuple[sparse.csr_array, Flags]:
    """How the members' ends tie the rotations `numbers` together, and which of those are tied to anything else."""
    twist = (transformation[1, :, 3] - transformation[1, :, 0]) * ~released[1][:, [0, 3]].any(axis=1)[:, None]
    slopes = transformation[:, :, [2, 5]] * ~released[..., [2, 5], None]
    rows = np.concatenate([twist[:, None], *slopes, levers], axis=1)
    each = rows.shape[1]
    member, row, column = np.nonzero(np.abs(rows) > _NO_STIFFNESS)
    freedom = model.ends[member, column // 6] * 6 + column % 6
    shape = (each * model.member_count, 6 * model.node_count)
    ties = sparse.csc_array((rows[member, row, column], (each * member + row, freedom)), shape=shape)
    own = ties[:, numbers]
    outward = (abs(ties).sum(axis=1) - abs(own).sum(axis=1) > _NO_STIFFNESS) | (np.arange(shape[0]) % each > 0)
    return sparse.csr_array(own.T @ own), abs(own).T @ outward.astype(float) > 0


def _null_space(matrix: Floats) -> tuple[Ints, Flags]:
    """Unknowns whose removal makes the matrix regular, and all that have a part in its null space."""
    factor, pivots, rank, _ = lapack.dpstrf(matrix, tol=_NO_STIFFNESS)
    order: Ints = (pivots - 1).astype(np.intp)
    spinning = np.ones(len(matrix), dtype=bool)
    if rank:
        following = solve_triangular(factor[:rank, :rank], factor[:rank, rank:])
        spinning[order[:rank]] = (np.abs(following) > 1e-8).any(axis=1)
    return order[rank:], spinning
