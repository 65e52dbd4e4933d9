"""The HTML report. Expected figures are closed forms."""

import dataclasses
import json
import math
import re

import pytest

from tests.reports.reading import parsed, report
from tests.support import post
from tragwerk import __version__, reports
from tragwerk.calculations import CALCULATIONS
from tragwerk.reports.sheets import notation
from tragwerk.reports.sheets.blocks import Derivation, Value
from tragwerk.reports.sheets.tables import MOST_ROWS, UTILIZATION, Column, Sheet
from tragwerk.reports.table import PRESENTATIONS
from tragwerk.server import jobs
from tragwerk.wire import dimensions
from tragwerk.wire.conversion import units_of
from tragwerk.wire.units import Units

BEAM = {"length": 6, "supports": [{"at": 0}, {"at": 6}], "loads": [{"type": "distributed", "value": 10}]}
HOSTILE = "</style></pre><script>alert(1)</script><img src=x onerror='a'>&amp;\"{{ 7*7 }}\u202e\x00"


def cantilevers(count, cases=1, name="{}"):
    """Cantilevers of 2 m side by side. The tip load of each is its number, from 1."""
    ids = [name.format(index + 1) for index in range(count)]
    nodes = [{"id": f"{end}{id}", "x": x, "z": z} for z, id in enumerate(ids) for end, x in (("a", 0), ("b", 2))]
    loads = [{"type": "node", "node": f"b{id}", "fz": -index - 1} for index, id in enumerate(ids)]
    return {
        "nodes": nodes,
        "members": [
            {"id": id, "start": f"a{id}", "end": f"b{id}", "section": "HEB600", "material": "S235"} for id in ids
        ],
        "supports": [{"node": f"a{id}", "fix": ["ux", "uz", "ry"]} for id in ids],
        "load_cases": [{"id": name.format(f"G{case}"), "loads": loads} for case in range(cases)],
    }


@pytest.mark.parametrize("path", CALCULATIONS)
def test_every_report_stands_alone_and_holds_the_request_that_repeats_it(path):
    document, answer = report(path, title="Position B12"), post(path, CALCULATIONS[path].example)
    assert post(path, json.loads(document.by_id("request").raw_text)) == answer
    assert next(document.all("h1")).text == "Position B12"
    assert f"tragwerk {__version__}" in next(document.all("header")).text
    assert list(document.by_id("input").all("table"))
    assert list((document.by_id("results") or document.by_id("checks")).all("table"))
    assert all(warning["message"] in document.by_id("warnings").raw_text for warning in answer["warnings"])
    links = [value for e in document.all() for name, value in e.attributes.items() if name in ("href", "src")]
    assert links == ["data:,"]
    cells = [cell.text for tag in ("td", "th", "li") for cell in document.all(tag)]
    assert not [text for text in cells if re.search(r"\b(None|nan|inf)\b|\d\.\d{8}|<var>", text)]


WITH_FORMULAS = [path for path in CALCULATIONS if re.search("details|check|select|design|queen", path)]
FEET_AND_POUNDS = {"units": {"force": "lbf", "length": "ft", "section": "in", "stress": "psi"}}


@pytest.mark.parametrize(
    ("path", "change"),
    [*((path, {}) for path in WITH_FORMULAS), *((path, FEET_AND_POUNDS) for path in CALCULATIONS if "details" in path)],
)
def test_each_formula_yields_its_result_from_the_values_shown(path, change):
    route = CALCULATIONS[path]
    decoded = route.decode(json.dumps(route.example | change).encode())
    sheet = Sheet(units_of(decoded))
    known = (value for value in vars(dimensions).values() if isinstance(value, dimensions.Dimension))
    scales = {sheet.units.label(dimension): sheet.units.scale(dimension) for dimension in known}
    findings = PRESENTATIONS[route.name].write(decoded, route.run(decoded), sheet)
    derivations = [block for block in (*findings.results, *findings.checks) if isinstance(block, Derivation)]
    assert derivations
    for block in derivations:
        si = {name: value.number * scales[value.unit] for name, value in block.values.items()}
        si |= {"utilization": block.utilization, "sqrt": math.sqrt, "pi": math.pi}
        for step in block.formula.split("; "):
            name, expression = step.split(" = ")
            assert eval(expression.replace("^", "**"), si) == pytest.approx(si[name], rel=1e-8), step


def test_a_beam_shows_its_input_and_results_with_units():
    document = report("/v1/beams/analyze", {"beam": BEAM, "section": "IPE 300", "material": "S235"})
    assert document.table("Beam: loads") == [["Type", "Value kN/m"], ["distributed", "10"]]
    assert document.table("Reactions")[1:] == [["1", "0.000", "30.00"], ["2", "6.000", "30.00"], ["Sum", "–", "60.00"]]
    assert "max 45 kN·m at 3 m" in document.by_id("summary").text
    assert document.table("Section properties")[1][:3] == ["IPE300", "300", "150"]
    assert list(document.by_id("drawings").all("svg"))
    assert document.by_id("verdict") is None


