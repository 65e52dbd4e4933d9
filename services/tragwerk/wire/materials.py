"""What real materials can have, and the warning of a custom material that lies outside it."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from msgspec import Struct, inspect, structs

from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import EXPANSION, STRESS, UNIT_WEIGHT
from tragwerk.wire.errors import token
from tragwerk.wire.sections import CustomMaterial
from tragwerk.wire.units import Units

PLAUSIBLE = {
    "E": (5e8, 1.2e12),
    "G": (2e7, 5e11),
    "unit_weight": (1e3, 2.3e5),
    "alpha": (1e-7, 3e-4),
    "allowable_stress": (1e5, 2e9),
    "allowable_tension": (1e4, 2e9),
    "allowable_compression": (1e5, 2e9),
    "allowable_shear": (1e4, 1.2e9),
    "fy": (1e7, 3e9),
    "fu": (1e7, 7e9),
    "fm_k": (1e6, 2e8),
    "ft0_k": (5e5, 2e8),
    "fc0_k": (1e6, 2e8),
    "fc90_k": (1e5, 5e7),
    "fv_k": (1e5, 5e7),
    "E05": (3e8, 1e11),
}
"""The range of each field's magnitude, in SI: from masonry, timber and plastics to carbon fibre and lead."""
_DIMENSIONS = {"unit_weight": UNIT_WEIGHT, "alpha": EXPANSION}


def shown(name: str, value: float, units: Units) -> str:
    """The value of a material's field `name`, with its unit."""
    return units.show(value, _DIMENSIONS.get(name, STRESS))


def implausibility(name: str, value: float, units: Units) -> str | None:
    """Why no real material has this value of the field `name`; None if one may. A zero switches a property off."""
    low, high = PLAUSIBLE[name]
    if not value or low <= abs(value) <= high:
        return None
    given, least, most = (shown(name, number, units) for number in (value, low, high))
    return f"{name} is {given}; real materials have {least} to {most}."


def warn_of_implausible_materials(request: Struct, context: Context) -> None:
    """Warn of each such value anywhere in a request that is in SI, at the first place where it stands."""
    seen: set[tuple[str, float]] = set()
    for pointer, material in _materials(request, "", set()):
        for name, value in structs.asdict(material).items():
            if (
                name in PLAUSIBLE
                and value
                and (name, value) not in seen
                and (finding := implausibility(name, value, context.units))
            ):
                seen.add((name, value))
                context.warn("implausible-value", f"{pointer}/{name}: {finding} Check its unit.")


def _materials(value: Any, pointer: str, seen: set[tuple[Any, ...]]) -> Iterator[tuple[str, CustomMaterial]]:
    """The distinct custom materials within a value, with their pointers."""
    if isinstance(value, CustomMaterial):
        if (key := structs.astuple(value)) not in seen:
            seen.add(key)
            yield pointer, value
    elif isinstance(value, Struct):
        for name in _fields_with_materials(type(value)):
            yield from _materials(getattr(value, name), f"{pointer}/{name}", seen)
    elif isinstance(value, dict):
        for name, item in value.items():
            yield from _materials(item, f"{pointer}/{token(name)}", seen)
    elif isinstance(value, list):
        kind: Any = None
        last = None
        names: tuple[str, ...] = ()
        for index, item in enumerate(value):
            if type(item) is not kind:
                kind = type(item)
                names = _fields_with_materials(kind) if isinstance(item, Struct) else ()
            # Most members of a large model name their material or repeat the last, and are passed over at little cost.
            if len(names) == 1:
                before, last = last, getattr(item, names[0])
                if isinstance(last, str) or last is before:
                    continue
            yield from _materials(item, f"{pointer}/{index}", seen)


@cache
def _fields_with_materials(kind: type[Struct]) -> tuple[str, ...]:
    described = inspect.type_info(kind)
    assert isinstance(described, inspect.StructType)
    return tuple(field.name for field in described.fields if _may_hold_material(field.type))


def _may_hold_material(kind: inspect.Type) -> bool:
    match kind:
        case inspect.StructType():
            return kind.cls is CustomMaterial or bool(_fields_with_materials(kind.cls))
        case inspect.UnionType():
            return any(map(_may_hold_material, kind.types))
        case inspect.Metadata():
            return _may_hold_material(kind.type)
        case inspect.ListType():
            return _may_hold_material(kind.item_type)
        case inspect.DictType():
            return _may_hold_material(kind.value_type)
    return False
