"""Labels stay apart and on the page, in ordinary and in awkward drawings."""

import json
import random
import re
from xml.etree import ElementTree

import numpy as np
import pytest

from tragwerk.calculations import CALCULATIONS
from tragwerk.reports import figures
from tragwerk.reports.drawings.canvas import TALLEST, Canvas, Pen, arrange
from tragwerk.reports.drawings.lettering import text_width
from tragwerk.reports.drawings.markup import WIDTH
from tragwerk.reports.drawings.placement import UP, Label, Need
from tragwerk.wire.limits import Limits

NAMESPACE = "{http://www.w3.org/2000/svg}"
BEAM, FRAME, TRUSS = "/v1/beams/analyze", "/v1/frames/analyze", "/v1/trusses/analyze"


def drawn(path, request=None):
    route = CALCULATIONS[path]
    decoded = route.decode(json.dumps(request or route.example).encode())
    return figures(route, decoded, route.run(decoded), Limits())


def grid(bays, depth, storeys, prefix=""):
    """A building frame; a plane one if it has no depth."""
    places = [(i, j, k) for i in range(bays + 1) for j in range(depth + 1) for k in range(storeys + 1)]
    ids = {place: f"{prefix}{index}" for index, place in enumerate(places)}
    links = [
        (before, (i, j, k))
        for i, j, k in places
        if k
        for before in ((i - 1, j, k), (i, j - 1, k), (i, j, k - 1))
        if before in ids
    ]
    members = [
        {"id": f"{prefix}{index}", "start": ids[start], "end": ids[end], "section": "HEB300", "material": "S235"}
        for index, (start, end) in enumerate(links)
    ]
    fixed = ["ux", "uy", "uz", "rx", "ry", "rz"] if depth else ["ux", "uz", "ry"]
    wind = [{"type": "node", "node": ids[0, 0, k + 1], "fx": 10} for k in range(storeys)]
    return {
        "dimensions": 3 if depth else 2,
        "nodes": [{"id": name, "x": 6 * i, "y": 5 * j, "z": 3.5 * k} for (i, j, k), name in ids.items()],
        "members": members,
        "supports": [{"node": name, "fix": fixed} for (_, _, k), name in ids.items() if not k],
        "load_cases": [{"id": f"{prefix}W", "self_weight": True, "loads": wind}],
    }


def busy_beam(length, spans, loads):
    chance = random.Random(loads)
    places = [sorted(chance.uniform(0, length) for _ in range(2)) for _ in range(loads)]
    beam = {
        "length": length,
        "supports": [{"at": 0.9 * length * i / spans, "type": "pinned" if i else "fixed"} for i in range(spans + 1)],
        "loads": [
            load | {"value": chance.uniform(-5, 20)}
            for start, end in places
            for load in (
                {"type": "point", "at": start},
                {"type": "moment", "at": end},
                {"type": "distributed", "start": start, "end": end},
            )
        ],
    }
    return {"beam": beam, "section": "IPE300", "material": "S235"}


def long_truss(panels, height):
    load = [{"type": "distributed", "chord": "bottom", "value": 10}]
    return {"truss": {"span": 3 * panels, "panels": panels, "height": height}, "dead": load, "live": load}


AWKWARD = {
    "a few loads": (BEAM, busy_beam(10, 2, 3)),
    "many loads and spans": (BEAM, busy_beam(100, 60, 200)),
    "a tiny beam": (BEAM, busy_beam(1e-3, 1, 2)),
    "no load": (BEAM, busy_beam(5, 1, 0)),
    "a tower": (FRAME, grid(1, 0, 30)),
    "long ids": (FRAME, grid(2, 0, 2, "Wide 柱 " * 25)),
    "a space frame": (FRAME, grid(2, 1, 2)),
    "100 panels": (TRUSS, long_truss(100, 4)),
    "a truss higher than long": (TRUSS, long_truss(2, 60)),
}


def text_boxes(element, shift=0j):
    """The corners of every text, as complex numbers."""
    numbers = [float(found) for found in re.findall(r"-?[\d.]+", element.get("transform", ""))]
    if element.tag == f"{NAMESPACE}text":
        size = float(element.get("font-size"))
        width = text_width(element.text, size)
        left = float(element.get("x")) - width * {None: 0, "middle": 0.5, "end": 1}[element.get("text-anchor")]
        corners = complex(left, float(element.get("y")) + 0.2 * size) + np.array(
            [0, width, width - 1j * size, -1j * size]
        )
        if numbers:
            centre = complex(*numbers[1:])
            corners = centre + (corners - centre) * np.exp(1j * np.radians(numbers[0]))
        return [(element.text, corners + shift)]
    return [box for child in element for box in text_boxes(child, shift + complex(*numbers))]


def overlap(first, second):
    """Two rectangles are apart if they are so along one of their edges."""
    for edge in (*np.diff(first[:3]), *np.diff(second[:3])):
        one, other = (first / edge).real, (second / edge).real
        if one.max() <= other.min() or other.max() <= one.min():
            return False
    return True


def collisions(svg):
    boxes = text_boxes(ElementTree.fromstring(svg))
    corners = np.array([box for _, box in boxes])
    centres, radii = corners.mean(axis=1), np.abs(corners[:, 2] - corners[:, 0]) / 2
    near = np.argwhere(np.triu(np.abs(centres - centres[:, None]) < radii + radii[:, None], 1))
    return [(boxes[i][0], boxes[j][0]) for i, j in near if overlap(corners[i], corners[j])]


@pytest.mark.parametrize("name", [*CALCULATIONS, *AWKWARD])
def test_labels_stay_apart_and_within_a_figure_that_fits_a_page(name):
    for figure in drawn(*AWKWARD.get(name, (name,))):
        corners = np.array([box for _, box in text_boxes(ElementTree.fromstring(figure.svg))])
        assert collisions(figure.svg) == []
        assert 0 <= corners.real.min() < corners.real.max() <= WIDTH
        assert 0 <= corners.imag.min() < corners.imag.max() <= figure.height <= TALLEST
        assert not re.search(r"nan|inf\b", figure.svg)
        assert len(figure.svg) < 400_000


def test_texts_with_fixed_places_are_seen_to_collide():
    canvas = Canvas()
    canvas.text("one", 100 + 0j)
    canvas.text("other", 110 + 5j)
    assert collisions(arrange("", [canvas])[0].svg) == [("one", "other")]


def test_key_labels_of_one_point_all_find_room_and_a_spare_one_gives_way():
    canvas = Canvas()
    canvas.line([300, 420], Pen())
    canvas.label(Label("spare", 360 + 0j, UP, need=Need.SPARE))
    for index in range(10):
        canvas.label(Label(f"key {index}", 360 + 0j, UP, need=Need.KEY))
    (figure,) = arrange("", [canvas])
    assert [text for text, _ in text_boxes(ElementTree.fromstring(figure.svg))] == [f"key {i}" for i in range(10)]
    assert collisions(figure.svg) == []
