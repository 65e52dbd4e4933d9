"""The engine's failures in an engineer's words."""

from collections.abc import Sequence

import numpy as np

from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.diagnosis import diagnose
from tragwerk.mechanics.failures import Unstable
from tragwerk.mechanics.model import FREEDOMS, IN_PLANE, BarModel
from tragwerk.wire.errors import Fault, Refusal, listed, quoted
from tragwerk.wire.ids import IdIndex

_MOST_NODES = 20
_LIKELY_MISSING = {
    "unsupported": "This part has no support, and no member joins it to a supported one.",
    "slides": "It slides along {axis} as a whole: no support holds it in that direction.",
    "turns": "It turns about {axis} as a whole: it needs a further support, or a fixed one.",
    "spins": "It spins about {axis}: hold that rotation at a support, or remove a torsion release.",
    "loose-node": "Its bars lie in one line or plane, and nothing holds it across them: add a bar or a support.",
    "sways": "It sways along {axis}{hinges}: it needs a brace, a rigid corner or a fixed foot.",
    "folds": "It folds{hinges}: there is a hinge too many, or a diagonal or a support is missing.",
}


def unstable(error: Unstable, model: BarModel, node_ids: IdIndex, member_ids: IdIndex, under: str = "") -> Refusal:
    """The refusal for an unstable model. `under` names the load, as in "load case 'G'", where it depends on one."""
    members = listed([member_ids.ids[member] for member in error.members])
    nodes = listed([node_ids.ids[node] for node in error.nodes])
    lead = f"Under {under}, the" if under else "The"
    faults: list[Fault] = []
    match error.cause:
        case "mechanism" | "slack":
            slack = f" once the one-way members {members} go slack" if error.cause == "slack" else ""
            message = f"{lead} structure is a mechanism{slack}."
            if error.shape is not None:
                movement, faults = _movement(model, error.shape, error.members, node_ids)
                message += f" {movement}"
        case "lift-off":
            message = f"{lead} structure lifts off its one-way supports at {nodes}, and tips over or floats away."
        case "releases":
            message = (
                f"The releases of {members} let the member move between its nodes. Release `n` or a shear at one "
                "end only, and at most two of the shears and moments of one plane."
            )
        case "torque":
            message = f"{lead} member {members} is twisted, but neither of its ends transmits torsion."
        case "couple":
            message = (
                f"{lead} joint {nodes} gets a couple, but only pinned ends meet there, so nothing can carry it. "
                "Apply it to a member, or connect one rigidly."
            )
        case "stray-load":
            message = f"{lead} node {nodes} is loaded, but no member reaches it."
        case "buckling":
            what = f"member {members} buckles between its nodes" if members else "structure buckles"
            message = (
                f"{lead} {what}: the load is past the elastic buckling load. A linear analysis with "
                "`buckling_modes` shows the factor and the shape."
            )
        case "precision":
            message = (
                "The structure is so nearly a mechanism, or its stiffnesses differ so much, that no digit of the "
                "answer could be trusted. Look for a section, spring or length in the wrong unit."
            )
    for pointer, indices in ((member_ids.pointer, error.members), (node_ids.pointer, error.nodes)):
        if pointer and not faults:
            faults = [Fault(f"{pointer}/{index}", message) for index in indices[:_MOST_NODES]]
    return Refusal("unstable-structure", message, faults=faults)


def _has_arm(model: BarModel, nodes: Ints) -> bool:
    return model.offsets is not None and bool(model.offsets[np.isin(model.ends, nodes)].any())


def _movement(model: BarModel, shape: Floats, slack: Sequence[int], node_ids: IdIndex) -> tuple[str, list[Fault]]:
    found = diagnose(model, shape, slack)
    moving = [
        (
            node,
            quoted(node_ids.ids[node]),
            ", ".join(name for name, moves in zip(FREEDOMS, flags, strict=True) if moves),
        )
        for node, flags in zip(found.nodes[:_MOST_NODES].tolist(), found.freedoms, strict=False)
    ]
    shown = ", ".join(f"{name} ({freedoms})" for _, name, freedoms in moving[:8])
    more = f" and {len(found.nodes) - 8} more nodes" if len(found.nodes) > 8 else ""
    hinges = f" at the hinges in {listed([node_ids.ids[node] for node in found.hinges])}" if len(found.hinges) else ""
    likely = _LIKELY_MISSING[found.kind].format(axis="XYZ"[found.axis], hinges=hinges)
    if found.kind == "spins" and _has_arm(model, found.nodes):
        likely += " An offset turns with its node, and a hinge sits at its far end, so something must hold the node."
    message = f"Free to move: {shown}{more}. {likely}"
    if model.dimensions == 3 and not np.ptp(model.coordinates[:, 1]) and not found.freedoms[:, IN_PLANE].any():
        message += ' The model lies in X–Z and moves only out of that plane; "dimensions": 2 holds it there.'
    if not node_ids.pointer:
        return message, []
    return message, [
        Fault(f"{node_ids.pointer}/{node}", f"Node {name} is free to move in {freedoms}. {likely}")
        for node, name, freedoms in moving
    ]
