"""A request's vehicles on influence lines: the search within the limits, and its result as a response gives it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tragwerk.bridges.response import PlacedAxle, Placement
from tragwerk.mechanics.arrays import Flags
from tragwerk.mechanics.moving.axles import WorstPositions, worst_positions
from tragwerk.mechanics.moving.vehicles import EffectKind, Vehicle
from tragwerk.mechanics.pieces import SAME_POSITION, Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.sign_intervals import sign_intervals
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import MOMENT, Dimension

_ROUND_OFF = 1e-12


class TrafficLoads:
    """The vehicles of which the worst counts. All its searches together are held to the limit on work."""

    def __init__(
        self,
        vehicles: Sequence[Vehicle],
        context: Context,
        pointer: str = "/traffic",
        *,
        beside: "TrafficLoads | None" = None,
    ) -> None:
        """The work of the traffic `beside` it, in the same request, counts toward the same limit."""
        self.vehicles = vehicles
        self.context = context
        self.pointer = pointer
        self.has_pairs = any(vehicle.only_for == "two-trucks" for vehicle in vehicles)
        self._account: TrafficLoads = self if beside is None else beside._account
        self._work = 0

    def worst(
        self, lines: Piecewise, sign: int, two_trucks: Flags | bool = False, *, moment: Flags | bool = False
    ) -> WorstPositions:
        """The greatest (`sign` 1) or least (−1) effect on each line.

        `two_trucks` marks the lines for which that rule counts, and `moment` those of bending moments.
        """
        lines = _without_idle_pieces(lines)
        bends = np.broadcast_to(moment, lines.pieces.line_count)
        kinds: dict[EffectKind | None, Flags | bool] = {
            None: True,
            "two-trucks": two_trucks,
            "moments": bends,
            "least-moments": bends & (sign < 0),
            "others": ~bends,
        }
        counts = np.array([np.broadcast_to(kinds[vehicle.only_for], bends.shape) for vehicle in self.vehicles])
        self._account._work += len(lines.pieces) * sum(
            v.cost for v, on in zip(self.vehicles, counts, strict=True) if on.any()
        )
        self.context.limits.require("work", self._account._work, self.pointer)
        longest = int((lines.pieces.last - lines.pieces.first).max()) + 1
        for vehicle in self.vehicles:
            # With a variable spacing, each peak of a line keeps the positions of all its axles.
            if vehicle.variable:
                self.context.limits.require("work", longest * vehicle.cost * len(vehicle.axles), self.pointer)
        return worst_positions(lines, sign, self.vehicles, counts)

    def placements(
        self, lines: Piecewise, sign: int, dimensions: Sequence[Dimension], two_trucks: Flags | bool = False
    ) -> list[Placement]:
        """The worst placement on each line, with its values in the user's units."""
        most_axles = max(len(vehicle.axles) for vehicle in self.vehicles)
        self.context.limits.require("answer_numbers", 8 * most_axles * len(dimensions), "/effects")
        worst = self.worst(lines, sign, two_trucks, moment=np.array([each == MOMENT for each in dimensions]))
        intervals, integral, length = sign_intervals(lines), lines.integral(), float(lines.pieces.line_ends[0])
        tolerance = SAME_POSITION * length
        answers = []
        for index, dimension in enumerate(dimensions):
            vehicle, scale = self.vehicles[worst.vehicle[index]], self.context.units.scale(dimension)
            at = worst.axles[index, : len(vehicle.axles)]
            adverse = intervals.ranges(index, sign)
            if vehicle.spread:
                covered, at = vehicle.spread_ranges(adverse, at, length), at[:0]
                vehicle = replace(vehicle, axles=(), spacings=(), spread=0.0, lane_load=vehicle.line_load)
            else:
                covered = vehicle.lane_ranges(adverse, at, bool(worst.forward[index]), tolerance)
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
