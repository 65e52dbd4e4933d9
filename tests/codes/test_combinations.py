import pytest

from tragwerk.codes import DURATIONS
from tragwerk.codes.combinations import Asce7Allowable, Asce7Strength, Case, En1990

G, Q, S, W = Case("G", "permanent"), Case("Q", "imposed"), Case("S", "snow"), Case("W", "wind")


def names(rules, *cases):
    return {combination.name for combination in rules.combinations(cases)}


def test_en1990_lets_each_action_lead_with_permanent_loads_either_way():
    variable = ["", " + 1.5 Q", " + 1.5 W", " + 1.5 Q + 0.9 W", " + 1.05 Q + 1.5 W"]
    assert names(En1990(), G, Q, W) == {f"{factor} G{rest}" for factor in (1.35, 1) for rest in variable}


def test_expressions_a_and_b_reduce_either_the_variable_or_the_permanent_load():
    expected = {"1.35 G", "1 G", "1.35 G + 1.05 Q", "1.1475 G + 1.5 Q", "1 G + 1.5 Q"}
    assert names(En1990(expression="6.10ab"), G, Q) == expected


def test_at_most_one_case_of_a_group_acts():
    cases = [G, Case("left", "wind", "w"), Case("right", "wind", "w"), Case("inner", "wind")]
    acting = {tuple(map(bool, combination.factors[1:])) for combination in En1990().combinations(cases)}
    assert acting == {(left, right, inner) for left, right in ((0, 0), (1, 0), (0, 1)) for inner in (0, 1)}


def test_a_combination_lasts_as_long_as_its_shortest_load():
    rules = En1990(psi0={"imposed": 0.7, "snow": 0.0})
    durations = {c.name: DURATIONS[c.duration] for c in rules.combinations([G, Q, S])}
    expected = {"1.35 G": "permanent", "1.35 G + 1.5 Q": "medium", "1.35 G + 1.05 Q + 1.5 S": "short"}
    assert expected.items() <= durations.items()


def test_asce7_strength_holds_the_five_basic_combinations():
    assert names(Asce7Strength(), G, Q, S, W) >= {
        "1.4 G",
        "1.2 G + 1.6 Q + 0.5 S",
        "1.2 G + 1 Q + 1.6 S",
        "1.2 G + 1.6 S + 0.5 W",
        "1.2 G + 1 Q + 0.5 S + 1 W",
        "0.9 G + 1 W",
    }


def test_asce7_allowable_holds_the_seven_basic_combinations():
    assert names(Asce7Allowable(), G, Q, S, W) >= {
        "1 G",
        "1 G + 1 Q",
        "1 G + 1 S",
        "1 G + 0.75 Q + 0.75 S",
        "1 G + 0.6 W",
        "1 G + 0.75 Q + 0.75 S + 0.45 W",
        "0.6 G + 0.6 W",
    }


LR, A, E = Case("Lr", "roof-live"), Case("A", "accidental"), Case("E", "seismic")
TABLE_A1_1 = [
    ("imposed", None, 0.7, 0.5, 0.3),
    ("imposed", "A", 0.7, 0.5, 0.3),
    ("imposed", "B", 0.7, 0.5, 0.3),
    ("imposed", "C", 0.7, 0.7, 0.6),
    ("imposed", "D", 0.7, 0.7, 0.6),
    ("imposed", "E", 1.0, 0.9, 0.8),
    ("imposed", "F", 0.7, 0.7, 0.6),
    ("imposed", "G", 0.7, 0.5, 0.3),
    ("imposed", "H", 0, 0, 0),
    ("roof-live", None, 0, 0, 0),
    ("snow", "high", 0.7, 0.5, 0.2),
    ("snow", None, 0.5, 0.2, 0),
    ("wind", None, 0.6, 0.2, 0),
]
"""EN 1990, as steelsnakes 0.0.1a11 and desssign have it."""


