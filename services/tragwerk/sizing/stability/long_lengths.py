"""Buckling lengths that allow for the sway, and so stand for a second-order analysis of their own member."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.buckling import buckling_modes
from tragwerk.mechanics.failures import NotConverged, Unstable
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.model import RY, RZ, UY, UZ, BarModel
from tragwerk.mechanics.nonlinear import first_order
from tragwerk.mechanics.structure import Structure
from tragwerk.sizing.stability.chords import Chords
from tragwerk.sizing.stability.sway import LEAST_SHARE, Sway

_SAME = 0.95


def checked_lengths(chords: Chords, model: BarModel, buckling_lengths: Floats) -> Floats:
    """(chords,): the least of the `buckling_lengths`, (2, m), on each chord; 0 unless that clearly exceeds it."""
    lengths = np.full(len(chords), np.inf)
    np.minimum.at(lengths, chords.of, model.by_plane(*buckling_lengths) * ~model.is_bar)
    return np.where(_SAME * lengths > chords.lengths, lengths, 0.0)


def excused_chords(sway: Sway, structure: Structure, loads: Loads, lengths: Floats) -> Flags:
    """(chords, combinations): where a chord's own check covers its share in the sway.

    That is a cantilever on a fixed support, or a member that by its length would buckle no later than the frame does.
    `loads` are the combinations, and `lengths` the `checked_lengths`.
    """
    chords, model = sway.chords, structure.model
    stiffness = np.full(len(chords), np.inf)
    np.minimum.at(stiffness, chords.of, model.by_plane(model.EIy, model.EIz))
    long: Flags = (lengths > 0)[:, None] & (sway.compression > 0)
    if not long.any():
        return long
    excused: Flags = long & (lengths >= _SAME * 2 * chords.lengths)[:, None] & _free_standing(sway, structure)
    if (excused == long).all():
        return excused
    euler = np.pi**2 * stiffness / np.maximum(lengths, chords.lengths) ** 2
    implied = _SAME * euler[:, None] / np.where(long, sway.compression, 1.0)
    factors = np.where(sway.coupled, sway.modes.factors, np.array([m.factors for m in sway.by_plane])[chords.plane])
    share = LEAST_SHARE
    if (long & ~excused & (implied > share * factors) & (implied <= factors)).any():
        share = max(share, _buckling_factor(structure, loads.take(np.array([sway.combination]))) / sway.factor)
    return np.asarray(excused | long & (implied <= min(share, 1.0) * factors))


def _free_standing(sway: Sway, structure: Structure) -> Flags:
    """(chords, combinations): cantilevers on a fixed support, without springs, that carry nothing compressed."""
    chords, model = sway.chords, structure.model
    clamped = np.asarray(model.fixed[:, model.freedoms].all(axis=1))
    cantilever = np.asarray((chords.free & clamped[chords.ends[:, ::-1]]).any(axis=1))
    if model.end_springs is not None:
        springs = model.end_springs.sum(axis=1)
        yields = model.by_plane(springs[:, UZ] + springs[:, RY], springs[:, UY] + springs[:, RZ]) > 0
        cantilever[chords.of[yields]] = False
    if not cantilever.any():
        return cantilever[:, None]
    member, side = np.nonzero(~clamped[model.ends])
    count = model.member_count + model.node_count
    links = coo_array((np.ones(len(member)), (member, model.member_count + model.ends[member, side])), (count, count))
    part = connected_components(links, directed=False)[1][chords.member] * 2 + chords.plane
    totals = np.zeros((2 * count, sway.weights.shape[1]))
    np.add.at(totals, part, sway.weights)
    return np.asarray(cantilever[:, None] & (sway.weights >= _SAME * totals[part]))


def _buckling_factor(structure: Structure, loads: Loads) -> float:
    """The lowest factor with the members' own bending; 0 if it is not found."""
    try:
        modes = buckling_modes(first_order(structure, loads), 1, np.full(structure.model.member_count, np.inf))
    except (Unstable, NotConverged):
        return 0.0
    return modes[0].factor if modes else 0.0
