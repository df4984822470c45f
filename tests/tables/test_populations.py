"""Populations from a second file, and lists of cases."""

import numpy as np
import pytest

from primer import InputError, tables
from tests.tables.samples import said, warned


def figures(table, people, **options):
    result = tables.analyze(table, population_file=people, **options)
    frame = result.to_frame()
    labels = frame.iloc[:, : frame.columns.get_loc("events")].agg(" ".join, axis=1)
    numbers = frame[["events", "population"]].replace(np.nan, None).to_numpy().tolist()
    return dict(zip(labels, map(tuple, numbers), strict=True)), result


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("St. Lawrence", "Saint Lawrence County"),
        ('"Doña Ana County, NM"', '".Dona Ana County, New Mexico"'),
        ("DE KALB", "DeKalb Co."),
        ("Lewis & Clark", "Lewis and Clark County"),
        ("Baltimore City", "Baltimore city"),
        ("James City", "James City County"),
    ],
)
def test_names_as_people_write_them(ours, theirs):
    people = f"Area,Population\n{theirs},5003\nBaltimore County,7001\nElm County,9007\n"
    found, result = figures(f"County,Deaths\n{ours},30\nElm,40\n", people)
    assert list(found.values()) == [(30, 5_003), (40, 9_007)]
    assert not result.questions


def test_codes_come_before_names_and_keep_no_zeros():
    table = "County,FIPS,Deaths\nOld name,01001,30\nElm,01003,40\n"
    found, _ = figures(table, "GEOID,Name,Population\n1001,New name,5003\n1003,Elm,9007\n")
    assert list(found.values()) == [(30, 5_003), (40, 9_007)]


LAKES = "State,County,Population\nIllinois,Lake,7001\nIndiana,Lake,5003\nIndiana,Elm,9007\n"


def test_between_two_places_there_is_no_guess():
    found, result = figures("County,Deaths\nLake,30\nElm,40\n", LAKES)
    assert found == {"Lake": (30, None), "Elm": (40, 9_007)}
    assert '"Lake, Illinois" and "Lake, Indiana"' in warned(result)
    answers = {"match.County: Lake": "Lake, Indiana"}
    assert figures("County,Deaths\nLake,30\nElm,40\n", LAKES, answers=answers)[0]["Lake"] == (
        30,
        5_003,
    )
    assert figures('County,Deaths\n"Lake County, IL",30\n', LAKES)[0] == {
        "Lake County, IL": (30, 7_001)
    }


def test_two_places_do_not_share_one_population():
    table = "State,County,Deaths\nIllinois,Lake,30\nIndiana,Lake,20\nIndiana,Elm,40\n"
    found, _ = figures(table, "County,Population\nLake,7001\nElm,9007\n")
    assert [people for _, people in found.values()] == [None, None, 9_007]
    assert [people for _, people in figures(table, LAKES)[0].values()] == [7_001, 5_003, 9_007]


def test_a_county_is_not_given_its_namesake_states_people():
    people = "Area,Population\nNew York,30011\nNew York County,21004\nElm County,9007\n"
    assert figures("County,Deaths\nNew York,30\nElm,40\n", people)[0]["New York"] == (30, None)


def test_every_label_that_fails_to_match_is_named_and_blocks_its_sum():
    table = (
        "County,Year,Deaths\n"
        + "".join(f"Nowhere {n},2020,{30 + n}\n" for n in range(9))
        + "Elm,2020,40\n"
    )
    found, result = figures(table, "County,2020\nElm,9007\nAsh,803\n", by="Year")
    assert all(f'"Nowhere {n}"' in warned(result) for n in range(9))
    assert found["2020"][1] is None


def test_populations_are_added_across_what_the_table_lacks_and_their_totals_count_once():
    people = "County,Sex,Population\nElm,F,500\nElm,M,510\nElm,Total,1010\nAsh,F,70\nAsh,M,75\n"
    assert figures("County,Deaths\nElm,30\nAsh,4\nTotal,34\n", people)[0] == {
        "Elm": (30, 1_010),
        "Ash": (4, 145),
        "Total": (34, 1_155),
    }


