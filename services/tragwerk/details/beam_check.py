"""The bending stress in given profiles that lie side by side and bend alike."""

from typing import Annotated

from tragwerk.beams.analysis import settlement_bends, solve_beam
from tragwerk.beams.layout import lay_out
from tragwerk.beams.loading import place_loads
from tragwerk.beams.request import Beam
from tragwerk.beams.response import BeamResponse, BeamSpan
from tragwerk.beams.stiffness import resolve_stiffness, unknown_stiffness
from tragwerk.catalogue import Material
from tragwerk.model.assumptions import warn_of_unsymmetric_bending
from tragwerk.sections import CrossSection
from tragwerk.sections.fibres import least_figures
from tragwerk.wire.base import NOT_EMPTY, Request, Response
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import Inertia, Moment, Number, SectionModulus, Stress
from tragwerk.wire.resolving import required, resolve_material, resolve_section
from tragwerk.wire.sections import MaterialSpec, SectionSpec


class BeamCheckRequest(Request, kw_only=True):
    """A beam whose profiles are already chosen."""

    beam: Beam
    """The beam and its loads, which are summed as given. No own weight is added."""
    sections: Annotated[list[SectionSpec], NOT_EMPTY]
    """The profiles, side by side on a common axis. `properties` need `Iy`, and `Wy` or `h`."""
    material: MaterialSpec | None = None
    """The material. It needs only `allowable_stress`, and `E` where springs or settlements change the moments."""


class BeamCheckResponse(Response, kw_only=True):
    """The bending stress, and what it leaves in reserve."""

    Iy: Inertia
    """The second moment of area of all sections together."""
    Wy: SectionModulus
    """The section modulus: `Iy` over the distance to the farthest fibre of any section."""
    shares: list[Number]
    """Each section's part of the load, in order."""
    moment: Moment
    """The magnitude of the greatest moment."""
    stress: Stress
    """The greatest bending stress: the moment over `Wy`."""
    utilization: Number | None
    """The stress over the allowable. For historic timber, the greatest over the spans, each with its own limit."""
    load_factor: Number | None
    """The factor on the loads that reaches the allowable stress; null if nothing bends the beam.

    Under the load of a strip of unit width, it is the greatest spacing.
    """
    governing_moment: Moment | None = None
    """The greatest moment in the span that sets `utilization`."""
    allowable_stress: Stress | None = None
    """The material's allowable bending stress in that span."""


def beam_check(request: BeamCheckRequest, context: Context) -> BeamCheckResponse:
    context.limits.require("candidates", len(request.sections), "/sections")
    members = [_member(spec, f"/sections/{index}", context) for index, spec in enumerate(request.sections)]
    inertia = sum(own for own, _ in members)
    modulus = inertia / max(fibre for _, fibre in members)
    material = None if request.material is None else resolve_material(request.material, "/material")
    analysis = _analysis(request.beam, inertia, material, context)
    moment = _greatest_moment(analysis)
    utilization = governing = allowable = None
    if material is not None:
        spans = ((_greatest_moment(span), _allowable(material, span)) for span in analysis.spans)
        governing, allowable = max(spans, key=lambda span: span[0] / span[1])
        utilization = governing / modulus / allowable
        context.warn("bending-only", "Only the bending stress is checked, and the beam is taken as held sideways.")
    return BeamCheckResponse(
        Iy=inertia,
        Wy=modulus,
        shares=[own / inertia for own, _ in members],
        moment=moment,
        stress=moment / modulus,
        utilization=utilization,
        load_factor=1 / utilization if utilization else None,
        governing_moment=governing,
        allowable_stress=allowable,
        units=context.units,
        warnings=context.warnings,
    )


def _member(spec: SectionSpec, pointer: str, context: Context) -> tuple[float, float]:
    """Its second moment of area, and the distance to its farthest fibre."""
    section = resolve_section(spec, pointer)
    if section.is_skew:
        warn_of_unsymmetric_bending(f"{pointer}: The section", context)
    inertia = required(section.Iy, pointer, "Iy", "the section's share of the load")
    _, modulus = least_figures(section)
    return inertia, inertia / modulus if modulus else required(section.h, pointer, "h", "the stress") / 2


def _analysis(beam: Beam, inertia: float, material: Material | None, context: Context) -> BeamResponse:
    layout = lay_out(beam, context)
    loading = place_loads(beam.loads, layout, context)
    together = CrossSection(id="sections", kind="properties", Iy=inertia)
    stiffness = resolve_stiffness(layout, together, material, False, context)
    if settlement_bends(layout, context):
        if stiffness is None:
            raise unknown_stiffness(together, material, "The bending that the settlement causes")
        context.warn("settlement-scaled", "'load_factor' multiplies the settlements together with the loads.")
    return solve_beam(layout, loading, stiffness, context)


def _greatest_moment(part: BeamResponse | BeamSpan) -> float:
    return max(part.moment.max, -part.moment.min)


def _allowable(material: Material, span: BeamSpan) -> float:
    return required(material.allowable_bending(span.end - span.start), "/material", "allowable_stress", "the check")
