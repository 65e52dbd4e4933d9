"""The one interface of all standards."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from tragwerk.catalogue import Material
from tragwerk.codes import moment_factors
from tragwerk.codes.combinations import En1990, Rules
from tragwerk.codes.free_forms import exclude_free_forms
from tragwerk.codes.results import Assessment, Check, Formula, NotCovered
from tragwerk.codes.states import Bearings, States, Values, present
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.sections import CrossSection, SectionArrays

_CLEARLY_STIFFER = 2.5
_BOW = 1 / 200


class SwayRules(NamedTuple):
    """How a standard treats a frame whose joints can move. The defaults are those of EN 1993-1-1, 5.2 and 5.3."""

    first_order_from: float = 10.0
    """The buckling factor from which a linear analysis suffices."""
    by_lengths: bool = True
    """Whether longer buckling lengths may stand for a second-order analysis."""
    sway_imperfection: float = 0.005
    """The angle by which the whole frame leans."""
    load_scale: float = 1.0
    """Second-order forces are found under loads this much greater, and divided by it, as if the frame were softer."""
    safety: float = 0.0
    """The buckling factor that is needed beyond standing."""


@dataclass(frozen=True, kw_only=True)
class Standard(ABC):
    """A standard with its national choices, for one material.

    The fields are the request's options of the same names. What needs no material is asked of the class.
    """

    title: ClassVar[str]
    """The standard's name and edition."""
    basis: ClassVar[str]
    """A sentence for reports, on the choices that hold unless an option says otherwise."""
    torsion_clause: ClassVar[str]
    deflection_clause: ClassVar[str]

    limit_states: ClassVar[bool] = True
    """Whether loads are told apart by their action and combined, rather than all taken at their working values."""
    combined_by: ClassVar[str] = "EN 1990"
    """The standard that gives those combinations."""
    depends_on_duration: ClassVar[bool] = False
    """Whether strength depends on how long a load lasts."""
    takes_beams_as_held: ClassVar[bool] = False
    """Whether a beam that is selected for its loads counts as held sideways throughout."""
    uses_load_height: ClassVar[bool] = True
    """Whether `States.load_height` bears on lateral-torsional buckling."""
    uses_load_height_factor: ClassVar[bool] = False
    """Whether `States.C2` does."""
    deflects_in_shear: ClassVar[bool] = False
    """Whether the checks of deflection count shear deformation, unless a request says otherwise."""
    buckles_as_whole_beam: ClassVar[bool] = False
    """Whether a beam with a free end gets its critical moment from `States.whole_beam`."""
    uses_uniform_moment_factors: ClassVar[bool] = False
    """Whether `States.Cmy`, `Cmz` and `CmLT` bear on forces that are given, and so are not amplified."""
    bearing_check: ClassVar[str | None] = None
    """The name of the check that `check_bearing` adds; None if the standard has none."""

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
        if present(states.T):
            reason = "Torsion is checked only in closed sections, under the steel standards."
            found.exclude(self.torsion_clause, reason, (states.T != 0) & ~self.checks_torsion(sections), "T")
        if self.material.kind != "custom":
            other = "steel" if self.material.is_timber else "timber"
            foreign = np.array([section.made_of == other for section in sections.sections])
            found.exclude(f"the scope of {self.title}", f"It is a {other} profile, and the material is not.", foreign)
        member = states if member is None else member
        exclude_free_forms(found, self.title, sections, states, member)
        if present(member.Mz):
            self._exclude_lying(found, sections, member)
        with np.errstate(all="ignore"):
            self.check(found, sections, states, member)
        return found

    def _exclude_lying(self, found: Assessment, sections: SectionArrays, member: States) -> None:
        """Refuse a section much wider than high: it buckles laterally under Mz, and only My is checked for that."""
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
        """Add the checks to `found`, with what they do not cover and their warnings."""

    def checks_torsion(self, sections: SectionArrays) -> Flags:
        """Whether each section is checked under a torque."""
        return np.zeros(len(sections), dtype=bool)

    def check_bearing(self, found: Assessment, sections: SectionArrays, bearings: Bearings) -> None:
        """Add the check `bearing_check`, with a state for each row of `bearings`, and what it does not cover."""
        found.exclude(f"the scope of {self.title}", "Bearing is not checked.", True)

    @classmethod
    def bears_on_web(cls) -> bool:
        """Whether bearing is that of a steel web, which a load presses as a support does, and from either side."""
        return cls.bearing_check == "web-bearing"

    @classmethod
    def option_names(cls) -> frozenset[str]:
        """The options that shape the checks. Those that shape the combinations are the fields of `rules_class`."""
        return frozenset(cls.__dataclass_fields__) - {"material"}

    @classmethod
    def rules_class(cls, options: Mapping[str, Any]) -> type[Rules]:
        """The rules that combine actions, where the request gives these options."""
        return En1990

    @classmethod
    def free_end_factor(cls, *, built_in: bool, couple: bool) -> float:
        """The effective length for lateral-torsional buckling of a segment with a free end, over its own length.

        A constant moment buckles a cantilever like a span of twice its length. Forces are kinder, where the root is
        `built_in`, which keeps the section from warping, and no `couple` acts.
        """
        return 1.0 if built_in and not couple else 2.0

    def cantilever_factor(self, moments: Floats, peak: Floats) -> Floats | None:
        """`free_end_factor` of a built-in cantilever by its moments from root to tip; None if there is no such rule."""
        return None

    @classmethod
    def free_end_rule(cls, *, built_in: bool) -> str | None:
        """A sentence on the standard's own rule for a free end; None where it takes a uniform moment."""
        return None

    @property
    def changes_sections(self) -> bool:
        """Whether `as_made` may change a section."""
        return False

    def as_made(self, section: CrossSection) -> CrossSection:
        """The section with the figures that the options give it."""
        return section

    @property
    def needs_span(self) -> bool:
        """Whether strength depends on `States.span`."""
        return False

    def rough_shear_strength(self) -> float:
        """The design strength in shear, on the low side: enough to tell whether a torque is negligible."""
        material = self.material
        return 0.5 * ((material.strengths[-1].fy if material.strengths else material.fv_k) or 0.0)

    def moment_factors(self, moments: Floats, peak: Floats, height: Values) -> tuple[Floats, Floats]:
        """The factors `States.C1` and `States.C2` of a segment between forks, from its moment diagram."""
        return moment_factors.critical_moment_factors(moments, peak, height)

    def equivalent_moment_factor(self, moments: Floats) -> Floats:
        """The factor `States.Cmy`, `Cmz` or `CmLT`, from a moment diagram."""
        return moment_factors.equivalent_moment_factor(moments)

    def rough_strength(self) -> float:
        """The design strength along the member, on the low side: enough to tell whether a force is negligible."""
        material = self.material
        return (material.strengths[-1].fy or 0.0) if material.strengths else 0.5 * (material.fc0_k or 0.0)

    def sway_rules(self) -> SwayRules:
        return SwayRules()

    def bow_imperfections(self, sections: SectionArrays) -> Floats:
        """(2, sections): the angle by which a member is turned in the shape in which the joints give way.

        The rows are for bending about y and about z. The angles are not the standard's own: they make a bowed column of
        many short members about as strong as its buckling curve says.
        """
        return np.full((2, len(sections)), _BOW)

    def bow_load_scale(self, duration: Ints) -> Values:
        """`SwayRules.load_scale` for a bowed frame, under loads of each `States.duration`."""
        return self.sway_rules().load_scale

    @property
    def kdef(self) -> float:
        """The deflection that creep adds under a lasting load, over the instantaneous one."""
        return 0.0

    def frequency(self, name: str, first: Values, minimum: float) -> Check:
        """The check of a `first` natural frequency against the `minimum` that the request asks for."""
        text = Formula("the request's minimum frequency", ["utilization = f_min / f_1"])
        return Check(name, minimum, first, "frequency", {"f_min": minimum, "f_1": first}, lambda _: text)

    def deflection(self, name: str, deflection: Values, span: Values, divisor: Values) -> Check:
        """The check of a deflection's magnitude, creep included, against span / divisor."""
        limit = span / divisor
        scope = {"w": deflection, "w_limit": limit, "L": span, "n": divisor}
        text = Formula(self.deflection_clause, ["w_limit = L / n", "utilization = w / w_limit"])
        return Check(name, deflection, limit, "displacement", scope, lambda _: text)
