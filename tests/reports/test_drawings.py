"""What the drawings show. Expected values are closed forms; places are read back from the SVG."""

import copy
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from tests.reports.test_drawings_layout import BEAM, FRAME, NAMESPACE, TRUSS, drawn, grid
from tragwerk.calculations import CALCULATIONS
from tragwerk.reports.drawings import sheet
from tragwerk.reports.drawings.canvas import BLUE, GREEN, RED, TINTS

README_DRAWING = Path(__file__).parents[2] / "docs/images/truss.svg"
STEEL = {"section": "IPE300", "material": "S235"}


def panel(figures, heading):
    groups = (group for figure in figures for group in ElementTree.fromstring(figure.svg).findall(f"{NAMESPACE}g"))
    return next(group for group in groups if texts(group)[0].startswith(heading))


def texts(element):
    return [text.text for text in element.iter(f"{NAMESPACE}text")]


def polylines(element, **attributes):
    return [
        np.array(re.findall(r"-?[\d.]+", part), dtype=float).reshape(-1, 2)
        for path in element.iter(f"{NAMESPACE}path")
        if all(path.get(key) == value for key, value in attributes.items()) and "a" not in path.get("d")
        for part in path.get("d").split("M")[1:]
    ]


def one_member(end, supports, loads, reverse=False, **more):
    return {
        "nodes": [{"id": "A"}, {"id": "B", **end}],
        "members": [{"id": "m", "start": "AB"[reverse], "end": "BA"[reverse], **STEEL}],
        "supports": [{"node": node, "fix": fix} for node, fix in supports.items()],
        "load_cases": [{"id": "L", "loads": loads}],
        **more,
    }


SIMPLE = {"A": ["ux", "uz"], "B": ["uz"]}
GRAVITY = [{"type": "distributed", "member": "m", "direction": "Z", "value": -10}]


def test_a_propped_cantilever_shows_its_textbook_values_on_the_tension_side():
    beam = {"length": 8, "supports": [{"at": 0, "type": "fixed"}, {"at": 8}]}
    figures = drawn(BEAM, {"beam": beam | {"loads": [{"type": "distributed", "value": 10}]}})
    assert {"10 kN/m", "50 kN", "30 kN", "80 kN·m", "8 m"} <= set(texts(panel(figures, "System")))
    moment = panel(figures, "Bending moment M [kN·m]")
    assert texts(moment)[1:] == ["+45 at x = 5", "−80"]
    (sagging,), (hogging,) = (polylines(moment, fill=TINTS[colour]) for colour in (BLUE, RED))
    assert sagging[:, 1].max() / hogging[:, 1].min() == pytest.approx(-45 / 80, abs=0.005)
    assert sagging[:, 1].min() == 0


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("roll", [0, 90, 180])
def test_a_frames_moment_is_on_the_tension_side_however_the_member_is_turned(reverse, roll):
    request = one_member({"x": 6}, SIMPLE, GRAVITY, reverse, output=["reactions"])
    request["members"][0]["roll"] = roll
    moment = panel(drawn(FRAME, request), "Bending moment")
    (area,) = polylines(moment, fill=TINTS[BLUE]) + polylines(moment, fill=TINTS[RED])
    share = (area[:, 0] - area[:, 0].min()) / np.ptp(area[:, 0])
    assert area[:, 1] / area[:, 1].max() == pytest.approx(4 * share * (1 - share), abs=0.01)
    assert area[:, 1].max() > 20
    assert [text.lstrip("+−") for text in texts(moment)[1:]] == ["45"]


def test_a_frames_values_are_in_the_users_units():
    section = {"section": {"type": "properties", "A": 10, "Iy": 500}, "material": {"E": 29000}}
    request = one_member({"x": 20}, SIMPLE, [GRAVITY[0] | {"value": -1.2}], units="us")
    request["members"][0] |= section
    figures = drawn(FRAME, request)
    deflection = 5 * 0.1 * 240**4 / (384 * 29000 * 500)
    assert texts(panel(figures, "Bending moment My [kip·ft]"))[1:] == ["+60"]
    assert texts(panel(figures, "Deflected"))[1:] == [f"max {deflection:.4f} in", "12 kip", "12 kip"]


