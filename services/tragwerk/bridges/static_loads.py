"""A placement of traffic as the loads of a frames request."""

import numpy as np

from tragwerk.bridges.model_bridge import ModelBridge
from tragwerk.bridges.response import Placement
from tragwerk.frames.loads import FrameLoad, MemberLineLoad, MemberPointLoad, NodeLoad

_NO_LENGTH = 1e-6


def frame_loads(bridge: ModelBridge, placement: Placement) -> list[FrameLoad]:
    """Where the path is not loaded directly, its nodes get the loads by the lever rule."""
    frame, path = bridge.frame, bridge.path
    positions, nodal = path.positions(frame.model), np.zeros(len(path.members) + 1)
    loads: list[FrameLoad] = []

    def along(step: int, at: float) -> float:
        share = (at - positions[step]) / (positions[step + 1] - positions[step])
        return float((1 - share if path.backward[step] else share) * frame.drawn_lengths[path.members[step]])

    def hand_to_nodes(step: int, at: float, force: float) -> None:
        share = (at - positions[step]) / (positions[step + 1] - positions[step])
        nodal[step : step + 2] += force * (1 - share), force * share

    names, direct = [frame.members.ids[member] for member in path.members], bridge.loaded_directly[path.members]
    for axle in (axle for axle in placement.axles if axle.acts):
        step = int(np.clip(positions.searchsorted(axle.at) - 1, 0, len(names) - 1))
        if direct[step]:
            loads.append(MemberPointLoad(member=names[step], at=along(step, axle.at), direction="Z", value=-axle.load))
        else:
            hand_to_nodes(step, axle.at, axle.load)
    value = -placement.lane_load
    for begin, stop in placement.lane_ranges:
        left, right = np.maximum(positions[:-1], begin), np.minimum(positions[1:], stop)
        for step in np.flatnonzero(right - left > _NO_LENGTH * np.diff(positions)).tolist():
            if direct[step]:
                start, end = sorted(along(step, at) for at in (left[step], right[step]))
                loads.append(
                    MemberLineLoad(member=names[step], direction="Z", value=value, start=start, end=end, projected=True)
                )
            else:
                hand_to_nodes(step, (left[step] + right[step]) / 2, -value * (right[step] - left[step]))
    nodes = zip(path.nodes(frame.model).tolist(), nodal.tolist(), strict=True)
    return [*loads, *(NodeLoad(node=frame.nodes.ids[node], fz=-force) for node, force in nodes if force)]
