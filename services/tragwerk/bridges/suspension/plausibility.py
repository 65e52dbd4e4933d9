"""Warnings that a suspension bridge's answer lies outside its theory."""

import math
from collections.abc import Sequence

import numpy as np

from tragwerk.beams.request import BeamDistributedLoad
from tragwerk.bridges.suspension.bridge import SuspensionBridge
from tragwerk.bridges.suspension.effects import PlacedEffect
from tragwerk.bridges.suspension.loading import read_loads
from tragwerk.bridges.suspension.response import SuspensionResponse
from tragwerk.bridges.suspension.states import slack_points
from tragwerk.mechanics.effects import LoadEffects
from tragwerk.model.assumptions import warn_of_large_deflection, warn_of_large_strain
from tragwerk.wire.errors import quoted

_DIFFERS_MUCH = 0.1


def warn_of_limits(bridge: SuspensionBridge, answer: SuspensionResponse) -> None:
    _warn_of_dead_strains(bridge)
    thrusts = [bridge.dead_thrust]
    for name, state in answer.results.items():
        thrusts.append(state.cable_thrust)
        _warn_of_state(bridge, f"Under {quoted(name)}", state.slack_hangers, [p.deflection for p in state.points])
    if envelope := answer.envelope:
        thrusts.append(envelope.cable_thrust.max)
        least = np.array([point.hanger_force.min for point in envelope.points if point.hanger_force])
        deflections = [value for point in envelope.points for value in (point.deflection.max, point.deflection.min)]
        _warn_of_state(bridge, "In the envelope", slack_points(least, bridge.dead_hanger_force), deflections)
    if bridge.request.theory == "elastic":
        _warn_of_slenderness(bridge, max(thrusts))


def _warn_of_state(bridge: SuspensionBridge, under: str, slack: list[int], deflections: Sequence[float]) -> None:
    if slack:
        bridge.context.warn(
            "slack-hangers",
            f"{under}, {len(slack)} of the {bridge.request.panels - 1} hangers would have to push. They go slack, and "
            "the girder's true forces differ from those given.",
        )
    warn_of_large_deflection(f"{under}, the girder", max(map(abs, deflections)), bridge.request.span, bridge.context)


def _warn_of_dead_strains(bridge: SuspensionBridge) -> None:
    """The dead state is given and not solved for, so its strains show in no deflection."""
    forces = {
        "cable": bridge.dead_thrust / bridge.link_cosine,
        "backstay": bridge.dead_thrust / math.cos(bridge.stay_angle),
        "hanger": bridge.dead_hanger_force,
        "tower": bridge.dead_tower_force,
    }
    for kind, force in forces.items():
        if kind in bridge.properties:
            strain = force / bridge.properties[kind].stiffness("E", "A")
            warn_of_large_strain(f"Under the dead load a {kind}", strain, bridge.context)


def _warn_of_slenderness(bridge: SuspensionBridge, thrust: float) -> None:
    """Judged by the classical worst case of a stiffening girder: the quarter point under a load on half the span."""
    span = bridge.request.span
    loads = read_loads(bridge, [BeamDistributedLoad(value=1.0, end=span / 2)])
    moment = LoadEffects([PlacedEffect("moment", span / 4).terms(bridge)])
    elastic, melan = (float(moment.read(s.solve(loads))[0, 0]) for s in (bridge.linear, bridge.structure(thrust)))
    if abs(melan - elastic) > _DIFFERS_MUCH * abs(elastic):
        bridge.context.warn(
            "slender-bridge",
            f"The elastic theory does not suit a bridge this slender: the deflection theory gives "
            f"{100 * melan / elastic:.0f} % of its moment at the quarter point, under a load on half the span. "
            'Use "theory": "deflection".',
        )
