"""Straight lines through periods, which are the last axis. Every area is fitted at once.

A period that is left out has a weight, or a population, of 0.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from primer.stats.inputs import Floats
from primer.stats.newton import newton


class Line(NamedTuple):
    """A fitted line, and how well it fits."""

    slope: Any
    # The slope's standard error, if chance alone moves the periods off the line.
    error: Any
    # The line's height in each period, left out or not.
    heights: Any
    # The periods' squared distances from the line in standard errors, added up: Pearson's χ².
    scatter: Any
    # The part of that scatter which one bend in the line would remove.
    bend: Any
    periods: Any

    @property
    def freedom(self) -> Any:
        return self.periods - 2

    @property
    def dispersion(self) -> Any:
        """The scatter, over what chance alone gives on average."""
        return self.scatter / np.where(self.freedom > 0, self.freedom, np.nan)


def mean(values: Any, weights: Any) -> Any:
    """The weighted mean, with the last axis kept."""
    return np.sum(weights * values, axis=-1, keepdims=True) / np.sum(weights, -1, keepdims=True)


def spread(times: Floats, weights: Floats) -> Any:
    """The weighted sum of the periods' squared distances from their middle."""
    return np.sum(weights * (times - mean(times, weights)) ** 2, axis=-1)


def least_squares(values: Floats, weights: Floats, times: Floats) -> Line:
    """The line through ``values``, whose variances are 1 ÷ ``weights``."""
    values = np.where(weights > 0, values, 0.0)
    offsets, level = times - mean(times, weights), mean(values, weights)
    slope = np.sum(weights * offsets * (values - level), axis=-1) / spread(times, weights)
    heights = level + slope[..., None] * offsets
    return _line(slope, heights, values - heights, weights, times, weights > 0)


def poisson_regression(events: Floats, population: Floats, times: Floats) -> Line:
    """The steady growth that makes the counts most likely. Heights are the rate's logarithm.

    The slope is NaN where there are no events, or all are in the first period or the last.
    """
    used, total = population > 0, events.sum(axis=-1, keepdims=True)
    slope = _likeliest_slope(events, population, times)
    growth = slope[..., None] * (times - mean(times, events))
    heights = growth + np.log(total / np.sum(population * np.exp(growth), -1, keepdims=True))
    expected = np.where(used, population * np.exp(heights), 0.0)
    misses = np.where(expected == 0, 0.0, events / expected - 1)
    return _line(slope, heights, misses, expected, times, used)


def all_at_one_end(events: Floats, population: Floats, times: Floats) -> Any:
    """Where every event is in the first period used, or in the last: no finite slope fits."""

    def ends(where: Any) -> tuple[Any, Any]:
        return np.where(where, times, np.inf).min(-1), np.where(where, times, -np.inf).max(-1)

    (first, last), (earliest, latest) = ends(population > 0), ends(events > 0)
    return (latest == first) | (earliest == last)


def _likeliest_slope(events: Floats, population: Floats, times: Floats) -> Any:
    """The slope at which the line's events have the same average period as the real ones."""
    span = np.ptp(times)
    offsets = (times - mean(times, events)) / span
    possible = (events.sum(axis=-1) > 0) & ~all_at_one_end(events, population, times)
    log_population = np.log(population)

    def step_from(slope: Any) -> Any:
        logs = log_population + slope[..., None] * offsets
        shares = np.exp(logs - logs.max(axis=-1, keepdims=True))
        gap = mean(offsets, shares)
        return (-gap / mean((offsets - gap) ** 2, shares))[..., 0]

    return newton(step_from, np.where(possible, 0.0, np.nan), 1e-12) / span


def _line(slope: Any, heights: Any, misses: Any, weights: Any, times: Floats, used: Any) -> Line:
    offsets, information = times - mean(times, weights), spread(times, weights)
    # The squared period, less the part of it that a straight line can stand in for.
    curve = offsets**2 - mean(offsets**2, weights)
    curve -= offsets * (np.sum(weights * curve * offsets, axis=-1) / information)[..., None]
    return Line(
        slope=slope,
        error=information**-0.5,
        heights=heights,
        scatter=np.sum(weights * misses**2, axis=-1),
        bend=np.sum(weights * curve * misses, axis=-1) ** 2 / np.sum(weights * curve**2, axis=-1),
        periods=used.sum(axis=-1),
    )
