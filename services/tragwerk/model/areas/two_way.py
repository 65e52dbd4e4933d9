"""A slab that spans two ways: each point's load goes to the nearest carrier, as by the 45° lines of a rectangle.

The carriers must cut the polygon into convex panels. In such a panel every point moves straight onto a side, and these
moves cancel, so the resultant keeps its position.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.model import proximity
from tragwerk.model.areas.plane import FLATNESS, Plane, Strips, area_of, cross, crossing_shares, edges_of, within
from tragwerk.wire.errors import invalid
from tragwerk.wire.limits import Limits

_IN_LINE = 2 * FLATNESS
"""The angle up to which two sides of a panel are one straight side."""
_ADVICE = "Give 'span' for a deck that spans one way, or add the missing members."
_EDGE_ONLY = -1


def span_two_ways(plane: Plane, carriers: Floats, limits: Limits, pointer: str) -> Strips:
    """The areas that the `carriers` take, which are segments in the plane's axes. The load is at `pointer`."""
    edges, lengths = edges_of(plane.corners), np.linalg.norm(carriers[:, 1] - carriers[:, 0], axis=1)
    low, high = plane.corners.min(axis=0) - plane.tolerance, plane.corners.max(axis=0) + plane.tolerance
    near = np.flatnonzero(((carriers.max(axis=1) >= low) & (carriers.min(axis=1) <= high)).all(axis=1) & (lengths > 0))
    tolerance = FLATNESS * float(min(plane.width, np.median(lengths[near]) if len(near) else np.inf))
    points, sides = _arrangement(np.concatenate([edges, carriers[near]]), len(edges), tolerance, limits)
    if _EDGE_ONLY in sides.values():
        raise invalid(pointer, f"A slab that spans two ways needs a carrying member along all its edges. {_ADVICE}")
    pairs = np.array(list(sides))
    limits.require("work", 8 * len(pairs) * len(edges), pointer)
    inside = within(edges, points[pairs].mean(axis=1), tolerance)
    loops = list(_loops(points, pairs[inside]))
    panels = [loop for loop in loops if area_of(points[loop]) > 0]
    if len(loops) != len(panels) + 1 or not all(_is_convex(points[panel]) for panel in panels):
        raise invalid(
            pointer, f"The carrying members must cut a slab that spans two ways into convex panels. {_ADVICE}"
        )

    rows = []
    for panel in panels:
        limits.require("work", len(panel) ** 3, pointer)
        own = []
        for index, (start, end) in enumerate(pairwise([*panel, panel[0]])):
            carrier = near[sides[min(start, end), max(start, end)]]
            along, depths = _depths(points[panel], index)
            chord = carriers[carrier, 1] - carriers[carrier, 0]
            bounds = ((points[[start, end]] - carriers[carrier, 0]) @ chord / lengths[carrier] ** 2).clip(0, 1)
            shares, density = bounds[0] + along * (bounds[1] - bounds[0]), depths * lengths[carrier]
            own.append(np.column_stack([0 * along[1:] + carrier, shares[:-1], shares[1:], density[:-1], density[1:]]))
        rows.append(_scaled_to(np.concatenate(own), area_of(points[panel])))
    return Strips.from_rows(_scaled_to(np.concatenate(rows), area_of(plane.corners)))


def _arrangement(
    segments: Floats, edge_count: int, tolerance: float, limits: Limits
) -> tuple[Floats, dict[tuple[int, int], int]]:
    """The points at which the segments end or meet, and the stretches between them, each with its carrier.

    The first `edge_count` segments are the polygon's edges.
    """
    starts, ends = np.pad(segments, ((0, 0), (0, 0), (0, 1))).swapaxes(0, 1)
    crossings = [
        starts[one] + (ends[one] - starts[one]) * crossing_shares(segments[[one]], segments[[other]])[0][0, 0]
        for one, other in sorted(proximity.crossings(starts, ends, tolerance, limits))
    ]
    # The carriers' own ends come first, so that a rounded corner moves onto them.
    points = np.concatenate([starts[::-1], ends[::-1], np.reshape(crossings, (-1, 3))])
    first = proximity.clusters(points, tolerance, limits)
    on_segment = [{first[len(starts) - 1 - index], first[2 * len(starts) - 1 - index]} for index in range(len(starts))]
    for segment, point in proximity.points_on_segments(points, starts, ends, tolerance, limits):
        on_segment[segment].add(first[point])
    sides: dict[tuple[int, int], int] = {}
    for index, stops in enumerate(on_segment):
        ordered = sorted(map(int, stops), key=lambda point: float(points[point] @ (ends[index] - starts[index])))
        for start, end in pairwise(ordered):
            if sides.get(key := (min(start, end), max(start, end)), _EDGE_ONLY) == _EDGE_ONLY:
                sides[key] = max(index - edge_count, _EDGE_ONLY)
    return points[:, :2], sides


def _loops(points: Floats, pairs: Ints) -> Iterator[list[int]]:
    """The outline of each face of a plane graph: counterclockwise round a panel, and clockwise round the outside."""
    directed = np.concatenate([pairs, pairs[:, ::-1]])
    dx, dy = (points[directed[:, 1]] - points[directed[:, 0]]).T
    around: dict[int, list[int]] = {}
    for start, end in directed[np.argsort(np.arctan2(dy, dx))].tolist():
        around.setdefault(start, []).append(end)
    seen = set()
    for start, end in directed.tolist():
        loop = []
        while (start, end) not in seen:
            seen.add((start, end))
            loop.append(start)
            start, end = end, around[end][around[end].index(start) - 1]
        if loop:
            yield loop


def _directions(corners: Floats) -> Floats:
    chords = np.roll(corners, -1, axis=0) - corners
    return np.asarray(chords / np.linalg.norm(chords, axis=1, keepdims=True))


def _is_convex(corners: Floats) -> bool:
    """A member that ends within a panel turns its outline back on itself, which no convex corner does."""
    along = _directions(corners)
    following = np.roll(along, -1, axis=0)
    turns = np.arctan2(cross(along, following), (along * following).sum(axis=1))
    return bool(((turns > -_IN_LINE) & (turns < np.pi - 1e-9)).all())


def _depths(corners: Floats, side: int) -> tuple[Floats, Floats]:
    """The polyline of how far the area that is nearest to a side reaches into the panel: shares, and depths there.

    At the depth d a point is as far from another side, whose distance from the foot is e, if d (1 − cos) = e.
    """
    along = _directions(corners)
    apart = 1 - along @ along[side]
    others = apart > _IN_LINE**2 / 2
    feet = corners[[side, (side + 1) % len(corners)], None]
    first, last = cross(along[others], feet - corners[others]) / apart[others]
    rises = last - first
    gaps, closing = first[:, None] - first, rises - rises[:, None]
    meeting = np.divide(gaps, closing, out=np.zeros_like(gaps), where=closing != 0)
    lowest = (first + meeting[..., None] * rises).min(axis=2)
    kinks = meeting[(meeting > 1e-9) & (meeting < 1 - 1e-9) & np.isclose(first + meeting * rises, lowest, rtol=1e-7)]
    shares = np.unique(np.append([0.0, 1.0], kinks).round(12))
    return shares, np.maximum((first + shares[:, None] * rises).min(axis=1), 0.0)


def _scaled_to(rows: Floats, area: float) -> Floats:
    """The rows of `Strips`, made to add up to the area. They differ from it only where coordinates were rounded."""
    rows[:, 3:] *= area / (np.abs(rows[:, 2] - rows[:, 1]) * rows[:, 3:].mean(axis=1)).sum()
    return rows
