"""From a frames request to the engine's model and loads."""

import numpy as np

from tragwerk.frames.loading import read_loads
from tragwerk.frames.modelling import read_frame
from tragwerk.frames.request import FrameRequest
from tragwerk.mechanics.arrays import Floats
from tragwerk.model.translation import Translation
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid, quoted, token
from tragwerk.wire.ids import IdIndex


def combination_factors(request: FrameRequest, context: Context) -> tuple[IdIndex, IdIndex, Floats]:
    """The ids of the load cases and of the combinations, and the factors as (combinations, cases)."""
    cases = IdIndex((case.id for case in request.load_cases), "/load_cases", "load case")
    combinations = IdIndex((item.id for item in request.combinations), "/combinations", "combination")
    context.limits.require("load_cases", len(cases) + len(combinations), "/load_cases")
    factors = np.zeros((len(combinations), len(cases)))
    for index, combination in enumerate(request.combinations):
        if str(combination.id) in cases.positions:
            message = f"{quoted(combination.id)} is the id of a load case too; results are keyed by both."
            raise invalid(f"/combinations/{index}/id", message)
        for name, factor in combination.factors.items():
            factors[index, cases.find(name, f"/combinations/{index}/factors/{token(name)}")] = factor
    return cases, combinations, factors


def translate(request: FrameRequest, context: Context) -> Translation:
    """Check a request in SI and build its model. For a nested request, prefix refusals with `Refusal.within`."""
    cases, combinations, factors = combination_factors(request, context)
    frame = read_frame(request, context)
    load_cases = read_loads(request, frame, context) if cases else None
    loads = None if load_cases is None else load_cases.on(frame)
    second_order = request.analysis == "second-order"
    return Translation(frame, load_cases, loads, cases, combinations, factors, second_order, request.buckling_modes)
