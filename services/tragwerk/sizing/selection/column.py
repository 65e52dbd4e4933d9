"""The candidates for a column or a tie on trial, in every combination of its characteristic loads."""

from dataclasses import dataclass, replace

import numpy as np
from msgspec import structs

from tragwerk.codes import Standard, WorkedCheck
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.sizing.candidates import Candidates, take
from tragwerk.sizing.combinations.member_cases import MemberCases
from tragwerk.sizing.combinations.uplift import warn_of_uplift
from tragwerk.sizing.forces import DesignForces, given_states
from tragwerk.sizing.selection.reactions import member_reactions
from tragwerk.sizing.selection.request import ColumnLoad, SelectionRequest
from tragwerk.sizing.selection.response import MemberReaction
from tragwerk.sizing.selection.trials import Assessed, SelectionTrial
from tragwerk.sizing.standards import resolve_rules
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid

FORCES = DesignForces.__struct_fields__
_NUMBERS_PER_STATE = 100
_ROUND_OFF = 1e-12


class ColumnTrial(SelectionTrial):
    """A column is checked at its foot, where its weight adds to the compression, or at its head while it is pulled.

    A tie, which its permanent loads pull or no load compresses, is taken to hang: its weight adds to the tension.
    """

    def __init__(
        self,
        request: SelectionRequest,
        loads: list[ColumnLoad],
        standard: Standard,
        candidates: Candidates,
        context: Context,
    ) -> None:
        super().__init__(candidates, context)
        self.standard, self.count = standard, request.count
        self.at_once = self.most_at_once = len(candidates)
        rules = resolve_rules(request.code, request.options)
        self.cases = cases = MemberCases(loads, "/loads", standard, rules, context)
        self.combinations = cases.ultimate()
        context.limits.require("work", _NUMBERS_PER_STATE * len(self.combinations) * len(candidates), "/loads")
        given = np.array([[getattr(load, name) for name in FORCES] for load in loads])
        cases.warn_of_opposed_loads(
            lambda case: bool((np.ptp(np.sign(given[np.equal(cases.of_load, case)]), 0) > 1).any())
        )
        by_case = np.zeros((cases.count, len(FORCES)))
        np.add.at(by_case, cases.of_load, given)
        self.factors = np.array([each.factors for each in self.combinations])
        combined = self.factors @ by_case
        combined[np.abs(combined) <= _ROUND_OFF * np.abs(given).max(axis=0)] = 0.0
        self.forces = dict(zip(FORCES, combined.T / request.count, strict=True))
        """In one profile, by combination, without the weight."""
        self._axial, N = by_case[:, FORCES.index("N")], self.forces["N"]
        permanent = self._axial[[case.action == "permanent" for case in cases.cases]].sum()
        self._is_tie = bool(permanent > 0 or N.min() >= 0 < N.max())
        self.weights = _weights(request, standard, candidates, context)
        """Of one profile of each candidate."""
        self._weight_factors = self.factors[:, 0] * (
            np.where(N >= 0, 1, -1) if self._is_tie else np.where(N > 0, 0, -1)
        )
        states = given_states(
            self._with_lengths(request), self._greatest(), standard, request.options, context, combined=True
        )
        durations = np.array([each.duration for each in self.combinations])
        self._states = replace(states, duration=durations[:, None], **{n: f[:, None] for n, f in self.forces.items()})

    def axial_forces(self, which: Ints) -> Floats:
        """(combinations, candidates): in one profile, with its weight."""
        return np.asarray(self.forces["N"][:, None] + self._weight_factors[:, None] * self.weights[which])

    def check(self, which: Ints) -> "AssessedColumns":
        states = replace(self._states, N=self.axial_forces(which))
        return AssessedColumns(self.standard.assess(take(self.candidates.sections, which), states), self)

    def reactions(self, candidate: int) -> list[MemberReaction]:
        """The one at a column's foot; none for a tie, which may hang or hold down. Warns of uplift."""
        if self._is_tie:
            return []
        upward = -self._axial
        upward[0] += self.count * self.weights[candidate]
        (foot,) = member_reactions([0.0], upward[:, None], self.cases, self.combinations)
        least, equilibrium = foot.ultimate.min, None
        if rows := [each.factors for each in self.cases.equilibrium()]:
            permanent = np.array([case.action == "permanent" for case in self.cases.cases])
            lessened = upward - self.cases.rules.permanent_spread * permanent * np.abs(upward)
            equilibrium = (np.array(rows) @ lessened).min(keepdims=True)
        warn_of_uplift(lambda _: "the foot", np.array([least]), equilibrium, abs(foot.ultimate.max), self.context)
        return [foot]

    def _greatest(self) -> DesignForces:
        """Each force at its greatest, and `N` at its least: they tell which lengths and factors are needed."""
        least = self.axial_forces(np.array([self.weights.argmax()])).min()
        return DesignForces(**{name: float(np.abs(f).max()) for name, f in self.forces.items()} | {"N": float(least)})

    def _with_lengths(self, request: SelectionRequest) -> SelectionRequest:
        needed = {"buckling_length": self._greatest().N < 0, "unbraced_length": True, "span": self.standard.needs_span}
        lacking = [name for name, is_needed in needed.items() if is_needed and getattr(request, name) is None]
        return structs.replace(request, **dict.fromkeys(lacking, request.length))


@dataclass
class AssessedColumns(Assessed):
    trial: ColumnTrial

    def origin(self, working: WorkedCheck, column: int) -> tuple[str | None, float | None]:
        return self.trial.cases.describe(self.trial.factors[working.state]), None


def _weights(request: SelectionRequest, standard: Standard, candidates: Candidates, context: Context) -> Floats:
    if request.length is None:
        if request.self_weight:
            raise invalid("/length", "'self_weight' needs the member's 'length'.")
        if request.self_weight is None:
            context.warn("self-weight-left-out", "The member's own weight was not added. Its 'length' adds it.")
    if request.length is None or request.self_weight is False:
        return np.zeros(len(candidates))
    candidates.require_weights(standard.material)
    return request.length * candidates.weights
