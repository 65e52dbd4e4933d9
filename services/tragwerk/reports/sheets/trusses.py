"""The reports of trusses, queen-post frames and Vierendeel girders."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from tragwerk.reports.numbers import number, utilization
from tragwerk.reports.sheets.blocks import Block, Derivation, Fact, Findings, Omission, Value, Verdict
from tragwerk.reports.sheets.lines import line_blocks
from tragwerk.reports.sheets.tables import ABSENT, Column, Sheet, joined, magnitude, tied
from tragwerk.trusses.loads import ChordLineLoad, LoadedRequest, all_loads
from tragwerk.trusses.request import QueenPostRequest, TrussRequest, VierendeelRequest
from tragwerk.trusses.response import (
    DeflectionMeasure,
    Envelope,
    EnvelopeResponse,
    LiveStretch,
    QueenPostResponse,
    TrussBar,
    TrussResponse,
    VierendeelResponse,
)
from tragwerk.wire.dimensions import DISPLACEMENT, FORCE, LENGTH, MOMENT, STRESS, Dimension

_MOST_CASES = 4
_LOADING = {
    "direct": "Loads act where they stand, and bend the members between the nodes.",
    "cross-beams": "Cross-beams bring the loads to the nodes by the lever rule.",
}
_AXIAL = {"rigid": "Members keep their length.", "elastic": "Members change their length with their normal force."}


class _Effect(NamedTuple):
    name: str
    envelope: Envelope


def truss(request: TrussRequest, response: TrussResponse, sheet: Sheet) -> Findings:
    method = ["First-order analysis of a plane truss with pinned joints. Loads reach the nodes by the lever rule."]
    if request.live:
        by_nodes = request.live_placement == "nodes"
        method.append(
            "Each node's share of the live load is on or off."
            if by_nodes
            else "The live load ends at the load divides."
        )
    if request.truss.counters:
        panels = joined(map(str, response.counter_panels)) or "none"
        method.append(f"Diagonals carry only {request.truss.counters}. Panels with a counter-diagonal: {panels}.")
    return Findings(
        method=[*method, *_loads(request)],
        summary=[*_bar_summary(response.bars, sheet), *_deflection_summary(response, sheet)],
        results=[*_bars(response.bars, sheet), *_shared(response, sheet)],
    )


def queen_post(request: QueenPostRequest, response: QueenPostResponse, sheet: Sheet) -> Findings:
    beam = response.beam
    method = [
        f"First-order analysis of a continuous beam, stiffened by pin-ended posts and struts. {_AXIAL[response.axial]}",
        _LOADING[request.loading],
        *_loads(request),
    ]
    shears = [_Effect(f"{n}, {end}", getattr(bay, end)) for n, bay in beam.shear.items() for end in ("start", "end")]
    stresses = [
        _Effect(f"{node}, {edge}", getattr(stress, edge))
        for node, stress in (beam.stress or {}).items()
        for edge in ("top", "bottom")
    ]
    results = [
        *_bars(response.bars, sheet),
        *_envelopes("Thrust of the struts", "", [_Effect("Thrust", response.thrust)], FORCE, sheet),
        *_envelopes("Moments in the beam", "Node", _effects(beam.moment), MOMENT, sheet),
        *_envelopes("Shear forces in the beam", "Bay", shears, FORCE, sheet),
        *_envelopes("Edge stresses at the nodes; a bay's may be greater", "Node", stresses, STRESS, sheet),
        *_shared(response, sheet),
    ]
    summary = [sheet.extremes("Moment in the beam", beam.moment_extremes, MOMENT), *_bar_summary(response.bars, sheet)]
    findings = Findings(method=method, summary=[*summary, *_deflection_summary(response, sheet)], results=results)
    if measure := beam.deflection_measure:
        findings.checks = [_stiffness(measure, sum(request.frame.bays), sheet)]
        text = f"Stiffness only: utilization {utilization(measure.utilization)}. No strength is checked."
        findings.verdict = Verdict(measure.passes, text)
    return findings


def vierendeel(request: VierendeelRequest, response: VierendeelResponse, sheet: Sheet) -> Findings:
    method = [
        f"First-order analysis of a plane frame with rigid joints, on the members' axes. {_AXIAL[response.axial]}",
        _LOADING[request.loading],
        *_loads(request),
        "M is positive with tension at a chord's underside and a vertical's right side. The tables hold the members' "
        "ends; a directly loaded chord may have a greater moment between them.",
    ]
    ends = [(f"{name} at {end.node}", end) for name, m in response.members.items() for end in (m.start, m.end)]
    summary: list[Fact] = []
    results: list[Block | None] = []
    for label, part, dimension in (
        ("Moments", "M", MOMENT),
        ("Shear forces", "V", FORCE),
        ("Normal forces", "N", FORCE),
    ):
        effects = [_Effect(name, getattr(end, part)) for name, end in ends]
        summary.append(_range(f"{label} at the ends", effects, dimension, sheet))
        results += _envelopes(f"{label} at the members' ends", "Member", effects, dimension, sheet, placed=part == "M")
    return Findings(
        method=method,
        summary=[*summary, *_deflection_summary(response, sheet)],
        results=[*results, *_shared(response, sheet)],
    )


def _loads(request: LoadedRequest) -> list[str]:
    sentences = ["No load is factored, no own weight is added, and no strength or buckling is checked."]
    if request.live or request.cases:
        sentences.append(
            "The dead load always acts. For each max and min the live load stands where it does harm, and each further "
            "case acts whole if it does; of a group of cases, at most one."
        )
    if any(isinstance(load, ChordLineLoad) and load.normal for load in all_loads(request)):
        sentences.append("A normal load is square to its chord, per length of it, and positive toward the truss.")
    return [*sentences, "Loads and deflections are positive downward, reactions upward, and forces in tension."]


def _effects(envelopes: Mapping[str, Envelope]) -> list[_Effect]:
    return [_Effect(*entry) for entry in envelopes.items()]


def _range(label: str, effects: Sequence[_Effect], dimension: Dimension, sheet: Sheet) -> Fact:
    high, low = max(effects, key=lambda e: tied(e.envelope.max)), min(effects, key=lambda e: tied(e.envelope.min))
    scale = magnitude(high.envelope.max, low.envelope.min)
    greatest, least = (sheet.show(value, dimension, scale) for value in (high.envelope.max, low.envelope.min))
    return Fact(label, f"max {greatest} ({high.name});  min {least} ({low.name})")


def _bar_summary(bars: Mapping[str, TrussBar], sheet: Sheet) -> list[Fact]:
    return [_range("Bar forces", [_Effect(name, bar.force) for name, bar in bars.items()], FORCE, sheet)]


def _deflection_summary(response: EnvelopeResponse, sheet: Sheet) -> list[Fact]:
    return [_range("Deflection", _effects(response.deflection), DISPLACEMENT, sheet)] if response.deflection else []


def _bars(bars: Mapping[str, TrussBar], sheet: Sheet) -> Iterator[Block | None]:
    effects = [_Effect(name, bar.force) for name, bar in bars.items()]
    columns = [Column("Nodes"), Column("Length", LENGTH)]
    geometry = {name: (f"{bar.start}–{bar.end}", bar.length) for name, bar in bars.items()}
    return _envelopes("Bar forces", "Bar", effects, FORCE, sheet, placed=True, leading=(columns, geometry))


def _shared(response: EnvelopeResponse, sheet: Sheet) -> Iterator[Block | None]:
    reactions = [
        _Effect(f"{node}, {direction}", envelope)
        for node, reaction in response.reactions.items()
        for direction, envelope in (("upward", reaction.vertical), ("to the right", reaction.horizontal))
    ]
    yield from _envelopes("Reactions", "Node", reactions, FORCE, sheet)
    yield from _envelopes("Deflections", "Node", _effects(response.deflection or {}), DISPLACEMENT, sheet)
    columns = [Column("Node"), Column("x", LENGTH), Column("z", LENGTH)]
    yield sheet.table("Nodes", columns, response.nodes.items(), lambda entry: (entry[0], entry[1].x, entry[1].z))
    yield from line_blocks(response.lines, sheet)


def _envelopes(
    caption: str,
    key: str,
    effects: Sequence[_Effect],
    dimension: Dimension,
    sheet: Sheet,
    *,
    placed: bool = False,
    leading: tuple[Sequence[Column], Mapping[str, Sequence[Any]]] = ((), {}),
) -> Iterator[Block | None]:
    """A table of the effects' parts and totals, and if `placed` of the loads that cause the totals."""
    if not effects:
        return
    cases = list(effects[0].envelope.cases)
    varies = any(effect.envelope.max != effect.envelope.min for effect in effects)
    columns = [Column(key), *leading[0], Column("Dead", dimension), Column("All live", dimension, optional=True)]
    columns += [Column(case, dimension) for case in cases[:_MOST_CASES]]
    columns += [Column("max", dimension), Column("min", dimension)] * varies
    columns += [Column("Loaded for max"), Column("Loaded for min")] * (varies and placed)

    def row(effect: _Effect) -> list[Any]:
        found = effect.envelope
        cells = [effect.name, *leading[1].get(effect.name, ()), found.dead, found.live_full]
        cells += [found.cases[case] for case in cases[:_MOST_CASES]] + [found.max, found.min] * varies
        if varies and placed:
            cells += [_acting(found.max_loaded, found.max_cases), _acting(found.min_loaded, found.min_cases)]
        return cells

    note = f"Loaded: the nodes or stretches (in {sheet.units.length}) with live load, and the cases that act."
    yield sheet.table(
        caption,
        columns,
        effects,
        row,
        rank=lambda effect: magnitude(effect.envelope.max, effect.envelope.min),
        note=note if varies and placed else "",
    )
    if placed and len(cases) > _MOST_CASES:
        yield Omission(f"Of {len(cases)} cases, the first {_MOST_CASES} have a column. All count in max and min.")


