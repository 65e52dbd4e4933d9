"""The one interface of all standards."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from tragwerk.catalogue import Material
from tragwerk.codes import moment_factors
from tragwerk.codes.combinations import Action
from tragwerk.codes.results import Assessment, Check, Formula, NotCovered
from tragwerk.codes.states import States, Values, present
from tragwerk.mechanics.arrays import Floats
from tragwerk.sections import SectionArrays

_TIMBERS = ("solid-timber", "glulam", "historic-timber")
_CLEARLY_STIFFER = 2.5


class SwayRules(NamedTuple):
    """How a standard treats a frame whose joints can move. The defaults are those of EN 1993-1-1, 5.2 and 5.3."""

    first_order_from: float = 10.0
    """The buckling factor from which a linear analysis suffices."""
    by_lengths: bool = True
    """Whether longer buckling lengths may stand for a second-order analysis."""
    lean: float = 0.005
    load_scale: float = 1.0
    """Second-order forces are found under loads this much greater, and divided by it, as if the frame were softer."""
    safety: float = 0.0
    """The buckling factor that is needed beyond standing."""


@dataclass(frozen=True, kw_only=True)
class Standard(ABC):
    """A standard with its national choices, for one material."""

    title: ClassVar[str]
    torsion_clause: ClassVar[str]
    deflection_clause: ClassVar[str]

    material: Material
    net_area_ratio: float = 1.0

    def assess(self, sections: SectionArrays, states: States, member: States | None = None) -> Assessment:
        """Check the cross-section in `states`, and stability in `member`, which by default are the same.

        A row of `states` holds forces that act together at one point. A row of `member` holds the largest forces of
        a stretch between restraints, with its lengths and factors.
        """
        found = Assessment(len(sections))
        gap = self.material_gap()
        if gap:
            found.gaps.append(gap)
            return found
        found.exclude(self.torsion_clause, "Torsion is not checked.", states.T != 0, "T")
        if self.material.kind != "custom":
            other = "steel" if self.material.kind in _TIMBERS else "timber"
            foreign = np.array([section.made_of == other for section in sections.sections])
            found.exclude(f"the scope of {self.title}", f"It is a {other} profile, and the material is not.", foreign)
        member = states if member is None else member
        if present(member.Mz):
            self._exclude_lying(found, sections, member)
        with np.errstate(all="ignore"):
            self.check(found, sections, states, member)
        return found

    def _exclude_lying(self, found: Assessment, sections: SectionArrays, member: States) -> None:
        """Lateral-torsional buckling is checked under My only. A section much wider than high tips under Mz."""
        free = (member.unbraced_length > 0) | (not member.restraint_known)
        reason = (
            "'Mz' bends it about its much stronger axis, where it can buckle laterally. "
            "Give it upright, with 'h' the larger size, or with an 'unbraced_length' of 0."
        )
        lying = sections.Iz > _CLEARLY_STIFFER * sections.Iy
        found.exclude(f"{self.title}, on lateral-torsional buckling", reason, lying & (member.Mz != 0) & free)

    @abstractmethod
    def material_gap(self) -> NotCovered | None:
        """Why no section can be checked in this material, if that is so."""

    @abstractmethod
    def check(self, found: Assessment, sections: SectionArrays, states: States, member: States) -> None:
        """Add the checks, gaps and remarks."""

    def moment_factors(self, moments: Floats, peak: Floats, height: Values) -> tuple[Floats, Floats]:
        """`States.C1` and `States.C2` of a segment between forks; see `moment_factors`."""
        return moment_factors.critical_moment_factors(moments, peak, height)

    def equivalent_moment_factor(self, moments: Floats) -> Floats:
        """`States.Cmy`, `Cmz` or `CmLT`."""
        return moment_factors.equivalent_moment_factor(moments)

    def sway_rules(self) -> SwayRules:
        return SwayRules()

    def creep_factor(self, action: Action) -> float:
        """The final deflection under this action over the instantaneous one."""
        return 1.0

    def deflection(self, name: str, deflection: Values, span: Values, divisor: Values) -> Check:
        """A deflection's magnitude, creep included, against span / divisor."""
        limit = span / divisor
        scope = {"w": deflection, "w_limit": limit, "L": span, "n": divisor}
        text = Formula(self.deflection_clause, ["w_limit = L / n", "utilization = w / w_limit"])
        return Check(name, deflection, limit, "displacement", scope, lambda _: text)
