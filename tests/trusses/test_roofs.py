"""Fink and monopitch trusses and loads square to a chord, against the method of joints and plain statics."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest

from tests.support import post, refused
from tests.trusses.building import (
    FORMS,
    QUEEN_POST,
    TRUSS,
    VIERENDEEL,
    case,
    close,
    forces,
    rectangle,
    truss,
    uniform,
    vierendeel,
)

FINK = {"form": "triangular", "web": "fink", "span": 10, "panels": 4, "height": 2.5}
MONOPITCH = {"form": "triangular", "span": 8, "panels": 4, "height": 2}


def square(value, chord="top", **extent):
    return uniform(value, chord, normal=True, **extent)


def test_a_fink_truss_has_the_forces_of_the_method_of_joints():
    answer = truss(FINK, dead=[uniform(1.5, "top")])
    load, sine, web = 1.5 * 2.5, 1 / math.sqrt(5), 1.5 * 2.5 * math.sqrt(13) / 4
    rafters = {"top1": -1.5 * load / sine, "top2": -1.25 * load / sine}
    assert forces(answer) == close(
        rafters
        | {"top3": rafters["top2"], "top4": rafters["top1"], "bottom1": 3 * load, "bottom2": 2 * load}
        | {"bottom3": 3 * load, "diagonal1": -web, "diagonal2": web, "diagonal3": web, "diagonal4": -web}
    )
    assert list(answer["nodes"]) == ["B0", "B1", "B2", "B3", "T1", "T2", "T3"]


@pytest.mark.parametrize("panels", [4, 6, 10])
def test_the_diagonals_of_a_fink_truss_zigzag_from_the_first_rafter_joint(panels):
    bars = truss(FINK | {"panels": panels}, dead=[uniform(1, "top")])["bars"]
    path = [f"{row}{i}" for i in range(1, panels) for row in "TB"][:-1]
    diagonals = [(bar["start"], bar["end"]) for name, bar in bars.items() if name.startswith("diagonal")]
    assert diagonals == list(pairwise(path))
    assert len(bars) == panels + (panels - 1) + (2 * panels - 4)


@pytest.mark.parametrize("web", ["pratt", "howe"])
def test_a_monopitch_truss_is_the_mirror_of_its_opposite(web):
    rising, falling = (forces(truss(MONOPITCH | {"apex": a, "web": web}, dead=[uniform(3, "top")])) for a in (4, 0))
    # The eaves pass 12 − 3 kN into a slope of 1 in 4.
    assert (rising["bottom1"], rising["top1"]) == close((36, -9 * math.sqrt(17)))
    for name, force in rising.items():
        family, number = name[:-1], int(name[-1])
        assert falling[f"{family}{(4 if family == 'vertical' else 5) - number}"] == close(force)
    assert (rising["diagonal2"] > 0) == (web == "pratt")


def test_a_monopitch_of_one_panel_is_a_triangle():
    answer = truss(MONOPITCH | {"panels": 1, "apex": 1}, dead=[uniform(3, "top")])
    assert forces(answer) == close({"top1": 0, "bottom1": 0, "vertical1": -12})


def test_wind_on_one_slope_has_the_forces_of_the_method_of_joints():
    answer = truss(FINK | {"span": 15, "panels": 6, "height": 3}, dead=[square(2, end=7.5)])
    # 15 kN down at x = 3.75 and 6 kN to the right at z = 1.5.
    right = (15 * 3.75 + 6 * 1.5) / 15
    assert answer["reactions"]["B5"]["vertical"]["dead"] == close(right)
    assert answer["reactions"]["B0"]["horizontal"]["dead"] == close(-6)
    found = forces(answer)
    assert (found["bottom5"], found["top6"]) == close((right * 2.5, -right * math.hypot(2.5, 1)))
    assert (found["bottom1"], found["diagonal8"]) == close((25.375, 0))


@pytest.mark.parametrize("geometry", [form for form in FORMS if form.get("web") != "warren"])
@pytest.mark.parametrize(("chord", "inward"), [("top", 1), ("bottom", -1)])
def test_a_pressure_on_any_chord_has_the_resultant_of_one_on_the_straight_line_between_its_ends(
    geometry, chord, inward
):
    answer = truss(geometry, dead=[uniform(1, chord)])
    loaded = [answer["nodes"][load["node"]] for load in answer["model"]["load_cases"][0]["loads"]]
    x, z = np.array(sorted((node["x"], node["z"]) for node in loaded)).T
    ends = np.sort(np.random.default_rng(len(x)).uniform(0, x[-1], 2))
    heights = np.interp(ends, x, z)
    answer = truss(geometry, dead=[square(3, chord, start=float(ends[0]), end=float(ends[1]))])
    left, right = answer["reactions"].values()
    push, weight = 3 * inward * np.diff(heights)[0], 3 * inward * np.diff(ends)[0]
    assert left["horizontal"]["dead"] == close(-push)
    assert right["vertical"]["dead"] * x[-1] == close(weight * ends.mean() + push * heights.mean())


def test_on_a_level_chord_a_pressure_is_a_weight_beyond_its_last_nodes_too():
    warren = {"span": 12, "panels": 4, "height": 2, "web": "warren"}
    assert forces(truss(warren, dead=[square(2)])) == close(forces(truss(warren, dead=[uniform(2, "top")])))


def test_live_loads_of_different_directions_are_placed_apart():
    loads = [uniform(2, "top"), square(1.5), square(1, "bottom")]
    together, apart = truss(FINK, live=loads), [truss(FINK, live=[load]) for load in loads]
    for bound in ("max", "min"):
        assert forces(together, bound) == close({n: sum(forces(a, bound)[n] for a in apart) for n in together["bars"]})


def test_a_pressure_bends_the_sloping_chord_of_a_vierendeel_girder_as_in_its_model():
    rng = random.Random(3)
    girder = {"span": 12, "panels": 4, "depths": [rng.uniform(1, 3) for _ in range(5)]}
    loads = [square(4, start=1, end=10), square(-2, "bottom", end=5)]
    answer = vierendeel(girder, cases=[case("wind", *loads)], sections={"default": rectangle(200, 300)}, material="C24")
    rise = np.diff(np.interp([1, 10], [0, 3, 6, 9, 12], girder["depths"]))[0]
    assert answer["reactions"]["B0"]["horizontal"]["cases"]["wind"] == close(-4 * rise)
    assert sum(support["vertical"]["cases"]["wind"] for support in answer["reactions"].values()) == close(36 + 10)
    solved = post("/v1/frames/analyze", answer["model"])["results"]["wind"]["members"]
    for name, member in answer["members"].items():
        assert solved[name]["My"][-1] == close(member["end"]["M"]["cases"]["wind"])


@pytest.mark.parametrize(
    ("path", "request_", "pointer"),
    [
        (TRUSS, {"truss": FINK | {"panels": 5, "apex": 2}}, "/truss/panels"),
        (TRUSS, {"truss": FINK | {"panels": 2}}, "/truss/panels"),
        (TRUSS, {"truss": FINK | {"form": "parallel"}}, "/truss/web"),
        (TRUSS, {"truss": FINK | {"apex": 0}}, "/truss/apex"),
        (TRUSS, {"truss": FINK | {"counters": "tension"}}, "/truss/counters"),
        (TRUSS, {"truss": MONOPITCH | {"apex": 5}}, "/truss/apex"),
        (TRUSS, {"truss": FINK, "live": [square(1)], "live_placement": "stretches"}, "/live/0/normal"),
        (VIERENDEEL, {"girder": {"span": 9, "panels": 3, "height": 2}, "live": [square(1)]}, "/live/0/normal"),
        (QUEEN_POST, {"frame": {"bays": [3, 3], "height": 2}, "dead": [square(1, None)]}, "/dead/0/normal"),
    ],
)
def test_what_a_roof_cannot_be_is_refused_by_its_field(path, request_, pointer):
    assert refused(path, {"dead": [uniform(1, "top")]} | request_)["errors"][0]["pointer"] == pointer
