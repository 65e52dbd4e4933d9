"""From a draft to a frames request."""

import math
from collections.abc import Callable
from functools import cache
from typing import Literal, NamedTuple, get_args

import numpy as np

from tragwerk.catalogue import self_weight
from tragwerk.exchange.draft.balance import Accounts
from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.geometry import GLOBAL_AXES, six_in_axes, turned
from tragwerk.exchange.draft.joining import Piece, Skeleton, join
from tragwerk.exchange.draft.loading import Loader
from tragwerk.exchange.draft.materials import StatedMaterial, match_material
from tragwerk.exchange.draft.names import Names
from tragwerk.exchange.draft.parts import RIGID, Bar, ThermalAction
from tragwerk.exchange.draft.plane import with_dimensions
from tragwerk.exchange.draft.review import report_gaps, report_geometry, report_unfactored
from tragwerk.exchange.draft.sections import StatedSection, match_section, needs_mesh
from tragwerk.exchange.draft.supports import as_support, gather_restraints
from tragwerk.exchange.queries import ImportedSurface, ImportResponse, Join
from tragwerk.frames.request import Combination, EndSprings, FrameRequest, Link, Member, Node, Release
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.model import local_axes
from tragwerk.wire.errors import invalid
from tragwerk.wire.resolving import resolve_material, resolve_section
from tragwerk.wire.sections import MaterialSpec, SectionSpec

RELEASES: tuple[Release, ...] = get_args(Release)
_WORK_OF_A_MESH = 200_000
Amend = Callable[[FrameRequest, dict[str, str]], FrameRequest]
"""Changes a space model, given with its members' sources, before it is reviewed. Its members and nodes must stay."""


class Imported(NamedTuple):
    response: ImportResponse
    skeleton: Skeleton
    """Its pieces are the model's members, in their order."""


def assemble(
    draft: Draft, tolerance: float | None, touching: bool, dimensions: Literal[2, 3] | None, amend: Amend | None = None
) -> Imported:
    if not draft.bars:
        raise invalid("", " ".join(["The file holds no bar that can be imported.", *draft.findings.omissions()[:4]]))
    skeleton = join(draft, tolerance, touching=touching)
    specs = _Specs(draft)
    restraints = gather_restraints(draft, skeleton)
    loader = Loader(draft, skeleton, restraints, specs.weight)
    names = Names()
    case_ids = {case: names.claim(case.name) for case in draft.cases}
    loaded = {case: loader.load_case(case, name) for case, name in case_ids.items()}
    model = FrameRequest(
        shear_deformation=False,
        dimensions=3,
        nodes=[_node(name, skeleton.positions[node]) for node, name in skeleton.node_ids.items()],
        members=_members(draft, skeleton, specs),
        supports=[as_support(restraint, skeleton.node_ids[node]) for node, restraint in restraints.items()],
        links=[
            Link(id=name, nodes=[skeleton.node_ids[node] for node in nodes]) for name, nodes in skeleton.rigid.items()
        ],
        load_cases=[found.case for found in loaded.values()],
        combinations=[
            Combination(
                id=names.claim(name),
                factors={case_ids[case]: factor for case, factor in factors.items()},
                limit_state=state,
            )
            for name, factors, state in draft.combinations
        ],
    )
    accounts = Accounts(draft, model, specs.weight)
    balance = {
        name: accounts.balance(name, loaded[case].stated, loaded[case].case.loads, case.unmeasured)
        for case, name in case_ids.items()
    }
    sources = {piece.id: piece.bar.source or piece.bar.name for piece in skeleton.all_pieces()}
    model = amend(model, sources) if amend else model
    held = {support.node for support in model.supports}
    report_gaps(model, draft, skeleton)
    report_unfactored(model, draft)
    report_geometry(draft, skeleton, {node for node, name in skeleton.node_ids.items() if name in held})
    model = with_dimensions(model, draft, skeleton.tolerance, dimensions)
    draft.findings.hand_to(draft.context)
    response = ImportResponse(
        units=draft.context.units,
        warnings=draft.context.warnings,
        model=model,
        sources=sources,
        balance=balance,
        joins=_joins(draft, skeleton, sources) if draft.physical else [],
        surfaces=[ImportedSurface(source=surface.label, outlines=surface.rings()) for surface in draft.surfaces],
    )
    return Imported(response, skeleton)


def _joins(draft: Draft, skeleton: Skeleton, sources: dict[str, str]) -> list[Join]:
    meeting: dict[int, dict[str, None]] = {node: {} for node in skeleton.node_ids}
    for piece in skeleton.all_pieces():
        meeting[piece.start][sources[piece.id]] = meeting[piece.end][sources[piece.id]] = None
    return [
        Join(node=skeleton.node_ids[node], sources=list(met), moved=draft.moved.get(node, 0.0))
        for node, met in meeting.items()
        if len(met) > 1
    ]


