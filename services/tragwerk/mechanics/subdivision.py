"""A model with its members cut into equal parts, for second-order theory and buckling."""

from dataclasses import replace

import numpy as np

from tragwerk.mechanics.arrays import Floats, Ints, add_at, ranges
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise

_NUMBERS_PER_PART = 300


class Subdivision:
    """`model` has the nodes of `original`, then the new ones. `parent` is each part's member in the original."""

    def __init__(self, original: BarModel, parts: Ints, pieces: Pieces) -> None:
        original.allow(int(parts.sum()) * original.plane_count * _NUMBERS_PER_PART)
        self.original = original
        self.parent, rank = ranges(parts)
        self.offset = rank * (original.lengths / parts)[self.parent]
        self._is_first, self._is_last = rank == 0, rank == parts[self.parent] - 1
        self.model = self._finer_model()

        self._coarse = pieces
        cuts = np.concatenate([pieces.line, self.parent]), np.concatenate([pieces.start, self.offset])
        self._common = common = Pieces.cut(original.lengths, *cuts)
        whole_parts = Pieces(self.parent, self.offset, self.model.lengths)
        part = whole_parts.locate(common.line, common.start)
        start = np.where(np.diff(part, prepend=-1) > 0, 0.0, common.start - self.offset[part])
        self.pieces = Pieces.between(part, start, self.model.lengths)

    def rejoined(self, diagram: Piecewise) -> Piecewise:
        """A diagram of the parts, as one of the original members."""
        return Piecewise(self._common, diagram.coefficients)

    def split(self, diagram: Piecewise) -> Piecewise:
        """A diagram of the original members, as one of the parts."""
        return Piecewise(self.pieces, diagram.on(self._common).coefficients)

    def loads(self, loads: Loads) -> Loads:
        """The loads of the original, on the finer model."""
        added = ((0, 0), (0, self.model.node_count - self.original.node_count), (0, 0))
        line = loads.line
        if line is not None:
            line = self.split(Piecewise(loads.pieces, line.swapaxes(0, 1))).coefficients.swapaxes(0, 1)
        return Loads(
            self.pieces,
            np.pad(loads.nodal, added),
            None if loads.movement is None else np.pad(loads.movement, added),
            line,
            self._placed(loads.point),
            None if loads.strain is None else loads.strain[..., self.parent],
            self._placed(loads.dislocation),
        )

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
        parts, added = old.take(self.parent), int(inner.sum())
        ends, axes = parts.ends, old.axes[self.parent]
        points = old.coordinates[ends[inner, 0]] + axes[inner, 0] * self.offset[inner, None]
        ends[inner, 0] = ends[~self._is_last, 1] = old.node_count + np.arange(added)
        kept_ends = np.stack([self._is_first, self._is_last], axis=1)[..., None]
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
        )