def test_a_clamped_column_buckles_in_a_cosine_although_its_nodes_stay_still():
    supports = {"A": ["ux", "uz", "ry"], "B": ["ux", "ry"]}
    request = one_member({"z": 5}, supports, [{"type": "node", "node": "B", "fz": -100}], buckling_modes=1)
    (shape,) = polylines(panel(drawn(FRAME, request), "First buckling mode"), stroke=BLUE)
    sideways, share = np.abs(shape[:, 0] - shape[0, 0]), shape[:, 1] / shape[:, 1].max()
    assert sideways / sideways.max() == pytest.approx((1 - np.cos(2 * np.pi * share)) / 2, abs=0.02)


def test_of_many_combinations_the_envelope_and_the_governing_one_are_drawn():
    combinations = [{"id": f"C{i}", "factors": {"L": factor}} for i, factor in enumerate([1, -0.4, 0.5, 2, 1.5])]
    figures = drawn(FRAME, one_member({"x": 6}, SIMPLE, GRAVITY, combinations=combinations))
    assert [figure.title for figure in figures[1:]] == [
        "Envelope of 5 combinations",
        "Combination C3 = 2 L (1 of 5 combinations drawn)",
    ]
    assert texts(panel(figures[1:], "Bending moment"))[1:] == ["+90", "−18"]


def test_a_settlement_that_strains_nothing_draws_no_round_off():
    figures = drawn(FRAME, one_member({"x": 6, "z": 1}, SIMPLE, [{"type": "displacement", "node": "B", "uz": -7}]))
    assert [text for text in texts(ElementTree.fromstring(figures[1].svg)) if "kN" in text] == []


def king_truss():
    truss = {"form": "triangular", "span": 8, "panels": 2, "height": 3}
    return drawn(TRUSS, {"truss": truss, "dead": [{"type": "node", "node": "T1", "value": 60}]})


def test_tension_and_compression_differ_in_their_lines_and_signs_too():
    forces = panel(king_truss(), "Normal force")
    assert {"top1: −50", "top2: −50", "bottom1: +40", "bottom2: +40", "V = 30"} <= set(texts(forces))
    widths = {path.get("stroke"): float(path.get("stroke-width", 0)) for path in forces.iter(f"{NAMESPACE}path")}
    assert widths[RED] > 2 * widths[BLUE]
    assert all(np.ptp(line[:, 1]) == 0 for line in polylines(forces, stroke=BLUE))


def test_the_force_plan_is_to_scale_and_parallel_to_the_bars():
    plan = panel(king_truss(), "Force plan")
    per_force = np.ptp(polylines(plan, stroke="#666")[-1][:, 0]) / float(texts(plan)[1].split()[0])
    struts, ties = (np.abs(np.diff(polylines(plan, stroke=colour), axis=1)[:, 0]) for colour in (RED, BLUE))
    assert struts / per_force == pytest.approx(np.array([[40, 30]] * 2), abs=0.2)
    assert ties / per_force == pytest.approx(np.array([[40, 0]] * 2), abs=0.2)


def test_a_directly_loaded_king_post_beam_has_its_parabolas():
    request = {"frame": {"bays": [4, 4], "height": 2}, "live": [{"type": "distributed", "value": 10}]}
    moment = panel(drawn("/v1/trusses/queen-post", request), "The beam's envelope of M")
    greatest, least = 49 / 512 * 160, -160 / 8
    (sagging, _), (_, hogging) = (polylines(moment, fill=TINTS[colour]) for colour in (BLUE, RED))
    assert sagging[:, 1].max() / hogging[:, 1].min() == pytest.approx(greatest / least, abs=0.01)
    assert {"+15.31 at x = 1.75", "−20"} <= set(texts(moment))


def test_the_vehicle_stands_at_its_worst_position():
    request = {
        "beam": {"length": 20, "supports": [{"at": 0}, {"at": 20}]},
        "effects": [{"id": "M", "type": "moment", "at": 5}],
        "traffic": {"axles": [100, 50], "spacings": [4]},
    }
    worst = panel(drawn("/v1/bridges/moving-loads", request), "M: moment at 5 m; max = 512.5 kN·m")
    (line,) = polylines(worst, fill=TINTS[BLUE])
    axles = [arrow[0, 0] for arrow in polylines(worst, fill=GREEN)]
    assert sorted(20 * (np.array(axles) - line[0, 0]) / np.ptp(line[:, 0])) == pytest.approx([5, 9], abs=0.01)
    assert "100, 50 kN at 5, 9 m" in texts(worst)


