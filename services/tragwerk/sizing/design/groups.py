"""Which members are sized together, from which candidates, and in which material."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from tragwerk.catalogue import find_profile
from tragwerk.codes import NotCovered, Standard
from tragwerk.frames.coverage import refuse_fields
from tragwerk.frames.request import Member
from tragwerk.mechanics.arrays import Flags, Ints
from tragwerk.sizing.candidates import Candidates, resolve_candidates
from tragwerk.sizing.design.request import DesignGroup, FrameDesignRequest
from tragwerk.sizing.results import gap_refusal
from tragwerk.sizing.standards import resolve_standard
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, did_you_mean, invalid, quoted
from tragwerk.wire.ids import IdIndex
from tragwerk.wire.resolving import resolve_material
from tragwerk.wire.sections import MaterialSpec, SectionSpec

_OWN_MATERIAL_WINS = "A member's own material goes ahead of the request's; only that of a group replaces it."
_WORK_PER_GROUP = 20_000
"""Choosing a group's section, round after round, takes about as long as this many numbers."""


@dataclass(frozen=True)
class Group:
    id: str
    members: Ints
    given: DesignGroup | None
    pointer: str
    candidates: Candidates | None = None
    family: str | None = None
    """The family of its members' own section, if they are resized within it."""


@dataclass(frozen=True)
class Scope:
    """What a design knows of its members beyond the request."""

    wholes: Sequence[str] | None = None
    """By member, the name of what it is a piece of. The pieces of one whole get one section."""
    uncovered: Mapping[int, str] = field(default_factory=dict)
    """The members that an analysis showed no check to cover, each with the reason."""


