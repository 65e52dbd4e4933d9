"""`/v1/bridges/comfort`: a stream of pedestrians on a footbridge, by the harmonic method of the HIVOSS guideline.

The n persons on the deck's area S act as n′ in step. Their force P ψ n′ / S follows the sign of a mode φ, which
resonates alone: a = P ψ n′ / S × width × ∫ |φ| ds × max |φ| / (2 ξ m), with the modal mass m and the damping ξ.
"""

import math
from dataclasses import replace
from typing import NamedTuple, get_args

import numpy as np

from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.model import UY, local_axes
from tragwerk.mechanics.vibration import NaturalModes
from tragwerk.vibration.beams import read_beam
from tragwerk.vibration.frames import read_model
from tragwerk.vibration.request import ComfortRequest
from tragwerk.vibration.response import ComfortClass, ComfortMode, ComfortResponse, DeckAccelerations, ResonanceFactors
from tragwerk.vibration.structures import VibratingStructure
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid, quoted


class _Direction(NamedTuple):
    """What the guideline gives for one direction of vibration."""

    force: float
    """P, the harmonic force of one person, in N."""
    psi: tuple[tuple[float, float], ...]
    """The corners of ψ by frequency in Hz (Table 4-7)."""
    limits: tuple[float, float, float]
    """The greatest accelerations of CL1, CL2 and CL3, in m/s²."""


VERTICAL = _Direction(
    280.0, ((1.25, 0), (1.7, 1), (2.1, 1), (2.3, 0), (2.5, 0), (3.4, 0.25), (4.2, 0.25), (4.6, 0)), (0.5, 1.0, 2.5)
)
LATERAL = _Direction(35.0, ((0.5, 0), (0.7, 1), (1.0, 1), (1.2, 0)), (0.1, 0.3, 0.8))
HIGHEST_FREQUENCY = 5.0
PERSON = 70.0
"""A person's mass, in kg."""
_DENSITIES = {"TC2": 0.2, "TC3": 0.5, "TC4": 1.0, "TC5": 1.5}
_GROUP = 15.0
"""The persons of TC1."""
_LOCK_IN = 0.1
_MOST_DAMPING = 0.1
"""A greater ratio is likely a percentage: footbridges have a few per cent at most."""
_FIRST_MODES = 4


def assess_comfort(request: ComfortRequest, context: Context) -> ComfortResponse:
    bridge, deck = read_footbridge(request, context)
    if request.damping > _MOST_DAMPING:
        message = f"/damping: This is {100 * request.damping:.3g} % of the critical damping. 0.6 % is written 0.006."
        context.warn("implausible-value", message)
    model = bridge.frame.model
    length = float(model.lengths[deck].sum())
    area = request.width * length
    density = _DENSITIES.get(request.density, _GROUP / area) if isinstance(request.density, str) else request.density
    persons = density * area
    in_step = 10.8 * math.sqrt(request.damping * persons) if density < 1 else 1.85 * math.sqrt(persons)
    crowd = np.where(np.isin(np.arange(model.member_count), deck), PERSON * persons / length, 0.0)

    empty, occupied = (
        _resonances(modes_in_reach(state, context), deck, in_step / length / (2 * request.damping))
        for state in (bridge, replace(bridge, masses=bridge.masses.plus(crowd)))
    )
    vertical = max((mode.acceleration.vertical for mode in empty + occupied), default=0.0)
    lateral = max((mode.acceleration.lateral or 0.0 for mode in empty + occupied), default=0.0)
    if model.dimensions == 2:
        context.warn("lateral-not-checked", "Lateral vibration was not checked. It needs a model in space.")
    if lateral > _LOCK_IN:
        context.warn(
            "lateral-lock-in",
            f"The deck sways with {lateral:.2g} m/s². From about {_LOCK_IN} m/s² people fall into step with it, and "
            "the sway may grow far beyond this figure.",
        )
    rank = max(int(np.searchsorted(VERTICAL.limits, vertical)), int(np.searchsorted(LATERAL.limits, lateral)))
    return ComfortResponse(
        units=context.units,
        warnings=context.warnings,
        pedestrians=persons,
        equivalent_pedestrians=in_step,
        empty=empty,
        occupied=occupied,
        acceleration=DeckAccelerations(vertical=vertical, lateral=lateral if model.dimensions == 3 else None),
        comfort_class=get_args(ComfortClass)[rank],
    )


def read_footbridge(request: ComfortRequest, context: Context) -> tuple[VibratingStructure, Ints]:
    """The empty bridge, and the members of its deck."""
    if request.beam is not None:
        _refuse(request, ("model", "deck", "masses", "stiffening"), "beam")
        bridge = read_beam(request, request.beam, context)
        return bridge, np.arange(bridge.frame.model.member_count)
    if request.model is None:
        raise invalid("/beam", "Give the bridge: either a 'beam', or a 'model' with a 'deck'.")
    _refuse(request, ("section", "material", "shear_deformation"), "model")
    if request.deck is None:
        raise invalid("/deck", "Name the members of the model that carry the deck.")
    bridge = read_model(request, request.model, context)
    deck: dict[int, None] = {}
    for index, name in enumerate(request.deck):
        if (member := bridge.frame.members.find(name, f"/deck/{index}")) in deck:
            raise invalid(f"/deck/{index}", f"The member {quoted(name)} is in the deck already.")
        deck[member] = None
    return bridge, np.array(list(deck))


def modes_in_reach(bridge: VibratingStructure, context: Context) -> NaturalModes:
    """The lowest modes, among which are all that people can excite."""
    count = _FIRST_MODES
    while True:
        modes = bridge.modes(count)
        if len(modes.frequencies) < count or modes.frequencies[-1] >= HIGHEST_FREQUENCY:
            return modes
        context.limits.require("modes", count, "/beam" if bridge.is_beam else "/model")
        count = min(3 * count, context.limits.modes + 1)


def _refuse(request: ComfortRequest, fields: tuple[str, ...], kind: str) -> None:
    for name in fields:
        if (value := getattr(request, name)) is not None and value is not False and value != []:
            raise invalid(f"/{name}", f"A request with a '{kind}' takes no '{name}'.")


def _resonances(modes: NaturalModes, deck: Ints, per_force: float) -> list[ComfortMode]:
    """`per_force` is n′ / S × width / (2 ξ)."""
    model = modes.shapes.model

    def excited(direction: _Direction, way: Floats) -> tuple[list[float], list[float]]:
        moved = modes.shapes.displacement(way).take(deck)
        psi, found = np.interp(modes.frequencies, *np.transpose(direction.psi)), moved.extremes()
        response = moved.absolute_areas().sum(axis=1) * np.maximum(found.max, -found.min).max(axis=1)
        return psi.tolist(), (direction.force * psi * per_force * response / modes.modal_masses).tolist()

    vertical = excited(VERTICAL, np.array([0.0, 0.0, 1.0]))
    lateral = excited(LATERAL, local_axes(model.chords)[:, UY]) if model.dimensions == 3 else None
    return [
        ComfortMode(
            frequency=frequency,
            modal_mass=float(modes.modal_masses[index]),
            psi=ResonanceFactors(vertical=vertical[0][index], lateral=lateral[0][index] if lateral else None),
            acceleration=DeckAccelerations(vertical=vertical[1][index], lateral=lateral[1][index] if lateral else None),
        )
        for index, frequency in enumerate(modes.frequencies.tolist())
        if frequency < HIGHEST_FREQUENCY
    ]
