"""A beam's candidates on trial: every check, in every combination and pattern that can govern."""

from copy import copy
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tragwerk.beams.layout import lay_out
from tragwerk.beams.request import Beam
from tragwerk.codes import BEARING_CHECKS, LOAD_HEIGHTS, Standard, States, WorkedCheck
from tragwerk.codes.combinations import Combination
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.pieces import Pieces
from tragwerk.sizing.candidates import Candidates, take
from tragwerk.sizing.combinations.beam_cases import BeamCases
from tragwerk.sizing.combinations.scenarios import Places, Scenarios, patterned
from tragwerk.sizing.combinations.span_patterns import span_patterns
from tragwerk.sizing.deflection import limit_lengths
from tragwerk.sizing.free_ends import FreeEndedBeam, free_ended_beams
from tragwerk.sizing.selection.bearings import BeamBearings
from tragwerk.sizing.selection.effects import BeamEffects, SolvedCases
from tragwerk.sizing.selection.frequency import FREQUENCY_CHECK, BeamFrequencies
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.sizing.selection.restraints import beam_segments, free_ends, unbraced_segments
from tragwerk.sizing.selection.strength import (
    deflection_states,
    find_peaks,
    loaded_beams,
    member_states,
    section_states,
)
from tragwerk.sizing.selection.trials import Assessed, SelectionTrial
from tragwerk.sizing.standards import resolve_rules
from tragwerk.wire.context import Context

_STRENGTH = "strength"
_STABILITY = "stability"
_PIECES_AT_ONCE = 200
"""Candidates × loaded pieces that take about as long as NumPy's calls themselves."""
_NUMBERS_PER_PIECE = 16
_NUMBERS_AT_ONCE = 2_000_000

Plan = dict[str, Scenarios]
"""The rows for strength, and for each deflection check by its name."""


class DeflectionLimit(NamedTuple):
    divisor: float
    combinations: list[Combination]


