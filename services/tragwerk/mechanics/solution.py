"""A solved state, and the diagrams that follow from it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.assembly import Assembly
from tragwerk.mechanics.element_vectors import end_forces
from tragwerk.mechanics.elements import Elements
from tragwerk.mechanics.failures import Unstable
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.model import FORCES, RX, UX, UY, UZ, BarModel
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.subdivision import Subdivision
from tragwerk.mechanics.transfer import Transfer

_START_FORCE_SIGNS = np.array([-1.0, 1.0, -1.0])[:, None]


class Deflected(NamedTuple):
    """What sets the load cases of a second-order solution apart, where they share first-order elements."""

    tension: Floats
    """The axial force that bends the beams. Shape: (powers, cases, 1, pieces)."""
    release_gaps: Floats
    """How much further the members' ends move than their nodes, as element vectors."""


@dataclass(frozen=True)
class Solution:
    """All load cases of one solve. Diagrams have the load cases as their batch axis and the members as their lines."""

    assembly: Assembly
    elements: Elements
    loads: Loads
    movement: Floats
    """The nodes' movements, as nodal vectors."""
    end_forces: Floats
    """The forces on the members' ends, as element vectors."""
    held_forces: Floats
    """The fixed-end forces before the releases give way."""
    subdivision: Subdivision | None = None
    """The finer model that was solved, if one was. The results are those of the original all the same."""
    deflected: Deflected | None = None

    def take(self, cases: Ints, factors: Floats | float = 1.0) -> "Solution":
        """Only these load cases, with their loads, movements and forces times `factors`. The stiffness stays."""
        deflected = self.deflected
        if deflected is not None:
            deflected = Deflected(deflected.tension[:, cases], deflected.release_gaps[..., cases] * factors)
        return replace(
            self,
            loads=self.loads.take(cases, factors),
            movement=self.movement[:, cases] * factors,
            end_forces=self.end_forces[..., cases] * factors,
            held_forces=self.held_forces[..., cases] * factors,
            deflected=deflected,
        )

    @property
    def model(self) -> BarModel:
        """The model of which these are the results."""
        return self.assembly.model if self.subdivision is None else self.subdivision.original

    @cached_property
    def displacements(self) -> Floats:
        """The nodes' movements, global. Shape: (cases, n, 6)."""
        return self.assembly.to_components(self.movement)[:, : self.model.node_count]

    @cached_property
    def indefinite(self) -> Flags:
        """The displacements that have no value, such as the rotation of a joint of pinned ends. Shape: (n, 6)."""
        assembly = self.assembly
        flags = np.zeros((assembly.model.node_count, 6))
        flags[:, self.model.freedoms] = assembly.indefinite
        if assembly.rotation is not None:
            flags = np.einsum("nij,ni->nj", np.abs(assembly.rotation), flags)
        return flags[: self.model.node_count] > 1e-9

    @cached_property
    def reactions(self) -> Floats:
        """What the supports and their springs exert on the nodes, global. Shape: (cases, n, 6)."""
        assembly = self.assembly
        reactions = self._unbalanced * assembly.fixed[:, None] - assembly.springs[:, None] * self.movement
        return assembly.to_components(reactions)[:, : self.model.node_count]

    @cached_property
    def equilibrium_residual(self) -> Floats:
        """Each case's greatest out-of-balance force at a free node, relative to its greatest load."""
        worst = np.abs(self._unbalanced / self._arms)[self.assembly.free].max(axis=0, initial=0.0)
        residual: Floats = worst / np.where(self.load_size > 0, self.load_size, 1.0)
        return residual

    def refuse_dropped_loads(self) -> None:
        """Freedoms that are held only because nothing is attached to them must not carry anything."""
        assembly = self.assembly
        if not assembly.held.any():
            return
        carrying = assembly.held[:, None] & (np.abs(self._unbalanced / self._arms) > 1e-9 * self.load_size)
        if carrying.any():
            case = int(carrying.any(axis=0).argmax())
            nodes = np.unique(np.flatnonzero(carrying[:, case]) // assembly.width)
            stray = nodes[assembly.unconnected[nodes]]
            if len(stray):
                raise Unstable("stray-load", nodes=stray.tolist(), case=case)
            raise Unstable("couple", nodes=nodes.tolist(), case=case)

    @cached_property
    def mean_normal_forces(self) -> Floats:
        """Each member's normal force, averaged over its length. Shape: (cases, m)."""
        return self.force("N").areas() / self.model.lengths

    def force(self, name: str) -> Piecewise:
        """`N`, `Vy`, `Vz`, `T`, `My` or `Mz` along the members."""
        component = FORCES.index(name)
        if component in (UX, RX):
            return self._diagram(self._transfer.rod_force.along, 0, component)
        if component in (UY, UZ):
            return self._diagram(self._transfer.shear, 1, component)
        return self._diagram(self._transfer.moment.along, 2, component)

    def local_displacement(self, axis: int) -> Piecewise:
        """The members' movement along their local x, y or z (0, 1, 2). A slack bar's gap opens at its end."""
        if axis == UX:
            return self._diagram(self._transfer.rod_movement.along, 0, UX)
        return self._diagram(self._transfer.bending.deflection.along, 1, axis)

    def ground_force(self, axis: int) -> Piecewise:
        """The force per length that elastic ground exerts on the members, along their local x, y or z (0, 1, 2)."""
        moved, foundation = self.local_displacement(axis), self.model.foundation
        return moved * (0.0 if foundation is None else -moved.pieces.per_piece(foundation[:, axis]))

    def displacement(self, direction: ArrayLike) -> Piecewise:
        """The members' movement along a global unit vector, or along one for each member."""
        shares = (self.model.axes @ np.asarray(direction, dtype=float)[..., None])[..., 0]
        axes = [axis for axis in range(3) if shares[:, axis].any()]
        parts = [(self.local_displacement(axis), shares[:, axis]) for axis in axes]
        first, *others = (part * part.pieces.per_piece(share) for part, share in parts)
        return sum(others, first)

    def chord_deflection(self, axis: int) -> Piecewise:
        """The members' distance from their moved chords, along local y or z (1, 2)."""
        moved = self.local_displacement(axis)
        pieces, members = moved.pieces, np.arange(self.model.member_count)
        start, end = moved.at(members, 0.0), moved.at(members, pieces.line_ends)
        slope = pieces.per_piece((end - start) / pieces.line_ends)
        return moved + Piecewise(pieces, -np.array([pieces.per_piece(start) + slope * pieces.start, slope]))

    def end_movements(self) -> Floats:
        """The movement of the members' own ends, past any offset, release or spring, as element vectors."""
        own = self._own_movement
        if self.subdivision is None:
            return own
        firsts = np.flatnonzero(self.subdivision.offset == 0)
        return np.concatenate([own[:, firsts, :3], own[:, np.append(firsts[1:], 0) - 1, 3:]], axis=2)

    def greatest_rotations(self) -> Floats:
        """Roughly how far each member turns, at its ends or by bending between them. Shape: (cases, m)."""
        model = self.assembly.model
        turning = np.abs(self._transfer.start[2])
        # A clamped beam under a uniform load turns by about a tenth of its end moment times L / EI.
        moments = np.abs(self.end_forces[:, :, 2::3]).max(axis=2).transpose(2, 0, 1)
        turning = np.maximum(turning, moments * self.elements.true_flexibility.bending * model.lengths / 10)
        greatest: Floats = turning.max(axis=1) * ~model.is_bar
        if self.subdivision is None:
            return greatest
        return np.maximum.reduceat(greatest, np.flatnonzero(self.subdivision.offset == 0), axis=1)

    def _diagram(self, by_plane: Floats, row: int, component: int) -> Piecewise:
        """The local `component` of a quantity that each plane has as its `row`."""
        pieces = self.loads.pieces
        picks = np.abs(self.assembly.model.planes[:, :, row, component])
        plane = int(picks.any(axis=1).argmax())
        coefficients = by_plane[:, :, plane]
        if not picks[plane].all():
            coefficients = coefficients * pieces.per_piece(picks[plane])
        diagram = Piecewise(pieces, coefficients)
        return diagram if self.subdivision is None else self.subdivision.rejoined(diagram)

    @cached_property
    def _unbalanced(self) -> Floats:
        assembly = self.assembly
        return assembly.resistance(self.end_forces, self.movement) - assembly.from_components(self.loads.nodal)

    @cached_property
    def _arms(self) -> Floats:
        """The lever arms that make couples comparable with forces."""
        return np.where(self.assembly.is_translation, 1.0, self.model.size)[:, None]

    @cached_property
    def load_size(self) -> Floats:
        """Each case's greatest nodal load or fixed-end force."""
        assembly = self.assembly
        members = self.held_forces * ~assembly.model.is_bar[:, None, None]
        members[0, :, ::3] = self.held_forces[0, :, ::3]
        if self.loads.movement is not None:
            members = members + end_forces(
                self.elements.stiffness, assembly.straining(assembly.prescribed(self.loads.movement))
            )
        members[:, :, 2::3] /= self.model.size
        nodal = np.abs(assembly.from_components(self.loads.nodal) / self._arms).max(axis=0)
        size: Floats = np.maximum(nodal, np.abs(members).max(axis=(0, 1, 2)))
        return size

    @cached_property
    def _own_movement(self) -> Floats:
        nodes = self.assembly.at_members(self.movement)
        if self.deflected is not None:
            return nodes + self.deflected.release_gaps
        return self.elements.own_movement(nodes, self.held_forces)

    @cached_property
    def _transfer(self) -> Transfer:
        elements = self.elements
        own = self._own_movement
        start = np.concatenate([own[:, :, :3], self.end_forces[:, :, :3] * _START_FORCE_SIGNS], axis=2)
        if self._tension is not None:
            # What a tilted bar's normal force has across the old axis is no shear.
            start[:, elements.model.is_bar, 4] = 0.0
        return elements.transfer(elements.true_flexibility, self.loads, start.transpose(2, 3, 0, 1), self._tension)

    @property
    def _tension(self) -> Floats | None:
        return self.elements.tension if self.deflected is None else self.deflected.tension
