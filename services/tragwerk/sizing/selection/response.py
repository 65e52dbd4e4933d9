"""What a selection answers."""

from tragwerk.beams.response import BeamResponse
from tragwerk.bridges.response import Placement
from tragwerk.codes.combinations import Category
from tragwerk.sizing.capacity import Capacity
from tragwerk.sizing.results import CheckResult
from tragwerk.wire.base import Output, Response
from tragwerk.wire.dimensions import Area, Force, Inertia, Length, MassPerLength, Number, SectionModulus, Size


class RequiredProperties(Output, kw_only=True):
    """What all `count` profiles together need, under the forces in the selected one."""

    W: SectionModulus | None
    """The section modulus for bending alone, with no allowance for `overstress` or buckling; null without `My`."""
    I: Inertia | None
    """The second moment of area at which the deflection reaches its limit; null where that is not checked."""
    A: Area | None
    """The area for the axial force alone, with no allowance for `overstress` or buckling; null without one."""


class PassingSection(Output, kw_only=True):
    """A candidate that passes every check."""

    profile: str
    """The catalogue's id, or a description of the shape."""
    index: int | None
    """The candidate's place in the request's `profiles`, from 0; null with `families`."""
    count: int
    """How many lie side by side."""
    mass: MassPerLength | None
    """The mass of one; null if it is not known."""
    h: Size | None
    """The profile's height; null if it is not known."""
    utilization: Number
    """The largest utilization."""
    governing: str | None
    """The name of the check that has it; null if no force acts."""

    @property
    def counted(self) -> str:
        return self.profile if self.count == 1 else f"{self.count} × {self.profile}"


class SelectedSection(PassingSection, kw_only=True):
    """The candidate that was chosen, with its checks."""

    checks: dict[str, CheckResult]
    """The checks that apply, by name. Their forces are those in one profile."""


class BeamSeat(Output, kw_only=True):
    """How a beam rests on the masonry of one support."""

    at: Length
    """The support's position."""
    force: Force
    """The greatest reaction under working loads."""
    required_area: Area
    """The seat's area: that reaction over the allowable pressure; 0 where the beam only lifts."""
    required_length: Size | None
    """The seat's length: that area over the flanges' total width; null for a section without `b` and `h`."""
    minimum_length: Size | None
    """The least seat that custom gives a profile of this height."""
    plate_needed: bool | None
    """Whether profiles lie side by side, or `required_length` exceeds the minimum by more than 5 cm."""


class CategoryReaction(Output, kw_only=True):
    """A support's reaction to the loads of one category, unfactored."""

    category: Category | None
    """The loads' category; null for those that state none."""
    max: Force
    """The greatest reaction, positive upward."""
    min: Force
    """The least reaction."""


class ActionReaction(Output, kw_only=True):
    """A support's reaction to the loads of one action, unfactored, over their patterns and groups."""

    max: Force
    """The greatest reaction, positive upward."""
    min: Force
    """The least reaction. Under a limit-state code a variable action may be absent, so that it is 0 at most."""
    categories: list[CategoryReaction]
    """The same by category, which decides the ψ factors further down; empty if no load states one."""


class UltimateReaction(Output, kw_only=True):
    """The extremes of a support's reaction over the combinations for strength, and their patterns."""

    max: Force
    """The greatest reaction, positive upward."""
    max_by: str | None
    """The combination that causes it; null where all loads always act."""
    min: Force
    """The least reaction. Where it is negative, the support holds the member down."""
    min_by: str | None
    """The combination that causes it; null where all loads always act."""


class MemberReaction(Output, kw_only=True):
    """The vertical force of one support on all `count` profiles together."""

    at: Length
    """The support's position; 0 for a column's foot."""
    cases: dict[str, ActionReaction]
    """The reactions by action. Own weight and settlements are `permanent`, and loads without an action are `none`."""
    ultimate: UltimateReaction
    """The factored extremes."""


class SelectionResponse(Response, kw_only=True):
    """The selected section, its checks and its reactions."""

    standard: str
    """The standard and its edition."""
    passes: bool
    """Whether the selected section passes every check. It can be false only where a failure is to be answered."""
    capacity: Capacity | None
    """What the selected section may carry; null without `capacity_of`."""
    required: RequiredProperties
    """The section properties that the loads ask for."""
    selected: SelectedSection
    """The lightest candidate that passes; of equal weights the shallowest. If none does, the least utilized."""
    alternatives: list[PassingSection]
    """The next lightest that pass, up to three."""
    reactions: list[MemberReaction]
    """The reactions of a beam's supports by position, or of a column's foot; none for a tie or with `forces`."""
    bearings: list[BeamSeat] | None
    """The seat at each support, in order of position; null without `bearing.allowable_pressure`."""
    analysis: BeamResponse | None
    """What `/v1/beams/analyze` answers for all `count` profiles, with loads summed as given; null but for a beam."""
    traffic_positions: dict[str, Placement] | None = None
    """The positions of the `traffic` that were checked, unfactored, by the names in combinations; null without it."""
