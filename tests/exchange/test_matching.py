"""From a file's sections and materials to the catalogue's, and what happens without the optional libraries."""

import math
import os
import subprocess
import sys

import pytest

from tragwerk.catalogue import find_profile
from tragwerk.exchange.draft import shapes
from tragwerk.exchange.draft.findings import Findings
from tragwerk.exchange.draft.materials import StatedMaterial, match_material
from tragwerk.exchange.draft.sections import StatedSection, match_section
from tragwerk.sections import drawn
from tragwerk.wire.context import Context
from tragwerk.wire.sections import CustomMaterial, PropertiesSection, RectangleSection, TubeSection, WeldedISection

THICKER = WeldedISection(b=0.15, h=0.3, tw=0.0071, tf=0.013)


def matched(match, stated, **options):
    findings, context = Findings(), Context()
    spec = match(stated, findings, context.units, **options)
    findings.hand_to(context)
    return spec, {warning.code for warning in context.warnings}


@pytest.mark.parametrize(
    ("name", "geometry", "properties", "expected", "codes"),
    [
        ("HE 200 A", None, {"A": 53.8e-4, "Iy": 0}, "HEA200", set()),
        ("HEA200 (maker)", None, {}, "HEA200", {"assumed"}),
        ("IPE300", WeldedISection(b=0.15, h=0.3, tw=0.0071, tf=0.0107), {}, "IPE300", set()),
        ("IPE300", THICKER, {}, THICKER, {"name-contradicted"}),
        ("mine", None, {}, None, {"unknown-section"}),
        ("HEA200", None, {"A": 1e-3}, PropertiesSection(A=1e-3), {"name-contradicted", "incomplete-model"}),
        ("IPE300", RectangleSection(b=0.3, h=0.3), {}, RectangleSection(b=0.3, h=0.3), {"name-contradicted"}),
        ("x", RectangleSection(b=300, h=300), {}, RectangleSection(b=300, h=300), {"implausible-value"}),
        ("x", TubeSection(d=0.1, t=0.2), {}, None, {"implausible-value", "unknown-section"}),
    ],
)
def test_a_name_holds_only_where_the_files_figures_agree(name, geometry, properties, expected, codes):
    assert matched(match_section, StatedSection("S", [name], geometry, properties)) == (expected, codes)


def test_a_reduced_stiffness_wins_over_the_shape():
    stated = StatedSection("S", [], RectangleSection(b=0.3, h=0.6), {"Iy": 0.0027})
    spec, codes = matched(match_section, stated)
    assert (spec.A, spec.Iy, spec.h) == pytest.approx((0.18, 0.0027, 0.6))
    assert "name-contradicted" in codes


@pytest.mark.parametrize(
    ("name", "category", "properties", "warmed", "expected", "code"),
    [
        ("S235JR", "", {"E": 2.1e11, "alpha": 1e-5}, False, "S235", None),
        ("S355", "", {"fu": 5.6e8}, False, "S355", "assumed"),
        ("A36", "", {"E": 2e5}, False, CustomMaterial(E=2e5), "implausible-value"),
        ("C30", "Concrete", {}, False, None, "unknown-material"),
        ("C30", "", {}, False, "C30", "assumed"),
        ("C30", "", {"E": 3.3e10}, False, CustomMaterial(E=3.3e10), "name-contradicted"),
    ],
)
def test_a_grade_holds_only_where_the_files_figures_agree(name, category, properties, warmed, expected, code):
    spec, codes = matched(match_material, StatedMaterial("M", [name], category, properties), warmed=warmed)
    assert spec == expected
    assert code in codes if code else not codes


@pytest.mark.parametrize(
    ("figure", "name"),
    [
        (shapes.i_section(0.3, 0.0071, (0.15, 0.0107), (0.15, 0.0107), 0.015), "IPE300"),
        (drawn.channel(0.2, 0.08, 0.011, 0.006, 0.013), "UPE200"),
        (shapes.hollow_rectangle(0.15, 0.1, 0.008, 0.012, 0.008), "RHS150x100x8"),
        (drawn.angle(0.1, 0.1, 0.01, 0.01, 0.012), "L100x100x10"),
    ],
)
def test_outlines_give_the_catalogues_published_properties(figure, name):
    profile = find_profile(name)
    # An angle's rounded toes are not drawn.
    tolerance = 0.025 if profile.kind == "angle" else 0.005
    assert [figure.properties[key] for key in ("A", "Iy", "Iz")] == pytest.approx(
        [profile.A, profile.Iy, profile.Iz], rel=tolerance
    )
    assert 0.93 < figure.properties["It"] / profile.It < 1.03


def test_a_tee_is_half_an_i_and_a_round_ellipse_a_circle():
    tee, whole = drawn.tee(0.15, 0.15, 0.0107, 0.0071, 0.015).properties, find_profile("IPE300")
    assert (2 * tee["A"], 2 * tee["Iz"]) == pytest.approx((whole.A, whole.Iz), rel=0.005)
    circle = drawn.ellipse(2, 2).properties
    assert (circle["A"], circle["Iy"], circle["It"]) == pytest.approx((math.pi, math.pi / 4, math.pi / 2))


def test_thin_walled_outlines_have_the_area_of_their_plates():
    assert drawn.zed(0.2, 0.07, 0.002, 0.002).properties["A"] == pytest.approx(0.002 * 0.336)
    assert drawn.zed(0.2, 0.07, 0.002, 0.002).skew
    lipped = drawn.lipped_channel(0.2, 0.07, 0.002, 0.02).properties
    assert (lipped["A"], lipped["It"]) == pytest.approx((0.002 * 0.372, 0.372 * 0.002**3 / 3), rel=0.005)


WITHOUT_THE_EXTRA = """
import json, sys
sys.modules.update(dict.fromkeys(["ifcopenshell", "ezdxf", "openpyxl", "defusedxml"]))
from tragwerk.exchange.routes import ROUTES
from tragwerk.wire.errors import Refusal
for row in ROUTES:
    try:
        row.run(b"x", {}) if "import" in row.path else row.run(row.decode(json.dumps(row.example).encode()))
    except Refusal as refusal:
        print(refusal.code, "tragwerk[exchange]" in refusal.message)
"""


def test_without_the_extra_each_route_says_what_to_install():
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    printed = subprocess.check_output([sys.executable, "-c", WITHOUT_THE_EXTRA], env=environment, text=True)
    assert printed.splitlines() == ["not-installed True"] * 6
