"""The differential equations of a member, integrated from its start.

In each plane, with rod force N (or torque), force S across the undeformed axis, moment M, rotation θ and deflection w:

    N′ = −p        u′ = N / EA + ε
    S′ = q         M′ = S + P w′        θ′ = M / EI + κ        w′ = θ − M′ / GA

P is the axial tension of second-order theory. Without it the solution is a polynomial. With it, repeated
substitution gives the power series, which converges fast because members are subdivided until L √(|P| / EI) is small.
All arrays are (cases, planes, members or pieces), behind the axis of powers where they are polynomials.
"""

from typing import NamedTuple

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.loads import Loads

_SERIES_ERROR = 1e-11


class Flexibility(NamedTuple):
    """(planes, m): 1 / EA or 1 / GIt, 1 / EI and 1 / GA."""

    rod: Floats
    bending: Floats
    shear: Floats


class Integral(NamedTuple):
    """A quantity along the members, and its value at their ends, past any load that acts there."""

    along: Floats
    end: Floats


class Transfer:
    """Integrates from `start`: the six end values (u, w, θ, N, S, M), each (cases, planes, m), or from zero."""

    def __init__(
        self, flexibility: Flexibility, loads: Loads, start: Floats | None = None, tension: Floats | None = None
    ) -> None:
        self.flexibility = flexibility
        self.loads = loads
        self.pieces = loads.pieces
        self.start = np.zeros(6) if start is None else start
        self.tension = tension

    def rod_force(self) -> Integral:
        return self._integrate(-self._intensity(0), self.start[3], self.loads.point, 0, -1.0)

    def rod_movement(self, force: Integral) -> Integral:
        return self._integrate(self._strain(force, self.flexibility.rod, 0), self.start[0], self.loads.dislocation, 0)

    def cross_force(self) -> Integral:
        return self._integrate(self._intensity(1), self.start[4], self.loads.point, 1)

    def moment(self, shear: Floats) -> Integral:
        return self._integrate(shear, self.start[5], self.loads.point, 2, -1.0)

    def bending(self, cross_force: Integral) -> tuple[Integral, Integral, Integral]:
        """Moment, rotation and deflection."""
        shear = cross_force.along
        moment, rotation, slope = self._bend(shear)
        if self.tension is not None:
            # The part of P w′ that shear strain feeds back is solved for, since substitution would be slow on it.
            feedback = polynomials.evaluate(self.tension, self.pieces.length / 2) * self._per_piece(
                self.flexibility.shear
            )
            rounds = self._series_rounds(self.tension)
            for _ in range(rounds):
                total = polynomials.add(cross_force.along, polynomials.multiply(slope, self.tension[:, None, None, 0]))
                shear = polynomials.add(total, feedback * shear)[: 2 * rounds + 4] / (1 + feedback)
                moment, rotation, slope = self._bend(shear)
        return moment, rotation, self._integrate(slope, self.start[1], self.loads.dislocation, 1)

    def _bend(self, shear: Floats) -> tuple[Integral, Integral, Floats]:
        moment = self.moment(shear)
        curvature = self._strain(moment, self.flexibility.bending, 1)
        rotation = self._integrate(curvature, self.start[2], self.loads.dislocation, 2)
        slope = rotation.along.copy()
        slope[: len(shear)] -= shear * self._per_piece(self.flexibility.shear)
        return moment, rotation, slope

    def _series_rounds(self, tension: Floats) -> int:
        """Each round adds a term (kL)²ⁿ / (2n)! of the series of cos kL."""
        pieces, flexibility = self.pieces, self.flexibility
        largest = pieces.reduce(np.maximum, polynomials.evaluate(np.abs(tension[:, 0]), pieces.length))
        softening = np.maximum(1 - largest * flexibility.shear, 0.1)
        squared = float((largest * flexibility.bending * pieces.line_lengths**2 / softening).max())
        rounds, term = 1, squared / 2
        while term > _SERIES_ERROR and rounds < 12:
            rounds += 1
            term *= squared / (2 * rounds * (2 * rounds - 1))
        return rounds + int(flexibility.shear.any())

    def _intensity(self, component: int) -> Floats:
        if self.loads.line is None:
            return np.zeros((1, self.loads.case_count, len(self.flexibility.rod), len(self.pieces)))
        return self.loads.line[:, :, :, component].swapaxes(0, 1)

    def _strain(self, force: Integral, flexibility: Floats, component: int) -> Floats:
        strain = force.along * self._per_piece(flexibility)
        if self.loads.strain is not None:
            strain[0] += self._per_piece(self.loads.strain[:, :, component])
        return strain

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
