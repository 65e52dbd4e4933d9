"""From a selection's request to its answer."""

import math
from typing import Any

import numpy as np

from tragwerk.catalogue import GRAVITY
from tragwerk.codes import PASSES_UP_TO, WorkedCheck
from tragwerk.codes.standards import STANDARDS
from tragwerk.sections import CrossSection
from tragwerk.sizing.candidates import Candidates, resolve_candidates
from tragwerk.sizing.results import check_result, gap_refusal, warn_of_remarks
from tragwerk.sizing.search import Entry
from tragwerk.sizing.selection.beam import AssessedBeams
from tragwerk.sizing.selection.beam_report import (
    selected_analysis,
    selected_reactions,
    selected_seats,
    warn_of_free_flange,
)
from tragwerk.sizing.selection.capacity import selected_capacity
from tragwerk.sizing.selection.column import AssessedColumns
from tragwerk.sizing.selection.kinds import trial_of
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.sizing.selection.response import PassingSection, RequiredProperties, SelectedSection, SelectionResponse
from tragwerk.sizing.selection.trials import Assessed
from tragwerk.sizing.standards import resolve_standard, warn_of_annex
from tragwerk.sizing.traffic.on_beam import with_traffic
from tragwerk.sizing.traffic.positions import warn_of_idle_gamma
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid
from tragwerk.wire.resolving import resolve_material, resolve_pressure


def select_section(request: SelectionRequest, context: Context) -> SelectionResponse:
    material = resolve_material(request.material, "/material")
    standard = resolve_standard(request.code, request.options, material, overstress=request.overstress)
    warn_of_annex(request.code, request.options, context)
    if gap := standard.material_gap():
        raise gap_refusal(gap, "")
    candidates = resolve_candidates(request, standard, context)
    given, positions = request.beam, None
    if request.traffic is None:
        warn_of_idle_gamma(
            request.options, (load.action for load in (given.loads if given else request.loads or ())), context
        )
    else:
        request, positions = with_traffic(request, standard, candidates, context)
    trial = trial_of(request, standard, candidates, context)
    pressure = _bearing_pressure(request)
    selected, *others = trial.lightest(or_nearest=request.on_failure == "answer" or bool(request.capacity_of))

    outcome, column = selected.outcome, selected.column
    warn_of_remarks(outcome.found, column, context)
    workings = outcome.found.workings(column)
    if not workings:
        context.warn("nothing-checked", "No force acts, so no check applies.")
    checks = {}
    for working in workings:
        combination, at = outcome.origin(working, column)
        checks[working.name] = check_result(working, context.units, combination=combination, at=at)
    analysis = bearings = None
    reactions = outcome.trial.reactions(selected.candidate) if isinstance(outcome, AssessedColumns) else []
    if isinstance(outcome, AssessedBeams):
        warn_of_free_flange(request, outcome, selected, context)
        bearings = selected_seats(request, pressure, outcome, selected, context)
        reactions = selected_reactions(outcome, selected)
        analysis = selected_analysis(outcome, selected, context, given if positions else None)
    capacity = None
    if request.capacity_of:
        capacity = selected_capacity(request, standard, candidates.only(np.array([selected.candidate])), context)
    return SelectionResponse(
        units=context.units,
        warnings=context.warnings,
        standard=standard.title,
        passes=selected.utilization <= PASSES_UP_TO,
        capacity=capacity,
        required=_required(request, candidates.sections.sections[selected.candidate], workings),
        selected=SelectedSection(
            **_summary(selected, candidates),
            count=request.count,
            governing=selected.outcome.governing(selected.column),
            checks=checks,
        ),
        alternatives=[
            PassingSection(
                **_summary(entry, candidates), count=request.count, governing=entry.outcome.governing(entry.column)
            )
            for entry in others
        ],
        reactions=reactions,
        bearings=bearings,
        analysis=analysis,
        traffic_positions=positions,
    )


def _bearing_pressure(request: SelectionRequest) -> float | None:
    bearing = request.bearing
    if bearing is None:
        return None
    if bearing.length is not None and STANDARDS[request.code].bearing_check is None:
        raise invalid("/bearing/length", f"A bearing's 'length' is not checked under the code '{request.code}'.")
    if bearing.allowable_pressure is not None:
        return resolve_pressure(bearing.allowable_pressure, "/bearing/allowable_pressure")
    if bearing.length is None:
        raise invalid(
            "/bearing/allowable_pressure", "Give the masonry's 'allowable_pressure', or the bearing's 'length'."
        )
    return None


def _summary(entry: Entry[Assessed], candidates: Candidates) -> dict[str, Any]:
    section, weight = candidates.sections.sections[entry.candidate], float(candidates.weights[entry.candidate])
    return {
        "profile": section.id,
        "index": None if candidates.listed is None else int(candidates.listed[entry.candidate]),
        "mass": None if math.isnan(weight) else weight / GRAVITY,
        "h": section.h,
        "utilization": entry.utilization,
    }


def _required(request: SelectionRequest, section: CrossSection, workings: list[WorkedCheck]) -> RequiredProperties:
    """Each property of the selected profiles, times the utilization of the checks that are proportional to it."""
    by_name = {working.name: working for working in workings}

    def needed(value: float | None, names: tuple[str, ...], factor: float = 1.0) -> float | None:
        used = [by_name[name].utilization for name in names if name in by_name]
        return request.count * value * max(used) * factor if value and used else None

    bending = by_name.get("bending")
    elastic = bending and (bending.kind == "stress" or bending.values.keys() & {"Wel_y", "Weff_y"})
    return RequiredProperties(
        W=needed(section.Wy if elastic else section.Wpl_y, ("bending",), 1 + request.overstress),
        I=needed(section.Iy, ("deflection", "variable-deflection")),
        A=needed(section.A, ("tension", "compression"), 1 + request.overstress),
    )
