"""Requests whose answers come from closed forms or from OpenSees 3.7.1. Each case names its source."""

import json
from pathlib import Path

import pytest

from tests.support import post, refused, resolve

FILES = ["joints_and_ground.json"]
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
