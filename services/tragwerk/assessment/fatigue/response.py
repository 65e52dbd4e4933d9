"""The answer of a fatigue assessment."""

from typing import Literal

from tragwerk.wire.base import Output, Response
from tragwerk.wire.dimensions import Area, Length, Number, SectionModulus, Stress


class StressCycles(Output, kw_only=True):
    """The cycles of one stress range in one passage."""

    range: Stress
    """The stress range, without `gamma_Mf`."""
    count: Number
    """The number of cycles. The lorries of a mix count by their shares."""
    endurance: Number | None
    """The number N of such cycles that the detail bears, with `gamma_Mf`; null below the cut-off."""


class StressPeaks(Output, kw_only=True):
    """The turning points of the stress while one vehicle crosses, from zero to zero."""

    vehicle: str | None
    """The lorry of `FLM4`; null for other traffic."""
    share: Number
    """The vehicle's share of the passages; 1 but in a mix."""
    direction: Literal["forward", "backward"]
    """The direction of travel that does more damage."""
    position: list[Length]
    """The front axle's position at each turning point, in order of time."""
    stress: list[Stress]
    """The stress at each, positive in tension and without `gamma_Mf`."""


class Passage(Output, kw_only=True):
    """What one passage of a vehicle does to a detail."""

    cycles: list[StressCycles]
    """The cycles by rainflow counting, the greatest range first."""
    max_range: Stress
    """The greatest stress range, without `gamma_Mf`."""
    damage: Number
    """The sum of `count` / `endurance`."""
    peaks: list[StressPeaks]
    """The stress histories that were counted: one, or five for a mix."""


class DetailLife(Output, kw_only=True):
    """The damage of one detail, and its remaining life."""

    damage: Number
    """D, Miner's sum over the `history`."""
    damage_per_year: Number
    """d, the damage of the first future year."""
    remaining_life: Number | None
    """The years until the damage is 1. It is 0 if D is that already, and else null if d is 0."""
    below_limit: bool
    """Whether no range, times `gamma_Mf`, exceeds `limit`. The damage is summed all the same."""
    limit: Stress
    """The constant-amplitude fatigue limit ΔσD, or AASHTO's threshold."""
    A: Area | None
    """The net area that takes the normal force; null on a beam."""
    Wy: SectionModulus | None
    """The net modulus to the detail's fibre; null in a truss bar."""
    gamma_Mf: Number
    """The partial factor that was used."""
    vehicles: dict[str, Passage]
    """The effect of one passage, by vehicle id."""


class FatigueResponse(Response, kw_only=True):
    """The remaining fatigue life of a bridge's details."""

    passes: bool
    """Whether every detail has some life left."""
    remaining_life: Number | None
    """The shortest remaining life in years; null if no future traffic does damage."""
    governing: str | None
    """The detail that has it."""
    length: Length
    """The horizontal length of the load's path."""
    details: dict[str, DetailLife]
    """The results, by detail id."""
