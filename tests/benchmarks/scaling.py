"""Ten times the work should cost about ten times the time, and no more than that in memory."""

from tests.benchmarks import beams, buildings, frames, grid
from tests.benchmarks.measuring import measure


def long_truss(repeat, panels):
    """A Warren girder on a support every twenty panels."""
    pairs = [(node, node + step) for node in range(2 * panels + 1) for step in (1, 2) if node + step <= 2 * panels]
    bar = {"type": "truss", "section": "SHS100x100x5", "material": "S235"}
    return {
        "nodes": [{"id": node, "x": 1.5 * node, "z": 4.0 * (node % 2)} for node in range(2 * panels + 1)],
        "members": [{"id": index, "start": start, "end": end, **bar} for index, (start, end) in enumerate(pairs)],
        "supports": [{"node": node, "fix": ["uz"] if node else ["ux", "uz"]} for node in range(0, 2 * panels + 1, 40)],
        "load_cases": [{"id": "G", "self_weight": True, "loads": [{"type": "node", "node": 3, "fz": -10 - repeat}]}],
    }


def suspension_bridge(repeat, panels):
    """The envelope of a bridge of 600 m by the deflection theory."""
    return {
        "span": 600,
        "sag": 60,
        "panels": panels,
        "dead_load": 100,
        "girder": {"section": {"type": "properties", "A": 2e5, "Iy": 5e11}},
        "cable": {"section": {"type": "properties", "A": 2e5}},
        "material": "S355",
        "theory": "deflection",
        "envelope": {"live_load": 30 + repeat, "temperature": 20},
    }


def vierendeel_girder(repeat, panels):
    """Square panels of rigid members, with the live load directly on the bottom chord."""
    return {
        "girder": {"span": 3 * panels, "panels": panels, "height": 3},
        "dead": [{"type": "distributed", "chord": "bottom", "value": 10}],
        "live": [{"type": "distributed", "chord": "bottom", "value": 20 + repeat}],
    }


def scaling():
    for work, path, body_of, small in (
        ("panels of a truss", "/v1/frames/analyze", long_truss, 1000),
        (
            "load cases of the 10³ frame",
            "/v1/frames/analyze",
            lambda repeat, cases: frames.request(repeat, 10, cases, everywhere=True),
            10,
        ),
        ("lines of a batch", "/v1/batch", beams.batch_of, 500),
        ("panels of a suspension bridge's envelope", "/v1/bridges/suspension", suspension_bridge, 20),
        ("panels of a Vierendeel girder", "/v1/trusses/vierendeel", vierendeel_girder, 20),
    ):
        yield growth(f"{small:,} → {10 * small:,} {work}", path, body_of, (small, 10 * small), repeats=3)


def sizing(sizes=(5, 10)):
    members = " → ".join(f"{len(grid.grid(size)[1]):,}" for size in sizes)
    yield growth(f"{members} members of a building that is sized", buildings.DESIGN, buildings.design_request, sizes, 1)


def growth(work, path, body_of, sizes, repeats):
    first, second = (measure(path, lambda repeat, n=n: body_of(repeat, n), repeats=repeats)[0] for n in sizes)
    return (
        f"| {work} | {first.seconds:.2f} → {second.seconds:.2f} s | "
        f"**{second.seconds / first.seconds:.1f}** | {first.megabytes:.0f} → {second.megabytes:.0f} MB |"
    )
