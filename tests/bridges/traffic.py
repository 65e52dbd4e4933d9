"""Random beams and trains, and two ways to check a placement that share nothing with the search."""

from itertools import product

import numpy as np

from tests.support import post

MOVING, LINES = "/v1/bridges/moving-loads", "/v1/bridges/influence-lines"
STEP = 0.125
STIFF = {"section": {"type": "properties", "Iy": 8e9}, "material": {"E": 210000}}


def beam(length, *supports, **more):
    return {"length": length, "supports": [{"at": at} for at in supports], **more}


def random_beam(random):
    """All its positions are whole numbers, so that axles meet supports, hinges and tips at once."""
    at = np.cumsum([random.choice([0, 0, 2, 3]), *random.integers(4, 13, random.integers(1, 4))]).tolist()
    described = beam(at[-1] + int(random.choice([0, 0, 2, 4])), *at)
    for support in described["supports"]:
        support.update([{}, {}, {}, {"type": "fixed"}, {"type": "spring", "stiffness": 2e5}][random.integers(5)])
    if len(at) > 2 and random.random() < 0.5:
        described["hinges"] = [at[1] + 2]
    return described


def random_train(random):
    count = int(random.integers(1, 6))
    spacings = (random.integers(1, 9, count - 1) / 2).tolist()
    for index in random.permutation(count - 1)[: random.integers(3)]:
        spacings[index] = [spacings[index], spacings[index] + float(random.integers(1, 5))]
    train = {
        "axles": random.integers(20, 200, count).tolist(),
        "spacings": spacings,
        "lane_load": int(random.choice([0, 10, 60])),
        "drop_relieving_axles": bool(random.integers(2)),
        "direction": str(random.choice(["both", "both", "forward", "backward"])),
    }
    if train["lane_load"] and random.integers(2):
        train["lane_gap"] = float(random.choice([0, 0.5, 1.5]))
    return train


def stepped(structure, effect, train, sign):
    """The worst effect that stepping the train and its spacings finds; its lane load is summed over narrow strips."""
    length, strips = structure["beam"]["length"], 20
    x = np.linspace(0, length, round(length / STEP) * 2 * strips + 1)
    ordinates = sign * np.array(
        post(LINES, {**structure, "effects": [effect], "positions": x.tolist()})["lines"][effect["id"]]["ordinates"]
    )
    lane_up_to = np.append(0, np.maximum(ordinates[1::2], 0).cumsum()) * STEP / strips * train["lane_load"]
    under_axle = np.maximum(ordinates, 0) if train["drop_relieving_axles"] else ordinates
    choices = [np.arange(s[0], s[1] + 0.01, 2 * STEP) if isinstance(s, list) else [s] for s in train["spacings"]]
    behind = np.cumsum([[0.0, *spacings] for spacings in product(*choices)], axis=1)
    front = np.arange(-behind.max() - 2, length + behind.max() + 2, STEP)[:, None, None]
    worst = 0.0
    for way in {"both": (1, -1), "forward": (1,), "backward": (-1,)}[train["direction"]]:
        axles = front - way * behind
        values = np.interp(axles, x, under_axle, left=0, right=0) @ train["axles"] + lane_up_to[-1]
        if "lane_gap" in train:
            values -= np.interp(axles.max(axis=2) + train["lane_gap"], x[::2], lane_up_to)
            values += np.interp(axles.min(axis=2) - train["lane_gap"], x[::2], lane_up_to)
        worst = max(worst, values.max())
    return sign * worst


def statically(structure, effect, placement, sign):
    """The effect of a placement's loads as static ones. An axle on the cut is moved a hair to the worse side."""
    length = structure["beam"]["length"]
    lane = [
        {"type": "distributed", "start": start, "end": end, "value": placement["lane_load"]}
        for start, end in placement["lane_ranges"]
    ]

    def value(shift):
        acting = [axle for axle in placement["axles"] if axle["acts"]]
        places = [axle["at"] + shift * (abs(axle["at"] - effect["at"]) < 1e-6) for axle in acting]
        axles = [
            {"type": "point", "at": min(max(at, 0), length), "value": axle["load"]}
            for at, axle in zip(places, acting, strict=True)
        ]
        request = {**structure, "beam": {**structure["beam"], "loads": lane + axles}, "effects": [effect]}
        return post(LINES, {**request, "positions": []})["lines"][effect["id"]]["static"] or 0.0

    shifts = (-1e-8 * length, 1e-8 * length) if effect["type"] == "shear" else (0.0,)
    return sign * max(sign * value(shift) for shift in shifts)


def as_model(supports, dead, section="HEB800", material="S355"):
    """A continuous beam under a uniform permanent load, as a `model` and its `path`."""
    spans = range(len(supports) - 1)
    loads = [{"type": "distributed", "member": span, "value": -dead, "direction": "Z"} for span in spans]
    model = {
        "nodes": [{"id": node, "x": x, "z": 0} for node, x in enumerate(supports)],
        "members": [{"id": s, "start": s, "end": s + 1, "section": section, "material": material} for s in spans],
        "supports": [{"node": node, "fix": ["uz"] if node else ["ux", "uz"]} for node in range(len(supports))],
        "load_cases": [{"id": "G", "action": "permanent", "loads": loads}],
    }
    return {"model": model, "path": list(spans)}


def portal():
    """Two-hinged, 12 m wide and 4 m high, as a `model` and its `path`."""
    ends = {"left": ("A", "B"), "deck": ("B", "C"), "right": ("D", "C")}
    model = {
        "nodes": [{"id": n, "x": x, "z": z} for n, x, z in (("A", 0, 0), ("B", 0, 4), ("C", 12, 4), ("D", 12, 0))],
        "members": [
            {"id": m, "start": a, "end": b, "section": "HEB400", "material": "S235"} for m, (a, b) in ends.items()
        ],
        "supports": [{"node": node, "fix": ["ux", "uz"]} for node in "AD"],
        "load_cases": [{"id": "G", "action": "permanent", "self_weight": True}],
    }
    return {"model": model, "path": ["deck"]}
