"""Trends for 3,000 areas by 20 years beside a loop over statsmodels' GLM, and smoothing."""

import time

import numpy as np
import statsmodels.api as sm

from primer import stats

AREAS, YEARS, ROUNDS = 3_000, 20, 3


def timed(function):
    start = time.process_time()
    answer = function()
    return time.process_time() - start, answer


def by_statsmodels(events, people):
    design = sm.add_constant(np.arange(float(YEARS)))
    fits = (
        sm.GLM(x, design, sm.families.Poisson(), exposure=n).fit()
        for x, n in zip(events, people, strict=True)
    )
    return np.array([100 * np.expm1(fit.params[1]) for fit in fits])


def report():
    random = np.random.default_rng(0)
    people = random.lognormal(10.5, 1.2, (AREAS, 1)) * np.linspace(1, 1.1, YEARS) + 5_000
    growth = np.exp(random.normal(0.01, 0.02, (AREAS, 1)) * np.arange(YEARS))
    events = random.poisson(people * growth * 20e-5)
    ours, theirs = [], []
    # The loop is taken in parts, in turn with ours, so that a busy spell hurts both.
    for part in np.array_split(np.arange(AREAS), ROUNDS):
        ours.append(timed(lambda: stats.trend(events, people)))
        theirs.append(timed(lambda part=part: by_statsmodels(events[part], people[part])))
    own, loop = np.median([each for each, _ in ours]), sum(each for each, _ in theirs)
    np.testing.assert_allclose(ours[0][1].value, np.concatenate([v for _, v in theirs]), atol=1e-5)
    print("| Task | Primer, ms | statsmodels, ms | Times faster |\n|---|---|---|---|")
    name = f"Trends, {AREAS:,} areas by {YEARS} years"
    print(f"| {name} | {own * 1e3:.0f} | {loop * 1e3:,.0f} | {loop / own:.0f} |")
    smoothing, smoothed = timed(lambda: stats.smooth(events[:, -1], people[:, -1]))
    print(f"| Smoothing, {AREAS:,} areas | {smoothing * 1e3:.0f} | | |")
    print(f"| Their rank intervals | {timed(lambda: smoothed.rank)[0] * 1e3:.0f} | | |")
