"""`/v1/bridges/suspension`."""

import numpy as np

from tragwerk.bridges.effects import check_fields
from tragwerk.bridges.suspension.bridge import SuspensionBridge
from tragwerk.bridges.suspension.effects import PanelEffects, PlacedEffect, effect_lines
from tragwerk.bridges.suspension.envelope import find_envelope
from tragwerk.bridges.suspension.loading import read_loads
from tragwerk.bridges.suspension.plausibility import warn_of_limits
from tragwerk.bridges.suspension.request import SuspensionEffect, SuspensionRequest
from tragwerk.bridges.suspension.response import SuspensionResponse, SuspensionState
from tragwerk.bridges.suspension.states import StateReader
from tragwerk.mechanics.loads import Loads
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import LENGTH
from tragwerk.wire.errors import Refusal, invalid
from tragwerk.wire.ids import IdIndex
from tragwerk.wire.lines import InfluenceLine, report_lines

_ROUNDED_HANGER = 0.01
"""How far from a hanger, in panels, a rounded position may lie."""


def analyze_suspension(request: SuspensionRequest, context: Context) -> SuspensionResponse:
    _check_size(request, context)
    cases = IdIndex((case.id for case in request.load_cases), "/load_cases", "load case")
    bridge = SuspensionBridge(request, context)
    loads = [read_loads(bridge, case.loads, f"/load_cases/{i}/loads") for i, case in enumerate(request.load_cases)]
    effects = PanelEffects(bridge)
    reader, envelope = StateReader(effects), None
    dead = reader.state(bridge.solve(read_loads(bridge, [])))
    results = {name: _state(reader, loads[index], index) for index, name in enumerate(cases.ids)}
    if asked := request.envelope:
        base = None if asked.base is None else loads[cases.find(asked.base, "/envelope/base")]
        envelope = find_envelope(effects, asked, base)
    answer = SuspensionResponse(
        units=context.units,
        warnings=context.warnings,
        dead=dead,
        results=results,
        lines=_lines(bridge),
        envelope=envelope,
        geometry=bridge.geometry.parts(),
    )
    warn_of_limits(bridge, answer)
    return answer


def _check_size(request: SuspensionRequest, context: Context) -> None:
    limits, cases, loads = context.limits, len(request.load_cases), sum(len(c.loads) for c in request.load_cases)
    limits.require("panels", request.panels, "/panels")
    limits.require("load_cases", cases, "/load_cases")
    limits.require("effects", len(request.influence_lines), "/influence_lines")
    limits.require("loads", loads * request.panels, "/load_cases")
    solves = 5 if request.theory == "deflection" else 1
    limits.require("work", 50 * solves * cases * (request.panels + 100), "/load_cases")
    limits.require("work", 32 * len(request.influence_lines) * request.panels, "/influence_lines")
    if request.envelope is not None:
        limits.require("work", (300 if solves == 1 else 900) * request.panels**2, "/envelope")


def _state(reader: StateReader, loads: Loads, index: int) -> SuspensionState:
    try:
        return reader.state(reader.bridge.solve(loads))
    except Refusal as refusal:
        raise refusal if refusal.faults[0].pointer else refusal.within(f"/load_cases/{index}") from None


def _lines(bridge: SuspensionBridge) -> dict[str, InfluenceLine]:
    request, effects = bridge.request, bridge.request.influence_lines
    if not effects:
        if request.positions is not None:
            bridge.context.warn("field-unused", "/positions: They are those of 'influence_lines', and there are none.")
        return {}
    ids = IdIndex((effect.id for effect in effects), "/influence_lines", "influence line").ids
    placed = [_placed(bridge, effect, f"/influence_lines/{i}") for i, effect in enumerate(effects)]
    positions = bridge.geometry.panel_x
    if request.positions is not None:
        bridge.context.limits.require("answer_numbers", 3 * len(request.positions) * len(ids), "/positions")
        positions = np.array([bridge.position(at, f"/positions/{i}") for i, at in enumerate(request.positions)])
    dimensions = [effect.dimension for effect in placed]
    lines = report_lines(effect_lines(bridge, placed), dimensions, [positions] * len(ids), bridge.context)
    return dict(zip(ids, lines, strict=True))


def _placed(bridge: SuspensionBridge, effect: SuspensionEffect, pointer: str) -> PlacedEffect:
    what = f"A '{effect.type}'"
    if effect.type in ("cable_thrust", "frame_thrust"):
        check_fields(effect, pointer, what, lacks=("at", "side"))
        if effect.type == "frame_thrust" and bridge.request.frame is None:
            raise invalid(f"{pointer}/type", "This bridge has no 'frame', and so no frame thrust.")
        return PlacedEffect(effect.type)
    uncut = ("side",) if effect.type in ("deflection", "hanger_force") else ()
    check_fields(effect, pointer, what, needs=("at",), lacks=uncut)
    at = bridge.position(effect.at or 0.0, f"{pointer}/at")
    if effect.type == "hanger_force":
        hangers = bridge.geometry.panel_x[1:-1]
        nearest = float(hangers[np.abs(hangers - at).argmin()])
        if abs(nearest - at) > _ROUNDED_HANGER * hangers[0]:
            here, there = (bridge.context.units.show(value, LENGTH) for value in (at, nearest))
            raise invalid(f"{pointer}/at", f"There is no hanger at {here}. The nearest hangs at {there}.")
    return PlacedEffect(effect.type, at, effect.side)