def test_a_span_of_years_takes_each_years_population():
    table = "County,Period,Deaths\nElm,2018-2020,30\n"
    assert figures(table, "County,2017,2018,2019,2020\nElm,1,100,110,120\n")[0] == {
        "Elm 2018-2020": (30, 330)
    }
    assert figures(table, "County,Population\nElm,100\n")[0] == {"Elm 2018-2020": (30, 300)}


def test_a_table_with_no_year_asks_which_years_population():
    table, people = "County,Deaths\nElm,30\n", "County,2019,2020\nElm,1100,1200\n"
    with pytest.raises(InputError, match=r"use\.Year"):
        figures(table, people)
    assert figures(table, people, answers={"use.Year": 2020})[0] == {"Elm": (30, 1_200)}


def test_ages_are_matched_by_their_bounds_either_way():
    people = "County,0-4,5-14,15-44,45+,Total\nElm,100,200,300,400,1000\nAsh,10,20,30,40,100\n"
    table = "County,Age,Deaths\nElm,Under 15,3\nElm,15-24,4\nElm,25-44,5\nElm,45 and over,30\n"
    assert figures(table, people, by="Age")[0] == {
        "Under 15": (3, 300),
        "15-44": (9, 300),
        "45 and over": (30, 400),
    }


def test_a_group_set_against_everyone_is_a_question():
    table, people = "County,Sex,Deaths\nElm,F,30\nElm,M,40\n", "County,Population\nElm,9007\n"
    found, result = figures(table, people, by="County")
    assert (found, result.questions) == ({"Elm": (70, 9_007)}, ())
    assert set(figures(table, people)[1].to_frame()["status"]) == {"caution"}


def test_in_a_table_of_counts_an_absent_place_is_unknown():
    found, result = figures(
        "County,Year,Deaths\nElm,2020,30\nAsh,2020,40\n",
        "County,2020\nElm,907\nAsh,803\nYew,55\n",
        by="Year",
    )
    assert found == {"2020": (70, 1_710)}
    assert result.to_frame()["status"][0] == "caution"
    assert '"Yew"' in warned(result)


CASES = """Case,Onset date,County,Age
1,2019-01-03,Elm,4
2,2019-12-30,elm,70
3,2021-01-15,Elm County,3 months
4,2021-12-20,Ash,999
5,2021-06-01,,50
"""
PEOPLE = """County,2019,2020,2021
Freedonia,1651,1681,1717
Elm,1003,1013,1021
Ash,401,409,419
Yew,247,259,277
"""


def test_in_a_list_an_absent_place_or_year_is_zero_and_a_total_is_not():
    found, result = figures(CASES, PEOPLE, count_rows=True, by="County")
    assert found == {"Ash": (1, 1_229), "Elm": (3, 3_037), "Yew": (0, 783), "Not stated": (1, None)}
    assert "taken as zero events" in said(result)
    found, _ = figures(CASES, PEOPLE, count_rows=True, by="Year")
    assert found == {"2019": (2, 1_651), "2020": (0, 1_681), "2021": (3, 1_717)}


def test_one_estimate_serves_every_year_of_a_list():
    assert figures(CASES, "County,Population\nElm,1003\nAsh,401\n", count_rows=True, by="County")[
        0
    ]["Elm"] == (3, 3_009)


def test_ages_and_dates_go_into_groups():
    found, _ = figures(CASES, None, count_rows=True, measure="count", by="Age")
    assert {age: n for age, (n, _) in found.items() if n} == {
        "0": 1,
        "1-4": 1,
        "45-54": 1,
        "65-74": 1,
        "Not stated": 1,
    }
    months, _ = figures(CASES, None, count_rows=True, measure="count", by="Month")
    assert (len(months), months["2019-12"][0], months["2020-05"][0]) == (36, 1, 0)


