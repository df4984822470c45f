"""Two checks on a Mantel-Haenszel ratio. Strata run along the last axis of each ``Groups``."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import special

from primer.stats.compare.groups import Groups
from primer.stats.inputs import Floats, Mask

_UNEVEN_CUTOFF = 0.05
# With a larger variance than this the approximate test is as good as the exact one.
_WIDEST = 250_000


def ratios_differ(groups: Groups, measure: str) -> Mask:
    """Woolf's test that every stratum has the same ratio, with half an event added to each cell."""
    x1, n1, x2, n2 = groups
    a, c = x1 + 0.5, x2 + 0.5
    if measure == "odds":
        b, d = n1 - x1 + 0.5, n2 - x2 + 0.5
        logs, variance = np.log(a * d / (b * c)), 1 / a + 1 / b + 1 / c + 1 / d
    elif measure == "risk":
        logs, variance = (
            np.log(a * (n2 + 1) / (c * (n1 + 1))),
            1 / a + 1 / c - 1 / (n1 + 1) - 1 / (n2 + 1),
        )
    else:
        logs, variance = np.log(a * n2 / (c * n1)), 1 / a + 1 / c
    # With few events in lopsided groups, the half that was added would decide the stratum's ratio.
    used = (x1 + x2) * np.minimum(n1, n2) / (n1 + n2) >= 1
    logs, weights = np.where(used, logs, 0.0), np.where(used, 1 / variance, 0.0)
    scatter = np.sum(weights * logs**2, -1) - np.sum(weights * logs, -1) ** 2 / np.sum(weights, -1)
    freedom = np.where(used.sum(axis=-1) > 1, used.sum(axis=-1) - 1, np.nan)
    return np.asarray(special.chdtrc(freedom, scatter) < _UNEVEN_CUTOFF)


def exact_p_value(groups: Groups, wanted: Any, *, drawn: bool) -> Floats:
    """Twice the smaller tail of the first group's events, given each stratum's. NaN if not wanted.

    They are ``drawn`` from its people without replacement, or else shared out by person-years.
    """
    cells = np.stack(groups if drawn else (groups.x1, groups.x2))
    wanted = wanted & (cells == np.floor(cells)).all(axis=(0, -1))
    p_value = np.full(np.shape(wanted), np.nan)
    for row in map(tuple, np.argwhere(wanted)):
        own = Groups(*(each[row] for each in groups))
        own = Groups(*(each[own.n1 * own.n2 > 0] for each in own))
        if np.sum((own.x1 + own.x2) * own.n1 * own.n2 / (own.n1 + own.n2) ** 2) <= _WIDEST:
            p_value[row] = _summed(own, drawn)
    return p_value


def _summed(groups: Groups, drawn: bool) -> float:
    least, chances = 0.0, np.ones(1)
    for x1, n1, x2, n2 in zip(*groups, strict=True):
        counts, own = _stratum(x1 + x2, n1, n2, drawn)
        chances = np.convolve(chances, own)
        kept = np.flatnonzero(chances > 1e-20)
        least, chances = least + counts[0] + kept[0], chances[kept[0] : kept[-1] + 1]
    sums, seen = least + np.arange(len(chances)), groups.x1.sum()
    return float(min(2 * chances[sums >= seen].sum(), 2 * chances[sums <= seen].sum(), 1))


def _stratum(events: float, n1: float, n2: float, drawn: bool) -> tuple[Floats, Floats]:
    """The likely counts in the first group, and the chance of each."""
    share = n1 / (n1 + n2)
    reach = 9 * np.sqrt(events * share * (1 - share)) + 30
    least = max(0, np.floor(events * share - reach), events - n2 if drawn else 0)
    most = min(events, np.ceil(events * share + reach), n1 if drawn else events)
    counts = np.arange(least, most + 1)
    k = counts[:-1]
    odds = (n1 - k) / (n2 - events + k + 1) if drawn else n1 / n2
    return counts, special.softmax(np.r_[0, np.cumsum(np.log((events - k) / (k + 1) * odds))])
