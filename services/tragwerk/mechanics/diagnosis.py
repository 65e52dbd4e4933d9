"""Reads a mechanism's shape: what moves, and what kind of movement it is."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.model import BarModel

Movement = Literal["unsupported", "slides", "turns", "spins", "loose-node", "sways", "folds"]
_STILL = 1e-4


class Diagnosis(NamedTuple):
    """How a mechanism moves."""

    kind: Movement
    nodes: Ints
    """The nodes that move, the greatest movement first."""
    freedoms: Flags
    """The freedoms in which those nodes move. Shape: (nodes, 6)."""
    axis: int
    """The global axis of the main translation, or for `turns` and `spins` of the rotation."""
    hinges: Ints
    """The nodes at which members turn against each other."""


def connected_parts(model: BarModel) -> Ints:
    """The number of the part that each node belongs to. Members and links join nodes into parts."""
    tied = [np.column_stack([link.nodes[1:], link.nodes[:-1]]) for link in model.links]
    pairs = np.concatenate([model.ends, *tied])
    graph = sparse.coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(model.node_count,) * 2)
    return connected_components(graph, directed=False)[1].astype(np.intp)


def diagnose(model: BarModel, shape: Floats, slack: Sequence[int] = ()) -> Diagnosis:
    """How the mechanism of this `shape` (n, 6) moves. The `slack` members are taken as absent."""
    if 0 < len(slack) < model.member_count:
        model = model.take(np.delete(np.arange(model.member_count), slack))
    sizes = np.abs(shape) * np.repeat([1.0, float(np.median(model.lengths))], 3)
    moving = sizes > _STILL * sizes.max()
    nodes = np.flatnonzero(moving.any(axis=1))
    translates = moving[:, :3].any()
    nodes = nodes[np.argsort(-(sizes[nodes, :3] if translates else sizes[nodes]).max(axis=1).round(6), kind="stable")]
    axis = int(sizes[:, :3].max(axis=0).argmax())
    hinges = _working_hinges(model, shape)

    def found(kind: Movement) -> Diagnosis:
        return Diagnosis(kind, nodes, moving[nodes], axis, hinges)

    parts = connected_parts(model)
    part = parts == parts[nodes[0]]
    elastic = part[model.ends[model.is_founded]].any() or (model.springs is not None and model.springs[part].any())
    if not (slack or elastic or model.fixed[part].any()):
        return found("unsupported")
    if not translates:
        axis = int(sizes[:, 3:].max(axis=0).argmax())
        return found("spins")
    rotation = _rigid_rotation(model.coordinates[part], shape[part, :3])
    if rotation is not None:
        if np.abs(rotation).max() * model.size < _STILL * sizes.max():
            return found("slides")
        axis = int(np.abs(rotation).argmax())
        return found("turns")
    shifted = np.flatnonzero(moving[:, :3].any(axis=1))
    at_node = (model.ends == shifted[0]).any(axis=1)
    if len(shifted) == 1 and model.is_bar[at_node].all():
        return found("loose-node")
    return found("sways" if axis < 2 else "folds")


def _rigid_rotation(points: Floats, moves: Floats) -> Floats | None:
    """The rotation vector, if the points move as one body."""
    arms, relative = points - points.mean(axis=0), moves - moves.mean(axis=0)
    per_rotation = np.cross(np.eye(3)[:, None], arms).reshape(3, -1).T
    rotation: Floats = np.linalg.lstsq(per_rotation, relative.ravel(), rcond=1e-9)[0]
    misfit = np.abs(per_rotation @ rotation - relative.ravel()).max()
    return rotation if misfit < _STILL * np.abs(moves).max() else None


def _working_hinges(model: BarModel, shape: Floats) -> Ints:
    """Nodes at which the angle between members changes."""
    along = model.axes[:, 0]
    turning = np.cross(along, shape[model.ends[:, 1], :3] - shape[model.ends[:, 0], :3]) / model.lengths[:, None]
    node, member = model.ends.ravel(), np.arange(model.member_count).repeat(2)
    # The rotation of the node that fits its members' chords best; what is left over is the hinge's work.
    across = np.eye(3) - along[:, :, None] * along[:, None, :]
    normal, right = np.zeros((model.node_count, 3, 3)), np.zeros((model.node_count, 3, 1))
    np.add.at(normal, node, across[member])
    np.add.at(right, node, turning[member, :, None])
    fitted = np.linalg.solve(normal + 1e-9 * np.eye(3), right)
    misfit = np.abs((across[member] @ fitted[node])[..., 0] - turning[member]).max(axis=1)
    return np.unique(node[misfit > 10 * _STILL * np.abs(turning).max()])
