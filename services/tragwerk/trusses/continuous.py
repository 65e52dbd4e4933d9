"""A truss whose chords are beams, which run on through its joints."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from msgspec import structs

from tragwerk.frames.request import Support
from tragwerk.mechanics.arrays import Ints
from tragwerk.model.physical_members import STRAIGHT
from tragwerk.trusses.layout import Chord, Layout
from tragwerk.wire.errors import invalid, quoted


def with_continuous_chords(layout: Layout) -> Layout:
    """The chords carry their loads directly, and are hinged where they end or change direction. The web is pinned."""
    if not layout.chords:
        raise invalid("/truss/chords", "Continuous chords need their nodes: list them here.")
    pinned, rigid = layout.pinned.copy(), np.zeros(layout.ends.shape, dtype=bool)
    chords = {}
    for name, chord in layout.chords.items():
        members = _members_along(chord, layout, f"/truss/chords/{name}")
        chords[name], pinned[members] = chord._replace(members=members), False
        for node, pair in zip(chord.nodes[1:], pairwise(members.tolist()), strict=False):
            if abs(layout.directions[pair[0]] @ layout.directions[pair[1]]) > STRAIGHT:
                rigid[list(pair)] |= layout.ends[list(pair)] == node
    supports = [_pinned(support) for support in layout.supports]
    return replace(layout, pinned=pinned, chords=chords, hinged=~rigid & ~pinned[:, None], supports=supports)


def _members_along(chord: Chord, layout: Layout, pointer: str) -> Ints:
    between = {frozenset(ends): member for member, ends in enumerate(layout.ends.tolist())}
    members = []
    for index, ends in enumerate(pairwise(chord.nodes.tolist()), 1):
        if frozenset(ends) not in between:
            left, right = (quoted(layout.nodes.ids[node]) for node in ends)
            raise invalid(f"{pointer}/{index}", f"A continuous chord needs a bar from {left} to {right}.")
        members.append(between[frozenset(ends)])
    return np.array(members)


def _pinned(support: Support) -> Support:
    """A truss's support never keeps a joint from turning, so it does not clamp a chord either."""
    springs = None if support.springs is None else structs.replace(support.springs, ry=0.0)
    return structs.replace(support, fix=[freedom for freedom in support.fix if freedom != "ry"], springs=springs)
