"""Tapered members, whose section's numbers vary linearly from the start to the end."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from msgspec import Struct, structs

from tragwerk.mechanics.arrays import Floats, ranges
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.polynomials import GAUSS, through_gauss_points
from tragwerk.sections import CrossSection
from tragwerk.wire.errors import invalid
from tragwerk.wire.resolving import resolve_section
from tragwerk.wire.sections import (
    BoxSection,
    CircleSection,
    PropertiesSection,
    RectangleSection,
    SectionSpec,
    TubeSection,
    WeldedISection,
)

_SHAPES = (RectangleSection, CircleSection, TubeSection, BoxSection, WeldedISection, PropertiesSection)
_CHANGE_PER_PIECE = 0.08
"""The most that the logarithm of any number changes along one piece. Flexibilities are then right to about 1e-5."""
_LEAST_PIECES = 4
_GREATEST_RATIO = 1e6


@dataclass(frozen=True, eq=False)
class Taper:
    """A tapered member's section at two Gauss points of each of its pieces."""

    cuts: Floats
    """The pieces' bounds, as shares of the length from 0 to 1."""
    sections: list[CrossSection]

    @classmethod
    def between(cls, start: SectionSpec, end: SectionSpec, pointer: str) -> "Taper":
        """The taper between the sections at the two ends, of which the second is at `pointer`."""
        if not isinstance(start, _SHAPES) or not isinstance(end, _SHAPES) or type(start) is not type(end):
            message = (
                "A taper runs between two sections of one 'type': 'rectangle', 'circle', 'tube', 'box', 'welded-i' or "
                "'properties'. Give a rolled profile as a 'welded-i'."
            )
            raise invalid(pointer, message)
        resolve_section(end, pointer)
        first, last = _numbers(start), _numbers(end)
        both = [name for name in first if name in last]
        for name in both:
            if name != "Iyz" and not 1 / _GREATEST_RATIO <= last[name] / first[name] <= _GREATEST_RATIO:
                message = f"'{name}' changes by more than {_GREATEST_RATIO:g} times along the member. Check its unit."
                raise invalid(f"{pointer}/{name}", message)
        cuts = _graded_cuts([(first[name], last[name]) for name in both if name != "Iyz"])
        shares = (cuts[:-1, None] + np.diff(cuts)[:, None] * GAUSS).ravel().tolist()
        specs = (type(start)(**{name: first[name] + s * (last[name] - first[name]) for name in both}) for s in shares)
        return cls(cuts, [resolve_section(spec, pointer) for spec in specs])

    def values(self, name: str) -> Floats:
        """A property at the Gauss points; NaN where an end lacks it."""
        return np.array([getattr(section, name) for section in self.sections], dtype=float)


def along_members(
    tapers: Mapping[int, Taper], values: Mapping[int, Floats], otherwise: Floats, lengths: Floats
) -> Piecewise:
    """A diagram that is linear on each piece of the tapered members, and constant along the others.

    `values` holds each tapered member's (*batch, Gauss points), and `otherwise` is (*batch, m).
    """
    counts = np.ones(len(lengths), dtype=np.intp)
    counts[list(tapers)] = [len(taper.cuts) - 1 for taper in tapers.values()]
    member, _ = ranges(counts)
    start, firsts = np.zeros(len(member)), np.cumsum(counts) - counts
    coefficients = np.array([otherwise[..., member], np.zeros_like(otherwise[..., member])])
    for index, taper in tapers.items():
        own, cuts = slice(firsts[index], firsts[index] + counts[index]), taper.cuts * lengths[index]
        ends = through_gauss_points(values[index].reshape(*values[index].shape[:-1], -1, 2))
        start[own], coefficients[..., own] = cuts[:-1], (ends[..., 0], (ends[..., 1] - ends[..., 0]) / np.diff(cuts))
    return Piecewise(Pieces.between(member, start, lengths), coefficients)


def _numbers(spec: Struct) -> dict[str, float]:
    numbers = structs.asdict(spec)
    if isinstance(spec, BoxSection):
        numbers["tf"] = spec.tf or spec.t
    if isinstance(spec, PropertiesSection):
        numbers["Iyz"] = spec.Iyz or 0.0
    return {name: value for name, value in numbers.items() if value is not None}


def _graded_cuts(ends: Sequence[tuple[float, float]]) -> Floats:
    """Bounds that lie closer where a number is small, so that each changes by a like factor along every piece."""
    first, last = np.array([(1.0, 1.0), *ends]).T
    varies = np.abs(last / first - 1) > 1e-9
    geometric = (np.geomspace(first, last, 65)[1:-1] - first)[:, varies] / (last - first)[varies]
    shares = np.union1d(np.linspace(0, 1, 65), geometric)
    steps = np.abs(np.diff(np.log(first + shares[:, None] * (last - first)), axis=0)).max(axis=1)
    measure = np.append(0.0, np.maximum(steps / _CHANGE_PER_PIECE, np.diff(shares) * _LEAST_PIECES).cumsum())
    count = int(np.ceil(measure[-1] - 1e-9))
    cuts: Floats = np.interp(np.linspace(0, measure[-1], count + 1), measure, shares)
    return cuts
