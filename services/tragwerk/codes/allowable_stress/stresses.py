"""What the checks of stress and of stability share."""

from typing import Any

import numpy as np

from tragwerk.codes.free_forms import Moduli
from tragwerk.codes.results import Assessment, Picked
from tragwerk.codes.states import Mask, States
from tragwerk.mechanics.arrays import Floats
from tragwerk.sections import SectionArrays

CLAUSE = "Allowable stress"


def need(found: Assessment, name: str, figures: Floats, where: Mask) -> None:
    """Refuse the states `where` for each candidate that lacks the property `name`."""
    unknown = np.isnan(figures)
    if unknown.any():
        reason = f"'{name}' is needed for this check, and is not known here. Give it as a property."
        found.exclude(CLAUSE, reason, unknown & where, missing=True)


def bending_stress(sections: SectionArrays, states: States, moduli: Moduli) -> dict[str, Any]:
    """The stress sigma_M from both moments at the fibres of these `moduli`, with the symbols of its formula."""
    My, Mz = np.abs(states.My), np.abs(states.Mz)
    about_y, about_z = np.where(My > 0, My / moduli.Wy, 0.0), np.where(Mz > 0, Mz / moduli.Wz, 0.0)
    round_ = (sections.kind == "circle") | (sections.kind == "round-hollow")
    stress = np.where(round_, np.hypot(about_y, about_z), about_y + about_z)
    return {"My": My, "Mz": Mz, "Wy": moduli.Wy, "Wz": moduli.Wz, "sigma_M": stress, "round": round_}


def bending_step(values: Picked) -> str:
    """The step of a formula that gives `bending_stress`."""
    if values["round"] and values["My"] and values["Mz"]:
        return "sigma_M = sqrt(My^2 + Mz^2) / Wy"
    return "sigma_M = " + " + ".join(f"M{axis} / W{axis}" for axis in "yz" if values[f"M{axis}"])
