"""The spans over which a design measures deflections, against the closed forms of beam tables."""

import math
import random

import pytest
from pytest import approx

from tests.sizing.frames import CLAMP, CLAMP_IN_SPACE, FORK, PATH, PIN, ROLLER, E, at, checked, frame, on, request_for
from tests.support import post, warning_codes
from tragwerk.catalogue import family_profiles, find_profile

IPE300 = find_profile("IPE300")
EI = E * IPE300.Iy / 1e6
"""In kN m³ / mm, so that deflections come out in mm."""
RIGID = {"type": "truss", "material": {"E": 2e9, "fy": 355, "fu": 490}}
LINE = {"A": (0, 0), "M": (4, 0), "B": (8, 0)}


def deflection(model, members, name="deflection"):
    """The size in mm, and the span that limits it in m, of the first of the members."""
    answer = checked(model, members, deflection_limit=250, variable_deflection_limit=250)
    check = answer["members"][members.split()[0]]["checks"][name]
    return check["demand"], check["values"]["L"]["value"]


def test_the_peak_of_a_propped_cantilever_is_exact():
    model = frame(LINE, "AM MB", {"A": CLAMP, "B": ROLLER}, on("AM", -5), on("MB", -5))
    assert deflection(model, "AM MB") == approx((5 * 8**4 * (39 + 55 * math.sqrt(33)) / 65536 / EI, 8), rel=1e-9)


def test_a_post_that_loads_a_girder_does_not_end_its_span():
    model = frame(LINE | {"P": (4, 1)}, "AM MB MP", {"A": PIN, "B": ROLLER}, at("P", fz=-30))
    assert deflection(model, "AM MB") == approx((30 * 8**3 / 48 / EI, 8))


@pytest.mark.parametrize("height", [-3, 3], ids=["column", "hanger"])
@pytest.mark.parametrize("load", [-5, 5], ids=["down", "up"])
def test_a_member_that_carries_a_girder_ends_its_span(height, load):
    members = {"AM": {}, "MB": {}, "MK": RIGID}
    model = frame(LINE | {"K": (4, height)}, members, {"A": PIN, "B": ROLLER, "K": PIN}, on("AM", load), on("MB", load))
    assert deflection(model, "AM MB") == approx((5 * 4**4 / 184.63 / EI, 4), rel=1e-3)


def floor(girder_load, joist_load, on_columns=False):
    """A girder along X with a joist from either side, each simply supported."""
    nodes = {"A": (0, 0, 0), "M": (4, 0, 0), "B": (8, 0, 0), "L": (4, -3, 0), "R": (4, 3, 0)}
    members = {"AM": {}, "MB": {}, "LM": {"release_end": ["my"]}, "RM": {"release_end": ["my"]}}
    supports = {"A": FORK, "B": FORK[1:], "L": ["ux", "uy", "uz", "ry"], "R": ["ux", "uy", "uz", "ry"]}
    if on_columns:
        nodes |= {"C": (0, 0, -3), "D": (8, 0, -3)}
        members |= {"CA": {"release_end": ["my"]}, "DB": {"release_end": ["my"]}}
        supports = {"C": CLAMP_IN_SPACE, "D": CLAMP_IN_SPACE, "L": supports["L"], "R": supports["R"]}
    loads = [on("LM", joist_load), on("RM", joist_load), on("AM", girder_load), on("MB", girder_load)]
    return frame(nodes, members, supports, *loads)


@pytest.mark.parametrize("on_columns", [False, True])
@pytest.mark.parametrize(("girder", "joists"), [(0, -10), (-1, -10), (-1, 10)], ids=["bare", "weight", "suction"])
def test_joists_load_a_girder_and_are_carried_by_it(girder, joists, on_columns):
    model = floor(girder, joists, on_columns)
    assert deflection(model, "AM MB") == approx(
        (abs(3 * joists * 8**3 / 48 + 5 * girder * 8**4 / 384) / EI, 8), rel=2e-3
    )
    assert deflection(model, "LM") == approx((5 * 10 * 3**4 / 384 / EI, 3), rel=2e-3)


def test_a_joist_whose_end_sinks_by_more_than_its_limit_is_warned_of():
    for load, expected in ((-10, True), (-5, False)):
        answer = checked(floor(0, load), "LM", deflection_limit=250)
        assert ("span-end-sinks" in warning_codes(answer)) == expected == (-3 * load * 8**3 / 48 / EI > 3000 / 250)


def test_a_weak_cross_beam_only_steadies_a_girder():
    model = floor(-10, 0)
    for member in model["members"][2:]:
        member |= {"section": "IPE80", "release_end": []}
    assert deflection(model, "AM MB")[1] == approx(8)


def test_a_ridge_ends_the_span_of_a_rafter_and_the_warning_names_it():
    nodes = {"A": (0, 0), "B": (0, 6), "C": (12, 7.26), "D": (24, 6), "E": (24, 0)}
    model = frame(nodes, "AB BC CD ED", {"A": PIN, "E": PIN}, on("BC", -6), on("CD", -6), section="IPE450")
    answer = checked(model, "BC CD", deflection_limit=250)
    assert answer["members"]["BC"]["checks"]["deflection"]["capacity"] == approx(math.hypot(12, 1.26) * 4)
    (message,) = (warning["message"] for warning in answer["warnings"] if warning["code"] == "span-end-sinks")
    assert "'C'" in message
    assert "displacement_limits" in message


