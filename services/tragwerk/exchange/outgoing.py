"""A frames request, checked and made ready to be written in either format."""

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from msgspec import structs

from tragwerk.catalogue import Material
from tragwerk.exchange.draft.findings import Findings
from tragwerk.exchange.draft.geometry import GLOBAL_AXES
from tragwerk.exchange.draft.joining import default_tolerance
from tragwerk.exchange.draft.materials import UNEXCHANGED
from tragwerk.exchange.draft.names import Names
from tragwerk.exchange.draft.parts import RIGID
from tragwerk.exchange.draft.sections import PROPERTIES
from tragwerk.exchange.draft.supports import FREEDOMS
from tragwerk.frames.coverage import refuse_fields
from tragwerk.frames.loads import MemberLineLoad, SupportMovement
from tragwerk.frames.members import RELEASES
from tragwerk.frames.request import FrameRequest, Member
from tragwerk.frames.translation import translate
from tragwerk.mechanics.arrays import Floats
from tragwerk.model import proximity
from tragwerk.sections import CrossSection
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, quoted
from tragwerk.wire.resolving import key_of, resolve_material, resolve_section
from tragwerk.wire.sections import CustomMaterial, PropertiesSection

_SETTINGS = ("analysis", "imperfection", "shear_deformation", "buckling_modes", "stations", "output")
_NEVER_WRITTEN = ("section_end", "foundation", "prestrain", "distributed-moment", "area")
_UNPRINTABLE = re.compile("[\0-\x1f\x7f-\x9f\ufffe\uffff]")
# The header that carries an export's warnings has room for short ones only.
_THINGS_IN_A_MESSAGE = 4


@dataclass(frozen=True)
class Makeup:
    """A section and a material that members share, with names for those that have none."""

    section_name: str
    section: CrossSection | None
    material_name: str
    material: Material | None


