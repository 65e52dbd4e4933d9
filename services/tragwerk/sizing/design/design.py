"""`/v1/frames/design`."""

import numpy as np
from msgspec import structs

from tragwerk.frames.translation import translate
from tragwerk.sizing.combinations.frame_actions import FrameActions
from tragwerk.sizing.design.assumptions import warn_of_assumptions
from tragwerk.sizing.design.frame import FrameSubject
from tragwerk.sizing.design.groups import MemberGroups
from tragwerk.sizing.design.reactions import cited_in, design_reactions
from tragwerk.sizing.design.reporting import Reporter, group_report, total_mass
from tragwerk.sizing.design.request import FrameDesignRequest
from tragwerk.sizing.design.response import DesignedGroup, FrameDesignResponse, SupportReactions
from tragwerk.sizing.design.settling import Analysis, Round, Sizer, Subject
from tragwerk.sizing.design.truss import TrussSubject
from tragwerk.sizing.standards import warn_of_annex
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, invalid, listed, quoted
from tragwerk.wire.notices import one_of_each_kind


def design_frame(request: FrameDesignRequest, context: Context) -> FrameDesignResponse:
    subject = _subject(request, context)
    roster = subject.roster
    warn_of_annex(request.code, request.options, context)
    subject, final, analyses = _settle(subject, context)
    for notice in final.context.warnings:
        context.warn(notice.code, notice.message)
    reporter = Reporter(roster, final.analysis, context)
    members = reporter.members()
    model = (final.analysis.leans or [final.analysis.model])[reporter.governing_label]
    groups = {group.id: group_report(group, roster, members) for group in roster.groups}
    _refuse_misfits(roster, groups)
    stands = subject.review(final.analysis, context)
    _warn_of_skipped_candidates(reporter, final, context)
    warn_of_assumptions(roster, final.analysis.holdings, final.analysis.demands, context)
    actions, used = subject.actions, final.analysis.demands.combinations
    actions.warn(context)
    reactions = _reactions(actions, final.analysis, context)
    cited = [check.combination for member in members.values() for check in member.checks.values() if check.combination]
    combinations, patterns = actions.described(used, [*cited, *cited_in(reactions)])
    return FrameDesignResponse(
        units=context.units,
        warnings=one_of_each_kind(filter(actions.concerns_request, context.warnings)),
        standard=roster.standards[0].title,
        passes=stands and all(member.passes for member in members.values()),
        utilization=max(member.utilization for member in members.values()),
        settled=final.choice == final.wanted,
        iterations=analyses,
        mass=total_mass(list(members.values())),
        groups=groups,
        members=members,
        unchecked=roster.unchecked,
        combinations=combinations,
        patterns=patterns,
        reactions=reactions,
        model=model if request.truss else actions.published(model, used),
    )


def _reactions(actions: FrameActions, analysis: Analysis, context: Context) -> dict[str, SupportReactions]:
    quiet = Context(context.units, context.limits)
    translation = translate(structs.replace(actions.model, members=analysis.model.members), quiet)
    assert translation.loads is not None
    frame = translation.frame
    return design_reactions(actions, frame, frame.structure(quiet), translation.loads, analysis.states, context)


def _subject(request: FrameDesignRequest, context: Context) -> Subject:
    if request.truss is not None:
        if request.model is not None:
            raise invalid("/truss", "Give the structure as 'model' or as 'truss', not both.")
        return TrussSubject(request, request.truss, context)
    if request.model is None:
        raise invalid("/model", "Give the structure as 'model' or as 'truss'.")
    return FrameSubject(request, request.model, context)


def _settle(subject: Subject, context: Context) -> tuple[Subject, Round, int]:
    """A frame that proves to sway is sized again. If it cannot be, the first design is reported, and fails review."""
    sizer = Sizer(subject, Context(context.units, context.limits))
    final, analyses = sizer.settle(), sizer.analyses
    if deeper := subject.deepened(final.analysis):
        again = Sizer(deeper, Context(context.units, context.limits))
        try:
            subject, final, sizer = deeper, again.settle(), again
        except Refusal as refusal:
            if refusal.code not in ("unstable-structure", "not-converged", "limit-exceeded"):
                raise
            code = "past-buckling" if refusal.code == "unstable-structure" else "second-order-failed"
            context.warn(code, f"A second-order analysis was needed, and has no result. {refusal.message}")
        analyses += again.analyses
    for notice in sizer.context.warnings:
        context.warn(notice.code, notice.message)
    return subject, final, analyses


def _refuse_misfits(roster: MemberGroups, groups: dict[str, DesignedGroup]) -> None:
    for group, candidates in roster.sized:
        report = groups[group.id]
        if not report.passes:
            message = (
                f"No candidate carries the group {quoted(group.id)}. The nearest, {quoted(report.section)}, fails "
                f"'{report.governing}' in the member {quoted(report.governing_member)} under "
                f"{quoted(report.combination)}, at a utilization of {report.utilization:.3g}."
            )
            raise Refusal("no-section-fits", message, candidates.pointer)


def _warn_of_skipped_candidates(reporter: Reporter, final: Round, context: Context) -> None:
    for (group, offer), verdict, chosen in zip(reporter.roster.sized, final.verdicts, final.choice, strict=True):
        skipped = [offer.sections.sections[index] for index in np.flatnonzero(np.isinf(verdict.bounds[:chosen]))]
        if skipped:
            _, gap = reporter.first_gap(skipped[0], group.members)
            context.warn(
                "candidates-skipped",
                f"For the group {quoted(group.id)} the lighter {listed([section.id for section in skipped])} were "
                f"skipped as not covered. The first: {gap.reason} See {gap.clause}.",
            )
