"""Which joints hold a line of beams across its axis, and which only hang on it."""

from collections.abc import Iterator
from dataclasses import dataclass
from heapq import heappop, heappush

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints, ranges
from tragwerk.mechanics.model import RX, RY, RZ, UY, UZ, BarModel
from tragwerk.mechanics.rigid_arms import rigid_bodies
from tragwerk.model.physical_members import PhysicalMembers

BUCKLING_DIRECTIONS = (UZ, UY)
"""The local axis along which a member moves when it bends about y, and about z."""
_ACTS = np.sin(np.radians(1.0))
"""A support or a bar acts along a direction if its cosine with it exceeds this."""


@dataclass(frozen=True)
class Holds:
    """Arrays of the shape (2, members, 2): for bending about y and about z, at each side of each member."""

    held: Flags
    """A support acts that way, or a member meets the line that leads to a support by another way."""
    supported: Flags
    """A support acts that way."""
    clamped: Flags
    """A support keeps the member from turning in that plane."""
    hinged: Flags
    """The member passes on no moment or no shear in that plane."""
    yielding: Flags
    """It is hinged, or joined by a spring that acts in that plane."""
    analysed: Flags
    """Whether the model bends in that plane. Out of a plane model's plane it does not. Shape: (2, members)."""
    upward: Floats
    """The vertical part of the direction in which the member then deflects. Shape: (2, members)."""
    arms: Floats
    """How far beyond each side its node lies, along the line, where a rigid offset parts the two.

    Where a line ends at a rigid link and not on a support, the link adds its own reach along the line.

    Shape: (members, 2).
    """

    @classmethod
    def of_bars(cls, count: int) -> "Holds":
        """Pin-ended bars, held at both ends."""
        always = np.ones((2, count, 2), dtype=bool)
        return cls(always, ~always, ~always, always, always, always[..., 0], np.zeros((2, count)), np.zeros((count, 2)))


def find_holds(model: BarModel, lines: PhysicalMembers) -> Holds:
    """Out of a plane model's plane a joint counts as held wherever it is held in the plane."""
    across = model.axes[:, BUCKLING_DIRECTIONS].swapaxes(0, 1)
    analysed = np.ones(across.shape[:2], dtype=bool) if model.dimensions == 3 else np.abs(across[..., 1]) < 0.5
    against_moving = model.restrained[:, :3]

    def in_both_planes(flags: Flags) -> Flags:
        return np.asarray(flags | ~analysed[..., None] & flags[::-1])

    supported = in_both_planes(_restrains(model, against_moving, lines.nodes, across))
    hinged = _in_planes(model.releases, lines)
    yielding = hinged | _in_planes(None if model.end_springs is None else model.end_springs > 0, lines)
    clamped = _restrains(model, model.fixed[:, 3:], lines.nodes, across[::-1]) & ~yielding & analysed[..., None]
    grounded = np.asarray(against_moving.any(axis=1))
    by_members = _held_by_members(model, lines, across, grounded) & ~_loose_on_links(model, lines, across)
    held = supported | by_members & analysed[..., None]
    # A bar buckles between its pins, whatever they rest on.
    held = in_both_planes(held) | model.is_bar[:, None]
    arms = np.zeros(lines.nodes.shape)
    if model.offsets is not None:
        arms = lines.by_side(np.einsum("msi,mi->ms", model.offsets, model.axes[:, 0]) * [1, -1]).clip(min=0.0)
    if model.links:
        arms += _reach_of_links(model, lines) * ~supported.all(axis=0)
    return Holds(held, supported, in_both_planes(clamped), hinged, yielding, analysed, across[..., 2], arms)


def ends_at_links(model: BarModel, lines: PhysicalMembers) -> Iterator[tuple[Ints, Ints, Ints, Floats]]:
    """For each rigid link: its nodes, the beams whose lines end at it, their own ends there and the ways outward."""
    outer = lines.by_side(lines.at_ends)
    for nodes in rigid_bodies(model):
        tied = np.isin(model.ends, nodes)
        member, end = np.nonzero(tied & ~tied[:, ::-1] & outer & ~model.is_bar[:, None])
        yield nodes, member, end, model.axes[member, 0] * (2 * end - 1)[:, None]


