"""An effect while a train of axles crosses, exactly, and the cycles in it."""

from typing import NamedTuple

import numpy as np
import rainflow

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.moving.tracks import Track, solid, total
from tragwerk.mechanics.moving.vehicles import Direction, Vehicle
from tragwerk.mechanics.pieces import SAME_POSITION
from tragwerk.mechanics.piecewise import EQUAL_VALUES, Piecewise


class History(NamedTuple):
    """Points in order of time, between which the effect is monotonic. It begins and ends with 0."""

    position: Floats
    """The front axle's."""
    value: Floats

    def turning_points(self) -> "History":
        """The peaks and valleys, between the first and the last point. Steps that are round-off make none."""
        moved = np.flatnonzero(np.abs(np.diff(self.value)) > EQUAL_VALUES * np.abs(self.value).max())
        rises = np.diff(self.value)[moved] > 0
        kept = np.concatenate([[0], moved[:-1][rises[1:] != rises[:-1]] + 1, [len(self.value) - 1]])
        return History(self.position[kept], self.value[kept])

    def ranges(self) -> Floats:
        """The range of each cycle by rainflow counting, ASTM E1049, of the history as a closed loop."""
        values = self.turning_points().value[:-1]
        top = int(values.argmax())
        loop = np.concatenate([values[top:], values[: top + 1]])
        # From its highest peak to the same, the half cycles come in equal pairs.
        halves = [size for size, _, count, *_ in rainflow.extract_cycles(loop.tolist()) for _ in range(int(2 * count))]
        ranges = np.sort(halves)[::-2]
        return np.asarray(ranges[ranges > 0], dtype=float)


def histories(lines: Piecewise, vehicle: Vehicle, direction: Direction, points: int = 0) -> list[History]:
    """For each influence line, with both sides of every jump. The vehicle's spacings are fixed.

    Each smooth piece gets so many further `points`, which serve only to draw it.
    """
    length, way = float(lines.pieces.line_ends[0]), 1 if direction == "forward" else -1
    behind = np.cumsum([0.0, *(least for least, _ in vehicle.spacings)])
    axle = Track.of(solid(lines), length / 10)
    track = total([axle.ahead(-way * distance, load) for distance, load in zip(behind, vehicle.axles, strict=True)])
    first, last = min(0.0, way * behind[-1]), length + max(0.0, way * behind[-1])
    found = []
    for start, coefficients in zip(track.start, track.coefficients.swapaxes(0, 1), strict=True):
        size = np.diff(start)
        real = np.flatnonzero((size > SAME_POSITION * length) & (start[:-1] + size / 2 > first))
        unit = polynomials.scaled(coefficients[:, real], size[real])
        even = np.linspace(np.zeros(len(real)), 1.0, points + 2)
        shares = np.sort(np.vstack([even, polynomials.unit_roots(polynomials.derivative(unit))]), axis=0)
        position = np.concatenate([[first], (start[real] + shares * size[real]).T.ravel(), [last]])
        value = np.pad(polynomials.evaluate(unit[:, None], shares).T.ravel(), 1)
        found.append(History(position[::way], (value * (np.abs(value) > 1e-12 * np.abs(value).max()))[::way]))
    return found
