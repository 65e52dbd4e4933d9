"""Frames whose joints give way, against results by hand and from other programs. Each case names its source."""

import json
import math
from pathlib import Path

import pytest

from tests.support import post, resolve

CASES = json.loads(Path(__file__).with_name("stability_cases.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", CASES)
def test_a_design_is_within_the_bounds_of_its_source(name):
    answer = post("/v1/frames/design", CASES[name]["request"])
    for expected in CASES[name]["expect"]:
        found = resolve(answer, expected["pointer"])
        if "value" in expected:
            assert found == pytest.approx(expected["value"], rel=expected.get("rel")), expected
        else:
            assert expected["min"] <= found <= expected.get("max", math.inf), expected
