"""Envelopes under traffic: of a beam's sections, and of a model's members."""

from typing import Any, NamedTuple

import numpy as np

from tragwerk.bridges.beam_bridge import BeamBridge, hogs
from tragwerk.bridges.model_bridge import ModelBridge
from tragwerk.bridges.response import (
    ForceEnvelope,
    GoverningPlacements,
    MemberTrafficEnvelope,
    MomentEnvelope,
    Placement,
    TrafficEnvelope,
)
from tragwerk.bridges.sagging import corner_sections, greatest_sagging
from tragwerk.bridges.traffic_loads import TrafficLoads
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.effects import Effect, LoadEffects
from tragwerk.mechanics.model import FORCES, RX
from tragwerk.mechanics.pieces import SAME_POSITION
from tragwerk.mechanics.piecewise import EQUAL_VALUES
from tragwerk.wire.dimensions import FORCE, MOMENT
from tragwerk.wire.extremes import Extremes

_ROUND_OFF = 1e-12
_COLUMNS = (("moment", 1), ("moment", -1), ("shear", 1), ("shear", -1))


class BeamEnvelope(NamedTuple):
    moment: Extremes
    shear: Extremes
    governing: GoverningPlacements
    envelope: TrafficEnvelope


class _Sections(NamedTuple):
    x: Floats
    left: Flags
    hogging: Flags
    values: Floats
    """(4, sections), in the order of `_COLUMNS`."""


def beam_envelope(bridge: BeamBridge, traffic: TrafficLoads, stations: int) -> BeamEnvelope:
    """Under downward loads the shear only falls between supports, so all extremes but the greatest moment lie beside
    a node, or where the two-truck rule ends. Under stringers that moment lies at a panel point.
    """
    inflections = bridge.contraflexure() if traffic.has_pairs else np.zeros(0)
    sections = _evaluate(bridge, traffic, *_stations(bridge, stations, inflections), inflections)
    if bridge.panel_points is None:
        peak = greatest_sagging(bridge, traffic, sections.x, sections.values[0])
        further = np.setdiff1d([peak, _start_of_least_shear(bridge, traffic, sections)], sections.x)
        if len(further):
            added = _evaluate(bridge, traffic, further, np.zeros(len(further), dtype=bool), inflections)
            place = sections.x.searchsorted(further)
            sections = _Sections(*(np.insert(a, place, b, axis=-1) for a, b in zip(sections, added, strict=True)))
    else:
        peak = float(sections.x[_first_extreme(sections, 0)])
    x, values = sections.x, sections.values
    at_peak = np.flatnonzero(x == peak)
    places = [int(at_peak[values[0, at_peak].argmax()]), *(_first_extreme(sections, column) for column in (1, 2, 3))]
    found = [float(number) for column, place in enumerate(places) for number in (values[column, place], x[place])]
    names = [f"{kind}_{'max' if sign > 0 else 'min'}" for kind, sign in _COLUMNS]
    placements = [_placement(bridge, traffic, sections, column, place) for column, place in enumerate(places)]
    return BeamEnvelope(
        Extremes(*found[:4]),
        Extremes(*found[4:]),
        GoverningPlacements(**dict(zip(names, placements, strict=True))),
        TrafficEnvelope(x=x.round(12).tolist(), **dict(zip(names, values.tolist(), strict=True))),
    )


def _stations(bridge: BeamBridge, stations: int, further: Floats) -> tuple[Floats, Flags]:
    """Ascending sections, and whether the cut is left of each: both sides of the nodes and panel points."""
    layout, tolerance = bridge.layout, 2 * SAME_POSITION * bridge.length
    bridge.context.limits.require("effects", 2 * stations * len(layout.spans), "/stations")
    twice = np.union1d(layout.nodes, [] if bridge.panel_points is None else bridge.panel_points)
    starts, ends = np.transpose(layout.spans)
    once = np.union1d(np.linspace(starts, ends, stations), further)
    once = once[twice.searchsorted(once - tolerance) == twice.searchsorted(once + tolerance)]
    x = np.concatenate([twice[1:], twice[:-1], once])
    order = x.argsort(kind="stable")
    return x[order], order < len(twice) - 1


