"""The request for a fatigue assessment."""

from typing import Annotated, Literal

from msgspec import Meta, field

from tragwerk.bridges.request import BridgeStructure, Traffic
from tragwerk.codes.fatigue import AashtoCategory
from tragwerk.wire.base import NOT_EMPTY, Id, Input
from tragwerk.wire.dimensions import NON_NEGATIVE, POSITIVE, Length, Number
from tragwerk.wire.sections import SectionSpec

_PartialFactor = Annotated[Number, Meta(ge=0.5, le=5)]
_Passages = dict[str, Annotated[Number, NON_NEGATIVE]]


class FatigueDetail(Input, kw_only=True):
    """A place at which a crack may start, such as a rivet hole in a flange."""

    id: Id
    """The name under which its results appear."""
    category: Annotated[Number, Meta(ge=1, le=1000)] | AashtoCategory
    """The detail category: a number is Δσc of EN 1993-1-9, always in MPa, and a letter is AASHTO's. Riveted work is 71
    or `D`."""
    at: Length | None = None
    """The detail's position: from a beam's left end, or from its member's start (by default 0)."""
    side: Literal["left", "right"] | None = None
    """Whether the detail lies just left or, by default, just right of a beam's fixed support at `at`."""
    member: Id | None = None
    """The model's member in which the detail lies."""
    fibre: Literal["bottom", "top"] = "bottom"
    """The extreme fibre whose stress counts."""
    section: SectionSpec | None = None
    """The section at the detail, in place of the beam's or member's. It changes no stiffness."""
    distribution: Annotated[Number, POSITIVE] = 1.0
    """The share of a vehicle that the section carries."""
    gamma_Mf: _PartialFactor | None = None
    """The partial factor on the detail's stress ranges, in place of the request's."""


class FatigueVehicle(Input, kw_only=True):
    """A vehicle that crosses alone and whole."""

    id: Id
    """The name by which `passages` count it."""
    traffic: Traffic
    """The axles, at fixed distances and without a line load."""


class TrafficPeriod(Input, kw_only=True):
    """Past years with the same traffic."""

    years: Annotated[Number, NON_NEGATIVE]
    """The period's length in years."""
    passages: _Passages
    """The passages per year, by vehicle id."""


class FutureTraffic(Input, kw_only=True):
    """The traffic from now on."""

    passages: _Passages
    """The passages in the first year, by vehicle id."""
    growth: Annotated[Number, Meta(ge=0, le=1)] = 0.0
    """The yearly growth of all passages, such as 0.02."""


class FatigueRequest(BridgeStructure, kw_only=True):
    """A bridge, its details, and the traffic that has crossed it and will."""

    details: Annotated[list[FatigueDetail], NOT_EMPTY]
    """The details."""
    vehicles: Annotated[list[FatigueVehicle], NOT_EMPTY]
    """The vehicles."""
    history: list[TrafficPeriod] = field(default_factory=list)
    """The past traffic, period by period."""
    future: FutureTraffic | None = None
    """The future traffic, on which the remaining life depends."""
    gamma_Mf: _PartialFactor | None = None
    """The partial factor on all stress ranges. The default is 1.35 for a numbered category, and 1 for a letter."""