@pytest.mark.parametrize("fascia", [-2, 0])
def test_cantilevers_that_a_fascia_joins_are_still_cantilevers(fascia):
    nodes = {"A": (0, 0, 0), "B": (3, 0, 0), "C": (0, 4, 0), "D": (3, 4, 0)}
    members = {"AB": {}, "CD": {}, "BD": {"release_start": ["my"], "release_end": ["my"]}}
    model = frame(nodes, members, dict.fromkeys("AC", CLAMP_IN_SPACE), on("AB", -5), on("CD", -5), on("BD", fascia))
    assert deflection(model, "AB") == approx(((5 * 3**4 / 8 - 2 * fascia * 3**3 / 3) / EI, 6))


def test_a_tie_that_holds_an_end_down_carries_it():
    nodes = {"A": (0, 0), "B": (2, 0), "C": (10, 0), "K": (0, -2)}
    tied = frame(nodes, {"AB": {}, "BC": {}, "AK": RIGID}, {"K": PIN, "B": PIN, "C": ROLLER}, on("BC", -5))
    del nodes["K"]
    supported = frame(nodes, "AB BC", {"A": ROLLER, "B": PIN, "C": ROLLER}, on("BC", -5))
    assert deflection(tied, "AB BC") == approx(deflection(supported, "AB BC"), rel=1e-3)


def test_a_column_that_a_pattern_lifts_still_ends_the_spans():
    nodes = {name: (6 * i, 0) for i, name in enumerate("ABCD")}
    supported = frame(nodes, "AB BC CD", {"A": PIN, "B": ROLLER, "C": ROLLER, "D": ROLLER})
    nodes |= {"K": (6, -3), "L": (12, -3)}
    members = {"AB": {}, "BC": {}, "CD": {}, "KB": RIGID, "LC": RIGID}
    on_columns = frame(nodes, members, {"A": PIN, "K": PIN, "L": PIN, "D": ROLLER})
    for model in (supported, on_columns):
        loads = {"AB": -10, "CD": -9}.items()
        model["load_cases"] = [{"id": n, "action": "imposed", "group": 1, "loads": [on(n, q)]} for n, q in loads]
    assert deflection(on_columns, "CD AB BC") == approx(deflection(supported, "CD AB BC"), rel=1e-3)


def test_a_beam_in_a_frame_that_sways_is_measured_between_its_columns():
    nodes = {"A": (0, 0), "B": (0, 4), "C": (6, 4), "D": (6, 0)}
    model = frame(nodes, "AB BC DC", {"A": PIN, "D": PIN}, at("B", fx=5), at("C", fx=5))
    assert deflection(model, "BC") == approx((20 * 6**2 / (36 * math.sqrt(3)) / EI, 6), rel=1e-3)
    assert deflection(model, "DC") == approx((20 * 4**2 / (9 * math.sqrt(3)) / EI, 4), rel=1e-3)


def test_an_arm_on_a_column_is_measured_from_its_root_with_the_turn_of_that_root():
    model = frame({"A": (0, 0), "B": (0, 4), "C": (2, 4)}, "AB BC", {"A": CLAMP}, at("C", fz=-5))
    assert deflection(model, "BC") == approx(((5 * 2**3 / 3 + 5 * 2 * 4 * 2) / EI, 4))


def test_a_settlement_that_bends_nothing_is_no_deflection():
    model = frame(LINE, "AM MB", {"A": PIN, "M": {"springs": {"uz": 500}}}, at("B", fz=-5))
    assert deflection(model, "MB") == approx((5 * 4**2 * 8 / 3 / EI, 8))


def test_in_space_the_resultant_of_both_planes_counts():
    nodes = {"A": (0, 0, 0), "B": (8, 0, 0)}
    model = frame(nodes, "AB", {"A": [*FORK, "ry"], "B": FORK[1:]}, on("AB", -5), on("AB", 0.2, "Y"))
    stations = [8 * i / 4000 for i in range(4001)]
    upright = [5 * x**2 * (8 - x) * (24 - 2 * x) / 48 / EI for x in stations]
    sideways = [0.2 * x * (8**3 - 16 * x**2 + x**3) / 24 / (E * IPE300.Iz / 1e6) for x in stations]
    assert deflection(model, "AB") == approx((max(map(math.hypot, upright, sideways)), 8), rel=1e-6)


def test_the_variable_limit_leaves_out_permanent_loads_and_creep():
    model = frame(
        LINE, "AM MB", {"A": PIN, "B": ROLLER}, at("M", fz=-4), section={"type": "rectangle", "b": 200, "h": 600}
    )
    model["load_cases"].append({"id": "Q", "action": "imposed", "loads": [at("M", fz=-3)]})
    model["shear_deformation"] = False
    request = request_for(model, variable_deflection_limit=300) | {"code": "EN1995-1-1", "material": "GL24h"}
    answer = post(PATH, request)
    check = answer["members"]["AM"]["checks"]["variable-deflection"]
    assert (check["demand"], check["capacity"]) == approx((3 * 8**3 / 48 / (11.5e3 * 0.2 * 0.6**3 / 12), 8000 / 300))
    assert "deflection-not-checked" not in warning_codes(answer)


