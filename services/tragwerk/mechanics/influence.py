"""Influence lines by Müller-Breslau's principle: a line is the deflection under the effect's unit dislocation."""

from typing import NamedTuple

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.effects import LoadEffects
from tragwerk.mechanics.loads import Loads, LoadSet
from tragwerk.mechanics.model import RX, UZ, BarModel
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.solution import Solution
from tragwerk.mechanics.structure import Structure

_CONJUGATE_JUMPS = np.diag([1.0, -1.0, -1.0, 1.0, -1.0, 1.0])
"""The dislocation on which each of N, Vy, Vz, T, My and Mz does unit work."""
_ROUND_OFF = 1e-11
_NUMBERS_AT_ONCE = 200_000


class Path(NamedTuple):
    """The members over which the load travels, none of them vertical. Positions are horizontal distances."""

    members: Ints
    backward: Flags
    """Whether the load runs from a member's end to its start."""
    indirect: Flags
    """Whether it reaches a member's nodes by the lever rule. On a pinned bar it always does."""

    @classmethod
    def direct(cls, members: Ints) -> "Path":
        """The path on which the load runs from each member's start to its end, and acts on the members themselves."""
        never = np.zeros(len(members), dtype=bool)
        return cls(members, never, never)

    def nodes(self, model: BarModel) -> Ints:
        """The nodes, in the order in which the load reaches them."""
        ends = np.where(self.backward[:, None], model.ends[self.members, ::-1], model.ends[self.members])
        return np.append(ends[:, 0], ends[-1, 1])

    def positions(self, model: BarModel) -> Floats:
        """The positions of the nodes, from 0."""
        return np.append(0.0, np.hypot(*model.chords[self.members, :2].T).cumsum())


