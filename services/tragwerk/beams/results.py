"""From a solved beam to its answer."""

import math
from collections.abc import Sequence
from itertools import starmap

import numpy as np

from tragwerk.beams.layout import BeamLayout
from tragwerk.beams.response import BeamDiagram, BeamFoundationResult, BeamReaction, BeamResponse, BeamSpan
from tragwerk.beams.structure import BeamResults
from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import EQUAL_VALUES, Piecewise
from tragwerk.model.assumptions import warn_that_ground_pulls
from tragwerk.wire.context import Context
from tragwerk.wire.conversion import overflow
from tragwerk.wire.dimensions import DISPLACEMENT, FORCE, LENGTH, MOMENT
from tragwerk.wire.extremes import Extremes, drawing_points

ROUND_OFF = 1e-12
_POINTS_PER_SPAN = 20
_LEAST_POINTS = 60


def report_beam(
    layout: BeamLayout, results: BeamResults, context: Context, *, deflects: bool, load_size: float = 0.0
) -> BeamResponse:
    """The answer for the first case and beam of `results`. Forces far below `load_size` are round-off."""
    diagrams, noise = _stacked(results, deflects, load_size, layout.length)
    context.limits.require("answer_numbers", 8 * len(diagrams.pieces))
    found = np.array(diagrams.extremes())
    found[::2] *= np.abs(found[::2]) > noise
    by_span = [list(starmap(Extremes, diagram)) for diagram in found.transpose(1, 2, 0).tolist()]
    moment, shear, *deflection = map(overall_extremes, by_span)
    return BeamResponse(
        units=context.units,
        warnings=context.warnings,
        reactions=_reactions(layout, results.reactions[:, 0, 0], diagrams, noise),
        moment=moment,
        shear=shear,
        deflection=deflection[0] if deflects else None,
        spans=[
            BeamSpan(start=start, end=end, moment=of[0], shear=of[1], deflection=of[2] if deflects else None)
            for (start, end), *of in zip(layout.spans, *by_span, strict=True)
        ],
        diagram=_diagram(diagrams, found[1::2].ravel(), noise, context),
        foundation=None if layout.ground is None else _foundation(layout, layout.ground, diagrams[2], context),
    )


def overall_extremes(parts: Sequence[Extremes]) -> Extremes:
    """The extremes of a diagram from those of its consecutive parts."""
    greatest, least = max([part.max for part in parts]), min([part.min for part in parts])
    tolerance = EQUAL_VALUES * max(greatest, -least)
    max_at = next((part.max_at for part in parts if part.max >= greatest - tolerance), 0.0)
    min_at = next((part.min_at for part in parts if part.min <= least + tolerance), 0.0)
    return Extremes(greatest, max_at, least, min_at)


def _stacked(results: BeamResults, deflects: bool, load_size: float, length: float) -> tuple[Piecewise, Floats]:
    """Moment, shear and deflection as one batch, without pieces that are mere round-off; and the size of that."""
    pieces, moment = results.moment.pieces, results.moment.coefficients[:, 0, 0]
    stack = np.zeros((max(len(moment), len(results.deflection.coefficients) * deflects), 2 + deflects, len(pieces)))
    stack[: len(moment), 0] = moment
    stack[: len(moment) - 1, 1] = polynomials.derivative(moment)
    if deflects:
        stack[: len(results.deflection.coefficients), 2] = results.deflection.coefficients[:, 0, 0]
    sizes = np.abs(polynomials.scaled(stack, pieces.length)).max(axis=0)
    moments, shears, *deflections = sizes.max(axis=1).tolist()
    force = max(load_size, moments / length)
    noise = ROUND_OFF * np.array([force * length, max(force, shears), *deflections])[:, None]
    if not np.isfinite(noise).all():
        raise overflow("/moment")
    return Piecewise(pieces, stack * (sizes > noise)), noise


def _reactions(layout: BeamLayout, reactions: Floats, diagrams: Piecewise, noise: Floats) -> list[BeamReaction]:
    pieces, moment = diagrams.pieces, diagrams.coefficients[:, 0]
    ends = polynomials.evaluate(moment[:4] if layout.ground is None else moment, pieces.length)[pieces.last].tolist()
    starts = moment[0, pieces.first].tolist()
    sides = dict(zip(layout.bounds, zip([0.0, *ends], [*starts, 0.0], strict=True), strict=True))
    least_moment, least_force = noise[:2, 0].tolist()
    answers = []
    for support, force, couple in zip(layout.supports, *reactions.tolist(), strict=True):
        left, right = sides[support.node]
        larger = right if abs(right) > abs(left) * (1 + EQUAL_VALUES) else left
        answers.append(
            BeamReaction(
                at=support.at,
                force=force * (abs(force) > least_force),
                beam_moment=larger * (abs(larger) > least_moment),
                moment=couple * (abs(couple) > least_moment),
            )
        )
    return answers


def _foundation(layout: BeamLayout, ground: Floats, deflection: Piecewise, context: Context) -> BeamFoundationResult:
    pieces = deflection.pieces
    stiffness = ground[np.searchsorted(layout.nodes, pieces.start + pieces.length / 2) - 1]
    on = stiffness > 0
    founded = Pieces(np.zeros(on.sum(), dtype=np.intp), pieces.start[on], pieces.length[on])
    pressure = Piecewise(founded, (deflection.coefficients * stiffness)[:, on])
    found = Extremes(*(float(value[0]) for value in pressure.extremes()))
    if found.min < -1e-6 * found.max:
        warn_that_ground_pulls(f"At {context.units.show(found.min_at, LENGTH)} the ground pulls the beam down", context)
    return BeamFoundationResult(force=float(pressure.areas()[0]), pressure=found)


def _diagram(diagrams: Piecewise, peaks: Floats, noise: Floats, context: Context) -> BeamDiagram:
    spans, scale = diagrams.pieces, context.units.scale
    x, values = drawing_points(diagrams, max(_LEAST_POINTS, _POINTS_PER_SPAN * spans.line_count), peaks)
    scales = np.array([[scale(MOMENT)], [scale(FORCE)], [scale(DISPLACEMENT)]])[: len(values)]
    moment, shear, *deflection = np.where(np.abs(values) > noise, values / scales, 0.0).tolist()
    # Rounding undoes the sums of lengths and the trip through SI, so that a support at 4.2 is drawn at 4.2.
    x /= scale(LENGTH)
    positions = x.round(14 - int(math.log10(x[-1]) + 1)).tolist()
    return BeamDiagram(x=positions, moment=moment, shear=shear, deflection=deflection[0] if deflection else None)
