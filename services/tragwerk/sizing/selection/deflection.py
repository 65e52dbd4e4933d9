"""The deflection that comes nearest to its limit."""

from typing import NamedTuple

import numpy as np

from tragwerk.beams.layout import BeamLayout
from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.sizing.combinations.scenarios import Places, Scenarios

_STEPS = 8
_POWERS = np.arange(6)
_SHARES = np.linspace(0.0, 1.0, _STEPS + 1)[:, None]
_SAMPLES = _SHARES**_POWERS
_BETWEEN_SAMPLES = _POWERS * (_POWERS - 1) / (8 * _STEPS**2)
"""Times the magnitudes of the coefficients: how far a polynomial can stray from the chords between its samples."""


class WorstDeflection(NamedTuple):
    """(1, candidates): its magnitude, and the length of which it may be 1 / n."""

    size: Floats
    length: Floats
    places: Places


def limit_lengths(layout: BeamLayout) -> Floats:
    """(2, spans): the length by which each span may sink, and that by which it may rise."""
    spans = [end - start for start, end in layout.spans]
    sinking, rising = spans.copy(), spans.copy()
    overhangs = layout.supports[0].at > 0, layout.supports[-1].at < layout.length
    for is_free, end, neighbour in zip(overhangs, (0, -1), (1, -2), strict=True):
        if is_free:
            sinking[end] = 2 * spans[end]
            rising[end] = spans[neighbour] if len(layout.supports) > 1 else sinking[end]
    return np.array([sinking, rising])


def worst_deflection(
    deflections: Piecewise, scenarios: Scenarios, lengths: Floats, *, sampled: bool
) -> WorstDeflection:
    """Exact, unless `sampled`. Samples tell which pieces can hold the worst, so few need their turning points found."""
    pieces = deflections.pieces
    sinking, rising = lengths[:, scenarios.span[pieces.line]]
    unit = polynomials.scaled(deflections.coefficients, pieces.length)
    flat, shape = unit.reshape(len(unit), -1), unit.shape[1:]
    samples = (_SAMPLES @ flat).reshape(-1, *shape)
    down, up = samples.max(axis=0), -samples.min(axis=0)
    reached = np.maximum(down / sinking, up / rising).max(axis=1, keepdims=True)
    slack = (_BETWEEN_SAMPLES @ np.abs(flat)).reshape(shape)
    candidate, piece = np.nonzero(np.maximum((down + slack) / sinking, (up + slack) / rising) >= reached * (1 - 1e-9))

    suspects = unit[:, candidate, piece]
    turns = _SHARES.repeat(len(piece), axis=1) if sampled else polynomials.unit_roots(polynomials.derivative(suspects))
    shares = np.concatenate([np.zeros((1, len(piece))), np.ones((1, len(piece))), turns])
    values = polynomials.evaluate(suspects, shares)
    point = np.maximum(values / sinking[piece], -values / rising[piece]).argmax(axis=0), np.arange(len(piece))
    value, length = values[point], np.where(values[point] >= 0, sinking[piece], rising[piece])
    ratios, entries = np.zeros(shape), np.zeros(shape, dtype=np.intp)
    ratios[candidate, piece], entries[candidate, piece] = np.abs(value) / length, point[1]
    first = (ratios >= ratios.max(axis=1, keepdims=True) * (1 - 1e-9)).argmax(axis=1)
    worst = entries[np.arange(len(first)), first][None]
    at = pieces.start[first] + shares[point][worst] * pieces.length[first]
    return WorstDeflection(np.abs(value[worst]), length[worst], Places(scenarios, pieces.line[first][None], at))
