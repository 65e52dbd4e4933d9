"""The torsion in a sized frame that no check covers."""

import numpy as np

from tragwerk.model.frame import Frame
from tragwerk.sections import SectionArrays
from tragwerk.sizing.design.analysis import Analysis
from tragwerk.sizing.design.groups import MemberGroups
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import MOMENT
from tragwerk.wire.errors import Refusal, listed

_NEGLIGIBLE_TORSION = 0.05


def review_torsion(groups: MemberGroups, analysis: Analysis, frame: Frame, context: Context) -> None:
    """Rigid joints in space twist nearly every member a little. That is said of open sections; more is refused."""
    rows = analysis.demands.cross_sections
    if "T" not in rows.columns or not rows.columns["T"].any():
        return
    torques = np.zeros(len(groups.members))
    np.maximum.at(torques, rows.member, np.abs(rows.columns["T"]))
    covered = groups.standard.checks_torsion(SectionArrays.of(frame.properties.sections))
    torques[covered[frame.properties.section_of] | ~groups.checked] = 0.0
    if not torques.any():
        return
    strengths = np.array([standard.rough_shear_strength() for standard in groups.standards])
    serious = (torques > 0) & ~(torques / frame.properties.of_section("Wt") <= _NEGLIGIBLE_TORSION * strengths)
    if serious.any():
        member = int(serious.argmax())
        message = (
            f"Not covered: the members {listed([groups.ids.ids[i] for i in np.flatnonzero(serious)])} are twisted, the "
            f"first by {context.units.show(torques[member], MOMENT)}, and their torsion is not checked. See "
            f"{groups.standards[member].torsion_clause}. Release 't' if equilibrium allows, or use steel tubes."
        )
        raise Refusal("not-covered", message, f"/model/members/{member}")
    context.warn(
        "torsion-not-checked",
        f"The torsion of {listed([groups.ids.ids[i] for i in np.flatnonzero(torques)])} was not checked. Its stress is "
        f"below {_NEGLIGIBLE_TORSION:.0%} of the shear strength.",
    )
