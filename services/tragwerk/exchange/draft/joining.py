"""Merges a draft's points into nodes, and splits its bars at the nodes that lie on them."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.geometry import norm
from tragwerk.exchange.draft.names import Names
from tragwerk.exchange.draft.parts import Bar, NodeAction
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.model import proximity
from tragwerk.wire.dimensions import LENGTH
from tragwerk.wire.errors import invalid, quoted

_USUAL_TOLERANCE = 1e-3
_SHARE_OF_EXTENT = 1e-4


@dataclass(slots=True, eq=False)
class Piece:
    """The part of a bar between two nodes, which becomes a member."""

    bar: Bar
    segment: int
    start: int
    end: int
    span: tuple[float, float]
    """Its ends, as distances along the bar."""
    length: float
    offsets: Floats | None = None
    """From its nodes to its centre line, if that lies off them. Shape: (2, 3)."""
    id: str = ""


@dataclass
class Skeleton:
    """Nodes are known by the index of the first of their points."""

    positions: Floats
    tolerance: float
    node_of: list[int]
    node_ids: dict[int, str]
    pieces: dict[Bar, list[Piece]]
    rigid: dict[str, list[int]] = field(default_factory=dict)
    """The nodes of each rigid link, by its id."""

    def all_pieces(self) -> list[Piece]:
        return [piece for pieces in self.pieces.values() for piece in pieces]

    def chord(self, piece: Piece) -> Floats:
        """From the start of a piece's centre line to its end."""
        between: Floats = self.positions[piece.end] - self.positions[piece.start]
        return between if piece.offsets is None else between + piece.offsets[1] - piece.offsets[0]

    def links(self) -> Ints:
        """Each piece's start and end."""
        return np.array([(piece.start, piece.end) for piece in self.all_pieces()])


def default_tolerance(positions: Floats) -> float:
    return min(_USUAL_TOLERANCE, _SHARE_OF_EXTENT * float(np.ptp(positions, axis=0).max()))


def join(draft: Draft, tolerance: float | None, *, touching: bool) -> Skeleton:
    """With `touching`, whatever touches is connected; without, only what the file says is."""
    positions = np.array([point.position for point in draft.points])
    tolerance = tolerance or default_tolerance(positions[[point for bar in draft.bars for point in bar.points]])
    node_of = _merge(draft, positions, tolerance, touching)
    stops = _stops(draft, positions, node_of, tolerance, touching)
    pieces = {bar: _split(draft, bar, positions, node_of, stops, tolerance) for bar in draft.bars}
    for bar in draft.bars:
        if not pieces[bar]:
            draft.findings.left_out(bar.label, "it is shorter than the tolerance")
    _drop_duplicates(draft, pieces)
    skeleton = Skeleton(positions, tolerance, node_of, {}, {bar: found for bar, found in pieces.items() if found})
    if not skeleton.pieces:
        shown = draft.context.units.show(tolerance, LENGTH)
        raise invalid("/tolerance", f"No bar in the file is longer than the tolerance of {shown}.")
    _tie(draft, skeleton)
    _name(draft, skeleton)
    return skeleton


def _merge(draft: Draft, positions: Floats, tolerance: float, touching: bool) -> list[int]:
    node_of: list[int] = proximity.clusters(positions, tolerance, draft.context.limits).tolist()
    gaps = np.linalg.norm(positions - positions[node_of], axis=1)
    for index, (point, node) in enumerate(zip(draft.points, node_of, strict=True)):
        if node == index:
            continue
        if point.name is not None and not touching:
            node_of[index] = index
        elif point.name is not None or gaps[index] > tolerance / 100:
            text = f"merged, being within {draft.context.units.show(tolerance, LENGTH)} of each other."
            draft.findings.add("nodes-merged", f"{point.label} with {draft.points[node].label}", text)
    return node_of


def _stops(
    draft: Draft, positions: Floats, node_of: list[int], tolerance: float, touching: bool
) -> dict[tuple[Bar, int], set[int]]:
    """The nodes at which each segment of each bar is split."""
    stops: dict[tuple[Bar, int], set[int]] = defaultdict(set)
    for bar in draft.bars:
        for point in bar.inner_points:
            segment, off = nearest_segment(bar, positions[list(pairwise(bar.points))], positions[point])[::2]
            stops[bar, segment].add(node_of[point])
            if off > tolerance and not draft.exact:
                thing = f"{draft.points[point].label} on {bar.label}"
                draft.findings.approximated(thing, "the node lies beside the member, which is kinked to meet it.")
    if touching:
        segments = [
            ((bar, index), node_of[start], node_of[end])
            for bar in draft.bars
            for index, (start, end) in enumerate(pairwise(bar.points))
            if node_of[start] != node_of[end]
        ]
        nodes = sorted(set(node_of))
        starts, ends = positions[[start for _, start, _ in segments]], positions[[end for _, _, end in segments]]
        limits = draft.context.limits
        found = proximity.points_on_segments(positions[nodes], starts, ends, tolerance, limits)
        for count, (index, node) in enumerate(found):
            limits.require("members", count)
            stops[segments[index][0]].add(nodes[node])
    _spare_pin_ended(draft, node_of, stops)
    return stops


def _spare_pin_ended(draft: Draft, node_of: list[int], stops: dict[tuple[Bar, int], set[int]]) -> None:
    """A pin-ended bar that is split where nothing else meets it would become a mechanism."""
    needed = [point for bar in draft.bars for point in bar.points] + [held.point for held in draft.restraints]
    needed += [action.point for case in draft.cases for action in case.actions if isinstance(action, NodeAction)]
    needed += [point for _, _, points in draft.links for point in points]
    uses = Counter([node_of[point] for point in needed] + [node for nodes in stops.values() for node in nodes])
    for (bar, _), nodes in stops.items():
        if bar.type != "beam":
            nodes -= {node for node in nodes if uses[node] == 1}


