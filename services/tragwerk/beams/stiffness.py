"""A beam's stiffness, which may stay unknown where no force depends on it."""

import math
from typing import NamedTuple

from tragwerk.beams.kinematics import loose_stretch
from tragwerk.beams.layout import BeamLayout, PlacedSupport
from tragwerk.catalogue import Material
from tragwerk.mechanics.arrays import Floats
from tragwerk.model.assumptions import warn_of_unsymmetric_bending
from tragwerk.sections import CrossSection
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, invalid
from tragwerk.wire.resolving import required


class Stiffness(NamedTuple):
    """In bending and in shear. Arrays stand for that many beams, alike in all else."""

    EI: float | Floats
    GA: float | Floats = math.inf


def resolve_stiffness(
    layout: BeamLayout,
    section: CrossSection | None,
    material: Material | None,
    shear_deformation: bool,
    context: Context,
) -> Stiffness | None:
    """From the request's `/section` and `/material`. None if they do not give it, and no load's forces need it."""
    if section is not None and section.Iy is not None and material is not None and material.E is not None:
        if section.is_skew:
            warn_of_unsymmetric_bending("The section", context)
        if not shear_deformation:
            return Stiffness(material.E * section.Iy)
        area = required(section.Az, "/section", "Az", "shear deformation")
        return Stiffness(material.E * section.Iy, area * required(material.G, "/material", "G", "shear deformation"))
    if layout.ground is not None:
        raise unknown_stiffness(section, material, "The share of the load that the ground takes")
    if spring := redundant_spring(layout):
        at_fault = f"{layout.pointer}/supports/{spring.listed}"
        raise unknown_stiffness(section, material, f"The share of the load that the spring {at_fault} takes")
    if shear_deformation:
        if not layout.is_determinate:
            raise unknown_stiffness(section, material, "The effect of shear deformation")
        context.warn("field-unused", "/shear_deformation: It changes only this beam's deflection, which is not known.")
    return None


def redundant_spring(layout: BeamLayout) -> PlacedSupport | None:
    """A spring that the beam could do without. Only such a one changes the forces."""
    if layout.is_determinate:
        return None
    hinges = [layout.nodes[node] for node in layout.hinges]
    for spring in layout.supports:
        if spring.type == "spring":
            others = {other.at: other.type == "fixed" for other in layout.supports if other is not spring}
            if loose_stretch(layout.length, others, hinges) is None:
                return spring
    return None


def unknown_stiffness(section: CrossSection | None, material: Material | None, result: str) -> Refusal:
    """The refusal for a `result` that cannot be had without EI."""
    pointer, missing = missing_for_stiffness(section, material)
    return invalid(pointer, f"{result} depends on the beam's stiffness. Give {missing}.")


def missing_for_stiffness(section: CrossSection | None, material: Material | None) -> tuple[str, str]:
    """Where EI is first lacking, and all that is lacking in words."""
    missing = {}
    if section is None or section.Iy is None:
        missing["/section"] = "a 'section' with 'Iy'"
    if material is None or material.E is None:
        missing["/material"] = "a 'material' with 'E'"
    return next(iter(missing)), " and ".join(missing.values())
