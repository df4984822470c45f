"""Where in time a period's label puts it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from primer.errors import InputError
from primer.stats.inputs import Floats

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_YEAR = r"((?:1[89]|2[01])\d\d)"
_REMARK = re.compile(r"\s*\(\D*\)$|[*†‡]+$")
_PREFIX = re.compile(r"^(?:[fcs]y|years?|period|week|month)\s*")
_NUMBER = re.compile(r"-?\d{1,9}(?:\.\d+)?")
_SPAN = re.compile(rf"{_YEAR}\s*(?:[-–—/]|to)\s*(\d\d|\d{{4}})")
_DATE = re.compile(rf"{_YEAR}(?:[-/m]?(0[1-9]|1[0-2]))(?:[-/]?([0-3]\d)(?:[ t].*)?)?")
_QUARTER = re.compile(rf"{_YEAR}[- ]?q([1-4])|q([1-4])[- ]?{_YEAR}")
_NAMED_MONTH = re.compile(rf"({'|'.join(_MONTHS)})[a-z]*\W*{_YEAR}")


class Periods(NamedTuple):
    """Each label's place in time, in the order given. A span of years is placed at its middle."""

    times: Floats
    # Whether the times are calendar years, and fractions of them.
    in_years: bool
    # Whether neighbors name the same year, as fiscal years do: 2019-20 and 2020-21.
    touching: bool = False


def read_periods(labels: Iterable[Any]) -> Periods:
    """Read numbers, years, spans of years, quarters, months or dates.

    Periods that repeat or overlap are refused, since their events would count twice.
    """
    given = [str(label).strip() for label in labels]
    texts = [_PREFIX.sub("", _REMARK.sub("", text.lower())) for text in given]
    spans = [_span(text) for text in texts]
    times = [_moment(text) for text in texts]
    # 2011-12 is a month among months, and a span of years among spans.
    starts = [span[0] for span in spans if span]
    if None not in times and (None in spans or len(set(starts)) < len(starts)):
        periods = Periods(np.array(times), in_years=True)
    elif all(map(_NUMBER.fullmatch, texts)):
        numbers = np.array(texts, dtype=float)
        periods = Periods(numbers, bool(np.all((numbers >= 1800) & (numbers < 2200))))
    else:
        periods = _of_spans(given, spans, times)
    order = np.argsort(periods.times, kind="stable")
    for one, other in pairwise(order):
        if periods.times[one] == periods.times[other]:
            raise InputError(f"The periods have {given[other]} more than once.")
    return periods


def _of_spans(given: list[str], spans: list[Any], times: list[float | None]) -> Periods:
    if None in spans:
        unread = [text for text, *read in zip(given, spans, times, strict=True) if not any(read)]
        raise InputError(
            f"{(unread or [given[spans.index(None)]])[0]!r} cannot be placed in time among the "
            "periods. They must be all numbers or years, such as 2021 and 2015-2017, or all "
            "quarters, months or dates, such as 2021-03."
        )
    fiscal = all(last == first + 1 for first, last in spans)
    touching = False
    for (one, before), (other, after) in pairwise(sorted(zip(spans, given, strict=True))):
        touching |= other[0] == one[1]
        if one != other and other[0] <= one[1] and not fiscal:
            raise InputError(
                f"The periods {before} and {after} overlap, as moving averages do, so the same "
                "events would count twice. Use periods that do not overlap."
            )
    return Periods(np.mean(spans, axis=1), in_years=True, touching=touching)


def _span(text: str) -> tuple[int, int] | None:
    if re.fullmatch(rf"{_YEAR}(?:\.0)?", text):
        return int(text[:4]), int(text[:4])
    if not (found := _SPAN.fullmatch(text)):
        return None
    first, last = int(found[1]), int(found[2])
    if last < 100:
        last = first + (last - first) % 100
    return (first, last) if 0 < last - first < 50 else None


def _moment(text: str) -> float | None:
    if found := _DATE.fullmatch(text):
        return int(found[1]) + (int(found[2]) - 1) / 12 + (int(found[3] or 1) - 1) / 372
    if found := _QUARTER.fullmatch(text):
        return int(found[1] or found[4]) + (int(found[2] or found[3]) - 1) / 4
    if found := _NAMED_MONTH.fullmatch(text):
        return int(found[2]) + _MONTHS.index(found[1]) / 12
    return None
