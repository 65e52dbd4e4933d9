"""SAF workbooks with the quirks of real exporters."""

import io
import math
import zipfile

import openpyxl
import pytest

from tests.exchange.calls import by_id, import_refusal, imported, places, warned
from tests.support import post
from tragwerk.wire.limits import Limits

FIXED = dict.fromkeys(("ux", "uy", "uz", "fix", "fiy", "fiz"), "Rigid")
ALONG = {"Force action": "On beam", "Load case": "G", "Coordinate definition": "Relative", "Origin": "From start"}
LINE = ALONG | {"Name": "q", "Member": "M", "Distribution": "Uniform", "Direction": "Z", "Value 1": -3}
LINE |= {"Coordinate system": "Global", "Location": "Length", "Start point": 0, "End point": 1}


def node(name, x, y, z):
    return {"Name": name, "Coordinate X": x, "Coordinate Y": y, "Coordinate Z": z}


def member(**changes):
    axes = {"LCS": "Z by vector", "Coordinate X": 0, "Coordinate Y": 0, "Coordinate Z": 1}
    return {"Name": "M", "Cross section": "CS", "Nodes": "A; B", "Segments": "Line", **axes} | changes


def workbook(settings=None, spell=str, **changes):
    """A cantilever of 6 along X, but for the sheets given, whose names go without 'Structural'."""
    sheets = {
        "Material": [{"Name": "MAT", "Type": "Steel", "Quality": "S 235 "}],
        "CrossSection": [{"Name": "CS", "Material": "MAT", "Cross-section type": "Manufactured", "Profile": "IPE300"}],
        "PointConnection": [node("A", 0, 0, 0), node("B", 6, 0, 0)],
        "CurveMember": [member()],
        "PointSupport": [{"Name": "S", "Node": "A", **FIXED}],
        "LoadCase": [{"Name": "G", "Action type": "Permanent", "Load type": "Others"}],
    } | changes
    book = openpyxl.Workbook()
    book.active.title = "Model"
    for row in ({"Global coordinate system": "Z vertical", "System of units": "Metric"} | (settings or {})).items():
        book.active.append(row)
    for name, rows in sheets.items():
        sheet = book.create_sheet(spell(name if name.startswith(("Rel", "Comp", "Result")) else f"Structural{name}"))
        headers = sorted({header for row in rows for header in row})
        for cells in ([*map(spell, headers)], *([row.get(header) for header in headers] for row in rows)):
            sheet.append(cells)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def read(settings=None, **changes):
    answer = imported("saf", workbook(settings, **changes))
    return answer, answer["model"]


def reaction(model, at="A"):
    return post("/v1/frames/analyze", model)["results"]["G"]["reactions"][at]


def test_headers_are_read_in_any_case_and_numbers_as_text():
    load = LINE | {"Direction": "vector", "Vector 1(X;Y;Z) [kN/m]": "(-0;-0;-3)", "Start point": "0,5"}
    answer = imported("saf", workbook(spell=str.upper, CurveAction=[load], ResultInternalForce1D=[{"N": 5}]))
    assert answer["warnings"] == []
    assert answer["model"]["members"] == [
        {"id": "M", "start": "A", "end": "B", "section": "IPE300", "material": "S235", "roll": 0}
    ]
    assert [reaction(answer["model"])[name] for name in ("fz", "my")] == pytest.approx([9, -9 * 4.5])


def test_an_imperial_file_has_its_own_units():
    file = workbook(
        {"System of units": "Imperial"},
        Material=[{"Name": "MAT", "E modulus": 3600, "Unit mass": 150, "Thermal expansion": 5e-6}],
        CrossSection=[
            {
                "Name": "CS",
                "Material": "MAT",
                "Cross-section type": "Parametric",
                "Shape": "Rectangle",
                "Parameters": "20;10",
            }
        ],
        PointSupport=[{"Name": "S", "Node": "A", **FIXED, "fiy": "Flexible", "Stiffness Fiy": 100}],
        CurveAction=[LINE],
        CurveActionThermal=[LINE | {"Variation": "Constant", "deltaT": 18}],
        PointSupportDef=[
            {"Name": "D", "Point support": "S", "Direction": "Z", "Translation value": -0.5, "Load case": "G"}
        ],
    )
    model = imported("saf", file, units="us")["model"]
    assert model["nodes"][1]["x"] == 6
    assert model["members"][0]["section"] == {"type": "rectangle", "b": 10, "h": 20}
    assert model["members"][0]["material"] == pytest.approx({"E": 3600, "unit_weight": 0.15, "alpha": 9e-6})
    assert model["supports"][0]["springs"] == pytest.approx({"ry": 100 * 180 / math.pi})
    line, warming, movement = model["load_cases"][0]["loads"]
    assert (line["value"], warming["uniform"], movement["uz"]) == pytest.approx((-3, 10, -0.5))


