"""The buckling resistance of members (6.3.1 and 6.3.2)."""

from typing import Any

import numpy as np

from tragwerk.codes import elastic_buckling as elastic
from tragwerk.codes.en1993 import equations as eq
from tragwerk.codes.en1993.choices import CODE, Choices
from tragwerk.codes.en1993.classes import ClassifiedSections, area_symbol, modulus_symbol
from tragwerk.codes.results import Check, Formula, Picked
from tragwerk.codes.states import Mask, States, compression, present
from tragwerk.mechanics.arrays import Floats

_ALPHAS = np.array(list(eq.CURVES.values()))
_A0, _A, _B, _C, _D = range(5)
_OVER = 1 + 1e-9
_ONE_LEG = "lambda_bar = max(lambda_v, 0.35 + 0.7 * lambda_v, 0.5 + 0.7 * lambda_v * sqrt(I / Iz))"

Mode = tuple[Mask, Floats, dict[str, Any]]
"""Where a mode of buckling applies, its imperfection factor, and the scope of its critical force."""


def _imperfection_factors(c: ClassifiedSections, choices: Choices) -> dict[str, Floats]:
    """Table 6.2, by axis."""
    s, s460 = c.s, c.material.id == "S460"
    thick, very_thick = s.tf > 0.04 * _OVER, s.tf > 0.1 * _OVER
    rolled = np.where(very_thick, _D, np.where((s.h > 1.2 * _OVER * s.b) & ~thick, _A, _B)) - s460
    cold: Mask = bool(choices.cold_formed)
    if choices.cold_formed is None and (c.tube | c.hollow).any():
        cold = np.array([section.family == "HSS" for section in s.sections])
    others = np.where(c.tube | c.hollow, np.where(cold, _C, _A - s460), np.where(c.box | c.angle, _B, _C))
    about_y = np.where(c.rolled_i, rolled, np.where(c.welded_i, _B + thick, others))
    about_z = about_y + (c.welded_i | c.rolled_i & ~very_thick & (not s460))
    return {"y": _ALPHAS[about_y], "z": _ALPHAS[about_z]}


def buckling_modes(c: ClassifiedSections, member: States, choices: Choices) -> dict[str, Mode]:
    alphas = _imperfection_factors(c, choices)
    modes: dict[str, Mode] = {}
    for axis, (inertia, length) in elastic.principal_axes(c.s, member).items():
        scope = {"E": c.E, "I": inertia, "L_cr": length, "N_cr": elastic.euler_force(c.E, inertia, length)}
        modes[axis] = (length > 0, alphas[axis], scope)
    if present(twists := elastic.may_twist(c.s, member)):
        modes["torsional"] = (twists, alphas["z"], elastic.torsional_force(c.s, member, c.E, c.G))
    return modes


def reduce_for_buckling(c: ClassifiedSections, mode: Mode, area: Floats) -> tuple[Floats, Floats, Floats]:
    """λ̄, Φ and χ."""
    applies, alpha, scope = mode
    slenderness = np.where(applies, np.sqrt(area * c.fy / scope["N_cr"]), 0.0)
    return slenderness, *eq.reduction(slenderness, alpha)


def buckling_check(c: ClassifiedSections, member: States, name: str, mode: Mode, choices: Choices) -> Check:
    applies, alpha, critical = mode
    force = compression(member)
    slenderness, phi, chi = reduce_for_buckling(c, mode, c.effective_area)
    plain, one_leg = slenderness, c.angle & (name == "z" and choices.angle_connection == "one-leg")
    if one_leg.any():
        slenderness = np.where(one_leg, eq.web_angle_slenderness(plain, plain * np.sqrt(c.s.Iv / c.s.Iz)), plain)
        phi, chi = eq.reduction(slenderness, alpha)
    capacity = chi * c.effective_area * c.fy / choices.gamma_M1
    scope = c.scope | critical | {"N_Ed": force, "class": c.compression_class, "A_eff": c.effective_area}
    scope |= {"lambda_bar": slenderness, "alpha": alpha, "Phi": phi, "chi": chi, "lambda_v": plain, "Iz": c.s.Iz}
    scope |= {"gamma_M1": choices.gamma_M1, "N_b_Rd": capacity}

    def text(v: Picked) -> Formula:
        steps = [
            *(elastic.torsional_steps(v) if name == "torsional" else [elastic.EULER]),
            f"{'lambda_v' if v.of(one_leg) else 'lambda_bar'} = sqrt({area_symbol(v)} * fy / N_cr)",
            *([_ONE_LEG] if v.of(one_leg) else []),
            "Phi = 0.5 * (1 + alpha * (lambda_bar - 0.2) + lambda_bar^2)",
            "chi = min(1 / (Phi + sqrt(Phi^2 - lambda_bar^2)), 1)",
            f"N_b_Rd = chi * {area_symbol(v)} * fy / gamma_M1",
            "utilization = N_Ed / N_b_Rd",
        ]
        clause = "6.3.1.4" if name == "torsional" else "6.3.1 and BB.1.2" if v.of(one_leg) else "6.3.1"
        return Formula(f"{CODE}, {clause}", steps, ["class"])

    return Check(f"buckling-{name}", force * applies, capacity, "force", scope, text, of_member=True)


