"""What beams, frames and trusses share: their load cases are vetted, and combined within the limits."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import islice

from tragwerk.codes.combinations import (
    EXCEPTIONAL,
    PSI,
    VARIABLE,
    Case,
    Combination,
    Kind,
    LimitState,
    Rules,
    choice_count,
)
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, invalid

LONGEST_ID = 200
_WORK_PER_FACTOR = 50
_FEW = 100


def vet_case(case: Case, rules: Rules, pointer: str, context: Context, *, combined: bool = True) -> None:
    """Refuse or warn of what the rules cannot do with the case at `pointer`. They build no ultimate combinations
    unless it is `combined`.
    """
    if case.category is not None:
        fits = case.action in ("imposed", "roof-live") if case.category == "H" else _tabulated(case)
        if not fits:
            message = "The categories 'A' to 'H' belong to the 'action' 'imposed', and 'high' to 'snow'."
            raise invalid(f"{pointer}/category", message)
        if not rules.uses_categories:
            context.warn(
                "field-unused", f"{pointer}/category has no effect, because only the Eurocodes have ψ factors."
            )
    if combined and case.action in EXCEPTIONAL and case.action not in rules.exceptional:
        message = f"Not covered: this code's combinations with the action '{case.action}'. A design's 'model' may give"
        raise Refusal("not-covered", f"{message} its own 'combinations'.", f"{pointer}/action")
    if combined and case.action == "traffic" and rules.gamma_traffic is None:
        message = "AISC 360 has no factor for traffic. Give 'gamma_traffic', such as AASHTO's 1.75 for LRFD."
        raise invalid("/options/gamma_traffic", message)
    if case.action == "seismic":
        context.warn(
            "seismic-detailing-not-checked",
            "Seismic loads were taken as static design values, one case at a time. Ductility, capacity design, "
            "connections, the sum of two directions and the vertical component were not considered.",
        )


def _tabulated(case: Case) -> bool:
    return Kind(case.action, case.category) in PSI


def within_limit(
    rules: Rules, state: LimitState, cases: Sequence[Case], pointer: str, context: Context
) -> list[Combination] | None:
    """Each named for its factors, unless that name is too long or taken. None if there are too many."""
    most, choices = context.limits.load_cases, choice_count(cases)
    if choices > most:
        return None
    context.limits.require("work", _WORK_PER_FACTOR * choices * len(cases), pointer)
    built = list((_remembered if choices * len(cases) <= _FEW else _build)(rules, state, tuple(cases), most))
    if len(built) + len(cases) > most:
        return None
    taken = {case.name for case in cases}
    for index, combination in enumerate(built):
        if len(combination.name) > LONGEST_ID or combination.name in taken:
            built[index] = combination._replace(name=unused_name(f"combination {index + 1}", taken))
        taken.add(built[index].name)
    return built


def _build(rules: Rules, state: LimitState, cases: tuple[Case, ...], most: int) -> tuple[Combination, ...]:
    build = {"ultimate": rules.combinations, "service": rules.service, "equilibrium": rules.equilibrium}[state]
    return tuple(islice(build(cases), most))


# The beams of a schedule nearly all have the same few actions, and combining them is a tenth of a selection's time.
_remembered = lru_cache(maxsize=64)(_build)


def combine(
    rules: Rules, state: LimitState, cases: Sequence[Case], pointer: str, context: Context
) -> list[Combination]:
    """As `within_limit`, but too many are refused."""
    built = within_limit(rules, state, cases, pointer, context)
    if built is None:
        message = (
            f"The limit 'load_cases' is {context.limits.load_cases:,}, and these cases give more combinations. Their "
            "number is multiplied by each 'group'."
        )
        raise Refusal("limit-exceeded", message, pointer)
    return built


def combine_by_kind(
    rules: Rules, state: LimitState, cases: Sequence[Case], pointer: str, context: Context
) -> tuple[list[list[float]], list[bool]]:
    """Rows of factors in which the variable cases of one kind act as one, but for those of a group.

    Also which cases these are: superposition must find where each of them is better absent.
    """
    merged = [case.action in VARIABLE and case.group is None for case in cases]
    stand_ins = [case._replace(name="") if is_merged else case for case, is_merged in zip(cases, merged, strict=True)]
    numbers = {case: number for number, case in enumerate(dict.fromkeys(stand_ins))}
    built = combine(rules, state, list(numbers), pointer, context)
    return [[each.factors[numbers[case]] for case in stand_ins] for each in built], merged


def unused_name(name: str, taken: set[str]) -> str:
    return next(new for n in range(len(taken) + 1) if (new := f"{name} ({n})" if n else name) not in taken)


def creep(rules: Rules, cases: Sequence[Case], kdef: float) -> list[float]:
    """What creep adds to the factor of each case that acts: kdef times its lasting share. EN 1995-1-1, 2.2.3."""
    return [kdef * rules.lasting_share(case) for case in cases]
