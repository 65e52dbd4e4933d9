"""Chapter G: shear, in webs without stiffeners."""

import numpy as np

from tragwerk.codes.aisc360 import equations as eq
from tragwerk.codes.aisc360.shapes import CODE, Method, Shapes
from tragwerk.codes.results import Check, Formula, Picked
from tragwerk.codes.states import Values


def shear_check(c: Shapes, force: Values, axis: str, method: Method) -> Check:
    s = c.s
    if axis == "z":
        slenderness, area = c.web, np.where(c.closed, 2 * c.web_flat, s.h) * s.tw
        k_v = np.where(c.closed, 5.0, 5.34)
    else:
        slenderness, area = c.flange, 2 * np.where(c.closed, c.wall_flat, s.b) * s.tf
        k_v = np.where(c.closed, 5.0, 1.2)
    in_web = c.open & (axis == "z")
    coefficient = eq.shear_strength_coefficient(slenderness, k_v, c.root)
    if not in_web.all():
        coefficient = np.where(in_web, coefficient, eq.shear_buckling_coefficient(slenderness, k_v, c.root))
        # (G5-2b) alone, which holds for any length. A solid bar yields by J4.2, with the factors of G1.
        buckling = np.minimum(0.78 * c.root**2 / c.wall**1.5 / 0.6, 1.0)
        coefficient = np.where(c.plated, coefficient, np.where(c.tube, buckling, 1.0))
        area = np.where(c.plated, area, s.A / (1.0 + c.tube))
    stocky = in_web & c.rolled_i & (slenderness <= 2.24 * c.root)
    nominal = 0.6 * c.fy * area * coefficient
    capacity, scope = method.available(nominal, np.where(stocky, 1.0, 0.9), np.where(stocky, 1.5, 1.67))
    scope |= {"V_r": force, "V_n": nominal, "V_c": capacity, "Fy": c.fy, "E": c.E, "A_w": area, "A_g": s.A}
    scope |= {"C_v": coefficient, "k_v": k_v, "lambda_w": slenderness, "D_t": c.wall}

    def text(v: Picked) -> Formula:
        if v.of(c.tube):
            return Formula(f"{CODE}, G5", ["V_n = min(0.78 * E / D_t^1.5, 0.6 * Fy) * A_g / 2", *method.steps("V")])
        if v.of(c.solid):
            return Formula(f"{CODE}, G1 and J4.2", ["V_n = 0.6 * Fy * A_g", *method.steps("V")])
        inelastic = v.of(in_web) or v["lambda_w"] <= 1.37 * np.sqrt(v["k_v"]) * v.of(c.root)
        step = "min(1.1 * sqrt(k_v * E / Fy) / lambda_w, 1)" if inelastic else "1.51 * k_v * E / (lambda_w^2 * Fy)"
        clause = "G2.1" if v.of(in_web) else "G4" if v.of(c.closed) else "G6"
        return Formula(f"{CODE}, {clause}", [f"C_v = {step}", "V_n = 0.6 * Fy * A_w * C_v", *method.steps("V")])

    return Check("shear" if axis == "z" else "shear-y", force, capacity, "force", scope, text)
