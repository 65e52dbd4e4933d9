"""The sections to choose from, lightest first."""

from dataclasses import dataclass

import numpy as np

from tragwerk.catalogue import Material, self_weights
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.sections import SectionArrays
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import SIZE
from tragwerk.wire.errors import Refusal, invalid, quoted
from tragwerk.wire.resolving import required, resolve_families, resolve_section, weight_per_length


@dataclass(frozen=True)
class Candidates:
    """All arrays run over the candidates in the order in which they are preferred."""

    sections: SectionArrays
    weights: Floats
    """Of one profile, per length; NaN where it is not known."""
    listed: Ints | None
    """Their places in the request's `profiles`; None with `families`."""

    def __len__(self) -> int:
        return len(self.sections)

    def name(self, candidate: int) -> str:
        name = self.sections.sections[candidate].id
        return f"{name} {self.listed[candidate]}" if name == "custom" and self.listed is not None else name

    def pointer(self, candidate: int) -> str:
        return "/families" if self.listed is None else f"/profiles/{self.listed[candidate]}"

    def take(self, which: Ints) -> SectionArrays:
        """`which` is ascending."""
        return self.sections if len(which) == len(self) else self.sections.take(which)

    def require(self, name: str, purpose: str) -> None:
        """Refuse the request if a candidate lacks a property."""
        for candidate in np.flatnonzero(np.isnan(getattr(self.sections, name))).tolist():
            required(None, self.pointer(candidate), name, purpose)

    def require_weights(self, material: Material) -> None:
        for candidate in np.flatnonzero(np.isnan(self.weights)).tolist():
            try:
                weight_per_length(self.sections.sections[candidate], material, self.pointer(candidate))
            except Refusal as lack:
                raise invalid(lack.faults[0].pointer, f"{lack.message} Or set 'self_weight' to false.") from None


def resolve_candidates(request: SelectionRequest, material: Material, context: Context) -> Candidates:
    sections = _named(request, context)
    weights = self_weights(sections, material)
    order = _lightest_first(sections, weights, context)
    if request.max_depth is not None:
        order = order[_within_depth(sections, request.max_depth, context)[order]]
    return Candidates(sections.take(order), weights[order], None if request.profiles is None else order)


def _named(request: SelectionRequest, context: Context) -> SectionArrays:
    if request.profiles is None:
        if request.families is None:
            raise invalid("/families", "Name the 'families' to choose from, such as 'IPE', or list 'profiles'.")
        context.limits.require("candidates", len(request.families), "/families")
        sections = resolve_families(request.families, "/families")
        context.limits.require("candidates", len(sections), "/families")
        return sections
    if request.families is not None:
        raise invalid("/profiles", "Give either 'families' or 'profiles', not both.")
    if not request.profiles:
        raise invalid("/profiles", "List at least one profile.")
    context.limits.require("candidates", len(request.profiles), "/profiles")
    return SectionArrays.of(resolve_section(spec, f"/profiles/{i}") for i, spec in enumerate(request.profiles))


def _lightest_first(sections: SectionArrays, weights: Floats, context: Context) -> Ints:
    """Where weights are not known, areas stand for them. Of equal ones the shallowest comes first."""
    for measure in (weights, sections.A):
        if (measure > 0).all():
            return np.lexsort((sections.h, np.log(measure).round(9)))
    if len(sections) > 1:
        context.warn("order-assumed", "Not every profile has an area 'A', so they were taken as listed lightest first.")
    return np.arange(len(sections))


def _within_depth(sections: SectionArrays, depth: float, context: Context) -> np.ndarray:
    for index in np.flatnonzero(np.isnan(sections.h)):
        required(None, f"/profiles/{index}", "h", "'max_depth'")
    within = sections.h <= depth * (1 + 1e-9)
    if not within.any():
        nearest = int(sections.h.argmin())
        limit, height = (context.units.show(size, SIZE) for size in (depth, sections.h[nearest]))
        message = f"No candidate is within {limit}. The shallowest, {quoted(sections.ids[nearest])}, is {height} high."
        raise Refusal("no-section-fits", message, "/max_depth")
    return within
