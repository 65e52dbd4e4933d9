"""Physical members: straight lines of beams that are one member to the engineer, however the model splits them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Flags, Floats, Ints, ranges
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.model.frame import Frame

STRAIGHT = float(np.cos(0.01))
"""The cosine of the greatest angle at which two members still lie in one line."""
CRANKED = np.cos(np.radians(30.0))
"""A line runs on through kinks up to this where they do not hold it: in a cantilever, and in space at a bare node."""


@dataclass(frozen=True)
class PhysicalMembers:
    """Lines of the model's m members, each member in one line. A bar is a line of its own.

    A member's two *sides* are in the line's direction, whichever way the member itself points.
    """

    order: Ints
    """The members, line after line, each line from its start to its end."""
    of: Ints
    """Each member's line."""
    nodes: Ints
    """The node at each side. Shape: (m, 2)."""
    signs: Floats
    """Whether local x, y and z point as those of the line (1) or against them (-1). Shape: (m, 3)."""
    member_lengths: Floats
    tips: Flags
    """The sides at which a line ends and nothing holds it. `cut` marks them. Shape: (m, 2)."""

    @classmethod
    def single(cls, lengths: Floats, nodes: Ints) -> "PhysicalMembers":
        """Each member by itself, held at both ends."""
        each = np.arange(len(lengths))
        return cls(each, each, nodes, np.ones((len(each), 3)), lengths, np.zeros((len(each), 2), dtype=bool))

    @cached_property
    def members(self) -> Pieces:
        """The members in `order`, as the pieces of their lines."""
        line, length = self.of[self.order], self.member_lengths[self.order]
        unplaced = Pieces(line, np.zeros(len(line)), length)
        return Pieces(line, unplaced.integrate(np.ones((1, len(line))))[0][0], length)

    @cached_property
    def begin(self) -> Floats:
        """Where along its line each member's first side is."""
        begin = np.empty(len(self.order))
        begin[self.order] = self.members.start
        return begin

    @property
    def lengths(self) -> Floats:
        return self.members.line_ends

    @property
    def ends(self) -> Ints:
        """The nodes at each line's start and end. Shape: (lines, 2)."""
        return self.nodes[self._outer, [0, 1]]

    @property
    def free(self) -> Flags:
        """Whether nothing holds the start and the end, which is then a tip. Shape: (lines, 2)."""
        return self.tips[self._outer, [0, 1]]

    @property
    def at_ends(self) -> Flags:
        """The sides at which a line starts or ends. Shape: (m, 2)."""
        marked = np.zeros(self.nodes.shape, dtype=bool)
        marked[self._outer, [0, 1]] = True
        return marked

    @cached_property
    def sides(self) -> Floats:
        """Where along its line each side is. Shape: (m, 2)."""
        return np.stack([self.begin, self.begin + self.member_lengths], axis=1)

    def by_side(self, by_end: NDArray[Any]) -> NDArray[Any]:
        """(m, 2), from values at each member's own start and end."""
        return np.where(self.signs[:, :1] > 0, by_end, by_end[:, ::-1])

    def places(self, marked: Flags) -> tuple[Ints, Floats]:
        """The lines and positions of the sides that are marked in (m, 2)."""
        return self.of[np.nonzero(marked)[0]], self.sides[marked]

    def along(self, members: Ints, at: Floats) -> Floats:
        """Positions from the members' own starts, as positions along their lines."""
        return self.begin[members] + np.where(self.signs[members, 0] > 0, at, self.member_lengths[members] - at)

    def cut(self, held: Flags, also: Flags) -> "PhysicalMembers":
        """The lengths between the sides that are `held`, cut `also` at further ones. Both are (m, 2)."""
        marked = (held | also)[self.order]
        begins = marked[:, 0] | np.roll(marked[:, 1], 1)
        begins[self.members.first] = True
        of = np.empty_like(self.of)
        of[self.order] = begins.cumsum() - 1
        return replace(self, of=of, tips=self.at_ends & ~held)

    def arrange(self, pieces: Pieces) -> tuple[Ints, Pieces]:
        """The pieces of the members' diagrams in order along the lines: their numbers, and their places there."""
        which, rank = ranges((pieces.last - pieces.first + 1)[self.order])
        member = self.order[which]
        onward = self.signs[member, 0] > 0
        piece = np.where(onward, pieces.first[member] + rank, pieces.last[member] - rank)
        length = pieces.length[piece]
        return piece, Pieces(self.of[member], self.along(member, pieces.start[piece] + length * ~onward), length)

    def joined(self, diagram: Piecewise, axis: int) -> Piecewise:
        """A diagram along the lines, from one along the members whose sign follows their local `axis`."""
        piece, places = self.arrange(diagram.pieces)
        signs = self.signs[diagram.pieces.line[piece]]
        coefficients = diagram.coefficients[..., piece] * signs[:, axis]
        if (back := signs[:, 0] < 0).any():
            from_end = polynomials.shifted(coefficients[..., back], places.length[back])
            coefficients[..., back] = polynomials.scaled(from_end, -1.0)
        return Piecewise(places, coefficients)

    @property
    def _outer(self) -> Ints:
        """The first and the last member. Shape: (lines, 2)."""
        return self.order[np.stack([self.members.first, self.members.last], axis=1)]


