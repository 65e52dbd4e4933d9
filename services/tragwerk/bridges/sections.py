"""The influence lines of many sections of a level deck, from those at the starts of its members.

Only a load between a member's start and a section tells their forces apart, so statics does the rest without a solve.
"""

import numpy as np

from tragwerk.bridges.deck import Deck
from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.effects import Effect, LoadEffects
from tragwerk.mechanics.model import RY, UZ
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.structure import Structure

_ROUND_OFF = 1e-11


class SectionLines:
    def __init__(self, deck: Deck, structure: Structure) -> None:
        self._deck, self._structure = deck, structure
        self._at_start: dict[int, Floats] = {}
        """By member: (shear and moment, powers, pieces)."""

    def lines(self, x: Floats, left: Flags, *, moment: bool) -> Piecewise:
        """The lines of the moment, or else of the shear, with cuts just right or `left` of the positions `x`."""
        deck, width = self._deck, self._deck.count + 2
        deck.model.allow(16 * len(x) * (width + 1))
        member, at = deck.locate(x, left)
        needed, source = np.unique(member, return_inverse=True)
        shears, moments = self._starts(needed.tolist())

        # The member's own piece comes twice: before the cut, and beyond it.
        rows, before, columns = np.arange(len(x)), member + 1, np.arange(width + 1)
        piece = columns - (columns > before[:, None])
        cubics, start = shears[:, source[:, None], piece], np.append(deck.x[0], deck.x)[piece]
        if moment:
            cubics = moments[:, source[:, None], piece] + at[:, None] * cubics
            cubics[0, rows, before] -= at
            cubics[1, rows, before] += 1.0
        else:
            cubics[0, rows, before] -= 1.0
        cubics[:, rows, before + 1] = polynomials.shifted(cubics[:, rows, before + 1], at)
        start[rows, before + 1] += at

        length = np.diff(start, append=deck.x[-1])
        size = deck.model.size if moment else 1.0
        cubics *= polynomials.evaluate(np.abs(cubics), length) > _ROUND_OFF * size
        kept = (length > deck.tolerance) | (columns == 0) | (columns == width)
        pieces = Pieces.between(np.nonzero(kept)[0], start[kept], np.full(len(x), deck.x[-1]))
        return Piecewise(pieces, cubics[:, kept])

    def _starts(self, members: list[int]) -> Floats:
        """(shear and moment, powers, members, pieces). A search asks for the same members again and again."""
        if new := [member for member in members if member not in self._at_start]:
            forces = LoadEffects.of(Effect("force", member, force) for member in new for force in (UZ, RY))
            lines = self._deck.lines(self._structure, forces)
            by_member = lines.coefficients.reshape(4, len(new), 2, -1).transpose(1, 2, 0, 3)
            self._at_start.update(zip(new, by_member, strict=True))
        return np.stack([self._at_start[member] for member in members], axis=2)
