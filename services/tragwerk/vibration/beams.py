"""A beam with its masses, and `/v1/beams/modes`."""

from collections.abc import Iterator, Mapping
from typing import get_args

import numpy as np

from tragwerk.beams.layout import BeamLayout, lay_out
from tragwerk.beams.loading import Loading, place_loads
from tragwerk.beams.request import Beam, BeamDistributedLoad, BeamPointLoad
from tragwerk.beams.stiffness import Stiffness, resolve_stiffness, unknown_stiffness
from tragwerk.beams.structure import BeamStructure
from tragwerk.catalogue import GRAVITY
from tragwerk.codes.combinations import Action, combined_as
from tragwerk.mechanics.masses import Masses
from tragwerk.mechanics.model import UZ
from tragwerk.mechanics.vibration import NaturalModes
from tragwerk.model.frame import Frame
from tragwerk.vibration.request import BeamModesRequest, ComfortRequest
from tragwerk.vibration.response import BeamMode, BeamModeShape, BeamModesResponse, Participation
from tragwerk.vibration.structures import UPWARD, VibratingStructure, mass_factors
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid
from tragwerk.wire.extremes import drawing_points
from tragwerk.wire.resolving import resolve_material, resolve_section, weight_per_length

_LEAST_POINTS, _POINTS_PER_HALF_WAVE = 60, 12


def find_beam_modes(request: BeamModesRequest, context: Context) -> BeamModesResponse:
    context.limits.require("modes", request.modes, "/modes")
    vibrating = read_beam(request, request.beam, context)
    found = vibrating.modes(request.modes)
    modes = [
        BeamMode(
            frequency=frequency,
            period=1 / frequency,
            shape=shape,
            modal_mass=float(found.modal_masses[index]),
            participation=Participation(Z=float(found.participations[index, UZ])),
        )
        for index, (frequency, shape) in enumerate(zip(found.frequencies.tolist(), beam_shapes(found), strict=True))
    ]
    return BeamModesResponse(units=context.units, warnings=context.warnings, mass=vibrating.masses.total, modes=modes)


def beam_shapes(modes: NaturalModes) -> Iterator[BeamModeShape]:
    """Each mode of a beam at points along it."""
    model, along = modes.shapes.model, modes.shapes.local_displacement(UZ)
    starts, peaks = model.coordinates[:-1, 0], along.extremes()
    whole = along.joined(np.zeros(model.member_count, dtype=np.intp), starts)
    for index in range(len(modes.frequencies)):
        count = max(_LEAST_POINTS, _POINTS_PER_HALF_WAVE * (model.member_count + index))
        exact = np.concatenate([starts + peaks.max_at[index], starts + peaks.min_at[index]])
        x, values = drawing_points(whole[index], count, exact)
        yield BeamModeShape(x=x.tolist(), deflection=(values.round(12) + 0.0).tolist())


def read_beam(request: BeamModesRequest | ComfortRequest, beam: Beam, context: Context) -> VibratingStructure:
    """The request's beam, with the masses that it asks for."""
    layout = lay_out(beam, context, takes_ground=True)
    section = None if request.section is None else resolve_section(request.section, "/section")
    material = None if request.material is None else resolve_material(request.material, "/material")
    stiffness = resolve_stiffness(layout, section, material, request.shear_deformation, context)
    if stiffness is None or section is None:
        raise unknown_stiffness(section, material, "A natural frequency")
    weight = weight_per_length(section, material) if request.self_weight else 0.0
    return vibrating_beam(layout, stiffness, weights_of(beam, layout, request.mass_factors, context), weight, context)


def vibrating_beam(
    layout: BeamLayout, stiffness: Stiffness, weights: Loading, own_weight: float, context: Context
) -> VibratingStructure:
    """A beam whose mass is that of the `weights` and of its `own_weight` per length."""
    beam = BeamStructure(layout, stiffness, context)
    masses = Masses.weighing(beam.model, beam.loads(weights), GRAVITY)
    masses = masses.plus(np.full(beam.model.member_count, own_weight / GRAVITY))
    return VibratingStructure(Frame.generated(beam.model), beam.structure, masses, is_beam=True)


def weights_of(beam: Beam, layout: BeamLayout, given: Mapping[str, float], context: Context) -> Loading:
    """The beam's forces, each times the mass factor of its action."""
    forces = [load for load in beam.loads if isinstance(load, BeamPointLoad | BeamDistributedLoad)]
    actions = dict.fromkeys(combined_as(load.action) for load in forces if load.action)
    factors = mass_factors(given, get_args(Action), ("permanent",), list(actions), context)
    factor = [1.0 if load.action is None else factors[combined_as(load.action)] for load in beam.loads]
    lines, points = place_loads(beam.loads, layout, context, range(len(beam.loads)))
    upward = [load for load, *_, first, last in lines if min(first, last) < -1e-12 * max(first, last)]
    upward += [load for load, _, _, force, _ in points if force < 0]
    if counted := [load for load in upward if factor[load]]:
        raise invalid(f"{layout.pointer}/loads/{min(counted)}", UPWARD)
    return Loading(
        [
            (0, member, start, end, factor[load] * first, factor[load] * last)
            for load, member, start, end, first, last in lines
        ],
        [(0, member, at, factor[load] * force, 0.0) for load, member, at, force, _ in points],
    )
