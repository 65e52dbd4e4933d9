"""Influence lines, as every route answers them."""

from collections.abc import Sequence

import numpy as np

from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.sign_intervals import sign_intervals
from tragwerk.wire.base import Output
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import FORCE, LENGTH, Dimension, Length, Quantity
from tragwerk.wire.extremes import Extremes, drawing_points, extremes_list

_DRAWING_POINTS = 100


class LineDiagram(Output, kw_only=True):
    """Points for drawing an influence line, with both sides of each jump."""

    x: list[Length]
    """Positions of the load."""
    value: list[Quantity]
    """The ordinates there."""


class InfluenceLine(Output, kw_only=True):
    """The effect of one downward force unit, by where it stands. Ordinates are in `unit` per force unit."""

    unit: str
    """The unit of the effect itself, such as `kN·m`."""
    positions: list[Length]
    """The positions asked for."""
    ordinates: list[Quantity]
    """The effect for each position; at a jump, with the load just right of it."""
    ordinates_left: list[Quantity]
    """The same with the load just left of a jump."""
    zeros: list[Length]
    """Ascending inner positions with opposite signs directly on either side, jumps included."""
    positive_area: Quantity
    """The exact integral of the positive parts over position: the greatest effect of a unit line load."""
    negative_area: Quantity
    """The same for the negative parts; never above 0."""
    extremes: Extremes
    """The greatest and least ordinate; both sides of a jump count."""
    diagram: LineDiagram
    """Points for drawing."""


def report_lines(
    lines: Piecewise, dimensions: Sequence[Dimension], positions: Sequence[Floats], context: Context
) -> list[InfluenceLine]:
    """The answer for each line of `lines`, given the dimension of its effect and the positions asked for."""
    numbers = 3 * sum(map(len, positions)) + 4 * len(lines.pieces) + 2 * _DRAWING_POINTS * len(dimensions)
    context.limits.require("answer_numbers", numbers)
    units = context.units
    scales = np.array([units.scale(FORCE) / units.scale(dimension) for dimension in dimensions])
    lines = lines * lines.pieces.per_piece(scales)
    intervals = sign_intervals(lines)
    positive, negative = (intervals.areas(sign) / units.scale(LENGTH) for sign in (1, -1))
    answers = []
    for index, (extremes, asked) in enumerate(zip(extremes_list(lines.extremes()), positions, strict=True)):
        line = lines.lines(index, index + 1)
        x, values = drawing_points(line, _DRAWING_POINTS, np.array([extremes.max_at, extremes.min_at]))
        answers.append(
            InfluenceLine(
                unit=units.label(dimensions[index]),
                positions=asked.tolist(),
                ordinates=line.at(0, asked).tolist(),
                ordinates_left=line.at(0, asked, "left").tolist(),
                zeros=intervals.zeros(index),
                positive_area=positive[index],
                negative_area=negative[index],
                extremes=extremes,
                diagram=LineDiagram(x=x.tolist(), value=values.tolist()),
            )
        )
    return answers
