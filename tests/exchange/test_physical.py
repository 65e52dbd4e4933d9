"""Physical beams and columns become a joined bar model."""

import itertools
import math
import random

import numpy as np
import pytest

from tests.exchange.calls import by_id, import_refusal, imported, warned
from tests.exchange.step_files import Step, cantilever, refs
from tests.support import post
from tragwerk.wire.limits import Limits

SIZES = {
    "HEB200": "0.2,0.2,0.009,0.015,0.018",
    "IPE300": "0.15,0.3,0.0071,0.0107,0.015",
    "IPE200": "0.1,0.2,0.0056,0.0085,0.012",
}


class Building(Step):
    def profile(self, name):
        return self.add(f"IFCISHAPEPROFILEDEF(.AREA.,'{name}',$,{SIZES[name]},$,$)")

    def solid(self, start, end, profile, up=(0, 0, 1)):
        along = np.subtract(end, start, dtype=float)
        position = self.axes(along, np.cross(up, along), start)
        depth = np.linalg.norm(along)
        return self.add(f"IFCEXTRUDEDAREASOLID({profile},{position},{self.direction((0, 0, 1))},{depth:.9f})")

    def body(self, *items, identifier="Body", kind="SweptSolid"):
        return self.add(f"IFCSHAPEREPRESENTATION({self.context},'{identifier}','{kind}',{refs(items)})")

    def element(self, name, *shapes, kind="BEAM"):
        shape = self.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,{refs(shapes)})")
        element = self.rooted(f"IFC{kind}", name, f"$,{self.placement},{shape},$,$")
        self.rooted("IFCRELASSOCIATESMATERIAL", None, f"({element}),{self.add('''IFCMATERIAL('STEEL/S275J0',$,$)''')}")
        return element

    def bar(self, name, start, end, profile="IPE300", kind="BEAM", up=(0, 0, 1)):
        return self.element(name, self.body(self.solid(start, end, self.profile(profile), up)), kind=kind)

    def column(self, name, x, y, low, high):
        return self.bar(name, (x, y, low), (x, y, high), "HEB200", "COLUMN", (1, 0, 0))

    def outline(self, *corners):
        line = self.add(f"IFCPOLYLINE({refs(map(self.point, [*corners, corners[0]]))})")
        return self.add(f"IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{line})")

    def read(self, **query):
        answer = imported("ifc", self.file(), **{"elements": "physical"} | query)
        at = {node["id"]: tuple(round(node[axis], 6) for axis in "xyz") for node in answer["model"]["nodes"]}
        return answer, {member["id"]: (at[member["start"]], at[member["end"]]) for member in answer["model"]["members"]}


def portal():
    building = Building()
    building.column("left", 0, 0, 0, 4)
    building.column("right", 6, 0, 0, 4)
    building.bar("beam", (0.11, 0, 3.85), (5.89, 0, 3.85), up=(0, 0, -1))
    return building


def test_a_beam_that_is_cut_back_meets_its_columns_on_their_lines_and_leaves_no_stub():
    building = portal()
    plan = building.outline((-1, -1), (1, -1), (1, 1), (-1, 1))
    building.element("pad", building.body(building.solid((0, 0, -0.5), (0, 0, 0), plan, (0, 1, 0))), kind="FOOTING")
    answer, ends = building.read()
    assert ends == {
        "beam": ((0, 0, 3.85), (6, 0, 3.85)),
        "left": ((0, 0, 0), (0, 0, 3.85)),
        "right": ((6, 0, 0), (6, 0, 3.85)),
    }
    members = by_id(answer["model"]["members"])
    assert [members["beam"][field] for field in ("section", "material", "roll")] == ["IPE300", "S275", 0]
    assert members["left"]["roll"] == 0
    assert [(len(join["sources"]), join["moved"]) for join in answer["joins"]] == [(2, pytest.approx(0.15))] * 2
    assert warned(answer, "free-end", f"'{members['left']['start']}' at IfcFooting", f"'{members['right']['start']}':")
    assert warned(answer, "not-imported", "'pad'")
    assert not answer["model"]["supports"]


