import math
import random
import re
from pathlib import Path
from types import SimpleNamespace

import pytest

from tragwerk_sdk import Client, ModelBuilder

STEEL = {"section": "IPE300", "material": "S235"}


def beam(**fields):
    builder = ModelBuilder()
    builder.add_line((0, 0, 0), (8, 0, 0), key=0, **STEEL, **fields)
    return builder


def test_a_line_is_split_at_a_support_and_its_results_come_back_under_its_key():
    builder = beam()
    for x in (8, 4.0002, 0):
        builder.add_support(SimpleNamespace(x=x, y=0, z=0.0005), ["ux", "uz"])
    builder.add_case("G")
    builder.add_line_load("G", 0, -10)
    answer = Client.local().frames.analyze(builder.build())
    # Two equal spans: 5/4 w l on the middle support, and w l² / 8 over it.
    assert answer.results["G"].reactions[builder.node_at((4, 0, 0))].fz == pytest.approx(50, rel=1e-4)
    left, right = builder.by_key(answer.results["G"].members)[0]
    assert (left.My[0], left.My[-1], right.My[0]) == pytest.approx((0, -20, -20), abs=1e-4)
    assert [(row["key"], row["member"]) for row in builder.table(answer, "members")] == [(0, "0.1"), (0, "0.2")]


def test_releases_stay_at_the_ends_of_a_split_line():
    builder = beam(release_start=["my"], release_end=["my"])
    builder.add_case("G")
    for x in (2, 6):
        builder.add_load("G", (x, 0, 0), fz=-10)
    for x in (0, 8):
        builder.add_support((x, 0, 0), ["ux", "uz", "ry"])
    rows = Client.local().frames.analyze(builder.build()).table("members")
    assert [row["My_end"] for row in rows] == pytest.approx([20, 20, 0], abs=1e-9)


@pytest.mark.parametrize("seed", range(5))
def test_a_lattice_of_whole_lines_has_its_joints_whatever_the_order_direction_and_noise(seed):
    chance, size = random.Random(seed), 10.0 ** (seed - 2)
    angle, origin = chance.uniform(0, 6), chance.uniform(-1e3, 1e3) * size

    def at(x, y, z):
        turned = (x * math.cos(angle) - y * math.sin(angle), x * math.sin(angle) + y * math.cos(angle), z)
        return [origin + size * (value + chance.uniform(-2e-4, 2e-4)) for value in turned]

    columns = [(at(x, y, 0), at(x, y, 9)) for x in (0, 5, 10) for y in (0, 7)]
    beams = [(at(0, y, z), at(10, y, z)) for y in (0, 7) for z in (3, 6, 9)]
    joists = [(at(x, 0, z), at(x, 7, z)) for x in (0, 5, 10) for z in (3, 6, 9)]
    builder = ModelBuilder(1e-3 * size, dimensions=3)
    for line in chance.sample(columns + beams + joists, 21):
        builder.add_line(*chance.sample(line, 2))
    model = builder.build()
    assert (len(model.nodes), len(model.members)) == (6 * 4, 6 * 3 + 6 * 2 + 9)


def test_crossing_lines_are_joined_only_at_a_node():
    builder = beam()
    builder.add_line((4, 0, -1), (4, 0, 1))
    assert len(builder.build().members) == 2
    builder.node_at((4, 0, 0))
    assert len(builder.build().members) == 4


def test_keys_that_read_alike_stay_apart():
    builder = beam()
    for x, key in enumerate(["0", "", "x" * 300, "x" * 301]):
        builder.add_line((x, 0, 1), (x, 0, 2), key=key)
    ids = [member.id for member in builder.build().members]
    assert (len(set(ids)), all(0 < len(id) <= 200 for id in ids)) == (5, True)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda b: b.add_line((1, 0, 1), (1, 0, 1.0005), key="dot"), "Line 'dot': Its ends are one node"),
        (lambda b: b.add_line((1, 0, 1), (1, 2, 1)), "Line 1: .* off the plane"),
        (lambda b: b.add_line((1, 0, 1), (1, math.nan, 1)), "three finite coordinates"),
        (lambda b: b.add_line((1, 0, 1), (1, 0, 2), key=0), "already a line"),
        (lambda b: b.add_support((4, 0, 0.01), ["uz"]), "No line comes within 0.001"),
        (lambda b: b.add_load("Q", (4, 0, 0), fz=1), "no load case 'Q'"),
        (lambda b: b.add_line_load("Q", "0", 1), "no line with the key '0'"),
        (lambda b: b.by_key({"other": 1}), "not the results"),
    ],
)
def test_a_mistake_is_named_and_leaves_the_model_as_it_was(mistake, message):
    builder = beam()
    before = builder.build()
    with pytest.raises(ValueError, match=message):
        mistake(builder)
    assert builder.build() == before


def test_overlapping_lines_are_refused():
    builder = beam()
    builder.add_line((10, 0, 0), (6, 0, 0), key="twin")
    with pytest.raises(ValueError, match="0 and 'twin' overlap"):
        builder.build()


def test_the_readme_prints_the_reactions_that_it_names(server_url, capsys):
    readme = (Path(__file__).parents[2] / "sdk" / "README.md").read_text(encoding="utf-8")
    exec(re.search(r"```python\n(.*?)```", readme, re.DOTALL)[1].replace("http://127.0.0.1:8000", server_url), {})
    assert list(map(float, re.findall(r"'fz': ([\d.]+)", capsys.readouterr().out))) == pytest.approx([30, 30])
