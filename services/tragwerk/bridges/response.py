"""The answers for influence lines and moving loads."""

from typing import Literal

from tragwerk.beams.response import MomentExtremes, ShearExtremes
from tragwerk.wire.base import Output, Response
from tragwerk.wire.dimensions import Force, Length, LineLoad, Moment, Quantity
from tragwerk.wire.lines import InfluenceLine

StaticValue = Quantity | dict[str, Quantity] | None


class EffectLine(InfluenceLine, kw_only=True):
    """The effect of one downward force unit, by where it stands. Ordinates are in `unit` per force unit."""

    static: StaticValue
    """The effect of the beam's own loads, or by id that of a model's load cases and combinations; else null."""


class InfluenceLinesResponse(Response, kw_only=True):
    """Exact influence lines."""

    length: Length
    """The horizontal length of the load's path."""
    lines: dict[str, EffectLine]
    """The influence lines, by effect id."""


class PlacedAxle(Output, kw_only=True):
    """One axle of a placed vehicle."""

    at: Length
    """The axle's position, which may be off the path."""
    load: Force
    """The axle's load, with impact and all factors."""
    acts: bool
    """Whether the axle counts: false if it is off the path, or was dropped because it relieves."""


class Placement(Output, kw_only=True):
    """An extreme of an effect, and the traffic that causes it."""

    value: Quantity
    """The extreme, in the effect's unit: `axle_part` + `lane_part`. It does not include `static`."""
    axle_part: Quantity
    """The part of `value` that the axles cause."""
    lane_part: Quantity
    """The part of `value` that the lane load causes."""
    position: Length | None
    """The front axle's position; off the path if no axle does harm, and null if there are no axles."""
    direction: Literal["forward", "backward"]
    """The direction of travel. `forward` has the front axle at the highest position."""
    spacings: list[Length]
    """The distances between the axles, from the front."""
    vehicle: str | None
    """The vehicle that governs where a model has several: `truck`, `tandem`, `two-trucks`, `two-tandems` or `lane`."""
    axles: list[PlacedAxle]
    """The axles, from the front."""
    lane_load: LineLoad
    """The lane load, or the blocks of `SW/0` and `SW/2`, with all factors."""
    lane_ranges: list[tuple[Length, Length]]
    """The start and end of each stretch that the lane load covers."""


class MovingEffect(Output, kw_only=True):
    """The extremes of one effect under the traffic."""

    unit: str
    """The unit of the effect, such as `kN·m`."""
    max: Placement
    """The greatest value."""
    min: Placement
    """The least value."""
    static: StaticValue
    """The effect of the beam's own loads, or by id that of a model's load cases and combinations; else null."""
    line: InfluenceLine
    """The effect's influence line, with its ordinates at the path's ends."""


class TrafficEnvelope(Output, kw_only=True):
    """The exact extremes at sections of a beam. They hold both sides of each support, and the greatest moment."""

    x: list[Length]
    """The sections' positions, ascending; that of a support, hinge or panel point comes twice."""
    moment_max: list[Moment]
    """The greatest moment at each section."""
    moment_min: list[Moment]
    """The least moment at each section."""
    shear_max: list[Force]
    """The greatest shear force at each section."""
    shear_min: list[Force]
    """The least shear force at each section."""


class GoverningPlacements(Output, kw_only=True):
    """The traffic that causes a beam's extremes over all sections."""

    moment_max: Placement
    """The placement for the greatest moment."""
    moment_min: Placement
    """The placement for the least moment."""
    shear_max: Placement
    """The placement for the greatest shear force."""
    shear_min: Placement
    """The placement for the least shear force."""


class ForceEnvelope(Output, kw_only=True):
    """The extremes of a force at a member's stations."""

    max: list[Force]
    """The greatest value at each station."""
    min: list[Force]
    """The least value at each station."""


class MomentEnvelope(Output, kw_only=True):
    """The extremes of a moment at a member's stations."""

    max: list[Moment]
    """The greatest value at each station."""
    min: list[Moment]
    """The least value at each station."""


class MemberTrafficEnvelope(Output, kw_only=True):
    """A member's forces under the traffic: exact at each station, and null where the member has no such force."""

    x: list[Length]
    """The stations, from the member's start. A truss bar, whose force is the same all along, has one."""
    N: ForceEnvelope
    """The normal force, positive in tension."""
    Vy: ForceEnvelope | None = None
    """The shear force along local y."""
    Vz: ForceEnvelope | None = None
    """The shear force along local z."""
    T: MomentEnvelope | None = None
    """The torque."""
    My: MomentEnvelope | None = None
    """The bending moment about local y."""
    Mz: MomentEnvelope | None = None
    """The bending moment about local z."""


class TotalValue(Output, kw_only=True):
    """An extreme of an effect under the permanent loads and the traffic."""

    value: Quantity
    """The extreme, in the effect's unit: `permanent_part` + `traffic_part`."""
    permanent_part: Quantity
    """The effect of the permanent loads, with the worse of their factors."""
    traffic_part: Quantity
    """The effect of the traffic, with its factor."""


class TotalEffect(Output, kw_only=True):
    """The extremes of one effect under the permanent loads and the traffic."""

    unit: str
    """The unit of the effect, such as `kN·m`."""
    max: TotalValue
    """The greatest value."""
    min: TotalValue
    """The least value."""


class TotalReaction(Output, kw_only=True):
    """The extremes of a beam's reaction, positive upward."""

    at: Length
    """The support's position."""
    max: Force
    """The greatest reaction."""
    min: Force
    """The least reaction."""


class TotalEnvelopes(Output, kw_only=True):
    """The extremes under the factored permanent loads and traffic together."""

    effects: dict[str, TotalEffect]
    """The extremes of each effect, by its id."""
    moment: MomentExtremes | None = None
    """A beam's extreme moments over all sections, within 0.01 %; null for a model."""
    shear: ShearExtremes | None = None
    """A beam's extreme shear forces over all sections, within 0.01 %; null for a model."""
    envelope: TrafficEnvelope | None = None
    """A beam's extremes at the sections of the traffic's envelope; null for a model."""
    reactions: list[TotalReaction] | None = None
    """A beam's reactions, in order of position; null for a model."""
    members: dict[str, MemberTrafficEnvelope] | None = None
    """The members' envelopes by id, if `members` were asked for."""


class MovingLoadsResponse(Response, kw_only=True):
    """The exact extremes that traffic causes."""

    length: Length
    """The horizontal length of the load's path."""
    effects: dict[str, MovingEffect]
    """The extremes of each effect, by its id."""
    moment: MomentExtremes | None = None
    """A beam's extreme moments over all sections; null for a model."""
    shear: ShearExtremes | None = None
    """A beam's extreme shear forces over all sections; null for a model."""
    governing: GoverningPlacements | None = None
    """The traffic that causes `moment` and `shear`; null for a model."""
    envelope: TrafficEnvelope | None = None
    """A beam's extremes section by section; null for a model."""
    members: dict[str, MemberTrafficEnvelope] | None = None
    """The members' envelopes by id, if `members` were asked for."""
    total: TotalEnvelopes | None = None
    """The extremes with the permanent loads, if `combine` was given."""
