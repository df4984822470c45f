"""What the widgets on smoothing share: North Carolina's counties, smoothed."""

from functools import cache, lru_cache
from typing import NamedTuple

from primer import datasets, stats
from primer.datasets.county_deaths import PERIODS
from primer.stats import Smoothed
from primer.widgets.engine import Call, Choice, Number, steps

PER = 1_000
CREDIT = "North Carolina's counties, from Cressie (1991)."
NAMES: tuple[str, ...] = tuple(county.name for county in datasets.north_carolina_sids())


@cache
def counts(period: str) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Every county's deaths, and its births."""
    counties = datasets.north_carolina_sids(period)
    return tuple(each.deaths for each in counties), tuple(each.births for each in counties)


class Smoothing(NamedTuple):
    result: Smoothed
    code: str


@lru_cache(maxsize=64)
def smoothing(
    deaths: tuple[float, ...], births: tuple[float, ...], confidence: float = 0.95
) -> Smoothing:
    """Most moves change only what is shown, so they need not smooth again."""
    call = Call(stats.smooth, deaths, births, per=PER, confidence=confidence)
    return Smoothing(call.result, call.code)


def county_choice(default: str) -> Choice:
    return Choice("County", {name: name for name in NAMES}, default)


def period_choice() -> Choice:
    return Choice("Period", {each: each for each in PERIODS})


def smoothing_slider() -> Number:
    return Number("Raw (0) to smoothed (100)", 100, steps(0, 100, 5))
