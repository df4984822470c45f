"""The exact tests that approximate verdicts are held against."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from primer.stats.adjust.weighted import GAMMA, Weighted, gamma_ratio_tails, weighted_sum
from primer.stats.binomial import EXACT as EXACT_BINOMIAL
from primer.stats.binomial import Sample
from primer.stats.inputs import Floats
from primer.stats.numerics import normal_tails, standard_score, t_tails
from primer.stats.poisson import EXACT as EXACT_POISSON
from primer.stats.proportions import effective_sample
from primer.stats.result import Estimate

# Past this standard deviation of a cell, the normal curve gives Fisher's p to three figures.
_WIDEST_SUM = 500
_MOST_CELLS = 1_000_000


def two_rates(x1: Any, n1: Any, x2: Any, n2: Any) -> Floats:
    """The first group's share of the events, against its share of the population."""
    return EXACT_BINOMIAL.p_value(Sample(x1, x1 + x2, None), n1 / (n1 + n2))


def two_proportions(x1: Any, n1: Any, x2: Any, n2: Any) -> Floats:
    """Fisher's test, as twice the smaller tail."""
    cells = np.array(np.broadcast_arrays(x1, n1 - x1, x2, n2 - x2), dtype=float)
    a, b, c, d = tables = cells.reshape(4, -1)
    total = a + b + c + d
    spread = np.sqrt((a + b) * (c + d) * (a + c) * (b + d) / total**3)
    gap = np.maximum(np.abs(a * d - b * c) / total - 0.5, 0)
    smaller = np.minimum(*normal_tails(standard_score(gap, spread)))
    # Tables that need about as many terms are summed together.
    reaches = np.where(spread < _WIDEST_SUM, 2 ** np.ceil(np.log2(14 * spread + 16)), 0)
    for reach in np.unique(reaches[reaches > 0]):
        rows = np.flatnonzero(reaches == reach)
        for batch in np.array_split(rows, 1 + int(len(rows) * reach // _MOST_CELLS)):
            a, b, c, d = tables[:, batch, np.newaxis]
            up, down = _beyond(a, b, c, d, reach), _beyond(b, a, d, c, reach)
            smaller[batch] = (1 + np.minimum(up, down)) / (1 + up + down)
    return np.asarray(np.minimum(2 * smaller, 1).reshape(cells.shape[1:]))


def _beyond(a: Floats, b: Floats, c: Floats, d: Floats, reach: float) -> Any:
    """The chance of the tables with a larger first cell, relative to that of the one seen."""
    k = np.arange(reach)
    steps = np.where(k + 1 <= np.minimum(b, c), (b - k) * (c - k) / ((a + k + 1) * (d + k + 1)), 0)
    return np.exp(np.minimum(np.cumsum(np.log(steps), axis=-1), 600)).sum(axis=-1)


class Basis(NamedTuple):
    """What a figure rests on: the ``kind`` of data, and its ``numbers`` along the last axis."""

    kind: str
    numbers: Floats


def basis(result: Estimate) -> Basis:
    """Read from the result's inputs, so that it does not matter which method made the limits."""
    given, per = result.inputs, result.unit.per
    with np.errstate(all="ignore"):
        kind, numbers = _basis(result, given, per)
    return Basis(kind, np.stack(np.broadcast_arrays(*numbers, result.value)[:-1], axis=-1))


def _basis(result: Estimate, given: Any, per: float) -> tuple[str, tuple[Any, ...]]:
    if "weights" in given and "stratum_events" in given:
        return "adjusted", weighted_sum(given, per)
    if "standard_deviation" in given:
        n = np.asarray(given["total"])
        share = n / given.get("population_size", np.inf)
        return "mean", (result.value, given["standard_deviation"] * np.sqrt((1 - share) / n), n - 1)
    x = given.get("events", given.get("observed"))
    if x is None or np.shape(x) != result.shape:
        return "", (np.nan,)
    # A smoothed or rounded figure is not what its counts give, and has no exact test.
    if "total" in given:
        sample = effective_sample(given, "exact", result.confidence)
        known = np.isfinite(sample.n) & np.isclose(sample.p * per, result.value)
        return "proportion", (np.where(known, sample.x, np.nan), sample.n, per)
    size = given.get("_years", 1.0)
    if "population" in given:
        size = given["population"] / per
    elif "expected" in given:
        size = np.divide(given["expected"], given.get("standard_rate", 1))
    known, dispersion = np.isclose(np.divide(x, size), result.value), given.get("dispersion", 1)
    kind = "ratio" if "expected" in given else "rate"
    return kind, (np.where(known, x, np.nan) / dispersion, size / dispersion)


def against_benchmark(kind: str, numbers: Floats, fixed: Any) -> Any:
    """The exact p-value of a figure against a fixed value in its unit."""
    own = np.moveaxis(numbers, -1, 0)
    if kind in ("rate", "ratio"):
        return EXACT_POISSON.p_value(own[0], fixed * own[1])
    if kind == "proportion":
        return EXACT_BINOMIAL.p_value(Sample(own[0], own[1], None), fixed / own[2])
    if kind == "adjusted":
        return GAMMA.p_value(Weighted(*own), fixed)
    if kind == "mean":
        return 2 * np.minimum(*t_tails(standard_score(own[0] - fixed, own[1]), own[2]))
    return np.nan


def between(kinds: tuple[str, str], first: Floats, second: Floats) -> Any:
    """The exact p-value of two figures. For two means, which have none, it is Welch's."""
    one, other = np.moveaxis(first, -1, 0), np.moveaxis(second, -1, 0)
    if {"rate", "ratio"}.issuperset(kinds):
        return two_rates(*one, *other)
    if kinds == ("proportion", "proportion"):
        return two_proportions(*one[:2], *other[:2])
    if kinds == ("adjusted", "adjusted"):
        tails = gamma_ratio_tails(Weighted(*one), Weighted(*other))
        return np.minimum(2 * np.minimum(*tails), 1)
    if kinds == ("mean", "mean"):
        error = np.hypot(one[1], other[1])
        freedom = error**4 / (one[1] ** 4 / one[2] + other[1] ** 4 / other[2])
        return 2 * np.minimum(*t_tails(standard_score(one[0] - other[0], error), freedom))
    return np.nan
