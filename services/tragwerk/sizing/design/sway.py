"""How near a frame is to buckling by the movement of its joints, which no check of a single member sees."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.buckling import buckling_modes
from tragwerk.mechanics.failures import NotConverged, Unstable
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.nonlinear import first_order
from tragwerk.mechanics.one_way import CROSSED_PAIR
from tragwerk.mechanics.structure import Structure
from tragwerk.model.physical_members import PhysicalMembers
from tragwerk.model.translation import Translation
from tragwerk.sizing.design.settling import Analysis

LEAST_SHARE = np.pi**2 / 12
"""The true buckling factor over that of the joints' movement alone is least in a cantilever, where it is this."""
_MOST_COMBINATIONS = 16
_ITERATIONS = 30
_SAME = 0.95


class Sway(NamedTuple):
    """The least factor on a combination at which the joints sway."""

    factor: float
    combination: int


def find_sway(model: BarModel, runs: PhysicalMembers, analysis: Analysis) -> Sway:
    """Of the combinations that compress the frame most. Tension is not counted on to steady it."""
    rows = analysis.demands.segments
    forces = np.zeros((len(analysis.demands.combinations), len(runs.lengths)))
    np.maximum.at(forces, (rows.combination, runs.of[rows.member]), -rows.columns["N"])
    heaviest = np.argsort(-forces @ runs.lengths, kind="stable")[:_MOST_COMBINATIONS]
    if not forces.any():
        return Sway(np.inf, 0)
    factors = _sway_factors(model, runs.ends, forces[heaviest] / runs.lengths)
    return Sway(float(factors.min()), int(heaviest[factors.argmin()]))


def _sway_factors(model: BarModel, ends: Ints, softening: Floats) -> Floats:
    """By power iteration on the P-Δ forces, of which EN 1993-1-1 (5.2) is the first step.

    Members stay straight between the joints, so a slender one cannot hide the sway behind a mode of its own.
    """
    if model.one_way is not None:
        model = replace(model, EA=np.where(model.one_way == 0, 1.0, CROSSED_PAIR) * model.EA)
    structure = Structure(model)
    assembly, (start, end) = structure.assembly, ends.T
    along = model.coordinates[end] - model.coordinates[start]
    along /= np.linalg.norm(along, axis=1, keepdims=True)
    across = np.eye(3) - along[:, :, None] * along[:, None]
    weights, case = np.sqrt(softening)[..., None], np.arange(len(softening))[:, None]
    drift = np.random.default_rng(0).standard_normal((*softening.shape, 3))
    for _ in range(_ITERATIONS):
        drift /= np.maximum(np.linalg.norm(drift, axis=(1, 2), keepdims=True), 1e-150)
        push = weights * np.einsum("rij,crj->cri", across, drift)
        nodal = np.zeros((len(softening), model.node_count, 6))
        np.add.at(nodal[..., :3], (case, end), push)
        np.add.at(nodal[..., :3], (case, start), -push)
        moved = assembly.to_components(assembly.solve(structure.factor, assembly.from_components(nodal)))[..., :3]
        drift = weights * np.einsum("rij,crj->cri", across, moved[:, end] - moved[:, start])
    return np.asarray(1 / np.maximum(np.linalg.norm(drift, axis=(1, 2)), 1e-150))


def lengths_allow_for(sway: Sway, translation: Translation, analysis: Analysis) -> bool:
    """Whether a member whose buckling length exceeds its own would buckle no later than the frame does."""
    frame, rows, held = translation.frame, analysis.demands.segments, analysis.holdings
    model, section = frame.model, frame.properties.of_section
    lengths, system = model.by_plane(held.y, held.z), np.array([plane.lengths[plane.of] for plane in held.planes])
    stiffness = frame.properties.of_material("E") * model.by_plane(section("Iy"), section("Iz"))
    longer = (_SAME * lengths > system) & ~model.is_bar
    compressed = (rows.combination == sway.combination) & (rows.columns["N"] < 0)
    euler = np.where(longer, np.pi**2 * stiffness / np.maximum(lengths, system) ** 2, np.inf).min(axis=0)
    implied = (euler[rows.member[compressed]] / -rows.columns["N"][compressed]).min(initial=np.inf)
    if _SAME * implied > sway.factor:
        return False
    return bool(_SAME * implied <= max(LEAST_SHARE * sway.factor, _buckling_factor(translation, sway.combination)))


def _buckling_factor(translation: Translation, combination: int) -> float:
    """With the members' own bending; 0 if it is not found."""
    model = translation.frame.model
    assert translation.loads is not None
    try:
        state = first_order(Structure(model), translation.loads.combined(translation.factors[[combination]]))
        modes = buckling_modes(state, 1, np.full(model.member_count, np.inf))
    except (Unstable, NotConverged):
        return 0.0
    return modes[0].factor if modes else 0.0
