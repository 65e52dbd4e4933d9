"""What all standards need for the elastic checks of tees, polygons and built-up sections.

Tension, and a fibre that bending pulls, take the net section. All else takes the gross one.
"""

from typing import Any, NamedTuple

import numpy as np

from tragwerk.codes.results import Assessment
from tragwerk.codes.states import States, Values, present
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.sections import SectionArrays
from tragwerk.sections.fibres import flanges, gross_fibres, net_fibres


class Moduli(NamedTuple):
    """The elastic moduli to one side's extreme fibres, for states × candidates."""

    Wy: Floats
    Wz: Floats


def has_unequal_fibres(sections: SectionArrays) -> Flags:
    """Whether each section is of a kind whose top and bottom may differ."""
    return np.asarray(sections.is_free_form | (sections.kind == "tee"))


def pulled_and_pushed(sections: SectionArrays, states: States) -> tuple[Moduli, Moduli]:
    """The moduli to the fibres that the moments pull, and to those that they push."""
    if not (unequal := has_unequal_fibres(sections)).any():
        return Moduli(sections.Wy, sections.Wz), Moduli(sections.Wy, sections.Wz)
    net, gross = (np.array([sections.Wy, sections.Wy, sections.Wz, sections.Wz]) for _ in range(2))
    for index in np.flatnonzero(unequal).tolist():
        section = sections.sections[index]
        net[:, index], gross[:, index] = ((fibres(section) or ())[2:] for fibres in (net_fibres, gross_fibres))
    # A positive My pulls the bottom, and a positive Mz the left side.
    pulled = Moduli(np.where(states.My < 0, net[0], net[1]), np.where(states.Mz < 0, net[2], net[3]))
    return pulled, Moduli(np.where(states.My < 0, gross[1], gross[0]), np.where(states.Mz < 0, gross[3], gross[2]))


def net_share(sections: SectionArrays, net_area_ratio: float) -> Values:
    """The effective net area over the gross area: what the option leaves of what a section's holes leave."""
    if not sections.is_free_form.any():
        return net_area_ratio
    nets = [section.composition and section.composition.net for section in sections.sections]
    return np.asarray(net_area_ratio * np.fmin(np.array([net.A if net else np.nan for net in nets]) / sections.A, 1.0))


def with_connectors(sections: SectionArrays, axis: int, inertia: Floats, length: Values) -> Values:
    """The buckling length that gives the slenderness √(λ₀² + (a / i)²) about an axis that misses a part.

    a is the connectors' spacing, and i the least radius of gyration of any part. `axis` is 0 for y and 1 for z.
    """
    parts = [section.composition for section in sections.sections]
    between = [(c.connector_spacing or 0.0) / c.least_radius if c and c.misses_parts[axis] else 0.0 for c in parts]
    added = np.square(between) * np.nan_to_num(inertia / sections.A)
    return np.where(length > 0, np.sqrt(np.square(length) + added), 0.0)


def lateral_stiffness(sections: SectionArrays, member: States) -> tuple[Floats, Floats]:
    """Iz and Iw for the critical moment. With unequal fibres they are those of an I of two compressed flanges.

    Only given forces say which side is compressed. In a beam that is analysed, the weaker side counts.
    """
    Iz, Iw = sections.Iz, np.where(np.isnan(sections.Iw), 0.0, sections.Iw)
    if not (unequal := has_unequal_fibres(sections)).any():
        return Iz, Iw
    sides = [flanges(s) if differs else (np.nan,) * 3 for s, differs in zip(sections.sections, unequal, strict=True)]
    top, bottom, distance = np.transpose(sides)
    compressed = np.where(member.My < 0, bottom, top) if member.forces_given else np.minimum(top, bottom)
    Iz = np.fmin(Iz, 2 * compressed)
    return Iz, np.where(unequal, Iz * distance**2 / 4, Iw)


def exclude_free_forms(found: Assessment, title: str, sections: SectionArrays, states: States, member: States) -> None:
    """Add what no standard covers in a polygon or a built-up section, and what it takes for granted."""
    if not (free := sections.is_free_form).any():
        return

    def each(name: str, otherwise: Any) -> Any:
        return np.array([getattr(section.composition, name, otherwise) for section in sections.sections], dtype=float)

    reason = "The section's principal axes are inclined, and bending about them is not checked."
    found.exclude(f"{title}: bending", reason, free & sections.is_skew & ((states.My != 0) | (states.Mz != 0)))
    spacing, several = each("connector_spacing", None), each("part_count", 1) > 1
    buckles = (member.N < 0) & (member.buckling_y + member.buckling_z > 0)
    reason = "A strut of several parts needs the section's 'connector_spacing': 0 if they are joined throughout."
    found.exclude(f"{title}: buckling", reason, several & np.isnan(spacing) & buckles, missing=True)
    message = (
        "The battens, lacing or packings were not checked. About an axis that misses a part, the buckling length "
        "includes the slenderness of a part between them."
    )
    found.remark("connectors-not-checked", message, several & (spacing > 0) & buckles)
    if present(unbraced := free & (member.unbraced_length > 0) & (member.My != 0) & (sections.Iz < sections.Iy)):
        clause = f"{title}: lateral-torsional buckling"
        reason = "The critical moment is known only for a section that is symmetric about z, with a web on that axis."
        found.exclude(clause, reason, unbraced & (each("has_central_web", True) == 0))
        reason = "'It' is needed for this check, and is not known here. Give it with the section."
        found.exclude(clause, reason, unbraced & np.isnan(sections.It), missing=True)
