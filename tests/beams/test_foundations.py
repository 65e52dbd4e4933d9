"""Beams on elastic ground."""

import numpy as np
import pytest
from pytest import approx

from tests.support import post, refused, warning_codes

PATH = "/v1/beams/analyze"
STIFF = {"section": "HEB300", "material": "S235"}


def test_a_free_beam_sinks_evenly_under_an_even_load():
    beam = {"length": 9, "supports": [], "hinges": [4], "loads": [{"type": "distributed", "value": 50}]}
    answer = post(PATH, {"beam": beam | {"foundations": [{"stiffness": 4000}, {"stiffness": 1000}]}, **STIFF})
    assert (answer["deflection"]["max"], answer["deflection"]["min"]) == approx((10, 10))
    assert (answer["moment"]["max"], answer["moment"]["min"]) == approx((0, 0), abs=1e-9)
    assert answer["foundation"]["force"] == approx(450)
    assert (answer["reactions"], len(answer["spans"]), answer["warnings"]) == ([], 1, [])


@pytest.mark.parametrize("seed", range(4))
def test_supports_and_ground_together_carry_the_load(seed):
    rng = np.random.default_rng(seed)
    start, support, hinge, end = np.sort(rng.uniform(0, 12, 4)).tolist()
    loads = [{"type": "point", "at": float(at), "value": 40} for at in rng.uniform(0, 12, 3)]
    beam = {"length": 12, "supports": [{"at": support, "settlement": 2}], "hinges": [hinge], "loads": loads}
    answer = post(PATH, {"beam": beam | {"foundations": [{"stiffness": 3e4, "start": start, "end": end}]}, **STIFF})
    ground = answer["foundation"]
    assert ground["force"] + answer["reactions"][0]["force"] == approx(120)
    assert start - 1e-9 <= ground["pressure"]["max_at"] <= end + 1e-9
    assert ("foundation-pulls" in warning_codes(answer)) == (ground["pressure"]["min"] < 0)


@pytest.mark.parametrize(
    ("path", "beam", "more", "code", "pointer"),
    [
        (PATH, {}, {}, "invalid-request", "/section"),
        (PATH, {"hinges": [5]}, STIFF, "unstable-structure", "/beam/hinges"),
        (
            PATH,
            {"foundations": [{"stiffness": 1, "start": 4, "end": 2}]},
            STIFF,
            "invalid-request",
            "/beam/foundations/0/end",
        ),
        ("/v1/bridges/moving-loads", {}, STIFF | {"traffic": {"axles": [10]}}, "not-covered", "/beam/foundations"),
        (
            "/v1/sections/select",
            {},
            {"code": "EN1993-1-1", "material": "S235", "families": ["IPE"]},
            "not-covered",
            "/beam/foundations",
        ),
    ],
)
def test_what_ground_cannot_do_is_refused(path, beam, more, code, pointer):
    problem = refused(
        path, {"beam": {"length": 9, "supports": [], "foundations": [{"stiffness": 4000, "end": 4}]} | beam, **more}
    )
    assert (problem["code"], problem["errors"][0]["pointer"]) == (code, pointer)
