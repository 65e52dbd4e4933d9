"""A draft's actions as loads on the members and nodes that its bars and points have become."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.draft.geometry import DOWN, ROUNDING, components, cross, norm, turned
from tragwerk.exchange.draft.joining import Piece, Skeleton
from tragwerk.exchange.draft.parts import (
    RIGID,
    Bar,
    Case,
    DraftAction,
    LineAction,
    NodeAction,
    PointAction,
    Restraint,
    ThermalAction,
    WeightAction,
)
from tragwerk.exchange.draft.supports import FREEDOMS, NO_MEMBER
from tragwerk.exchange.draft.surfaces import AreaAction, SurfaceAction
from tragwerk.frames.loading import NODE_FORCES
from tragwerk.frames.loads import (
    Direction,
    FrameLoad,
    MemberLineLoad,
    MemberMomentLoad,
    MemberPointLoad,
    MemberTemperatureLoad,
    NodeLoad,
    SupportMovement,
)
from tragwerk.frames.request import LoadCase
from tragwerk.mechanics.arrays import Floats

_GLOBAL: tuple[Direction, ...] = ("X", "Y", "Z")
_LOCAL: tuple[Direction, ...] = ("x", "y", "z")
# Two Gauss points in each of eight parts, which give a linearly varying moment's effect on the nodes exactly.
_COUPLES_AT = [(part + (1 + side / math.sqrt(3)) / 2) / 8 for part in range(8) for side in (-1, 1)]


class LoadedCase(NamedTuple):
    """A load case of the model, with what the file states for it apart from the bars' plain weight."""

    case: LoadCase
    stated: list[DraftAction]


