"""`/v1/trusses/queen-post`: a beam stiffened by posts and struts."""

from collections.abc import Sequence

import numpy as np

from tragwerk.mechanics.effects import Effect, deflection, member_force
from tragwerk.mechanics.piecewise import EQUAL_VALUES
from tragwerk.sections import CrossSection
from tragwerk.sections.fibres import least_figures
from tragwerk.trusses.actions import Actions
from tragwerk.trusses.effects import LayoutEffects, NamedEffects
from tragwerk.trusses.envelopes import Envelopes, superpose
from tragwerk.trusses.equivalent import frame_model
from tragwerk.trusses.layout import Layout
from tragwerk.trusses.loaded import LoadedLayout, factorize
from tragwerk.trusses.loading import read_actions
from tragwerk.trusses.loads import JointLoad
from tragwerk.trusses.moment_envelope import extremes_along, extremes_among
from tragwerk.trusses.properties import Sections, family_of, frame_stiffness
from tragwerk.trusses.queen_post_layout import queen_post_layout
from tragwerk.trusses.reporting import Report, asked_lines
from tragwerk.trusses.request import QueenPostFrame, QueenPostRequest
from tragwerk.trusses.response import BayShear, DeflectionMeasure, EdgeStresses, QueenPostResponse, StiffenedBeam
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import DISPLACEMENT, FORCE, MOMENT, STRESS
from tragwerk.wire.errors import invalid, quoted
from tragwerk.wire.extremes import Extremes

_MUELLERS_LIMIT = 1 / 300
_SHALLOW = 1 / 8
_LINES_PER_BAY = 15


def analyze_queen_post(request: QueenPostRequest, context: Context) -> QueenPostResponse:
    layout, actions, sections, stiffness, structure = load_queen_post(request, context)
    bays, named = len(request.frame.bays), NamedEffects()
    named.add_bars(layout)
    named.add_reactions(layout)
    _add_thrust(named, layout)
    _add_beam(named, layout, bays, sections.of("beam1"))
    pairs = {}
    if stiffness.gives_deflections(layout):
        named.add_deflections(layout, range(bays + 1))
        pairs = _add_pair_movements(named, bays)
    effects = LayoutEffects(structure, layout, named.terms)
    lines = asked_lines(request.influence_lines, named, effects, context)
    envelopes = superpose(effects, actions, context)

    chord = layout.chords[None]
    if chord.members is None:
        rows = [named.rows[f"/beam/moment/B{i}"] for i in range(bays + 1)]
        extremes = extremes_among(chord.x, (envelopes.dead + envelopes.change)[:, rows])
    else:
        extremes = extremes_along(structure, chord, actions, context)
    measure = _deflection_measure(pairs, envelopes, float(chord.x[-1])) if pairs else None
    report = Report(layout, named, envelopes.report(actions, context))
    return QueenPostResponse(
        units=context.units,
        warnings=context.warnings,
        axial="rigid" if stiffness.rigid else "elastic",
        nodes=report.nodes(),
        bars=report.bars(),
        reactions=report.reactions(),
        thrust=report["/thrust"],
        deflection=report.deflection(),
        beam=_beam(report, bays, "/beam/stress/B0/top" in named.rows, extremes, measure),
        lines=lines,
        model=frame_model(request, layout, sections, actions, structure, context),
    )


def read_queen_post(request: QueenPostRequest, context: Context) -> tuple[Layout, Actions]:
    """The checked geometry and loads of a request in SI."""
    layout = queen_post_layout(request.frame, request.loading, context)
    actions = read_actions(request, layout, context)
    _check_frame_rules(request, layout)
    return layout, actions


def load_queen_post(request: QueenPostRequest, context: Context) -> LoadedLayout:
    """The checked and factorised frame of a request in SI."""
    layout, actions = read_queen_post(request, context)
    sections = Sections(request, layout.members.ids)
    stiffness = frame_stiffness(layout, sections, request.axial, context)
    if stiffness.rigid and request.axial is None:
        _warn_if_shallow(request.frame, context)
    if request.frame.layout == "nested":
        context.limits.require("work", _nested_work(request, actions, stiffness.rigid), "/frame/bays")
    return factorize(layout, actions, sections, stiffness, context)


def _check_frame_rules(request: QueenPostRequest, layout: Layout) -> None:
    lists = {"/dead": request.dead, "/live": request.live}
    lists |= {f"/cases/{index}/loads": case.loads for index, case in enumerate(request.cases)}
    for pointer, loads in lists.items():
        for index, load in enumerate(loads):
            if isinstance(load, JointLoad) and load.horizontal and not str(load.node).startswith("H"):
                message = f"Only the posts' heads take horizontal loads, and {quoted(load.node)} is none."
                raise invalid(f"{pointer}/{index}/horizontal", message)
    for key in request.sections:
        if key in layout.members.positions and family_of(key) == "beam":
            raise invalid(f"/sections/{key}", "The beam is continuous and has one section: give it as 'beam'.")


