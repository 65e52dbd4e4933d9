"""The design of an imported model, which must not have lost loads."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from msgspec import structs

from tragwerk.exchange.draft.draft import Draft
from tragwerk.frames.request import FrameRequest
from tragwerk.sizing.design.design import STRUCTURES, design_frame
from tragwerk.sizing.design.request import FrameDesignRequest
from tragwerk.sizing.design.response import FrameDesignResponse
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Fault, Refusal, invalid, listed


def check_loads(model: FrameRequest, draft: Draft, context: Context, *, accepted: bool) -> None:
    """Refuse a model that would be sized for less than the file asks, or warn of it if that is `accepted`."""
    causes = []
    if draft.cases_with_losses:
        causes.append(
            f"The model lacks loads of the cases {listed(draft.cases_with_losses)}; see an import's 'balance'."
        )
    if draft.combinations_left_out:
        causes.append(f"The combinations {listed(draft.combinations_left_out)} were not read.")
    ultimate = [combination for combination in model.combinations if combination.limit_state == "ultimate"]
    sizing = {name for combination in ultimate for name, factor in combination.factors.items() if factor}
    idle = [case.id for case in model.load_cases if (case.loads or case.self_weight) and str(case.id) not in sizing]
    if ultimate and idle:
        causes.append(f"The loaded cases {listed(idle)} are in none of the file's combinations for strength.")
    if causes and not accepted:
        raise Refusal("loads-left-out", " ".join([*causes, "'accept_left_out' sizes it all the same."]), "/file")
    if causes:
        context.warn("loads-left-out", " ".join([*causes, "It was sized all the same, as 'accept_left_out' asks."]))


def design_request(given: FrameDesignRequest, model: FrameRequest, sources: Mapping[str, str]) -> FrameDesignRequest:
    """The request for this model, with the defaults of a run. Its groups take the pieces of a source together."""
    for name in STRUCTURES:
        if getattr(given, name) is not None:
            raise invalid(f"/design/{name}", "The structure is that of the file. Leave this out.")
    pieces: dict[str, list[str]] = defaultdict(list)
    for member, source in sources.items():
        pieces[source].append(member)
    labels = {member.group for member in model.members}

    def widened(name: str) -> list[str]:
        return pieces[sources[name]] if name in sources else [name] if name in labels else pieces.get(name, [name])

    groups: list[Any] = [
        group
        if group.members is None and str(group.id) in labels
        else structs.replace(group, members=[m for name in group.members or [group.id] for m in widened(str(name))])
        for group in given.groups
    ]
    return structs.replace(
        given,
        # An import switches shear deformation off, which the deflections of timber need.
        model=structs.replace(model, shear_deformation=None),
        groups=groups,
        resize=given.resize or ("none" if given.families else "same-family"),
        uncovered=given.uncovered or "report",
    )


def design_import(
    given: FrameDesignRequest, model: FrameRequest, sources: Mapping[str, str], context: Context
) -> FrameDesignResponse:
    request, wholes = design_request(given, model, sources), [sources[str(member.id)] for member in model.members]
    try:
        design = design_frame(request, Context(context.units, context.limits), wholes)
    except Refusal as refusal:
        if refusal.faults[0].pointer.startswith("/model"):
            raise of_the_model(refusal) from None
        raise refusal.within("/design") from None
    for notice in design.warnings:
        context.warn(notice.code, notice.message)
    return design


def of_the_model(refusal: Refusal) -> Refusal:
    """The request holds no model to point into. What is wrong with it is mended by rules."""
    if refusal.status != 422:
        return Refusal(refusal.code, refusal.message)
    place = refusal.faults[0].pointer.removeprefix("/model")
    where = f"That is at {place} of the imported model" if place else "That is in the imported model"
    message = f"{refusal.message} {where}, which rules can change."
    return Refusal(refusal.code, message, faults=[Fault("/rules", message)])