@pytest.mark.parametrize(("force", "outcome"), [(117.5, "0.50 ≤ 1 ✓ passes"), (235.47, "1.002 > 1 ✗ fails")])
def test_a_check_shows_clause_formula_values_and_verdict(force, outcome):
    bar = {"type": "rectangle", "b": 20, "h": 50}
    request = {
        "code": "allowable-stress",
        "section": bar,
        "material": {"allowable_stress": 235},
        "forces": {"N": force},
    }
    document = report("/v1/sections/check", request)
    (check,) = document.all(of_class="derivation")
    assert "Allowable stress" in check.text
    assert f"= {force:.4g} kN / 1000 mm²" in check.text
    assert next(check.all(of_class="outcome")).text == outcome
    assert document.by_id("verdict").text.split()[1].lower() == outcome.split()[-1]


@pytest.mark.parametrize(
    ("expression", "filled_in"),
    [
        ("a - (L + L)", "−2 − (3 m + 3 m)"),
        ("L^2 * a^2", "(3 m)2 · (−2)2"),
        ("(L + L) * (1 - a)", "(3 m + 3 m) · (1 − (−2))"),
        ("(L / L)^2", "(3 m / 3 m)2"),
        ("min(L, 2 * L)", "min(3 m; 2 · 3 m)"),
    ],
)
def test_filling_in_keeps_the_order_of_operations(expression, filled_in):
    values = {"a": Value(-2, ""), "L": Value(3, "m"), "x": Value(1, "")}
    (step,) = notation.steps(Derivation("", "", f"x = {expression}", values))
    assert parsed(step.filled_in).text == filled_in


def test_a_column_shares_its_decimals_and_shows_round_off_as_zero():
    columns = [Column("max", dimensions.FORCE), Column("min", dimensions.FORCE), UTILIZATION]
    rows = [(123.456, -1e-13, 1.0), (-0.04, 2e-14, 1.004), (-7.0, 0.0, 0.5)]
    table = Sheet(Units()).table("", columns, rows, lambda row: row)
    assert [[cell.text for cell in row] for row in table.rows] == [
        ["123.5", "0.0", "1.00"],
        ["0.0", "0.0", "1.004"],
        ["−7.0", "0.0", "0.50"],
    ]
    assert [row[2].fails for row in table.rows] == [False, True, False]


def test_a_long_table_keeps_the_extremes_of_every_result_column():
    columns = [Column("x", dimensions.LENGTH), Column("M", dimensions.MOMENT), Column("V", dimensions.FORCE)]
    shears = {2: 9.0, 4: -7.0, 5: None}
    rows = [(float(x), 10.0 * x, shears.get(x, 1.0)) for x in range(1, 21)]
    table = Sheet(Units()).table("", columns, rows, lambda row: row, rank=lambda row: row[1], most=6)
    assert [float(row[0].text) for row in table.rows] == [1, 2, 4, 18, 19, 20]


def test_the_greatest_fixing_moment_stays_although_its_support_carries_no_force():
    request = cantilevers(MOST_ROWS + 50)
    request["load_cases"][0]["loads"][9] = {"type": "node", "node": "b10", "my": 900}
    request["load_cases"][0]["loads"][19] = {"type": "node", "node": "b20", "fz": 0.5}
    reactions = report("/v1/frames/analyze", request).table("Reactions")
    assert ["a10", "0.0", "−900.0"] in reactions
    assert len(reactions) == MOST_ROWS + 2


def test_a_large_model_keeps_its_governing_rows_and_says_what_is_left_out():
    document = report("/v1/frames/analyze", cantilevers(MOST_ROWS + 50))
    reactions = document.table("Reactions")
    assert [reactions[1][0], reactions[2][0], *reactions[-2]] == ["a1", "a52", "a250", "250.0", "−500.0"]
    assert reactions[-1][1] == "31 375.0"
    left_out = "Of 250 rows, the 200 with each column's extremes and the largest values are shown."
    assert left_out in document.by_id("results").text
    assert "Of 500 rows, the first 200 are shown." in document.by_id("input").text
    assert "min −500 kN·m (member 250, G0)" in document.by_id("summary").text
    assert len(json.loads(document.by_id("request").raw_text)["members"]) == 250


