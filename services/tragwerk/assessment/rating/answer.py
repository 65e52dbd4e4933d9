"""From a rating's request to its answer."""

import numpy as np
from msgspec import structs

from tragwerk.assessment.rating.loading import RatedLoading
from tragwerk.assessment.rating.methods import dead_load_factors, live_factor, posting_weight
from tragwerk.assessment.rating.parts import Parts
from tragwerk.assessment.rating.request import RatingRequest, RatingVehicle
from tragwerk.assessment.rating.resistance import NOT_COVERED, Resistances
from tragwerk.assessment.rating.response import GoverningRating, RatingResponse, VehicleRating
from tragwerk.assessment.rating.vehicle import VehicleRatings
from tragwerk.bridges.beam_bridge import BeamBridge
from tragwerk.bridges.influence import read_bridge
from tragwerk.bridges.model_bridge import ModelBridge
from tragwerk.bridges.permanent import PermanentFactors
from tragwerk.bridges.request import Traffic
from tragwerk.bridges.traffic import impact_of, read_traffic, warn_of_sw0
from tragwerk.bridges.traffic_loads import TrafficLoads
from tragwerk.bridges.traffic_models import MODELS, Roadway
from tragwerk.bridges.worst_section import LoadedBridge
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid, listed
from tragwerk.wire.ids import IdIndex

_WORK_OF_A_VEHICLE = 100_000
_NUMBERS_OF_A_RATING = 100
_OF_AN_INTERACTION = 1e-5
"""The tolerance of its rating factor."""


def rate_bridge(request: RatingRequest, context: Context) -> RatingResponse:
    ids = IdIndex((vehicle.id for vehicle in request.vehicles), "/vehicles", "vehicle").ids
    context.limits.require("work", _WORK_OF_A_VEHICLE * len(ids), "/vehicles")
    bridge, factors = read_bridge(request, context), dead_load_factors(request)
    parts = Parts(request, bridge, context)
    context.limits.require("answer_numbers", _NUMBERS_OF_A_RATING * len(parts.all) * len(ids), "/vehicles")
    traffics: list[TrafficLoads] = []
    live_factors = []
    for index, vehicle in enumerate(request.vehicles):
        pointer = f"/vehicles/{index}/traffic"
        vehicles = read_traffic(vehicle.traffic, bridge.roadway, context, pointer)
        traffics.append(TrafficLoads(vehicles, context, pointer, beside=traffics[0] if traffics else None))
        live_factors.append(live_factor(request.method, vehicle, f"/vehicles/{index}"))
    loaded = LoadedBridge(
        bridge,
        bridge.permanent_loads(self_weight=request.self_weight),
        PermanentFactors((factors.dead, factors.surfacing), (factors.dead_favourable, factors.surfacing_favourable)),
        two_trucks=any(traffic.has_pairs for traffic in traffics),
        cuts=parts.cuts,
    )
    resistances, part_of = Resistances(parts.all, context), parts.of(loaded.stretches)
    found = [
        VehicleRatings(RatedLoading(loaded, parts.all, part_of, traffic, factor), resistances, context)
        for traffic, factor in zip(traffics, live_factors, strict=True)
    ]
    answers = {
        name: _vehicle(vehicle, index, ratings, parts, factor, bridge.roadway, isinstance(bridge, BeamBridge))
        for index, (name, vehicle, ratings, factor) in enumerate(
            zip(ids, request.vehicles, found, live_factors, strict=True)
        )
    }
    _warn_of_vehicles(request, loaded, traffics, context)
    _warn_of_parts(parts, found, loaded, traffics[0], context)
    governing = min(answers, key=lambda name: answers[name].rating_factor)
    return RatingResponse(
        units=context.units,
        warnings=context.warnings,
        passes=answers[governing].rating_factor >= 1,
        rating_factor=answers[governing].rating_factor,
        governing=governing,
        length=bridge.length,
        standard=parts.standard.title if parts.standard else None,
        factors=factors,
        vehicles=answers,
    )


