"""The segments of beams between the points that hold them, and the states in which they may buckle sideways.

A fork is a restraint against lateral movement and twist.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tragwerk.codes import Standard
from tragwerk.codes.moment_factors import FRACTIONS, usual_c2
from tragwerk.codes.states import Values
from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.pieces import SAME_POSITION, Pieces, Side
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.wire.context import Context


@dataclass(frozen=True)
class Segments:
    """Lines cut at the points that hold them."""

    pieces: Pieces
    """Each segment's line, start and length."""
    tips: Flags
    """(segments, 2): whether its start and its end are ends of the line that nothing holds."""
    roots: Flags
    """(segments, 2): whether its start and its end are the clamped support from which the line runs out."""

    @classmethod
    def between(cls, lengths: Floats, line: Ints, at: Floats, clamped: Flags | None = None) -> "Segments":
        """Lines of these `lengths`, held at the positions `at` on the lines `line`.

        `clamped` runs over the first of them, which are supports or joints. The others are lateral restraints.
        """
        pieces = Pieces.cut(lengths, line, at)
        tolerance = 2 * SAME_POSITION * lengths[line]
        is_root = np.zeros(len(at), dtype=bool)
        if clamped is not None and clamped.any():
            own, x, near = line[: len(clamped)], at[: len(clamped)], tolerance[: len(clamped)]
            first, last = np.full(len(lengths), np.inf), np.zeros(len(lengths))
            np.minimum.at(first, own, x)
            np.maximum.at(last, own, x)
            outermost = (x <= first[own] + near) & (x > near) | (x >= last[own] - near) & (x < lengths[own] - near)
            is_root[: len(clamped)] = clamped & outermost
        tips, roots = np.ones((len(pieces), 2), dtype=bool), np.zeros((len(pieces), 2), dtype=bool)
        for side, segment in enumerate((pieces.locate(line, at, "right"), pieces.locate(line, at, "left"))):
            there = np.abs(pieces.start[segment] + side * pieces.length[segment] - at) <= tolerance
            tips[segment[there], side] = False
            roots[segment[there & is_root], side] = True
        return cls(pieces, tips, roots)

    def __len__(self) -> int:
        return len(self.pieces)

    @property
    def free(self) -> Flags:
        """Whether each segment has a tip."""
        return np.asarray(self.tips[:, 0] | self.tips[:, 1])

    @property
    def built_in(self) -> Flags:
        """Whether each segment is a cantilever from a clamped support."""
        return np.asarray(self.free & self.roots.any(axis=1))


def containing(coarse: Pieces, fine: Pieces) -> Ints:
    """For each of the `fine` pieces, the `coarse` one of the same lines in which it lies."""
    return coarse.locate(fine.line, fine.start + fine.length / 2)


def sampled(diagram: Piecewise, side: Side = "right") -> Floats:
    """(batch, lines, points): a diagram at the `FRACTIONS` of each of its lines; at a jump, on this `side` of it."""
    pieces = diagram.pieces
    whole = pieces.first == pieces.last
    values = np.empty((diagram.coefficients.shape[1], pieces.line_count, len(FRACTIONS)))
    if whole.any():
        piece = pieces.first[whole]
        unit = polynomials.scaled(diagram.coefficients[..., piece], pieces.length[piece])
        values[:, whole] = np.moveaxis(unit, 0, -1) @ FRACTIONS ** np.arange(len(unit))[:, None]
    if not whole.all():
        line = np.flatnonzero(~whole)[:, None]
        at = pieces.start[pieces.first[line]] + pieces.line_lengths[line] * FRACTIONS
        values[:, ~whole] = diagram.at(line, at, side)
    return values


class FreeEnds(NamedTuple):
    """How a segment with a tip is checked where its standard has no rule: under uniform moment, over `factor` times
    its length."""

    factor: Values
    C2: Values
    load_height: Values

    @classmethod
    def by_standard(cls, standard: Standard, segments: Segments, couples: Flags, load_height: float) -> "FreeEnds":
        """The rule of a selection, by segment. A hanging load does not help."""
        factor = np.ones(len(segments))
        for segment in np.flatnonzero(segments.free).tolist():
            built_in, couple = bool(segments.built_in[segment]), bool(couples[segment])
            factor[segment] = standard.free_end_factor(built_in=built_in, couple=couple)
        return cls(factor, 0.0, max(load_height, 0.0))

    @classmethod
    def twice_as_long(cls, load_height: Floats) -> "FreeEnds":
        """The rule of a design, whose cantilevers may be loaded either way: the load's height always harms."""
        return cls(2.0, usual_c2(1.0, 1.0) * load_height, load_height)

    def take(self, which: Ints) -> "FreeEnds":
        return FreeEnds(*(part[which] if isinstance(part, np.ndarray) else part for part in self))


def lateral_buckling_columns(
    standard: Standard,
    moments: Floats,
    peak: Floats,
    segments: Segments,
    segment: Ints,
    load_height: Values,
    ends: FreeEnds,
    top_is_up: Flags | bool = True,
) -> dict[str, Floats]:
    """The fields of `States` for segments between forks, each with the factors of its own moments.

    `moments` is (..., segment, points), as from `sampled`, and `peak` their greatest size. The rest broadcast to it.
    Where the +z face is not the upper one, a load on either face harms a cantilever.
    """
    C1, C2 = standard.moment_factors(moments, peak, load_height)
    length, free = segments.pieces.length[segment], segments.free[segment]
    if standard.buckles_as_whole_beam:
        ends = FreeEnds(1.0, 0.0, load_height)
    elif (built_in := segments.built_in[segment]).any():
        from_root = np.where(segments.tips[segment, :1], moments[..., ::-1], moments)
        if (factor := standard.cantilever_factor(from_root, peak)) is not None:
            # As C2 too, so that their product is positive.
            harms = np.where(top_is_up, np.maximum(load_height, 0.0), load_height)
            ends = FreeEnds(*(np.where(built_in, *both) for both in zip((factor, harms, harms), ends, strict=True)))
    return {
        "unbraced_length": np.where(free, ends.factor, 1.0) * length,
        "C1": np.where(free, 1.0, C1),
        "C2": np.where(free, ends.C2, C2),
        "load_height": np.where(free, ends.load_height, load_height),
    }


def warn_of_hogging(context: Context, beams: str, remedy: str) -> None:
    message = f"Hogging moments compress the bottom flange of {beams}, which a floor on top does not hold."
    context.warn("hogging-flange-unrestrained", f"{message} It was taken as held too; if it is not, {remedy}.")


def warn_of_unrestrained_hinge(context: Context) -> None:
    message = "A hinge that is not held sideways was taken to pass on lateral bending and torsion, like the beam."
    context.warn("hinge-not-restrained", message)
