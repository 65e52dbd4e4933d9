"""The standards' traffic models, without impact and factors. `docs/traffic.md` names the source of each figure."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from tragwerk.bridges.request import Traffic, TrafficModel
from tragwerk.mechanics.moving.vehicles import Vehicle
from tragwerk.wire.units import IN_SI

_KN, _TONNE, _KIP, _FOOT = IN_SI["kN"], IN_SI["tf"], IN_SI["kip"], IN_SI["ft"]
_Spacings = Sequence[float | tuple[float, float]]

LORRY_MIXES = {"long": (20, 5, 50, 15, 10), "medium": (40, 10, 30, 15, 5), "local": (80, 5, 5, 5, 5)}
"""The share of each lorry of FLM4, in per cent."""
_LORRIES = (
    ([70, 130], [4.5]),
    ([70, 120, 120], [4.2, 1.3]),
    ([70, 150, 90, 90, 90], [3.2, 5.2, 1.3, 1.3]),
    ([70, 140, 90, 90], [3.4, 6, 1.8]),
    ([70, 130, 90, 80, 80], [4.8, 3.6, 4.4, 1.3]),
)
_WAGONS = {
    "A": (16, 6.2), "B1": (18, 7.8), "B2": (18, 4.65), "C2": (20, 5.9), "C3": (20, 4.5), "C4": (20, 3.4),
    "D2": (22.5, 7.45), "D3": (22.5, 5.9), "D4": (22.5, 4.65), "E4": (25, 5.9), "E5": (25, 4.75),
}  # fmt: skip
"""By line category: the axle load in tonnes, and the distance between the inner axles in metres."""
_BOGIE, _BETWEEN_WAGONS = 1.8, 3.0


class Roadway(NamedTuple):
    """What a model needs to know of the bridge."""

    length: float
    span_ends: tuple[float, ...] = ()
    """The positions at which a beam's spans meet."""


class ModelRules(NamedTuple):
    """One row of the table of models."""

    title: str
    vehicles: Callable[[Traffic, Roadway], list[Vehicle]]
    """Those of which the worst counts."""
    fields: tuple[str, ...] = ()
    """The fields of `Traffic` that only some models have."""
    impact: float = 0.0
    impact_on_line_loads: bool = True
    drops_relieving_axles: bool = False
    rail: bool = False


def _train(loads: Sequence[float], spacings: _Spacings, force: float = _KN, length: float = 1.0) -> Vehicle:
    bounds = (spacing if isinstance(spacing, tuple) else (spacing, spacing) for spacing in spacings)
    return Vehicle(
        axles=tuple(load * force for load in loads),
        spacings=tuple((least * length, most * length) for least, most in bounds),
    )


def _truck(kips: Sequence[float], feet: _Spacings) -> Vehicle:
    return _train(kips, feet, _KIP, _FOOT)


def _fixed(vehicle: Vehicle) -> Callable[[Traffic, Roadway], list[Vehicle]]:
    return lambda traffic, roadway: [vehicle]


