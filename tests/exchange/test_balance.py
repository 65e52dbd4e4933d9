"""Every import accounts for the file: where each member came from, and what became of each case's loads."""

import math

import pytest

from tests.exchange.calls import exported, imported, warned
from tests.exchange.step_files import cantilever, refs
from tests.exchange.test_dxf import drawing, saved
from tests.exchange.test_saf import ALONG, LINE, member, node, reaction, read

CORNERS = [node("A", 0, 0, 0), node("B", 6, 0, 0), node("C", 6, 4, 3), node("D", 0, 4, 3)]
HOLE = [node(f"H{i}", x, 0.8 * y, 0.6 * y) for i, (x, y) in enumerate([(1, 1), (3, 1), (3, 2), (1, 2)])]
ROOF = {"Name": "roof", "Nodes": "A;B;C;D", "Edges": "Line;Line;Line;Line", "Material": "concrete", "Thickness": 200}
ROOF |= {"LCS Type": "x by vector", "Coordinate X": 1, "Coordinate Y": 0, "Coordinate Z": 0}
PRESSURE = {"Name": "p", "Force action": "On 2D member", "2D Member": "roof", "Load case": "G", "Direction": "Z"}
PRESSURE |= {"Value": -2, "Coordinate system": "Global", "Location": "Length"}
EDGE = LINE | {"Force action": "On edge", "Member": None, "2D Member": "roof", "Edge": 2}
FREE = {"Name": "free", "Load case": "G", "Direction": "Z", "Coordinate system": "Global", "Location": "Length"}
MATERIALS = [{"Name": "MAT", "Quality": "S235"}, {"Name": "concrete", "Unit mass": 2500}]


def roofed(**sheets):
    """A roof of 6 by 5 that rises 3 in 4 along Y, above the cantilever."""
    usual = {"PointConnection": CORNERS + HOLE, "SurfaceMember": [ROOF], "Material": MATERIALS}
    return read(**usual | sheets)[0]


@pytest.mark.parametrize(
    ("sheets", "force"),
    [
        ({"SurfaceAction": [PRESSURE]}, [0, 0, -60]),
        ({"SurfaceAction": [PRESSURE | {"Location": "Projection"}]}, [0, 0, -48]),
        ({"SurfaceAction": [PRESSURE | {"Coordinate system": "Local"}]}, [0, 36, -48]),
        (
            {
                "SurfaceAction": [PRESSURE | {"Coordinate system": "Local"}],
                "SurfaceMember": [ROOF | {"Nodes": "D;C;B;A"}],
            },
            [0, 36, -48],
        ),
        ({"SurfaceAction": [PRESSURE | {"Coordinate system": "Local", "Direction": "Y"}]}, [0, -48, -36]),
        (
            {
                "SurfaceAction": [PRESSURE],
                "SurfaceMemberOpening": [{"Name": "O", "2D Member": "roof", "Nodes": "H0;H1;H2;H3"}],
            },
            [0, 0, -56],
        ),
        (
            {
                "SurfaceAction": [
                    PRESSURE | {"Force action": "On 2D member distribution", "2D Member Distribution": "roof"}
                ],
                "SurfaceActionDistri": [ROOF],
            },
            [0, 0, -60],
        ),
        ({"CurveAction": [EDGE]}, [0, 0, -15]),
        ({"CurveAction": [EDGE | {"Location": "Projection", "End point": 0.5}]}, [0, 0, -6]),
        (
            {"PointActionFree": [FREE | {"Value": -7, "Coordinate X": 1, "Coordinate Y": 1, "Coordinate Z": 0}]},
            [0, 0, -7],
        ),
        (
            {
                "CurveActionFree": [
                    FREE
                    | {
                        "Distribution": "Trapez",
                        "Value 1": -1,
                        "Value 2": -3,
                        "Coordinate X": "0;3;3",
                        "Coordinate Y": "0;4;5",
                        "Coordinate Z": "0;0;0",
                    }
                ]
            },
            [0, 0, -12],
        ),
        (
            {
                "SurfaceActionFree": [
                    FREE | {"q": -2, "Coordinate X": "0;3;0", "Coordinate Y": "0;0;4", "Coordinate Z": "0;0;0"}
                ]
            },
            [0, 0, -12],
        ),
        (
            {"LoadCase": [{"Name": "G", "Action type": "Permanent", "Load type": "Self weight"}]},
            [0, 0, -30 * 0.2 * 2.5 * 9.80665],
        ),
        ({"PointAction": [FREE | {"Force action": "In node", "Reference node": "C", "Value": -5}]}, [0, 0, -5]),
    ],
)
def test_a_load_that_no_bar_gets_is_summed_as_left_out(sheets, force):
    answer = roofed(**sheets)
    assert answer["balance"]["G"] == {
        "file": pytest.approx(force),
        "model": [0, 0, 0],
        "left_out": pytest.approx(force),
        "unmeasured": [],
    }
    assert warned(answer, "loads-left-out", "'G'")


