"""Members in bending and compression. EN 1993-1-1, 6.3.3, with the interaction factors of Annex B."""

from functools import reduce
from typing import Any

import numpy as np

from tragwerk.codes.elastic_buckling import may_buckle_laterally
from tragwerk.codes.en1993 import equations as eq
from tragwerk.codes.en1993.choices import CODE, Choices
from tragwerk.codes.en1993.classes import ClassifiedSections, area_symbol, modulus_symbol
from tragwerk.codes.en1993.shear import SLIGHT_TORSION
from tragwerk.codes.en1993.stability import Mode, reduce_for_buckling, reduce_for_ltb
from tragwerk.codes.results import Check, Formula, Picked
from tragwerk.codes.states import Mask, States, Values, compression, present


def acts_as_beam_column(sections: ClassifiedSections, member: States) -> Mask:
    """Where compression meets a moment over some free length, or Mz meets an My that can buckle the member."""
    free = member.buckling_y + member.buckling_z + member.torsional_length + member.unbraced_length > 0
    compressed = (member.N < 0) & ((member.My != 0) | (member.Mz != 0)) & free
    return compressed | may_buckle_laterally(sections, member) & (member.Mz != 0) if present(member.Mz) else compressed


def beam_column_checks(
    sections: ClassifiedSections,
    member: States,
    modes: dict[str, Mode],
    critical: dict[str, Any] | None,
    choices: Choices,
) -> list[Check]:
    """The two interactions (6.61) and (6.62). `critical` is the scope of Mcr, or None if the member is held."""
    scope = _ratios(sections, member, modes, critical, choices)
    scope |= _factors(sections, member, scope)
    applies = acts_as_beam_column(sections, member)

    def check(axis: str) -> Check:
        total = scope[f"n_{axis}"] + scope[f"k_{axis}y"] * scope["m_y"] + scope[f"k_{axis}z"] * scope["m_z"]
        demand = np.where(applies, total, 0.0)
        return Check(
            f"beam-column-{axis}", demand, 1.0, "number", scope, lambda values: _text(values, axis), of_member=True
        )

    return [check("y"), check("z")]


def _ratios(
    sections: ClassifiedSections,
    member: States,
    modes: dict[str, Mode],
    critical: dict[str, Any] | None,
    choices: Choices,
) -> dict[str, Any]:
    """Each force over its own resistance: the terms of (6.61) and (6.62), with the properties of Table 6.7."""
    force, My, Mz = compression(member), np.abs(member.My), np.abs(member.Mz)
    section_class = sections.combined_class(member)
    area = np.where(section_class == 4, sections.effective_area, sections.A)
    strength = sections.fy / choices.gamma_M1
    scope = sections.scope | {"N_Ed": force, "My_Ed": My, "Mz_Ed": Mz, "class": section_class, "A_eff": area}
    for axis in "yz":
        scope[f"lambda_{axis}"], _, chi = reduce_for_buckling(sections, modes[axis], area)
        if axis == "z" and "torsional" in modes:
            chi = np.minimum(chi, reduce_for_buckling(sections, modes["torsional"], area)[2])
        scope |= {f"chi_{axis}": chi, f"n_{axis}": force / (chi * area * strength)}
    modulus = sections.modulus("y", section_class)
    chi_LT: Values = 1.0
    if critical is not None:
        chi_LT = np.where(
            may_buckle_laterally(sections, member),
            reduce_for_ltb(sections, critical, modulus, choices)["reduction"],
            1.0,
        )
    scope |= {"m_y": My / (chi_LT * modulus * strength), "m_z": Mz / (sections.modulus("z", section_class) * strength)}
    return scope | {"chi_LT": chi_LT, "gamma_M1": choices.gamma_M1}