class BeamTrial(SelectionTrial):
    def __init__(
        self, request: SelectionRequest, beam: Beam, standard: Standard, candidates: Candidates, context: Context
    ) -> None:
        super().__init__(candidates, context)
        self.standard, self.count = standard, request.count
        self.limit_state = standard.limit_states
        self.layout = layout = lay_out(beam, context)
        asker = "'variable_deflection_limit'" if request.variable_deflection_limit else None
        rules = resolve_rules(request.code, request.options)
        self.cases = cases = BeamCases(beam, layout, standard, rules, context, asker)
        self.segments = unbraced_segments(request, standard, layout, context)
        if self.segments is not None:
            self._free_ends = free_ends(request, standard, self.segments, layout, cases.given, context)
            # Loads of no size cut the diagrams' pieces at the restraints.
            cases.loading.points.extend(
                (0, *layout.locate(at), 0.0, 0.0) for at in self.segments.pieces.start[1:].tolist()
            )
        self.effects = BeamEffects(request, layout, cases, candidates, standard, context)
        self._whole_beams: list[FreeEndedBeam] = []
        if self.segments is not None and standard.buckles_as_whole_beam and self.segments.free.any():
            spans = self.effects.reference.results.moment.pieces
            pieces = Pieces(np.zeros_like(spans.line), spans.start, spans.length)
            self._whole_beams = free_ended_beams(self.segments, np.ones(len(self.segments), dtype=bool), pieces)
        self.combinations = cases.ultimate()
        self.bearings = None
        if request.bearing and request.bearing.length:
            self.bearings = self.bearings_on(request.bearing.length)
        self._frequencies = None
        if request.minimum_frequency:
            self._frequencies = BeamFrequencies(request, beam, layout, self.effects, context)
        elif request.mass_factors is not None:
            context.warn("field-unused", "/mass_factors has no effect without 'minimum_frequency'.")
        self._load_height = LOAD_HEIGHTS[request.load_height or "top"]
        self._spans = np.array([end - start for start, end in layout.spans])
        self.limits = self._deflection_limits(request)
        self._limit_lengths = np.array([self._spans, self._spans])
        if self.limits and len(layout.supports) < len(layout.bounds):  # It has an overhang.
            self._limit_lengths = limit_lengths(beam_segments(layout, []))
        self._screens = False
        self._adopt(self._plan_for(self.effects.reference))

    def bearings_on(self, length: float) -> BeamBearings:
        """The beam's supports and point loads, as contacts of this length."""
        return BeamBearings(self.standard, length, self.count, self.layout, self.cases, self.combinations, self.context)

    def narrowed(self, plan: Plan) -> "BeamTrial":
        """The same trial in these rows alone, with deflections only sampled."""
        screen = copy(self)
        screen._screens = True
        screen._adopt(plan)
        return screen

    def check(self, which: Ints) -> "AssessedBeams":
        is_reference = which[-1] == 0
        effects = self.effects.reference if is_reference else self.effects.of(which)
        plan = self._plan if is_reference or self._screens or self.effects.proportional else self._plan_for(effects)
        self.context.limits.require("work", self._numbers(plan) * len(which), "/beam")
        sections, rows, per_profile = (
            take(self.candidates.sections, which),
            plan[_STRENGTH],
            effects.to_forces / self.count,
        )
        moments = rows.diagrams(effects.results.moment, per_profile)
        peaks, places, member = find_peaks(moments), {}, States()
        states, places[_STRENGTH] = section_states(peaks, moments.pieces, rows, self._spans)
        if self.segments is not None:
            whole = loaded_beams(
                self._whole_beams, effects.results.moment, rows.factors, per_profile, self._load_height
            )
            member, places[_STABILITY] = member_states(
                moments, peaks, rows, self.segments, self.standard, self._load_height, self._free_ends, whole
            )
        found = self.standard.assess(sections, states, member)
        for name, limit in self.limits.items():
            deflections = plan[name].diagrams(effects.bending, effects.to_deflections)
            size, length, places[name] = deflection_states(
                deflections, plan[name], self._limit_lengths, sampled=self._screens
            )
            found.checks.append(self.standard.deflection(name, size, length, limit.divisor))
        if self.bearings is not None:
            self.bearings.check(found, sections, effects)
        if self._frequencies is not None:
            found.checks.append(self._frequencies.check(self.standard, which, roughly=self._screens))
        return AssessedBeams(found, self, effects, places, peaks.moment)

    def _deflection_limits(self, request: SelectionRequest) -> dict[str, DeflectionLimit]:
        limits = {}
        if request.deflection_limit:
            limits["deflection"] = DeflectionLimit(request.deflection_limit, self.cases.service(self.standard.kdef))
        if request.variable_deflection_limit and (variable := self.cases.variable()):
            limits["variable-deflection"] = DeflectionLimit(request.variable_deflection_limit, variable)
        elif request.variable_deflection_limit:
            message = "/variable_deflection_limit has no effect, because no variable load acts in service."
            self.context.warn("field-unused", message)
        if not limits:
            self.context.warn("deflection-not-checked", "Deflection was not checked. 'deflection_limit' asks for it.")
            if request.options and request.options.serviceability:
                self.context.warn("field-unused", "/options/serviceability has no effect without a deflection limit.")
        return limits

    def _plan_for(self, effects: SolvedCases) -> Plan:
        combinations = {name: limit.combinations for name, limit in self.limits.items()}
        combinations[_STRENGTH] = self.combinations
        on_springs = self.effects.springs_share
        patterns = span_patterns(self.cases, self.layout, effects, self.context, on_springs=on_springs)
        return {name: patterned(some, patterns, self.context) for name, some in combinations.items()}

    def _pieces(self, plan: Plan) -> int:
        whole = self.effects.reference.bending.pieces
        if whole.uncut:
            return sum(len(rows.span) for rows in plan.values())
        by_span = whole.last - whole.first + 1
        return sum(int(by_span[rows.span].sum()) for rows in plan.values())

    def _numbers(self, plan: Plan) -> int:
        """The size of one candidate's working arrays."""
        pieces = self._pieces(plan)
        if self.effects.solves_each:
            pieces = (pieces + len(self.effects.reference.bending.pieces)) * self.cases.count
        return pieces * _NUMBERS_PER_PIECE + (self.bearings.numbers if self.bearings else 0)

    def _adopt(self, plan: Plan) -> None:
        pieces = self._pieces(plan)
        self.context.limits.require("work", pieces * self.cases.count * 6, "/beam")
        fitting = _NUMBERS_AT_ONCE // self._numbers(plan)
        if self.effects.springs_share and not self._screens:
            # Each candidate may bring patterns of its own, in which all the others are then checked too.
            fitting = int(fitting**0.5)
        self._plan, self.most_at_once = plan, max(fitting, 1)
        self.at_once = min(_PIECES_AT_ONCE // pieces + 1, self.most_at_once)
        if self._frequencies is not None and not self._screens:
            # Each candidate's frequency is a solution of its own, which the screens spare.
            self.at_once = 1


@dataclass
class AssessedBeams(Assessed):
    trial: BeamTrial
    effects: SolvedCases
    places: dict[str, Places]
    moments: Floats
    """(points, candidates, pieces): the peak moments in one profile."""

    def origin(self, working: WorkedCheck, column: int) -> tuple[str | None, float | None]:
        trial = self.trial
        if working.name == FREQUENCY_CHECK:
            return None, None
        if trial.bearings and working.name in BEARING_CHECKS:
            factors, at = trial.bearings.origin(working, self.effects, column)
        else:
            places = self.places[self._kind(working.name, of_member=working.of_member)]
            row, at = places.find(working.state, column)
            factors = places.scenarios.factors[row]
        return trial.cases.describe(factors), at

    def screen(self, column: int) -> BeamTrial:
        rows: dict[str, list[int]] = {_STRENGTH: []}
        for check in self.found.checks:
            if check.name not in (*BEARING_CHECKS, FREQUENCY_CHECK):
                kind = self._kind(check.name, of_member=check.of_member)
                state = int(check.utilization[:, min(column, check.utilization.shape[1] - 1)].argmax())
                row, _ = self.places[kind].find(state, column)
                rows.setdefault(_STRENGTH if kind == _STABILITY else kind, []).append(row)
        plan = {name: self.places[name].scenarios.take(some or [0]) for name, some in rows.items()}
        return self.trial.narrowed(plan)

    def _kind(self, name: str, *, of_member: bool) -> str:
        return name if name in self.places else _STABILITY if of_member else _STRENGTH
