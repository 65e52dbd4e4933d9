"""The differential equations of a member, integrated from its start.

In each plane, with rod force N (or torque), force S across the undeformed axis, shear force V across the section,
moment M, rotation θ and deflection w, under the loads per length p, q and m and the free strains ε and κ:

    N′ = −p        u′ = N / EA + ε
    S′ = q         V = S + P w′        M′ = V − m        θ′ = M / EI + κ        w′ = θ − V / GA

P is the axial tension of second-order theory. Without it the solution is a polynomial. With it, it is a power series,
whose terms follow from a recurrence. The series is as long as L √(|P| / EI) demands, which its callers keep small.
All arrays are (cases, planes, members or pieces), behind the axis of powers where they are polynomials.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.loads import Loads

SERIES_ERROR = 1e-11
_MOST_TERMS = 80


class Flexibility(NamedTuple):
    """The members' 1 / EA or 1 / GIt, 1 / EI and 1 / GA. Shape of each: (planes, m)."""

    rod: Floats
    bending: Floats
    shear: Floats


class Integral(NamedTuple):
    """A quantity along the members, and its value at their ends, past any load that acts there."""

    along: Floats
    end: Floats


class Bending(NamedTuple):
    """V as coefficients, and M, θ and w."""

    shear: Floats
    moment: Integral
    rotation: Integral
    deflection: Integral


class Transfer:
    """The forces and movements along prismatic members, each worked out when it is first asked for.

    `start` holds the six values (u, w, θ, N, S, M) at the members' starts, each (cases, planes, m); by default zero.
    `tension` is P on the loads' pieces, with the shape (powers, cases or 1, 1, pieces).
    """

    def __init__(
        self, flexibility: Flexibility, loads: Loads, start: Floats | None = None, tension: Floats | None = None
    ) -> None:
        self.flexibility = flexibility
        self.loads = loads
        self.pieces = loads.pieces
        self.start = np.zeros(6) if start is None else start
        self.tension = tension

    @cached_property
    def rod_force(self) -> Integral:
        """N, or the torque in the second plane."""
        return self._rod_force(self._intensity(0))

    @cached_property
    def rod_movement(self) -> Integral:
        """u, or the twist in the second plane."""
        return self._rod_movement(self.rod_force)

    @cached_property
    def cross_force(self) -> Integral:
        """S, the force across the undeformed axis."""
        return self._cross_force(self._intensity(1))

    @property
    def shear(self) -> Floats:
        """V, the force across the section."""
        return self.cross_force.along if self.tension is None else self.bending.shear

    @cached_property
    def moment(self) -> Integral:
        """M, which to first order needs no deflection."""
        return self._moment(self.cross_force.along) if self.tension is None else self.bending.moment

    @cached_property
    def bending(self) -> Bending:
        """V, M, θ and w."""
        if self.tension is None:
            shear, moment = self.cross_force.along, self.moment
            rotation = self._rotation(moment)
        else:
            shear, moment, rotation = self._beam_column(self.cross_force.along, self.tension)
        return Bending(shear, moment, rotation, self._deflection(self._slope(rotation, shear)))

    def _rod_force(self, load: Floats) -> Integral:
        return self._integrate(-load, self.start[3], self.loads.point, 0, -1.0)

    def _rod_movement(self, force: Integral) -> Integral:
        return self._integrate(self._strain(force, 0), self.start[0], self.loads.dislocation, 0)

    def _cross_force(self, load: Floats) -> Integral:
        return self._integrate(load, self.start[4], self.loads.point, 1)

    def _moment(self, shear: Floats) -> Integral:
        if self.loads.line_couple is not None:
            shear = polynomials.add(shear, -self.loads.line_couple.swapaxes(0, 1))
        return self._integrate(shear, self.start[5], self.loads.point, 2, -1.0)

    def _rotation(self, moment: Integral) -> Integral:
        return self._integrate(self._strain(moment, 1), self.start[2], self.loads.dislocation, 2)

    def _slope(self, rotation: Integral, shear: Floats) -> Floats:
        if not self.flexibility.shear.any():
            return rotation.along
        return polynomials.add(rotation.along, -self._flexed(shear, 2))

    def _deflection(self, slope: Floats) -> Integral:
        return self._integrate(slope, self.start[1], self.loads.dislocation, 1)

    def _beam_column(self, cross_force: Floats, tension: Floats) -> tuple[Floats, Integral, Integral]:
        """M′, M and θ under the axial `tension`."""
        pieces, loads, count = self.pieces, self.loads, len(self.pieces)
        curvature = 0.0 if loads.strain is None else self._per_piece(loads.strain[:, :, 1])
        series = _Series(Flexibility(*map(self._per_piece, self.flexibility)), tension, pieces.length, len(cross_force))
        jumps = np.zeros((2, *cross_force.shape[1:-1], count + pieces.line_count))
        if loads.point is not None:
            jumps[0] -= loads.point[:, :, 2]
        if loads.dislocation is not None:
            jumps[1] += loads.dislocation[:, :, 2]
        starts = jumps[..., :count]
        starts[0][..., pieces.first] += self.start[5]
        starts[1][..., pieces.first] += self.start[2]
        if not pieces.uncut:
            starts = self._chained(series, starts, series.ends(series.expand(0 * starts, cross_force, curvature)[1]))
        shear, both = series.expand(starts, cross_force, curvature)
        ends = series.ends(both)[..., pieces.last] + jumps[..., count:]
        return shear, Integral(both[:, 0], ends[0]), Integral(both[:, 1], ends[1])

    def _chained(self, series: "_Series", jumps: Floats, loaded: Floats) -> Floats:
        """M and θ at the start of every piece, from their `jumps` there and what each piece's own loads add.

        Each piece maps its start's values to its end's. The maps are composed by doubling, for all members at once.
        """
        units = np.eye(2)[:, :, None, None, None] + np.zeros(jumps.shape[1:])
        maps = np.stack([*(series.ends(series.expand(unit, 0 * jumps[:1], 0.0)[1]) for unit in units), loaded], axis=1)
        maps = np.roll(maps, 1, axis=-1)
        maps[..., self.pieces.first] = 0.0
        maps[:, 2] += jumps
        for doubling in range(int((self.pieces.last - self.pieces.first).max()).bit_length()):
            later, earlier = maps[..., 2**doubling :], maps[..., : -(2**doubling)]
            composed = later[:, :1] * earlier[0] + later[:, 1:2] * earlier[1]
            composed[:, 2] += later[:, 2]
            later[...] = composed
        return maps[:, 2]

    def _intensity(self, component: int) -> Floats:
        if self.loads.line is None:
            return np.zeros((1, self.loads.case_count, len(self.flexibility.rod), len(self.pieces)))
        return self.loads.line[:, :, :, component].swapaxes(0, 1)

    def _strain(self, force: Integral, component: int) -> Floats:
        """The rod's strain (`component` 0) or the curvature (1), with the free one."""
        strain = self._flexed(force.along, component)
        if self.loads.strain is not None:
            strain[0] += self._per_piece(self.loads.strain[:, :, component])
        return strain

    def _flexed(self, force: Floats, kind: int) -> Floats:
        """The force times the flexibility of that `kind`, an index into `Flexibility`."""
        return force * self._per_piece(self.flexibility[kind])

    def _per_piece(self, values: Floats) -> Floats:
        return self.pieces.per_piece(values)

    def _integrate(
        self, rate: Floats, initial: Floats, jumps: Floats | None, component: int, sign: float = 1.0
    ) -> Integral:
        if jumps is None:
            return Integral(*self.pieces.integrate(rate, initial))
        count, signed = len(self.pieces), sign * jumps[:, :, component]
        along, end = self.pieces.integrate(rate, initial, signed[..., :count])
        return Integral(along, end + signed[..., count:])


