"""Which section each member has, and the engine's model that follows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.model import BarModel
from tragwerk.model.assumptions import warn_of_unsymmetric_bending
from tragwerk.model.frame import Frame
from tragwerk.sections import CrossSection
from tragwerk.trusses.layout import Layout
from tragwerk.trusses.loads import LoadedRequest
from tragwerk.wire.context import Context
from tragwerk.wire.errors import did_you_mean, invalid, listed, quoted, token
from tragwerk.wire.resolving import required, resolve_material, resolve_section

STAND_IN_MODULUS = 200e9
STAND_IN_AREA = 1e-2
_LEADING_WORD = re.compile(r"[^\W\d_]*")


def family_of(member: str) -> str:
    word = _LEADING_WORD.match(member)
    return word.group() if word else ""


def stand_in_inertia(layout: Layout) -> float:
    """A round figure in proportion to the members, so that a model of any size is as well conditioned."""
    return float(10 ** np.round(np.log10(np.median(layout.lengths) ** 4 / 1e6)))


class Sections:
    """The request's sections and material, for the `members` and for the `counters` that a truss may come to need."""

    def __init__(self, request: LoadedRequest, members: Sequence[str], counters: Sequence[str] = ()) -> None:
        names, self._counters = [*members, *counters], set(counters)
        known = {"default", *names, *map(family_of, names)} - {""}
        for key in request.sections:
            if key not in known:
                hint = did_you_mean(key, sorted(known, key=lambda name: (len(name), name))[:5000])
                raise invalid(_pointer(key), f"{quoted(key)} is no member, no family and not 'default'.{hint}")
        self.specs = request.sections
        self.resolved = {key: resolve_section(spec, _pointer(key)) for key, spec in request.sections.items()}
        self.material = request.material
        self.modulus = None if request.material is None else resolve_material(request.material, "/material").E

    def key(self, member: str) -> str | None:
        """The entry that applies to a member. A counter that has none takes its diagonal's."""
        key = next((key for key in (member, family_of(member), "default") if key in self.specs), None)
        if key is None and member in self._counters:
            return self.key(member.replace("counter", "diagonal"))
        return key

    def of(self, member: str) -> CrossSection | None:
        key = self.key(member)
        return None if key is None else self.resolved[key]

    def lacking(self, members: Sequence[str], name: str) -> list[str]:
        """Those of the members whose property `name` is unknown."""
        return [member for member in members if getattr(self.of(member), name, None) is None]

    def values(self, members: Sequence[str], name: str, purpose: str) -> Floats:
        """The property `name` of each member, which `purpose` cannot do without."""
        keys = [self.key(member) for member in members]
        if None in keys:
            bare = listed([member for member, key in zip(members, keys, strict=True) if key is None])
            raise invalid("/sections", f"Sections with '{name}' are needed for {purpose}. There is none for {bare}.")
        known = {
            key: required(getattr(self.resolved[key], name), _pointer(key), name, purpose)
            for key in dict.fromkeys(keys)
            if key is not None
        }
        return np.array([known[key] for key in keys if key is not None])

    def warn_of_unused(self, members: Sequence[str], context: Context) -> None:
        used = {self.key(member) for member in members}
        if unused := [key for key in self.specs if key not in used]:
            context.warn("field-unused", f"/sections: No member takes its section from {listed(unused)}.")

    def warn_of_no_deflection(self, lacking: Sequence[str], name: str, context: Context) -> None:
        """Say what is missing, where the request gives a part of what deflections need."""
        missing = [f"a section with '{name}' for {listed(lacking)}"] if lacking else []
        missing += ["a material with 'E'"] if self.modulus is None else []
        if missing and (self.specs or self.material is not None):
            context.warn("no-deflection", f"Deflections are not reported: they need {' and '.join(missing)}.")


@dataclass(frozen=True, kw_only=True)
class MemberStiffness:
    """What the members are analysed with. None: the request does not say, and the forces do not depend on it."""

    modulus: float | None
    areas: Floats | None
    inertias: Floats | None = None
    """Of the members that bend, which come first."""
    rigid: bool = False
    """Whether no member changes length."""

    def gives_deflections(self, layout: Layout) -> bool:
        """Whether the request says enough for the movements to be the real ones."""
        return self.modulus is not None and (self.areas if layout.pinned.all() else self.inertias) is not None

    def frame(self, layout: Layout, context: Context) -> Frame:
        """The layout with this stiffness, and with stand-ins for what is unknown."""
        modulus, restraints = self.modulus or STAND_IN_MODULUS, layout.restraints
        inertias = np.full(len(layout.members), stand_in_inertia(layout))
        if self.inertias is not None:
            inertias[: len(self.inertias)] = self.inertias
        pinned: Flags | None = layout.pinned if layout.pinned.any() else None
        model = BarModel(
            dimensions=2,
            coordinates=np.insert(layout.points, 1, 0.0, axis=1),
            ends=layout.ends,
            fixed=restraints.fixed,
            springs=restraints.springs,
            support_axes=restraints.axes,
            pinned=pinned,
            EA=np.inf if self.rigid else modulus * (STAND_IN_AREA if self.areas is None else self.areas),
            EIy=modulus * inertias,
            most_numbers=context.limits.work,
        )
        return Frame.generated(model, layout.nodes, layout.members)


def frame_stiffness(layout: Layout, sections: Sections, axial: str | None, context: Context) -> MemberStiffness:
    """The stiffness of a queen-post frame or a Vierendeel girder."""
    names = layout.members.ids
    beams = names[: int((~layout.pinned).sum())]
    without_area, without_inertia = sections.lacking(names, "A"), sections.lacking(beams, "Iy")
    rigid = axial == "rigid" or (axial is None and bool(without_area))
    if rigid and axial is None and len(without_area) < len(names) - len(beams) * layout.pinned.any():
        message = f"No member changes length in this analysis, since {listed(without_area)} have no area."
        context.warn("taken-as-rigid", f"{message} Give every member one, or set 'axial' to 'rigid'.")
    # Rigid members leave only the ratios of the inertias to matter, and one beam has none.
    uniform = rigid and bool(without_inertia) and (layout.pinned.any() or not sections.specs)
    sections.warn_of_unused(names, context)
    if skewed := [name for name in beams if getattr(sections.of(name), "is_skew", False)]:
        warn_of_unsymmetric_bending(f"The section of {listed(skewed)}", context)
    stiffness = MemberStiffness(
        modulus=sections.modulus,
        areas=None if rigid else sections.values(names, "A", "an elastic analysis"),
        inertias=None if uniform else sections.values(beams, "Iy", "the members that bend"),
        rigid=rigid,
    )
    sections.warn_of_no_deflection(without_inertia, "Iy", context)
    return stiffness


def _pointer(key: str) -> str:
    return f"/sections/{token(key)}"
