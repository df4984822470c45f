"""Years, months, quarters, weeks and dates, read from labels."""

import datetime
import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from primer.tables.reading.headings import words

# In English, Spanish, Portuguese, French and German, without accents.
_MONTHS = (
    "jan january ene enero janeiro janv janvier januar",
    "feb february febrero fev fevereiro fevr fevrier februar",
    "mar march marzo marco mars marz mrz",
    "apr april abr abril avr avril",
    "may mayo mai maio",
    "jun june junio junho juin juni",
    "jul july julio julho juil juillet juli",
    "aug august ago agosto aout",
    "sep sept september septiembre set setembro septembre",
    "oct october octubre out outubro octobre okt oktober",
    "nov november noviembre novembro novembre",
    "dec december dic diciembre dez dezembro decembre dezember",
)
MONTHS = {name: number for number, names in enumerate(_MONTHS, 1) for name in names.split()}
YEAR = r"(?:19|20)\d\d"
DAY = 1 / 366
_YEARS = re.compile(
    rf"(?:[a-z]{{1,4}} ?)?({YEAR})(?: ?(?:[-–/]|to) ?((?:19|20)?\d\d))?"
    r"(?:\.0+| ?[*†a-z]| ?\(\D*\))?",
    re.I,
)
_CLOCK = r"(?:[ T]\d\d?:\d\d.*)?"
_ISO = re.compile(rf"({YEAR})(?:[-/.](\d\d?)[-/.](\d\d?)|(\d\d)(\d\d)){_CLOCK}")
_LOCAL = re.compile(rf"(\d\d?)[-/.](\d\d?)[-/.]({YEAR}|\d\d){_CLOCK}")
_IN_A_YEAR = {"month": 12, "mes": 12, "monat": 12, "quarter": 4, "qtr": 4, "week": 53, "wk": 53}


class Period(NamedTuple):
    """When it starts, as a year and a part of that year, and how many years it lasts."""

    # 0 where the label names no year, as "March" does not.
    year: int
    start: float
    length: float
    month: int = 0

    @property
    def begins(self) -> float:
        return self.year + self.start


def day_comes_first(labels: Iterable[str]) -> bool | None:
    """Whether 3/2/2019 is in February. None if such dates occur and none of them shows it."""
    parts = [(int(m[1]), int(m[2])) for label in labels if (m := _LOCAL.fullmatch(label))]
    if not parts or any(second > 12 for _, second in parts):
        return False
    return True if any(first > 12 for first, _ in parts) else None


def date_of(label: str, day_first: bool = False) -> datetime.date | None:
    if found := _ISO.fullmatch(label):
        year, month, day = map(int, filter(None, found.groups()))
    elif found := _LOCAL.fullmatch(label):
        month, day, year = map(int, found.groups())
        month, day = (day, month) if day_first or month > 12 else (month, day)
    elif len(label) < 40 and (spelled := _spelled(label)):
        year, month, day = spelled
    else:
        return None
    try:
        # As spreadsheets read two digits.
        return datetime.date(year + (year < 100) * (2000 if year < 50 else 1900), month, day)
    except ValueError:
        return None


def _spelled(label: str) -> tuple[int, int, int] | None:
    found = re.fullmatch(
        r"(?:(\d\d?) ?([a-z]+)|([a-z]+) (\d\d?)) (\d{4}|\d\d)(?: \d\d? \d\d.*)?", words(label)
    )
    if found and (month := MONTHS.get(found[2] or found[3])):
        return int(found[5]), month, int(found[1] or found[4])
    return None


