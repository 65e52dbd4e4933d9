"""From a fatigue request to its answer."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tragwerk.assessment.fatigue.request import FatigueRequest
from tragwerk.assessment.fatigue.response import DetailLife, FatigueResponse, Passage, StressCycles, StressPeaks
from tragwerk.assessment.fatigue.stresses import crossing_vehicles, stress_lines
from tragwerk.bridges.influence import read_bridge
from tragwerk.codes.fatigue import StrengthCurve, remaining_life
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.moving.histories import History, histories
from tragwerk.mechanics.moving.vehicles import Direction, Vehicle
from tragwerk.mechanics.piecewise import EQUAL_VALUES
from tragwerk.wire.context import Context
from tragwerk.wire.errors import listed, token
from tragwerk.wire.ids import IdIndex

_WORK_OF_A_POINT = 16
_WORK_OF_A_HISTORY = 1_000


class _Crossing(NamedTuple):
    """One vehicle's histories at all details, in each direction that it may take."""

    vehicle: Vehicle
    share: float
    by_direction: dict[Direction, list[History]]


def assess_fatigue(request: FatigueRequest, context: Context) -> FatigueResponse:
    ids = IdIndex((detail.id for detail in request.details), "/details", "detail").ids
    names = IdIndex((vehicle.id for vehicle in request.vehicles), "/vehicles", "vehicle")
    past, per_year = _passages(request, names, context)
    bridge = read_bridge(request, context)
    (lines, areas, moduli), crossings, work = stress_lines(request, bridge, context), [], 0
    for index, each in enumerate(request.vehicles):
        own = []
        for vehicle, share in crossing_vehicles(each.traffic, bridge, context, f"/vehicles/{index}/traffic"):
            work += _WORK_OF_A_POINT * len(lines.pieces) * vehicle.cost + _WORK_OF_A_HISTORY * len(ids)
            context.limits.require("work", work, f"/vehicles/{index}/traffic")
            ways = {way: histories(lines, vehicle, way) for way in vehicle.distinct_directions}
            own.append(_Crossing(vehicle, share, ways))
        crossings.append(own)

    details, growth = {}, request.future.growth if request.future else 0.0
    for number, (name, detail) in enumerate(zip(ids, request.details, strict=True)):
        curve = StrengthCurve.of(detail.category)
        gamma = detail.gamma_Mf or request.gamma_Mf or curve.gamma_Mf
        passages = [_passage(own, number, curve, gamma) for own in crossings]
        damage, yearly = (float(count @ [passage.damage for passage in passages]) for count in (past, per_year))
        details[name] = DetailLife(
            damage=damage,
            damage_per_year=yearly,
            remaining_life=remaining_life(damage, yearly, growth),
            below_limit=all(gamma * passage.max_range <= curve.limit for passage in passages),
            limit=curve.limit,
            A=areas[number],
            Wy=moduli[number],
            gamma_Mf=gamma,
            vehicles=dict(zip(names.ids, passages, strict=True)),
        )
    _warn(request, details, context)
    lives = {name: each.remaining_life for name, each in details.items() if each.remaining_life is not None}
    governing = min(lives, key=lambda name: (lives[name], -details[name].damage), default=None)
    return FatigueResponse(
        units=context.units,
        warnings=context.warnings,
        passes=all(each.damage < 1 for each in details.values()),
        remaining_life=None if governing is None else lives[governing],
        governing=governing,
        length=bridge.length,
        details=details,
    )


def _passages(request: FatigueRequest, names: IdIndex, context: Context) -> tuple[Floats, Floats]:
    """By vehicle: all past passages, and those of the first future year."""
    past, per_year = np.zeros((2, len(names)))
    for index, period in enumerate(request.history):
        for name, count in period.passages.items():
            past[names.find(name, f"/history/{index}/passages/{token(name)}")] += period.years * count
    for name, count in request.future.passages.items() if request.future else ():
        per_year[names.find(name, f"/future/passages/{token(name)}")] = count
    if request.future is None:
        context.warn("no-passages", "There is no 'future' traffic, so no remaining life was found.")
    elif idle := [name for name, counts in zip(names.ids, past + per_year, strict=True) if not counts]:
        context.warn("no-passages", f"The vehicles {listed(idle)} have no passages, and so add no damage.")
    return past, per_year


def _passage(crossings: Sequence[_Crossing], detail: int, curve: StrengthCurve, gamma: float) -> Passage:
    def harm(ranges: Floats) -> tuple[float, ...]:
        """Equal but for round-off, mirrored histories tie. Below the cut-off the greater range is the worse."""
        found = (1 / curve.endurance(gamma * ranges)).sum(), ranges.max(initial=0.0)
        return tuple(float(f"{value:.9e}") for value in found)

    cycles, peaks = [], []
    for vehicle, share, by_direction in crossings:
        counted = {way: found[detail].ranges() for way, found in by_direction.items()}
        way = max(counted, key=lambda way: harm(counted[way]))
        position, stress = by_direction[way][detail].turning_points()
        cycles += [(size, share) for size in counted[way].tolist()]
        at = position.round(12).tolist()
        peaks.append(StressPeaks(vehicle=vehicle.name, share=share, direction=way, position=at, stress=stress.tolist()))
    sizes, counts = _merged(cycles)
    endurance = curve.endurance(gamma * sizes)
    return Passage(
        cycles=[
            StressCycles(range=size, count=round(count, 12), endurance=None if math.isinf(most) else most)
            for size, count, most in zip(sizes.tolist(), counts.tolist(), endurance.tolist(), strict=True)
        ],
        max_range=float(sizes.max(initial=0.0)),
        damage=float((counts / endurance).sum()),
        peaks=peaks,
    )


def _merged(cycles: list[tuple[float, float]]) -> tuple[Floats, Floats]:
    """The distinct ranges, descending, and their counts."""
    sizes, counts = np.reshape(sorted(cycles, reverse=True), (-1, 2)).T
    first = np.diff(sizes, prepend=np.inf) < -EQUAL_VALUES * sizes.max(initial=0.0)
    return sizes[first], np.bincount(first.cumsum() - 1, counts).astype(float)


def _warn(request: FatigueRequest, details: dict[str, DetailLife], context: Context) -> None:
    if idle := [name for name, each in details.items() if not any(p.max_range for p in each.vehicles.values())]:
        context.warn("not-rated", f"No vehicle stresses the details {listed(idle)}. Check their places.")
    if request.beam and (request.beam.loads or any(support.settlement for support in request.beam.supports)):
        context.warn("field-unused", "/beam: Its own loads change no stress range, and compression counts in full.")
