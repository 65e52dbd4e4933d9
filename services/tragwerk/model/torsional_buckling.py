"""The warning that a buckling factor, which is flexural, may not be the lowest, since members can also twist.

The estimates err on the low side. They take a constant moment or force on a straight line of beams between forks, twice
as long where it has a free end (Timoshenko and Gere, Theory of Elastic Stability, chapters 5 and 6):

    Mcr = π / L √(E Iz T / (1 − Iz / Iy))        Ncr = T A / (Iy + Iz)        T = G It + π² E Iw / L²
"""

import numpy as np

from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.solution import Solution
from tragwerk.model.frame import Frame
from tragwerk.model.holds import find_holds
from tragwerk.model.physical_members import find_physical_members
from tragwerk.wire.context import Context
from tragwerk.wire.errors import listed, quoted

_LOAD_HEIGHT = 0.7
"""What a load on the top flange may leave of Mcr."""
_SURELY = 2.0
"""The multiple of the low estimate from which a beam is likely to twist, whatever its loads and ends are."""
_COUPLING = 0.3
"""Where the shear centre is off the centroid, twisting lowers even a flexural load that is this share of Ncr."""


class TorsionalBuckling:
    """The least moment and normal force at which each beam of a frame may twist."""

    def __init__(self, frame: Frame) -> None:
        section, material = frame.properties.of_section, frame.properties.of_material
        lengths, Iy, Iz = _twisting_lengths(frame), section("Iy"), section("Iz")
        strong, weak = np.maximum(Iy, Iz), np.fmin(np.minimum(Iy, Iz), section("Iv"))
        twist = material("G") * section("It") + np.pi**2 * material("E") * np.nan_to_num(section("Iw")) / lengths**2
        off_centre = np.nan_to_num(np.hypot(section("y0"), section("z0"))) > 0
        self._frame, self._about_y = frame, Iy >= Iz
        self._per_moment = (
            lengths * np.sqrt((1 - weak / strong) / (material("E") * weak * twist)) / (np.pi * _LOAD_HEIGHT)
        )
        self._per_force = (Iy + Iz) / (twist * section("A")) / np.where(off_centre, _COUPLING, 1.0)

    def warn(self, first: Solution, flexural: float, name: str, context: Context) -> None:
        """Warn if a beam may twist before the `flexural` factor on the result `name`, given its `first`-order solution.

        A plane model is held in its plane by assumption, and is warned of only if the load itself needs that hold.
        """
        if any(warning.code == "torsional-buckling-left-out" for warning in context.warnings):
            return
        frame, moment = self._frame, np.where(self._about_y, _greatest(first, "My"), _greatest(first, "Mz"))
        compression = np.maximum(-first.force("N").extremes().min[0], 0.0)
        shares = np.nan_to_num(np.maximum(moment * self._per_moment, compression * self._per_force))
        early = ~frame.model.is_bar & (shares > max(1 / flexural, _SURELY if frame.model.dimensions == 2 else 1e-6))
        if early.any():
            members = np.flatnonzero(early)[np.argsort(-shares[early], kind="stable")]
            context.warn(
                "torsional-buckling-left-out",
                "The buckling factors are flexural: torsional and lateral-torsional buckling are left out. Under "
                f"{quoted(name)} the beams {listed([frame.members.ids[member] for member in members])} may buckle in "
                "that way first, unless they are held against it. /v1/frames/design and /v1/sections/check cover it.",
            )


def _greatest(solution: Solution, name: str) -> Floats:
    found = solution.force(name).extremes()
    return np.asarray(np.maximum(found.max[0], -found.min[0]))


def _twisting_lengths(frame: Frame) -> Floats:
    """The length of each member's line between the joints that hold it both ways."""
    lines = find_physical_members(frame)
    held = np.all(find_holds(frame.model, lines).held, axis=0)
    spans = lines.cut(held, np.zeros_like(held))
    return np.asarray((spans.lengths * np.where(spans.free.any(axis=1), 2.0, 1.0))[spans.of])
