"""Export, then import, gives the same model; or the export says what it could not hold."""

import io
import zipfile

import ifcopenshell
import ifcopenshell.validate
import numpy as np
import openpyxl
import pytest

from tests.exchange.calls import ROWS, by_id, exported, imported, warned
from tests.exchange.random_frames import SECTIONS, random_frame
from tests.sections.test_built_up import CAST, RIVETED
from tests.support import post
from tragwerk.catalogue import all_families, all_materials, family_profiles
from tragwerk.wire.errors import Refusal

BOTH = pytest.mark.parametrize("kind", ["saf", "ifc"])


TEE = {"type": "tee", "b": 120, "h": 150, "tw": 8, "tf": 12}


def beam(**changes):
    return {
        "nodes": [{"id": "A"}, {"id": "B", "x": 4, "z": 3}],
        "members": [{"id": "M", "start": "A", "end": "B", "section": "IPE300", "material": "S235"}],
        "supports": [{"node": "A", "fix": ["ux", "uz"]}, {"node": "B", "fix": ["uz"]}],
        "load_cases": [{"id": "G", "action": "permanent", "self_weight": True}],
    } | changes


def forces(model):
    results = post("/v1/frames/analyze", model | {"stations": 8})["results"]
    found = {}
    for case, result in results.items():
        for name, member in result["members"].items():
            found[case, name] = [member.get(force) or [0] * 8 for force in ("N", "Vy", "Vz", "T", "My", "Mz")]
        for name, reaction in result["reactions"].items():
            found[case, "at", name] = [reaction.get(part) or 0 for part in ("fx", "fy", "fz", "mx", "my", "mz")]
    return found


def assert_same_forces(model, returned):
    before, after = forces(model), forces(returned)
    assert before.keys() == after.keys()
    for key, values in before.items():
        np.testing.assert_allclose(after[key], values, rtol=1e-7, atol=1e-6, err_msg=str(key))


def round_trip(kind, model, **query):
    return imported(kind, exported(kind, model)[0], **query)


@BOTH
@pytest.mark.parametrize("seed", range(6))
def test_any_frame_returns_with_the_same_forces(kind, seed):
    model = random_frame(seed, inclined=kind == "ifc")
    answer = round_trip(kind, model)
    assert_same_forces(model, answer["model"])
    assert answer["model"]["dimensions"] == model["dimensions"]
    assert {warning["code"] for warning in answer["warnings"]} <= {"assumed"}
    assert [case.get("action") for case in answer["model"]["load_cases"]] == ["permanent", "imposed", "wind", "snow"]
    assert by_id(answer["model"]["members"])["truss"]["group"] == "braces"


def fan(sections, materials):
    """Cantilevers from one point, one for each section and material."""
    pairs = [(section, material) for section in sections for material in materials]
    return {
        "dimensions": 3,
        "nodes": [{"id": "O"}, *({"id": index, "x": 5, "y": index} for index in range(len(pairs)))],
        "members": [
            {"id": index, "start": "O", "end": index, "section": section, "material": material}
            for index, (section, material) in enumerate(pairs)
        ],
    }


def some_of_each_family():
    return [profile.id for family in all_families() for profile in family_profiles(family)[::40]]


@BOTH
def test_sections_and_materials_return_as_they_were_written(kind):
    grades = [material.id for material in all_materials().values() if material.E]
    grades += [dict.fromkeys(("E", "G", "fy", "fu", "fm_k", "ft0_k", "fc0_k", "fc90_k", "fv_k", "E05"), 900)]
    for model in (fan([*some_of_each_family(), *SECTIONS, TEE], ["S235"]), fan(["IPE200"], grades)):
        returned = round_trip(kind, model, connect="declared")["model"]["members"]
        for before, after in zip(model["members"], returned, strict=True):
            assert (after["section"], after["material"]) == (pytest.approx(before["section"]), before["material"])


