"""The spans of a frame, on any set of which a load case with a pattern may stand."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from msgspec import structs

from tragwerk.frames.loads import FrameAreaLoad, FrameLoad, MemberLineLoad, NodeLoad, SupportMovement
from tragwerk.frames.request import FrameRequest, LoadCase, Member
from tragwerk.model.physical_members import STRAIGHT

_SLIVER = 1e-4
"""A load's piece that is shorter than this share of its member goes with its neighbour."""


class SpanPart(NamedTuple):
    """The loads of one case on one span, on one stretch of a member, or at one joint."""

    case: int
    place: str
    """The id of the span's first member or of the joint, or the number of a load that counts alone."""
    loads: list[FrameLoad]
    stretch: tuple[int, int] | None = None
    """Which of how many equal stretches of the member it is, from 0."""


class Spans:
    """A span is a straight line of beams from one joint to the next; a bar is a span by itself.

    Any support, link or further member makes a joint, whether it holds the line or not: the shorter the spans, the more
    patterns there are. They are read from the request, before any section is known, and ids that it lacks are let be.
    """

    def __init__(self, model: FrameRequest) -> None:
        self._points = {str(node.id): (node.x, node.y, node.z) for node in model.nodes}
        self._supported = {str(support.node) for support in model.supports}
        self._joints = self._supported | {str(node) for link in model.links for node in link.nodes}
        self._members = model.members
        self._meeting: defaultdict[str, list[Member]] = defaultdict(list)
        for member in model.members:
            self._meeting[str(member.start)].append(member)
            self._meeting[str(member.end)].append(member)

    @cached_property
    def first_member(self) -> dict[str, str]:
        """By member: the first member of its span."""
        first: dict[str, str] = {}
        for leader in self._members:
            reached = [leader]
            while reached:
                member = reached.pop()
                if str(member.id) not in first:
                    first[str(member.id)] = str(leader.id)
                    for node in (str(member.start), str(member.end)):
                        reached += self._meeting[node] if self._is_within_span(node) else []
        return first

    def parts(self, number: int, case: LoadCase) -> list[SpanPart]:
        """A load at a node counts alone, and so does each area load."""
        if case.pattern_divisions is not None:
            return self._stretches(number, case, case.pattern_divisions)
        by_place: defaultdict[tuple[bool, str], list[FrameLoad]] = defaultdict(list)
        areas = [load for load in case.loads if isinstance(load, FrameAreaLoad)]
        for load in case.loads:
            if isinstance(load, FrameAreaLoad):
                continue
            if isinstance(load, NodeLoad | SupportMovement):
                by_place[True, str(load.node)].append(load)
            else:
                by_place[False, self.first_member.get(str(load.member), str(load.member))].append(load)
        parts = [SpanPart(number, place, loads) for (_, place), loads in by_place.items()]
        return parts + [SpanPart(number, f"area {count}", [load]) for count, load in enumerate(areas, 1)]

    def _stretches(self, number: int, case: LoadCase, divisions: int) -> list[SpanPart]:
        """The line loads of one member act together where they have one direction and sign."""
        lengths = {str(member.id): self._length(member) for member in self._members}
        places: dict[tuple[str, str, bool], str] = {}
        named: set[str] = set()
        parts: dict[tuple[str, int], SpanPart] = {}
        for count, load in enumerate(case.loads, 1):
            alone = str(load.node) if isinstance(load, NodeLoad) else f"load {count}"
            if not isinstance(load, MemberLineLoad) or not (
                pieces := _divided(load, lengths.get(str(load.member), 0.0), divisions)
            ):
                parts.setdefault((alone, -1), SpanPart(number, alone, [])).loads.append(load)
                continue
            member = str(load.member)
            place = places.setdefault((member, load.direction, load.value > 0), alone if member in named else member)
            named.add(member)
            for index, piece in pieces.items():
                parts.setdefault((place, index), SpanPart(number, place, [], (index, divisions))).loads.append(piece)
        return list(parts.values())

    def _length(self, member: Member) -> float:
        ends = ((str(member.start), member.offset_start), (str(member.end), member.offset_end))
        if any(node not in self._points for node, _ in ends):
            return 0.0
        return math.dist(*(np.add(self._points[node], offset or 0.0) for node, offset in ends))

    def loads_several(self, case: LoadCase) -> bool:
        """Whether the case loads two spans that bend together, or two joints that stand over no support."""
        loaded, joints = set(), set()
        for load in case.loads:
            if isinstance(load, FrameAreaLoad):
                return True
            if isinstance(load, NodeLoad):
                node = str(load.node)
                if self._is_within_span(node):
                    loaded.add(self.first_member[str(self._meeting[node][0].id)])
                elif load.fz and not self._stands_over_support(node):
                    joints.add(node)
            elif not isinstance(load, SupportMovement):
                loaded.add(self.first_member[str(load.member)])
        return len(joints) > 1 or any(
            len(loaded & {self.first_member[str(m.id)] for m in members if _bends_at(m, node)}) > 1
            for node, members in self._meeting.items()
        )

    def _stands_over_support(self, node: str) -> bool:
        """Whether a load there goes straight down to a support."""
        while node not in self._supported:
            here = self._points[node]
            ends = (str(end) for member in self._meeting[node] for end in (member.start, member.end))
            below = [
                end for end in ends if here[2] - self._points[end][2] > STRAIGHT * math.dist(here, self._points[end])
            ]
            if not below:
                return False
            node = below[0]
        return True

    def _is_within_span(self, node: str) -> bool:
        members = self._meeting.get(node, [])
        if len(members) != 2 or node in self._joints or any(member.type != "beam" for member in members):
            return False
        others = [str(member.end if str(member.start) == node else member.start) for member in members]
        if not self._points.keys() >= {node, *others}:
            return False
        here, before, after = (self._points[name] for name in (node, *others))
        along = sum((h - b) * (a - h) for h, b, a in zip(here, before, after, strict=True))
        return along > STRAIGHT * math.dist(before, here) * math.dist(here, after)


