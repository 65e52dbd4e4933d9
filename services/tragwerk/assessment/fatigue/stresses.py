"""The influence lines of the stresses at a request's details, and the vehicles that cross them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tragwerk.assessment.fatigue.request import FatigueDetail, FatigueRequest
from tragwerk.bridges.beam_bridge import BeamBridge
from tragwerk.bridges.effects import check_fields
from tragwerk.bridges.influence import Bridge
from tragwerk.bridges.model_bridge import ModelBridge
from tragwerk.bridges.request import Traffic
from tragwerk.bridges.traffic import read_traffic
from tragwerk.bridges.traffic_models import LORRY_MIXES
from tragwerk.mechanics.effects import LoadEffects, Term, member_force
from tragwerk.mechanics.moving.vehicles import Vehicle
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.sections import CrossSection
from tragwerk.sections.fibres import net_fibres
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, invalid, listed, quoted
from tragwerk.wire.resolving import required, resolve_section


class Stresses(NamedTuple):
    """For each detail, its stress's influence line and the net figures that enter it."""

    lines: Piecewise
    A: Sequence[float | None]
    Wy: Sequence[float | None]


def stress_lines(request: FatigueRequest, bridge: Bridge, context: Context) -> Stresses:
    """For each detail, `distribution` × (N / A ± My / Wy) of the net section."""
    context.limits.require("effects", len(request.details), "/details")
    if isinstance(bridge, BeamBridge):
        return _on_beam(request, bridge, context)
    return _in_model(request.details, bridge, context)


def crossing_vehicles(traffic: Traffic, bridge: Bridge, context: Context, pointer: str) -> list[tuple[Vehicle, float]]:
    """The vehicles of the traffic at `pointer`, each with its share of the passages."""
    vehicles = read_traffic(traffic, bridge.roadway, context, pointer, mixed=True)
    for unfit, name, reason in (
        (any(vehicle.line_load for vehicle in vehicles), "lane_load", "A line load has no passage"),
        (any(vehicle.variable for vehicle in vehicles), "spacings", "A range of spacings is no one vehicle"),
    ):
        if unfit:
            message = f"{reason}. Fatigue needs axles at fixed distances, as 'FLM3', 'FLM4' and 'HL-93-fatigue' have."
            raise invalid(f"{pointer}/{'model' if traffic.model else name}", message)
    if traffic.model == "EN15528" and traffic.wagons is None:
        raise invalid(f"{pointer}/wagons", "A train without end has no passage. Give the number of 'wagons'.")
    if traffic.drop_relieving_axles:
        raise invalid(f"{pointer}/drop_relieving_axles", "For fatigue a vehicle crosses whole, with all its axles.")
    shares = [share / 100 for share in LORRY_MIXES[traffic.mix]] if traffic.mix else [1.0]
    return list(zip(vehicles, shares, strict=True))


def _on_beam(request: FatigueRequest, bridge: BeamBridge, context: Context) -> Stresses:
    common = None if request.section is None else resolve_section(request.section, "/section")
    places, moduli = [], []
    for index, detail in enumerate(request.details):
        pointer = f"/details/{index}"
        check_fields(detail, pointer, "A beam's detail", needs=("at",), lacks=("member",))
        places.append(bridge.layout.position(detail.at or 0.0, context, f"{pointer}/at"))
        moduli.append(_modulus(detail, *_section(detail, pointer, common, "/section")))
    lines = bridge.lines("moment", np.array(places), np.array([detail.side == "left" for detail in request.details]))
    factors = np.array([_share(detail) for detail in request.details]) / moduli
    return Stresses(lines * lines.pieces.per_piece(factors), [None] * len(moduli), moduli)


def _in_model(details: Sequence[FatigueDetail], bridge: ModelBridge, context: Context) -> Stresses:
    frame, sums, sideways, areas, moduli = bridge.frame, [], [], [], []
    for index, detail in enumerate(details):
        pointer = f"/details/{index}"
        check_fields(detail, pointer, "A model's detail", needs=("member",), lacks=("side",))
        member = frame.members.find(str(detail.member), f"{pointer}/member")
        drawn, name = frame.drawn_lengths[member], f"the member {quoted(detail.member)}"
        at = context.position(detail.at or 0.0, drawn, f"{pointer}/at", of=name) * (bridge.lengths[member] / drawn)
        if member in frame.properties.tapers and detail.section is None:
            raise invalid(f"{pointer}/section", "The member is tapered. Give the 'section' at the detail.")
        own = frame.properties.section(member), f"/model/members/{member}/section"
        section, where = _section(detail, pointer, *own)
        area = net.A if (net := net_fibres(section)) else required(section.A, where, "A", "a detail's stress")
        terms: list[Term] = [(member_force(member, "N", at), detail.distribution / area)]
        modulus = _modulus(detail, section, where) if bridge.has("My")[member] else None
        if modulus is not None:
            terms.append((member_force(member, "My", at), _share(detail) / modulus))
        areas.append(area)
        moduli.append(modulus)
        if bridge.has("Mz")[member]:
            sideways.append((detail.id, member_force(member, "Mz", at)))
        sums.append(terms)
    if sideways:
        lines = bridge.lines(LoadEffects.of(effect for _, effect in sideways))
        if bent := [sideways[line][0] for line in np.unique(lines.pieces.line[lines.coefficients.any(axis=0)])]:
            context.warn("not-rated", f"'Mz' acts at the details {listed(bent)}, and is not part of their stress.")
    return Stresses(bridge.lines(LoadEffects(sums)), areas, moduli)


def _section(
    detail: FatigueDetail, pointer: str, otherwise: CrossSection | None, where: str
) -> tuple[CrossSection, str]:
    """The detail's section, and where the request gives it."""
    if detail.section is not None:
        return resolve_section(detail.section, f"{pointer}/section"), f"{pointer}/section"
    if otherwise is None:
        raise invalid(where, f"The stress at {pointer} needs a 'section', here or in the detail.")
    return otherwise, where


def _share(detail: FatigueDetail) -> float:
    """The share of a sagging moment that pulls the detail's fibre."""
    return detail.distribution * (1 if detail.fibre == "bottom" else -1)


def _modulus(detail: FatigueDetail, section: CrossSection, pointer: str) -> float:
    """The net modulus to the detail's fibre."""
    if section.is_skew:
        message = "Not covered: the section's principal axes are inclined, so its stress is not My / Wy."
        raise Refusal("not-covered", message, pointer)
    if net := net_fibres(section):
        return net.Wy_bottom if detail.fibre == "bottom" else net.Wy_top
    return required(section.Wy, pointer, "Wy", "a detail's stress")
