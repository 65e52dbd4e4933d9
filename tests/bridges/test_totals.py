"""Permanent loads and traffic in one envelope."""

import numpy as np
import pytest

from tests.bridges.traffic import MOVING, STIFF, as_model, beam, random_beam, random_train
from tests.support import post, warning_codes

FACTORS = {"permanent": 1.35, "permanent_favourable": 0.9, "traffic": 1.5}


@pytest.mark.parametrize(
    ("span", "dead", "width", "moment", "reaction"),
    [(25, 45, 3, -9537.258681, 3846.805759), (30, 120, 7.5, -27924.320366, 9360.60165)],
)
def test_two_spans_under_lm1_agree_with_the_three_moment_equation(span, dead, width, moment, reaction):
    described = beam(2 * span, 0, span, 2 * span, loads=[{"type": "distributed", "value": dead}])
    traffic, combine = {"model": "LM1", "carriageway": width}, {"permanent": 1.35, "traffic": 1.35}
    total = post(MOVING, {"beam": described, "traffic": traffic, "combine": combine})["total"]
    assert (total["moment"]["min"], total["reactions"][1]["max"]) == pytest.approx((moment, reaction), rel=1e-6)


def test_the_permanent_factor_is_the_worse_one_at_each_section():
    loads = [
        {"type": "distributed", "value": 6},
        {"type": "distributed", "value": 4, "action": "surfacing"},
        {"type": "point", "at": 5, "value": 999, "action": "snow"},
    ]
    request = {"beam": beam(12, 0, 12, loads=loads), "traffic": {"axles": [100]}, "combine": FACTORS, "stations": 5}
    answer = post(MOVING, request | {"effects": [{"id": "V", "type": "shear", "at": 3}]})
    total = answer["total"]
    assert warning_codes(answer) == {"loads-ignored"}
    assert total["envelope"]["x"] == [0, 3, 6, 9, 12]
    assert total["envelope"]["shear_min"][1] == pytest.approx(0.9 * 30 - 1.5 * 25)
    assert total["effects"]["V"]["max"] == pytest.approx({"value": 153, "permanent_part": 40.5, "traffic_part": 112.5})
    assert total["moment"] == pytest.approx({"max": 1.35 * 180 + 450, "max_at": 6, "min": 0, "min_at": 0}, abs=1e-6)
    assert total["reactions"][0] == pytest.approx({"at": 0, "max": 1.35 * 60 + 150, "min": 0.9 * 60})


@pytest.mark.parametrize("seed", range(4))
def test_no_section_of_a_fine_envelope_exceeds_the_extremes(seed):
    random = np.random.default_rng(seed)
    described = random_beam(random)
    length = described["length"]
    described["loads"] = [
        {"type": "distributed", "value": 30, "value_end": -20},
        {"type": "point", "at": random.uniform(0, length), "value": random.uniform(-300, 300)},
    ]
    request = {"beam": described, **STIFF, "traffic": random_train(random), "combine": FACTORS, "stations": 150}
    total = post(MOVING, request)["total"]
    for kind in ("moment", "shear"):
        fine = max(total["envelope"][f"{kind}_max"]), min(total["envelope"][f"{kind}_min"])
        size = max(fine[0], -fine[1])
        assert -1e-4 * size <= total[kind]["max"] - fine[0] <= 0.01 * size
        assert -1e-4 * size <= fine[1] - total[kind]["min"] <= 0.01 * size


def test_a_model_has_the_totals_of_the_same_beam():
    common = {"traffic": {"model": "SLW60"}, "combine": FACTORS, "stations": 3}
    described = beam(30, 0, 12, 30, loads=[{"type": "distributed", "value": 20}])
    as_beam = post(MOVING, common | {"beam": described})["total"]
    effects = [{"id": "B", "type": "reaction", "node": 1, "component": "fz"}]
    total = post(MOVING, common | as_model([0, 12, 30], 20) | {"members": "all", "effects": effects})["total"]
    assert total["effects"]["B"]["min"]["value"] == pytest.approx(as_beam["reactions"][1]["min"])
    assert total["members"]["0"]["My"]["min"] == pytest.approx(as_beam["envelope"]["moment_min"][:3], abs=1e-6)
    assert total["members"]["1"]["Vz"]["max"][0] == pytest.approx(as_beam["shear"]["max"])