@dataclass
class Loader:
    draft: Draft
    skeleton: Skeleton
    restraints: dict[int, Restraint]
    weight_of: Callable[[Bar], float | None]
    count: int = 0

    @cached_property
    def _carry(self) -> Callable[[Sequence[SurfaceAction]], list[FrameLoad]]:
        # It needs shapely, which is slow to load.
        from tragwerk.exchange.draft.carrying import Carrying

        return Carrying(self.draft, self.skeleton).loads

    def load_case(self, case: Case, name: str) -> LoadedCase:
        self_weight, actions = self._without_self_weight(case)
        actions += self._weight_of_the_rest(case)
        carried = [action for action in actions if isinstance(action, SurfaceAction) and self.draft.carries]
        loads = self._carry(carried) if carried else []
        self.count += len(loads)
        self.draft.context.limits.require("loads", self.count)
        for action in actions:
            if carried and isinstance(action, SurfaceAction):
                continue
            # The balance shows a force that is left out, but no couple, movement or warming.
            with self.draft.attempt_load(action.label, *[case] * (not _is_force(action))):
                added = list(self._loads(action, case))
                self.count += len(added)
                self.draft.context.limits.require("loads", self.count)
                loads += added
        group = case.group[:200] if case.group else None
        loaded = LoadCase(
            id=name, loads=loads, self_weight=self_weight, action=case.action, group=group, category=case.category
        )
        return LoadedCase(loaded, actions)

    def _weight_of_the_rest(self, case: Case) -> list[DraftAction]:
        """The weight of the surfaces, in a case that has the weight of the whole structure."""
        weights: list[DraftAction] = []
        for action in case.actions:
            if isinstance(action, WeightAction) and action.bar is None:
                unknown = [surface.label for surface in self.draft.surfaces if surface.weights is None]
                case.unmeasured += [f"The weight of {thing}" for thing in unknown + self.draft.members_left_out]
                weights += [
                    AreaAction(f"The weight of {surface.label}", surface, face, action.vector * weight)
                    for surface in self.draft.surfaces
                    for face, weight in surface.weights or ()
                    if weight
                ]
        return weights

    def _without_self_weight(self, case: Case) -> tuple[bool, list[DraftAction]]:
        """Whether each bar's plain weight acts, and the actions that remain beside that."""
        plain: dict[Bar | None, DraftAction] = {
            action.bar: action
            for action in case.actions
            if isinstance(action, WeightAction) and norm(action.vector - DOWN) < ROUNDING
        }
        if None in plain:
            covered = {id(plain[None])}
        elif all(bar in plain for bar in self.skeleton.pieces):
            covered = set(map(id, plain.values()))
        else:
            covered = set()
        return bool(covered), [action for action in case.actions if id(action) not in covered]

    def _loads(self, action: DraftAction, case: Case) -> Iterator[FrameLoad]:
        match action:
            case NodeAction():
                return self._on_node(action)
            case PointAction():
                return self._at_point(action)
            case LineAction():
                return self._couples(action) if action.couple else self._along(action)
            case ThermalAction():
                return self._warming(action)
            case WeightAction():
                return self._weight(action, case)
        raise Unsupported("loads on surfaces reach the bars only if 'surfaces' is 'loads'")

    def _on_node(self, action: NodeAction) -> Iterator[FrameLoad]:
        node = self.skeleton.node_of[action.point]
        if node not in self.skeleton.node_ids:
            raise Unsupported(NO_MEMBER)
        if not action.movement:
            forces = {NODE_FORCES[index]: value for index, value in _six(action.values)}
            yield NodeLoad(node=self.skeleton.node_ids[node], label=None, **forces)
            return
        held = self.restraints.get(node)
        moves = _six((action.values.reshape(2, 3) @ held.axes.T).ravel()) if held else []
        if not held or any(held.stiffness[index] != RIGID for index, _ in moves):
            raise Unsupported("it moves a freedom that no support fixes")
        if moves:
            movements = {str(FREEDOMS[index]): value for index, value in moves}
            yield SupportMovement(node=self.skeleton.node_ids[node], label=None, **movements)

    def _at_point(self, action: PointAction) -> Iterator[FrameLoad]:
        pieces = self._pieces(action.bar)
        piece = next((piece for piece in pieces if action.at <= piece.span[1]), pieces[-1])
        kind = MemberMomentLoad if action.couple else MemberPointLoad
        for direction, value in _directions(action.vector, action.bar, action.local):
            yield kind(member=piece.id, at=_on_piece(action.at, piece), direction=direction, value=value)

    def _along(self, action: LineAction) -> Iterator[FrameLoad]:
        (near, far), (first, last) = action.span, action.values
        directions = _directions(action.direction, action.bar, action.local)
        projected = action.projected and len(directions) == 1
        for piece, start, end in self._covered(action.bar, action.span):
            seen = self._seen(piece, action.direction) if action.projected and not projected else 1.0
            value, value_end = (seen * (first + (last - first) * (at - near) / (far - near)) for at in (start, end))
            begins, ends = _on_piece(start, piece), _on_piece(end, piece)
            for direction, share in directions if (value or value_end) and begins < ends else ():
                yield MemberLineLoad(
                    member=piece.id,
                    direction=direction,
                    value=value * share,
                    value_end=None if first == last else value_end * share,
                    start=begins or None,
                    end=None if ends == piece.length else ends,
                    projected=projected,
                )

    def _couples(self, action: LineAction) -> Iterator[FrameLoad]:
        (near, far), (first, last), count = action.span, action.values, len(_COUPLES_AT)
        text = f"a distributed moment became {count} couples on each member. Reactions and end forces are exact."
        self.draft.findings.approximated(action.label, text)
        for piece, start, end in self._covered(action.bar, action.span):
            length = (end - start) * (self._seen(piece, action.direction) if action.projected else 1.0)
            for at in (start + (end - start) * share for share in _COUPLES_AT):
                couple = action.direction * (first + (last - first) * (at - near) / (far - near)) * length / count
                yield from self._at_point(PointAction(action.label, action.bar, at, couple, action.local, couple=True))

    def _seen(self, piece: Piece, direction: Floats) -> float:
        """The share of a piece's length that is seen along a direction."""
        return norm(cross(self.skeleton.chord(piece), direction)) / (piece.length * norm(direction))

    def _warming(self, action: ThermalAction) -> Iterator[FrameLoad]:
        _, across, upward = (turned(action.bar.twist) @ [0.0, action.gradient_y, action.gradient_z]).tolist()
        if abs(across) > ROUNDING:
            self.draft.findings.left_out(f"The gradient along y of {action.label}", "only that along z can be held")
        for piece, start, end in self._covered(action.bar, action.span):
            share = (end - start) / (piece.span[1] - piece.span[0])
            yield MemberTemperatureLoad(member=piece.id, uniform=action.uniform * share, gradient=upward * share)

    def _weight(self, action: WeightAction, case: Case) -> Iterator[FrameLoad]:
        text = (
            "not the plain weight of all members, so it became line loads. These will not follow a change of section."
        )
        self.draft.findings.approximated(action.label, text)
        for bar in [action.bar] if action.bar else self.skeleton.pieces:
            weight = self.weight_of(bar)
            if weight is None:
                self.draft.findings.left_out(f"{action.label} on {bar.label}", "the member's weight is unknown")
                case.unmeasured.append(f"{action.label} on {bar.label}")
                continue
            yield from self._along(LineAction(action.label, bar, (0, bar.length), action.vector, (weight,) * 2, False))

    def _pieces(self, bar: Bar) -> list[Piece]:
        if bar not in self.skeleton.pieces:
            raise Unsupported("its member is not imported")
        return self.skeleton.pieces[bar]

    def _covered(self, bar: Bar, span: tuple[float, float]) -> Iterator[tuple[Piece, float, float]]:
        for piece in self._pieces(bar):
            start, end = max(span[0], piece.span[0]), min(span[1], piece.span[1])
            if end - start > ROUNDING * bar.length:
                yield piece, start, end


def _is_force(action: DraftAction) -> bool:
    if isinstance(action, NodeAction):
        return not action.movement and not action.values[3:].any()
    return not isinstance(action, ThermalAction) and not getattr(action, "couple", False)


def _six(values: Floats) -> list[tuple[int, float]]:
    return [(first + axis, value) for first in (0, 3) for axis, value in components(values[first : first + 3])]


def _directions(vector: Floats, bar: Bar, local: bool) -> list[tuple[Direction, float]]:
    names, vector = (_LOCAL, turned(bar.twist) @ vector) if local else (_GLOBAL, vector)
    return [(names[axis], value) for axis, value in components(vector)]


def _on_piece(at: float, piece: Piece) -> float:
    """A distance along the bar as one along the piece, whose ends may have moved in merging."""
    near, far = piece.span
    share = (at - near) / (far - near) if far > near else 0.0
    return 0.0 if share < ROUNDING else piece.length if share > 1 - ROUNDING else share * piece.length
