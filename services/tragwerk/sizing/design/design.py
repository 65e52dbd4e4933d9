"""`/v1/frames/design`."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from tragwerk.codes import PASSES_UP_TO
from tragwerk.sizing.design.analysis import DesignModel
from tragwerk.sizing.design.assumptions import warn_of_assumptions
from tragwerk.sizing.design.capacity import cases_to_scale, design_capacity
from tragwerk.sizing.design.frame import FrameDesign
from tragwerk.sizing.design.girders import Girder
from tragwerk.sizing.design.groups import MemberGroups, Scope, why_not_covered
from tragwerk.sizing.design.reactions import cited_in, design_reactions
from tragwerk.sizing.design.reporting import Reporter, group_report, total_mass
from tragwerk.sizing.design.request import FrameDesignRequest
from tragwerk.sizing.design.response import DesignedGroup, DesignedMember, FrameDesignResponse, SupportReactions
from tragwerk.sizing.design.review import keep_closed_sections
from tragwerk.sizing.design.sizable import with_sections_as_made
from tragwerk.sizing.design.truss import TrussDesign
from tragwerk.sizing.design.uncovered import uncovered_from_the_start, uncovered_with
from tragwerk.sizing.iteration import Round, Sizer
from tragwerk.sizing.results import CheckResult
from tragwerk.sizing.standards import warn_of_annex
from tragwerk.sizing.traffic.on_frame import FrameTraffic
from tragwerk.sizing.traffic.positions import warn_of_idle_gamma
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, invalid, listed, quoted
from tragwerk.wire.notices import one_of_each_kind

STRUCTURES = ("model", "truss", "queen_post", "vierendeel")


def design_frame(
    request: FrameDesignRequest, context: Context, wholes: Sequence[str] | None = None
) -> FrameDesignResponse:
    """`wholes` names, by member, what it is a piece of. The pieces of one whole get one section."""
    girder = _girder(request)
    if request.traffic or request.path or request.loading:
        return _design_for_traffic(request, Scope(wholes), context)
    cases = (
        request.model.load_cases
        if request.model
        else [case for name in STRUCTURES if (each := getattr(request, name)) for case in each.cases]
    )
    warn_of_idle_gamma(request.options, (case.action for case in cases), context)
    try:
        return _design(request, Scope(wholes), context)
    except Refusal as refusal:
        raise (refusal if girder is None else girder.refusal(refusal)) from None


def _design_for_traffic(request: FrameDesignRequest, scope: Scope, context: Context) -> FrameDesignResponse:
    """The worst positions depend on the sections, so placing and sizing take turns until no position is new."""
    traffic = FrameTraffic(request, context)
    start = design_model(traffic.loaded, Context(context.units, context.limits), scope)
    traffic.place(start.frames.request(start.groups.sections([0] * len(start.groups.sized))).members)
    answer = _design(traffic.loaded, scope, context)
    while traffic.place(answer.model.members):
        answer = _design(traffic.loaded, scope, context)
    answer.warnings += traffic.positions.warnings()
    answer.traffic_positions = dict(zip(traffic.names, traffic.positions.placements.values(), strict=True))
    return answer


def _design(request: FrameDesignRequest, scope: Scope, context: Context) -> FrameDesignResponse:
    earlier = context.warnings
    if request.uncovered == "report":
        quiet = Context(context.units, context.limits)
        scope = replace(scope, uncovered=uncovered_from_the_start(design_model(request, quiet, scope), quiet))
    while True:
        context = Context(context.units, context.limits, list(earlier))
        model = design_model(request, context, scope)
        groups, actions = model.groups, model.actions
        warn_of_annex(request.code, request.options, context)
        scaled_cases = cases_to_scale(request)
        sizer = Sizer(model, context)
        final = sizer.converge()
        while keep_closed_sections(groups, final.analysis, context):
            sizer = Sizer(model, context)
            final = sizer.converge()
        sections = groups.sections(final.choice)
        gaps = uncovered_with(groups, final.analysis.demands, sections) if request.uncovered == "report" else {}
        if not gaps:
            break
        scope = replace(scope, uncovered={**scope.uncovered, **gaps})
    analysis = final.analysis
    for notice in final.context.warnings:
        context.warn(notice.code, notice.message)
    reporter = Reporter(groups, analysis, context)
    members, checks = reporter.members(), reporter.whole()
    by_group = {group.id: group_report(group, groups, members) for group in groups.groups}
    if request.on_failure != "answer" and not scaled_cases:
        _refuse_misfits(groups, by_group)
        _refuse_missed_limits(groups, checks)
        _refuse_missed_drift(groups, members)
    partly_checked = model.review(analysis, context)
    _warn_of_skipped_candidates(reporter, final, context)
    warn_of_assumptions(groups, analysis.design_lengths, analysis.demands, context)
    actions.warn(context)
    reactions = _reactions(model, final, context)
    every_check = [*checks.values(), *(check for member in members.values() for check in member.checks.values())]
    cited = [*(check.combination for check in every_check if check.combination), *cited_in(reactions)]
    combinations, patterns = actions.described(analysis.demands.combinations, cited)
    as_a_whole = analysis.stability.utilization if analysis.stability and not analysis.stability.stands else 0.0
    capacity = None
    if scaled_cases:
        capacity = design_capacity(request, scaled_cases, sections, partial(design_model, scope=scope), context)
    published = with_sections_as_made(model.published(analysis, reporter.governing_label), groups.standard, context)
    return FrameDesignResponse(
        units=context.units,
        warnings=one_of_each_kind(filter(actions.concerns_request, context.warnings)),
        standard=groups.standard.title,
        passes=analysis.holds and all(member.passes for member in members.values()),
        utilization=max(as_a_whole, *(check.utilization for check in every_check), 0.0),
        capacity=capacity,
        settled=final.choice == final.wanted,
        iterations=sizer.analyses,
        mass=total_mass(list(members.values())),
        groups=by_group,
        members=members,
        checks=checks,
        unchecked=groups.unchecked,
        partly_checked=partly_checked,
        combinations=combinations,
        patterns=patterns,
        reactions=reactions,
        model=published,
    )


def design_model(request: FrameDesignRequest, context: Context, scope: Scope | None = None) -> DesignModel:
    """The request's structure, ready to be analysed with any sections."""
    scope = scope or Scope()
    if (girder := _girder(request)) is not None:
        return girder.design(scope, context)
    if request.truss is not None:
        return TrussDesign(request, request.truss, scope, context)
    assert request.model is not None
    return FrameDesign(request, request.model, scope, context)


