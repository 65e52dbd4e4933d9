"""Fatigue, against stepped histories that fatpack counts, and against closed forms."""

import fatpack
import numpy as np
import pytest

from tests.bridges.traffic import LINES, STIFF, as_model, beam, random_beam
from tests.support import post, refused, warning_codes
from tragwerk.mechanics.moving.histories import History

FATIGUE = "/v1/bridges/fatigue"
MODULUS = {"type": "properties", "Wy": 2e6}
SIMPLE = {
    "beam": beam(8, 0, 8),
    "section": MODULUS,
    "details": [{"id": "d", "at": 4, "category": 71}],
    "vehicles": [{"id": "v", "traffic": {"axles": [100]}}],
    "future": {"passages": {"v": 1e4}},
}
"""One cycle of 100 MPa in each passage."""


def detail(request):
    return post(FATIGUE, SIMPLE | request)["details"]["d"]


def ranges(passage):
    return [cycles["range"] for cycles in passage["cycles"] for _ in range(round(cycles["count"]))]


def test_the_example_of_astm_e1049_counts_as_a_closed_loop():
    values = np.array([-2.0, 1, -3, 5, -1, 3, -4, 4, -2]) + 2
    assert History(np.arange(9.0), values).ranges().tolist() == [9, 7, 4, 3]


@pytest.mark.parametrize("seed", range(6))
def test_cycles_and_damage_are_those_that_fatpack_finds_in_a_stepped_history(seed):
    random = np.random.default_rng(seed)
    described = random_beam(random)
    length, at = described["length"], described["supports"][0]["at"] + 1.5
    axles, spacings = random.integers(40, 200, 5), random.integers(2, 14, 4) / 2
    direction, way = (("forward", 1), ("backward", -1))[seed % 2]
    traffic = {"axles": axles.tolist(), "spacings": spacings.tolist(), "direction": direction}
    request = {"beam": described, **STIFF, "vehicles": [{"id": "v", "traffic": traffic}]}
    found = detail(request | {"details": [{"id": "d", "at": at, "category": 56, "section": MODULUS}]})["vehicles"]["v"]

    x = np.linspace(0, length, 40 * length + 1)
    effects = [{"id": "M", "type": "moment", "at": at}]
    line = post(LINES, {"beam": described, **STIFF, "effects": effects, "positions": x.tolist()})["lines"]["M"]
    front = np.sort(np.add.outer(np.arange(-30, length + 30, 0.025), [-1e-6, 1e-6]).ravel())
    places = front[:, None] - way * np.cumsum([0, *spacings])
    stress = np.interp(places, x, line["ordinates"], left=0, right=0) @ axles / 2
    loop = np.roll(stress, -stress.argmax())
    expected = np.sort(fatpack.find_rainflow_ranges(np.append(loop, loop[0]), k=2**20))[::-1]
    assert [size for size in ranges(found) if size > 0.1] == pytest.approx(expected[expected > 0.1], abs=0.02)
    curve = fatpack.TriLinearEnduranceCurve(56)
    assert found["damage"] == pytest.approx(curve.find_miner_sum(1.35 * expected), rel=1e-3)


def test_both_sides_of_the_jump_at_a_cantilevers_tip_count():
    found = detail({"beam": beam(10, 0, 8)})["vehicles"]["v"]
    assert found["peaks"][0]["stress"] == pytest.approx([0, 100, -50, 0])
    assert found["peaks"][0]["position"] == pytest.approx([0, 4, 10, 10])
    assert ranges(found) == pytest.approx([150])


def test_of_both_directions_the_more_harmful_counts():
    def damage(direction):
        traffic = {"axles": [40, 150], "spacings": [2.5], "direction": direction}
        request = {"details": [{"id": "d", "at": 2, "category": "E"}], "vehicles": [{"id": "v", "traffic": traffic}]}
        return detail(request)["vehicles"]["v"]["damage"]

    assert damage("both") == max(damage("forward"), damage("backward"))
    assert damage("forward") != pytest.approx(damage("backward"), rel=0.01, abs=0)


@pytest.mark.parametrize(
    ("category", "constant", "threshold"),
    [
        ("A", 250, 24),
        ("B", 120, 16),
        ("B'", 61, 12),
        ("C", 44, 10),
        ("C'", 44, 12),
        ("D", 22, 7),
        ("E", 11, 4.5),
        ("E'", 3.9, 2.6),
    ],
)
def test_aashtos_categories_have_their_constants(category, constant, threshold):
    request = {"units": "us", "section": {"type": "properties", "Wy": 240}}
    found = detail(request | {"details": [{"id": "d", "at": 4, "category": category}]})
    assert found["vehicles"]["v"]["cycles"] == [pytest.approx({"range": 10, "count": 1, "endurance": constant * 1e5})]
    assert found["limit"] == pytest.approx(threshold)


