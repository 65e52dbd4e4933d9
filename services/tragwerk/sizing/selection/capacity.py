"""What a selected beam or column may carry of one action."""

import math

import numpy as np
from msgspec import structs

from tragwerk.codes import Standard
from tragwerk.codes.combinations import combined_as
from tragwerk.sizing.candidates import Candidates
from tragwerk.sizing.capacity import Capacity, Worst, find_capacity
from tragwerk.sizing.selection.kinds import trial_of
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid
from tragwerk.wire.loads import CharacteristicLoad, scaled


def selected_capacity(
    request: SelectionRequest, standard: Standard, selected: Candidates, context: Context
) -> Capacity:
    """`selected` holds the one section. Its own weight and the settlements are never scaled."""
    action = request.capacity_of

    def is_scaled(load: CharacteristicLoad) -> bool:
        return load.action is not None and combined_as(load.action) == action

    if request.forces is not None:
        raise invalid("/capacity_of", "Design 'forces' have no actions. Give the member's 'loads' in their place.")
    if not any(is_scaled(load) for load in (request.beam.loads if request.beam else request.loads or ())):
        raise invalid("/capacity_of", f"No load has the 'action' '{action}'. Give one of any size, to be scaled.")

    def worst_at(factor: float) -> Worst:
        if request.beam:
            on_beam = [scaled(load, factor) if is_scaled(load) else load for load in request.beam.loads]
            changed = structs.replace(request, beam=structs.replace(request.beam, loads=on_beam))
        else:
            on_column = [scaled(load, factor) if is_scaled(load) else load for load in request.loads or ()]
            changed = structs.replace(request, loads=on_column)
        assessed = trial_of(changed, standard, selected, Context(context.units, context.limits)).check(np.arange(1))
        if assessed.found.gap(0):
            return Worst(math.inf, "not-covered")
        return Worst(float(assessed.utilization[0]), assessed.governing(0))

    factor, worst = find_capacity(worst_at, f"the {action} loads", context)
    return Capacity(factor=factor, governing=worst.check)
