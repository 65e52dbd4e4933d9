"""The supports of a frames request, as arrays."""

from typing import NamedTuple

import numpy as np
from msgspec import structs

from tragwerk.frames.request import FrameRequest, SupportAxes
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.model import FREEDOMS, local_axes
from tragwerk.wire.errors import invalid, quoted
from tragwerk.wire.ids import IdIndex

_SIGNS = {None: 0.0, "positive": 1.0, "negative": -1.0}
_SQUARE = 2e-3
"""The cosine up to which two rounded vectors count as square to each other."""


class Supports(NamedTuple):
    nodes: Ints
    fixed: Flags
    springs: Floats | None
    axes: Floats | None
    one_way: Floats | None


def read_supports(request: FrameRequest, nodes: IdIndex) -> Supports:
    fixed, springs = np.zeros((len(nodes), 6), dtype=bool), np.zeros((len(nodes), 6))
    axes: Floats | None = None
    one_way = np.zeros((len(nodes), 6))
    supported: dict[int, int] = {}
    for index, support in enumerate(request.supports):
        pointer = f"/supports/{index}"
        node = nodes.find(support.node, f"{pointer}/node")
        if supported.setdefault(node, index) != index:
            message = (
                f"The node {quoted(support.node)} already has the support /supports/{supported[node]}. Merge the two."
            )
            raise invalid(f"{pointer}/node", message)
        fixed[node, [FREEDOMS.index(name) for name in support.fix]] = True
        if support.springs is not None:
            springs[node] = structs.astuple(support.springs)
            if (both := fixed[node] & (springs[node] > 0)).any():
                name = FREEDOMS[both.argmax()]
                raise invalid(f"{pointer}/springs/{name}", f"'{name}' is fixed, so this spring would never act.")
        if support.axes is not None:
            axes = np.tile(np.eye(3), (len(nodes), 1, 1)) if axes is None else axes
            axes[node] = support_axes(support.axes, f"{pointer}/axes", plane=request.dimensions == 2)
        for freedom, sign in enumerate(() if support.one_way is None else structs.astuple(support.one_way)):
            if sign is not None and not (fixed[node, freedom] or springs[node, freedom]):
                message = f"Only a freedom in 'fix' or 'springs' can hold one way, and '{FREEDOMS[freedom]}' is free."
                raise invalid(f"{pointer}/one_way/{FREEDOMS[freedom]}", message)
            one_way[node, freedom] = _SIGNS[sign]
    order = np.array(list(supported), dtype=np.intp)
    return Supports(order, fixed, springs if springs.any() else None, axes, one_way if one_way.any() else None)


def support_axes(given: SupportAxes, pointer: str, *, plane: bool) -> Floats:
    """The support's x, y and z as rows."""
    vectors = {}
    for axis, name in enumerate("xyz"):
        if (vector := getattr(given, name)) is not None:
            if not any(vector):
                raise invalid(f"{pointer}/{name}", "A direction cannot be the zero vector.")
            vectors[axis] = np.array(vector) / np.linalg.norm(vector)
    if not vectors:
        raise invalid(pointer, "Give at least one of the directions x, y and z.")
    axes = _completed(vectors)
    for axis, vector in vectors.items():
        if not np.abs(axes[axis] - vector).max() <= _SQUARE:
            raise invalid(f"{pointer}/{'xyz'[axis]}", "The directions must be square to each other, and right-handed.")
    if plane and abs(axes[1, 1]) < 1 - 1e-12:
        raise invalid(pointer, "In a plane model, a support's x and z lie in the X–Z plane.")
    return axes


def _completed(vectors: dict[int, Floats]) -> Floats:
    first, *others = vectors
    axes = np.empty((3, 3))
    axes[first] = vectors[first]
    if others:
        second, guess = others[0], vectors[others[0]]
    elif first == 0:
        return local_axes(axes[:1]).reshape(3, 3)
    else:
        # The other axes stay as near the global ones as they can.
        second = 1 if first == 2 and abs(axes[first, 1]) < 0.999 else 0 if abs(axes[first, 0]) < 0.999 else 2
        guess = np.eye(3)[second]
    square = guess - (guess @ axes[first]) * axes[first]
    axes[second] = square / np.linalg.norm(square)
    third = 3 - first - second
    axes[third] = np.cross(axes[(third + 1) % 3], axes[(third + 2) % 3])
    return axes
