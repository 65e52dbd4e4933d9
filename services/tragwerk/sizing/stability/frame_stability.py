"""The stability of a frame with one set of sections: its states, whether it stands, and what to say of it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol

import numpy as np

from tragwerk.codes import PASSES_UP_TO, Standard
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.beam_columns import covers
from tragwerk.mechanics.failures import NotConverged, Unstable
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.pieces import Pieces
from tragwerk.sections import SectionArrays
from tragwerk.sizing.combinations.rows import Combinations
from tragwerk.sizing.demands import Demands
from tragwerk.sizing.design.members import SolvedStates
from tragwerk.sizing.design.reactions import UltimateStates
from tragwerk.sizing.design.sizable import SizedFrame
from tragwerk.sizing.stability.chords import Chords
from tragwerk.sizing.stability.method import Asked, choose_method
from tragwerk.sizing.stability.states import Bows, ImperfectFrame
from tragwerk.sizing.stability.sway import LEAST_SHARE
from tragwerk.sizing.stiffening import Movements, virtual_work
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, listed, quoted

_REMEDY = "Stiffen the frame or brace it, or hold the joints that move most"
_WORK_TOGETHER, _WORK_ALONE, _MEMBERS_PER_SOLVE = 150, 500, 60
"""The cost of a second-order state for each member, round after round. Alone it has the overhead of so many more."""


class DemandsOf(Protocol):
    """Turns states into demands. With `amplify` their forces are of first order."""

    def __call__(self, states: Iterable[SolvedStates], *, amplify: bool) -> Demands: ...


class FrameStability:
    """A `sized` frame under the ultimate `combinations`. Its members are checked with the `buckling_lengths`."""

    def __init__(
        self, asked: Asked, chords: Chords, buckling_lengths: Floats, sized: SizedFrame, combinations: Combinations
    ) -> None:
        self.asked, self.combinations = asked, combinations
        self.frame, structure, loads = sized
        combined = loads.combined(combinations.factors)
        self.method = choose_method(asked, chords, structure, combined, buckling_lengths)
        self.sway = self.method.sway
        self._imperfect = ImperfectFrame(structure, combined, self.method)
        self.failure: Unstable | NotConverged | Refusal | None = None
        """Why the second-order analysis that was needed has no result. The states are then of first order."""
        self._reactions: list[Floats] = []
        self._names: list[str] = []
        self._takes_bow = np.zeros(self.frame.model.member_count, dtype=bool)

    @property
    def second_order(self) -> bool:
        """Whether the states are of second order."""
        return self.method.second_order and self.failure is None

    @property
    def buckles(self) -> bool:
        """Whether the analysis failed for want of stiffness."""
        return isinstance(self.failure, Unstable | NotConverged)

    @property
    def design_factor(self) -> float:
        """The sway factor with the stiffness that the standard gives a second-order analysis."""
        return self.sway.factor / self.asked.rules.load_scale

    @property
    def utilization(self) -> float:
        """That of the frame as a whole: at least 1 if it is not shown to stand."""
        lack = self.asked.rules.safety / (LEAST_SHARE * self.sway.factor) if self.method.second_order else 0.0
        return lack if self.failure is None else max(lack, 1.0, 1 / self.design_factor if self.buckles else 0.0)

    @property
    def stands(self) -> bool:
        return self.failure is None and self.utilization <= PASSES_UP_TO

    @property
    def states(self) -> UltimateStates:
        """The reactions in the states that have been `read`."""
        return UltimateStates(np.concatenate(self._reactions), self._names)

    def read(self, demands: DemandsOf, standards: Sequence[Standard], context: Context) -> Demands:
        """The `demands` of the states in which to check the members, each of which has one of the `standards`."""
        if self.method.second_order:
            try:
                self._require_work(context)
            except Refusal as refusal:
                self.failure = refusal
        if self.second_order:
            try:
                return demands(self._recorded(self.solve(standards)), amplify=False)
            except (Unstable, NotConverged) as error:
                self.failure = error
        return demands(self._recorded(self.solve(standards)), amplify=True)

    def solve(self, standards: Sequence[Standard]) -> Iterator[SolvedStates]:
        """The states, solved anew. After `read` they are those in which the members were checked."""
        if self.second_order:
            return self._imperfect.second_order(self.asked.rules.load_scale, self._bows(standards))
        return self._imperfect.first_order()

    def _require_work(self, context: Context) -> None:
        model = self.frame.model
        solves = 2 * model.plane_count * len(self.combinations)
        each = _WORK_TOGETHER * model.member_count
        if not covers(self.sway.structure.elements) or model.one_way is not None:
            each = _WORK_ALONE * (model.member_count + _MEMBERS_PER_SOLVE)
        context.limits.require("work", solves * each, "/model")

    def _recorded(self, solved: Iterator[SolvedStates]) -> Iterator[SolvedStates]:
        self._reactions, self._names = [], []
        self._takes_bow[:] = False
        for states in solved:
            self._reactions.append(states.solution.reactions)
            self._names += [self.combinations.names[row] for row in states.combination]
            if states.takes is not None:
                self._takes_bow |= states.takes.any(axis=0)
            yield states

    def limit(self, design_factor: float) -> Movements:
        """The frame's flexibility in its weakest mode, against that which would give it this `design_factor`."""
        structure, model = self.sway.structure, self.frame.model
        nodal = self.sway.chords.nodal_loads(structure, self.sway.couples())
        whole = Pieces(np.arange(model.member_count), np.zeros(model.member_count), model.lengths)
        swayed = structure.solve(Loads(whole, nodal))
        flexibility = Movements(np.array([1 / self.sway.factor]), virtual_work(swayed, swayed))
        return flexibility.scaled(design_factor * self.asked.rules.load_scale)

    def safety_limit(self) -> Movements | None:
        """The limit that the standard's factor of safety against buckling sets, if it sets one."""
        rules = self.asked.rules
        needed = rules.safety and self.method.second_order and self.sway.weights.any()
        return self.limit(rules.safety / LEAST_SHARE / rules.load_scale) if needed else None

    def warn(self, context: Context) -> None:
        rules, sway = self.asked.rules, self.sway
        sways = f"The joints sway at about {sway.factor:.3g} times {quoted(self.combinations.names[sway.combination])}."
        if self.failure is not None:
            self._warn_of_failure(self.failure, context)
            cause = f"{sways} The frame needs a second-order analysis, and has the first-order forces instead."
        elif not self.stands:
            cause = f"{sways} With its members' own bending the frame may lack the safety of {rules.safety:g}."
        else:
            cause = ""
        if cause:
            remedy = f"{_REMEDY}: {self._moving_most()}." if self.buckles or self.failure is None else ""
            context.warn("sway-sensitive", f"{cause} So the design does not pass. {remedy}".strip())
        bowed = [self.frame.members.ids[member] for member in np.flatnonzero(self._takes_bow)]
        given = self.asked.second_order and self.asked.sway_imperfections
        if self.second_order and sway.factor < rules.first_order_from and (bowed or not given):
            bow = f" The members {listed(bowed)} were also bowed in the shape in which the joints give way." * bool(
                bowed
            )
            context.warn(
                "second-order-applied",
                f"{sways} Below {rules.first_order_from:.3g} the frame needs a second-order analysis. It was designed "
                f"by one, leaning by {self.method.sway_imperfections.max():g} each way; 'model' has the worst.{bow}",
            )

    def _warn_of_failure(self, failure: Unstable | NotConverged | Refusal, context: Context) -> None:
        if isinstance(failure, Unstable):
            name = self.combinations.names[failure.case or 0]
            code, reason = "past-buckling", f"With its imperfections the frame buckles or snaps under {quoted(name)}."
            if self.asked.rules.load_scale != 1:
                reason += " The standard lowers its stiffness for this analysis."
        else:
            code, reason = "second-order-failed", failure.message if isinstance(failure, Refusal) else str(failure)
        context.warn(code, f"A second-order analysis was needed, and has no result. {reason}")

    def _moving_most(self) -> str:
        sizes = np.linalg.norm(self.sway.shape(), axis=1)
        return listed([self.frame.nodes.ids[node] for node in np.flatnonzero(sizes >= 0.9 * sizes.max())])

    def _bows(self, standards: Sequence[Standard]) -> Bows:
        model, properties = self.frame.model, self.frame.properties
        sections = SectionArrays.of(properties.sections)
        angles, strengths = np.empty((2, model.member_count)), np.empty(model.member_count)
        scales = np.ones(len(self.combinations))
        keys = np.array([id(standard) for standard in standards])
        for first in np.unique(keys, return_index=True)[1]:
            standard, members = standards[first], keys == keys[first]
            angles[:, members] = standard.bow_imperfections(sections)[:, properties.section_of[members]]
            strengths[members] = standard.rough_strength()
            scales = np.maximum(scales, standard.bow_load_scale(self.combinations.duration))
        return Bows(model.by_plane(*angles), scales, strengths / properties.of_material("E"))
