"""A request's vehicles on influence lines: the search within the limits, and its result as a response gives it."""

from collections.abc import Sequence

import numpy as np

from tragwerk.bridges.response import PlacedAxle, Placement
from tragwerk.mechanics.arrays import Flags
from tragwerk.mechanics.moving.axles import WorstPositions, worst_positions
from tragwerk.mechanics.moving.vehicles import Vehicle
from tragwerk.mechanics.pieces import SAME_POSITION, Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.sign_intervals import sign_intervals
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import Dimension

_ROUND_OFF = 1e-12


class TrafficLoads:
    """The vehicles of which the worst counts. All its searches together are held to the limit on work."""

    def __init__(self, vehicles: Sequence[Vehicle], context: Context) -> None:
        self.vehicles = vehicles
        self.context = context
        self.has_pairs = any(vehicle.hogging_only for vehicle in vehicles)
        self._work = 0

    def worst(self, lines: Piecewise, sign: int, hogging: Flags | None = None) -> WorstPositions:
        """The greatest (`sign` 1) or least (−1) effect on each line. `hogging` marks where two trucks count."""
        lines = _without_idle_pieces(lines)
        paired = hogging is not None and hogging.any()
        self._work += len(lines.pieces) * sum(v.cost for v in self.vehicles if paired or not v.hogging_only)
        self.context.limits.require("work", self._work, "/traffic")
        longest = int((lines.pieces.last - lines.pieces.first).max()) + 1
        for vehicle in self.vehicles:
            # With a variable spacing, each peak of a line keeps the positions of all its axles.
            if vehicle.variable:
                self.context.limits.require("work", longest * vehicle.cost * len(vehicle.axles), "/traffic")
        return worst_positions(lines, sign, self.vehicles, hogging)

    def placements(
        self, lines: Piecewise, sign: int, dimensions: Sequence[Dimension], hogging: Flags | None = None
    ) -> list[Placement]:
        """The worst placement on each line, with its values in the user's units."""
        most_axles = max(len(vehicle.axles) for vehicle in self.vehicles)
        self.context.limits.require("answer_numbers", 8 * most_axles * len(dimensions), "/effects")
        worst, intervals = self.worst(lines, sign, hogging), sign_intervals(lines)
        integral, tolerance = lines.integral(), SAME_POSITION * lines.pieces.line_ends[0]
        answers = []
        for index, dimension in enumerate(dimensions):
            vehicle, scale = self.vehicles[worst.vehicle[index]], self.context.units.scale(dimension)
            at = worst.axles[index, : len(vehicle.axles)]
            covered = vehicle.lane_ranges(intervals.ranges(index, sign), at, tolerance)
            lane = vehicle.lane_load * float(np.diff(integral.at(index, np.reshape(covered, (-1, 2)))).sum())
            value = float(worst.value[index])
            axles = (value - lane) * (abs(value - lane) > _ROUND_OFF * abs(value))
            acts = vehicle.acting_axles(lines, index, sign, at)
            answers.append(
                Placement(
                    value=value / scale,
                    axle_part=axles / scale,
                    lane_part=lane / scale,
                    position=float(at[0]) if len(at) else None,
                    direction="forward" if worst.forward[index] else "backward",
                    spacings=vehicle.spacings_at(at, tolerance),
                    vehicle=vehicle.name,
                    axles=[
                        PlacedAxle(at=x, load=load, acts=flag)
                        for x, load, flag in zip(at.tolist(), vehicle.axles, acts.tolist(), strict=True)
                    ],
                    lane_load=vehicle.lane_load,
                    lane_ranges=covered,
                )
            )
        return answers


def _without_idle_pieces(lines: Piecewise) -> Piecewise:
    """The lines with each run of zero pieces made one. On a viaduct, most spans are too far away to matter."""
    old, zero = lines.pieces, np.abs(lines.coefficients).max(axis=0) == 0
    # The first and the last piece may stand for a load on the path's very end, and so they stay as they are.
    zero[old.first] = zero[old.last] = False
    kept = ~(zero & np.roll(zero, 1))
    return Piecewise(Pieces.between(old.line[kept], old.start[kept], old.line_ends), lines.coefficients[:, kept])
