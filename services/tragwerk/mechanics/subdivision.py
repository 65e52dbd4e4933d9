"""A model with its members cut into equal parts, for second-order theory, buckling and elastic ground."""

from dataclasses import replace

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints, add_at, ranges
from tragwerk.mechanics.failures import Unstable
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise

_NUMBERS_PER_PART = 300


class Subdivision:
    """The `original` model with each member cut into equal parts.

    `model` has the original's nodes, then the new ones. `parent` is each part's member, and `offset` its place on it.
    """

    def __init__(self, original: BarModel, parts: Ints, pieces: Pieces) -> None:
        original.allow(int(parts.sum()) * original.plane_count * _NUMBERS_PER_PART)
        self.original = original
        self.parent, rank = ranges(parts)
        self.offset = rank * (original.lengths / parts)[self.parent]
        self._is_first, self._is_last = rank == 0, rank == parts[self.parent] - 1
        finer = self._finer_model()

        self._coarse = pieces
        cuts = np.concatenate([pieces.line, self.parent]), np.concatenate([pieces.start, self.offset])
        self._common = common = Pieces.cut(original.lengths, *cuts)
        whole_parts = Pieces(self.parent, self.offset, finer.lengths)
        part = whole_parts.locate(common.line, common.start)
        start = np.where(np.diff(part, prepend=-1) > 0, 0.0, common.start - self.offset[part])
        self.pieces = Pieces.between(part, start, finer.lengths)
        self.model = finer if original.taper is None else replace(finer, taper=self.split(original.taper))

    def any_part(self, flags: Flags) -> Flags:
        """Whether any part of each original member is flagged."""
        return np.bincount(self.parent, flags) > 0

    def at_nodes(self, values: Floats) -> Floats:
        """Values by original node, along the first axis, with zeros for the new nodes."""
        return np.concatenate([values, np.zeros((self.model.node_count - len(values), *values.shape[1:]))])

    def blamed(self, error: Unstable) -> Unstable:
        """A failure of the finer model, as one of the original."""
        shape = None if error.shape is None else error.shape[: self.original.node_count]
        members = np.unique(self.parent[list(error.members)]).tolist()
        return Unstable(error.cause, shape=shape, nodes=error.nodes, members=members, case=error.case)

    def rejoined(self, diagram: Piecewise) -> Piecewise:
        """A diagram of the parts, as one of the original members."""
        return Piecewise(self._common, diagram.coefficients)

    def split(self, diagram: Piecewise) -> Piecewise:
        """A diagram of the original members, as one of the parts."""
        return Piecewise(self.pieces, diagram.on(self._common).coefficients)

    def loads(self, loads: Loads) -> Loads:
        """The loads of the original, on the finer model."""
        added = ((0, 0), (0, self.model.node_count - self.original.node_count), (0, 0))
        on_offsets = None if loads.on_offsets is None else loads.on_offsets[:, self.parent] * self._outer_ends
        return Loads(
            self.pieces,
            np.pad(loads.nodal, added),
            None if loads.movement is None else np.pad(loads.movement, added),
            self._spread(loads.line),
            self._placed(loads.point),
            None if loads.strain is None else loads.strain[..., self.parent],
            self._placed(loads.dislocation),
            self._spread(loads.line_couple),
            on_offsets,
        )

    @property
    def _outer_ends(self) -> Flags:
        """The ends of the parts that are those of the original members. Shape: (parts, 2, 1)."""
        return np.stack([self._is_first, self._is_last], axis=1)[..., None]

    def _spread(self, line: Floats | None) -> Floats | None:
        if line is None:
            return None
        return self.split(Piecewise(self._coarse, line.swapaxes(0, 1))).coefficients.swapaxes(0, 1)

    def _placed(self, jumps: Floats | None) -> Floats | None:
        if jumps is None:
            return None
        starts = self._common.locate(self._coarse.line, self._coarse.start)
        places = np.concatenate([starts, len(self.pieces) + np.flatnonzero(self._is_last)])
        placed = np.zeros((*jumps.shape[:-1], len(self.pieces) + self.model.member_count))
        add_at(placed, (..., places), jumps)
        return placed

    def _finer_model(self) -> BarModel:
        old, inner = self.original, ~self._is_first
        parts, added = replace(old, taper=None).take(self.parent), int(inner.sum())
        ends, axes = parts.ends, old.axes[self.parent]
        points = old.end_points[self.parent[inner], 0] + axes[inner, 0] * self.offset[inner, None]
        ends[inner, 0] = ends[~self._is_last, 1] = old.node_count + np.arange(added)
        kept_ends = self._outer_ends
        releases = None
        if parts.releases is not None:
            releases = parts.releases & kept_ends
            # Parts that could spin together are taken along by the member's start.
            releases[parts.releases[:, :, 3].all(axis=1) & ~kept_ends.all(axis=(1, 2)), 0, 3] = False
        unturned = np.broadcast_to(np.eye(3), (added, 3, 3))
        return replace(
            parts,
            coordinates=np.concatenate([old.coordinates, points]),
            ends=ends,
            fixed=np.pad(old.fixed, ((0, added), (0, 0))),
            springs=None if old.springs is None else np.pad(old.springs, ((0, added), (0, 0))),
            support_axes=None if old.support_axes is None else np.concatenate([old.support_axes, unturned]),
            member_axes=axes,
            releases=releases,
            end_springs=None if parts.end_springs is None else parts.end_springs * kept_ends,
            offsets=None if parts.offsets is None else parts.offsets * kept_ends,
            one_way_supports=None,
        )
