"""Applies a request's rules to an imported model."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from copy import copy
from fnmatch import fnmatchcase
from typing import Any

from msgspec import Struct, structs

from tragwerk.exchange.run.request import MemberSelection, Rule
from tragwerk.exchange.run.rule_loads import OnMembers, OnNodes, RuleLoad
from tragwerk.frames.loads import FrameAreaLoad
from tragwerk.frames.request import FrameRequest, LoadCase, Member
from tragwerk.wire.context import Context
from tragwerk.wire.errors import did_you_mean, invalid, listed, quoted
from tragwerk.wire.resolving import resolve_material, resolve_section

_LOWEST_WITHIN = 0.05
_UPRIGHT_WITHIN = math.radians(10)
_AT_THE_START, _AT_THE_END = ("release_start", "spring_start"), ("release_end", "spring_end")
_PLACES = ("at", "start", "end", "value_end")


class RuledModel:
    """A copy of a model, which rules change. A source's pieces stand in their order among its members."""

    def __init__(self, model: FrameRequest, sources: Mapping[str, str], context: Context) -> None:
        self._model, self._sources, self._context = model, sources, context
        self._members = [copy(member) for member in model.members]
        self._supports = {str(support.node): support for support in model.supports}
        self._cases = {str(case.id): structs.replace(case, loads=list(case.loads)) for case in model.load_cases}
        self._at = {str(node.id): (node.x, node.y, node.z) for node in model.nodes}
        self._last = {sources[str(member.id)]: member.id for member in model.members}
        self._first = {sources[str(member.id)]: member.id for member in reversed(model.members)}
        self._loads = sum(len(case.loads) for case in model.load_cases)

    @property
    def model(self) -> FrameRequest:
        supports, cases = list(self._supports.values()), list(self._cases.values())
        return structs.replace(self._model, members=self._members, supports=supports, load_cases=cases)

    def apply(self, rules: Sequence[Rule]) -> list[list[str]]:
        """Returns the ids of what each rule changed."""
        self._context.limits.require("work", len(rules) * len(self._members), "/rules")
        return [self._apply(rule, f"/rules/{index}") for index, rule in enumerate(rules)]

    def _apply(self, rule: Rule, pointer: str) -> list[str]:
        _check_parts(rule, pointer)
        members = [] if rule.members is None else self._select_members(rule.members, f"{pointer}/members")
        nodes = [] if rule.nodes is None else self._select_nodes(rule.nodes, f"{pointer}/nodes")
        case = None if rule.case is None else self._case(str(rule.case), f"{pointer}/case")
        changed = [str(member.id) for member in members] or nodes or [str(rule.case)]
        if rule.settings is not None and members:
            settled = self._set_members(members, _settings(rule.settings, Member, pointer), f"{pointer}/set")
            changed = changed if rule.load else settled
        elif rule.settings is not None:
            for name, value in _settings(rule.settings, LoadCase, pointer).items():
                setattr(case, name, value)
        if rule.support is not None:
            self._supports |= {node: _placed(rule.support, node=node) for node in nodes}
        if rule.load is not None and case is not None:
            self._loads += len(changed)
            self._context.limits.require("loads", self._loads, pointer)
            case.loads += self._spread(rule.load, members, nodes, f"{pointer}/load")
        return changed

    def _select_members(self, wanted: MemberSelection, pointer: str) -> list[Member]:
        def fits(member: Member) -> bool:
            named = ((wanted.group, member.group), (wanted.section, member.section), (wanted.material, member.material))
            return (
                (wanted.source is None or _matches(self._sources[str(member.id)], wanted.source))
                and all(pattern is None or _names(pattern, own) for pattern, own in named)
                and (wanted.direction is None or wanted.direction == self._direction(member))
            )

        if selected := list(filter(fits, self._members)):
            return selected
        hints = [
            f" The {name}s are {listed(known)}."
            for name in ("group", "section", "material")
            if getattr(wanted, name) is not None
            and (known := sorted({own for member in self._members if isinstance(own := getattr(member, name), str)}))
        ]
        raise invalid(pointer, f"The rule selects no member.{''.join(hints)}")

    def _direction(self, member: Member) -> str:
        """That between its ends, which its offsets may set apart from its nodes."""
        start, end = (
            [at + off for at, off in zip(self._at[str(node)], offset or (0.0, 0.0, 0.0), strict=True)]
            for node, offset in ((member.start, member.offset_start), (member.end, member.offset_end))
        )
        slope = math.atan2(abs(end[2] - start[2]), math.dist(start[:2], end[:2]))
        if slope <= _UPRIGHT_WITHIN:
            return "horizontal"
        return "vertical" if slope >= math.pi / 2 - _UPRIGHT_WITHIN else "inclined"

    def _select_nodes(self, wanted: Sequence[str | int] | str, pointer: str) -> list[str]:
        if wanted == "lowest":
            least = min(z for _, _, z in self._at.values())
            return [node for node, (_, _, z) in self._at.items() if z <= least + _LOWEST_WITHIN]
        if wanted == "free-ends":
            uses = Counter(str(node) for member in self._members for node in (member.start, member.end))
            uses.update(str(node) for link in self._model.links for node in link.nodes)
            if free := [node for node in self._at if uses[node] == 1]:
                return free
            raise invalid(pointer, "The rule selects no node: the model has no free end.")
        for index, node in enumerate(map(str, wanted)):
            if node not in self._at:
                hint = did_you_mean(node, list(self._at)[:5000])
                raise invalid(f"{pointer}/{index}", f"The model has no node {quoted(node)}.{hint}")
        return list(dict.fromkeys(map(str, wanted)))

    def _case(self, name: str, pointer: str) -> LoadCase:
        if name not in self._cases:
            if any(name == str(combination.id) for combination in self._model.combinations):
                raise invalid(pointer, f"{quoted(name)} is a combination of the file, and no load case.")
            self._context.limits.require("load_cases", len(self._cases) + len(self._model.combinations) + 1, pointer)
            self._cases[name] = LoadCase(id=name)
        return self._cases[name]

    def _set_members(self, members: list[Member], settings: dict[str, Any], pointer: str) -> list[str]:
        for name, resolve in (("section", resolve_section), ("material", resolve_material)):
            if name in settings:
                resolve(settings[name], f"{pointer}/{name}")
        changed: dict[str, None] = {}
        for member in members:
            source = self._sources[str(member.id)]
            inner = _AT_THE_START * (member.id != self._first[source]) + _AT_THE_END * (member.id != self._last[source])
            for name in settings.keys() - inner:
                setattr(member, name, settings[name])
                changed[str(member.id)] = None
        return list(changed)

    def _spread(self, load: RuleLoad, members: list[Member], nodes: list[str], pointer: str) -> list[Any]:
        if isinstance(load, FrameAreaLoad):
            if members and load.members:
                raise invalid(f"{pointer}/members", "The rule's 'members' already say which members carry the load.")
            return [structs.replace(load, members=[member.id for member in members] or load.members)]
        if isinstance(load, OnNodes):
            return [_placed(load, node=node) for node in nodes]
        sources = dict.fromkeys(self._sources[str(member.id)] for member in members)
        split = [source for source in sources if self._first[source] != self._last[source]]
        if split and any(getattr(load, name, None) is not None for name in _PLACES):
            text = f"{listed(split)} were split at their joints. Each piece gets the load, measured from its own start."
            self._context.warn("assumed", f"{pointer}: {text}")
        return [_placed(load, member=member.id) for member in members]


