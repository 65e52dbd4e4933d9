"""Releases and springs at the members' ends, condensed out of their stiffness.

A member's own end moves by δ more than its node. With the member's stiffness K, its fixed-end forces f and the springs
k, which are 0 at a release, equilibrium gives δ = −(K + k)⁻¹ (K u + f) over the freedoms that give way.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.element_vectors import BENDING, DEFLECTION, ROD, joined, parted
from tragwerk.mechanics.failures import Unstable
from tragwerk.mechanics.model import BarModel


def released_forces(model: BarModel) -> Flags | None:
    """The end forces that are not transmitted; None if there are none. Shape: (planes, m, 6).

    Raises `Unstable` for a member that they leave free to move between its nodes.
    """
    if (model.releases is None or not model.releases.any()) and not model.is_bar.any():
        return None
    releases = np.zeros((model.member_count, 2, 6), dtype=bool) if model.releases is None else model.releases.copy()
    releases[model.is_bar, :, 3:] = True
    released: Flags = _by_plane(model, releases) > 0
    loose = (released[..., DEFLECTION].all(axis=-1) | (released[..., BENDING].sum(axis=-1) > 2)).any(axis=0)
    loose |= released[0][:, ROD].all(axis=-1)
    if loose.any():
        raise Unstable("releases", members=np.flatnonzero(loose).tolist())
    return released


class Joints:
    """The ends that give way, of members with the stiffness `unreleased`. `stiffness` is what their nodes feel."""

    def __init__(self, model: BarModel, released: Flags | None, unreleased: Floats, *, second_order: bool) -> None:
        self._coupled = unreleased.shape[-1] > 6
        free = np.zeros(unreleased.shape[:-1], dtype=bool) if released is None else released.copy()
        # A member that may spin about its axis is taken along by its start.
        free[..., 0] &= ~free[..., 3]
        idle = self._together(_without_stiffness(model, free, second_order))
        springs = None if model.end_springs is None else self._together(_by_plane(model, model.end_springs))
        soft = self._together(free) if springs is None else self._together(free) | (springs > 0)

        stiffness = joined(unreleased) if self._coupled else unreleased.copy()
        self._chosen = chosen = soft.any(axis=-1)
        self._unreleased = own = stiffness[chosen]
        both, identity = soft[chosen][:, :, None] & soft[chosen][:, None, :], np.eye(soft.shape[-1])
        held = own if springs is None else own + springs[chosen][:, None] * identity
        self._flexibility = np.linalg.inv(np.where(both, held, identity)) * both
        # What is zero in theory is made exactly so: round-off here would prop up a mechanism.
        stiff = ~(idle[chosen][:, :, None] | idle[chosen][:, None, :])
        stiffness[chosen] = (own - own @ self._flexibility @ own) * stiff
        self.stiffness = parted(stiffness) if self._coupled else stiffness

    def given_way(self, held_forces: Floats) -> Floats:
        """The fixed-end forces once the ends have given way."""
        forces = self._together(held_forces).copy()
        forces[self._chosen] -= self._unreleased @ (self._flexibility @ forces[self._chosen])
        return self._apart(forces)

    def own_movement(self, nodes: Floats, held_forces: Floats) -> Floats:
        """The movement of the members' own ends, from that of their `nodes`."""
        own, held = self._together(nodes).copy(), self._together(held_forces)
        own[self._chosen] -= self._flexibility @ (self._unreleased @ own[self._chosen] + held[self._chosen])
        return self._apart(own)

    def _together(self, vectors: NDArray[Any]) -> NDArray[Any]:
        """Coupled planes are condensed as one element of twelve freedoms."""
        return np.concatenate(list(vectors), axis=1)[None] if self._coupled else vectors

    def _apart(self, vectors: Floats) -> Floats:
        return np.array(np.split(vectors[0], 2, axis=1)) if self._coupled else vectors


def _by_plane(model: BarModel, by_end: NDArray[Any]) -> Floats:
    """Values of the six local forces at both ends, as element vectors without a case."""
    picked: Floats = np.einsum("gmij,mej->gmei", np.abs(model.planes), by_end)
    return picked.reshape(model.plane_count, -1, 6)


def _without_stiffness(model: BarModel, free: Flags, second_order: bool) -> Flags:
    """The end forces that statics makes zero: the released ones, and those that only they could balance."""
    # Ground balances forces along a member, and so does an axial force those across it.
    unaided = ~model.is_founded
    limp = (free[..., BENDING].sum(axis=-1) == 2) & (model.is_bar if second_order else unaided)
    slides = free[..., 0] | free[..., 3]
    if model.foundation is not None:
        slides[0] &= model.foundation[:, 0] == 0
    idle = free.copy()
    idle[..., ROD] |= slides[..., None]
    idle[..., BENDING] |= limp[..., None]
    return idle
