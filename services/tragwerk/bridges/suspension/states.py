"""From a solved load case to the state of the bridge, the dead state included."""

import math
from functools import cached_property
from typing import cast

import numpy as np

from tragwerk.beams.layout import BeamLayout
from tragwerk.beams.response import BeamResponse
from tragwerk.beams.results import report_beam
from tragwerk.beams.structure import BeamResults
from tragwerk.bridges.deck import DOWN
from tragwerk.bridges.suspension.effects import PanelEffects
from tragwerk.bridges.suspension.loading import warming
from tragwerk.bridges.suspension.response import SuspensionPoint, SuspensionState
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.model import UX, UZ
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.solution import Solution
from tragwerk.wire.extremes import Extremes

_ROUND_OFF = 1e-9


class StateReader:
    def __init__(self, effects: PanelEffects) -> None:
        self.effects, self.bridge = effects, effects.bridge

    def state(self, solution: Solution) -> SuspensionState:
        bridge, geometry = self.bridge, self.bridge.geometry
        added = self.effects.read(solution)[:, 0]
        totals = self.effects.dead + added
        thrusts, points = self.effects.by_point(totals.tolist())
        thrust, hangers = thrusts["cable_thrust"], totals[self.effects.hangers]
        towers = bridge.dead_tower_force - solution.force("N").at(bridge.members["tower"], 0.0)[0]
        reactions = (
            bridge.dead_tower_force + bridge.dead_hanger_force / 2 + solution.reactions[0, geometry.bearings, UZ]
        )
        load_size = max(abs(float(added[0])), float(np.abs(solution.reactions[..., UZ]).max()))
        girder = self._girder(solution, load_size)
        return SuspensionState(
            cable_thrust=thrust,
            added_cable_thrust=float(added[0]),
            frame_thrust=thrusts.get("frame_thrust"),
            max_cable_force=thrust / bridge.link_cosine,
            backstay_force=None if geometry.anchors is None else thrust / math.cos(bridge.stay_angle),
            tower_forces=towers.tolist(),
            tower_sway=(solution.displacements[0, geometry.tops, UX] * [1, -1]).tolist(),
            reactions=reactions.tolist(),
            girder_reactions=(reactions - towers).tolist(),
            points=[
                SuspensionPoint(x=x, hanger_force=values.pop("hanger_force", None), **values)
                for x, values in zip(geometry.panel_x.tolist(), points, strict=True)
            ],
            moment=girder.moment,
            shear=girder.shear,
            deflection=cast(Extremes, girder.deflection),
            diagram=girder.diagram,
            slack_hangers=slack_points(hangers, bridge.dead_hanger_force),
            slack_temperature=self._slack_temperature(hangers),
        )

    def _girder(self, solution: Solution, load_size: float) -> BeamResponse:
        """The deck's diagrams and extremes, as those of a beam of one span."""
        bridge, deck = self.bridge, self.bridge.deck
        moment, deflection = deck.along(solution.force("My")), deck.along(solution.displacement(DOWN))
        pieces = moment.pieces
        dead = np.where(bridge.in_main_span(pieces.start + pieces.length / 2), bridge.dead_moment, 0.0)
        moment += Piecewise(pieces, dead[None, None])
        moments, deflections = (Piecewise(pieces, diagram.coefficients[:, None]) for diagram in (moment, deflection))
        layout = BeamLayout(deck.x[[0, -1]].tolist(), [], [], [0, 1], "")
        results = BeamResults(moments, deflections, reactions=np.zeros((2, 1, 1, 0)))
        return report_beam(layout, results, bridge.context, deflects=True, load_size=load_size)

    def _slack_temperature(self, hangers: Floats) -> float | None:
        loss = self._loss_per_kelvin
        if loss is None or not (loss > 0).any():
            return None
        return float((hangers[loss > 0] / loss[loss > 0]).min())

    @cached_property
    def _loss_per_kelvin(self) -> Floats | None:
        bridge = self.bridge
        if bridge.request.theory == "deflection" or not all(part.expands for part in bridge.properties.values()):
            return None
        gain: Floats = self.effects.read(bridge.solve(warming(bridge, 1.0)))[self.effects.hangers, 0]
        return -gain


def slack_points(hanger_forces: Floats, dead_force: float) -> list[int]:
    points: list[int] = (np.flatnonzero(hanger_forces < -_ROUND_OFF * dead_force) + 1).tolist()
    return points
