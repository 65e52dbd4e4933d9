"""The path that a load takes over a model's members, checked."""

import numpy as np

from tragwerk.mechanics.influence import Path
from tragwerk.model.frame import Frame
from tragwerk.wire.errors import Refusal, invalid, quoted

_NEARLY_VERTICAL = 1e-3


def read_path(frame: Frame, ids: list[str | int], indirect: bool) -> Path:
    model = frame.model
    members = np.array([frame.members.find(name, f"/path/{index}") for index, name in enumerate(ids)])
    ends = model.ends[members].tolist()
    starts_joined = len(ends) > 1 and ends[0][0] in ends[1] and ends[0][1] not in ends[1]
    node, backward, seen = ends[0][starts_joined], [], set()
    for index, (member, pair) in enumerate(zip(members.tolist(), ends, strict=True)):
        name, pointer = quoted(ids[index]), f"/path/{index}"
        if member in seen:
            raise invalid(pointer, f"The member {name} is on the path already.")
        if node not in pair:
            reached = quoted(frame.nodes.ids[node])
            raise invalid(pointer, f"The path has reached the node {reached}, and {name} does not go on from it.")
        if np.hypot(*frame.drawn_chords[member, :2]) <= _NEARLY_VERTICAL * model.lengths[member]:
            raise invalid(pointer, f"The member {name} is vertical, so no load can travel along it.")
        if model.offsets is not None and model.offsets[member, :, :2].any():
            message = f"A load cannot travel over a horizontal 'offset_start' or 'offset_end', as {name} has."
            raise Refusal("not-covered", message, pointer)
        seen.add(member)
        backward.append(node != pair[0])
        node = pair[node == pair[0]]
    return Path(members, np.array(backward), np.full(len(members), indirect))
