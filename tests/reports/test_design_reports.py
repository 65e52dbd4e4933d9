"""What the report of a sized structure says and draws."""

import random
import re

import pytest

from tests.agreement.routes import as_frame, beam, uniform
from tests.reports.reading import report
from tests.sizing.combinations.frames import PATH, storeys
from tests.support import post
from tragwerk.reports.sheets.design_verdict import STATE_THE_METHOD
from tragwerk.wire.warning_codes import WARNING_CODES

STEEL = {"code": "EN1993-1-1", "material": "S355", "self_weight": False}
TWO_SPANS = beam(12, [0, 6, 12], uniform(8, "permanent"), uniform(10, "imposed"))


def floor(pattern=True, **member):
    return STEEL | {"model": as_frame(TWO_SPANS, pattern=pattern, **({"section": "HEB300"} | member))}


def figures(document):
    """Each figure's texts, by its caption."""
    return {
        next(figure.all("figcaption")).text: [text.text for text in figure.all("text")]
        for figure in document.all("figure")
    }


def test_a_design_of_which_nothing_is_in_doubt_plainly_passes():
    assert report(PATH, floor()).by_id("verdict").text.startswith("✓ Passes Member m0")
    assert WARNING_CODES.keys() >= STATE_THE_METHOD


@pytest.mark.parametrize(
    ("request_", "said"),
    [
        (floor(pattern=False), "were not tried on only some"),
        (floor() | {"groups": [{"id": "m0", "check": False}]}, "were not checked"),
        (
            floor(material={"E": 210, "G": 81000, "fy": 355}) | {"groups": [{"id": "beam", "unbraced_length": 0}]},
            "small displacements",
        ),
    ],
)
def test_a_pass_that_may_not_hold_is_no_plain_pass(request_, said):
    assert post(PATH, request_)["passes"]
    verdict = report(PATH, request_).by_id("verdict")
    assert verdict.attributes["class"] == "reserved"
    assert "Passes" not in verdict.text
    assert said in verdict.text


def test_a_limit_on_movement_that_is_missed_is_the_cause_and_is_worked_out():
    model = as_frame(TWO_SPANS, cuts=[3], pattern=True, section="HEB300")
    limit = {"id": "midspan", "node": "n1", "component": "uz", "limit": 1}
    document = report(PATH, STEEL | {"model": model, "displacement_limits": [limit]})
    assert document.by_id("verdict").text.startswith("✗ Fails The structure moves too far: midspan.")
    assert "The structure as a whole" in document.by_id("checks").text


def test_a_report_has_one_warning_of_each_kind_and_counts_what_it_leaves_out():
    loads = [{"type": "point", "at": 6.0001 + n * 1e-5, "value": 1} for n in range(40)]
    document = report("/v1/beams/analyze", {"beam": beam(6, [0, 6], *loads)})
    (moved,) = (item.text for item in document.by_id("warnings").all("li") if "position-moved" in item.text)
    assert moved.count("was moved") + int(re.search(r"are (\d+) more of this kind", moved)[1]) == 40


def test_the_envelope_is_that_of_the_factored_patterns():
    drawn = figures(report(PATH, floor()))
    assert any("Load case imposed" in text for text in drawn["System and loads"])
    (envelope,) = (texts for caption, texts in drawn.items() if caption.startswith("Factored envelope"))
    # Both spans loaded give (1.35 g + 1.5 q) l² / 8; with one loaded, its end carries 3/8 and 7/16 of them.
    end = 6 * (3 / 8 * 1.35 * 8 + 7 / 16 * 15)
    assert {f"−{25.8 * 36 / 8:.1f}", f"+{end**2 / 2 / 25.8:.2f}"} <= set(envelope)
    assert not any(caption.startswith("Buckling") for caption in drawn)


def test_a_frame_that_sways_is_drawn_with_the_forces_that_were_checked_and_its_buckling_shape():
    model = storeys(random.Random(0), 1, 2)
    for member in model["members"][:4]:
        member["section"] = "HEB120"
    request = STEEL | {"model": model}
    answer, drawn = post(PATH, request), figures(report(PATH, request))
    (sways,) = (each["message"] for each in answer["warnings"] if each["code"] == "second-order-applied")
    (shape,) = (texts for caption, texts in drawn.items() if caption.startswith("Buckling shape"))
    assert f"at {re.search(r'about ([0-9.]+) times', sways)[1]} times" in " ".join(shape)
    envelope = [text for caption, texts in drawn.items() if "second order" in caption for text in texts]
    greatest = max(member["checks"]["bending"]["demand"] for member in answer["members"].values())
    assert any(text.lstrip("+−") == f"{greatest:.4g}" for text in envelope)


def test_a_truss_is_drawn_with_its_factored_bar_forces():
    chord = {"type": "distributed", "chord": "bottom", "value": 10}
    request = STEEL | {"truss": {"truss": {"span": 12, "panels": 4, "height": 2}, "live": [chord]}, "families": ["SHS"]}
    document = report(PATH, request)
    assert any(text.endswith(f"−{1.5 * 10 * 144 / 8 / 2:.0f}") for text in figures(document)["Factored envelope"])
    assert "shear" not in document.by_id("method").text


def test_the_reactions_are_listed_with_what_acts_together():
    document = report(PATH, floor())
    assert ["n0", "imposed", "22.50"] in document.table("By load case, unfactored")
    rows = [row for row in document.table("For strength") if row[0] == "n0"]
    assert [row[1:] for row in rows] == [
        ["max fz", "63.7", "1.35 permanent + 1.5 imposed (m0)"],
        ["min fz", "12.4", "1 permanent + 1.5 imposed (m1)"],
    ]
