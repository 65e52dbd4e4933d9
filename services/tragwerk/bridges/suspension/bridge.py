"""A suspension bridge as a bar model. The model carries only what comes on top of the dead state."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from tragwerk.bridges.deck import Deck
from tragwerk.bridges.suspension.geometry import Geometry
from tragwerk.bridges.suspension.properties import read_properties
from tragwerk.bridges.suspension.request import SuspensionRequest
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.model import RY, UX, UZ, BarModel, Couplings
from tragwerk.mechanics.solution import Solution
from tragwerk.mechanics.structure import Structure
from tragwerk.model.assumptions import warn_of_unsymmetric_bending
from tragwerk.model.frame import Frame
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import FORCE
from tragwerk.wire.errors import Refusal, invalid

_SETTLED = 1e-10
_MOST_ITERATIONS = 50


class SuspensionBridge:
    def __init__(self, request: SuspensionRequest, context: Context) -> None:
        self.request, self.context = request, context
        self.geometry = Geometry(request, context)
        self.members = self.geometry.members
        self.properties = read_properties(request)
        for kind in ("girder", "leg"):
            if kind in self.properties and getattr(self.properties[kind].section, "is_skew", False):
                warn_of_unsymmetric_bending(f"The section of the {kind}", context)
        stays = request.backstays
        if stays and (stays.exposed_length or 0.0) > stays.length * (1 + 1e-9):
            raise invalid("/backstays/exposed_length", "It cannot be more than the backstay's 'length'.")
        self.model = self._model()
        self._frame = Frame.generated(self.model)
        self.deck = Deck(self.model, len(self.members["girder"]))
        self.link_cosine = 1 / math.hypot(1.0, self.geometry.end_slope)

        # The dead state is given, not solved for: the bridge is erected so that the cable alone carries it.
        self.dead_thrust = request.dead_load * request.span**2 / (8 * request.sag)
        self.dead_hanger_force = request.dead_load * request.span / request.panels
        self.stay_angle = math.radians(stays.angle) if stays else 0.0
        self.dead_tower_force = self.dead_thrust * (self.geometry.end_slope + math.tan(self.stay_angle))
        self.dead_moment = -self.dead_tower_force * self.geometry.eccentricity

    @cached_property
    def linear(self) -> Structure:
        """The structure that a small load on the dead state meets, by the request's theory."""
        return self.structure(self.dead_thrust if self.request.theory == "deflection" else 0.0)

    def structure(self, thrust: float) -> Structure:
        """With each link of the cable resisting its ends' relative vertical movement by `thrust` over its width."""
        links = self.members["cable"]
        couplings = Couplings(self.model.ends[links], UZ, thrust / self.model.chords[links, 0]) if thrust else None
        if thrust < 0:
            shown = self.context.units.show(thrust, FORCE)
            message = f"The loads lift the deck so far that the cable goes slack: its thrust would be {shown}."
        else:
            message = "The parts' stiffnesses differ so much that no digit could be trusted. Check their units."
        frame = replace(self._frame, model=replace(self.model, couplings=couplings))
        return frame.structure(self.context, nearly_loose=Refusal("unstable-structure", message))

    def solve(self, loads: Loads) -> Solution:
        """One load case, by the request's theory: Melan's needs the thrust that it gives, found by secants."""
        solution = self.linear.solve(loads)
        if self.request.theory == "elastic":
            return solution
        thrust, slope = self.dead_thrust, -1.0
        misfit = self.added_thrust(solution)
        for _ in range(_MOST_ITERATIONS):
            if abs(misfit) <= _SETTLED * max(abs(thrust), self.dead_thrust):
                return solution
            step, previous = -misfit / slope, misfit
            thrust += step
            solution = self.structure(thrust).solve(loads)
            misfit = self.dead_thrust + self.added_thrust(solution) - thrust
            slope = min((misfit - previous) / step, -0.1)
        raise Refusal("not-converged", "The cable's thrust did not settle. Check the size and sign of the loads.")

    def added_thrust(self, solution: Solution) -> float:
        return float(solution.force("N").at(self.members["cable"][0], 0.0)[0]) * self.link_cosine

    def position(self, at: float, pointer: str) -> float:
        """A user's position on the deck, made that of a node if it is all but that."""
        x = self.deck.x
        at = self.context.position(at, float(x[-1]), pointer, start=float(x[0]), of="the deck")
        node = float(x[x.searchsorted(at - self.deck.tolerance)])
        return node if node - at <= self.deck.tolerance else at

    def _model(self) -> BarModel:
        geometry, count = self.geometry, len(self.geometry.ends)
        pinned = np.zeros(count, dtype=bool)
        axial, bending, shear = np.full((3, count), np.inf)
        for kind, properties in self.properties.items():
            members = self.members[kind]
            # A simple girder's normal force is statically determinate, and next to nothing.
            area_unknown = properties.section is None or properties.section.A is None
            if not (kind == "girder" and self.request.frame is None and area_unknown):
                axial[members] = properties.stiffness("E", "A")
            if kind not in ("girder", "leg"):
                pinned[members], bending[members] = True, 1.0
                continue
            bending[members] = properties.stiffness("E", "Iy")
            if self.request.shear_deformation:
                shear[members] = properties.stiffness("G", "Az")
        releases = np.zeros((count, 2, 6), dtype=bool)
        if len(geometry.side_bearings):
            releases[self.members["girder"][[0, -1]], [1, 0], RY] = True
        return BarModel(
            dimensions=2,
            coordinates=geometry.coordinates,
            ends=geometry.ends,
            fixed=self._supports(),
            EA=axial,
            EIy=bending,
            GAz=shear,
            pinned=pinned,
            releases=releases,
            most_numbers=self.context.limits.work,
        )

    def _supports(self) -> Flags:
        geometry = self.geometry
        fixed = np.zeros((len(geometry.coordinates), 6), dtype=bool)
        fixed[geometry.bearings, UZ] = fixed[geometry.side_bearings, UZ] = True
        fixed[geometry.bearings if self.request.frame else geometry.bearings[0], UX] = True
        if geometry.anchors is None:
            fixed[geometry.tops, UX] = True
        else:
            fixed[geometry.anchors, UX] = fixed[geometry.anchors, UZ] = True
        return fixed

    def in_main_span(self, x: Floats) -> Flags:
        return (x > 0) & (x < self.request.span)
