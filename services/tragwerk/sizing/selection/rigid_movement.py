"""The part of a deflection that comes from moving supports and bends nothing."""

from bisect import bisect_left, bisect_right
from itertools import pairwise

import numpy as np

from tragwerk.beams.layout import BeamLayout
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.piecewise import Piecewise


def without_rigid_movement(deflection: Piecewise, layout: BeamLayout) -> Piecewise:
    """The deflection from the chords between the moved supports, which are prolonged to hinges and free ends."""
    pieces, nodes = deflection.pieces, np.array(layout.nodes)
    held = [support.node for support in layout.supports]
    span = np.minimum(np.searchsorted(layout.bounds, held), pieces.line_count - 1)
    moved = deflection.at(span, nodes[held]) @ _following(layout).T
    member = nodes.searchsorted(pieces.start + pieces.length / 2) - 1
    slope = (np.diff(moved) / np.diff(nodes))[..., member]
    return deflection + Piecewise(
        pieces, -np.array([moved[..., member] + slope * (pieces.start - nodes[member]), slope])
    )


def _following(layout: BeamLayout) -> Floats:
    """(nodes, supports): how each node follows the supports. A hinge that is held from both sides takes the mean."""
    x, count = layout.nodes, len(layout.supports)
    known = dict(zip((support.node for support in layout.supports), np.eye(count), strict=True))
    fixed = {support.node for support in layout.supports if support.type == "fixed"}
    parts = list(pairwise([0, *layout.hinges, len(x) - 1]))
    while len(known) < len(x):
        parts = [(left, right) for left, right in parts if left not in known or right not in known]
        anchors, proposals = sorted(known), dict[int, list[Floats]]()
        for left, right in parts:
            on_part = anchors[bisect_left(anchors, left) : bisect_right(anchors, right)]
            for end, nearest in ((left, on_part[:2]), (right, on_part[:-3:-1])):
                if end in known or not nearest:
                    continue
                if nearest[0] in fixed:
                    proposals.setdefault(end, []).append(known[nearest[0]])
                elif len(nearest) == 2:
                    near, far = nearest
                    rise = (known[near] - known[far]) * (x[end] - x[near]) / (x[near] - x[far])
                    proposals.setdefault(end, []).append(known[near] + rise)
        known |= {node: np.mean(rows, axis=0) for node, rows in proposals.items()}
    return np.array([known[node] for node in range(len(x))])