def _reach_of_links(model: BarModel, lines: PhysicalMembers) -> Floats:
    """How far a rigid link prolongs the line at each side. Shape: (members, 2)."""
    reach = np.zeros(lines.nodes.shape)
    for nodes, member, end, outward in ends_at_links(model, lines):
        arms = model.coordinates[nodes, None] - model.coordinates[model.ends[member, end]]
        reach[member, end] = (arms * outward).sum(axis=-1).max(axis=0)
    return lines.by_side(reach)


def free_to_twist(model: BarModel, lines: PhysicalMembers) -> Flags:
    """The sides at which `t` is released, or no support, link or beam of another line resists the line's twist.

    Shape: (members, 2).
    """
    passed = np.broadcast_to(~model.is_bar[:, None, None], (*model.ends.shape, 3))
    if model.releases is not None:
        passed = passed & ~model.releases[..., RX:]
    # Sums of e eᵀ over the axes e about which a turn is resisted: by node, and by node and line.
    by_end = np.einsum("mea,mai,maj->meij", passed, model.axes, model.axes)
    axes = np.broadcast_to(np.eye(3), (model.node_count, 3, 3)) if model.support_axes is None else model.support_axes
    by_node = np.einsum("na,nai,naj->nij", model.restrained[:, RX:], axes, axes)
    np.add.at(by_node, model.ends, by_end)
    for nodes in rigid_bodies(model):
        by_node[nodes] = by_node[nodes].sum(axis=0)
    joint = np.unique(lines.of[:, None] * model.node_count + model.ends, return_inverse=True)[1].reshape(-1, 2)
    own = np.zeros((joint.size, 3, 3))
    np.add.at(own, joint, by_end)
    resisted = np.einsum("mi,meij,mj->me", model.axes[:, 0], by_node[model.ends] - own[joint], model.axes[:, 0])
    return lines.by_side(~passed[..., 0] | (resisted <= _ACTS**2))


def _in_planes(forces: Flags | None, lines: PhysicalMembers) -> Flags:
    """Whether the shear or the moment of each plane is among the end forces marked in (m, 2, 6).

    Shape: (2, members, 2).
    """
    if forces is None:
        return np.zeros((2, *lines.nodes.shape), dtype=bool)
    return np.array([lines.by_side(forces[..., shear] | forces[..., moment]) for shear, moment in ((UZ, RY), (UY, RZ))])


def _restrains(model: BarModel, restrained: Flags, nodes: Ints, directions: Floats) -> Flags:
    """Whether one of a node's three restraints has a part along the member's direction.

    Shape: (2, members, 2).
    """
    axes = np.eye(3) if model.support_axes is None else model.support_axes[nodes]
    cosines = np.abs(axes @ directions[:, :, None, :, None])[..., 0]
    return np.asarray(((cosines > _ACTS) & restrained[nodes]).any(axis=-1))


