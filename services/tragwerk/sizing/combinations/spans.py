"""The spans of a frame, on any set of which a load case with a pattern may stand."""

import math
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from tragwerk.frames.loads import FrameAreaLoad, FrameLoad, NodeLoad, SupportMovement
from tragwerk.frames.request import FrameRequest, LoadCase, Member

_IN_LINE = math.cos(0.01)


class SpanPart(NamedTuple):
    """The loads of one case on one span, or at one joint."""

    case: int
    place: str
    """The id of the span's first member or of the joint, or the number of an area load."""
    loads: list[FrameLoad]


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
                end for end in ends if here[2] - self._points[end][2] > _IN_LINE * math.dist(here, self._points[end])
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
        return along > _IN_LINE * math.dist(before, here) * math.dist(here, after)


def _bends_at(member: Member, node: str) -> bool:
    releases = member.release_start if str(member.start) == node else member.release_end
    return member.type == "beam" and "my" not in releases
