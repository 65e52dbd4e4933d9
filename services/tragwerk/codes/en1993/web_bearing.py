"""The resistance of an I-section's unstiffened web to a force across its flange. EN 1993-1-5, 6 and 7.2."""

from typing import Any

import numpy as np

from tragwerk.codes.en1993.choices import Choices
from tragwerk.codes.en1993.classes import ClassifiedSections, modulus_symbol
from tragwerk.codes.en1993.plates import PLATES
from tragwerk.codes.results import Check, Formula, Picked
from tragwerk.codes.states import Bearings, States, Values
from tragwerk.mechanics.arrays import Floats

_INTO_SHEAR, _THROUGH_WEB = 6.0, 3.5
"""The buckling factors kF of the types (a) and (b) of Figure 6.1, for a web without stiffeners."""


def bearing_check(sections: ClassifiedSections, bearings: Bearings, choices: Choices) -> Check:
    """The force against the web's resistance F_Rd. Within a depth of the member's end, type (c) is tried too.

    A force that passes partly into shear and partly through the web takes Dunkerley's sum of types (a) and (b).
    """
    h_w, tw, tf = sections.web_height, sections.tw, sections.tf
    scope: dict[str, Any] = {"E": sections.E, "fy": sections.fy, "b": sections.b, "tw": tw, "tf": tf, "h_w": h_w}
    scope |= {"s_s": np.minimum(bearings.length, h_w), "c_end": bearings.overhang, "m1": sections.b / tw}
    scope |= {"gamma_M1": choices.gamma_M1, "F_Ed": bearings.force, "F_opp": bearings.opposed}

    through = np.where(bearings.opposed > 0, np.divide(bearings.opposed, bearings.force), 0.0)
    within = _resistance(scope, 1 / ((1 - through) / _INTO_SHEAR + through / _THROUGH_WEB), None)
    reach = scope["s_s"] + bearings.overhang
    k_F = np.minimum(2 + 6 * reach / h_w, 6.0)
    scope["l_e"] = np.minimum(k_F * sections.E * tw**2 / (2 * sections.fy * h_w), reach)
    at_end = _resistance(scope, k_F, scope["l_e"])
    type_c = (bearings.overhang < sections.h) & (at_end["F_Rd"] < within["F_Rd"])
    scope |= {symbol: np.where(type_c, at_end[symbol], within[symbol]) for symbol in within}

    def text(values: Picked) -> Formula:
        if values.of(type_c):
            kind = "(c)"
            factor = "k_F = min(2 + 6 * (s_s + c_end) / h_w, 6)"
            lengths = [
                "l_e = min(k_F * E * tw^2 / (2 * fy * h_w), s_s + c_end)",
                "l_y = l_e + tf * sqrt(min(m1 / 2 + (l_e / tf)^2, m1) + m2)",
            ]
        else:
            kind = "(b)" if values["F_opp"] else "(a)"
            factor = "k_F = F_Ed / ((F_Ed - F_opp) / 6 + F_opp / 3.5)" if values["F_opp"] else "k_F = 6"
            lengths = ["l_y = s_s + 2 * tf * (1 + sqrt(m1 + m2))"]
        steps = [
            factor,
            "F_crit = 0.9 * k_F * E * tw^3 / h_w",
            "m1 = b / tw",
            "m2 = 0.02 * (h_w / tf)^2" if values["m2"] else "m2 = 0",
            *lengths,
            "lambda_F = sqrt(l_y * tw * fy / F_crit)",
            "chi_F = min(0.5 / lambda_F, 1)",
            "F_Rd = chi_F * l_y * tw * fy / gamma_M1",
            "utilization = F_Ed / F_Rd",
        ]
        return Formula(f"{PLATES}, 6.2, type {kind}", steps)

    return Check("web-bearing", bearings.force, scope["F_Rd"], "force", scope, text)


def _resistance(scope: dict[str, Any], k_F: Values, l_e: Floats | None) -> dict[str, Any]:
    """The resistance F_Rd and its steps, (6.1) to (6.12). `l_e` is the loaded length of type (c), else None.

    m2 counts only where the slenderness exceeds 0.5 without it, which is the lower of the two readings of (6.9).
    """
    tw, tf, m1, h_w = scope["tw"], scope["tf"], scope["m1"], scope["h_w"]
    critical = 0.9 * k_F * scope["E"] * tw**3 / h_w

    def loaded(m2: Values) -> tuple[Floats, Floats]:
        if l_e is None:
            length = scope["s_s"] + 2 * tf * (1 + np.sqrt(m1 + m2))
        else:
            length = l_e + tf * np.sqrt(np.minimum(m1 / 2 + (l_e / tf) ** 2, m1) + m2)
        return length, np.sqrt(length * tw * scope["fy"] / critical)

    m2 = np.where(loaded(0.0)[1] > 0.5, 0.02 * (h_w / tf) ** 2, 0.0)
    l_y, slenderness = loaded(m2)
    chi = np.minimum(0.5 / slenderness, 1.0)
    steps = {"k_F": k_F, "F_crit": critical, "m2": m2, "l_y": l_y, "lambda_F": slenderness, "chi_F": chi}
    return steps | {"F_Rd": chi * l_y * tw * scope["fy"] / scope["gamma_M1"]}


def bearing_with_bending_check(
    sections: ClassifiedSections, bearings: Bearings, bearing: Check, choices: Choices
) -> Check:
    """The `bearing` together with the moment and the axial force at its place, unless that is the member's end. (7.2).

    η1 takes the section modulus of the section's class, and so is 1 where the check of bending is.
    """
    force, moment = np.abs(bearings.N), np.abs(bearings.My)
    section_class = sections.combined_class(States(N=bearings.N, My=bearings.My))
    area = np.where(bearings.N < 0, sections.effective_area, sections.A)
    eta1 = (force / area + moment / sections.modulus("y", section_class)) * choices.gamma_M0 / sections.fy
    applies = (bearings.force > 0) & (bearings.overhang > 0) & (eta1 > 0)
    scope = sections.scope | {"N_Ed": force, "My_Ed": moment, "class": section_class, "A_eff": area, "eta1": eta1}
    scope |= {"gamma_M0": choices.gamma_M0, "F_Ed": bearings.force, "F_Rd": bearing.capacity}
    scope["eta2"] = bearing.utilization

    def text(values: Picked) -> Formula:
        terms = [f"N_Ed / {'A_eff' if values['A_eff'] < values['A'] else 'A'}"] if values["N_Ed"] else []
        terms += [f"My_Ed / {modulus_symbol(values, 'y')}"] if values["My_Ed"] else []
        steps = [f"eta1 = ({' + '.join(terms)}) * gamma_M0 / fy", "eta2 = F_Ed / F_Rd"]
        return Formula(f"{PLATES}, 7.2", [*steps, "utilization = (eta2 + 0.8 * eta1) / 1.4"], ["class"])

    total = np.where(applies, (bearing.utilization + 0.8 * eta1) / 1.4, 0.0)
    return Check("web-bearing-bending", total, 1.0, "number", scope, text)