def _factors(sections: ClassifiedSections, member: States, scope: dict[str, Any]) -> dict[str, Any]:
    """The interaction factors kyy, kyz, kzy and kzz. Tables B.1 and B.2."""
    plastic = scope["class"] <= 2
    # The tables end where the member buckles under the force alone; beyond it their factors would turn negative.
    n_y, n_z = np.minimum(scope["n_y"], 1.0), np.minimum(scope["n_z"], 1.0)
    k_yy = eq.k_yy(member.Cmy, scope["lambda_y"], n_y, plastic)
    like_i = sections.is_i | sections.is_bar | sections.is_elastic
    k_zz = eq.k_zz_open(member.Cmz, scope["lambda_z"], n_z, plastic)
    if not like_i.all():
        k_zz = np.where(like_i, k_zz, eq.k_yy(member.Cmz, scope["lambda_z"], n_z, plastic))
    twists = may_buckle_laterally(sections, member) & (like_i | (scope["chi_LT"] < 1))
    twisting = np.where(member.N < 0, eq.k_zy_twisting(member.CmLT, scope["lambda_z"], n_z, plastic), 1.0)
    k_zy = np.where(twists, twisting, np.where(plastic, 0.6, 0.8) * k_yy)
    factors = {"k_yy": k_yy, "k_zz": k_zz, "k_zy": k_zy, "k_yz": np.where(plastic, 0.6, 1.0) * k_zz}
    return factors | {"Cmy": member.Cmy, "Cmz": member.Cmz, "CmLT": member.CmLT, "twists": twists, "like_i": like_i}


def _text(values: Picked, axis: str) -> Formula:
    plastic = values["class"] <= 2
    steps = [f"n_{a} = N_Ed * gamma_M1 / (chi_{a} * {area_symbol(values)} * fy)" for a in "yz"]
    total = f"n_{axis}"
    if values["My_Ed"]:
        steps.append(f"m_y = My_Ed * gamma_M1 / (chi_LT * {modulus_symbol(values, 'y')} * fy)")
        if axis == "z" and values["twists"]:
            steps.append(f"k_zy = {_twisting(values, plastic)}")
        else:
            steps.append(_direct_factor("y", "(min(lambda_y, 1) - 0.2)" if plastic else None))
            steps += [f"k_zy = {0.6 if plastic else 0.8} * k_yy"] if axis == "z" else []
        total += f" + k_{axis}y * m_y"
    if values["Mz_Ed"]:
        slope = "(2 * min(lambda_z, 1) - 0.6)" if values["like_i"] else "(min(lambda_z, 1) - 0.2)"
        steps.append(f"m_z = Mz_Ed * gamma_M1 / ({modulus_symbol(values, 'z')} * fy)")
        steps.append(_direct_factor("z", slope if plastic else None))
        steps += ["k_yz = 0.6 * k_zz" if plastic else "k_yz = k_zz"] if axis == "y" else []
        total += f" + k_{axis}z * m_z"
    clause = f"{CODE}, 6.3.3 ({'6.61' if axis == 'y' else '6.62'}), with Table B.{2 if values['twists'] else 1}"
    return Formula(clause, [*steps, f"utilization = {total}"], ["class"])


def _direct_factor(axis: str, plastic_slope: str | None) -> str:
    """The step of the formula that gives kyy or kzz."""
    slope = plastic_slope or f"0.6 * min(lambda_{axis}, 1)"
    return f"k_{axis}{axis} = Cm{axis} * (1 + {slope} * min(n_{axis}, 1))"


def _twisting(values: Picked, plastic: bool) -> str:
    """The expression for kzy of Table B.2."""
    if not values["N_Ed"]:
        return "1"
    factor = f"1 - {0.1 if plastic else 0.05} * min(lambda_z, 1) * min(n_z, 1) / (CmLT - 0.25)"
    return f"min(0.6 + lambda_z, {factor})" if plastic and values["lambda_z"] < 0.4 else factor


def buckling_with_torsion_check(stability: list[Check], torsion: Check) -> Check:
    """The most utilized check of the member's `stability`, with the strength that the torque leaves it.

    The standard has no rule for this. The yield criterion of 6.2.1(5) scales the resistance, which is safe: buckling
    resistance falls more slowly than the yield strength does.
    """
    worst = reduce(np.maximum, (check.utilization for check in stability))
    applies = (worst > 0) & (torsion.utilization > SLIGHT_TORSION)
    total = np.where(applies, np.hypot(worst, torsion.utilization), 0.0)
    scope = {"u_buckling": worst, "T_Ed": torsion.demand, "T_Rd": torsion.capacity}
    text = Formula(f"{CODE}, 6.3, with 6.2.7(5)", ["utilization = sqrt(u_buckling^2 + (T_Ed / T_Rd)^2)"])
    return Check("beam-column-torsion", total, 1.0, "number", scope, lambda _: text, of_member=True)
