"""The load factors of the rating methods. `docs/rating.md` names their sources."""

from typing import NamedTuple

from msgspec import structs

from tragwerk.assessment.rating.request import RatingLevel, RatingMethod, RatingRequest, RatingVehicle
from tragwerk.assessment.rating.response import UsedDeadLoadFactors
from tragwerk.codes.standards import Code
from tragwerk.wire.errors import invalid


class Method(NamedTuple):
    code: Code
    """The standard that checks sections."""
    dead_factors: tuple[float, float, float, float]
    """In the order of `UsedDeadLoadFactors`."""
    live_factors: dict[RatingLevel, float]
    """The first is the default. Without any, the factor is 1."""
    stands_in_for_aashto: bool = False


METHODS: dict[RatingMethod, Method] = {
    "LRFR": Method("AISC360", (1.25, 1.5, 0.9, 0.65), {"inventory": 1.75, "operating": 1.35, "legal": 1.45}, True),
    "LFR": Method("AISC360", (1.3, 1.3, 1.0, 1.0), {"inventory": 2.17, "operating": 1.3}, True),
    "EN": Method("EN1993-1-1", (1.35, 1.35, 1.0, 1.0), {"rail": 1.45, "road": 1.35}),
    "allowable-stress": Method("allowable-stress", (1.0, 1.0, 1.0, 1.0), {}),
}


def dead_load_factors(request: RatingRequest) -> UsedDeadLoadFactors:
    factors = dict(zip(UsedDeadLoadFactors.__struct_fields__, METHODS[request.method].dead_factors, strict=True))
    given = structs.asdict(request.factors) if request.factors else {}
    given = {name: value for name, value in given.items() if value is not None}
    # The worse of a pair counts, so the method's favourable factor would displace a smaller one that was given.
    for name in given.keys() & {"dead", "surfacing"}:
        factors[f"{name}_favourable"] = min(factors[f"{name}_favourable"], given[name])
    return UsedDeadLoadFactors(**factors | given)


def live_factor(method: RatingMethod, vehicle: RatingVehicle, pointer: str) -> float:
    levels = METHODS[method].live_factors
    if vehicle.level is not None and vehicle.level not in levels:
        known = f"has the levels {', '.join(levels)}" if levels else "has no levels; 'overstress' raises its stresses"
        raise invalid(f"{pointer}/level", f"The method '{method}' {known}.")
    return vehicle.live_factor or (levels[vehicle.level] if vehicle.level else next(iter(levels.values()), 1.0))


def posting_weight(weight: float, rating_factor: float) -> float:
    """AASHTO's Manual for Bridge Evaluation, 6A.8.3."""
    return weight * min(max((rating_factor - 0.3) / 0.7, 0.0), 1.0)
