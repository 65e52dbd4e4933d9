"""The stability of a frame with one set of sections: its states, and whether it stands."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, Protocol

import numpy as np

from tragwerk.codes import PASSES_UP_TO
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.beam_columns import covers
from tragwerk.mechanics.failures import NotConverged, Unstable
from tragwerk.model.displacements import LARGE_ROTATION
from tragwerk.sizing.combinations.rows import Combinations
from tragwerk.sizing.demands import Demands
from tragwerk.sizing.design.members import SolvedStates
from tragwerk.sizing.design.reactions import UltimateStates
from tragwerk.sizing.design.sizable import SizedFrame
from tragwerk.sizing.stability.chords import Chords
from tragwerk.sizing.stability.method import Asked, choose_method
from tragwerk.sizing.stability.resistances import resistances
from tragwerk.sizing.stability.states import ImperfectFrame
from tragwerk.sizing.stability.sway import LEAST_SHARE
from tragwerk.sizing.stiffening import Movements, virtual_work
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal

_BARELY_STANDING, _GREATEST_FALL = 1.2, 0.75
_WORK_TOGETHER, _WORK_ALONE, _MEMBERS_PER_SOLVE = 150, 500, 60
"""The cost of a second-order state for each member, round after round. Alone it has the overhead of so many more."""


class Turn(NamedTuple):
    """How far a member's chord turns, and under which combination."""

    member: int
    combination: int
    angle: float


class DemandsOf(Protocol):
    """Turns states into demands. With `amplify` their forces are of first order."""

    def __call__(self, states: Iterable[SolvedStates], *, amplify: bool) -> Demands: ...


class FrameStability:
    """A `sized` frame under the ultimate `combinations`."""

    def __init__(self, asked: Asked, chords: Chords, sized: SizedFrame, combinations: Combinations) -> None:
        self.asked, self.combinations = asked, combinations
        self.frame, structure, loads = sized
        combined = loads.combined(combinations.factors)
        self.method = choose_method(asked, chords, structure, combined)
        self.sway = self.method.sway
        strengths = resistances(self.frame, asked.standards, asked.buckling_lengths, combinations.duration)
        self._imperfect = ImperfectFrame(structure, combined, self.method, strengths)
        self.failure: Unstable | NotConverged | Refusal | None = None
        """Why the second-order analysis that was needed has no result. The states are then of first order."""
        self.large_turn: Turn | None = None
        """The greatest turn in the second-order states, if it is beyond their theory."""
        self._reactions: list[Floats] = []
        self._names: list[str] = []
        self.takers: dict[int, Flags] = {}
        """By a state's label: the members that were checked in one such, where not all were."""

    @property
    def second_order(self) -> bool:
        """Whether the states are of second order."""
        return self.method.second_order and self.failure is None

    @property
    def buckles(self) -> bool:
        """Whether the frame is not shown to stand for want of stiffness."""
        return isinstance(self.failure, Unstable | NotConverged) or self.large_turn is not None

    @property
    def design_factor(self) -> float:
        """The sway factor with the stiffness that the standard gives a second-order analysis."""
        return self.sway.factor / self.asked.rules.load_scale

    @property
    def utilization(self) -> float:
        """That of the frame as a whole: at least 1 if it is not shown to stand."""
        lack = self.asked.rules.safety / (LEAST_SHARE * self.sway.factor) if self.method.second_order else 0.0
        if self.large_turn is not None:
            return max(lack, self.large_turn.angle / LARGE_ROTATION)
        return lack if self.failure is None else max(lack, 1.0, 1 / self.design_factor if self.buckles else 0.0)

    @property
    def stands(self) -> bool:
        return self.failure is None and self.utilization <= PASSES_UP_TO

    @property
    def states(self) -> UltimateStates:
        """The reactions in the states that have been `read`."""
        return UltimateStates(np.concatenate(self._reactions), self._names)

    def read(self, demands: DemandsOf, context: Context) -> Demands:
        """The `demands` of the states in which to check the members."""
        if self.method.second_order:
            try:
                self._require_work(context)
            except Refusal as refusal:
                self.failure = refusal
        if self.failure is None:
            try:
                return demands(self._recorded(self.solve()), amplify=not self.second_order)
            except (Unstable, NotConverged) as error:
                self.failure = error
        return demands(self._recorded(self.solve()), amplify=True)

    def solve(self) -> Iterator[SolvedStates]:
        """The states, solved anew. After `read` they are those in which the members were checked."""
        return self._imperfect.states(linear=self.failure is not None)

    def _require_work(self, context: Context) -> None:
        model = self.frame.model
        solves = 2 * model.plane_count * len(self.combinations)
        each = _WORK_TOGETHER * model.member_count
        if not covers(self.sway.structure.elements) or model.one_way is not None:
            each = _WORK_ALONE * (model.member_count + _MEMBERS_PER_SOLVE)
        context.limits.require("work", solves * each, "/model")

    def _recorded(self, solved: Iterator[SolvedStates]) -> Iterator[SolvedStates]:
        self._reactions, self._names, self.takers, self.large_turn = [], [], {}, None
        for states in solved:
            if self.second_order:
                self._watch_turns(states)
            self._reactions.append(states.solution.reactions)
            self._names += [self.combinations.names[row] for row in states.combination]
            if states.takes is not None and states.label is not None:
                label = int(states.label[0])
                self.takers[label] = np.asarray(states.takes.any(axis=0) | self.takers.get(label, False))
            yield states

    def _watch_turns(self, states: SolvedStates) -> None:
        """A tower whose lacing winds one way twists far under its weight, and falls before second order shows it."""
        chords = self.sway.chords
        turns = np.abs(chords.turns_of(states.solution))
        if turns.max() > (LARGE_ROTATION if self.large_turn is None else self.large_turn.angle):
            chord, state = np.unravel_index(turns.argmax(), turns.shape)
            self.large_turn = Turn(int(chords.member[chord]), int(states.combination[state]), float(turns.max()))

    def limit(self, design_factor: float) -> Movements:
        """The frame's flexibility in its weakest mode, against that which would give it this `design_factor`."""
        swayed = self.sway.chords.solve(self.sway.structure, self.sway.couples())
        flexibility = Movements(np.array([1 / self.sway.factor]), virtual_work(swayed, swayed))
        return flexibility.scaled(design_factor * self.asked.rules.load_scale)

    def least_stiffness(self) -> Movements | None:
        """The limit on the next sections of a frame that sways: the standard's safety, and not to buckle.

        Tension may keep a frame standing at a sway factor below 1, so that factor may always fall somewhat.
        """
        rules = self.asked.rules
        if not (self.second_order and self.sway.weights.any()):
            return None
        standing = min(_BARELY_STANDING, _GREATEST_FALL * self.design_factor)
        return self.limit(max(standing, rules.safety / LEAST_SHARE / rules.load_scale))
