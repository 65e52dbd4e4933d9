"""Torsion in a sized frame, which no check covers."""

import numpy as np

from tragwerk.model.frame import Frame
from tragwerk.sizing.design.groups import MemberGroups
from tragwerk.sizing.design.settling import Analysis
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import MOMENT
from tragwerk.wire.errors import Refusal, listed

_NEGLIGIBLE_TORSION = 0.05


def review_torsion(roster: MemberGroups, analysis: Analysis, frame: Frame, context: Context) -> None:
    """Rigid joints in space twist nearly every member a little. That is said; more is refused."""
    demands = analysis.demands
    if demands.torques is None or not demands.torques.any():
        return
    torques = np.zeros(len(roster.members))
    np.maximum.at(torques, demands.cross_sections.member, np.abs(demands.torques))
    strengths = np.array([standard.rough_shear_strength() for standard in roster.standards])
    serious = (torques > 0) & ~(torques / frame.properties.of_section("Wt") <= _NEGLIGIBLE_TORSION * strengths)
    if serious.any():
        member = int(serious.argmax())
        message = (
            f"Not covered: the members {listed([roster.ids.ids[i] for i in np.flatnonzero(serious)])} are twisted, the "
            f"first by {context.units.show(torques[member], MOMENT)}, and torsion is not checked. See "
            f"{roster.standards[member].torsion_clause}. If equilibrium does not need the torque, release 't'."
        )
        raise Refusal("not-covered", message, f"/model/members/{member}")
    context.warn(
        "torsion-not-checked",
        f"The torsion of {listed([roster.ids.ids[i] for i in np.flatnonzero(torques)])} was not checked. Its stress is "
        f"below {_NEGLIGIBLE_TORSION:.0%} of the shear strength.",
    )
