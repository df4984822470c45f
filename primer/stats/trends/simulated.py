"""Invented runs of years, which show how often a trend test is right."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from primer.stats.inputs import Floats
from primer.stats.trends import lines
from primer.stats.trends.rates import TREND

RUNS = 1_000
_METHODS = ("quasi-poisson", "poisson")
# Whichever first year is picked, a run keeps at least this many.
_FEWEST_KEPT = 5


class Runs(NamedTuple):
    """The true line and the first run's counts, then what each method makes of the runs."""

    truth: Floats
    counts: Floats
    # The position of the year from which the first run is tested.
    first: dict[str, int]
    significant: dict[str, float]


def simulate_runs(
    yearly: float, years: int, change: float, wobble: float, *, picking: bool, seed: int
) -> Runs:
    """``yearly`` events in the middle year, changing by ``change`` percent a year.

    Each year's true rate also strays from that line, independently, by about ``wobble`` percent.
    With ``picking``, a run is tested from whichever first year gives the smallest p-value.
    """
    random, times = np.random.default_rng(seed), np.arange(float(years))
    truth = yearly * (1 + change / 100) ** (times - times.mean())
    spread = wobble / 100
    strays = random.lognormal(-(spread**2) / 2, spread, (RUNS, years)) if wobble else 1.0
    counts = random.poisson(truth * strays, (RUNS, years)).astype(float)
    starts = range(max(years - _FEWEST_KEPT + 1, 1) if picking else 1)
    with np.errstate(all="ignore"):
        fits = [
            lines.poisson_regression(counts[:, at:], np.ones(years - at), times[at:])
            for at in starts
        ]
    p_values = {
        name: np.nan_to_num([TREND[name].p_value(fit) for fit in fits], nan=1) for name in _METHODS
    }
    first = {name: int(p[:, 0].argmin()) for name, p in p_values.items()}
    shares = {name: float(np.mean(p.min(axis=0) < 0.05)) for name, p in p_values.items()}
    return Runs(truth, counts[0], first, shares)


def thinned(events: Sequence[int], share: float) -> list[int]:
    """The events that fall in a random part of a place. A larger part keeps a smaller one's."""
    random = np.random.default_rng(0)
    return [int(np.sum(random.random(count) < share)) for count in events]