class MemberGroups:
    """The members of a structure, which the request describes at `pointer`, with their groups and materials."""

    def __init__(
        self, request: FrameDesignRequest, members: Sequence[Member], pointer: str, scope: Scope, context: Context
    ) -> None:
        self.request, self.members, self.pointer, self.context = request, members, pointer, context
        context.limits.require("members", len(members), pointer)
        self.ids = IdIndex((member.id for member in members), f"{pointer}/members", "member")
        self._wholes = scope.wholes or self.ids.ids
        self.uncovered = dict(scope.uncovered)
        """The members that are not checked because no check covers them, each with the reason."""
        self.labels: dict[str, list[int]] = {}
        for index, member in enumerate(members):
            if member.group is not None:
                self.labels.setdefault(member.group, []).append(index)
        self.group_of = np.full(len(members), -1)
        self.groups: list[Group] = []
        IdIndex((group.id for group in request.groups), "/groups", "group")
        for index, group in enumerate(request.groups):
            self._add(str(group.id), self._named(group, f"/groups/{index}"), group, f"/groups/{index}")
        self._standards: dict[str, Standard] = {}
        self.materials = [self._material(index) for index in range(len(members))]
        self.standards = [self._standard(*material) for material in self.materials]
        if request.material is not None and all(spec != request.material for spec, _ in self.materials):
            context.warn("field-unused", f"/material has no effect. {_OWN_MATERIAL_WINS}")
        self.checked = self._checked()
        """By member: false for one that only carries load."""
        self.standard = self.standards[int(self.checked.argmax())]
        """That of a checked member, for the rules that do not depend on the material."""
        self.requested = self.groups
        """The request's groups, with their unchecked members too."""
        self._refuse_what_is_not_covered()
        self._leave_out_the_unchecked()
        self._group_the_rest()
        context.limits.require("work", _WORK_PER_GROUP * len(self.groups), "/groups")
        self._offers: dict[tuple[str, ...], Candidates] = {}
        self.groups = [replace(group, candidates=self._candidates(group)) for group in self.groups]
        self.sized = [(group, group.candidates) for group in self.groups if group.candidates]
        self.sized_group = np.full(len(members), -1)
        """By member: the place of its group in `sized`, or -1."""
        for number, (sized, _) in enumerate(self.sized):
            self.sized_group[sized.members] = number

    @property
    def unchecked(self) -> list[str]:
        return [self.ids.ids[member] for member in np.flatnonzero(~self.checked)]

    def member_pointer(self, member: int, field: str) -> str:
        if self.request.model is not None:
            return f"{self.pointer}/members/{member}/{field}"
        return f"{self.pointer}/{'sections' if field == 'section' else field}"

    def sections(self, choice: Sequence[int]) -> list[SectionSpec]:
        """Each member's section, with this candidate for each sized group."""
        specs = [member.section for member in self.members]
        for (group, candidates), chosen in zip(self.sized, choice, strict=True):
            for member in group.members.tolist():
                specs[member] = candidates.specs[chosen]
        if None in specs:
            index = specs.index(None)
            why = "no 'families' to get one from" if self.checked[index] else "is not sized, since it is not checked"
            message = f"The member {quoted(self.ids.ids[index])} has no section, and {why}."
            raise invalid(self.member_pointer(index, "section"), message)
        return [spec for spec in specs if spec is not None]

    def _refuse_what_is_not_covered(self) -> None:
        if self.request.model is not None:
            refuse_fields(self.request.model, ("foundation", "one_way"), "A design", self.pointer)
        for index, member in enumerate(self.members):
            if member.section_end is not None and self.checked[index]:
                message = (
                    f"The tapered member {quoted(member.id)} is not checked along its length. Put it in a group with "
                    '"check": false, in which it carries its load, or replace it by prismatic parts.'
                )
                raise Refusal("not-covered", message, self.member_pointer(index, "section_end"))

    def _named(self, group: DesignGroup, pointer: str) -> list[int]:
        if group.members is None and str(group.id) in self.labels:
            return self.labels[str(group.id)]
        found: dict[int, None] = {}
        for index, name in enumerate(map(str, dict.fromkeys(group.members or [group.id]))):
            if name in self.ids.positions:
                found[self.ids.positions[name]] = None
            elif name in self.labels:
                found |= dict.fromkeys(self.labels[name])
            else:
                hint = did_you_mean(name, [*self.labels, *self.ids.ids[:5000]])
                place = f"{pointer}/members/{index}" if group.members else f"{pointer}/members"
                raise invalid(place, f"No member has the id or the label {quoted(name)}.{hint}")
        return sorted(found)

    def _add(
        self, name: str, members: list[int], given: DesignGroup | None, pointer: str, family: str | None = None
    ) -> None:
        taken = [member for member in members if self.group_of[member] >= 0]
        if taken:
            other = self.groups[self.group_of[taken[0]]].id
            message = f"The member {quoted(self.ids.ids[taken[0]])} already belongs to the group {quoted(other)}."
            raise invalid(f"{pointer}/members", message)
        self.group_of[members] = len(self.groups)
        self.groups.append(Group(name, np.array(members), given, pointer, family=family))

    def _checked(self) -> Flags:
        checked = np.ones(len(self.members), dtype=bool)
        for group in self.groups:
            if group.given and not group.given.check:
                checked[group.members] = False
                for name in ("families", "profiles", "max_depth"):
                    if getattr(group.given, name) is not None:
                        raise invalid(f"{group.pointer}/{name}", "A group that is not checked cannot be sized.")
        gaps = {id(standard): standard.material_gap() for standard in self._standards.values()}
        for member in np.flatnonzero(checked).tolist() if any(gaps.values()) else ():
            if gap := gaps[id(self.standards[member])]:
                if self.request.uncovered == "report":
                    self.uncovered[member] = why_not_covered(gap)
                elif self.request.other_materials != "keep":
                    raise self._material_refusal(gap, self.materials[member][1])
                checked[member] = False
        if self.request.uncovered == "report":
            tapered = (index for index, member in enumerate(self.members) if member.section_end and checked[index])
            self.uncovered |= dict.fromkeys(tapered, "A tapered member is not checked along its length.")
            reasons = {self._wholes[member]: reason for member, reason in self.uncovered.items()}
            self.uncovered = {member: reasons[whole] for member, whole in enumerate(self._wholes) if whole in reasons}
            checked[list(self.uncovered)] = False
        if not checked.any() and self.uncovered:
            member, reason = next(iter(self.uncovered.items()))
            message = f"No check covers any member. The first is {quoted(self.ids.ids[member])}: {reason}"
            raise Refusal("not-covered", message, "/code")
        if not checked.any():
            pointer = "/other_materials" if self.request.other_materials == "keep" else "/groups"
            raise invalid(pointer, f"No member is left to check under the code '{self.request.code}'.")
        return checked

    def _material_refusal(self, gap: NotCovered, pointer: str) -> Refusal:
        refusal = gap_refusal(gap, "", material=pointer)
        if not pointer.startswith(self.pointer):
            return refusal
        hints = [_OWN_MATERIAL_WINS] if self.request.material is not None else []
        hints.append('"other_materials": "keep" leaves such members unchecked.')
        return Refusal(refusal.code, " ".join([refusal.message, *hints]), pointer)

    def _leave_out_the_unchecked(self) -> None:
        kept = (replace(group, members=group.members[self.checked[group.members]]) for group in self.groups)
        self.groups = [group for group in kept if len(group.members)]
        self.group_of[:] = -1
        for number, group in enumerate(self.groups):
            self.group_of[group.members] = number

    def _group_the_rest(self) -> None:
        resized = self.request.resize == "same-family"
        if self.request.families is None and not resized:
            return
        rest: dict[tuple[str, str | None, object], list[int]] = {}
        for index in np.flatnonzero((self.group_of < 0) & self.checked).tolist():
            label, section = self.members[index].group, self.members[index].section
            if resized and isinstance(section, str) and (profile := find_profile(section)):
                name = f"was {profile.id}" if label is None else f"{label}, was {profile.id}"
                rest.setdefault((name, profile.family, id(self.standards[index])), []).append(index)
            elif self.request.families is not None:
                rest.setdefault((self._wholes[index] if label is None else label, None, label is None), []).append(
                    index
                )
        if self.request.families is not None and all(family for _, family, _ in rest):
            self.context.warn("field-unused", "/families has no effect, because every member belongs to a group.")
        names = {group.id for group in self.groups}
        for (name, family, _), members in rest.items():
            if family and name in names:
                name += f" in {self.standards[members[0]].material.id}"
            while name in names:
                name += " (rest)"
            names.add(name)
            self._add(name, members, None, "", family)

    def _material(self, member: int) -> tuple[MaterialSpec, str]:
        group = self.groups[self.group_of[member]] if self.group_of[member] >= 0 else None
        if group and group.given and group.given.material is not None:
            return group.given.material, f"{group.pointer}/material"
        own = self.members[member].material
        if own is not None:
            return own, self.member_pointer(member, "material")
        if self.request.material is None:
            message = f"The member {quoted(self.ids.ids[member])} has no material. Give one here, or in its group."
            raise invalid("/material", message)
        return self.request.material, "/material"

    def _standard(self, spec: MaterialSpec, pointer: str) -> Standard:
        """One object for each material, so that members can be told apart by identity."""
        key, request = repr(spec), self.request
        if key not in self._standards:
            material = resolve_material(spec, pointer)
            same = (standard for standard in self._standards.values() if standard.material is material)
            self._standards[key] = next(same, None) or resolve_standard(
                request.code, request.options, material, overstress=request.overstress
            )
        return self._standards[key]

    def _candidates(self, group: Group) -> Candidates | None:
        given = group.given or DesignGroup(
            id=group.id, families=[group.family] if group.family else self.request.families
        )
        if not (given.families or given.profiles):
            if given.max_depth:
                raise invalid(f"{group.pointer}/max_depth", "A group that is only checked has no depth to limit.")
            return None
        standard = self.standards[group.members[0]]
        if any(self.standards[member] is not standard for member in group.members):
            message = (
                f"The members of the group {quoted(group.id)} differ in material. Give the group one, or split it."
            )
            raise invalid(f"{group.pointer}/material" if group.given else "/groups", message)
        key = (group.pointer, group.family or "", standard.material.id, str(standard.material.unit_weight))
        if key not in self._offers:
            offer = resolve_candidates(given, standard, self.context, group.pointer, too_deep="invalid-request")
            self._offers[key] = replace(offer, pointer="/resize") if group.family else offer
        return self._offers[key]


def why_not_covered(gap: NotCovered) -> str:
    return f"{gap.reason} See {gap.clause}."
