import pytest

from tests.support import refused
from tests.trusses.building import (
    FINK,
    PANEL,
    PIN_AND_ROLLER,
    QUEEN_POST,
    TRUSS,
    VIERENDEEL,
    case,
    custom,
    on_node,
    point,
    properties,
    uniform,
)

PRATT = {"span": 12, "panels": 4, "height": 2}
COUNTERED = {**PRATT, "counters": "tension"}
QUEEN = {"bays": [3, 3, 3], "height": 2}
CROSSED = custom(PANEL, "AB BC CD DA AC BD", PIN_AND_ROLLER, top="DC")
LINE = {"id": "d", "of": "/bars/top1/force", "chord": "top"}


def refusal(path, request):
    problem = refused(path, request)
    return problem["code"], problem["errors"][0]["pointer"]


@pytest.mark.parametrize(
    ("geometry", "field"),
    [
        ({**PRATT, "panels": 0}, "panels"),
        ({**PRATT, "panels": None}, "panels"),
        ({**PRATT, "panels": [3, 3]}, "span"),
        ({"panels": [3, 1e-9], "height": 2}, "panels/1"),
        ({**PRATT, "span": None}, "span"),
        ({**PRATT, "height": None}, "height"),
        ({**PRATT, "height": 1e-9}, "height"),
        ({**PRATT, "apex": 2}, "apex"),
        ({**PRATT, "form": "triangular", "apex": 5}, "apex"),
        ({**PRATT, "form": "triangular", "panels": 5}, "apex"),
        ({**PRATT, "form": "parabolic", "panels": 1}, "panels"),
        ({**PRATT, "form": "trapezoidal", "end_panels": 3}, "end_panels"),
        ({**PRATT, "form": "triangular", "web": "warren"}, "web"),
        ({**COUNTERED, "web": "warren"}, "counters"),
        ({"form": "polygonal", "span": 6, "panels": 2, "depths": [0, 1]}, "depths"),
        ({"form": "polygonal", "span": 6, "panels": 2, "depths": [1, 0, 1]}, "depths/1"),
        ({"form": "polygonal", "span": 6, "panels": 1, "depths": [0, 0]}, "depths"),
        ({**FINK, "counters": "tension"}, "counters"),
        ({**FINK, "supports": None}, "supports"),
        ({**FINK, "supports": [{"node": "Q"}]}, "supports/0/node"),
        ({**FINK, "bars": [*FINK["bars"], {"id": "AB", "start": "A", "end": "C"}]}, "bars/11/id"),
        ({**FINK, "bars": [*FINK["bars"], {"id": "x", "start": "A", "end": "A"}]}, "bars/11/end"),
        ({**FINK, "nodes": [*FINK["nodes"], {"id": "Q", "x": 20}]}, "nodes/7"),
        ({**FINK, "nodes": [*FINK["nodes"], {"id": "Q", "y": 2}]}, "nodes/7/y"),
        ({**FINK, "chords": {"top": ["A", "C", "B"]}}, "chords/top/2"),
    ],
)
def test_a_wrong_dimension_is_refused_with_its_pointer(geometry, field):
    assert refusal(TRUSS, {"truss": geometry, "dead": [uniform(1, "top")]}) == ("invalid-request", f"/truss/{field}")


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ({"dead": []}, "/dead"),
        ({"dead": [uniform(1)]}, "/dead/0/chord"),
        ({"dead": [point(1, 12.5, "top")]}, "/dead/0/at"),
        ({"live": [uniform(1, "top", start=5, end=4)]}, "/live/0/end"),
        ({"live": [uniform(1, "top", start=12)]}, "/live/0/start"),
        ({"live": [{"type": "node", "node": "T1"}]}, "/live/0"),
        ({"cases": [case("w", on_node("T9", 1))]}, "/cases/0/loads/0/node"),
        ({"cases": [case(1, on_node("T1", 1)), case("1", on_node("T2", 1))]}, "/cases/1/id"),
        ({"cases": [case("live", on_node("T1", 1))]}, "/cases/0/id"),
        ({"plan_for": "wind"}, "/plan_for"),
        ({"sections": {"diagonals": "IPE200"}}, "/sections/diagonals"),
        ({"sections": {"top": "IPE201"}}, "/sections/top"),
        ({"influence_lines": [{**LINE, "of": "/deflection/B1"}]}, "/influence_lines/0/of"),
        ({"influence_lines": [{**LINE, "positions": [1, 13]}]}, "/influence_lines/0/positions/1"),
        ({"influence_lines": [LINE, LINE]}, "/influence_lines/1/id"),
        ({"truss": COUNTERED, "influence_lines": [LINE]}, "/influence_lines"),
        ({"truss": COUNTERED, "live_placement": "stretches"}, "/live_placement"),
        ({"truss": COUNTERED, "live": [uniform(1, "top"), on_node("B1", 1)]}, "/live/1/node"),
        ({"truss": CROSSED}, "/sections"),
        ({"truss": CROSSED, "sections": {"default": properties(Iy=1)}}, "/sections/default"),
        ({"truss": CROSSED, "dead": [uniform(1, "bottom")]}, "/dead/0/chord"),
    ],
)
def test_a_wrong_load_section_or_line_is_refused_with_its_pointer(fields, pointer):
    assert refusal(TRUSS, {"truss": PRATT, "dead": [uniform(1, "top")], **fields}) == ("invalid-request", pointer)


