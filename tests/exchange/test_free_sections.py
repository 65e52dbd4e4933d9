"""Sections that are known by an outline, or by a name that the catalogue lacks."""

import math

import pytest

from tests.exchange.calls import imported, warned
from tests.exchange.step_files import cantilever, refs
from tests.exchange.test_saf import read
from tragwerk.catalogue import find_profile
from tragwerk.sections import outline
from tragwerk.sections.prandtl import torsion_constant


def box(b, h, left=0.0):
    return [(left, 0), (left + b, 0), (left + b, h), (left, h)]


def ring(radius):
    return [(radius * math.cos(step * math.tau / 180), radius * math.sin(step * math.tau / 180)) for step in range(180)]


@pytest.mark.parametrize(
    ("outlines", "expected"),
    [
        # Saint-Venant's solutions.
        ([box(1, 1)], 0.1406),
        ([box(10, 1)], 3.123),
        ([[(0, 0), (1, 0), (0.5, math.sqrt(3) / 2)]], math.sqrt(3) / 80),
        ([ring(1), ring(0.8)[::-1]], math.pi / 2 * (1 - 0.8**4)),
        ([box(1, 1), box(1, 1, left=1.5)], 2 * 0.1406),
        ([box(1, 1), box(1, 1, left=1)], 2 * 0.2287),
    ],
)
def test_the_torsion_constant_is_that_of_the_closed_form(outlines, expected):
    assert torsion_constant(outlines) == pytest.approx(expected, rel=0.003)


@pytest.mark.parametrize("name", ["IPE300", "HEB200", "RHS150x100x8"])
def test_the_torsion_constant_is_near_the_published_one(name):
    profile = find_profile(name)
    assert torsion_constant([part.tolist() for part in outline(profile)]) == pytest.approx(profile.It, rel=0.03)


def saf_section(**row):
    answer, model = read(CrossSection=[{"Name": "CS", "Material": "MAT", **row}])
    return answer, model["members"][0].get("section")


@pytest.mark.parametrize(
    ("shape", "parameters", "area"),
    [
        ("Double rectangle", "60;160;40", 2 * 60 * 160),
        ("Triple rectangle", "60;160;40", 3 * 60 * 160),
        ("I section with haunch", "500;200;20;40;30;30", 2 * 200 * 30 + 40 * 440 + 2 * 80 * 20),
        ("U Section", "300;200;50;40", 300 * 200 - 250 * 120),
        ("Polygon", "100;6", 1.5 * math.sqrt(3) * 100**2),
    ],
)
def test_a_pictured_shape_is_complete_and_says_how_it_was_read(shape, parameters, area):
    answer, section = saf_section(**{"Cross-section type": "Parametric", "Shape": shape, "Parameters": parameters})
    assert section["A"] == pytest.approx(area)
    assert section["It"] > 0
    assert warned(answer, "assumed", "'CS'")


@pytest.mark.parametrize("name", ["CFRHS100x100x5", "SHS 100x5 | EN 10219-2"])
def test_a_cold_formed_section_is_not_taken_for_the_hot_finished_one(name):
    answer, section = saf_section(Profile=name)
    assert section["A"] == pytest.approx(2 * 5 * 190 - (4 - math.pi) * (10**2 - 5**2), rel=1e-4)
    assert warned(answer, "incomplete-model", "cold_formed")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("W360x72", "W14x48"),
        ("W150x13.5", "W6x9"),
        ("W Shapes:W12X26", "W12x26"),
        ("CHS 111.1/3,3", {"type": "tube", "d": 111.1, "t": 3.3}),
        ("W360x68", None),
        ("Double angle:L50x5", None),
        ("RHS6x4x1", None),
    ],
)
def test_a_name_resolves_as_far_as_is_safe(name, expected):
    assert saf_section(Profile=name)[1] == expected


def test_a_fine_grained_steel_gets_its_yield_strength_and_no_tensile_strength():
    answer, model = read(Material=[{"Name": "MAT", "Quality": "S 275 ML"}])
    material = model["members"][0]["material"]
    assert (material["E"], material["fy"], material.get("fu")) == (210000, 275, None)
    assert warned(answer, "assumed", "'MAT'", "'fu'")


@pytest.mark.parametrize("kind", ["indexed", "composite"])
def test_a_half_round_outline_is_read_from_its_arc(kind):
    step, _, _ = cantilever()
    if kind == "indexed":
        points = step.add("IFCCARTESIANPOINTLIST2D(((0.1,0.),(0.,0.1),(-0.1,0.)))")
        curve = step.add(f"IFCINDEXEDPOLYCURVE({points},(IFCARCINDEX((1,2,3)),IFCLINEINDEX((3,1))),$)")
    else:
        left, right = step.point((-0.1, 0)), step.point((0.1, 0))
        circle = step.add(f"IFCCIRCLE({step.add(f'IFCAXIS2PLACEMENT2D({step.point((0, 0))},$)')},0.1)")
        parts = [f"IFCTRIMMEDCURVE({circle},({left}),(IFCPARAMETERVALUE(0.)),.F.,.UNSPECIFIED.)"]
        parts += [f"IFCPOLYLINE(({left},{right}))"]
        segments = refs(step.add(f"IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.F.,{step.add(part)})") for part in parts)
        curve = step.add(f"IFCCOMPOSITECURVE({segments},.F.)")
    step.equip(f"IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,'half',{curve})")
    section = imported("ifc", step.file())["model"]["members"][0]["section"]
    expected = (math.pi / 2 * 1e4, (math.pi / 2 - 4 / math.pi) * 1e8)
    assert (section["A"], section["It"]) == pytest.approx(expected, rel=0.005)


def test_a_further_profile_is_taken_only_where_the_file_has_no_figures_of_its_own():
    assert saf_section(Profile="HE 200 AA")[1] == "HEAA200"
    answer, section = saf_section(Profile="HE 200 AA", **{"A [m2]": 0.0044, "Iy [m4]": 2.94e-5})
    assert section == pytest.approx({"type": "properties", "A": 4400, "Iy": 2.94e7})
    assert warned(answer, "assumed", "'HEAA200'")


def test_a_further_steel_does_not_replace_what_its_name_says():
    answer, model = read(Material=[{"Name": "MAT", "Quality": "S355MH"}])
    material = model["members"][0]["material"]
    assert (material["fy"], material.get("fu")) == (355, None)
    assert warned(answer, "assumed", "'S355MH'")
