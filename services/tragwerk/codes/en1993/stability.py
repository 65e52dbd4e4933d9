"""The buckling resistance of members to axial force and to a moment. EN 1993-1-1, 6.3.1 and 6.3.2."""

from typing import Any

import numpy as np

from tragwerk.codes import elastic_buckling as elastic
from tragwerk.codes.en1993 import equations as eq
from tragwerk.codes.en1993 import tables
from tragwerk.codes.en1993.choices import CODE, Choices
from tragwerk.codes.en1993.classes import ClassifiedSections, area_symbol, modulus_symbol
from tragwerk.codes.results import Check, Formula, Picked
from tragwerk.codes.states import Mask, States, compression, present
from tragwerk.mechanics.arrays import Floats

_OVER = 1 + 1e-9
_ONE_LEG = "lambda_bar = max(lambda_v, 0.35 + 0.7 * lambda_v, 0.5 + 0.7 * lambda_v * sqrt(I / Iz))"

Mode = tuple[Mask, Floats, dict[str, Any]]
"""Where a mode of buckling applies, its imperfection factor, and the scope of its critical force."""


def bow_imperfections(sections: ClassifiedSections, choices: Choices) -> Floats:
    """`Standard.bow_imperfections`, by each section's buckling curves; that of curve c where it has none."""
    factors = np.array(list(_imperfection_factors(sections, choices).values()))
    curves = [factors == tables.IMPERFECTION_FACTORS[curve] for curve in tables.BOWS]
    return np.select(curves, list(tables.BOWS.values()), tables.BOWS["c"])


def _imperfection_factors(sections: ClassifiedSections, choices: Choices) -> dict[str, Floats]:
    """The imperfection factor α for flexural buckling, by axis. Table 6.2."""
    slim = sections.h > 1.2 * _OVER * sections.b
    over_40, over_100 = sections.tf > 0.040 * _OVER, sections.tf > 0.100 * _OVER
    rolled, hollow = sections.is_rolled_i, sections.is_tube | sections.is_rhs
    cold = sections.is_cold_formed(choices.cold_formed)
    rows = {
        "rolled I, h/b > 1.2, tf ≤ 40": rolled & slim & ~over_40,
        "rolled I, h/b > 1.2, 40 < tf ≤ 100": rolled & slim & over_40 & ~over_100,
        "rolled I, h/b ≤ 1.2, tf ≤ 100": rolled & ~slim & ~over_100,
        "rolled I, tf > 100": rolled & over_100,
        "welded I, tf ≤ 40": sections.is_welded_i & ~over_40,
        "welded I, tf > 40": sections.is_welded_i & over_40,
        "hollow, hot-finished": hollow & ~cold,
        "hollow, cold-formed": cold,
        "welded box": sections.is_box & ~cold,
        "channel, tee or solid": sections.is_channel | sections.is_tee | sections.is_solid | sections.is_elastic,
        "angle": sections.is_angle,
    }
    columns = {"y": 2, "z": 3} if sections.material.id == "S460" else {"y": 0, "z": 1}
    return {axis: tables.imperfection_factors(tables.FLEXURAL_CURVES, rows, at) for axis, at in columns.items()}


def _ltb_imperfection_factor(sections: ClassifiedSections, choices: Choices) -> Floats:
    """The imperfection factor αLT. Tables 6.4 and 6.5."""
    slim = sections.h > 2 * _OVER * sections.b
    rows = {
        "rolled I, h/b ≤ 2": sections.is_rolled_i & ~slim,
        "rolled I, h/b > 2": sections.is_rolled_i & slim,
        "welded I, h/b ≤ 2": sections.is_welded_i & ~slim,
        "welded I, h/b > 2": sections.is_welded_i & slim,
        "other": ~sections.is_i,
    }
    return tables.imperfection_factors(tables.LTB_CURVES, rows, 1 if choices.ltb_method == "rolled" else 0)