def _warn_if_shallow(frame: QueenPostFrame, context: Context) -> None:
    if np.max(frame.height) < _SHALLOW * sum(frame.bays):
        context.warn(
            "shallow-frame",
            "The frame rises less than an eighth of its span, and was taken as rigid. Its bars' stretching will add "
            "much to the beam's sagging moments and deflections: give every member a section.",
        )


def _nested_work(request: QueenPostRequest, actions: Actions, rigid: bool) -> int:
    """All struts meet at the feet, which makes each solve quadratic; rigid bars take a solve for each post."""
    bays = len(request.frame.bays)
    solves = 2 + len(actions.cases) + len(actions.point_loads) + 3 * len(request.influence_lines)
    if actions.distributed or request.influence_lines:
        solves += bays * (_LINES_PER_BAY if actions.distributed and request.loading == "direct" else 1)
    return solves * bays**2 * (bays if rigid else 1) // 10


def _add_thrust(named: NamedEffects, layout: Layout) -> None:
    struts = [bar for bar, name in enumerate(layout.members.ids) if name.endswith("R")]
    named.add("/thrust", FORCE, *((member_force(bar, "N"), -float(layout.directions[bar, 0])) for bar in struts))


def _add_beam(named: NamedEffects, layout: Layout, bays: int, section: CrossSection | None) -> None:
    """The beam's members and nodes come first in the layout. Its N is the same in all bays."""

    def at_node(node: int, name: str) -> Effect:
        return member_force(node, name) if node < bays else member_force(bays - 1, name, layout.lengths[bays - 1])

    for node in range(bays + 1):
        moment = at_node(node, "My")
        named.add(f"/beam/moment/B{node}", MOMENT, (moment, 1.0))
        area, modulus = least_figures(section) if section else (None, None)
        if area and modulus:
            for edge, sign in (("top", -1), ("bottom", 1)):
                terms = (member_force(0, "N"), 1 / area), (moment, sign / modulus)
                named.add(f"/beam/stress/B{node}/{edge}", STRESS, *terms)
    for bay in range(bays):
        for end, at in (("start", 0.0), ("end", layout.lengths[bay])):
            named.add(f"/beam/shear/beam{bay + 1}/{end}", FORCE, (member_force(bay, "Vz", at), 1.0))


def _add_pair_movements(named: NamedEffects, bays: int) -> dict[int, Sequence[int]]:
    """|δ₁| + |δ₂| is the larger of |δ₁ + δ₂| and |δ₁ − δ₂|, which superpose. Returns the nodes of each row."""
    pairs: dict[int, Sequence[int]] = {}
    for left in range(1, bays // 2 + 1):
        right = bays - left
        if left == right:
            pairs[named.add(None, DISPLACEMENT, deflection(left))] = (left,)
        else:
            for sign in (1, -1):
                pairs[named.add(None, DISPLACEMENT, deflection(left), deflection(right, sign))] = (left, right)
    return pairs


def _deflection_measure(pairs: dict[int, Sequence[int]], envelopes: Envelopes, span: float) -> DeflectionMeasure:
    rows = list(pairs)
    movements = np.abs(envelopes.dead + envelopes.change)[:, rows].max(axis=0)
    movement = float(movements.max())
    utilization = movement / span / _MUELLERS_LIMIT
    return DeflectionMeasure(
        nodes=[f"B{node}" for node in pairs[rows[movements.argmax()]]],
        movement=movement,
        ratio=movement / span,
        limit=_MUELLERS_LIMIT,
        utilization=utilization,
        passes=utilization <= 1 + EQUAL_VALUES,
    )


def _beam(
    report: Report, bays: int, stressed: bool, extremes: Extremes, measure: DeflectionMeasure | None
) -> StiffenedBeam:
    nodes, members = report.layout.nodes.ids[: bays + 1], report.layout.members.ids[:bays]
    stress = {
        node: EdgeStresses(top=report[f"/beam/stress/{node}/top"], bottom=report[f"/beam/stress/{node}/bottom"])
        for node in nodes
        if stressed
    }
    return StiffenedBeam(
        moment={node: report[f"/beam/moment/{node}"] for node in nodes},
        shear={
            member: BayShear(start=report[f"/beam/shear/{member}/start"], end=report[f"/beam/shear/{member}/end"])
            for member in members
        },
        moment_extremes=extremes,
        stress=stress or None,
        deflection_measure=measure,
    )
