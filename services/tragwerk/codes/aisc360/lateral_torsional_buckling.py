"""The strength in lateral-torsional buckling. AISC 360-16, Chapter F."""

from typing import Any

import numpy as np

from tragwerk.codes.aisc360 import equations as eq
from tragwerk.codes.aisc360.flexure import Strength, web_plastified_moment
from tragwerk.codes.aisc360.shapes import Shapes
from tragwerk.codes.elastic_buckling import CRITICAL_MOMENT, critical_moment
from tragwerk.codes.results import Formula, Picked
from tragwerk.codes.states import States

_INELASTIC = "M_n = min(Cb * ({0} - ({0} - 0.7 * Fy * S) * (L_b - L_p) / (L_r - L_p)), {0})"


def ltb_strengths(sections: Shapes, member: States) -> list[Strength]:
    """The nominal moments over the unbraced length Lb, for each kind of section that is present."""
    scope = {
        "Fy": sections.fy,
        "E": sections.E,
        "S": sections.Wy,
        "M_p": sections.fy * sections.Wpl_y,
        "J": sections.It,
        "r_z": np.sqrt(sections.Iz / sections.A),
    }
    scope |= {"L_b": member.unbraced_length, "Cb": member.C1}
    kinds = ((sections.is_i_or_channel, _open), (sections.is_rhs_or_box, _closed), (sections.is_bar, _bar))
    strengths = [strength(sections, scope) for where, strength in kinds if where.any()]
    return [*strengths, _elastic(sections, member, scope)] if sections.is_elastic.any() else strengths


def _elastic(sections: Shapes, member: States, scope: dict[str, Any]) -> Strength:
    """A section that is checked elastically: first yield, or the elastic critical moment. F12.2."""
    scope = scope | critical_moment(sections, member, sections.E, sections.G)
    scope["M_n"] = np.minimum(sections.fy * sections.Wy, scope["M_cr"])
    text = Formula("F12.2", [CRITICAL_MOMENT, "M_n = min(Fy * S, M_cr)"])
    return Strength(sections.is_elastic, scope, lambda _: text)


def _nominal(scope: dict[str, Any], upper: Any, elastic: Any) -> Any:
    """The nominal moment: `upper` up to Lp, a straight line to Lr, and `elastic` beyond, both times Cb."""
    length = scope["L_b"]
    inelastic = eq.between(upper, 0.7 * scope["Fy"] * scope["S"], length, scope["L_p"], scope["L_r"])
    buckled = np.minimum(scope["Cb"] * np.where(length <= scope["L_r"], inelastic, elastic), upper)
    return np.where(length <= scope["L_p"], upper, buckled)


def _open(sections: Shapes, scope: dict[str, Any]) -> Strength:
    """An I or a channel. F2.2, and F4.2 where the web is noncompact."""
    root, arm = sections.root_E_Fy, sections.h - sections.tf
    noncompact = sections.web_slenderness > sections.flexure_limits.lambda_pw
    radius = np.sqrt(np.sqrt(sections.Iz * sections.Iw) / sections.Wy)
    plateau = 1.76 * scope["r_z"] * root
    if noncompact.any():
        flange_radius = sections.b / np.sqrt(12 + 2 * sections.web_flat * sections.tw / (sections.b * sections.tf))
        radius = np.where(noncompact, flange_radius, radius)
        plateau = np.where(noncompact, 1.1 * flange_radius * root, plateau)
    factor = np.where(sections.is_channel, arm / 2 * np.sqrt(sections.Iz / sections.Iw), 1.0)
    torsion = sections.It * factor / (sections.Wy * arm)
    stress = eq.ltb_stress(sections.E, scope["L_b"] / radius, torsion)
    scope = scope | {"L_p": plateau, "L_r": eq.inelastic_length(radius, torsion, root), "r_ts": radius, "r_t": radius}
    scope |= {"c": factor, "h_o": arm, "j": torsion, "F_cr": scope["Cb"] * stress}
    scope["M_w"] = web_plastified_moment(sections)
    scope["M_n"] = _nominal(scope, scope["M_w"], stress * sections.Wy)

    def text(values: Picked) -> Formula:
        clause, top, r = ("F4.2", "M_w", "r_t") if values.of(noncompact) else ("F2.2", "M_p", "r_ts")
        steps = [f"L_p = {'1.1 * r_t' if values.of(noncompact) else '1.76 * r_z'} * sqrt(E / Fy)"]
        if values["L_b"] <= values["L_p"]:
            return Formula(clause, [*steps, f"M_n = {top}"], ["L_b"])
        steps.append("j = J * c / (S * h_o)")
        steps.append(f"L_r = 1.95 * {r} * E / (0.7 * Fy) * sqrt(j + sqrt(j^2 + 6.76 * (0.7 * Fy / E)^2))")
        if values["L_b"] <= values["L_r"]:
            return Formula(clause, [*steps, _INELASTIC.format(top)])
        steps.append(f"F_cr = Cb * pi^2 * E / (L_b / {r})^2 * sqrt(1 + 0.078 * j * (L_b / {r})^2)")
        return Formula(clause, [*steps, f"M_n = min(F_cr * S, {top})"])

    return Strength(sections.is_i_or_channel, scope, text)


def _closed(sections: Shapes, scope: dict[str, Any]) -> Strength:
    """A rectangular hollow section or a box. F7.4."""
    stiffness = sections.E * scope["r_z"] * np.sqrt(sections.It * sections.A)
    scope = scope | {
        "L_p": 0.13 * stiffness / scope["M_p"],
        "L_r": 2 * stiffness / (0.7 * sections.fy * sections.Wy),
        "A_g": sections.A,
    }
    scope["M_n"] = _nominal(scope, scope["M_p"], 2 * stiffness / scope["L_b"])

    def text(values: Picked) -> Formula:
        steps = ["L_p = 0.13 * E * r_z * sqrt(J * A_g) / M_p"]
        if values["L_b"] <= values["L_p"]:
            return Formula("F7.4", [*steps, "M_n = M_p"], ["L_b"])
        steps.append("L_r = 2 * E * r_z * sqrt(J * A_g) / (0.7 * Fy * S)")
        elastic = "M_n = min(2 * E * Cb * sqrt(J * A_g) / (L_b / r_z), M_p)"
        return Formula("F7.4", [*steps, _INELASTIC.format("M_p") if values["L_b"] <= values["L_r"] else elastic])

    return Strength(sections.is_rhs_or_box, scope, text)


def _bar(sections: Shapes, scope: dict[str, Any]) -> Strength:
    """A rectangular bar. F11.2."""
    slenderness = scope["L_b"] * sections.h / (sections.b * sections.root_E_Fy) ** 2
    share = np.where(slenderness <= 1.9, 1.52 - 0.274 * slenderness, 1.9 / slenderness)
    buckled = np.minimum(scope["Cb"] * share * sections.fy * sections.Wy, scope["M_p"])
    scope = scope | {"h": sections.h, "b": sections.b, "lambda_b": slenderness}
    scope["M_n"] = np.where(slenderness <= 0.08, scope["M_p"], buckled)

    def text(values: Picked) -> Formula:
        factor = "(1.52 - 0.274 * lambda_b)" if values["lambda_b"] <= 1.9 else "1.9 / lambda_b"
        nominal = "M_p" if values["lambda_b"] <= 0.08 else f"min(Cb * {factor} * Fy * S, M_p)"
        return Formula("F11.2", ["lambda_b = L_b * h / b^2 * Fy / E", f"M_n = {nominal}"])

    return Strength(sections.is_bar, scope, text)
