"""What a file says of a section's make and position, and of a material's figures, is kept or reported."""

import io

import openpyxl
import pytest

from tests.exchange.calls import exported, imported, warned
from tests.exchange.step_files import cantilever
from tests.exchange.test_dxf import drawing, saved
from tests.exchange.test_saf import LINE, read

MAKE = "Description ID of the profile"


def with_section(profile, settings=None, **cells):
    row = {"Name": "CS", "Material": "MAT", "Cross-section type": "Manufactured", "Profile": profile}
    answer, model = read(settings, CrossSection=[row | cells])
    return answer, model["members"][0]["section"]


@pytest.mark.parametrize("make", [21, 27, 74, 84, 87, 90, 93, 94, 95, "Cold formed rectangular hollow section"])
def test_a_cold_formed_hollow_section_never_becomes_the_hot_one(make):
    answer, section = with_section("SHS100x5", **{MAKE: make})
    assert section == "CFSHS100x5"
    assert warned(answer, "incomplete-model", "cold-formed")


def test_only_the_cold_makes_are_cold_and_no_rolled_profile_stands_for_a_bent_one():
    assert with_section("SHS100x5", **{MAKE: 75})[1] == "SHS100x5"
    assert with_section("L50x50x5", **{MAKE: 16, "A": 4.5e-4})[1] == {"type": "properties", "A": 450}
    # EN 10219-2 rounds the corners to 2 t outside and t inside: A = 2 t (b + h − 2 t) − (4 − π) (4 t² − t²).
    assert with_section("SHS103x103x5", **{MAKE: 27})[1]["A"] == pytest.approx(1960 - 0.8584 * 75, rel=1e-3)


@pytest.mark.parametrize(
    ("profile", "form", "axes", "flagged"),
    [
        ("L100x50x8", 4, "ZYX", False),
        *(("L100x50x8", form, "ZYX", True) for form in (10, 11, 12)),
        ("UPN200", 13, "ZYX", True),
        ("L100x50x8", 4, "ZMinusYMinusX", True),
        ("IPE300", 1, "ZMinusYMinusX", False),
    ],
)
def test_an_unsymmetric_section_that_a_workbook_mirrors_is_reported(profile, form, axes, flagged):
    answer, _ = with_section(profile, {"LCS of cross-section": axes}, **{"Form code": form})
    assert warned(answer, "approximated", "mirrored") == flagged


def ifc_profile(make, cardinal="$"):
    step, _, _ = cantilever()
    step.equip(make(step), cardinal=cardinal)
    return imported("ifc", step.file())


def at(step, y, z):
    return step.add(f"IFCAXIS2PLACEMENT2D({step.point((y, z))},$)")


def beam(step, position="$"):
    return f"IFCISHAPEPROFILEDEF(.AREA.,'IPE300',{position},0.15,0.3,0.0071,0.0107,0.015,$,$)"


def angle(step):
    return "IFCLSHAPEPROFILEDEF(.AREA.,'L100x50x8',$,0.1,0.05,0.008,0.008,$,$)"


def outline(step, *corners):
    return (
        f"IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{step.add(f'''IFCPOLYLINE(({','.join(map(step.point, corners))}))''')})"
    )


def derived(step, parent, origin=(0, 0), x="$", y="$"):
    operator = step.add(f"IFCCARTESIANTRANSFORMATIONOPERATOR2D({x},{y},{step.point(origin)},$)")
    return f"IFCDERIVEDPROFILEDEF(.AREA.,$,{step.add(parent)},{operator},$)"


@pytest.mark.parametrize(
    ("make", "cardinal", "off"),
    [
        (beam, "$", False),
        (lambda step: beam(step, at(step, 0, -0.15)), "$", True),
        (lambda step: outline(step, (0, 0), (0.1, 0), (0.1, 0.2), (0, 0.2)), "$", True),
        (lambda step: outline(step, (-0.1, -0.1), (0.2, -0.1), (-0.1, 0.2)), "$", False),
        (lambda step: derived(step, beam(step), (0.1, 0)), "$", True),
        (lambda step: derived(step, beam(step, at(step, 0.1, 0)), (0, -0.1), step.direction((0, 1))), "$", False),
        (angle, "5", True),
        (angle, "10", False),
    ],
)
def test_a_profile_whose_centroid_is_off_the_member_s_line_is_reported(make, cardinal, off):
    assert warned(ifc_profile(make, cardinal), "eccentricity") == off


