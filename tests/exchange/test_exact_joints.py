"""With joints=exact, offsets, end springs, one-sided supports and links are kept, and survive an export."""

import numpy as np
import pytest

from tests.exchange.calls import by_id, exported, imported, warned
from tests.exchange.step_files import FIXED as CLAMP
from tests.exchange.step_files import Step, cantilever
from tests.exchange.test_physical import Building
from tests.exchange.test_saf import FIXED, LINE, member, node, reaction, workbook
from tests.exchange.test_stated_sections import at, beam
from tests.support import post
from tragwerk.wire.errors import Refusal

PULL = {"Name": "P", "Force action": "In node", "Reference node": "B", "Load case": "G", "Direction": "X", "Value": 50}
FREE = dict.fromkeys(FIXED, "Free")


def exact(settings=None, **sheets):
    answer = imported("saf", workbook(settings, **sheets), joints="exact")
    return answer, answer["model"]


def solved(model):
    return post("/v1/frames/analyze", model)["results"]["G"]


def test_an_eccentric_member_is_bent_by_a_pull_on_its_node_and_all_its_pieces_lie_off_theirs():
    raised = {f"Analysis Z Eccentricity of {end} Node [mm]": 200 for end in ("Beg", "End")}
    nodes = [node("A", 0, 0, 0), node("B", 6, 0, 0), node("C", 2, 0, 0)]
    answer, model = exact(PointConnection=nodes, CurveMember=[member(**raised)], PointAction=[PULL])
    assert [piece[f"offset_{end}"] for piece in model["members"] for end in ("start", "end")] == [[0, 0, 0.2]] * 4
    assert solved(model)["members"]["M.2"]["My"][0] == pytest.approx(50 * 0.2)
    assert not warned(answer, "eccentricity")


@pytest.mark.parametrize(
    ("line", "axes", "offset"),
    [("Top", "ZYX", [0, 0, -0.15]), ("Bottom right", "ZYX", [0, 0.075, 0.15]), ("Top", "MinusYZX", [0, 0, -0.075])],
)
def test_a_system_line_lies_on_the_section_s_bounds(line, axes, offset):
    _, model = exact({"LCS of cross-section": axes}, CurveMember=[member(**{"System line": line})])
    assert model["members"][0]["offset_start"] == pytest.approx(offset)


def test_an_elastic_hinge_adds_its_rotation():
    hinge = {"Name": "H", "Member": "M", "Position": "Begin", **FIXED, "fiy": "Flexible", "Stiffness Fiy": 5}
    load = [PULL | {"Direction": "Z", "Value": -10}]
    sags = [
        solved(exact(PointAction=load, RelConnectsStructuralMember=rows)[1])["displacements"]["B"]["uz"]
        for rows in ([hinge], [])
    ]
    assert sags[0] - sags[1] == pytest.approx(-10 * 36 / 5000 * 1e3)


@pytest.mark.parametrize("vertical", ["Z vertical", "minus Z vertical"])
def test_a_support_in_compression_only_pushes_up(vertical):
    prop = {"Name": "T", "Node": "B", **FREE, "uz": "Compression only"}
    supports = [{"Name": "S", "Node": "A", **FIXED}, prop]
    _, model = exact({"Global coordinate system": vertical}, PointSupport=supports, CurveAction=[LINE])
    assert model["supports"][1]["one_way"] == {"uz": "positive"}
    assert reaction(model, "B")["fz"] == pytest.approx(3 * 18 / 8 if vertical == "Z vertical" else 0)


def test_rigid_links_that_share_a_node_are_one_body_and_a_hinged_one_is_reported():
    nodes = [node("A", 0, 0, 0), node("B", 6, 0, 0), node("C", 6, 0, 1), node("D", 8, 0, 1)]
    links = [{"Name": f"L{i}", "Nodes": pair, "Hinge position": "None"} for i, pair in enumerate(("B;C", "C;D"))]
    links.append({"Name": "hinged", "Nodes": "A;D", "Hinge position": "Both", **FIXED, "fiy": "Free"})
    load = PULL | {"Reference node": "D", "Direction": "Z", "Value": -10}
    answer, model = exact(PointConnection=nodes, RelConnectsRigidLink=links, PointAction=[load])
    assert [link["nodes"] for link in model["links"]] == [["B", "C", "D"]]
    assert reaction(model)["my"] == pytest.approx(-80)
    assert warned(answer, "not-imported", "'hinged'")


def test_a_rigid_cross_is_a_node_of_both_members():
    nodes = [node("A", 0, 0, 0), node("B", 6, 0, 0), node("C", 4, -1, 0.3), node("D", 4, 2, 0.3)]
    _, model = exact(
        PointConnection=nodes,
        CurveMember=[member(), member(Name="N", Nodes="C;D")],
        RelConnectsRigidCross=[{"Name": "X", "1D Members": "M;N", "Type": "Fixed"}],
        PointAction=[PULL | {"Reference node": "D", "Direction": "Z", "Value": -1}],
    )
    assert by_id(model["members"])["N.2"]["offset_start"] == pytest.approx([0, 0, 0.3])
    assert [reaction(model)[name] for name in ("mx", "my")] == pytest.approx([2, -4])


