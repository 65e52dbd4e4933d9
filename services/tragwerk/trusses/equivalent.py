"""The frames request that gives the same forces."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from msgspec import structs

from tragwerk.frames.loads import FrameLoad, MemberLineLoad, MemberPointLoad, NodeLoad
from tragwerk.frames.request import FrameRequest, LoadCase, MemberType
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.failures import Unstable
from tragwerk.mechanics.structure import Structure
from tragwerk.trusses.actions import Action, Actions, engine_loads
from tragwerk.trusses.layout import Layout
from tragwerk.trusses.loading import live_divisions
from tragwerk.trusses.loads import LoadedRequest
from tragwerk.trusses.properties import STAND_IN_AREA, STAND_IN_MODULUS, Sections, stand_in_inertia
from tragwerk.wire.context import Context
from tragwerk.wire.sections import CustomMaterial, PropertiesSection, SectionSpec

_AIM = 1e-7
_PROMISED = 1e-5
_FIRST_CONTRAST = 1e6
_MOST_TRIES = 3


def truss_model(
    request: LoadedRequest, layout: Layout, sections: Sections, actions: Actions, one_way: Mapping[str, MemberType]
) -> FrameRequest:
    stand_in = PropertiesSection(A=STAND_IN_AREA)
    bare = set(sections.lacking(layout.members.ids, "A"))
    specs = [stand_in if name in bare else sections.specs[str(sections.key(name))] for name in layout.members.ids]
    return _model(request, layout, sections, actions, specs, one_way)


def frame_model(
    request: LoadedRequest, layout: Layout, sections: Sections, actions: Actions, structure: Structure, context: Context
) -> FrameRequest:
    """For a queen-post frame or a Vierendeel girder."""
    specs: list[SectionSpec]
    if np.isinf(structure.model.EA).any():
        area = _rigid_stiffness(structure, actions, context) / (sections.modulus or STAND_IN_MODULUS)
        area = float(10 ** np.ceil(np.log10(area)))
        stand_in = stand_in_inertia(layout)
        inertias = [getattr(sections.of(name), "Iy", None) or stand_in for name in layout.members.ids]
        pairs = zip(inertias, layout.pinned, strict=True)
        specs = [PropertiesSection(A=area, Iy=None if pinned else inertia) for inertia, pinned in pairs]
    else:
        specs = [sections.specs[str(sections.key(name))] for name in layout.members.ids]
    return _model(request, layout, sections, actions, specs, {})


def _model(
    request: LoadedRequest,
    layout: Layout,
    sections: Sections,
    actions: Actions,
    specs: list[SectionSpec],
    one_way: Mapping[str, MemberType],
) -> FrameRequest:
    material = sections.material
    if sections.modulus is None:
        known = material if isinstance(material, CustomMaterial) else CustomMaterial()
        material = structs.replace(known, E=STAND_IN_MODULUS)
    frame = loaded_frame(request, layout, actions)
    for member, spec in zip(frame.members, specs, strict=True):
        member.section, member.material, member.type = spec, material, one_way.get(str(member.id), member.type)
    return frame


def loaded_frame(request: LoadedRequest, layout: Layout, actions: Actions) -> FrameRequest:
    """The frames request with the cases `dead`, `live` and the request's own, without sections."""
    frame, live = layout.frame(), frame_loads(actions.live, layout)
    divisions = None if all(isinstance(load, NodeLoad) for load in live) else live_divisions(request, layout)
    frame.load_cases = [
        LoadCase(id="dead", action="permanent", loads=frame_loads(actions.dead, layout)),
        LoadCase(id="live", action="imposed", pattern=True, pattern_divisions=divisions, loads=live),
        *(
            LoadCase(
                id=case.id,
                action=case.action,
                group=case.group,
                category=case.category,
                loads=frame_loads(action, layout),
            )
            for case, action in zip(request.cases, actions.cases, strict=True)
        ),
    ]
    return frame


def frame_loads(action: Action, layout: Layout) -> list[FrameLoad]:
    nodes, members = layout.nodes.ids, layout.members.ids
    loads: list[FrameLoad] = [NodeLoad(node=nodes[n], fx=fx, fz=fz) for n, (fx, fz) in sorted(action.nodal.items())]
    loads += [MemberPointLoad(member=members[m], at=at, direction="Z", value=-value) for m, at, value in action.points]
    loads += [
        MemberLineLoad(
            member=members[member],
            direction="z" if square else "Z",
            value=-value,
            start=start or None,
            end=None if end == layout.lengths[member] else end,
            projected=not square and bool(layout.directions[member, 1]),
        )
        for square, lines in ((False, action.lines), (True, action.pressures))
        for member, start, end, value in lines
    ]
    return loads


def _rigid_stiffness(structure: Structure, actions: Actions, context: Context) -> float:
    """An EA that reproduces the rigid forces, and is no larger than that takes: the error falls as 1 / EA."""
    model = structure.model
    loads = engine_loads(model, [actions.dead, actions.live, *actions.cases])
    arms = np.array([1.0, 1.0, model.lengths.min()] * 2)[:, None]

    def forces(of: Structure) -> Floats:
        comparable: Floats = of.solve(loads).end_forces[0] / arms
        return comparable

    exact = forces(structure)
    size = np.abs(exact).max(axis=(0, 1)) + np.finfo(float).tiny
    trial = best = (
        _FIRST_CONTRAST * float(np.max(model.EIy, where=~model.is_bar, initial=0.0)) / float(model.lengths.min()) ** 2
    )
    least = np.inf
    for _ in range(_MOST_TRIES):
        try:
            error = float((np.abs(forces(Structure(replace(model, EA=trial))) - exact) / size).max())
        except Unstable:
            break
        if error < least:
            best, least = trial, error
        if error <= _AIM:
            break
        trial *= min(2 * error / _AIM, 1e3)
    if least > _PROMISED:
        context.warn("approximated", "No finite area makes `model` reproduce these rigid members to 1e-5.")
    return best
