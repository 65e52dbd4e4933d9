"""The stretches of a beam between its lateral restraints."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tragwerk.beams.layout import BeamLayout
from tragwerk.beams.loading import Loading
from tragwerk.codes.standards import STANDARDS
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.pieces import SAME_POSITION
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import LENGTH
from tragwerk.wire.errors import invalid


@dataclass(frozen=True)
class Segments:
    """Arrays over the segments, from left to right."""

    start: Floats
    length: Floats
    free: Flags
    """Whether it ends in a tip that nothing holds."""
    effective_length: Floats


def unbraced_segments(
    request: SelectionRequest, layout: BeamLayout, loads: Loading, context: Context
) -> Segments | None:
    """None for a beam that is held throughout, or is taken to be."""
    given, standard = request.lateral_restraints, STANDARDS[request.code]
    if standard.takes_beams_as_held or given == "continuous":
        _warn_of_being_held(request, context)
        return None
    supports = {support.at: support for support in layout.supports}
    if given is None and not (0.0 in supports and layout.length in supports):
        raise invalid(
            "/lateral_restraints",
            "A cantilever or overhang must say how it is held sideways: 'continuous', a list of positions with its "
            "tip among them if that is held, or [] for the supports only.",
        )
    if not standard.uses_load_height and request.load_height in ("top", "bottom"):
        message = "/load_height has no effect, because AISC 360 takes every load to act at the shear centre."
        context.warn("field-unused", message)
    context.limits.require("supports", len(given or ()), "/lateral_restraints")
    asked = [layout.position(at, context, f"/lateral_restraints/{i}") for i, at in enumerate(given or ())]
    points = sorted({*supports, *asked})
    held = [points[0], *(at for before, at in pairwise(points) if at - before > SAME_POSITION * layout.length)]
    if any(layout.nodes[hinge] not in held for hinge in layout.hinges):
        message = "A hinge that is not held sideways was taken to pass on lateral bending and torsion, like the beam."
        context.warn("hinge-not-restrained", message)

    bounds = np.array(sorted({0.0, *held, layout.length}))
    length = np.diff(bounds)
    free, effective = np.zeros(len(length), dtype=bool), length.copy()
    couples = [layout.nodes[member] + at for _, member, at, _, couple in loads.points if couple]
    for segment, tip, root in ((0, 0.0, held[0]), (-1, layout.length, held[-1])):
        if tip != root:
            built_in = root in supports and supports[root].type == "fixed"
            free[segment] = True
            couple = any(min(tip, root) <= at <= max(tip, root) and at != root for at in couples)
            top_loaded = request.load_height in (None, "top")
            effective[segment] *= standard.free_end_factor(built_in=built_in, couple=couple, top_loaded=top_loaded)
            context.warn(
                "free-end",
                f"The end at {context.units.show(tip, LENGTH)} is not held sideways. It was checked under uniform "
                f"moment over an effective length of {context.units.show(effective[segment], LENGTH)}.",
            )
    return Segments(bounds[:-1], length, free, effective)


def _warn_of_being_held(request: SelectionRequest, context: Context) -> None:
    because = "the beam is held sideways throughout"
    if STANDARDS[request.code].takes_beams_as_held:
        message = "The beam is taken as held sideways throughout: lateral-torsional buckling was not checked."
        context.warn("held-sideways", message)
        because = "'allowable-stress' takes the beam as held sideways throughout"
        if isinstance(request.lateral_restraints, list):
            context.warn("field-unused", f"/lateral_restraints has no effect, because {because}.")
    if request.load_height is not None:
        context.warn("field-unused", f"/load_height has no effect, because {because}.")
