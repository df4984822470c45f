"""Invented tables, small enough to work out by eye."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from primer import InputError, stats
from tests.stats.examples import has_note

DEATHS = pd.DataFrame([[10, 10], [40, 40]], ["A", "B"], [2019, 2020])
PEOPLE = pd.Series({"B": 8_000, "A": 1_000})
TABLES = pytest.mark.parametrize("table", [pd.DataFrame, pl.DataFrame, pa.table, pa.record_batch])


@TABLES
def test_columns_are_matched_by_name(table):
    result = stats.rate(table({"m": [10], "f": [30]}), table({"f": [3_000], "m": [1_000]}))
    assert result.value.tolist() == [[1_000, 1_000]]
    assert result.labels[1] == ("m", "f")


@TABLES
@pytest.mark.parametrize(("key", "names"), [("place", ["A", "B"]), ("fips", [37_001, 37_003])])
def test_rows_are_named_by_a_column(table, key, names):
    deaths = table({key: names, "2019": [10, 40], "2020": [10, 40]})
    people = table({"people": [8_000, 1_000], key: names[::-1]})
    assert stats.pool(deaths, people).to_frame().value.to_dict() == {names[0]: 1_000, names[1]: 500}


@pytest.mark.parametrize("people", [PEOPLE, PEOPLE.to_dict(), PEOPLE.to_frame("people")])
def test_a_population_for_each_county_goes_with_the_counties(people):
    assert stats.pool(DEATHS, people).value.tolist() == [1_000, 500]
    assert stats.rate(DEATHS, people).value.tolist() == [[1_000, 1_000], [500, 500]]


def test_a_population_for_each_year_goes_with_the_years():
    result = stats.rate(DEATHS, {"2020": 2_000, "2019": 1_000})
    assert result.to_frame().value["B", 2020] == 2_000
    assert result["B"]["2020"].value == 2_000
    assert str(result).startswith("A, 2019: 1,000.0")
    assert (result[1].labels, result[:, 1].labels) == (((2019, 2020),), (("A", "B"),))


def test_nested_dicts_and_a_table_the_other_way_round():
    deaths = {"A": {"m": 1, "f": 2}, "B": {"f": 4, "m": 3}}
    people = pd.DataFrame({"B": {"f": 400, "m": 300}, "A": {"f": 200, "m": 100}})
    assert stats.proportion(deaths, people).value.tolist() == [[1, 1], [1, 1]]
    assert stats.pool([{"m": 1, "f": 2}, {"f": 4, "m": 3}], people.A).value.round(1).tolist() == [
        1_000,
        2_333.3,
    ]


def test_headings_that_differ_only_in_what_they_hold():
    deaths = pd.DataFrame({"deaths_2019": [1], "deaths_2020": [2]})
    people = pd.DataFrame({"pop 2020": [200], "pop 2019": [100]})
    assert stats.rate(deaths, people, per=100).value.tolist() == [[1, 1]]


def test_levels_of_an_index_are_matched_by_name():
    moves = pd.Series({("A", "B"): 1, ("B", "A"): 2}).rename_axis(["from", "to"])
    assert stats.rate(moves, (moves * 100).swaplevel(), per=100).value.tolist() == [1, 1]


def test_results_carry_their_labels_into_the_next_calculation():
    first = stats.rate({"A": 10, "B": 400}, PEOPLE)
    second = stats.rate({"B": 400, "A": 10}, PEOPLE)
    assert stats.overlap(first, second).overlaps.all()
    against = stats.benchmark_ratio(first, second)
    assert (against.value.tolist(), against.labels) == ([1, 1], (("A", "B"),))
    assert pickle.loads(pickle.dumps(against)).labels == against.labels
    grid = stats.benchmark_ratio(stats.rate(DEATHS, PEOPLE), second)
    assert grid.value.tolist() == [[1, 1], [0.1, 0.1]]
    assert "500 ÷ 5,000" in str(grid[1, 0].working)


def test_years_in_the_headings_are_the_periods():
    early, late = (stats.pool({year: 9, year + 1: 12}, 900) for year in (2019, 2020))
    assert has_note(stats.compare_pools(late, early), "Both periods include 2020")


SQUARE = pd.DataFrame([[1, 2], [3, 4]], ["A", "B"], ["A", "B"])
ROWS = pd.DataFrame({"deaths": [1, 2, 3], "people": [30, 20, 10]})


@pytest.mark.parametrize(
    ("events", "population", "message"),
    [
        ({"A": 1, "C": 2}, PEOPLE, "only events has C; only population has B"),
        (DEATHS, {"A": 90, "C": 90}, "only events has B; only population has C"),
        (DEATHS, DEATHS[[2020]] * 9, "only events has 2019"),
        (pd.Series([1, 2, 3], [*"ABA"]), pd.Series([7, 8, 9], [*"AAB"]), "A more than once"),
        ({"A": {"m": 1}, "B": {"f": 1}}, 9, r"only events\['.'\] has"),
        (SQUARE, PEOPLE, "rows of events or with its columns"),
        (DEATHS, pl.Series([1_000, 8_000]), "rows of events or with its columns"),
        (ROWS.deaths, ROWS.sort_values("people").people, "row numbers"),
        (pl.DataFrame({"a": [1, 2], "b": ["<5", "7"]}), 90, r"column b\) must be a number"),
        (
            pl.DataFrame({"k": [1, 2], "m": [3, 4]}),
            pl.DataFrame({"k": [2, 1], "m": [9, 8]}),
            "k has",
        ),
        (pd.DataFrame({"c": [*"AB"], "m": ["5", "Supp."], "f": [1, 2]}), 9, "must be a number"),
        (pd.DataFrame({"m": [1, 2], "f": ["x", "x"]}), 9, "must be a number"),
        (pd.DataFrame([[1, 2], [3, 4]]), pd.Series([90, 80]), "or with its columns"),
        (pl.LazyFrame({"a": [1]}), 9, "collect"),
    ],
)
def test_a_clash_is_named(events, population, message):
    with pytest.raises(InputError, match=message):
        stats.rate(events, population)


def test_a_plain_list_cannot_follow_two_orders():
    with pytest.raises(InputError, match="events2 has no labels"):
        stats.rate_ratio({"A": 1, "B": 2}, PEOPLE, [1, 2], 900)
    with pytest.raises(InputError, match="Label the groups of both"):
        stats.direct_rate({"A": 1, "B": 2}, PEOPLE, [0.8, 0.2])


def by_age(kind, ages, values):
    if kind in (pl.DataFrame, pa.table):
        return kind({"age": ages, "n": values})
    return kind(dict(zip(ages, values, strict=True)))


@pytest.mark.parametrize("kind", [pd.Series, dict, pl.DataFrame, pa.table])
@pytest.mark.parametrize(
    ("own", "other"),
    [
        ([65, 0], [0, 65]),
        (["65", "0"], ["0", "65"]),
        (["65+", "0-64"], ["Under 65", "65 and over"]),
        (["old", "Young"], ["young", "old"]),
    ],
)
def test_ages_are_matched_with_the_standards(kind, own, other):
    deaths, people = by_age(kind, own, [50, 30]), by_age(kind, own[::-1], [9_000, 1_000])
    result = stats.direct_rate(deaths, people, by_age(kind, other, [0.8, 0.2]))
    assert result.value == pytest.approx(1_266.667, abs=0.001)
    assert stats.expected_events(people, by_age(kind, other, [1, 20]), 1_000).value == 29


def test_first_ages_are_matched_with_groups():
    deaths, people = pd.Series({65: 50, 0: 30}), pd.Series({65: 1_000, 0: 9_000})
    for standard, options in (
        ({"0-64": 8, "65+": 2}, {}),
        ({0: 8, 65: 2}, {"ages": ["0-64", "65+"]}),
    ):
        assert stats.direct_rate(deaths, people, standard, **options).value == pytest.approx(
            3_800 / 3
        )
    with pytest.raises(InputError, match="only the data has 65"):
        stats.direct_rate(deaths, people, pd.Series({0: 8, 60: 2}))


def test_ages_never_overrule_the_index():
    ages = ["0-4", "5-14", "15-64", "65+"]
    table = pd.DataFrame(
        {"Age": ages, "deaths": [3, 1, 40, 90], "people": [500, 900, 7_000, 1_500]}
    )
    right = stats.direct_rate(list(table.deaths), list(table.people), "esp2013", ages=ages)
    g = table.groupby("Age").sum()
    assert stats.direct_rate(g.deaths, g.people, "esp2013", ages=ages) == right
    assert has_note(stats.direct_rate(g.deaths, g.people, [1, 2, 3, 4]), "not in order of age")
    with pytest.raises(InputError, match="the data's own labels are 0-4, 15-64"):
        stats.direct_rate(g.deaths, g.people, "esp2013", ages=[*ages[:3], "65-84"])
    named = stats.stratum_rates(g.deaths, g.people, strata=ages).to_frame()
    assert named.events["5-14"] == 1


@pytest.mark.parametrize(
    "cut",
    [
        lambda age: pd.cut(age, [-1, 24, 64, 120]),
        lambda age: pd.cut(age, [0, 24, 64, np.inf], include_lowest=True),
        lambda age: pd.cut(age, [0, 25, 65, 120], right=False),
        lambda age: pd.cut(age, [-np.inf, 24, 64, 110]).astype(str),
    ],
)
def test_ages_from_cut(cut):
    rows = pd.DataFrame({"age": [0, 24, 25, 64, 65], "deaths": [1, 2, 3, 4, 5], "people": 100})
    g = rows.groupby(cut(rows.age), observed=True).sum()
    right = stats.direct_rate([3, 7, 5], [200, 200, 100], "us2000", ages=["0-24", "25-64", "65+"])
    assert stats.direct_rate(g.deaths, g.people, "us2000") == right


def test_a_line_lists_columns():
    rows = pd.DataFrame({"who": [*"AAB"], "what": ["ASD", "VSD", "VSD"]}, index=[*"xyz"])
    assert stats.count_cases(rows.who, rows.what[::-1]).by_infant["B"] == ("VSD",)
    counts = stats.count_cases(pa.array(["A", None]), pl.Series(["ASD", "VSD"]))
    assert (counts.cases, counts.unusable) == (1, 1)
