"""The sections to choose from, lightest first."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from tragwerk.catalogue import Material, self_weights
from tragwerk.codes import Standard
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.sections import SectionArrays
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import SIZE
from tragwerk.wire.errors import Refusal, invalid, quoted
from tragwerk.wire.resolving import required, resolve_families, resolve_section, weight_per_length
from tragwerk.wire.sections import SectionSpec


class Offer(Protocol):
    """The fields in which a selection or a group of members names its candidates."""

    @property
    def families(self) -> list[str] | None: ...
    @property
    def profiles(self) -> list[SectionSpec] | None: ...
    @property
    def max_depth(self) -> float | None: ...


@dataclass(frozen=True)
class Candidates:
    """All arrays run over the candidates in the order in which they are preferred."""

    sections: SectionArrays
    specs: Sequence[SectionSpec]
    """Each as a request would name it."""
    weights: Floats
    """Of one profile, per length; NaN where it is not known."""
    listed: Ints | None
    """Their places in the request's `profiles`; None with `families`."""
    pointer: str
    """To those `families` or `profiles`."""

    def __len__(self) -> int:
        return len(self.sections)

    def name(self, candidate: int) -> str:
        name = self.sections.sections[candidate].id
        return f"{name} {self.listed[candidate]}" if name == "custom" and self.listed is not None else name

    def only(self, which: Ints) -> "Candidates":
        """These of them, ascending."""
        specs, listed = [self.specs[each] for each in which], None if self.listed is None else self.listed[which]
        return Candidates(self.sections.take(which), specs, self.weights[which], listed, self.pointer)

    def pointer_to(self, candidate: int) -> str:
        return self.pointer if self.listed is None else f"{self.pointer}/{self.listed[candidate]}"

    def require(self, name: str, purpose: str) -> None:
        """Refuse the request if a candidate lacks a property."""
        for candidate in np.isnan(getattr(self.sections, name)).nonzero()[0].tolist():
            required(None, self.pointer_to(candidate), name, purpose)

    def require_weights(self, material: Material) -> None:
        for candidate in np.isnan(self.weights).nonzero()[0].tolist():
            try:
                weight_per_length(self.sections.sections[candidate], material, self.pointer_to(candidate))
            except Refusal as lack:
                raise invalid(lack.faults[0].pointer, f"{lack.message} Or set 'self_weight' to false.") from None


def take(sections: SectionArrays, which: Ints) -> SectionArrays:
    """`which` is ascending."""
    return sections if len(which) == len(sections) else sections.take(which)


def resolve_candidates(
    offer: Offer, standard: Standard, context: Context, pointer: str = "", *, too_deep: str = "no-section-fits"
) -> Candidates:
    """`pointer` leads to the offer. `too_deep` is the code of the refusal where `max_depth` leaves no candidate."""
    sections = _named(offer, pointer, context)
    if standard.changes_sections:
        sections = SectionArrays.of(map(standard.as_made, sections.sections))
    weights = self_weights(sections, standard.material)
    order = _lightest_first(sections, weights, context)
    if offer.max_depth is not None:
        order = order[_within_depth(sections, offer.max_depth, pointer, too_deep, context)[order]]
    ordered = sections if order.tolist() == list(range(len(sections))) else sections.take(order)
    if offer.profiles is None:
        return Candidates(ordered, ordered.ids, weights[order], None, f"{pointer}/families")
    specs = [offer.profiles[index] for index in order.tolist()]
    return Candidates(ordered, specs, weights[order], order, f"{pointer}/profiles")


def _named(offer: Offer, pointer: str, context: Context) -> SectionArrays:
    families, profiles = f"{pointer}/families", f"{pointer}/profiles"
    if offer.profiles is None:
        if offer.families is None:
            raise invalid(families, "Name the 'families' to choose from, such as 'IPE', or list 'profiles'.")
        context.limits.require("candidates", len(offer.families), families)
        sections = resolve_families(offer.families, families)
        context.limits.require("candidates", len(sections), families)
        return sections
    if offer.families is not None:
        raise invalid(profiles, "Give either 'families' or 'profiles', not both.")
    if not offer.profiles:
        raise invalid(profiles, "List at least one profile.")
    context.limits.require("candidates", len(offer.profiles), profiles)
    return SectionArrays.of(resolve_section(spec, f"{profiles}/{i}") for i, spec in enumerate(offer.profiles))


def _lightest_first(sections: SectionArrays, weights: Floats, context: Context) -> Ints:
    """Where weights are not known, areas stand for them. Of equal ones the shallowest comes first."""
    for measure in (weights, sections.A):
        if (measure > 0).all():
            return np.lexsort((sections.h, np.log(measure).round(9)))
    if len(sections) > 1:
        context.warn("order-assumed", "Not every profile has an area 'A', so they were taken as listed lightest first.")
    return np.arange(len(sections))


def _within_depth(sections: SectionArrays, depth: float, pointer: str, code: str, context: Context) -> Flags:
    for index in np.flatnonzero(np.isnan(sections.h)):
        required(None, f"{pointer}/profiles/{index}", "h", "'max_depth'")
    within = sections.h <= depth * (1 + 1e-9)
    if not within.any():
        nearest = int(sections.h.argmin())
        limit, height = (context.units.show(size, SIZE) for size in (depth, sections.h[nearest]))
        message = f"No candidate is within {limit}. The shallowest, {quoted(sections.ids[nearest])}, is {height} high."
        raise Refusal(code, message, f"{pointer}/max_depth")
    return within
