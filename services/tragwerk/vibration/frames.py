"""A bar model with its masses, and `/v1/frames/modes`."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from msgspec import structs

from tragwerk.catalogue import GRAVITY
from tragwerk.frames.area_loads import plane_of
from tragwerk.frames.idle_fields import warn_of_idle_fields
from tragwerk.frames.loading import read_loads
from tragwerk.frames.loads import FrameAreaLoad, FrameLoad, MemberLineLoad, MemberPointLoad, NodeLoad
from tragwerk.frames.request import FrameRequest, LoadCase
from tragwerk.frames.results import mode_shape
from tragwerk.frames.translation import translate
from tragwerk.mechanics import polynomials
from tragwerk.mechanics.failures import NotConverged, Unstable
from tragwerk.mechanics.lift_off import with_lift_off
from tragwerk.mechanics.masses import Masses
from tragwerk.mechanics.model import UZ
from tragwerk.model.frame import Frame
from tragwerk.model.load_cases import add_own_weight
from tragwerk.model.plausibility import warn_of_geometry
from tragwerk.model.solving import buckled_bars
from tragwerk.model.translation import Translation
from tragwerk.vibration.request import ComfortRequest, FrameModesRequest, NodeMass
from tragwerk.vibration.response import FrameMode, FrameModesResponse, Participation
from tragwerk.vibration.structures import UPWARD, VibratingStructure, mass_factors
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, did_you_mean, invalid, quoted

_FORCES = NodeLoad | MemberPointLoad | MemberLineLoad | FrameAreaLoad
_ROUND_OFF = 1e-9


def find_frame_modes(request: FrameModesRequest, context: Context) -> FrameModesResponse:
    context.limits.require("modes", request.modes, "/modes")
    context.limits.require("answer_numbers", 6 * len(request.model.nodes) * request.modes, "/modes")
    vibrating = read_model(request, request.model, context)
    found, frame = vibrating.modes(request.modes), vibrating.frame
    modes = [
        FrameMode(
            frequency=frequency,
            period=1 / frequency,
            shape=mode_shape(frame, found.shapes.displacements[index], found.shapes.indefinite, context.units),
            member=None if member is None else frame.members.ids[member],
            modal_mass=float(found.modal_masses[index]),
            participation=Participation(**dict(zip("XYZ", found.participations[index].tolist(), strict=True))),
        )
        for index, (frequency, member) in enumerate(zip(found.frequencies.tolist(), found.members, strict=True))
    ]
    return FrameModesResponse(units=context.units, warnings=context.warnings, mass=vibrating.masses.total, modes=modes)


def read_model(
    request: FrameModesRequest | ComfortRequest, model: FrameRequest, context: Context
) -> VibratingStructure:
    """The request's model, with the masses and the normal forces that it asks for."""
    cases = {str(case.id): case for case in model.load_cases}
    permanent = [name for name, case in cases.items() if case.action in ("permanent", "surfacing")]
    loaded = [name for name, case in cases.items() if any(isinstance(load, _FORCES) for load in case.loads)]
    factors = mass_factors(request.mass_factors, cases, permanent, loaded, context)
    try:
        translation = translate(model, context)
        frame = translation.frame
        warn_of_geometry(frame, context)
        warn_of_idle_fields(model, frame, context)
        structure = frame.structure(context)
        masses = _weighed(model, frame, list(factors.values()), request.self_weight, context)
    except Refusal as refusal:
        raise refusal.within("/model") from None
    if model.analysis != "linear" or model.buckling_modes:
        message = "/model: 'analysis' and 'buckling_modes' do nothing here. 'stiffening' makes normal forces count."
        context.warn("field-unused", message)
    vibrating = VibratingStructure(frame, structure, _with_nodal(masses, frame, request.masses))
    if request.stiffening is not None:
        return _stiffened(vibrating, translation, str(request.stiffening))
    if not frame.model.is_linear:
        message = (
            "All one-way members and supports are taken to hold. 'stiffening' names a result in which some may not."
        )
        context.warn("one-way-held", message)
    return vibrating