def _girder(request: FrameDesignRequest) -> Girder | None:
    """None for a `model` and for a pin-jointed `truss`. Refuses a request that has not one structure."""
    given = [name for name in STRUCTURES if getattr(request, name) is not None]
    if len(given) != 1:
        pointer = f"/{given[1] if given else 'model'}"
        raise invalid(pointer, f"Give the structure as one of {', '.join(map(quoted, STRUCTURES))}.")
    if request.continuous_chords and request.truss is None:
        raise invalid("/continuous_chords", f"This is for a 'truss'. The beams of a {quoted(given[0])} bend anyway.")
    return Girder(request, given[0]) if request.continuous_chords or given[0] not in ("model", "truss") else None


def _reactions(model: DesignModel, final: Round, context: Context) -> dict[str, SupportReactions]:
    sized = model.frames.sized(model.groups.sections(final.choice), Context(context.units, context.limits))
    stability = final.analysis.stability
    return design_reactions(model.actions, *sized, None if stability is None else stability.states, context)


def _refuse_missed_limits(groups: MemberGroups, checks: dict[str, CheckResult]) -> None:
    """A structure that is only checked fails instead."""
    for index, (name, check) in enumerate(checks.items() if groups.sized else ()):
        if check.utilization > PASSES_UP_TO:
            message = (
                f"No candidates keep the limit {quoted(name)}. The stiffest that help move by {check.demand:.4g} "
                f"{check.unit} under {quoted(check.combination or '')}, against {check.capacity:.4g} {check.unit}. "
                "Offer stiffer sections, size more of the members, or make the structure deeper."
            )
            listed_limit = index < len(groups.request.displacement_limits)
            raise Refusal("no-section-fits", message, f"/displacement_limits/{index}" if listed_limit else "/sag_limit")


def _refuse_missed_drift(groups: MemberGroups, members: dict[str, DesignedMember]) -> None:
    """Of a column that keeps its section. The sized groups have grown for it in vain."""
    for name, member in members.items() if groups.sized else ():
        if member.governing == "drift" and not member.passes:
            drift = member.checks["drift"]
            message = (
                f"No candidates keep the 'drift_limit' of {quoted(name)}. With the stiffest that help it drifts by "
                f"{drift.demand:.4g} {drift.unit}, against {drift.capacity:.4g} {drift.unit}. Size it too, or brace it."
            )
            raise Refusal("no-section-fits", message, "/groups")


def _refuse_misfits(groups: MemberGroups, reports: dict[str, DesignedGroup]) -> None:
    for group, candidates in groups.sized:
        report = reports[group.id]
        if not report.passes:
            message = (
                f"No candidate carries the group {quoted(group.id)}. The nearest, {quoted(report.section)}, fails "
                f"'{report.governing}' in the member {quoted(report.governing_member)} under "
                f"{quoted(report.combination)}, at a utilization of {report.utilization:.3g}."
            )
            raise Refusal("no-section-fits", message, candidates.pointer)


def _warn_of_skipped_candidates(reporter: Reporter, final: Round, context: Context) -> None:
    for (group, offer), found, chosen in zip(reporter.groups.sized, final.by_strength, final.choice, strict=True):
        skipped = [offer.sections.sections[index] for index in np.flatnonzero(np.isinf(found.bounds[:chosen]))]
        if skipped:
            _, gap = reporter.first_gap(skipped[0], group.members)
            context.warn(
                "candidates-skipped",
                f"For the group {quoted(group.id)} the lighter {listed([section.id for section in skipped])} were "
                f"skipped as not covered. The first: {why_not_covered(gap)}",
            )