def _vehicle(
    vehicle: RatingVehicle,
    index: int,
    ratings: VehicleRatings,
    parts: Parts,
    factor: float,
    roadway: Roadway,
    on_beam: bool,
) -> VehicleRating:
    members = {part.id: own for part, own in zip(parts.all, ratings.by_part, strict=True) if own}
    every = [(each.rating_factor, name, effect) for name, own in members.items() for effect, each in own.items()]
    if not every:
        if ratings.unrated:
            raise invalid(
                "/capacity", f"Nothing can be rated. The loads need a capacity in {', '.join(ratings.unrated)}."
            )
        raise invalid(f"/vehicles/{index}/traffic", "Nothing can be rated: this vehicle causes no force in a member.")
    least = min(every)[0]
    # An interaction that only repeats a single effect gives way to it.
    single = [each for each in every if each[2] != "combined" and each[0] <= least * (1 + _OF_AN_INTERACTION)]
    _, member, effect = min(single or every, key=lambda each: float(f"{each[0]:.9g}"))
    weight = _weight(vehicle.traffic, roadway)
    return VehicleRating(
        rating_factor=least,
        governing=GoverningRating(member=member, effect=effect),
        check=ratings.worked(member, effect),
        live_factor=factor,
        weight=weight,
        permissible_weight=None if weight is None else weight * least,
        posting_weight=posting_weight(weight, least) if weight and vehicle.level == "legal" else None,
        members={name: {str(effect): each for effect, each in own.items()} for name, own in members.items()},
        along=ratings.along_beam() if on_beam else None,
    )


def _weight(traffic: Traffic, roadway: Roadway) -> float | None:
    """Of the first vehicle of a model, which is the truck of HS20."""
    if traffic.model is None:
        return None if traffic.lane_load else sum(traffic.axles or ())
    first = MODELS[traffic.model].vehicles(structs.replace(traffic, wagons=1), roadway)[0]
    return None if first.line_load else sum(first.axles)


def _warn_of_vehicles(
    request: RatingRequest, loaded: LoadedBridge, traffics: list[TrafficLoads], context: Context
) -> None:
    bridge = loaded.bridge
    warn_of_sw0([vehicle.traffic.model for vehicle in request.vehicles], bridge.is_continuous, context)
    if static := [
        vehicle.id
        for vehicle in request.vehicles
        if not impact_of(vehicle.traffic) and vehicle.traffic.factor == 1 and vehicle.traffic.model != "LM1"
    ]:
        message = "have no dynamic allowance. Give it as their traffic's 'impact' or 'factor'."
        context.warn("no-dynamic-allowance", f"The vehicles {listed(static)} {message}")
    if not loaded.permanent.round_off:
        message = "No dead load acts, not even the structure's own weight, so all its capacity went to the vehicles."
        context.warn("no-dead-load", message)
    if isinstance(bridge, ModelBridge):
        for traffic in traffics:
            bridge.warn_of_unknown_piers(traffic, context)


def _warn_of_parts(
    parts: Parts, found: list[VehicleRatings], loaded: LoadedBridge, traffic: TrafficLoads, context: Context
) -> None:
    def named(numbers: set[int]) -> str:
        return listed([parts.all[number].id for number in sorted(numbers)])

    for effect in dict.fromkeys(effect for ratings in found for effect in ratings.unrated):
        lacking = {part for ratings in found for part in ratings.unrated.get(effect, ())}
        context.warn("not-rated", f"'{effect}' acts in {named(lacking)}, and was not rated: it has no capacity there.")
    for force in ("Vy", "T", "Mz"):
        if len((stations := loaded.stations_with(force)).at):
            both = [loaded.effects(traffic, force, sign, stations) for sign in (1, -1)]
            acts = np.any([(each.live > 0) | (each.dead != 0) for each in both], axis=0)
            if acts.any():
                members = set(loaded.stretches.line[stations.stretch[acts]].tolist())
                context.warn("not-rated", f"'{force}' acts in {named(members)}, and was left out of their rating.")
    every = [(part, *each) for ratings in found for part, own in enumerate(ratings.by_part) for each in own.items()]
    if spent := {part for part, _, rating in every if rating.rating_factor == 0}:
        context.warn("dead-load-exceeds-capacity", f"The dead load alone exceeds the capacity of {named(spent)}.")
    if cut_short := {part for part, _, rating in every if rating.check == NOT_COVERED}:
        message = "ends where the checks no longer cover the forces, as in class 4. The true one may be greater."
        context.warn("not-rated", f"A rating of {named(cut_short)} {message}")
    if struts := {part for part, effect, _ in every if effect == "compression" and parts.all[part].length_assumed}:
        context.warn(
            "buckling-length-assumed",
            f"{named(struts)} were taken to buckle between the joints that hold them, in and out of their plane. Where "
            "those can move, as in a sway frame, an arch or the top chord of a half-through truss, give the length.",
        )
