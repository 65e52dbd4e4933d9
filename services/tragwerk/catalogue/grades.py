"""The catalogue's materials."""

import math
from functools import cache
from typing import Any

from tragwerk.catalogue.material import Material, StrengthStep
from tragwerk.catalogue.tables import read_table
from tragwerk.catalogue.weight import GRAVITY

COLD_FORMED_FU = {"s355nh": 470e6, "s355nlh": 470e6}
"""The qualities that find their grade, but have a lower fu as cold-formed hollow sections. EN 1993-1-1, Table 3.1."""

_BASIC, _FURTHER = ("steels", "timbers", "historic-materials"), ("further-steels", "hardwoods")
_STRESS_UNITS = {"MPa": 1e6, "ksi": 1e3 * 0.45359237 * GRAVITY / 0.0254**2, "kgf/cm2": 1e4 * GRAVITY}
_TEXT = ("id", "kind", "description", "standard", "round_variant")
_IN_SI = ("alpha", "density", "density_k")
_SHEAR_SHARE = 0.8


@cache
def all_materials() -> dict[str, Material]:
    steps = read_table("steel-strengths")
    return {
        row["id"]: _material(row, [step for step in steps if step["id"] == row["id"]], further=table in _FURTHER)
        for table in (*_BASIC, *_FURTHER)
        for row in read_table(table)
    }


def _material(row: dict[str, str], steps: list[dict[str, str]], *, further: bool) -> Material:
    stress = _STRESS_UNITS[row["unit"]]
    known: dict[str, Any] = {"unconfirmed": tuple(row.get("unconfirmed", "").split()), "further": further}
    for name, cell in row.items():
        if name not in ("unit", "unconfirmed"):
            known[name] = cell if name in _TEXT else float(cell) * (1.0 if name in _IN_SI else stress)
    if "density" in known:
        known["unit_weight"] = known["density"] * GRAVITY
    if known["kind"] == "historic-iron" and "allowable_shear" not in known:
        known["allowable_shear"] = _SHEAR_SHARE * known["allowable_stress"]
    for table in ("strengths", "product_strengths"):
        known[table] = tuple(
            StrengthStep(
                float(step.get("up_to", math.inf)) / 1000, float(step["fy"]) * stress, float(step["fu"]) * stress
            )
            for step in steps
            if (step["table"] == "EN 10025") == (table == "product_strengths")
        )
    return Material(**known)