def test_of_many_results_the_combinations_stay():
    request = cantilevers(1, cases=20) | {"combinations": [{"id": "ULS", "factors": {"G19": 1.5}}]}
    results = report("/v1/frames/analyze", request).by_id("results")
    assert "Of 21 load cases and combinations, 12 follow." in results.text
    assert list(results.all("h3"))[-1].text == "Combination ULS"


@pytest.mark.parametrize("part", ["displacements", "reactions", "members", "extremes", "envelope"])
def test_a_frame_reports_the_one_part_that_was_asked_for(part):
    results = report("/v1/frames/analyze", cantilevers(2) | {"output": [part]}).by_id("results")
    assert list(results.all(of_class="grid"))


def test_a_failing_design_says_so_first():
    request = {"code": "allowable-stress", "model": cantilevers(2)}
    request["model"]["members"][1] |= {"section": {"type": "rectangle", "b": 10, "h": 100}}
    for member in request["model"]["members"]:
        member["material"] = {"E": 210000, "G": 81000, "allowable_stress": 120, "allowable_shear": 80}
    verdict = report("/v1/frames/design", request | {"members": [{"id": 2, "unbraced_length": 0}]}).by_id("verdict")
    assert verdict.text.startswith("✗ Fails 1 of 2 members fail. Member 2 ")
    assert "utilization 2.00" in verdict.text


def test_a_truss_names_the_loaded_nodes_of_each_extreme():
    load = {"type": "distributed", "chord": "bottom", "value": 1}
    document = report("/v1/trusses/analyze", {"truss": {"span": 6, "panels": 6, "height": 1}, "live": [load]})
    (diagonal,) = (row for row in document.table("Bar forces") if row[0] == "diagonal2")
    assert diagonal[-4:] == [f"{10 / 6 * math.sqrt(2):.3f}", f"−{math.sqrt(2) / 6:.3f}", "B2 to B5", "B1"]


@pytest.mark.parametrize(
    ("path", "request_"),
    [
        ("/v1/frames/analyze", cantilevers(2, cases=2, name="{}" + HOSTILE.replace("{", "{{").replace("}", "}}"))),
        ("/v1/loads/take-off", {"items": [{"id": HOSTILE, "force": 1}]}),
        ("/v1/bridges/influence-lines", {"beam": BEAM, "effects": [{"id": HOSTILE, "type": "moment", "at": 2}]}),
        (
            "/v1/trusses/analyze",
            {
                "truss": {"span": 6, "panels": 2, "height": 1},
                "cases": [{"id": HOSTILE, "loads": [{"type": "node", "node": "B1", "value": 1}]}],
            },
        ),
    ],
)
def test_ids_and_titles_stay_text(path, request_):
    document = report(path, request_, title=HOSTILE)
    shown = HOSTILE[:-2] + "\ufffd\ufffd"
    assert next(document.all("h1")).raw_text == shown
    assert shown in document.by_id("results").raw_text
    assert not {"script", "img"} & {element.tag for element in document.all()}
    assert "alert" not in next(document.all("style")).text
    assert post(path, json.loads(document.by_id("request").raw_text)) == post(path, request_)


def test_a_route_without_a_writer_is_listed_field_by_field():
    route = dataclasses.replace(CALCULATIONS["/v1/beams/analyze"], name="later.route")
    request = route.decode(json.dumps({"beam": BEAM}).encode())
    results = parsed(reports.render(route, request, route.run(request), "html")).by_id("results")
    assert results.table("Reactions")[1][:2] == ["0", "30"]
    assert "Moment: max45 kN·m" in results.text


def test_a_route_with_nothing_to_draw_points_to_its_report():
    route = CALCULATIONS["/v1/details/rivets"]
    outcome = jobs.run(route, json.dumps(route.example).encode(), format="svg")
    assert outcome.status == 422
    assert "format=html" in json.loads(outcome.body)["detail"]


def test_a_beam_check_prints_the_allowable_stress_of_its_material():
    """The short span has the greater moment, and the long one the lower allowable stress, which governs."""
    loads = [{"type": "point", "at": 1.5, "value": 800}, {"type": "point", "at": 7, "value": 280}]
    beam = {"length": 11, "supports": [{"at": 0}, {"at": 3}, {"at": 11}], "hinges": [3], "loads": loads}
    request = {"units": "technical", "beam": beam, "sections": [{"type": "rectangle", "b": 12, "h": 20}]}
    route = CALCULATIONS["/v1/details/beam-check"]
    decoded = route.decode(json.dumps(request | {"material": "holz"}).encode())
    (check,) = PRESENTATIONS[route.name].write(decoded, route.run(decoded), Sheet(units_of(decoded))).checks
    assert check.values["sigma_allow"].number == pytest.approx(60)
    assert check.values["M"].number == pytest.approx(280 * 8 / 4)