def test_tables_may_stand_anywhere_on_their_sheets():
    book, moved = openpyxl.load_workbook(io.BytesIO(workbook({"System of units": "Imperial"}))), io.BytesIO()
    for sheet in book:
        sheet.insert_cols(1)
        sheet.insert_rows(1, 2)
        sheet["A1"] = "A title"
    book.save(moved)
    answer = imported("saf", moved.getvalue(), units="us")
    assert answer["model"]["nodes"][1]["x"] == 6
    assert not warned(answer, "assumed")


def test_a_headers_unit_wins_with_a_warning():
    nodes = [
        {"Name": name, "Coordinate X [mm]": x, "Coordinate Y": 0, "Coordinate Z": 0}
        for name, x in (("A", 0), ("B", 6000))
    ]
    answer, model = read(PointConnection=nodes)
    assert model["nodes"][1]["x"] == 6
    assert warned(answer, "assumed", "'Coordinate X'", "header's unit")


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("axis", range(3))
def test_any_axis_can_be_the_vertical_one(axis, sign):
    """An L in plan, loaded by gravity at its tip. Its handedness decides the sign of the torsion."""
    name, first, second = "XYZ"[axis], (axis + 1) % 3, (axis + 2) % 3
    corner, tip, up = [0, 0, 0], [0, 0, 0], {f"Coordinate {other}": sign * (other == name) for other in "XYZ"}
    corner[first] = tip[first] = 4
    tip[second] = 3 * sign
    force = {"Name": "F", "Force action": "In node", "Reference node": "C", "Direction": name, "Value": -2 * sign}
    _, model = read(
        {"Global coordinate system": f"{'minus ' * (sign < 0)}{name} vertical"},
        PointConnection=[node("A", 0, 0, 0), node("B", *corner), node("C", *tip)],
        CurveMember=[member(**up), member(Name="N", Nodes="B;C", **up)],
        PointAction=[force | {"Load case": "G"}],
    )
    forces = post("/v1/frames/analyze", model)["results"]["G"]["members"]["M"]
    assert (reaction(model)["fz"], forces["My"][0], forces["T"][0]) == pytest.approx((2, -8, -6))


@pytest.mark.parametrize(
    ("axes", "roll"),
    [
        ({"LCS": "y by vector"}, 90),
        ({"LCS": "z by point", "Coordinate X": 9, "Coordinate Y": -1}, 45),
        ({"LCS Rotation [deg]": 30}, 30),
    ],
)
def test_local_axes_become_a_roll(axes, roll):
    assert read(CurveMember=[member(**axes)])[1]["members"][0]["roll"] == pytest.approx(roll)


def test_sections_that_stand_along_y_turn_hinges_and_local_loads_with_them():
    _, model = read(
        {"LCS of cross-section": "YMinusZX"},
        CurveMember=[member(LCS="y by vector")],
        RelConnectsStructuralMember=[{"Name": "H", "Member": "M", "Position": "End", **FIXED, "fiz": "Free"}],
        CurveAction=[LINE | {"Coordinate system": "Local", "Direction": "Y"}],
    )
    assert (model["members"][0]["roll"] % 180, model["members"][0]["release_end"]) == (0, ["my"])
    assert reaction(model)["fz"] == pytest.approx(18)


def test_positions_count_from_either_end_and_loads_repeat():
    forces = ALONG | {
        "Name": "F",
        "Reference member": "M",
        "Direction": "Z",
        "Value": -1,
        "Coordinate system": "Global",
    }
    forces |= {
        "Coordinate definition": "Absolute",
        "Origin": "From end",
        "Position x": 1,
        "Repeat (n)": 3,
        "Delta x": 2,
    }
    trapezium = LINE | {"Distribution": "Trapez", "Value 1": -6, "Value 2": 0, "Origin": "From end", "End point": 0.5}
    _, model = read(PointAction=[forces], CurveAction=[trapezium])
    assert [reaction(model)[name] for name in ("fz", "my")] == pytest.approx([3 + 9, -(5 + 3 + 1) - 9 * 5])


