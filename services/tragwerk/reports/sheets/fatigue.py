"""The report of a fatigue assessment."""

import math
from collections.abc import Iterator

from tragwerk.assessment.fatigue.request import FatigueDetail, FatigueRequest
from tragwerk.assessment.fatigue.response import DetailLife, FatigueResponse
from tragwerk.reports.numbers import number
from tragwerk.reports.sheets.blocks import Block, Cell, Derivation, Fact, Facts, Findings, Omission, Subheading, Value
from tragwerk.reports.sheets.bridges import structure_in_words
from tragwerk.reports.sheets.tables import Column, Sheet, foremost, joined
from tragwerk.wire.dimensions import AREA, SECTION_MODULUS, STRESS

_MOST_DETAILS = 12
_EUROCODE = (
    "A numbered category is Δσc of EN 1993-1-9, in MPa. With Δσ = γMf × range, N = 2·10⁶ (Δσc / Δσ)³ down to "
    "ΔσD = 0.737 Δσc, then 5·10⁶ (ΔσD / Δσ)⁵ down to 0.549 ΔσD. Smaller ranges do no damage."
)
_AASHTO = "A lettered category is AASHTO's. With Δσ = γMf × range, N = A / Δσ³, without a cut-off."


def fatigue(request: FatigueRequest, response: FatigueResponse, sheet: Sheet) -> Findings:
    method = [
        "A detail's stress is its distribution × (N / A ± My / Wy) of the net section. Each vehicle crosses alone, in "
        "the more harmful direction. Its exact stress history is counted by rainflow as a closed loop (ASTM E1049), "
        "with compression in full, and the damage is Miner's sum of count / N.",
        *dict.fromkeys(_AASHTO if isinstance(detail.category, str) else _EUROCODE for detail in request.details),
        *structure_in_words(request),
    ]
    pairs = list(zip(request.details, response.details.values(), strict=True))
    results: list[Block | None] = [
        sheet.table(
            "Details",
            [
                *(Column(label, digits=4) for label in ("Detail", "Category", "γMf", "Damage D", "Per year d")),
                *(Column("Fatigue limit", STRESS), Column("All below it"), Column("Remaining life")),
            ],
            pairs,
            lambda pair: (
                *(str(pair[0].id), pair[0].category, pair[1].gamma_Mf, pair[1].damage, pair[1].damage_per_year),
                *(pair[1].limit, pair[1].below_limit, Cell(_years(pair[1].remaining_life), pair[1].damage >= 1)),
            ),
        )
    ]
    shown = foremost(pairs, _MOST_DETAILS, lambda pair: -(math.inf if (n := pair[1].remaining_life) is None else n))
    if len(shown) < len(pairs):
        results.append(Omission(f"Of {len(pairs):,} details, the {len(shown)} with the shortest life are worked out."))
    for detail, life in shown:
        results += _detail(request, detail, life, sheet)
    life_of = _years(response.remaining_life) + (f", of {response.governing}" if response.governing else "")
    return Findings(method=method, results=results, summary=[Fact("Shortest remaining life", life_of)])


def _years(life: float | None) -> str:
    return "no future damage" if life is None else f"{number(life)} years" if life else "used up"


def _detail(request: FatigueRequest, detail: FatigueDetail, life: DetailLife, sheet: Sheet) -> Iterator[Block | None]:
    yield Subheading(f"Detail {detail.id}")
    figures = (("Net area", life.A, AREA), (f"Net modulus to the {detail.fibre} fibre", life.Wy, SECTION_MODULUS))
    yield Facts("", [Fact(label, sheet.show(value, dimension)) for label, value, dimension in figures if value])
    crossings = [(name, peaks) for name, passage in life.vehicles.items() for peaks in passage.peaks]
    facts = [
        Fact(
            f"{name}, {peaks.vehicle}, {number(100 * peaks.share)} %" if peaks.vehicle else name,
            f"{joined(map(number, peaks.stress))} {sheet.unit(STRESS)}, running {peaks.direction}",
        )
        for name, peaks in crossings[:40]
    ]
    yield Facts("The stress's turning points", facts)
    yield sheet.table(
        "Cycles of one passage",
        [Column("Vehicle"), Column("Range", STRESS), *(Column(label, digits=4) for label in ("Count", "N", "Damage"))],
        [(name, cycles) for name, passage in life.vehicles.items() for cycles in passage.cycles],
        lambda row: (
            row[0],
            row[1].range,
            row[1].count,
            row[1].endurance,
            row[1].count / (row[1].endurance or math.inf),
        ),
    )
    future = request.future.passages if request.future else {}
    rows = [
        (
            name,
            each.damage,
            float(sum(p.years * p.passages.get(name, 0) for p in request.history)),
            future.get(name, 0.0),
        )
        for name, each in life.vehicles.items()
    ]
    labels = ("Vehicle", "Damage of a passage", "Past passages", "Part of D", "Passages a year", "Part of d")
    yield sheet.table(
        "Miner's sum",
        [Column(label, digits=4) for label in labels],
        rows,
        lambda row: (*row[:3], row[1] * row[2], row[3], row[1] * row[3]),
    )
    if life.remaining_life and request.future:
        growth, values = request.future.growth, {"D": life.damage, "d": life.damage_per_year, "T": life.remaining_life}
        formula = "T = ln(1 + g * (1 - D) / d) / ln(1 + g)" if growth else "T = (1 - D) / d"
        known = {symbol: Value(value, "") for symbol, value in (values | ({"g": growth} if growth else {})).items()}
        yield Derivation("Remaining life T, in years", "Miner's rule", formula, known)
