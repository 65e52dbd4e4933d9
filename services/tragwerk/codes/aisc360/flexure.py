"""Chapter F: flexure. The specification's x is y here, and its y is z."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from tragwerk.codes.aisc360 import equations as eq
from tragwerk.codes.aisc360.shapes import CODE, Method, Shapes
from tragwerk.codes.results import Assessment, Check, Formula, Picked
from tragwerk.codes.states import Mask, Values, present
from tragwerk.mechanics.arrays import Floats

_LINE = "(lambda_{0} - lambda_p{0}) / (lambda_r{0} - lambda_p{0})"
FLANGE_LINE, WEB_LINE = _LINE.format("f"), _LINE.format("w")


class Strength(NamedTuple):
    """The nominal moment `M_n` of the candidates `where`, in `scope`."""

    where: Mask
    scope: dict[str, Any]
    text: Callable[[Picked], Formula]


def moment_check(name: str, moment: Values, parts: list[Strength], method: Method, *, of_member: bool = False) -> Check:
    """One check from the strengths of several kinds of section."""
    nominal: Values = np.nan
    for part in parts:
        nominal = np.where(part.where, part.scope["M_n"], nominal)
    capacity, scope = method.available(nominal)
    scope |= {"M_r": moment, "M_c": capacity}

    def text(v: Picked) -> Formula:
        part = next(part for part in parts if v.of(part.where))
        v.scope = scope | part.scope
        clause, steps, also = part.text(v)
        return Formula(f"{CODE}, {clause}", [*steps, *method.steps("M")], also)

    return Check(name, moment, capacity, "moment", scope, text, of_member)


def section_strengths(found: Assessment, c: Shapes, axis: str, bent: Mask) -> list[Strength]:
    """Yielding and local buckling."""
    Z, S = (c.s.Wpl_y, c.s.Wy) if axis == "y" else (c.s.Wpl_z, c.s.Wz)
    scope = {"Fy": c.fy, "E": c.E, "Z": Z, "S": S, "M_p": c.fy * Z}
    parts = []
    if c.open.any():
        parts.append(_open_strong(found, c, scope, bent) if axis == "y" else _open_weak(c, scope))
    if c.closed.any():
        parts.append(_closed(found, c, axis, scope, bent))
    if c.tube.any():
        parts.append(_tube(c, scope))
    if c.solid.any():
        text = Formula("F11.1", ["M_n = min(Fy * Z, 1.6 * Fy * S)"])
        parts.append(Strength(c.solid, scope | {"M_n": c.fy * np.minimum(Z, 1.6 * S)}, lambda _: text))
    return parts


def web_plastified_moment(c: Shapes) -> Floats:
    """Mp, or with a noncompact web Rpc Myc of (F4-9b)."""
    return eq.between(c.fy * c.s.Wpl_y, c.fy * c.s.Wy, c.web, 3.76 * c.root, 5.70 * c.root)


def _open_strong(found: Assessment, c: Shapes, scope: dict[str, Any], bent: Mask) -> Strength:
    compact, noncompact = 0.38 * c.root, np.where(c.welded_i, 0.95 * np.sqrt(c.k_c / 0.7), 1.0) * c.root
    if present(uncompact := c.open & ((c.web > 3.76 * c.root) | c.channel & (c.flange > compact))):
        found.exclude(f"{CODE}, F5", "The web is slender in bending.", c.i & (c.web > 5.70 * c.root) & bent)
        found.exclude(f"{CODE}, F2", "The channel is not compact in bending.", c.channel & uncompact & bent)
    upper = web_plastified_moment(c)
    inelastic = eq.between(upper, 0.7 * c.fy * c.s.Wy, c.flange, compact, noncompact)
    nominal = np.where(c.flange <= noncompact, inelastic, 0.9 * c.E * c.k_c * c.s.Wy / c.flange**2)
    scope = scope | {"lambda_f": c.flange, "lambda_pf": compact, "lambda_rf": noncompact, "k_c": c.k_c, "M_n": nominal}
    scope |= {"lambda_w": c.web, "lambda_pw": 3.76 * c.root, "lambda_rw": 5.70 * c.root, "M_w": upper}

    def text(v: Picked) -> Formula:
        steps, top, clause = ["M_p = Fy * Z"], "M_p", "F3.2" if v["lambda_f"] > v["lambda_pf"] else "F2.1"
        if v["lambda_w"] > v["lambda_pw"]:
            steps, top, clause = [*steps, f"M_w = M_p - (M_p - Fy * S) * {WEB_LINE}"], "M_w", "F4"
        if v["lambda_f"] > v["lambda_rf"]:
            return Formula(clause, ["M_n = 0.9 * E * k_c * S / lambda_f^2"], ["lambda_rf"])
        loss = f" - ({top} - 0.7 * Fy * S) * {FLANGE_LINE}" if v["lambda_f"] > v["lambda_pf"] else ""
        return Formula(clause, [*steps, f"M_n = {top}{loss}"], ["lambda_f", "lambda_pf", "lambda_w", "lambda_pw"])

    return Strength(c.open, scope, text)


def _open_weak(c: Shapes, scope: dict[str, Any]) -> Strength:
    plastic = c.fy * np.minimum(c.s.Wpl_z, 1.6 * c.s.Wz)
    inelastic = eq.between(plastic, 0.7 * c.fy * c.s.Wz, c.flange, 0.38 * c.root, c.root)
    nominal = np.where(c.flange <= c.root, inelastic, 0.69 * c.E * c.s.Wz / c.flange**2)
    scope = scope | {"M_p": plastic, "lambda_f": c.flange, "lambda_pf": 0.38 * c.root, "lambda_rf": c.root}

    def text(v: Picked) -> Formula:
        if v["lambda_f"] > v["lambda_rf"]:
            return Formula("F6.2", ["M_n = 0.69 * E * S / lambda_f^2"], ["lambda_rf"])
        loss = f" - (M_p - 0.7 * Fy * S) * {FLANGE_LINE}" if v["lambda_f"] > v["lambda_pf"] else ""
        steps = ["M_p = min(Fy * Z, 1.6 * Fy * S)", f"M_n = M_p{loss}"]
        return Formula("F6.2" if loss else "F6.1", steps, ["lambda_f", "lambda_pf"])

    return Strength(c.open, scope | {"M_n": nominal}, text)


def _closed(found: Assessment, c: Shapes, axis: str, scope: dict[str, Any], bent: Mask) -> Strength:
    s, plastic, elastic = c.s, scope["M_p"], c.fy * scope["S"]
    flange, web, t, depth, inertia = (
        (c.flange, c.web, s.tf, s.h, s.Iy) if axis == "y" else (c.web, c.flange, s.tw, s.b, s.Iz)
    )
    found.exclude(f"{CODE}, F7.3", "The webs are slender in bending.", c.closed & (web > 5.70 * c.root) & bent)
    limit = np.where(c.hollow, 1.40, 1.49) * c.root
    factor = np.where(c.hollow, 0.38, 0.34)
    share = eq.flange_effective_share(flange, c.root, factor)
    # As in AISC's design examples both flanges lose the width, which keeps the neutral axis and errs on the safe side.
    lost = (1 - share) * flange * t**2
    modulus = (inertia - lost * ((depth - t) ** 2 / 2 + t**2 / 6)) / (depth / 2)
    inelastic = np.clip(plastic - (plastic - elastic) * (3.57 * flange / c.root - 4.0), None, plastic)
    by_flange = np.where(flange > limit, c.fy * modulus, np.where(flange > 1.12 * c.root, inelastic, plastic))
    inelastic = np.clip(plastic - (plastic - elastic) * (0.305 * web / c.root - 0.738), None, plastic)
    by_web = np.where(web > 2.42 * c.root, inelastic, plastic)
    scope = scope | {"lambda_f": flange, "lambda_pf": 1.12 * c.root, "lambda_rf": limit, "lambda_w": web}
    scope |= {"b": flange * t, "t": t, "h": depth, "I": inertia}
    scope |= {
        "lambda_pw": 2.42 * c.root,
        "S_e": modulus,
        "b_e": share * flange * t,
        "M_n": np.minimum(by_flange, by_web),
    }

    def text(v: Picked) -> Formula:
        also, steps = ["lambda_f", "lambda_pf", "lambda_w", "lambda_pw"], ["M_p = Fy * Z"]
        if v["M_n"] == v["M_p"]:
            return Formula("F7.1", [*steps, "M_n = M_p"], also)
        if v.of(by_web) < v.of(by_flange):
            return Formula(
                "F7.3", [*steps, "M_n = M_p - (M_p - Fy * S) * (0.305 * lambda_w * sqrt(Fy / E) - 0.738)"], also
            )
        if v["lambda_f"] > v["lambda_rf"]:
            steps = [
                f"b_e = min(1.92 * t * sqrt(E / Fy) * (1 - {v.of(factor):g} / lambda_f * sqrt(E / Fy)), b)",
                "S_e = (I - (b - b_e) * t * ((h - t)^2 / 2 + t^2 / 6)) / (h / 2)",
            ]
            return Formula("F7.2", [*steps, "M_n = Fy * S_e"], ["lambda_rf"])
        return Formula("F7.2", [*steps, "M_n = M_p - (M_p - Fy * S) * (3.57 * lambda_f * sqrt(Fy / E) - 4)"], also)

    return Strength(c.closed, scope, text)


def _tube(c: Shapes, scope: dict[str, Any]) -> Strength:
    compact, noncompact = 0.07 * c.root**2, 0.31 * c.root**2
    local = np.where(c.wall > noncompact, 0.33 * c.E / c.wall, 0.021 * c.E / c.wall + c.fy) * scope["S"]
    nominal = np.where(c.wall > compact, np.minimum(local, scope["M_p"]), scope["M_p"])

    def text(v: Picked) -> Formula:
        if v["M_n"] == v["M_p"]:
            return Formula("F8.1", ["M_n = Fy * Z"], ["D_t"])
        stress = "0.33 * E / D_t" if v["D_t"] > v.of(noncompact) else "(0.021 * E / D_t + Fy)"
        return Formula("F8.2", [f"M_n = {stress} * S"])

    return Strength(c.tube, scope | {"D_t": c.wall, "M_n": nominal}, text)