def test_a_support_on_a_member_splits_it():
    prop = {
        "Name": "P",
        "Boundary condition": "On beam",
        "Member": "M",
        "Position x": 0.5,
        "Coordinate system": "Global",
    }
    prop |= ALONG | dict.fromkeys(FIXED, "Free") | {"uz": "Compression only"}
    answer, model = read(PointSupport=[{"Name": "S", "Node": "A", **FIXED, "fiy": "Free"}, prop], CurveAction=[LINE])
    assert reaction(model, model["supports"][1]["node"])["fz"] == pytest.approx(18)
    assert warned(answer, "approximated", "'P'", "one-sided")


def test_a_member_that_is_warmed_in_part_is_split_there():
    sides = {"Variation": "Linear", "TempL": 15, "TempR": 25, "TempT": 30, "TempB": 10, "End point": 0.5}
    answer, model = read(CurveActionThermal=[LINE | sides])
    assert model["load_cases"][0]["loads"] == [{"type": "temperature", "member": "M.1", "uniform": 20, "gradient": 20}]
    assert warned(answer, "not-imported", "gradient along y", "'q'")


def test_a_pin_ended_bar_is_not_split_at_an_idle_node():
    nodes = [node("A", 0, 0, 0), node("B", 6, 0, 0), node("C", 2, 0, 0)]
    for behaviour, count in (("Standard", 2), ("Axial force only", 1)):
        _, model = read(PointConnection=nodes, CurveMember=[member(**{"Behavior in analysis": behaviour})])
        assert len(model["members"]) == count


def test_an_arc_follows_its_circle_through_its_middle_node():
    nodes = [node("A", 0, 0, 0), node("C", 3, 0, 3), node("B", 6, 0, 0)]
    arc = member(Nodes="A;C;B", Segments="Circular Arc", LCS="y by vector", **{"Coordinate Y": 1, "Coordinate Z": 0})
    answer, model = read(PointConnection=nodes, CurveMember=[arc], CurveAction=[LINE])
    assert [math.hypot(found["x"] - 3, found["z"]) for found in model["nodes"]] == pytest.approx([3] * 37)
    assert places(model)["C"] == (3, 0, 3)
    assert reaction(model)["fz"] == pytest.approx(9 * math.pi, rel=1e-3)
    assert warned(answer, "approximated", "'M'", "arc")


def test_combinations_are_read_expanded_or_reported():
    cases = [{"Name": "G", "Action type": "Permanent", "Load type": "Self weight"}]
    cases += [
        {"Name": name, "Action type": "Variable", "Load group": "wind", "Load type": "Static"} for name in ("L", "R")
    ]
    terms = {}
    for number, (name, factor) in enumerate((("G", 1.35), ("L", 1.5), ("R", 1.5)), 1):
        terms |= {f"Load Case name {number}": name, f"Load Factor {number}": factor}
    answer, model = read(
        LoadGroup=[{"Name": "wind", "Relation": "Exclusive", "Load type": "Wind"}],
        LoadCase=cases,
        LoadCombination=[
            {"Name": "plain", **terms, "Multiplier 1": 2},
            {"Name": "any", "Type": "Envelope", **terms},
            {
                "Name": "EN",
                "Category": "According National Standard",
                "National standard": "EN-Seismic",
                "Load Case name 1": "G",
            },
        ],
    )
    assert model["load_cases"][:2] == [
        {"id": "G", "self_weight": True, "action": "permanent"},
        {"id": "L", "action": "wind", "group": "wind"},
    ]
    assert {name: found["factors"] for name, found in by_id(model["combinations"]).items()} == {
        "plain": {"G": 2.7, "L": 1.5, "R": 1.5},
        "any/1": {"G": 1.35},
        "any/2": {"G": 1.35, "L": 1.5},
        "any/3": {"G": 1.35, "R": 1.5},
    }
    assert warned(answer, "not-imported", "'EN'")


