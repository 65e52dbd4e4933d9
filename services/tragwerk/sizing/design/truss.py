"""A truss request as the model of a design. Its bars are sized for their envelopes."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property

import numpy as np
from msgspec import structs

from tragwerk.codes.combinations import Case
from tragwerk.frames.request import Combination, FrameRequest, LoadCase, Member
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.sizing.combinations.building import unused_name, vet_case
from tragwerk.sizing.combinations.frame_actions import FrameActions
from tragwerk.sizing.combinations.frame_cases import OWN_WEIGHT
from tragwerk.sizing.combinations.rows import Combinations
from tragwerk.sizing.combinations.truss_cases import TrussCombinations
from tragwerk.sizing.demands import Demands, Rows
from tragwerk.sizing.design.analysis import Analysis, Stage
from tragwerk.sizing.design.generated import action_of, labelled, warn_of_analysis_fields
from tragwerk.sizing.design.groups import MemberGroups, Scope
from tragwerk.sizing.design.lengths import DesignLengths
from tragwerk.sizing.design.movements import MovementChecks, sag_limits
from tragwerk.sizing.design.request import FrameDesignRequest
from tragwerk.sizing.design.sizable import SizableFrame
from tragwerk.sizing.standards import resolve_rules
from tragwerk.trusses.bar_forces import BarForces, Factors, bar_forces
from tragwerk.trusses.loads import JointLoad, TrussCase, TrussLoad, all_loads
from tragwerk.trusses.properties import STAND_IN_AREA, STAND_IN_MODULUS, Sections, family_of
from tragwerk.trusses.request import TrussRequest
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, invalid, listed
from tragwerk.wire.resolving import required, resolve_section, weight_per_length
from tragwerk.wire.sections import CustomMaterial, PropertiesSection, SectionSpec

_NOISE = 1e-9
_USUAL_WEIGHT = 300.0
_STAND_IN = CustomMaterial(E=STAND_IN_MODULUS)


class TrussDesign:
    """Each round finds the envelopes of the bars' forces. A truss has no sway imperfection."""

    drafts: tuple[Stage, ...] = ()

    def __init__(self, request: FrameDesignRequest, truss: TrussRequest, scope: Scope, context: Context) -> None:
        self.request, self.weighs = request, request.self_weight is not False
        if request.displacement_limits:
            raise invalid("/displacement_limits", "These are for a 'model'. Limit a 'truss' by 'sag_limit'.")
        warn_of_analysis_fields(truss, "/truss", context)
        self.given = structs.replace(truss, influence_lines=[])
        try:
            self._combine(context)
            self.bars = self._lay_out(context)
            members = self._members()
        except Refusal as refusal:
            raise refusal.within("/truss") from None
        self.groups = MemberGroups(request, members, "/truss", scope, context)
        self._lengths = DesignLengths.of_bars(self.groups, self.bars.lengths, context)
        # The same actions on the truss's model give its reactions. Their warnings have been given above.
        loaded = structs.replace(self.bars.model, load_cases=[c for c in self._cases() if c.id in self._acting])
        weighing = structs.replace(request, self_weight=self.weighs)
        self.actions = FrameActions(weighing, loaded, self.groups.standard, Context(context.units, context.limits))
        if not np.isnan(self._lengths.request.drift_limit).all():
            context.warn("field-unused", "'drift_limit' has no effect on a 'truss'. 'sag_limit' limits its movement.")

    @cached_property
    def frames(self) -> SizableFrame:
        return SizableFrame(self.actions, self.groups, self.groups.context)

    def _combine(self, context: Context) -> None:
        given = self.given
        self._action_of = {str(case.id): action_of(case, self.request.code, context) for case in given.cases}
        cases = [Case("dead", "permanent")] if given.dead or self.weighs else []
        cases += [Case("live", "imposed")] if given.live else []
        rules = resolve_rules(self.request.code, self.request.options)
        for index, case in enumerate(given.cases):
            group = None if case.group is None else str(case.group)
            cases.append(Case(str(case.id), self._action_of[str(case.id)], group, case.category))
            vet_case(cases[-1], rules, f"/cases/{index}", context)
        self._acting, self._combinations = {case.name for case in cases}, TrussCombinations(rules, cases, context)

    def _governing(self, truss: TrussRequest, context: Context) -> Combinations:
        return self._combinations.governing(lambda: bar_forces(truss, Context(context.units, context.limits)).linear)

    def _lay_out(self, context: Context) -> BarForces:
        """The bars, with every counter that the loads or own weight call for, so that none comes with the sections."""
        plain = structs.replace(
            self.given, sections={"default": PropertiesSection(A=STAND_IN_AREA)}, material=_STAND_IN
        )
        states = self._combinations.states(self._governing(plain, context))
        bars = bar_forces(plain, context, states)
        if not (self.weighs and plain.truss.counters):
            return bars
        name = unused_name(OWN_WEIGHT, set(self._action_of))
        own = TrussCase(id=name, loads=_own_weight(bars, np.full(len(bars.ids), _USUAL_WEIGHT)))
        states.append(Factors(0.0, 0.0, {name: 1.0}))
        bars = bar_forces(structs.replace(plain, cases=[*plain.cases, own]), context, states)
        return replace(bars, model=structs.replace(bars.model, load_cases=bars.model.load_cases[:-1]))

    def _members(self) -> list[Member]:
        """Labelled by their leading word. A counter goes with the diagonals, unless a group names it."""
        names = self.bars.ids
        counters = [name.replace("diagonal", "counter") for name in names] if self.given.truss.counters else []
        members = labelled(self.bars.model.members, self.given, Sections(self.given, [*names, *counters]))
        named = {str(name) for group in self.request.groups for name in group.members or [group.id]}
        if not counters or any(family_of(name) == "counter" for name in named):
            return members
        return [structs.replace(bar, group="diagonal") if bar.group == "counter" else bar for bar in members]

    def analyse(self, sections: list[SectionSpec], context: Context, stage: Stage = "final") -> Analysis:
        groups = self.groups
        members, rigidities, weights = [], {}, []
        for index, (member, spec) in enumerate(zip(groups.members, sections, strict=True)):
            (material_spec, at_material), at_section = groups.materials[index], groups.member_pointer(index, "section")
            standard = groups.standards[index]
            section, material = standard.as_made(resolve_section(spec, at_section)), standard.material
            members.append(structs.replace(member, section=spec, material=material_spec))
            area = required(section.A, at_section, "A", "a design")
            rigidities[str(member.id)] = area * required(material.E, at_material, "E", "a design")
            weights.append(weight_per_length(section, material, at_section, at_material) if self.weighs else 0.0)
        # A truss request has one material, so the areas stand in for the members' differing moduli.
        areas: dict[str, SectionSpec] = {n: PropertiesSection(A=EA / STAND_IN_MODULUS) for n, EA in rigidities.items()}
        dead = [*self.given.dead, *(_own_weight(self.bars, np.array(weights)) if self.weighs else ())]
        loaded = structs.replace(self.given, dead=dead, sections=areas, material=_STAND_IN)
        try:
            combinations = self._governing(loaded, context)
            found = bar_forces(loaded, Context(context.units, context.limits), self._combinations.states(combinations))
        except Refusal as refusal:
            raise refusal.within("/truss") from None
        factors = self._named(combinations)
        demands = self._demands(self._envelopes(found), list(factors), combinations.duration)
        model = self._sized(members, factors)
        return Analysis(model, self.bars.lengths, demands, self._lengths, self._sag(sections, context))

    def _named(self, combinations: Combinations) -> dict[str, dict[str, float]]:
        """The factors by combination. Those that were picked get their names where the reactions get theirs."""
        factors, table = self._combinations.by_name(combinations), self.actions.table
        if self._combinations.are_listed:
            return dict(zip(combinations.names, factors, strict=True))
        rows = table.spread(np.array([[each.get(name, 0.0) for name in table.names] for each in factors]))
        return {table.name(row, ""): each for row, each in zip(rows, factors, strict=True)}

    def _sag(self, sections: list[SectionSpec], context: Context) -> MovementChecks | None:
        if self.request.sag_limit is None:
            return None
        frame, structure, loads = self.frames.sized(sections, context)
        service = self.actions.service(structure, loads)
        with self.frames.solving(frame, service.names):
            return MovementChecks(sag_limits(self.request.sag_limit, frame), structure, loads, service)

    def _envelopes(self, found: BarForces) -> Floats:
        """(bars, combinations, 2). A counter that own weight keeps slack stays, and carries nothing."""
        positions = self.groups.ids.positions
        if added := [name for name in found.ids if name not in positions]:
            message = f"The chosen sections' weight calls for the further counters {listed(added)}."
            raise Refusal("not-converged", f"{message} Put an estimate of it into 'dead' instead.", "/self_weight")
        forces = np.zeros((len(positions), len(found.factored), 2))
        forces[[positions[name] for name in found.ids]] = found.factored.transpose(2, 0, 1)
        return np.where(np.abs(forces) > _NOISE * np.abs(forces).max(), forces, 0.0)

    def _demands(self, forces: Floats, names: list[str], durations: Ints) -> Demands:
        member, combination, _ = np.indices(forces.shape).reshape(3, -1)
        held, columns = self._lengths, {"N": forces.ravel(), "duration": durations[combination]}
        lengths = {"buckling_y": held.y, "buckling_z": held.z, "buckling_torsional": held.torsional}
        stretches = Rows(member, combination, columns | {name: values[member] for name, values in lengths.items()})
        return Demands(Rows(member, combination, columns), stretches, names)

    def _cases(self) -> list[LoadCase]:
        return [
            structs.replace(
                case,
                self_weight=self.weighs and case.id == "dead",
                action=self._action_of.get(str(case.id), case.action),
            )
            for case in self.bars.model.load_cases
        ]

    def _sized(self, members: list[Member], factors: dict[str, dict[str, float]]) -> FrameRequest:
        combinations = [Combination(id=name, factors=each) for name, each in factors.items()]
        return structs.replace(self.bars.model, members=members, load_cases=self._cases(), combinations=combinations)

    def published(self, analysis: Analysis, governing_label: int) -> FrameRequest:
        return analysis.model

    def review(self, analysis: Analysis, context: Context) -> list[str]:
        if not all(isinstance(load, JointLoad) for load in all_loads(self.given)):
            context.warn(
                "chord-bending-not-checked",
                "Loads on the chords were brought to the joints. A chord that carries them between joints bends too, "
                'which was not checked and can double its stress. "continuous_chords": true checks that.',
            )
        if self.bars.counter_panels and not self._combinations.are_listed:
            message = "The cases that act together were chosen as if no diagonal went slack, and then solved exactly."
            context.warn("patterns-incomplete", f"{message} Another set may be a little worse.")
        return []


def _own_weight(bars: BarForces, weights: Floats) -> list[TrussLoad]:
    """Half of each bar on each of its joints."""
    by_node: defaultdict[str, float] = defaultdict(float)
    for member, half in zip(bars.model.members, (weights * bars.lengths / 2).tolist(), strict=True):
        by_node[str(member.start)] += half
        by_node[str(member.end)] += half
    return [JointLoad(node=node, value=weight) for node, weight in by_node.items()]
