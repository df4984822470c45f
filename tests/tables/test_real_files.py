"""Agencies' exports, read in place. The expected figures are the agencies' own."""

import io

import numpy as np
import pandas as pd
import pytest

from primer import tables
from tests.tables.samples import REAL_FILES, needs_real_files, said, warned

pytestmark = needs_real_files
AGE = "Ten-Year Age Groups"


def analyze(name, **options):
    return tables.analyze(REAL_FILES / name, **options)


def as_printed(name):
    text = (REAL_FILES / name).read_text(encoding="utf-8").split('"---"')[0]
    return pd.read_csv(io.StringIO(text), sep="," if name.endswith(".csv") else "\t", dtype=str)


def numbers(column):
    return pd.to_numeric(column.str.removesuffix(" (Unreliable)"), errors="coerce")


@pytest.mark.parametrize(
    ("name", "rate"),
    [
        ("california_sti.csv", "Rate"),
        ("fingertips_campylobacter.csv", "Value"),
        ("wonder_all_counties.txt", "Crude Rate"),
        ("wonder_county_age.txt", "Crude Rate"),
        ("wonder_county_age_adjusted.txt", "Crude Rate"),
        ("wonder_county_race_age.txt", "Crude Rate"),
        ("wonder_county_year_cause.txt", "Crude Rate"),
        ("wonder_infant_deaths.txt", "Death Rate"),
        ("wonder_states_2026.csv", "Crude Rate"),
    ],
)
def test_every_row_is_kept_and_gives_the_agencys_rate(name, rate):
    result, printed = analyze(name), numbers(as_printed(name)[rate])
    values = result.to_frame()["value"]
    assert len(values) == len(printed)
    np.testing.assert_allclose(values[printed.notna()], printed.dropna(), atol=0.051)
    assert "does not follow" not in said(result)


@pytest.mark.parametrize(
    ("name", "findings", "method"),
    [
        ("wonder_county_race_age.txt", {"agrees": 306, "0 to 0": 32}, "wonder"),
        ("wonder_county_age.txt", {"agrees": 98}, "wonder"),
        ("wonder_states_2026.csv", {"agrees": 52}, "wonder"),
        ("california_sti.csv", {"agrees": 9_598, "last digit": 86}, "Exact binomial"),
        ("fingertips_campylobacter.csv", {"agrees": 755}, "Exact Poisson|Byar"),
    ],
)
def test_printed_limits_are_traced(name, findings, method):
    check = analyze(name).limit_check
    assert check["finding"].value_counts().to_dict() == findings
    assert check["method"].str.contains(method).sum() == findings["agrees"]


@pytest.mark.parametrize(("guideline", "within"), [(None, 0.05), ("wonder", 0.01)])
def test_the_bay_areas_adjusted_rates(guideline, within):
    frame = analyze("wonder_county_age.txt", age=AGE, guideline=guideline).to_frame()
    agency = numbers(as_printed("wonder_county_age_adjusted.txt")["Age Adjusted Rate"])
    done = frame["value"].notna()
    assert frame["County"][~done].tolist() == ["Marin County, CA"]
    assert "Incomplete" in frame["note"][~done].item()
    np.testing.assert_allclose(frame["value"][done], agency[done], rtol=0, atol=within)


def test_pooled_ages_give_the_agencys_crude_counts_or_are_marked_incomplete():
    frame = analyze("wonder_county_age.txt", by="County").to_frame()
    agency = numbers(as_printed("wonder_county_age_adjusted.txt")["Deaths"])
    assert (frame["events"] == agency).tolist() == (
        ~frame["note"].str.contains("Incomplete")
    ).tolist()


def test_suppressed_counties_and_the_total_row():
    frame = analyze("wonder_all_counties.txt", compare="overall").to_frame()
    assert frame["events"].isna().sum() == 202
    assert (frame["County Code"][0], frame["County"].iloc[-1]) == ("01001", "Total")
    assert frame["benchmark"][0] == pytest.approx(740_466 / 2_763_799_988 * 1e5)


def test_nested_causes_repeated_populations_and_hidden_rows_are_named():
    result = analyze("wonder_county_year_cause.txt", by=["County", "Year"])
    for trap in ("are hidden", "nest", "population repeats", "Rows are missing"):
        assert trap in warned(result)
    printed = as_printed("wonder_county_year_cause.txt")
    adams = printed[(printed["County Code"] == "08001") & (printed["Year"] == "1999")]
    outer = adams["ICD-10 113 Cause List"].str.match("#|Other diseases")
    first = result.to_frame().iloc[0]
    assert (first["events"], first["population"]) == (
        numbers(adams["Deaths"][outer]).sum(),
        354_146,
    )


