"""`/v1/frames/analyze`."""

from collections.abc import Collection
from typing import get_args

from tragwerk.frames.envelope import EnvelopeBuilder
from tragwerk.frames.idle_fields import warn_of_idle_fields
from tragwerk.frames.readings import Readings
from tragwerk.frames.request import FrameRequest, OutputPart
from tragwerk.frames.response import FrameResponse, FrameResult
from tragwerk.frames.results import build_results
from tragwerk.frames.translation import translate
from tragwerk.model.plausibility import warn_of_geometry
from tragwerk.model.solving import solve_frame
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal

_NUMBERS_PER_EXTREMES = 7 * 4
_LIKELY_CAUSES = ("coincident-nodes", "node-on-member", "out-of-plane")


def analyze_frame(request: FrameRequest, context: Context) -> FrameResponse:
    output = get_args(OutputPart) if request.output is None else request.output
    _check_size(request, output, context)
    translation = translate(request, context)
    frame = translation.frame
    warn_of_geometry(frame, context)
    warn_of_idle_fields(request, frame, context)
    enveloped = (translation.combinations or translation.cases).positions
    envelope = EnvelopeBuilder(frame) if "envelope" in output else None
    results: dict[str, FrameResult] = {}
    try:
        for solved in solve_frame(translation, context):
            readings = Readings(frame, solved.solution, context.units)
            results.update(build_results(solved, readings, output, request.stations))
            for case, name in enumerate(solved.ids):
                if envelope is not None and name in enveloped:
                    envelope.add(name, readings, case)
    except Refusal as refusal:
        raise _with_likely_causes(refusal, context) from None
    return FrameResponse(
        units=context.units, warnings=context.warnings, results=results, envelope=envelope.build() if envelope else None
    )


def _check_size(request: FrameRequest, output: Collection[str], context: Context) -> None:
    limits, nodes, members = context.limits, len(request.nodes), len(request.members)
    limits.require("stations", request.stations, "/stations")
    limits.require("modes", request.buckling_modes, "/buckling_modes")
    founded = sum(member.foundation is not None for member in request.members)
    sizes = {
        "displacements": 6 * nodes,
        "reactions": 6 * len(request.supports),
        "members": (7 * members + 3 * founded) * request.stations,
        "extremes": _NUMBERS_PER_EXTREMES * members,
    }
    each = sum(size for part, size in sizes.items() if part in output) + 6 * nodes * request.buckling_modes
    limits.require("answer_numbers", each * (len(request.load_cases) + len(request.combinations)), "/output")


def _with_likely_causes(refusal: Refusal, context: Context) -> Refusal:
    """A refusal carries no warnings, but members that only look joined and mistaken axes cause many a mechanism."""
    hints = [notice.message for notice in context.warnings if notice.code in _LIKELY_CAUSES]
    if refusal.code != "unstable-structure" or not hints:
        return refusal
    return Refusal(refusal.code, " ".join([refusal.message, *hints]), faults=refusal.faults)