def test_the_life_is_the_year_in_which_the_summed_damage_reaches_one():
    request = {"gamma_Mf": 1, "history": [{"years": 10, "passages": {"v": 2e4}}]}
    found = detail(request | {"future": {"passages": {"v": 1e4}, "growth": 0.03}})
    one = 1 / (2e6 * 0.71**3)
    assert found["damage"] == pytest.approx(2e5 * one)
    sums = 2e5 * one + np.cumsum(1e4 * one * 1.03 ** np.arange(99))
    assert np.ceil(found["remaining_life"]) == (sums >= 1).argmax() + 1
    assert detail({"history": [{"years": 100, "passages": {"v": 1e6}}]})["remaining_life"] == 0


def test_ranges_below_the_cut_off_leave_a_life_without_end():
    answer = post(FATIGUE, SIMPLE | {"vehicles": [{"id": "v", "traffic": {"axles": [20]}}]})
    assert (answer["remaining_life"], answer["governing"], answer["details"]["d"]["below_limit"]) == (None, None, True)


def test_a_model_has_the_stresses_of_the_same_beam():
    vehicles = [{"id": "v", "traffic": {"model": "EN15528", "category": "C3", "wagons": 3}}]
    own = {"id": "d", "category": 71, "fibre": "top"}
    on_beam = detail(
        {"beam": beam(27, 0, 12, 27), "section": "HEB800", "details": [own | {"at": 14}], "vehicles": vehicles}
    )
    request = as_model([0, 12, 27], 1) | {"beam": None, "section": None, "vehicles": vehicles}
    in_model = detail(request | {"details": [own | {"member": 1, "at": 2}]})
    assert in_model["vehicles"]["v"]["peaks"][0]["stress"] == pytest.approx(
        on_beam["vehicles"]["v"]["peaks"][0]["stress"]
    )


def test_a_truss_diagonal_reverses_over_its_net_area():
    described = {"form": "parallel", "span": 16, "panels": 4, "height": 3}
    dead = [{"type": "distributed", "chord": "bottom", "value": 1}]
    model = post("/v1/trusses/analyze", {"truss": described, "dead": dead})["model"]
    plate = {
        "type": "built-up",
        "parts": [{"section": {"type": "rectangle", "b": 10, "h": 120}}],
        "holes": [{"b": 10, "h": 20}],
    }
    request = {"beam": None, "section": None, "model": model, "path": [f"bottom{n}" for n in range(1, 5)]}
    found = detail(request | {"details": [{"id": "d", "member": "diagonal2", "category": 71, "section": plate}]})
    assert ranges(found["vehicles"]["v"]) == pytest.approx([100e3 * (0.25 + 0.5) * 5 / 3 / 1000])


@pytest.mark.parametrize(
    ("change", "code"),
    [({"future": None}, "no-passages"), ({"details": [{"id": "d", "at": 0, "category": 71}]}, "not-rated")],
)
def test_what_gives_no_life_is_warned_of(change, code):
    assert warning_codes(post(FATIGUE, SIMPLE | change)) == {code}


@pytest.mark.parametrize(
    ("traffic", "field"),
    [
        ({"model": "LM1"}, "model"),
        ({"model": "SW/0"}, "model"),
        ({"model": "HS20"}, "model"),
        ({"axles": [1], "lane_load": 1}, "lane_load"),
        ({"axles": [1, 1], "spacings": [[1, 2]]}, "spacings"),
        ({"model": "EN15528", "category": "A"}, "wagons"),
        ({"axles": [1], "drop_relieving_axles": True}, "drop_relieving_axles"),
    ],
)
def test_a_vehicle_that_cannot_pass_is_refused_with_its_pointer(traffic, field):
    problem = refused(FATIGUE, SIMPLE | {"vehicles": [{"id": "v", "traffic": traffic}]})
    assert problem["errors"][0]["pointer"] == f"/vehicles/0/traffic/{field}"


@pytest.mark.parametrize(
    ("change", "pointer"),
    [
        ({"section": None}, "/section"),
        ({"details": [{"id": "d", "category": 71}]}, "/details/0/at"),
        ({"future": {"passages": {"w": 1}}}, "/future/passages/w"),
    ],
)
def test_what_is_missing_is_refused_with_its_pointer(change, pointer):
    assert refused(FATIGUE, SIMPLE | change)["errors"][0]["pointer"] == pointer