def _held_by_members(model: BarModel, lines: PhysicalMembers, across: Floats, grounded: Flags) -> Flags:
    """A beam or a rigid link holds the line both ways, a bar along itself, and a diaphragm in its own plane."""
    ways = _Ways(model, grounded)
    sides = lines.nodes[lines.order].ravel().tolist()
    bounds = zip(lines.members.first.tolist(), lines.members.last.tolist(), strict=True)
    of, is_bar = lines.of.tolist() + [-1] * len(model.links), model.is_bar[lines.order].tolist()
    found = [
        (line * model.node_count + node, member)
        for line, (first, last) in enumerate(bounds)
        if not is_bar[first]
        for node, member in ways.holding(list(dict.fromkeys(sides[2 * first : 2 * last + 2])), line, of)
    ]
    keys, holders = np.array(sorted(found), dtype=np.intp).reshape(-1, 2).T
    sought = (lines.of[:, None] * model.node_count + lines.nodes).ravel()
    side, rank = ranges(keys.searchsorted(sought, "right") - keys.searchsorted(sought))
    holder = holders[keys.searchsorted(sought)[side] + rank]
    directions = np.concatenate([model.axes[:, 0], np.tile([0.0, 0.0, 1.0], (len(model.links), 1))])
    cosines = np.abs((across[:, side // 2] * directions[holder]).sum(axis=-1))
    only_along = np.append(model.is_bar, [False] * len(model.links)).astype(bool)[holder]
    only_across = np.array([False] * model.member_count + [link.is_diaphragm for link in model.links])[holder]
    held = np.zeros((2, len(sought)), dtype=bool)
    for axis, acts in enumerate(np.where(only_along, cosines > _ACTS, ~only_across | (1 - cosines**2 > _ACTS**2))):
        held[axis, side[acts]] = True
    return held.reshape(2, -1, 2)


def _loose_on_links(model: BarModel, lines: PhysicalMembers, across: Floats) -> Flags:
    """A rigid link that meets no other line of beams holds only the ways in which its supports and bars act."""
    loose = np.zeros((2, *lines.nodes.shape), dtype=bool)
    for nodes in rigid_bodies(model):
        tied = np.isin(lines.nodes, nodes)
        member, side = np.nonzero(tied & ~model.is_bar[:, None])
        if len(np.unique(lines.of[member])) == 1:
            ways = across[:, member]
            by_supports = _restrains(model, model.restrained[:, :3], nodes[None], ways).any(axis=-1)
            by_bars = (np.abs(ways @ model.axes[tied.any(axis=1) & model.is_bar, 0].T) > _ACTS).any(axis=-1)
            loose[:, member, side] = ~(by_supports | by_bars)
    return loose


class _Ways:
    """The model as a graph, in which ways to the supports are sought.

    A link is a further node, with one further member to all of its own.
    """

    def __init__(self, model: BarModel, grounded: Flags) -> None:
        self.neighbours: list[list[tuple[int, int]]] = [[] for _ in range(model.node_count)]
        for member, (start, end) in enumerate(model.ends.tolist()):
            self.neighbours[start].append((end, member))
            self.neighbours[end].append((start, member))
        for number, link in enumerate(model.links, model.member_count):
            for node in link.nodes.tolist():
                self.neighbours[node].append((len(self.neighbours), number))
            self.neighbours.append([(node, number) for node in link.nodes.tolist()])
        far = len(self.neighbours)
        self.steps = [0 if flag else far for flag in grounded.tolist()] + [far] * len(model.links)
        """By node: how many members lie between it and the nearest support."""
        queue = np.flatnonzero(grounded).tolist()
        for node in queue:
            for other, _ in self.neighbours[node]:
                if self.steps[other] > self.steps[node] + 1:
                    self.steps[other] = self.steps[node] + 1
                    queue.append(other)

    def holding(self, nodes: list[int], line: int, line_of: list[int]) -> Iterator[tuple[int, int]]:
        """The joints of a line, each with the members that hold it there.

        Without the line's nodes the rest falls into parts. One that has a support holds the line. One that has none
        holds it only if it spans between two joints that are held anyway, as a truss does or the ties under a beam.
        """
        on_line, nearest = set(nodes), min(self.steps[node] for node in nodes)
        part_of: dict[int, int] = {}
        held = {node for node in nodes if self.steps[node] == 0}
        hanging: dict[int, list[tuple[int, int]]] = {}
        for node in nodes:
            for other, member in self.neighbours[node]:
                if line_of[member] == line or other in on_line:
                    continue
                if other not in part_of:
                    self._explore(other, on_line, nearest, part_of)
                if part_of[other] < 0:
                    held.add(node)
                    yield node, member
                else:
                    hanging.setdefault(part_of[other], []).append((node, member))
        for joints in hanging.values():
            if len(held.intersection(node for node, _ in joints)) > 1:
                yield from joints

    def _explore(self, start: int, on_line: set[int], nearest: int, part_of: dict[int, int]) -> None:
        """Name the part of the nodes around `start` by that node, or by -1 once a way to a support is certain.

        From a node that is no farther from a support than the line is, the shortest way does not touch the line.
        """
        seen, front, part = {start}, [(self.steps[start], start)], start
        while front:
            steps, node = heappop(front)
            if steps <= nearest or node in part_of:
                part = -1
                break
            for other, _ in self.neighbours[node]:
                if other not in seen and other not in on_line:
                    seen.add(other)
                    heappush(front, (0 if other in part_of else self.steps[other], other))
        part_of.update(dict.fromkeys(seen, part))
