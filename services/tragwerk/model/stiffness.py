"""The members' stiffness, from their sections and materials."""

from dataclasses import replace

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.model import RX, BarModel
from tragwerk.model.properties import MemberProperties


def with_stiffness(model: BarModel, properties: MemberProperties, shear_deformation: bool) -> BarModel:
    """The model with the stiffness of these properties. Only those must be known that a member's type calls on."""
    beam, space = ~model.is_bar, model.dimensions == 3
    about_y, about_z = (beam & (space | in_plane) for in_plane in (~model.bends_about_z, model.bends_about_z))
    twisted = beam & space
    if model.releases is not None:
        twisted &= ~model.releases[:, :, RX].any(axis=1)

    def stiffness(modulus: str, name: str, needed: Flags, purpose: str, otherwise: float = 1.0) -> Floats:
        product = properties.of_section(name, needed, purpose) * properties.of_material(modulus, needed, purpose)
        return np.where(needed, product, otherwise)

    return replace(
        model,
        EA=stiffness("E", "A", np.ones(model.member_count, dtype=bool), "the axial stiffness"),
        EIy=stiffness("E", "Iy", about_y, "the bending of a beam"),
        EIz=stiffness("E", "Iz", about_z, "the bending of a beam about z"),
        GIt=stiffness("G", "It", twisted, "the torsion of a beam in space"),
        GAy=stiffness("G", "Ay", about_z & shear_deformation, "shear deformation", np.inf),
        GAz=stiffness("G", "Az", about_y & shear_deformation, "shear deformation", np.inf),
    )
