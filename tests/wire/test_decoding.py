import json

import pytest

from tests.support import post, refused
from tragwerk.frames.request import FrameRequest
from tragwerk.frames.routes import PORTAL
from tragwerk.wire.decoding import decode
from tragwerk.wire.errors import Refusal

TEXT = json.dumps(PORTAL | {"combinations": [{"id": "Größe: 1", "factors": {"G": 1}}]}, ensure_ascii=False)


def refusal(body):
    with pytest.raises(Refusal) as caught:
        decode(body if isinstance(body, bytes) else json.dumps(PORTAL | body).encode(), FrameRequest)
    return caught.value.problem()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_encodings_read_alike(encoding):
    assert decode(TEXT.encode(encoding), FrameRequest).combinations[0].id == "Größe: 1"


@pytest.mark.parametrize(
    ("body", "phrase"),
    [
        (b" ", "empty"),
        (b'{\n  "nodes": [1,]\n}', "line 2, column 1"),
        (b'{"stations": "2", "nodes": [', "line 1, column 29"),
        (TEXT.encode("cp1252"), "Windows-1252"),
        (b'{"stations": NaN}', "finite"),
        (b'{"nodes": [{"id": "\\ud800"}]}', "surrogate"),
        (b'{"nodes":' + b"[" * 100_000, "nested"),
        (b'{"stations": ' + b"9" * 5000 + b"}", "digits"),
        (TEXT.encode("utf-16")[:-1], "UTF-16"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_body_is_malformed_and_says_why(body, phrase):
    problem = refusal(body)
    assert (problem.status, problem.code) == (400, "malformed-request")
    assert phrase in problem.detail


def load(**fields):
    return {"load_cases": [{"id": 1, "loads": [fields]}]}


@pytest.mark.parametrize(
    ("body", "pointer", "phrase"),
    [
        ({"station": 3}, "/station", "Did you mean 'stations'?"),
        ({"a/b~": 3}, "/a~1b~0", "Unknown field"),
        ({"stations": "3"}, "/stations", "Expected an integer, got the string '3'"),
        ({"stations": True}, "/stations", "got true"),
        ({"stations": 1}, "/stations", "at least 2"),
        ({"analysis": "Linear"}, "/analysis", "Did you mean 'linear'?"),
        ({"units": {"force": "KN"}}, "/units/force", "'kN'"),
        ({"nodes": [{"x": 1}]}, "/nodes/0/id", "required"),
        ({"combinations": [{"id": 1, "factors": {"G": "1"}}]}, "/combinations/0/factors/G", "a number"),
        (load(node="B"), "/load_cases/0/loads/0/type", "required"),
        (load(type="nodal", node="B"), "/load_cases/0/loads/0/type", "Did you mean 'node'?"),
        (load(type="node", node="B", Fz=1), "/load_cases/0/loads/0/Fz", "'fz'"),
        (b"[]", "", "Expected an object"),
        (TEXT.replace('"fx": 10', '"fx": 10, "fx": 5').encode(), "/load_cases/1/loads/0/fx", "twice"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_misfit_is_invalid_with_its_pointer_and_a_cure(body, pointer, phrase):
    problem = refusal(body)
    assert (problem.code, problem.errors[0].pointer) == ("invalid-request", pointer)
    assert phrase in problem.errors[0].message


def test_all_faults_are_listed_at_once():
    assert [fault.pointer for fault in refusal({"nodes": [], "stations": 0}).errors] == ["/nodes", "/stations"]


def test_a_whole_float_serves_as_an_integer_and_a_fraction_does_not():
    truss = {"span": 24, "panels": 6, "height": 3, "web": "pratt"}
    request = {"truss": truss, "dead": [{"type": "distributed", "chord": "bottom", "value": 10.0}]}
    path = "/v1/trusses/analyze"
    assert post(path, request | {"truss": truss | {"panels": 6.0}}) == post(path, request)
    assert refused(path, request | {"truss": truss | {"panels": 6.5}})["errors"][0]["pointer"] == "/truss/panels"
    wrong_elsewhere = refused(path, request | {"truss": truss | {"panels": 6.0, "web": "?"}})
    assert [error["pointer"] for error in wrong_elsewhere["errors"]] == ["/truss/web"]


@pytest.mark.parametrize("value", [float("nan"), float("inf"), float("-inf")])
def test_a_number_that_is_not_finite_is_refused_at_its_place(value):
    problem = refused("/v1/beams/analyze", {"beam": {"length": 6, "supports": [{"at": 0}, {"at": value}]}})
    assert (problem["status"], problem["errors"][0]["pointer"]) == (400, "/beam/supports/1/at")
