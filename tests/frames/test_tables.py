"""`/v1/frames/tables` holds the very numbers of `/v1/frames/analyze`, which other tests hold to outside values."""

import base64

import msgspec
import numpy as np
import pytest

from tests.frames.models import ALL, PATH, PINNED, frame, jointed_frame, on_member, on_node, random_frame
from tests.support import post, refused
from tragwerk import reports
from tragwerk.calculations import CALCULATIONS

TABLES = "/v1/frames/tables"
BRACED = frame(
    {"A": (0, 0), "B": (0, 3), "C": (4, 3), "D": (4, 0)},
    {name: {"type": "truss"} for name in ("AB", "BC", "CD")}
    | {name: {"type": "tension-only"} for name in ("AC", "BD")},
    {"A": PINNED, "D": PINNED},
    [on_node("B", fx=1e3)],
    combinations=[{"id": "back", "factors": {"L": -1}}],
)
MODELS = {
    **{f"random-{n}d": random_frame(n, n) | {"stations": 4} for n in (2, 3)},
    **{f"jointed-{n}d": jointed_frame(n, n) | {"stations": 3} for n in (2, 3)},
    "second-order": CALCULATIONS[PATH].example | {"analysis": "second-order", "buckling_modes": 2},
    "slack": BRACED,
    "lifted": frame(
        {"A": (0, 0), "B": (4, 0), "C": (8, 0)},
        ["AB", "BC"],
        {"C": {"fix": ["uz"], "one_way": {"uz": "positive"}}, "A": PINNED, "B": PINNED},
        [on_member("AB", -1e3)],
    ),
    "diaphragm-and-stray-node": frame(
        {"A": (0, 0, 0), "B": (0, 0, 3), "M": (2, 0, 3), "S": (9, 9, 9)},
        ["AB"],
        {"A": ALL},
        [on_node("M", fx=1e3)],
        links=[{"id": 1, "type": "diaphragm", "nodes": ["M", "B"]}],
    ),
}


def numbers(array):
    """As nested lists with None."""
    assert len(array) == 2
    if "values" in array:
        return np.array(array["values"], dtype=object).reshape(array["shape"]).tolist()
    flat = np.frombuffer(base64.b64decode(array["bytes"]), "<f8")
    return np.where(np.isnan(flat), None, flat).reshape(array["shape"]).tolist()


def by_id(ids, part, case):
    columns = {name: numbers(array)[case] for name, array in part.items()}
    return {id: {name: column[i] for name, column in columns.items()} for i, id in enumerate(ids)}


def as_result(tables, case):
    name, ids, forces = tables["results"][case], tables["members"], dict(tables["forces"])
    x = numbers(forces.pop("x"))
    members = {id: {"x": along, **own} for along, (id, own) in zip(x, by_id(ids, forces, case).items(), strict=True)}
    for force, part in tables["extremes"].items():
        for id, own in by_id(ids, part, case).items():
            members[id].setdefault("extremes", {})[force] = own
    for id, own in by_id(tables.get("founded_members", ()), tables.get("foundation", {}), case).items():
        members[id]["foundation"] = {axis: along for axis, along in own.items() if along[0] is not None}
    moved = by_id(tables["nodes"], tables["displacements"], case)
    return {
        "displacements": {id: own for id, own in moved.items() if set(own.values()) != {None}},
        "reactions": by_id(tables["supports"], tables["reactions"], case),
        "members": members,
        "equilibrium_residual": numbers(tables["equilibrium_residual"])[case],
        **{part: tables[part][name] for part in ("slack_members", "lifted_supports", "buckling") if part in tables},
    }


@pytest.mark.parametrize("encoding", [{}, {"encoding": "numbers"}], ids=["base64", "numbers"])
@pytest.mark.parametrize("name", MODELS)
def test_the_arrays_hold_the_whole_answer_of_the_analysis(name, encoding):
    request = MODELS[name]
    tables, expected = post(TABLES, request | encoding), post(PATH, request)
    assert ("values" if encoding else "bytes") in tables["equilibrium_residual"]
    assert tables["results"] == list(expected["results"])
    assert [as_result(tables, case) for case in range(len(tables["results"]))] == list(expected["results"].values())
    assert all(tables[field] == expected[field] for field in ("units", "warnings", "envelope"))
    assert tables["nodes"] == [str(node["id"]) for node in request["nodes"]]
    assert tables["supports"] == [str(support["node"]) for support in request["supports"]]


@pytest.mark.parametrize(
    ("output", "parts"),
    [([], set()), (["members"], {"forces"}), (["reactions", "extremes"], {"reactions", "extremes"})],
)
def test_parts_follow_the_output(output, parts):
    answer = post(TABLES, BRACED | {"output": output})
    assert answer.keys() & {"displacements", "reactions", "forces", "extremes", "foundation", "buckling"} == parts
    assert answer["envelope"] is None


@pytest.mark.parametrize("fault", [{"supports": []}, {"load_cases": [], "combinations": []}, {"stations": 10**6}])
def test_the_refusals_are_those_of_the_analysis(fault):
    assert refused(TABLES, BRACED | fault) == refused(PATH, BRACED | fault)


def test_the_analysis_takes_no_encoding():
    assert refused(PATH, BRACED | {"encoding": "numbers"})["errors"][0]["pointer"] == "/encoding"


def test_people_get_the_drawing_of_the_analysis():
    def drawing(route):
        request = route.decode(msgspec.json.encode(BRACED))
        return reports.render(route, request, route.run(request), "svg", "Bracing")

    assert drawing(CALCULATIONS[TABLES]) == drawing(CALCULATIONS[PATH])