def test_a_round_slab_has_its_area():
    slab = ROOF | {"Nodes": "A;B", "Edges": "Circle and Point"}
    lost = roofed(SurfaceMember=[slab], SurfaceAction=[PRESSURE])["balance"]["G"]["left_out"]
    assert lost == pytest.approx([0, 0, -2 * math.pi * 36], rel=2e-3)


@pytest.mark.parametrize(
    ("sheets", "name"),
    [
        ({"CurveAction": [LINE | {"Member": "unknown"}]}, "'q'"),
        ({"SurfaceAction": [PRESSURE], "SurfaceMember": [ROOF | {"Edges": "Line;Bezier"}]}, "'p'"),
        ({"SurfaceActionThermal": [{"Name": "sun", "Load case": "G"}]}, "'sun'"),
        ({"PointMoment": [FREE | {"Force action": "In node", "Reference node": "C", "Value": 5}]}, "'free'"),
        (
            {
                "LoadCase": [{"Name": "G", "Load type": "Self weight"}],
                "SurfaceMember": [ROOF | {"Thickness": "A:1;B:2"}],
            },
            "'roof'",
        ),
        (
            {
                "LoadCase": [{"Name": "G", "Load type": "Self weight"}],
                "CurveMember": [member(), member(Name="S", Segments="Spline")],
            },
            "'S'",
        ),
    ],
)
def test_a_load_that_cannot_be_summed_is_named(sheets, name):
    answer = roofed(**sheets)
    assert [name in thing for thing in answer["balance"]["G"]["unmeasured"]] == [True]
    assert warned(answer, "loads-left-out", "could not be summed")


@pytest.mark.parametrize("vertical", ["Z vertical", "minus Y vertical"])
def test_the_sum_of_loads_on_bars_is_what_the_supports_carry(vertical):
    point = ALONG | {"Name": "P", "Reference member": "M", "Position x": 0.8, "Direction": "Y", "Value": 4}
    loads = [LINE | {"Distribution": "Trapez", "Value 2": -9, "Start point": 0.1, "Coordinate system": "Local"}]
    loads += [LINE | {"Location": "Projection"}, LINE | {"Direction": "X"}]
    answer, model = read(
        {"Global coordinate system": vertical},
        PointConnection=CORNERS,
        CurveMember=[member(Nodes="A;B;C", Segments="Line;Line", **{"LCS Rotation": 30})],
        CurveAction=loads,
        PointAction=[point | {"Coordinate system": "Local"}],
    )
    carried = pytest.approx([-reaction(model)[name] for name in ("fx", "fy", "fz")])
    assert answer["balance"] == {"G": {"file": carried, "model": carried, "left_out": [0, 0, 0], "unmeasured": []}}
    assert answer["sources"] == {"M.1": "M", "M.2": "M"}
    assert not warned(answer, "loads-left-out")
    again = imported("ifc", exported("ifc", model)[0], units="us")
    assert [force * 4.4482216 for force in again["balance"]["G"]["file"]] == carried


