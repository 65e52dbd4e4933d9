"""Trains of axles with their lane load, in SI and with every factor applied."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.pieces import SAME_POSITION
from tragwerk.mechanics.piecewise import Piecewise

Direction = Literal["forward", "backward"]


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
    drop_relieving: bool = False
    """Whether an axle that lessens the effect is left out."""
    directions: tuple[Direction, ...] = ("forward", "backward")
    hogging_only: bool = False
    """Whether it counts only for the effects to which the two-truck rule applies."""

    @cached_property
    def distinct_directions(self) -> tuple[Direction, ...]:
        """The directions worth trying: a symmetric vehicle needs only one."""
        symmetric = self.axles == self.axles[::-1] and self.spacings == self.spacings[::-1]
        return self.directions[:1] if symmetric else self.directions

    @cached_property
    def variable(self) -> int:
        """How many spacings are ranges."""
        return sum(least < most for least, most in self.spacings)

    @cached_property
    def cost(self) -> int:
        """How many times each piece of an influence line is handled to place this vehicle."""
        loads = len(self.axles) + (2 if self.lane_gap is not None else 1)
        return len(self.distinct_directions) * loads * ((2 << self.variable) - 1)

    def axle_distances(self) -> set[float]:
        """The distances between any two axles, with each variable spacing at one of its bounds."""
        distances, ending_here = {0.0}, {0.0}
        for bounds in self.spacings:
            ending_here = {0.0} | {round(distance + bound, 12) for distance in ending_here for bound in bounds}
            distances |= ending_here
        return distances

    def lane_ranges(
        self, adverse: list[tuple[float, float]], axles: Floats, tolerance: float
    ) -> list[tuple[float, float]]:
        """The parts of a line's `adverse` ranges that the lane load covers, with the axles at these positions."""
        if self.lane_gap is None:
            return adverse if self.lane_load else []
        low, high = float(axles.min()) - self.lane_gap, float(axles.max()) + self.lane_gap
        parts = [part for start, end in adverse for part in ((start, min(end, low)), (max(start, high), end))]
        return [(start, end) for start, end in parts if end - start > tolerance]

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
