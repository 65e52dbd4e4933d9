"""`/v1/bridges/moving-loads`."""

import numpy as np

from tragwerk.bridges.effects import check_fields
from tragwerk.bridges.envelopes import beam_envelope, member_envelopes
from tragwerk.bridges.influence import Bridge, effect_ids, read_bridge, warn_of_idle_two_trucks
from tragwerk.bridges.model_bridge import ModelBridge
from tragwerk.bridges.request import BridgeEffect, MovingLoadsRequest
from tragwerk.bridges.response import MemberTrafficEnvelope, MovingEffect, MovingLoadsResponse
from tragwerk.bridges.totals import total_envelopes
from tragwerk.bridges.traffic import read_traffic, warn_of_sw0
from tragwerk.bridges.traffic_loads import TrafficLoads
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid
from tragwerk.wire.lines import report_lines

_STATIONS_OF_A_MEMBER = 11


def find_moving_loads(request: MovingLoadsRequest, context: Context) -> MovingLoadsResponse:
    ids = effect_ids(request, context)
    context.limits.require("stations", request.stations or 0, "/stations")
    bridge = read_bridge(request, context)
    traffic = TrafficLoads(read_traffic(request.traffic, bridge.roadway, context), context)
    warn_of_sw0([request.traffic.model], bridge.is_continuous, context)
    bridge.warn_of_large_displacements(traffic)
    if not traffic.has_pairs:
        warn_of_idle_two_trucks(request, context)
    answer = MovingLoadsResponse(
        units=context.units,
        warnings=context.warnings,
        length=bridge.length,
        effects=dict(zip(ids, _effects(bridge, traffic, request.effects), strict=True)) if ids else {},
    )
    if isinstance(bridge, ModelBridge):
        answer.members = _members(request, bridge, traffic)
    else:
        check_fields(request, "", "A request with a 'beam'", lacks=("members",))
        if bridge.is_loaded and not ids and request.combine is None:
            message = "/beam: Its loads and settlements count only with 'combine', or as the static value of 'effects'."
            context.warn("field-unused", message)
        stations = request.stations or _default_stations(len(bridge.layout.spans))
        answer.moment, answer.shear, answer.governing, answer.envelope = beam_envelope(bridge, traffic, stations)
    if request.combine is not None:
        answer.total = total_envelopes(bridge, traffic, request.combine, request.effects, answer)
    return answer


def _default_stations(spans: int) -> int:
    """Always with the tenth points, and fewer between them on a viaduct."""
    return 41 if spans <= 10 else 21 if spans <= 20 else 11


def _effects(bridge: Bridge, traffic: TrafficLoads, effects: list[BridgeEffect]) -> list[MovingEffect]:
    lines, dimensions, static, by_default = bridge.effect_lines(effects)
    chosen = [effect.two_trucks for effect in effects]
    two_trucks = np.where([choice is None for choice in chosen], by_default, [bool(choice) for choice in chosen])
    drawn = report_lines(lines, dimensions, [np.array([0.0, bridge.length])] * len(effects), bridge.context)
    greatest, least = (traffic.placements(lines, sign, dimensions, two_trucks[row]) for row, sign in enumerate((1, -1)))
    if isinstance(bridge, ModelBridge) and not (traffic.has_pairs and any(choice is not None for choice in chosen)):
        bridge.warn_of_unknown_piers(traffic, bridge.context)
    return [
        MovingEffect(unit=line.unit, max=high, min=low, static=value, line=line)
        for line, high, low, value in zip(drawn, greatest, least, static, strict=True)
    ]


def _members(
    request: MovingLoadsRequest, bridge: ModelBridge, traffic: TrafficLoads
) -> dict[str, MemberTrafficEnvelope] | None:
    if request.members is None:
        if not request.effects:
            raise invalid("/effects", 'Name at least one effect, or ask for every member with "members": "all".')
        check_fields(request, "", "A request for a 'model' without 'members'", lacks=("stations",))
        return None
    index = bridge.frame.members
    if request.members == "all":
        members = list(range(len(index)))
    else:
        members = [index.find(name, f"/members/{place}") for place, name in enumerate(request.members)]
    bridge.warn_of_unknown_piers(traffic, bridge.context)
    return member_envelopes(bridge, traffic, members, request.stations or _STATIONS_OF_A_MEMBER)
