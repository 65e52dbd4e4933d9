"""Ratings and fatigue lives that other methods and programs computed. Each case names its source."""

import json
from pathlib import Path

import pytest

from tests.support import post, resolve

CASES = json.loads(Path(__file__).with_name("reference_cases.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_answer_is_that_of_the_source(case):
    answer = post(case["path"], case["request"])
    for expected in case["expect"]:
        found = resolve(answer, expected["pointer"])
        if "contains" in expected:
            assert expected["contains"] in json.dumps(found)
        elif not isinstance(expected["value"], int | float):
            assert found == expected["value"], expected["pointer"]
        else:
            tolerance = {"rel": expected.get("rel", 1e-6), "abs": expected.get("abs", 1e-9)}
            assert found == pytest.approx(expected["value"], **tolerance), expected["pointer"]
