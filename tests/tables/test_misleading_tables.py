"""Invented tables whose plainest reading is wrong, each with the figures worked out by hand."""

import numpy as np
import pytest

from primer import InputError, tables
from tests.tables.samples import said

COUNTIES = {"Ash": 30_011, "Elm": 41_333, "Fir": 22_207, "Oak": 71_649, "Yew": 18_803, "Box": 9_127}
REGIONS = {"Coast": ("Ash", "Fir", "Yew"), "Hills": ("Elm", "Oak", "Box")}


def by_area(areas):
    rows = (
        f"{area},{year},{sum(COUNTIES[c] // (2_200 - year) for c in parts)},"
        f"{sum(COUNTIES[c] + year for c in parts)}\n"
        for area, parts in sorted(areas.items())
        for year in (2020, 2021)
    )
    return "Area,Year,Deaths,Population\n" + "".join(rows)


def sums(table, **options):
    result = tables.analyze(table, **options)
    frame = result.to_frame()
    return (frame["events"][0], frame["population"][0]), [q.key for q in result.questions]


def test_regions_sorted_in_among_their_counties_count_once():
    table = by_area({county: (county,) for county in COUNTIES} | REGIONS)
    deaths = sum(people // 180 for people in COUNTIES.values())
    assert sums(table, by="Year") == ((deaths, 193_130 + 6 * 2020), [])


def test_ordinary_counties_are_not_taken_for_regions():
    random = np.random.default_rng(1)
    for size in (8, 15, 24, 30, 40):
        people = random.lognormal(9, 1, size).astype(int)
        deaths = random.poisson(people / 100)
        rows = "".join(f"C{n},2020,{deaths[n]},{people[n]}\n" for n in range(size))
        found = sums(f"County,Year,Deaths,Population\n{rows}", by="Year")
        assert found == ((deaths.sum(), people.sum()), [])


@pytest.mark.parametrize(
    ("part", "asked"),
    [
        ("King excl. Seattle", ["includes.Area: King"]),
        ("Seattle (King)", ["includes.Area: King"]),
        ("of which Seattle", []),
        ("County average", []),
    ],
)
def test_a_row_that_names_itself_a_part_is_not_added(part, asked):
    rows = ["King,900,90011", f"{part},400,41007", "Pike,700,80021", "Lake,300,25013"]
    table = "Area,Deaths,Population,Year\n" + "".join(f"{row},2020\n" for row in rows)
    assert sums(table, by="Year") == ((1_900, 195_045), asked)


def test_average_is_a_group_like_any_other_among_incomes():
    rows = ["Below average,80,9001", "Above average,40,10003", "Average,55,11007"]
    table = "Income,Deaths,Population,Year\n" + "".join(f"{row},2020\n" for row in rows)
    assert sums(table, by="Year") == ((175, 30_011), [])


def test_namesakes_are_asked_about_beside_a_column_of_any_name():
    table = "Land,Kreis,Deaths,Pop\nA,Neustadt,50,10007\nB,Neustadt,90,20011\nB,Fulda,44,11003\n"
    table += "A,Hof,70,13001\n"
    assert sums(table, by="Kreis")[1] == ["namesakes.Kreis"]
    assert sums(table, by="Kreis", answers={"namesakes.Kreis": "yes"}) == ((50, 10_007), [])


def test_three_populations_within_a_percent_are_asked_about():
    table = "County,Type,Deaths,Pop\nA,Falls,50,40100\nA,Fire,20,40000\nA,Road,30,39950\n"
    assert sums(table, by="County") == ((100, 40_100), ["shared.Type"])


def test_a_span_in_the_heading_counts_the_second_files_people_for_each_year():
    people = "County,Population\nAsh,10007\nElm,3001\n"
    found = sums("County,Deaths 2019-2023\nAsh,250\nElm,60\n", population_file=people)
    assert found == ((250, 50_035), ["yearly.table"])


def test_the_rest_of_the_state_is_no_state():
    table = "Area,Year,Deaths,Pop\nCity,2020,1200,220000\nRest of State,2020,1500,290000\n"
    assert sums(f"{table}Ohio,2020,2700,510000\n", by="Year") == ((2_700, 510_000), [])


@pytest.mark.parametrize(
    "labels", [("Under 1500 g", "Under 2500 g", "2500 g and over"), ("40+", "30+", "Below 30")]
)
def test_a_share_counts_nested_ranges_once(labels):
    table = "Weight,Births\n{},20\n{},80\n{},920\n".format(*labels)
    frame = tables.analyze(table, share_of="Weight").to_frame()
    assert frame["value"].tolist() == pytest.approx([2, 8, 92])


@pytest.mark.parametrize(("white", "status"), [("White", "caution"), ("White NH", "report")])
def test_a_group_of_any_race_overlaps_the_races(white, status):
    rows = [f"{white},800,100003", "Black,200,22001", "Hispanic (any race),60,15007"]
    table = "Race,Deaths,Population,Year\n" + "".join(f"{row},2020\n" for row in rows)
    assert tables.analyze(table, by="Year").to_frame()["status"][0] == status


def test_the_same_round_number_of_tests_each_month_is_added():
    table = "Clinic,Month,Positive,Tested\nA,Jan,40,200\nA,Feb,30,200\nA,Mar,35,200\n"
    assert sums(table, by="Clinic", measure="proportion")[0] == (105, 600)


@pytest.mark.parametrize(
    ("table", "people", "asked"),
    [
        ("County,2000-2009,2010-2019,Population\nAsh,300,400,3001\nElm,90,80,907", 30_010, True),
        ("Period,Deaths,Population\n2021-2023,150,1003\n2020,50,1001", 3_009, True),
        ("Period,Deaths,Population\n2021-2023,150,3009\n2020,50,1001", 3_009, False),
        ("Period,Deaths,Births\n2021-2023,150,1003\n2020,50,1001", 1_003, False),
        ("County,Deaths 2019-2023,Population 2021\nAsh,250,10007\nElm,60,3001", 50_035, True),
        ("Period,Deaths,Pop,Rate\n2019-2023,250,10000,500\n2014-2018,90,9000,200", 50_000, True),
        ("Period,Deaths,Pop,Rate\n2019-2023,250,50000,500\n2014-2018,90,45000,200", 50_000, False),
    ],
)
def test_one_years_population_counts_for_each_year_of_a_span(table, people, asked):
    (_, found), questions = sums(table)
    assert (found, bool(questions)) == (people, asked)


@pytest.mark.parametrize(
    ("first", "second", "years"),
    [("2018-2019", "2020-2021", 2), ("2018-2019", "2019-2020", 1), ("2018/19", "2020/21", 1)],
)
def test_two_calendar_years_are_told_from_a_fiscal_year(first, second, years):
    table = f"County,Period,Deaths\nAsh,{first},50\nAsh,{second},60\n"
    assert sums(table, population_file="County,Population\nAsh,1001\n")[0] == (50, 1_001 * years)


@pytest.mark.parametrize(
    ("label", "status"),
    [("2022 YTD", "caution"), ("2022 (Jan-Mar)", "caution"), ("2022 (Jan-Dec)", "report")],
)
def test_part_of_a_year_among_whole_years_has_a_caution(label, status):
    rows = "".join(f"{year},400,50021\n" for year in (2018, 2019, 2020, 2021, label))
    frame = tables.analyze(f"Year,Deaths,Population\n{rows}").to_frame()
    assert frame["status"].tolist() == ["report"] * 4 + [status]


@pytest.mark.parametrize(
    ("heading", "unit"),
    [("(100000s)", 1e5), ("in 100 000s", 1e5), ("(x10000)", 1e4), ("(1000s)", 1e3), ("in 2000", 1)],
)
def test_any_power_of_ten_in_a_heading_is_a_unit(heading, unit):
    table = f"County,Deaths,Population {heading}\nAsh,50,120\nElm,60,250\n"
    assert sums(table)[0] == (50, 120 * unit)


def test_a_number_that_a_footnote_calls_suppressed_is_unknown():
    table = "County,Deaths,Population\nAsh,9999,20011\nElm,30,3001\n\n9999 = suppressed\n"
    assert tables.analyze(table).to_frame()["status"].tolist() == ["not covered", "report"]


def test_codes_that_the_names_contradict_are_not_matched():
    table = "County code,County,Cases\n1,Ash,30\n3,Elm,40\n5,Fir,50\n"
    people = "County code,County,Population\n1,Ash,503\n2,Elm,907\n3,Fir,701\n4,Oak,811\n5,Yew,97\n"
    frame = tables.analyze(table, population_file=people).to_frame()
    assert frame["population"].tolist() == [503, 907, 701]


def test_a_population_file_with_some_ages_or_two_vintages_is_asked_about():
    table = "County,Year,Deaths\nAsh,2023,50\n"
    adults = "County,Age,Population\nAsh,18-64,7001\nAsh,65+,2003\n"
    assert sums(table, population_file=adults) == ((50, 9_004), ["use.Age"])
    rows = (f"Ash,{year},V{made},{year + made}\n" for year in (2022, 2023) for made in (2023, 2024))
    with pytest.raises(InputError, match=r"use\.Vintage"):
        tables.analyze(table, population_file="County,Year,Vintage,Population\n" + "".join(rows))


@pytest.mark.parametrize("heading", ["Age group", "AGE_CATEGORY", "Age group at death"])
def test_age_groups_are_ages_under_any_usual_heading(heading):
    rows = ["0-64,50,9001", "65+,90,2003", "85+,40,307"]
    table = f"{heading},Deaths,Population,Year\n" + "".join(f"{row},2020\n" for row in rows)
    assert sums(table, by="Year") == ((140, 11_004), [])


def test_an_age_is_read_in_its_unit():
    table = "Case,Age,Age unit\n1,20,Days\n2,20,Years\n3,18,Months\n4,50,Weeks\n5,,Days\n6,21,\n"
    frame = tables.analyze(table, count_rows=True, measure="count", by="Age").to_frame()
    found = frame[frame["events"] > 0]
    assert found["events"].tolist() == [2, 1, 2, 1]


@pytest.mark.parametrize(
    "table",
    [
        "Period,Deaths,Population\n2020,3,9001\n2021,40,9002\n2020-2021,43,18003\n",
        "County,Deaths,Population\nAsh,43,9001\nof which Town,40,8002\nElm,55,11003\n",
        "County,Deaths,Population\nAsh,3,901\nElm,43,8002\nFir,74,9003\nAverage,40,5969\n",
        "Month,Cumulative cases,Population\n2021-01,40,9001\n2021-02,43,9001\n2021-03,80,9001\n",
    ],
)
def test_a_private_count_does_not_follow_from_two_other_rows(table):
    shown = set(tables.analyze(table, private_under=5).to_frame()["events"].dropna())
    assert shown
    assert not {40, 43} <= shown


def test_the_notes_on_a_list_do_not_count_a_private_group():
    dates = ["unclear"] * 2 + [f"2021-0{1 + n % 9}-04" for n in range(58)]
    table = "Date,County\n" + "".join(f"{date},Ash\n" for date in dates)
    options = {"count_rows": True, "measure": "count", "by": "Year"}
    assert "lines 2–3" in said(tables.analyze(table, **options))
    assert not {"2–3", "60"} & set(
        said(tables.analyze(table, private_under=5, **options)).replace(",", " ").split()
    )
