"""A file as people really save it gives the same result as a clean one, or says why not."""

import io
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from primer import InputError, tables
from primer.tables.reading.table import load
from primer.tables.size_limits import LOCAL, MEGABYTE, PAGE
from tests.tables.samples import COUNTIES, HEADINGS, said, text, warned, workbook

CLEAN = text()


def separated(mark, delimiter, quote=""):
    def write(number):
        return quote + f"{number:,}".replace(",", mark) + quote

    return text([[a, b, write(c), write(d)] for a, b, c, d in COUNTIES], delimiter)


def with_rates(delimiter, decimal):
    rows = [[*row, f"{row[2] / row[3] * 1e5:.1f}".replace(".", decimal)] for row in COUNTIES]
    return text(rows, delimiter, headings=[*HEADINGS, "Rate"])


SAVED = {
    "utf-8": CLEAN.encode(),
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "utf-16": text(delimiter="\t", newline="\r\n").encode("utf-16"),
    "utf-16 big-endian": ("\ufeff" + CLEAN).encode("utf-16-be"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "windows-1252": CLEAN.encode("cp1252"),
    "two encodings": CLEAN.encode().replace("ô".encode(), "ô".encode("cp1252")),
    "decomposed accents": CLEAN.replace("ñ", "n\u0303").encode(),
    "windows line ends": text(newline="\r\n"),
    "old mac line ends": text(newline="\r").encode(),
    "doubled line ends": text(newline="\r\r\n"),
    "no last line end": CLEAN.rstrip(),
    "tabs": text(delimiter="\t"),
    "pipes": text(delimiter="|"),
    "semicolons": text(delimiter=";"),
    "declared separator": "sep=;\n" + text(delimiter=";"),
    "decimal commas": with_rates(";", ","),
    "decimal commas between tabs": with_rates("\t", ","),
    "counts with decimals": text([[a, b, f"{c},0", f"{d},00"] for a, b, c, d in COUNTIES], ";"),
    "thousands commas": separated(",", ",", '"'),
    "pasted thousands commas": separated(",", "\t"),
    "thousands points": separated(".", ";"),
    "thousands spaces": separated(" ", ";"),
    "thousands no-break spaces": separated("\u202f", ";"),
    "thousands apostrophes": separated("'", ";"),
    "upper-case headings": text(headings=[name.upper() for name in HEADINGS]),
    "stray spaces": text([[f" {cell}\xa0 " for cell in row] for row in COUNTIES], " , "),
    "every cell quoted": text([[f'"{cell}"' for cell in row] for row in COUNTIES]),
    "codes guarded for excel": text([[a, f'="{b}"', c, d] for a, b, c, d in COUNTIES]),
    "separator after each row": text(newline=",\n"),
    "separator after data rows": CLEAN.replace("\n", ",\n").replace(",\n", "\n", 1),
    "empty first column": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "title": "Deaths by county\n\n" + CLEAN,
    "title with commas": "Deaths, population, and rates, by county\n" + CLEAN,
    "title with a year": "Deaths by county, 2020\nYear:,2020,,\n,,,\n" + CLEAN,
    "blank rows": text(newline="\n\n") + ",,,\n",
    "footnotes": CLEAN + "\nSource: invented\n* Rates per 100,000 people\n",
    "footnotes with no gap": CLEAN + "Source: invented records, 2020, table 3\nProvisional\n",
    "padded footnotes": CLEAN + ",,,\nProvisional data,,,\n",
    "footnotes under a rule": CLEAN + '"---"\n"Query Date: Jan 5, 2024"\nCaveats:\n',
    "headings on each page": text(COUNTIES[:2]) + text(COUNTIES[2:]),
    "xlsx": workbook({"Data": [HEADINGS, *COUNTIES]}),
    "xlsx with margins": workbook({"Data": [["Deaths"], [], HEADINGS, *COUNTIES, [], ["Draft"]]}),
    "xlsx after a cover": workbook({"About": [["Read me"]], "Data": [HEADINGS, *COUNTIES]}),
    "xls": Path(__file__).with_name("invented_counties.xls"),
    "dataframe": pd.DataFrame(COUNTIES, columns=HEADINGS),
    "dataframe with an index": pd.DataFrame(COUNTIES, columns=HEADINGS).set_index("County"),
    "dataframe of text": pd.DataFrame(COUNTIES, columns=HEADINGS).astype(str),
    "dataframe of nullable types": pd.DataFrame(COUNTIES, columns=HEADINGS).convert_dtypes(),
}


@pytest.mark.parametrize("source", SAVED.values(), ids=SAVED)
def test_every_way_of_saving_gives_the_same_rows(source):
    result = tables.analyze(source)
    frame = result.to_frame()
    assert frame.iloc[:, :4].to_numpy().tolist() == COUNTIES
    assert frame["value"].tolist() == pytest.approx([row[2] / row[3] * 1e5 for row in COUNTIES])
    assert not warned(result)


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1250", ["Łódź", "Białystok", "Świętokrzyskie", "Małopolskie"]),
        ("cp1251", ["Москва", "Новосибирск", "Екатеринбург", "Краснодарский край"]),
    ],
)
def test_other_code_pages_are_guessed_aloud_and_can_be_named(page, names):
    data = text([[name, *row[1:]] for name, row in zip(names, COUNTIES, strict=True)]).encode(page)
    guessed = tables.analyze(data)
    assert "--encoding" in said(guessed)
    assert guessed.to_frame()["events"].tolist() == [7, 1250, 0, 45]
    assert tables.read(data, encoding=page).to_frame()["County"].tolist() == names


