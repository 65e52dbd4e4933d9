"""Extremes and drawable points of diagrams, as responses give them."""

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Floats, ranges
from tragwerk.mechanics.pieces import SAME_POSITION
from tragwerk.mechanics.piecewise import EQUAL_VALUES, ExtremeValues, Piecewise
from tragwerk.wire.base import Output
from tragwerk.wire.dimensions import Length, Quantity


class Extremes(Output):
    """The exact extremes of a diagram. Of equal ones, the one nearest the start."""

    max: Quantity
    """The greatest value."""
    max_at: Length
    """Where it occurs."""
    min: Quantity
    """The least value."""
    min_at: Length
    """Where it occurs."""


def extremes_list(values: ExtremeValues) -> list[Extremes]:
    """One `Extremes` for each entry of the arrays, flattened."""
    return list(map(Extremes, *(column.ravel().tolist() for column in values)))


def drawing_points(diagram: Piecewise, points: int = 60, include: Floats | None = None) -> tuple[Floats, Floats]:
    """Positions along a diagram, and the values there as (*batch, positions).

    They are about `points` in all, and hold every piece's ends, both sides of each jump, and the positions `include`.
    Where the diagram has several lines, each must begin where the last one ends.
    """
    start, length = diagram.pieces.start, diagram.pieces.length
    whole = float(start[-1] + length[-1] - start[0])
    steps = np.ceil(points * length / whole - 1e-6).astype(np.intp)
    piece, rank = ranges(steps + 1)
    offset = length[piece] * rank / np.maximum(steps, 1)[piece]
    if include is not None:
        within = start[1:].searchsorted(include + SAME_POSITION * whole, "right")
        piece, offset = np.concatenate([piece, within]), np.concatenate([offset, include - start[within]])
        order = np.lexsort((offset, piece))
        piece, offset = piece[order], offset[order]
    x, values = start[piece] + offset, polynomials.evaluate(diagram.coefficients.take(piece, axis=-1), offset)
    rows = values.reshape(-1, len(x))
    jumps = np.abs(rows[:, 1:] - rows[:, :-1]) > EQUAL_VALUES * np.abs(rows).max(axis=1, keepdims=True)
    kept = np.ones(len(x), dtype=bool)
    kept[:-1] = x[1:] - x[:-1] > 1e-9 * whole
    # Both sides of a jump get the very same position: that of the later piece's start.
    x[:-1] = np.where(kept[:-1], x[:-1], x[1:])
    kept[:-1] |= jumps.any(axis=0)
    return np.maximum.accumulate(x[kept]), values.compress(kept, axis=-1)
