"""The equations and tables of EN 1995-1-1:2004 with A1:2008, for solid timber and glulam."""

import numpy as np

from tragwerk.codes.states import Values
from tragwerk.mechanics.arrays import Floats

_DRY = (0.6, 0.7, 0.8, 0.9, 1.1)
K_MOD = {1: np.array(_DRY), 2: np.array(_DRY), 3: np.array((0.5, 0.55, 0.65, 0.7, 0.9))}
"""Table 3.1, by service class and duration."""
K_DEF = {1: 0.6, 2: 0.8, 3: 2.0}
"""Table 3.2."""
BEARING_SPREAD = 0.03


def size_factor(depth: Floats, *, glulam: bool) -> Floats:
    """kh of (3.1) and (3.2)."""
    reference, power, most = (0.6, 0.1, 1.1) if glulam else (0.15, 0.2, 1.3)
    return np.asarray(np.clip((reference / depth) ** power, 1.0, most))


def column_factor(slenderness: Floats, beta_c: float) -> tuple[Floats, Floats]:
    """k and kc of (6.25) to (6.28)."""
    k = 0.5 * (1 + beta_c * (slenderness - 0.3) + slenderness**2)
    return k, np.where(slenderness <= 0.3, 1.0, 1 / (k + np.sqrt(k**2 - slenderness**2)))


def length_ratio(C1: Values) -> Floats:
    """lef / l: 1 / C1, and no less than Table 6.1 gives for a uniform load or, with a greater C1, a point load."""
    return np.asarray(np.maximum(1 / C1, np.where(C1 < 1.25, 0.9, 0.8)))


def added_depths(height: Values) -> Floats:
    """The note to Table 6.1: the depths that lef gains under a load that destabilises (1) or steadies (-1)."""
    return np.where(height > 0, 2.0, np.where(height < 0, -0.5, 0.0))


def critical_stress(E05: float, G05: float, Iz: Floats, It: Floats, Wy: Floats, length: Floats) -> Floats:
    """(6.31)."""
    return np.asarray(np.pi * np.sqrt(E05 * Iz * G05 * It) / (length * Wy))


def softwood_critical_stress(E05: float, b: Floats, h: Floats, length: Floats) -> Floats:
    """(6.32)."""
    return np.asarray(0.78 * b**2 * E05 / (h * length))


def ltb_factor(slenderness: Floats) -> Floats:
    """kcrit of (6.34)."""
    return np.where(slenderness <= 1.4, np.minimum(1.56 - 0.75 * slenderness, 1.0), 1 / slenderness**2)