class _Specs:
    """Matches each section and material that a member uses, once."""

    def __init__(self, draft: Draft) -> None:
        warmed = any(isinstance(action, ThermalAction) for case in draft.cases for action in case.actions)
        findings, units = draft.findings, draft.context.units
        used = {bar.section for bar in draft.bars if bar.section}
        draft.context.limits.require("work", _WORK_OF_A_MESH * sum(map(needs_mesh, used)))

        @cache
        def section(stated: StatedSection | None) -> SectionSpec | None:
            return match_section(stated, findings, units) if stated else None

        @cache
        def material(stated: StatedMaterial | None) -> MaterialSpec | None:
            return match_material(stated, findings, units, warmed=warmed) if stated else None

        self.section, self.material = section, material

    def weight(self, bar: Bar) -> float | None:
        section, material = self.section(bar.section), self.material(bar.material)
        if section is None:
            return None
        return self_weight(resolve_section(section, ""), resolve_material(material, "") if material else None)


def _node(name: str, position: Floats) -> Node:
    x, y, z = position.tolist()
    return Node(id=name, x=x, y=y, z=z)


def _members(draft: Draft, skeleton: Skeleton, specs: _Specs) -> list[Member]:
    pieces = skeleton.all_pieces()
    releases = {bar: _releases(bar, draft) for bar in skeleton.pieces}
    springs = {bar: _springs(bar, draft) for bar in skeleton.pieces}
    return [
        Member(
            id=piece.id,
            start=skeleton.node_ids[piece.start],
            end=skeleton.node_ids[piece.end],
            section=specs.section(piece.bar.section),
            material=specs.material(piece.bar.material),
            type=piece.bar.type,
            roll=_roll(piece, axes),
            release_start=releases[piece.bar][0] if piece is skeleton.pieces[piece.bar][0] else [],
            release_end=releases[piece.bar][1] if piece is skeleton.pieces[piece.bar][-1] else [],
            spring_start=springs[piece.bar].get(0) if piece is skeleton.pieces[piece.bar][0] else None,
            spring_end=springs[piece.bar].get(1) if piece is skeleton.pieces[piece.bar][-1] else None,
            offset_start=_offset(piece, 0),
            offset_end=_offset(piece, 1),
            group=piece.bar.group,
        )
        for piece, axes in zip(pieces, local_axes(np.array([skeleton.chord(piece) for piece in pieces])), strict=True)
    ]


def _roll(piece: Piece, unrolled: Floats) -> float:
    """In degrees. What rounded direction vectors leave of a right angle is made one."""
    _, cos, sin = unrolled @ piece.bar.axes[piece.segment][1] if piece.bar.axes else (0, 1, 0)
    roll = math.degrees(math.atan2(sin, cos) + piece.bar.twist)
    square = 90.0 * round(roll / 90)
    roll = 180 - (180 - (square if abs(roll - square) < 1e-3 else roll)) % 360
    return round(roll, 10) or 0.0


def _offset(piece: Piece, end: int) -> tuple[float, float, float] | None:
    if piece.offsets is None or not piece.offsets[end].any():
        return None
    x, y, z = piece.offsets[end].tolist()
    return x, y, z


def _springs(bar: Bar, draft: Draft) -> dict[int, EndSprings]:
    """The elastic connections at the start (0) and the end (1). A pin-ended bar has only that along it."""
    ends = {}
    for end, stated in bar.hinges.items():
        stiffness = six_in_axes(stated, GLOBAL_AXES, turned(bar.twist))[0][: 6 if bar.type == "beam" else 1]
        elastic = {str(name): value for name, value in zip(RELEASES, stiffness, strict=False) if 0 < value < RIGID}
        if elastic and draft.exact:
            ends[end] = EndSprings(**elastic)
        elif elastic:
            text = "an elastic end connection is taken as rigid. With 'joints' set to 'exact' it is kept."
            draft.findings.approximated(bar.label, text)
    return ends


def _releases(bar: Bar, draft: Draft) -> list[list[Release]]:
    ends: list[list[Release]] = [[], []]
    for end, stiffness in bar.hinges.items():
        stiffness, exact = six_in_axes(stiffness, GLOBAL_AXES, turned(bar.twist))
        ends[end] = [release for release, value in zip(RELEASES, stiffness, strict=True) if not value]
        if not exact:
            draft.findings.approximated(
                bar.label, "a hinge that is skew to the section was turned to its nearest axes."
            )
    if bar.type != "beam":
        if "n" in ends[0] + ends[1]:
            draft.findings.left_out(f"The axial release of {bar.label}", "the member carries axial force only")
        return [[], []]
    if "t" in ends[0] and "t" in ends[1]:
        ends[1].remove("t")
        draft.findings.approximated(bar.label, "torsion is released at the start only, or the member could spin.")
    return ends
