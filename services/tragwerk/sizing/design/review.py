"""The torsion in a sized frame that no check covers."""

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.model.frame import Frame
from tragwerk.sections import SectionArrays
from tragwerk.sizing.design.analysis import Analysis
from tragwerk.sizing.design.groups import MemberGroups
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import MOMENT
from tragwerk.wire.errors import Refusal, listed, quoted

_NEGLIGIBLE_TORSION = 0.05


def keep_closed_sections(groups: MemberGroups, analysis: Analysis, context: Context) -> bool:
    """Take the open sections from each group that is twisted in one, and has closed ones too. False if none is."""
    if analysis.stability is None:
        return False
    narrowed, (_, serious) = False, _unchecked_torques(groups, analysis, analysis.stability.frame)
    for number, (group, candidates) in enumerate(groups.sized):
        if serious[group.members].any() and (closed := groups.standard.checks_torsion(candidates.sections)).any():
            groups.sized[number], narrowed = (group, candidates.only(np.flatnonzero(closed))), True
            context.warn(
                "candidates-skipped",
                f"The group {quoted(group.id)} is twisted, so its open sections were skipped: their torsion is not "
                f"checked. See {groups.standard.torsion_clause}.",
            )
    return narrowed


def review_torsion(groups: MemberGroups, analysis: Analysis, frame: Frame, context: Context) -> list[str]:
    """Rigid joints in space twist nearly every member a little. That is said of open sections; more is refused.

    Returns the members with more, if the request asks to report them.
    """
    torques, serious = _unchecked_torques(groups, analysis, frame)
    twisted = [groups.ids.ids[i] for i in np.flatnonzero(serious)]
    if twisted:
        member = int(serious.argmax())
        message = (
            f"members {listed(twisted)} are twisted, the "
            f"first by {context.units.show(torques[member], MOMENT)}, and their torsion is not checked. See "
            f"{groups.standards[member].torsion_clause}. Release 't' if equilibrium allows, or use steel tubes."
        )
        if groups.request.uncovered != "report":
            raise Refusal("not-covered", f"Not covered: the {message}", f"/model/members/{member}")
        context.warn("members-not-checked", f"The {message}")
    if slightly := [groups.ids.ids[i] for i in np.flatnonzero((torques > 0) & ~serious)]:
        context.warn(
            "torsion-not-checked",
            f"The torsion of {listed(slightly)} was not checked. Its "
            f"stress is below {_NEGLIGIBLE_TORSION:.0%} of the shear strength.",
        )
    return twisted


def _unchecked_torques(groups: MemberGroups, analysis: Analysis, frame: Frame) -> tuple[Floats, Flags]:
    """By member: the greatest torque that no check covers, and whether it is too great to neglect."""
    rows, torques = analysis.demands.cross_sections, np.zeros(len(groups.members))
    if "T" not in rows.columns or not rows.columns["T"].any():
        return torques, torques > 0
    np.maximum.at(torques, rows.member, np.abs(rows.columns["T"]))
    covered = groups.standard.checks_torsion(SectionArrays.of(frame.properties.sections))
    torques[covered[frame.properties.section_of] | ~groups.checked] = 0.0
    strengths = np.array([standard.rough_shear_strength() for standard in groups.standards])
    return torques, (torques > 0) & ~(torques / frame.properties.of_section("Wt") <= _NEGLIGIBLE_TORSION * strengths)
