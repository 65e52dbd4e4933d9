"""The equations of EN 1993-1-1:2005 with AC:2009. A number in brackets is that of the expression there."""

import numpy as np

from tragwerk.codes.states import Mask, Values
from tragwerk.mechanics.arrays import Floats

REFERENCE_STRENGTH = 235e6


def epsilon(fy: Floats) -> Floats:
    """The factor ε on the limits of slenderness, for the steel's strength. Table 5.2."""
    return np.sqrt(REFERENCE_STRENGTH / fy)


def part_class(slenderness: Floats, limits: tuple[Values, Values, Values]) -> Floats:
    """The best class whose limit a part of this slenderness meets. 5.5.2(8)."""
    slenderness = slenderness * (1 - 1e-12)
    return np.where(slenderness <= limits[1], 1.0 + (slenderness > limits[0]), 3.0 + (slenderness > limits[2]))


def web_limits(alpha: Floats, psi: Floats) -> tuple[Values, Values, Values]:
    """The largest c / (t ε) of classes 1 to 3, for an internal part in bending and compression.

    α ≥ 0.5 is the compressed share of its depth when plastic, and ψ ≥ -1 the ratio of its edge stresses when elastic.
    Table 5.2.
    """
    plastic = 13 * alpha - 1
    return 396 / plastic, 456 / plastic, 42 / (0.67 + 0.33 * psi)


def plastic_shear(area: Floats, fy: Floats, gamma_M0: float) -> Floats:
    """The plastic shear resistance Vpl,Rd of this shear area. (6.18)."""
    return np.asarray(area * fy / (np.sqrt(3) * gamma_M0))


def shear_beside_torsion(torsion: Values) -> Floats:
    """The share of a closed section's shear resistance that a torque leaves. `torsion` is TEd / TRd. (6.28).

    It stops short of 0, so that a section which fails in torsion keeps a finite utilization.
    """
    return np.asarray(np.maximum(1 - torsion, 0.01))


def strength_beside_torsion(torsion: Values) -> Floats:
    """The share of the yield strength that a torque leaves to normal stresses, by the yield criterion (6.1).

    `torsion` is TEd / TRd. The share stops short of 0, like `shear_beside_torsion`.
    """
    return np.asarray(np.sqrt(np.maximum(1 - np.square(torsion), 0.01)))


def shear_reduction(ratio: Values) -> Floats:
    """The share ρ of the shear area's strength that a shear takes. `ratio` is VEd / Vpl,Rd. 6.2.8(3).

    It stops short of 1, so that a section which fails in shear keeps a finite utilization.
    """
    return np.asarray(np.minimum(np.square(np.maximum(2 * ratio - 1, 0.0)), 0.99))


def moment_with_axial(n: Floats, a: Floats) -> Floats:
    """The share of the plastic moment that an axial force leaves.

    n is NEd / Npl,Rd; a is the share of the area outside the flanges. (6.36), (6.39) and (6.40).
    """
    return np.asarray(np.minimum((1 - n) / (1 - 0.5 * a), 1.0))


def weak_moment_with_axial(n: Floats, a: Floats) -> Floats:
    """The same share for an I-section's moment about z. (6.37) and (6.38)."""
    return np.asarray(1 - np.square(np.maximum(n - a, 0.0) / (1 - a)))


def hollow_exponent(n: Floats) -> Floats:
    """The exponents α and β of biaxial bending, for a rectangular hollow section. n is NEd / Npl,Rd. (6.41)."""
    return np.asarray(1.66 / np.maximum(1 - 1.13 * n**2, 1.66 / 6))


def reduction(slenderness: Floats, alpha: Values, plateau: Values = 0.2, beta: Values = 1.0) -> tuple[Floats, Floats]:
    """The auxiliary Φ, and the share χ of the resistance that buckling leaves.

    `slenderness` is λ̄, `alpha` the imperfection factor, and `plateau` the slenderness up to which χ is 1. (6.49),
    (6.56) and (6.57).
    """
    squared = slenderness**2
    phi = 0.5 * (1 + alpha * (slenderness - plateau) + beta * squared)
    return phi, np.minimum(1 / (phi + np.sqrt(phi**2 - beta * squared)), 1 / np.maximum(squared, 1.0))


def web_angle_slenderness(about_v: Floats, about_leg: Floats) -> Floats:
    """The effective slenderness of an angle that is connected by one leg.

    The arguments are λ̄ about the minor principal axis and about the axis along a leg. (BB.1), without the gain that it
    gives a slender angle for the fixity of its ends.
    """
    return np.asarray(np.maximum(about_v, np.maximum(0.35 + 0.7 * about_v, 0.5 + 0.7 * about_leg)))


def moment_shape_factor(slenderness: Floats, k_c: Values) -> Floats:
    """The divisor f of χLT, for the shape of the moment diagram, whose correction factor is kc. (6.58)."""
    return np.asarray(np.minimum(1 - 0.5 * (1 - k_c) * (1 - 2 * (slenderness - 0.8) ** 2), 1.0))


def k_yy(Cm: Values, slenderness: Floats, n: Floats, plastic: Mask) -> Floats:
    """The interaction factor kyy, which is also kzz of a hollow section.

    n is the axial force over the buckling resistance about the same axis; `plastic` holds in classes 1 and 2. Table
    B.1.
    """
    slenderness = np.minimum(slenderness, 1.0)
    return np.asarray(Cm * (1 + np.where(plastic, slenderness - 0.2, 0.6 * slenderness) * n))


def k_zz_open(Cm: Values, slenderness: Floats, n: Floats, plastic: Mask) -> Floats:
    """The interaction factor kzz of an I-section, with the symbols of `k_yy`. Table B.1."""
    slenderness = np.minimum(slenderness, 1.0)
    return np.asarray(Cm * (1 + np.where(plastic, 2 * slenderness - 0.6, 0.6 * slenderness) * n))


def k_zy_twisting(CmLT: Values, slenderness: Floats, n: Floats, plastic: Mask) -> Floats:
    """The interaction factor kzy of a member that can twist, from λ̄ and n about z. Table B.2."""
    factor = 1 - np.where(plastic, 0.1, 0.05) * np.minimum(slenderness, 1.0) * n / (CmLT - 0.25)
    return np.asarray(np.where(plastic & (slenderness < 0.4), np.minimum(0.6 + slenderness, factor), factor))