def stretch_names(parts: Sequence[SpanPart]) -> list[str]:
    """Where these parts stand. Stretches in a row are named as one, such as `beam2 from 3/8`."""
    stretches: defaultdict[tuple[str, int], list[int]] = defaultdict(list)
    for part in parts:
        index, count = part.stretch or (0, 1)
        stretches[part.place, count].append(index)
    names = []
    for (place, count), acting in stretches.items():
        firsts = sorted({index for index in acting if index - 1 not in acting})
        ends = sorted({index + 1 for index in acting if index + 1 not in acting})
        for first, end in zip(firsts, ends, strict=True):
            names.append(place + f" from {first}/{count}" * (first > 0) + f" to {end}/{count}" * (end < count))
    return names


def _divided(load: MemberLineLoad, length: float, divisions: int) -> dict[int, MemberLineLoad]:
    """Its piece on each stretch that it reaches. Empty if it does not lie on the member, which is refused elsewhere."""
    start, end = load.start or 0.0, length if load.end is None else min(load.end, length)
    if not 0 <= start < end:
        return {}
    near = _SLIVER * length
    inner = [at for at in np.linspace(0.0, length, divisions + 1).tolist() if start + near < at < end - near]
    cuts = [start, *inner, end]
    values = np.interp(cuts, [start, end], [load.value, load.value if load.value_end is None else load.value_end])
    return {
        min(int((left + right) / 2 / length * divisions), divisions - 1): structs.replace(
            load, start=left, end=None if right == length else right, value=first, value_end=last
        )
        for (left, right), (first, last) in zip(pairwise(cuts), pairwise(values.tolist()), strict=True)
    }


def _bends_at(member: Member, node: str) -> bool:
    releases = member.release_start if str(member.start) == node else member.release_end
    return member.type == "beam" and "my" not in releases
