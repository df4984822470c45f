"""Put period labels in the order of time, and find the gaps between them."""

from __future__ import annotations

import calendar
import math
import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from itertools import pairwise
from typing import Any, NamedTuple

from primer.errors import InputError
from primer.stats.labels.axes import few, text
from primer.stats.labels.reading import entries

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_IN_A_YEAR = {"year": 1, "quarter": 4, "month": 12, "week": 365.2425 / 7, "day": 365.2425}
_YEAR = r"(1[5-9]\d\d|2[01]\d\d)"
_TWO_YEARS = re.compile(r"\d\d(\d\d)\s*(?:\W|to)\s*(?:\d\d)?(\d\d)\b")
# The first and last of numbers that go round: months, weeks, and years written with two digits.
_CYCLES = ((1, 12), (1, 52), (1, 53), (0, 99))


class Timeline(NamedTuple):
    """Periods from the earliest to the latest.

    ``order`` holds their positions as given, so ``values[..., list(order)]`` sorts the data.
    ``times`` are in ``unit``: a year, quarter, month, week, day, or plain "period". A span of
    years sits at its middle. ``gaps`` are the neighbors with periods missing between them, and
    ``overlapping`` says whether spans share years, as moving averages do. ``longest`` is the most
    of ``unit`` that one label names: 3 for 2015-17.
    """

    order: tuple[int, ...]
    labels: tuple[str, ...]
    times: tuple[float, ...]
    unit: str
    gaps: tuple[tuple[str, str], ...]
    overlapping: bool
    longest: float = 1

    @property
    def per_year(self) -> float | None:
        """How many of ``unit`` make a year, if that is known."""
        return _IN_A_YEAR.get(self.unit)

    @property
    def may_be_fiscal(self) -> bool:
        """Whether each label names two years running, as 2019-20 does, and so may be one year."""
        spans = map(_TWO_YEARS.search, self.labels)
        return all(each and (int(each[2]) - int(each[1])) % 100 == 1 for each in spans)

    @property
    def fiscal_caution(self) -> str:
        """What to say when labels that overlap are taken for fiscal years."""
        return (
            f"Periods such as {self.labels[0]} are taken to be single fiscal or school years. If "
            "each adds two calendar years together they overlap, and the result is not valid."
        )


# The unit, and each period's first and last moment in it.
_Reading = tuple[str, list[tuple[float, float]]]


def timeline(periods: Iterable[Any], name: str = "periods") -> Timeline:
    """Order years, spans (2019-20), quarters, months, weeks, dates or numbered periods.

    >>> line = timeline([2023, 2022, 2021, 2001])
    >>> line.order, line.gaps
    ((3, 2, 1, 0), (('2001', '2021'),))

    Labels that repeat, or that do not say when they were, are refused.
    """
    labels = [text(each) for each in entries(periods)]
    if not (reading := _read(labels)):
        odd = [label for label in labels if not _read([label])]
        fault = f"it has {few(odd)}" if odd else f"{few(labels)} are not written in one way"
        raise InputError(
            f"{name} must say when each period was, like 2019, 2019-20, 2019 Q1, March 2019 or "
            f"2019-03-31, but {fault if labels else 'it is empty'}."
        )
    unit, spans = reading
    if _starts_again([first for first, _ in spans], unit):
        raise InputError(
            f"{name} has {few(labels)}, which seem to start again at a new year or century. Write "
            "each with its whole year, like 2019, 2019 Q4, 2019-12 or 2019-W52."
        )
    order = sorted(range(len(spans)), key=lambda at: sum(spans[at]))
    spans, labels = [spans[at] for at in order], [labels[at] for at in order]
    times = [sum(span) / 2 for span in spans]
    for at, (one, other) in enumerate(pairwise(times)):
        if one == other:
            raise InputError(f"{name} has {labels[at + 1]} more than once.")
    steps = [after[0] - before[1] for before, after in pairwise(spans)]
    # Years at even steps have no gap, but spans of years should meet.
    usual = min(steps, default=0)
    if any(first < last for first, last in spans):
        usual = min(usual, 1)
    gaps = [pair for pair, step in zip(pairwise(labels), steps, strict=True) if step > usual + 1e-9]
    overlapping = any(step <= 0 for step in steps)
    longest = max(last - first for first, last in spans) + 1
    return Timeline(
        tuple(order), tuple(labels), tuple(times), unit, tuple(gaps), overlapping, longest
    )


def timeline_or_none(labels: Iterable[Any]) -> Timeline | None:
    """For labels that may be periods, or may be places or "before" and "after"."""
    try:
        return timeline(labels)
    except InputError:
        return None


def _starts_again(numbers: Sequence[float], unit: str) -> bool:
    """Whether these may be weeks 51, 52, 1, 2 or the like, which sorting would turn around."""
    ends = min(numbers), max(numbers)
    if len(numbers) < 3 or not (ends in _CYCLES or (unit, ends) == ("quarter", (1, 4))):
        return False
    *_, next_widest, widest = sorted(after - before for before, after in pairwise(sorted(numbers)))
    steps = [after - before for before, after in pairwise(numbers)]
    round_once = sorted(steps) in (
        [ends[0] - ends[1], *[1] * (len(steps) - 1)],
        [*[-1] * (len(steps) - 1), ends[1] - ends[0]],
    )
    return round_once or widest > max(2 * next_widest, ends[1] / 4)


