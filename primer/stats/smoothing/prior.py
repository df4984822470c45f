"""What the areas say about one another, and how unsure that is.

The model: each area's count is Poisson, and the areas' true rates follow one gamma distribution,
the prior. Marshall's estimate takes one best guess at the prior. The limits and the ranks average
over every prior that the data leave plausible, so they stay open when that guess is "all alike".
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from scipy import special

from primer.stats.inputs import Floats
from primer.stats.newton import newton

CURVES = 8
_PRIORS = 48
# The first search runs this far each way, in the logarithm of the prior's shape.
_REACH = 16.0
# A prior whose log chance is this far below the best one's is left out of the second.
_IMPLAUSIBLE = 12.0
# Where a few areas have all the events, a gamma prior would put the others' rates at 0 with great
# certainty. No area is taken to be surer than it would be by itself, with Jeffreys' half an event.
_LEAST_SHAPE = 0.5


class Moments(NamedTuple):
    """Marshall's (1991) estimates, for rates per one person."""

    overall: float
    # The variance of the raw rates, weighted by population, and the part that chance explains.
    seen: float
    chance: float

    @property
    def between(self) -> float:
        return max(self.seen - self.chance, 0.0)

    def weight(self, population: Any) -> Any:
        """The share of an area's smoothed rate that comes from its own data."""
        if not self.between:
            return 0.0 * population
        return self.between / (self.between + self.overall / population)


def moments(events: Floats, population: Floats) -> Moments:
    overall = events.sum() / population.sum()
    seen = np.average((events / population - overall) ** 2, weights=population)
    return Moments(overall, seen, overall / population.mean())


class Priors(NamedTuple):
    """Gamma priors, one a row, from very spread out (a small shape) to all alike (a large one)."""

    shape: Floats
    mean: Floats
    # The variance of the logarithm of each one's mean, which is estimated too.
    doubt: Floats
    chance: Floats


def plausible_priors(events: Floats, population: Floats) -> Priors:
    """The priors that fit these areas, which must have some events among them."""
    typical = np.log(np.median(population) * events.sum() / population.sum())
    logs = typical + np.linspace(-_REACH, _REACH, _PRIORS)
    chance = _weighed(events, population, logs, typical).chance
    # Thousands of areas pin the shape down more closely than the first search's steps.
    kept = np.flatnonzero(chance >= chance.max() * np.exp(-_IMPLAUSIBLE))
    ends = logs[max(kept[0] - 1, 0)], logs[min(kept[-1] + 1, _PRIORS - 1)]
    return _weighed(events, population, np.linspace(*ends, _PRIORS), typical)


def _weighed(x: Floats, n: Floats, logs: Floats, typical: float) -> Priors:
    shape = np.exp(logs)[:, None]
    mean = np.full(shape.shape, x.sum() / n.sum())
    for _ in range(8):
        pull = shape / (shape + n * mean)
        mean = np.sum(pull * x, axis=1, keepdims=True) / np.sum(pull * n, axis=1, keepdims=True)
    expected = n * mean
    information = np.sum(shape * expected / (shape + expected), axis=1, keepdims=True)
    # The negative binomial, written so that a huge shape loses no digits.
    ways = np.where(x > 0, -special.betaln(shape, np.where(x > 0, x, 1)), 0.0)
    fit = ways - shape * np.log1p(expected / shape) - x * np.log1p(shape / expected)
    # Before the data, a typical area's weight is as likely to be anywhere from 0 to 1
    # (Christiansen and Morris's uniform shrinkage prior).
    before = -2 * np.log(np.cosh((logs - typical) / 2))
    score = fit.sum(axis=1) - np.log(information[:, 0]) / 2 + before
    return Priors(shape, mean, 1 / information, special.softmax(score))


class Belief(NamedTuple):
    """What each area's true rate may be: an even blend of gamma curves, along the last axis."""

    mean: Floats
    variance: Floats

    def points(self, chances: tuple[float, float]) -> Floats:
        """The rates with these chances below them."""
        shape, scale = self.mean**2 / self.variance, self.variance / self.mean
        z = special.ndtri(np.reshape(chances, (-1,) + (1,) * (shape.ndim - 1)))
        log_gamma = special.gammaln(shape)

        def step_from(log_rate: Any) -> Any:
            # In standard errors, against the rate's logarithm, the curve is nearly straight.
            at = np.exp(log_rate)[..., None] / scale
            score = special.ndtri(special.gammainc(shape, at).mean(axis=-1))
            density = np.exp(shape * np.log(at) - at - log_gamma).mean(axis=-1)
            step = (z - score) * np.exp(-(score**2) / 2) / (np.sqrt(2 * np.pi) * density)
            return np.where(np.isfinite(step), step, z - score)

        mean = self.mean.mean(axis=-1)
        variance = self.variance.mean(axis=-1) + self.mean.var(axis=-1)
        start = np.log(mean) + z * np.sqrt(np.log1p(variance / mean**2))
        return np.asarray(np.exp(newton(step_from, start, 1e-7)))


def true_rates(events: Floats, population: Floats, priors: Priors) -> Belief:
    """Each area's true rate, given everything. Neighboring priors are merged, to save time."""
    shape = np.maximum(priors.shape + events, _LEAST_SHAPE)
    means = shape / (priors.shape / priors.mean + population)
    pull = priors.shape / (priors.shape + population * priors.mean)
    variances = means**2 * (1 / shape + pull**2 * priors.doubt)
    edges = np.r_[0, np.cumsum(priors.chance)] * CURVES - np.arange(CURVES)[:, None]
    shares = np.diff(np.clip(edges, 0, 1), axis=1)
    mean = shares @ means
    variance = shares @ variances + np.maximum(shares @ means**2 - mean**2, 0)
    return Belief(mean.T, variance.T)


def drawn_ranks(events: Floats, population: Floats, priors: Priors, draws: int) -> Any:
    """Each area's rank, from 1 for the highest, in plausible sets of true rates: one set a row.

    The seed is fixed, so that the same table always gives the same limits.
    """
    random = np.random.default_rng(0)
    which = np.searchsorted(np.cumsum(priors.chance)[:-1], (np.arange(draws) + 0.5) / draws)
    shape, doubt = priors.shape[which], priors.doubt[which]
    mean = priors.mean[which] * np.exp(np.sqrt(doubt) * random.standard_normal((draws, 1)))
    rates = random.standard_gamma(np.maximum(shape + events, _LEAST_SHAPE))
    rates /= shape / mean + population
    ranks = np.empty(rates.shape, dtype=np.int32)
    np.put_along_axis(ranks, np.argsort(-rates, axis=1), np.arange(1, len(events) + 1), axis=1)
    return ranks
