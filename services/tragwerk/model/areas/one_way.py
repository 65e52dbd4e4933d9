"""A deck that spans one way: on each line along the span, the load goes to the next carriers by the lever rule.

s runs along the span and t across it. The polygon is cut into bands of t within which no edge or carrier begins, ends
or crosses another. A carrier's load is taken as linear through its values at two Gauss points, which keeps the
resultant and its position exactly.
"""

from itertools import pairwise

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.polynomials import GAUSS, through_gauss_points
from tragwerk.model.areas.plane import FLATNESS, Plane, Strips, crossing_shares, edges_of
from tragwerk.wire.errors import invalid
from tragwerk.wire.limits import Limits

_ROUND_OFF = 1e-9
_PARTS_OF_A_CURVED_BAND = 16
_NUMBERS_PER_PAIR = 8


def span_one_way(plane: Plane, carriers: Floats, span: Floats, limits: Limits, pointer: str) -> Strips:
    """The areas that the `carriers` take, which are segments in the plane's axes. The load is at `pointer`."""
    along = plane.axes[:2] @ span
    if not np.linalg.norm(along) > FLATNESS * np.linalg.norm(span):
        raise invalid(f"{pointer}/span", "The span must be a direction that has a part in the polygon's plane.")
    along = along / np.linalg.norm(along)
    turn = np.array([along, [-along[1], along[0]]]).T
    edges, carriers = edges_of(plane.corners @ turn), carriers @ turn
    low, high = edges[..., 1].min(), edges[..., 1].max()
    chords, reach = carriers[:, 1] - carriers[:, 0], np.sort(carriers[..., 1], axis=1)
    across = np.abs(chords[:, 1]) > FLATNESS * np.linalg.norm(chords, axis=1)
    numbers = np.flatnonzero(across & (reach[:, 0] < high) & (reach[:, 1] > low))
    carriers, reach = carriers[numbers], reach[numbers]
    limits.require("work", _NUMBERS_PER_PAIR * (len(carriers) + len(edges)) ** 2, pointer)

    rows, work = [np.empty((0, 5))], 0
    for begin, end in pairwise(_band_bounds(edges, carriers, low, high, _ROUND_OFF * plane.width)):
        middle = (begin + end) / 2
        met = _met(carriers, (reach[:, 0] < middle) & (middle < reach[:, 1]), middle, plane.width)
        if len(met) < 2 and end - begin <= plane.tolerance:
            # Rounded corners may jut out past the carriers' ends by a sliver.
            met = _met(carriers, np.abs(middle - np.clip(middle, *reach.T)) <= plane.tolerance, middle, plane.width)
        if len(met) < 2:
            message = (
                "Along 'span', a part of the area meets fewer than two carrying members. Check 'span', 'corners' and "
                "'members': by default only beams with both nodes in the polygon's plane carry."
            )
            raise invalid(pointer, message)
        bounding = edges[(edges[:, 0, 1] < middle) != (edges[:, 1, 1] < middle)]
        work += len(met) * len(bounding) * _PARTS_OF_A_CURVED_BAND
        limits.require("work", work, pointer)
        band = _band(bounding, carriers[met], begin, end, plane.width)
        band[:, 0] = numbers[met][band[:, 0].astype(np.intp)]
        rows.append(band)
    return Strips.from_rows(np.concatenate(rows))


def _band_bounds(edges: Floats, carriers: Floats, low: float, high: float, noise: float) -> Floats:
    segments = np.concatenate([edges, carriers])
    shares, others = crossing_shares(segments, carriers)
    crossing = (np.abs(shares - 0.5) < 0.5) & (np.abs(others - 0.5) < 0.5)
    t = segments[:, :1, 1] + shares * (segments[:, 1:, 1] - segments[:, :1, 1])
    bounds = np.sort(np.concatenate([segments[..., 1].ravel(), t[crossing]]).clip(low, high))
    return np.asarray(bounds[np.diff(bounds, prepend=-np.inf) > noise])


def _met(carriers: Floats, candidates: Flags, t: float, width: float) -> Ints:
    """The candidates in the order in which the line at `t` meets them. Of two in one place, the first carries."""
    numbers = np.flatnonzero(candidates)
    s = _s_at(carriers[numbers], np.array([t]))[0]
    order = np.argsort(np.round(s / width, 9), kind="stable")
    return np.asarray(numbers[order[np.diff(s[order], prepend=-np.inf) > _ROUND_OFF * width]])


def _band(edges: Floats, carriers: Floats, begin: float, end: float, width: float) -> Floats:
    """The rows of `Strips` for one band, in parts where the carriers' loads are not linear."""
    probe = _lever_rule(edges, carriers, begin + (end - begin) * np.array([0.2, 0.4, 0.6, 0.8]))
    is_linear = np.abs(np.diff(probe, 2, axis=0)).max() <= _ROUND_OFF * width
    bounds = np.linspace(begin, end, 2 if is_linear else _PARTS_OF_A_CURVED_BAND + 1)
    t = bounds[:-1, None] + np.diff(bounds)[:, None] * GAUSS
    widths = _lever_rule(edges, carriers, t.ravel()).T.reshape(len(carriers), -1, 2)
    start, rise = carriers[:, :1, 1], carriers[:, 1:, 1] - carriers[:, :1, 1]
    shares = (bounds - start) / rise
    shares -= np.maximum(shares.max(axis=1, keepdims=True) - 1, 0) + np.minimum(shares.min(axis=1, keepdims=True), 0)
    rows = np.empty((*widths.shape[:2], 5))
    rows[..., 0], rows[..., 1], rows[..., 2] = np.arange(len(carriers))[:, None], shares[:, :-1], shares[:, 1:]
    rows[..., 3:] = through_gauss_points(widths) * np.abs(rise)[..., None]
    return rows.reshape(-1, 5)


def _lever_rule(edges: Floats, carriers: Floats, t: Floats) -> Floats:
    """The loaded length that each carrier takes on each line. Past the last carrier the rule runs on."""
    loaded = np.sort(_s_at(edges, t), axis=1).reshape(len(t), -1, 2, 1)
    s = _s_at(carriers, t)[:, None]
    bounds = s.copy()
    bounds[..., 0], bounds[..., -1] = -np.inf, np.inf
    left, right = np.maximum(loaded[:, :, 0], bounds[..., :-1]), np.minimum(loaded[:, :, 1], bounds[..., 1:])
    length = np.maximum(right - left, 0.0)
    farther = (length * ((left + right) / 2 - s[..., :-1]) / np.diff(s)).sum(axis=1)
    return np.asarray(np.pad(length.sum(axis=1) - farther, ((0, 0), (0, 1))) + np.pad(farther, ((0, 0), (1, 0))))


def _s_at(segments: Floats, t: Floats) -> Floats:
    """Where each line meets each segment. Shape: (lines, segments)."""
    (s0, t0), (s1, t1) = segments.transpose(1, 2, 0)
    return np.asarray(s0 + (t[:, None] - t0) * ((s1 - s0) / (t1 - t0)))