@pytest.mark.parametrize(
    ("make", "flagged"),
    [
        (lambda step: f"IFCMIRROREDPROFILEDEF(.AREA.,$,{step.add(angle(step))},*,$)", True),
        (lambda step: derived(step, angle(step), x=step.direction((-1, 0)), y=step.direction((0, 1))), True),
        (lambda step: derived(step, angle(step)), False),
        (lambda step: f"IFCMIRROREDPROFILEDEF(.AREA.,$,{step.add(beam(step))},*,$)", False),
    ],
)
def test_an_unsymmetric_ifc_profile_that_is_mirrored_is_reported_and_not_turned(make, flagged):
    answer = ifc_profile(make, "10")
    assert (warned(answer, "approximated", "mirrored"), answer["model"]["members"][0]["roll"]) == (flagged, 0)


def material(grade, **cells):
    return read(Material=[{"Name": "MAT", "Quality": grade, **cells}])[1]["members"][0]["material"]


def test_a_lower_tensile_strength_is_kept():
    found = material("S355", **{"Design properties": "2|400"})
    assert (found["fy"], found["fu"], found["E"]) == (355, 400, 210_000)


def test_a_grade_gives_what_the_file_does_not_state_unless_it_is_another_material():
    steel = material("S235", **{"E modulus": 200_000})
    assert (steel["E"], steel["fy"], steel["fu"], steel["unit_weight"]) == (2e5, 235, 360, pytest.approx(77, abs=0.1))
    timber = material("C24", Type="Timber", **{"Unit mass": 500})
    assert (timber["fm_k"], timber["unit_weight"]) == (24, pytest.approx(4.903, abs=1e-3))
    assert material("S235", **{"E modulus": 180_000}) == {"E": 180_000}
    assert material("S355", **{"Design properties": "1|200"}).keys() == {"E", "G", "alpha", "unit_weight", "fy"}


@pytest.mark.parametrize(("system", "length"), [("Metric units", 6), ("Imperial units", 6 * 0.3048)])
def test_a_system_of_units_may_say_so(system, length):
    assert read({"System of units": system})[1]["nodes"][1]["x"] == pytest.approx(length)


def test_the_parts_of_a_layer_s_name_give_profile_and_grade_and_z_may_point_down():
    layers = ("HEB 220 $S235", "rafters$S355$IPE240", "IPE200$IPE220")
    document = drawing(*(((x, 1, 0), (x, 2, -4), layer) for x, layer in enumerate(layers)))
    model = imported("dxf", saved(document), up="-z")["model"]
    found = [(member.get("section"), member.get("material")) for member in model["members"]]
    assert found == [("HEB220", "S235"), ("IPE240", "S355"), (None, None)]
    assert [model["nodes"][1][axis] for axis in "yz"] == [-2, 4]
    assert imported("dxf", saved(document), material="C24")["model"]["members"][0]["material"] == "C24"


def test_an_exported_workbook_keeps_to_the_standard_s_words():
    _, model = read(CurveAction=[LINE])
    model["members"] = [
        model["members"][0] | {"id": name, "section": name} for name in ("SHS100x5", "CFSHS100x5", "CHS114.3x5")
    ]
    model["load_cases"] = [
        {"id": "G", "action": "permanent", "group": "either"},
        *({"id": action, "action": action} for action in ("imposed", "snow", "wind")),
    ]
    file, answer = exported("saf", model)
    book = openpyxl.load_workbook(io.BytesIO(file))

    def column(sheet, header):
        return next([cell.value for cell in cells[1:]] for cells in book[sheet].columns if cells[0].value == header)

    assert column("StructuralLoadCase", "Duration") == [None, "Medium", "Short", "Short"]
    assert column("StructuralCurveMember", "LCS") == ["z by vector"] * 3
    assert column("StructuralCrossSection", MAKE) == [25, 27, 20]
    assert set(column("StructuralLoadGroup", "Relation")) == {"Standard"}
    assert warned(answer, "not-exported", "group of 'G'")
    assert [member["section"] for member in imported("saf", file)["model"]["members"]] == [
        m["id"] for m in model["members"]
    ]
