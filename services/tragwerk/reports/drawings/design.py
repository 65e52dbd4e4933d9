"""A sized structure: its utilization, its loads, the forces for which it was checked, and how it would buckle."""

from collections.abc import Iterable

import numpy as np
from msgspec import structs

from tragwerk.mechanics.arrays import Flags
from tragwerk.mechanics.model import FORCES
from tragwerk.reports.drawings.canvas import arrange
from tragwerk.reports.drawings.frame_states import Force, Resolver, envelope_of
from tragwerk.reports.drawings.frames import draw_mode, force_panels, straight_shape, system_figures
from tragwerk.reports.drawings.lettering import name
from tragwerk.reports.drawings.markup import Figure
from tragwerk.reports.drawings.member_forces import bounds_panels
from tragwerk.reports.drawings.skeleton import MOST_MEMBERS, Skeleton
from tragwerk.reports.drawings.utilization import utilization_figures
from tragwerk.reports.numbers import number
from tragwerk.sizing.demands import Rows
from tragwerk.sizing.design.design import design_model
from tragwerk.sizing.design.frame import FrameDesign
from tragwerk.sizing.design.members import SolvedStates
from tragwerk.sizing.design.request import FrameDesignRequest
from tragwerk.sizing.design.response import FrameDesignResponse
from tragwerk.sizing.stability.frame_stability import FrameStability
from tragwerk.sizing.traffic.on_frame import with_cases
from tragwerk.sizing.traffic.positions import with_gamma_traffic
from tragwerk.wire.context import Context
from tragwerk.wire.conversion import to_si
from tragwerk.wire.dimensions import FORCE
from tragwerk.wire.units import Units

_MOST_ENVELOPED = 100_000
"""Members times combinations."""
_FEW = 5
"""The members up to which an envelope is legible at half the width."""
_NEVER_SWAYS = 1000.0


def design_figures(request: FrameDesignRequest, response: FrameDesignResponse, context: Context) -> list[Figure]:
    """The final sections are analysed once more, since the answer holds only the forces that govern a check."""
    upright = structs.replace(response.model, imperfection=None)
    skeleton, members = Skeleton(upright, width=None), len(upright.members)
    too_large = members > MOST_MEMBERS or members * len(response.combinations) > _MOST_ENVELOPED
    figures = utilization_figures(response) + system_figures(skeleton, context.units, too_large=too_large)
    if too_large:
        return figures
    if request.traffic and request.model:
        cases = [case for case in upright.load_cases if case.id in (response.traffic_positions or ())]
        options = with_gamma_traffic(request.code, request.options, request.traffic)
        request = with_cases(structs.replace(request, options=options), request.model, cases)
    model = design_model(to_si(request, context.units), context)
    sections = [member.section or "" for member in to_si(upright, context.units).members]
    analysis = model.analyse(sections, context)
    if (stability := analysis.stability) is None or not isinstance(model, FrameDesign):
        return figures + _bar_figures(skeleton, analysis.demands.cross_sections, context.units)
    envelope = _envelope(Resolver(upright, context), stability.solve())
    order = "second" if stability.second_order else "first"
    title = f"Factored envelope of {len(stability.combinations)} combinations, {order} order, with the imperfections"
    figures += arrange(title, force_panels(skeleton if members <= _FEW else Skeleton(upright), envelope, context.units))
    return figures + _buckling_figures(skeleton, stability)


def _bar_figures(skeleton: Skeleton, states: Rows, units: Units) -> list[Figure]:
    high, low = np.full((2, len(skeleton.ends)), np.nan)
    np.fmax.at(high, states.member, states.columns["N"] / units.scale(FORCE))
    np.fmin.at(low, states.member, states.columns["N"] / units.scale(FORCE))
    return arrange("Factored envelope", bounds_panels(skeleton, high, low, units.force))


def _envelope(resolver: Resolver, states: Iterable[SolvedStates]) -> dict[str, Force]:
    found: dict[str, list[Force]] = {symbol: [] for symbol in FORCES}
    for solved in states:
        for symbol, forces in found.items():
            for case, force in enumerate(resolver.forces(solved.solution, symbol)):
                forces.append(force if solved.takes is None else _only_on(solved.takes[case], force, forces[0]))
    return envelope_of(found)


def _only_on(members: Flags, force: Force, other: Force) -> Force:
    """The members that are not checked in this state keep the `other`'s values, which the envelope has already."""
    return Force(
        *(
            own._replace(
                share=np.where(members[own.member], own.share, rest.share),
                curves=np.where(members[own.member], own.curves, rest.curves),
            )
            for own, rest in zip(force, other, strict=True)
        )
    )


def _buckling_figures(skeleton: Skeleton, stability: FrameStability) -> list[Figure]:
    sway = stability.sway
    if sway.factor > _NEVER_SWAYS:
        return []
    canvas = skeleton.canvas(f"The joints give way at {number(sway.factor, 3)} times the loads; members are straight")
    draw_mode(canvas, skeleton, straight_shape(skeleton, sway.shape()))
    return arrange(f"Buckling shape under {name(stability.combinations.names[sway.combination])}", [canvas])