def test_a_load_whose_case_is_not_listed_gets_one_that_combinations_may_name():
    terms = {"Load case name 1": "Live", "Load factor 1": 1.5}
    combinations = [{"Name": "C", **terms}, {"Name": "D", **terms, "Load case name 2": "X", "Load factor 2": 1}]
    loads = [LINE | {"Load case": "Live"}, LINE | {"Load case": None}]
    answer, model = read(CurveAction=loads, LoadCombination=combinations)
    assert [(case["id"], case.get("action")) for case in model["load_cases"][1:]] == [
        ("Live", None),
        ("Unassigned", None),
    ]
    assert answer["balance"]["Live"]["model"] == answer["balance"]["Unassigned"]["model"] == [0, 0, -18]
    assert [combination["id"] for combination in model["combinations"]] == ["C"]
    assert warned(answer, "faulty-file", "'Live'")


def slab(step, corners, thickness=0.2, bounded=False):
    loop = step.add(f"IFCPOLYLOOP({refs(map(step.point, corners))})")
    plane = step.add(f"IFCPLANE({step.axes((0, 0, -1), (1, 0, 0))})")
    if bounded:
        border = step.add(f"IFCPOLYLINE({refs(step.point((x, -y)) for x, y, _ in [*corners, corners[0]])})")
        plane = step.add(f"IFCCURVEBOUNDEDPLANE({plane},{border},())")
    face = step.add(f"IFCFACESURFACE(({step.add(f'IFCFACEOUTERBOUND({loop},.T.)')}),{plane},.T.)")
    surface = step.rooted("IFCSTRUCTURALSURFACEMEMBER", "slab", f"$,{step.shape(face)},.SHELL.,{thickness}")
    step.items.append(surface)
    material = step.add("IFCMATERIAL('S235',$,$)")
    step.rooted("IFCRELASSOCIATESMATERIAL", None, f"({surface}),{material}")
    return surface


def test_an_ifc_slab_s_loads_and_weight_are_summed_and_a_proxy_is_named():
    step, bar, tip = cantilever()
    step.equip()
    surface = slab(step, [(0, 0, 0), (6, 0, 0), (6, 2, 0), (0, 2, 0)], 0.01)
    pressure = "IFCSTRUCTURALLOADPLANARFORCE($,$,$,3.)"
    loads = [
        step.action(surface, pressure, "PLANARACTION", system="LOCAL", rest="$,.TRUE_LENGTH.,.CONST."),
        step.action(surface, "IFCSTRUCTURALLOADSINGLEFORCE($,2.,$,$,$,$,$)", at=(1, 1, 0)),
        step.action(tip, "IFCSTRUCTURALLOADSINGLEFORCE($,$,$,-1.,$,$,$)"),
    ]
    inner = step.group("inner", [step.rooted("IFCPROXY", "crane", "$,$,$,.NOTDEFINED.,$")], "LOAD_GROUP")
    step.group("Q", [*loads, inner])
    step.group("G", [], weight=(0, 0, -1))
    answer = imported("ifc", step.file())
    live = answer["balance"]["Q"]
    assert (live["file"], live["model"], live["left_out"]) == ([2, 0, -37], [0, 0, -1], [2, 0, -36])
    assert ["crane" in thing for thing in live["unmeasured"]] == [True]
    assert warned(answer, "not-imported", "crane")
    assert answer["balance"]["G"]["left_out"] == pytest.approx([0, 0, -12 * 0.01 * 7.85 * 9.80665])
    assert answer["sources"] == {"M": f"{int(bar[1:]) - 1:022d}"}


def test_a_drawing_s_sources_are_its_handles():
    document = drawing(((0, 0), (6, 0)), ((2, 0), (2, 3)))
    tie, post = (line.dxf.handle for line in document.modelspace())
    answer = imported("dxf", saved(document))
    assert (sorted(answer["sources"].values()), answer["balance"]) == ([tie, tie, post], {})
