"""The balance of a load case: the forces that the file states, against those that the model has."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.geometry import GLOBAL_AXES, ROUNDING, cross, norm
from tragwerk.exchange.draft.parts import Bar, DraftAction, LineAction, NodeAction, PointAction, WeightAction
from tragwerk.exchange.draft.surfaces import SurfaceAction
from tragwerk.exchange.queries import LoadBalance
from tragwerk.frames.loads import FrameLoad, MemberLineLoad, MemberPointLoad, NodeLoad
from tragwerk.frames.request import FrameRequest
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.model import local_axes
from tragwerk.wire.dimensions import FORCE
from tragwerk.wire.errors import quoted

_NEGLIGIBLE = 1e-3
"""The share of a case's loads that may be missing without a warning."""


class Accounts:
    """Sums both sides apart: the file's by its bars and their axes, the model's by its members and theirs."""

    def __init__(self, draft: Draft, model: FrameRequest, weight_of: Callable[[Bar], float | None]) -> None:
        self._draft, self._weight_of = draft, weight_of
        positions = {node.id: np.array([node.x, node.y, node.z]) for node in model.nodes}
        chords = np.array(
            [
                positions[member.end]
                + (member.offset_end or 0.0)
                - positions[member.start]
                - (member.offset_start or 0.0)
                for member in model.members
            ]
        )
        axes = local_axes(chords, np.array([member.roll for member in model.members]))
        self._members = {
            member.id: (norm(chord), own) for member, chord, own in zip(model.members, chords, axes, strict=True)
        }

    def balance(
        self, name: str, stated: Sequence[DraftAction], loads: Sequence[FrameLoad], unmeasured: Sequence[str]
    ) -> LoadBalance:
        """The balance of the case `name`, with a warning if the model lacks any of its loads."""
        forces = np.reshape([self._stated(action) for action in stated], (-1, 3))
        modelled = np.reshape([self._modelled(load) for load in loads], (-1, 3))
        size = float(np.abs(forces).sum())
        file, model, left_out = (
            total * (np.abs(total) > ROUNDING * size) + 0.0
            for total in (forces.sum(axis=0), modelled.sum(axis=0), forces.sum(axis=0) - modelled.sum(axis=0))
        )
        unmeasured = list(dict.fromkeys(unmeasured))
        lacks = [f"{len(unmeasured)} of its loads, which could not be summed"] if unmeasured else []
        if norm(left_out) > _NEGLIGIBLE * (norm(file) or size):
            lacks.insert(0, f"a force of {self._draft.context.units.show(norm(left_out), FORCE)}")
        if lacks:
            self._draft.cases_with_losses.append(name)
            text = f"the model lacks {' and '.join(lacks)}. Do not size it until you have added them; see 'balance'."
            self._draft.findings.add("loads-left-out", f"Load case {quoted(name)}", text)
        return LoadBalance(file=file.tolist(), model=model.tolist(), left_out=left_out.tolist(), unmeasured=unmeasured)

    def _stated(self, action: DraftAction) -> Floats:
        match action:
            case NodeAction(movement=False):
                return action.values[:3]
            case PointAction(couple=False):
                return action.vector @ self._axes(action.bar, action.bar.segment_at(action.at), local=action.local)
            case LineAction(couple=False):
                return self._along(action)
            case WeightAction():
                bars = [action.bar] if action.bar else self._draft.bars
                return action.vector * sum((self._weight_of(bar) or 0.0) * bar.length for bar in bars)
        return action.resultant if isinstance(action, SurfaceAction) else np.zeros(3)

    def _along(self, action: LineAction) -> Floats:
        total, (near, far), (first, last) = np.zeros(3), action.span, action.values
        for segment, (begins, ends) in enumerate(pairwise(action.bar.stations)):
            start, end = max(near, begins), min(far, ends)
            if end > start:
                direction = action.direction @ self._axes(action.bar, segment, local=action.local)
                seen = (
                    norm(cross(self._axes(action.bar, segment, local=True)[0], direction)) if action.projected else 1.0
                )
                mean = first + (last - first) * ((start + end) / 2 - near) / (far - near)
                total += direction * mean * (end - start) * seen
        return total

    def _axes(self, bar: Bar, segment: int, *, local: bool) -> Floats:
        return bar.axes[segment] if local and bar.axes else GLOBAL_AXES

    def _modelled(self, load: FrameLoad) -> Floats:
        if isinstance(load, NodeLoad):
            return np.array([load.fx, load.fy, load.fz])
        if not isinstance(load, MemberPointLoad | MemberLineLoad):
            return np.zeros(3)
        length, axes = self._members[load.member]
        direction: Floats = (axes if load.direction.islower() else GLOBAL_AXES)["xyz".index(load.direction.lower())]
        if isinstance(load, MemberPointLoad):
            return direction * load.value
        mean = load.value if load.value_end is None else (load.value + load.value_end) / 2
        loaded = (length if load.end is None else load.end) - (load.start or 0.0)
        return direction * mean * loaded * (norm(cross(axes[0], direction)) if load.projected else 1.0)
