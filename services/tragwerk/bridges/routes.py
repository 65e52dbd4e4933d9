"""This package's rows of the table."""

from tragwerk.bridges.influence import find_influence_lines
from tragwerk.bridges.moving import find_moving_loads
from tragwerk.bridges.request import InfluenceLinesRequest, MovingLoadsRequest
from tragwerk.bridges.response import InfluenceLinesResponse, MovingLoadsResponse
from tragwerk.bridges.suspension.analysis import analyze_suspension
from tragwerk.bridges.suspension.request import SuspensionRequest
from tragwerk.bridges.suspension.response import SuspensionResponse
from tragwerk.wire.routes import Calculation, Route

_TWO_SPANS = {"length": 50, "supports": [{"at": 0}, {"at": 20}, {"at": 50}]}
_EFFECTS = [{"id": "M", "type": "moment", "at": 8}, {"id": "B", "type": "reaction", "at": 20}]

ROUTES: tuple[Route, ...] = (
    Calculation(
        path="/v1/bridges/influence-lines",
        name="bridges.influence_lines",
        summary="Influence lines of a beam, or of any model along a path",
        description=(
            "The effect of one downward force unit by where it stands, acting directly or through panel points. "
            "Ordinates, zeros, areas and extremes are exact."
        ),
        request=InfluenceLinesRequest,
        response=InfluenceLinesResponse,
        function=find_influence_lines,
        example={"beam": _TWO_SPANS, "effects": _EFFECTS, "positions": [5, 10, 35]},
    ),
    Calculation(
        path="/v1/bridges/moving-loads",
        name="bridges.moving_loads",
        warms_up=False,
        summary="The worst position of a train or a standard's traffic model",
        description=(
            "Trains with variable spacings and a lane load, and the road, rail and fatigue models of EN 1991-2, AASHTO "
            "and others, on a beam or any model. The worst position is found exactly, never by stepping, and is "
            "reported. `combine` adds the permanent loads."
        ),
        request=MovingLoadsRequest,
        response=MovingLoadsResponse,
        function=find_moving_loads,
        example={
            "beam": _TWO_SPANS,
            "effects": _EFFECTS,
            "traffic": {"axles": [60, 120, 120], "spacings": [3.5, [4, 9]], "lane_load": 10},
        },
    ),
    Calculation(
        path="/v1/bridges/suspension",
        name="bridges.suspension",
        warms_up=False,
        summary="A suspension bridge with a stiffening girder or frame",
        description=(
            "One cable with its girder, or with a two-hinged stiffening frame, by the elastic theory or by Melan's "
            "deflection theory: load cases, temperature, slack hangers, influence lines and live-load envelopes."
        ),
        request=SuspensionRequest,
        response=SuspensionResponse,
        function=analyze_suspension,
        example={
            "span": 240,
            "sag": 24,
            "panels": 20,
            "dead_load": 60,
            "material": "S355",
            "theory": "deflection",
            "girder": {"section": {"type": "properties", "A": 150000, "Iy": 6e11, "h": 4000}, "camber": 1.5},
            "cable": {"section": {"type": "properties", "A": 60000}, "material": {"E": 190000, "alpha": 1.2e-5}},
            "backstays": {"length": 90, "angle": 25},
            "towers": {"height": 28},
            "load_cases": [{"id": "half", "loads": [{"type": "distributed", "end": 120, "value": 20}]}],
            "influence_lines": [{"id": "H", "type": "cable_thrust"}, {"id": "M", "type": "moment", "at": 60}],
        },
    ),
)
