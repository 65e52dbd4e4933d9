"""The ratings of all parts under one vehicle."""

from typing import NamedTuple

import numpy as np
from msgspec import structs

from tragwerk.assessment.rating.combined import rate_combined
from tragwerk.assessment.rating.loading import RatedLoading
from tragwerk.assessment.rating.resistance import SENSES, Resistances, Sense
from tragwerk.assessment.rating.response import CombinedForces, EffectRating, RatedEffect, RatingAlongBeam
from tragwerk.bridges.worst_section import SectionEffects, Sections, worst_of_each
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.piecewise import EQUAL_VALUES
from tragwerk.sizing.results import CheckResult
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import FORCE, MOMENT

_TOLERANCE = 5e-4
_SPENT = 1e12
"""The harm of a section whose dead load uses up its capacity: beyond that of any which the vehicle brings there."""
_JUST_BELOW = 1 - 1e-5


class _Rated(NamedTuple):
    """Sections with their rating factors."""

    sections: Sections
    factor: Floats


class VehicleRatings:
    """`by_part` has the ratings of each part by effect, and `unrated` the loaded parts without a capacity."""

    def __init__(self, loading: RatedLoading, resistances: Resistances, context: Context) -> None:
        self._loading, self._resistances, self._units = loading, resistances, context.units
        self.by_part: list[dict[RatedEffect, EffectRating]] = [{} for _ in loading.parts]
        self.unrated: dict[RatedEffect, set[int]] = {}
        self._loaded = {force: np.zeros(len(loading.parts), dtype=bool) for force in ("N", "Vz", "My")}
        self._at_stations: list[_Rated] = []
        self._governing: list[_Rated] = []
        for sense in SENSES:
            if len((stations := loading.bridge.stations_with(sense.force)).at):
                self._rate(sense, stations)
        self._rate_combined()

    def worked(self, member: str, effect: RatedEffect) -> CheckResult | None:
        """The check that sets one rating."""
        part = [each.id for each in self._loading.parts].index(member)
        rating = self.by_part[part][effect]
        if rating.forces is not None:
            return self._resistances.worked(part, structs.asdict(rating.forces), rating.check)
        sense = next(sense for sense in SENSES if sense.effect == effect)
        size = rating.capacity * self._units.scale(MOMENT if sense.force == "My" else FORCE)
        return self._resistances.worked(part, {sense.force: sense.sign * size * (1 - 1e-12)}, rating.check)

    def along_beam(self) -> RatingAlongBeam:
        rated = [*self._at_stations, *self._governing]
        places = np.concatenate([each.sections.stretch + 1j * each.sections.at.round(12) for each in rated])
        distinct, place = np.unique(places, return_inverse=True)
        least = np.full(len(distinct), np.inf)
        np.minimum.at(least, place, np.concatenate([each.factor for each in rated]))
        x, least = distinct.imag[np.isfinite(least)], least[np.isfinite(least)]
        kept = np.append(True, (np.diff(x) > 0) | ~np.isclose(least[1:], least[:-1], rtol=EQUAL_VALUES))
        return RatingAlongBeam(x=x[kept].tolist(), rating_factor=least[kept].tolist())

    def _rate(self, sense: Sense, stations: Sections) -> None:
        loading, part_of = self._loading, self._loading.part_of
        bridge, traffic, scale = loading.bridge, loading.traffic, loading.scale(sense)
        found = bridge.effects(traffic, sense.force, sense.sign, stations)
        loaded = np.unique(part_of[found.stretch[(found.live > 0) | (found.dead > 0)]])
        self._loaded[sense.force][loaded] = True
        by_part = self._resistances.capacity(sense, loaded)
        if len(lacking := loaded[np.isinf(by_part[loaded])]):
            self.unrated.setdefault(sense.effect, set()).update(lacking.tolist())
        capacity = by_part[part_of]
        if not len((found := found.take(np.isfinite(capacity[found.stretch]))).at):
            return

        def harm(stretch: Ints, dead: Floats, live: Floats) -> Floats:
            """The inverse of the rating factor."""
            room = capacity[stretch] - dead
            used = np.minimum(scale[stretch] * live / np.where(room > 0, room, 1.0), _SPENT / 2)
            return np.where(room > 0, used, _SPENT * dead / capacity[stretch])

        def rated(some: SectionEffects) -> _Rated:
            inverse = harm(some.stretch, some.dead, some.live)
            with np.errstate(divide="ignore"):
                return _Rated(Sections(some.stretch, some.at), np.where(inverse < _SPENT, 1 / inverse, 0.0))

        self._at_stations.append(rated(found))
        found = bridge.refined(traffic, sense.force, sense.sign, found, harm, part_of, _TOLERANCE)
        worst = found.take(worst_of_each(harm(found.stretch, found.dead, found.live), part_of[found.stretch]))
        if not len((worst := worst.take(harm(worst.stretch, worst.dead, worst.live) > 0)).at):
            return
        self._governing.append(result := rated(worst))
        dimension = MOMENT if sense.force == "My" else FORCE
        values = np.array([capacity[worst.stretch], worst.dead, scale[worst.stretch] * worst.live])
        placements = bridge.placements(traffic, sense.force, sense.sign, result.sections)
        columns = part_of[worst.stretch], result.factor, worst.at.round(12), values.T / self._units.scale(dimension)
        for part, factor, at, (most, dead, live), placement in zip(
            *(c.tolist() for c in columns), placements, strict=True
        ):
            other = self.by_part[part].get(sense.effect)
            if other is None or factor < other.rating_factor * (1 - EQUAL_VALUES):
                self.by_part[part][sense.effect] = EffectRating(
                    rating_factor=factor,
                    at=at,
                    unit=self._units.label(dimension),
                    capacity=most,
                    dead=dead,
                    live=live,
                    check=self._resistances.check.get((sense.effect, part)),
                    placement=placement,
                )

    def _rate_combined(self) -> None:
        loading, resistances, below = self._loading, self._resistances, self._limits_of_combined()
        stations, part_of = loading.bridge.stations, loading.part_of
        sections = Sections.joined([stations, *(rated.sections for rated in self._governing)])
        sections = sections.take(below[part_of[sections.stretch]] > 0)
        if not len(sections.at) or (result := rate_combined(loading, resistances, sections, below)) is None:
            return
        rows, factor = result
        self._governing.append(_Rated(rows.sections, factor))
        forces, (dead, _) = rows.forces(factor), resistances.interaction(rows.part, rows.forces(0 * factor))
        resistances.warn(rows.part, forces)
        names = resistances.interaction(rows.part, rows.forces(factor * (1 + 1e-5)))[1]
        for sign in (1, -1):
            some = np.flatnonzero(rows.signs[2] == sign)
            placed = (
                loading.bridge.placements(loading.traffic, "My", sign, rows.sections.take(some)) if len(some) else []
            )
            for row, placement in zip(some.tolist(), placed, strict=True):
                at_rest, rating = min(float(dead[row]), _SPENT), float(factor[row])
                N, Vz, My = (float(values[row]) + 0.0 for values in forces.values())
                self.by_part[rows.part[row]]["combined"] = EffectRating(
                    rating_factor=rating,
                    at=round(float(rows.sections.at[row]), 12),
                    unit="",
                    capacity=1.0,
                    dead=at_rest,
                    live=(1 - at_rest) / rating if rating else 0.0,
                    check=names[row],
                    placement=placement,
                    forces=CombinedForces(N=N, Vz=abs(Vz), My=My),
                )

    def _limits_of_combined(self) -> Floats:
        """By part, the factor below which an interaction counts: any with a normal force, else that of bending."""
        bending = [
            min((own[effect].rating_factor for effect in ("sagging", "hogging") if effect in own), default=0.0)
            for own in self.by_part
        ]
        checked: Flags = np.array([part.checked is not None for part in self._loading.parts])
        by_shear = np.where(checked & self._loaded["Vz"], np.array(bending) * _JUST_BELOW, 0.0)
        return np.where(self._loaded["N"] & self._loaded["My"], np.inf, by_shear)
