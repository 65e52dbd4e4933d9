"""The influence lines of an envelope, whose effects far outnumber the nodes of the path."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.effects import LoadEffects
from tragwerk.mechanics.influence import Path, influence_lines
from tragwerk.mechanics.loads import Loads, LoadSet
from tragwerk.mechanics.mixed_method import MemberLoading, MixedMethod
from tragwerk.mechanics.model import UZ, BarModel
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.structure import Structure

_WORTH_ANOTHER_FACTOR = 5_000
"""From this many load cases times members, the mixed method repays its factorisation."""
_ROUND_OFF = 1e-11
_PIECES_AT_ONCE = 30_000


class ManyLines:
    """The lines of a structure's effects: from unit loads on the path, where that is less work than reciprocity."""

    def __init__(self, structure: Structure, effects: LoadEffects) -> None:
        self._structure, self._effects = structure, effects
        self._loadings: dict[bytes, MemberLoading] = {}

    def ordinates(self, nodes: Ints) -> Floats:
        """Each effect's value under a downward unit load on each node. Shape: (effects, nodes)."""
        if not self._repays(len(nodes)) or self._mixed is None:
            return self._effects.under(self._structure, nodes.tolist(), _unit_loads)
        self._structure.model.allow(len(nodes) * len(self._effects))
        return self._mixed.ordinates(nodes)

    def lines(self, members: Ints, rows: Ints, *, of: int) -> Piecewise:
        """The lines of the effects `rows`, out `of` so many in all, for a load that acts on a row of beams directly."""
        model, path = self._structure.model, Path.direct(members)
        if of < 2 * len(members) or not self._repays(of) or self._mixed is None:
            lines = influence_lines(self._structure, self._effects.take(rows), path)
        else:
            if (key := members.tobytes()) not in self._loadings:
                self._loadings[key] = self._mixed.along(members, path.nodes(model)[[0, -1]])
            x = path.positions(model)
            start, length = np.append(0.0, x), np.pad(np.diff(x), 1)
            pieces = Pieces(
                np.arange(len(rows)).repeat(len(start)), np.tile(start, len(rows)), np.tile(length, len(rows))
            )
            lines = Piecewise(pieces, self._loadings[key].cubics(rows).reshape(4, -1))
        size = polynomials.evaluate(np.abs(lines.coefficients), lines.pieces.length)
        noise = np.maximum(self._unit_noise[rows], _ROUND_OFF * lines.pieces.reduce(np.maximum, size))
        return lines * (size > lines.pieces.per_piece(noise))

    def _repays(self, cases: int) -> bool:
        return cases * self._structure.model.member_count >= _WORTH_ANOTHER_FACTOR

    @cached_property
    def _unit_noise(self) -> Floats:
        return self._effects.round_off(self._structure.model, np.ones(1), np.zeros(1))[:, 0]

    @cached_property
    def _mixed(self) -> MixedMethod | None:
        return MixedMethod.of(self._structure, self._effects)


def in_batches(rows: Ints, pieces: int) -> list[Ints]:
    """The `rows` in batches whose lines, of so many `pieces` each, fit the cache."""
    at_once = max(_PIECES_AT_ONCE // pieces, 1)
    return [rows[first : first + at_once] for first in range(0, len(rows), at_once)]


def _unit_loads(model: BarModel, nodes: Sequence[int]) -> Loads:
    loads = LoadSet(model, len(nodes))
    loads.node(np.arange(len(nodes)), np.array(nodes), -np.eye(6)[UZ])
    return loads.build()
