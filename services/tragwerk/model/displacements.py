"""Warnings that a result lies beyond the theory of small displacements, mostly because a unit was mistaken."""

from collections.abc import Sequence

import numpy as np

from tragwerk.mechanics.arrays import Flags
from tragwerk.mechanics.solution import Solution
from tragwerk.model.assumptions import LARGE_STRAIN, warn_beyond_small_displacements, warn_of_large_strain
from tragwerk.model.frame import Frame
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import DISPLACEMENT
from tragwerk.wire.errors import quoted

LARGE_ROTATION = 0.1


def warn_of_large_displacements(
    frame: Frame, solution: Solution, loads: Sequence[str], context: Context, slack: Flags | None = None
) -> None:
    """Warn if a member turns or strains much, or a node moves far. `loads` names the solution's load cases."""
    if any(warning.code == "large-displacements" for warning in context.warnings):
        return
    model, moves = frame.model, solution.displacements[..., :3]
    if model.offsets is None and model.end_springs is None:
        relative = (moves[:, model.ends[:, 1]] - moves[:, model.ends[:, 0]]) / model.lengths[:, None]
        strain, turning = np.abs(np.einsum("cmi,mi->cm", relative, model.axes[:, 0])), np.abs(relative).max(axis=2)
        if model.releases is not None:
            strain *= ~model.releases[:, :, 0].any(axis=1)
    else:
        own = solution.end_movements()
        relative = np.abs(own[:, :, 3:5] - own[:, :, :2]) / model.lengths[:, None, None]
        strain, turning = relative[0, :, 0].T, relative[:, :, 1].max(axis=0).T
    if not model.is_bar.all():
        turning = np.maximum(turning, solution.greatest_rotations())
    excess = np.maximum(turning / LARGE_ROTATION, strain / LARGE_STRAIN)
    if slack is not None:
        excess *= ~slack
    drift = np.abs(moves).max(axis=(1, 2))
    if excess.max() > 1:
        case, member = np.unravel_index(excess.argmax(), excess.shape)
        under, what = f"Under {loads[case]}", f"the member {quoted(frame.members.ids[member])}"
        if turning[case, member] > LARGE_ROTATION:
            warn_beyond_small_displacements(f"{under} {what} turns by about {turning[case, member]:.2g} rad", context)
        else:
            warn_of_large_strain(f"{under} {what}", float(strain[case, member]), context)
    elif drift.max() > LARGE_ROTATION * model.size:
        case = drift.argmax()
        warn_beyond_small_displacements(
            f"Under {loads[case]} a node moves by {context.units.show(drift[case], DISPLACEMENT)}", context
        )
