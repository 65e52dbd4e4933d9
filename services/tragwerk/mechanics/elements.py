"""Member stiffness and fixed-end forces, laid out as in `element_vectors`."""

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.element_vectors import BENDING, ROD, end_forces, joined, parted
from tragwerk.mechanics.failures import Unstable
from tragwerk.mechanics.general_transfer import GeneralTransfer
from tragwerk.mechanics.joints import Joints, released_forces
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.transfer import Flexibility, Transfer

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
        self._prismatic = model.taper is None and model.foundation is None and model.EIyz is None
        self.unreleased = self._linear_stiffness()
        if tension is not None:
            self._integrate_stiffness(tension.pieces)
        elif not self._prismatic:
            self._integrate_stiffness(model.pieces())
        self.released = released_forces(model)
        self._joints = None
        if self.released is not None or model.end_springs is not None:
            self._joints = Joints(model, self.released, self.unreleased, second_order=tension is not None)
        self.stiffness = self.unreleased if self._joints is None else self._joints.stiffness
        if tension is not None:
            string = np.where(model.is_bar, tension.areas() / model.lengths**2, 0.0)
            self.stiffness = self.stiffness.copy()
            self.stiffness[..., :6] += string[:, None, None] * np.outer(_SWAY, _SWAY)

    def transfer(
        self, flexibility: Flexibility, loads: Loads, start: Floats | None, tension: Floats | None
    ) -> Transfer:
        """The integration along these members, by the quickest method that covers them and their loads."""
        if self._prismatic and (tension is None or loads.line_couple is None):
            return Transfer(flexibility, loads, start, tension)
        return GeneralTransfer(self.model, flexibility, loads, start, tension)

    def fixed_end_forces(self, loads: Loads) -> tuple[Floats, Floats]:
        """The end forces while the nodes are held: before the releases and springs give way, and after."""
        model = self.model
        if not loads.on_members:
            nothing = np.zeros((model.plane_count, model.member_count, 6, loads.case_count))
            return nothing, nothing
        movement, forces = self.free_end(loads, self.flexibility)
        at_end = self.unreleased[..., 3:] if model.EIyz is None else self.unreleased[..., [3, 4, 5, 9, 10, 11]]
        held = -end_forces(at_end, movement)
        held[:, :, 3:] += forces
        if self._joints is None:
            return held, held
        after = self._joints.given_way(held)
        if self.released is not None:
            self._refuse_torque_on_spinning_members(self.released, forces, loads)
            after[self.released] = 0.0
            after[:, model.is_bar[:, None] & np.isin(np.arange(6), BENDING)] = 0.0
        return held, after

    def free_end(self, loads: Loads, flexibility: Flexibility) -> tuple[Floats, Floats]:
        """The movement of the end, and the forces on it, when the loads act and the start has neither."""
        transfer = self.transfer(flexibility, loads, None, self.tension)
        _, moment, rotation, deflection = transfer.bending
        movement = transfer.rod_movement.end, deflection.end, rotation.end
        ends = np.array([*movement, transfer.rod_force.end, -transfer.cross_force.end, moment.end]).transpose(
            2, 3, 0, 1
        )
        return ends[:, :, :3], ends[:, :, 3:]

    def own_movement(self, nodes: Floats, held_forces: Floats) -> Floats:
        """The members' end movements, which differ from their nodes' at a release or a spring."""
        return nodes if self._joints is None else self._joints.own_movement(nodes, held_forces)

    def _linear_stiffness(self) -> Floats:
        length, (rod, bending, shear) = self.model.lengths, self.flexibility
        sway = 1 / (length * (length * length * bending / 12 + shear))
        factors = np.array([1 / (length * rod), 1 / (length * bending), sway, sway * length, sway * length * length])
        stiffness: Floats = factors.reshape(5, -1).T @ _PATTERNS
        return stiffness.reshape(*sway.shape, 6, 6)

    def _integrate_stiffness(self, pieces: Pieces) -> None:
        """Take the stiffness from the transfer matrix: each unit value at the start is integrated as a load case."""
        planes, count = self.flexibility.rod.shape
        coupled = self.model.EIyz is not None
        start = np.zeros((6, 8 if coupled else 4, planes, count))
        if coupled:
            start[np.tile(BENDING, 2), range(8), np.repeat([0, 1], 4)] = 1.0
        else:
            start[BENDING, range(4)] = 1.0
        start[ROD, [0, 1]] = 1.0
        transfer = self.transfer(self.flexibility, Loads(pieces, np.empty((start.shape[1], 0, 6))), start, self.tension)
        if not self._prismatic:
            movements = np.array([start[0], transfer.rod_movement.end])[:, :2]
            forces = np.array([-start[3], transfer.rod_force.end])[:, :2]
            self.unreleased[..., ROD[:, None], ROD] = _stiffness_between(movements, forces)
        _, moment, rotation, deflection = transfer.bending
        movements = np.array([start[1], start[2], deflection.end, rotation.end])
        forces = np.array([start[4], -start[5], -transfer.cross_force.end, moment.end])
        if not coupled:
            self.unreleased[..., BENDING[:, None], BENDING] = _stiffness_between(movements, forces)
            return
        movements, forces = (np.concatenate([ends[:, :, :1], ends[:, :, 1:]]) for ends in (movements, forces))
        whole, both = joined(np.pad(self.unreleased, ((0, 0), (0, 0), (0, 0), (0, 6)))), np.append(BENDING, BENDING + 6)
        whole[..., both[:, None], both] = _stiffness_between(movements, forces)
        self.unreleased = parted(whole)

    def _refuse_torque_on_spinning_members(self, released: Flags, forces: Floats, loads: Loads) -> None:
        if self.model.dimensions == 2:
            return
        size = np.zeros(loads.case_count) if loads.point is None else np.abs(loads.point).max(axis=(1, 2, 3))
        if loads.line is not None:
            size = size + np.abs(loads.line[:, 0]).max(axis=(1, 2, 3)) * self.model.size
        spinning = released[1, :, 0] & released[1, :, 3]
        twisted = spinning[:, None] & (np.abs(forces[1, :, 0]) > 1e-9 * size)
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


def _stiffness_between(movements: Floats, forces: Floats) -> Floats:
    """The matrices that turn these end movements into these end forces, both (components, cases, planes, m)."""
    stiffness = np.linalg.solve(movements.transpose(2, 3, 1, 0), forces.transpose(2, 3, 1, 0))
    symmetric: Floats = (stiffness + stiffness.swapaxes(-1, -2)) / 2
    return symmetric
