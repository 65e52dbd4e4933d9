"""The answer of a load rating."""

from typing import Literal

from tragwerk.bridges.response import Placement
from tragwerk.sizing.results import CheckResult
from tragwerk.wire.base import Output, Response
from tragwerk.wire.dimensions import Force, Length, Moment, Number, Quantity

RatedEffect = Literal["sagging", "hogging", "shear", "tension", "compression", "combined"]


class CombinedForces(Output, kw_only=True):
    """The worst forces of one section, factored, with the vehicle times its rating factor."""

    N: Force
    """The normal force, positive in tension."""
    Vz: Force
    """The shear force, as a magnitude."""
    My: Moment
    """The moment, positive sagging."""


class EffectRating(Output, kw_only=True):
    """The rating of one member for one effect, at its worst section."""

    rating_factor: Number
    """The factor on the vehicle that uses up the capacity: (`capacity` − `dead`) / `live`, and at least 0."""
    at: Length
    """The section's position, from the start of the beam or member."""
    unit: str
    """The unit of `capacity`, `dead` and `live`; empty for `combined`."""
    capacity: Quantity
    """The design resistance times `condition`; 1 for `combined`."""
    dead: Quantity
    """The factored effect of the dead loads, positive toward failure; for `combined`, their interaction's value."""
    live: Quantity
    """The vehicle's effect times the live factor and `distribution`; for `combined`, the mean rise of the interaction
    with the factor."""
    check: str | None
    """The check that sets the capacity; null where the capacity was given."""
    placement: Placement
    """The vehicle's worst position, without the live factor and `distribution`; for `combined`, that for the moment."""
    forces: CombinedForces | None = None
    """The forces that `combined` takes together; null for other effects."""


class GoverningRating(Output, kw_only=True):
    """Where a vehicle's least rating factor occurs."""

    member: str
    """The member or stretch."""
    effect: RatedEffect
    """The effect."""


class RatingAlongBeam(Output, kw_only=True):
    """A beam's least rating factor over all effects, at stations and at the governing sections."""

    x: list[Length]
    """The positions, ascending; that of a jump comes twice."""
    rating_factor: list[Number]
    """The rating factor at each."""


class VehicleRating(Output, kw_only=True):
    """What share of one vehicle the bridge may carry."""

    rating_factor: Number
    """The least rating factor. From 1 on, the vehicle may pass."""
    governing: GoverningRating
    """The member and effect that have it."""
    check: CheckResult | None
    """The check that the governing forces bring to 1, once they are divided by `condition`. It is null where the
    capacity was given."""
    live_factor: Number
    """The factor on the vehicle that was used."""
    weight: Force | None
    """The sum of the axles without any factor: of one wagon for `EN15528`, of the truck for `HS20`. It is null for
    other traffic with a line load."""
    permissible_weight: Force | None
    """The `weight` times the rating factor."""
    posting_weight: Force | None
    """The weight to post at the level `legal`: `weight` × (rating factor − 0.3) / 0.7, from 0 to `weight`."""
    members: dict[str, dict[str, EffectRating]]
    """The ratings by member or stretch, then by effect: `sagging`, `hogging`, `shear`, `tension`, `compression` and
    `combined`. An effect that the vehicle does not cause is left out, unless the dead load exceeds its capacity."""
    along: RatingAlongBeam | None
    """The rating factor along a beam; null for a model."""


class UsedDeadLoadFactors(Output, kw_only=True):
    """The factors on the dead loads that were used."""

    dead: Number
    """The factor on `permanent` loads where they add to the effect."""
    surfacing: Number
    """The factor on `surfacing` where it adds to the effect."""
    dead_favourable: Number
    """The factor on `permanent` loads where they relieve the effect."""
    surfacing_favourable: Number
    """The factor on `surfacing` where it relieves the effect."""


class RatingResponse(Response, kw_only=True):
    """The rating of a bridge for each vehicle."""

    passes: bool
    """Whether every vehicle has a rating factor of at least 1."""
    rating_factor: Number
    """The least rating factor of all vehicles."""
    governing: str
    """The vehicle that has it."""
    length: Length
    """The horizontal length of the load's path."""
    standard: str | None
    """The standard that checked sections; null if every capacity was given."""
    factors: UsedDeadLoadFactors
    """The factors on the dead loads."""
    vehicles: dict[str, VehicleRating]
    """The ratings, by vehicle id."""
