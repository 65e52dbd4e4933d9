"""Where physical bars meet. Their bodies touch, but their centre lines end short of each other or pass by."""

from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.model import proximity
from tragwerk.wire.limits import Limits

_PARALLEL = 0.01
"""The squared sine below which two lines have no clear point of closest approach."""
FARTHEST_MOVE = 3.0
"""How far an end may move along its own line to meet another, in multiples of their reach."""


class CentreLines(NamedTuple):
    """Straight bars, as arrays."""

    start: Floats
    along: Floats
    """Unit vectors."""
    length: Floats
    radius: Floats
    """Half the diagonal of each section."""
    profile: Ints
    """A number that bars of one profile share."""
    is_column: Flags

    def at(self, bars: Ints | int, stations: Floats | float) -> Floats:
        points: Floats = self.start[bars] + self.along[bars] * np.asarray(stations)[..., None]
        return points

    def station(self, bars: Ints | int, points: Floats) -> Floats:
        """How far along their lines the points lie."""
        stations: Floats = ((points - self.start[bars]) * self.along[bars]).sum(axis=-1)
        return stations


class Meetings(NamedTuple):
    """Pairs of bars that meet. Each array has the shape (meetings, 2)."""

    bars: Ints
    stations: Floats
    """Where on each bar. A meeting within reach of a bar's end is exactly at that end."""


def find_meetings(lines: CentreLines, gap: float, limits: Limits) -> Meetings:
    """Two bars meet where an end of one, or their crossing, is within their radii and `gap` of the other's line."""
    ends = lines.at(np.arange(len(lines.length)), lines.length)
    one, other = proximity.segment_pairs(lines.start, ends, lines.radius + gap / 2, limits).T
    found = [
        _of_ends(lines, first, second, side, gap) for first, second in ((one, other), (other, one)) for side in (0, 1)
    ]
    return Meetings(
        *(np.concatenate(column) for column in zip(*found, _crossings(lines, one, other, gap), strict=True))
    )


def _of_ends(lines: CentreLines, ending: Ints, met: Ints, side: int, gap: float) -> Meetings:
    reach, own = lines.radius[ending] + lines.radius[met] + gap, side * lines.length[ending]
    end = lines.at(ending, own)
    beside = lines.station(met, end).clip(0.0, lines.length[met])
    meets = np.linalg.norm(lines.at(met, beside) - end, axis=1) <= reach
    on_own, on_met, skew = _closest_approach(lines, ending, met)
    # Of a bar so short that both ends are within reach, only the nearer one meets the other.
    meets &= ~skew | (np.abs(on_own - own) <= np.abs(on_own - (lines.length[ending] - own)))
    station = np.where(skew & (np.abs(on_own - own) <= FARTHEST_MOVE * reach), on_met, beside)
    stations = np.column_stack([own, _drawn_to_an_end(station, lines.length[met], reach)])
    return Meetings(np.column_stack([ending, met])[meets], stations[meets])


def _crossings(lines: CentreLines, one: Ints, other: Ints, gap: float) -> Meetings:
    """Bars of one profile that only cross, as bracing does, do not meet."""
    reach = lines.radius[one] + lines.radius[other] + gap
    first, second, skew = _closest_approach(lines, one, other)
    bars, stations = np.column_stack([one, other]), np.column_stack([first, second])
    inside = ((stations > 0) & (stations < lines.length[bars])).all(axis=1)
    near = np.linalg.norm(lines.at(one, first) - lines.at(other, second), axis=1) <= reach
    stations = _drawn_to_an_end(stations, lines.length[bars], reach[:, None])
    meets = skew & inside & near & (lines.profile[one] != lines.profile[other])
    return Meetings(bars[meets], stations[meets])


def _closest_approach(lines: CentreLines, one: Ints, other: Ints) -> tuple[Floats, Floats, Flags]:
    return closest_stations(lines.start[one], lines.along[one], lines.start[other], lines.along[other])


def closest_stations(start: Floats, along: Floats, other: Floats, across: Floats) -> tuple[Floats, Floats, Flags]:
    """Where two endless lines, each from a point along a unit vector, come nearest; and whether they are skew."""
    cosine = (along * across).sum(axis=-1)
    to_other, to_one = ((other - start) * along).sum(axis=-1), ((start - other) * across).sum(axis=-1)
    squared_sine = np.maximum(1 - cosine**2, 1e-12)
    first, second = (to_other + cosine * to_one) / squared_sine, (to_one + cosine * to_other) / squared_sine
    return first, second, squared_sine > _PARALLEL


def _drawn_to_an_end(station: Floats, length: Floats, reach: Floats) -> Floats:
    nearest = np.where(station < length / 2, 0.0, length)
    return np.where(np.minimum(station, length - station) <= reach, nearest, station)
