"""The section of a beam at which traffic causes the greatest moment, by branch and bound.

Between two sections h apart, the envelope can exceed the greater of their values only by so much:

- always by no more than the simple-beam moment of the loads that fit between them, P h / 4 + q h² / 8;
- by no more than C h² / 8, because a peak's train can be moved along with the section, which changes the moment with a
  curvature of at most C. This fails only where it would push an axle over an end or a hinge, so only at known sections.

A stretch is divided until its bound falls below the best value so far, or within round-off of it. So no peak is missed.
"""

import math
from collections.abc import Callable

import numpy as np

from tragwerk.bridges.beam_bridge import BeamBridge
from tragwerk.bridges.traffic_loads import TrafficLoads
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.moving.vehicles import Vehicle, simple_beam_moment
from tragwerk.mechanics.pieces import SAME_POSITION
from tragwerk.mechanics.piecewise import EQUAL_VALUES, Piecewise

_PARTS = 8
_SETTLED = 1e-14
_ROUND_OFF = 1e-12
_ONE_PEAK = 1e-4
"""Equal values within this share of the beam's length belong to the same peak."""


def greatest_sagging(bridge: BeamBridge, traffic: TrafficLoads, x: Floats, moments: Floats) -> float:
    """The section, from the greatest `moments` at ascending sections `x` that hold both sides of every node."""
    vehicles = [vehicle for vehicle in traffic.vehicles if vehicle.only_for in (None, "moments")]
    excess, corners = _excess_bound(bridge, vehicles), corner_sections(bridge, vehicles)
    tolerance, supports = SAME_POSITION * bridge.length, bridge.layout.supports
    seen_x, seen = [x], [moments]
    cuts, values, best = x[None], moments[None], moments.max()
    while True:
        start, end = cuts[:, :-1].ravel(), cuts[:, 1:].ravel()
        first, last = values[:, :-1].ravel(), values[:, 1:].ravel()
        cornered = corners.searchsorted(end - tolerance) > corners.searchsorted(start + tolerance)
        room = excess(start, end - start, cornered)
        # An overhang never sags.
        between_supports = (start >= supports[0].at) & (end <= supports[-1].at)
        promising = (np.maximum(first, last) + room >= best * (1 - _ROUND_OFF)) & (room > _SETTLED * best)
        open_ = between_supports & promising & (end - start > _PARTS * tolerance)
        if not open_.any():
            return _first_peak(np.concatenate(seen_x), np.concatenate(seen), bridge.length)
        cuts = _divided(start[open_], end[open_], corners)
        inner = cuts[:, 1:-1].ravel()
        found = traffic.worst(bridge.lines("moment", inner, np.zeros(len(inner), dtype=bool)), 1, moment=True).value
        values = np.column_stack([first[open_], found.reshape(-1, _PARTS - 1), last[open_]])
        best = max(best, found.max())
        seen_x.append(inner)
        seen.append(found)


def _first_peak(x: Floats, moments: Floats, length: float) -> float:
    equal = moments >= moments.max() * (1 - EQUAL_VALUES)
    near = equal & (x <= x[equal].min() + _ONE_PEAK * length)
    return float(x[near][moments[near].argmax()])


def _divided(start: Floats, end: Floats, corners: Floats) -> Floats:
    """(stretches, parts + 1): even cuts, each moved to a corner if one is near."""
    cuts = np.linspace(start, end, _PARTS + 1, axis=1)
    inner, reach = cuts[:, 1:-1], (end - start)[:, None] / (2 * _PARTS)
    corner = corners[corners.searchsorted(inner - reach).clip(max=len(corners) - 1)]
    inner[...] = np.where(np.abs(corner - inner) < reach, corner, inner)
    return cuts


def corner_sections(bridge: BeamBridge, vehicles: list[Vehicle]) -> Floats:
    """The sections under one axle while another, or the lane load's edge, is on a kink or jump of the lines."""
    layout, stiffness = bridge.layout, bridge.stiffness
    sheared = stiffness is not None and math.isfinite(stiffness.GA)
    kinks = layout.nodes if sheared else [0.0, layout.length, *(layout.nodes[node] for node in layout.hinges)]
    distances = {d + gap for v in vehicles for d in v.axle_distances() for gap in (0.0, v.lane_gap or 0.0)}
    near = np.array([distance for distance in distances if distance < layout.length])
    bridge.context.limits.require("work", 8 * len(kinks) * len(near), "/traffic")
    return np.unique(np.add.outer(kinks, np.append(near, -near)))


def _excess_bound(bridge: BeamBridge, vehicles: list[Vehicle]) -> Callable[[Floats, Floats, np.ndarray], Floats]:
    """How far the envelope can rise within stretches, given their starts, lengths, and whether they hold a corner."""
    nodes = np.array(bridge.layout.nodes)
    lengths = np.diff(nodes)
    # Within a member, a section's line is a blend of those at the member's ends, plus that of a simple beam.
    ends = bridge.lines("moment", np.append(nodes[:-1], nodes[1:]), np.repeat([False, True], len(lengths)))
    ordinate, slope, bend = (_largest(d) for d in (ends, ends.derivative(), ends.derivative().derivative()))
    weight, lane = max(sum(v.axles) for v in vehicles), max(v.lane_load for v in vehicles)
    curvature = weight * (2 * (slope + 1) / lengths + bend) + lane
    if any(vehicle.lane_gap is not None for vehicle in vehicles):
        curvature += 2 * lane * (slope + 1 + 2 * (ordinate / lengths + 1))
    # The ends of a spread axle move on the line as those of a lane load's gap do.
    curvature += max(4 * v.line_load if v.spread else 0.0 for v in vehicles) * (slope + 1)

    def excess(start: Floats, length: Floats, cornered: np.ndarray) -> Floats:
        always = simple_beam_moment(vehicles, length)
        member = (nodes.searchsorted(start + length / 2) - 1).clip(0, len(lengths) - 1)
        return np.where(cornered, always, np.minimum(always, curvature[member] * length**2 / 8))

    return excess


def _largest(lines: Piecewise) -> Floats:
    """For each member, the greatest magnitudes of the lines at its start and at its end, added."""
    extremes = lines.extremes()
    sums: Floats = np.maximum(extremes.max, -extremes.min).reshape(2, -1).sum(axis=0)
    return sums
