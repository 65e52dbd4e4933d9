"""A bar model on paper: in elevation, or in an axonometric view."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import ConvexHull, QhullError

from tragwerk.frames.members import read_joints
from tragwerk.frames.request import FrameRequest, Support
from tragwerk.frames.supports import support_axes
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.model import FREEDOMS, RY, local_axes
from tragwerk.reports.drawings import symbols
from tragwerk.reports.drawings.canvas import BLACK, GREY, PALE, Canvas, Pen
from tragwerk.reports.drawings.markup import WIDTH
from tragwerk.reports.drawings.placement import DOWN, LEFT, RIGHT, UP, Label, Need, Points, unit
from tragwerk.reports.numbers import number

MOST_MEMBERS = 12_000
"""Of a larger model, only so many are drawn."""
_MOST_SUPPORTS = 300
_MOST_HINGES = 1500
_AZIMUTH, _ELEVATION = np.radians([33.0, 24.0])
_ELEVATION_VIEW = np.array([RIGHT, 0, UP])
_AXONOMETRIC = np.array(
    [
        np.cos(_AZIMUTH) + DOWN * np.sin(_AZIMUTH) * np.sin(_ELEVATION),
        np.sin(_AZIMUTH) + UP * np.cos(_AZIMUTH) * np.sin(_ELEVATION),
        UP * np.cos(_ELEVATION),
    ]
)
_LEAST_DEPTH = 44.0


class Skeleton:
    """The geometry of a model that has been accepted, fitted to a panel. Lengths are in the user's unit."""

    def __init__(
        self, model: FrameRequest, *, width: float | None = WIDTH, margin: float = 70, deepened: bool = False
    ) -> None:
        """Without a `width`, a small model takes half the page. With `deepened`, a flat one is drawn higher."""
        self.model, self.plane = model, model.dimensions == 2
        self.nodes = {str(node.id): index for index, node in enumerate(model.nodes)}
        self.members = {str(member.id): index for index, member in enumerate(model.members)}
        self.supported = {self.nodes[str(support.node)] for support in model.supports}
        self.coordinates: Floats = np.array([(node.x, node.y, node.z) for node in model.nodes])
        self.ends: Ints = np.array([(self.nodes[str(m.start)], self.nodes[str(m.end)]) for m in model.members])
        self.is_bar = np.array([member.type != "beam" for member in model.members])
        none = (0.0, 0.0, 0.0)
        end_points = self.coordinates[self.ends] + [
            (m.offset_start or none, m.offset_end or none) for m in model.members
        ]
        self.chords: Floats = end_points[:, 1] - end_points[:, 0]
        self.lengths: Floats = np.linalg.norm(self.chords, axis=1)
        self._projection = _ELEVATION_VIEW if self.plane else _AXONOMETRIC

        flat = self.coordinates @ self._projection
        wide, high = (
            max(np.ptp(flat.real), 1e-9 * self.lengths.max()),
            max(np.ptp(flat.imag), 1e-9 * self.lengths.max()),
        )
        small = len(self.ends) <= (24 if self.plane else 12) and wide < 2.2 * high
        self.width = width or (WIDTH / 2 if small or wide < 0.4 * high else WIDTH)
        tallest = (
            200.0 if len(self.ends) <= 6 else 300.0 if len(self.ends) <= 60 else 520.0 if wide < 0.4 * high else 350.0
        )
        self.scale = float(min((self.width - 2 * margin) / wide, tallest / high))
        self.stretch = 1.0
        if deepened and 1e-6 * wide < high < 0.6 * _LEAST_DEPTH / self.scale:
            self.stretch = symbols.round_figure(1.5 * _LEAST_DEPTH / (high * self.scale))
        self._corner = complex(flat.real.min() + wide / 2, flat.imag.min())
        self.points = self.project(self.coordinates)
        self.segments: Points = self.project(end_points)
        shorter, usual = np.quantile(np.abs(np.diff(self.segments)), [0.25, 0.5])
        self.spacing = float(min(usual, 2 * shorter))
        """The usual length of a member on paper."""
        self.weight = float(np.clip(min(self.spacing / 45, 25 / len(self.ends) ** 0.5), 0.22, 1.0))
        """Thins lines and shrinks symbols where members crowd."""
        self.crowded = len(self.ends) > (200 if self.plane else 45) or (len(self.ends) > 30 and self.spacing < 32)

    def project(self, coordinates: ArrayLike) -> Points:
        flat = (np.asarray(coordinates) @ self._projection - self._corner) * self.scale
        points: Points = self.width / 2 + flat.real + 1j * self.stretch * flat.imag
        return points

    def seen(self, vectors: ArrayLike) -> Points:
        """Directions in space, as they appear."""
        seen: Points = np.asarray(vectors) @ self._projection
        return seen

    def along(self, member: Ints | int, share: Floats | float) -> Points:
        points: Points = self.segments[member, 0] + share * (self.segments[member, 1] - self.segments[member, 0])
        return points

    @cached_property
    def axes(self) -> Floats:
        return local_axes(self.chords, np.array([member.roll for member in self.model.members]))

    @cached_property
    def away(self) -> Points:
        """From each node, the direction in which it has the fewest members; 0 where they balance."""
        ways = np.diff(self.segments)[:, 0]
        ways /= np.maximum(np.abs(ways), 1e-9)
        total = np.zeros(len(self.points), dtype=complex)
        np.add.at(total, self.ends, ways[:, None] * np.array([-1, 1]))
        return total

    def canvas(self, heading: str) -> Canvas:
        if self.stretch > 1:
            heading += f"; heights drawn × {number(self.stretch)}"
        if len(self.ends) > MOST_MEMBERS:
            heading += f"; {number(MOST_MEMBERS)} of {number(len(self.ends))} members are drawn"
        return Canvas(heading, self.width)

    @cached_property
    def drawn(self) -> Ints:
        """The members that are drawn: all, or a sample that is the same each time."""
        return np.sort(np.random.default_rng(0).permutation(len(self.ends))[:MOST_MEMBERS])

    def draw(self, canvas: Canvas, *, pale: bool = False, supports: bool = True) -> None:
        colour = PALE if pale else BLACK
        for is_bar, width in ((False, 1.2 if pale else 2.2), (True, 1.0 if pale else 1.3)):
            members = self.drawn[self.is_bar[self.drawn] == is_bar]
            canvas.lines(self.segments[members], Pen(colour, max(width * self.weight, 0.35)))
        self.draw_rigid_parts(canvas, PALE if pale else GREY, self.points, self.segments)
        if supports:
            self.draw_supports(canvas)
        if not pale:
            self.draw_hinges(canvas)

    def draw_rigid_parts(self, canvas: Canvas, colour: str, points: Points, ends: Points) -> None:
        """Offsets and rigid links as thick lines, with the nodes at these `points` and the members' `ends` at those."""
        has_arm = np.abs(self.segments - self.points[self.ends])[self.drawn] > 0.1
        thick = Pen(colour, max(3.6 * self.weight, 0.6))
        canvas.lines(np.stack([points[self.ends], ends], axis=2)[self.drawn][has_arm], thick)
        canvas.lines(self.link_outlines("rigid", points), thick)

    def link_outlines(self, kind: str, points: Points) -> list[Points]:
        """The outline round the nodes of each link of that `type`, which are at these `points`."""
        links = [link for link in self.model.links if link.type == kind][:_MOST_SUPPORTS]
        return [_hull(points[[self.nodes[str(node)] for node in link.nodes]]) for link in links]

    def draw_hinges(self, canvas: Canvas) -> None:
        """At a node where every end is hinged, else a little way along the member."""
        if self.spacing < 12 or len(self.ends) > _MOST_HINGES:
            return
        releases, springs = read_joints(self.model.members)
        hinged = releases[:, :, RY:].any(axis=2) | self.is_bar[:, None]
        has_rigid = np.isin(np.arange(len(self.points)), self.ends[~hinged])
        radius = max(2.8 * self.weight, 1.5)
        inward = np.diff(self.segments) * np.array([1, -1])
        beside = self.segments + inward / np.maximum(np.abs(inward), 1e-9) * (radius + 1.5)
        symbols.hinges(canvas, np.unique(np.where(has_rigid[self.ends], beside, self.segments)[hinged]), radius)
        if springs is not None:
            for at in beside[springs[:, :, RY:].any(axis=2)].tolist():
                symbols.rotational_spring(canvas, at, 0.55 * max(self.weight, 0.6))

    def draw_supports(self, canvas: Canvas) -> None:
        supports = self.model.supports
        size = 1.0 if len(supports) <= 12 else max(self.weight, 0.4)
        for support in supports[:: 1 + len(supports) // _MOST_SUPPORTS]:
            (self._plane_support if self.plane else self._space_support)(canvas, support, size)

    def draw_dimensions(self, canvas: Canvas, unit_name: str) -> None:
        low, high = self.coordinates.min(axis=0), self.coordinates.max(axis=0)
        below = max(canvas.bottom - self.points.imag.max(), 0.0) + 30
        rows = [(0, low, DOWN * below), (2, low, LEFT * 30)]
        if not self.plane:
            front = np.array([high[0], low[1], low[2]])
            rows = [(0, low, -40 * unit(_AXONOMETRIC[1])), (1, front, 40 * unit(_AXONOMETRIC[0])), (2, low, LEFT * 26)]
        for axis, corner, offset in rows:
            values = np.sort(self.coordinates[:, axis])
            values = values[np.diff(values, prepend=-np.inf) > 1e-6 * (high - low).max()]
            places = np.tile(corner, (len(values), 1))
            places[:, axis] = values
            symbols.dimension_rows(canvas, self.project(places) + offset, values, unit(offset), unit_name)

    def draw_triad(self, canvas: Canvas) -> None:
        origin = complex(self.width - 56, 22)
        for name, way in zip("XYZ", _AXONOMETRIC.tolist(), strict=True):
            symbols.arrows(canvas, origin, origin + 26 * way, Pen(GREY, 0.8), head=5)
            canvas.label(Label(name, origin + 26 * way, way, GREY, Need.KEY, 10))

    def _plane_support(self, canvas: Canvas, support: Support, size: float) -> None:
        node = self.nodes[str(support.node)]
        at, away = complex(self.points[node]), complex(self.away[node])
        axes = np.eye(3) if support.axes is None else support_axes(support.axes, "", plane=True)
        grounds = {}
        for freedom, axis in (("ux", 0), ("uz", 2)):
            way = -complex(self.seen(axes[axis]))
            grounds[freedom] = -way if (way.conjugate() * away).real < (-0.9 if axis else -0.01) else way
        held = [freedom for freedom in grounds if freedom in support.fix]
        if len(held) == 2 and "ry" in support.fix:
            sideways = abs(away.real) > 1.5 * abs(away.imag) + 0.01
            symbols.support(canvas, at, "clamp", grounds["ux" if sideways else "uz"], size)
        elif held:
            kind: symbols.SupportKind = "slider" if "ry" in support.fix else "pin" if len(held) == 2 else "roller"
            symbols.support(canvas, at, kind, grounds[held[-1]], size)
        elif "ry" in support.fix:
            canvas.line(at + 4 * np.array([1 + 1j, 1 - 1j, -1 - 1j, -1 + 1j]), Pen(), BLACK)
        for freedom, ground in grounds.items():
            if getattr(support.springs, freedom, 0.0):
                symbols.support(canvas, at, "spring", ground, size)
        if support.springs and support.springs.ry:
            symbols.rotational_spring(canvas, at)

    def _space_support(self, canvas: Canvas, support: Support, size: float) -> None:
        at, fixed = complex(self.points[self.nodes[str(support.node)]]), set(support.fix)
        sprung = sprung_freedoms(support)
        pinned = {"ux", "uy", "uz"} <= fixed
        if fixed or sprung:
            kind: symbols.SupportKind = "clamp" if len(fixed) == 6 else "pin" if pinned else "roller"
            symbols.support(canvas, at, "spring" if "uz" in sprung else kind, DOWN, 0.8 * size)


def sprung_freedoms(support: Support) -> list[str]:
    return [freedom for freedom in FREEDOMS if getattr(support.springs, freedom, 0.0)]


def _hull(points: Points) -> Points:
    """The closed convex outline of points on paper; of points in one line, the line."""
    try:
        corners = points[ConvexHull(np.column_stack([points.real, points.imag])).vertices]
    except QhullError:
        corners = np.sort(points)[[0, -1]]
    return np.append(corners, corners[0])
