"""The parts that are rated: a model's members or a beam's stretches, each with what gives its resistance."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from msgspec import structs

from tragwerk.assessment.rating.methods import METHODS
from tragwerk.assessment.rating.request import DistributionFactors, GivenCapacity, RatedMember, RatingRequest
from tragwerk.bridges.beam_bridge import BeamBridge
from tragwerk.bridges.effects import check_fields
from tragwerk.bridges.influence import Bridge
from tragwerk.bridges.model_bridge import ModelBridge
from tragwerk.codes import LOAD_HEIGHTS, Standard
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.pieces import SAME_POSITION, Pieces
from tragwerk.sections import CrossSection
from tragwerk.sizing.design.lengths import JointLengths
from tragwerk.sizing.design.request import LengthsByAxis
from tragwerk.sizing.results import gap_refusal
from tragwerk.sizing.standards import resolve_standard, warn_of_annex, warn_of_combination_options
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, invalid, quoted
from tragwerk.wire.ids import IdIndex
from tragwerk.wire.resolving import key_of, resolve_material, resolve_section

REST_OF_THE_BEAM = "beam"
_FOR_CHECKS = ("buckling_length", "unbraced_length", "moment_factor", "load_height")


class Checked(NamedTuple):
    """A section in its material, and where the request gives them."""

    standard: Standard
    section: CrossSection
    pointer: str
    material_pointer: str


class Holding(NamedTuple):
    """How a part is held; the fields are those of `States`."""

    buckling_y: float
    buckling_z: float
    buckling_torsional: float
    unbraced_length: float
    C1: float
    load_height: float
    span: float


class Shares(NamedTuple):
    """The shares of a vehicle that a part carries."""

    moment: float
    shear: float


@dataclass(frozen=True)
class Part:
    """It has either a `given` capacity, or a section that is `checked` as it is held."""

    id: str
    condition: float
    distribution: Shares
    given: GivenCapacity | None = None
    checked: Checked | None = None
    holding: Holding | None = None
    length_assumed: bool = False
    """Whether a buckling length is the default one."""


class Parts:
    """The parts of a request, in order of the model's members; on a beam, its stretches and then the rest."""

    def __init__(self, request: RatingRequest, bridge: Bridge, context: Context) -> None:
        self._request, self._bridge, self._context = request, bridge, context
        self._checked: dict[tuple[Any, ...], Checked] = {}
        self._joints: JointLengths | None = None
        self._bounds = np.zeros((0, 2))
        IdIndex((entry.id for entry in request.members), "/members", "member")
        self.all = self._of_beam(bridge) if isinstance(bridge, BeamBridge) else self._of_model(bridge)
        self.standard = next((each.standard for each in self._checked.values()), None)
        self._warn_of_options()

    @property
    def cuts(self) -> Floats:
        """The positions at which a beam's parts meet."""
        return self._bounds.ravel()

    def of(self, stretches: Pieces) -> Ints:
        """The part in which each of the bridge's stretches lies."""
        if isinstance(self._bridge, ModelBridge):
            return stretches.line
        part, middle = np.full(len(stretches), len(self._bounds)), stretches.start + stretches.length / 2
        for index, (start, end) in enumerate(self._bounds):
            part[(middle > start) & (middle < end)] = index
        return part

    def _of_model(self, bridge: ModelBridge) -> list[Part]:
        members, entries = bridge.frame.members, {}
        for index, entry in enumerate(self._request.members):
            check_fields(entry, f"/members/{index}", "A model's member", lacks=("start", "end"))
            entries[members.find(entry.id, f"/members/{index}/id")] = entry, f"/members/{index}"
        return [self._part(*entries.get(n, (RatedMember(id=name), "")), n) for n, name in enumerate(members.ids)]

    def _of_beam(self, bridge: BeamBridge) -> list[Part]:
        request, context, bounds = self._request, self._context, []
        context.limits.require("supports", len(request.members), "/members")
        check_fields(request, "", "A beam carries no axial force, and so its rating", lacks=("buckling_length",))
        for index, entry in enumerate(request.members):
            pointer = f"/members/{index}"
            check_fields(entry, pointer, "A beam's stretch", lacks=("buckling_length",))
            if entry.id == REST_OF_THE_BEAM:
                raise invalid(f"{pointer}/id", f"The id '{REST_OF_THE_BEAM}' is that of the rest of the beam.")
            start = bridge.layout.position(entry.start or 0.0, context, f"{pointer}/start")
            end = bridge.length if entry.end is None else bridge.layout.position(entry.end, context, f"{pointer}/end")
            if end - start <= 4 * SAME_POSITION * bridge.length:
                raise invalid(f"{pointer}/end", "A stretch's 'end' must lie beyond its 'start'.")
            bounds.append((start, end))
        for first, second in pairwise(sorted(range(len(bounds)), key=bounds.__getitem__)):
            if bounds[second][0] < bounds[first][1] - SAME_POSITION * bridge.length:
                message = f"This stretch overlaps {quoted(request.members[first].id)}. Give each place to one only."
                raise invalid(f"/members/{second}/start", message)
        self._bounds = np.reshape(bounds, (-1, 2))
        parts = [self._part(entry, f"/members/{index}", 0) for index, entry in enumerate(request.members)]
        covered = np.diff(self._bounds).sum() >= bridge.length * (1 - SAME_POSITION)
        return parts if covered else [*parts, self._part(RatedMember(id=REST_OF_THE_BEAM), "", 0)]

    def _part(self, entry: RatedMember, pointer: str, member: int) -> Part:
        request = self._request
        stated = [
            each if isinstance(each, DistributionFactors) else DistributionFactors(moment=each, shear=each)
            for each in (entry.distribution, request.distribution)
        ]
        share = Shares(*(_first(*(getattr(each, kind) for each in stated), 1.0) for kind in Shares._fields))
        name, condition = str(entry.id), entry.condition or request.condition
        if entry.capacity is None and (request.capacity is None or entry.section is not None):
            holding, assumed = self._holding(entry, member)
            return Part(name, condition, share, None, self._section(entry, pointer, member), holding, assumed)
        for unused in ("section", "material", *_FOR_CHECKS):
            if getattr(entry, unused) is not None:
                self._context.warn("field-unused", f"{pointer}/{unused} has no effect, because 'capacity' is given.")
        own = structs.asdict(entry.capacity) if entry.capacity else {}
        own = {effect: value for effect, value in own.items() if value is not None}
        return Part(name, condition, share, structs.replace(request.capacity or GivenCapacity(), **own))

    def _section(self, entry: RatedMember, pointer: str, member: int) -> Checked:
        request, model = self._request, self._request.model
        owner, at = (request, "") if model is None else (model.members[member], f"/model/members/{member}")
        specs = {
            name: (own, f"{pointer}/{name}")
            if (own := getattr(entry, name))
            else (getattr(owner, name), f"{at}/{name}")
            for name in ("section", "material")
        }
        for name, (spec, where) in specs.items():
            if spec is None:
                raise invalid(where, f"Give the resistances as 'capacity', or a '{name}' from which they follow.")
        if model is not None and model.members[member].section_end is not None and entry.section is None:
            message = "A tapered member is not rated along its length. Give its weakest 'section' in 'members'."
            raise Refusal("not-covered", message, f"{at}/section_end")
        key = tuple(key_of(spec) for spec, _ in specs.values())
        if key not in self._checked:
            material, code = resolve_material(*specs["material"]), METHODS[request.method].code
            standard = resolve_standard(code, request.options, material, overstress=request.overstress)
            if gap := standard.material_gap():
                raise gap_refusal(gap, "", material=specs["material"][1])
            section = standard.as_made(resolve_section(*specs["section"]))
            self._checked[key] = Checked(standard, section, specs["section"][1], specs["material"][1])
        return self._checked[key]

    def _holding(self, entry: RatedMember, member: int) -> tuple[Holding, bool]:
        """The entry goes ahead of the request, and that ahead of the default. With it, whether a default was taken."""
        request, bridge = self._request, self._bridge
        unbraced = _first(entry.unbraced_length, request.unbraced_length)
        if isinstance(bridge, BeamBridge):
            if unbraced is None:
                message = "Give the resistances as 'capacity', or the 'unbraced_length': 0 for a beam held throughout."
                raise invalid("/unbraced_length", message)
            about_y = about_z = 0.0
            span = max(end - start for start, end in bridge.layout.spans)
        else:
            self._joints = joints = self._joints or JointLengths.of(bridge.frame)
            about_y, about_z = (joints.between[:, member] * np.where(joints.cantilever[:, member], 2, 1)).tolist()
            span = float(joints.between[:, member].max())
        given = [
            lengths if isinstance(lengths, LengthsByAxis) else LengthsByAxis(y=lengths, z=lengths)
            for lengths in (entry.buckling_length, request.buckling_length)
        ]
        y, z, torsional = (_first(*(getattr(each, axis) for each in given)) for axis in ("y", "z", "torsional"))
        factor = entry.moment_factor or request.moment_factor or 1.0
        height = LOAD_HEIGHTS[entry.load_height or request.load_height or "top"]
        lengths = _first(y, about_y), _first(z, about_z), _first(torsional, z, about_z), _first(unbraced, about_z)
        return Holding(*lengths, factor, height, span), y is None or z is None

    def _warn_of_options(self) -> None:
        request, context, method = self._request, self._context, METHODS[self._request.method]
        if self.standard is None:
            for name in ("options", "overstress", *_FOR_CHECKS):
                if (given := getattr(request, name)) is not None and (given or name != "overstress"):
                    context.warn("field-unused", f"/{name} has no effect, because every 'capacity' is given.")
            return
        if request.options and request.options.method == "ASD":
            raise invalid("/options/method", f"The method '{request.method}' has factored loads, and so needs LRFD.")
        warn_of_annex(method.code, request.options, context)
        warn_of_combination_options(type(self.standard), request.options, context, "a rating has its own 'factors'")
        if method.stands_in_for_aashto:
            message = "The resistances are those of AISC 360, which differ from AASHTO's. Give those as 'capacity'."
            context.warn("capacity-not-aashto", message)


def _first(*values: Any) -> Any:
    return next((value for value in values if value is not None), None)
