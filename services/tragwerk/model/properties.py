"""The members' sections and materials, as arrays."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np

from tragwerk.catalogue import Material
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.model.tapers import Taper, along_members
from tragwerk.sections import CrossSection
from tragwerk.wire.resolving import key_of, required, resolve_material, resolve_section, weight_per_length
from tragwerk.wire.sections import MaterialSpec, SectionSpec

T = TypeVar("T")
_UNKNOWN_SECTION = CrossSection(id="unknown", kind="properties")
_UNKNOWN_MATERIAL = Material(id="unknown", kind="custom")


@dataclass(frozen=True)
class MemberProperties:
    """The distinct sections and materials of a frame, and which of them each member has."""

    sections: list[CrossSection]
    section_of: Ints
    materials: list[Material]
    material_of: Ints
    tapers: Mapping[int, Taper] = field(default_factory=dict)
    """The tapered members, whose entry in `sections` is that at their start."""

    @classmethod
    def resolve(
        cls, sections: Sequence[SectionSpec | CrossSection], materials: Sequence[MaterialSpec | Material]
    ) -> "MemberProperties":
        """The properties from a section and a material for each member. Each distinct one is resolved once."""
        return cls(
            *_distinct(sections, "section", CrossSection, resolve_section),
            *_distinct(materials, "material", Material, resolve_material),
        )

    @classmethod
    def unknown(cls, member_count: int) -> "MemberProperties":
        """The properties of members of which only the stiffness is known."""
        first = np.zeros(member_count, dtype=np.intp)
        return cls([_UNKNOWN_SECTION], first, [_UNKNOWN_MATERIAL], first)

    def section(self, member: int) -> CrossSection:
        """A member's section; of a tapered one, that at its start."""
        return self.sections[int(self.section_of[member])]

    def material(self, member: int) -> Material:
        """A member's material."""
        return self.materials[int(self.material_of[member])]

    def of_section(self, name: str, needed: Flags | None = None, purpose: str = "") -> Floats:
        """A property of each member's section, NaN where it is unknown.

        The members that are `needed` must have it, or the request is refused for that `purpose`.
        """
        return _values(self.sections, self.section_of, "section", name, needed, purpose)

    def of_material(self, name: str, needed: Flags | None = None, purpose: str = "") -> Floats:
        """A property of each member's material, as in `of_section`."""
        return _values(self.materials, self.material_of, "material", name, needed, purpose)

    def skew_members(self) -> Flags:
        """Whether each member has a product of inertia anywhere along it."""
        skew: Flags = np.array([section.is_skew for section in self.sections])[self.section_of]
        for member, taper in self.tapers.items():
            skew[member] = any(section.is_skew for section in taper.sections)
        return skew

    def weights(self, lengths: Floats) -> Piecewise:
        """The own weight per length along members of these lengths."""
        pairs = self.section_of * len(self.materials) + self.material_of
        _, examples, pair_of = np.unique(pairs, return_index=True, return_inverse=True)
        uniform = np.array([self._weight(self.section(member), member, "section") for member in examples.tolist()])
        tapered = {
            member: np.array([self._weight(section, member, "section_end") for section in taper.sections])
            for member, taper in self.tapers.items()
        }
        return along_members(self.tapers, tapered, uniform[pair_of], lengths)

    def _weight(self, section: CrossSection, member: int, name: str) -> float:
        return weight_per_length(
            section, self.material(member), f"/members/{member}/{name}", f"/members/{member}/material"
        )


def _distinct(specs: Sequence[Any], part: str, kind: type[T], resolve: Callable[[Any, str], T]) -> tuple[list[T], Ints]:
    numbers: dict[Hashable, int] = {}
    resolved: list[T] = []
    chosen: list[int] = []
    for index, spec in enumerate(specs):
        if index and spec is specs[index - 1]:
            chosen.append(chosen[-1])
            continue
        key = spec if isinstance(spec, str) else id(spec) if isinstance(spec, kind) else key_of(spec)
        if key not in numbers:
            numbers[key] = len(resolved)
            resolved.append(spec if isinstance(spec, kind) else resolve(spec, f"/members/{index}/{part}"))
        chosen.append(numbers[key])
    return resolved, np.array(chosen)


def _values(items: Sequence[Any], item_of: Ints, part: str, name: str, needed: Flags | None, purpose: str) -> Floats:
    values: Floats = np.array([getattr(item, name) for item in items], dtype=float)[item_of]
    if needed is not None and (missing := needed & np.isnan(values)).any():
        required(None, f"/members/{missing.argmax()}/{part}", name, purpose)
    return values
