"""What arithmetic and words show, what is asked, and how it is overruled and saved."""

import io
import tomllib
import zipfile

import numpy as np
import pandas as pd
import pytest
import xlsxwriter

from primer import InputError, tables
from primer.cli import main
from tests.tables.samples import CASES, COUNTIES, HEADINGS, text, warned, workbook

REGIONS = "North,71,7144\nAsh,30,3011\nElm,41,4133\nSouth,95,9371\nFir,22,2207\nYew,73,7164"
STATES = "Ohio,Ohio,71,7144\nOhio,Ash,30,3011\nOhio,Elm,41,4133\n"
STATES += "Utah,Utah,95,9371\nUtah,Ash,22,2207\nUtah,Yew,73,7164"
RUNNING = "".join(
    f"Ash,2021-03-0{day},{n},5003\n" for day, n in enumerate([5, 9, 14, 22, 31, 37, 44, 52, 60], 1)
)

# A table, what to pool it by, the first figure's events and population, and the question asked.
TABLES = {
    "regions among their counties": (
        f"Area,Cases,Pop\n{REGIONS}\n".replace("\n", ",2020\n").replace("Pop,2020", "Pop,Year"),
        "Year",
        (166, 16_515),
        None,
    ),
    "a state in each state": (f"State,County,Cases,Pop\n{STATES}\n", "State", (71, 7_144), None),
    "a blank for each state": (
        f"State,County,Cases,Pop\n{STATES}\n".replace("Ohio,Ohio", "Ohio,").replace(
            "Utah,Utah", "Utah,"
        ),
        "State",
        (71, 7_144),
        None,
    ),
    "a state with some of its counties": (
        "County,Year,Cases,Pop\nTexas,2020,900,90001\nAsh,2020,30,3011\nElm,2020,41,4133\n",
        "Year",
        (900, 90_001),
        "total.County: Texas",
    ),
    "any of several drugs": (
        "County,Drug,Deaths,Pop\nAsh,Any "
        "opioid,50,9001\nAsh,Heroin,30,9001\nAsh,Fentanyl,41,9001\n",
        "County",
        (50, 9_001),
        None,
    ),
    "a cause inside another, in words": (
        "County,Cause,Deaths,Pop\nAsh,Cancer,50,9001\nAsh,Lung cancer,30,9001\n",
        "County",
        (50, 9_001),
        "includes.Cause: Cancer",
    ),
    "a year's population for each month": (
        "Area,Month,Cases,Population\nAsh,2020-01,30,5003\nAsh,2020-02,21,5003\nAsh,2020-03,25,5003\n",
        "Area",
        (76, 5_003),
        None,
    ),
    "births for each month": (
        "Area,Month,Cases,Births\nAsh,Jan,30,503\nAsh,Feb,21,497\n",
        "Area",
        (51, 1_000),
        None,
    ),
    "running totals that do not say so": (
        f"Area,Date,Cases,Population\n{RUNNING}",
        "Area",
        (60, 5_003),
        "running.table",
    ),
    "a row number": (
        "ID,County,Year,Cases,Pop\n1,Ash,2019,30,503\n2,Ash,2020,31,507\n",
        "County",
        (61, 1_010),
        None,
    ),
    "ZIP codes": (
        "ZIP,County,Cases,Pop\n01001,Ash,30,503\n01002,Ash,31,507\n01003,Elm,9,77\n",
        "County",
        (61, 1_010),
        None,
    ),
    "thousands shown by the file's rate": (
        "Area,Deaths,Population,Rate per 1000\nAsh,1100,120.5,9.1\nElm,790,80.2,9.9\n",
        "Area",
        (1_100, 120_500),
        None,
    ),
    "years over pairs of columns": (
        "County,2019,,2020,\n,Deaths,Population,Deaths,Population\nAsh,5,100,7,200\n",
        "County",
        (12, 300),
        None,
    ),
    "years run into headings": (
        "County,deaths2019,deaths2020,POPESTIMATE2019,POPESTIMATE2020\nAsh,5,7,100,200\n",
        "County",
        (12, 300),
        None,
    ),
    "ages across, with a total": (
        "County,0-14,15-64,65+,All ages,Population\nAsh,1,20,40,61,9001\nElm,0,9,30,39,5003\n",
        "County",
        (61, 9_001),
        None,
    ),
    "sexes across, against everyone": (
        "County,Male,Female,Population\nAsh,30,40,9001\n",
        ["County", "Sex"],
        (30, 9_001),
        "everyone.Sex",
    ),
    "a heading that looks like a mark": (
        "County,Deaths,Births,Suppressed\nAsh,30,900,FALSE\nElm,40,800,FALSE\n",
        "County",
        (30, 900),
        None,
    ),
}


