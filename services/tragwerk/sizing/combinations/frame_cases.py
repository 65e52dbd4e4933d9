"""The load cases of a frame that is to be designed: its own weight, and what must be known of each case."""

from msgspec import structs

from tragwerk.codes import DURATIONS, Standard
from tragwerk.codes.combinations import VARIABLE, Case, Rules, combined_as
from tragwerk.codes.states import Duration
from tragwerk.frames.request import FrameRequest, LoadCase
from tragwerk.sizing.combinations.building import unused_name, vet_case
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid, listed, quoted

OWN_WEIGHT = "self-weight"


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


def read_cases(model: FrameRequest, standard: Standard, rules: Rules, context: Context, *, built: bool) -> list[Case]:
    """A case without an action counts as permanent, or with a pattern as imposed. The ultimate combinations are `built`
    from them, or given.
    """
    if not model.load_cases:
        raise invalid("/model/load_cases", "A design needs at least one load case.")
    cases = []
    for index, given in enumerate(model.load_cases):
        pointer, group = f"/model/load_cases/{index}", None if given.group is None else str(given.group)
        if given.action is None and built and standard.limit_states:
            message = f"Combinations are built from each case's 'action', and {quoted(given.id)} has none."
            raise invalid(f"{pointer}/action", f"{message} Give it, or give 'combinations'.")
        action = combined_as(given.action or ("imposed" if given.pattern else "permanent"))
        case = Case(str(given.id), action, group, given.category)
        if given.pattern and (given.self_weight or case.action not in VARIABLE):
            message = f"Only a variable load has a pattern: one of {', '.join(VARIABLE)}, without 'self_weight'."
            raise invalid(f"{pointer}/pattern", message)
        if given.pattern_divisions is not None and not given.pattern:
            context.warn("field-unused", f"{pointer}/pattern_divisions has no effect without 'pattern'.")
        vet_case(case, rules, pointer, context, combined=built)
        cases.append(case)
    if built:
        warn_of_assumed_actions(model, context, "")
        winds = [case.name for case in cases if case.action == "wind" and case.group is None]
        if len(winds) > 1:
            message = f"The wind cases {listed(winds)} were also combined with each other."
            context.warn("cases-not-grouped", f"{message} Give them one 'group' if they exclude each other.")
    return cases


def lacks_actions(model: FrameRequest) -> list[str | int]:
    """The cases whose combinations cannot be known. A lone case has no other to be combined with."""
    silent = [case.id for case in model.load_cases if case.action is None and not case.pattern]
    return silent if len(model.load_cases) > 1 else []


def warn_of_assumed_actions(model: FrameRequest, context: Context, purpose: str) -> None:
    if silent := lacks_actions(model):
        message = f"The load cases {listed(silent)} have no 'action', and were taken as permanent{purpose}."
        context.warn("action-assumed", message)


def durations(
    model: FrameRequest, cases: list[Case], standard: Standard, rules: Rules, stated: Duration | None, context: Context
) -> list[int]:
    """By case. One without an action lasts as long as the option `load_duration` states."""
    silent = [index for index, case in enumerate(model.load_cases) if case.action is None]
    if silent and standard.depends_on_duration:
        if stated is None:
            message = "Timber's strength depends on how long a load lasts. Give its 'action', or 'load_duration'."
            raise invalid(f"/model/load_cases/{silent[0]}/action", message)
        if stated != "permanent":
            context.warn(
                "action-assumed",
                f"The load cases {listed([cases[index].name for index in silent])} have no 'action', and were taken as "
                f"of the duration '{stated}'. If one is permanent, its combinations without the others got too high a "
                "kmod, which is unsafe. Give each case its 'action'.",
            )
    assumed = DURATIONS.index(stated or "permanent")
    return [assumed if index in silent else rules.duration(case) for index, case in enumerate(cases)]
