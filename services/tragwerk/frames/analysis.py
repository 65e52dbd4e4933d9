"""`/v1/frames/analyze`, and the analysis that `/v1/frames/tables` shares with it."""

from collections.abc import Collection, Iterator
from typing import get_args

from tragwerk.frames.envelope import EnvelopeBuilder
from tragwerk.frames.idle_fields import warn_of_idle_fields
from tragwerk.frames.readings import Readings
from tragwerk.frames.request import FrameRequest, OutputPart
from tragwerk.frames.response import FrameEnvelope, FrameResponse, FrameResult
from tragwerk.frames.results import build_results
from tragwerk.frames.translation import translate
from tragwerk.model.plausibility import warn_of_geometry
from tragwerk.model.solving import Solved, solve_frame
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal

_NUMBERS_PER_EXTREMES = 7 * 4
_LIKELY_CAUSES = ("coincident-nodes", "node-on-member", "out-of-plane")


class FrameAnalysis:
    """A request that is checked and ready to be solved, whatever form its answer takes."""

    def __init__(self, request: FrameRequest, context: Context) -> None:
        self.output: Collection[str] = get_args(OutputPart) if request.output is None else request.output
        _check_size(request, self.output, context)
        self._translation, self._context = translate(request, context), context
        self.frame = self._translation.frame
        warn_of_geometry(self.frame, context)
        warn_of_idle_fields(request, self.frame, context)
        self._envelope = EnvelopeBuilder(self.frame) if "envelope" in self.output else None

    def solved(self) -> Iterator[tuple[Solved, Readings]]:
        """The load cases and then the combinations, a few at a time."""
        translation = self._translation
        enveloped = (translation.combinations or translation.cases).positions
        try:
            for solved in solve_frame(translation, self._context):
                readings = Readings(self.frame, solved.solution, self._context.units)
                yield solved, readings
                for case, name in enumerate(solved.ids):
                    if self._envelope is not None and name in enveloped:
                        self._envelope.add(name, readings, case)
        except Refusal as refusal:
            raise _with_likely_causes(refusal, self._context) from None

    def envelope(self) -> FrameEnvelope | None:
        """The envelope of what has been solved, if it is asked for."""
        return self._envelope.build() if self._envelope else None


def analyze_frame(request: FrameRequest, context: Context) -> FrameResponse:
    analysis = FrameAnalysis(request, context)
    results: dict[str, FrameResult] = {}
    for solved, readings in analysis.solved():
        built = build_results(solved, readings, analysis.output, request.stations)
        results.update(zip(solved.ids, map(context.finished, built), strict=True))
    return FrameResponse(units=context.units, warnings=context.warnings, results=results, envelope=analysis.envelope())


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