def influence_lines(structure: Structure, effects: LoadEffects, path: Path) -> Piecewise:
    """Each effect's value under a downward unit load, by its position. A line costs one solve with the factor.

    A line begins and ends with a piece of no length, which holds the ordinate for a load on the end node itself.
    """
    model = structure.model
    pieces = len(path.members) if model.taper is None else len(model.taper.take(path.members).pieces)
    model.allow(len(effects) * (pieces + 3) * 16)
    at_once = int(
        np.clip(_NUMBERS_AT_ONCE // (model.member_count if model.taper is None else len(model.taper.pieces)), 1, 256)
    )
    lines, starts, coefficients = [], [], []
    for first in range(0, len(effects), at_once):
        some = effects if len(effects) <= at_once else effects.take(range(len(effects))[first : first + at_once])
        solution = structure.solve(unit_actions(model, some))
        line, start, polynomial = _along_path(solution, some, path)
        lines.append(first + line)
        starts.append(start)
        coefficients.append(polynomial)
    ends = np.full(len(effects), path.positions(model)[-1])
    return Piecewise(Pieces.between(np.concatenate(lines), np.concatenate(starts), ends), np.hstack(coefficients))


def unit_actions(model: BarModel, effects: LoadEffects) -> Loads:
    """Actions under which the downward movement of a point is the effect of a unit load there."""
    loads = LoadSet(model, len(effects))
    units = np.eye(6)[effects.component] * effects.factor[:, None]
    if (cut := effects.kind == "force").any():
        loads.dislocation(effects.row[cut], effects.place[cut], effects.at[cut], units[cut] @ _CONJUGATE_JUMPS)
    if (moved := effects.kind == "displacement").any():
        loads.node(effects.row[moved], effects.place[moved], units[moved])
    held = effects.kind == "reaction"
    for case, node, unit in zip(effects.row[held], effects.place[held], units[held], strict=True):
        axes = np.eye(6) if model.support_axes is None else np.kron(np.eye(2), model.support_axes[node])
        movement = -axes @ unit
        loads.movement(case, node, movement)
        if model.springs is not None:
            loads.node(case, node, axes.T @ (model.springs[node] * ~model.fixed[node] * movement))
    return loads.build()


def _along_path(solution: Solution, effects: LoadEffects, path: Path) -> tuple[Ints, Floats, Floats]:
    """The line, the start and the cubic of every piece, in order."""
    model, count = solution.model, len(effects)
    positions = path.positions(model)
    ordinates = -solution.displacements[:, path.nodes(model), UZ]
    straight = np.flatnonzero(path.indirect | model.is_bar[path.members])

    # The pieces on the end nodes, and those on which the load arrives by the lever rule.
    starts = np.concatenate([[-np.inf], positions[straight], [np.inf]])
    cubics: Floats = np.zeros((4, count, len(starts)))
    cubics[0] = ordinates[:, np.concatenate([[0], straight, [-1]])]
    cubics[1, :, 1:-1] = (np.diff(ordinates) / np.diff(positions))[:, straight]
    line, start, cubics = np.arange(count).repeat(len(starts)), np.tile(starts, count), cubics.reshape(4, -1)
    if len(straight) < len(path.members):
        bent = _bent_pieces(solution, effects, path, np.setdiff1d(np.arange(len(path.members)), straight))
        line, start, cubics = np.append(line, bent[0]), np.append(start, bent[1]), np.hstack([cubics, bent[2]])
    order = np.lexsort((start, line))
    line, start, cubics = line[order], start[order].clip(0.0, positions[-1]), cubics[:, order]

    lengths = Pieces.between(line, start, np.full(count, positions[-1])).length
    moved = np.abs(solution.displacements[..., :3]).max(axis=(1, 2))
    imposed = np.where(effects.component >= RX, model.size, 1.0) * (effects.kind != "displacement")
    unit = np.bincount(effects.row, np.abs(effects.factor) * imposed)
    real = polynomials.evaluate(np.abs(cubics), lengths) > _ROUND_OFF * np.maximum(moved, unit)[line]
    return line, start, cubics * real


def _bent_pieces(solution: Solution, effects: LoadEffects, path: Path, steps: Ints) -> tuple[Ints, Floats, Floats]:
    """The line, start and cubic of the pieces that are loaded directly: one for each step, and one for each cut."""
    model, count = solution.model, len(effects)
    rank = np.full(model.member_count, -1)
    rank[path.members[steps]] = np.arange(len(steps))
    cut = np.flatnonzero(effects.kind == "force")
    cut = cut[rank[effects.place[cut]] >= 0]
    # Each line has a copy of each step, so that only its own cuts divide it.
    lengths = np.tile(model.lengths[path.members[steps]], count)
    copies, at = effects.row[cut] * len(steps) + rank[effects.place[cut]], effects.at[cut]
    if model.taper is not None:
        tapers = model.taper.take(np.tile(path.members[steps], count)).pieces
        copies, at = np.append(copies, tapers.line), np.append(at, tapers.start)
    parts = Pieces.cut(lengths, copies, at)
    line, step = parts.line // len(steps), steps[parts.line % len(steps)]
    begin, end, length = parts.start, parts.start + parts.length, lengths[parts.line]

    deflection = solution.displacement((0.0, 0.0, -1.0))
    piece = deflection.pieces.locate(path.members[step], begin)
    backward, positions = path.backward[step], path.positions(model)
    per_position = length / np.diff(positions)[step]
    origin = np.where(backward, end, begin) - deflection.pieces.start[piece]
    cubics = deflection.coefficients[:4, line, piece]
    if model.taper is not None:
        # On a piece of a taper the deflection is a quartic. The cubic with its ends and their slopes stands for it.
        quartic, h = deflection.coefficients[4, line, piece], deflection.pieces.length[piece]
        cubics[2:] += quartic * [-h * h, 2 * h]
    cubics = polynomials.shifted(cubics, origin)
    cubics = polynomials.scaled(cubics, np.where(backward, -per_position, per_position))
    return line, positions[step] + np.where(backward, length - end, begin) / per_position, cubics
