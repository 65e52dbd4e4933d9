"""Chapter G: shear, in webs without stiffeners."""

import numpy as np

from tragwerk.codes.aisc360 import equations as eq
from tragwerk.codes.aisc360.shapes import CODE, Method, Shapes
from tragwerk.codes.results import Check, Formula, Picked
from tragwerk.codes.states import Values


def shear_check(sections: Shapes, force: Values, axis: str, method: Method) -> Check:
    if axis == "z":
        slenderness, area = (
            sections.web_slenderness,
            np.where(sections.is_rhs_or_box, 2 * sections.web_flat, sections.h) * sections.tw,
        )
        k_v = np.where(sections.is_rhs_or_box, 5.0, 5.34)
    else:
        slenderness, area = (
            sections.flange_slenderness,
            2 * np.where(sections.is_rhs_or_box, sections.wall_flat, sections.b) * sections.tf,
        )
        k_v = np.where(sections.is_rhs_or_box, 5.0, 1.2)
    in_web = sections.is_i_or_channel & (axis == "z")
    coefficient = eq.shear_strength_coefficient(slenderness, k_v, sections.root_E_Fy)
    if not in_web.all():
        coefficient = np.where(in_web, coefficient, eq.shear_buckling_coefficient(slenderness, k_v, sections.root_E_Fy))
        # (G5-2b) alone, which holds for any length. A solid bar yields by J4.2, with the factors of G1.
        buckling = np.minimum(0.78 * sections.root_E_Fy**2 / sections.wall_slenderness**1.5 / 0.6, 1.0)
        coefficient = np.where(sections.is_plated, coefficient, np.where(sections.is_tube, buckling, 1.0))
        area = np.where(sections.is_plated, area, sections.A / (1.0 + sections.is_tube))
    stocky = in_web & sections.is_rolled_i & (slenderness <= 2.24 * sections.root_E_Fy)
    nominal = 0.6 * sections.fy * area * coefficient
    capacity, scope = method.available(nominal, np.where(stocky, 1.0, 0.9), np.where(stocky, 1.5, 1.67))
    scope |= {
        "V_r": force,
        "V_n": nominal,
        "V_c": capacity,
        "Fy": sections.fy,
        "E": sections.E,
        "A_w": area,
        "A_g": sections.A,
    }
    scope |= {"C_v": coefficient, "k_v": k_v, "lambda_w": slenderness, "D_t": sections.wall_slenderness}

    def text(values: Picked) -> Formula:
        if values.of(sections.is_tube):
            return Formula(f"{CODE}, G5", ["V_n = min(0.78 * E / D_t^1.5, 0.6 * Fy) * A_g / 2", *method.steps("V")])
        if values.of(sections.is_solid):
            return Formula(f"{CODE}, G1 and J4.2", ["V_n = 0.6 * Fy * A_g", *method.steps("V")])
        inelastic = values.of(in_web) or values["lambda_w"] <= 1.37 * np.sqrt(values["k_v"]) * values.of(
            sections.root_E_Fy
        )
        step = "min(1.1 * sqrt(k_v * E / Fy) / lambda_w, 1)" if inelastic else "1.51 * k_v * E / (lambda_w^2 * Fy)"
        clause = "G2.1" if values.of(in_web) else "G4" if values.of(sections.is_rhs_or_box) else "G6"
        return Formula(f"{CODE}, {clause}", [f"C_v = {step}", "V_n = 0.6 * Fy * A_w * C_v", *method.steps("V")])

    return Check("shear" if axis == "z" else "shear-y", force, capacity, "force", scope, text)
