"""Adjusted rates and their trends, worked out here or by statsmodels. The counts are invented."""

import numpy as np
import pytest
import statsmodels.api as sm

from primer import checking, stats
from tests.stats.calculator import assert_followable

YEARS, WEIGHTS = np.arange(2010, 2020), np.array([0.35, 0.52, 0.13])
PEOPLE = np.tile([9_000, 14_000, 3_500], (10, 1))
DEATHS = np.random.default_rng(1).poisson(np.outer(1.03 ** np.arange(10), [4, 31, 95]))
RATES = 1e5 * (WEIGHTS * DEATHS / PEOPLE).sum(axis=1)
ERRORS = 1e5 * np.sqrt((WEIGHTS**2 * DEATHS / PEOPLE**2).sum(axis=1))


def printed(*numbers):
    return {k: f"{x:.2f}" for k, x in zip(("value", "low", "high"), numbers, strict=True)}


@pytest.mark.parametrize("published", [False, True])
@pytest.mark.parametrize("method", ["weighted", "unweighted"])
def test_a_trend_in_adjusted_rates(method, published):
    weights = (RATES / ERRORS) ** 2 if method == "weighted" else 1.0
    fit = sm.WLS(np.log(RATES), sm.add_constant(YEARS), weights).fit()
    figures = printed(*100 * np.expm1([fit.params[1], *fit.conf_int()[1]]))
    rates = stats.direct_rate(DEATHS, PEOPLE, WEIGHTS)
    if published:
        rates = stats.published(RATES, RATES - 1.96 * ERRORS, RATES + 1.96 * ERRORS)
    found = checking.check("trend", rates, periods=YEARS, **figures)
    assert found.verdict == "reproduced" and method in [each.method for each in found.matches]


def test_limits_on_the_log_scale():
    figures = printed(*RATES[0] * np.exp(np.array([0, -1, 1]) * 1.959964 * ERRORS[0] / RATES[0]))
    found = checking.check("direct_rate", DEATHS[0], PEOPLE[0], WEIGHTS, **figures)
    assert [each.method for each in found.matches] == ["log"]
    assert_followable(found.best.result.working)
