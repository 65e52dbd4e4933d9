"""The members' sections and materials, as arrays."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, Protocol, TypeVar

import numpy as np
from msgspec import Struct, structs

from tragwerk.catalogue import Material
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.sections import CrossSection
from tragwerk.wire.errors import invalid, quoted
from tragwerk.wire.resolving import required, resolve_material, resolve_section, weight_per_length
from tragwerk.wire.sections import MaterialSpec, SectionSpec

T = TypeVar("T")


class MemberSpec(Protocol):
    """A member as a request describes it."""

    @property
    def id(self) -> str | int: ...
    @property
    def section(self) -> SectionSpec | None: ...
    @property
    def material(self) -> MaterialSpec | None: ...


class MemberProperties:
    """Each distinct section and material is resolved once."""

    def __init__(self, members: Sequence[MemberSpec]) -> None:
        self._sections, self._section_of = _distinct(members, "section", resolve_section)
        self._materials, self._material_of = _distinct(members, "material", resolve_material)

    def section(self, member: int) -> CrossSection:
        section: CrossSection = self._sections[self._section_of[member]]
        return section

    def material(self, member: int) -> Material:
        material: Material = self._materials[self._material_of[member]]
        return material

    def of_section(self, name: str, needed: Flags | None = None, purpose: str = "") -> Floats:
        """A property by member, NaN where it is unknown. The members that are `needed` must have it."""
        return _values(self._sections, self._section_of, "section", name, needed, purpose)

    def of_material(self, name: str, needed: Flags | None = None, purpose: str = "") -> Floats:
        return _values(self._materials, self._material_of, "material", name, needed, purpose)

    def weights(self) -> Floats:
        """Each member's own weight per length."""
        pairs = self._section_of * len(self._materials) + self._material_of
        _, examples, pair_of = np.unique(pairs, return_index=True, return_inverse=True)
        weights = [
            weight_per_length(self.section(i), self.material(i), f"/members/{i}/section", f"/members/{i}/material")
            for i in examples.tolist()
        ]
        by_member: Floats = np.array(weights)[pair_of]
        return by_member


def _distinct(members: Sequence[MemberSpec], field: str, resolve: Callable[[Any, str], T]) -> tuple[list[T], Ints]:
    numbers: dict[Hashable, int] = {}
    resolved: list[T] = []
    chosen = []
    for index, member in enumerate(members):
        spec = getattr(member, field)
        key = (type(spec), structs.astuple(spec)) if isinstance(spec, Struct) else spec
        if key not in numbers:
            if spec is None:
                raise invalid(f"/members/{index}/{field}", f"The member {quoted(member.id)} needs a {field}.")
            numbers[key] = len(resolved)
            resolved.append(resolve(spec, f"/members/{index}/{field}"))
        chosen.append(numbers[key])
    return resolved, np.array(chosen)


def _values(items: Sequence[Any], item_of: Ints, field: str, name: str, needed: Flags | None, purpose: str) -> Floats:
    values: Floats = np.array([getattr(item, name) for item in items], dtype=float)[item_of]
    if needed is not None and (missing := needed & np.isnan(values)).any():
        required(None, f"/members/{missing.argmax()}/{field}", name, purpose)
    return values