def test_a_joint_lies_on_the_bar_that_runs_through_and_the_gap_decides_what_meets():
    building = Building()
    building.bar("girder", (0, 0, 0), (8, 0, 0))
    building.bar("joist", (3, 0.1, 0.05), (3, 4, 0.05), "IPE200")
    building.bar("opposite", (3.04, -4, 0.05), (3.04, -0.1, 0.05), "IPE200")
    building.bar("short", (6, 0.4, 0), (6, 4, 0), "IPE200")
    _, ends = building.read()
    assert ends["girder.1"][1] == ends["joist"][0] == ends["opposite"][1] == (3.02, 0, 0)
    assert ends["short"][0] == (6, 0.4, 0)
    assert building.read(gap=0.2)[1]["short"][0] == (6, 0, 0)


@pytest.mark.parametrize(("upper", "pieces"), [("IPE300", 2), ("IPE200", 4)])
def test_bars_that_only_cross_meet_unless_they_are_of_one_profile(upper, pieces):
    building = Building()
    building.bar("lower", (0, 2, 0), (4, 2, 0))
    building.bar("upper", (2, 0, 0.25), (2, 4, 0.25), upper)
    assert len(building.read()[1]) == pieces


def test_a_line_is_found_through_maps_cuts_and_parts_and_runs_through_the_centroid():
    building = Building()
    triangle = building.outline((0, 0), (0.3, 0), (0, 0.3))
    parts = [building.solid((x, 0, 0), (x + 3, 0, 0), triangle) for x in (0, 3)]
    plane = building.add(f"IFCPLANE({building.axes((1, 0, 0), (0, 1, 0), (5, 0, 0))})")
    beyond = building.add(f"IFCHALFSPACESOLID({plane},.F.)")
    parts[1] = building.add(f"IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,{parts[1]},{beyond})")
    source = building.add(f"IFCREPRESENTATIONMAP({building.axes((0, 0, 1), (1, 0, 0))},{building.body(*parts)})")
    turn = [building.direction(vector) for vector in ((0, 1, 0), (-1, 0, 0), (0, 0, 1))]
    target = f"IFCCARTESIANTRANSFORMATIONOPERATOR3D({turn[0]},{turn[1]},{building.point((10, 0, 2))},$,{turn[2]})"
    building.element("M", building.body(building.add(f"IFCMAPPEDITEM({source},{building.add(target)})")))
    answer, ends = building.read()
    assert ends == {"M": ((9.9, 0, 2.1), (9.9, 5, 2.1))}
    assert answer["model"]["members"][0]["section"]["A"] == pytest.approx(45_000)
    assert not warned(answer, "eccentricity")


def test_a_body_that_is_no_lengthwise_extrusion_runs_along_its_axis_or_its_long_direction():
    building = Building()
    side = building.outline((0, 0), (4, 3), (3.82, 3.24), (-0.18, 0.24))
    building.element("mesh", building.body(building.solid((0, 0.05, 0), (0, -0.05, 0), side)))
    axis = building.add(f"IFCPOLYLINE({refs(map(building.point, [(0, 5, 0), (4, 5, 3)]))})")
    body = building.body(building.solid((0, 5.05, 0), (0, 4.95, 0), side))
    building.element("axis", body, building.body(axis, identifier="Axis", kind="Curve3D"))
    knee = building.outline((0, 0), (4, 0), (4, 0.3), (0.3, 0.3), (0.3, 1.5), (0, 1.5))
    building.element("knee", building.body(building.solid((0, 9.05, 0), (0, 8.95, 0), knee)))
    answer, ends = building.read()
    assert sorted(ends.pop("mesh")) == [(-0.09, 0, 0.12), (3.91, 0, 3.12)]
    assert ends == {"axis": ((0, 5, 0), (4, 5, 3))}
    assert {(member.get("section"), member["roll"]) for member in answer["model"]["members"]} == {(None, 0)}
    assert warned(answer, "assumed", "'mesh'", "long direction")
    assert warned(answer, "not-imported", "'knee'", "no straight bar")


