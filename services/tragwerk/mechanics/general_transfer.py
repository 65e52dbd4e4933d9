"""The equations of `transfer` for members that taper, bend about skew axes or lie on elastic ground.

The flexibilities are then polynomials along a piece, a moment curves both planes, and Winkler's ground adds −k u to p
and −k w to q. Repeated substitution (Picard's iteration) gives the power series. It converges fast, because members are
subdivided until L √(|P| / EI) and L ⁴√(k / 4 EI) are about 1.
"""

from functools import cached_property

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.members import TAPERED
from tragwerk.mechanics.model import UX, UY, UZ, BarModel
from tragwerk.mechanics.transfer import SERIES_ERROR, Bending, Flexibility, Integral, Transfer

_MOST_ROUNDS = 14


class GeneralTransfer(Transfer):
    """A `Transfer` that also knows the taper, the product of inertia and the foundation of the model's members."""

    def __init__(
        self, model: BarModel, flexibility: Flexibility, loads: Loads, start: Floats | None, tension: Floats | None
    ) -> None:
        super().__init__(flexibility, loads, start, tension)
        self.model = model
        self._taper = (
            None
            if model.taper is None
            else _taper_by_plane(model, model.taper.on(self.pieces).coefficients, self.pieces.line)
        )

    @cached_property
    def rod_force(self) -> Integral:
        load = self._intensity(0)
        force = self._rod_force(load)
        if self.model.foundation is None or not self.model.foundation[:, UX].any():
            return force
        ground = np.zeros(self.flexibility.rod.shape)
        ground[0] = self.model.foundation[:, UX]
        rounds = _rounds(ground * self.flexibility.rod * self.pieces.line_lengths**2)
        for _ in range(rounds):
            resistance = self._rod_movement(force).along * self._per_piece(ground)
            force = self._rod_force(polynomials.add(load, -resistance)[: 2 * rounds + len(load) + 2])
        return force

    @property
    def cross_force(self) -> Integral:
        return self._substituted[0]

    @property
    def shear(self) -> Floats:
        return self.bending.shear

    @property
    def moment(self) -> Integral:
        return self.bending.moment

    @property
    def bending(self) -> Bending:
        return self._substituted[1]

    @cached_property
    def _substituted(self) -> tuple[Integral, Bending]:
        """S and the bending, from which the tension's and the ground's part of the load are found again and again."""
        load, tension, ground = self._intensity(1), self.tension, self._ground
        cross = self._cross_force(load)
        shear, feedback, rounds = cross.along, np.zeros(()), self._bending_rounds()
        if tension is not None:
            # The part of P w′ that shear strain feeds back is solved for, since substitution would be slow on it.
            feedback = polynomials.evaluate(self._flexed(tension, 2), self.pieces.length / 2)
        terms = 2 * rounds + len(load) + 3
        for remaining in range(rounds, -1, -1):
            moment = self._moment(shear)
            rotation = self._rotation(moment)
            slope = self._slope(rotation, shear)
            deflection = self._deflection(slope)
            if not remaining:
                break
            if ground is not None:
                cross = self._cross_force(
                    polynomials.add(load, -deflection.along * self._per_piece(ground))[: terms - 1]
                )
            total = (
                cross.along if tension is None else polynomials.add(cross.along, polynomials.multiply(slope, tension))
            )
            shear = polynomials.add(total, feedback * shear)[:terms] / (1 + feedback)
        return cross, Bending(shear, moment, rotation, deflection)

    @cached_property
    def _ground(self) -> Floats | None:
        """The foundation's stiffness across each plane. Shape: (planes, m)."""
        foundation = self.model.foundation
        return None if foundation is None else self.model.by_plane(foundation[:, UZ], foundation[:, UY])

    def _bending_rounds(self) -> int:
        pieces, shear = self.pieces, self.flexibility.shear
        bending = 1 / self.model.least_bending_stiffness
        squared = np.zeros(shear.shape)
        if self.tension is not None:
            along = polynomials.evaluate(np.abs(self.tension), pieces.length).max(axis=0)
            largest = pieces.reduce(np.maximum, along)
            squared += largest * bending / np.maximum(1 - largest * shear, 0.1)
        if self._ground is not None:
            squared += np.sqrt(self._ground * bending) + self._ground * shear
        return _rounds(squared * pieces.line_lengths**2) + 2 * int(shear.any()) if squared.any() else 0

    def _strain(self, force: Integral, component: int) -> Floats:
        if self._taper is None or self.loads.strain is None or component == 0:
            return super()._strain(force, component)
        free = self._taper[:, 3, None] * self._per_piece(self.loads.strain[:, :, 1])
        return polynomials.add(self._flexed(force.along, 1), free)

    def _flexed(self, force: Floats, kind: int) -> Floats:
        model = self.model
        if kind == 1 and model.EIyz is not None:
            # The inverse of [[EIy, EIyz], [EIyz, EIz]] turns the two moments into the two curvatures.
            first, second = self.flexibility.bending
            coupling = model.EIyz * first * second
            strain = force * self._per_piece(self.flexibility.bending) - force[..., ::-1, :] * self._per_piece(coupling)
            strain /= self._per_piece(1 - model.EIyz * coupling)
        else:
            strain = super()._flexed(force, kind)
        return strain if self._taper is None else polynomials.multiply(strain, self._taper[:, kind])


def _taper_by_plane(model: BarModel, coefficients: Floats, member: Ints) -> Floats:
    """The factors on the three flexibilities and on the free curvature. Shape: (powers, 4, planes, pieces)."""

    def rows(along_z: str, along_y: str) -> Floats:
        return model.by_plane(TAPERED.index(along_z), TAPERED.index(along_y))

    rod = np.broadcast_to([[TAPERED.index("EA")], [TAPERED.index("GIt")]], (2, model.member_count))[: model.plane_count]
    picks = np.array([rod, rows("EIy", "EIz"), rows("GAz", "GAy"), rows("curvature", "curvature")]).astype(np.intp)
    return coefficients[:, picks[..., member], np.arange(len(member))]


def _rounds(squared: Floats) -> int:
    """How often to substitute. Each round adds a term (kL)²ⁿ / (2n)! of the series of cos kL; `squared` is (kL)²."""
    greatest = float(squared.max())
    rounds, term = 1, greatest / 2
    while term > SERIES_ERROR and rounds < _MOST_ROUNDS:
        rounds += 1
        term *= greatest / (2 * rounds * (2 * rounds - 1))
    return rounds
