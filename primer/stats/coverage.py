"""How often a method's interval holds the truth: a sum over every possible count."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from primer.errors import InputError
from primer.formatting import typed
from primer.stats import inputs
from primer.stats.binomial import BINOMIAL, Sample
from primer.stats.docstrings import documented
from primer.stats.inputs import Floats, Values
from primer.stats.labels.align import aligned
from primer.stats.method import Limits
from primer.stats.poisson import POISSON
from primer.stats.result import Numbers

_MOST_CELLS = 2_000_000
_MOST_EXPECTED = 10_000_000


@documented("The share of intervals, from 0 to 1.", POISSON, expected="The true average count.")
@aligned("expected")
def count_coverage(expected: Values, *, method: str = "exact", confidence: float = 0.95) -> Numbers:
    """The share of intervals that hold the truth, when counts truly average ``expected``.

    It is the same for a rate as for its count.

    >>> round(count_coverage(5, method="wald"), 3)
    0.87
    """
    mean, confidence = inputs.amounts("expected", expected), inputs.level(confidence)
    limits = POISSON.pick(method).limits
    _within_reach("expected", mean)
    return _covered(
        mean,
        lambda truth: likely_counts(truth, truth),
        poisson_chance,
        lambda x: limits(x, confidence),
    )


@documented(
    "The share of intervals, from 0 to 1.",
    BINOMIAL,
    truth="The true proportion, out of ``per``.",
    total="The size of each sample: one whole number.",
)
@aligned("truth")
def proportion_coverage(
    truth: Values,
    total: int,
    *,
    per: float = 100,
    method: str = "wilson",
    confidence: float = 0.95,
) -> Numbers:
    """The share of intervals that hold ``truth``, in simple random samples of ``total``.

    ``truth`` is a percentage, or is out of ``per``.

    >>> round(proportion_coverage(5, 30, method="wald"), 3)
    0.782
    """
    stated, size = inputs.amounts("truth", truth), inputs.positives("total", total)
    per, confidence = inputs.multiplier(per), inputs.level(confidence)
    limits = BINOMIAL.pick(method).limits
    inputs.refuse(stated > per, f"truth must be between 0 and {typed(per)}", {"truth": stated})
    if size.ndim or not float(size).is_integer():
        raise InputError(f"total must be one whole number, but it is {total!r}.")
    n = float(size)
    _within_reach("the expected number of events", np.minimum(stated, per - stated) / per * n)
    return _covered(
        stated / per,
        lambda p: likely_counts(n * p, n * p * (1 - p), most=n),
        lambda x, p: binomial_chance(x, n, p),
        lambda x: limits(Sample(x, n, n - 1), confidence),
    )


def poisson_chance(events: ArrayLike, mean: ArrayLike) -> Floats:
    """The chance of exactly this many events."""
    x = np.asarray(events, dtype=float)
    return np.asarray(np.exp(special.xlogy(x, mean) - mean - special.gammaln(x + 1)))


def binomial_chance(events: ArrayLike, total: float, p: ArrayLike) -> Floats:
    """The chance of exactly this many events out of ``total``."""
    x = np.asarray(events, dtype=float)
    ways = -np.log1p(total) - special.betaln(x + 1, total - x + 1)
    rest = special.xlog1py(total - x, np.negative(p))
    return np.asarray(np.exp(ways + special.xlogy(x, p) + rest))


def likely_counts(mean: Floats, variance: Floats, most: float = np.inf) -> range:
    """The counts outside which these distributions have no chance worth adding."""
    reach = 8 * np.sqrt(variance) + 20
    return range(int(max(0, np.min(mean - reach))), int(min(most, np.max(mean + reach))) + 1)


def _within_reach(name: str, mean: Floats) -> None:
    rule = f"Coverage adds up every count, so {name} must be {typed(_MOST_EXPECTED)} at most"
    inputs.refuse(mean > _MOST_EXPECTED, rule, {name: mean})


def _covered(
    truths: Floats,
    counts: Callable[[Floats], range],
    chance: Callable[[Floats, Floats], Floats],
    limits: Callable[[Floats], Limits],
) -> Numbers:
    def share(ordered: Floats) -> Floats:
        span = counts(ordered)
        if len(ordered) > 1 and len(span) * len(ordered) > _MOST_CELLS:
            return np.concatenate([share(half) for half in np.array_split(ordered, 2)])
        x, truth = np.arange(span.start, span.stop, dtype=float), ordered[:, np.newaxis]
        with np.errstate(all="ignore"):
            low, high = limits(x)
        holds = (low <= truth) & (truth <= high)
        return np.asarray(np.minimum(np.sum(chance(x, truth) * holds, axis=1), 1))

    coverage = np.full(truths.shape, np.nan)
    known = ~np.isnan(truths)
    if known.any():
        distinct, which = np.unique(truths[known], return_inverse=True)
        coverage[known] = share(distinct)[which]
    return coverage if coverage.ndim else float(coverage)