def test_a_variable_limit_without_variable_loads_is_said_to_be_idle():
    answer = checked(frame(LINE, "AM MB", {"A": PIN, "B": ROLLER}, at("M", fz=-4)), variable_deflection_limit=300)
    assert {"field-unused", "deflection-not-checked"} <= warning_codes(answer)


def random_girder(rng):
    """On supports, and the same on stiff pin-ended posts with joists that bring its point loads."""
    xs, props = [0.0], [0] if rng.random() < 0.6 else []
    for span in range(rng.randint(2, 4)):
        length, parts = rng.uniform(2, 9) if span or props else rng.uniform(1, 3), rng.randint(1, 3)
        xs += [xs[-1] + length * (part + 1) / parts for part in range(parts)]
        props.append(len(xs) - 1)
    xs += [xs[-1] + rng.uniform(1, 3)] * (rng.random() < 0.4)
    names = "ABCDEFGHIJKLMNOP"[: len(xs)]
    girder = [names[i : i + 2] for i in range(len(xs) - 1)]
    sideways = {name: ["ux", "uy", "rx"] for name in names}
    nodes = {name: (x, 0, 0) for name, x in zip(names, xs, strict=True)}
    direct = frame(nodes, " ".join(girder), sideways | {names[i]: FORK for i in props})
    members = {name: {} for name in girder}
    for i, name in enumerate(names):
        nodes[name.lower()] = (xs[i], 0, -3) if i in props else (xs[i], 4, 0)
        members[name.lower() + name] = (
            RIGID if i in props else {"release_end": ["my", "mz", "t"], "release_start": ["my"]}
        )
    framed = frame(nodes, members, sideways | dict.fromkeys(names.lower(), CLAMP_IN_SPACE))
    direct["load_cases"], framed["load_cases"] = [], []
    for case, action, sense in (("G", "permanent", -1), ("Q", "imposed", -3), ("R", "imposed", -3), ("W", "wind", 3)):
        share = 1 if case == "G" else 0.5
        own = [on(name, sense * rng.uniform(0.2, 2)) for name in girder if rng.random() < share]
        joists = {
            name: sense * rng.uniform(1, 3) for i, name in enumerate(names) if i not in props and rng.random() < share
        }
        for model, loads in (
            (direct, [at(name, fz=2 * value) for name, value in joists.items()]),
            (framed, [on(name.lower() + name, value) for name, value in joists.items()]),
        ):
            model["load_cases"].append({"id": case, "action": action, "loads": own + loads})
    return direct, framed, " ".join(girder)


def worst_deflection(model, members):
    found = checked(model, members, deflection_limit=250, unbraced_length=0)["members"]
    return [found[name]["checks"]["deflection"]["utilization"] for name in members.split()]


@pytest.mark.parametrize("seed", [18, 23, 46, 64, 95, 106, 148])
def test_a_girder_on_posts_and_under_joists_deflects_as_one_on_supports_under_point_loads(seed):
    direct, framed, girder = random_girder(random.Random(seed))
    assert worst_deflection(framed, girder) == approx(worst_deflection(direct, girder), rel=5e-3)


@pytest.mark.parametrize("mirrored", [False, True])
def test_an_overhangs_limit_makes_the_span_behind_it_grow_nearly_to_the_lightest_pair(mirrored):
    nodes = {name: (-x if mirrored else x, 0) for name, x in {"A": 0, "B": 6, "C": 9}.items()}
    model = frame(nodes, "AB BC" if not mirrored else "BA CB", {"A": PIN, "B": ROLLER}, at("C", fz=-12))
    groups = [
        {"id": m["id"], "families": ["IPE"], "deflection_limit": 300, "unbraced_length": 0} for m in model["members"]
    ]
    answer = post(PATH, request_for(model) | {"groups": groups})

    def tip(span, overhang):
        return 12e3 * 3**2 * (6 / span.Iy + 3 / overhang.Iy) / (3 * E)

    profiles = family_profiles("IPE")
    lightest = min(6 * a.mass + 3 * b.mass for a in profiles for b in profiles if tip(a, b) <= 6 / 300)
    assert tip(*(find_profile(group["section"]) for group in answer["groups"].values())) <= 6 / 300
    assert answer["passes"]
    assert answer["mass"] <= 1.05 * lightest


def test_an_eccentric_beam_is_measured_between_its_own_ends():
    arms = {"AB": {"offset_start": [0.5, 0, 0.2], "offset_end": [-0.5, 0, 0.2]}}
    model = frame({"A": (0, 0), "B": (8, 0)}, arms, {"A": PIN, "B": ROLLER}, on("AB", -5))
    assert deflection(model, "AB") == approx(((5 * 5 * 7**4 / 384 + 17.5 * 0.5 * 7**2 / 8) / EI, 7))
