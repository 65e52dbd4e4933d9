"""A beam as a bar model, and the model's results in a beam's signs."""

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from tragwerk.beams.layout import BeamLayout
from tragwerk.beams.loading import Loading
from tragwerk.beams.stiffness import Stiffness
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.failures import Unstable
from tragwerk.mechanics.loads import Loads, LoadSet
from tragwerk.mechanics.model import RY, UX, UZ, BarModel
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.short_beams import BeamDiagrams, Hold, ShortBeam
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal

if TYPE_CHECKING:
    from tragwerk.mechanics.structure import Structure

_DOWNWARD = np.array([0.0, 0, -1])
_FORCE_AND_COUPLE = np.array([[0.0, 0, -1, 0, 0, 0], [0, 0, 0, 0, 1, 0]])


class BeamResults(NamedTuple):
    """All have the batch axes (cases, beams). A diagram's lines are the spans, with positions along the beam."""

    moment: Piecewise
    deflection: Piecewise
    """Downward; meaningless where the stiffness is unknown."""
    reactions: Floats
    """(2, cases, beams, supports): upward forces, and clockwise couples."""


class BeamStructure:
    """A beam along X, ready for loads; with arrays of stiffness, that many separate beams in one model.

    Without a stiffness EI is 1 and springs are rigid, which changes no force where `resolve_stiffness` allows it.
    """

    def __init__(self, layout: BeamLayout, stiffness: Stiffness | None, context: Context) -> None:
        self.layout = layout
        self.stiffness = stiffness
        self.count = 1 if stiffness is None or isinstance(stiffness.EI, float) else len(stiffness.EI)
        self._springs = [support for support in layout.supports if support.stiffness and stiffness is not None]
        self._context = context

    @cached_property
    def structure(self) -> "Structure":
        from tragwerk.model.frame import Frame  # On use: a short beam does without it, and so without SciPy.

        return Frame.generated(self.model).structure(self._context, nearly_loose=self._too_soft())

    def solve(self, loading: Loading, case_count: int = 1, settling: int | None = None) -> BeamResults:
        """The supports settle in the case `settling`, if one is named."""
        short = self._as_short_beam()
        if self.layout.ground is None and short.suits(len(loading.lines) + len(loading.points)):
            pieces, moment, deflection, reactions = short.solve(*loading, case_count, settling)
        else:
            pieces, moment, deflection, reactions = self._solve_model(loading, case_count, settling)
        span = np.array(self.layout.bounds[1:]).searchsorted(pieces.line, "right")
        spans = Pieces(span, pieces.start + np.array(self.layout.nodes)[pieces.line], pieces.length)
        return BeamResults(Piecewise(spans, moment), Piecewise(spans, deflection), reactions)

    def _as_short_beam(self) -> ShortBeam:
        layout, stiffness = self.layout, np.empty((2, self.count))
        stiffness[0], stiffness[1] = self.stiffness or Stiffness(1.0)
        holds = {
            s.node: Hold(s.type == "fixed", 1 / s.stiffness if self._springs and s.stiffness else 0.0, s.settlement)
            for s in layout.supports
        }
        return ShortBeam(layout.nodes, holds, layout.hinges, stiffness[0], stiffness[1])

    def _solve_model(self, loading: Loading, case_count: int, settling: int | None) -> BeamDiagrams:
        supports = self.layout.supports
        try:
            solution = self.structure.solve(self.loads(loading, case_count, settling))
        except Unstable:
            raise self._too_soft() from None
        at_nodes = solution.reactions.reshape(case_count, self.count, -1, 6).transpose(3, 0, 1, 2)
        reactions = at_nodes[[UZ, RY]][..., [support.node for support in supports]]
        if settling is not None and self._springs:
            reactions[0, settling] -= [support.stiffness * support.settlement for support in supports]
        moment, rise = solution.force("My"), solution.local_displacement(UZ)
        pieces, each = moment.pieces, len(moment.pieces) // self.count
        first = Pieces(pieces.line[:each], pieces.start[:each], pieces.length[:each])
        shape = (-1, case_count, self.count, each)
        return BeamDiagrams(first, moment.coefficients.reshape(shape), -rise.coefficients.reshape(shape), reactions)

    @cached_property
    def model(self) -> BarModel:
        layout, count = self.layout, self.count
        size = len(layout.nodes)
        coordinates, fixed = np.zeros((count, size, 3)), np.zeros((count, size, 6), dtype=bool)
        coordinates[..., 0] = layout.nodes
        fixed[..., UX] = True
        springs = np.zeros((count, size, 6)) if self._springs else None
        for support in layout.supports:
            if springs is not None and support.stiffness:
                springs[:, support.node, UZ] = support.stiffness
            else:
                fixed[:, support.node, UZ] = True
            if support.type == "fixed":
                fixed[:, support.node, RY] = True
        releases = None
        if layout.hinges:
            releases = np.zeros((count * (size - 1), 2, 6), dtype=bool)
            releases.reshape(count, -1, 2, 6)[:, layout.hinges, 0, RY] = True
        bending, shear = (
            value if isinstance(value, float) else value.repeat(size - 1) for value in self.stiffness or Stiffness(1.0)
        )
        return BarModel(
            dimensions=2,
            coordinates=coordinates.reshape(-1, 3),
            ends=np.arange(count * size).reshape(count, size).repeat(2, axis=1)[:, 1:-1].reshape(-1, 2),
            fixed=fixed.reshape(-1, 6),
            EA=1.0,
            EIy=bending,
            GAz=shear,
            releases=releases,
            foundation=None if layout.ground is None else np.tile(layout.ground, count)[:, None] * np.eye(3)[UZ],
            springs=None if springs is None else springs.reshape(-1, 6),
            most_numbers=self._context.limits.work,
        )

    def loads(self, loading: Loading, case_count: int = 1, settling: int | None = None) -> Loads:
        """The loads on `model`."""
        self.model.allow(16 * self.count * (len(loading.lines) + len(loading.points)))
        loads, size = LoadSet(self.model, case_count), len(self.layout.nodes)
        beams = np.arange(self.count)[:, None]
        if loading.lines:
            case, member, start, end, first, last = np.array(loading.lines).T
            vectors = first[:, None] * _DOWNWARD, last[:, None] * _DOWNWARD
            loads.line(case, member + (size - 1) * beams, start, end, *vectors)
        if loading.points:
            rows = np.array(loading.points)
            loads.point(rows[:, 0], rows[:, 1] + (size - 1) * beams, rows[:, 2], rows[:, 3:] @ _FORCE_AND_COUPLE)
        for support in self.layout.supports:
            if settling is not None and support.settlement:
                nodes, sinking = support.node + size * beams[:, 0], support.settlement * _FORCE_AND_COUPLE[0]
                if self._springs and support.stiffness:
                    loads.node(settling, nodes, support.stiffness * sinking)
                else:
                    loads.movement(settling, nodes, sinking)
        return loads.build()

    def _too_soft(self) -> Refusal:
        message = (
            "The beam is so nearly a mechanism that no digit of the answer could be trusted. Look for a spring or a "
            "section in the wrong unit, or for supports, hinges and ends that almost coincide."
        )
        return Refusal("unstable-structure", message, self.layout.pointer)
