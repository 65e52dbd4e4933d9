"""What the steel standards share: the kinds of section, their plates, and the strength of each candidate."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tragwerk.catalogue import Material, StrengthTable, find_material
from tragwerk.codes.results import Assessment, NotCovered
from tragwerk.codes.states import States
from tragwerk.mechanics.arrays import Floats
from tragwerk.sections import SectionArrays


def steel_gap(material: Material, clause: str) -> NotCovered | None:
    if material.kind not in ("steel", "custom"):
        reason = f"'{material.id}' is not a structural steel of today."
        return NotCovered(clause, reason, True, "material")
    if not material.strengths or material.strengths[0].fy is None:
        reason = "'fy' is needed for a steel standard, and is not known here. Give it as a property."
        return NotCovered(clause, reason, True, "material", missing=True)
    return None


class SteelSections(SectionArrays):
    """Candidates with their strengths. A section's webs lie along z, and its flanges along y."""

    def __init__(self, sections: SectionArrays, material: Material, table: StrengthTable, usual_E: float) -> None:
        vars(self).update(vars(sections))
        self.material = material
        self.strength_table = table
        self.E = material.E or usual_E
        self.G = material.G or self.E / 2.6
        kind = sections.kind
        self.is_rolled_i, self.is_welded_i, self.is_channel, self.is_angle = (
            kind == k for k in ("i", "welded-i", "channel", "angle")
        )
        self.is_tube, self.is_rhs, self.is_box = (kind == k for k in ("round-hollow", "rectangular-hollow", "box"))
        self.is_bar, self.is_rod = kind == "rectangle", kind == "circle"
        self.is_i: NDArray[np.bool_] = self.is_rolled_i | self.is_welded_i
        self.is_i_or_channel: NDArray[np.bool_] = self.is_i | self.is_channel
        self.is_rhs_or_box: NDArray[np.bool_] = self.is_rhs | self.is_box
        self.is_round: NDArray[np.bool_] = self.is_tube | self.is_rod
        self.is_solid: NDArray[np.bool_] = self.is_bar | self.is_rod
        self.is_plated: NDArray[np.bool_] = self.is_i_or_channel | self.is_rhs_or_box
        self.web_count = 1.0 + self.is_rhs_or_box
        self.fy = material.fy(sections.thickness, table)
        if material.round_variant and (variant := find_material(material.round_variant)):
            self.fy = np.where(self.is_tube, variant.fy(sections.thickness), self.fy)

    @cached_property
    def fu(self) -> Floats:
        return self.material.fu(self.thickness, self.strength_table)

    @cached_property
    def web_flat(self) -> Floats:
        """The web's depth between fillets or corners."""
        return np.where(
            self.is_rhs, self.h - 3 * self.tw, self.h - 2 * np.where(self.is_box, self.tf, np.fmax(self.k, self.tf))
        )

    @cached_property
    def wall_flat(self) -> Floats:
        """A closed section's flange between its corners."""
        return self.b - np.where(self.is_rhs, 3.0, 2.0) * self.tw

    def exclude_unknown(self, found: Assessment, states: States, strength: str, angles: str, *, one_leg: bool) -> None:
        """The gaps that both standards have, under their clauses for strength and for angles."""
        shapeless = self.kind == "properties"
        reason = "A section known only by its properties cannot be classified. Name a profile or give a shape."
        found.exclude(strength, reason, shapeless)
        found.exclude(strength, "The material's table has no strength for so thick a plate.", np.isnan(self.fy))
        if self.is_angle.any():
            across = (states.My != 0) | (states.Mz != 0) | (states.Vy != 0) | (states.Vz != 0)
            found.exclude(angles, "A single angle is checked for axial force only.", self.is_angle & across)
        if self.is_angle.any() or self.is_channel.any():
            message = (
                "The axial force in an angle or channel is taken to act at the centroid. "
                "A connection by one leg or by the web is eccentric and carries less: see 'angle_connection' and "
                "'net_area_ratio'."
            )
            eccentric = (self.is_channel | self.is_angle & np.logical_not(one_leg & (states.N < 0))) & (states.N != 0)
            found.remark("concentric-force-assumed", message, eccentric)
            message = (
                "A channel's load is taken to pass through its shear centre, or the channel to be held against twist."
            )
            found.remark("shear-centre-assumed", message, self.is_channel & (states.My != 0))
