"""The sheets of nodes, members, hinges and supports."""

import math
from typing import Literal

import numpy as np

from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.draft.geometry import CHORDS, arc_corners, turned
from tragwerk.exchange.draft.offsets import Side, centroid_from, shift_across
from tragwerk.exchange.draft.parts import RIGID, Bar, Restraint, within
from tragwerk.exchange.saf import units
from tragwerk.exchange.saf.sections import Library
from tragwerk.exchange.saf.vocabulary import BEHAVIOURS, FREEDOMS, LEVEL, STIFFNESSES, pushing
from tragwerk.exchange.saf.workbook import Row, Workbook, by_name, key
from tragwerk.mechanics.arrays import Floats
from tragwerk.wire.errors import invalid, quoted

# The file's X, Y and Z, as rows, in a system whose Z is up.
_VERTICALS = {
    "zvertical": [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
    "minuszvertical": [[1, 0, 0], [0, -1, 0], [0, 0, -1]],
    "yvertical": [[1, 0, 0], [0, 0, 1], [0, -1, 0]],
    "minusyvertical": [[1, 0, 0], [0, 0, -1], [0, 1, 0]],
    "xvertical": [[0, 0, 1], [1, 0, 0], [0, 1, 0]],
    "minusxvertical": [[0, 0, -1], [1, 0, 0], [0, -1, 0]],
}
_ORIENTATIONS: dict[str, tuple[Literal["y", "z"], bool]] = {
    "ybyvector": ("y", False),
    "zbyvector": ("z", False),
    "ybypoint": ("y", True),
    "zbypoint": ("z", True),
}
_TYPES = {key(behaviour): kind for kind, behaviour in BEHAVIOURS.items()}
# The part of a section that each word of 'System line' puts on the line. Seen along the member, left is +y.
_SIDES: dict[str, tuple[int, Side]] = {
    "left": (0, "greatest"),
    "right": (0, "least"),
    "top": (1, "greatest"),
    "bottom": (1, "least"),
}
_RIGID_KINDS = ("rigid", "compressiononly", "tensiononly")
_ELASTIC_KINDS = ("flexible", "flexiblecompressiononly", "flexibletensiononly", "nonlinear")


def stands_sideways(book: Workbook) -> bool:
    """Whether the height of the file's sections lies along their members' y."""
    return key(book.settings.get("lcsofcrosssection", "")).removeprefix("minus").startswith("y")


class StructureReader:
    """Reads the structure into the draft, and keeps what loads refer to."""

    def __init__(self, book: Workbook) -> None:
        self.book, self.draft, self.findings = book, book.draft, book.draft.findings
        self.axes = self._global_axes()
        section_axes = key(book.settings.get("lcsofcrosssection", ""))
        self.sideways = stands_sideways(book)
        if self.sideways:
            text = "its sections stand along local y. Members are rolled so that they stand along z, as they do here."
            self.findings.assumed("Sheet Model", text)
        self.library = Library(book, self.sideways, flipped=section_axes not in ("", "zyx", "minusyzx"))
        self.points = {
            name: self.draft.add_point(name, row.label, self._coordinates(row))
            for name, row in by_name(book.rows("StructuralPointConnection")).items()
        }
        self.bars: dict[str, Bar] = {}
        self.restraints: dict[str, Restraint] = {}
        for name, row in by_name(book.rows("StructuralCurveMember")).items():
            with self.draft.attempt_member(row.label):
                self.bars[name] = self._bar(row)
        for sheet, read in (("RelConnectsStructuralMember", self._hinge), ("StructuralPointSupport", self._support)):
            for row in book.rows(sheet):
                with self.findings.attempt(row.label):
                    read(row)

    def bar(self, row: Row, column: str) -> Bar:
        if row.text(column) not in self.bars:
            raise Unsupported(f"its member {quoted(row.text(column))} is not in the model")
        return self.bars[row.text(column)]

    def point(self, row: Row, column: str) -> int:
        if row.text(column) not in self.points:
            raise Unsupported(f"its node {quoted(row.text(column))} is not in the file")
        return self.points[row.text(column)]

    def distance(self, row: Row, column: str, length: float) -> float:
        """An absolute or relative distance along a line of this length."""
        relative = row.choice("Coordinate definition", {"absolute": False, "relative": True})
        return row.number(column) * length if relative else row.number(column, units.LENGTH)

    def position(self, row: Row, distance: float, length: float) -> float:
        """A distance from the row's origin as one from the line's start."""
        from_end = row.choice("Origin", {"fromstart": False, "fromend": True}, "From start")
        return within(length - distance if from_end else distance, length)

    def span(self, row: Row, length: float) -> tuple[float, float]:
        """The positions of a line load's first and second value."""
        if not row.text("Start point") and not row.text("End point"):
            self.findings.assumed(row.label, "it has no start and end, and is taken to cover its member.")
            first, last = 0.0, length
        else:
            first, last = (self.distance(row, column, length) for column in ("Start point", "End point"))
        if first == last:
            raise Unsupported("it has no length")
        return self.position(row, first, length), self.position(row, last, length)

    def is_local(self, row: Row) -> bool:
        return row.choice("Coordinate system", {"global": False, "local": True}, "Global")

    def _global_axes(self) -> Floats:
        stated = self.book.settings.get("globalcoordinatesystem", "")
        if not stated:
            self.findings.assumed("Sheet Model", "it states no vertical axis, so Z is taken to point up.")
        elif key(stated) not in _VERTICALS:
            raise invalid("", f"Sheet Model: the global coordinate system {quoted(stated)} is not known.")
        elif key(stated) != "zvertical":
            self.findings.add("axes-turned", "The model", f"the file has {quoted(stated)}. Here Z points up.")
        return np.array(_VERTICALS[key(stated) or "zvertical"], dtype=float)

    def _coordinates(self, row: Row) -> Floats:
        stated: Floats = np.array([row.number(f"Coordinate {axis}", units.LENGTH) for axis in "XYZ"])
        return stated @ self.axes

    def _nodes(self, row: Row, column: str) -> list[int]:
        for name in row.names(column):
            if name not in self.points:
                raise row.fault(column, f"There is no node {quoted(name)}.")
        return [self.points[name] for name in row.names(column)]

    def _bar(self, row: Row) -> Bar:
        bar = Bar(row.name, row.label, self._path(row), group=row.text("Layer") or None)
        bar.section, bar.material = self.library.find(row.text("Cross section"))
        bar.inner_points = self._nodes(row, "Internal nodes")
        bar.twist = math.pi / 2 if self.sideways else 0.0
        behaviour = key(row.text("Behaviour in analysis")) or "standard"
        bar.type = _TYPES.get(behaviour, "beam")
        self.draft.add_bar(bar)
        self._orient(bar, row)
        if behaviour not in _TYPES:
            self.findings.assumed(row.label, f"its behaviour {quoted(behaviour)} is not known. It is taken as a beam.")
        if row.text("Arbitrary definition"):
            self.findings.approximated(row.label, "it is tapered or haunched. Its 'Cross section' is used throughout.")
        self._offset(bar, row)
        return bar

    def _offset(self, bar: Bar, row: Row) -> None:
        def stated(*columns: str) -> Floats:
            return np.array([row.optional(column, units.SIZE) or 0.0 for column in columns])

        older, line = stated("Eccentricity ey", "Eccentricity ez"), key(row.text("System line")).replace("centre", "")
        first, last = (
            older + stated(*(f"Analysis {axis} Eccentricity of {end} Node" for axis in "YZ")) for end in ("Beg", "End")
        )
        if not self.draft.exact:
            if line or first.any() or last.any():
                self.draft.report_eccentric(row.label, "it lies off its nodes.")
            return
        sides: dict[int, Side] = dict(side for word, side in _SIDES.items() if word in line)
        centroid = centroid_from(bar, (sides.get(0, "centroid"), sides.get(1, "centroid")), self.draft)
        if centroid is None or (line and not sides):
            self.draft.report_eccentric(row.label, "where its 'System line' lies in its section is not known.")
        shift = 0.0 if centroid is None else centroid
        shift_across(bar, first + shift, last + shift, self.draft)

    def _path(self, row: Row) -> list[int]:
        nodes = self._nodes(row, "Nodes") or self._nodes(row, "Begin node") + self._nodes(row, "End node")
        if len(nodes) < 2:
            raise row.fault("Nodes", "A member needs at least two nodes.")
        segments = [key(segment) for segment in row.names("Segments")] or ["line"]
        if set(segments) == {"line"}:
            return nodes
        if not set(segments) <= {"line", "circulararc"}:
            raise Unsupported("only lines and circular arcs are read, and it has other segments")
        if len(segments) + segments.count("circulararc") + 1 != len(nodes):
            raise Unsupported("its nodes do not fit its segments")
        self.findings.approximated(row.label, CHORDS)
        path, rest = nodes[:1], iter(nodes[1:])
        for segment in segments:
            if segment == "line":
                path.append(next(rest))
                continue
            arc = [path[-1], next(rest), next(rest)]
            for order in (arc, [*arc[1:], arc[0]]):
                corners = arc_corners(*(self.draft.points[point].position for point in order))
                path += [*(self.draft.add_point(None, row.label, corner) for corner in corners), order[1]]
        return path

    def _orient(self, bar: Bar, row: Row) -> None:
        axis, by_point = _ORIENTATIONS.get(key(row.text("LCS")), ("z", False))
        stated = [row.optional(f"Coordinate {name}", units.LENGTH) or 0.0 for name in "XYZ"]
        hint = np.array(stated) @ self.axes * (key(row.text("LCS")) in _ORIENTATIONS)
        axes = self.draft.bar_axes(bar, axis, hint, by_point=by_point)
        rotation = turned(row.optional("LCS Rotation", units.ANGLE) or 0.0)
        bar.axes = [rotation @ segment for segment in axes]

    def _hinge(self, row: Row) -> None:
        bar, stiffness = self.bar(row, "Member"), self._stiffness(row, "Rigid")
        for end in row.choice("Position", {"begin": [0], "start": [0], "end": [1], "both": [0, 1]}):
            bar.hinges[end] = list(map(min, stiffness, bar.hinges.get(end, stiffness)))

    def _support(self, row: Row) -> None:
        stiffness, axes = self._stiffness(row, "Free", one_way=self.draft.exact), self.axes
        if key(row.text("Boundary condition")) == "onbeam" or (row.text("Member") and not row.text("Node")):
            bar = self.bar(row, "Member")
            at = self.position(row, self.distance(row, "Position x", bar.length), bar.length)
            if self.is_local(row) and bar.axes:
                axes = bar.axes[bar.segment_at(at)]
            point = self.draft.point_on(bar, at, row.label)
        else:
            point = self.point(row, "Node")
            if key(row.text("Coordinate system")) == "local":
                self.findings.assumed(row.label, "a node has no local axes, so the global ones are used.")
        self.restraints[row.name] = Restraint(row.label, point, stiffness, axes, self._one_way(row, axes))
        self.draft.restraints.append(self.restraints[row.name])

    def _one_way(self, row: Row, axes: Floats) -> list[Floats]:
        """The direction of each reaction that has only one sense."""
        directions = []
        for freedom, axis in zip(FREEDOMS, axes if self.draft.exact else (), strict=False):
            kind = key(row.text(freedom))
            if kind.endswith("only"):
                if abs(axis[2]) < LEVEL:
                    self.findings.assumed(
                        row.label, "it is one-sided sideways. Compression is taken to push along its axis."
                    )
                directions.append(pushing(axis) * (1 if "compression" in kind else -1))
        return directions

    def _stiffness(self, row: Row, default: str, *, one_way: bool = False) -> list[float]:
        kinds = {kind: kind for kind in ("free", *_RIGID_KINDS, *_ELASTIC_KINDS)}
        stiffness = []
        for index, (freedom, column) in enumerate(zip(FREEDOMS, STIFFNESSES, strict=True)):
            kind = row.choice(freedom, kinds, default)
            if kind not in ("free", "rigid", "flexible") and not (one_way and index < 3 and kind.endswith("only")):
                self.findings.approximated(row.label, "it is one-sided or non-linear, and is taken as linear.")
            value = RIGID if kind in _RIGID_KINDS else 0.0
            if kind in _ELASTIC_KINDS:
                value = row.number(column, units.SPRING if index < 3 else units.ROTATIONAL_SPRING)
            if value < 0:
                raise row.fault(column, "A stiffness cannot be negative.")
            stiffness.append(value)
        return stiffness