@pytest.mark.parametrize(("source", "by", "first", "asked"), TABLES.values(), ids=TABLES)
def test_kinds_of_table(source, by, first, asked):
    result = tables.analyze(source, by=by)
    row = result.to_frame().iloc[0]
    assert (row["events"], row["population"]) == first
    assert [question.key for question in result.questions] == [asked] * bool(asked)
    assert not asked or row["status"] == "caution"


ROUND = "Area,Year,Cases,Population\nA,2020,50,1000\nB,2020,100,2000\nC,2020,150,3000\n"


@pytest.mark.parametrize(("answer", "events"), [("yes", 150), (False, 300)])
def test_an_answer_settles_a_doubt(answer, events):
    result = tables.analyze(ROUND, by="Year", answers={"total.Area: C": answer})
    assert result.to_frame().loc[0, ["events", "status"]].tolist() == [events, "report"]


def test_a_doubt_that_touches_no_figure_is_not_asked():
    assert tables.describe(ROUND).doubts
    assert not warned(tables.analyze(ROUND))


def test_a_wrong_answer_names_the_choices():
    with pytest.raises(InputError, match='choices are "place"'):
        tables.analyze(ROUND, answers={"role.Area": "town"})
    assert "was not used" in warned(tables.analyze(ROUND, answers={"role.Aera": "place"}))


def test_any_columns_can_be_called_one_measure():
    result = tables.analyze(
        "County,Falls,Burns\nAsh,30,4\n", measure="count", answers={"shape.table": "wide"}
    )
    assert result.to_frame().iloc[:, 1:3].to_numpy().tolist() == [["Falls", 30], ["Burns", 4]]


def test_the_line_of_the_headings_can_be_given():
    assert tables.read("a,b\n1,2\nCounty,Deaths\nAsh,5\n", heading_line=3).columns == (
        "County",
        "Deaths",
    )


def test_counts_and_rates_under_one_heading_are_not_added():
    with pytest.raises(InputError, match="different kinds of figure"):
        tables.analyze(
            "Area,Metric,Count\nAsh,Number,30\nAsh,Rate,12\n", measure="count", by="Area"
        )


def test_settings_serve_next_years_file_and_options_overrule_them(tmp_path, capsys):
    saved, later = tmp_path / "settings.toml", tmp_path / "later.csv"
    options = {"by": "Year", "measure": "proportion", "private_under": 6, "title": 'Our "own"'}
    tables.analyze(ROUND, **options, answers={"total.Area: C": "yes"}, save_settings=saved)
    assert tomllib.loads(saved.read_text(encoding="utf-8"))["version"] == 1
    later.write_text("A new title\n" + ROUND.replace("2020", "2021"), encoding="utf-8")
    result = tables.analyze(later, settings=saved)
    assert (result.to_frame()["value"].tolist(), result.report.title) == ([5], 'Our "own"')
    assert not warned(result)
    assert main(["table", str(later), "--settings", str(saved), "--measure", "rate"]) == 0
    assert "2021,150,3000,5000," in capsys.readouterr().out


@pytest.mark.parametrize("source", [ROUND, "Year,Cases,Deaths,Population\n2020,30,25,900\n"])
def test_saving_settings_settles_no_doubt(tmp_path, source):
    tables.analyze(source, by="Year", save_settings=tmp_path / "a.toml")
    assert tables.analyze(source, settings=tmp_path / "a.toml").questions


