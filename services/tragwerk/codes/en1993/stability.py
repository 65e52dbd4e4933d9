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


def _imperfection_factors(sections: ClassifiedSections, choices: Choices) -> dict[str, Floats]:
    """Table 6.2, by axis."""
    s460 = sections.material.id == "S460"
    thick, very_thick = sections.tf > 0.04 * _OVER, sections.tf > 0.1 * _OVER
    rolled = np.where(very_thick, _D, np.where((sections.h > 1.2 * _OVER * sections.b) & ~thick, _A, _B)) - s460
    cold: Mask = bool(choices.cold_formed)
    if choices.cold_formed is None and (sections.is_tube | sections.is_rhs).any():
        cold = np.array([section.family == "HSS" for section in sections.sections])
    others = np.where(
        sections.is_tube | sections.is_rhs,
        np.where(cold, _C, _A - s460),
        np.where(sections.is_box | sections.is_angle, _B, _C),
    )
    about_y = np.where(sections.is_rolled_i, rolled, np.where(sections.is_welded_i, _B + thick, others))
    about_z = about_y + (sections.is_welded_i | sections.is_rolled_i & ~very_thick & (not s460))
    return {"y": _ALPHAS[about_y], "z": _ALPHAS[about_z]}


def buckling_modes(sections: ClassifiedSections, member: States, choices: Choices) -> dict[str, Mode]:
    alphas = _imperfection_factors(sections, choices)
    modes: dict[str, Mode] = {}
    for axis, (inertia, length) in elastic.principal_axes(sections, member).items():
        scope = {
            "E": sections.E,
            "I": inertia,
            "L_cr": length,
            "N_cr": elastic.euler_force(sections.E, inertia, length),
        }
        modes[axis] = (length > 0, alphas[axis], scope)
    if present(twists := elastic.may_twist(sections, member)):
        modes["torsional"] = (twists, alphas["z"], elastic.torsional_force(sections, member, sections.E, sections.G))
    return modes


def reduce_for_buckling(sections: ClassifiedSections, mode: Mode, area: Floats) -> tuple[Floats, Floats, Floats]:
    """λ̄, Φ and χ."""
    applies, alpha, scope = mode
    slenderness = np.where(applies, np.sqrt(area * sections.fy / scope["N_cr"]), 0.0)
    return slenderness, *eq.reduction(slenderness, alpha)


def buckling_check(sections: ClassifiedSections, member: States, name: str, mode: Mode, choices: Choices) -> Check:
    applies, alpha, critical = mode
    force = compression(member)
    slenderness, phi, chi = reduce_for_buckling(sections, mode, sections.effective_area)
    plain, one_leg = slenderness, sections.is_angle & (name == "z" and choices.angle_connection == "one-leg")
    if one_leg.any():
        slenderness = np.where(
            one_leg, eq.web_angle_slenderness(plain, plain * np.sqrt(sections.Iv / sections.Iz)), plain
        )
        phi, chi = eq.reduction(slenderness, alpha)
    capacity = chi * sections.effective_area * sections.fy / choices.gamma_M1
    scope = (
        sections.scope
        | critical
        | {"N_Ed": force, "class": sections.compression_class, "A_eff": sections.effective_area}
    )
    scope |= {"lambda_bar": slenderness, "alpha": alpha, "Phi": phi, "chi": chi, "lambda_v": plain, "Iz": sections.Iz}
    scope |= {"gamma_M1": choices.gamma_M1, "N_b_Rd": capacity}

    def text(values: Picked) -> Formula:
        steps = [
            *(elastic.torsional_steps(values) if name == "torsional" else [elastic.EULER]),
            f"{'lambda_v' if values.of(one_leg) else 'lambda_bar'} = sqrt({area_symbol(values)} * fy / N_cr)",
            *([_ONE_LEG] if values.of(one_leg) else []),
            "Phi = 0.5 * (1 + alpha * (lambda_bar - 0.2) + lambda_bar^2)",
            "chi = min(1 / (Phi + sqrt(Phi^2 - lambda_bar^2)), 1)",
            f"N_b_Rd = chi * {area_symbol(values)} * fy / gamma_M1",
            "utilization = N_Ed / N_b_Rd",
        ]
        clause = "6.3.1.4" if name == "torsional" else "6.3.1 and BB.1.2" if values.of(one_leg) else "6.3.1"
        return Formula(f"{CODE}, {clause}", steps, ["class"])

    return Check(f"buckling-{name}", force * applies, capacity, "force", scope, text, of_member=True)


def may_buckle_laterally(sections: ClassifiedSections, member: States) -> Mask:
    """6.3.2.1(2): a section as stiff sideways as in its plane does not buckle laterally."""
    return np.asarray((member.unbraced_length > 0) & (member.My != 0) & (sections.Iz < sections.Iy))


def reduce_for_ltb(
    sections: ClassifiedSections, critical: dict[str, Any], modulus: Floats, choices: Choices
) -> dict[str, Any]:
    """λ̄LT and χLT, by Table 6.4 or 6.5."""
    rolled = choices.ltb_method == "rolled"
    curve = np.where(
        sections.is_i, np.where(sections.is_rolled_i, _A + rolled, _C) + (sections.h > 2 * _OVER * sections.b), _D
    )
    slenderness = np.sqrt(modulus * sections.fy / critical["M_cr"])
    scope: dict[str, Any] = {"lambda_LT": slenderness, "alpha_LT": _ALPHAS[curve], "lambda_LT0": choices.lambda_LT0}
    if rolled:
        plateau, beta = np.where(sections.is_i, choices.lambda_LT0, 0.2), np.where(sections.is_i, choices.beta_LT, 1.0)
        phi, plain = eq.reduction(slenderness, _ALPHAS[curve], plateau, beta)
        k_c = np.clip(critical["C1"] ** -0.5, 0.6, 1.0)
        f = np.where(sections.is_i, eq.moment_shape_factor(slenderness, k_c), 1.0)
        chi = np.minimum(plain / f, 1 / np.maximum(slenderness**2, 1.0))
        scope |= {"beta": beta, "k_c": k_c, "f": f, "chi_LT_mod": chi}
    else:
        phi, plain = eq.reduction(slenderness, _ALPHAS[curve])
        chi = plain
    # 6.3.2.2(4) spares stocky hollow sections the curve d, which was not made for them.
    spared = sections.is_rhs_or_box & (slenderness <= choices.lambda_LT0)
    return scope | {"Phi_LT": phi, "chi_LT": plain, "spared": spared, "reduction": np.where(spared, 1.0, chi)}


def ltb_check(sections: ClassifiedSections, member: States, critical: dict[str, Any], choices: Choices) -> Check:
    modulus = sections.modulus("y", sections.bending_class["y"])
    scope = sections.scope | critical | reduce_for_ltb(sections, critical, modulus, choices)
    capacity = scope["reduction"] * modulus * sections.fy / choices.gamma_M1
    moment = np.abs(member.My)
    scope |= {"M_Ed": moment, "class": sections.bending_class["y"], "gamma_M1": choices.gamma_M1, "M_b_Rd": capacity}

    def text(values: Picked) -> Formula:
        W = modulus_symbol(values, "y")
        steps = [elastic.CRITICAL_MOMENT, f"lambda_LT = sqrt({W} * fy / M_cr)"]
        if values["spared"]:
            clause, factor = "6.3.2.2(4)", ""
        elif choices.ltb_method == "rolled" and values.of(sections.is_i):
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

    demand = moment * may_buckle_laterally(sections, member)
    return Check("lateral-torsional-buckling", demand, capacity, "moment", scope, text, of_member=True)
