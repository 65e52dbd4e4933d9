"""The sheets of rigid links and crosses, which are read only for exact joints."""

import numpy as np

from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.draft.geometry import norm
from tragwerk.exchange.draft.meetings import closest_stations
from tragwerk.exchange.draft.parts import Bar
from tragwerk.exchange.saf.structure import StructureReader
from tragwerk.exchange.saf.vocabulary import FREEDOMS
from tragwerk.exchange.saf.workbook import Row, key
from tragwerk.wire.errors import quoted

_CROSS_FREEDOMS = ("u1", "u2", "u", "fi1", "fi2", "fi")
_FARTHEST_CROSS = 1.0
"""How far apart two members may pass, in m, and still be crossing."""


def read_links(structure: StructureReader) -> None:
    for sheet, read in (("RelConnectsRigidLink", _link), ("RelConnectsRigidCross", _cross)):
        for row in structure.book.rows(sheet, read=False):
            with structure.findings.attempt(row.label):
                read(structure, row)


def _link(structure: StructureReader, row: Row) -> None:
    if key(row.text("Hinge position")) != "none" and not _is_rigid(row, FREEDOMS):
        raise Unsupported("only a link that is rigid in every sense can be held")
    for name in row.names("Nodes"):
        if name not in structure.points:
            raise Unsupported(f"its node {quoted(name)} is not in the file")
    structure.draft.links.append((row.name, row.label, [structure.points[name] for name in row.names("Nodes")]))


def _cross(structure: StructureReader, row: Row) -> None:
    """A node on the first member, which the second is joined to as well."""
    if key(row.text("Type")) != "fixed" and not _is_rigid(row, _CROSS_FREEDOMS):
        raise Unsupported("only a cross that is rigid in every sense can be held")
    bars = [structure.bars.get(name) for name in row.names("1D Members")]
    if len(bars) != 2 or bars[0] is None or bars[1] is None:
        raise Unsupported("it does not name two members of the model")
    at = _crossing(structure, bars[0], bars[1])
    bars[1].inner_points.append(structure.draft.point_on(bars[0], at, row.label))


def _crossing(structure: StructureReader, one: Bar, other: Bar) -> float:
    """How far along the first bar the two come nearest."""
    own, others = structure.draft.centre_line(one), structure.draft.centre_line(other)
    structure.draft.context.limits.require("work", 100 * len(own) * len(others))
    nearest = []
    for station, (start, end) in zip(one.stations, own, strict=False):
        for first, last in others:
            lengths = np.array([norm(end - start), norm(last - first)])
            if lengths.all():
                along, across = (end - start) / lengths[0], (last - first) / lengths[1]
                at, on_other, skew = closest_stations(start, along, first, across)
                here, there = np.clip([at, on_other], 0.0, lengths)
                nearest += [(norm(start + along * here - first - across * there), station + here)] * bool(skew)
    if not nearest or min(nearest)[0] > _FARTHEST_CROSS:
        raise Unsupported("its members do not cross")
    return float(min(nearest)[1])


def _is_rigid(row: Row, freedoms: tuple[str, ...]) -> bool:
    return all(key(row.text(freedom)) == "rigid" for freedom in freedoms)
