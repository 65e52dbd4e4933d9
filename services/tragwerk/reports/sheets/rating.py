"""The report of a load rating."""

from collections.abc import Iterator

from tragwerk.assessment.rating.request import RatingRequest
from tragwerk.assessment.rating.response import EffectRating, RatingResponse, VehicleRating
from tragwerk.reports.numbers import number, quantity, rating_factor
from tragwerk.reports.sheets.blocks import (
    Block,
    Cell,
    Derivation,
    Fact,
    Facts,
    Findings,
    Omission,
    Subheading,
    Value,
    Verdict,
)
from tragwerk.reports.sheets.bridges import placement_facts, structure_in_words, traffic_in_words
from tragwerk.reports.sheets.tables import AT, Column, Sheet, foremost, joined
from tragwerk.wire.dimensions import FORCE, LENGTH, MOMENT

_MOST_VEHICLES = 20
_RESERVATIONS = ("not-rated", "no-dead-load", "no-dynamic-allowance", "two-trucks-not-applied", "sw0-not-checked")


def rating(request: RatingRequest, response: RatingResponse, sheet: Sheet) -> Findings:
    factors = response.factors
    source = f"the greatest forces that pass the checks of {response.standard}" if response.standard else "given"
    method = [
        f"Load rating by the method {request.method}. Each vehicle is rated alone, at its exact worst position, for "
        "every member and effect. A rating factor is within 0.1 % of the least over all sections.",
        f"Permanent loads count {number(factors.dead)} times and surfacing {number(factors.surfacing)} times; where "
        f"they relieve an effect, {number(factors.dead_favourable)} and {number(factors.surfacing_favourable)} times.",
        f"The capacities are {source}, times their condition factor. Rivets, gussets and bearings are not rated.",
        *structure_in_words(request),
    ]
    results: list[Block | None] = [
        sheet.table(
            "Vehicles",
            [
                *(Column(label) for label in ("Vehicle", "Live factor", "Rating factor", "Member", "Effect")),
                *(Column(label, FORCE) for label in ("Weight", "Permissible", "Posting")),
            ],
            response.vehicles.items(),
            lambda item: (
                *(item[0], number(item[1].live_factor), _cell(item[1].rating_factor)),
                *(item[1].governing.member, item[1].governing.effect),
                *(item[1].weight, item[1].permissible_weight, item[1].posting_weight),
            ),
        )
    ]
    rated = list(zip(request.vehicles, response.vehicles.values(), strict=True))
    shown = foremost(rated, _MOST_VEHICLES, lambda pair: -pair[1].rating_factor)
    if len(shown) < len(rated):
        results.append(Omission(f"Of {len(rated):,} vehicles, the {len(shown)} with the lowest rating are worked out."))
    for vehicle, found in shown:
        results += [Subheading(f"Vehicle {vehicle.id}: {traffic_in_words(vehicle.traffic)}"), *_vehicle(found, sheet)]
    worst = response.vehicles[response.governing].governing
    least = f"{rating_factor(response.rating_factor)}, of {response.governing}: {worst.effect} in {worst.member}"
    return Findings(
        method=method, results=results, summary=[Fact("Least rating factor", least)], verdict=_verdict(response)
    )


def _verdict(response: RatingResponse) -> Verdict:
    if failing := [name for name, each in response.vehicles.items() if each.rating_factor < 1]:
        return Verdict(False, f"The rating factor is below 1 for {joined(failing)}.")
    open_ = dict.fromkeys(notice.code for notice in response.warnings if notice.code in _RESERVATIONS)
    text = "Every vehicle has a rating factor of at least 1."
    return Verdict(True, text + (f" See the warnings {joined(open_)}." if open_ else ""), reserved=bool(open_))


def _cell(factor: float) -> Cell:
    return Cell(rating_factor(factor), factor < 1)


def _vehicle(found: VehicleRating, sheet: Sheet) -> Iterator[Block | None]:
    member, effect = found.governing.member, found.governing.effect
    worst = found.members[member][effect]
    place = f"{member} at {sheet.show(worst.at, LENGTH)}"
    if worst.forces is None:
        yield _derivation(effect, worst, found.live_factor, place)
    else:
        forces = (("N", worst.forces.N, FORCE), ("Vz", worst.forces.Vz, FORCE), ("My", worst.forces.My, MOMENT))
        caption = f"Forces that bring {worst.check or 'the sum of their utilizations'} to 1, in {place}"
        yield Facts(caption, [Fact(symbol, sheet.show(value, dimension)) for symbol, value, dimension in forces])
    if check := found.check:
        values = {symbol: Value(each.value, each.unit) for symbol, each in check.values.items()}
        title = f"The capacity, before its condition factor: {worst.check}"
        yield Derivation(title, check.clause, check.formula, values, check.utilization, place)
    unit = worst.unit or sheet.unit(MOMENT)
    yield placement_facts("The vehicle's effect there", worst.placement, unit, abs(worst.placement.value), sheet)
    rows = [(name, kind, each) for name, effects in found.members.items() for kind, each in effects.items()]
    yield sheet.table(
        "Ratings",
        [Column("Member"), Column("Effect"), AT, *map(Column, ("Capacity", "Dead", "Live", "Check", "Rating factor"))],
        rows,
        lambda row: (
            *(row[0], row[1], row[2].at),
            *(quantity(value, row[2].unit) for value in (row[2].capacity, row[2].dead, row[2].live)),
            *(row[2].check, _cell(row[2].rating_factor)),
        ),
        rank=lambda row: -row[2].rating_factor,
        note="Rating factor = (capacity − dead) / live. All three are factored, and positive toward failure.",
    )


def _derivation(effect: str, found: EffectRating, live_factor: float, place: str) -> Derivation | None:
    if not found.live:
        return None
    own = abs(found.placement.value)
    values = {
        "gamma_L": Value(live_factor, ""),
        "g": Value(found.live / (live_factor * own), ""),
        "E": Value(own, found.unit),
        "L": Value(found.live, found.unit),
        "C": Value(found.capacity, found.unit),
        "D": Value(found.dead, found.unit),
        "r": Value(found.rating_factor, ""),
    }
    legend = "C is the capacity, D the factored dead effect, E the vehicle's, and g its distribution"
    formula = f"L = gamma_L * g * E; r = {'(C - D) / L' if found.rating_factor else 'max((C - D) / L, 0)'}"
    return Derivation(f"Rating factor r for {effect}", legend, formula, values, place=place)
