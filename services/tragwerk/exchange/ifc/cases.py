"""Load groups, which nest, as flat load cases and combinations."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import cast

from tragwerk.codes.combinations import Action, LimitState
from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.parts import Case, WeightAction
from tragwerk.exchange.ifc.parsing import Entity, label, reading
from tragwerk.exchange.ifc.placing import vector
from tragwerk.exchange.ifc.vocabulary import ACTION_SOURCES
from tragwerk.mechanics.arrays import Floats

_ACTIONS = {source: cast(Action, action) for action, source in ACTION_SOURCES.items()}
_COMBINATIONS = ("LOAD_COMBINATION", "LOAD_COMBINATION_GROUP")
# 'Purpose' is free text. These are the words for it in English, German, French, Italian and Dutch.
_SERVICE = re.compile(r"(?<![a-z])(sls|gzg|els|sle|bgt)(?![a-z])|servi[cz]|gebrauchstaug|characteristic|frequent|quasi")
_EQUILIBRIUM = re.compile(r"(?<![a-z])equ(?![a-z])|equilibrium")
_Factors = dict[Entity, float]


@dataclass
class Grouping:
    draft: Draft
    axes: Floats
    """The global axes of the analysis model."""
    shares: dict[int, list[tuple[Case, float]]] = field(default_factory=lambda: defaultdict(list))
    """By an action's number, the cases that it acts in, with its factor in each."""
    _cases: dict[Entity, Case] = field(default_factory=dict)
    _flat: dict[Entity, _Factors] = field(default_factory=dict)
    _count: int = 0

    def read(self, groups: list[Entity]) -> None:
        nested = {child for group in groups for child, _ in _children(group)}
        opened = {child for group in groups if not _combines(group) for child, _ in _children(group)}
        for group in groups:
            if not _combines(group) and (group.PredefinedType == "LOAD_CASE" or group not in opened):
                with reading(group, self.draft.findings):
                    self._case(group)
        for group in groups:
            if group.PredefinedType == "LOAD_COMBINATION":
                with reading(group, self.draft.findings) as thing, self.draft.attempt_combination(_name(group), thing):
                    factors = {self._case(part): factor for part, factor in self._contents(group).items()}
                    self.draft.add_combination(
                        _name(group), factors or self._numbered_factors(group), _limit_state(group)
                    )
                    if len(factors) > 1 and set(factors.values()) == {1.0} and not _states_factors(group):
                        self.draft.findings.assumed(label(group), "it states no factors, so all are taken as 1.")
            elif _combines(group) and group not in nested:
                self._folder(group)
        for group in groups:
            self._report_strangers(group)

    def _report_strangers(self, group: Entity) -> None:
        """Name what a group holds that is no load, such as the proxy that a converter made of one."""
        held = [child for relation in _relations(group) for child in relation.RelatedObjects if not _is_load(child)]
        cases = (
            [case for part, case in self._cases.items() if part == group or group in _descendants(part)] if held else []
        )
        for child in held:
            self.draft.findings.left_out(f"{label(child)} in {label(group)}", "it is no load")
            for case in cases if not child.is_a("IfcStructuralReaction") else ():
                case.unmeasured.append(label(child))

    def _numbered_factors(self, group: Entity) -> dict[Case, float]:
        """AxisVM lists a combination's factors as properties, which are named by the numbers of the cases."""
        sets = [getattr(relation, "RelatingPropertyDefinition", None) for relation in group.IsDefinedBy]
        lists = [part for found in sets for part in getattr(found, "HasProperties", ()) if "factors" in part.Name]
        listed = [single for part in lists for single in getattr(part, "HasProperties", ())]
        cases = [case for part, case in self._cases.items() if getattr(part, "PredefinedType", "") == "LOAD_CASE"]
        if not listed or [single.Name for single in listed] != [str(number + 1) for number in range(len(cases))]:
            return {}
        self.draft.findings.assumed(label(group), "its numbered factors are taken for the cases in the file's order.")
        factors = (float(single.NominalValue.wrappedValue) for single in listed)
        return {case: factor for case, factor in zip(cases, factors, strict=True) if factor}

    def _folder(self, group: Entity) -> None:
        """AxisVM sorts its cases into groups, which say the kind of action and are no sums."""
        if group.Coefficient not in (None, 0, 1):
            self.draft.findings.left_out(f"The coefficient of {label(group)}", "the group is in no combination")
        for child, _ in _children(group):
            if case := self._cases.get(child):
                case.action = case.action or _action(group)

    def _case(self, part: Entity) -> Case:
        """The case of a group, or of an action that stands in a combination by itself."""
        if part not in self._cases:
            grouped = part.is_a("IfcStructuralLoadGroup")
            case = self._cases[part] = self.draft.add_case(Case(_name(part), _action(part) if grouped else None))
            for item, factor in (self._contents(part) if grouped else {part: 1.0}).items():
                if item.is_a("IfcStructuralLoadGroup"):
                    weight = vector(item.SelfWeightCoefficients) @ self.axes * factor
                    self.draft.add_action(case, WeightAction(f"The self-weight in {label(item)}", None, weight))
                else:
                    self.shares[item.id()].append((case, factor))
        return self._cases[part]

    def _contents(self, group: Entity) -> _Factors:
        """A combination's cases, or another group's actions. There, a case stands for its self-weight."""
        if group not in self._flat:
            coefficient = self._coefficient(group)
            contents: _Factors = defaultdict(float)
            if any(getattr(group, "SelfWeightCoefficients", None) or ()):
                # The schema exempts the self-weight from the case's coefficient.
                contents[group] = 1.0
            combines = _combines(group)
            for child, factor in _children(group):
                opened = child.is_a("IfcStructuralLoadGroup") and (not combines or _combines(child))
                parts = self._contents(child) if opened else {child: 1.0}
                self._count += len(parts)
                self.draft.context.limits.require("loads", self._count // 4)
                for part, inner in parts.items():
                    contents[part] += coefficient * factor * inner
            self._flat[group] = contents
        return self._flat[group]

    def _coefficient(self, group: Entity) -> float:
        if group.Coefficient == 0:
            self.draft.findings.assumed(label(group), "its coefficient of 0 is taken to mean that it has none.")
        elif group.Coefficient not in (None, 1) and not _combines(group):
            self.draft.findings.assumed(label(group), "its loads are multiplied by its coefficient.")
        return float(group.Coefficient or 1.0)


def _combines(group: Entity) -> bool:
    """RFEM gives a case its factor in a combination by a plain group around it."""
    kind = getattr(group, "PredefinedType", None)
    if kind != "LOAD_GROUP":
        return kind in _COMBINATIONS
    return {getattr(child, "PredefinedType", None) for child, _ in _children(group)} == {"LOAD_CASE"}


def _states_factors(group: Entity) -> bool:
    parts = [group, *(child for child, _ in _children(group) if _combines(child))]
    by_relation = any(relation.is_a() == "IfcRelAssignsToGroupByFactor" for relation in _relations(group))
    return by_relation or any(part.Coefficient for part in parts)


def _relations(group: Entity) -> list[Entity]:
    # IFC2X3 allows a group one relation, and later schemas many.
    return list(group.IsGroupedBy if isinstance(group.IsGroupedBy, tuple) else filter(None, [group.IsGroupedBy]))


def _children(group: Entity) -> list[tuple[Entity, float]]:
    return [
        (child, float(getattr(relation, "Factor", 1.0)))
        for relation in _relations(group)
        for child in relation.RelatedObjects
        if _is_load(child)
    ]


def _descendants(part: Entity) -> set[Entity]:
    """The groups within a group, at any depth."""
    found: set[Entity] = set()
    waiting = [part] if part.is_a("IfcStructuralLoadGroup") else []
    while waiting:
        new = {child for child, _ in _children(waiting.pop()) if child.is_a("IfcStructuralLoadGroup")} - found
        found |= new
        waiting += new
    return found


def _is_load(entity: Entity) -> bool:
    return bool(entity.is_a("IfcStructuralAction") or entity.is_a("IfcStructuralLoadGroup"))


def _name(entity: Entity) -> str:
    return str(entity.Name or entity.GlobalId)


def _limit_state(group: Entity) -> LimitState:
    purpose = str(group.Purpose or "").casefold()
    return "service" if _SERVICE.search(purpose) else "equilibrium" if _EQUILIBRIUM.search(purpose) else "ultimate"


def _action(group: Entity) -> Action | None:
    if group.ActionType == "PERMANENT_G":
        return "permanent"
    return None if group.ActionType == "EXTRAORDINARY_A" else _ACTIONS.get(group.ActionSource)
