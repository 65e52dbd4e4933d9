"""The flexural strength of cross-sections. AISC 360-16, Chapter F, whose axis x is y here."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from tragwerk.codes.aisc360 import equations as eq
from tragwerk.codes.aisc360 import tables
from tragwerk.codes.aisc360.shapes import CODE, Method, Shapes
from tragwerk.codes.results import Assessment, Check, Formula, Picked
from tragwerk.codes.states import Mask, Values
from tragwerk.mechanics.arrays import Floats

BENDING = {"y": "bending", "z": "bending-z"}
"""The names of the checks, by axis."""
_LINE = "(lambda_{0} - lambda_p{0}) / (lambda_r{0} - lambda_p{0})"
FLANGE_LINE, WEB_LINE = _LINE.format("f"), _LINE.format("w")


class Strength(NamedTuple):
    """The nominal moment `M_n` of the candidates `where`, in `scope`."""

    where: Mask
    scope: dict[str, Any]
    text: Callable[[Picked], Formula]


def moment_check(name: str, moment: Values, parts: list[Strength], method: Method, *, of_member: bool = False) -> Check:
    """The moment against the available strength, put together from the `parts` for each kind of section."""
    nominal: Values = np.nan
    for part in parts:
        nominal = np.where(part.where, part.scope["M_n"], nominal)
    capacity, scope = method.available(nominal)
    scope |= {"M_r": moment, "M_c": capacity}

    def text(values: Picked) -> Formula:
        part = next(part for part in parts if values.of(part.where))
        values.scope = scope | part.scope
        clause, steps, also = part.text(values)
        return Formula(f"{CODE}, {clause}", [*steps, *method.steps("M")], also)

    return Check(name, moment, capacity, "moment", scope, text, of_member)


def section_strengths(found: Assessment, sections: Shapes, axis: str, bent: Mask) -> list[Strength]:
    """The nominal moments from yielding and local buckling, for each kind of section that is present."""
    Z, S = (sections.Wpl_y, sections.Wy) if axis == "y" else (sections.Wpl_z, sections.Wz)
    scope = {"Fy": sections.fy, "E": sections.E, "Z": Z, "S": S, "M_p": sections.fy * Z}
    parts = []
    if sections.is_i_or_channel.any():
        parts.append(_open_strong(found, sections, scope, bent) if axis == "y" else _open_weak(sections, scope))
    if sections.is_rhs_or_box.any():
        parts.append(_closed(found, sections, axis, scope, bent))
    if sections.is_tube.any():
        parts.append(_tube(sections, scope))
    if sections.is_solid.any():
        text = Formula("F11.1", ["M_n = min(Fy * Z, 1.6 * Fy * S)"])
        parts.append(Strength(sections.is_solid, scope | {"M_n": sections.fy * np.minimum(Z, 1.6 * S)}, lambda _: text))
    if sections.is_elastic.any():
        first_yield = Formula("F12.1", ["M_n = Fy * S"])
        parts.append(Strength(sections.is_elastic, scope | {"M_n": sections.fy * S}, lambda _: first_yield))
    return parts


def web_plastified_moment(sections: Shapes) -> Floats:
    """The plastic moment Mp, or with a noncompact web the lower Rpc Myc. (F4-9)."""
    plastic, elastic, limits = sections.fy * sections.Wpl_y, sections.fy * sections.Wy, sections.flexure_limits
    return eq.between(plastic, elastic, sections.web_slenderness, limits.lambda_pw, limits.lambda_rw)


def _open_strong(found: Assessment, sections: Shapes, scope: dict[str, Any], bent: Mask) -> Strength:
    """An I or a channel about its major axis. F2.1, F3.2 and F4."""
    flange, web, limits = sections.flange_slenderness, sections.web_slenderness, sections.flexure_limits
    found.exclude(f"{CODE}, F5", "The web is slender in bending.", sections.is_i & (web > limits.lambda_rw) & bent)
    if sections.is_channel.any():
        noncompact = sections.is_channel & ((web > limits.lambda_pw) | (flange > limits.lambda_pf))
        found.exclude(f"{CODE}, F2", "The channel is not compact in bending.", noncompact & bent)
    upper = web_plastified_moment(sections)
    inelastic = eq.between(upper, 0.7 * sections.fy * sections.Wy, flange, limits.lambda_pf, limits.lambda_rf)
    elastic = 0.9 * sections.E * sections.k_c * sections.Wy / flange**2
    scope = scope | limits._asdict() | {"lambda_f": flange, "lambda_w": web, "k_c": sections.k_c, "M_w": upper}
    scope["M_n"] = np.where(flange <= limits.lambda_rf, inelastic, elastic)

    def text(values: Picked) -> Formula:
        steps, top, clause = ["M_p = Fy * Z"], "M_p", "F3.2" if values["lambda_f"] > values["lambda_pf"] else "F2.1"
        if values["lambda_w"] > values["lambda_pw"]:
            steps, top, clause = [*steps, f"M_w = M_p - (M_p - Fy * S) * {WEB_LINE}"], "M_w", "F4"
        if values["lambda_f"] > values["lambda_rf"]:
            return Formula(clause, ["M_n = 0.9 * E * k_c * S / lambda_f^2"], ["lambda_rf"])
        loss = f" - ({top} - 0.7 * Fy * S) * {FLANGE_LINE}" if values["lambda_f"] > values["lambda_pf"] else ""
        return Formula(clause, [*steps, f"M_n = {top}{loss}"], ["lambda_f", "lambda_pf", "lambda_w", "lambda_pw"])

    return Strength(sections.is_i_or_channel, scope, text)


def _open_weak(sections: Shapes, scope: dict[str, Any]) -> Strength:
    """An I or a channel about its minor axis. F6."""
    flange = sections.flange_slenderness
    compact, noncompact = (limit * sections.root_E_Fy for limit in tables.MINOR_AXIS_FLANGE)
    plastic = sections.fy * np.minimum(sections.Wpl_z, 1.6 * sections.Wz)
    inelastic = eq.between(plastic, 0.7 * sections.fy * sections.Wz, flange, compact, noncompact)
    nominal = np.where(flange <= noncompact, inelastic, 0.69 * sections.E * sections.Wz / flange**2)
    scope = scope | {"M_p": plastic, "lambda_f": flange, "lambda_pf": compact, "lambda_rf": noncompact}

    def text(values: Picked) -> Formula:
        if values["lambda_f"] > values["lambda_rf"]:
            return Formula("F6.2", ["M_n = 0.69 * E * S / lambda_f^2"], ["lambda_rf"])
        loss = f" - (M_p - 0.7 * Fy * S) * {FLANGE_LINE}" if values["lambda_f"] > values["lambda_pf"] else ""
        steps = ["M_p = min(Fy * Z, 1.6 * Fy * S)", f"M_n = M_p{loss}"]
        return Formula("F6.2" if loss else "F6.1", steps, ["lambda_f", "lambda_pf"])

    return Strength(sections.is_i_or_channel, scope | {"M_n": nominal}, text)


def _closed(found: Assessment, sections: Shapes, axis: str, scope: dict[str, Any], bent: Mask) -> Strength:
    """A rectangular hollow section or a box. About z, its webs act as the flanges. F7.1 to F7.3."""
    plastic, elastic = scope["M_p"], sections.fy * scope["S"]
    root, limits = sections.root_E_Fy, sections.flexure_limits
    flange, web, t, depth, inertia = (
        (sections.flange_slenderness, sections.web_slenderness, sections.tf, sections.h, sections.Iy)
        if axis == "y"
        else (sections.web_slenderness, sections.flange_slenderness, sections.tw, sections.b, sections.Iz)
    )
    slender = sections.is_rhs_or_box & (web > limits.lambda_rw)
    found.exclude(f"{CODE}, F7.3", "The webs are slender in bending.", slender & bent)
    factor = np.where(sections.is_rhs, 0.38, 0.34)
    share = eq.flange_effective_share(flange, root, factor)
    # As in AISC's design examples both flanges lose the width, which keeps the neutral axis and errs on the safe side.
    lost = (1 - share) * flange * t**2
    modulus = (inertia - lost * ((depth - t) ** 2 / 2 + t**2 / 6)) / (depth / 2)
    inelastic = np.minimum(plastic - (plastic - elastic) * (3.57 * flange / root - 4.0), plastic)
    by_flange = np.where(flange > limits.lambda_pf, inelastic, plastic)
    by_flange = np.where(flange > limits.lambda_rf, sections.fy * modulus, by_flange)
    inelastic = np.minimum(plastic - (plastic - elastic) * (0.305 * web / root - 0.738), plastic)
    by_web = np.where(web > limits.lambda_pw, inelastic, plastic)
    scope = scope | limits._asdict() | {"lambda_f": flange, "lambda_w": web, "M_n": np.minimum(by_flange, by_web)}
    scope |= {"b": flange * t, "t": t, "h": depth, "I": inertia, "S_e": modulus, "b_e": share * flange * t}

    def text(values: Picked) -> Formula:
        also, steps = ["lambda_f", "lambda_pf", "lambda_w", "lambda_pw"], ["M_p = Fy * Z"]
        if values["M_n"] == values["M_p"]:
            return Formula("F7.1", [*steps, "M_n = M_p"], also)
        if values.of(by_web) < values.of(by_flange):
            return Formula(
                "F7.3", [*steps, "M_n = M_p - (M_p - Fy * S) * (0.305 * lambda_w * sqrt(Fy / E) - 0.738)"], also
            )
        if values["lambda_f"] > values["lambda_rf"]:
            steps = [
                f"b_e = min(1.92 * t * sqrt(E / Fy) * (1 - {values.of(factor):g} / lambda_f * sqrt(E / Fy)), b)",
                "S_e = (I - (b - b_e) * t * ((h - t)^2 / 2 + t^2 / 6)) / (h / 2)",
            ]
            return Formula("F7.2", [*steps, "M_n = Fy * S_e"], ["lambda_rf"])
        return Formula("F7.2", [*steps, "M_n = M_p - (M_p - Fy * S) * (3.57 * lambda_f * sqrt(Fy / E) - 4)"], also)

    return Strength(sections.is_rhs_or_box, scope, text)


def _tube(sections: Shapes, scope: dict[str, Any]) -> Strength:
    """A round tube. F8."""
    E, wall = sections.E, sections.wall_slenderness
    compact, noncompact = (limit * sections.root_E_Fy**2 for limit in tables.BENT_TUBE)
    local = np.where(wall > noncompact, 0.33 * E / wall, 0.021 * E / wall + sections.fy) * scope["S"]
    nominal = np.where(wall > compact, np.minimum(local, scope["M_p"]), scope["M_p"])

    def text(values: Picked) -> Formula:
        if values["M_n"] == values["M_p"]:
            return Formula("F8.1", ["M_n = Fy * Z"], ["D_t"])
        stress = "0.33 * E / D_t" if values["D_t"] > values.of(noncompact) else "(0.021 * E / D_t + Fy)"
        return Formula("F8.2", [f"M_n = {stress} * S"])

    return Strength(sections.is_tube, scope | {"D_t": sections.wall_slenderness, "M_n": nominal}, text)
