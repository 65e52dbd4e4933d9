"""Deflections from the chords between the points that carry a beam, and the lengths that limit them."""

from bisect import bisect_left, bisect_right
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.sizing.segments import Segments, containing

_STEPS = 8
_SHARES = np.linspace(0.0, 1.0, _STEPS + 1)[:, None]
_TIE = 1 - 1e-9


def limit_lengths(spans: Segments) -> Floats:
    """(2, spans): the length of which each span may sink by 1 / n, and that of which it may rise by as much.

    An overhang may sink as half of a span does. It rises because the next span sinks, and so has that one's limit.
    """
    line, length, free = spans.pieces.line, spans.pieces.length, spans.free
    sinking = np.where(free, 2 * length, length)
    next_span = np.clip(np.arange(len(line)) + np.where(spans.tips[:, 0], 1, -1), 0, len(line) - 1)
    levered = free & ~free[next_span] & (line[next_span] == line)
    return np.array([sinking, np.where(levered, length[next_span], sinking)])


class Knots(NamedTuple):
    """The points of some lines between which a rigid movement is straight: their ends, supports and hinges."""

    line: Ints
    at: Floats
    """Ascending within each line."""
    carried: Flags
    clamped: Flags
    hinged: Flags


def without_rigid_movement(deflection: Piecewise, knots: Knots) -> Piecewise:
    """The deflection from the chords between the moved supports, which are prolonged to hinges and free ends."""
    moved = deflection.at(knots.line, knots.at)
    for line in np.unique(knots.line[~knots.carried]).tolist():
        own = slice(*knots.line.searchsorted([line, line + 1]))
        part = Knots(*(values[own] for values in knots))  # type: ignore[arg-type]
        moved[..., own] = moved[..., own][..., part.carried] @ following(part).T
    starts = np.flatnonzero(knots.line[1:] == knots.line[:-1])
    chords, pieces = Pieces(knots.line[starts], knots.at[starts], np.diff(knots.at)[starts]), deflection.pieces
    chord = containing(chords, pieces)
    slope = (np.diff(moved)[..., starts] / chords.length)[..., chord]
    rigid = [moved[..., starts[chord]] + slope * (pieces.start - chords.start[chord]), slope]
    return deflection + Piecewise(pieces, -np.array(rigid))


def following(knots: Knots) -> Floats:
    """(knots, supports): how a line's knots follow the supports. A hinge held from both sides takes the mean."""
    x, held = knots.at.tolist(), np.flatnonzero(knots.carried).tolist()
    known = dict(zip(held, np.eye(len(held)), strict=True))
    parts = list(pairwise(sorted({0, *np.flatnonzero(knots.hinged).tolist(), len(x) - 1})))
    while len(known) < len(x):
        parts = [(left, right) for left, right in parts if left not in known or right not in known]
        anchors, proposals = sorted(known), dict[int, list[Floats]]()
        for left, right in parts:
            on_part = anchors[bisect_left(anchors, left) : bisect_right(anchors, right)]
            for end, nearest in ((left, on_part[:2]), (right, on_part[:-3:-1])):
                if end in known or not nearest:
                    continue
                if knots.clamped[nearest[0]]:
                    proposals.setdefault(end, []).append(known[nearest[0]])
                elif len(nearest) == 2:
                    near, far = nearest
                    rise = (known[near] - known[far]) * (x[end] - x[near]) / (x[near] - x[far])
                    proposals.setdefault(end, []).append(known[near] + rise)
        if not proposals:
            # The rest of a frame keeps such a part from turning about its one support.
            beside = [(knot, other) for knot in anchors for other in (knot - 1, knot + 1) if 0 <= other < len(x)]
            proposals = {other: [known[knot]] for knot, other in beside if other not in known}
        known |= {knot: np.mean(rows, axis=0) for knot, rows in proposals.items()}
    return np.array([known[knot] for knot in range(len(x))])


class WorstDeflections(NamedTuple):
    """For each row of the pieces' arrays: the deflection that comes nearest to its limit."""

    size: Floats
    length: Floats
    """That of which it may be 1 / n."""
    piece: Ints
    share: Floats
    """Its place along that piece, from 0 to 1."""


def worst_deflections(unit: Floats, lengths: Floats, rivals: Pieces, *, sampled: bool = False) -> WorstDeflections:
    """(batch, lines of `rivals`): the worst of the pieces in each line; of equal ones the first.

    `unit` is (powers, batch, pieces), each piece running from 0 to 1, and positive where it sinks. `lengths` is
    `limit_lengths` by piece. The result is exact, unless `sampled`. Samples tell which pieces can hold the worst, so
    few need their turning points found.
    """
    sinking, rising = lengths
    powers, flat, shape = np.arange(len(unit)), unit.reshape(len(unit), -1), unit.shape[1:]
    samples = (_SHARES**powers @ flat).reshape(-1, *shape)
    down, up = samples.max(axis=0), -samples.min(axis=0)
    reached = rivals.per_piece(rivals.reduce(np.maximum, np.maximum(down / sinking, up / rising)))
    # How far a polynomial can stray from the chords between its samples.
    slack = (powers * (powers - 1) / (8 * _STEPS**2) @ np.abs(flat)).reshape(shape)
    row, piece = np.nonzero(np.maximum((down + slack) / sinking, (up + slack) / rising) >= reached * _TIE)

    suspects = unit[:, row, piece]
    turns = _SHARES.repeat(len(piece), axis=1) if sampled else polynomials.unit_roots(polynomials.derivative(suspects))
    shares = np.concatenate([np.zeros((1, len(piece))), np.ones((1, len(piece))), turns])
    values = polynomials.evaluate(suspects, shares)
    point = np.maximum(values / sinking[piece], -values / rising[piece]).argmax(axis=0), np.arange(len(piece))
    value, length = values[point], np.where(values[point] >= 0, sinking[piece], rising[piece])
    ratios, entries = np.full(shape, -1.0), np.full(shape, len(piece))
    ratios[row, piece], entries[row, piece] = np.abs(value) / length, point[1]
    worst = ratios >= rivals.per_piece(rivals.reduce(np.maximum, ratios)) * _TIE
    first = rivals.reduce(np.minimum, np.where(worst, entries, len(piece))).astype(np.intp)
    return WorstDeflections(np.abs(value[first]), length[first], piece[first], shares[point][first])
