"""The warnings that say what a design of members took for granted, or left out."""

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.sizing.demands import Demands, Rows
from tragwerk.sizing.design.groups import MemberGroups
from tragwerk.sizing.design.lengths import DesignLengths
from tragwerk.sizing.design.request import FrameDesignRequest
from tragwerk.sizing.segments import warn_of_hogging, warn_of_unrestrained_hinge
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import DISPLACEMENT
from tragwerk.wire.errors import listed, quoted

_LEVEL = np.cos(np.radians(45.0))
"""A beam whose web is nearer than this to upright may have a floor or a roof on top."""


def warn_of_assumptions(groups: MemberGroups, lengths: DesignLengths, demands: Demands, context: Context) -> None:
    def named(members: Flags) -> str:
        return listed([groups.ids.ids[member] for member in np.flatnonzero(members & groups.checked)])

    forked, count = lengths.restraints.forked, len(groups.members)
    compressed = _members_with(demands.segments, demands.segments.columns["N"] < 0, count)
    if names := named(compressed & ~(lengths.given[0] & (lengths.given[1] | forked))):
        context.warn(
            "buckling-length-assumed",
            f"Where {names} have no buckling length, they were taken as held at the joints from which a member leads "
            "to a support, out of a plane model's plane too, and a cantilever with twice its length. Give "
            "'buckling_length' if that is not so.",
        )
    if "My" in demands.segments.columns:
        bent = _members_with(demands.segments, demands.segments.columns["My"] != 0, count)
        unstated = bent & np.isnan(lengths.request.unbraced)
        if names := named(unstated & ~np.isin(np.arange(count), list(lengths.request.restraints))):
            context.warn(
                "unbraced-length-assumed",
                f"The beams {names} were taken as held sideways and against twist at their joints, and nowhere else. "
                "Give 'lateral_restraints' or 'unbraced_length' if that is not so.",
            )
        braced = lengths.braced
        twice = "They were checked under uniform moment over twice their length."
        given_C1 = ~np.isnan(lengths.request.C1) & groups.standard.buckles_as_whole_beam
        by_rule: dict[str, Flags] = {}
        for built_in in (True, False):
            tipped = (braced.segments.free & (braced.segments.built_in == built_in))[braced.segment]
            beams = unstated & np.isin(np.arange(count), braced.member[tipped])
            rule = groups.standard.free_end_rule(built_in=built_in) or twice
            for text, some in ((rule, beams & ~given_C1), (twice, beams & given_C1)):
                by_rule[text] = by_rule.get(text, False) | some
        for rule, beams in by_rule.items():
            if names := named(beams):
                context.warn("free-end", f"The beams {names} end in a tip that is not held sideways. {rule}")
        if (unstated & groups.checked & _loosely_hinged(lengths)).any():
            warn_of_unrestrained_hinge(context)
        if names := named((lengths.request.unbraced == 0) & _hogging(demands.cross_sections, lengths.holds.upward[0])):
            warn_of_hogging(context, names, "give 'lateral_restraints' with their 'flange' in place of a length of 0")
    _warn_of_deflections(groups.request, lengths, demands, context)
    by_reason: dict[str, list[str]] = {}
    for member in np.flatnonzero(~groups.checked).tolist():
        by_reason.setdefault(groups.uncovered.get(member, ""), []).append(groups.ids.ids[member])
    for reason, unchecked in by_reason.items():
        message = f"The members {listed(unchecked)} carry load, but their strength, stability and deflection"
        context.warn("members-not-checked", f"{message} were not checked, and 'mass' leaves them out. {reason}".strip())


def _members_with(rows: Rows, flags: Flags, count: int) -> Flags:
    return np.bincount(rows.member[flags], minlength=count) > 0


def _hogging(rows: Rows, upward: Floats) -> Flags:
    sagging = rows.columns["My"] * np.where(np.abs(upward) > _LEVEL, upward, 0.0)[rows.member]
    return _members_with(rows, sagging < 0, len(upward))


def _loosely_hinged(lengths: DesignLengths) -> Flags:
    """The members with a hinge between two forks."""
    lines, forks = lengths.lines, lengths.forks.pieces
    left, right = (forks.locate(lines.of[:, None], lines.sides, side) for side in ("left", "right"))
    inner = (lines.sides > 0) & (lines.sides < lines.lengths[lines.of, None] * (1 - 1e-9))
    return np.asarray((lengths.holds.hinged[0] & inner & (left == right)).any(axis=1))


def _warn_of_deflections(
    request: FrameDesignRequest, lengths: DesignLengths, demands: Demands, context: Context
) -> None:
    limited = {str(each.node) for each in request.displacement_limits if each.component == "uz"}
    limits, show = lengths.request.deflection_limits, context.units.show
    if not np.isnan(limits["variable-deflection"]).all() and "variable-deflection" not in demands.deflections:
        context.warn("field-unused", "'variable_deflection_limit' has no effect, because every load is permanent.")
    if not (demands.deflections or limited or request.sag_limit):
        context.warn("deflection-not-checked", "Deflections were not checked. An analysis of 'model' gives them.")
    ends = [end for states in demands.deflections.values() for end in states.sinking_ends if end.node not in limited]
    if ends and not request.sag_limit:
        worst = max(ends, key=lambda end: end.movement / end.limit)
        context.warn(
            "span-end-sinks",
            f"Spans end at the nodes {listed(list(dict.fromkeys(end.node for end in ends)))}, which themselves sink by "
            f"more than those spans may deflect: {quoted(worst.node)} by {show(worst.movement, DISPLACEMENT)} against "
            f"{show(worst.limit, DISPLACEMENT)}. A deflection is measured from the chord between a span's ends, so "
            "that is not checked. 'displacement_limits' limits it.",
        )
