"""What a bow and the members' turning add to second-order theory. A shallow arch snaps through by it.

A `bow` is (planes, m, cases): the angle by which each member is turned before it is loaded, in the sense of its slope.
"""

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.model import BarModel


def bow_forces(tension: Floats, bow: Floats) -> Floats:
    """Element vectors: the pair of forces N φ with which each turned member pushes on its nodes."""
    forces = np.zeros((*bow.shape[:2], 6, bow.shape[2]))
    forces[:, :, 1] = tension * bow
    forces[:, :, 4] = -forces[:, :, 1]
    return forces


def turning_strain(model: BarModel, own: Floats, bow: Floats | float = 0.0) -> Floats:
    """The strain (½ ∫ w′² dx + φ Δw) / L that the movement of the members' `own` ends asks for.

    Shape: (m, cases).

    The deflection w is taken as the cubic through the ends.
    """
    chord = (own[:, :, 4] - own[:, :, 1]) / model.lengths[:, None]
    start, end = ((own[:, :, side] - chord) * ~model.is_bar[:, None] for side in (2, 5))
    strain: Floats = (chord * (chord / 2 + bow) + (2 * start**2 - start * end + 2 * end**2) / 30).sum(axis=0)
    return strain


def snapped(model: BarModel, own: Floats, first_tension: Floats, tension: Floats) -> Flags:
    """Whether an equilibrium lies beyond a snap: the struts that have turned most are now ties."""
    turning = ((own[:, :, 4] - own[:, :, 1]) ** 2).sum(axis=0) / model.lengths[:, None]
    return np.asarray((np.maximum(-first_tension, 0.0) * turning * np.sign(tension)).sum(axis=0) > 0)