def by_standard(standard, **uses):
    """The combinations of a permanent case and one for each use, as sorted factors."""
    groups = [{"Name": name, "Load group type": "Variable", "Load type": use} for name, use in uses.items()]
    cases = [{"Name": "G", "Action type": "Permanent"}]
    cases += [{"Name": name, "Action type": "Variable", "Load group": name} for name in uses]
    row = {"Name": "C", "Category": "According national standard", "National standard": standard}
    row |= {f"Load case name {number}": case["Name"] for number, case in enumerate(cases, 1)}
    answer, model = read(LoadGroup=groups, LoadCase=cases, LoadCombination=[row])
    assert warned(answer, "assumed" if model["combinations"] else "not-imported", "'C'")
    return sorted(tuple(found["factors"].get(case["Name"], 0) for case in cases) for found in model["combinations"])


def test_a_national_standard_gives_its_factors_by_the_category_of_use():
    variable = [(0, 0), (0, 1.5), (1.5, 0), (1.5, 0.9), (1.5, 1.5)]
    ultimate = [(permanent, *others) for permanent in (1, 1.35) for others in variable]
    assert by_standard("EN-ULS(STR/GEO) Set B", Q="Storage", W="Wind") == ultimate
    frequent = [(1, 0, 0), (1, 0, 0.2), (1, 0.3, 0.2), (1, 0.5, 0)]
    assert by_standard("EN-SLS Frequent", Q="Offices", S="Snow") == frequent
    assert by_standard("IBC-LRFD ultimate", Q="Offices") == [(0.9, 0), (1.2, 0), (1.2, 1.6), (1.4, 0)]
    assert by_standard("EN-SLS Frequent", Q="Cranes") == []


def test_a_line_moment_turns_a_cantilever_as_the_closed_form_says():
    moment = LINE | {"Direction": "My", "Distribution": "Trapez", "Value 1": 0, "Value 2": 4}
    answer, model = read(CurveMoment=[moment])
    result = post("/v1/frames/analyze", model)["results"]["G"]
    assert (result["reactions"]["A"]["my"], result["reactions"]["A"]["fz"]) == pytest.approx((-12, 0), abs=1e-9)
    # The tip sinks by 5 m L³ / 24 EI.
    assert result["displacements"]["B"]["uz"] == pytest.approx(-1e3 * 5 * 4 * 6**3 / 24 / (210e6 * 8356e-8), rel=1e-3)
    assert warned(answer, "approximated", "'q'")


def test_nodes_that_a_surface_held_and_long_durations_are_named():
    answer, model = read(
        SurfaceMember=[{"Name": "wall", "Nodes": "B;X;Y"}],
        LoadCase=[{"Name": "G", "Action type": "Variable", "Load type": "Snow", "Duration": "Medium"}],
    )
    assert warned(answer, "incomplete-model", "Node 'B'", "'wall'")
    assert warned(answer, "not-imported", "duration", "'G'")
    assert [support["node"] for support in model["supports"]] == ["A"]


def test_a_general_section_is_computed_from_its_contours():
    section = {"Name": "CS", "Material": "MAT", "Cross-section type": "General", "Profile": "T", "It": 1e-5}
    contours = {"Polygon contour 1": "0;100|300;100|300;200|0;200|", "Polygon contour 2": "100;0|200;0|200;100|100;100"}
    _, model = read(CrossSection=[section], CompositeShapeDef=[{"Name": "T", **contours}])
    found = model["members"][0]["section"]
    parallel_axes = 400 * 100**3 / 12 + 30000 * 25**2 + 10000 * 75**2
    assert (found["A"], found["Iy"], found["It"], found["h"]) == pytest.approx((40000, parallel_axes, 1e7, 200))


def test_everything_that_is_left_out_is_named():
    hinge = {"Name": "H", "Member": "M", "Position": "End", **FIXED, "fiy": "Flexible", "Stiffness Fiy": 2}
    answer, _ = read(
        CurveMember=[
            member(**{"Eccentricity ez [mm]": 195, "Arbitrary definition": "AD"}),
            member(Name="spline", Segments="Spline"),
        ],
        RelConnectsStructuralMember=[hinge],
        SurfaceMember=[{"Name": "slab"}],
        CurveMoment=[{"Name": "torque"}],
        Novelty=[{"Name": "new"}],
        Notes=[{"Text": "nameless"}],
        CurveAction=[
            LINE | {"Name": "edge", "Force action": "On edge"},
            LINE | {"Name": "orphan", "Member": "spline"},
            LINE | {"Name": "percent", "End point": 100},
            LINE | {"Name": "beside", "Eccentricity ey": 50, "Novel factor": 2},
        ],
    )
    for name in (
        "Novel factor",
        "spline",
        "slab",
        "torque",
        "new",
        "StructuralNotes",
        "edge",
        "orphan",
        "percent",
    ):
        assert warned(answer, "not-imported", f"'{name}'")
    assert all(warned(answer, "eccentricity", name) for name in ("'M'", "'beside'"))
    assert all(warned(answer, "approximated", "'M'", words) for words in ("tapered", "elastic"))


