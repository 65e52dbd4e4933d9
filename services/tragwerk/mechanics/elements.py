"""Member stiffness and fixed-end forces.

Each plane of a member is a 6 × 6 element over (u, w, θ) at the start and the end. Matrices are (planes, m, 6, 6), and
vectors (planes, m, 6, cases). End forces act on the member.
"""

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.failures import Unstable
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.transfer import Flexibility, Transfer

ROD = np.array([0, 3])
DEFLECTION = np.array([1, 4])
BENDING = np.array([1, 2, 4, 5])
_STAND_IN_CONTRAST = 100.0

# The element as a sum of three deformations: stretching, bending by a constant moment, and by a constant shear.
_STRETCH = np.array([-1.0, 0, 0, 1, 0, 0])
_CURVE = np.array([0.0, 0, -1, 0, 0, 1])
_SWAY = np.array([0.0, 1, 0, 0, -1, 0])
_TURN = np.array([0.0, 0, 0.5, 0, 0, 0.5])
_PATTERNS = np.array(
    [
        np.outer(_STRETCH, _STRETCH),
        np.outer(_CURVE, _CURVE),
        np.outer(_SWAY, _SWAY),
        np.outer(_SWAY, _TURN) + np.outer(_TURN, _SWAY),
        np.outer(_TURN, _TURN),
    ]
).reshape(5, 36)


class Elements:
    """The members of a model. With `tension`, their axial force on the pieces of the loads, to second order."""

    def __init__(self, model: BarModel, tension: Piecewise | None = None) -> None:
        self.model = model
        self.true_flexibility = _flexibility(model)
        self.is_rigid = not (self.true_flexibility.rod.all() and self.true_flexibility.bending.all())
        self.flexibility = _with_stand_ins(self.true_flexibility, model) if self.is_rigid else self.true_flexibility
        self.tension = None if tension is None else beam_tension(model, tension)[:, None]
        self.unreleased = self._linear_stiffness()
        if tension is not None:
            self.unreleased[..., BENDING[:, None], BENDING] = self._second_order_bending(tension)
        self.released = _released(model)
        self.stiffness = self.unreleased
        if self.released is not None:
            self._condense(self.released)
        if tension is not None:
            string = np.where(model.is_bar, tension.areas() / model.lengths**2, 0.0)
            self.stiffness = self.stiffness + string[:, None, None] * np.outer(_SWAY, _SWAY)

    def fixed_end_forces(self, loads: Loads) -> tuple[Floats, Floats]:
        """The end forces while the nodes are held: before the releases give way, and after."""
        model = self.model
        if not loads.on_members:
            nothing = np.zeros((model.plane_count, model.member_count, 6, loads.case_count))
            return nothing, nothing
        movement, forces = self.free_end(loads, self.flexibility)
        held = -self.unreleased[..., 3:] @ movement
        held[:, :, 3:] += forces
        if self.released is None:
            return held, held
        self._refuse_torque_on_spinning_members(self.released, forces, loads)
        after = held.copy()
        hinged = self._hinged
        after[hinged] -= self.unreleased[hinged] @ (self._release_flexibility @ held[hinged])
        after[self.released] = 0.0
        after[:, model.is_bar[:, None] & np.isin(np.arange(6), BENDING)] = 0.0
        return held, after

    def free_end(self, loads: Loads, flexibility: Flexibility) -> tuple[Floats, Floats]:
        """Movement of the end, and the forces on it, when the loads act and the start has neither."""
        transfer = Transfer(flexibility, loads, tension=self.tension)
        rod, cross = transfer.rod_force(), transfer.cross_force()
        moment, rotation, deflection = transfer.bending(cross)
        ends = np.array([transfer.rod_movement(rod).end, deflection.end, rotation.end, rod.end, -cross.end, moment.end])
        ends = ends.transpose(2, 3, 0, 1)
        return ends[:, :, :3], ends[:, :, 3:]

    def own_movement(self, nodes: Floats, held_forces: Floats) -> Floats:
        """The members' end movements, which differ from their nodes' where they are released."""
        if self.released is None:
            return nodes
        hinged, own = self._hinged, nodes.copy()
        own[hinged] -= self._release_flexibility @ (self.unreleased[hinged] @ nodes[hinged] + held_forces[hinged])
        return own

    def _linear_stiffness(self) -> Floats:
        length, (rod, bending, shear) = self.model.lengths, self.flexibility
        sway = 1 / (length * (length * length * bending / 12 + shear))
        factors = np.array([1 / (length * rod), 1 / (length * bending), sway, sway * length, sway * length * length])
        stiffness: Floats = factors.reshape(5, -1).T @ _PATTERNS
        return stiffness.reshape(*sway.shape, 6, 6)

    def _second_order_bending(self, tension: Piecewise) -> Floats:
        """From the transfer matrix: integrate from a unit w, θ, S and M at the start, as four load cases."""
        shape = self.flexibility.rod.shape
        start = np.zeros((6, 4, *shape))
        start[BENDING, range(4)] = 1.0
        transfer = Transfer(self.flexibility, Loads(tension.pieces, np.empty((4, 0, 6))), start, self.tension)
        cross = transfer.cross_force()
        moment, rotation, deflection = transfer.bending(cross)
        movements = np.array([start[1], start[2], deflection.end, rotation.end]).transpose(2, 3, 1, 0)
        forces = np.array([start[4], -start[5], -cross.end, moment.end]).transpose(2, 3, 1, 0)
        stiffness = np.linalg.solve(movements, forces)
        symmetric: Floats = (stiffness + stiffness.swapaxes(-1, -2)) / 2
        return symmetric

    def _condense(self, released: Flags) -> None:
        self._hinged = released.any(axis=-1)
        free, stiffness = released[self._hinged], self.unreleased[self._hinged]
        # A member that may spin about its axis is taken along by its start.
        free[free[:, 0] & free[:, 3], 0] = False
        both = free[:, :, None] & free[:, None, :]
        self._release_flexibility = np.linalg.inv(np.where(both, stiffness, np.eye(6))) * both
        stiffness -= stiffness @ self._release_flexibility @ stiffness
        # What is zero in theory is made exactly so: round-off here would prop up a mechanism.
        idle = free.copy()
        idle[:, ROD] |= free[:, ROD].any(axis=1, keepdims=True)
        limp = free[:, BENDING].sum(axis=1) == 2
        if self.tension is not None:
            limp &= np.broadcast_to(self.model.is_bar, self._hinged.shape)[self._hinged]
        idle[:, BENDING] |= limp[:, None]
        self.stiffness = self.unreleased.copy()
        self.stiffness[self._hinged] = stiffness * ~(idle[:, :, None] | idle[:, None, :])

    def _refuse_torque_on_spinning_members(self, released: Flags, forces: Floats, loads: Loads) -> None:
        if self.model.dimensions == 2 or loads.point is None:
            return
        spinning = released[1, :, 0] & released[1, :, 3]
        twisted = spinning[:, None] & (np.abs(forces[1, :, 0]) > 1e-9 * np.abs(loads.point).max(axis=(1, 2, 3)))
        if twisted.any():
            case = int(twisted.any(axis=0).argmax())
            raise Unstable("torque", members=np.flatnonzero(twisted[:, case]).tolist(), case=case)


