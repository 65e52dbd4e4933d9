"""The states in which the members are checked: every combination, leaning each way, and bowed where that is worse."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.failures import Unstable
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.nonlinear import cases_at_once, solve_cases
from tragwerk.mechanics.solution import Solution
from tragwerk.mechanics.structure import Structure
from tragwerk.sizing.design.members import SolvedStates
from tragwerk.sizing.stability.bracing import Bracing, Imperfections
from tragwerk.sizing.stability.method import StabilityMethod
from tragwerk.sizing.stability.resistances import Resistances

LEANS = ((0, 1), (0, -1), (1, 1), (1, -1))
"""The global axis and the sense of each sway imperfection. A state's label is its place here, or one of the next."""
UPRIGHT, BOWED, KINKED, SWAYED = range(len(LEANS), len(LEANS) + 4)
_WORSE = 1.2
"""A member takes the bow if that strains it this many times as much as a sway imperfection of the same angle."""
_NEGLIGIBLE = 0.005
"""Of a member's strength."""


class ImperfectFrame:
    """A frame under the combinations `loads`, with the imperfections of a `method`. `Unstable` names a combination."""

    def __init__(self, structure: Structure, loads: Loads, method: StabilityMethod, resistances: Resistances) -> None:
        self.structure, self.loads, self.method, self.resistances = structure, loads, method, resistances
        self.chords = method.sway.chords

    def states(self, *, linear: bool) -> Iterator[SolvedStates]:
        """With `linear`, only those that a first-order analysis gives, whatever the method asks."""
        deflected = self.method.second_order and not linear
        yield from self._second_order() if deflected else self._first_order()
        if not self.method.sway.weights.any():
            return
        scales = np.full(self.loads.case_count, self.method.rules.load_scale)
        for combinations in self._batches(deflected=False):
            bracing = Bracing(self.method, self.resistances, combinations)
            rows, turns, takes = bracing.kinked().both_ways()
            for cases, solution in self._solve(rows, turns, scales[rows], deflected=deflected):
                yield SolvedStates(solution, rows[cases], np.full(len(cases), KINKED), takes[cases])
            if not linear:
                yield from self._flattened(bracing.swayed(), 1.0, scales, SWAYED)

    def _first_order(self) -> Iterator[SolvedStates]:
        for combinations in self._batches(deflected=False):
            rows, labels, turns = self._leans(combinations)
            for cases, solution in self._solve(rows, turns, np.ones(len(rows)), deflected=False, leans=labels):
                yield SolvedStates(solution, rows[cases], labels[cases])

    def _second_order(self) -> Iterator[SolvedStates]:
        load_scale, resistances = self.method.rules.load_scale, self.resistances
        for combinations in self._batches(deflected=True):
            rows, labels, turns = self._leans(combinations)
            leaning = len(rows)
            bowed, senses = self.method.sway.weak_ways(np.intersect1d(combinations, self.method.bowed))
            # Each weak way is tried at the angle of the sway imperfection, beside that imperfection itself.
            rows = np.concatenate([rows, bowed])
            turns = np.hstack([turns, senses * self.method.sway_imperfections[:, bowed].max(axis=0)])
            strains = np.empty((len(rows), 3, self.structure.model.member_count, 2))
            for cases, solution in self._solve(
                rows, turns, np.full(len(rows), load_scale), deflected=True, leans=labels
            ):
                if len(bowed):
                    strains[cases] = _end_strains(solution)
                if len(real := np.flatnonzero(cases < leaning)):
                    yield SolvedStates(solution.take(real), rows[cases[real]], labels[cases[real]])
            if len(bowed):
                leans = strains[:leaning].reshape(len(combinations), -1, 2, *strains.shape[1:])
                takes = self._takes(leans[combinations.searchsorted(bowed)], strains[leaning:])
                taken = takes.any(axis=1)
                bows = Imperfections(bowed[taken], senses[:, taken], takes[taken])
                yield from self._flattened(bows, resistances.bows, resistances.bow_load_scales, BOWED)

    def _batches(self, *, deflected: bool) -> list[Ints]:
        count, states_each = self.loads.case_count, 3 * self.structure.model.plane_count
        at_once = max(1, cases_at_once(self.loads, deflected=deflected) // states_each)
        return np.split(np.arange(count), range(at_once, count, at_once))

    def _leans(self, combinations: Ints) -> tuple[Ints, Ints, Floats]:
        """Each state's combination and label, and the chords' initial turns in it."""
        angles = self.method.sway_imperfections[:, combinations]
        patterns = [sense * self.chords.sheared(axis) for axis, sense in LEANS[: 2 * len(angles)]]
        sizes = np.vstack([angles.repeat(2, axis=0), ~angles.any(axis=0)])
        which, lean = np.nonzero(sizes.T)
        turns = np.array([*patterns, np.zeros(len(self.chords))]).T[:, lean] * sizes[lean, which]
        return combinations[which], np.where(lean < len(patterns), lean, UPRIGHT), turns

    def _solve(
        self,
        rows: Ints,
        turns: Floats | None,
        scales: Floats,
        *,
        deflected: bool,
        bow: Floats | None = None,
        leans: Ints | None = None,
    ) -> Iterator[tuple[Ints, Solution]]:
        """The combinations `rows`, solved under `scales` times their loads and brought back to their own level.

        `leans` are the labels of the first states, with which the rigid links lean too.
        """
        if not len(rows):
            return
        loads = self.loads.take(rows, scales)
        if turns is not None:
            couples = -self.method.chord_forces[:, rows] * self.chords.lengths[:, None] * turns * scales
            loads = replace(loads, nodal=loads.nodal + self.chords.nodal_loads(self.structure, couples))
        if leans is not None and (links := self.method.links) is not None:
            states = np.flatnonzero(leans < len(LEANS))
            axis, sense = np.array(LEANS)[leans[states]].T
            angles = sense * self.method.sway_imperfections[axis, rows[states]] * scales[states]
            loads.nodal[states[:, None], links.nodes, 3:] += links.leaning(
                rows[states], np.eye(3)[axis] * angles[:, None]
            )
        try:
            for cases, solution in solve_cases(self.structure, loads, deflected=deflected, bow=bow):
                back = solution if (scales == 1).all() else solution.take(np.arange(len(cases)), 1 / scales[cases])
                yield cases, back
        except Unstable as error:
            error.case = int(rows[error.case or 0])
            raise

    def _takes(self, leans: Floats, tried: Floats) -> Flags:
        """(ways, m): the members that take each way's bow.

        The strains `leans` are (ways, axes, senses, …), and `tried` (ways, …).
        """
        by_lean = self._greatest((leans[:, :, 0] - leans[:, :, 1]) / 2).max(axis=1)
        by_bow = self._greatest(tried - leans[:, 0].mean(axis=1))
        return np.asarray(
            by_bow > np.maximum(_WORSE * by_lean, _NEGLIGIBLE * self.resistances.tension / self.structure.model.EA)
        )

    def _greatest(self, strains: Floats) -> Floats:
        """(…, m): the greatest strain of a fibre anywhere on each member's chords, from `_end_strains`."""
        by_member = np.abs(strains).sum(axis=-3).max(axis=-1)
        by_chord = self.chords.greatest(by_member.reshape(-1, by_member.shape[-1]).T)
        return np.asarray(by_chord[self.chords.of].max(axis=0).T.reshape(by_member.shape))

    def _flattened(
        self, shapes: Imperfections, angles: Floats | float, scales: Floats, label: int
    ) -> Iterator[SolvedStates]:
        """Both senses of each shape times the members' `angles`, with the flattening that their turning brings."""
        rows, turns, takes = shapes.both_ways()
        bow = turns[self.chords.of] * (self.chords.signs * angles)[..., None]
        for cases, solution in self._solve(rows, None, scales[rows], deflected=True, bow=bow):
            yield SolvedStates(solution, rows[cases], np.full(len(cases), label), takes[cases])


def _end_strains(solution: Solution) -> Floats:
    """(cases, 3, m, 2): the strain by N, My and Mz at both ends, one radius of gyration from the axis."""
    model = solution.model
    members, ends = np.arange(model.member_count)[:, None], model.lengths[:, None] * [0.0, 1.0]
    EA = model.EA + np.zeros(model.member_count)
    stiffness = {"N": EA, "My": np.sqrt(EA * model.EIy), "Mz": np.sqrt(EA * model.EIz)}
    return np.stack([solution.force(name).at(members, ends) / k[:, None] for name, k in stiffness.items()], axis=1)
