"""The buckling of plates without stiffeners, by EN 1993-1-5:2006 with AC:2009. A slenderness is c / (t ε)."""

from typing import Any, NamedTuple

import numpy as np

from tragwerk.codes.states import Values
from tragwerk.mechanics.arrays import Floats

PLATES = "EN 1993-1-5"
_OUTSTAND_FACTOR = 0.43
"""The buckling factor kσ of an outstand in uniform compression. Table 4.2."""
_INTERNAL_FACTOR = 4.0
"""The same of an internal part. Table 4.1."""


def _plate_slenderness(slenderness: Floats, k_sigma: Values) -> Floats:
    """The relative slenderness λ̄p. 4.4(2)."""
    return np.asarray(slenderness / (28.4 * np.sqrt(k_sigma)))


def internal_reduction(slenderness: Floats, psi: Values = 1.0, k_sigma: Values = _INTERNAL_FACTOR) -> Floats:
    """The effective share ρ of an internal part's compressed width. ψ is the ratio of its edge stresses. (4.2)."""
    plate = _plate_slenderness(slenderness, k_sigma)
    return np.where(plate > 0.5 + np.sqrt(0.085 - 0.055 * psi), (plate - 0.055 * (3 + psi)) / plate**2, 1.0)


def outstand_reduction(slenderness: Floats) -> Floats:
    """The effective share ρ of an outstand's width, in uniform compression. (4.3)."""
    plate = _plate_slenderness(slenderness, _OUTSTAND_FACTOR)
    return np.where(plate > 0.748, np.minimum((plate - 0.188) / plate**2, 1.0), 1.0)


def buckles_in_shear(slenderness: Floats, eta: float) -> Any:
    """Whether a web of this hw / (t ε) must be checked for shear buckling. 5.1(2)."""
    return slenderness > 72 / eta


def shear_buckling(slenderness: Floats, eta: float) -> dict[str, Values]:
    """The share chi_w of the shear strength that buckling leaves a web, with the symbols of `SHEAR_BUCKLING`.

    The web has stiffeners at its supports only, and non-rigid end posts. (5.5) and Table 5.1.
    """
    relative = slenderness / 86.4
    return {"lambda_w": relative, "chi_w": np.minimum(0.83 / relative, eta), "eta": eta}


SHEAR_BUCKLING = ("lambda_w = h_w / (86.4 * t * epsilon)", "chi_w = min(0.83 / lambda_w, eta)")


def flange_induced_limit(E: float, fy: Floats, web_area: Floats, flange_area: Floats) -> Floats:
    """The largest hw / tw at which the compressed flange cannot buckle into the web, in elastic design. (8.1)."""
    return np.asarray(0.55 * E / fy * np.sqrt(web_area / flange_area))


class BentSection(NamedTuple):
    """A doubly symmetric section as a moment about one axis sees it. The names are those of the formula."""

    A: Floats
    I: Floats
    d: Floats
    """The depth in the plane of bending."""
    c_f: Floats
    """The flat width of the compressed flange."""
    t_f: Floats
    rho_f: Floats
    """The effective share of that width."""
    c_w: Floats
    """The flat depth of a web."""
    t_w: Floats
    n_w: Floats
    """The number of webs."""
    epsilon: Floats


def effective_section(bent: BentSection) -> dict[str, Floats]:
    """The effective section modulus W_eff, with the symbols of `effective_section_steps`.

    The compressed flange loses the area A_f_lost at z_f from the centroid. The webs' stress ratio ψ follows from that
    flange and the gross webs, by 4.4(3). They then lose A_w_lost at z_w, and the centroid moves by e_M. Table 4.1.
    """
    A, I, d, c_f, t_f, rho_f, c_w, t_w, n_w, epsilon = bent
    A_f_lost, z_f = (1 - rho_f) * c_f * t_f, (d - t_f) / 2
    e_f = A_f_lost * z_f / (A - A_f_lost)
    psi = np.minimum((2 * e_f - c_w) / (2 * e_f + c_w), 0.0)
    k_sigma = 7.81 - 6.29 * psi + 9.78 * psi**2
    slenderness = c_w / (t_w * epsilon)
    rho_w = internal_reduction(slenderness, psi, k_sigma)
    b_c = c_w / (1 - psi)
    # 0.4 of the effective width lies at the flange, and 0.6 at the neutral axis.
    A_w_lost, z_w = n_w * (1 - rho_w) * b_c * t_w, c_w / 2 - (0.5 - 0.1 * rho_w) * b_c
    e_M = (A_f_lost * z_f + A_w_lost * z_w) / (A - A_f_lost - A_w_lost)
    lost = A_f_lost * (z_f**2 + t_f**2 / 12) + A_w_lost * (z_w**2 + ((1 - rho_w) * b_c) ** 2 / 12)
    I_eff = I - lost - (A - A_f_lost - A_w_lost) * e_M**2
    scope = bent._asdict() | {"A_f_lost": A_f_lost, "z_f": z_f, "e_f": e_f, "psi": psi, "k_sigma": k_sigma}
    scope |= {"lambda_p": _plate_slenderness(slenderness, k_sigma), "rho_w": rho_w, "b_c": b_c, "A_w_lost": A_w_lost}
    return scope | {"z_w": z_w, "e_M": e_M, "I_eff": I_eff, "W_eff": I_eff / (d / 2 + e_M)}


def effective_section_steps(modulus: str, rho_w: float) -> list[str]:
    """The steps of a formula that give the effective section modulus, under the symbol `modulus`."""
    return [
        "A_f_lost = (1 - rho_f) * c_f * t_f",
        "z_f = (d - t_f) / 2",
        "e_f = A_f_lost * z_f / (A - A_f_lost)",
        "psi = min((2 * e_f - c_w) / (2 * e_f + c_w), 0)",
        "k_sigma = 7.81 - 6.29 * psi + 9.78 * psi^2",
        "lambda_p = c_w / (28.4 * t_w * epsilon * sqrt(k_sigma))",
        "rho_w = (lambda_p - 0.055 * (3 + psi)) / lambda_p^2" if rho_w < 1 else "rho_w = 1",
        "b_c = c_w / (1 - psi)",
        "A_w_lost = n_w * (1 - rho_w) * b_c * t_w",
        "z_w = c_w / 2 - (0.5 - 0.1 * rho_w) * b_c",
        "e_M = (A_f_lost * z_f + A_w_lost * z_w) / (A - A_f_lost - A_w_lost)",
        "I_eff = I - A_f_lost * (z_f^2 + t_f^2 / 12) - A_w_lost * (z_w^2 + ((1 - rho_w) * b_c)^2 / 12)"
        " - (A - A_f_lost - A_w_lost) * e_M^2",
        f"{modulus} = I_eff / (d / 2 + e_M)",
    ]
