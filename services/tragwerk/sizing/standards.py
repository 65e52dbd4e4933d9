"""From a request's `code` and `options` to a standard and its combination rules."""

from dataclasses import replace
from typing import Any

from msgspec import Struct, structs

from tragwerk.catalogue import Material
from tragwerk.codes import Standard
from tragwerk.codes.combinations import Rules
from tragwerk.codes.standards import STANDARDS, Code
from tragwerk.sizing.options import DesignOptions
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid

_DURATIONS = ("load_duration", "load_durations")
_ONLY_WITH = {
    "xi": ("expression", "6.10ab"),
    "lambda_LT0": ("ltb_method", "rolled"),
    "beta_LT": ("ltb_method", "rolled"),
}


def resolve_standard(
    code: Code, options: DesignOptions | None, material: Material, *, overstress: float = 0.0
) -> Standard:
    """The standard for one material. An option that belongs to another is refused."""
    given = _given(options)
    kind = STANDARDS[code]
    allowed = (
        kind.option_names() | _names(kind.rules_class(given)) | set(_DURATIONS if kind.depends_on_duration else ())
    )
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
    return replace(standard, **_changes(standard, given | {"overstress": overstress}))


def resolve_rules(code: Code, options: DesignOptions | None) -> Rules:
    """The rules by which this code combines actions."""
    given = _given(options)
    rules = STANDARDS[code].rules_class(given)()
    durations = dict(rules.durations)
    if "load_duration" in given:
        durations = dict.fromkeys(durations, given["load_duration"])
    return replace(rules, **_changes(rules, given), durations=durations | _given(given.get("load_durations")))


def warn_of_combination_options(
    kind: type[Standard], options: DesignOptions | None, context: Context, because: str
) -> None:
    """Where no combinations are built, say so of each option that would shape them."""
    given = _given(options)
    for name in given:
        if name in _names(kind.rules_class(given)):
            context.warn("field-unused", f"/options/{name} has no effect, because {because}.")


def _given(options: Struct | None) -> dict[str, Any]:
    return {name: value for name, value in structs.asdict(options).items() if value is not None} if options else {}


def _names(kind: type[Standard] | type[Rules]) -> frozenset[str]:
    return frozenset(kind.__dataclass_fields__)


def _changes(defaults: Standard | Rules, given: dict[str, Any]) -> dict[str, Any]:
    names = _names(type(defaults))
    return {
        name: getattr(defaults, name) | _given(value) if isinstance(value, Struct) else value
        for name, value in given.items()
        if name in names
    }
