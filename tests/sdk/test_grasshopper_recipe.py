import math
import re
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.support import post

PAGE = (Path(__file__).parents[2] / "docs" / "recipes.md").read_text(encoding="utf-8")
SCRIPT = re.search(r"```python\n(# r: .*?)```", PAGE, re.DOTALL)[1]


def run_component(server_url, unit, scale):
    """A king-post truss of 8 m by 3 m, with its tie as one line. The ends miss by a hair, as drawn ones do."""

    def point(x, z, off=0.0):
        return SimpleNamespace(X=(x + off) * scale, Y=off * scale, Z=z * scale)

    corners = [(0, 0), (4, 3), (8, 0), (0, 0)]
    bars = [*pairwise(corners), ((4, 0), (4, 3))]
    component = {
        "lines": [SimpleNamespace(From=point(*start), To=point(*end, off=1e-7)) for start, end in bars],
        "groups": ["rafter", "rafter", "tie", "post"],
        "supports": [point(0, 0), point(8, 0)],
        "loaded": [point(4, 3)],
        "dead": 100.0,
        "snow": 150.0,
        "unit": unit,
    }
    exec(SCRIPT.replace("http://127.0.0.1:8000", server_url), component)
    return component


@pytest.mark.parametrize(("unit", "scale"), [("m", 1), ("mm", 1000)])
def test_the_script_sizes_a_truss_from_lines(server_url, unit, scale):
    outputs = run_component(server_url, unit, scale)
    # By the triangle of forces, a rafter carries 5/6 of the load at the apex; own weight adds about 1 %.
    forces = {"N": -5 / 6 * (1.35 * 100 + 1.5 * 150)}
    column = {"code": "EN1993-1-1", "material": "S355", "forces": forces, "buckling_length": {"y": 5, "z": 5}}
    rafter = post("/v1/sections/check", {**column, "section": outputs["sections"][0]})
    assert outputs["utilizations"][0] == pytest.approx(rafter["utilization"], rel=0.02)
    assert 0.8 < outputs["utilizations"][0] <= 1
    assert outputs["sections"][0] == outputs["sections"][1] != outputs["sections"][2]
    assert math.isfinite(outputs["mass"])
