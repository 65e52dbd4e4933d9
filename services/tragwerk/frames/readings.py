"""Reads a solution as arrays in the user's units. Large answers are converted here, since Structs would be slow."""

from functools import cached_property

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.model import FORCES, UY, UZ
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.solution import Solution
from tragwerk.model.frame import Frame
from tragwerk.wire.conversion import overflow
from tragwerk.wire.dimensions import DISPLACEMENT, FORCE, LENGTH, LINE_LOAD, MOMENT, ROTATION, Dimension
from tragwerk.wire.units import Units

_FORCES_AND_MOMENTS = (FORCE,) * 3 + (MOMENT,) * 3


class Readings:
    """The first axis of each array runs over the solution's load cases."""

    def __init__(self, frame: Frame, solution: Solution, units: Units) -> None:
        self.frame, self.solution, self.units = frame, solution, units

    @cached_property
    def displacements(self) -> Floats:
        """(cases, n, 6)."""
        return _finite(self.solution.displacements / self._scales((DISPLACEMENT,) * 3 + (ROTATION,) * 3))

    @cached_property
    def reactions(self) -> Floats:
        """(cases, supports, 6)."""
        return _finite(self.solution.reactions[:, self.frame.supported] / self._scales(_FORCES_AND_MOMENTS))

    def forces_at(self, stations: int) -> Floats:
        """(cases, 6, m, stations)."""
        model = self.frame.model
        x, member = model.lengths[:, None] * np.linspace(0, 1, stations), np.arange(model.member_count)[:, None]
        values = np.stack([force.at(member, x) for force in self._forces], axis=1)
        return _finite(values / self._scales(_FORCES_AND_MOMENTS)[:, None, None])

    def ground_forces(self, stations: int) -> Floats:
        """The ground's force per length on the frame's `founded` members. Shape: (cases, 3, those, stations)."""
        model, founded = self.frame.model, self.frame.founded
        values = np.zeros((self.solution.loads.case_count, 3, len(founded), stations))
        if (held := model.is_founded[founded]).any():
            member = founded[held, None]
            x = model.lengths[member] * np.linspace(0, 1, stations)
            values[:, :, held] = np.stack([self.solution.ground_force(axis).at(member, x) for axis in range(3)], axis=1)
        return _finite(values / self.units.scale(LINE_LOAD))

    @cached_property
    def extremes(self) -> Floats:
        """(cases, 7, 4, m): of the six forces and the deflection; the greatest, its place, the least, its place."""
        extremes = np.array([*(force.extremes() for force in self._forces), self._deflection()]).transpose(2, 0, 1, 3)
        extremes[:, :, 0::2] /= self._scales((*_FORCES_AND_MOMENTS, DISPLACEMENT))[:, None, None]
        extremes[:, :, 1::2] *= self.frame.drawn_lengths / self.frame.model.lengths / self.units.scale(LENGTH)
        return _finite(extremes)

    @cached_property
    def _forces(self) -> list[Piecewise]:
        return [self.solution.force(name) for name in FORCES]

    def _deflection(self) -> Floats:
        """The distance from the chord: nothing at the start, and greatest where its square is."""
        sideways, upward = (self.solution.chord_deflection(axis) for axis in (UY, UZ))
        if self.frame.model.dimensions == 2:
            found = (sideways + upward).extremes()
            tie = np.isclose(found.max, -found.min, rtol=1e-9, atol=0.0)
            at = np.where(found.max > -found.min, found.max_at, found.min_at)
            greatest, at = np.maximum(found.max, -found.min), np.where(tie, np.minimum(found.max_at, found.min_at), at)
        else:
            squares = (polynomials.multiply(part.coefficients, part.coefficients) for part in (sideways, upward))
            found = Piecewise(upward.pieces, polynomials.add(*squares)).extremes()
            greatest, at = np.sqrt(np.maximum(found.max, 0.0)), found.max_at
        straight = self.frame.model.is_bar
        return np.array([np.where(straight, 0.0, greatest), np.where(straight, 0.0, at), 0 * at, 0 * at])

    def _scales(self, dimensions: tuple[Dimension, ...]) -> Floats:
        return np.array([self.units.scale(dimension) for dimension in dimensions])


def station_positions(frame: Frame, stations: int, units: Units) -> Floats:
    """(m, stations): evenly spaced from each member's start to its end."""
    return frame.drawn_lengths[:, None] * np.linspace(0, 1, stations) / units.scale(LENGTH)


def _finite(values: Floats) -> Floats:
    if not np.isfinite(values).all():
        raise overflow("/results")
    # Adding zero turns −0.0 into 0.0.
    return values + 0.0