def _weighed(model: FrameRequest, frame: Frame, factors: Sequence[float], own: bool, context: Context) -> Masses:
    """The masses of the load cases, each times its factor, and of the members themselves if their `own` counts."""
    counted = [index for index, factor in enumerate(factors) if factor]
    for index in counted:
        for place, load in enumerate(model.load_cases[index].loads):
            if _lifts(load, frame):
                raise invalid(f"/load_cases/{index}/loads/{place}", UPWARD)
    # A bar's loads are weighed where they stand, and not handed to its ends.
    unpinned = replace(frame, model=replace(frame.model, pinned=None, one_way=None))
    cases = [*(model.load_cases[index] for index in counted), LoadCase(id="own weight")]
    loads = read_loads(
        structs.replace(model, load_cases=cases), unpinned, Context(context.units, context.limits)
    ).applied
    if own:
        add_own_weight(loads, unpinned, np.array([len(counted)]))
    total = loads.build().combined(np.array([[*(factors[index] for index in counted), 1.0]]))
    masses = Masses.weighing(unpinned.model, total, GRAVITY)
    pieces, density = masses.density.pieces, masses.density.coefficients
    ends = np.array([density[0], polynomials.evaluate(density, pieces.length)]) * pieces.length
    if min(ends.min(), masses.points.min()) < -_ROUND_OFF * abs(masses.total):
        message = "The overhang of a one-way area load lifts a member by more than it weighs, which is no mass."
        raise invalid("/load_cases", f"{message} Give the deck's mass as line loads.")
    return masses


def _lifts(load: FrameLoad, frame: Frame) -> bool:
    """Whether a load is a force with an upward part."""
    if isinstance(load, NodeLoad):
        return load.fz > 0
    if not isinstance(load, _FORCES):
        return False
    upward = float(load.direction == "Z")
    if isinstance(load, FrameAreaLoad):
        upward = plane_of(load, frame, "").axes[2, UZ] if load.direction == "normal" else upward
    elif load.direction.islower():
        upward = frame.model.axes[frame.members.positions[str(load.member)], "xyz".index(load.direction), UZ]
    values = (load.value, getattr(load, "value_end", None) or 0.0)
    return abs(upward) > _ROUND_OFF and any(upward * value > 0 for value in values)


def _with_nodal(masses: Masses, frame: Frame, given: Sequence[NodeMass]) -> Masses:
    nodal = masses.nodal.copy()
    for index, mass in enumerate(given):
        nodal[frame.nodes.find(mass.node, f"/masses/{index}/node")] += mass.mass
    reached = np.isin(
        np.arange(len(nodal)),
        np.concatenate([frame.model.ends.ravel(), frame.supported, *(link.nodes for link in frame.model.links)]),
    )
    for node in np.flatnonzero((nodal > 0) & ~reached)[:1].tolist():
        message = f"The node {quoted(frame.nodes.ids[node])} has a mass, but no member reaches it."
        raise Refusal("unstable-structure", message, f"/model/nodes/{node}")
    return replace(masses, nodal=nodal)


def _stiffened(vibrating: VibratingStructure, translation: Translation, name: str) -> VibratingStructure:
    results = [*translation.cases.ids, *translation.combinations.ids]
    if name not in results or translation.loads is None:
        raise invalid(
            "/stiffening", f"There is no load case or combination {quoted(name)}.{did_you_mean(name, results)}"
        )
    vibrating = replace(vibrating, stiffened_by=quoted(name))
    try:
        state = with_lift_off(vibrating.structure, translation.loads.combined(translation.only([name]).factors))
        if (buckled := buckled_bars(state.solution, vibrating.frame)[0]).any():
            raise Unstable("buckling", members=np.flatnonzero(buckled).tolist())
    except (Unstable, NotConverged) as error:
        raise vibrating.refusal(error) from None
    return replace(vibrating, stiffening=state)
