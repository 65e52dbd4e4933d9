"""What the steel standards share: the kinds of section, their plates, and the strength of each candidate."""

from collections.abc import Mapping
from copy import copy
from functools import cached_property
from typing import Self

import numpy as np

from tragwerk.catalogue import Material, StrengthTable, find_material
from tragwerk.codes.free_forms import pulled_and_pushed
from tragwerk.codes.results import Assessment, NotCovered
from tragwerk.codes.states import States
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.sections import SectionArrays


def steel_gap(material: Material, clause: str) -> NotCovered | None:
    """Why a steel standard cannot check this material; None if it can."""
    if material.kind not in ("steel", "custom"):
        reason = f"'{material.id}' is not a structural steel of today."
        return NotCovered(clause, reason, True, "material")
    if not material.strengths or material.strengths[0].fy is None:
        reason = "'fy' is needed for a steel standard, and is not known here. Give it as a property."
        return NotCovered(clause, reason, True, "material", missing=True)
    return None


def is_closed(sections: SectionArrays) -> Flags:
    """Whether each section encloses a cell: a round or rectangular hollow section, or a box."""
    kind = sections.kind
    return np.asarray((kind == "round-hollow") | (kind == "rectangular-hollow") | (kind == "box"))


def exclude_bearing_of_others(found: Assessment, sections: "SteelSections", clause: str) -> None:
    """Refuse web bearing for all but I-sections."""
    found.exclude(clause, "Web bearing is checked for I-sections only.", ~sections.is_i)


class SteelSections(SectionArrays):
    """Candidates with their strengths. A section's webs lie along z, and its flanges along y."""

    def __init__(self, sections: SectionArrays, material: Material, table: StrengthTable, usual_E: float) -> None:
        vars(self).update(vars(sections))
        self.material = material
        self.strength_table = table
        self.E = material.E or usual_E
        self.G = material.G or self.E / 2.6

        self._by_kind: dict[str, Flags] = {kind: self.kind == kind for kind in set(self.kind.tolist())}
        self._none = np.zeros(len(self), dtype=bool)
        self.is_rolled_i = self._is("i")
        self.is_welded_i = self._is("welded-i")
        self.is_channel = self._is("channel")
        self.is_angle = self._is("angle")
        free_form = self._is("polygon") | self._is("built-up")
        self.is_elastic = free_form | self._is("tee") & self.is_stocky if "tee" in self._by_kind else free_form
        """Whether it is checked elastically and not classified: a polygon, a built-up section or a stocky tee."""
        self.is_tee = self._is("tee") & ~self.is_elastic
        self.is_tube = self._is("round-hollow")
        self.is_rhs = self._is("rectangular-hollow")
        self.is_box = self._is("box")
        self.is_bar = self._is("rectangle")
        self.is_rod = self._is("circle")
        self.is_i = self.is_rolled_i | self.is_welded_i
        self.is_i_or_channel = self.is_i | self.is_channel
        self.is_rhs_or_box = self.is_rhs | self.is_box
        self.is_round = self.is_tube | self.is_rod
        self.is_solid = self.is_bar | self.is_rod
        self.is_plated = self.is_i_or_channel | self.is_rhs_or_box
        """Whether it consists of two flanges and one or two webs."""
        self.web_count: Floats = np.where(self.is_rhs_or_box, 2.0, 1.0)

        self.fy = material.fy(self.thickness, table)
        if material.round_variant and (variant := find_material(material.round_variant)):
            self.fy = np.where(self.is_tube, variant.fy(self.thickness), self.fy)

    def _is(self, kind: str) -> Flags:
        return self._by_kind.get(kind, self._none)

    def bent_by(self, states: States) -> Self:
        """The candidates with, for the elastic ones, the moduli to the fibre that yields first in each state."""
        if not self.is_elastic.any():
            return self
        bent = copy(self)
        Wy, Wz = (np.minimum(*both) for both in zip(*pulled_and_pushed(self, states), strict=True))
        vars(bent).update(Wy=Wy, Wz=Wz)
        return bent

    def by_kind(self, table: Mapping[str, tuple[float, ...]]) -> Floats:
        """Each candidate's row of a table that has one for each kind; NaN without. Shape: (columns, candidates)."""
        rows = np.full((len(self), len(next(iter(table.values())))), np.nan)
        for kind, where in self._by_kind.items():
            rows[where] = table.get(kind, np.nan)
        return rows.T

    @cached_property
    def fu(self) -> Floats:
        """The tensile strength."""
        return self.material.fu(self.thickness, self.strength_table)

    @cached_property
    def web_height(self) -> Floats:
        """The web's depth hw between the flanges."""
        return self.h - 2 * self.tf

    @cached_property
    def web_flat(self) -> Floats:
        """The web's depth between fillets or corners."""
        to_flat = np.where(self.is_box, self.tf, np.fmax(self.k, self.tf))
        return np.where(self.is_rhs, self.h - 3 * self.tw, self.h - 2 * to_flat)

    @cached_property
    def wall_flat(self) -> Floats:
        """The width of a hollow section's or a box's flange between its corners."""
        return self.b - np.where(self.is_rhs, 3.0, 2.0) * self.tw

    @cached_property
    def flange_parts(self) -> Floats:
        """How many outstands or walls the flanges have in all. An angle's short leg counts as one."""
        return np.where(self.is_i, 4.0, 2.0 - self.is_angle)

    def exclude_unknown(
        self, found: Assessment, states: States, *, strength: str, angles: str, tees: str, one_leg: bool
    ) -> None:
        """Add what neither standard covers, under its clauses for strength, for angles and for tees."""
        reason = "A section known only by its properties cannot be classified. Name a profile or give a shape."
        found.exclude(strength, reason, self._is("properties"))
        found.exclude(strength, "The material's table has no strength for so thick a plate.", np.isnan(self.fy))
        if not self._by_kind.keys() & {"angle", "channel", "tee", "polygon", "built-up"}:
            return
        across = (states.My != 0) | (states.Mz != 0) | (states.Vy != 0) | (states.Vz != 0)
        found.exclude(angles, "A single angle is checked for axial force only.", self.is_angle & across)
        reason = "A tee is checked for axial force only, unless it is given as a shape that is 'stocky'."
        found.exclude(tees, reason, self.is_tee & across)
        reason = (
            "A polygon or a built-up section cannot be classified, and is checked in tension only. If it yields before "
            "any plate buckles and before it twists as a strut, give it 'stocky': true."
        )
        found.exclude(strength, reason, self.is_elastic & ~self.is_stocky & (across | (states.N < 0)))
        for force, area in ((states.Vz, self.shear_stress_area), (states.Vy, self.shear_stress_area_y)):
            reason = "No metal crosses the section's centroid, so its battens or lacing carry the shear."
            found.exclude(strength, reason, self.is_elastic & np.isnan(area) & (force != 0))
        message = (
            "The axial force in an angle, channel or tee is taken to act at the centroid. A connection by one leg, by "
            "the web or by the flange is eccentric and carries less: see 'angle_connection' and 'net_area_ratio'."
        )
        allowed_for = one_leg & (states.N < 0)
        eccentric = self.is_channel | self.is_tee | self.is_angle & np.logical_not(allowed_for)
        found.remark("concentric-force-assumed", message, eccentric & (states.N != 0))
        message = "A channel's load is taken to pass through its shear centre, or the channel to be held against twist."
        found.remark("shear-centre-assumed", message, self.is_channel & (states.My != 0))
