"""What rigid links and offsets add to a frame's sway: a weight on one topples it as a column's force does its chord."""

from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.model import RX, UZ, BarModel
from tragwerk.mechanics.rigid_arms import against_turning, rigid_bodies
from tragwerk.mechanics.structure import Structure

_POWER_STEPS = 12
_TINY = 1e-150
_SLIGHT_OFFSET = 1e-3


def turning_parts(model: BarModel) -> tuple[Ints, Floats | None]:
    """The nodes with which rigid parts turn, and the offsets across the members. Chords cover those along them."""
    nodes = np.array([body[0] for body in rigid_bodies(model)], dtype=np.intp)
    if model.offsets is None:
        return nodes, None
    along = model.axes[:, None, 0]
    across = model.offsets - (model.offsets * along).sum(axis=2, keepdims=True) * along
    # A joint of hinged ends may be free to spin, and could take no couple.
    hinged = model.is_bar[:, None] | (False if model.releases is None else model.releases[:, :, RX:].any(axis=2))
    is_stiff = np.isin(model.ends, model.ends[~np.broadcast_to(hinged, model.ends.shape)])
    counts = is_stiff & (np.linalg.norm(across, axis=2) > _SLIGHT_OFFSET * model.lengths[:, None])
    return np.union1d(nodes, model.ends[counts]), across * counts[..., None]


class LinkForces(NamedTuple):
    """The first-order forces on a frame's rigid links, and on its offsets across the members."""

    nodes: Ints
    """The nodes with which they turn."""
    products: Floats
    """The sums of F rᵀ; see `rigid_arms`. Shape: (combinations, nodes, 3, 3)."""

    def sway_factors(self, structure: Structure) -> Floats:
        """The factor on each combination at which the links alone would topple the frame. Tension is not counted on."""
        values, axes = np.linalg.eigh(-against_turning(self.products))
        roots, assembly = axes * np.sqrt(values.clip(min=0.0))[..., None, :], structure.assembly
        turns, couples = (
            np.random.default_rng(0).standard_normal(values.shape),
            np.zeros((len(values), structure.model.node_count, 6)),
        )
        for _ in range(_POWER_STEPS):
            turns /= np.maximum(np.linalg.norm(turns, axis=(1, 2), keepdims=True), _TINY)
            couples[:, self.nodes, 3:] = np.einsum("clij,clj->cli", roots, turns)
            moved = assembly.to_components(assembly.solve(structure.factor, assembly.from_components(couples)))
            turns = np.einsum("clij,cli->clj", roots, moved[:, self.nodes, 3:])
        return np.asarray(1 / np.maximum(np.linalg.norm(turns, axis=(1, 2)), _TINY))

    def leaning(self, combinations: Ints, shifts: Floats) -> Floats:
        """The couples on the links when each point moves by its height times a state's global vector in `shifts`.

        Shape: (states, nodes, 3).
        """
        return np.asarray(np.cross(shifts[:, None], self.products[combinations][..., UZ]))