def test_what_is_set_aside_is_announced():
    message = said(tables.read("Title\n" + text(newline="\n\n") + "Source: invented\n"))
    assert "1 line above the headings (line 1)" in message
    assert "1 line of footnotes (line 12)" in message
    assert "3 blank rows" in message


@pytest.mark.parametrize(
    "cell", ["Suppressed", "SUPPRESSED", "<5", "< 11", "*", "**", "", "-", ".", "N/A", "1-4", "[c]"]
)
@pytest.mark.parametrize("place", [0, 3])
def test_a_suppressed_count_is_unknown(cell, place):
    rows = [list(row) for row in COUNTIES]
    rows[place][2] = cell
    frame = tables.analyze(text(rows)).to_frame()
    assert len(frame) == 4
    assert frame.loc[place, ["events", "value", "low", "high"]].isna().all()
    assert "unknown, not zero" in frame.loc[place, "note"]
    assert frame["value"].notna().sum() == 3


def test_a_last_row_with_nothing_but_its_label_is_kept():
    frame = tables.analyze("County,Deaths,Population\nAsh,5,100\nElm,7,200\nYew,,\n").to_frame()
    assert frame["County"].tolist() == ["Ash", "Elm", "Yew"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("Elm,9,twelve,500", "not a number"),
        ("Elm,9,-3,500", "negative"),
        ("Elm,9,1e999,500", "impossibly large"),
        ("Elm,9,12,1,500", "more cells"),
        ("Elm,9,12,0", "population is 0"),
        ("Elm,9,12", "blank"),
    ],
)
def test_one_bad_row_stops_nothing(line, cause):
    lines = CLEAN.splitlines()
    frame = tables.analyze("\n".join([*lines[:3], line, *lines[3:]])).to_frame()
    assert cause in frame.loc[2, "note"]
    assert frame["value"].isna().tolist() == [False, False, True, False, False]


@pytest.mark.parametrize("name", ["Birch", "Dune"])
def test_an_unclosed_quote_swallows_no_row(name):
    result = tables.analyze(CLEAN.replace(name, f'"{name}'))
    assert result.to_frame().iloc[:, :4].to_numpy().tolist() == COUNTIES
    assert "never closed" in warned(result)


def test_a_line_break_inside_a_cell():
    frame = tables.analyze(CLEAN.replace("Côte Verte", '"Côte\nVerte"')).to_frame()
    assert frame.iloc[:, :4].to_numpy().tolist() == COUNTIES


def test_a_flagged_count_is_read_with_a_note():
    frame = tables.analyze("Area,Cases,Births\nA,12*,900\nB,14 (Unreliable),800\n").to_frame()
    assert frame["events"].tolist() == [12, 14]
    assert frame["note"].str.contains("mark or remark").all()


@pytest.mark.parametrize(
    "source",
    [
        "Area,Deaths,Population\nA,7,12.345\nB,9,1.500\n",
        "Area\tDeaths\tPopulation\nA\t7\t12.345\nB\t9\t722\n",
        "Area;Deaths;Population\nA;7;12,345\nB;9;722\n",
    ],
)
def test_an_ambiguous_separator_is_refused_until_it_is_settled(source):
    with pytest.raises(InputError, match=r"ambiguous: 12[.,]345 could be 12345"):
        tables.analyze(source)
    found = {
        tables.analyze(tables.read(source, decimal=mark)).to_frame()["population"][0]
        for mark in ("point", "comma")
    }
    assert found == {12345, 12.345}