@BOTH
def test_a_model_in_other_units_returns_in_them(kind):
    loads = [{"type": "point", "member": "M", "at": 2, "direction": "Z", "value": -3}]
    model = beam(units="us", load_cases=[{"id": "P", "loads": loads}])
    returned = round_trip(kind, model, units="us")["model"]
    assert returned["nodes"][1] == pytest.approx({"id": "B", "x": 4, "y": 0, "z": 3})
    assert returned["load_cases"][0]["loads"] == [pytest.approx(loads[0])]


def test_the_ifc_passes_ifcopenshells_validation(tmp_path):
    models = [random_frame(0, inclined=True), random_frame(1, inclined=True), beam()]
    models[0]["members"] += [
        {"id": f"extra {index}", "start": "F0", "end": "T2", "section": section, "material": "C24"}
        for index, section in enumerate([*SECTIONS, "CHS114.3x5", "W10x30", TEE, RIVETED, CAST, None])
    ]
    for index, model in enumerate(models):
        (tmp_path / "model.ifc").write_bytes(exported("ifc", model)[0])
        logger = ifcopenshell.validate.json_logger()
        ifcopenshell.validate.validate(str(tmp_path / "model.ifc"), logger, express_rules=index == 0)
        assert logger.statements == []


def test_saf_holds_a_support_that_is_inclined_like_its_member():
    model = beam(
        load_cases=[{"id": "D", "self_weight": True, "loads": [{"type": "displacement", "node": "B", "uz": 2}]}]
    )
    model["supports"] = [
        {"node": "A", "fix": ["ux", "uz", "ry"]},
        {"node": "B", "fix": ["uz"], "axes": {"x": [4, 0, 3]}},
    ]
    assert_same_forces(model, round_trip("saf", model)["model"])


def test_saf_says_what_it_cannot_hold():
    model = beam(analysis="second-order", imperfection={"sway": 0.005}, shear_deformation=True)
    model["supports"][1]["axes"] = {"x": [5, 0, 1]}
    model["members"][0]["section"] = {"type": "properties", "A": 5000, "Iy": 8e7, "h": 300}
    model["members"][0]["material"] = {"E": 2e5, "allowable_stress": 100}
    _, answer = exported("saf", model)
    for words in ("'analysis'", "'imperfection'", "'shear_deformation'", "support at 'B'", "'h'", "allowable"):
        assert warned(answer, "not-exported", words)
    assert warned(answer, "held-in-plane")
    assert max(len(warning["message"]) for warning in answer["warnings"]) <= 300


def test_ifc_says_what_it_cannot_hold():
    _, answer = exported("ifc", random_frame(2, inclined=True) | {"buckling_modes": 1})
    assert [warning["code"] for warning in answer["warnings"]] == ["not-exported"] * 2
    assert warned(answer, "not-exported", "group of 'W1'")
    assert warned(answer, "not-exported", "'buckling_modes'")


@BOTH
def test_members_that_only_touch_stay_apart_on_request(kind):
    model = beam()
    model["nodes"] += [{"id": "C", "x": 2, "z": 1.5}, {"id": "D", "x": 2}, {"id": "E"}]
    model["members"] += [model["members"][0] | {"id": end, "start": "D", "end": end} for end in "CE"]
    model["supports"].append({"node": "D", "fix": ["ux", "uz", "ry"]})
    file, answer = exported(kind, model)
    assert warned(answer, "unjoined-contact", "'C'", "'E'")
    assert_same_forces(model, imported(kind, file, connect="declared")["model"])
    assert len(imported(kind, file)["model"]["members"]) == 4


NAMES = ["=1+1", "@SUM(A1)", "#N/A", "-2", "0012", "Träger ''\\X2\\ 梁 𝛂", "<b>&amp;", "a_x0041_b", "x" * 200]


