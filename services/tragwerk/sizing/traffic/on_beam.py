"""The traffic of a selection, as loads on its beam."""

from collections.abc import Iterator

import numpy as np
from msgspec import structs

from tragwerk.beams.request import Beam, BeamDistributedLoad, BeamLoad, BeamPointLoad
from tragwerk.bridges.beam_bridge import BeamBridge
from tragwerk.bridges.request import BridgeEffect, BridgeStructure
from tragwerk.bridges.response import Placement
from tragwerk.bridges.traffic_loads import TrafficLoads
from tragwerk.bridges.worst_section import Sections, worst_of_each
from tragwerk.codes import Standard
from tragwerk.mechanics.arrays import Floats
from tragwerk.sizing.candidates import Candidates
from tragwerk.sizing.combinations.building import unused_name
from tragwerk.sizing.selection.beam import BeamTrial
from tragwerk.sizing.selection.kinds import trial_of
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.sizing.traffic.positions import TrafficPositions, Wanted, extreme_name, with_gamma_traffic
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import DISPLACEMENT, FORCE, LENGTH, MOMENT
from tragwerk.wire.errors import invalid
from tragwerk.wire.sections import CustomMaterial, PropertiesSection

_WORK_OF_A_PIECE = 20
_STATIONS = 21
_INNER = np.linspace(0.1, 0.9, 9)
_MOST_SEGMENTS = 4


def with_traffic(
    request: SelectionRequest, standard: Standard, candidates: Candidates, context: Context
) -> tuple[SelectionRequest, dict[str, Placement]]:
    """The request with the positions of its traffic as loads, and those positions.

    They depend a little on the section's weight and stiffness, so selecting and placing take turns.
    """
    if request.mass_factors and "traffic" in request.mass_factors:
        raise invalid("/mass_factors/traffic", "Moving traffic has no one place, and so cannot count as a mass.")
    quiet = Context(context.units, context.limits)
    trial = trial_of(request, standard, candidates, quiet)
    assert request.traffic is not None
    assert request.beam is not None
    assert isinstance(trial, BeamTrial)
    positions = TrafficPositions(request.traffic, request.code, request.options, context)
    loaded, candidate = structs.replace(request, options=positions.options), len(candidates) // 2
    # Each position is a load case, and also a row of each of its combinations.
    each = _WORK_OF_A_PIECE * positions.combinations_of_one(load.action for load in request.beam.loads)
    while True:
        bridge = _bridge(request, request.beam, trial, candidate, quiet)
        traffic = positions.on(bridge)
        if not positions.add(
            traffic, _wanted(request, trial, bridge, traffic, positions), lambda count, cuts: each * count**2 * cuts
        ):
            context.warnings += positions.warnings()
            return loaded, positions.placements
        loaded = with_positions(request, positions.placements)
        candidate = trial_of(loaded, standard, candidates, quiet).lightest(or_nearest=True)[0].candidate


def with_positions(request: SelectionRequest, placements: dict[str, Placement]) -> SelectionRequest:
    """The request with these positions of its traffic as loads of its beam, of which one acts at a time."""
    assert request.traffic is not None
    assert request.beam is not None
    beam = structs.replace(request.beam, loads=[*request.beam.loads, *_loads(request.beam, placements)])
    return structs.replace(
        request, beam=beam, options=with_gamma_traffic(request.code, request.options, request.traffic)
    )


def _bridge(request: SelectionRequest, beam: Beam, trial: BeamTrial, candidate: int, context: Context) -> BeamBridge:
    """With the weight and the stiffness of all profiles side by side."""
    weight = BeamDistributedLoad(value=float(trial.effects.weights[candidate]), action="permanent")
    structure = BridgeStructure(beam=structs.replace(beam, loads=[*beam.loads, weight]))
    if stiffness := trial.effects.stiffness(candidate):
        structure.shear_deformation = sheared = bool(np.isfinite(stiffness.GA))
        structure.section = PropertiesSection(Iy=float(stiffness.EI), Az=float(stiffness.GA) if sheared else None)
        structure.material = CustomMaterial(E=1.0, G=1.0)
    assert structure.beam is not None
    return BeamBridge(structure, structure.beam, context)


def _wanted(
    request: SelectionRequest, trial: BeamTrial, bridge: BeamBridge, traffic: TrafficLoads, positions: TrafficPositions
) -> Iterator[Wanted]:
    """The moments of each segment between restraints, the shears and deflections of each span, and the reactions."""
    scale = bridge.context.units.scale(LENGTH)

    def names(sign: int, symbol: str, x: Floats) -> list[str]:
        return [extreme_name(sign, f"{symbol} at {at / scale:.4g}") for at in x.tolist()]

    starts, ends = np.transpose(bridge.layout.spans)
    segments = starts if trial.segments is None else trial.segments.pieces.start
    # Lateral buckling minds a full moment diagram, which may be worse than the one with the highest peak.
    lengths = np.diff(segments, append=bridge.length)
    longest = np.argsort(-lengths, kind="stable")[:_MOST_SEGMENTS]
    inner = np.union1d(segments[longest, None] + lengths[longest, None] * _INNER, (starts + ends) / 2)
    for loaded in positions.loadings(bridge, traffic, segments):
        middles = loaded.stretches.start + loaded.stretches.length / 2
        for force, symbol, dimension, bounds in (("My", "M", MOMENT, segments), ("Vz", "V", FORCE, starts)):
            for sign in (1, -1):
                sections = positions.worst_sections(loaded, traffic, force, sign, bounds.searchsorted(middles) - 1)
                if force == "My" and trial.segments is not None:
                    sections = Sections.joined([sections, Sections(loaded.stretches.locate(0, inner), inner)])
                if len(sections.at):
                    lines, two_trucks = loaded.lines(force, sections)
                    yield Wanted(names(sign, symbol, sections.at), lines, sign, dimension, two_trucks & (sign < 0))
    supports = np.array([support.at for support in bridge.layout.supports])
    reactions = bridge.effect_lines([BridgeEffect(id=0, type="reaction", at=at) for at in supports.tolist()])
    for sign, two_trucks in zip((1, -1), reactions.two_trucks, strict=True):
        yield Wanted(names(sign, "R", supports), reactions.lines, sign, FORCE, two_trucks)
    if request.deflection_limit or request.variable_deflection_limit:
        x = np.linspace(starts, ends, _STATIONS, axis=1).ravel()
        lines = bridge.lines("deflection", x, np.zeros(len(x), dtype=bool))
        for sign in (1, -1):
            worst = worst_of_each(sign * traffic.worst(lines, sign).value, np.arange(len(x)) // _STATIONS)
            yield Wanted(names(sign, "w", x[worst]), lines.take(worst), sign, DISPLACEMENT)


def _loads(beam: Beam, placements: dict[str, Placement]) -> Iterator[BeamLoad]:
    group = unused_name("traffic", {str(load.group) for load in beam.loads})
    for name, placement in placements.items():
        for axle in placement.axles:
            if axle.acts:
                yield BeamPointLoad(at=axle.at, value=axle.load, action="traffic", case=name, group=group)
        for start, end in placement.lane_ranges:
            if end - start > 1e-6 * beam.length:
                value = placement.lane_load
                yield BeamDistributedLoad(value=value, start=start, end=end, action="traffic", case=name, group=group)
