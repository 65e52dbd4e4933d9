"""The states in which a frame's members are checked for buckling: their largest forces, lengths and moment factors."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from tragwerk.codes import Standard
from tragwerk.codes.moment_factors import FRACTIONS, usual_c2
from tragwerk.codes.states import LoadedBeam
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.sizing.design.cross_sections import MemberForces
from tragwerk.sizing.design.given import UPRIGHT
from tragwerk.sizing.design.lengths import BOTTOM, TOP, Bracing, DesignLengths
from tragwerk.sizing.free_ends import free_ended_beams
from tragwerk.sizing.segments import FreeEnds, containing, lateral_buckling_columns, sampled

_SAME_LENGTH = 0.01
_SWAY_CM = 0.9
"""EN 1993-1-1, Table B.3: for members that buckle in a sway mode."""
_AXES = {"My": 2, "Mz": 1}
"""The local axis whose direction gives a moment its sign."""


class _Shape(NamedTuple):
    """A moment diagram over each of some lengths."""

    moments: Floats
    """(states, lengths, points)."""
    peak: Floats
    Cm: Floats


class MemberStates:
    """A state for each solved one and each part of a member between two restraints."""

    def __init__(self, forces: MemberForces, lengths: DesignLengths, standard: Standard) -> None:
        self.lengths, self.standard = lengths, standard
        lines = lengths.lines
        piece, self._pieces = lines.arrange(forces.pieces)
        self._extremes = {name: np.array(forces.extremes(name))[..., piece] for name in ("N", *_AXES)}
        self._moments = {n: lines.joined(forces.diagrams[n], axis) for n, axis in _AXES.items() if self._acts(n)}
        upside_down = lines.signs[forces.pieces.line[piece], 2] < 0
        self._extremes["My"] = np.where(upside_down, -self._extremes["My"][::-1], self._extremes["My"])
        self._shapes: dict[tuple[str, bytes], _Shape] = {}

    def rows(self) -> Iterator[tuple[Ints, Ints, dict[str, Floats]]]:
        """The members, the solved states and the fields of `States`, for each way of being held sideways.

        The restraints of one flange count only where the other is nowhere compressed between the next forks.
        """
        lengths = self.lengths
        hogging, sagging = self._magnitudes("My", lengths.forks.pieces) > 0
        counts = {TOP: ~hogging, BOTTOM: hogging & ~sagging}
        rest = np.ones_like(hogging)
        for flange, bracing in lengths.braced_on.items():
            rest &= ~counts[flange]
            yield self._rows(bracing, counts[flange])
        yield self._rows(lengths.braced, rest)

    def _rows(self, bracing: Bracing, applies: Flags) -> tuple[Ints, Ints, dict[str, Floats]]:
        systems = bracing.system_length
        columns = {
            "N": self._normal_force(bracing, systems),
            "buckling_y": bracing.buckling[0],
            "buckling_z": bracing.buckling[1],
            "buckling_torsional": bracing.torsional,
            "span": self.lengths.between_joints.max(axis=0)[bracing.member],
        }
        for axis, (name, factor) in enumerate((("My", "Cmy"), ("Mz", "Cmz"))):
            shape, own = self._shape(name, self.lengths.systems[axis]), bracing.system[axis]
            columns |= {
                name: shape.peak[:, own],
                factor: _for_length(shape.Cm[:, own], bracing.buckling[axis], systems[axis]),
            }
        columns |= self._lateral_buckling(bracing, columns["My"], systems[0])
        part, state = np.nonzero(applies[:, bracing.fork_segment].T)
        by_row = {name: values[part] if values.ndim == 1 else values[state, part] for name, values in columns.items()}
        return bracing.member[part], state, by_row

    def _normal_force(self, bracing: Bracing, systems: Floats) -> Floats:
        """The greatest compression in either system length, or failing any the greatest tension."""
        about_y, about_z = (
            self._magnitudes("N", pieces)[..., own]
            for pieces, own in zip(self.lengths.systems, bracing.system, strict=True)
        )
        beyond = _reaches_beyond(bracing.buckling, systems, systems[::-1])
        pushed, pulled = np.maximum(about_y * beyond[0], about_z * beyond[1])
        return np.asarray(np.where(pushed > 0, -pushed, pulled))

    def _lateral_buckling(self, bracing: Bracing, peak_about_y: Floats, system_about_y: Floats) -> dict[str, Floats]:
        given, member, segment = self.lengths.request, bracing.member, bracing.segment
        length, free = bracing.segments.pieces.length[segment], bracing.segments.free[segment]
        shape, height, stated = self._shape("My", bracing.segments.pieces), given.load_height[member], bracing.unbraced
        peak, ends = shape.peak[:, segment], FreeEnds.twice_as_long(height)
        columns = {
            "C1": np.ones_like(peak),
            "C2": np.zeros_like(peak),
            "unbraced_length": np.where(free, 2, 1) * length * np.ones_like(peak),
        }
        if len(some := np.flatnonzero((stated != 0) & (peak.any(axis=0) | free))):
            moments = shape.moments[:, segment[some]] * self.lengths.lines.signs[member[some], 2:]
            loading = height[some], ends.take(some), self.lengths.holds.upward[0, member[some]] >= UPRIGHT
            own = lateral_buckling_columns(
                self.standard, moments, peak[:, some], bracing.segments, segment[some], *loading
            )
            for name, values in columns.items():
                values[..., some] = own[name]
        whole = self._whole_beams(bracing, peak.shape)
        in_whole = np.asarray(whole.get("whole_beam"), dtype=bool)
        apart = free & ~in_whole & self.standard.buckles_as_whole_beam
        # Between restraints in unknown places the moment counts as uniform, and the load's height only where it harms.
        unknown = ~np.isnan(stated) & (free | ~np.isclose(stated, length, rtol=_SAME_LENGTH)) | apart
        harmful = usual_c2(1.0, 1.0) * height * ((columns["C2"] * height > 0) | free)
        C2 = np.where(unknown, harmful, columns["C2"])
        return whole | {
            "My": np.where(_reaches_beyond(stated, length, system_about_y), peak, peak_about_y),
            "unbraced_length": np.where(np.isnan(stated), np.where(apart, 2, 1) * columns["unbraced_length"], stated),
            "C1": np.where(np.isnan(given.C1[member]), np.where(unknown, 1.0, columns["C1"]), given.C1[member]),
            "C2": C2,
            "load_height": height * ((C2 != 0) | in_whole),
            "CmLT": np.where(unknown | free, 1.0, np.maximum(shape.Cm[:, segment], 0.4)),
        }

    def _whole_beams(self, bracing: Bracing, shape: tuple[int, ...]) -> dict[str, Any]:
        """The fields `whole_beam` and `loading`. A beam ends where a length or C1 is stated, which then holds."""
        lengths, segments, member = self.lengths, bracing.segments, bracing.member
        if not (self.standard.buckles_as_whole_beam and lengths.forks.free.any()):
            return {}
        beams, usable = np.full(len(member), None), np.ones(len(segments), dtype=bool)
        usable[bracing.segment[~(np.isnan(bracing.unbraced) & np.isnan(lengths.request.C1[member]))]] = False
        heights, highest = lengths.request.load_height[member], np.argsort(lengths.request.load_height[member])
        by_segment = np.zeros(len(segments))
        by_segment[bracing.segment[highest]] = (heights * lengths.lines.signs[member, 2])[highest]
        bent = self._magnitudes("My", segments.pieces).max(axis=(0, 1)) > 0
        for each in free_ended_beams(segments, usable, self._pieces) if bent.any() else ():
            if bent[each.segments].any():
                parts = slice(*bracing.segment.searchsorted([each.segments.start, each.segments.stop]))
                moments, shears = each.sample(self._moments["My"])
                segment = segments.pieces.start[each.segments].searchsorted(each.beam.x) - 1
                raised = shears * by_segment[each.segments][segment]
                upright = bool(np.abs(lengths.holds.upward[0, member[parts]]).max() < UPRIGHT)
                beams[parts] = LoadedBeam(each.beam, moments[:, None], raised[:, None], either_face=upright)
        return {"whole_beam": beams, "loading": np.indices(shape)[0]}

    def _acts(self, name: str) -> bool:
        return bool(self._extremes[name].any())

    def _within(self, lengths: Pieces) -> Pieces:
        """The diagrams' pieces, with these lengths as their lines."""
        return Pieces(containing(lengths, self._pieces), self._pieces.start, self._pieces.length)

    def _magnitudes(self, name: str, lengths: Pieces) -> Floats:
        """(2, states, lengths): those of the most negative and of the most positive value."""
        least, greatest = self._extremes[name]
        return np.maximum(self._within(lengths).reduce(np.maximum, np.array([-least, greatest])), 0.0)

    def _shape(self, name: str, lengths: Pieces) -> _Shape:
        key = name, lengths.start.tobytes()
        if key not in self._shapes:
            peak = self._magnitudes(name, lengths).max(axis=0)
            if name in self._moments:
                diagram = Piecewise(self._within(lengths), self._moments[name].coefficients)
                moments = sampled(diagram) * (peak > 0)[..., None]
                Cm = self.standard.equivalent_moment_factor(moments)
                # Under a bracket the moment jumps, and the worse side counts whichever way the member points.
                if len(cut := np.flatnonzero(diagram.pieces.first < diagram.pieces.last)):
                    before = sampled(diagram.take(cut), "left") * (peak[:, cut] > 0)[..., None]
                    Cm[:, cut] = np.maximum(Cm[:, cut], self.standard.equivalent_moment_factor(before))
                self._shapes[key] = _Shape(moments, peak, Cm)
            else:
                self._shapes[key] = _Shape(np.zeros((*peak.shape, len(FRACTIONS))), peak, np.ones_like(peak))
        return self._shapes[key]


def _reaches_beyond(stated: Floats, system: Floats, other: Floats) -> Flags:
    """Whether the forces of a whole `system` length count. They do not if the length `stated` fits in a shorter one."""
    return ~((stated <= other * (1 + _SAME_LENGTH)) & (other * (1 + _SAME_LENGTH) < system))


def _for_length(Cm: Floats, length: Floats, system: Floats) -> Floats:
    """A system length's factor holds for that length. A longer one means sway; of a shorter one nothing is known."""
    ratio = length / system
    return np.where(ratio > 1 + _SAME_LENGTH, np.maximum(Cm, _SWAY_CM), np.where(ratio < 1 - _SAME_LENGTH, 1.0, Cm))
