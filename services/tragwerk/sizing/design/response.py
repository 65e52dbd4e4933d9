"""The response of `/v1/frames/design`."""

from typing import Annotated

from tragwerk.bridges.response import Placement
from tragwerk.frames.request import FrameRequest
from tragwerk.frames.response import NodeReaction
from tragwerk.sizing.capacity import Capacity
from tragwerk.sizing.results import CheckResult
from tragwerk.wire.base import Output, Response
from tragwerk.wire.dimensions import FORCE, MOMENT, Length, Mass, Number, Quantity, measured_in


class UsedLengths(Output, kw_only=True):
    """The buckling lengths with which a member was checked."""

    y: Length
    """The length for buckling about the strong axis."""
    z: Length
    """The length for buckling about the weak axis."""


class DesignedMember(Output, kw_only=True):
    """A member's section and checks."""

    group: str | None
    """The group to which it belongs, if any."""
    section: str
    """The catalogue's id of its section, or a description of the shape."""
    passes: bool
    """Whether every check passes."""
    utilization: Number
    """The largest utilization."""
    governing: str | None
    """The name of the check that has it; null if the member carries nothing."""
    combination: str | None
    """The combination in which that check governs."""
    buckling_length: UsedLengths
    """The buckling lengths, given or assumed; the longest, where restraints divide the member."""
    unbraced_length: Length
    """The length for lateral-torsional buckling, given or assumed; the longest of any segment and combination."""
    mass: Mass | None
    """The member's mass; null if the material's weight is not known."""
    checks: dict[str, CheckResult]
    """The checks by name, each in its worst combination and place."""


class DesignedGroup(Output, kw_only=True):
    """A group's section, and what governs it."""

    section: str | None
    """The section's id; null where the members of a group that is only checked differ."""
    sized: bool
    """Whether the section was chosen, or only checked."""
    members: list[str]
    """The ids of its members."""
    passes: bool
    """Whether all of them pass."""
    utilization: Number
    """The largest utilization among them."""
    governing_member: str
    """The member that has it."""
    governing: str | None
    """The name of that member's governing check."""
    combination: str | None
    """The combination in which that check governs."""
    mass: Mass | None
    """The mass of all its members."""


class ReactionBounds(Output, kw_only=True):
    """The extremes of one component of a reaction. Of equal ones, the first combination governs."""

    max: Quantity
    """The greatest value."""
    max_by: str
    """The combination that causes it."""
    max_with: NodeReaction
    """The whole reaction that acts with it."""
    min: Quantity
    """The least value."""
    min_by: str
    """The combination that causes it."""
    min_with: NodeReaction
    """The whole reaction that acts with it."""


class DesignReactions(Output):
    """The extremes of a support's reaction over the combinations of one limit state, and their patterns."""

    fx: Annotated[ReactionBounds, measured_in(FORCE)]
    """The force along X."""
    fy: Annotated[ReactionBounds, measured_in(FORCE)]
    """The force along Y."""
    fz: Annotated[ReactionBounds, measured_in(FORCE)]
    """The force along Z, which points up. Where it is negative, the support holds the structure down."""
    mx: Annotated[ReactionBounds, measured_in(MOMENT)]
    """The couple about X."""
    my: Annotated[ReactionBounds, measured_in(MOMENT)]
    """The couple about Y."""
    mz: Annotated[ReactionBounds, measured_in(MOMENT)]
    """The couple about Z."""


class SupportReactions(Output, kw_only=True):
    """What a support exerts on the structure. A set is null if one-way members cannot carry one of its combinations."""

    cases: dict[str, NodeReaction]
    """The reaction to each load case that can stand alone: whole, unfactored and of first order."""
    ultimate: DesignReactions | None
    """The extremes in the states for which the members were checked, with their leans and second-order effects."""
    service: DesignReactions | None
    """The extremes in service, of first order and without creep; null where a case lacks the `action` to build them."""
    equilibrium: DesignReactions | None
    """The extremes for static equilibrium (EQU), of first order; null unless it is given or the Eurocodes build it."""


class DesignCapacity(Capacity, kw_only=True):
    """How much of the loads that `capacity_of` names the answer's sections may carry. The others stay as given."""

    member: str | None
    """The member in which that check fails; null if it is one of the whole structure."""
    cases: list[str]
    """The ids of the load cases whose loads the factor is on. It is never on the members' own weight."""


class FrameDesignResponse(Response, kw_only=True):
    """The sized structure. Every figure comes from an analysis with the final sections."""

    standard: str
    """The standard and its edition."""
    passes: bool
    """Whether every member and all `checks` pass, and the whole is shown to stand."""
    utilization: Number
    """The largest utilization of any member or of `checks`; at least 1 if the whole is not shown to stand."""
    capacity: DesignCapacity | None
    """What the sections may carry; null without `capacity_of`."""
    settled: bool
    """Whether each group has the lightest section that passes under the final forces. If not, a warning says why."""
    iterations: int
    """How many sets of sections were analysed."""
    mass: Mass | None
    """The mass of all checked members; null if a material's weight is not known."""
    groups: dict[str, DesignedGroup]
    """The groups that were checked, by id."""
    members: dict[str, DesignedMember]
    """The members that were checked, by id."""
    unchecked: list[str]
    """The ids of the members that carry load, but were not checked."""
    partly_checked: list[str]
    """The ids of the members that are twisted, and were checked for all but that. See the request's `uncovered`."""
    checks: dict[str, CheckResult]
    """The checks of the whole structure: `sag`, and each of the `displacement_limits` by its id."""
    combinations: dict[str, dict[str, Number]]
    """The factor on each load case, by the id of each ultimate or given combination, and of each numbered one."""
    patterns: dict[str, dict[str, list[str]]]
    """The places of each case that acts only in part, by combination: a span by its first member, or a node."""
    reactions: dict[str, SupportReactions]
    """What the foundations carry, by supported node."""
    model: FrameRequest
    """The structure with its sections and combinations, ready for `/v1/frames/analyze` or an export."""
    traffic_positions: dict[str, Placement] | None = None
    """The positions of the `traffic` that were checked, by their load case in `model`; null without traffic."""
