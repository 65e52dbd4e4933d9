"""A beam's geometry, checked: its nodes, supports, hinges and spans."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from tragwerk.beams.kinematics import refuse_mechanism
from tragwerk.beams.request import Beam, BeamFoundation, BeamSupport, BeamSupportType
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.pieces import SAME_POSITION, Side
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import LENGTH
from tragwerk.wire.errors import Refusal, invalid


class PlacedSupport(NamedTuple):
    """A support on its node. `stiffness` is 0 unless it is a spring, and `listed` is its place in the request."""

    at: float
    node: int
    type: BeamSupportType
    stiffness: float
    settlement: float
    listed: int


@dataclass(frozen=True)
class BeamLayout:
    """A stable beam. Member i runs from node i to node i + 1."""

    nodes: list[float]
    """Ascending positions: the ends, the supports, the hinges, and the ends of elastic ground."""
    supports: list[PlacedSupport]
    """In order of position."""
    hinges: list[int]
    """The inner nodes that are hinges, ascending."""
    bounds: list[int]
    """The nodes at which spans and overhangs begin and end."""
    pointer: str
    """Where the beam is in the request."""
    ground: Floats | None = None
    """The stiffness of elastic ground under each member; None if there is none."""

    @property
    def length(self) -> float:
        return self.nodes[-1]

    @property
    def spans(self) -> list[tuple[float, float]]:
        """Start and end of each span and overhang."""
        return list(pairwise(self.nodes[node] for node in self.bounds))

    @property
    def is_determinate(self) -> bool:
        """Whether statics alone gives the forces."""
        restraints = sum(1 + (support.type == "fixed") for support in self.supports)
        return self.ground is None and restraints == 2 + len(self.hinges)

    def position(self, at: float, context: Context, pointer: str) -> float:
        """A user's position on the beam, made that of a node if it is all but that."""
        at = context.position(at, self.length, pointer)
        node = self.nodes[_node_from(self.nodes, at)]
        return node if node - at <= SAME_POSITION * self.length else at

    def locate(self, at: float, side: Side = "right") -> tuple[int, float]:
        """The member just right or left of a `position`, and the distance from its start. At an end, the nearest."""
        found = (bisect_right if side == "right" else bisect_left)(self.nodes, at)
        member = min(max(found - 1, 0), len(self.nodes) - 2)
        return member, at - self.nodes[member]


def lay_out(beam: Beam, context: Context, pointer: str = "/beam", *, takes_ground: bool = False) -> BeamLayout:
    """Check supports and hinges, and refuse a mechanism. `foundations` are refused unless the route `takes_ground`."""
    count = len(beam.supports) + len(beam.hinges) + len(beam.foundations)
    context.limits.require("supports", count, f"{pointer}/supports")
    if beam.foundations and not takes_ground:
        message = "This route does not cover 'foundations'. /v1/beams/analyze does."
        raise Refusal("not-covered", message, f"{pointer}/foundations")
    length = beam.length
    held = [context.position(s.at, length, f"{pointer}/supports/{i}/at") for i, s in enumerate(beam.supports)]
    hinged = [context.position(at, length, f"{pointer}/hinges/{i}") for i, at in enumerate(beam.hinges)]
    founded = [
        _stretch(ground, length, context, f"{pointer}/foundations/{i}") for i, ground in enumerate(beam.foundations)
    ]
    nodes = _distinct([0.0, *held, *hinged, *chain(*founded)], length)

    supports: dict[int, PlacedSupport] = {}
    for index, (support, at) in enumerate(zip(beam.supports, held, strict=True)):
        node, here = _node_from(nodes, at), f"{pointer}/supports/{index}"
        if node in supports:
            where = context.units.show(at, LENGTH)
            raise invalid(f"{here}/at", f"Support {supports[node].listed} already stands at {where}. Give one only.")
        stiffness = _spring_stiffness(support, here)
        supports[node] = PlacedSupport(nodes[node], node, support.type, stiffness, support.settlement, index)
    hinges = _inner_hinges([_node_from(nodes, at) for at in hinged], len(nodes) - 1, supports, context, pointer)

    ordered = sorted(supports.values())
    holds = {support.at: support.type == "fixed" for support in ordered}
    ground = np.zeros(len(nodes) - 1) if founded else None
    if ground is not None:
        for given, (start, end) in zip(beam.foundations, founded, strict=True):
            ground[_node_from(nodes, start) : _node_from(nodes, end)] += given.stiffness
        # Ground holds the part above it as firmly as a fixed support would.
        holds = dict(sorted((holds | {(nodes[i] + nodes[i + 1]) / 2: True for i in np.flatnonzero(ground)}).items()))
    refuse_mechanism(length, holds, [nodes[node] for node in hinges], context, pointer)
    return BeamLayout(nodes, ordered, hinges, sorted({0, *supports, len(nodes) - 1}), pointer, ground)


def _stretch(ground: BeamFoundation, length: float, context: Context, pointer: str) -> tuple[float, float]:
    start = 0.0 if ground.start is None else context.position(ground.start, length, f"{pointer}/start")
    end = length if ground.end is None else context.position(ground.end, length, f"{pointer}/end")
    if end - start <= 2 * SAME_POSITION * length:
        raise invalid(
            f"{pointer}/{'start' if ground.end is None else 'end'}", "The ground's 'end' must lie beyond its 'start'."
        )
    return start, end


def _distinct(positions: list[float], length: float) -> list[float]:
    nodes = [0.0]
    for at in sorted(positions):
        if min(at - nodes[-1], length - at) > SAME_POSITION * length:
            nodes.append(at)
    return [*nodes, length]


def _node_from(nodes: list[float], at: float) -> int:
    """The first node that does not lie before `at`."""
    return bisect_left(nodes, at - SAME_POSITION * nodes[-1])


def _spring_stiffness(support: BeamSupport, pointer: str) -> float:
    if support.type == "spring" and support.stiffness is None:
        raise invalid(f"{pointer}/stiffness", "A spring needs its 'stiffness'.")
    if support.type != "spring" and support.stiffness is not None:
        message = f"Only a support of type 'spring' has a stiffness, and this one is '{support.type}'."
        raise invalid(f"{pointer}/stiffness", message)
    return support.stiffness or 0.0


def _inner_hinges(
    nodes: list[int], last: int, supports: dict[int, PlacedSupport], context: Context, pointer: str
) -> list[int]:
    """A hinge on a fixed support frees the beam on both sides of it, so that support becomes pinned."""
    seen: set[int] = set()
    for index, node in enumerate(nodes):
        here = f"{pointer}/hinges/{index}"
        if node in seen:
            context.warn("field-unused", f"{here}: There is a hinge at this position already.")
        elif node in supports and supports[node].type == "fixed":
            supports[node] = supports[node]._replace(type="pinned")
            context.warn("hinge-on-fixed-support", f"{here}: This hinge makes the fixed support there a pinned one.")
        elif node in (0, last):
            context.warn("field-unused", f"{here}: A hinge at an end that is free to turn changes nothing.")
        seen.add(node)
    return sorted(seen - {0, last})
