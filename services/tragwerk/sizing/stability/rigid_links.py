"""What rigid links add to a frame's sway: a weight on top of one topples it as a column's force topples its chord."""

from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.model import UZ
from tragwerk.mechanics.rigid_arms import against_turning
from tragwerk.mechanics.structure import Structure

_POWER_STEPS = 12
_TINY = 1e-150


class LinkForces(NamedTuple):
    """The first-order forces on a frame's rigid links."""

    nodes: Ints
    """The first node of each link."""
    products: Floats
    """The sums of F rᵀ; see `rigid_arms`. Shape: (combinations, links, 3, 3)."""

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

        Shape: (states, links, 3).
        """
        return np.asarray(np.cross(shifts[:, None], self.products[combinations][..., UZ]))