def test_californias_state_and_both_sex_totals_count_once():
    frame = analyze("california_sti.csv", by="Year", where={"Disease": "Chlamydia"}).to_frame()
    assert frame.iloc[0, :3].tolist() == ["2001", 101_590, 34_512_742]


def test_englands_regions_and_deciles_count_once():
    name = "fingertips_campylobacter.csv"
    frame = analyze(name, by="Time period").to_frame()
    assert frame.iloc[0, :3].tolist() == ["2015", 51_897, 54_786_327]
    assert "same people" in warned(analyze(name, by="Category"))


def test_seventeen_deaths_get_a_caution_though_the_export_has_none():
    frame = analyze("wonder_states_2026.csv", guideline="wonder").to_frame()
    assert frame["events"][frame["status"] == "caution"].tolist() == [17]


def figures(frame, **labels):
    for name, label in labels.items():
        frame = frame[frame[name.replace("_", " ")] == label]
    return frame[["events", "population", "value", "low", "high"]].iloc[0].tolist()


def test_monthly_deaths_with_the_census_bureaus_populations():
    populations = REAL_FILES / "census_county_populations.xlsx"
    result = analyze("wonder_county_month.txt", population_file=populations, by=["County", "Year"])
    frame = result.to_frame()
    albany = figures(frame, County="Albany County, NY", Year="2018")
    assert albany == pytest.approx([2_830, 306_585, 923.07, 889.37, 957.72], abs=0.005)
    assert figures(frame, County="Yates County, NY", Year="2018")[:2] == [278, 24_951]
    # Manhattan, and not the state of the same name.
    assert figures(frame, County="New York County, NY", Year="2018")[1] < 2_000_000
    assert set(frame["status"][frame["County"] == "Hamilton County, NY"]) == {"caution"}
    assert frame["population"].notna().all() and not result.questions


def test_births_to_unmarried_mothers_as_a_share():
    frame = analyze("wonder_natality.txt", share_of="Marital Status", by="Year").to_frame()
    found = figures(frame, Year="2003", Marital_Status="Unmarried")
    assert found[2:] == pytest.approx([34.6213, 34.5752, 34.6675], abs=5e-5)


def test_german_deaths_with_a_column_for_each_year():
    first = analyze("destatis_deaths_by_year.csv", measure="count").to_frame().iloc[0]
    assert first.iloc[:3].tolist() == ["männlich", "unter 1 Jahr", "2014"]
    assert first[["value", "low", "high"]].tolist() == pytest.approx(
        [1_266, 1_197.2, 1_337.7], abs=0.05
    )
    assert (
        analyze("destatis_deaths_by_year.csv", measure="count", by="Year").to_frame()["events"][0]
        == 868_356
    )


def test_brazilian_cases_with_a_column_for_each_month_and_a_total():
    frame = analyze("tabnet_cases_by_month.csv", measure="count", by="Ano Diagnóstico").to_frame()
    assert frame.iloc[0, :2].tolist() == ["2001", 87_265]


def test_printed_cancer_rates_are_held_against_the_state_and_not_the_nation():
    result = analyze("state_cancer_profiles.csv", compare="overall")
    cass = result.to_frame().set_index("County").loc["Cass County(7)"]
    assert cass[["value", "low", "high", "benchmark", "comparison"]].tolist() == [
        581.9,
        531.4,
        636.4,
        498.8,
        "higher",
    ]
    assert not warned(result)


def test_one_measure_among_240_columns():
    columns = {"events": "# Alcohol-Impaired Driving Deaths", "population": "# Driving Deaths"}
    result = analyze("county_health_rankings.xlsx", **columns, measure="proportion")
    assert figures(result.to_frame(), County="Aitkin") == pytest.approx(
        [5, 24, 20.83, 9.24, 40.47], abs=0.005
    )
    assert result.report.warnings == []
    assert result.limit_check["column"].unique().tolist() == [
        "Alcohol-impaired driving deaths 95% CI - Low"
    ]


def test_adjusted_limits_are_traced_from_the_counts_by_age():
    adjusted = as_printed("wonder_county_age_adjusted.txt").filter(regex="^County$|^Age Adjusted")
    counts = as_printed("wonder_county_age.txt")[["County", AGE, "Deaths", "Population"]]
    check = tables.analyze(counts.merge(adjusted)).limit_check
    assert check["finding"].tolist() == ["agrees"] * 8
    assert check["method"].str.contains("US 2000").all()
