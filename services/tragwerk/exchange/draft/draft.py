"""A bar model as a file states it: in SI and with Z up, but not yet joined, split or matched to the catalogue."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import Literal

import numpy as np

from tragwerk.codes.combinations import LimitState
from tragwerk.exchange.draft.findings import Findings, Unsupported
from tragwerk.exchange.draft.geometry import GLOBAL_AXES, axes_towards, norm
from tragwerk.exchange.draft.parts import (
    Bar,
    Case,
    DraftAction,
    NoLength,
    Point,
    Restraint,
    ThermalAction,
)
from tragwerk.exchange.draft.surfaces import NO_SURFACES, Surface
from tragwerk.exchange.queries import ModelQuery
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.model import local_axes
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid

_FARTHEST = 1e9


@dataclass
class Draft:
    context: Context
    findings: Findings = field(default_factory=Findings)
    points: list[Point] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)
    restraints: list[Restraint] = field(default_factory=list)
    cases: list[Case] = field(default_factory=list)
    combinations: list[tuple[str, dict[Case, float], LimitState]] = field(default_factory=list)
    on_surfaces: list[tuple[int, str]] = field(default_factory=list)
    """Points that the file joins to a surface, each with the surface's label."""
    surfaces: list[Surface] = field(default_factory=list)
    members_left_out: list[str] = field(default_factory=list)
    """The labels of the members that are no bars here, and whose weight is therefore lost."""
    combinations_left_out: list[str] = field(default_factory=list)
    """The names of the file's combinations that could not be read."""
    cases_with_losses: list[str] = field(default_factory=list)
    """Once the model is assembled, the ids of the load cases that lack loads of the file."""
    physical: bool = False
    """Whether the bars are physical elements, whose joints were guessed."""
    moved: dict[int, float] = field(default_factory=dict)
    """By point, the farthest that the end of a physical bar was moved to reach it."""
    free_ends: dict[int, list[str]] = field(default_factory=dict)
    """The points at which a physical bar ends and meets no other, each with the labels of what it touches."""
    links: list[tuple[str, str, list[int]]] = field(default_factory=list)
    """The name, the label and the points of each rigid link."""
    exact: bool = False
    """Whether offsets, end springs, one-way supports and links are kept."""
    carries: bool = False
    """Whether the loads of surfaces are carried to the bars."""
    plane: bool = False
    """Whether the file says that it is a plane model."""
    drawing: bool = False
    """Whether the bars are mere lines: these meet wherever they touch, and none counts twice."""
    _actions: int = 0
    _unassigned: Case | None = None

    @classmethod
    def asked(cls, query: ModelQuery, context: Context) -> "Draft":
        return cls(context, exact=query.joints == "exact", carries=query.surfaces == "loads")

    def add_point(self, name: str | None, label: str, position: Floats) -> int:
        if not norm(position) < _FARTHEST:
            raise invalid("", f"{label} has coordinates that are not finite, or far too large.")
        self.context.limits.require("members", len(self.points) // 3)
        self.points.append(Point(name, label, position))
        return len(self.points) - 1

    def add_bar(self, bar: Bar) -> Bar:
        self.context.limits.require("members", len(self.bars) + 1)
        self._measure(bar)
        if not bar.length:
            raise NoLength
        self.bars.append(bar)
        return bar

    def centre_line(self, bar: Bar) -> Floats:
        """The start and the end of each of a bar's segments. Shape: (segments, 2, 3)."""
        line: Floats = np.array(list(pairwise(self.points[point].position for point in bar.points)))
        return line if bar.offsets is None else line + bar.offsets

    def add_offsets(self, bar: Bar, offsets: Floats) -> None:
        """Move a bar's centre line further off its points. Its axes turn along."""
        if not np.abs(offsets).max() < _FARTHEST:
            raise invalid("", f"{bar.label} has an eccentricity that is not finite, or far too large.")
        before = self.centre_line(bar)
        chords = np.diff(before + offsets, axis=1)[:, 0]
        turned = [axes_towards(chord, "z", axes[2]) for chord, axes in zip(chords, bar.axes or (), strict=False)]
        if ((chords * np.diff(before, axis=1)[:, 0]).sum(axis=1) <= 0).any() or any(axes is None for axes in turned):
            self.findings.add("eccentricity", bar.label, "its eccentricities leave it no length, and are left out.")
            return
        bar.offsets = offsets if bar.offsets is None else bar.offsets + offsets
        bar.axes = [axes for axes in turned if axes is not None] or None
        self._measure(bar)

    def report_eccentric(self, thing: str, text: str) -> None:
        """Say that an eccentricity is left out, and how to keep it if that is possible."""
        cure = "" if self.exact else " With 'joints' set to 'exact' it is kept."
        self.findings.add("eccentricity", thing, f"{text} The eccentricity is left out.{cure}")

    def add_surface(self, surface: Surface) -> Surface:
        self.surfaces.append(surface)
        if self.carries and surface.panel is None:
            self.findings.approximated(surface.label, "its loads are carried to the bars, but its stiffness is lost.")
        elif not self.carries:
            self.findings.left_out(surface.label, NO_SURFACES)
        return surface

    def _measure(self, bar: Bar) -> None:
        if bar.offsets is None:
            corners = (self.points[point].position for point in bar.points)
            lengths = [norm(end - start) for start, end in pairwise(corners)]
        else:
            lengths = [norm(end - start) for start, end in self.centre_line(bar)]
        bar.stations = [0.0, *accumulate(lengths)]

    def add_case(self, case: Case) -> Case:
        self.context.limits.require("load_cases", len(self.cases) + len(self.combinations) + 1)
        self.cases.append(case)
        return case

    def add_combination(self, name: str, factors: dict[Case, float], limit_state: LimitState) -> None:
        self.context.limits.require("load_cases", len(self.cases) + len(self.combinations) + 1)
        if not factors:
            raise Unsupported("it combines no load case")
        self.combinations.append((name, factors, limit_state))

    def add_action(self, case: Case, action: DraftAction) -> None:
        self._actions += 1
        self.context.limits.require("loads", self._actions)
        case.actions.append(action)

    @contextmanager
    def attempt_load(self, label: str, *cases: Case) -> Iterator[None]:
        """Read a load, or report why it is left out and count it as unmeasured in its cases."""
        try:
            yield
        except Unsupported as reason:
            self.findings.left_out(label, str(reason))
            for case in cases:
                case.unmeasured.append(label)

    @contextmanager
    def attempt_member(self, label: str) -> Iterator[None]:
        """Read a member, or report why it is left out."""
        try:
            yield
        except Unsupported as reason:
            self.findings.left_out(label, str(reason))
            if not isinstance(reason, NoLength):
                self.members_left_out.append(label)

    @contextmanager
    def attempt_combination(self, name: str, label: str) -> Iterator[None]:
        """Read a combination, or report why it is left out."""
        try:
            yield
        except Unsupported as reason:
            self.findings.left_out(label, str(reason))
            self.combinations_left_out.append(name)

    def unassigned(self, label: str) -> Case:
        """The case for a load that the file puts in none."""
        self.findings.assumed(label, "it is in no load case, and is put into the case 'Unassigned'.")
        self._unassigned = self._unassigned or self.add_case(Case("Unassigned"))
        return self._unassigned

    def bar_axes(self, bar: Bar, axis: Literal["y", "z"], hint: Floats, *, by_point: bool = False) -> list[Floats]:
        """The axes of each segment, whose y or z leans towards a direction or a point."""
        found = []
        for start, end in self.centre_line(bar):
            along = end - start if norm(end - start) else GLOBAL_AXES[0]
            axes = axes_towards(along, axis, hint - start if by_point else hint)
            if axes is None and norm(end - start):
                self.findings.assumed(bar.label, "the file does not fix its local axes, so it is taken as unrolled.")
            found.append(local_axes(along[None])[0] if axes is None else axes)
        return found

    def point_on(self, bar: Bar, at: float, label: str) -> int:
        """A point at which the bar is to be split, `at` from its start."""
        segment = bar.segment_at(at)
        (first, last), (near, far) = bar.points[segment : segment + 2], bar.stations[segment : segment + 2]
        if not near < at < far:
            return first if at <= near else last
        start, end = self.points[first].position, self.points[last].position
        bar.inner_points.append(self.add_point(None, label, start + (end - start) * (at - near) / (far - near)))
        return bar.inner_points[-1]

    def add_warming(self, case: Case, action: ThermalAction) -> None:
        """A member is warmed as a whole, so a bar that is warmed in part is split."""
        for at in action.span:
            self.point_on(action.bar, at, action.label)
        self.add_action(case, action)
