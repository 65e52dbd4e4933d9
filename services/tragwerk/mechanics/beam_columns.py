"""Whole members under an axial force, by stability functions, for many load cases at once.

With the tension P, h = L/2 · √(−P / (EI (1 + P / GA))) and z = h², a member resists a constant moment with
EI/L · h cot h, and equal turns of both its ends with 1 / (L / (2 s EI) + 2 / (L GA)), where s = z / (1 − h cot h).
That is exact for a constant P. What loads along the member and a varying P add comes from `transfer`.

Arrays are (planes, m, cases); element vectors are those of `elements`.
"""

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.element_vectors import BENDING, DEFLECTION, ROD
from tragwerk.mechanics.elements import Elements
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.transfer import Transfer

_MOST_KL_COMPRESSED = 1.95 * np.pi
"""At 2 π a member buckles with both its ends clamped."""
_MOST_KL_STRETCHED = 8.0
"""Integration from one end magnifies round-off by e to this power."""
_MOST_SHEAR_SOFTENING = 0.3


def covers(elements: Elements) -> bool:
    """Whether stability functions describe these members: all are elastic and two-way, and pass shear at both ends."""
    slides = elements.released is not None and elements.released[..., DEFLECTION].any()
    return not (elements.is_rigid or slides or elements.model.one_way is not None) and elements.model.is_plain


def tension_range(elements: Elements) -> tuple[Floats, Floats]:
    """The least and the greatest tension for which `BeamColumns` holds. Shape of each: (m, 1)."""
    model, (_, bending, shear) = elements.model, elements.flexibility
    per_force = bending * model.lengths**2
    softening = np.maximum(per_force / _MOST_KL_COMPRESSED**2 + shear, shear / _MOST_SHEAR_SOFTENING).max(axis=0)
    least = np.where(model.is_bar, -np.inf, -1 / softening)
    greatest = np.where(model.is_bar, np.inf, _MOST_KL_STRETCHED**2 / per_force.max(axis=0))
    return least[:, None], greatest[:, None]


def stability_function(z: Floats) -> Floats:
    """z / (1 − h cot h) for z = h²; 3 without a force. Lambert's continued fraction serves both signs of z."""
    depth = int(5 + 2.5 * np.abs(z).max() ** 0.5)
    tail = np.full(z.shape, 2.0 * depth + 3)
    for odd in range(2 * depth + 1, 1, -2):
        tail = odd - z / tail
    return tail


class BeamColumns:
    """The bending of first-order `elements` under a constant `tension` (m, cases) within `tension_range`."""

    def __init__(self, elements: Elements, tension: Floats) -> None:
        self.elements, self.tension = elements, tension
        model = elements.model
        self.length = length = model.lengths[:, None]
        bending, shear = elements.flexibility.bending[..., None], elements.flexibility.shear[..., None]
        felt = tension * ~model.is_bar[:, None]
        z = -felt * (length**2 * bending / 4) / (1 + felt * shear)
        s = stability_function(z)
        curving, swaying = (1 - z / s) / (length * bending), 1 / (length * bending / s + 4 * shear / length)
        self.near, self.far = swaying + curving, swaying - curving
        """The moment at an end that turns by 1, and at the other."""
        hinges = elements.released
        self.hinges: Flags | None = None if hinges is None else hinges[:, :, 2::3, None]

    def hinged_members_stand(self) -> bool:
        """Whether no member buckles between nodes that are held. No pivot of the structure's matrix shows that."""
        if self.hinges is None:
            return True
        least = np.where(self.hinges.all(axis=2), self.near - np.abs(self.far), self.near)
        return bool((least > 0)[self.hinges[..., 0].any(axis=2)].all())

    def stiffness(self) -> Floats:
        """The element matrices of the one load case, with their releases. Shape: (planes, m, 6, 6)."""
        unit = np.broadcast_to(np.eye(6), self.elements.stiffness.shape)
        nothing = np.zeros(unit.shape)
        stiffness = self.forces(self.own_movement(unit, nothing), nothing)
        stiffness[..., ROD[:, None], ROD] = self.elements.stiffness[..., ROD[:, None], ROD]
        return stiffness

    def own_movement(self, nodes: Floats, held: Floats) -> Floats:
        """The movement of the members' ends, which at a hinge turn until their moment is gone."""
        if self.hinges is None:
            return nodes
        first, second = self.hinges[:, :, 0], self.hinges[:, :, 1]
        start, end = self._moments(nodes, held)
        start, end, far = start * first, end * second, self.far * (first & second)
        determinant = np.where(first | second, self.near**2 - far**2, 1.0)
        own = nodes.copy()
        own[:, :, 2] -= (self.near * start - far * end) / determinant
        own[:, :, 5] -= (self.near * end - far * start) / determinant
        return own

    def forces(self, own: Floats, held: Floats) -> Floats:
        """The end forces for the ends' `own` movement, with the fixed-end forces `held`, whose rod part is kept."""
        forces = held.copy()
        forces[:, :, 2], forces[:, :, 5] = self._moments(own, held)
        couple = forces[:, :, 2] + forces[:, :, 5] - held[:, :, 2] - held[:, :, 5]
        across = (couple - self.tension * (own[:, :, 4] - own[:, :, 1])) / self.length
        forces[:, :, 1] += across
        forces[:, :, 4] -= across
        if self.hinges is not None:
            # What is zero in theory is made exactly so.
            forces[:, :, 2::3] *= ~self.hinges
        return forces

    def corrected(self, held: Floats, own: Floats, loads: Loads, tension: Floats) -> Floats:
        """Better fixed-end forces, for the `loads` and the `tension` as it varies along the members.

        Each member is integrated from its start, and its end is then pushed back to where it belongs. For a constant
        tension that is exact at once.
        """
        forces = self.forces(own, held)
        start = np.zeros((6, *forces.shape[-1:], *forces.shape[:2]))
        start[[1, 2, 4, 5]] = np.array([own[:, :, 1], own[:, :, 2], forces[:, :, 1], -forces[:, :, 2]]).transpose(
            0, 3, 1, 2
        )
        transfer = Transfer(self.elements.flexibility, loads, start, tension)
        cross = transfer.cross_force
        moment, rotation, deflection = (part.end.transpose(1, 2, 0) for part in transfer.bending[1:])
        gap, unbalanced = np.zeros((2, *own.shape))
        gap[:, :, 4], gap[:, :, 5] = own[:, :, 4] - deflection, own[:, :, 5] - rotation
        unbalanced[:, :, 4] = -cross.end.transpose(1, 2, 0) - forces[:, :, 4]
        unbalanced[:, :, 5] = moment - forces[:, :, 5]
        start_moment, end_moment = self._moments(gap, np.zeros(6)[None, None, :, None])
        across = (start_moment + end_moment - self.tension * gap[:, :, 4]) / self.length
        unbalanced[:, :, BENDING] += np.stack([across, start_moment, -across, end_moment], axis=2)
        unbalanced[:, self.elements.model.is_bar] = 0.0
        corrected: Floats = held + unbalanced
        return corrected

    def _moments(self, movement: Floats, held: Floats) -> tuple[Floats, Floats]:
        chord = (movement[:, :, 4] - movement[:, :, 1]) / self.length
        start, end = movement[:, :, 2] - chord, movement[:, :, 5] - chord
        return self.near * start + self.far * end + held[:, :, 2], self.far * start + self.near * end + held[:, :, 5]