def _load_model_1(traffic: Traffic, roadway: Roadway) -> list[Vehicle]:
    """EN 1991-2, 4.3.2: one lane 3 m wide, or all notional lanes of 4.2.3 with the remaining area."""
    if (width := traffic.carriageway) is None:
        axle, lane_load = {1: (300, 27.0), 2: (200, 7.5), 3: (100, 7.5)}[traffic.lane or 1]
    else:
        nominal = round(width, 9)
        lanes, first = (2, width / 2) if 5.4 <= nominal < 6 else (max(int(nominal // 3), 1), min(width, 3.0))
        axle, lane_load = sum((300, 200, 100)[:lanes]), 9.0 * first + 2.5 * (width - first)
    tandem = _train([axle * (traffic.alpha_Q or 1.0)] * 2, [1.2])
    return [replace(tandem, lane_load=lane_load * _KN * (1.0 if traffic.alpha_q is None else traffic.alpha_q))]


def _load_model_71(traffic: Traffic, roadway: Roadway) -> list[Vehicle]:
    """EN 1991-2, 6.3.2."""
    unit = _KN * (traffic.alpha or 1.0)
    return [
        replace(_train([250] * count, [1.6] * (count - 1), unit), lane_load=80 * unit, lane_gap=0.8)
        for count in ((4, 3, 2, 1) if traffic.fewer_axles else (4,))
    ]


def _blocks(load: float, length: float, gap: float) -> Callable[[Traffic, Roadway], list[Vehicle]]:
    """EN 1991-2, 6.3.3."""
    return lambda traffic, roadway: [
        replace(_train([load * length * (traffic.alpha or 1.0)] * 2, [length + gap]), spread=length)
    ]


def _hl_93(traffic: Traffic, roadway: Roadway) -> list[Vehicle]:
    """AASHTO LRFD, 3.6.1.2 and 3.6.1.3.1; the two tandems are those of its commentary."""

    def vehicle(name: str, kips: list[int], feet: _Spacings, share: float = 1.0) -> Vehicle:
        return replace(
            _truck([share * load for load in kips], feet),
            name=name,
            lane_load=share * 0.64 * _KIP / _FOOT,
            only_for="two-trucks" if name.startswith("two-") else None,
        )

    vehicles = [vehicle("truck", [8, 32, 32], [14, (14, 30)]), vehicle("tandem", [25, 25], [4])]
    if traffic.two_trucks is not False:
        vehicles.append(vehicle("two-trucks", [8, 32, 32] * 2, [14, 14, (50, math.inf), 14, 14], 0.9))
    if traffic.two_tandems:
        vehicles.append(vehicle("two-tandems", [25] * 4, [4, (26, 40), 4]))
    return vehicles


def _hs_20(traffic: Traffic, roadway: Roadway) -> list[Vehicle]:
    lane = Vehicle(name="lane", axles=(18 * _KIP,), spacings=(), lane_load=0.64 * _KIP / _FOOT, only_for="moments")
    vehicles = [
        replace(_truck([8, 32, 32], [14, (14, 30)]), name="truck"),
        lane,
        replace(lane, axles=(26 * _KIP,), only_for="others"),
    ]
    if roadway.span_ends:
        twice = replace(lane, axles=lane.axles * 2, spacings=((0.0, math.inf),), only_for="least-moments")
        vehicles.append(replace(twice, span_ends=roadway.span_ends))
    return vehicles


def wagon_count(traffic: Traffic, roadway: Roadway) -> int:
    """A train without end needs one wagon more than covers the path."""
    length = _WAGONS[traffic.category or "A"][1] + 2 * _BOGIE + _BETWEEN_WAGONS
    return traffic.wagons or math.ceil(roadway.length / length) + 1


def _wagons(traffic: Traffic, roadway: Roadway) -> list[Vehicle]:
    (axle, inner), count = _WAGONS[traffic.category or "A"], wagon_count(traffic, roadway)
    return [_train([axle] * 4 * count, ([_BOGIE, inner, _BOGIE, _BETWEEN_WAGONS] * count)[:-1], _TONNE)]


def _lorries(traffic: Traffic, roadway: Roadway) -> list[Vehicle]:
    chosen = [number for number in range(1, 6) if traffic.lorry in (None, number)]
    return [replace(_train(*_LORRIES[number - 1]), name=f"lorry {number}") for number in chosen]


def _legal(name: str, kips: Sequence[float], feet: _Spacings) -> ModelRules:
    return ModelRules(f"AASHTO's rating vehicle {name}", _fixed(_truck(kips, feet)), impact=0.33)


def _heavy_lorry(tonnes: int, axle: float) -> ModelRules:
    vehicle = replace(_train([axle] * 3, [1.5, 1.5]), lane_load=15 * _KN, lane_gap=1.5)
    return ModelRules(f"the lorry SLW {tonnes} of DIN 1072, in its lane", _fixed(vehicle))


_ENGINE, _ENGINE_SPACINGS = [40, *[80] * 4, *[52] * 4], [8, 5, 5, 5, 9, 5, 6, 5]
_COOPER = replace(
    _truck(_ENGINE * 2, [*_ENGINE_SPACINGS, 8, *_ENGINE_SPACINGS]),
    lane_load=8 * _KIP / _FOOT,
    lane_gap=5 * _FOOT,
    lane_ahead=False,
)

MODELS: dict[TrafficModel, ModelRules] = {
    "LM1": ModelRules(
        "Load Model 1 of EN 1991-2",
        _load_model_1,
        ("lane", "carriageway", "alpha_Q", "alpha_q"),
        impact_on_line_loads=False,
    ),
    "LM71": ModelRules(
        "Load Model 71 of EN 1991-2, on one track",
        _load_model_71,
        ("alpha", "fewer_axles"),
        impact_on_line_loads=False,
        drops_relieving_axles=True,
        rail=True,
    ),
    "HL-93": ModelRules(
        "one lane of AASHTO's HL-93",
        _hl_93,
        ("two_trucks", "two_tandems"),
        impact=0.33,
        impact_on_line_loads=False,
        drops_relieving_axles=True,
    ),
    "HS20": ModelRules("one lane of AASHTO's HS20", _hs_20, impact=0.3),
    "Type3": _legal("Type 3", [16, 17, 17], [15, 4]),
    "Type3S2": _legal("Type 3S2", [10, *[15.5] * 4], [11, 4, 22, 4]),
    "Type3-3": _legal("Type 3-3", [12, 12, 12, 16, 14, 14], [15, 4, 15, 16, 4]),
    "SU4": _legal("SU4", [12, 8, 17, 17], [10, 4, 4]),
    "SU5": _legal("SU5", [12, 8, 8, 17, 17], [10, 4, 4, 4]),
    "SU6": _legal("SU6", [11.5, 8, 8, 17, 17, 8], [10, 4, 4, 4, 4]),
    "SU7": _legal("SU7", [11.5, 8, 8, 17, 17, 8, 8], [10, 4, 4, 4, 4, 4]),
    "EV2": _legal("EV2", [24, 33.5], [15]),
    "EV3": _legal("EV3", [24, 31, 31], [15, 4]),
    "Cooper-E80": ModelRules("Cooper's E80, on one track", _fixed(_COOPER), rail=True),
    "SLW60": _heavy_lorry(60, 200),
    "SLW30": _heavy_lorry(30, 100),
    "SW/0": ModelRules("Load Model SW/0 of EN 1991-2, on one track", _blocks(133, 15, 5.3), ("alpha",), rail=True),
    "SW/2": ModelRules("Load Model SW/2 of EN 1991-2, on one track", _blocks(150, 25, 7), ("alpha",), rail=True),
    "EN15528": ModelRules(
        "a train of the reference wagons of EN 15528",
        _wagons,
        ("category", "wagons"),
        drops_relieving_axles=True,
        rail=True,
    ),
    "FLM3": ModelRules("Fatigue Load Model 3 of EN 1991-2", _fixed(_train([120] * 4, [1.2, 6, 1.2]))),
    "FLM4": ModelRules("Fatigue Load Model 4 of EN 1991-2", _lorries, ("lorry", "mix")),
    "HL-93-fatigue": ModelRules("AASHTO's fatigue truck", _fixed(_truck([8, 32, 32], [14, 30])), impact=0.15),
}
