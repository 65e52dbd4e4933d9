"""Polygons and built-up sections. Figures in mm; those of the girders are from sectionproperties 3.10.2."""

import numpy as np
import pytest
from pytest import approx

from tests.codes.support import rectangle, welded
from tests.support import post, refused

PATH = "/v1/sections/properties"
RIVETED = {
    "type": "built-up",
    "parts": [
        {"section": rectangle(10, 1000)},
        {"section": "L100x100x10", "y": 5, "z": -500, "mirror": ["y", "z"]},
        {"section": rectangle(250, 12), "z": -512, "mirror": ["z"]},
    ],
    "holes": [{"b": 20, "h": 22, "y": 50, "z": -512, "mirror": ["y", "z"]}],
}
CAST = {
    "type": "polygon",
    "y": [-150, 150, 150, 15, 12.5, 50, 50, -50, -50, -12.5, -15, -150],
    "z": [0, 0, 40, 50, 420, 425, 450, 450, 425, 420, 50, 40],
}
FIGURES = ("A", "h", "b", "Iy", "Iz", "Iu", "Iv", "Wy", "Wz", "cy", "cz", "Wy_top", "Wy_bottom")


def properties(section, **more):
    return post(PATH, {"section": section, **more})


def built(*parts, **more):
    return {"type": "built-up", "parts": list(parts), **more}


def some(answer, names=FIGURES):
    return {name: answer[name] for name in names}


def test_a_riveted_girder_has_the_gross_and_net_figures_of_finite_elements():
    found = properties(RIVETED)
    gross = {"A": 23662, "Iy": 4.08204e9, "Iz": 4.68572e7, "Wy": 7.97273e6, "cz": 512, "shear_stress_area": 8921.8}
    assert some(found, gross) == approx(gross, rel=3e-4)
    assert found["net"] == approx({"A": 21902, "Iy": 3.64021e9, "Wy_top": 7.10978e6, "Wy_bottom": 7.10978e6}, rel=3e-4)
    assert len(found["outline"]) == 1


@pytest.mark.parametrize("order", [1, -1])
def test_a_cast_iron_beam_has_a_modulus_for_each_fibre_whichever_way_its_outline_runs(order):
    found = properties(CAST | {"y": CAST["y"][::order], "z": [z + 1e4 for z in CAST["z"][::order]]})
    expected = {"A": 26637.5, "Iy": 6.3246275e8, "Wy_top": 2076097.3, "Wy_bottom": 4351016.5, "cz": 145.35977, "Iyz": 0}
    assert some(found, expected) == approx(expected, rel=1e-6)
    assert found["It"] is None


def test_corrosion_thins_every_face_and_cuts_take_the_rest():
    found = properties(built({"section": "IPE300", "loss": 2}, cuts=[{"b": 150, "h": 4, "z": -150}]))
    expected = {"A": 3782.6, "Iy": 5.66148e7, "Iz": 3.90352e6, "Wy_top": 429921, "Wy_bottom": 346663, "cz": 163.31}
    assert some(found, expected) == approx(expected, rel=1e-3)


def test_a_corroded_plate_twists_as_a_thinner_one():
    corroded = properties(built({"section": rectangle(400, 10), "loss": 2}))
    assert corroded["It"] == approx(properties(rectangle(398, 8))["It"], rel=0.02)


def test_a_tube_that_is_cut_open_has_no_torsion_constant_until_it_is_given():
    slit = built({"section": "SHS100x5"}, cuts=[{"b": 2, "h": 20, "z": 40}])
    assert (properties(slit)["It"], properties(slit | {"It": 1.5e4})["It"]) == (None, approx(1.5e4))


def test_three_plates_are_a_welded_i():
    plates = built({"section": rectangle(8, 470)}, {"section": rectangle(200, 15), "z": 235, "mirror": ["z"]})
    names = (*FIGURES, "shear_stress_area")
    assert some(properties(plates), names) == approx(some(properties(welded(200, 500, 8, 15)), names))


@pytest.mark.parametrize(("roll", "same"), [(1, 90), (2, -180), (-1, 270)])
def test_a_roll_is_in_degrees_or_in_quarter_turns(roll, same):
    one, other = (properties(built({"section": "L150x75x10", "roll": turn})) for turn in (roll, same))
    assert some(one) == approx(some(other))


def test_a_quarter_turn_takes_an_angles_heel_to_the_lower_right():
    table, turned = properties("L150x75x10"), properties(built({"section": "L150x75x10", "roll": 90}))
    expected = {"Iy": table["Iz"], "Iyz": -table["Iyz"], "cz": table["cy"], "cy": 150 - table["cz"], "Iv": table["Iv"]}
    assert some(turned, expected) == approx(expected, rel=0.01)
    assert table["Iyz"] < 0