def read_periods(
    labels: Iterable[str], heading: str = "", day_first: bool = False
) -> dict[str, Period]:
    """The labels that name a period. The heading says whether 3 is a month or a week."""
    labels = list(labels)
    in_a_year = next((n for word, n in _IN_A_YEAR.items() if word in words(heading).split()), 0)
    dates = {label: date for label in labels if (date := date_of(label, day_first))}
    found = _dated(dates)
    rest = [label for label in labels if label not in found and len(label) < 40]
    spans = {label: match for label in rest if (match := _YEARS.fullmatch(label))}
    short = {(int(m[2]) - int(m[1])) % 100 for m in spans.values() if m[2] and len(m[2]) == 2}
    # Short forms of many lengths are months: 2003-04, 2003-05.
    monthly = (len(short) > 1 or max(short, default=0) > 20 or in_a_year == 12) and all(
        int(m[2]) <= 12 for m in spans.values() if m[2] and len(m[2]) == 2
    )
    for label in rest:
        if period := _part_of_a_year(label, in_a_year):
            found[label] = period
        elif match := spans.get(label):
            first, tail = int(match[1]), match[2] or match[1]
            if monthly and len(tail) == 2:
                found[label] = _part(first, int(tail), 12)
                continue
            last = int(tail) if len(tail) == 4 else first + (int(tail) - first) % 100
            if last == first + 1 and _is_fiscal(match, list(spans.values())):
                found[label] = Period(first, 0.5, 1)
            elif last >= first:
                found[label] = Period(first, 0, last - first + 1)
    return found


def _is_fiscal(span: re.Match[str], every: list[re.Match[str]]) -> bool:
    """2019-20 is most often one fiscal or school year, but the other labels may show it is two."""
    first, singles = int(span[1]), {int(each[1]) for each in every if not each[2]}
    lengths = {int(m[1]): (int(m[2]) - int(m[1])) % 100 + 1 for m in every if m[2]}
    if {first, first + 1} <= singles:
        return False
    # Spans that follow on without sharing a year: 2016-2017, 2018-2019.
    follow = [start + length in lengths for start, length in sorted(lengths.items())[:-1]]
    return not (follow and all(follow) and len(span[2]) == 4 and "/" not in span[0])


def _dated(dates: dict[str, datetime.date]) -> dict[str, Period]:
    """A date stands for the time until the next: a day, a week, a month or a year."""
    gaps = np.diff(sorted({date.toordinal() for date in dates.values()}))
    days = float(gaps.min()) if len(gaps) else 1
    if days >= 365:
        return {label: Period(date.year, 0, 1) for label, date in dates.items()}
    if days >= 28:
        parts = 4 if days >= 89 else 12
        return {
            label: _part(date.year, (date.month - 1) * parts // 12 + 1, parts)
            for label, date in dates.items()
        }
    return {
        label: Period(date.year, (date.timetuple().tm_yday - 1) * DAY, days * DAY, date.month)
        for label, date in dates.items()
    }


def _part(year: int, number: int, parts: int) -> Period:
    return Period(year, (number - 1) / parts, 1 / parts, number if parts == 12 else 0)


def _part_of_a_year(label: str, in_a_year: int) -> Period | None:
    text = words(label)
    if in_a_year and re.fullmatch(rf"{YEAR}\d\d", text):
        text = f"{text[:4]} {text[4:]}"
    text = re.sub(r"(?<=\d)(?=[a-z])", " ", text)
    year = re.search(rf"\b{YEAR}\b", text)
    rest = (text.replace(year[0], "", 1) if year else text).split()
    when = int(year[0]) if year else 0
    if len(rest) == 2 and rest[0] in MONTHS and not year and re.fullmatch(r"\d\d", rest[1]):
        when, rest = 2000 + int(rest[1]), rest[:1]
    if len(rest) == 1 and rest[0] in MONTHS:
        return _part(when, MONTHS[rest[0]], 12)
    if not rest or not rest[-1].isdecimal() or len(rest) > 2:
        return None
    parts = {**_IN_A_YEAR, "q": 4, "w": 53, "m": 12}.get(rest[0], 0) if rest[1:] else in_a_year
    if not parts and year and len(rest) == 1 and not text.startswith(year[0]):
        parts = 12
    return _part(when, int(rest[-1]), parts) if 1 <= int(rest[-1]) <= parts else None
