"""The envelopes of a queen-post beam or a Vierendeel girder between its joints, which the answer does not hold."""

from collections.abc import Mapping

import numpy as np

from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.effects import member_force
from tragwerk.mechanics.failures import TooMuchWork
from tragwerk.reports.drawings.member_forces import Trace
from tragwerk.trusses.actions import Actions
from tragwerk.trusses.effects import LayoutEffects
from tragwerk.trusses.envelopes import superpose
from tragwerk.trusses.layout import Layout
from tragwerk.trusses.queen_post import load_queen_post
from tragwerk.trusses.request import QueenPostRequest, VierendeelRequest
from tragwerk.trusses.vierendeel import load_vierendeel
from tragwerk.wire.context import Context
from tragwerk.wire.conversion import to_si
from tragwerk.wire.dimensions import FORCE, MOMENT
from tragwerk.wire.errors import Refusal

_MOST_BEAMS = 160
_STATIONS_IN_ALL = 480
_MOST_POINT_LOADS = 40
_BESIDE = 1e-6


def envelopes_between_joints(request: QueenPostRequest | VierendeelRequest, context: Context) -> Mapping[str, Trace]:
    """`My` and `Vz` at stations of each beam, by the route's own method; nothing if that is too much work."""
    request = to_si(request, context.units)
    loaded = (
        load_queen_post(request, context)
        if isinstance(request, QueenPostRequest)
        else load_vierendeel(request, context)
    )
    layout, actions = loaded.layout, loaded.actions
    if np.count_nonzero(~layout.pinned) > _MOST_BEAMS:
        return {}
    stations = _stations(layout, actions)
    member = np.concatenate([np.full(len(shares), beam) for beam, shares in stations.items()])
    share = np.concatenate(list(stations.values()))
    places = list(zip(member.tolist(), (share * layout.lengths[member]).tolist(), strict=True))
    effects = [[(member_force(beam, name, at), 1.0)] for name in ("My", "Vz") for beam, at in places]
    try:
        found = superpose(LayoutEffects(loaded.structure, layout, effects), actions, context)
    except (Refusal, TooMuchWork):
        return {}
    moment, shear = np.split(found.dead + found.change, 2, axis=1)
    return {
        "My": Trace(member, share, moment / context.units.scale(MOMENT)),
        "Vz": Trace(member, share, shear / context.units.scale(FORCE)),
    }


def _stations(layout: Layout, actions: Actions) -> dict[int, Floats]:
    beams = np.flatnonzero(~layout.pinned).tolist()
    even = np.linspace(0, 1, 1 + int(np.clip(_STATIONS_IN_ALL // len(beams), 4, 24)))
    stations = dict.fromkeys(beams, even)
    points = [point for action in (actions.dead, actions.live, *actions.cases) for point in action.points]
    for beam, at, _ in points[:_MOST_POINT_LOADS]:
        jump = (at / layout.lengths[beam] + np.array([-_BESIDE, _BESIDE])).clip(0, 1)
        stations[beam] = np.union1d(stations[beam], jump)
    return stations
