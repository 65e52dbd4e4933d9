"""The further traffic models, against closed forms and against stepping their loads over the influence line."""

import numpy as np
import pytest

from tests.bridges.traffic import LINES, MOVING, beam, statically
from tests.support import post, refused, warning_codes

TWO_SPANS = beam(40, 0, 20, 40)
PIER = {"id": "M", "type": "moment", "at": 20}


def moving(described, traffic, effects=(), **more):
    return post(MOVING, {"beam": described, "traffic": traffic, "effects": list(effects), "stations": 2, **more})


def ordinates(described, effect, step, **more):
    x = np.linspace(0, described["length"], round(described["length"] / step) + 1)
    request = {"beam": described, "effects": [effect], "positions": x.tolist(), **more}
    return x, np.array(post(LINES, request)["lines"]["M"]["ordinates"])


@pytest.mark.parametrize(
    ("traffic", "units", "weight", "length", "impact"),
    [
        ({"model": "Type3"}, "us", 50, 19, 0.33),
        ({"model": "Type3S2"}, "us", 72, 41, 0.33),
        ({"model": "Type3-3"}, "us", 80, 54, 0.33),
        ({"model": "SU4"}, "us", 54, 18, 0.33),
        ({"model": "SU5"}, "us", 62, 22, 0.33),
        ({"model": "SU6"}, "us", 69.5, 26, 0.33),
        ({"model": "SU7"}, "us", 77.5, 30, 0.33),
        ({"model": "EV2"}, "us", 57.5, 15, 0.33),
        ({"model": "EV3"}, "us", 86, 19, 0.33),
        ({"model": "HL-93-fatigue"}, "us", 72, 44, 0.15),
        ({"model": "Cooper-E80"}, "us", 1136, 104, 0),
        ({"model": "SLW60"}, "metric", 600, 3, 0),
        ({"model": "SLW30"}, "metric", 300, 3, 0),
        ({"model": "FLM3"}, "metric", 480, 8.4, 0),
        *(
            ({"model": "FLM4", "lorry": lorry}, "metric", weight, length, 0)
            for lorry, (weight, length) in enumerate([(200, 4.5), (310, 5.5), (490, 11), (390, 11.2), (450, 14.1)], 1)
        ),
    ],
)
def test_vehicles_have_their_published_weight_and_wheelbase(traffic, units, weight, length, impact):
    placed = moving(beam(30, 0, 30), traffic, units=units)["governing"]["moment_max"]
    assert sum(axle["load"] for axle in placed["axles"]) == pytest.approx(weight * (1 + impact))
    assert sum(placed["spacings"]) == pytest.approx(length)


@pytest.mark.parametrize(
    ("category", "tonnes_per_metre"),
    {
        "A": 5,
        "B1": 5,
        "B2": 6.4,
        "C2": 6.4,
        "C3": 7.2,
        "C4": 8,
        "D2": 6.4,
        "D3": 7.2,
        "D4": 8,
        "E4": 8,
        "E5": 8.8,
    }.items(),
)
def test_a_train_of_wagons_without_end_loads_a_long_span_with_its_mass_per_metre(category, tonnes_per_metre):
    middle = {"id": "M", "type": "moment", "at": 60}
    found = moving(beam(120, 0, 120), {"model": "EN15528", "category": category}, [middle])["effects"]["M"]["max"]
    assert found["value"] == pytest.approx(tonnes_per_metre * 9.80665 * 120**2 / 8, rel=0.006)


def test_cooper_e80_on_100_ft_gives_the_table_for_one_rail():
    answer = moving(beam(100, 0, 100), {"model": "Cooper-E80", "factor": 0.5}, units="us")
    assert (answer["moment"]["max"], answer["shear"]["max"]) == pytest.approx((6446.6465, 300.0), rel=1e-5)


@pytest.mark.parametrize("direction", ["forward", "backward"])
@pytest.mark.parametrize(("word", "sign"), [("max", 1), ("min", -1)])
def test_coopers_line_load_follows_the_engines_and_never_leads_them(direction, word, sign):
    described, effect = beam(420, 0, 150, 330, 420), {"id": "M", "type": "moment", "at": 210}
    found = moving(described, {"model": "Cooper-E80", "direction": direction}, [effect], units="us")["effects"]["M"]
    x, line = ordinates(described, effect, 0.05, units="us")
    x, line = (x, sign * line) if direction == "forward" else (x, sign * line[::-1])
    behind = np.cumsum([0, 8, 5, 5, 5, 9, 5, 6, 5, 8, 8, 5, 5, 5, 9, 5, 6, 5])
    front = np.arange(0, 540, 0.25)
    values = np.interp(front[:, None] - behind, x, line, left=0, right=0) @ ([40, *[80] * 4, *[52] * 4] * 2)
    values += 8 * np.interp(front - 109, x, line.clip(min=0).cumsum() * 0.05)
    assert sign * found[word]["value"] == pytest.approx(values.max(), rel=1e-3)
    assert statically({"beam": described, "units": "us"}, effect, found[word], sign) == pytest.approx(
        found[word]["value"]
    )