def test_a_list_is_adjusted_in_the_population_files_age_groups():
    cases = "County,Age\n" + "Elm,30\n" * 3 + "Elm,70\n" * 9 + "Ash,80\n"
    people = "County,Age,Population\nElm,0-64,1000\nElm,65+,300\nAsh,0-64,800\nAsh,65+,100\n"
    result = tables.analyze(
        cases,
        population_file=people,
        count_rows=True,
        age="Age",
        standard={"0-64": 3, "65+": 1},
        per=1_000,
    )
    assert result.to_frame()["value"].tolist() == pytest.approx([2.5, 0.75 * 3 + 0.25 * 30])


def test_a_misspelled_place_puts_its_likely_owner_in_doubt():
    cases = "County,Sex\n" + "Alder,F\n" * 30 + "Aldre,M\n" + "Birch,M\n" * 25
    people = "County,Population\nAlder,5003\nBirch,7001\n"
    _, result = figures(cases, people, count_rows=True)
    assert result.to_frame()["status"].tolist() == ["caution", "not covered", "report"]
    assert figures(cases, people, count_rows=True, answers={"match.County: Aldre": "Alder"})[0][
        "Alder"
    ] == (31, 5_003)


def test_a_list_of_a_few_months_says_so():
    cases = "County,Year,Month\n" + "Elm,2020,Jan\nElm,2020,Mar\n" * 15
    _, result = figures(cases, "County,2020\nElm,1003\n", count_rows=True, by="County")
    assert "from January 2020 to March 2020" in result.to_frame()["note"][0]


def test_years_that_a_busy_list_does_not_cover_are_not_zeros():
    cases = "County,Date\n" + "".join(f"Elm,2020-{1 + n % 12}-9\n" for n in range(48))
    assert figures(cases, PEOPLE, count_rows=True, by="County")[0]["Elm"] == (48, 1_013)


@pytest.mark.parametrize(
    ("cases", "by", "key"),
    [
        ("ID,County\nA1,Elm\nA2,Elm\nA2,Elm\n", "County", "repeats.ID"),
        ("Date,County\n3/2/2019,Elm\n4/5/2019,Elm\n", "Month", "dates.Date"),
        ("County,Deaths\nElm,30\nAsh,4\n", "County", "one-each.table"),
    ],
)
def test_doubts_about_a_list(cases, by, key):
    result = tables.analyze(cases, count_rows=True, measure="count", by=by)
    assert [question.key for question in result.questions] == [key]


def test_two_columns_of_places_that_both_match_are_asked_about():
    cases = "County of death,County of residence,Sex\nElm,Elm,F\nElm,Ash,M\nAsh,Ash,F\n"
    people = "County,Population\nElm,1003\nAsh,401\n"
    found, result = figures(cases, people, count_rows=True)
    assert (found["Ash"], result.questions[0].key) == ((2, 401), "pair.County")
    assert figures(cases, people, count_rows=True, by="County of death")[0]["Ash"] == (1, 401)


def test_a_national_file_with_a_row_for_each_state():
    people = """\
SUMLEV,STATE,COUNTY,STNAME,CTYNAME,POPESTIMATE2019,POPESTIMATE2020,BIRTHS2019,BIRTHS2020
040,39,000,Ohio,Ohio,7144,7150,71,72
050,39,001,Ohio,Ash County,3011,3013,30,31
050,39,003,Ohio,Elm County,4133,4137,41,41
040,49,000,Utah,Utah,9371,9380,95,96
050,49,001,Utah,Ash County,2207,2211,22,23
050,49,003,Utah,Utah County,7164,7169,73,73
"""
    table = 'County,Year,Deaths\n"Ash County, UT",2020,30\n"Utah County, UT",2020,40\n'
    assert list(figures(table, people)[0].values()) == [(30, 2_211), (40, 7_169)]