class _Series:
    """The power series of M′ (1 + P / GA) = S + P θ and θ′ = M / EI + κ on each piece."""

    def __init__(self, flexibility: Flexibility, tension: Floats, lengths: Floats, load_terms: int) -> None:
        self.bending, self.shear, self.tension = flexibility.bending, flexibility.shear, tension
        self.sheared = bool(self.shear.any())
        self.relief = 1 / (1 + tension[0] * self.shear) if self.sheared else 1.0
        sizes = np.abs(polynomials.scaled(tension, lengths)) * self.relief
        by_bending, by_shear = (
            (sizes * f).max(axis=(1, 2, 3)).tolist() for f in (self.bending * lengths**2, self.shear)
        )
        self.terms = _terms_needed(by_bending, by_shear, load_terms)
        self.powers = lengths ** np.arange(self.terms + 1.0)[:, None]

    def expand(self, starts: Floats, cross_force: Floats, curvature: Floats | float) -> tuple[Floats, Floats]:
        """The coefficients of M′, and those of M and θ side by side, from M and θ at the pieces' `starts`."""
        shear, both = np.empty((self.terms, *starts.shape[1:])), np.empty((self.terms + 1, *starts.shape))
        both[0] = starts
        for n, term in enumerate(shear):
            np.multiply(self.tension[0], both[n, 1], out=term)
            if n < len(cross_force):
                term += cross_force[n]
            for j in range(1, min(n + 1, len(self.tension))):
                term += self.tension[j] * (
                    both[n - j, 1] - self.shear * shear[n - j] if self.sheared else both[n - j, 1]
                )
            if self.sheared:
                term *= self.relief
            np.divide(term, n + 1, out=both[n + 1, 0])
            np.multiply(both[n, 0], self.bending / (n + 1), out=both[n + 1, 1])
            if n == 0:
                both[1, 1] += curvature
        return shear, both

    def ends(self, coefficients: Floats) -> Floats:
        """The values at the pieces' ends."""
        values: Floats = np.einsum("d...p,dp->...p", coefficients, self.powers)
        return values


def _terms_needed(by_bending: list[float], by_shear: list[float], load_terms: int) -> int:
    """The length of the series, from the same recurrence on a unit piece with the greatest of each coefficient."""
    shear: list[float] = []
    moment, rotation = [1.0], [1.0]
    for n in range(_MOST_TERMS):
        term = sum(size * rotation[n - j] for j, size in enumerate(by_bending[: n + 1])) + (n < load_terms)
        shear.append(term + sum(size * shear[n - j] for j, size in enumerate(by_shear[: n + 1]) if j))
        moment.append(shear[n] / (n + 1))
        rotation.append(moment[n] / (n + 1))
        if n > load_terms + 2 and max(shear[-3:]) < SERIES_ERROR:
            return n - 1
    return _MOST_TERMS