def test_hs20_on_140_ft_takes_the_truck_for_the_moment_and_the_lane_for_the_shear():
    answer = moving(beam(140, 0, 140), {"model": "HS20"}, units="us")
    assert answer["moment"]["max"] == pytest.approx(1.3 * (72 * (70 - 7 / 3) ** 2 / 140 - 8 * 14), rel=1e-6)
    assert answer["shear"]["max"] == pytest.approx(1.3 * (0.64 * 70 + 26))
    assert [answer["governing"][name]["vehicle"] for name in ("moment_max", "shear_max")] == ["truck", "lane"]
    assert moving(beam(300, 0, 300), {"model": "HS20", "impact": 0}, units="us")["moment"]["max"] == pytest.approx(8550)


def test_hs20_has_a_second_load_in_the_other_span_for_the_pier_moment():
    answer = moving(beam(200, 0, 100, 200), {"model": "HS20", "impact": 0}, units="us")
    assert answer["moment"]["min"] == pytest.approx(-0.64 * 100**2 / 8 - 2 * 18 * 100 / (6 * 3**0.5))
    places = sorted(axle["at"] for axle in answer["governing"]["moment_min"]["axles"])
    assert places == pytest.approx([100 / 3**0.5, 200 - 100 / 3**0.5])


@pytest.mark.parametrize(("model", "load", "length", "gap"), [("SW/0", 133, 15, 5.3), ("SW/2", 150, 25, 7)])
@pytest.mark.parametrize(
    "effect", [PIER, {"id": "M", "type": "moment", "at": 8}, {"id": "M", "type": "shear", "at": 27}]
)
def test_the_blocks_of_sw_stand_whole_where_stepping_finds_them_worst(model, load, length, gap, effect):
    found = moving(TWO_SPANS, {"model": model, "alpha": 1.1}, [effect])["effects"]["M"]
    x, line = ordinates(TWO_SPANS, effect, 0.005)
    area, start = (line[1::2].cumsum() * 0.01), np.arange(-60, 41, 0.01)
    edges = zip((0, length, length + gap, 2 * length + gap), (-1, 1, -1, 1), strict=True)
    values = 1.1 * load * sum(side * np.interp(start + at, x[2::2], area, left=0) for at, side in edges)
    for word, sign in (("max", 1), ("min", -1)):
        assert found[word]["value"] == pytest.approx(sign * (sign * values).max(), rel=1e-4)
        assert statically({"beam": TWO_SPANS}, effect, found[word], sign) == pytest.approx(found[word]["value"])


def test_a_block_longer_than_the_span_gives_the_moment_of_a_uniform_load():
    assert moving(beam(12, 0, 12), {"model": "SW/2", "impact": 0.1})["moment"]["max"] == pytest.approx(1.1 * 150 * 18)


@pytest.mark.parametrize(
    ("width", "axle", "lane"),
    [(3, 300, 27), (5, 300, 32), (5.4, 500, 31.05), (6, 500, 34.5), (7.5, 500, 38.25), (9, 600, 42), (14, 600, 54.5)],
)
def test_a_carriageway_carries_all_its_notional_lanes(width, axle, lane):
    placed = moving(beam(30, 0, 30), {"model": "LM1", "carriageway": width})["governing"]["moment_max"]
    assert (placed["axles"][0]["load"], placed["lane_load"]) == pytest.approx((axle, lane))


def test_lm71_names_sw0_only_on_a_continuous_beam_and_says_what_impact_misses():
    assert warning_codes(moving(TWO_SPANS, {"model": "LM71"})) == {"sw0-not-checked"}
    assert warning_codes(moving({**TWO_SPANS, "hinges": [20]}, {"model": "LM71", "impact": 0.2})) == {
        "impact-on-axles-only"
    }


@pytest.mark.parametrize(
    ("traffic", "pointer"),
    [
        ({"model": "EN15528"}, "category"),
        ({"model": "EN15528", "category": "A", "wagons": 10**9}, "wagons"),
        ({"model": "FLM4"}, "lorry"),
        ({"model": "FLM4", "mix": "long"}, "mix"),
        ({"model": "LM1", "lane": 2, "carriageway": 7}, "carriageway"),
        ({"model": "SU4", "alpha": 1.1}, "alpha"),
    ],
)
def test_a_models_missing_or_foreign_field_is_refused(traffic, pointer):
    assert refused(MOVING, {"beam": TWO_SPANS, "traffic": traffic})["errors"][0]["pointer"] == f"/traffic/{pointer}"
