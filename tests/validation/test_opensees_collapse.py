"""Designs of this service, loaded to collapse in OpenSees: of each kind, the one with the least reserve.

`collapse` is the factor on the combinations at which the structure fell. docs/stability.md has the method.
"""

import json
from pathlib import Path

import pytest

from tests.support import post

CASES = json.loads(Path(__file__).with_name("opensees_collapse.json").read_text(encoding="utf-8"))
LEAST_RESERVE = 0.93


def passes(request, factor):
    combinations = [
        each | {"factors": {case: factor * value for case, value in each["factors"].items()}}
        for each in request["model"]["combinations"]
    ]
    model = request["model"] | {"combinations": combinations}
    return post("/v1/frames/design", request | {"model": model, "detail": "governing"})["passes"]


@pytest.mark.parametrize("name", CASES)
def test_a_structure_passes_under_its_design_load_and_fails_beyond_its_collapse_load(name):
    case = CASES[name]
    assert passes(case["request"], 1)
    assert not passes(case["request"], case["collapse"] / LEAST_RESERVE)
