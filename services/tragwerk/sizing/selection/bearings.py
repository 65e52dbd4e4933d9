"""The bearing of a selection's beam, on its supports and under its point loads."""

from collections.abc import Sequence

import numpy as np

from tragwerk.beams.layout import BeamLayout
from tragwerk.codes import Assessment, Standard, WorkedCheck
from tragwerk.codes.combinations import Combination
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.pieces import Side
from tragwerk.sections import SectionArrays
from tragwerk.sizing.bearings import BearingStates, Contacts, check_bearings, fails_without_length, web_forces
from tragwerk.sizing.combinations.beam_cases import BeamCases
from tragwerk.sizing.combinations.beam_reactions import extreme_reactions
from tragwerk.sizing.selection.effects import SolvedCases
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid

_NUMBERS_PER_STATE = 40


class BeamBearings:
    """The checks have a state for each combination and, within it, each of `BearingStates`.

    A force and the moment beside it are each taken in their own worst pattern.
    """

    def __init__(
        self,
        standard: Standard,
        length: float,
        count: int,
        layout: BeamLayout,
        cases: BeamCases,
        combinations: Sequence[Combination],
        context: Context,
    ) -> None:
        """Each contact has this `length`, and is centred on its position. `count` profiles share the forces."""
        self.standard, self.count, self.cases, self.combinations = standard, count, cases, combinations
        supports = np.array([support.at for support in layout.supports])
        if length > np.diff(supports).min(initial=layout.length):
            raise invalid("/bearing/length", "Supports of this length would overlap, or be longer than the beam.")
        points = [(case, layout.nodes[member] + at, force) for case, member, at, force, _ in cases.loading.points]
        case, at, force = np.array([point for point in points if point[2]]).reshape(-1, 3).T
        self._at = np.union1d(supports, at)
        self._supports, loaded = self._at.searchsorted(supports), self._at.searchsorted(at)
        self._loads = np.zeros((len(self._at), cases.count, 1))
        np.add.at(self._loads[..., 0], (np.asarray(loaded), case.astype(np.intp)), force)
        self._span_starts = np.array([start for start, _ in layout.spans])

        is_support, is_loaded = np.zeros((2, len(self._at)), dtype=bool)
        is_support[self._supports] = is_loaded[loaded] = True
        line, lengths = np.zeros(len(self._at), dtype=np.intp), np.full(len(self._at), length)
        contacts = Contacts(line, self._at, lengths, is_support, is_loaded)
        self._states = BearingStates.of(contacts, np.array([layout.length]), standard, context)
        self.numbers = len(self._states) * (len(combinations) * _NUMBERS_PER_STATE + cases.count)
        """The size of one candidate's working arrays."""

    def check(self, found: Assessment, sections: SectionArrays, effects: SolvedCases) -> None:
        """Add the checks of the candidates that `effects` are of."""
        states = self._states
        columns = {name: np.tile(each, len(self.combinations))[:, None] for name, each in states.geometry.items()}
        columns["duration"] = np.repeat([each.duration for each in self.combinations], len(states))[:, None]
        force, over = self._forces(effects)
        if self.standard.bears_on_web():
            columns |= web_forces(force, over, self._greatest)
            columns["My"] = np.max(
                [self._greatest(sign * M) for M in self._moments(effects) for sign in (1, -1)], axis=0
            )
        else:
            columns["force"] = np.maximum(self._greatest(force), 0.0)
        check_bearings(self.standard, found, sections, columns)

    def fails_without_length(self, section: SectionArrays, effects: SolvedCases, column: int) -> bool:
        """Whether the web of one `section`, the candidate `column` of `effects`, could fail in bearing."""
        force = web_forces(*self._forces(effects, slice(column, column + 1)), self._greatest)["force"]
        force = force.reshape(len(self.combinations), -1).max(axis=0)
        overhang = self._states.geometry["overhang"]
        return bool(fails_without_length(self.standard, section, force[:, None], overhang[:, None])[0])

    def origin(self, working: WorkedCheck, effects: SolvedCases, column: int) -> tuple[Floats, float]:
        """The factors on the load cases under which a check governs, and the position."""
        combination, state = divmod(working.state, len(self._states))
        factors = np.array(self.combinations[combination].factors)
        force, over = self._forces(effects)
        effects_in_turn = [[force, -force, force - over, over - force] if self.standard.bears_on_web() else [force]]
        if "My_Ed" in working.values:
            effects_in_turn.insert(0, [sign * moment for moment in self._moments(effects) for sign in (1, -1)])
        # The force decides on each part of the load, or where it is unmoved the moment.
        adverse = np.zeros(len(factors))
        for rivals in effects_in_turn:
            by_case = [effect[:, state, column] * factors for effect in rivals]
            worst = max(by_case, key=lambda parts: parts[~self.cases.free | (parts > 0)].sum())
            adverse = np.where(worst != 0, worst, adverse)
        return factors * (~self.cases.free | (adverse > 0)), float(self._at[self._states.place[state]])

    def _forces(self, effects: SolvedCases, columns: slice = slice(None)) -> tuple[Floats, Floats]:
        """The force on one profile, and the load over it. Shape: (cases, states, candidates)."""
        loads = self._loads * effects.to_forces[:, columns]
        reactions = np.zeros_like(loads)
        reactions[self._supports] = effects.reactions[..., columns].swapaxes(0, 1)
        force, over = self._states.forces(reactions / self.count, loads / self.count)
        return force.swapaxes(0, 1), over.swapaxes(0, 1)

    def _moments(self, effects: SolvedCases) -> list[Floats]:
        """The moment in one profile just before and just after each state's contacts, shaped as the forces."""
        moments = []
        sides: dict[Side, Ints] = {"left": self._states.place, "right": self._states.end}
        for side, contact in sides.items():
            at = self._at[contact]
            span = np.maximum(self._span_starts.searchsorted(at, side) - 1, 0)
            by_beam = effects.results.moment.at(span, at, side)
            moments.append(by_beam.swapaxes(1, 2) * effects.to_forces[:, None] / self.count)
        return moments

    def _greatest(self, by_case: Floats) -> Floats:
        """An effect's greatest value over the patterns. Shape: (combinations × states, candidates)."""
        return extreme_reactions(by_case, self.cases, self.combinations, 1).reshape(-1, by_case.shape[-1])
