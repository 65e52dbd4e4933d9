"""Warnings about a model that can be solved, but is probably not what the user meant."""

import numpy as np
from scipy.spatial import KDTree

from tragwerk.mechanics.arrays import Flags, Floats, Ints, ranges
from tragwerk.mechanics.diagnosis import connected_parts
from tragwerk.mechanics.model import NEARLY_VERTICAL, RY, RZ, UY, UZ
from tragwerk.model.frame import Frame
from tragwerk.wire.context import Context
from tragwerk.wire.errors import listed, quoted

_NEAR = 1e-4
"""The share of a member's length within which a drawing does not show a gap."""
_SLIGHT_LEAN = 0.02
"""The lean up to which a column is likely meant to be plumb."""
_UNTURNED = np.cos(np.radians(5.0))
_MOST_NAMED = 8
_NEIGHBOURS = 16


def warn_of_geometry(frame: Frame, context: Context) -> None:
    """Warn of what looks joined and is not, of what is there twice, and of sections that a slight lean has turned."""
    points = frame.drawn_coordinates
    near = _NEAR * float(np.median(frame.drawn_lengths))
    # Thousands of nodes in one place would make the tree's searches quadratic.
    _, firsts, first_of = np.unique(np.round(points / near * 1e3), axis=0, return_index=True, return_inverse=True)
    tree = KDTree(points[firsts])
    _coincident_nodes(frame, tree, firsts, firsts[first_of.ravel()], near, context)
    _nodes_on_members(frame, tree, firsts, context)
    _doubled_members(frame, context)
    _loose_parts(frame, context)
    _long_offsets(frame, context)
    if frame.model.dimensions == 3:
        warn_of_axes_out_of_plumb(frame, context)


def warn_of_axes_out_of_plumb(frame: Frame, context: Context, loaded: Ints | None = None) -> None:
    """Warn of columns whose slight lean gives them other axes than a plumb one has.

    Of the members that are `loaded` along their local y or z, half a turn counts too, since it reverses that load.
    """
    model, (dx, dy, _) = frame.model, frame.drawn_chords.T
    lean = np.hypot(dx, dy)
    slight = (lean > NEARLY_VERTICAL * frame.drawn_lengths) & (lean < _SLIGHT_LEAN * frame.drawn_lengths)
    if not slight.any():
        return
    if loaded is None:
        Iy, Iz, Iyz = map(frame.properties.of_section, ("Iy", "Iz", "Iyz"))
        oriented = ~np.isclose(Iy, Iz, rtol=1e-3, atol=0) | (np.nan_to_num(Iyz) != 0)
        for by_end in (model.releases, model.end_springs):
            if by_end is not None:
                oriented |= (by_end[:, :, [UY, RY]] != by_end[:, :, [UZ, RZ]]).any(axis=(1, 2))
        if model.foundation is not None:
            oriented |= model.foundation[:, UY] != model.foundation[:, UZ]
        turned = slight & oriented & ~model.is_bar & (np.abs(dx) < _UNTURNED * lean)
    else:
        turned = slight & np.isin(np.arange(len(lean)), loaded) & (dx < _UNTURNED * lean)
    if turned.any():
        names = listed([frame.members.ids[member] for member in np.flatnonzero(turned)])
        context.warn(
            "out-of-plumb",
            f"The members {names} are slightly out of plumb, and their local axes follow that lean: y is level and "
            "square to it, and not along Y as in a plumb member. Their sections and local loads are turned with it. "
            "Make them plumb, or set their 'roll'.",
        )


def _coincident_nodes(frame: Frame, tree: KDTree, firsts: Ints, twin: Ints, near: float, context: Context) -> None:
    distance, neighbour = (np.asarray(found)[:, 0] for found in tree.query(tree.data, k=[2], distance_upper_bound=near))
    close, repeated = np.isfinite(distance), np.flatnonzero(twin != np.arange(len(twin)))
    pairs = np.concatenate([[twin[repeated], repeated], [firsts[close], firsts[neighbour[close]]]], axis=1).T
    pairs = pairs[~_are_linked(frame, pairs[:, 0], pairs[:, 1])]
    if len(pairs):
        ids, distinct = frame.nodes.ids, np.unique(np.sort(pairs), axis=0)
        named = [f"{quoted(ids[first])} and {quoted(ids[second])}" for first, second in distinct[:_MOST_NAMED]]
        message = f"These nodes coincide, but are separate joints: {_some(named, len(distinct))}."
        context.warn("coincident-nodes", f"{message} If they are meant to be one, use one id.")