def _evaluate(bridge: BeamBridge, traffic: TrafficLoads, x: Floats, left: Flags, inflections: Floats) -> _Sections:
    moments, shears = bridge.lines("moment", x, left), bridge.lines("shear", x, left)
    hogging = hogs(moments) | np.isin(x, inflections)
    found = (
        traffic.worst(moments, 1, moment=True),
        traffic.worst(moments, -1, hogging, moment=True),
        traffic.worst(shears, 1),
        traffic.worst(shears, -1),
    )
    values = np.array([worst.value for worst in found])
    sizes = np.abs(values).reshape(2, -1).max(axis=1).repeat(2)[:, None]
    return _Sections(x, left, hogging, values * (np.abs(values) > _ROUND_OFF * sizes))


def _first_extreme(sections: _Sections, column: int) -> int:
    adverse = sections.values[column] * _COLUMNS[column][1]
    size = np.abs(sections.values[[column, column ^ 1]]).max()
    return int((adverse >= adverse.max() - EQUAL_VALUES * size).argmax())


def _start_of_least_shear(bridge: BeamBridge, traffic: TrafficLoads, sections: _Sections) -> float:
    """On a cantilever arm the least shear holds from the section that first has the whole train beside it."""
    place, tolerance = _first_extreme(sections, 3), 2 * SAME_POSITION * bridge.length
    before, found = sections.x[max(place - 1, 0)], float(sections.x[place])
    x = corner_sections(bridge, [vehicle for vehicle in traffic.vehicles if not vehicle.span_ends])
    x = x[(x > before + tolerance) & (x < found - tolerance)]
    if not len(x):
        return found
    least = traffic.worst(bridge.lines("shear", x, np.zeros(len(x), dtype=bool)), -1).value
    return float(x[least <= sections.values[3, place] * (1 - _ROUND_OFF)].min(initial=found))


def _placement(bridge: BeamBridge, traffic: TrafficLoads, sections: _Sections, column: int, place: int) -> Placement:
    (kind, sign), one = _COLUMNS[column], slice(place, place + 1)
    line = bridge.lines(kind, sections.x[one], sections.left[one])
    hogging = sections.hogging[one] if _COLUMNS[column] == ("moment", -1) else False
    return traffic.placements(line, sign, [MOMENT if kind == "moment" else FORCE], hogging)[0]


def member_envelopes(
    bridge: ModelBridge, traffic: TrafficLoads, members: list[int], stations: int
) -> dict[str, MemberTrafficEnvelope]:
    model = bridge.frame.model
    counts = {member: 1 if model.is_bar[member] else stations for member in members}
    components = {member: bridge.components(member) for member in counts}
    bridge.context.limits.require("effects", sum(n * len(components[m]) for m, n in counts.items()), "/members")
    places = {member: np.linspace(0.0, model.lengths[member], count).tolist() for member, count in counts.items()}
    effects = [Effect("force", m, c, at) for m in counts for c in components[m] for at in places[m]]
    lines, moment = bridge.lines(LoadEffects.of(effects)), np.array([effect.component >= RX for effect in effects])
    greatest, least = (traffic.worst(lines, sign, moment=moment).value.tolist() for sign in (1, -1))
    answers, first = {}, 0
    for member, count in counts.items():
        forces: dict[str, Any] = {}
        for component in components[member]:
            shape = ForceEnvelope if component < 3 else MomentEnvelope
            forces[FORCES[component]] = shape(max=greatest[first : first + count], min=least[first : first + count])
            first += count
        answers[bridge.frame.members.ids[member]] = MemberTrafficEnvelope(
            x=np.round(places[member], 12).tolist(), **forces
        )
    return answers
