"""The routes that analyse give one structure the same forces, movements and warnings."""

import random

import pytest
from pytest import approx

from tests.agreement.routes import as_frame, beam, node_at, point, random_beam, select, stations, uniform
from tests.support import post, warning_codes

STEEL = {"section": "IPE300", "material": "S235"}
SOFT = {"section": "IPE300", "material": {"E": 210}}
"""The modulus of steel, in the wrong unit."""
CHORD = {"type": "distributed", "chord": "bottom"}
PRATT = {
    "truss": {"span": 24, "panels": 6, "height": 3},
    "dead": [CHORD | {"value": 10}],
    "live": [CHORD | {"value": 20}],
}
BOTTOM_CHORD = [f"bottom{i}" for i in range(1, 7)]


def unloaded(of):
    return of | {"loads": []}


@pytest.mark.parametrize("seed", range(6))
def test_a_beam_has_the_same_reactions_moments_and_sag_as_a_frame_and_as_a_selection(seed):
    given = random_beam(random.Random(seed), "permanent", springs=seed % 2)
    analysed = post("/v1/beams/analyze", {"beam": given, "self_weight": True, **STEEL})
    framed = post("/v1/frames/analyze", as_frame(given, self_weight=True, **STEEL))
    result = framed["results"]["permanent"]
    for reaction in analysed["reactions"]:
        assert result["reactions"][node_at(given, reaction["at"])]["fz"] == approx(reaction["force"], abs=1e-8)
    for span, member in zip(analysed["spans"], result["members"].values(), strict=True):
        for side in ("max", "min"):
            assert member["extremes"]["My"][side] == approx(span["moment"][side], abs=1e-8)
    assert warning_codes(framed) == warning_codes(analysed) == set()

    held = {"lateral_restraints": "continuous", "material": "S460"}
    selected = select(given, profiles=["IPE300"], **held)["analysis"]
    for part in ("moment", "shear", "deflection"):
        assert selected[part] == approx(analysed[part], abs=1e-7)


@pytest.mark.parametrize("seed", range(3))
def test_an_ordinate_of_an_influence_line_is_the_effect_of_a_unit_load_there(seed):
    given = unloaded(random_beam(random.Random(seed), springs=seed % 2))
    pier, at = given["supports"][1]["at"], 0.37 * given["length"]
    (_, loaded, *_) = post("/v1/beams/analyze", {"beam": given | {"loads": [point(at, 1)]}, **STEEL})["reactions"]
    of_beam = {
        "beam": given,
        "effects": [{"id": "R", "type": "reaction", "at": pier}, {"id": "M", "type": "moment", "at": pier}],
        **STEEL,
    }
    of_model = {
        "model": as_frame(given, **STEEL),
        "path": [f"m{i}" for i in range(len(stations(given)) - 1)],
        "effects": [
            {"id": "R", "type": "reaction", "node": "n1", "component": "fz"},
            {"id": "M", "type": "force", "member": "m1", "component": "My"},
        ],
    }
    for request in (of_beam, of_model):
        lines = post("/v1/bridges/influence-lines", request | {"positions": [at]})["lines"]
        assert lines["R"]["ordinates"] == approx([loaded["force"]])
        assert lines["M"]["ordinates"] == approx([loaded["beam_moment"]])


def test_traffic_that_stands_where_it_was_placed_gives_its_effect_on_the_beam():
    given = beam(50, [0, 20, 50])
    traffic = {"axles": [60, 120, 120], "spacings": [3.5, 4], "lane_load": 10}
    request = {"beam": given, "effects": [{"id": "M", "type": "moment", "at": 20}], "traffic": traffic}
    worst = post("/v1/bridges/moving-loads", request)["effects"]["M"]["min"]
    loads = [point(axle["at"], axle["load"]) for axle in worst["axles"] if axle["acts"]]
    loads += [uniform(10, start=start, end=end) for start, end in worst["lane_ranges"]]
    standing = post("/v1/beams/analyze", {"beam": given | {"loads": loads}})
    assert standing["reactions"][1]["beam_moment"] == approx(worst["value"])


def test_a_lane_load_and_an_imposed_load_find_the_same_worst_pattern():
    given = beam(17, [0, 5, 11, 17])
    request = {"beam": given, "effects": [{"id": "M", "type": "moment", "at": 5}], "traffic": {"lane_load": 10}}
    moving = post("/v1/bridges/moving-loads", request)["moment"]
    selected = select(given | {"loads": [uniform(10, "imposed")]}, self_weight=False, lateral_restraints="continuous")
    assert selected["selected"]["checks"]["bending"]["demand"] == approx(1.5 * max(moving["max"], -moving["min"]))


def test_a_truss_has_the_forces_of_its_model_and_the_envelopes_of_a_lane_load_on_it():
    truss = post("/v1/trusses/analyze", PRATT | {"live_placement": "stretches"})
    results = post("/v1/frames/analyze", truss["model"])["results"]
    effects = [{"id": bar, "type": "force", "member": bar, "component": "N"} for bar in truss["bars"]]
    request = {"model": truss["model"], "path": BOTTOM_CHORD, "effects": effects, "traffic": {"lane_load": 20}}
    moving = post("/v1/bridges/moving-loads", request)["effects"]
    for name, bar in truss["bars"].items():
        force = bar["force"]
        assert results["dead"]["members"][name]["extremes"]["N"]["max"] == approx(force["dead"], abs=1e-7)
        assert results["live"]["members"][name]["extremes"]["N"]["max"] == approx(force["live_full"], abs=1e-7)
        assert moving[name]["max"]["value"] == approx(force["live_max"], abs=1e-7)
        assert moving[name]["min"]["value"] == approx(force["live_min"], abs=1e-7)


def test_a_truss_and_its_model_have_the_same_influence_line():
    line = {"id": "d", "of": "/bars/diagonal3/force", "chord": "bottom"}
    truss = post("/v1/trusses/analyze", PRATT | {"influence_lines": [line]})
    effect = {"id": "d", "type": "force", "member": "diagonal3", "component": "N"}
    request = {"model": truss["model"], "path": BOTTOM_CHORD, "effects": [effect], "positions": list(range(0, 25, 4))}
    of_model = post("/v1/bridges/influence-lines", request)["lines"]["d"]
    assert of_model["ordinates"] == approx(truss["lines"]["d"]["ordinates"], abs=1e-9)
    assert of_model["zeros"] == approx(truss["lines"]["d"]["zeros"])


SIMPLE = beam(6, [0, 6], uniform(10))
SOFT_BARS = {"sections": {"default": "IPE300"}, "material": SOFT["material"]}
MOMENT = [{"id": "M", "type": "moment", "at": 3}]


@pytest.mark.parametrize(
    ("path", "request_"),
    [
        ("/v1/beams/analyze", {"beam": SIMPLE, **SOFT}),
        ("/v1/frames/analyze", as_frame(SIMPLE, **SOFT)),
        ("/v1/trusses/analyze", PRATT | SOFT_BARS),
        ("/v1/bridges/influence-lines", {"beam": SIMPLE, "effects": MOMENT, **SOFT}),
        ("/v1/bridges/moving-loads", {"beam": SIMPLE, "effects": MOMENT, "traffic": {"lane_load": 10}, **SOFT}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_modulus_in_the_wrong_unit_is_warned_of_on_every_route(path, request_):
    assert "large-displacements" in warning_codes(post(path, request_))
