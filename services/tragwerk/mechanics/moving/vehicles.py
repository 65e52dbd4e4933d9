"""Trains of axles with their lane load, in SI and with every factor applied."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.pieces import SAME_POSITION
from tragwerk.mechanics.piecewise import Piecewise

Direction = Literal["forward", "backward"]
EffectKind = Literal["two-trucks", "moments", "least-moments", "others"]
"""The effects to which the two-truck rule applies; all moments; a moment's least value; all but moments."""


@dataclass(frozen=True, kw_only=True)
class Vehicle:
    """Downward loads that travel together."""

    name: str | None = None
    axles: tuple[float, ...]
    """The axle loads, from the front."""
    spacings: tuple[tuple[float, float], ...]
    """The least and the greatest distance between neighbouring axles."""
    lane_load: float = 0.0
    """A line load on the adverse parts of the path."""
    lane_gap: float | None = None
    """How far the lane load keeps from the outer axles. None: it lies under them too."""
    lane_ahead: bool = True
    """Whether a lane load with a gap also lies ahead of the axles, and not only behind them."""
    spread: float = 0.0
    """The length over which each axle's load is spread evenly, about its position."""
    span_ends: tuple[float, ...] = ()
    """If there are any, the axles are equal loads that stand freely, but no two in the same span."""
    drop_relieving: bool = False
    """Whether an axle that lessens the effect is left out."""
    directions: tuple[Direction, ...] = ("forward", "backward")
    only_for: EffectKind | None = None
    """The effects for which it counts; by default all."""

    @cached_property
    def distinct_directions(self) -> tuple[Direction, ...]:
        """The directions worth trying: a symmetric vehicle needs only one."""
        symmetric = self.axles == self.axles[::-1] and self.spacings == self.spacings[::-1] and self.lane_ahead
        return self.directions[:1] if symmetric else self.directions

    @cached_property
    def variable(self) -> int:
        """How many spacings are ranges."""
        return 0 if self.span_ends else sum(least < most for least, most in self.spacings)

    @cached_property
    def cost(self) -> int:
        """How many times each piece of an influence line is handled to place this vehicle."""
        loads = len(self.axles) * (2 if self.spread else 1) + (2 if self.lane_gap is not None else 1)
        return len(self.distinct_directions) * loads * ((2 << self.variable) - 1)

    def axle_distances(self) -> set[float]:
        """The distances between any two axles, with each variable spacing at one of its bounds."""
        distances, ending_here = {0.0}, {0.0}
        for bounds in self.spacings:
            ending_here = {0.0} | {round(distance + bound, 12) for distance in ending_here for bound in bounds}
            distances |= ending_here
        return distances

    def lane_ranges(
        self, adverse: list[tuple[float, float]], axles: Floats, forward: bool, tolerance: float
    ) -> list[tuple[float, float]]:
        """The parts of a line's `adverse` ranges that the lane load covers, with the axles at these positions."""
        if self.lane_gap is None:
            return adverse if self.lane_load else []
        low, high = float(axles.min()) - self.lane_gap, float(axles.max()) + self.lane_gap
        if not self.lane_ahead:
            low, high = (low, math.inf) if forward else (-math.inf, high)
        parts = [part for start, end in adverse for part in ((start, min(end, low)), (max(start, high), end))]
        return [(start, end) for start, end in parts if end - start > tolerance]

    def spread_ranges(
        self, adverse: list[tuple[float, float]], axles: Floats, length: float
    ) -> list[tuple[float, float]]:
        """The parts of a path of this `length` that spread axles at these positions cover."""
        parts = [
            (max(at - self.spread / 2, start), min(at + self.spread / 2, end))
            for at in sorted(axles.tolist())
            for start, end in (adverse if self.drop_relieving else [(0.0, length)])
        ]
        return [(start, end) for start, end in parts if end - start > SAME_POSITION * length]

    @property
    def line_load(self) -> float:
        """The intensity of the lane load, or of spread axles."""
        return self.axles[0] / self.spread if self.spread else self.lane_load

    def spacings_at(self, axles: Floats, tolerance: float) -> list[float]:
        """The distances between axles at these positions, without round-off where they are at a bound."""
        return [
            next((bound for bound in bounds if abs(distance - bound) <= tolerance), distance)
            for distance, bounds in zip(np.abs(np.diff(axles)).tolist(), self.spacings, strict=True)
        ]

    def acting_axles(self, lines: Piecewise, line: int, sign: int, axles: Floats) -> Flags:
        """Whether each axle counts for a line's extreme. At an end of the path, one that would relieve is off it."""
        length = lines.pieces.line_ends[line]
        inside = np.minimum(axles, length - axles) / length
        on_path = axles.clip(0.0, length)
        harms = np.maximum(sign * lines.at(line, on_path), sign * lines.at(line, on_path, "left")) > 0
        acts: Flags = (inside >= -SAME_POSITION) & (harms | ((inside > SAME_POSITION) & (not self.drop_relieving)))
        return acts


def simple_beam_moment(vehicles: Sequence[Vehicle], length: Floats) -> Floats:
    """A bound on the moment that any of the vehicles causes in simple beams of these lengths: P l / 4 + q l² / 8."""
    bound = np.zeros_like(length)
    for vehicle in vehicles:
        axles = () if vehicle.spread else vehicle.axles
        closest = min((least for least, _ in vehicle.spacings), default=math.inf)
        fitting = np.minimum(sum(axles), max(axles, default=0.0) * (length // closest + 1)) if closest else sum(axles)
        bound = np.maximum(bound, fitting * length / 4 + vehicle.line_load * length**2 / 8)
    return bound
