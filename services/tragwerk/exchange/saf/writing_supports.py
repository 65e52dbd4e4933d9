"""A frames request as a SAF workbook: its supports and links."""

from collections import defaultdict

import numpy as np
from msgspec import structs

from tragwerk.exchange.draft.geometry import GLOBAL_AXES, six_in_axes
from tragwerk.exchange.draft.parts import RIGID
from tragwerk.exchange.outgoing import Outgoing
from tragwerk.exchange.saf.sheets import Cell, Sheets
from tragwerk.exchange.saf.vocabulary import FREEDOMS, STIFFNESSES, pushing
from tragwerk.frames.request import OneWay
from tragwerk.mechanics.arrays import Floats
from tragwerk.wire.errors import Refusal, quoted


def write_links(model: Outgoing, sheets: Sheets) -> None:
    """A link of SAF has two nodes, so the first is tied to each of the others."""
    for index, link in enumerate(model.request.links):
        if link.type != "rigid":
            raise Refusal("not-covered", "SAF holds no diaphragm. /v1/frames/analyze does.", f"/links/{index}/type")
        first, *others = (model.node_names[model.node(node)] for node in link.nodes)
        for other in others:
            row = {"Nodes": f"{first};{other}", "Hinge position": "None", **freedom_cells([RIGID] * 6)}
            sheets.add_numbered("RelConnectsRigidLink", "L", row)


def _one_way(model: Outgoing, node: int, own: Floats, axes: Floats, row: dict[str, Cell]) -> dict[str, Cell]:
    """The cells of a support's one-sided freedoms. It has its `own` axes, and is written in `axes`."""
    cells: dict[str, Cell] = {}
    index, support = model.one_way.get(node, (0, OneWay()))
    for freedom, sign in enumerate(structs.astuple(support)):
        if sign and freedom >= 3:
            message = "SAF holds no support that is one-sided in rotation. /v1/frames/analyze does."
            raise Refusal("not-covered", message, f"/supports/{index}/one_way")
        if sign:
            direction = own[freedom] * (1 if sign == "positive" else -1)
            axis = int(np.abs(axes @ direction).argmax())
            kind = "compression only" if direction @ pushing(axes[axis]) > 0 else "tension only"
            cells[FREEDOMS[axis]] = f"Flexible {kind}" if row[FREEDOMS[axis]] == "Flexible" else kind.capitalize()
    return cells


def freedom_cells(stiffness: list[float]) -> dict[str, Cell]:
    row: dict[str, Cell] = {}
    for freedom, value in zip(FREEDOMS, stiffness, strict=True):
        row[freedom] = "Rigid" if value == RIGID else "Flexible" if value else "Free"
    for index, (column, value) in enumerate(zip(STIFFNESSES, stiffness, strict=True)):
        row[f"{column} [{'MN/m' if index < 3 else 'MNm/rad'}]"] = value / 1e6 if 0 < value < RIGID else None
    return row


def write_supports(model: Outgoing, sheets: Sheets) -> dict[int, tuple[str, Floats]]:
    """Returns, by node, each support's name and the axes in which it is written."""
    nodes = model.frame.supported.tolist()
    plane = model.request.dimensions == 2 and bool(nodes)
    if plane:
        nodes = list(dict.fromkeys([*nodes, *range(len(model.node_names))]))
        model.findings.add("held-in-plane", "The model", "SAF knows no plane models, so every node is held in X–Z.")
    meeting = defaultdict(list)
    for member, ends in enumerate(model.frame.model.ends.tolist()):
        for side, node in enumerate(ends):
            meeting[node].append((member, side))
    written = {}
    for node in nodes:
        stiffness, own = model.restraint(node)
        stiffness[1::2] = [RIGID] * 3 if plane else stiffness[1::2]
        place, axes = _support_place(model, node, meeting[node], stiffness, own)
        row = {"Type": "Custom", **place, **freedom_cells(six_in_axes(stiffness, own, axes)[0])}
        row |= _one_way(model, node, own, axes, row)
        written[node] = sheets.add_numbered("StructuralPointSupport", "S", row), axes
    return written


def _support_place(
    model: Outgoing, node: int, meeting: list[tuple[int, int]], stiffness: list[float], own: Floats
) -> tuple[dict[str, Cell], Floats]:
    """A support in a node has global axes. One on a member's end can have that member's."""
    if not six_in_axes(stiffness, own, GLOBAL_AXES)[1]:
        for member, side in meeting:
            if six_in_axes(stiffness, own, axes := model.frame.model.axes[member])[1]:
                place: dict[str, Cell] = {"Boundary condition": "On beam", "Member": model.member_names[member]}
                place |= {"Coordinate system": "Local", "Origin": "From start", "Coordinate definition": "Relative"}
                return place | {"Position x [m]": side}, axes
        text = "SAF holds no inclined support. It is turned to the nearest global axes, which changes the forces."
        model.findings.not_exported(f"The axes of the support at {quoted(model.node_names[node])}", text)
    return {"Boundary condition": "In node", "Node": model.node_names[node], "Coordinate system": "Global"}, GLOBAL_AXES
