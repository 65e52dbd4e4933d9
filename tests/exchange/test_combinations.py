"""A file's combinations keep all their cases, their factors and their limit state."""

import io

import openpyxl
import pytest

from tests.exchange.calls import by_id, exported, imported, warned
from tests.exchange.step_files import cantilever
from tests.exchange.test_saf import LINE, read, workbook
from tests.support import post

CASES = [
    {"Name": "G", "Action type": "Permanent"},
    *({"Name": name, "Action type": "Variable", "Load group": "use"} for name in ("Q", "2")),
]
GROUPS = [{"Name": "use", "Load group type": "Variable", "Load type": "Domestic"}]
SET_B = ("According national standard", "EN-ULS(STR/GEO) Set B")


def dlubal(*cells):
    """A workbook whose header has an unnumbered term and an id ahead of the numbered terms."""
    book = openpyxl.load_workbook(io.BytesIO(workbook(LoadCase=CASES, LoadGroup=GROUPS)))
    sheet, term = book.create_sheet("StructuralLoadCombination"), ("Load factor", "Multiplier", "Load case name")
    numbered = [f"{column} {number}" for number in (1, 2) for column in term]
    sheet.append(["Name", "Category", "National standard", *term, "Id", *numbered, "Id"])
    sheet.append(["C", *SET_B, *cells])
    file = io.BytesIO()
    book.save(file)
    return imported("saf", file.getvalue())


@pytest.mark.parametrize(
    ("cells", "factors"),
    [
        ((1.35, None, "G", 1.5, None, "Q"), {"G": 1.35, "Q": 1.5}),
        ((1.35, None, "G", 1.5, None, "2"), {"G": 1.35, "2": 1.5}),
        ((1.35, 1, "G", 1.5, 2, "Q", 0.9, None, "2", "an id"), {"G": 1.35, "Q": 3, "2": 0.9}),
        ((1.35, None, "G", "an id", 1.5, 1, "Q"), {"G": 1.35, "Q": 1.5}),
        ((1.35, None, "G", None, 1.5, 2, "Q"), {"G": 1.35, "Q": 3}),
        ((1.35, None, "G", "an id"), {"G": 1.35}),
        ((1, None, "G", 1, None, "Q"), {"G": 1, "Q": 1}),
    ],
)
def test_every_term_is_read_whether_the_row_follows_its_header_or_has_no_gap(cells, factors):
    answer = dlubal(*cells)
    assert answer["model"]["combinations"] == [{"id": "C", "factors": factors}]
    assert warned(answer, "assumed", "'C'", "as written")


@pytest.mark.parametrize("cells", [(1.35, None, "G", 1.5, None, "X"), (1.35, None, "G", 1.5, None, "Q", 0.9)])
def test_a_combination_is_never_read_in_part(cells):
    answer = dlubal(*cells)
    assert answer["model"]["combinations"] == []
    assert warned(answer, "not-imported", "'C'")


def combined(category, standard=None, factors=(1, 1)):
    row = {"Name": "C", "Category": category, "National standard": standard}
    for number, (name, factor) in enumerate(zip("GQ", factors, strict=True), 1):
        row |= {f"Load case name {number}": name, f"Load factor {number}": factor}
    loads = [LINE, LINE | {"Name": "p", "Load case": "Q"}]
    return read(LoadCase=CASES[:2], LoadGroup=GROUPS, CurveAction=loads, LoadCombination=[row])


def test_a_standard_s_row_has_its_own_factors_only_if_they_are_not_all_one():
    assert [found["factors"] for found in combined(*SET_B, (1.2, 1.6))[1]["combinations"]] == [{"G": 1.2, "Q": 1.6}]
    assert {"G": 1.35, "Q": 1.5} in [found["factors"] for found in combined(*SET_B)[1]["combinations"]]


@pytest.mark.parametrize(
    ("category", "standard", "state"),
    [
        ("SLS (Serviceability Limit State)", None, "service"),
        ("According national standard", "EN-SLS Characteristic", "service"),
        ("ULS (Ultimate Limit State)", None, "ultimate"),
        ("ALS (Accidental Limit State)", None, "ultimate"),
    ],
)
def test_a_workbook_s_category_is_the_limit_state(category, standard, state):
    answer, model = combined(category, standard)
    assert {found.get("limit_state", "ultimate") for found in model["combinations"]} == {state}
    assert warned(answer, "assumed", "none has a factor above 1") == (state == "ultimate")


def test_a_serviceability_combination_does_not_size_strength():
    def section(model):
        request = {"model": model, "code": "EN1993-1-1", "families": ["IPE"]}
        return post("/v1/frames/design", request)["model"]["members"][0]["section"]

    service, factored = combined("SLS (Serviceability Limit State)")[1], combined("ULS", factors=(1.35, 1.5))[1]
    assert section(service) == section(factored) != section(combined("ULS")[1])


@pytest.mark.parametrize(
    ("purpose", "state"),
    [("SLS", "service"), ("GZG 2", "service"), ("EQU", "equilibrium"), ("ULS wheels", None), ("Earthquake", None)],
)
def test_an_ifc_combination_s_purpose_is_its_limit_state(purpose, state):
    step, _, tip = cantilever()
    case = step.group("G", [step.action(tip, "IFCSTRUCTURALLOADSINGLEFORCE($,$,$,-1.,$,$,$)")])
    step.group("C", [case], "LOAD_COMBINATION", factor=1.2)
    file = step.file().replace(
        b"COMBINATION.,.NOTDEFINED.,.NOTDEFINED.,$,$", f"COMBINATION.,.NOTDEFINED.,.NOTDEFINED.,$,'{purpose}'".encode()
    )
    assert imported("ifc", file)["model"]["combinations"][0].get("limit_state") == state


@pytest.mark.parametrize("kind", ["ifc", "saf"])
def test_limit_states_survive_an_export(kind):
    model = combined("ULS", factors=(1.35, 1.5))[1]
    model["combinations"].append({"id": "S", "factors": {"G": 1, "Q": 1}, "limit_state": "service"})
    assert by_id(imported(kind, exported(kind, model)[0])["model"]["combinations"]) == by_id(model["combinations"])


@pytest.mark.parametrize(("use", "category"), [("Storage", "E"), ("Cat C : Congregation", "C"), ("Domestic", None)])
def test_a_load_group_s_use_is_the_category(use, category):
    _, model = read(LoadCase=CASES[:2], LoadGroup=[GROUPS[0] | {"Load type": use}])
    assert model["load_cases"][1].get("category") == category
