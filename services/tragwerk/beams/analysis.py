"""`/v1/beams/analyze`."""

from itertools import pairwise

import numpy as np

from tragwerk.beams.layout import BeamLayout, lay_out
from tragwerk.beams.loading import Loading, place_loads
from tragwerk.beams.request import BeamRequest
from tragwerk.beams.response import BeamResponse
from tragwerk.beams.results import report_beam
from tragwerk.beams.stiffness import Stiffness, missing_for_stiffness, resolve_stiffness, unknown_stiffness
from tragwerk.beams.structure import BeamResults, BeamStructure
from tragwerk.model.assumptions import warn_of_large_deflection
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid
from tragwerk.wire.resolving import resolve_material, resolve_section, weight_per_length


def analyze_beam(request: BeamRequest, context: Context) -> BeamResponse:
    layout = lay_out(request.beam, context, takes_ground=True)
    loading = place_loads(request.beam.loads, layout, context)
    section = None if request.section is None else resolve_section(request.section, "/section")
    material = None if request.material is None else resolve_material(request.material, "/material")
    if request.self_weight:
        if section is None:
            raise invalid("/section", "'self_weight' needs a section.")
        loading.add_uniform(layout, weight_per_length(section, material))
    stiffness = resolve_stiffness(layout, section, material, request.shear_deformation, context)
    if stiffness is None:
        if settlement_bends(layout, context):
            raise unknown_stiffness(section, material, "The bending that the settlement causes")
        if section is not None or material is not None or any(s.settlement or s.stiffness for s in layout.supports):
            context.warn("no-deflection", f"The deflection needs {missing_for_stiffness(section, material)[1]}.")
    return solve_beam(layout, loading, stiffness, context)


def solve_beam(layout: BeamLayout, loading: Loading, stiffness: Stiffness | None, context: Context) -> BeamResponse:
    """The answer for one load case. Settlements count only where the stiffness is known."""
    results = BeamStructure(layout, stiffness, context).solve(loading, settling=None if stiffness is None else 0)
    return answer_for(layout, results, loading, stiffness, context)


def answer_for(
    layout: BeamLayout, results: BeamResults, loading: Loading, stiffness: Stiffness | None, context: Context
) -> BeamResponse:
    """The answer for a beam that is solved already."""
    size = load_size(layout, loading, stiffness)
    answer = report_beam(layout, results, context, deflects=stiffness is not None, load_size=size)
    if answer.deflection:
        warn_of_large_movement(layout, answer.deflection.max, answer.deflection.min, context)
    return answer


def load_size(layout: BeamLayout, loading: Loading, stiffness: Stiffness | None) -> float:
    """A force as large as the loads, or as what the settlements could cause."""
    size = loading.greatest_force(layout.length)
    settlement = max((abs(support.settlement) for support in layout.supports), default=0.0)
    if stiffness is None or not settlement:
        return size
    return max(size, float(stiffness.EI) * settlement / max(end - start for start, end in layout.spans) ** 3)


def settlement_bends(layout: BeamLayout, context: Context) -> bool:
    """Whether the beam cannot follow its supports' settlements as a chain of rigid parts."""
    settlement = max(abs(support.settlement) for support in layout.supports)
    if layout.is_determinate or not settlement:
        return False
    curvature = BeamStructure(layout, None, context).solve(Loading([], []), settling=0).moment.extremes()
    shortest = min(end - start for start, end in layout.spans if end - start > 1e-4 * layout.length)
    return bool(np.abs([curvature.max, curvature.min]).max() * shortest * layout.length > 1e-9 * settlement)


def warn_of_large_movement(layout: BeamLayout, greatest: float, least: float, context: Context) -> None:
    """Warn if the beam's deflections, from the `least` to the `greatest`, are beyond linear theory."""
    # A free tip moves with the spans next to it, so the longest span sets the measure for all. Springs end no
    # span, since close ones stand for an elastic bed.
    held = [0.0, *(support.at for support in layout.supports if support.type != "spring"), layout.length]
    longest = max(end - start for start, end in pairwise(held))
    warn_of_large_deflection("The beam", max(greatest, 0) - min(least, 0), longest, context)
