"""Short ways to write requests and to call the three routes."""

from functools import partial

import pytest

from tests.support import post

TRUSS, QUEEN_POST, VIERENDEEL = (f"/v1/trusses/{name}" for name in ("analyze", "queen-post", "vierendeel"))
close = partial(pytest.approx, rel=1e-8, abs=1e-8)


def truss(geometry, **fields):
    return post(TRUSS, {"truss": geometry, **fields})


def queen_post(frame, **fields):
    return post(QUEEN_POST, {"frame": frame, **fields})


def vierendeel(girder, **fields):
    return post(VIERENDEEL, {"girder": girder, **fields})


def uniform(value, chord=None, **extent):
    return {"type": "distributed", "value": value, "chord": chord, **extent}


def point(value, at, chord=None):
    return {"type": "point", "value": value, "at": at, "chord": chord}


def on_node(node, value=0.0, horizontal=0.0):
    return {"type": "node", "node": node, "value": value, "horizontal": horizontal}


def case(name, *loads, group=None):
    return {"id": name, "loads": list(loads), "group": group}


def properties(**values):
    return {"type": "properties", **values}


def rectangle(b, h):
    return {"type": "rectangle", "b": b, "h": h}


def custom(nodes, bars, supports, **chords):
    """Nodes by one-letter ids, and bars named for their two nodes."""
    return {
        "form": "custom",
        "nodes": [{"id": name, "x": x, "z": z} for name, (x, z) in nodes.items()],
        "bars": [{"id": bar, "start": bar[0], "end": bar[1]} for bar in bars.split()],
        "supports": [{"node": node, "fix": fix.split()} for node, fix in supports.items()],
        "chords": {name: list(ids) for name, ids in chords.items()},
    }


def forces(answer, field="dead"):
    return {name: bar["force"][field] for name, bar in answer["bars"].items()}


def envelopes(document, pointer=""):
    """Every envelope of a response, by its pointer."""
    if not isinstance(document, dict):
        return {}
    if "live_full" in document:
        return {pointer: document}
    return {k: v for key, value in document.items() for k, v in envelopes(value, f"{pointer}/{key}").items()}


PANEL = {"A": (0, 0), "B": (4, 0), "C": (4, 3), "D": (0, 3)}
PIN_AND_ROLLER = {"A": "ux uz", "B": "uz"}
FINK = custom(
    {"A": (0, 0), "B": (2.5, 1.5), "C": (5, 3), "D": (7.5, 1.5), "E": (10, 0), "F": (3.4, 0.3), "G": (6.6, 0.3)},
    "AB BC CD DE AF FG GE BF FC CG GD",
    {"A": "ux uz", "E": "uz"},
    top="ABCDE",
    bottom="AFGE",
)
FORMS = [
    *({"span": 18, "panels": 6, "height": 2.5, "web": web} for web in ("pratt", "howe", "falling", "alternating")),
    {"panels": [2, 3, 3.5, 2.5], "height": 2, "web": "warren"},
    {"form": "parabolic", "span": 15, "panels": 5, "height": 2, "web": "warren", "straight_chord": "top"},
    {"form": "parabolic", "span": 21, "panels": 7, "height": 3},
    {"form": "triangular", "span": 14, "panels": 7, "height": 3, "apex": 3},
    {"form": "trapezoidal", "span": 16, "panels": 8, "height": 2, "end_panels": 2, "straight_chord": "top"},
    {"form": "polygonal", "span": 12, "panels": 4, "depths": [0, 1.5, 2.2, 2, 1]},
    FINK,
    {"form": "triangular", "span": 15, "panels": 6, "height": 3, "web": "fink"},
    {"form": "triangular", "panels": [2, 3, 2, 2.5], "height": 2, "web": "fink", "apex": 1, "straight_chord": "top"},
    {"form": "triangular", "span": 9, "panels": 3, "height": 2, "apex": 0},
    {"form": "triangular", "span": 8, "panels": 4, "height": 2, "apex": 4, "web": "howe"},
]