def test_two_channels_apart_follow_steiner_and_have_no_metal_between_them():
    one, pair = properties("UPE200"), properties(built({"section": "UPE200", "y": 50, "mirror": ["y"]}))
    assert pair["Iz"] == approx(2 * (one["Iz"] + one["A"] * (50 + one["cy"]) ** 2), rel=0.005)
    assert properties(built({"section": rectangle(100, 10), "z": 50, "mirror": ["z"]}))["shear_stress_area"] is None


def test_the_shear_stress_is_found_where_a_section_narrows_off_its_centroid():
    triangle = properties({"type": "polygon", "y": [0, 60, 30], "z": [0, 0, 90]})
    assert triangle["shear_stress_area"] == approx(triangle["A"] / 1.5, rel=1e-3)


@pytest.mark.parametrize("seed", range(5))
def test_turning_a_polygon_keeps_its_principal_second_moments(seed):
    rng = np.random.default_rng(seed)
    corners = rng.uniform(20, 100, 9) * np.exp(2j * np.pi * (np.arange(9) + rng.uniform(0, 0.9, 9)) / 9)
    one, other = (
        properties({"type": "polygon", "y": c.real.tolist(), "z": c.imag.tolist()})
        for c in (corners, corners * np.exp(1j * rng.uniform(0, 6)) + 500)
    )
    assert some(one, ("A", "Iu", "Iv")) == approx(some(other, ("A", "Iu", "Iv")))


PLATE = {"section": rectangle(100, 10)}


@pytest.mark.parametrize(
    ("section", "pointer"),
    [
        ({"type": "polygon", "y": [0, 10, 0, 10], "z": [0, 10, 10, 0]}, "/section"),
        ({"type": "polygon", "y": [0, 1, 2], "z": [0, 1, 2]}, "/section"),
        ({"type": "polygon", "y": [0, 0, 0], "z": [0, 0, 0]}, "/section"),
        ({"type": "polygon", "y": [0, 10, 0], "z": [0, 0, 10, 5]}, "/section/z"),
        (built({"section": "IPE300"}, {"section": rectangle(200, 10), "z": 145}), "/section/parts/1"),
        (built(PLATE | {"mirror": ["y"]}), "/section/parts/0"),
        (built(PLATE | {"loss": 10}), "/section/parts/0/loss"),
        (built(PLATE, {"section": rectangle(10, 1e-9), "z": 20}), "/section/parts/1"),
        (built(PLATE, {"section": rectangle(10, 1e12), "z": 20}), "/section/parts/0"),
        (built(*[{"section": "CHS48.3x4", "mirror": ["y", "z"]}] * 40), "/section/parts"),
        (built({"section": "IPE301"}), "/section/parts/0/section"),
        (built({"section": CAST | {"stocky": True}}), "/section/parts/0/section/stocky"),
        (built(PLATE, holes=[{"b": 5, "h": 5, "z": 5}]), "/section/holes/0"),
        (built(PLATE, holes=[{"b": 200, "h": 20}]), "/section/holes"),
        (built(PLATE, cuts=[{"b": 200, "h": 20}]), "/section/cuts"),
        (built({"section": "SAWN60x120"}, {"section": "IPE80", "z": 60}), "/section/parts/1"),
    ],
)
def test_figures_that_make_no_section_are_refused_where_they_stand(section, pointer):
    problem = refused(PATH, {"section": section})
    assert (problem["code"], problem["errors"][0]["pointer"]) == ("invalid-request", pointer)


def test_a_frame_takes_the_gross_stiffness_and_weight():
    nodes = [{"id": "A"}, {"id": "B", "x": 4}, {"id": "C", "x": 8}]
    members = [{"id": a + b, "start": a, "end": b, "section": RIVETED, "material": "S235"} for a, b in ("AB", "BC")]
    model = {"nodes": nodes, "members": members, "supports": [{"node": "A", "fix": ["ux", "uz", "ry"]}]}
    result = post("/v1/frames/analyze", model | {"load_cases": [{"id": "G", "self_weight": True}]})["results"]["G"]
    weight = 23662e-6 * 7850 * 9.80665
    assert result["displacements"]["C"]["uz"] == approx(-1e3 * weight * 8**4 / (8 * 210e9 * 4.08204e-3), rel=1e-3)


def test_a_beams_stress_is_that_of_the_net_section():
    beam = {"length": 10, "supports": [{"at": 0}, {"at": 10}], "loads": [{"type": "distributed", "value": 8}]}
    found = post("/v1/details/beam-check", {"beam": beam, "sections": [RIVETED]})
    assert found["stress"] == approx(100e6 / 7.10978e6, rel=1e-3)
