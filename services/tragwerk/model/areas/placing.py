"""Puts the strips of an area load on the members. A carrier is the line between a member's nodes."""

from itertools import pairwise

import numpy as np

from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.loads import LoadSet
from tragwerk.mechanics.polynomials import GAUSS, through_gauss_points
from tragwerk.model.areas.plane import Strips


def place_strips(loads: LoadSet, case: int, member: Ints, strips: Strips, pressure: Floats) -> None:
    """Add the global `pressure` on the strips, each on its `member`.

    Where a member has offsets, each share goes on to the member's nearest point, with the couple of that move.
    """
    model = loads.model
    axes, length = model.axes[member], model.lengths[member]
    force = axes @ pressure
    # The carrier in the member's axes, from the member's start: its point at the share 0, and its chord.
    nodes = np.einsum("kij,kej->kei", axes, model.coordinates[model.ends[member]] - model.end_points[member, :1])
    origin, chord = nodes[:, 0], nodes[:, 1] - nodes[:, 0]
    on_member = ((np.array([0 * length, length]) - origin[:, 0]) / chord[:, 0]).clip(strips.start, strips.end)
    slope = (strips.last - strips.first) / (strips.end - strips.start)
    stops: list[Floats] = [strips.start, *on_member, strips.end]
    for (start, end), beyond in zip(pairwise(stops), (0.0, None, 1.0), strict=True):
        if not (some := end - start > 1e-12).any():
            continue
        shares = (start[:, None] + (end - start)[:, None] * GAUSS)[some]
        density = strips.first[some, None] + slope[some, None] * (shares - strips.start[some, None])
        forces = density[..., None] * force[some, None]
        arms = origin[some, None] + shares[..., None] * chord[some, None]
        if beyond is not None:
            arms[..., 0] -= beyond * length[some, None]
            totals = np.concatenate([forces, np.cross(arms, forces)], axis=2).mean(axis=1) * (end - start)[some, None]
            loads.point(case, member[some], beyond * length[some], totals)
            continue
        bounds = (origin[:, 0] + on_member * chord[:, 0]).clip(0, length)[:, some]
        forces /= chord[some, None, :1]
        loads.line(case, member[some], bounds[0], bounds[1], *_ends(forces))
        arms[..., 0] = 0.0
        if model.offsets is not None and np.abs(arms).max() > 1e-12 * length.max():
            loads.line_couple(case, member[some], bounds[0], bounds[1], *_ends(np.cross(arms, forces)))


def _ends(vectors: Floats) -> tuple[Floats, Floats]:
    """The first and the last value of loads that are given at the two Gauss points, as (loads, 2, 3)."""
    ends = through_gauss_points(vectors.swapaxes(1, 2))
    return ends[..., 0], ends[..., 1]
