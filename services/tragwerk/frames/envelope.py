"""The extremes over the combinations, gathered as they are solved."""

from collections.abc import Iterator

import numpy as np

from tragwerk.frames.readings import Readings
from tragwerk.frames.response import (
    DisplacementEnvelope,
    FrameEnvelope,
    GoverningExtremes,
    GoverningValues,
    MemberEnvelope,
    ReactionEnvelope,
)
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.model import FREEDOMS
from tragwerk.mechanics.piecewise import EQUAL_VALUES
from tragwerk.model.frame import Frame


class _Greatest:
    """The running maximum of `sign` times an array, with its place and the result that causes it."""

    def __init__(self, sign: int, shape: tuple[int, ...]) -> None:
        self.sign = sign
        self.value, self.at = np.full(shape, -sign * np.inf), np.zeros(shape)
        self.by = np.full(shape, "", dtype=object)

    def add(self, name: str, values: Floats, at: Floats | None = None) -> None:
        gain = self.sign * (values - self.value)
        governs = gain > EQUAL_VALUES * np.abs(values)
        self.by[governs] = name
        if at is not None:
            self.at[governs] = at[governs]
        self.value = np.where(gain > 0, values, self.value)


class EnvelopeBuilder:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        shapes = (7, len(frame.members)), (6, len(frame.supported)), (6, len(frame.nodes))
        self._members, self._reactions, self._nodes = ((_Greatest(1, shape), _Greatest(-1, shape)) for shape in shapes)
        self._indefinite: Flags = np.zeros((len(frame.nodes), 6), dtype=bool)

    def add(self, name: str, readings: Readings, case: int) -> None:
        self._indefinite = readings.solution.indefinite
        for side in range(2):
            extremes = readings.extremes[case]
            self._members[side].add(name, extremes[:, 2 * side], extremes[:, 2 * side + 1])
            self._reactions[side].add(name, readings.reactions[case].T)
            self._nodes[side].add(name, readings.displacements[case].T)

    def build(self) -> FrameEnvelope:
        frame = self.frame
        columns = [array.tolist() for side in self._members for array in (side.value, side.at, side.by)]
        members = map(MemberEnvelope, *(map(GoverningExtremes, *force) for force in zip(*columns, strict=True)))
        reactions = map(ReactionEnvelope, *_governing(self._reactions))
        nodes = dict(zip(frame.nodes.ids, map(DisplacementEnvelope, *_governing(self._nodes)), strict=True))
        for node, axis in np.argwhere(self._indefinite[:, 3:]).tolist():
            setattr(nodes[frame.nodes.ids[node]], FREEDOMS[3 + axis], None)
        for node in np.flatnonzero(frame.is_absent(self._indefinite)).tolist():
            del nodes[frame.nodes.ids[node]]
        return FrameEnvelope(
            members=dict(zip(frame.members.ids, members, strict=True)),
            reactions=dict(zip((frame.nodes.ids[node] for node in frame.supported), reactions, strict=True)),
            displacements=nodes,
        )


def _governing(sides: tuple[_Greatest, _Greatest]) -> Iterator[Iterator[GoverningValues]]:
    columns = [array.tolist() for side in sides for array in (side.value, side.by)]
    return (map(GoverningValues, *component) for component in zip(*columns, strict=True))