def test_the_rest_of_the_file_settles_a_separator():
    source = "Area\tDeaths\tPopulation\tRate\nA\t7\t12.345\t56,7\n"
    assert tables.analyze(source).to_frame()["population"][0] == 12345


def test_a_number_in_a_workbook_is_never_ambiguous_and_keeps_its_zeros():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["FIPS", "Deaths", "Person-years"])
        sheet.write(1, 0, 1001, book.add_format({"num_format": "00000"}))
        sheet.write_row(1, 1, [3, 12.345])
    row = tables.analyze(file.getvalue()).to_frame().iloc[0]
    assert (row["FIPS"], row["population"]) == ("01001", 12.345)


def test_sheets_are_named_and_can_be_chosen():
    data = workbook({"2019": [HEADINGS, COUNTIES[0]], "Later": [HEADINGS, *COUNTIES]})
    assert 'Read the sheet "2019", and not "Later"' in said(tables.read(data))
    assert [len(tables.read(data, sheet=sheet)) for sheet in ("later", 2, 2019)] == [4, 4, 1]
    with pytest.raises(InputError, match='The sheets are "2019" and "Later"'):
        tables.read(data, sheet="Other")


def test_headings_on_two_rows():
    source = "County,2019,,2020,\n,Deaths,Population,Deaths,Population\nAsh,5,100,7,200\n"
    result = tables.analyze(source, events="2020 Deaths")
    assert result.to_frame().iloc[0, :3].tolist() == ["Ash", 7, 200]


def test_a_second_table_is_not_read_as_more_rows():
    result = tables.analyze(CLEAN + "\nCounty,Code,Population,Deaths\nElm,09,5000,3\n")
    assert len(result.to_frame()) == 4
    assert "Another table" in warned(result)


def test_labels_under_merged_cells_are_filled_in():
    source = (
        "County,Year,Deaths,Population\nAsh,2019,5,100\n,2020,6,110\nElm,2019,1,50\n,2020,2,55\n"
    )
    result = tables.analyze(source, by="County")
    assert result.to_frame()["events"].tolist() == [11, 3]
    assert "filled in from above" in warned(result)


@pytest.mark.parametrize(
    ("headings", "events", "population"),
    [
        ("Year of Death,Births,Deaths", "Deaths", "Births"),
        ("year,total_births,case_count", "case_count", "total_births"),
        ("Time period,Denominator,Count", "Count", "Denominator"),
        ("Case ID,Mid-year population,Number of cases", "Number of cases", "Mid-year population"),
        ("Year,Live births,Low birth weight births", "Low birth weight births", "Live births"),
        ("Year,N,x", "x", "N"),
        ("Jahr,Einwohner,Fälle", "Fälle", "Einwohner"),
        ("Year,Apples,Pears", "Pears", "Apples"),
    ],
)
def test_columns_are_guessed_and_the_guess_is_stated(headings, events, population):
    result = tables.analyze(f"{headings}\n2019,900,7\n2020,800,9\n")
    assert result.to_frame().iloc[0, :3].tolist() == ["2019", 7, 900]
    assert f'"{events}" as the events and "{population}" as the population' in said(result)


def test_a_doubtful_guess_is_a_warning_and_can_be_changed():
    source = "Area,Cases,Deaths,Population\nA,30,2,900\n"
    assert '"Deaths" would fit as well' in warned(tables.analyze(source))
    assert tables.analyze(source, events=" deaths ").to_frame()["events"][0] == 2


def test_a_table_with_no_headings():
    result = tables.analyze("Ash\t5\t100\nElm\t7\t200\n")
    assert result.to_frame()["events"].tolist() == [5, 7]
    assert "no headings" in warned(result)


def test_a_title_that_speaks_of_thousands_is_a_warning():
    assert "in thousands" in warned(tables.analyze("Populations are in thousands\n" + CLEAN))


@pytest.mark.parametrize("units", [" (thousands)", "\n-,-,(thousands)", "\n,n,thousands"])
def test_a_population_in_thousands(units):
    result = tables.analyze(f"Area,Deaths,Population{units}\nA,30,1.5\nB,31,2.5\n")
    assert result.to_frame()["population"][0] == 1500
    assert "multiplied by 1,000" in warned(result)