@BOTH
def test_names_return_as_they_were(kind):
    model = fan(["IPE200"] * len(NAMES), ["S235"])
    for name, node, member in zip(NAMES, model["nodes"][1:], model["members"], strict=True):
        node["id"] = member["end"] = name.replace(";", "")
        member["id"] = member["group"] = name
    returned = round_trip(kind, model)["model"]["members"]
    assert [(m["id"], m["group"], m["end"]) for m in returned] == [
        (name, name, name.replace(";", "")) for name in NAMES
    ]


def test_names_stay_text_in_cells():
    model = beam(load_cases=[{"id": name} for name in NAMES])
    file, _ = exported("saf", model)
    cells = [row[0] for row in openpyxl.load_workbook(io.BytesIO(file))["StructuralLoadCase"].iter_rows(min_row=2)]
    assert {cell.data_type for cell in cells} == {"s"}
    with zipfile.ZipFile(io.BytesIO(file)) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_a_name_that_would_break_a_list_is_changed_with_a_warning():
    model = beam(nodes=[{"id": "A;B\x01"}, {"id": "A_B_", "x": 4}], supports=[])
    model["members"][0] |= {"start": "A;B\x01", "end": "A_B_"}
    file, answer = exported("saf", model)
    assert warned(answer, "not-exported", "renamed")
    assert len({node["id"] for node in imported("saf", file)["model"]["nodes"]}) == 2


def test_global_ids_survive_a_trip_through_the_model():
    first = exported("ifc", beam())[0]
    model = imported("ifc", first, ids="guid")["model"]
    model["members"][0]["section"] = "IPE400"
    files = [ifcopenshell.file.from_string(file.decode()) for file in (first, exported("ifc", model)[0])]
    before, after = ([item.GlobalId for item in file.by_type("IfcStructuralItem")] for file in files)
    assert before == after


@BOTH
def test_a_model_is_exported_before_it_has_sections(kind):
    file, answer = exported(kind, beam(members=[{"id": "M", "start": "A", "end": "B", "material": "C24"}]))
    assert warned(answer, "incomplete-model", "'M'")
    member = imported(kind, file)["model"]["members"][0]
    assert (member.get("section"), member["material"]) == (None, "C24")


@BOTH
@pytest.mark.parametrize(
    ("change", "pointer"),
    [
        ({"supports": [{"node": "Z"}]}, "/supports/0/node"),
        ({"members": [{"id": 1, "start": "A", "end": "B", "section": "IPE301"}]}, "/members/0/section"),
        ({"load_cases": [{"id": 1, "loads": [{"type": "node", "node": "A", "fy": 1}]}]}, "/load_cases/0/loads/0/fy"),
        ({"combinations": [{"id": "U", "factors": {"X": 1}}]}, "/combinations/0/factors/X"),
    ],
)
def test_a_faulty_model_is_refused_as_an_analysis_would(kind, change, pointer):
    with pytest.raises(Refusal) as caught:
        exported(kind, beam(**change))
    assert caught.value.faults[0].pointer == pointer


@BOTH
def test_one_request_gives_one_file(kind):
    assert exported(kind, beam())[0] == exported(kind, beam())[0]


@pytest.mark.parametrize("kind", ["saf", "ifc", "dxf"])
def test_the_example_files_import(kind):
    row = ROWS[f"imports.{kind}"]
    assert len(imported(kind, row.example_file(), **row.example)["model"]["members"]) == (5 if kind == "dxf" else 3)


@BOTH
def test_a_free_form_returns_with_its_stiffness(kind):
    pair = {"type": "built-up", "parts": [{"section": "SHS100x5", "y": 50, "mirror": ["y"]}]}
    sections = [RIVETED, CAST | {"It": 1e7}, pair]
    for section, member in zip(sections, round_trip(kind, fan(sections, ["S235"]))["model"]["members"], strict=True):
        whole = post("/v1/sections/properties", {"section": section})
        assert [member["section"][name] for name in ("A", "Iy", "Iz", "It")] == pytest.approx(
            [whole[name] for name in ("A", "Iy", "Iz", "It")]
        )
