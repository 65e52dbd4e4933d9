"""The combinations for which a structure is sized."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from msgspec import structs

from tragwerk.codes import DURATIONS
from tragwerk.codes.combinations import Case, Rules, choice_count
from tragwerk.codes.standards import STANDARDS
from tragwerk.frames.request import Combination, FrameRequest, LoadCase
from tragwerk.sizing.design.request import FrameDesignRequest
from tragwerk.sizing.standards import resolve_rules, warn_of_combination_options
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, invalid, listed, quoted

OWN_WEIGHT = "self-weight"
_LONGEST_ID = 200
_WORK_PER_FACTOR = 50


class Combined(NamedTuple):
    combinations: list[Combination]
    durations: list[int]


def generate(rules: Rules, cases: Sequence[Case], pointer: str, context: Context) -> Combined:
    """Each named for its factors, unless that name is too long or taken."""
    most = context.limits.load_cases
    choices = choice_count(cases)
    context.limits.require("work", _WORK_PER_FACTOR * min(choices, most) * len(cases), pointer)
    built = list(islice(rules.combinations(cases), most)) if choices <= most else []
    if max(choices, len(built) + len(cases)) > most:
        message = f"The limit 'load_cases' is {most:,}, and these cases give more combinations. Each variable case"
        raise Refusal("limit-exceeded", f"{message} doubles their number, unless it shares a 'group'.", pointer)
    taken, combinations = {case.name for case in cases}, []
    for number, combination in enumerate(built, 1):
        name = combination.name
        if len(name) > _LONGEST_ID or name in taken:
            name = unused_name(f"combination {number}", taken)
        taken.add(name)
        factors = {case.name: factor for case, factor in zip(cases, combination.factors, strict=True) if factor}
        combinations.append(Combination(id=name, factors=factors))
    return Combined(combinations, [combination.duration for combination in built])


def unused_name(name: str, taken: set[str]) -> str:
    return next(new for n in range(len(taken) + 1) if (new := f"{name} ({n})" if n else name) not in taken)


def cases_of(model: FrameRequest) -> list[Case]:
    """A case without an action counts as permanent."""
    return [
        Case(str(case.id), case.action or "permanent", None if case.group is None else str(case.group))
        for case in model.load_cases
    ]


def with_own_weight(model: FrameRequest, wanted: bool | None, context: Context) -> FrameRequest:
    weighing = [index for index, case in enumerate(model.load_cases) if case.self_weight]
    if weighing and wanted is False:
        raise invalid("/self_weight", f"This contradicts /model/load_cases/{weighing[0]}/self_weight.")
    if not weighing and wanted is None:
        message = "No load case has 'self_weight', so the sections' own weight is not included."
        context.warn("self-weight-left-out", f'{message} "self_weight": true adds it.')
    if weighing or not wanted:
        return model
    if model.combinations:
        message = "The model's combinations have no factor for a new load case. Set 'self_weight' in one of its cases."
        raise invalid("/self_weight", message)
    name = unused_name(OWN_WEIGHT, {str(case.id) for case in model.load_cases})
    own = LoadCase(id=name, self_weight=True, action="permanent")
    return structs.replace(model, load_cases=[*model.load_cases, own])


def model_combinations(request: FrameDesignRequest, model: FrameRequest, context: Context) -> Combined:
    """The model's own, or those of the code."""
    if not model.load_cases:
        raise invalid("/model/load_cases", "A design needs at least one load case.")
    rules = resolve_rules(request.code, request.options)
    if model.combinations:
        warn_of_combination_options(
            STANDARDS[request.code], request.options, context, "the model has its own combinations"
        )
        used = {name for combination in model.combinations for name in combination.factors}
        if unused := [case.id for case in model.load_cases if str(case.id) not in used]:
            context.warn(
                "load-case-unused", f"The load cases {listed(unused)} are in no combination, and were left out."
            )
        return Combined(model.combinations, _durations(request, model, rules))
    for index, case in enumerate(model.load_cases):
        if case.action is None and STANDARDS[request.code].limit_states:
            message = f"Combinations are built from each case's 'action', and {quoted(case.id)} has none."
            raise invalid(f"/model/load_cases/{index}/action", f"{message} Give it, or give 'combinations'.")
    silent = [case.id for case in model.load_cases if case.action is None]
    if silent and len(model.load_cases) > 1:
        context.warn(
            "action-assumed", f"The load cases {listed(silent)} have no 'action', and were taken as permanent."
        )
    winds = [case.id for case in model.load_cases if case.action == "wind" and case.group is None]
    if len(winds) > 1:
        message = f"The wind cases {listed(winds)} were also combined with each other."
        context.warn("cases-not-grouped", f"{message} Give them one 'group' if they exclude each other.")
    return generate(rules, cases_of(model), "/model/load_cases", context)


def _durations(request: FrameDesignRequest, model: FrameRequest, rules: Rules) -> list[int]:
    stated = request.options.load_duration if request.options else None
    by_case = {}
    for index, case in enumerate(model.load_cases):
        if case.action is None and stated is None and STANDARDS[request.code].depends_on_duration:
            message = "Timber's strength depends on how long a load lasts. Give its 'action', or 'load_duration'."
            raise invalid(f"/model/load_cases/{index}/action", message)
        by_case[str(case.id)] = rules.duration(case.action) if case.action else DURATIONS.index(stated or "permanent")
    return [
        max((by_case.get(name, 0) for name, factor in combination.factors.items() if factor), default=0)
        for combination in model.combinations
    ]
