"""From a request's `code` and `options` to a standard and its combination rules."""

from dataclasses import replace
from typing import Any

from msgspec import Struct, structs

from tragwerk.catalogue import Material
from tragwerk.codes import Standard
from tragwerk.codes.annexes import ANNEXES
from tragwerk.codes.combinations import VARIABLE, Rules
from tragwerk.codes.standards import STANDARDS, Code
from tragwerk.sizing.options import DesignOptions
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid

_DURATIONS = ("load_duration", "load_durations")
_ONLY_WITH = {
    "xi": ("expression", "6.10ab"),
    "lambda_LT0": ("ltb_method", "rolled"),
    "beta_LT": ("ltb_method", "rolled"),
    "crushing_stress": ("column_formula", "rankine"),
    "rankine_constant": ("column_formula", "rankine"),
}


def resolve_standard(
    code: Code, options: DesignOptions | None, material: Material, *, overstress: float = 0.0
) -> Standard:
    """The standard for one material. An option that belongs to another is refused."""
    given = _given(options)
    kind = STANDARDS[code]
    allowed = allowed_options(kind, given)
    for name in given:
        if name not in allowed:
            method = f" with {given['method']}" if "method" in given and "method" in allowed else ""
            raise invalid(f"/options/{name}", f"'{name}' is not an option of the code '{code}'{method}.")
        other, value = _ONLY_WITH.get(name, (name, given[name]))
        if given.get(other) != value:
            raise invalid(f"/options/{name}", f"'{name}' has an effect only where '{other}' is '{value}'.")
    if overstress and "overstress" not in allowed:
        raise invalid("/overstress", "'overstress' belongs to the code 'allowable-stress'.")
    standard = kind(material=material)
    return replace(standard, **_changes(standard, _with_annex(given) | {"overstress": overstress}))


def resolve_rules(code: Code, options: DesignOptions | None) -> Rules:
    """The rules by which this code combines actions."""
    given = _with_annex(_given(options))
    rules = STANDARDS[code].rules_class(given)()
    durations = dict.fromkeys(VARIABLE, given["load_duration"]) if "load_duration" in given else {}
    return replace(rules, **_changes(rules, given), durations=durations | given.get("load_durations", {}))


def warn_of_combination_options(
    kind: type[Standard], options: DesignOptions | None, context: Context, because: str, *, service: bool = False
) -> None:
    """Where no ultimate combinations are built, say so of each option that would shape them.

    With `service`, those for movements are still built.
    """
    given = _given(options)
    shaping = {"psi2", "serviceability"} if service else set()
    if service and given.get("serviceability") == "characteristic":
        shaping.add("psi0")
    for name in given:
        if name in _names(kind.rules_class(given)) and name not in shaping:
            context.warn("field-unused", f"/options/{name} has no effect on the checks, because {because}.")


def warn_of_annex(code: Code, options: DesignOptions | None, context: Context) -> None:
    """Say which choices an annex made."""
    if options is None or options.annex is None:
        return
    given = _given(options)
    allowed, chosen = allowed_options(STANDARDS[code], given), _with_annex(given)
    names = [name for name in ANNEXES[options.annex] if name in allowed and chosen[name] != given.get(name)]
    taken = ", ".join(f"{name} {_shown(chosen[name])}" for name in names) or "no value"
    context.warn(
        "annex-partial",
        f"The annex '{options.annex}' set {taken} for this code. It makes further choices, which were left at the "
        "recommended values: hold the options against it.",
    )


def _shown(value: Any) -> str:
    return " and ".join(f"{each} for {name}" for name, each in value.items()) if isinstance(value, dict) else str(value)


def allowed_options(kind: type[Standard], given: dict[str, Any]) -> set[str]:
    """The options of a standard, which may depend on those that are `given`."""
    rules = kind.rules_class(given)
    durations = _DURATIONS if kind.depends_on_duration else ()
    return {*kind.option_names(), *_names(rules), *durations, *(["annex"] if rules.has_annexes else [])}


def _given(options: Struct | None) -> dict[str, Any]:
    """The options that are set. One that holds a value for each action becomes a mapping by action."""
    given = {name: value for name, value in structs.asdict(options).items() if value is not None} if options else {}
    for name, value in given.items():
        if isinstance(value, Struct):
            given[name] = {action.replace("_", "-"): each for action, each in _given(value).items()}
    return given


def _with_annex(given: dict[str, Any]) -> dict[str, Any]:
    merged = dict(given)
    for name, value in ANNEXES[given["annex"]].items() if "annex" in given else ():
        merged[name] = value | given.get(name, {}) if isinstance(value, dict) else given.get(name, value)
    return merged


def _names(kind: type[Standard] | type[Rules]) -> frozenset[str]:
    return frozenset(kind.__dataclass_fields__)


def _changes(defaults: Standard | Rules, given: dict[str, Any]) -> dict[str, Any]:
    names = _names(type(defaults))
    return {name: value for name, value in given.items() if name in names}
