"""The equations and tables of EN 1995-1-1:2004 with A1:2008, for solid timber and glulam."""

import numpy as np

from tragwerk.codes.states import Values
from tragwerk.mechanics.arrays import Floats

# fmt: off
K_MOD = {
    # service class: permanent, long-term, medium-term, short-term, instantaneous
    1: np.array([    0.60,      0.70,      0.80,        0.90,       1.10]),
    2: np.array([    0.60,      0.70,      0.80,        0.90,       1.10]),
    3: np.array([    0.50,      0.55,      0.65,        0.70,       0.90]),
}
"""The factor kmod on strength, for moisture and the load's duration. EN 1995-1-1, Table 3.1."""
# fmt: on
K_DEF = {1: 0.6, 2: 0.8, 3: 2.0}
"""The creep factor kdef, by service class. EN 1995-1-1, Table 3.2."""
K_C90 = {"softwood": (1.5, np.inf), "glulam": (1.75, 0.4), "hardwood": (1.0, np.inf), None: (1.0, np.inf)}
"""By kind of timber, the factor kc,90 on discrete supports, and the longest contact in m that gets it.

Only softwood gains, so a timber of unknown kind does not. EN 1995-1-1, 6.1.5(2) and (4).
"""
DENSEST_WITH_SIZE_FACTOR = 700.0
"""The greatest characteristic density in kg/m³ of a solid timber that gains by kh. EN 1995-1-1, 3.2(3)."""
BEARING_SPREAD = 0.03
"""How far a contact's length spreads to each side, in m. EN 1995-1-1, 6.1.5(1)."""


def size_factor(depth: Floats, *, glulam: bool) -> Floats:
    """The factor kh that raises the strength of a shallow section. EN 1995-1-1 (3.1), and (3.2) for glulam."""
    reference, power, most = (0.6, 0.1, 1.1) if glulam else (0.15, 0.2, 1.3)
    return np.asarray(np.clip((reference / depth) ** power, 1.0, most))


def column_factor(slenderness: Floats, beta_c: float) -> tuple[Floats, Floats]:
    """The auxiliary k, and the share kc of the compressive strength that buckling leaves.

    `slenderness` is λrel, and `beta_c` the factor βc for straightness. EN 1995-1-1 (6.25) to (6.28).
    """
    k = 0.5 * (1 + beta_c * (slenderness - 0.3) + slenderness**2)
    return k, np.where(slenderness <= 0.3, 1.0, 1 / (k + np.sqrt(k**2 - slenderness**2)))


def length_ratio(C1: Values) -> Floats:
    """The effective length for lateral-torsional buckling over the span, lef / l.

    It is 1 / C1, and no less than EN 1995-1-1, Table 6.1 gives for a uniform load or, with a greater C1, a point load.
    """
    return np.asarray(np.maximum(1 / C1, np.where(C1 < 1.25, 0.9, 0.8)))


def cantilever_length_ratio(exact: Floats) -> Floats:
    """lef / l of a built-in cantilever, from the `exact` ratio of the elastic theory.

    EN 1995-1-1, Table 6.1 rounds that up: 0.49 to 0.5 for a uniform load, and 0.78 to 0.8 for a load at the tip.
    """
    return np.asarray(np.interp(exact, (0.49, 0.78, 0.79, 2.0), (0.5, 0.8, 0.8, 2.0)))


def added_depths(height: Values) -> Floats:
    """The number of depths that the load's height adds to the effective length.

    `height` is 1 for a load on the compressed edge, and -1 on the edge in tension. EN 1995-1-1, note to Table 6.1.
    """
    return np.where(height > 0, 2.0, np.where(height < 0, -0.5, 0.0))


def critical_stress(E05: float, G05: float, Iz: Floats, It: Floats, Wy: Floats, length: Floats) -> Floats:
    """The elastic critical bending stress σm,crit over the effective `length`. EN 1995-1-1 (6.31)."""
    return np.asarray(np.pi * np.sqrt(E05 * Iz * G05 * It) / (length * Wy))


def softwood_critical_stress(E05: float, b: Floats, h: Floats, length: Floats) -> Floats:
    """The elastic critical bending stress σm,crit of a solid softwood rectangle. EN 1995-1-1 (6.32)."""
    return np.asarray(0.78 * b**2 * E05 / (h * length))


def ltb_factor(slenderness: Floats) -> Floats:
    """The share kcrit of the bending strength that lateral-torsional buckling leaves.

    `slenderness` is λrel,m. EN 1995-1-1 (6.34).
    """
    return np.where(slenderness <= 1.4, np.minimum(1.56 - 0.75 * slenderness, 1.0), 1 / slenderness**2)
