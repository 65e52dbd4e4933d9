"""The effects whose envelopes a route reports, and their values and influence lines on a layout."""

from collections.abc import Iterator, Sequence

import numpy as np

from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.effects import Effect, LoadEffects, Term, deflection, member_force
from tragwerk.mechanics.many_lines import ManyLines, in_batches
from tragwerk.mechanics.model import UX, UZ
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.structure import Structure
from tragwerk.trusses.actions import Action, engine_loads
from tragwerk.trusses.layout import Chord, Layout
from tragwerk.wire.dimensions import DISPLACEMENT, FORCE, Dimension
from tragwerk.wire.errors import token


class NamedEffects:
    """A response's effects. Each is a sum of the engine's, and is named by the JSON Pointer of its envelope."""

    def __init__(self) -> None:
        self.rows: dict[str, int] = {}
        self.dimensions: list[Dimension] = []
        self.terms: list[Sequence[Term]] = []

    def __len__(self) -> int:
        return len(self.terms)

    def add(self, pointer: str | None, dimension: Dimension, *terms: Term) -> int:
        """Add an effect, and return its row. Without a pointer the effect is not reported as it is."""
        if pointer is not None:
            self.rows[pointer] = len(self)
        self.dimensions.append(dimension)
        self.terms.append(terms)
        return len(self) - 1

    def add_bars(self, layout: Layout) -> None:
        for bar in np.flatnonzero(layout.pinned).tolist():
            self.add(f"/bars/{token(layout.members.ids[bar])}/force", FORCE, (member_force(bar, "N"), 1.0))

    def add_reactions(self, layout: Layout) -> None:
        for node in layout.restraints.nodes.tolist():
            for name, component in (("vertical", UZ), ("horizontal", UX)):
                pointer = f"/reactions/{token(layout.nodes.ids[node])}/{name}"
                self.add(pointer, FORCE, (Effect("reaction", node, component), 1.0))

    def add_deflections(self, layout: Layout, nodes: Sequence[int]) -> None:
        for node in nodes:
            self.add(f"/deflection/{token(layout.nodes.ids[node])}", DISPLACEMENT, deflection(node))


class LayoutEffects(LoadEffects):
    """Effects on the structure of a layout, whose loads are actions and whose paths are chords."""

    def __init__(self, structure: Structure, layout: Layout, sums: Sequence[Sequence[Term]]) -> None:
        super().__init__(sums)
        self.structure, self.layout = structure, layout
        self._lines = ManyLines(structure, self)
        self._ordinates: dict[bytes, Floats] = {}

    def under_actions(self, actions: Sequence[Action]) -> Floats:
        """Each effect's value under each action. Shape: (effects, actions)."""
        return self.under(self.structure, actions, engine_loads)

    def lines(self, chord: Chord, rows: Ints) -> Iterator[Piecewise]:
        """The influence lines of the effects `rows` along a chord, in order, a few at a time."""
        for some in in_batches(rows, len(chord.x)):
            if chord.members is None:
                yield self._straight_lines(chord, some)
            else:
                yield self._lines.lines(chord.members, some, of=len(rows))

    def _straight_lines(self, chord: Chord, rows: Ints) -> Piecewise:
        """The lines by the lever rule, from unit loads: a chord has fewer nodes than the structure has effects."""
        if (key := chord.nodes.tobytes()) not in self._ordinates:
            self._ordinates[key] = self._lines.ordinates(chord.nodes)
        x = np.unique([*self.layout.extent, *chord.x])
        nearest = chord.x.searchsorted(x).clip(max=len(chord.x) - 1)
        return Piecewise.polylines(x, self._ordinates[key][rows][:, nearest])
