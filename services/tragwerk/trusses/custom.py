"""A truss that is given by its nodes and bars."""

import re

import numpy as np

from tragwerk.frames.coverage import refuse_fields
from tragwerk.frames.modelling import read_frame
from tragwerk.frames.request import FrameRequest, Member
from tragwerk.mechanics.model import UX, UZ
from tragwerk.mechanics.pieces import SAME_POSITION
from tragwerk.model.frame import Frame
from tragwerk.model.plausibility import warn_of_geometry
from tragwerk.trusses.layout import Chord, Layout
from tragwerk.trusses.loads import ChordLineLoad, ChordName, LoadedRequest, all_loads
from tragwerk.trusses.request import Truss
from tragwerk.wire.base import Id
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import LENGTH
from tragwerk.wire.errors import Fault, Refusal, invalid, quoted
from tragwerk.wire.ids import IdIndex
from tragwerk.wire.sections import CustomMaterial, PropertiesSection

_FRAME_POINTER = re.compile(r"(?<![\w'])/(nodes|members|supports)\b")


def custom_layout(truss: Truss, context: Context) -> Layout:
    frame = _checked_frame(truss, context)
    points, ends = frame.drawn_coordinates[:, [UX, UZ]], frame.model.ends
    if not (reached := np.bincount(ends.ravel(), minlength=len(points))).all():
        node = int(reached.argmin())
        raise invalid(f"/truss/nodes/{node}", f"No bar reaches the node {quoted(frame.nodes.ids[node])}.")
    warn_of_geometry(frame, context)
    for index, support in enumerate(truss.supports or ()):
        sprung = [name for name in ("uy", "rx", "ry", "rz") if getattr(support.springs, name, 0.0)]
        if idle := sorted({*support.fix, *sprung} - {"ux", "uz"}):
            message = f"A pinned joint of a plane truss has only ux and uz, so holding {', '.join(idle)} does nothing."
            context.warn("field-unused", f"/truss/supports/{index}: {message}")
    given: dict[ChordName, list[Id] | None] = {}
    if truss.chords is not None:
        given = {"top": truss.chords.top, "bottom": truss.chords.bottom}
    return Layout(
        nodes=IdIndex(frame.nodes.ids, "/truss/nodes", "node"),
        points=points,
        members=IdIndex(frame.members.ids, "/truss/bars", "member"),
        ends=ends,
        pinned=np.ones(len(ends), dtype=bool),
        supports=truss.supports or (),
        chords={name: _chord(ids, frame, f"/truss/chords/{name}") for name, ids in given.items() if ids},
    )


def warn_of_overhanging_loads(request: LoadedRequest, layout: Layout, context: Context) -> None:
    """A load without `start` or `end` covers the whole truss, which a short chord's author may not expect."""
    left, right = layout.extent
    for load in all_loads(request):
        if isinstance(load, ChordLineLoad):
            x = layout.chords[load.chord].x
            if (load.start is None and x[0] > left) or (load.end is None and x[-1] < right):
                first, last = (context.units.show(at, LENGTH) for at in (left, right))
                context.warn(
                    "load-beyond-chord",
                    f"The {load.chord} chord is shorter than the truss. A load on it without 'start' and 'end' runs "
                    f"from {first} to {last}, and its outermost nodes take what lies beyond them.",
                )


def _checked_frame(truss: Truss, context: Context) -> Frame:
    if truss.nodes is None or truss.bars is None or truss.supports is None:
        missing = next(name for name in ("nodes", "bars", "supports") if getattr(truss, name) is None)
        raise invalid(f"/truss/{missing}", f"A custom truss needs its '{missing}'.")
    for index, node in enumerate(truss.nodes):
        if node.y != truss.nodes[0].y:
            raise invalid(f"/truss/nodes/{index}/y", "A truss lies in X–Z, with z upward. Use z in place of y.")
    section, material = PropertiesSection(A=1.0), CustomMaterial(E=1.0)
    members = [
        Member(id=bar.id, start=bar.start, end=bar.end, type="truss", section=section, material=material)
        for bar in truss.bars
    ]
    try:
        request = FrameRequest(nodes=truss.nodes, members=members, supports=truss.supports)
        refuse_fields(request, ("one_way",), "A truss's envelope")
        return read_frame(request, context)
    except Refusal as refusal:
        faults = [Fault(_in_truss(fault.pointer), _in_truss(fault.message)) for fault in refusal.faults]
        raise Refusal(refusal.code, _in_truss(refusal.message), faults=faults) from None


def _in_truss(text: str) -> str:
    return _FRAME_POINTER.sub(lambda found: f"/truss/{found[1].replace('members', 'bars')}", text)


def _chord(ids: list[Id], frame: Frame, pointer: str) -> Chord:
    nodes = np.array([frame.nodes.find(name, f"{pointer}/{index}") for index, name in enumerate(ids)])
    x = frame.drawn_coordinates[nodes, UX]
    if (backward := np.diff(x) <= 10 * SAME_POSITION * frame.model.size).any():
        index = int(backward.argmax()) + 1
        message = f"A chord runs from left to right, but {quoted(ids[index])} is not right of {quoted(ids[index - 1])}."
        raise invalid(f"{pointer}/{index}", message)
    return Chord(nodes, x, None)
