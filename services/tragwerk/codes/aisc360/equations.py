"""The equations of ANSI/AISC 360-16. `root` is √(E / Fy), and a slenderness a ratio of width to thickness."""

import numpy as np

from tragwerk.codes.aisc360 import tables
from tragwerk.codes.states import Values
from tragwerk.mechanics.arrays import Floats


def critical_stress(Fy: Floats, Fe: Floats) -> Floats:
    """The critical stress Fcr of a column, from its elastic buckling stress Fe. (E3-2) and (E3-3)."""
    ratio = Fy / Fe
    return np.where(ratio <= 2.25, 0.658**ratio * Fy, 0.877 * Fe)


def web_angle_slenderness(about_leg: Floats) -> Floats:
    """The effective slenderness Lc / r of an angle that is loaded by one leg, from L / ra. (E5-1) and (E5-2)."""
    return np.maximum(72 + 0.75 * about_leg, 32 + 1.25 * about_leg)


def effective_share(slenderness: Floats, limit: Values, c1: Values, Fy: Floats, Fcr: Floats) -> Floats:
    """The effective share be / b of an element's width at the stress Fcr.

    `limit` is its λr, and c1 its imperfection factor. (E7-2) to (E7-5).
    """
    c2 = (1 - np.sqrt(1 - 4 * c1)) / (2 * c1)
    reach = limit * np.sqrt(Fy / Fcr) / slenderness
    return np.where(reach < 1, np.minimum((1 - c1 * c2 * reach) * c2 * reach, 1.0), 1.0)


def round_effective_share(slenderness: Floats, root: Floats) -> Floats:
    """The effective share Ae / Ag of a round tube's area. (E7-6) and (E7-7)."""
    return np.where(
        slenderness > tables.COMPRESSED_TUBE * root**2, np.minimum(0.038 * root**2 / slenderness + 2 / 3, 1.0), 1.0
    )


def web_restraint(web_slenderness: Floats) -> Floats:
    """The coefficient kc for the restraint that a web gives its flanges. Table B4.1, note a."""
    return np.asarray(np.clip(4 / np.sqrt(web_slenderness), 0.35, 0.76))


def between(upper: Values, lower: Values, x: Values, start: Values, end: Values) -> Floats:
    """The straight line that is `upper` up to `start` and `lower` at `end`. (F2-2), (F3-1), (F6-2) and their like."""
    return np.asarray(upper - (upper - lower) * np.maximum(x - start, 0.0) / (end - start))


def inelastic_length(radius: Floats, torsion: Floats, root: Floats) -> Floats:
    """The unbraced length Lr from which lateral-torsional buckling is elastic.

    `radius` is rts or rt, and `torsion` is J c / (Sx ho). (F2-6) and (F4-8).
    """
    strain = 0.7 / root**2
    return np.asarray(1.95 * radius / strain * np.sqrt(torsion + np.sqrt(torsion**2 + 6.76 * strain**2)))


def ltb_stress(E: float, slenderness: Floats, torsion: Floats) -> Floats:
    """The elastic stress Fcr of lateral-torsional buckling, for Cb = 1.

    `slenderness` is Lb / rts, and `torsion` is J c / (Sx ho). (F2-4) and (F4-5).
    """
    return np.asarray(np.pi**2 * E / slenderness**2 * np.sqrt(1 + 0.078 * torsion * slenderness**2))


def flange_effective_share(slenderness: Floats, root: Floats, factor: Values) -> Floats:
    """The effective share be / b of a slender flange of a hollow section or a box. (F7-4) and (F7-5)."""
    return np.asarray(np.minimum(1.92 * root / slenderness * (1 - factor * root / slenderness), 1.0))


def shear_strength_coefficient(slenderness: Floats, k_v: Values, root: Floats) -> Floats:
    """The coefficient Cv1 on the shear strength of a web, whose buckling coefficient is kv. (G2-3) and (G2-4)."""
    return np.asarray(np.minimum(1.10 * np.sqrt(k_v) * root / slenderness, 1.0))


def shear_buckling_coefficient(slenderness: Floats, k_v: Values, root: Floats) -> Floats:
    """The coefficient Cv2, which counts no strength after buckling. (G2-9) to (G2-11)."""
    elastic = slenderness > 1.37 * np.sqrt(k_v) * root
    return np.where(elastic, 1.51 * k_v * (root / slenderness) ** 2, shear_strength_coefficient(slenderness, k_v, root))


def interaction(axial: Values, bending: Values) -> Floats:
    """The left-hand side of (H1-1a) or (H1-1b), from Pr / Pc and the sum of the ratios Mr / Mc."""
    return np.where(axial >= 0.2, axial + 8 / 9 * bending, axial / 2 + bending)


def amplification(Cm: Values, load_ratio: Values) -> Floats:
    """The multiplier B1 on a moment of first order. `load_ratio` is α Pr / Pe1. (A-8-3).

    It stops rising at 0.99 of the Euler load, where the member has failed by Chapter E.
    """
    return np.asarray(np.maximum(Cm / (1 - np.minimum(load_ratio, 0.99)), 1.0))
