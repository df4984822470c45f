"""The printed limits in agencies' real exports, which lie outside the repository."""

import csv
from pathlib import Path

import numpy as np
import pytest

FOLDER = Path(__file__).parents[3] / "shared" / "real_files"
_LIMITS = [f"Crude Rate {side} 95% Confidence Interval" for side in ("Lower", "Upper")]
_COLUMNS = {
    "wonder": ["Deaths", "Population", *_LIMITS],
    "california": ["Cases", "Population", "Lower 95% CI", "Upper 95% CI"],
    "fingertips": ["Count", "Denominator", "Lower CI 95.0 limit", "Upper CI 95.0 limit"],
}


def records(name):
    if not (FOLDER / name).exists():
        pytest.skip("The agencies' real files are not beside the repository.")
    with (FOLDER / name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t" if name.endswith(".txt") else ","))


def printed_limits(name):
    """Events, population, low, high and the limits' decimals, for each row that has them all."""
    rows = []
    for record in records(name):
        cells = [record[column] or "" for column in _COLUMNS[name.partition("_")[0]]]
        if all(cell.replace(".", "").isdigit() for cell in cells):
            rows.append([*map(float, cells), *(len(cell.partition(".")[2]) for cell in cells[2:])])
    return np.array(rows).T


def bay_area():
    """The age groups; and each county's deaths, population and printed adjusted rate and limits."""
    by_age = [row for row in records("wonder_county_age.txt") if row["County"]]
    by_age = [row for row in by_age if row["Ten-Year Age Groups"] != "Not Stated"]
    counties = []
    for answer in records("wonder_county_age_adjusted.txt"):
        if rows := [row for row in by_age if row["County"] == answer["County"]]:
            deaths, people = (
                [int(row[name]) if row[name].isdigit() else np.nan for row in rows]
                for name in ("Deaths", "Population")
            )
            printed = [cell for name, cell in answer.items() if name.startswith("Age Adjusted")]
            counties.append((deaths, people, printed))
    return [row["Ten-Year Age Groups"] for row in by_age[:11]], counties
