"""The warning that a structure can buckle away from one-way supports on which it hardly presses."""

import numpy as np

from tragwerk.mechanics.buckling import buckling_modes
from tragwerk.mechanics.failures import NotConverged, Unstable
from tragwerk.mechanics.lift_off import hardly_pressed, without_supports
from tragwerk.mechanics.nonlinear import State, first_order
from tragwerk.mechanics.structure import Structure
from tragwerk.model.frame import Frame
from tragwerk.wire.context import Context
from tragwerk.wire.errors import listed, quoted

_BRACING_SHARE = 0.005
"""The share of its compression with which a real, crooked member pushes or pulls on what holds it."""
_LOWER = 0.99


def warn_of_idle_supports(frame: Frame, first: State, factor: float, name: str, context: Context) -> None:
    """Warn if the result `name` buckles below `factor` without the one-way supports that its `first` state spares."""
    if first.lifted is None or any(warning.code == "one-way-held" for warning in context.warnings):
        return
    compression = -float(first.solution.force("N").extremes().min.min())
    idle = hardly_pressed(frame.model, first.solution, _BRACING_SHARE * compression) & ~first.lifted
    if compression <= 1e-6 * first.solution.load_size[0] or not idle.any():
        return
    try:
        freed = first_order(Structure(without_supports(frame.model, first.lifted | idle)), first.loads)
        modes = buckling_modes(freed, 1, frame.bar_buckling_loads())
    except (Unstable, NotConverged):
        outcome = "is free to move"
    else:
        if not modes or modes[0].factor >= _LOWER * factor:
            return
        outcome = f"buckles at {modes[0].factor:.3g} times that load"
    nodes = listed([frame.nodes.ids[node] for node in np.flatnonzero(idle.any(axis=1))])
    context.warn(
        "one-way-held",
        f"Under {quoted(name)} the one-way supports at {nodes} carry next to nothing, and were taken to hold. If it "
        f"leaves them, the structure {outcome}.",
    )
