"""What a member weighs.

A steel or iron profile weighs what its table says, unless the material is a timber or the user's own with a unit
weight. Everything else weighs its area times the unit weight.
"""

import numpy as np

from tragwerk.catalogue.material import Material
from tragwerk.mechanics.arrays import Floats
from tragwerk.sections.arrays import SectionArrays
from tragwerk.sections.section import CrossSection

GRAVITY = 9.80665


def self_weight(section: CrossSection, material: Material | None) -> float | None:
    """Weight per length, or None if it cannot be known."""
    if section.mass is not None and _table_holds(material):
        return section.mass * GRAVITY
    if section.A is None or material is None or material.unit_weight is None:
        return None
    return section.A * material.unit_weight


def self_weights(sections: SectionArrays, material: Material | None) -> Floats:
    """`self_weight` of each section, with NaN for None."""
    by_area = sections.A * (np.nan if material is None or material.unit_weight is None else material.unit_weight)
    return np.where(np.isnan(sections.mass), by_area, sections.mass * GRAVITY) if _table_holds(material) else by_area


def _table_holds(material: Material | None) -> bool:
    return material is None or material.unit_weight is None or material.kind in ("steel", "historic-iron")