def buckling_modes(sections: ClassifiedSections, member: States, choices: Choices) -> dict[str, Mode]:
    """The flexural modes `y` and `z`, and where it can govern the `torsional` one, which takes the curve of z."""
    alphas = _imperfection_factors(sections, choices)
    modes: dict[str, Mode] = {}
    for axis, (inertia, length) in elastic.principal_axes(sections, member).items():
        critical = elastic.euler_force(sections.E, inertia, length)
        modes[axis] = (length > 0, alphas[axis], {"E": sections.E, "I": inertia, "L_cr": length, "N_cr": critical})
    if present(twists := elastic.may_twist(sections, member)):
        modes["torsional"] = (twists, alphas["z"], elastic.torsional_force(sections, member, sections.E, sections.G))
    return modes


def reduce_for_buckling(sections: ClassifiedSections, mode: Mode, area: Floats) -> tuple[Floats, Floats, Floats]:
    """The slenderness λ̄ of a mode, the auxiliary Φ and the reduction factor χ. (6.49) to (6.53)."""
    applies, alpha, scope = mode
    slenderness = np.where(applies, np.sqrt(area * sections.fy / scope["N_cr"]), 0.0)
    return slenderness, *eq.reduction(slenderness, alpha)


def buckling_check(sections: ClassifiedSections, member: States, name: str, mode: Mode, choices: Choices) -> Check:
    """The compression against the buckling resistance Nb,Rd of one mode. 6.3.1."""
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
    scope = sections.scope | critical
    scope |= {"N_Ed": force, "class": sections.compression_class, "A_eff": sections.effective_area}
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


def reduce_for_ltb(
    sections: ClassifiedSections, critical: dict[str, Any], modulus: Floats, choices: Choices
) -> dict[str, Any]:
    """The share `reduction` of the moment resistance that lateral-torsional buckling leaves, with its symbols.

    It is χLT of 6.3.2.2, or χLT,mod of 6.3.2.3.
    """
    alpha = _ltb_imperfection_factor(sections, choices)
    slenderness = np.sqrt(modulus * sections.fy / critical["M_cr"])
    scope: dict[str, Any] = {"lambda_LT": slenderness, "alpha_LT": alpha, "lambda_LT0": choices.lambda_LT0}
    if choices.ltb_method == "rolled":
        plateau, beta = np.where(sections.is_i, choices.lambda_LT0, 0.2), np.where(sections.is_i, choices.beta_LT, 1.0)
        phi, plain = eq.reduction(slenderness, alpha, plateau, beta)
        k_c = np.clip(critical["C1"] ** -0.5, 0.6, 1.0)
        f = np.where(sections.is_i, eq.moment_shape_factor(slenderness, k_c), 1.0)
        chi = np.minimum(plain / f, 1 / np.maximum(slenderness**2, 1.0))
        scope |= {"beta": beta, "k_c": k_c, "f": f, "chi_LT_mod": chi}
    else:
        phi, plain = eq.reduction(slenderness, alpha)
        chi = plain
    # 6.3.2.2(4) spares stocky hollow sections the curve d, which was not made for them.
    spared = sections.is_rhs_or_box & (slenderness <= choices.lambda_LT0)
    return scope | {"Phi_LT": phi, "chi_LT": plain, "spared": spared, "reduction": np.where(spared, 1.0, chi)}


def ltb_check(sections: ClassifiedSections, member: States, critical: dict[str, Any], choices: Choices) -> Check:
    """The moment My against the resistance Mb,Rd to lateral-torsional buckling. 6.3.2."""
    modulus = sections.modulus("y", sections.bending_class["y"])
    scope = sections.scope | critical | reduce_for_ltb(sections, critical, modulus, choices)
    capacity = scope["reduction"] * modulus * sections.fy / choices.gamma_M1
    moment = np.abs(member.My)
    scope |= {"M_Ed": moment, "class": sections.bending_class["y"], "gamma_M1": choices.gamma_M1, "M_b_Rd": capacity}

    def text(values: Picked) -> Formula:
        W = modulus_symbol(values, "y")
        critical_step, depends_on = elastic.critical_moment_formula(values)
        steps = [critical_step, f"lambda_LT = sqrt({W} * fy / M_cr)"]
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
        method = ", with Mcr from the eigenvalue of the whole beam" if depends_on else ""
        return Formula(f"{CODE}, {clause}{method}", steps, ["class", *depends_on])

    demand = moment * elastic.may_buckle_laterally(sections, member)
    return Check("lateral-torsional-buckling", demand, capacity, "moment", scope, text, of_member=True)