def test_what_bears_no_load_is_left_out():
    building = portal()
    rail = building.bar("rail", (0, 0, 1), (6, 0, 1), kind="MEMBER")
    flag = building.add("IFCPROPERTYSINGLEVALUE('LoadBearing',$,IFCBOOLEAN(.F.),$)")
    building.rooted(
        "IFCRELDEFINESBYPROPERTIES",
        None,
        f"({rail}),{building.rooted('IFCPROPERTYSET', 'Pset_MemberCommon', f'({flag})')}",
    )
    answer, ends = building.read()
    assert len(ends) == 3
    assert warned(answer, "not-imported", "'rail'", "load-bearing")


def test_the_elements_are_read_only_if_asked_for_or_if_there_is_no_analysis_model():
    assert "'physical'" in import_refusal("ifc", portal().file()).message
    assert len(portal().read(elements="auto")[1]) == 3
    building, _, _ = cantilever(portal())
    answer, ends = building.read(elements="auto", gap=0.1)
    assert (list(ends), answer["joins"]) == (["M"], [])
    assert warned(answer, "field-unused", "/gap")
    assert import_refusal("ifc", portal().file(), Limits(members=2), elements="physical").code == "limit-exceeded"


def storeys(seed, bays):
    """Two storeys of beams with their tops level, cut back, shuffled, reversed at random and turned in plan."""
    dice, building, bars = random.Random(seed), Building(), []
    for i, j, level in itertools.product(range(bays + 1), range(2), (3, 6)):
        bars.append(((5 * i, 4 * j, level - 3), (5 * i, 4 * j, level), "HEB200", "COLUMN"))
        bars += [((5 * i + 0.11, 4 * j, level - 0.15), (5 * i + 4.89, 4 * j, level - 0.15), "IPE300", "BEAM")] * (
            i < bays
        )
        bars += [((5 * i, 0.03, level - 0.1), (5 * i, 3.97, level - 0.1), "IPE200", "BEAM")] * j
    dice.shuffle(bars)
    cos, sin = math.cos(seed), math.sin(seed)
    for start, end, profile, kind in bars:
        ends = np.array([start, end][:: dice.choice((1, -1))]) @ [[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]
        building.bar(None, *ends, profile, kind, (cos, sin, 0) if kind == "COLUMN" else (0, 0, 1))
    return building


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_a_frame_is_the_same_however_its_elements_are_ordered_and_turned_and_it_stands(seed):
    answer, ends = storeys(seed, 2).read()
    model = answer["model"]
    assert (len(model["nodes"]), len(ends), len(answer["joins"])) == (18, 26, 12)
    assert all(abs(a[2] - b[2]) < 0.02 or math.dist(a[:2], b[:2]) < 1e-5 for a, b in ends.values())
    feet = [{"node": node["id"], "fix": ["ux", "uy", "uz"]} for node in model["nodes"] if node["z"] < 0.01]
    result = post("/v1/frames/analyze", model | {"supports": feet, "load_cases": [{"id": "G", "self_weight": True}]})
    mass = 6 * 5.855 * 61.3 + 8 * 5 * 42.2 + 6 * 4 * 22.4
    carried = sum(reaction["fz"] for reaction in result["results"]["G"]["reactions"].values())
    assert carried == pytest.approx(mass * 9.80665e-3, rel=5e-3)


def test_joining_compares_only_elements_that_are_near_each_other():
    assert len(imported("ifc", storeys(0, 12).file(), Limits(work=150_000), elements="physical")["joins"]) == 52
