"""What the members' standards say of their present sections, as far as the imperfections depend on it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tragwerk.codes import Standard
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.model.frame import Frame
from tragwerk.sections import SectionArrays


class Resistances(NamedTuple):
    """The strengths are rough ones, which only tell whether a force matters."""

    bows: Floats
    """(planes, m): `Standard.bow_imperfections`."""
    bow_load_scales: Floats
    """By combination: `Standard.bow_load_scale`."""
    tension: Floats
    """(m,): the strength in tension."""
    compression: Floats
    """(m,): that in compression, by Rankine's formula."""


def resistances(frame: Frame, standards: Sequence[Standard], lengths: Floats, duration: Ints) -> Resistances:
    """`lengths` (2, m) are the buckling lengths about y and z, and `duration` that of each combination."""
    model, properties = frame.model, frame.properties
    sections, section = SectionArrays.of(properties.sections), properties.of_section
    bows, (strength, safety) = np.empty((2, model.member_count)), np.empty((2, model.member_count))
    scales = np.ones(len(duration))
    keys = np.array([id(standard) for standard in standards])
    for first in np.unique(keys, return_index=True)[1]:
        standard, members = standards[first], keys == keys[first]
        bows[:, members] = standard.bow_imperfections(sections)[:, properties.section_of[members]]
        own = standard.bow_load_scale(duration)
        strength[members], safety[members] = standard.rough_strength(), max(np.max(own), standard.sway_rules().safety)
        scales = np.maximum(scales, own)
    tension = np.where(strength > 0, strength * section("A"), np.inf)
    inertias = np.array([section("Iy"), np.fmin(section("Iz"), section("Iv"))])
    slender = np.nan_to_num(lengths**2 / (np.pi**2 * properties.of_material("E") * inertias)).max(axis=0) * safety
    with np.errstate(divide="ignore"):
        return Resistances(model.by_plane(*bows), scales, tension, 1 / (1 / tension + slender))
