"""Beams with a free end, which buckle sideways as a whole: an overhang's back span holds it, or takes it along."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.lateral_buckling import ForkedBeam
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.sizing.segments import Segments

_MOST_SEGMENTS = 8
"""A longer beam is cut at a fork, which lowers its critical load. The rest is checked between its forks."""


class FreeEndedBeam(NamedTuple):
    """Consecutive segments of one line, of which the first or the last has a tip."""

    segments: slice
    beam: ForkedBeam
    pieces: slice
    """The pieces of its line's diagrams."""

    def sample(self, moments: Piecewise) -> tuple[Floats, Floats]:
        """The moments and shears that `beam` needs. Shapes: (*batch, points)."""
        starts = moments.pieces.start[self.pieces]
        piece = np.maximum(starts.searchsorted(self.beam.x) - 1, 0)
        moment, offset = moments.coefficients[..., self.pieces][..., piece], self.beam.x - starts[piece]
        return polynomials.evaluate(moment, offset), polynomials.evaluate(polynomials.derivative(moment), offset)


def free_ended_beams(segments: Segments, usable: Flags, pieces: Pieces) -> list[FreeEndedBeam]:
    """The beams of `usable` segments that reach from each tip. `pieces` are those of the lines' moment diagrams."""
    cuts, found = segments.pieces, []
    for line in np.unique(cuts.line[segments.free & usable]).tolist():
        own = slice(int(pieces.first[line]), int(pieces.last[line]) + 1)
        for some in _from_the_tips(segments.tips, usable, int(cuts.first[line]), int(cuts.last[line]) + 1):
            bounds = np.append(cuts.start[some], cuts.start[some][-1] + cuts.length[some][-1])
            free, built_in = (
                np.append(flags[some, 0], flags[some][-1, 1]) for flags in (segments.tips, segments.roots)
            )
            found.append(FreeEndedBeam(some, ForkedBeam(bounds, free, built_in, pieces.start[own]), own))
    return found


def _from_the_tips(tips: Flags, usable: Flags, first: int, stop: int) -> Iterator[slice]:
    """The segments that buckle together with either end of a line, whose own are `first` up to `stop`."""
    count, own = stop - first, usable[first:stop]
    if tips[first, 0] and tips[first, 1]:  # Nothing holds the line.
        return
    if own.all() and count <= _MOST_SEGMENTS:
        yield slice(first, stop)
        return
    most = min(_MOST_SEGMENTS, count // 2 if tips[first, 0] and tips[stop - 1, 1] else count)
    from_start, from_end = (min(int(np.append(flags, False).argmin()), most) for flags in (own, own[::-1]))
    if tips[first, 0] and from_start:
        yield slice(first, first + from_start)
    if tips[stop - 1, 1] and from_end:
        yield slice(stop - from_end, stop)
