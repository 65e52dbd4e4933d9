"""A frame that is read once, and takes other sections in each round."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from msgspec import structs

from tragwerk.catalogue import cold_formed_size, find_profile
from tragwerk.codes import Standard
from tragwerk.frames.request import FrameRequest
from tragwerk.frames.translation import translate
from tragwerk.mechanics.failures import NotConverged, Unstable
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.structure import Structure
from tragwerk.model.frame import Frame
from tragwerk.sections import CrossSection
from tragwerk.sizing.combinations.frame_actions import FrameActions
from tragwerk.sizing.design.groups import MemberGroups
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, listed, quoted
from tragwerk.wire.sections import SectionSpec

_LIKELY_CAUSES = ("coincident-nodes", "node-on-member")


class SizedFrame(NamedTuple):
    """The upright frame with one set of sections, factorised, and its load cases."""

    frame: Frame
    structure: Structure
    loads: Loads


class SizableFrame:
    """The model of `actions`. Its refusals point into the request's field `groups.pointer`."""

    def __init__(self, actions: FrameActions, groups: MemberGroups, context: Context) -> None:
        self._actions, self._groups, self._context = actions, groups, context
        self._structure: Structure | None = None
        lightest = self.request(groups.sections([0] * len(groups.sized)))
        with self._pointing():
            upright = structs.replace(lightest, imperfection=None)
            self._translation = translate(upright, Context(context.units, context.limits))
        self.frame = self._translation.frame
        """With the lightest sections."""

    def request(self, sections: Sequence[SectionSpec]) -> FrameRequest:
        """The model with these sections, and the materials of the design."""
        model, materials = self._actions.model, self._groups.materials
        members = [
            structs.replace(member, section=section, material=material)
            for member, section, (material, _) in zip(model.members, sections, materials, strict=True)
        ]
        return structs.replace(model, members=members)

    def sized(self, sections: Sequence[SectionSpec], context: Context) -> SizedFrame:
        with self._pointing():
            translation = self._translation.with_members(
                self._as_made(sections), [spec for spec, _ in self._groups.materials]
            )
            self._structure = translation.frame.structure(context, like=self._structure)
        assert translation.loads is not None
        return SizedFrame(translation.frame, self._structure, translation.loads)

    def in_service(self, sized: SizedFrame, context: Context) -> SizedFrame:
        """The frame whose movements are checked. Timber deforms in shear in it, unless the model says otherwise."""
        groups, model, properties = self._groups, sized.frame.model, sized.frame.properties
        if self._actions.model.shear_deformation is not None or not groups.standard.deflects_in_shear:
            return sized
        G = np.array([material.timber_G for material in properties.materials])[properties.material_of]
        GAy, GAz = (
            np.where(groups.checked & ~model.is_bar, np.nan_to_num(G * properties.of_section(name), nan=np.inf), np.inf)
            for name in ("Ay", "Az")
        )
        frame = replace(sized.frame, model=replace(model, GAy=GAy, GAz=GAz))
        with self._pointing():
            return SizedFrame(frame, frame.structure(context, like=sized.structure), sized.loads)

    def _as_made(self, sections: Sequence[SectionSpec]) -> Sequence[SectionSpec | CrossSection]:
        """The sections, with the figures that the standard's options give the catalogue's profiles."""
        standard = self._groups.standard
        if not standard.changes_sections:
            return sections
        return [standard.as_made(p) if isinstance(s, str) and (p := find_profile(s)) else s for s in sections]

    def warn_of_reading(self, request: FrameRequest, context: Context) -> None:
        """The warnings that an analysis of the final `request` would begin with. Some depend on its sections."""
        with self._pointing():
            translate(request, context)

    @contextmanager
    def solving(self, frame: Frame, names: Sequence[str], imperfect: bool = False) -> Iterator[None]:
        """Refuses what the engine cannot solve under the combinations of these `names`."""
        try:
            yield
        except (Unstable, NotConverged) as error:
            under, pointer = "", "/load_cases"
            if isinstance(error, Unstable):
                name = names[error.case or 0]
                under, pointer = f"combination {quoted(name)}", self._actions.pointer(name)
            refusal = frame.refusal(error, under, pointer)
            if imperfect and isinstance(error, Unstable) and error.cause == "slack":
                remedy = (
                    "A design leans the frame each way, so bracing must hold it both ways: add the crossing members."
                )
                refusal = Refusal(refusal.code, f"{refusal.message} {remedy}", faults=refusal.faults)
            with self._pointing():
                raise refusal from None

    @contextmanager
    def _pointing(self) -> Iterator[None]:
        """A refusal carries no warnings, but members that only look joined cause many a mechanism."""
        try:
            yield
        except Refusal as refusal:
            hints = [notice.message for notice in self._context.warnings if notice.code in _LIKELY_CAUSES]
            message = " ".join([refusal.message, *hints]) if refusal.code == "unstable-structure" else refusal.message
            raise Refusal(refusal.code, message, faults=refusal.faults).within(self._groups.pointer) from None


def with_sections_as_made(model: FrameRequest, standard: Standard, context: Context) -> FrameRequest:
    """The model with the names of the cold-formed sizes that were checked. An analysis has no option to say so."""
    if not standard.changes_sections:
        return model
    named = dict.fromkeys(member.section for member in model.members if isinstance(member.section, str))
    sizes = {n: cold_formed_size(hot) for n in named if (hot := find_profile(n)) and standard.as_made(hot) is not hot}
    if unlisted := [name for name, size in sizes.items() if size is None]:
        context.warn(
            "cold-formed-size-not-listed",
            f"The catalogue has no cold-formed {listed(unlisted)}. They were checked with cold-formed corners, but "
            "'model' names the hot-finished sizes, which an analysis finds stiffer and heavier.",
        )
    members = [
        structs.replace(member, section=size.id)
        if isinstance(member.section, str) and (size := sizes.get(member.section))
        else member
        for member in model.members
    ]
    return structs.replace(model, members=members)