def test_settings_of_version_one_always_open(tmp_path):
    (tmp_path / "people.csv").write_text("Area,2020\nAsh,9001\n", encoding="utf-8")
    (path := tmp_path / "a.toml").write_text(
        'version = 1\n[analysis]\nby = ["Town"]\ncount_rows = true\n[analysis.where]\nSex = ["F"]\n'
        '[population_file]\nname = "people.csv"\n[reading.role]\nTown = "place"\n',
        encoding="utf-8-sig",
    )
    row = tables.analyze("Town,Sex\nAsh,F\nAsh,F\nAsh,M\n", settings=path).to_frame().iloc[0]
    assert row.iloc[:3].tolist() == ["Ash", 2, 9_001]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("version = 2", "Update the primer"),
        ("by = ", "not valid TOML"),
        ("name = 'x'", "no settings"),
        ("version = 1\n[analysis]\nbye = 'x'", '"bye"'),
        ("version = 1\n[analysis]\nper = 'many'", "cannot be 'many'"),
    ],
)
def test_settings_that_cannot_be_used_say_why(tmp_path, content, cause):
    (tmp_path / "a.toml").write_text(content, encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        tables.analyze(ROUND, settings=tmp_path / "a.toml")


def test_the_command_shows_the_description(tmp_path, capsys):
    (path := tmp_path / "a.csv").write_text(ROUND, encoding="utf-8")
    assert main(["table", str(path), "--describe", "--answer", "role.Year=group"]) == 0
    shown = capsys.readouterr().out
    assert all(part in shown for part in ("role.Year=group", "role.Cases=events", "IN DOUBT"))


def strict(data):
    file, source = io.BytesIO(), zipfile.ZipFile(io.BytesIO(data))
    with zipfile.ZipFile(file, "w") as copy:
        for name in source.namelist():
            content = source.read(name)
            for part in (b"spreadsheetml/%smain", b"officeDocument/%srelationships"):
                usual = b"http://schemas.openxmlformats.org/" + part % b"2006/"
                content = content.replace(usual, b"http://purl.oclc.org/ooxml/" + part % b"")
            copy.writestr(name, content)
    return file.getvalue()


def other_sources():
    import polars
    import pyarrow

    columns = dict(zip(HEADINGS, map(list, zip(*COUNTIES, strict=True)), strict=True))
    yield from (polars.DataFrame(columns), polars.LazyFrame(columns), pyarrow.table(columns))
    yield from (io.BytesIO(text().encode()), io.StringIO(text()), text().encode("mac_roman"))
    yield strict(workbook({"Data": [HEADINGS, *COUNTIES]}))
    yield "~/counties.csv"


def test_other_frames_open_files_strict_workbooks_and_the_home_folder(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    (tmp_path / "counties.csv").write_text(text(), encoding="utf-8")
    for source in other_sources():
        assert tables.analyze(source).to_frame().iloc[:, :4].to_numpy().tolist() == COUNTIES


def test_mac_roman_is_not_read_as_a_dash():
    assert (
        tables.read("Area,Cases\nDoña Ana,7\n".encode("mac_roman")).to_frame().iloc[0, 0]
        == "Doña Ana"
    )


@pytest.mark.parametrize(
    ("style", "value", "shown"),
    [
        (r"0.0\%", 12.5, "12.5"),
        ('0.0"%"', 12.5, "12.5"),
        ("0.0%", 0.125, "12.5%"),
        ('[<10]"*";0', 3, "*"),
        (";;;", 3, "Masked"),
        ('#,##0;-#,##0;"-"', 0, "0"),
    ],
)
def test_number_formats(style, value, shown):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Area", "Cases", "Figure"])
        sheet.write_row(1, 0, ["Ash", 7])
        sheet.write(1, 2, value, book.add_format({"num_format": style}))
    assert tables.read(file.getvalue()).to_frame()["Figure"].tolist() == [shown]


def test_a_long_file_is_read_as_a_short_one_is():
    body = "".join(f" Área {n} ,0{n},{n % 50},1000\n" for n in range(2_100))
    source = f"Title\n\nCounty,Code,Deaths,Pop\nElm,1,NA\n\nYew,2,3,1,000\n{body}Source: invented\n"
    quick, careful = tables.read(source), tables.read(source.replace("Title", '"Title"'))
    pd.testing.assert_frame_equal(quick.to_frame(), careful.to_frame())
    assert quick.notices == careful.notices


def test_case_numbers_and_ages_are_not_taken_for_counts():
    with pytest.raises(InputError, match="--count-rows"):
        tables.analyze("Case,County,Reported\n1,Ash,41\n2,Ash,70\n3,Elm,55\n", measure="count")


@pytest.mark.parametrize("heading", ["N", "Births"])
def test_a_denominator_beside_a_percentage_is_not_quietly_taken_for_its_events(heading):
    result = tables.analyze(f"Area,{heading},Percent\nAsh,900,8.0\nElm,700,6.0\n")
    assert [question.key for question in result.questions] == ["crude.table"]


@pytest.mark.parametrize("spelling", ["Freedonia (state)", "Ｆreedonia"])
def test_a_total_that_is_spelled_in_two_ways(spelling):
    source = (CASES / "state_row_counted_twice.csv").read_text(encoding="utf-8")
    frame = tables.analyze(source.replace("Freedonia", spelling, 1), by="year").to_frame()
    assert frame["population"].tolist() == [100_000, 101_000]
    assert frame["events"].tolist() == [150, 160]


def test_a_vast_row_meets_the_column_limit_before_it_is_cut_up(monkeypatch):
    monkeypatch.setattr("csv.reader", None)
    with pytest.raises(InputError, match="more columns"):
        tables.read(text().encode() + b"1," * 2_000_000)


def yearly(**counts):
    rows = [
        (area, 2015 + i, n, 50_021 + 97 * i + 7_000 * k)
        for k, (area, run) in enumerate(counts.items())
        for i, n in enumerate(run)
    ]
    return pd.DataFrame(rows, columns=["Area", "Year", "Deaths", "Population"])


def test_a_trend_agrees_with_a_poisson_regression(tmp_path):
    from statsmodels.genmod import families, generalized_linear_model

    table = yearly(Ash=[30, 41, 38, 55, 71], Elm=[44, 40, 47, 39, 42], Yew=[3, 20, 25, 22, 21])
    result = tables.analyze(table.iloc[::-1], trend="Year", guideline="wonder")
    frame, ash = result.to_frame().set_index("Area"), table[:5]
    design = np.column_stack([np.ones(5), np.arange(5)])
    fit = generalized_linear_model.GLM(
        ash["Deaths"], design, families.Poisson(), exposure=ash["Population"]
    ).fit()
    assert frame.loc["Ash", "value"] == pytest.approx(100 * np.expm1(fit.params.iloc[1]))
    assert frame["trend"].to_dict() == {"Yew": "", "Elm": "no clear change", "Ash": "rising"}
    assert frame.loc["Yew", ["events", "value", "p_value"]].isna().all()
    assert "Yew" not in result.picture("trend").plot.description
    result.save(tmp_path / "trend.xlsx")


def test_smoothed_rates_follow_marshall_and_leave_totals_out():
    events, people = np.array([1, 30, 90, 12]), np.array([903, 21_011, 30_103, 15_001])
    table = pd.DataFrame(
        {"Area": [*"ABCD", "Total"], "Cases": [*events, 133], "Pop": [*people, 67_018]}
    )
    result = tables.analyze(table, smooth=True, per=1)
    mean, raw = 133 / 67_018, events / people
    between = people @ (raw - mean) ** 2 / people.sum() - mean / people.mean()
    expected = mean + (raw - mean) * between / (between + mean / people)
    assert result.to_frame()["smoothed"].tolist() == pytest.approx([*expected, np.nan], nan_ok=True)
    assert list(result.pictures()[0]) == ["intervals", "smoothed", "funnel"]


def test_a_part_that_dominates_the_whole_is_tested_against_the_rest():
    result = tables.analyze(
        "Area,Cases,Pop\nAsh,20,10007\nCity,900,900001\nElm,25,11003\n", compare="overall"
    )
    assert result.to_frame()["comparison"][1] == "lower"
    assert "lower than the rest" in repr(result)


def test_a_verdict_that_the_exact_test_does_not_confirm_says_so():
    result = tables.analyze("Area,Cases,Total\nAsh,1,100\n", measure="proportion", compare=0.15)
    assert result.to_frame()["comparison"][0] == "higher"
    assert "exact test does not" in result.to_frame()["note"][0]


def test_a_silent_guideline_keeps_the_caution():
    result = tables.analyze("Area,Cases,Pop\nAsh,1,1500\n", guideline="utah")
    assert result.to_frame()["status"][0] == "caution"
    assert "the primer's own" in " ".join(result.report.methods)


def test_warnings_that_bear_on_the_figures_come_first_and_the_rest_go_last():
    source = (
        "Area,Year,Deaths,Pop "
        "(thousands)\nA,2019,x1,1.5\nA,2020,*,1.6\nB,2020,30,2.2\nB,2020,30,2.2\n"
    )
    report = tables.analyze(source, by="Area", where={"Year": 2020}, source="Vital records").report
    assert ["repeat" in str(each) for each in report.warnings] == [True, False]
    assert all(
        words in " ".join(map(str, report.appendix)) for words in ("multiplied", "not a number")
    )
    assert report.scope.startswith("Source: Vital records")


def test_adjusted_limits_that_are_too_narrow_are_named():
    source = (
        "Area,Deaths,Pop,Adjusted rate,Lower CI,Upper "
        "CI\nA,100,50021,200.0,162.7,243.3\nB,100,40009,250.0,245.0,255.0\n"
    )
    assert tables.analyze(source).limit_check["finding"].tolist() == ["plausible", "too narrow"]


def test_the_length_of_a_list_gives_no_private_count_away():
    cases = "County,Sex\n" + "Ash,F\n" * 35 + "Elm,M\n" * 22 + "Yew,F\n" * 3
    result = tables.analyze(cases, count_rows=True, measure="count", by="County", private_under=5)
    assert "60" not in " ".join(map(str, result.notices))


@pytest.mark.parametrize(
    ("source", "by", "first"),
    [
        ("ST,County,Cases,Pop\nOH,Knox,30,503\nKY,Knox,41,907\n", "County", [30, 503]),
        (
            "Area,Year,Cases,Pop\nA,2020,30,503\nB,2020,40,907\nCounty average,2020,35,705\n",
            "Year",
            [70, 1_410],
        ),
        ("Area,Category,Cases,Pop\nA,Stroke,30,80505\nA,Asthma,40,80494\n", "Area", [70, 80_505]),
        ("Area,Casos,Población (miles)\nA,30,12\nB,40,15\n", "Area", [30, 12_000]),
    ],
)
def test_rows_that_must_not_be_added_as_they_stand(source, by, first):
    assert (
        tables.analyze(source, by=by).to_frame().loc[0, ["events", "population"]].tolist() == first
    )


def test_a_span_of_years_is_no_point_in_a_trend():
    table = yearly(Ash=[30, 41, 38, 55]).astype({"Year": str})
    span = pd.DataFrame([["Ash", "2012-2021", 400, 500_000]], columns=table.columns)
    assert tables.analyze(pd.concat([table, span]), trend="Year").to_frame()["events"][0] == 164


def test_row_numbers_do_not_pair_two_files():
    people = "ID,County,Population\n1,Elm,907\n2,Ash,503\n"
    result = tables.analyze("ID,County,Cases\n1,Ash,30\n2,Elm,40\n", population_file=people)
    assert result.to_frame()["population"].tolist() == [503, 907]