def test_the_elevation_of_a_suspension_bridge_is_to_scale():
    elevation = panel(drawn("/v1/bridges/suspension"), "Dead load 60 kN/m")
    cable = max(polylines(elevation, stroke=BLUE), key=len)
    assert np.ptp(cable[:, 1]) / np.ptp(cable[:, 0]) == pytest.approx(24 / 240, abs=0.001)


def test_an_outline_is_to_scale_and_a_failing_check_says_so():
    request = {"code": "EN1993-1-1", **STEEL, "forces": {"My": 295.3}, "unbraced_length": 0}
    figures = drawn("/v1/sections/check", request)
    (outline,) = polylines(panel(figures, "IPE300"), fill="#e6e6e6")
    assert np.ptp(outline[:, 1]) / np.ptp(outline[:, 0]) == pytest.approx(300 / 150, abs=0.01)
    assert "2.00 fails" in texts(panel(figures, "Utilization"))


def test_users_text_stays_text():
    text = '<script>&"\x00\x1b\ufffe'
    request = copy.deepcopy(one_member({"x": 6}, SIMPLE, [GRAVITY[0] | {"member": text}]))
    request["members"][0]["id"] = request["load_cases"][0]["id"] = text
    root = ElementTree.fromstring(sheet(drawn(FRAME, request), text))
    assert {element.tag.removeprefix(NAMESPACE) for element in root.iter()} == {
        "svg",
        "title",
        "rect",
        "g",
        "path",
        "text",
    }
    assert not {"id", "class", "style", "href"} & {key for element in root.iter() for key in element.attrib}
    assert texts(root)[0] == '<script>&"\ufffd\ufffd\ufffd'
    assert sum("<script>" in found for found in texts(root)) == 4


def test_a_large_model_is_labelled_less_and_names_its_extremes():
    figures = drawn(FRAME, grid(6, 6, 6))
    values = texts(panel(figures, "Bending moment My"))[1:]
    assert [bool(re.fullmatch(r"[+−][\d.]+ \(member \d+\)", value)) for value in values] == [True, True]
    assert sum(len(figure.svg) for figure in figures) < 1_000_000


def test_only_details_have_no_drawing():
    plain = {path for path in CALCULATIONS if path.startswith(("/v1/details/", "/v1/loads/"))}
    assert {path for path in CALCULATIONS if not drawn(path)} == plain


def test_the_drawing_in_the_docs_is_what_the_service_draws():
    command = (README_DRAWING.parents[1] / "drawings.md").read_text(encoding="utf-8")
    request = json.loads(re.search(r"-d '(.*?)'", command, re.DOTALL)[1])
    kept = ElementTree.parse(README_DRAWING).getroot()
    fresh = ElementTree.fromstring(sheet(drawn(TRUSS, request), texts(kept)[0]))
    assert sorted(texts(kept)) == sorted(texts(fresh)), "Run the first command of docs/drawings.md in docs/images."


def test_an_offset_moves_with_its_member_in_the_deflected_shape():
    request = one_member({"x": 6}, {"A": ["ux", "uz", "ry"]}, [{"type": "node", "node": "B", "fz": -1}])
    request["members"][0]["offset_end"] = [-2, 0, 0]
    member, arm = polylines(panel(drawn(FRAME, request), "Deflected"), stroke=BLUE)
    # Under a force 2 m past its end, a cantilever of 4 m sinks by 112 / 3 and turns by 16, each times P / EI.
    assert arm[1] == pytest.approx(member[-1], abs=0.1)
    assert (arm[0] - member[0])[1] / (arm[1] - member[0])[1] == pytest.approx(1 + 2 * 16 / (112 / 3), rel=0.02)


def test_the_least_of_all_loads_is_drawn_like_any_other():
    loads = [{"type": "distributed", "value": value} for value in (7, 5e-324)]
    beam = {"length": 9, "supports": [{"at": 0}, {"at": 9}], "loads": loads}
    assert all("nan" not in figure.svg for figure in drawn("/v1/beams/analyze", {"beam": beam}))