class Outgoing:
    """`forbidden` are the characters that the format cannot have in a node's name, and it `lacks` those fields."""

    def __init__(self, request: FrameRequest, context: Context, forbidden: str = "", lacks: Sequence[str] = ()) -> None:
        self.request, self.context, self.findings = request, context, Findings(_THINGS_IN_A_MESSAGE)
        refuse_fields(request, (*_NEVER_WRITTEN, *lacks), "The export")
        translation = translate(_with_stand_ins(request), Context(context.units, context.limits))
        self.frame = translation.frame
        self.positions: Floats = np.array([(node.x, node.y, node.z) for node in request.nodes])
        self.node_names = self._names(self.frame.nodes.ids, "Node", forbidden)
        self.member_names = self._names(self.frame.members.ids, "Member")
        names = self._names([*translation.cases.ids, *translation.combinations.ids], "Case")
        self.case_names = {str(case.id): name for case, name in zip(request.load_cases, names, strict=False)}
        self.combination_names = names[len(request.load_cases) :]
        self.makeups = self._makeups()
        self.one_way = {self.node(s.node): (index, s.one_way) for index, s in enumerate(request.supports) if s.one_way}
        """By node, the index and the signs of each one-sided support."""
        self._report_settings()
        self._report_contacts()

    def node(self, name: str | int) -> int:
        return self.frame.nodes.positions[str(name)]

    def member(self, name: str | int) -> int:
        return self.frame.members.positions[str(name)]

    def text(self, text: str, kind: str, forbidden: str = "") -> str:
        """A user's text as a file can hold it."""
        held = _UNPRINTABLE.sub("_", text).translate(dict.fromkeys(map(ord, forbidden), "_")).strip()[:200] or "_"
        if held != text:
            self.findings.not_exported(f"{kind} {quoted(held)}", "renamed, as the format cannot hold its name.")
        return held

    def offsets(self, member: int) -> Floats:
        """From a member's nodes to its ends. Shape: (2, 3)."""
        given = self.request.members[member]
        return np.array([offset or (0.0, 0.0, 0.0) for offset in (given.offset_start, given.offset_end)])

    def restraint(self, node: int) -> tuple[list[float], Floats]:
        """Six stiffnesses, and their axes."""
        model = self.frame.model
        springs = 0.0 if model.springs is None else model.springs[node]
        axes = GLOBAL_AXES if model.support_axes is None else model.support_axes[node]
        return np.where(model.fixed[node], RIGID, springs).tolist(), axes

    def movement(self, load: SupportMovement) -> Floats:
        """A translation and a rotation, as global vectors."""
        values: Floats = np.array([getattr(load, freedom) or 0.0 for freedom in FREEDOMS]).reshape(2, 3)
        return values @ self.restraint(self.node(load.node))[1]

    def position(self, member: str | int, at: float | None) -> float:
        """On the member; None is its end."""
        length = float(self.frame.drawn_lengths[self.member(member)])
        if at is None:
            return length
        return self.context.position(at, length, f"A load on {quoted(member)}", of="the member")

    def line_load(self, load: MemberLineLoad) -> tuple[float, float, float, float, bool]:
        """Start, end, the values there, and whether it is projected, which in files only a global load can be."""
        seen = 0.0 if load.projected and load.direction == "x" else 1.0
        last = load.value if load.value_end is None else load.value_end
        start, end = self.position(load.member, load.start or 0.0), self.position(load.member, load.end)
        return start, end, load.value * seen, last * seen, load.projected and load.direction.isupper()

    def _names(self, ids: Iterable[str], kind: str, forbidden: str = "") -> list[str]:
        names = Names()
        return [names.claim(self.text(name, kind, forbidden)) for name in ids]

    def _makeups(self) -> list[Makeup]:
        sections: dict[Hashable, tuple[str, CrossSection | None]] = {None: ("Undefined", None)}
        materials: dict[Hashable, tuple[str, Material | None]] = {None: ("", None)}
        makeups = []
        for index, member in enumerate(self.request.members):
            section_key, material_key = key_of(member.section), key_of(member.material)
            if member.section is not None and section_key not in sections:
                section = resolve_section(member.section, f"/members/{index}/section")
                if section.kind == "properties" and section.Iyz:
                    message = "The export does not cover 'Iyz'. /v1/frames/analyze does."
                    raise Refusal("not-covered", message, f"/members/{index}/section/Iyz")
                sections[section_key] = (section.id if section.family else f"Section {len(sections)}", section)
                if section.composition or section.stocky:
                    text = "it has its outline and properties, but no parts, holes, 'connector_spacing' or 'stocky'."
                    self.findings.not_exported(f"The section of {quoted(member.id)}", text)
            if member.material is not None and material_key not in materials:
                material = resolve_material(member.material, f"/members/{index}/material")
                named = isinstance(member.material, str)
                if lost := [quoted(name) for name in UNEXCHANGED if getattr(member.material, name, None)]:
                    text = f"the format has no place for its {' and '.join(lost)}."
                    self.findings.not_exported(f"The material of {quoted(member.id)}", text)
                materials[material_key] = (material.id if named else f"Material {len(materials)}", material)
            if member.section is None or member.material is None:
                self.findings.incomplete(f"Member {quoted(member.id)}", "it has no section, or no material.")
            makeups.append(Makeup(*sections[section_key], *materials[material_key]))
        return makeups

    def _report_settings(self) -> None:
        for field in structs.fields(FrameRequest):
            if field.name in _SETTINGS and getattr(self.request, field.name) not in (field.default, False):
                self.findings.not_exported(f"'{field.name}'", "the format holds no settings of the analysis.")

    def _report_contacts(self) -> None:
        ends, limits = self.frame.model.ends, self.context.limits
        tolerance = default_tolerance(self.positions[ends.ravel()])
        first = proximity.clusters(self.positions, tolerance, limits)
        starts, finishes = self.positions[ends.T]
        found = proximity.points_on_segments(self.positions, starts, finishes, tolerance, limits)
        for node in sorted({*np.flatnonzero(first != np.arange(len(first))).tolist(), *(node for _, node in found)}):
            text = "it touches a node or member without being joined to it. Import with connect=declared to keep that."
            self.findings.add("unjoined-contact", f"Node {quoted(self.node_names[node])}", text)


def hinges(member: Member) -> list[list[float] | None]:
    """Six stiffnesses for the start and for the end; None where all are rigid."""
    ends = []
    for released, springs in ((member.release_start, member.spring_start), (member.release_end, member.spring_end)):
        stated = [0.0 if name in released else getattr(springs, name, None) for name in RELEASES]
        ends.append([RIGID if value is None else value for value in stated] if set(stated) != {None} else None)
    return ends


def _with_stand_ins(request: FrameRequest) -> FrameRequest:
    """A model is checked as for an analysis, but may be exported before it has its sections and materials."""
    section = PropertiesSection(**dict.fromkeys(PROPERTIES, 1.0))
    material = CustomMaterial(E=1.0, G=1.0, alpha=1.0, unit_weight=1.0)
    members = [structs.replace(member, section=section, material=material) for member in request.members]
    return structs.replace(request, members=members, imperfection=None)
