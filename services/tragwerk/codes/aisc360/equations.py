"""The equations of ANSI/AISC 360-16. `root` is √(E / Fy)."""

import numpy as np

from tragwerk.codes.states import Values
from tragwerk.mechanics.arrays import Floats


def critical_stress(Fy: Floats, Fe: Floats) -> Floats:
    """(E3-2) and (E3-3)."""
    ratio = Fy / Fe
    return np.where(ratio <= 2.25, 0.658**ratio * Fy, 0.877 * Fe)


def web_angle_slenderness(about_leg: Floats) -> Floats:
    """Lc / r of (E5-1) and (E5-2), from L / ra."""
    return np.maximum(72 + 0.75 * about_leg, 32 + 1.25 * about_leg)


def effective_share(slenderness: Floats, limit: Values, c1: Values, Fy: Floats, Fcr: Floats) -> Floats:
    """(E7-2) to (E7-5): be over b."""
    c2 = (1 - np.sqrt(1 - 4 * c1)) / (2 * c1)
    reach = limit * np.sqrt(Fy / Fcr) / slenderness
    return np.where(reach < 1, np.minimum((1 - c1 * c2 * reach) * c2 * reach, 1.0), 1.0)


def round_effective_share(slenderness: Floats, root: Floats) -> Floats:
    """(E7-6) and (E7-7): Ae over Ag."""
    return np.where(slenderness > 0.11 * root**2, np.minimum(0.038 * root**2 / slenderness + 2 / 3, 1.0), 1.0)


def web_restraint(web_slenderness: Floats) -> Floats:
    """kc of Table B4.1."""
    return np.asarray(np.clip(4 / np.sqrt(web_slenderness), 0.35, 0.76))


def between(upper: Values, lower: Values, x: Values, start: Values, end: Values) -> Floats:
    """The straight line of (F2-2), (F3-1), (F6-2) and their like, which is `upper` up to `start`."""
    return np.asarray(upper - (upper - lower) * np.maximum(x - start, 0.0) / (end - start))


def inelastic_length(radius: Floats, torsion: Floats, root: Floats) -> Floats:
    """Lr of (F2-6) and (F4-8). `torsion` is J c / (Sx ho)."""
    strain = 0.7 / root**2
    return np.asarray(1.95 * radius / strain * np.sqrt(torsion + np.sqrt(torsion**2 + 6.76 * strain**2)))


def ltb_stress(E: float, slenderness: Floats, torsion: Floats) -> Floats:
    """(F2-4) and (F4-5) for Cb = 1. `slenderness` is Lb / rts."""
    return np.asarray(np.pi**2 * E / slenderness**2 * np.sqrt(1 + 0.078 * torsion * slenderness**2))


def flange_effective_share(slenderness: Floats, root: Floats, factor: Values) -> Floats:
    """(F7-4) and (F7-5): be over b."""
    return np.asarray(np.minimum(1.92 * root / slenderness * (1 - factor * root / slenderness), 1.0))


def shear_strength_coefficient(slenderness: Floats, k_v: Values, root: Floats) -> Floats:
    """Cv1 of (G2-3) and (G2-4)."""
    return np.asarray(np.minimum(1.10 * np.sqrt(k_v) * root / slenderness, 1.0))


def shear_buckling_coefficient(slenderness: Floats, k_v: Values, root: Floats) -> Floats:
    """Cv2 of (G2-9) to (G2-11)."""
    elastic = slenderness > 1.37 * np.sqrt(k_v) * root
    return np.where(elastic, 1.51 * k_v * (root / slenderness) ** 2, shear_strength_coefficient(slenderness, k_v, root))


def interaction(axial: Values, bending: Values) -> Floats:
    """(H1-1a) and (H1-1b)."""
    return np.where(axial >= 0.2, axial + 8 / 9 * bending, axial / 2 + bending)


def amplification(Cm: Values, load_ratio: Values) -> Floats:
    """B1 of (A-8-3). It stops rising at 0.99 of the Euler load, where the member has failed by Chapter E."""
    return np.asarray(np.maximum(Cm / (1 - np.minimum(load_ratio, 0.99)), 1.0))
