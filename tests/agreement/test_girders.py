"""Design checks a queen-post frame or a Vierendeel girder for the envelopes that its own route finds."""

import random

import pytest
from pytest import approx

from tests.support import post
from tests.trusses.building import point, rectangle, uniform

SECTIONS = {"sections": {"default": "SHS200x10"}, "material": "S235"}
# With these factors the one governing combination is the routes' own: dead and live, unfactored.
UNFACTORED = {"code": "EN1993-1-1", "self_weight": False, "options": {"gamma_G": 1, "gamma_Q": 1}}


def loads(rng, span, chord=None):
    live = [uniform(rng.uniform(5, 9), chord), point(8, rng.uniform(0.1, 0.9) * span, chord)]
    return {"dead": [uniform(2, chord)], "live": [*live, uniform(-2, chord, start=0.3 * span, end=0.55 * span)]}


def demand(designed, member, check):
    return designed["members"][member]["checks"][check]["demand"]


def size(*envelopes):
    return max(abs(envelope[bound]) for envelope in envelopes for bound in ("max", "min"))


@pytest.mark.parametrize("loading", ["direct", "cross-beams"])
@pytest.mark.parametrize("kind", ["hanging", "underslung", "strutted"])
def test_a_queen_post_frame_is_checked_for_its_envelopes(kind, loading):
    rng = random.Random(kind + loading)
    bays = [rng.uniform(2.5, 4.5) for _ in range(rng.randint(3, 4))]
    request = {"frame": {"bays": bays, "height": 2.5, "type": kind}, "loading": loading}
    request |= loads(rng, sum(bays)) | SECTIONS
    analysed = post("/v1/trusses/queen-post", request)
    designed = post("/v1/frames/design", UNFACTORED | {"queen_post": request})
    beams = analysed["beam"]["shear"]
    assert max(demand(designed, bay, "bending") for bay in beams) == approx(
        size(analysed["beam"]["moment_extremes"]), rel=0.01
    )
    for bay, shear in beams.items():
        assert demand(designed, bay, "shear") == approx(size(*shear.values()), rel=0.01)
    of_model = post("/v1/frames/design", UNFACTORED | {"model": analysed["model"]})
    if loading == "direct":
        assert of_model["utilization"] == approx(designed["utilization"])
    else:
        assert of_model["utilization"] >= designed["utilization"]


@pytest.mark.parametrize("loading", ["direct", "cross-beams"])
def test_a_vierendeel_girder_is_checked_for_its_envelopes(loading):
    rng = random.Random(loading)
    girder = {"span": 15, "panels": 5, "depths": [rng.uniform(1.8, 2.6) for _ in range(6)]}
    request = {"girder": girder, "loading": loading} | loads(rng, 15, "top") | SECTIONS
    analysed = post("/v1/trusses/vierendeel", request)
    designed = post("/v1/frames/design", UNFACTORED | {"vierendeel": request})
    for name, member in analysed["members"].items():
        ends = member["start"], member["end"]
        assert demand(designed, name, "shear") == approx(size(*(end["V"] for end in ends)), rel=0.015), name
        if loading == "cross-beams" or not name.startswith("top"):
            assert demand(designed, name, "bending") == approx(size(*(end["M"] for end in ends)), rel=0.015), name


def test_loaded_at_its_joints_a_truss_with_slender_continuous_chords_has_the_forces_of_its_bars():
    flat = rectangle(400, 30)
    truss = {
        "truss": {"span": 12, "panels": 4, "height": 3},
        "dead": [point(0.2, 3, "bottom")],
        "live": [point(0.3, x, "bottom") for x in (3, 6, 9)],
        "sections": {"default": rectangle(60, 60), "top": flat, "bottom": flat},
        "material": "S235",
    }
    bars = post("/v1/trusses/analyze", truss)["bars"]
    designed = post("/v1/frames/design", UNFACTORED | {"truss": truss, "continuous_chords": True})
    for name in ("diagonal1", "diagonal2", "diagonal3", "bottom2"):
        assert demand(designed, name, "tension") == approx(bars[name]["force"]["max"], rel=0.01), name
