"""From a request's traffic to the vehicles of which the worst counts."""

import math
from dataclasses import replace

from tragwerk.bridges.request import Traffic
from tragwerk.mechanics.moving.vehicles import Vehicle
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid
from tragwerk.wire.units import IN_SI

_KN, _KIP, _FOOT = IN_SI["kN"], IN_SI["kip"], IN_SI["ft"]
_OWN_FIELDS = {
    None: ("axles", "spacings", "lane_load", "lane_gap"),
    "LM1": ("lane", "alpha_Q", "alpha_q"),
    "LM71": ("alpha", "fewer_axles"),
    "HL-93": ("two_trucks", "two_tandems"),
}
_LONGEST_TRAIN = 1e5
"""In lengths of the path. Beyond it, positions would lose the digits that tell the sides of a jump apart."""


def read_traffic(traffic: Traffic, path_length: float, context: Context) -> list[Vehicle]:
    _refuse_foreign_fields(traffic)
    match traffic.model:
        case None:
            vehicles = [_own_train(traffic, context)]
        case "LM1":
            vehicles = [_load_model_1(traffic)]
        case "LM71":
            vehicles = _load_model_71(traffic)
        case "HL-93":
            vehicles = _hl_93(traffic)
    longest = max(sum(least for least, _ in vehicle.spacings) + (vehicle.lane_gap or 0.0) for vehicle in vehicles)
    if longest > _LONGEST_TRAIN * path_length:
        raise invalid("/traffic", "The train is over 100,000 times as long as its path. Check the unit of length.")
    impact = (0.33 if traffic.model == "HL-93" else 0.0) if traffic.impact is None else traffic.impact
    drop = traffic.model in ("LM71", "HL-93") if traffic.drop_relieving_axles is None else traffic.drop_relieving_axles
    return [
        replace(
            vehicle,
            axles=tuple(load * (1 + impact) * traffic.factor for load in vehicle.axles),
            lane_load=vehicle.lane_load * traffic.factor,
            drop_relieving=drop,
            directions=vehicle.directions if traffic.direction == "both" else (traffic.direction,),
        )
        for vehicle in vehicles
    ]


def _refuse_foreign_fields(traffic: Traffic) -> None:
    for model, names in _OWN_FIELDS.items():
        for name in names:
            if model != traffic.model and getattr(traffic, name) is not None:
                owner = f"the model '{model}'" if model else "a train of your own, which has no 'model'"
                raise invalid(f"/traffic/{name}", f"'{name}' belongs to {owner}.")


def _own_train(traffic: Traffic, context: Context) -> Vehicle:
    axles, spacings = traffic.axles or [], traffic.spacings or []
    context.limits.require("axles", len(axles), "/traffic/axles")
    if not any(axles) and not traffic.lane_load:
        raise invalid("/traffic", "There is no load. Give 'axles', a 'lane_load' or a 'model'.")
    needed = max(len(axles) - 1, 0)
    if len(spacings) != needed:
        message = f"There must be one spacing between each two axles: {needed} here, not {len(spacings)}."
        raise invalid("/traffic/spacings", message)
    bounds = tuple((s[0], s[1]) if isinstance(s, list) else (s, s) for s in spacings)
    for index, (least, most) in enumerate(bounds):
        if least > most:
            raise invalid(f"/traffic/spacings/{index}", "A range is [least, most], in that order.")
    if traffic.lane_gap is not None and not traffic.lane_load:
        context.warn("field-unused", "/traffic/lane_gap: There is no lane load to keep from the axles.")
    for name in ("lane_gap", "impact", "drop_relieving_axles"):
        if not axles and getattr(traffic, name):
            context.warn("field-unused", f"/traffic/{name}: It concerns axles, and there are none.")
    gap = traffic.lane_gap if axles and traffic.lane_load else None
    return Vehicle(axles=tuple(axles), spacings=bounds, lane_load=traffic.lane_load or 0.0, lane_gap=gap)


def _load_model_1(traffic: Traffic) -> Vehicle:
    """EN 1991-2, 4.3.2, on a lane 3 m wide."""
    axle, lane_load = {1: (300, 27.0), 2: (200, 7.5), 3: (100, 7.5)}[traffic.lane or 1]
    return Vehicle(
        axles=(axle * _KN * (traffic.alpha_Q or 1.0),) * 2,
        spacings=((1.2, 1.2),),
        lane_load=lane_load * _KN * (1.0 if traffic.alpha_q is None else traffic.alpha_q),
    )


def _load_model_71(traffic: Traffic) -> list[Vehicle]:
    """EN 1991-2, 6.3.2."""
    unit = _KN * (traffic.alpha or 1.0)
    return [
        Vehicle(axles=(250 * unit,) * count, spacings=((1.6, 1.6),) * (count - 1), lane_load=80 * unit, lane_gap=0.8)
        for count in ((4, 3, 2, 1) if traffic.fewer_axles else (4,))
    ]


def _hl_93(traffic: Traffic) -> list[Vehicle]:
    """AASHTO LRFD, 3.6.1.2 and 3.6.1.3.1; the two tandems are those of its commentary."""

    def vehicle(name: str, kips: list[int], feet: list[tuple[float, float]], share: float = 1.0) -> Vehicle:
        return Vehicle(
            name=name,
            axles=tuple(share * load * _KIP for load in kips),
            spacings=tuple((least * _FOOT, most * _FOOT) for least, most in feet),
            lane_load=share * 0.64 * _KIP / _FOOT,
            hogging_only=name.startswith("two-"),
        )

    vehicles = [vehicle("truck", [8, 32, 32], [(14, 14), (14, 30)]), vehicle("tandem", [25, 25], [(4, 4)])]
    if traffic.two_trucks is not False:
        closed = [(14.0, 14.0)] * 2
        vehicles.append(vehicle("two-trucks", [8, 32, 32] * 2, [*closed, (50, math.inf), *closed], 0.9))
    if traffic.two_tandems:
        vehicles.append(vehicle("two-tandems", [25] * 4, [(4, 4), (26, 40), (4, 4)]))
    return vehicles
