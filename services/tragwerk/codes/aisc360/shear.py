"""Shear in webs without stiffeners, and the torsion of closed sections. AISC 360-16, Chapter G and H3.1."""

import numpy as np

from tragwerk.codes.aisc360 import equations as eq
from tragwerk.codes.aisc360 import tables
from tragwerk.codes.aisc360.shapes import CODE, Method, Shapes, either
from tragwerk.codes.results import Assessment, Check, Formula, Picked
from tragwerk.codes.states import Values

_THINNEST_TWISTED_WALL = 260.0


def shear_check(sections: Shapes, force: Values, axis: str, method: Method) -> Check:
    """The shear along one axis against yielding or buckling. G2.1 and G4 to G6."""
    root, along_web, two_webs = sections.root_E_Fy, axis == "z", sections.is_rhs_or_box
    k_v = sections.by_kind(tables.SHEAR_BUCKLING)[0 if along_web else 1]
    if along_web:
        slenderness = sections.web_slenderness
        area = np.where(two_webs, 2 * sections.web_flat, sections.h) * sections.tw
    else:
        slenderness = sections.flange_slenderness
        area = 2 * np.where(two_webs, sections.wall_flat, sections.b) * sections.tf
    in_web = sections.is_i_or_channel & along_web
    coefficient = eq.shear_strength_coefficient(slenderness, k_v, root)
    if not in_web.all():
        coefficient = np.where(in_web, coefficient, eq.shear_buckling_coefficient(slenderness, k_v, root))
        # (G5-2b) alone, which holds for any length. A solid bar yields by J4.2, with the factors of G1.
        buckling = np.minimum(0.78 * root**2 / sections.wall_slenderness**1.5 / 0.6, 1.0)
        coefficient = np.where(sections.is_plated, coefficient, np.where(sections.is_tube, buckling, 1.0))
        area = np.where(sections.is_plated, area, sections.A / (1.0 + sections.is_tube))
        elastic = sections.shear_stress_area if along_web else sections.shear_stress_area_y
        area = np.where(sections.is_elastic, elastic, area)
    stocky = in_web & sections.is_rolled_i & (slenderness <= 2.24 * root)
    nominal = 0.6 * sections.fy * area * coefficient
    capacity, scope = method.available(nominal, either(stocky, tables.STOCKY_WEB_IN_SHEAR, tables.USUAL))
    scope |= {"V_r": force, "V_n": nominal, "V_c": capacity, "Fy": sections.fy, "E": sections.E, "A_g": sections.A}
    scope |= {"A_w": area, "C_v": coefficient, "k_v": k_v, "lambda_w": slenderness, "D_t": sections.wall_slenderness}

    def text(values: Picked) -> Formula:
        if values.of(sections.is_tube):
            return Formula(f"{CODE}, G5", ["V_n = min(0.78 * E / D_t^1.5, 0.6 * Fy) * A_g / 2", *method.steps("V")])
        if values.of(sections.is_elastic):
            return Formula(f"{CODE}, G1 and H3.3", ["V_n = 0.6 * Fy * A_w", *method.steps("V")])
        if values.of(sections.is_solid):
            return Formula(f"{CODE}, G1 and J4.2", ["V_n = 0.6 * Fy * A_g", *method.steps("V")])
        inelastic = values.of(in_web) or values["lambda_w"] <= 1.37 * np.sqrt(values["k_v"]) * values.of(root)
        step = "min(1.1 * sqrt(k_v * E / Fy) / lambda_w, 1)" if inelastic else "1.51 * k_v * E / (lambda_w^2 * Fy)"
        clause = "G2.1" if values.of(in_web) else "G4" if values.of(two_webs) else "G6"
        return Formula(f"{CODE}, {clause}", [f"C_v = {step}", "V_n = 0.6 * Fy * A_w * C_v", *method.steps("V")])

    return Check("shear" if along_web else "shear-y", force, capacity, "force", scope, text)


def torsion_check(found: Assessment, sections: Shapes, torque: Values, method: Method) -> Check:
    """The torque on a round or rectangular hollow section, or a box, against yielding or buckling. H3.1.

    A round tube takes (H3-2b) alone, which holds for any length.
    """
    E, Fy, root = sections.E, sections.fy, sections.root_E_Fy
    slenderness = np.maximum(sections.web_slenderness, sections.flange_slenderness)
    thin = sections.is_rhs_or_box & (slenderness > _THINNEST_TWISTED_WALL)
    found.exclude(f"{CODE}, H3.1", "A wall's h / t is beyond 260.", thin & (torque > 0))
    elastic = slenderness > 3.07 * root
    flat = np.where(elastic, 0.458 * np.pi**2 * E / slenderness**2, 0.6 * Fy * np.minimum(2.45 * root / slenderness, 1))
    stress = np.where(sections.is_tube, np.minimum(0.6 * E / sections.wall_slenderness**1.5, 0.6 * Fy), flat)
    capacity, scope = method.available(stress * sections.Wt)
    scope |= {"T_r": torque, "T_n": stress * sections.Wt, "T_c": capacity, "F_cr": stress, "C": sections.Wt}
    scope |= {"E": E, "Fy": Fy, "lambda_w": slenderness, "D_t": sections.wall_slenderness}

    def text(values: Picked) -> Formula:
        if values.of(sections.is_tube):
            step = "min(0.6 * E / D_t^1.5, 0.6 * Fy)"
        elif values.of(elastic):
            step = "0.458 * pi^2 * E / lambda_w^2"
        else:
            step = "0.6 * Fy * min(2.45 * sqrt(E / Fy) / lambda_w, 1)"
        return Formula(f"{CODE}, H3.1", [f"F_cr = {step}", "T_n = F_cr * C", *method.steps("T")])

    return Check("torsion", torque, capacity, "moment", scope, text)
