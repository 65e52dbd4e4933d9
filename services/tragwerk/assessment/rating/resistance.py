"""What the rated parts resist: one force alone, and several together."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from tragwerk.assessment.rating.parts import Checked, Holding, Part
from tragwerk.assessment.rating.response import RatedEffect
from tragwerk.codes import Assessment, States
from tragwerk.codes.load_factor import greatest_factor
from tragwerk.codes.moment_factors import usual_c2
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.sections import SectionArrays
from tragwerk.sizing.results import CheckResult, check_result, gap_refusal, warn_of_remarks
from tragwerk.wire.context import Context

_SLIGHT = 1e-3
"""A force or moment, in SI, that any section carries."""
_USUAL = 1e5
_TOLERANCE = 1e-8
_INTERACTIONS = ("combined", "beam-column", "bending-shear")
"""The beginnings of the names of the checks that take several forces together."""
NOT_COVERED = "not-covered"
"""Stands for a check's name where a greater force would need a clause that is not implemented."""


class Sense(NamedTuple):
    """A force with one sign, and the effect under which it is rated."""

    effect: RatedEffect
    force: str
    sign: int


SENSES = (
    Sense("sagging", "My", 1),
    Sense("hogging", "My", -1),
    Sense("shear", "Vz", 1),
    Sense("shear", "Vz", -1),
    Sense("tension", "N", 1),
    Sense("compression", "N", -1),
)
Forces = dict[str, Floats]
"""Arrays over some rows, by the name of the force."""


class Resistances:
    """Each capacity is found once, when it is first needed. All have the factor `condition`."""

    def __init__(self, parts: list[Part], context: Context) -> None:
        self.parts, self._context = parts, context
        self._condition = np.array([part.condition for part in parts])
        self._capacity = {sense.effect: np.full(len(parts), np.nan) for sense in SENSES}
        self.check: dict[tuple[RatedEffect, int], str] = {}
        """The check that sets a capacity, by effect and part."""
        kinds = {id(part.checked): part.checked for part in parts if part.checked}
        self._kinds = [(each, SectionArrays.of([each.section])) for each in kinds.values()]
        numbers = {key: number for number, key in enumerate(kinds)}
        self._kind = np.array([numbers.get(id(part.checked), -1) for part in parts])
        self._holdings = np.array([part.holding or np.zeros(len(Holding._fields)) for part in parts])
        self._C2 = np.array([usual_c2(h.C1, h.load_height) if (h := p.holding) and h.load_height else 0 for p in parts])
        for effect, values in self._capacity.items():
            given = [np.nan if part.given is None else getattr(part.given, effect) or np.inf for part in parts]
            values[:] = self._condition * given

    def capacity(self, sense: Sense, needed: Ints) -> Floats:
        """By part; infinite where it is neither given nor checked, and for a part that was never `needed`."""
        known = self._capacity[sense.effect]
        if len(new := needed[np.isnan(known[needed])]):

            def alone(size: Floats) -> Forces:
                return {sense.force: sense.sign * size}

            self.refuse_gaps(new, alone(np.full(len(new), _SLIGHT)))
            guess = np.full(len(new), _USUAL)
            found = greatest_factor(lambda size: self._checked(new, alone(size))[0], guess, _TOLERANCE)
            known[new], finite = found, np.where(np.isfinite(found), found, _USUAL)
            self.warn(new, alone(finite))
            names = self._checked(new, alone(finite * (1 + 10 * _TOLERANCE)))[1]
            self.check |= {(sense.effect, part): name for part, name in zip(new.tolist(), names, strict=True)}
        return np.where(np.isnan(known), np.inf, known)

    def interaction(self, part: Ints, forces: Forces) -> tuple[Floats, Any]:
        """The greatest utilization under forces that act together, and its check; with given capacities, their sum."""
        utilization, names = self._checked(part, forces, _INTERACTIONS)
        shares = [
            np.nan_to_num(np.maximum(sense.sign * forces[sense.force], 0.0) / self._capacity[sense.effect][part])
            for sense in SENSES
            if sense.effect != "shear"
        ]
        return np.where(self._kind[part] < 0, sum(shares), utilization), names

    def worked(self, part: int, forces: dict[str, float], name: str | None) -> CheckResult | None:
        """The check of this name in one part, so that it can be repeated by hand."""
        for _, _, found in self._assessed(np.array([part]), {key: np.array([size]) for key, size in forces.items()}):
            for working in () if found.gap(0) else found.workings(0):
                if working.name == name:
                    return check_result(working, self._context.units)
        return None

    def refuse_gaps(self, part: Ints, forces: Forces) -> None:
        """Refuse the request if the checks do not cover forces of these kinds."""
        for _, checked, found in self._assessed(part, forces):
            if gap := found.gap(0):
                pointers = {"section": checked.pointer, "material": checked.material_pointer}
                raise gap_refusal(gap, checked.section.id, **pointers, forces="")

    def warn(self, part: Ints, forces: Forces) -> None:
        """Give the checks' own warnings under these forces."""
        for _, _, found in self._assessed(part, forces):
            warn_of_remarks(found, 0, self._context)

    def _checked(self, part: Ints, forces: Forces, only: tuple[str, ...] = ("",)) -> tuple[Floats, Any]:
        """For each row the largest utilization among the checks whose names begin so, and that check's name."""
        largest, names = np.zeros(len(part)), np.full(len(part), None)
        for rows, _, found in self._assessed(part, forces):
            results = [(check.name, check.utilization[:, 0]) for check in found.checks if check.name.startswith(only)]
            results += [(NOT_COVERED, np.where(np.atleast_2d(gap.where)[:, 0], np.inf, 0.0)) for gap in found.gaps]
            for name, values in results:
                own = np.broadcast_to(np.where(np.isnan(values), np.inf, values), rows.shape)
                # Of equal checks the first is named, as a cross-section's before a member's that is held.
                names[rows[own > largest[rows] * (1 + 1e-12)]] = name
                largest[rows] = np.maximum(largest[rows], own)
        return largest, names

    def _assessed(self, part: Ints, forces: Forces) -> Iterator[tuple[Ints, Checked, Assessment]]:
        """The rows of each section in turn. Dividing the forces by `condition` is multiplying the capacity by it."""
        kind = self._kind[part]
        for number in np.unique(kind[kind >= 0]).tolist():
            rows, (checked, sections) = np.flatnonzero(kind == number), self._kinds[number]
            own = part[rows]
            columns: dict[str, Any] = dict(zip(Holding._fields, self._holdings[own].T, strict=True))
            columns |= {name: values[rows] / self._condition[own] for name, values in forces.items()}
            columns = {name: values[:, None] for name, values in (columns | {"C2": self._C2[own]}).items()}
            yield rows, checked, checked.standard.assess(sections, States(**columns, amplify=True, forces_given=True))
