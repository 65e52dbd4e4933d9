"""Warnings about an imported model as a whole: what it lacks, and what looks like a slip."""

from itertools import pairwise

import numpy as np

from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.joining import Skeleton
from tragwerk.frames.request import FrameRequest
from tragwerk.model import proximity
from tragwerk.wire.dimensions import LENGTH
from tragwerk.wire.errors import listed, quoted

_PLAUSIBLE_EXTENT = (0.25, 5000.0)
_PLAUSIBLE_LONGEST_BAR = 300.0
_NEAR_MISS = 0.01
"""The share of the usual member's length within which a gap is probably not meant."""
_MOST_CROSSINGS = 5000


def report_gaps(model: FrameRequest, draft: Draft, skeleton: Skeleton) -> None:
    for part in ("section", "material"):
        given = {
            piece.bar for piece, own in zip(skeleton.all_pieces(), model.members, strict=True) if getattr(own, part)
        }
        lacking = [bar for bar in draft.bars if getattr(bar, part) is None and bar not in given]
        for thing in ["All members"] if len(lacking) == len(draft.bars) else [bar.label for bar in lacking]:
            draft.findings.incomplete(thing, f"the file gives no {part}. Fill in '{part}'.")
    if not model.supports:
        draft.findings.incomplete("The model", "it has no support. Fill in 'supports'.")
    empty = [case.id for case in model.load_cases if not case.loads and not case.self_weight]
    if len(empty) == len(model.load_cases):
        draft.findings.incomplete("The model", "it has no load. Fill in 'load_cases'.")
    for name in empty:
        draft.findings.incomplete(f"Load case {quoted(name)}", "it has no load.")


def report_unfactored(model: FrameRequest, draft: Draft) -> None:
    """Design builds no combinations for strength if there are any, so these had better be meant for it."""
    ultimate = [combination for combination in model.combinations if combination.limit_state == "ultimate"]
    if ultimate and all(abs(factor) <= 1 for combination in ultimate for factor in combination.factors.values()):
        text = (
            "design will size strength for these alone, though none has a factor above 1. If they are for "
            "serviceability, set their 'limit_state' to 'service'."
        )
        for combination in ultimate:
            draft.findings.assumed(f"Combination {quoted(combination.id)}", text)


def report_geometry(draft: Draft, skeleton: Skeleton, supported: set[int]) -> None:
    _report_size(draft, skeleton)
    _report_parts(draft, skeleton, supported)
    _report_near_misses(draft, skeleton)
    _report_surfaces(draft, skeleton)
    _report_free_ends(draft, skeleton, supported)
    if draft.drawing:
        pieces, (starts, ends) = skeleton.all_pieces(), skeleton.positions[skeleton.links().T]
        crossings = sorted(proximity.crossings(starts, ends, skeleton.tolerance, draft.context.limits))
        things = [
            f"{quoted(pieces[one].id)} and {quoted(pieces[other].id)}" for one, other in crossings[:_MOST_CROSSINGS]
        ]
        for thing in things + [f"{len(crossings) - len(things)} more pairs"] * (len(crossings) > len(things)):
            draft.findings.assumed(
                thing, "they cross without a node, and are not joined. A POINT there would join them."
            )


def _report_size(draft: Draft, skeleton: Skeleton) -> None:
    extent = float(np.ptp(skeleton.positions[list(skeleton.node_ids)], axis=0).max())
    longest = max(piece.length for piece in skeleton.all_pieces())
    if not _PLAUSIBLE_EXTENT[0] <= extent <= _PLAUSIBLE_EXTENT[1] or longest > _PLAUSIBLE_LONGEST_BAR:
        across, member = (draft.context.units.show(length, LENGTH) for length in (extent, longest))
        cure = "Set 'length_unit'." if draft.drawing else "Check the file's length unit."
        draft.findings.implausible("The model", f"it is {across} across, and its longest member is {member}. {cure}")


def _report_parts(draft: Draft, skeleton: Skeleton, supported: set[int]) -> None:
    tied = [pair for nodes in skeleton.rigid.values() for pair in pairwise(nodes)]
    part_of = proximity.pieces_of(len(draft.points), np.array([*skeleton.links(), *tied]))
    parts: dict[int, list[str]] = {}
    for piece in skeleton.all_pieces():
        parts.setdefault(part_of[piece.start], []).append(piece.id)
    held = set(part_of[list(supported)]) if supported else {max(parts, key=lambda part: len(parts[part]))}
    for part in sorted(parts.keys() - held):
        text = f"connected to {'no support' if supported else 'none of the other members'}."
        draft.findings.add("loose-parts", f"Members ({listed(parts[part], 4)})", text)


def _report_surfaces(draft: Draft, skeleton: Skeleton) -> None:
    text = "the surface is left out, so it neither holds nor loads the bars there. Fill in supports or loads for it."
    if draft.carries:
        text = "the surface loads the bars there, but does not hold them. Fill in a support if it should."
    for point, surface in draft.on_surfaces:
        if node := skeleton.node_ids.get(skeleton.node_of[point]):
            draft.findings.incomplete(f"Node {quoted(node)} on {surface}", text)


def _report_free_ends(draft: Draft, skeleton: Skeleton, supported: set[int]) -> None:
    for point, touched in draft.free_ends.items():
        if skeleton.node_of[point] not in supported and (node := skeleton.node_ids.get(skeleton.node_of[point])):
            thing = f"Node {quoted(node)}" + (f" at {' and '.join(touched[:3])}" if touched else "")
            text = "a member ends there and meets no other. Fill in a support, unless it is a cantilever."
            draft.findings.add("free-end", thing, text)


def _report_near_misses(draft: Draft, skeleton: Skeleton) -> None:
    pieces, links, positions = skeleton.all_pieces(), skeleton.links(), skeleton.positions
    reach, nodes = _NEAR_MISS * float(np.median([piece.length for piece in pieces])), list(skeleton.node_ids)
    starts, ends = positions[links.T]
    neighbours = {frozenset(link) for link in links.tolist()}
    neighbours |= {frozenset(pair) for nodes in skeleton.rigid.values() for pair in pairwise(nodes)}
    near = proximity.points_near_segments(positions[nodes], starts, ends, reach, draft.context.limits)
    missed: dict[int, str] = {}
    for index, place in near:
        piece, node = pieces[index], nodes[place]
        # A node that a short member ties to this one's end is meant to be there.
        if not any(node == end or frozenset((node, end)) in neighbours for end in (piece.start, piece.end)):
            missed.setdefault(node, piece.id)
    for node, member in missed.items():
        text = f"within {draft.context.units.show(reach, LENGTH)}, but not joined. A larger 'tolerance' may join them."
        draft.findings.add("near-miss", f"Node {quoted(skeleton.node_ids[node])} and member {quoted(member)}", text)
