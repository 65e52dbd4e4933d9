"""What the answer tells of the selected beam beside its checks."""

from dataclasses import replace

import numpy as np

from tragwerk.beams.analysis import answer_for, solve_beam
from tragwerk.beams.loading import Loading, place_loads
from tragwerk.beams.request import Beam
from tragwerk.beams.response import BeamResponse
from tragwerk.beams.structure import BeamResults
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.sizing.bearings import fails_without_length, warn_of_unchecked_webs
from tragwerk.sizing.candidates import take
from tragwerk.sizing.combinations.beam_reactions import extreme_reactions, least_in_equilibrium
from tragwerk.sizing.combinations.uplift import warn_of_uplift
from tragwerk.sizing.search import Entry
from tragwerk.sizing.segments import warn_of_hogging
from tragwerk.sizing.selection.beam import AssessedBeams
from tragwerk.sizing.selection.reactions import member_reactions
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.sizing.selection.response import BeamSeat, MemberReaction
from tragwerk.sizing.selection.supports import masonry_seats, warn_of_fixed_bearings
from tragwerk.sizing.selection.trials import Assessed
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import LENGTH


def selected_analysis(
    outcome: AssessedBeams, selected: Entry[Assessed], context: Context, without_traffic: Beam | None
) -> BeamResponse:
    """The loads summed as given. The cases that were solved already serve, unless they left something out or in."""
    trial, own = outcome.trial, Context(context.units, context.limits)
    layout, given = trial.layout, trial.cases.given
    if without_traffic is not None:
        given = place_loads(without_traffic.loads, layout, own, [0] * len(without_traffic.loads))
    stiffness = trial.effects.stiffness(selected.candidate)
    loading = Loading(given.lines.copy(), given.points)
    loading.add_uniform(layout, float(trial.effects.weights[selected.candidate]))
    restrained = trial.segments is not None and len(trial.segments) > len(layout.spans)
    if (
        without_traffic
        or restrained
        or trial.effects.solves_each
        or any(support.stiffness for support in layout.supports)
    ):
        answer = solve_beam(layout, loading, stiffness, own)
    else:
        effects, column = outcome.effects, slice(selected.column, selected.column + 1)
        forces, movements = effects.to_forces[:, column].T, effects.to_deflections[:, column].T
        moment, deflection, reactions = effects.results
        results = BeamResults(
            _summed(moment, forces), _summed(deflection, movements), (forces @ reactions[:, :, 0])[:, None]
        )
        answer = answer_for(layout, results, loading, stiffness, own)
    for warning in own.warnings:
        context.warn(warning.code, warning.message)
    return answer


def _summed(by_case: Piecewise, factors: np.ndarray) -> Piecewise:
    return replace(by_case, coefficients=(factors @ by_case.coefficients[:, :, 0])[:, None])


def selected_reactions(outcome: AssessedBeams, selected: Entry[Assessed]) -> list[MemberReaction]:
    trial, by_case = outcome.trial, outcome.effects.reactions[..., selected.column]
    positions = [support.at for support in trial.layout.supports]
    return member_reactions(positions, by_case, trial.cases, trial.combinations)


def selected_seats(
    request: SelectionRequest,
    pressure: float | None,
    outcome: AssessedBeams,
    selected: Entry[Assessed],
    context: Context,
) -> list[BeamSeat] | None:
    """The seats on masonry, if asked for, and the warnings about supports."""
    trial = outcome.trial
    by_case = outcome.effects.reactions[..., selected.column]
    cases, layout, effects = trial.cases, trial.layout, trial.effects
    least = extreme_reactions(by_case, cases, trial.combinations, -1)
    stiffness, weight = effects.stiffness(selected.candidate), float(effects.weights[selected.candidate])
    warn_of_uplift(
        lambda support: context.units.show(layout.supports[support].at, LENGTH),
        least.min(axis=0),
        least_in_equilibrium(by_case, cases, layout, stiffness, weight, context),
        float(np.abs(least).max()),
        context,
    )
    if request.bearing:
        warn_of_fixed_bearings(trial.layout, context)
    if trial.bearings is None:
        _warn_of_unchecked_bearing(outcome, selected, context)
    if pressure is None:
        return None
    working = extreme_reactions(by_case, cases, cases.working(), 1).max(axis=0)
    section = trial.candidates.sections.sections[selected.candidate]
    return masonry_seats(trial.layout, working, pressure, section, request.count)


def _warn_of_unchecked_bearing(outcome: AssessedBeams, selected: Entry[Assessed], context: Context) -> None:
    trial = outcome.trial
    if trial.standard.bears_on_web():
        section = take(trial.candidates.sections, np.array([selected.candidate]))
        if any(force for *_, force, _ in trial.cases.loading.points):
            fails = trial.bearings_on(0.0).fails_without_length(section, outcome.effects, selected.column)
        else:  # The reactions are then the only forces, which spares seeking the contacts.
            by_case = outcome.effects.reactions[..., selected.column] / trial.count
            up, down = (extreme_reactions(by_case, trial.cases, trial.combinations, sign) for sign in (1, -1))
            overhang = np.array([[min(each.at, trial.layout.length - each.at)] for each in trial.layout.supports])
            fails = fails_without_length(trial.standard, section, np.maximum(up, -down).max(axis=0)[:, None], overhang)[
                0
            ]
        if fails:
            warn_of_unchecked_webs(context, "the beam", "bearing.length")
    elif trial.standard.bearing_check:
        context.warn("bearing-not-checked", "Compression across the grain was not checked. It needs 'bearing.length'.")


def warn_of_free_flange(
    request: SelectionRequest, outcome: AssessedBeams, selected: Entry[Assessed], context: Context
) -> None:
    if request.lateral_restraints != "continuous" or not outcome.trial.limit_state:
        return
    moments = outcome.moments[:, selected.column]
    if -moments.min() > 1e-9 * np.abs(moments).max():
        warn_of_hogging(context, "the beam", "list the positions at which it is in place of 'continuous'")