def _check_parts(rule: Rule, pointer: str) -> None:
    """Each thing that a rule does needs its selection, and each selection a use."""
    on_members, on_nodes = isinstance(rule.load, OnMembers), isinstance(rule.load, OnNodes)
    sets_case = rule.settings is not None and rule.members is None
    needed = {
        "members": on_members,
        "nodes": on_nodes or rule.support is not None,
        "case": sets_case or bool(rule.load),
    }
    if rule.settings is None and rule.support is None and rule.load is None:
        raise invalid(pointer, "The rule does nothing. Give it 'set', 'support' or 'load'.")
    for name, is_needed in needed.items():
        if is_needed and getattr(rule, name) is None:
            other = " or 'members'" if name == "case" and not rule.load else ""
            raise invalid(f"{pointer}/{name}", f"The rule needs '{name}'{other}, to say where it acts.")
    needed["members"] |= rule.settings is not None or isinstance(rule.load, FrameAreaLoad)
    for name, is_needed in needed.items():
        if not is_needed and getattr(rule, name) is not None:
            raise invalid(f"{pointer}/{name}", f"Nothing that the rule does acts on its '{name}'.")


def _settings(given: Struct, target: type[Struct], pointer: str) -> dict[str, Any]:
    settings = {name: value for name, value in structs.asdict(given).items() if value is not None}
    if not settings:
        raise invalid(f"{pointer}/set", "The rule sets no field.")
    for name in settings:
        if name not in target.__struct_fields__:
            message = "a load case. Set it in a rule without 'members'" if target is Member else "members. Select some"
            raise invalid(f"{pointer}/set/{name}", f"This is a field of {message}.")
    return settings


def _placed(template: Struct, **place: str | int) -> Any:
    """A rule's support or load as the frames request's own kind, from which it derives."""
    return type(template).__bases__[0](**structs.asdict(template) | place)


def _matches(text: str, pattern: str) -> bool:
    """Only `*` is special."""
    return fnmatchcase(text, pattern.translate({ord("["): "[[]", ord("?"): "[?]"}))


def _names(pattern: str, own: object) -> bool:
    return _matches(own.casefold(), pattern.casefold()) if isinstance(own, str) else own is not None and pattern == "*"
