"""The resistance of cross-sections to axial force and to a moment, one at a time. EN 1993-1-1, 6.2.3 to 6.2.5."""

import numpy as np

from tragwerk.codes.en1993 import plates
from tragwerk.codes.en1993.choices import CODE, Choices
from tragwerk.codes.en1993.classes import ClassifiedSections, area_symbol, modulus_symbol
from tragwerk.codes.en1993.plates import PLATES
from tragwerk.codes.results import Check, Formula, Picked
from tragwerk.codes.states import Values, present
from tragwerk.mechanics.arrays import Floats


def fracture_resistance(sections: ClassifiedSections, choices: Choices, net_area_ratio: Values) -> Floats:
    """The tensile resistance Nu,Rd of the net section. (6.7)."""
    return 0.9 * net_area_ratio * sections.A * sections.fu / choices.gamma_M2


def tension_check(sections: ClassifiedSections, force: Values, choices: Choices, net_area_ratio: Values) -> Check:
    """Yielding of the gross section, and fracture of a net one. 6.2.3."""
    capacity = sections.A * sections.fy / choices.gamma_M0
    scope = {"N_Ed": force, "A": sections.A, "fy": sections.fy, "gamma_M0": choices.gamma_M0}
    gross = "A * fy / gamma_M0"
    if present(weakened := net_area_ratio < 1):
        capacity = np.where(
            weakened, np.minimum(capacity, fracture_resistance(sections, choices, net_area_ratio)), capacity
        )
        scope |= {"A_net": net_area_ratio * sections.A, "fu": sections.fu, "gamma_M2": choices.gamma_M2}

    def text(values: Picked) -> Formula:
        step = f"min({gross}, 0.9 * A_net * fu / gamma_M2)" if values.of(weakened) else gross
        return Formula(f"{CODE}, 6.2.3", [f"N_t_Rd = {step}", "utilization = N_Ed / N_t_Rd"])

    return Check("tension", force, capacity, "force", scope | {"N_t_Rd": capacity}, text)


def compression_check(sections: ClassifiedSections, force: Values, choices: Choices) -> Check:
    """Yielding or local buckling in uniform compression. 6.2.4."""
    reduced_stress = sections.is_tee & (sections.compression_class == 4)
    capacity = sections.effective_area * sections.fy / np.where(reduced_stress, choices.gamma_M1, choices.gamma_M0)
    scope = sections.scope | {"N_Ed": force, "A_eff": sections.effective_area, "class": sections.compression_class}
    scope |= {"gamma_M0": choices.gamma_M0, "gamma_M1": choices.gamma_M1, "N_c_Rd": capacity}

    def text(values: Picked) -> Formula:
        factor, method = ("gamma_M1", "10") if values.of(reduced_stress) else ("gamma_M0", "4.4")
        steps = [f"N_c_Rd = {area_symbol(values)} * fy / {factor}", "utilization = N_Ed / N_c_Rd"]
        clause = f"{CODE}, 6.2.4" + (f", with {PLATES}, {method}" if values["class"] == 4 else "")
        return Formula(clause, steps, ("A", *sections.evidence(values)))

    return Check("compression", force, capacity, "force", scope, text)


def bending_check(sections: ClassifiedSections, moment: Values, axis: str, choices: Choices) -> Check:
    """The moment about one axis against the plastic, elastic or effective resistance of its class. 6.2.5."""
    section_class = sections.bending_class[axis]
    capacity = sections.modulus(axis, section_class) * sections.fy / choices.gamma_M0
    scope = sections.scope | sections.effective_sections.get(axis, {})
    scope |= {"M_Ed": moment, "class": section_class, "gamma_M0": choices.gamma_M0, "M_c_Rd": capacity}

    def text(values: Picked) -> Formula:
        modulus = modulus_symbol(values, axis)
        clause, steps = f"{CODE}, 6.2.5", [f"M_c_Rd = {modulus} * fy / gamma_M0", "utilization = M_Ed / M_c_Rd"]
        if values["class"] == 4:
            clause += f", with {PLATES}, 4.4"
            steps = plates.effective_section_steps(modulus, values["rho_w"]) + steps
        return Formula(clause, steps, sections.evidence(values))

    return Check("bending" if axis == "y" else "bending-z", moment, capacity, "moment", scope, text)
