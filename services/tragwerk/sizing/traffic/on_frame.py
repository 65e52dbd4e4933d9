"""The traffic of a design, as load cases of its model."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
from msgspec import structs

from tragwerk.bridges.model_bridge import ModelBridge
from tragwerk.bridges.request import BridgeStructure
from tragwerk.bridges.static_loads import frame_loads
from tragwerk.bridges.traffic_loads import TrafficLoads
from tragwerk.bridges.worst_section import worst_of_each
from tragwerk.codes.combinations import VARIABLE
from tragwerk.frames.request import FrameRequest, LoadCase, Member
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.effects import Effect, LoadEffects, Term, member_force
from tragwerk.mechanics.model import FORCES, FREEDOMS, RX, UZ
from tragwerk.sizing.combinations.building import LONGEST_ID, unused_name
from tragwerk.sizing.combinations.effects import LEVERS
from tragwerk.sizing.combinations.frame_cases import with_own_weight
from tragwerk.sizing.design.request import FrameDesignRequest
from tragwerk.sizing.traffic.positions import TrafficPositions, Wanted, extreme_name
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import DISPLACEMENT, FORCE, MOMENT
from tragwerk.wire.errors import invalid

_WORK_OF_A_PIECE = 600
"""Of a beam, in each combination."""
_SHARES = np.linspace(0.0, 1.0, 11)
_STRIPS = (np.arange(10) + 0.5) / 10


class FrameTraffic:
    """`loaded` is the request with a load case for each position so far, in place of its `traffic`."""

    def __init__(self, request: FrameDesignRequest, context: Context) -> None:
        if request.model is None:
            raise invalid("/traffic", "Traffic needs a 'model'. The answer of each truss route has one to give.")
        if request.path is None or request.traffic is None:
            name = "path" if request.path is None else "traffic"
            raise invalid(f"/{name}", "'traffic' and the 'path' that it takes go together. Give both.")
        if request.model.combinations:
            message = "With 'traffic' the combinations are built from each case's 'action'. Leave these out."
            raise invalid("/model/combinations", message)
        self._request, self._model, self._context = request, request.model, context
        self.positions = TrafficPositions(request.traffic, request.code, request.options, context)
        self._ids = {str(case.id) for case in request.model.load_cases}
        self._group = unused_name("traffic", {str(case.group) for case in request.model.load_cases})
        self.names: list[str] = []
        """The load case of each position."""
        self.loaded = self._with([LoadCase(id=unused_name("traffic", self._ids), action="traffic", group=self._group)])

    def place(self, members: Sequence[Member]) -> bool:
        """Add the positions that govern with the sections of these members. False if none is new."""
        request, quiet = self._request, Context(self._context.units, self._context.limits)
        model = structs.replace(self._model, members=list(members), imperfection=None)
        model = with_own_weight(model, request.self_weight, quiet)
        bridge = ModelBridge(BridgeStructure(model=model, path=request.path, loading=request.loading), model, quiet)
        traffic = self.positions.on(bridge)
        bridge.warn_of_unknown_piers(traffic, self._context)
        each = _WORK_OF_A_PIECE * self.positions.combinations_of_one(
            case.action for case in model.load_cases if case.loads
        )
        beams, direct = int(bridge.has("My").sum()), bool(bridge.loaded_directly.any())
        wanted = self._wanted(bridge, traffic)
        if not self.positions.add(traffic, wanted, lambda count, cuts: each * count * (beams + direct * cuts)):
            return False
        taken, cases = set(self._ids), []
        for name, placement in self.positions.placements.items():
            taken.add(name := unused_name(f"T[{name}]"[: LONGEST_ID // 2], taken))
            cases.append(LoadCase(id=name, action="traffic", group=self._group, loads=frame_loads(bridge, placement)))
        self.loaded, self.names = self._with(cases), [str(case.id) for case in cases]
        return True

    def _with(self, cases: list[LoadCase]) -> FrameDesignRequest:
        return with_cases(structs.replace(self._request, options=self.positions.options), self._model, cases)

    def _wanted(self, bridge: ModelBridge, traffic: TrafficLoads) -> Iterator[Wanted]:
        """Each force of each member, its moments together with its normal force, the reactions and the movements."""
        ids = bridge.frame.members.ids
        for loaded in self.positions.loadings(bridge, traffic):
            member_of, normal = loaded.stretches.line, {sign: np.zeros(len(ids), dtype=bool) for sign in (1, -1)}
            for force, sign in product(FORCES, (1, -1)):
                if not bridge.has(force).any():
                    continue
                sections = self.positions.worst_sections(loaded, traffic, force, sign, member_of)
                members, bends = member_of[sections.stretch], force in ("My", "Mz")
                if force == "N":
                    normal[sign][members] = True
                if not len(members):
                    continue
                names = [extreme_name(sign, f"{force} in {ids[member]}") for member in members]
                dimension = MOMENT if FORCES.index(force) >= RX else FORCE
                implied = (normal[1] | normal[-1])[members] & bends
                yield Wanted(names, loaded.lines(force, sections)[0], sign, dimension, implied=implied)
                if bends:
                    yield from _with_normal_force(bridge, force, sign, members, sections.at, normal)
        yield from self._at_nodes(bridge)
        holdings = (*self._request.groups, *self._request.members)
        if any(each.deflection_limit or each.variable_deflection_limit for each in holdings):
            yield from _deflections(bridge, traffic)

    def _at_nodes(self, bridge: ModelBridge) -> Iterator[Wanted]:
        frame, request = bridge.frame, self._request
        held = [
            (int(node), axis) for node in frame.supported for axis in range(6) if frame.model.restrained[node, axis]
        ]
        reactions = LoadEffects.of(Effect("reaction", *each) for each in held)
        names = [f"reaction {FREEDOMS[axis]} at {frame.nodes.ids[node]}" for node, axis in held]
        moved: dict[str, list[Term]] = {}
        for index, limit in enumerate(request.displacement_limits):
            ends = (("node", limit.node, 1.0), ("relative_to", limit.relative_to, -1.0))
            nodes = [(frame.nodes.find(n, f"/displacement_limits/{index}/{f}"), w) for f, n, w in ends if n is not None]
            moved[str(limit.id)] = [(Effect("displacement", n, FREEDOMS.index(limit.component)), w) for n, w in nodes]
        if any(each.drift_limit for each in (*request.groups, *request.members)):
            for member, (start, end) in enumerate(frame.model.ends.tolist()):
                for axis in range(frame.model.dimensions - 1) if frame.model.chords[member, UZ] else ():
                    terms = [(Effect("displacement", end, axis), 1.0), (Effect("displacement", start, axis), -1.0)]
                    moved[f"drift {FREEDOMS[axis]} of {frame.members.ids[member]}"] = terms
        for sign in (1, -1):
            for some, dimension in ((reactions.component < RX, FORCE), (reactions.component >= RX, MOMENT)):
                if len(rows := np.flatnonzero(some)):
                    own = [extreme_name(sign, names[row]) for row in rows]
                    yield Wanted(own, bridge.lines(reactions.take(rows)), sign, dimension)
            if moved:
                lines = bridge.lines(LoadEffects(list(moved.values())))
                yield Wanted([extreme_name(sign, name) for name in moved], lines, sign, DISPLACEMENT)


def with_cases(request: FrameDesignRequest, model: FrameRequest, cases: Sequence[LoadCase]) -> FrameDesignRequest:
    """The request with these load cases, of one group, in place of its traffic."""
    # A variable case without loads, such as a truss's `live`, would triple the combinations beside the traffic.
    idle = {id(case) for case in model.load_cases if case.action in VARIABLE and not (case.loads or case.self_weight)}
    own = [
        structs.replace(case, group=cases[0].group) if cases and id(case) in idle else case for case in model.load_cases
    ]
    model = structs.replace(model, load_cases=[*own, *cases])
    return structs.replace(request, model=model, traffic=None, path=None, loading=None)


def _with_normal_force(
    bridge: ModelBridge, force: str, sign: int, members: Ints, at: Floats, normal: dict[int, Flags]
) -> Iterator[Wanted]:
    """M + N e at the moment's worst sections, with the levers by which a frame's patterns are chosen.

    `normal` tells by member whether the traffic causes a normal force of each sign.
    """
    model, ids = bridge.frame.model, bridge.frame.members.ids
    radius = np.sqrt(np.broadcast_to((model.EIy if force == "My" else model.EIz) / model.EA, model.member_count))
    for lever in (min(LEVERS), *(-each for each in LEVERS)):
        some, word = normal[1 if lever > 0 else -1][members], "tension" if lever > 0 else "compression"
        if places := list(zip(members[some].tolist(), at[some].tolist(), strict=True)):
            sums = [
                [(member_force(member, force, x), 1.0), (member_force(member, "N", x), sign * lever * radius[member])]
                for member, x in places
            ]
            names = [extreme_name(sign, f"{force} in {ids[member]} with {word}") for member, _ in places]
            yield Wanted(names, bridge.lines(LoadEffects(sums)), sign, MOMENT)


def _deflections(bridge: ModelBridge, traffic: TrafficLoads) -> Iterator[Wanted]:
    """The worst station of each beam. It moves with its ends, and by the curvature between them."""
    model, sums = bridge.frame.model, []
    beams = np.flatnonzero(~model.is_bar)
    flexibility = np.broadcast_to(model.lengths**2 / model.EIy * model.axes[:, UZ, UZ], model.member_count)
    for member in beams.tolist():
        start, end = (Effect("displacement", node, UZ) for node in model.ends[member].tolist())
        for share in _SHARES.tolist():
            weights = np.minimum(_STRIPS * (1 - share), share * (1 - _STRIPS)) * flexibility[member] / len(_STRIPS)
            cuts = (member_force(member, "My", at) for at in (_STRIPS * model.lengths[member]).tolist())
            sums.append([(start, share - 1), (end, -share), *zip(cuts, weights.tolist(), strict=True)])
    if sums:
        lines = bridge.lines(LoadEffects(sums))
        for sign in (1, -1):
            worst = worst_of_each(sign * traffic.worst(lines, sign).value, np.arange(len(sums)) // len(_SHARES))
            names = [extreme_name(sign, f"w of {bridge.frame.members.ids[member]}") for member in beams]
            yield Wanted(names, lines.take(worst), sign, DISPLACEMENT)
