"""A deck that runs along X: cuts and deflections by position, for beams and stiffening girders alike."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.effects import LoadEffects
from tragwerk.mechanics.influence import Path, influence_lines
from tragwerk.mechanics.loads import LoadSet
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.pieces import SAME_POSITION, Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.structure import Structure

DOWN = np.array([0.0, 0.0, -1.0])
_CASES_AT_ONCE = 64


@dataclass(frozen=True)
class Deck:
    """The first `count` members of a model. Member i runs from node i to node i + 1; positions are values of X."""

    model: BarModel
    count: int

    @cached_property
    def x(self) -> Floats:
        return self.model.coordinates[: self.count + 1, 0]

    @cached_property
    def cosines(self) -> Floats:
        return np.diff(self.x) / self.model.lengths[: self.count]

    @cached_property
    def tolerance(self) -> float:
        return SAME_POSITION * float(self.x[-1] - self.x[0])

    def locate(self, x: Floats, left: Flags | bool = False) -> tuple[Ints, Floats]:
        """The member just right or `left` of each position, and the distance from its start; at an end, the nearest."""
        nudged = x + np.where(left, -self.tolerance, self.tolerance)
        member = (self.x.searchsorted(nudged) - 1).clip(0, self.count - 1)
        return member, ((x - self.x[member]) / self.cosines[member]).clip(0.0, self.model.lengths[member])

    def lines(self, structure: Structure, effects: LoadEffects) -> Piecewise:
        """Influence lines of a load that travels over the deck."""
        lines = influence_lines(structure, effects, Path.direct(np.arange(self.count)))
        old = lines.pieces
        return Piecewise(Pieces(old.line, old.start + self.x[0], old.length), lines.coefficients)

    def deflection_lines(self, structure: Structure, x: Floats) -> Piecewise:
        """By Maxwell's theorem, the line of a deflection is the deflection under a unit load at its place."""
        self.model.allow(len(x) * (self.count + min(len(x), _CASES_AT_ONCE)) * 16)
        parts = []
        for first in range(0, len(x), _CASES_AT_ONCE):
            shapes = self._deflected(structure, x[first : first + _CASES_AT_ONCE])
            parts += [shapes[case] for case in range(shapes.coefficients.shape[1])]
        return Piecewise.stacked(parts)

    def along(self, diagram: Piecewise) -> Piecewise:
        """A diagram over the model's members as one line over the deck."""
        own = diagram.lines(0, self.count)
        member, cosine = own.pieces.line, self.cosines[own.pieces.line]
        pieces = Pieces(0 * member, self.x[member] + own.pieces.start * cosine, own.pieces.length * cosine)
        return Piecewise(pieces, polynomials.scaled(own.coefficients, 1 / cosine))

    def _deflected(self, structure: Structure, x: Floats) -> Piecewise:
        loads, (member, at) = LoadSet(self.model, len(x)), self.locate(x)
        # A load on a support is put on its node, so that it causes exactly nothing.
        node = np.where(x - self.x[member] > self.x[member + 1] - x, member + 1, member)
        on_node = np.abs(x - self.x[node]) <= self.tolerance
        forces = np.zeros((len(x), 6))
        forces[:, :3] = np.where(on_node[:, None], DOWN, loads.to_local(member, DOWN))
        loads.node(np.flatnonzero(on_node), node[on_node], forces[on_node])
        if not on_node.all():
            loads.point(np.flatnonzero(~on_node), member[~on_node], at[~on_node], forces[~on_node])
        shapes = self.along(structure.solve(loads.build()).displacement(DOWN))
        return Piecewise(shapes.pieces, shapes.coefficients[:4])
