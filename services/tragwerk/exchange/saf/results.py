"""The internal forces of a model, as the sheet `ResultInternalForce1D` of the file that it came from."""

from collections.abc import Iterator

import numpy as np

from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.geometry import turned
from tragwerk.exchange.draft.joining import Skeleton
from tragwerk.exchange.saf.resizing import SafFile
from tragwerk.exchange.saf.sheets import Cell, require_room
from tragwerk.frames.request import FrameRequest
from tragwerk.frames.translation import translate
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.model import FORCES
from tragwerk.mechanics.solution import Solution
from tragwerk.model.solving import solve_frame

_SHEET, _STATIONS, _AT = "ResultInternalForce1D", 5, "Section at [m]"
_FORCES = ("N [kN]", "Vy [kN]", "Vz [kN]", "Mx [kNm]", "My [kNm]", "Mz [kNm]")
_NAMING = ("Result on", "Member", "Member Rib", "Result for", "Load case", "Load combination", "Combination key")
_NUMBERS_PER_ROW = 200
"""A row of the sheet takes about as much time and memory as this many numbers of an answer."""
_ROUND_OFF = 1e-10


def write_results(file: SafFile, model: FrameRequest, draft: Draft, skeleton: Skeleton) -> None:
    """Both sides of a joint between a member's pieces get a row. A case that only a rule made gets none."""
    context, pieces = draft.context, skeleton.all_pieces()
    namings = dict(_namings(file, model, draft))
    count = len(namings) * len(pieces) * _STATIONS
    context.limits.require("answer_numbers", _NUMBERS_PER_ROW * count)
    require_room(_SHEET, count, 0)
    table = file.table(_SHEET, "Result on")
    table.clear()
    table.require((*_NAMING, _AT, "Index", *_FORCES))
    scales = np.array([table.scale(header) for header in _FORCES])
    places = np.array([np.linspace(*piece.span, _STATIONS) for piece in pieces]) / table.scale(_AT)
    first_index = [1 + _STATIONS * number for own in skeleton.pieces.values() for number in range(len(own))]
    # From the section's axes, in which the model has its forces, back to those of the file's member.
    turns = np.array([turned(piece.bar.twist)[1:, 1:] for piece in pieces])
    for solved in solve_frame(translate(model, context), context):
        for name, forces in zip(solved.ids, _in_file_axes(solved.solution, turns) / scales, strict=True):
            for piece, first, own, at in zip(pieces, first_index, forces.tolist(), places.tolist(), strict=True):
                for station in range(_STATIONS) if name in namings else ():
                    place: dict[str, Cell] = {"Member": piece.bar.name, _AT: at[station], "Index": first + station}
                    table.add(namings[name] | place | dict(zip(_FORCES, own[station], strict=True)))


def _in_file_axes(solution: Solution, turns: Floats) -> Floats:
    """(cases, members, stations, 6). `Mx` is −`T`, as SCIA Engineer writes it."""
    lengths = solution.model.lengths
    x, member = lengths[:, None] * np.linspace(0, 1, _STATIONS), np.arange(len(lengths))[:, None]
    forces = np.stack([solution.force(name).at(member, x) for name in FORCES], axis=-1)
    # A moment turns like the shear that is its slope: Mz goes with y, and My with z.
    for pair in ([1, 2], [5, 4]):
        forces[..., pair] = np.einsum("cmsi,mij->cmsj", forces[..., pair], turns)
    forces[..., 3] *= -1
    largest = np.abs(forces).max(axis=(1, 2, 3), keepdims=True)
    return np.where(np.abs(forces) <= _ROUND_OFF * largest, 0.0, forces)


def _namings(file: SafFile, model: FrameRequest, draft: Draft) -> Iterator[tuple[str, dict[str, Cell]]]:
    """By the model's id, the cells that name a result. An envelope's numbered combinations differ in their keys."""
    for case, own in zip(draft.cases, model.load_cases, strict=False):
        yield str(own.id), {"Result on": "On beam", "Result for": "Load case", "Load case": case.name}
    stated = {row.name for row in file.book.rows("StructuralLoadCombination")}
    for (name, factors, _), combination in zip(draft.combinations, model.combinations, strict=True):
        terms = "".join(f"{factor:+.10g}*{case.name}" for case, factor in factors.items() if factor)
        yield (
            str(combination.id),
            {
                "Result on": "On beam",
                "Result for": "Load combination",
                "Load combination": name if name in stated else name.rpartition("/")[0],
                "Combination key": terms.removeprefix("+") or None,
            },
        )