def nearest_segment(bar: Bar, segments: Floats, position: Floats) -> tuple[int, float, float]:
    """Which of a bar's `segments` is nearest to a position, how far along the bar that is, and how far beside it."""
    starts, along = segments[:, 0], segments[:, 1] - segments[:, 0]
    squares = np.maximum(np.einsum("ij,ij->i", along, along), 1e-300)
    shares = np.clip(np.einsum("ij,ij->i", position - starts, along) / squares, 0, 1)
    off = np.linalg.norm(starts + shares[:, None] * along - position, axis=1)
    segment = int(off.argmin())
    return segment, bar.stations[segment] + float(shares[segment] * squares[segment] ** 0.5), float(off[segment])


def _split(
    draft: Draft,
    bar: Bar,
    positions: Floats,
    node_of: list[int],
    stops: dict[tuple[Bar, int], set[int]],
    tolerance: float,
) -> list[Piece]:
    pieces, line = [], draft.centre_line(bar) if draft.exact else None
    for segment, ends in enumerate(pairwise(bar.points)):
        first, last = (node_of[point] for point in ends)
        if first == last:
            continue
        near, far = bar.stations[segment : segment + 2]
        start, end = (positions[ends[0]], positions[ends[1]]) if line is None else line[segment]
        inner = stops.get((bar, segment), set()) - {first, last}
        places = sorted(
            (near + float((positions[node] - start) @ (end - start)) / (far - near), node) for node in inner
        )
        chain = [(near, first), *((min(max(at, near), far), node) for at, node in places), (far, last)]
        for (begins, one), (ends_at, other) in pairwise(chain):
            offsets = None
            if line is not None:
                offsets = (
                    start
                    + np.outer([begins - near, ends_at - near], end - start) / (far - near)
                    - positions[[one, other]]
                )
                offsets *= (np.linalg.norm(offsets, axis=1) > tolerance)[:, None] & (np.abs(offsets) > 1e-9)
                # Nodes beside one place of the bar would leave a piece without a length.
                offsets = offsets + 0.0 if offsets.any() and ends_at - begins > tolerance else None
            if length := norm(
                positions[other] - positions[one] + (0.0 if offsets is None else offsets[1] - offsets[0])
            ):
                pieces.append(Piece(bar, segment, one, other, (begins, ends_at), length, offsets))
    return pieces


def _drop_duplicates(draft: Draft, pieces: dict[Bar, list[Piece]]) -> None:
    """In a drawing, that is. An analysis model may well mean two members side by side."""
    seen: dict[frozenset[int], Piece] = {}
    for bar, found in pieces.items():
        kept = []
        for piece in found:
            first = seen.setdefault(frozenset((piece.start, piece.end)), piece)
            if first is not piece:
                fate = "The stretch counts once, as the latter." if draft.drawing else "Both are kept."
                draft.findings.add("doubled-members", f"{bar.label} on {first.bar.label}", f"they overlap. {fate}")
            if first is piece or not draft.drawing:
                kept.append(piece)
        pieces[bar] = kept


def _tie(draft: Draft, skeleton: Skeleton) -> None:
    """Links that share a node are one body. One that no member meets is left out."""
    tied = [[skeleton.node_of[point] for point in points] for _, _, points in draft.links]
    pairs = np.array([pair for nodes in tied for pair in pairwise(nodes)], dtype=np.intp).reshape(-1, 2)
    body_of, names = proximity.pieces_of(len(skeleton.positions), pairs).tolist(), Names()
    met = {body_of[node] for node in skeleton.links().ravel().tolist()}
    bodies: dict[int, tuple[str, dict[int, None]]] = {}
    for (name, label, _), nodes in zip(draft.links, tied, strict=True):
        if not nodes or body_of[nodes[0]] not in met:
            draft.findings.left_out(label, "no imported member meets its nodes")
        elif len(set(nodes)) > 1:
            bodies.setdefault(body_of[nodes[0]], (name, {}))[1].update(dict.fromkeys(nodes))
    skeleton.rigid = {names.claim(name): list(nodes) for name, nodes in bodies.values()}


def _name(draft: Draft, skeleton: Skeleton) -> None:
    used = sorted(set(skeleton.links().ravel().tolist()).union(*skeleton.rigid.values()))
    draft.context.limits.require("nodes", len(used))
    draft.context.limits.require("members", len(skeleton.all_pieces()))
    names = Names()
    named = {node: names.claim(name) for node in used if (name := draft.points[node].name) is not None}
    skeleton.node_ids = {node: named.get(node) or names.claim(f"N{count}") for count, node in enumerate(used, 1)}
    names = Names()
    # Whole members first, so that a piece never takes a name that the file uses.
    for bar, pieces in sorted(skeleton.pieces.items(), key=lambda item: len(item[1]) > 1):
        for count, piece in enumerate(pieces, 1):
            piece.id = names.claim(bar.name if len(pieces) == 1 else f"{bar.name}.{count}")
        if any(one.segment == other.segment for one, other in pairwise(pieces)):
            thing = f"{bar.label} into {quoted(pieces[0].id)} to {quoted(pieces[-1].id)}"
            pinned = "" if bar.type == "beam" else " The member is pin-ended, so each is a hinge in it."
            draft.findings.add("member-split", thing, f"split at the nodes that lie on it.{pinned}")