def find_physical_members(frame: Frame, splices: Sequence[tuple[int, int]] = ()) -> PhysicalMembers:
    """The longest lines, which run through every joint. Each points as its member of the lowest number does.

    They run through `splices` too: pairs of the ends of lines, numbered 2 × member + side, at different nodes.
    """
    model = frame.model
    count, mate = model.member_count, _mates(model).tolist()
    for one, other in splices:
        mate[one], mate[other] = other, one
    order: list[int] = []
    of, entry = np.full(count, -1), np.zeros(count, dtype=np.intp)
    for leader in range(count):
        if of[leader] < 0:
            line, end = of[order[-1]] + 1 if order else 0, 2 * leader
            # Walk back to the line's start. In a ring that is the leader itself.
            while mate[end] >= 0 and (end := mate[end] ^ 1) != 2 * leader:
                pass
            while end >= 0 and of[end // 2] < 0:
                order.append(end // 2)
                of[end // 2], entry[end // 2], end = line, end % 2, mate[end ^ 1]
    chain = np.array(order)
    nodes = np.where(entry[:, None] == 0, model.ends, model.ends[:, ::-1])
    signs = _signs(model.axes, chain, of)
    return PhysicalMembers(chain, of, nodes, signs, frame.drawn_lengths, np.zeros((count, 2), dtype=bool))


def kinks(model: BarModel, lines: PhysicalMembers) -> Flags:
    """For each member of `lines.order` but the last: whether the next one turns away from it."""
    along = (model.axes[:, 0] * lines.signs[:, :1])[lines.order]
    return np.asarray((along[1:] * along[:-1]).sum(axis=1) <= STRAIGHT)


def _mates(model: BarModel) -> Ints:
    """For each member end, numbered 2 × member + side, the end of the beam that goes on from it, or -1."""
    nodes, mate = model.ends.ravel(), np.full(2 * model.member_count, -1)
    ends = np.flatnonzero(~model.is_bar.repeat(2))
    ends = ends[np.argsort(nodes[ends], kind="stable")]
    # Each end pairs with every later one at its node.
    earlier, rank = ranges(nodes[ends].searchsorted(nodes[ends], "right") - np.arange(len(ends)) - 1)
    first, second = ends[earlier], ends[earlier + rank + 1]
    cosines = np.einsum("mij,mij->mi", model.axes[first // 2, :2], model.axes[second // 2, :2])
    onward = cosines[:, 0] * np.where(first % 2 == second % 2, -1, 1)
    outer = _outer_ends_of_cantilevers(model)
    cranked = outer[first] & outer[second ^ 1] | outer[second] & outer[first ^ 1]
    if model.dimensions == 3:
        cranked |= _bare_nodes(model)[nodes[first]]
    joined = np.flatnonzero(np.minimum(onward, np.abs(cosines[:, 1])) > np.where(cranked, CRANKED, STRAIGHT))
    joined = joined[np.argsort(-onward[joined], kind="stable")]
    for one, other in zip(first[joined].tolist(), second[joined].tolist(), strict=True):
        if mate[one] < 0 and mate[other] < 0:
            mate[one], mate[other] = other, one
    return mate


def bare_kinks(model: BarModel, lines: PhysicalMembers) -> Flags:
    """By node: whether two lines end there that run on within 30° of each other, and nothing else meets them."""
    outward, ending = np.zeros((model.node_count, 3)), np.zeros(model.node_count)
    member = lines.order[np.stack([lines.members.first, lines.members.last], axis=1)]
    np.add.at(outward, lines.ends, model.axes[member, 0] * lines.signs[member, :1] * [[1.0], [-1.0]])
    np.add.at(ending, lines.ends, ~model.is_bar[member])
    return np.asarray(_bare_nodes(model) & (ending == 2) & (1 - (outward**2).sum(axis=1) / 2 > CRANKED))


def _bare_nodes(model: BarModel) -> Flags:
    """Those at which two members meet, and no support or link."""
    return np.asarray((_attachments(model) == 2) & (np.bincount(model.ends.ravel(), minlength=model.node_count) == 2))


def _attachments(model: BarModel) -> Ints:
    """By node: how many members end there. A support or a link counts as two."""
    count: Ints = np.bincount(model.ends.ravel(), minlength=model.node_count) + 2 * model.restrained.any(axis=1)
    for link in model.links:
        count[link.nodes] += 2
    return count


def _outer_ends_of_cantilevers(model: BarModel) -> Flags:
    """By member end: whether only further cantilevers lie beyond it. They are cut off one by one, from their tips."""
    nodes, left = model.ends.ravel(), _attachments(model)
    # The sum of the numbers of a node's ends names the last one that is left.
    last = np.bincount(nodes, np.arange(len(nodes)), model.node_count).astype(np.intp)
    outer, tips = np.zeros(len(nodes), dtype=bool), np.flatnonzero(left == 1).tolist()
    for tip in tips:
        if left[tip] == 1:
            end = last[tip]
            outer[end], root = True, nodes[end ^ 1]
            left[root] -= 1
            last[root] -= end ^ 1
            if left[root] == 1:
                tips.append(root)
    return outer


def _signs(axes: Floats, order: Ints, of: Ints) -> Floats:
    """Carried from each member to the next, since a line may curve gently through any angle."""
    steps = np.ones((len(order), 3))
    steps[1:] = np.where(np.einsum("mij,mij->mi", axes[order[1:]], axes[order[:-1]]) < 0, -1.0, 1.0)
    signs = np.empty_like(steps)
    signs[order] = steps.cumprod(axis=0)
    return np.asarray(signs * signs[np.unique(of, return_index=True)[1][of]])
