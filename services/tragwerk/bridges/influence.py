"""`/v1/bridges/influence-lines`."""

import numpy as np
from msgspec import structs

from tragwerk.bridges.beam_bridge import BeamBridge
from tragwerk.bridges.model_bridge import ModelBridge
from tragwerk.bridges.request import BridgeRequest, BridgeStructure, InfluenceLinesRequest
from tragwerk.bridges.response import EffectLine, InfluenceLinesResponse
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid
from tragwerk.wire.ids import IdIndex
from tragwerk.wire.lines import report_lines

Bridge = BeamBridge | ModelBridge


def find_influence_lines(request: InfluenceLinesRequest, context: Context) -> InfluenceLinesResponse:
    ids = effect_ids(request, context)
    if not ids:
        raise invalid("/effects", "Name at least one effect.")
    bridge = read_bridge(request, context)
    if request.positions is None:
        positions = np.linspace(0.0, bridge.length, 101)
    else:
        context.limits.require("answer_numbers", 3 * len(request.positions) * len(ids), "/positions")
        asked = enumerate(request.positions)
        positions = np.array([context.position(at, bridge.length, f"/positions/{i}", of="the path") for i, at in asked])
    warn_of_idle_two_trucks(request, context)
    effects = bridge.effect_lines(request.effects)
    lines = report_lines(effects.lines, effects.dimensions, [positions] * len(ids), context)
    return InfluenceLinesResponse(
        units=context.units,
        warnings=context.warnings,
        length=bridge.length,
        lines={
            name: EffectLine(**structs.asdict(line), static=static)
            for name, line, static in zip(ids, lines, effects.static, strict=True)
        },
    )


def read_bridge(request: BridgeStructure, context: Context) -> Bridge:
    if request.beam is not None:
        return BeamBridge(request, request.beam, context)
    if request.model is not None:
        return ModelBridge(request, request.model, context)
    raise invalid("/beam", "Give the structure: either a 'beam', or a 'model' with a 'path'.")


def effect_ids(request: BridgeRequest, context: Context) -> list[str]:
    context.limits.require("effects", len(request.effects), "/effects")
    return IdIndex((effect.id for effect in request.effects), "/effects", "effect").ids


def warn_of_idle_two_trucks(request: BridgeRequest, context: Context) -> None:
    for index, effect in enumerate(request.effects):
        if effect.two_trucks:
            context.warn(
                "field-unused", f"/effects/{index}/two_trucks: It counts only under the two trucks of 'HL-93'."
            )