def may_buckle_laterally(c: ClassifiedSections, member: States) -> Mask:
    """6.3.2.1(2): a section as stiff sideways as in its plane does not buckle laterally."""
    return np.asarray((member.unbraced_length > 0) & (member.My != 0) & (c.s.Iz < c.s.Iy))


def reduce_for_ltb(
    c: ClassifiedSections, critical: dict[str, Any], modulus: Floats, choices: Choices
) -> dict[str, Any]:
    """λ̄LT and χLT, by Table 6.4 or 6.5."""
    rolled = choices.ltb_method == "rolled"
    curve = np.where(c.i, np.where(c.rolled_i, _A + rolled, _C) + (c.s.h > 2 * _OVER * c.s.b), _D)
    slenderness = np.sqrt(modulus * c.fy / critical["M_cr"])
    scope: dict[str, Any] = {"lambda_LT": slenderness, "alpha_LT": _ALPHAS[curve], "lambda_LT0": choices.lambda_LT0}
    if rolled:
        plateau, beta = np.where(c.i, choices.lambda_LT0, 0.2), np.where(c.i, choices.beta_LT, 1.0)
        phi, plain = eq.reduction(slenderness, _ALPHAS[curve], plateau, beta)
        k_c = np.clip(critical["C1"] ** -0.5, 0.6, 1.0)
        f = np.where(c.i, eq.moment_shape_factor(slenderness, k_c), 1.0)
        chi = np.minimum(plain / f, 1 / np.maximum(slenderness**2, 1.0))
        scope |= {"beta": beta, "k_c": k_c, "f": f, "chi_LT_mod": chi}
    else:
        phi, plain = eq.reduction(slenderness, _ALPHAS[curve])
        chi = plain
    # 6.3.2.2(4) spares stocky hollow sections the curve d, which was not made for them.
    spared = c.closed & (slenderness <= choices.lambda_LT0)
    return scope | {"Phi_LT": phi, "chi_LT": plain, "spared": spared, "reduction": np.where(spared, 1.0, chi)}


def ltb_check(c: ClassifiedSections, member: States, critical: dict[str, Any], choices: Choices) -> Check:
    modulus = c.modulus("y", c.bending_class["y"])
    scope = c.scope | critical | reduce_for_ltb(c, critical, modulus, choices)
    capacity = scope["reduction"] * modulus * c.fy / choices.gamma_M1
    moment = np.abs(member.My)
    scope |= {"M_Ed": moment, "class": c.bending_class["y"], "gamma_M1": choices.gamma_M1, "M_b_Rd": capacity}

    def text(v: Picked) -> Formula:
        W = modulus_symbol(v, "y")
        steps = [elastic.CRITICAL_MOMENT, f"lambda_LT = sqrt({W} * fy / M_cr)"]
        if v["spared"]:
            clause, factor = "6.3.2.2(4)", ""
        elif choices.ltb_method == "rolled" and v.of(c.i):
            clause, factor = "6.3.2.3", "chi_LT_mod * "
            steps += [
                "Phi_LT = 0.5 * (1 + alpha_LT * (lambda_LT - lambda_LT0) + beta * lambda_LT^2)",
                "chi_LT = min(1 / (Phi_LT + sqrt(Phi_LT^2 - beta * lambda_LT^2)), 1, 1 / lambda_LT^2)",
                "k_c = min(max(1 / sqrt(C1), 0.6), 1)",
                "f = min(1 - 0.5 * (1 - k_c) * (1 - 2 * (lambda_LT - 0.8)^2), 1)",
                "chi_LT_mod = min(chi_LT / f, 1, 1 / lambda_LT^2)",
            ]
        else:
            clause, factor = "6.3.2.2", "chi_LT * "
            steps += [
                "Phi_LT = 0.5 * (1 + alpha_LT * (lambda_LT - 0.2) + lambda_LT^2)",
                "chi_LT = min(1 / (Phi_LT + sqrt(Phi_LT^2 - lambda_LT^2)), 1)",
            ]
        steps += [f"M_b_Rd = {factor}{W} * fy / gamma_M1", "utilization = M_Ed / M_b_Rd"]
        return Formula(f"{CODE}, {clause}", steps, ["class"])

    demand = moment * may_buckle_laterally(c, member)
    return Check("lateral-torsional-buckling", demand, capacity, "moment", scope, text, of_member=True)
