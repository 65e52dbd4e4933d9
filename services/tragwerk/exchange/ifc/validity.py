"""Finds what breaks the schema in an IFC file, once reading it has failed.

IfcOpenShell parses leniently, and hands over a blank or a value of the wrong type where the file has one. The error
then arises in our code. It is the file's only if such a value is really there.
"""

from collections.abc import Iterable, Iterator
from typing import Any

from ifcopenshell import ifcopenshell_wrapper, validate

_NEVER_READ = ("OwnerHistory",)


def first_fault(entities: Iterable[Any]) -> tuple[Any, str] | None:
    """An entity that breaks the schema, and a clause that says how: among these, and all that they refer to."""
    seen: set[int] = set()
    for root in entities:
        waiting = [root]
        while waiting:
            value = waiting.pop()
            if isinstance(value, tuple):
                waiting += value
            elif hasattr(value, "is_a") and value.id() and value.id() not in seen:
                seen.add(value.id())
                if fault := _own_fault(value):
                    return value, fault
                waiting += [value[index] for index, _ in _attributes(value)]
    return None


def _schema(entity: Any) -> Any:
    return ifcopenshell_wrapper.schema_by_name(entity.is_a(True).partition(".")[0])


def _attributes(entity: Any) -> Iterator[tuple[int, Any]]:
    declaration, attributes = validate.get_entity_attributes(_schema(entity), entity.is_a())
    for index, (attribute, is_derived) in enumerate(zip(attributes, declaration.derived(), strict=True)):
        if not is_derived and attribute.name() not in _NEVER_READ:
            yield index, attribute


def _own_fault(entity: Any) -> str | None:
    for index, attribute in _attributes(entity):
        try:
            value = entity[index]
            if value is not None:
                validate.assert_valid(attribute.type_of_attribute(), value, _schema(entity))
        except (validate.ValidationError, RuntimeError, IndexError):
            return f"has a wrong value for {attribute.name()}"
        if value is None and not attribute.optional():
            return f"is missing its {attribute.name()}"
    return None
