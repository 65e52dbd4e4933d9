"""An import's drawing and report show what was read, joined and left out."""

import json
import xml.etree.ElementTree as xml

import pytest

from tests.exchange.calls import ROWS
from tests.exchange.test_balance import CORNERS, MATERIALS, PRESSURE, ROOF
from tests.exchange.test_physical import portal
from tests.exchange.test_saf import LINE, member, workbook
from tests.reports.reading import parsed
from tragwerk.server import jobs

HOSTILE = "<script>alert(1)</script>"


def shown(kind, file, **parameters):
    outcome = jobs.run(ROWS[f"imports.{kind}"], file, parameters)
    assert outcome.status == 200, outcome.crash or outcome.body
    return outcome.body.decode()


@pytest.mark.parametrize("kind", ["ifc", "saf", "dxf"])
def test_every_import_has_a_drawing_and_a_report_that_holds_its_warnings(kind):
    row = ROWS[f"imports.{kind}"]
    file = row.example_file()
    report = parsed(shown(kind, file, **row.example, format="html", title="Hall 3"))
    warnings = json.loads(shown(kind, file, **row.example))["warnings"]
    assert next(report.all("h1")).text == "Hall 3"
    assert all(warning["message"] in report.by_id("warnings").raw_text for warning in warnings)
    assert "What was read" in "".join(xml.fromstring(shown(kind, file, **row.example, format="svg")).itertext())


def test_the_report_shows_the_loads_and_surfaces_that_are_left_out_and_names_stay_text():
    sheets = {"PointConnection": CORNERS, "SurfaceMember": [ROOF], "Material": MATERIALS, "SurfaceAction": [PRESSURE]}
    file = workbook(**sheets, CurveMember=[member(Name=HOSTILE)], CurveAction=[LINE | {"Member": HOSTILE}])
    page = shown("saf", file, format="html")
    results = parsed(page).by_id("results").text
    assert all(total in results for total in ("−78.00", "−18.00", "−60.00"))
    assert "Surfaces, which the model does not hold" in page
    assert HOSTILE in results
    assert "<script" not in page


def test_the_drawing_of_physical_elements_shows_the_guessed_joints_and_the_free_ends():
    text = "".join(xml.fromstring(shown("ifc", portal().file(), elements="physical", format="svg")).itertext())
    assert all(words in text for words in ("joints that were guessed", "free ends", "an end moved 0.15"))


def test_an_upload_that_accepts_html_first_still_gets_json():
    assert jobs.run(ROWS["imports.saf"], workbook(), format="html").media_type == "application/json"
