"""The reports of ratings, fatigue and sizing for traffic show what is needed to repeat them."""

import json

from tests.bridges.traffic import beam, portal
from tragwerk.calculations import CALCULATIONS
from tragwerk.reports import render

MARKUP = "<b>&x"
LOADED = beam(10, 0, 10, loads=[{"type": "distributed", "value": 8, "action": "permanent"}])
AXLE = [{"id": MARKUP, "traffic": {"axles": [100], "impact": 0.2}}]
PLATE = {"section": {"type": "rectangle", "b": 40, "h": 500}}


def page(path, request):
    route, body = CALCULATIONS[path], json.dumps(request).encode()
    text = render(route, route.decode(body), route.run(route.decode(body)), "html")
    assert MARKUP not in text
    return text


def test_a_rating_shows_its_formula_the_check_and_the_sections_losses():
    section = {"type": "built-up", "parts": [PLATE | {"loss": 4}], "holes": [{"b": 40, "h": 20, "z": -200}]}
    request = {"method": "allowable-stress", "beam": LOADED, "section": section, "material": "flusseisen"}
    text = page("/v1/bridges/rating", request | {"unbraced_length": 0, "vehicles": AXLE})
    for shown in ("Rating factor r for sagging", "before its condition factor: bending", "lost metal is red", "at 5 m"):
        assert shown in text


def test_a_frames_rating_shows_the_forces_that_act_together():
    text = page("/v1/bridges/rating", portal() | {"method": "EN", "vehicles": AXLE})
    assert "Forces that bring" in text
    assert "least rating factor" in text


def test_fatigue_shows_the_history_the_spectrum_and_the_life():
    request = {"beam": beam(8, 0, 8), "section": "HEB400", "vehicles": AXLE, "future": {"passages": {MARKUP: 1e4}}}
    text = page("/v1/bridges/fatigue", request | {"details": [{"id": MARKUP, "at": 4, "category": "D"}]})
    for shown in ("Stress history and spectrum", "Net modulus to the bottom fibre", "Remaining life T"):
        assert shown in text


def test_sizing_for_traffic_lists_the_positions_that_govern():
    common = {"code": "EN1993-1-1", "traffic": {"axles": [100]}}
    selection = page("/v1/sections/select", common | {"material": "S235", "profiles": ["HEB500"], "beam": LOADED})
    assert "Traffic position max M at 5" in selection
    assert "Traffic position T[" in page("/v1/frames/design", common | portal())