def zipped(name, content):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (b"", "empty"),
        (b"County,Deaths,Population\n", "no rows of figures"),
        (b"Ash 5 100\nElm 7 200\n", "one column"),
        (b"County,2019,2020\nAsh,5,7\n", "a column for each year"),
        (b"County,Deaths\nAsh,5\nElm,7\n", "No column is clearly the population"),
        (b"County,Deaths,Rate\nAsh,5,70.1\n", "No column is clearly the population"),
        (b"County,Deaths,Population\nAsh,5,1,000\nElm,7,2,000\n", "more cells"),
        (b"<html><table>", "web page"),
        (b"%PDF-1.7", "PDF"),
        (bytes(range(256)) * 4, "not text"),
        (zipped("a.csv", "a,b"), "zip archive"),
        (SAVED["xlsx"][:900], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        ("nowhere.csv", "no file"),
        (".", "folder"),
        (7, "must be a path"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_says_why(source, cause):
    with pytest.raises(InputError, match=cause):
        tables.analyze(source)


def test_limits(tmp_path):
    assert LOCAL.megabytes >= 50 and LOCAL.rows >= 1_000_000
    with (path := tmp_path / "large.csv").open("wb") as file:
        file.truncate(LOCAL.megabytes * MEGABYTE + 1)
    with pytest.raises(InputError, match="limit of 250 MB"):
        tables.read(path)
    with pytest.raises(InputError, match="more rows than the limit of 250,000"):
        load(b"a,1,2\n" * 250_002, limits=PAGE)
    with pytest.raises(InputError, match="more columns"):
        tables.read(b"1," * 600 + b"\n")
    with pytest.raises(InputError, match="more rows"):
        load(SAVED["xlsx"], limits=replace(PAGE, rows=3))
    swollen = zipped("xl/workbook.xml", bytes(3 * MEGABYTE))
    with pytest.raises(InputError, match="unpacks to 3 MB"):
        load(swollen, limits=replace(PAGE, unpacked_megabytes=2))


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    counts=st.lists(st.tuples(st.integers(0, 10**5), st.integers(10**6, 10**9)), min_size=1),
    style=st.sampled_from([(",", ""), ("\t", ","), (";", "."), (";", " "), ("|", ",")]),
)
def test_numbers_survive_any_convention(counts, style):
    delimiter, mark = style
    rows = [[f"A{i}", *(f"{n:,}".replace(",", mark) for n in row)] for i, row in enumerate(counts)]
    frame = tables.analyze(text(rows, delimiter, headings=["Area", "Cases", "Pop"])).to_frame()
    np.testing.assert_array_equal(frame[["events", "population"]], counts)


PIECES = [
    *',,,;\t\n\n"*- .',
    "Total",
    "7",
    "1,234",
    "0",
    "Deaths",
    "Population",
    "Ash",
    "Age",
    "85+",
]


@settings(max_examples=300, deadline=None, derandomize=True)
@given(st.booleans(), st.lists(st.sampled_from(PIECES), max_size=40).map("".join))
def test_any_text_gives_a_result_or_a_message(headed, body):
    try:
        result = tables.analyze(((CLEAN if headed else "") + body).encode())
    except InputError as error:
        assert str(error).endswith(".")
    else:
        assert len(result.to_frame()) > 0


def test_a_row_of_units_is_set_aside():
    result = tables.analyze(text([["", "-", "-", "-"], *COUNTIES]))
    assert result.to_frame().iloc[:, :4].to_numpy().tolist() == COUNTIES
    assert "1 line of units" in said(result)


def test_a_row_that_its_own_rate_contradicts_is_named():
    source = "County,Deaths,Population,Rate,Flag\nAsh,0,1,200,0.0\nYew,1,300,3.3,\nElm,2,400,5.0,\n"
    result = tables.analyze(source)
    assert 'does not follow from "Deaths" and "Population" on line 2' in warned(result)
    assert result.to_frame()["value"][2] == 5


def test_a_blank_column_cannot_label_the_rows():
    with pytest.raises(InputError, match='"County" is blank in every row'):
        tables.analyze(text([["", *row[1:]] for row in COUNTIES]), by="County")


@pytest.mark.parametrize("figures", [",", "twelve,many"])
def test_a_first_row_with_no_figures_is_not_taken_for_headings(figures):
    source = f"County,Sex,Deaths,Population\nAsh,F,{figures}\nAsh,M,5,100\nElm,F,7,200\n"
    assert tables.analyze(source).to_frame()["County"].tolist() == ["Ash", "Ash", "Elm"]
