"""The segments of a selection's beam between its lateral restraints."""

import numpy as np

from tragwerk.beams.layout import BeamLayout
from tragwerk.beams.loading import Loading
from tragwerk.codes import LOAD_HEIGHTS, Standard
from tragwerk.sizing.segments import FreeEnds, Segments, warn_of_unrestrained_hinge
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import LENGTH
from tragwerk.wire.errors import invalid


def unbraced_segments(
    request: SelectionRequest, standard: Standard, layout: BeamLayout, context: Context
) -> Segments | None:
    """None for a beam that is held throughout, or is taken to be."""
    given = request.lateral_restraints
    if standard.takes_beams_as_held or given == "continuous":
        _warn_of_being_held(request, standard, context)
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
    if any(layout.nodes[hinge] not in {*supports, *asked} for hinge in layout.hinges):
        warn_of_unrestrained_hinge(context)
    return beam_segments(layout, asked)


def beam_segments(layout: BeamLayout, restraints: list[float]) -> Segments:
    """The beam between its supports and these further points."""
    at = np.array([*(support.at for support in layout.supports), *restraints])
    clamped = np.array([support.type == "fixed" for support in layout.supports])
    return Segments.between(np.array([layout.length]), np.zeros(len(at), dtype=np.intp), at, clamped)


def free_ends(
    request: SelectionRequest,
    standard: Standard,
    segments: Segments,
    layout: BeamLayout,
    loads: Loading,
    context: Context,
) -> FreeEnds:
    """How the segments with a tip are checked, which a warning says."""
    start, length = segments.pieces.start, segments.pieces.length
    couples = [layout.nodes[member] + at for _, member, at, _, couple in loads.points if couple]
    tips = np.where(segments.tips[:, 0], 0.0, layout.length)
    turned = np.array([((start < at) & (at < start + length)) | (tips == at) for at in couples]).reshape(-1, len(start))
    ends = FreeEnds.by_standard(
        standard, segments, np.asarray(turned.any(axis=0)), LOAD_HEIGHTS[request.load_height or "top"]
    )
    for segment in np.flatnonzero(segments.free).tolist():
        tip, effective = (context.units.show(size[segment], LENGTH) for size in (tips, ends.factor * length))
        rule = standard.free_end_rule(built_in=bool(segments.built_in[segment]))
        message = rule or f"It was checked under uniform moment over an effective length of {effective}."
        context.warn("free-end", f"The end at {tip} is not held sideways. {message}")
    return ends


def _warn_of_being_held(request: SelectionRequest, standard: Standard, context: Context) -> None:
    because = "the beam is held sideways throughout"
    if standard.takes_beams_as_held:
        message = "The beam is taken as held sideways throughout: lateral-torsional buckling was not checked."
        context.warn("held-sideways", message)
        because = "'allowable-stress' takes the beam as held sideways throughout"
        if isinstance(request.lateral_restraints, list):
            context.warn("field-unused", f"/lateral_restraints has no effect, because {because}.")
    if request.load_height is not None:
        context.warn("field-unused", f"/load_height has no effect, because {because}.")