def beam_tension(model: BarModel, tension: Piecewise) -> Floats:
    """The coefficients of the axial force that bends the beams, with an axis for the planes. Bars stay straight."""
    return (tension * ~model.is_bar[tension.pieces.line]).coefficients[..., None, :]


def _flexibility(model: BarModel) -> Flexibility:
    rod = np.empty((model.plane_count, model.member_count))
    rod[0], rod[1:] = model.EA, model.GIt
    bending, shear = model.by_plane(model.EIy, model.EIz), model.by_plane(model.GAz, model.GAy)
    if model.pinned is not None:
        rod[1:, model.pinned] = bending[:, model.pinned] = 1.0
        shear[:, model.pinned] = np.inf
    return Flexibility(1 / rod, 1 / bending, 1 / shear)


def _with_stand_ins(true: Flexibility, model: BarModel) -> Flexibility:
    """Rigid members get a stiffness a little above the others'; `rigid` then takes all their strain away."""
    beams = true.bending[:, ~model.is_bar]
    length = float(np.median(model.lengths))
    elastic = np.concatenate([true.rod[0], beams.ravel() * length**2 / 12])
    rod = float(elastic[elastic > 0].min()) / _STAND_IN_CONTRAST if elastic.any() else 1.0
    return Flexibility(
        np.where(true.rod > 0, true.rod, rod),
        np.where(true.bending > 0, true.bending, rod * 12 / length**2),
        true.shear,
    )


def _released(model: BarModel) -> Flags | None:
    """(planes, m, 6), or None if nothing is released."""
    if (model.releases is None or not model.releases.any()) and not model.is_bar.any():
        return None
    releases = np.zeros((model.member_count, 2, 6), dtype=bool) if model.releases is None else model.releases.copy()
    releases[model.is_bar, :, 3:] = True
    picked = np.einsum("gmij,mej->gmei", np.abs(model.planes), releases)
    released: Flags = picked.reshape(model.plane_count, -1, 6) > 0
    loose = (released[..., DEFLECTION].all(axis=-1) | (released[..., BENDING].sum(axis=-1) > 2)).any(axis=0)
    loose |= released[0][:, ROD].all(axis=-1)
    if loose.any():
        raise Unstable("releases", members=np.flatnonzero(loose).tolist())
    return released