@pytest.mark.parametrize("system", ["Global", "Local"])
def test_a_line_load_beside_its_member_twists_it(system):
    _, model = exact(CurveAction=[LINE | {"Eccentricity ey": 100, "Coordinate system": system}])
    assert [reaction(model)[name] for name in ("fz", "mx")] == pytest.approx([18, 1.8])


@pytest.mark.parametrize(
    ("position", "cardinal", "offset"),
    [
        ((0, -0.15), "$", [0, 0, -0.15]),
        (None, 8, [0, 0, -0.15]),
        ((0, -0.15), 8, [0, 0, -0.15]),
        (None, 1, [0, -0.075, 0.15]),
    ],
)
def test_an_ifc_profile_lies_by_its_cardinal_point_or_its_position_and_never_by_both(position, cardinal, offset):
    step, _, _ = cantilever()
    step.equip(beam(step, at(step, *position) if position else "$"), cardinal=cardinal)
    answer = imported("ifc", step.file(), joints="exact")
    assert answer["model"]["members"][0]["offset_end"] == pytest.approx(offset)
    assert not warned(answer, "eccentricity")


def test_an_ifc_member_keeps_its_own_edge_and_a_force_beside_it_its_couple():
    step = Step()
    root, bar = step.node("A", (0, 0, 0), CLAMP), step.member("M", edge=step.edge((0.5, 0, 0.2), (4.5, 0, 0.2)))
    step.link(bar, root, eccentricity=(-0.5, 0, -0.2))
    step.equip()
    force = step.action(bar, "IFCSTRUCTURALLOADSINGLEFORCE($,$,$,-10.,$,$,$)", at=(2, 0.1, 0.2))
    step.group("G", [force, step.line_load(bar, [(0, -1), (4, -1)])])
    answer = imported("ifc", step.file(), joints="exact")
    assert [reaction(answer["model"])[name] for name in ("fz", "mx", "my")] == pytest.approx([14, 1, -30])
    assert answer["balance"]["G"]["left_out"] == [0, 0, 0]


def test_a_physical_bar_keeps_its_line():
    building = Building()
    building.bar("girder", (0, 0, 0), (8, 0, 0))
    building.bar("joist", (3, 0.1, 0.05), (3, 4, 0.05), "IPE200")
    members = by_id(building.read(joints="exact")[0]["model"]["members"])
    assert members["joist"]["offset_start"] == pytest.approx([0, 0, 0.05])
    assert not any("offset_end" in piece for piece in members.values())


def jointed(seed, *, along):
    """A bent cantilever with offsets and springs; `along` lets the offsets have a part along their members."""
    random = np.random.default_rng(seed)
    points = np.cumsum(random.uniform(1, 3, (3, 3)) * [[0], [1], [1]], axis=0) * random.choice((-1, 1), 3)
    members = []
    for index, chord in enumerate(np.diff(points, axis=0)):
        start, end = (arm if along else np.cross(chord, arm) / 4 for arm in random.uniform(-0.2, 0.2, (2, 3)))
        ends = {"offset_start": start.tolist(), "offset_end": end.tolist(), "spring_start": {"my": 4000, "n": 2e5}}
        members.append({"id": f"M{index}", "start": f"N{index}", "end": f"N{index + 1}", "roll": 30 * seed, **ends})
    loads = [{"type": "distributed", "member": "M0", "direction": "z", "value": -3, "start": 0.4}]
    loads += [{"type": "point", "member": "M1", "direction": "Y", "value": 5, "at": 1}]
    return {
        "dimensions": 3,
        "nodes": [{"id": f"N{i}", "x": x, "y": y, "z": z} for i, (x, y, z) in enumerate(points.tolist())],
        "members": [one | {"section": "RHS200x100x8", "material": "S235"} for one in members],
        "supports": [{"node": "N0", "fix": ["ux", "uy", "uz", "rx", "ry", "rz"]}],
        "load_cases": [{"id": "G", "action": "permanent", "self_weight": True, "loads": loads}],
    }


@pytest.mark.parametrize(("kind", "along"), [("ifc", True), ("saf", False)])
@pytest.mark.parametrize("seed", [1, 2])
def test_offsets_and_springs_survive_an_export(kind, along, seed):
    model = jointed(seed, along=along)
    file, answer = exported(kind, model)
    again = imported(kind, file, joints="exact")["model"]
    assert solved(again)["displacements"]["N2"] == pytest.approx(solved(model)["displacements"]["N2"], rel=1e-6)
    assert not warned(answer, "not-exported")


def test_a_workbook_holds_links_and_one_sided_supports_and_each_export_names_what_it_cannot():
    model = jointed(1, along=True)
    model["nodes"].append({"id": "L", "x": 9, "y": 9, "z": 9})
    model["links"] = [{"id": "arm", "nodes": ["N2", "L"]}]
    model["supports"].append(
        {"node": "N1", "fix": ["uz"], "springs": {"ux": 900}, "one_way": {"uz": "negative", "ux": "positive"}}
    )
    file, answer = exported("saf", model)
    again = imported("saf", file, joints="exact")["model"]
    assert (again["links"][0]["nodes"], again["supports"][1]) == (["N2", "L"], model["supports"][1])
    assert warned(answer, "not-exported", "offset along")
    with pytest.raises(Refusal, match="one_way"):
        exported("ifc", model)
