"""With surfaces=loads, the loads and the weight of slabs, walls and load panels reach the bars."""

from collections import Counter

import pytest

from tests.exchange.calls import imported, warned
from tests.exchange.step_files import FIXED as CLAMP
from tests.exchange.step_files import Step
from tests.exchange.test_balance import EDGE, FREE, MATERIALS, PRESSURE, ROOF, slab
from tests.exchange.test_saf import FIXED, member, node, workbook
from tests.support import post

PLAN = {"A": (0, 0), "B": (6, 0), "C": (6, 4), "D": (0, 4), "E": (3, 0), "F": (3, 4), "G": (8, 0), "H": (8, 4)}
PLAN |= {"O1": (1, 1), "O2": (2, 1), "O3": (2, 3), "O4": (1, 3)}
RIM = ["AB", "BC", "CD", "DA"]
ON_PANEL = PRESSURE | {"Force action": "On 2D member distribution", "2D Member Distribution": "roof", "Value": -5}
ON_SLAB = PRESSURE | {"Value": -5}


def carried(beams, **sheets):
    """The answer, and the downward load on each beam or node of a floor of 6 by 4."""
    file = workbook(
        PointConnection=[node(name, x, y, 0) for name, (x, y) in PLAN.items()],
        CurveMember=[member(Name=name, Nodes=";".join(name)) for name in beams],
        PointSupport=[{"Name": name, "Node": name, **FIXED} for name in "ABCD"],
        Material=MATERIALS,
        **sheets,
    )
    answer, totals = imported("saf", file, surfaces="loads"), Counter()
    members = {one["id"]: one for one in answer["model"]["members"]}
    for load in answer["model"]["load_cases"][0].get("loads", []):
        if load["type"] == "node":
            totals[load["node"]] -= load["fz"]
            continue
        one, size = members[load["member"]], load["value"]
        if load["type"] == "distributed":
            length = abs(complex(*PLAN[one["end"]]) - complex(*PLAN[one["start"]]))
            size = (size + load.get("value_end", size)) / 2 * (load.get("end", length) - load.get("start", 0))
        totals[answer["sources"][one["id"]]] -= size
    return answer, dict(totals)


@pytest.mark.parametrize(
    ("panel", "beams", "shares"),
    [
        ({"Distribution to": "Two way"}, RIM, {"AB": 40, "BC": 20, "CD": 40, "DA": 20}),
        ({"Distribution to": "One way - X"}, RIM, {"AB": 60, "CD": 60}),
        ({"Distribution to": "One way - X", "LCS Rotation": 90}, [*RIM, "EF"], {"BC": 30, "EF": 60, "DA": 30}),
        ({"Distribution to": "One way - Y", "Type": "Edges"}, [*RIM, "EF"], {"BC": 60, "DA": 60}),
        ({"Distribution to": "One way - Y", "Load applied to": "DA;BC"}, [*RIM, "EF"], {"BC": 60, "DA": 60}),
        ({"Type": "Nodes"}, RIM, dict.fromkeys("ABCD", 30)),
    ],
)
def test_a_load_panel_spans_as_it_says(panel, beams, shares):
    answer, found = carried(beams, SurfaceActionDistri=[ROOF | panel], SurfaceAction=[ON_PANEL])
    assert found == pytest.approx(shares)
    assert answer["balance"]["G"]["left_out"] == [0, 0, 0]
    assert warned(answer, "approximated", "nearest") == ("A" in shares)


def test_an_opening_carries_nothing_and_the_rest_goes_to_the_nearest_bar():
    opening = [{"Name": "O", "2D Member": "roof", "Nodes": "O1;O2;O3;O4"}]
    answer, found = carried(["AB", "CD"], SurfaceMember=[ROOF], SurfaceMemberOpening=opening, SurfaceAction=[ON_SLAB])
    assert found == pytest.approx({"AB": 55, "CD": 55})
    assert warned(answer, "approximated", "'roof'", "stiffness")


def test_a_slab_that_no_bar_touches_hangs_on_its_neighbour_and_one_without_any_is_left_out():
    balcony = ROOF | {"Name": "balcony", "Nodes": "B;G;H;C"}
    outer = ROOF | {"Name": "outer", "Nodes": "O1;O2;O3;O4"}
    loads = [ON_SLAB | {"2D Member": "outer"}]
    assert carried(["DA"], SurfaceMember=[ROOF, outer], SurfaceAction=loads)[1] == pytest.approx({"DA": 10})
    answer, found = carried(["DA"], SurfaceMember=[ROOF | {"Nodes": "E;B;C;F"}, balcony], SurfaceAction=[ON_SLAB])
    assert (found, answer["balance"]["G"]["left_out"]) == ({}, [0, 0, -60])
    assert warned(answer, "loads-left-out")


def test_edge_loads_free_loads_and_the_weight_reach_the_supports():
    point = FREE | {"Value": -7, "Coordinate X": 2, "Coordinate Y": 0.5, "Coordinate Z": 0}
    beside = point | {"Name": "beside", "Coordinate X": 7}
    assert carried(RIM, SurfaceMember=[ROOF], CurveAction=[EDGE])[1] == pytest.approx({"BC": 12})
    answer, found = carried(RIM, SurfaceMember=[ROOF], PointActionFree=[point, beside])
    assert (found, answer["balance"]["G"]["left_out"]) == ({"AB": 7}, [0, 0, -7])
    answer, _ = carried(RIM, SurfaceMember=[ROOF], LoadCase=[{"Name": "G", "Load type": "Self weight"}])
    reactions = post("/v1/frames/analyze", answer["model"])["results"]["G"]["reactions"]
    weight = (24 * 0.2 * 2500 + 20 * 42.2) * 9.80665e-3
    assert [reaction["fz"] for reaction in reactions.values()] == pytest.approx([weight / 4] * 4, rel=1e-3)


@pytest.mark.parametrize("bounded", [False, True])
def test_an_ifc_slab_on_columns_shares_its_load_among_those_that_touch_or_pierce_it(bounded):
    step = Step()
    for index, (x, y, top) in enumerate([(0, 0, 3), (4, 0, 3), (4, 4, 3), (0, 4, 5)]):
        step.member(f"C{index}", step.node(f"foot{index}", (x, y, 0), CLAMP), step.node(None, (x, y, top)), z=(1, 0, 0))
    step.equip()
    surface = slab(step, [(-1, -1, 3), (5, -1, 3), (5, 5, 3), (-1, 5, 3)], bounded=bounded)
    pressure = step.action(surface, "IFCSTRUCTURALLOADPLANARFORCE($,$,$,-2.)", "PLANARACTION", rest="$,$,.CONST.")
    step.group("G", [pressure, step.action(surface, "IFCSTRUCTURALLOADSINGLEFORCE($,$,$,-10.,$,$,$)", at=(2, 0, 3))])
    model = imported("ifc", step.file(), surfaces="loads")["model"]
    reactions = post("/v1/frames/analyze", model)["results"]["G"]["reactions"]
    assert [reactions[f"foot{index}"]["fz"] for index in range(4)] == pytest.approx([23, 23, 18, 18])
