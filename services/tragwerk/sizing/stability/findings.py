"""The warnings of a design on its stability: how it was analysed, or why it does not stand and what would help."""

import numpy as np

from tragwerk.mechanics.failures import NotConverged, Unstable
from tragwerk.sizing.stability.frame_stability import FrameStability
from tragwerk.sizing.stability.states import BOWED, KINKED, SWAYED
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, listed, quoted

_BRACING = {
    KINKED: "hold compressed members, and were also checked with a kink in those at each joint.",
    SWAYED: "gain much force as the joints move, or meet one that does. They were also checked to second order.",
}


def warn_of_stability(stability: FrameStability, context: Context) -> None:
    asked, method, limit = stability.asked, stability.method, stability.asked.rules.first_order_from
    factors = np.minimum(stability.sway.modes.factors, method.factors)
    under = quoted(stability.combinations.names[factors.argmin()])
    sways = f"The joints sway at about {factors.min():.3g} times {under}."
    if stability.failure is not None:
        _warn_of_failure(stability, stability.failure, context)
    if not stability.stands:
        context.warn("sway-sensitive", f"{sways} {_cause(stability)} So the design does not pass. {_remedy(stability)}")
    for label, reason in _BRACING.items():
        if names := _takers(stability, label):
            context.warn("bracing-forces-added", f"The members {names} {reason}")
    bowed, as_given = _takers(stability, BOWED), asked.second_order and asked.sway_imperfections
    if stability.second_order and factors.min() < limit and (bowed or not as_given):
        bow = f" The members {bowed} were also bowed in the shape in which the joints give way." if bowed else ""
        context.warn(
            "second-order-applied",
            f"{sways} Below {limit:.3g} the frame needs a second-order analysis. It was designed by one, leaning by "
            f"{method.sway_imperfections.max():g} each way; 'model' has the worst.{bow}",
        )


def _warn_of_failure(stability: FrameStability, failure: Unstable | NotConverged | Refusal, context: Context) -> None:
    if isinstance(failure, Unstable):
        name = stability.combinations.names[failure.case or 0]
        code, reason = "past-buckling", f"With its imperfections the frame buckles or snaps under {quoted(name)}."
        if stability.asked.rules.load_scale != 1:
            reason += " The standard lowers its stiffness for this analysis."
    else:
        code, reason = "second-order-failed", failure.message if isinstance(failure, Refusal) else str(failure)
    context.warn(code, f"A second-order analysis was needed, and has no result. {reason}")


def _cause(stability: FrameStability) -> str:
    if stability.failure is not None:
        return "The frame needs a second-order analysis, and has the first-order forces instead."
    if (turn := stability.large_turn) is not None:
        member, name = stability.frame.members.ids[turn.member], stability.combinations.names[turn.combination]
        return (
            f"Under {quoted(name)} the member {quoted(member)} turns by {turn.angle:.2g} rad, "
            "which is too much for a theory of small rotations."
        )
    return f"With its members' own bending the frame may lack the safety of {stability.asked.rules.safety:g}."


def _remedy(stability: FrameStability) -> str:
    if isinstance(stability.failure, Refusal):
        return "Give fewer combinations, or brace the frame so that first order suffices."
    sizes = np.linalg.norm(stability.sway.shape(), axis=1)
    joints = listed([stability.frame.nodes.ids[node] for node in np.flatnonzero(sizes >= 0.9 * sizes.max())])
    return f"Stiffen the frame or brace it, or hold the joints that move most: {joints}."


def _takers(stability: FrameStability, label: int) -> str:
    members = np.flatnonzero(stability.takers.get(label, False))
    return listed([stability.frame.members.ids[member] for member in members])
