"""Requests whose answers come from closed forms or from OpenSees 3.7.1. Each case names its source."""

import json
from pathlib import Path

import pytest

from tests.support import post, refused, resolve
from tragwerk import reports
from tragwerk.calculations import CALCULATIONS
from tragwerk.wire.limits import Limits

FILES = ["joints_and_ground.json", "vibration.json"]
CASES = [case for name in FILES for case in json.loads((Path(__file__).parent / name).read_text(encoding="utf-8"))]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_answer_is_that_of_the_source(case):
    answer = (post if case.get("status", 200) == 200 else refused)(case["path"], case["request"])
    for expected in case["expect"]:
        found = resolve(answer, expected["pointer"])
        if "contains" in expected:
            assert expected["contains"] in json.dumps(found), expected
        elif isinstance(expected["value"], int | float):
            assert found == pytest.approx(expected["value"], expected.get("rel", 1e-6), expected.get("abs", 1e-9)), (
                expected
            )
        else:
            assert found == expected["value"], expected


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("ground beam without supports", ["Pressure of the ground", "25 000 kN/m²"]),
        ("strip footing", ["Forces of the ground"]),
        ("continuous beam lifts", ["Lifted supports", "uz only +"]),
        ("two-way slab", ["two-way"]),
        ("prestressed tie", ["prestress 120 kN"]),
        ("edge beam", ["2.5 kN·m/m"]),
        ("two floors as diaphragms, with area", ["diaphragms are shaded", "Mode 4"]),
        ("ladder deck", ["CL4", "Mode 1, 0.969 Hz"]),
    ],
)
def test_the_report_shows_what_the_request_states(name, words):
    case = next(case for case in CASES if case["name"].startswith(name))
    route = CALCULATIONS[case["path"]]
    request = route.decode(json.dumps(case["request"]).encode())
    page = " ".join(reports.render(route, request, route.run(request), "html", None, Limits()).split())
    assert [word for word in words if word not in page] == []