@pytest.mark.parametrize(("action", "category", "psi0", "psi1", "psi2"), TABLE_A1_1)
def test_each_category_has_its_three_factors(action, category, psi0, psi1, psi2):
    cases = [G, Case("X", action, category=category)]

    def greatest(combinations, permanent=1):
        return max(each.factors[1] for each in combinations if each.factors[0] == permanent)

    assert greatest(En1990(expression="6.10ab").combinations(cases), 1.35) == pytest.approx(1.5 * psi0)
    assert greatest(En1990(serviceability="frequent").service(cases)) == psi1
    assert greatest(En1990(serviceability="quasi-permanent").service(cases)) == psi2


def test_a_roof_load_acts_with_neither_snow_nor_wind_and_accompanies_nothing_in_the_eurocodes():
    with_roof = {name for name in names(En1990(), G, Q, LR, S, W) if "Lr" in name}
    assert with_roof == {f"{factor} G{rest} + 1.5 Lr" for factor in (1.35, 1) for rest in ("", " + 1.05 Q")}


@pytest.mark.parametrize("rules", [Asce7Strength(), Asce7Allowable()])
def test_a_roof_load_takes_the_place_of_snow_in_asce7(rules):
    of_snow = names(rules, G, Q, S, W)
    assert names(rules, G, Q, LR, W) == {name.replace("S", "Lr") for name in of_snow}
    assert names(rules, G, Q, LR, S, W) == of_snow | names(rules, G, Q, LR, W)


def test_an_accident_takes_the_frequent_value_of_one_action_and_the_lasting_value_of_the_others():
    accidents = {name for name in names(En1990(), G, Q, W, A) if "A" in name}
    assert accidents == {f"1 G{rest} + 1 A" for rest in ("", " + 0.5 Q", " + 0.2 W", " + 0.3 Q + 0.2 W")}


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        (En1990(), ["1 G ± 1 E", "1 G + 0.3 Q ± 1 E"]),
        (
            Asce7Strength(),
            ["0.9 G ± 1 E", *(f"1.2 G{q}{s} ± 1 E" for q in ("", " + 1 Q") for s in ("", " + 0.2 S"))],
        ),
        (
            Asce7Allowable(),
            [
                "1 G ± 0.7 E",
                "0.6 G ± 0.7 E",
                *(f"1 G{rest} ± 0.525 E" for rest in (" + 0.75 Q", " + 0.75 S", " + 0.75 Q + 0.75 S")),
            ],
        ),
    ],
)
def test_an_earthquake_acts_both_ways_and_changes_no_other_combination(rules, expected):
    added = names(rules, G, Q, S, W, E) - names(rules, G, Q, S, W)
    assert added == {name.replace("±", sign) for name in expected for sign in "+-"}
    assert names(rules, G, Q, S, W) < names(rules, G, Q, S, W, E)


def test_accidents_and_earthquakes_come_one_at_a_time_last_an_instant_and_are_no_service_loads():
    cases = [G, A, Case("A2", "accidental", "other"), E, Case("E2", "seismic")]
    exceptional = [each for each in En1990().combinations(cases) if any(each.factors[1:])]
    assert [sum(map(bool, each.factors[1:])) for each in exceptional] == [1] * 6
    assert {DURATIONS[each.duration] for each in exceptional} == {"instantaneous"}
    assert [each.name for each in (*En1990().service(cases), *En1990().equilibrium(cases))] == ["1 G", "1 G"]


def test_the_characteristic_combination_lets_each_action_lead():
    found = {each.name for each in En1990(serviceability="characteristic").service([G, Q, W])}
    assert found == {f"1 G{rest}" for rest in ("", " + 1 Q", " + 1 W", " + 1 Q + 0.6 W", " + 0.7 Q + 1 W")}


def test_storage_lasts_long_unless_the_request_says_otherwise():
    storage = Case("Q", "imposed", category="E")
    assert DURATIONS[En1990().duration(storage)] == "long"
    assert DURATIONS[En1990(durations={"imposed": "short"}).duration(storage)] == "short"
