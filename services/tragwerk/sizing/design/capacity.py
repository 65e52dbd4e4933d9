"""What a sized structure may carry of one action or load case."""

from collections.abc import Callable, Collection, Iterator
from typing import Any

from msgspec import Struct, structs

from tragwerk.codes.combinations import combined_as
from tragwerk.frames.request import FrameRequest
from tragwerk.sizing.capacity import Worst, find_capacity
from tragwerk.sizing.design.analysis import DesignModel
from tragwerk.sizing.design.reporting import Reporter
from tragwerk.sizing.design.request import FrameDesignRequest
from tragwerk.sizing.design.response import DesignCapacity
from tragwerk.trusses.loads import LoadedRequest
from tragwerk.wire.context import Context
from tragwerk.wire.errors import did_you_mean, invalid, quoted
from tragwerk.wire.loads import scaled
from tragwerk.wire.sections import SectionSpec

_TRUSS_CASES = {"dead": "permanent", "live": "imposed"}
_JUST_FAILING = 1 + 1e-6


def cases_to_scale(request: FrameDesignRequest) -> list[str]:
    """The ids of the load cases that `capacity_of` names: all of that action, or else the one with that id."""
    if request.capacity_of is None:
        return []
    wanted, actions = str(request.capacity_of), dict(_loaded_cases(_structure(request)[1]))
    cases = [case for case, action in actions.items() if action == wanted] or [wanted] * (wanted in actions)
    if not cases:
        hint = did_you_mean(wanted, [*actions, *filter(None, actions.values())])
        raise invalid("/capacity_of", f"No load case with loads has the action or the id {quoted(wanted)}.{hint}")
    return cases


def design_capacity(
    request: FrameDesignRequest,
    cases: list[str],
    sections: list[SectionSpec],
    model_of: Callable[[FrameDesignRequest, Context], DesignModel],
    context: Context,
) -> DesignCapacity:
    """Each trial is a whole analysis, since patterns, slack members and the need for second order change with it."""
    field, structure = _structure(request)

    def worst_at(factor: float) -> Worst:
        own = Context(context.units, context.limits)
        changed: dict[str, Any] = {field: _scaled(structure, cases, factor)}
        model = model_of(structs.replace(request, detail="governing", **changed), own)
        analysis = model.analyse(sections, own)
        reporter = Reporter(model.groups, analysis, own)
        found = [Worst(each.utilization, each.governing, name) for name, each in reporter.members().items()]
        found += [Worst(check.utilization, name) for name, check in reporter.whole().items()]
        worst = max(found, key=lambda each: round(each.utilization, 11))
        if analysis.stability is not None and not analysis.stability.stands:
            return Worst(max(analysis.stability.utilization, worst.utilization, _JUST_FAILING), "stability")
        model.review(analysis, own)
        return worst

    factor, worst = find_capacity(worst_at, f"the loads of {quoted(request.capacity_of)}", context)
    return DesignCapacity(factor=factor, governing=worst.check, member=worst.member, cases=cases)


def _structure(request: FrameDesignRequest) -> tuple[str, FrameRequest | LoadedRequest]:
    """The field that holds the structure, and its value."""
    fields = structs.asdict(request).items()
    return next((name, part) for name, part in fields if isinstance(part, FrameRequest | LoadedRequest))


def _loaded_cases(structure: FrameRequest | LoadedRequest) -> Iterator[tuple[str, str | None]]:
    """Each id with its action. Own weight is no load."""
    if isinstance(structure, LoadedRequest):
        yield from ((name, action) for name, action in _TRUSS_CASES.items() if getattr(structure, name))
    cases = structure.cases if isinstance(structure, LoadedRequest) else structure.load_cases
    yield from ((str(case.id), case.action and combined_as(case.action)) for case in cases if case.loads)


def _scaled(structure: FrameRequest | LoadedRequest, cases: Collection[str], factor: float) -> Struct:
    def loads(name: object, given: list[Any]) -> list[Any]:
        return [scaled(load, factor) for load in given] if str(name) in cases else given

    def each(given: list[Any]) -> list[Any]:
        return [structs.replace(case, loads=loads(case.id, case.loads)) for case in given]

    if isinstance(structure, FrameRequest):
        return structs.replace(structure, load_cases=each(structure.load_cases))
    dead, live = loads("dead", structure.dead), loads("live", structure.live)
    return structs.replace(structure, dead=dead, live=live, cases=each(structure.cases))
