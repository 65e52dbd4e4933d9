"""From a request's traffic to the vehicles of which the worst counts."""

from dataclasses import replace

from tragwerk.bridges.request import Traffic
from tragwerk.bridges.traffic_models import MODELS, ModelRules, Roadway, wagon_count
from tragwerk.mechanics.moving.vehicles import Vehicle
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid

_OF_AN_OWN_TRAIN = ("axles", "spacings", "lane_load", "lane_gap")
_LONGEST_TRAIN = 1e5
"""In lengths of the path. Beyond it, positions would lose the digits that tell the sides of a jump apart."""


def read_traffic(
    traffic: Traffic, roadway: Roadway, context: Context, pointer: str = "/traffic", *, mixed: bool = False
) -> list[Vehicle]:
    """The vehicles of the traffic at `pointer`, with impact and factor. A `mix` of lorries needs `mixed`."""
    _refuse_foreign_fields(traffic, pointer)
    _refuse_what_is_unclear(traffic, pointer, mixed)
    if traffic.model is None:
        vehicles = [_own_train(traffic, context, pointer)]
        rules = ModelRules("", lambda *_: vehicles, impact_on_line_loads=False)
    else:
        rules = MODELS[traffic.model]
    if traffic.model == "EN15528":
        context.limits.require("axles", 4 * wagon_count(traffic, roadway), f"{pointer}/wagons")
    vehicles = rules.vehicles(traffic, roadway)
    longest = max(sum(least for least, _ in vehicle.spacings) + (vehicle.lane_gap or 0.0) for vehicle in vehicles)
    if longest > _LONGEST_TRAIN * roadway.length:
        raise invalid(pointer, "The train is over 100,000 times as long as its path. Check the unit of length.")
    if traffic.model == "LM71" and traffic.impact:
        message = (
            "It multiplies only the axles of LM71. Give the dynamic factor Φ, which is for all loads, as 'factor'."
        )
        context.warn("impact-on-axles-only", f"{pointer}/impact: {message}")
    dynamic = 1 + impact_of(traffic)
    drop = rules.drops_relieving_axles if traffic.drop_relieving_axles is None else traffic.drop_relieving_axles
    return [
        replace(
            vehicle,
            axles=tuple(load * dynamic * traffic.factor for load in vehicle.axles),
            lane_load=vehicle.lane_load * (dynamic if rules.impact_on_line_loads else 1.0) * traffic.factor,
            drop_relieving=drop,
            directions=vehicle.directions if traffic.direction == "both" else (traffic.direction,),
        )
        for vehicle in vehicles
    ]


def impact_of(traffic: Traffic) -> float:
    """The dynamic allowance: as given, or the model's own."""
    if traffic.impact is not None:
        return traffic.impact
    return MODELS[traffic.model].impact if traffic.model else 0.0


def warn_of_sw0(models: list[str | None], continuous: bool, context: Context) -> None:
    """EN 1991-2, 6.8.1, for the `models` of one request."""
    if continuous and "LM71" in models and "SW/0" not in models:
        message = "A continuous bridge for LM71 is also checked for 'SW/0', which often governs over the piers."
        context.warn("sw0-not-checked", message)


def _refuse_foreign_fields(traffic: Traffic, pointer: str) -> None:
    own = MODELS[traffic.model].fields if traffic.model else _OF_AN_OWN_TRAIN
    for name in (*_OF_AN_OWN_TRAIN, *(name for rules in MODELS.values() for name in rules.fields)):
        if name not in own and getattr(traffic, name) is not None:
            models = " or ".join(f"'{model}'" for model, rules in MODELS.items() if name in rules.fields)
            owner = f"the model {models}" if models else "a train of your own, which has no 'model'"
            raise invalid(f"{pointer}/{name}", f"'{name}' belongs to {owner}.")


def _refuse_what_is_unclear(traffic: Traffic, pointer: str, mixed: bool) -> None:
    for first, second in (("lane", "carriageway"), ("lorry", "mix")):
        if getattr(traffic, first) and getattr(traffic, second):
            raise invalid(f"{pointer}/{second}", f"Give either '{first}' or '{second}', not both.")
    if traffic.model == "EN15528" and traffic.category is None:
        raise invalid(f"{pointer}/category", "'EN15528' needs the line's 'category', such as 'D4'.")
    if traffic.mix and not mixed:
        raise invalid(f"{pointer}/mix", "A 'mix' has a meaning only for fatigue. Name one 'lorry', from 1 to 5.")
    if traffic.model == "FLM4" and not (traffic.lorry or traffic.mix):
        raise invalid(f"{pointer}/lorry", f"'FLM4' needs a 'lorry', from 1 to 5{', or a mix' if mixed else ''}.")


def _own_train(traffic: Traffic, context: Context, pointer: str) -> Vehicle:
    axles, spacings = traffic.axles or [], traffic.spacings or []
    context.limits.require("axles", len(axles), f"{pointer}/axles")
    if not any(axles) and not traffic.lane_load:
        raise invalid(pointer, "There is no load. Give 'axles', a 'lane_load' or a 'model'.")
    needed = max(len(axles) - 1, 0)
    if len(spacings) != needed:
        message = f"There must be one spacing between each two axles: {needed} here, not {len(spacings)}."
        raise invalid(f"{pointer}/spacings", message)
    bounds = tuple((s[0], s[1]) if isinstance(s, list) else (s, s) for s in spacings)
    for index, (least, most) in enumerate(bounds):
        if least > most:
            raise invalid(f"{pointer}/spacings/{index}", "A range is [least, most], in that order.")
    if traffic.lane_gap is not None and not traffic.lane_load:
        context.warn("field-unused", f"{pointer}/lane_gap: There is no lane load to keep from the axles.")
    for name in ("lane_gap", "impact", "drop_relieving_axles"):
        if not axles and getattr(traffic, name):
            context.warn("field-unused", f"{pointer}/{name}: It concerns axles, and there are none.")
    gap = traffic.lane_gap if axles and traffic.lane_load else None
    return Vehicle(axles=tuple(axles), spacings=bounds, lane_load=traffic.lane_load or 0.0, lane_gap=gap)