def test_a_plane_model_that_would_fall_over_has_two_dimensions():
    pinned = {"Name": "S", "Node": "A", **dict.fromkeys(FIXED, "Free"), "ux": "Rigid", "uz": "Rigid"}
    file = workbook(PointSupport=[pinned, pinned | {"Node": "B"}], CurveAction=[LINE])
    answer = imported("saf", file)
    assert reaction(answer["model"])["fz"] == pytest.approx(9)
    assert warned(answer, "assumed", "2 dimensions")
    assert imported("saf", file, dimensions=3)["model"]["dimensions"] == 3
    assert "'G'" in import_refusal("saf", workbook(CurveAction=[LINE | {"Direction": "Y"}]), dimensions=2).message


def with_rows(file, rows, opening=b"<worksheet"):
    """The workbook with more XML at the end of its sheet of nodes."""
    changed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(file)) as source, zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            more = rows.encode() if name.endswith("sheet4.xml") else b""
            target.writestr(
                name, source.read(name).replace(b"<worksheet", opening).replace(b"</sheetData>", more + b"</sheetData>")
            )
    return changed.getvalue()


def test_a_file_that_inflates_is_refused_even_below_the_limit():
    refusal = import_refusal("saf", with_rows(workbook(), "<row/>" * 1_000_000))
    assert (refusal.code, "100 times" in refusal.message) == ("limit-exceeded", True)


def test_xml_that_expands_itself_is_refused():
    entity = b'<!DOCTYPE x [<!ENTITY a "aaaa">]><worksheet'
    assert import_refusal("saf", with_rows(workbook(), "&a;", entity)).code == "malformed-request"


def test_bad_files_are_refused_with_their_cause():
    good, start = workbook(), node("A", 0, 0, 0)
    wide = "".join(f'<row r="{row}"><c r="XFD{row}"/></row>' for row in range(9, 99))
    for file, code, words in [
        (b"Name;X", "malformed-request", ".xlsx"),
        (good[:2000], "malformed-request", "cut off"),
        (with_rows(good, "<row"), "malformed-request", "damaged"),
        (workbook(spell=lambda name: name[::-1]), "invalid-request", "not a SAF model"),
        (workbook(CurveMember=[], SurfaceMember=[{"Name": "slab"}]), "invalid-request", "no bar"),
        (workbook(PointConnection=[start, node("B", "six", 0, 0)]), "invalid-request", "row 3, column 'Coordinate X'"),
        (workbook(PointConnection=[start, node("B", None, 0, 0)]), "invalid-request", "A number is needed"),
        (workbook(PointConnection=[start, node("B", "=2*3", 0, 0)]), "invalid-request", "formulas"),
        (workbook(PointConnection=[start, node("A", 6, 0, 0)]), "invalid-request", "already used"),
        (workbook(PointConnection=[start]), "invalid-request", "no node 'B'"),
        (workbook({"Global coordinate system": "sideways"}), "invalid-request", "'sideways'"),
        (with_rows(good, " " * 2_000_000), "limit-exceeded", "file_bytes"),
        (with_rows(good, '<row r="999999999"><c r="A999999999"/></row>'), "limit-exceeded", "file_bytes"),
        (with_rows(good, wide), "limit-exceeded", "file_bytes"),
    ]:
        refusal = import_refusal("saf", file, Limits(file_bytes=1_000_000))
        assert (refusal.code, words in refusal.message) == (code, True), refusal.message


def test_self_weight_that_is_both_listed_and_generated_is_flagged():
    answer, _ = read(LoadCase=[{"Name": "G", "Load type": "Self weight"}], CurveAction=[LINE | {"Type": "Self weight"}])
    assert warned(answer, "assumed", "'q'", "twice")
