"""The geometry that the three routes describe, in one form."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tragwerk.frames.request import FrameRequest, Member, Node, Support
from tragwerk.frames.supports import Supports, read_supports
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.trusses.loads import ChordName
from tragwerk.wire.errors import invalid
from tragwerk.wire.ids import IdIndex

Point = tuple[float, float]
Link = tuple[str, str]


class Chord(NamedTuple):
    """A row of nodes, from left to right, on which loads are placed by their x."""

    nodes: Ints
    x: Floats
    members: Ints | None
    """The members between them, if loads bend these; None if loads reach the nodes by the lever rule."""


@dataclass(frozen=True, kw_only=True)
class Layout:
    nodes: IdIndex
    points: Floats
    """(n, 2): x and z."""
    members: IdIndex
    ends: Ints
    pinned: Flags
    supports: Sequence[Support]
    chords: Mapping[ChordName | None, Chord]
    """A queen-post frame's one chord has no name."""
    hinged: Flags | None = None
    """(m, 2): the ends of beams that pass on no moment. Only `frame` has them."""

    @classmethod
    def of(cls, points: Mapping[str, Point], beams: Mapping[str, Link], bars: Mapping[str, Link]) -> "Layout":
        """From named points and the members between them, as yet without supports and chords."""
        nodes, links = IdIndex(points, "", "node"), {**beams, **bars}
        return cls(
            nodes=nodes,
            points=np.array(list(points.values()), dtype=float) + 0.0,
            members=IdIndex(links, "", "member"),
            ends=np.array([[nodes.positions[name] for name in link] for link in links.values()], dtype=np.intp),
            pinned=np.arange(len(links)) >= len(beams),
            supports=(),
            chords={},
        )

    def simply_supported(self, left: str, right: str, pins: Sequence[str] = ()) -> "Layout":
        supports = [Support(node=left, fix=["ux", "uz"]), Support(node=right, fix=["uz"])]
        return replace(self, supports=supports + [Support(node=node, fix=["ux", "uz"]) for node in pins])

    def with_chord(self, name: ChordName | None, nodes: Sequence[str], bent: str | None = None) -> "Layout":
        """`bent` is the family of the chord's members, if loads act on them directly."""
        row = np.array([self.nodes.positions[node] for node in nodes], dtype=np.intp)
        members = np.array([self.members.positions[f"{bent}{i}"] for i in range(1, len(row))]) if bent else None
        return replace(self, chords={**self.chords, name: Chord(row, self.points[row, 0], members)})

    def with_bars(self, bars: Mapping[str, Link]) -> "Layout":
        ends = np.array([[self.nodes.positions[name] for name in link] for link in bars.values()], dtype=np.intp)
        return replace(
            self,
            members=IdIndex([*self.members.ids, *bars], "", "member"),
            ends=np.vstack([self.ends, ends.reshape(-1, 2)]),
            pinned=np.append(self.pinned, np.ones(len(bars), dtype=bool)),
        )

    def chord(self, name: ChordName | None, pointer: str) -> Chord:
        """The chord that the load or line at `pointer` names."""
        if name in self.chords:
            return self.chords[name]
        if name is None:
            raise invalid(f"{pointer}/chord", "Name the chord: 'top' or 'bottom'.")
        if None in self.chords:
            raise invalid(f"{pointer}/chord", "A queen-post frame is loaded on its one beam: leave 'chord' out.")
        raise invalid(f"{pointer}/chord", f"This truss has no {name} chord. List its nodes in /truss/chords/{name}.")

    @cached_property
    def extent(self) -> tuple[float, float]:
        """The x of the left and the right end."""
        return float(self.points[:, 0].min()), float(self.points[:, 0].max())

    @cached_property
    def lengths(self) -> Floats:
        lengths: Floats = np.hypot(*(self.points[self.ends[:, 1]] - self.points[self.ends[:, 0]]).T)
        return lengths

    @cached_property
    def directions(self) -> Floats:
        """(m, 2): unit vectors from start to end."""
        directions: Floats = (self.points[self.ends[:, 1]] - self.points[self.ends[:, 0]]) / self.lengths[:, None]
        return directions

    @cached_property
    def links(self) -> list[Link]:
        """The ids of each member's nodes."""
        return [(self.nodes.ids[start], self.nodes.ids[end]) for start, end in self.ends.tolist()]

    @cached_property
    def restraints(self) -> Supports:
        return read_supports(FrameRequest(nodes=[], members=[], supports=list(self.supports)), self.nodes)

    def frame(self) -> FrameRequest:
        """The frames request with this geometry, without sections and loads."""
        hinged = np.zeros(self.ends.shape, dtype=bool) if self.hinged is None else self.hinged
        members = zip(self.members.ids, self.links, self.pinned, hinged.tolist(), strict=True)
        return FrameRequest(
            shear_deformation=False,
            nodes=[Node(id=name, x=x, z=z) for name, (x, z) in zip(self.nodes.ids, self.points.tolist(), strict=True)],
            members=[
                Member(
                    id=name,
                    start=start,
                    end=end,
                    type="truss" if pinned else "beam",
                    release_start=["my"] if at_start else [],
                    release_end=["my"] if at_end else [],
                )
                for name, (start, end), pinned, (at_start, at_end) in members
            ],
            supports=list(self.supports),
        )