def _read(labels: Sequence[str]) -> _Reading | None:
    cleaned = [
        re.sub(r"[‐-―−]", "-", re.sub(r"\s*(\([a-z ]+\)|[*†]+)$", "", label.casefold()))
        for label in labels
    ]
    spans, months = _each("year", _span, cleaned), _each("month", _month, cleaned)
    if spans and months:
        # 2010-11 and 2011-12 are spans of one length; 2010-11 and 2010-12 can only be months.
        return spans if len({last - first for first, last in spans[1]}) == 1 else months
    return (
        spans
        or months
        or _each("quarter", _quarter, cleaned)
        or _each("week", _week, cleaned)
        or _dates(cleaned)
        or _numbered(cleaned)
    )


def _each(unit: str, read: Callable[[str], Any], labels: Sequence[str]) -> _Reading | None:
    found = [read(label) for label in labels]
    if not found or None in found:
        return None
    return unit, [each if isinstance(each, tuple) else (each, each) for each in found]


def _span(label: str) -> tuple[int, int] | None:
    shape = rf"(?:s?fy|cy|year)? ?{_YEAR}(?: ?(?:-|/|to) ?(\d\d|\d{{4}}))?"
    if not (found := re.fullmatch(shape, label)):
        # 201920 is one fiscal year.
        found = re.fullmatch(rf"(?:s?fy)? ?{_YEAR}(?:19|20)?(\d\d)", label)
        fiscal = found and (int(found[1]) + 1) % 100 == int(found[2])
        return (int(found[1]),) * 2 if found and fiscal else None
    first, end = int(found[1]), found[2] or found[1]
    last = int(end) if len(end) == 4 else first + (int(end) - first) % 100
    return (first, last) if 0 <= last - first <= 30 else None


def _year_and(part: str, label: str) -> tuple[int, str] | None:
    if found := re.fullmatch(rf"{_YEAR}[-/ ]*{part}", label):
        return int(found[1]), found[2]
    found = re.fullmatch(rf"{part}[-/ .,]*{_YEAR}", label)
    return (int(found[2]), found[1]) if found else None


def _month(label: str) -> int | None:
    if found := _year_and(rf"({'|'.join(_MONTHS)})[a-z]*", label):
        return 12 * found[0] + _MONTHS.index(found[1])
    # 20193 could as well be a quarter.
    found = None if re.fullmatch(r"\d{5}", label) else _year_and(r"m?(0?[1-9]|1[0-2])", label)
    return 12 * found[0] + int(found[1]) - 1 if found else None


def _quarter(label: str) -> int | None:
    found = _year_and(r"(?:q|quarter )([1-4])", label)
    return 4 * found[0] + int(found[1]) - 1 if found else None


def _week(label: str) -> int | None:
    if not (found := _year_and(r"(?:w|week )(\d\d?)", label)):
        return None
    return date.fromisocalendar(found[0], 1, 1).toordinal() // 7 + int(found[1]) - 1


def _dates(labels: Sequence[str]) -> _Reading | None:
    """Only year-month-day is read: 03/04/2019 is March in one country and April in another."""
    shape = rf"({_YEAR}-?\d\d-?\d\d)(?:[t ]\d\d:.*|/[-\d]{{10}})?"
    found = [re.fullmatch(shape, label) for label in labels]
    try:
        days = [date.fromisoformat(each[1] if each else "") for each in found]
    except ValueError:
        return None
    if not days:
        return None
    month_ends = all(day.day == calendar.monthrange(day.year, day.month)[1] for day in days)
    if month_ends or len({day.day for day in days}) == 1:
        counts = [12 * day.year + day.month - 1 for day in days]
        units = {"year": 12, "quarter": 3, "month": 1}
    else:
        counts, units = [day.toordinal() for day in days], {"week": 7, "day": 1}
    step = math.gcd(*(count - counts[0] for count in counts))
    unit = next(name for name, size in units.items() if step % size == 0)
    return unit, [(count // units[unit],) * 2 for count in counts]


def _numbered(labels: Sequence[str]) -> _Reading | None:
    shape = r"(year|quarter|month|week|day|period|wave|round|fy|) ?(-?\d+(?:\.\d+)?)"
    found = [each for label in labels if (each := re.fullmatch(shape, label))]
    if len(found) < len(labels) or len({each[1] for each in found}) != 1:
        return None
    # A year with a week or quarter run on, such as 201952, is not 49 periods before 202001.
    if all(re.fullmatch(rf"{_YEAR}\d\d?", label) for label in labels):
        return None
    numbers = [float(each[2]) for each in found]
    if found[0][1] == "fy" and max(numbers) < 100 and max(numbers) - min(numbers) > 50:
        numbers = [number + 100 * (number < 50) for number in numbers]
    word = found[0][1].replace("fy", "year")
    unit = word if word in ("year", "quarter", "month", "week", "day") else "period"
    return unit, [(number, number) for number in numbers]
