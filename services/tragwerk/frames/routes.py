"""This package's rows of the table."""

from tragwerk.frames.analysis import analyze_frame
from tragwerk.frames.request import FrameRequest
from tragwerk.frames.response import FrameResponse
from tragwerk.frames.table_fields import FrameTablesRequest, FrameTablesResponse
from tragwerk.frames.tables import tabulate_frame
from tragwerk.wire.routes import Calculation, Route

PORTAL = {
    "nodes": [
        {"id": "A", "x": 0, "z": 0},
        {"id": "B", "x": 0, "z": 4},
        {"id": "C", "x": 8, "z": 4},
        {"id": "D", "x": 8, "z": 0},
    ],
    "members": [
        {"id": "left", "start": "A", "end": "B", "section": "HEB200", "material": "S235"},
        {"id": "girder", "start": "B", "end": "C", "section": "IPE300", "material": "S235"},
        {"id": "right", "start": "D", "end": "C", "section": "HEB200", "material": "S235"},
    ],
    "supports": [{"node": "A", "fix": ["ux", "uz"]}, {"node": "D", "fix": ["ux", "uz"]}],
    "load_cases": [
        {
            "id": "G",
            "action": "permanent",
            "self_weight": True,
            "loads": [{"type": "distributed", "member": "girder", "direction": "Z", "value": -8}],
        },
        {"id": "W", "action": "wind", "loads": [{"type": "node", "node": "B", "fx": 10}]},
    ],
    "combinations": [{"id": "ULS", "factors": {"G": 1.35, "W": 1.5}}],
    "stations": 5,
}

_ANALYSIS = Calculation(
    path="/v1/frames/analyze",
    name="frames.analyze",
    summary="Analyse a plane or space frame",
    description="Displacements, reactions and member forces of any bar model, to first or second order, with "
    "one-way members, combinations, their envelope and buckling factors. A mechanism is refused and explained.",
    request=FrameRequest,
    response=FrameResponse,
    function=analyze_frame,
    example=PORTAL,
)

ROUTES: tuple[Route, ...] = (
    _ANALYSIS,
    Calculation(
        path="/v1/frames/tables",
        name="frames.tables",
        summary="Analyse a frame, and answer with arrays",
        description="The values, warnings and refusals of `/v1/frames/analyze`, as arrays over the results, nodes and "
        "members. A large answer is less than half the size, and much quicker to write and to read.",
        request=FrameTablesRequest,
        response=FrameTablesResponse,
        function=tabulate_frame,
        shown_as=_ANALYSIS,
        example={**PORTAL, "output": ["displacements", "reactions", "members"]},
    ),
)
