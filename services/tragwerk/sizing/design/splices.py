"""The refusal of beams whose default lengths or spans would end at a rigid link that only splices them."""

import numpy as np

from tragwerk.mechanics.arrays import Flags
from tragwerk.mechanics.model import BarModel
from tragwerk.model.frame import Frame
from tragwerk.model.holds import ends_at_links, find_holds
from tragwerk.model.physical_members import CRANKED, PhysicalMembers, find_physical_members
from tragwerk.sizing.design.groups import MemberGroups
from tragwerk.sizing.design.lengths import DesignLengths
from tragwerk.wire.errors import Refusal, quoted


def refuse_splices(groups: MemberGroups, lengths: DesignLengths, frame: Frame, compressed: Flags, bent: Flags) -> None:
    """`bent` marks the members that can buckle laterally over a default length.

    With the lines run through the links, a link that nothing holds lies within a length. A `buckling_factor` does not
    cover that, since it multiplies the length that ends at the link.
    """
    if not (splices := _splices(frame.model, lengths.lines)):
        return
    lines = find_physical_members(frame, splices)
    held = find_holds(frame.model, lines).held
    held[1] |= lines.by_side(lengths.forked_ends)
    one, other = np.array(splices).T // 2
    relies = compressed & np.isnan(lengths.request.buckling_length)
    relies[1] |= bent
    relies |= lengths.holds.analysed & ~np.isnan(list(lengths.request.deflection_limits.values())).all(axis=0)
    for axis in range(2):
        length = lines.cut(held[axis], held[axis]).of
        relies[axis] &= np.isin(length, length[one][length[one] == length[other]])
    for member in np.flatnonzero(relies.any(axis=0) & groups.checked)[:1].tolist():
        message = (
            f"Not covered: a rigid link splices the member {quoted(groups.ids.ids[member])} to the next, and nothing "
            "holds them there. Let the members share a node. Or give the whole 'buckling_length' and "
            "'unbraced_length', and limit their deflection only by 'displacement_limits'."
        )
        raise Refusal("not-covered", message, f"{groups.pointer}/members/{member}")


def _splices(model: BarModel, lines: PhysicalMembers) -> list[tuple[int, int]]:
    """The pairs of ends, as 2 × member + side, that run on within 30° of each other from two nodes of a link."""
    pairs = []
    for _, member, end, outward in ends_at_links(model, lines):
        node, number, left = model.ends[member, end], (2 * member + end).tolist(), np.ones(len(member), dtype=bool)
        for one in range(len(member)):
            onward = -(outward @ outward[one]) * (left & (node != node[one]))
            if left[one] and onward[other := int(onward.argmax())] > CRANKED:
                left[[one, other]] = False
                pairs.append((number[one], number[other]))
    return pairs
