import json

import httpx
import pytest

from tragwerk.server import batch_lines
from tragwerk.server.picking import pick_from

SQUARE = {"path": "/v1/sections/properties", "request": {"section": {"type": "rectangle", "b": 10, "h": 20}}}


def answer(**line):
    return json.loads(batch_lines.answer(json.dumps({**SQUARE, **line}).encode(), 1).body)


def test_the_service_echoes_meta_and_trims_the_response(server_url):
    line = {**SQUARE, "id": "A", "meta": {"b": 10, "note": "a:b\n"}, "pick": {"area": "/A", "unit": "/units/section"}}
    served = httpx.post(f"{server_url}/v1/batch", content=json.dumps(line), timeout=60).json()
    assert served == {"id": "A", "status": 200, "meta": line["meta"], "response": {"area": 200, "unit": "mm"}}


def test_a_line_without_meta_is_answered_without_it():
    assert list(answer()) == ["id", "status", "response"]


@pytest.mark.parametrize("meta", [0, False, "", [], {"n": 2**70}])
@pytest.mark.parametrize(
    "fault", [{}, {"path": "/v1/none"}, {"request": {"section": float("nan")}}, {"pick": 7}, {"x": 1}]
)
def test_meta_comes_back_whatever_is_wrong_with_the_line(meta, fault):
    answered = answer(id="A", meta=meta, **fault)
    assert (answered["id"], answered["meta"], answered["status"] == 200) == ("A", meta, not fault)


@pytest.mark.parametrize(
    ("pick", "status", "pointer", "cause"),
    [
        ({"a/b": "A"}, 422, "/pick/a~1b", "no JSON Pointer"),
        ({"a": "/~2"}, 422, "/pick/a", "no JSON Pointer"),
        ({"a": "/units/lenght"}, 422, "/pick/a", "Did you mean 'length'"),
        ({"a": "/warnings/0"}, 422, "/pick/a", "It has 0 items"),
        ({"a": "/A/0"}, 422, "/pick/a", "'/A' has no '0'"),
        ({"a": 1}, 422, "/pick/a", "string"),
        (["/A"], 422, "/pick", "object"),
    ],
)
def test_a_bad_pick_is_refused_by_name(pick, status, pointer, cause):
    answered = answer(pick=pick)
    assert (answered["status"], answered["response"]["errors"][0]["pointer"]) == (status, pointer)
    assert cause in answered["response"]["detail"]


def test_a_refusal_is_not_trimmed():
    assert answer(request={}, pick={"area": "/A"})["response"]["errors"][0]["pointer"] == "/section"


def test_pointers_are_those_of_rfc_6901():
    # Section 5 of the RFC.
    document = {"foo": ["bar", "baz"], "": 0, "a/b": 1, "c%d": 2, " ": 7, "m~n": 8, "none": None}
    expected = {"": document, "/foo/0": "bar", "/": 0, "/a~1b": 1, "/c%d": 2, "/ ": 7, "/m~0n": 8, "/none": None}
    picked = pick_from(json.dumps(document).encode(), {pointer: pointer for pointer in expected})
    assert {pointer: json.loads(bytes(value)) for pointer, value in picked.items()} == expected


def test_picking_cannot_multiply_an_answer():
    with pytest.raises(batch_lines.Refusal, match="far larger"):
        pick_from(json.dumps(["x" * 10_000]).encode(), dict.fromkeys(map(str, range(1_000)), ""))
