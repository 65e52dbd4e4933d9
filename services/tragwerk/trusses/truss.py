"""`/v1/trusses/analyze`: a pin-jointed truss."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tragwerk.frames.request import FrameRequest, MemberType
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.model import UX, UZ
from tragwerk.mechanics.piecewise import EQUAL_VALUES
from tragwerk.trusses.actions import Action, Actions, PointLiveLoad
from tragwerk.trusses.continuous import with_continuous_chords
from tragwerk.trusses.counters import Counters
from tragwerk.trusses.custom import custom_layout, warn_of_overhanging_loads
from tragwerk.trusses.effects import LayoutEffects, NamedEffects
from tragwerk.trusses.envelopes import superpose
from tragwerk.trusses.equivalent import truss_model
from tragwerk.trusses.force_plan import force_plan
from tragwerk.trusses.forms import crossing_bars, generated_layout, refuse_foreign_fields
from tragwerk.trusses.layout import Layout
from tragwerk.trusses.loaded import factorize
from tragwerk.trusses.loading import read_actions
from tragwerk.trusses.loads import JointLoad
from tragwerk.trusses.properties import MemberStiffness, Sections
from tragwerk.trusses.reporting import Report, asked_lines
from tragwerk.trusses.request import TrussRequest
from tragwerk.trusses.response import ForcePlan, TrussResponse
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import FORCE
from tragwerk.wire.errors import did_you_mean, invalid, listed, quoted


def analyze_truss(request: TrussRequest, context: Context) -> TrussResponse:
    truss = LoadedTruss(request, context, deflections=True)
    planned = _planned_action(request, truss.actions)
    lines = asked_lines(request.influence_lines, truss.named, truss.effects, context)
    linear = superpose(truss.effects, truss.actions, context)
    truss.add_counters(linear.dead + linear.change)
    envelopes = linear if truss.counters is None else truss.counters.envelopes(linear, truss.actions, context)
    report = Report(truss.layout, truss.named, envelopes.report(truss.actions, context))
    truss.sections.warn_of_unused(truss.layout.members.ids, context)
    return TrussResponse(
        units=context.units,
        warnings=context.warnings,
        nodes=report.nodes(),
        bars=report.bars(),
        reactions=report.reactions(),
        deflection=report.deflection(),
        counter_panels=truss.counter_panels,
        force_plan=truss.force_plan(planned),
        lines=lines,
        model=truss.model(),
    )


def read_truss(request: TrussRequest, context: Context, *, continuous: bool = False) -> tuple[Layout, Actions]:
    """The checked geometry and loads of a request in SI. Its chords may be `continuous` beams."""
    refuse_foreign_fields(request.truss)
    custom = request.truss.form == "custom"
    layout = (custom_layout if custom else generated_layout)(request.truss, context)
    if continuous:
        layout = with_continuous_chords(layout)
    actions = read_actions(request, layout, context, by_nodes=request.live_placement == "nodes")
    if custom:
        warn_of_overhanging_loads(request, layout, context)
    return layout, actions


class LoadedTruss:
    """A checked request with its factorised truss. The first effects are the forces of the bars, counters apart."""

    def __init__(self, request: TrussRequest, context: Context, *, deflections: bool) -> None:
        self.request, self.context = request, context
        self.layout, self.actions = read_truss(request, context)
        layout = self.layout
        self._crossing = crossing_bars(layout) if request.truss.counters else {}
        if request.truss.counters:
            self.actions = _by_node_shares(request, layout, self.actions, context)
            # Which panels need a counter is known only after much work, so the limit is first tried on a guess.
            context.limits.require("work", len(layout.members) * len(self.actions.point_loads) ** 2, "/truss/counters")
        self.counters: Counters | None = None
        self.counter_panels: list[int] = []
        self._sign = -1 if request.truss.counters == "compression" else 1

        bars = layout.members.ids
        self.sections = sections = Sections(request, bars, [f"counter{panel}" for panel in self._crossing])
        lacking = sections.lacking(bars, "A")
        areas = None if lacking else sections.values(bars, "A", "bars")
        stiffness = MemberStiffness(modulus=sections.modulus, areas=areas)
        structure = factorize(layout, self.actions, sections, stiffness, context).structure
        _require_stiffness_if_redundant(layout, sections)
        self.named = NamedEffects()
        self.named.add_bars(layout)
        self.named.add_reactions(layout)
        first = len(self.named)
        if deflections:
            sections.warn_of_no_deflection(lacking, "A", context)
            if stiffness.gives_deflections(layout):
                self.named.add_deflections(layout, range(len(layout.nodes)))
        self._deflections = np.arange(first, len(self.named))
        self.effects = LayoutEffects(structure, layout, self.named.terms)

    def add_counters(self, totals: Floats) -> None:
        """Cross the diagonals that take the forbidden sign in a row of `totals`, which is (states, effects)."""
        positions, bars = self.layout.members.positions, len(self.layout.members)
        wrong = (self._sign * totals).min(axis=0) < -EQUAL_VALUES * np.abs(totals[:, :bars]).max()
        self.counter_panels = [panel for panel in self._crossing if wrong[positions[f"diagonal{panel}"]]]
        if not self.counter_panels:
            return
        self.layout = self.layout.with_bars({f"counter{panel}": self._crossing[panel] for panel in self.counter_panels})
        for panel in self.counter_panels:
            self.named.add(f"/bars/counter{panel}/force", FORCE)
        diagonals = np.array([positions[f"diagonal{panel}"] for panel in self.counter_panels])
        flexibility = np.empty(0)
        if len(self._deflections) and self.sections.modulus is not None:
            areas = self.sections.values(self.layout.members.ids, "A", "the deflection")
            flexibility = self.layout.lengths / (self.sections.modulus * areas)
        self.counters = Counters(self.effects, self.layout, diagonals, self._sign, self._deflections, flexibility)

    def bar_rows(self, values: Floats) -> Floats:
        """Of values by effect, along the first axis, those of the bars of `layout`."""
        return np.concatenate([values[: len(self.effects.layout.members)], values[len(self.effects) :]])

    def model(self) -> FrameRequest:
        kind: MemberType = "tension-only" if self._sign > 0 else "compression-only"
        one_way = {f"{family}{panel}": kind for panel in self.counter_panels for family in ("diagonal", "counter")}
        return truss_model(self.request, self.layout, self.sections, self.actions, one_way)

    def force_plan(self, action: Action) -> ForcePlan | None:
        values = self.effects.under_actions([action])
        forces = self.bar_rows(values if self.counters is None else self.counters.in_state(values))[:, 0]
        taut: Flags = np.ones(len(forces), dtype=bool)
        if self.counters is not None:
            taut[self.counters.bars :] = forces[self.counters.bars :] != 0
            taut[self.counters.diagonals] = ~taut[self.counters.bars :]
        diagonals = [f"diagonal{panel}" for panel in self._crossing]
        if wrong := [name for name in diagonals if self._sign * forces[self.layout.members.positions[name]] < 0]:
            message = f"In the force plan {listed(wrong)} take the forbidden sign, since the case acts without 'dead'."
            self.context.warn("plan-without-dead-load", message)
        loaded = np.zeros(len(self.layout.nodes), dtype=bool)
        loaded[[node for node, force in action.nodal.items() if any(force)]] = True
        return force_plan(self.layout, forces, taut, loaded, str(self.request.plan_for), self.context)


def _planned_action(request: TrussRequest, actions: Actions) -> Action:
    name, cases = str(request.plan_for), actions.case_ids.positions
    if name == "full" and name in cases:
        raise invalid("/plan_for", "'full' is also the id of a case. Give the case another id.")
    known = {"dead": actions.dead, **dict(zip(cases, actions.cases, strict=True))}
    if name == "full":
        return Action.total([actions.dead, actions.live])
    if name not in known:
        hint = did_you_mean(name, [*known, "full"])
        raise invalid("/plan_for", f"{quoted(name)} is not 'dead', 'full' or the id of a case.{hint}")
    return known[name]


def _require_stiffness_if_redundant(layout: Layout, sections: Sections) -> None:
    """For a truss that is known to be stable."""
    fixed, springs = layout.restraints.fixed, layout.restraints.springs
    sprung = 0 if springs is None else int((springs[:, [UX, UZ]] > 0).sum())
    redundants = len(layout.members) + int(fixed[:, [UX, UZ]].sum()) + sprung - 2 * len(layout.nodes)
    if redundants > 0:
        sections.values(layout.members.ids, "A", f"the forces of a redundant truss (degree {redundants})")
        if sprung and sections.modulus is None:
            raise invalid("/material", "The forces of a redundant truss on springs depend on the material's 'E'.")


def _by_node_shares(request: TrussRequest, layout: Layout, actions: Actions, context: Context) -> Actions:
    """The live load as counters need it: one point load for each node of one chord."""
    if request.influence_lines:
        raise invalid("/influence_lines", "With counters forces do not superpose, so there are no influence lines.")
    if request.live_placement != "nodes":
        raise invalid("/live_placement", "With counters the live load is placed by 'nodes'.")
    nodes = {name: {layout.nodes.ids[node] for node in chord.nodes} for name, chord in layout.chords.items()}
    possible = set(nodes)
    for index, load in enumerate(request.live):
        if isinstance(load, JointLoad):
            field, possible = "node", {name for name in possible if str(load.node) in nodes[name]}
        else:
            field, possible = "chord", possible & {load.chord}
        if not possible:
            raise invalid(f"/live/{index}/{field}", "With counters all of 'live' must lie on one chord.")
    _warn_of_mixed_directions([load.action for load in actions.point_loads], context)
    point_loads = [
        PointLiveLoad(Action({node: force}), float(layout.points[node, 0]), layout.nodes.ids[node])
        for node, force in actions.live.nodal.items()
    ]
    return replace(actions, point_loads=sorted(point_loads, key=lambda load: load.x))


def _warn_of_mixed_directions(live: Sequence[Action], context: Context) -> None:
    forces = [force for action in live for force in action.nodal.values()]
    if any(right for right, _ in forces) or len({up > 0 for _, up in forces if up}) > 1:
        context.warn(
            "patterns-incomplete",
            "With counters, all of 'live' at one node acts together, and a long truss is tried on runs of nodes. That "
            "may miss the worst pattern of loads that do not all act downward. Give the others as 'cases'.",
        )