def _nodes_on_members(frame: Frame, tree: KDTree, firsts: Ints, context: Context) -> None:
    points, ends = frame.drawn_coordinates, frame.model.ends
    start, chords = points[ends[:, 0]], points[ends[:, 1]] - points[ends[:, 0]]
    lengths = np.linalg.norm(chords, axis=1)
    along = chords / lengths[:, None]
    member, node = _candidates(tree, start, along, lengths)
    node = firsts[node]
    offset = points[node] - start[member]
    at = (offset * along[member]).sum(axis=1)
    gap = np.linalg.norm(offset - at[:, None] * along[member], axis=1)
    near = _NEAR * lengths[member]
    lies_on = (gap <= near) & (at > near) & (at < lengths[member] - near) & ~_are_linked(frame, node, ends[member, 0])
    if lies_on.any():
        found = np.unique(np.stack([node[lies_on], member[lies_on]], axis=1), axis=0)
        named = [f"{quoted(frame.nodes.ids[n])} on {quoted(frame.members.ids[m])}" for n, m in found[:_MOST_NAMED]]
        message = f"These nodes lie on a member without being joined to it: {_some(named, len(found))}."
        context.warn("node-on-member", f"{message} If they are meant to be joined, split the member there.")


def _candidates(tree: KDTree, start: Floats, along: Floats, lengths: Floats) -> tuple[Ints, Ints]:
    """Pairs of a member and a node near it, from balls along the member that are halved where they are crowded."""
    member, centre, radius = np.arange(len(lengths)), lengths / 2, lengths * (0.5 - _NEAR / 2)
    pairs = []
    for _ in range(12):
        balls = start[member] + centre[:, None] * along[member]
        counts = np.asarray(tree.query_ball_point(balls, radius, return_length=True))
        few = (counts > 0) & (counts <= _NEIGHBOURS)
        if few.any():
            ball, _ = ranges(counts[few])
            pairs.append([member[few][ball], np.concatenate(list(tree.query_ball_point(balls[few], radius[few])))])
        crowded = counts > _NEIGHBOURS
        if not crowded.any() or crowded.sum() > 4 * len(lengths) + 1000:
            break
        half = radius[crowded] / 2
        member, centre = member[crowded].repeat(2), (centre[crowded, None] + half[:, None] * [-1, 1]).ravel()
        radius = half.repeat(2) * 1.05
    found = np.concatenate([np.empty((2, 0)), *pairs], axis=1).astype(np.intp)
    return found[0], found[1]


def _doubled_members(frame: Frame, context: Context) -> None:
    model = frame.model
    keys = model.ends.min(axis=1) * model.node_count + model.ends.max(axis=1)
    order = np.argsort(keys, kind="stable")
    doubled = np.flatnonzero(np.diff(keys[order]) == 0)
    if len(doubled):
        ids = frame.members.ids
        named = [f"{quoted(ids[order[i]])} and {quoted(ids[order[i + 1]])}" for i in doubled[:_MOST_NAMED]]
        message = f"These members join the same two nodes, and both carry load: {_some(named, len(doubled))}."
        context.warn("doubled-members", message)


def _loose_parts(frame: Frame, context: Context) -> None:
    parts, ids = connected_parts(frame.model), frame.nodes.ids
    _, examples, sizes = np.unique(parts, return_index=True, return_counts=True)
    if (sizes == 1).any():
        stray = listed([ids[node] for node in examples[sizes == 1]])
        context.warn("loose-parts", f"No member reaches the nodes {stray}, so they take no part in the structure.")
    if (sizes > 1).sum() > 1:
        named = listed([ids[node] for node in examples[sizes > 1]])
        message = f"The model falls into {(sizes > 1).sum()} parts that no member joins: those with the nodes {named}."
        context.warn("loose-parts", message)


def _long_offsets(frame: Frame, context: Context) -> None:
    if frame.model.offsets is None:
        return
    size = np.linalg.norm(np.ptp(frame.drawn_coordinates, axis=0))
    if len(long := np.flatnonzero(np.linalg.norm(frame.model.offsets, axis=2).max(axis=1) > size)):
        context.warn(
            "implausible-value",
            f"The offsets of {listed([frame.members.ids[member] for member in long])} are longer than the whole model. "
            "They are in the unit of length, and not in that of sections.",
        )


def _are_linked(frame: Frame, nodes: Ints, others: Ints) -> Flags:
    """Whether each two nodes are tied by a link, and so are joined although no member does it."""
    body = np.arange(frame.model.node_count)
    for link in frame.model.links:
        body[link.nodes] = link.nodes[0]
    return np.asarray((body[nodes] == body[others]) & (nodes != others))


def _some(named: list[str], count: int) -> str:
    return "; ".join(named) + (f"; and {count - len(named)} more" if count > len(named) else "")
