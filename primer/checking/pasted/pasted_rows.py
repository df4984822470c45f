"""One area's counts by age group or by year, pasted from a spreadsheet or read from a file."""

import csv
import re
from typing import NamedTuple

from primer.errors import InputError
from primer.parsing import read_number

MOST_ROWS = 300
_HEADINGS = {
    "standard": r"standard|weight",
    "events": r"deaths|events|cases|count\b|observed|number",
    "population": r"population|births|person.years|denominator|people",
    "label": r"\bage|year|period|month|quarter",
}
_NO_AGE = re.compile(r"not stated|unknown|missing|total|all ages", re.IGNORECASE)
# An age group may hold spaces and numbers, as in "under 1" or "5 to 14 years".
_SPACED = re.compile(r"(.*?\S)((?:\s+[\d.,]+){1,3})")


class CountRows(NamedTuple):
    """Columns of equal length. ``left_out`` names the rows that belong to no group."""

    labels: list[str]
    events: list[float]
    population: list[float] | None
    standard: list[float] | None
    left_out: list[str]


def read_rows(text: str) -> CountRows:
    """Each line is a label, the events, then if there is one the population, then a standard.

    With a line of headings the columns may be in any order, and others are ignored.
    """
    # CDC WONDER's notes begin at a line of dashes.
    lines = [line for line in re.split(r'(?m)^"?---', text)[0].splitlines() if line.strip()]
    if not 1 < len(lines) <= MOST_ROWS:
        raise InputError(
            f"Give from 2 to {MOST_ROWS} lines, for one area: on each, the age group or year, the "
            "events and the population."
        )
    rows = _cells(lines)
    places = _places(rows[0])
    if places:
        rows = rows[1:]
    elif not 2 <= len(rows[0]) <= 4 or any(len(row) != len(rows[0]) for row in rows):
        raise InputError(
            "Each line must have the same columns: the age group or year, the events and the "
            "population. If commas separate them, leave the commas out of the numbers."
        )
    places = places or dict(
        zip(("label", "events", "population", "standard"), range(len(rows[0])), strict=False)
    )
    table = [{k: row[at] if at < len(row) else "" for k, at in places.items()} for row in rows]
    left_out = [row["label"] or "Total" for row in table if _is_no_group(row["label"])]
    table = [row for row in table if not _is_no_group(row["label"])]
    labels = [row["label"] for row in table]
    if twice := next((label for label in labels if labels.count(label) > 1), None):
        raise InputError(f"“{twice}” is on more than one line. Give the rows of one area only.")

    def column(name: str) -> list[float] | None:
        return [_number(row["label"], row[name]) for row in table] if name in places else None

    return CountRows(
        labels, column("events") or [], column("population"), column("standard"), left_out
    )


def _is_no_group(label: str) -> bool:
    return not label or bool(_NO_AGE.match(label))


def _cells(lines: list[str]) -> list[list[str]]:
    for mark in "\t;|,":
        # In "0-24 4 9,000" the comma separates nothing.
        spaced = mark == "," and any(re.search(r"\d \d[\d,.]*$", line) for line in lines)
        if all(mark in line for line in lines) and not spaced:
            rows = csv.reader(lines, delimiter=mark, skipinitialspace=True)
            return [[cell.strip() for cell in row] for row in rows]
    split = [_SPACED.fullmatch(line.strip()) for line in lines]
    width = min((len(found[2].split()) for found in split if found), default=1)
    return [line.strip().rsplit(None, width) for line in lines]


def _places(first: list[str]) -> dict[str, int]:
    """Where each column is, if this line holds headings."""
    if any(re.fullmatch(r"[\d.,' ]+", cell) for cell in first):
        return {}
    places: dict[str, int] = {}
    for name, pattern in _HEADINGS.items():
        found = [
            at
            for at, cell in enumerate(first)
            if re.search(pattern, cell, re.IGNORECASE)
            and not re.search(r"rate|code|error|interval", cell, re.IGNORECASE)
            and at not in places.values()
        ]
        if len(found) > 1:
            both = " or ".join(f"“{first[at]}”" for at in found[:2])
            raise InputError(f"Which column is meant: {both}? Leave the other out.")
        places |= {name: found[0]} if found else {}
    if not {"label", "events"} <= set(places):
        raise InputError(
            "The headings are not clear. Call the columns Age or Year, Events and Population, or "
            "leave the headings out."
        )
    return places


def _number(label: str, cell: str) -> float:
    try:
        return read_number(cell)
    except InputError:
        raise InputError(
            f"The line for “{label[:40]}” has “{cell[:40]}” where a number is needed. A suppressed "
            "count is never taken for 0, so the result cannot be worked out again."
        ) from None
