"""`/v1/trusses/vierendeel`: a girder of rigidly joined chords and verticals."""

import numpy as np

from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.effects import member_force
from tragwerk.trusses.actions import Actions
from tragwerk.trusses.effects import LayoutEffects, NamedEffects
from tragwerk.trusses.envelopes import superpose
from tragwerk.trusses.equivalent import frame_model
from tragwerk.trusses.layout import Layout, Point
from tragwerk.trusses.loaded import LoadedLayout, factorize
from tragwerk.trusses.loading import read_actions
from tragwerk.trusses.panels import one_for_each, panel_points, refuse_out_of_scale
from tragwerk.trusses.properties import Sections, frame_stiffness
from tragwerk.trusses.reporting import Report, asked_lines
from tragwerk.trusses.request import VierendeelGirder, VierendeelRequest
from tragwerk.trusses.response import GirderEnd, GirderMember, VierendeelResponse
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import FORCE, MOMENT
from tragwerk.wire.errors import invalid

_FORCES = {"N": ("N", FORCE), "V": ("Vz", FORCE), "M": ("My", MOMENT)}


def analyze_vierendeel(request: VierendeelRequest, context: Context) -> VierendeelResponse:
    layout, actions, sections, stiffness, structure = load_vierendeel(request, context)
    named = NamedEffects()
    for member, (name, length) in enumerate(zip(layout.members.ids, layout.lengths.tolist(), strict=True)):
        for end, at in (("start", 0.0), ("end", length)):
            for field, (force, dimension) in _FORCES.items():
                named.add(f"/members/{name}/{end}/{field}", dimension, (member_force(member, force, at), 1.0))
    named.add_reactions(layout)
    if stiffness.gives_deflections(layout):
        named.add_deflections(layout, range(len(layout.nodes)))
    effects = LayoutEffects(structure, layout, named.terms)
    lines = asked_lines(request.influence_lines, named, effects, context)
    report = Report(layout, named, superpose(effects, actions, context).report(actions, context))
    return VierendeelResponse(
        units=context.units,
        warnings=context.warnings,
        axial="rigid" if stiffness.rigid else "elastic",
        nodes=report.nodes(),
        members=_members(report),
        reactions=report.reactions(),
        deflection=report.deflection(),
        lines=lines,
        model=frame_model(request, layout, sections, actions, structure, context),
    )


def read_vierendeel(request: VierendeelRequest, context: Context) -> tuple[Layout, Actions]:
    """The checked geometry and loads of a request in SI."""
    layout = _layout(request, context)
    return layout, read_actions(request, layout, context)


def load_vierendeel(request: VierendeelRequest, context: Context) -> LoadedLayout:
    """The checked and factorised girder of a request in SI."""
    layout, actions = read_vierendeel(request, context)
    sections = Sections(request, layout.members.ids)
    stiffness = frame_stiffness(layout, sections, request.axial, context)
    return factorize(layout, actions, sections, stiffness, context)


def _layout(request: VierendeelRequest, context: Context) -> Layout:
    x = panel_points(request.girder.panels, request.girder.span, "/girder", context)
    depths = _depths(request.girder, x, context)
    rows = {"top": [f"T{i}" for i in range(len(x))], "bottom": [f"B{i}" for i in range(len(x))]}
    points: dict[str, Point] = {name: (at, 0.0) for name, at in zip(rows["bottom"], x, strict=True)}
    points |= dict(zip(rows["top"], zip(x, depths, strict=True), strict=True))
    members = {f"{chord}{i}": (row[i - 1], row[i]) for chord, row in rows.items() for i in range(1, len(x))}
    members |= {f"vertical{i}": (f"B{i}", f"T{i}") for i in range(len(x))}
    layout = Layout.of(points, members, {}).simply_supported("B0", rows["bottom"][-1])
    for chord in ("top", "bottom"):
        layout = layout.with_chord(chord, rows[chord], bent=chord if request.loading == "direct" else None)
    return layout


def _depths(girder: VierendeelGirder, x: Floats, context: Context) -> Floats:
    if girder.depths is None:
        if girder.height is None:
            raise invalid("/girder/height", "Give the girder's 'height', or its 'depths'.")
        refuse_out_of_scale(girder.height, x[-1], "/girder/height", context)
        return np.full(len(x), girder.height)
    if girder.height is not None:
        raise invalid("/girder/depths", "Give 'height' or 'depths', not both.")
    refuse_out_of_scale(girder.depths, x[-1], "/girder/depths", context)
    return one_for_each(girder.depths, len(x), "panel point", "/girder/depths")


def _members(report: Report) -> dict[str, GirderMember]:
    def end(member: str, side: str, node: str) -> GirderEnd:
        return GirderEnd(node=node, **{field: report[f"/members/{member}/{side}/{field}"] for field in _FORCES})

    layout = report.layout
    return {
        name: GirderMember(length=length, start=end(name, "start", first), end=end(name, "end", last))
        for name, (first, last), length in zip(layout.members.ids, layout.links, layout.lengths.tolist(), strict=True)
    }
