"""`tragwerk size`."""

import json
from pathlib import Path

import pytest

from tests.exchange.calls import by_source, imported
from tests.exchange.test_physical import portal
from tests.exchange.test_run import FLOOR
from tests.exchange.test_saf import LINE, workbook
from tests.exchange.test_written_saf import results

SIZE = ("size", "--code", "EN1993-1-1")


def given(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    return name


def test_a_workbook_is_sized_with_its_results_and_the_balance_and_changes_are_printed(tragwerk):
    ended = tragwerk(*SIZE, given("a.xlsx", workbook(CurveAction=[LINE])), "--results", "-o", "b.xlsx")
    (section,) = by_source(imported("saf", Path("b.xlsx").read_bytes())).values()
    lines = [line.split() for line in ended.out.splitlines()]
    assert (ended.code, lines[1][:4]) == (0, ["G", "0", "0", "-18"])
    assert ["1", "IPE300", section] in lines
    assert results(Path("b.xlsx").read_bytes())[0]["My"] == pytest.approx(-54)


@pytest.mark.parametrize(
    ("rule", "code", "said"),
    [
        (
            {"case": "G", "members": {"section": "IPE*"}, "load": FLOOR[2]["load"] | {"value": -900}},
            1,
            "Failing: 'beam'",
        ),
        (
            {"members": {"section": "HEB*"}, "set": {"material": {"E": 200000, "G": 80000}}},
            3,
            "Not checked: 'left', 'right'",
        ),
    ],
)
def test_the_file_and_the_report_are_written_though_a_member_fails_or_is_not_checked(tragwerk, rule, code, said):
    arguments = given("a.ifc", portal().file()), "--rules", given("rules.json", [*FLOOR, rule])
    ended = tragwerk(*SIZE, *arguments, "-o", "b.ifc", "--report", "b.html")
    assert (ended.code, said in ended.out) == (code, True)
    assert Path("b.ifc").read_bytes() != Path("a.ifc").read_bytes()
    assert "New sections" in Path("b.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("-o", "./a.xlsx"), "overwrite the input"),
        (("-o", "b.xlsx", "--rules", "r.html", "--report", "r.html"), "overwrite --rules"),
        (("-o", "b.ifc"), ".xlsx"),
        (("-o", "b.xlsx", "--rules", "r.html"), "/rules/0/node"),
        (("-o", "b.xlsx"), "loads-left-out"),
    ],
)
def test_a_refusal_writes_nothing(tragwerk, arguments, said):
    file = workbook(CurveAction=[LINE | {"Member": "gone"}])
    given("r.html", [{"node": "lowest"}])
    ended = tragwerk(*SIZE, given("a.xlsx", file), *arguments)
    assert (ended.code, said in ended.err) == (2, True)
    assert (sorted(path.name for path in Path().iterdir()), Path("a.xlsx").read_bytes()) == (["a.xlsx", "r.html"], file)
