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


class SteelSections:
    """Candidates with their strengths. A section's webs lie along z, and its flanges along y."""

    def __init__(self, sections: SectionArrays, material: Material, table: StrengthTable, usual_E: float) -> None:
        self.s = sections
        self.material = material
        self.table = table
        self.E = material.E or usual_E
        self.G = material.G or self.E / 2.6
        kind = sections.kind
        self.rolled_i, self.welded_i, self.channel, self.angle = (
            kind == k for k in ("i", "welded-i", "channel", "angle")
        )
        self.tube, self.hollow, self.box = (kind == k for k in ("round-hollow", "rectangular-hollow", "box"))
        self.bar, self.rod = kind == "rectangle", kind == "circle"
        self.i: NDArray[np.bool_] = self.rolled_i | self.welded_i
        self.open: NDArray[np.bool_] = self.i | self.channel
        self.closed: NDArray[np.bool_] = self.hollow | self.box
        self.round: NDArray[np.bool_] = self.tube | self.rod
        self.solid: NDArray[np.bool_] = self.bar | self.rod
        self.plated: NDArray[np.bool_] = self.open | self.closed
        self.webs = 1.0 + self.closed
        self.fy = material.fy(sections.thickness, table)
        if material.round_variant and (variant := find_material(material.round_variant)):
            self.fy = np.where(self.tube, variant.fy(sections.thickness), self.fy)

    @cached_property
    def fu(self) -> Floats:
        return self.material.fu(self.s.thickness, self.table)

    @cached_property
    def web_flat(self) -> Floats:
        """The web's depth between fillets or corners."""
        s = self.s
        return np.where(self.hollow, s.h - 3 * s.tw, s.h - 2 * np.where(self.box, s.tf, np.fmax(s.k, s.tf)))

    @cached_property
    def wall_flat(self) -> Floats:
        """A closed section's flange between its corners."""
        return self.s.b - np.where(self.hollow, 3.0, 2.0) * self.s.tw

    def exclude_unknown(self, found: Assessment, states: States, strength: str, angles: str, *, one_leg: bool) -> None:
        """The gaps that both standards have, under their clauses for strength and for angles."""
        shapeless = self.s.kind == "properties"
        reason = "A section known only by its properties cannot be classified. Name a profile or give a shape."
        found.exclude(strength, reason, shapeless)
        found.exclude(strength, "The material's table has no strength for so thick a plate.", np.isnan(self.fy))
        if self.angle.any():
            across = (states.My != 0) | (states.Mz != 0) | (states.Vy != 0) | (states.Vz != 0)
            found.exclude(angles, "A single angle is checked for axial force only.", self.angle & across)
        if self.angle.any() or self.channel.any():
            message = (
                "The axial force in an angle or channel is taken to act at the centroid. "
                "A connection by one leg or by the web is eccentric and carries less: see 'angle_connection' and "
                "'net_area_ratio'."
            )
            eccentric = (self.channel | self.angle & np.logical_not(one_leg & (states.N < 0))) & (states.N != 0)
            found.remark("concentric-force-assumed", message, eccentric)
            message = (
                "A channel's load is taken to pass through its shear centre, or the channel to be held against twist."
            )
            found.remark("shear-centre-assumed", message, self.channel & (states.My != 0))
