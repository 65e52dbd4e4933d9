"""A user's IFC file gets new profiles, and keeps all else."""

import io
import re
import zipfile
from collections import Counter

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import numpy as np
import pytest

from tests.exchange.calls import by_id, by_source, ran, warned
from tests.exchange.step_files import Step, cantilever, refs
from tests.exchange.test_physical import Building, portal


def resized(file, sections):
    """`sections` are by the members' names. Returns the answer, and that of the written file."""
    sources = ran("ifc", file)["sources"]
    answer = ran("ifc", file, sections={sources[name]: section for name, section in sections.items()})
    return answer, ran("ifc", answer["file"])


def rewritten(old, new):
    """The kinds of the entities whose text differs."""
    before, after = (dict(re.findall(r"#(\d+) ?= ?(.*);", file.decode("latin-1"))) for file in (old, new))
    return Counter(text.partition("(")[0] for number, text in before.items() if after[number] != text)


def faults(file):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifcopenshell.file.from_string(file.decode()), log)
    return Counter((str(fault.get("attribute")), str(fault["message"])[:40]) for fault in log.statements)


def bounds(file, name):
    """Of a body, by IfcOpenShell's own geometry."""
    model, settings = ifcopenshell.file.from_string(file.decode()), ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, next(e for e in model.by_type("IfcElement") if e.Name == name))
    corners = np.reshape(shape.geometry.verts, (-1, 3))
    return pytest.approx(np.array([corners.min(axis=0), corners.max(axis=0)]), abs=1e-6)


def test_a_body_gets_the_new_profile_about_its_centroid_and_no_other_entity_changes():
    file = portal().file().replace(b"'left'", b"/* a; 'b */ 'l;ft'").replace(b"\n", b"\r\n")
    answer, again = resized(file, {"beam": "IPE400"})
    assert rewritten(file, answer["file"]) == {"IFCEXTRUDEDAREASOLID": 1}
    assert b"\n" not in answer["file"].replace(b"\r\n", b"")
    assert bounds(answer["file"], "beam") == np.array([[0.11, -0.09, 3.65], [5.89, 0.09, 4.05]])
    assert by_source(again) == by_source(answer)
    assert [(change["from"], change["to"], change["written"]) for change in answer["changes"]] == [
        ("IPE300", "IPE400", True)
    ]


@pytest.mark.parametrize("section", ["L100x50x8", "UPN200", "HEAA200", "CHS114.3x5"])
def test_any_profile_returns_on_the_same_line_and_stands_as_in_the_model(section):
    answer, again = resized(portal().file(), {"beam": section, "left": section})
    for field in ("section", "roll"):
        assert by_source(again, field) == by_source(answer, field)
    assert [node["z"] for node in again["model"]["nodes"]] == pytest.approx(
        [n["z"] for n in answer["model"]["nodes"]], abs=1e-6
    )


def mapped_beams():
    """Three beams with a cardinal point share one map, whose solid has a style and whose shape is on a layer."""
    building = Building()
    profile = building.profile("IPE300")
    solid = building.solid((0, 0, 0), (6, 0, 0), profile)
    shading = building.add(f"IFCSURFACESTYLESHADING({building.add('IFCCOLOURRGB($,1.,0.,0.)')},$)")
    building.add(f"IFCSTYLEDITEM({solid},({building.add(f'IFCSURFACESTYLE($,.BOTH.,({shading}))')}),$)")
    body = building.body(solid)
    building.add(f"IFCPRESENTATIONLAYERASSIGNMENT('Steel',$,({body}),$)")
    source, beams = building.add(f"IFCREPRESENTATIONMAP({building.axes((0, 0, 1), (1, 0, 0))},{body})"), []
    for y in (0, 2, 4):
        target = building.add(f"IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{building.point((0, y, 0))},$,$)")
        body = building.body(building.add(f"IFCMAPPEDITEM({source},{target})"), kind="MappedRepresentation")
        shape = building.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")
        beams.append(building.rooted("IFCBEAM", f"IPE 300 at {y}", f"$,{building.placement},{shape},$,$"))
    building.members = beams
    building.equip("IFCISHAPEPROFILEDEF(.AREA.,'IPE300',$,0.15,0.3,0.0071,0.0107,0.015,$,$)", cardinal="8")
    return building.file()


def test_a_shared_shape_is_copied_with_its_style_and_the_top_stays_where_its_cardinal_point_is():
    file = mapped_beams()
    answer, again = resized(file, {"IPE 300 at 0": "IPE400", "IPE 300 at 2": "IPE400"})
    assert list(by_source(again).values()) == ["IPE400", "IPE400", "IPE300"]
    assert bounds(answer["file"], "IPE 300 at 2") == np.array([[0, 1.91, -0.25], [6, 2.09, 0.15]])
    assert bounds(answer["file"], "IPE 300 at 4") == np.array([[0, 3.925, -0.15], [6, 4.075, 0.15]])
    model = ifcopenshell.file.from_string(answer["file"].decode())
    assert [len(model.by_type(kind)) for kind in ("IfcRepresentationMap", "IfcStyledItem")] == [2, 2]
    assert len(model.by_type("IfcPresentationLayerAssignment")[0].AssignedItems) == 2
    assert warned(answer, "stale", "'IPE 300 at 0'", "name")
    assert {len(s.OfProductRepresentation + s.RepresentationMap) for s in model.by_type("IfcShapeRepresentation")} == {
        1
    }
    assert not faults(answer["file"]) - faults(file)


def test_a_body_that_is_no_extrusion_keeps_its_profile_and_is_named():
    building = Building()
    axis = building.add(f"IFCPOLYLINE({refs(map(building.point, [(0, 0, 0), (5, 0, 0)]))})")
    building.element("wire", building.body(axis, identifier="Axis", kind="Curve3D"))
    file = building.file()
    answer, _ = resized(file, {"wire": "IPE200"})
    assert (answer["file"], answer["changes"][0]["written"]) == (file, False)
    assert warned(answer, "not-exported", "'wire'")


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
@pytest.mark.parametrize("changed", ["M", "MN"])
def test_analysis_members_get_their_profiles_in_the_files_schema_and_units(schema, changed):
    step, _, tip = cantilever(Step(schema, length=".MILLI."), 6000)
    step.member("N", tip, step.node("C", (9000, 0, 0)))
    if step.new:
        step.equip(cardinal="10")
    file = step.file()
    answer, again = resized(file, dict(zip(changed, ("HEAA200", "UPN200"), strict=False)))
    for field in ("section", "material"):
        assert by_source(again, field) == by_source(answer, field)
    assert by_id(again["model"]["members"])["M"]["section"] == "HEAA200"
    assert all(kind.startswith(("IFCREL", "IFCMATERIALPROFILE")) for kind in rewritten(file, answer["file"]))
    # These small files lack the owners that IFC2X3 asks for, and so do their new relations.
    assert {name for name, _ in faults(answer["file"]) - faults(file) if not name.endswith("OwnerHistory")} == set()


def test_physical_elements_beside_a_resized_analysis_model_are_called_stale():
    building = portal()
    cantilever(building)
    building.equip()
    answer, _ = resized(building.file(), {"M": "IPE200"})
    assert warned(answer, "stale", "physical")


def test_a_packed_file_returns_packed_with_its_other_entries():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("hall.ifc", portal().file())
        archive.writestr("notes.txt", "kept")
    answer, again = resized(packed.getvalue(), {"beam": "IPE200"})
    assert by_source(again) == by_source(answer)
    assert zipfile.ZipFile(io.BytesIO(answer["file"])).read("notes.txt") == b"kept"
