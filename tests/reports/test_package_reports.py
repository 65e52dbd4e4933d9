"""A package's document, and the brief form of a report."""

import json
import re

import pytest
from pytest import approx

from tests.packages.floors import PACKAGE, SELECT, beam, item, line, point, reaction
from tests.reports.reading import report
from tests.support import post
from tragwerk.calculations import CALCULATIONS
from tragwerk.server import jobs
from tragwerk.sizing.selection.envelopes import checked_envelopes
from tragwerk.wire.context import Context
from tragwerk.wire.conversion import to_si

JOIST = beam("J", [0, 6], line(10, "permanent", label="slab"), line(5, "imposed"), deflection_limit=600)


def texts(element, tag, of_class=None):
    return [each.text for each in element.all(tag, of_class=of_class)]


def test_the_document_sums_up_every_item_and_states_the_method_once():
    weak = beam("G", [0, 5], reaction("J", 2.5), profiles=["IPE100"]) | {"note": "Existing"}
    items = [JOIST, weak, item("C", length=3, loads=[{"of": "G"}]), item("X")]
    document = report(PACKAGE, {"project": {"title": "School", "date": "May 2026"}, "items": items})
    rows = [texts(row, "td") for row in document.by_id("results").all("tr")][1:]
    assert [(row[0], row[2], row[6]) for row in rows] == [
        ("J", "–", "✓ passes"),
        ("G", "J", "✗ fails"),
        ("C", "G", "✓ passes"),
        ("X", "–", "✗ refused"),
    ]
    assert "Failing: G. Refused, and so not checked: X." in document.by_id("verdict").text
    assert "May 2026" in document.by_id("input").text
    assert document.text.count("Design basis") == 1
    joist, girder, _, refused = document.all("article")
    assert joist.table("Loads, unfactored and positive downward")[1] == ["slab", "10 kN/m", "0 to 6 m", "permanent"]
    assert ["from J, support 0", "15 kN", "at 2.5 m", "imposed"] in girder.table(
        "Loads, unfactored and positive downward"
    )
    assert "Give the 'beam'" in refused.text


def test_a_brief_report_draws_the_factored_moment_and_works_the_governing_checks():
    document = report(SELECT, JOIST["request"], detail="brief")
    assert f"{(1.35 * 10 + 1.5 * 5) * 6**2 / 8} at x = 3" in texts(document, "text")
    assert texts(document, "h4") == ["Deflection", "Bending"]
    assert texts(report(SELECT, JOIST["request"]), "h4") == ["Shear", "Bending", "Deflection"]
    assert json.loads(document.by_id("request").raw_text)["beam"]["length"] == 6


@pytest.mark.parametrize(
    "fields",
    [
        {"count": 2},
        {"shear_deformation": True, "self_weight": True},
        {"code": "AISC360"},
        {"code": "EN1995-1-1", "material": "C24", "profiles": [{"type": "rectangle", "b": 200, "h": 600}]},
    ],
)
def test_the_envelopes_peak_at_the_demands_that_were_checked(fields):
    loads = [line(4, "permanent"), line(6, "imposed"), point(20, 1.7, "imposed"), line(-3, "wind", start=3)]
    request = beam("B", [0, 5, 9], *loads, length=10, deflection_limit=250, on_failure="answer", **fields)["request"]
    request["beam"]["supports"][1] |= {"type": "spring", "stiffness": 2e4, "settlement": 3}
    checks, context = post(SELECT, request)["selected"]["checks"], Context()
    decoded = to_si(CALCULATIONS[SELECT].decode(json.dumps(request).encode()), context.units)
    found = checked_envelopes(decoded, decoded.profiles[0], context)
    assert abs(found.deflection.bounds).max() * 1e3 == approx(checks["deflection"]["demand"], rel=1e-6)
    if "material" not in fields:
        assert abs(found.moment.bounds).max() / 1e3 == approx(checks["bending"]["demand"], rel=1e-6)
        assert abs(found.shear.bounds).max() / 1e3 == approx(checks["shear"]["demand"], rel=1e-6)


def test_users_text_stays_text_in_a_package():
    text = '</style></svg><b>"&'
    joist = beam(text, [0, 6], line(1, "snow", label=text, case=text)) | {"note": text}
    items = [joist, item("C", length=3, loads=[{"of": text, "label": text}]), {"id": 1, "path": text, "request": {}}]
    document = report(PACKAGE, {"project": dict.fromkeys(("title", "number", "author", "date"), text), "items": items})
    assert not list(document.all("b"))
    assert texts(document, "h1") == [text]


@pytest.mark.parametrize(
    ("path", "where"),
    [("/v1/beams/analyze", "beam"), ("/v1/trusses/analyze", "dead"), ("/v1/frames/analyze", "load_cases")],
)
def test_a_loads_label_is_printed_beside_it(path, where):
    request = json.loads(json.dumps(CALCULATIONS[path].example))
    loads = {"beam": lambda part: part["loads"], "dead": list, "load_cases": lambda part: part[0]["loads"]}
    loads[where](request[where])[0]["label"] = "screed"
    assert "screed" in texts(report(path, request, detail="brief").by_id("input"), "td")


@pytest.mark.parametrize(("format", "detail"), [("json", "brief"), ("html", "short")])
def test_a_detail_without_effect_is_refused(format, detail):
    outcome = jobs.run(CALCULATIONS[SELECT], json.dumps(JOIST["request"]).encode(), {"detail": detail}, format=format)
    assert (outcome.status, re.search(rb'"pointer":"(.*?)"', outcome.body)[1]) == (422, b"/detail")
