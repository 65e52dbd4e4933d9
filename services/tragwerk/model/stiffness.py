"""The members' stiffness, from their sections and materials."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.members import TAPERED
from tragwerk.mechanics.model import RX, BarModel
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.model.properties import MemberProperties
from tragwerk.model.tapers import along_members
from tragwerk.wire.errors import Refusal
from tragwerk.wire.resolving import required

_NUMBERS_PER_PIECE = 200


class _Call(NamedTuple):
    """A stiffness as the product of a modulus and a section's property, and the members that call on it."""

    modulus: str
    name: str
    needed: Flags
    purpose: str
    otherwise: float = 1.0


def with_stiffness(model: BarModel, properties: MemberProperties, shear_deformation: bool) -> BarModel:
    """The model with the stiffness of these properties. Only those must be known that a member's type calls on."""
    beam, space = ~model.is_bar, model.dimensions == 3
    about_y, about_z = (beam & (space | in_plane) for in_plane in (~model.bends_about_z, model.bends_about_z))
    twisted = beam & space
    if model.releases is not None:
        twisted &= ~model.releases[:, :, RX].any(axis=1)

    calls = {
        "EA": _Call("E", "A", np.ones(model.member_count, dtype=bool), "the axial stiffness"),
        "EIy": _Call("E", "Iy", about_y, "the bending of a beam"),
        "EIz": _Call("E", "Iz", about_z, "the bending of a beam about z"),
        "GIt": _Call("G", "It", twisted, "the torsion of a beam in space"),
        "GAy": _Call("G", "Ay", about_z & shear_deformation, "shear deformation", np.inf),
        "GAz": _Call("G", "Az", about_y & shear_deformation, "shear deformation", np.inf),
    }
    stiffness: dict[str, Any] = {}
    for field, (modulus, name, needed, purpose, otherwise) in calls.items():
        product = properties.of_section(name, needed, purpose) * properties.of_material(modulus, needed, purpose)
        stiffness[field] = np.where(needed, product, otherwise)
    if properties.tapers:
        stiffness["taper"] = _taper(model, properties, calls, stiffness)
    EIyz = None
    if space and any(section.Iyz for section in properties.sections):
        EIyz = np.nan_to_num(properties.of_section("Iyz")) * beam * properties.of_material("E")
    return replace(model, EIyz=EIyz if EIyz is not None and EIyz.any() else None, **stiffness)


def _taper(
    model: BarModel, properties: MemberProperties, calls: dict[str, _Call], stiffness: dict[str, Floats]
) -> Piecewise:
    """`Members.taper`. The tapered members' `stiffness` is lowered from that at their start to their least."""
    model.allow(_NUMBERS_PER_PIECE * sum(len(taper.cuts) for taper in properties.tapers.values()))
    factors = {}
    for member, taper in properties.tapers.items():
        start, pointer = properties.section(member), f"/members/{member}/section_end"
        if model.dimensions == 3 and any(section.Iyz for section in taper.sections):
            raise Refusal(
                "not-covered",
                "A tapered member cannot have a product of inertia. Split it into prismatic ones.",
                pointer,
            )
        factors[member] = rows = np.ones((len(TAPERED), len(taper.sections)))
        for field, call in calls.items():
            if call.needed[member]:
                required(getattr(taper.sections[0], call.name), pointer, call.name, call.purpose)
                values = taper.values(call.name)
                rows[TAPERED.index(field)] = values.min() / values
                stiffness[field][member] *= values.min() / getattr(start, call.name)
        if start.h and taper.sections[0].h:
            rows[TAPERED.index("curvature")] = start.h / taper.values("h")
    return along_members(properties.tapers, factors, np.ones((len(TAPERED), model.member_count)), model.lengths)