def _acting(loaded: Sequence[str | LiveStretch], cases: Sequence[str]) -> str:
    places = _runs([at for at in loaded if isinstance(at, str)])
    for at in loaded:
        if isinstance(at, LiveStretch):
            start = f"{number(at.start)} to " if at.end > at.start else "at "
            places.append(f"{at.chord or ''} {start}{number(at.end)}".lstrip())
    return joined([*places, *cases]) or ABSENT


def _runs(nodes: Sequence[str]) -> list[str]:
    """Nodes that are numbered in a row, as `T1 to T11`."""

    def run_of(entry: tuple[int, str]) -> object:
        numbered = re.fullmatch(r"(\D*)([0-9]{1,9})", entry[1])
        return (numbered[1], int(numbered[2]) - entry[0]) if numbered else entry

    runs = ([node for _, node in run] for _, run in groupby(enumerate(nodes), run_of))
    return [f"{run[0]} to {run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs]


def _stiffness(measure: DeflectionMeasure, span: float, sheet: Sheet) -> Derivation:
    values = {"delta": sheet.value(measure.movement, DISPLACEMENT), "L": sheet.value(span, LENGTH)}
    values["n"] = Value(1 / measure.limit, "")
    place = (
        f"δ is the greatest sum of the movements of {' and '.join(measure.nodes)}, as magnitudes, in one load state."
    )
    formula = "utilization = n * delta / L"
    return Derivation("Stiffness", "Müller's measure", formula, values, measure.utilization, place)
