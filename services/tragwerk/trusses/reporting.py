"""The parts of a response that the three routes share."""

from collections.abc import Sequence

import numpy as np

from tragwerk.trusses.effects import LayoutEffects, NamedEffects
from tragwerk.trusses.layout import Layout
from tragwerk.trusses.loads import ChordName, TrussLineRequest
from tragwerk.trusses.response import Envelope, TrussBar, TrussNode, TrussReaction
from tragwerk.wire.context import Context
from tragwerk.wire.errors import did_you_mean, invalid, quoted, token
from tragwerk.wire.ids import IdIndex
from tragwerk.wire.lines import InfluenceLine, report_lines

_NUMBERS_PER_LINE = 200


class Report:
    """Hands out envelopes by their place in the response."""

    def __init__(self, layout: Layout, named: NamedEffects, envelopes: Sequence[Envelope]) -> None:
        self.layout = layout
        self._by_pointer = {pointer: envelopes[row] for pointer, row in named.rows.items()}

    def __getitem__(self, pointer: str) -> Envelope:
        return self._by_pointer[pointer]

    def nodes(self) -> dict[str, TrussNode]:
        points = self.layout.points.tolist()
        return {name: TrussNode(x=x, z=z) for name, (x, z) in zip(self.layout.nodes.ids, points, strict=True)}

    def bars(self) -> dict[str, TrussBar]:
        layout = self.layout
        members = zip(layout.members.ids, layout.links, layout.lengths.tolist(), layout.pinned, strict=True)
        return {
            name: TrussBar(start=start, end=end, length=length, force=self[f"/bars/{token(name)}/force"])
            for name, (start, end), length, pinned in members
            if pinned
        }

    def reactions(self) -> dict[str, TrussReaction]:
        pointers = {str(support.node): f"/reactions/{token(support.node)}" for support in self.layout.supports}
        return {
            name: TrussReaction(vertical=self[f"{pointer}/vertical"], horizontal=self[f"{pointer}/horizontal"])
            for name, pointer in pointers.items()
        }

    def deflection(self) -> dict[str, Envelope] | None:
        found = {name: self._by_pointer.get(f"/deflection/{token(name)}") for name in self.layout.nodes.ids}
        return {name: envelope for name, envelope in found.items() if envelope is not None} or None


def asked_lines(
    asked: Sequence[TrussLineRequest], named: NamedEffects, effects: LayoutEffects, context: Context
) -> dict[str, InfluenceLine]:
    context.limits.require("effects", len(asked), "/influence_lines")
    ids, layout = IdIndex((line.id for line in asked), "/influence_lines", "influence line").ids, effects.layout
    left, right = layout.extent
    rows, positions, numbers = [], [], 0
    by_chord: dict[ChordName | None, list[int]] = {}
    for index, line in enumerate(asked):
        pointer = f"/influence_lines/{index}"
        rows.append(_row_of(line.of, named, f"{pointer}/of"))
        x = layout.chord(line.chord, pointer).x
        numbers += 7 * len(x) + 3 * len(line.positions or ()) + _NUMBERS_PER_LINE
        context.limits.require("answer_numbers", numbers, "/influence_lines")
        if line.positions is not None:
            places = ((at, f"{pointer}/positions/{i}") for i, at in enumerate(line.positions))
            x = np.array([context.position(at, right, place, start=left, of="the span") for at, place in places])
        positions.append(x)
        by_chord.setdefault(line.chord, []).append(index)

    answers: dict[int, InfluenceLine] = {}
    for name, waiting in by_chord.items():
        for lines in effects.lines(layout.chords[name], np.array([rows[index] for index in waiting])):
            some, waiting = waiting[: lines.pieces.line_count], waiting[lines.pieces.line_count :]
            dimensions = [named.dimensions[rows[index]] for index in some]
            reported = report_lines(lines, dimensions, [positions[index] for index in some], context)
            answers.update(zip(some, reported, strict=True))
    return {name: answers[index] for index, name in enumerate(ids)}


def _row_of(of: str, named: NamedEffects, pointer: str) -> int:
    if of in named.rows:
        return named.rows[of]
    hint = did_you_mean(of, list(named.rows)[:2000]) or f" An example is {quoted(next(iter(named.rows)))}."
    if of.startswith(("/deflection/", "/beam/stress/")):
        hint = " Deflections and stresses have one only where the sections and the material give them."
    raise invalid(pointer, f"{quoted(of)} points to no envelope of this response.{hint}")