def test_a_panel_without_a_diagonal_is_a_mechanism_that_names_its_nodes():
    code, pointer = refusal(TRUSS, {"truss": custom(PANEL, "AB BC CD DA", PIN_AND_ROLLER), "dead": [on_node("C", 1)]})
    assert code == "unstable-structure"
    assert pointer in ("/truss/nodes/2", "/truss/nodes/3")


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ({"frame": {**QUEEN, "bays": [3]}}, "/frame/bays"),
        ({"frame": {**QUEEN, "height": [2, 2, 2]}}, "/frame/height"),
        ({"frame": {**QUEEN, "drop": 3}}, "/frame/drop"),
        ({"frame": {**QUEEN, "type": "strutted", "drop": 2}}, "/frame/drop"),
        ({"dead": [uniform(1, "top")]}, "/dead/0/chord"),
        ({"live": [on_node("B1", horizontal=1)]}, "/live/0/horizontal"),
        ({"axial": "elastic", "sections": {"beam": "IPE200"}}, "/sections"),
        ({"sections": {"beam2": "IPE200"}}, "/sections/beam2"),
    ],
)
def test_a_wrong_queen_post_frame_is_refused_with_its_pointer(fields, pointer):
    assert refusal(QUEEN_POST, {"frame": QUEEN, "dead": [uniform(1)], **fields}) == ("invalid-request", pointer)


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ({"girder": {**PRATT, "height": None}}, "/girder/height"),
        ({"girder": {**PRATT, "depths": [1] * 5}}, "/girder/depths"),
        ({"girder": {"panels": [3, 3], "depths": [1, 1]}}, "/girder/depths"),
        ({"girder": {"panels": [3, 3], "depths": [0, 1, 1]}}, "/girder/depths/0"),
        ({"sections": {"top": "IPE200"}}, "/sections"),
        ({"axial": "elastic"}, "/sections"),
    ],
)
def test_a_wrong_vierendeel_girder_is_refused_with_its_pointer(fields, pointer):
    assert refusal(VIERENDEEL, {"girder": PRATT, "dead": [uniform(1, "top")], **fields}) == ("invalid-request", pointer)


@pytest.mark.parametrize(
    ("path", "fields", "limit"),
    [
        (TRUSS, {"truss": {**PRATT, "panels": 10**12}}, "panels"),
        (TRUSS, {"truss": {**COUNTERED, "panels": 1000}}, "work"),
        (TRUSS, {"truss": COUNTERED, "cases": [case(i, on_node("T1", 9)) for i in range(40)]}, "load_cases"),
        (VIERENDEEL, {"girder": {**PRATT, "span": 2000, "panels": 1000}}, "work"),
        (QUEEN_POST, {"frame": {**QUEEN, "bays": [1] * 200}, "live": [uniform(1)]}, "work"),
    ],
)
def test_a_short_request_for_huge_work_is_refused_by_a_named_limit(path, fields, limit):
    problem = refused(path, {"live": [uniform(1, "top")], **fields})
    assert problem["code"] == "limit-exceeded"
    assert f"'{limit}'" in problem["detail"]
