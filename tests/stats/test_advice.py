"""Each method's true rate of false alarms at 95%, summed over every outcome, against its advice.

A figure such as "up to 17%" is read from the advice itself, and must be neither passed nor far
above the worst case. "Good" means 6.5% at most for two groups, and 6% for one.
"""

import re
from functools import cache

import numpy as np
import pytest
from scipy.stats import binom, poisson

from primer import stats
from primer.stats.compare.groups import Groups
from tests.manual import DOCS

SIZES = ((3, 3), (10, 10), (50, 50), (5, 50), (10, 30), (25, 40), (10, 200), (30, 60), (4, 400))


def significant(name, method, *cells):
    groups, own = Groups(*np.broadcast_arrays(*map(np.float64, cells))), stats.methods(name)[method]
    with np.errstate(all="ignore"):
        if "difference" not in name:
            return own.p_value(groups) < 0.05 - 1e-12
        low, high = own.limits(groups, 0.95)
    return (low > 0) | (high < 0)


def two_rates(name, method):
    for times, most in ((1, 110), (2, 60), (5, 30), (30, 12), (100, 6), (1_000, 0.4)):
        expected = np.geomspace(0.02, most, 150)[:, np.newaxis]
        x1, x2 = (np.arange(m + 7 * m**0.5 + 9) for m in (most, most * times))
        alarms = significant(name, method, x1[:, np.newaxis], 1, x2, times)
        chances = poisson.pmf(x1, expected) @ alarms * poisson.pmf(x2, expected * times)
        yield expected.ravel(), chances.sum(axis=1)


def two_proportions(name, method):
    lopsided = [] if name == "odds_ratio" else [(40, 40_000)]
    for n1, n2 in [*SIZES, *lopsided]:
        most = 0.5 if n2 < 1_000 else 0.01
        p = np.geomspace(0.001, most, 150)[:, np.newaxis]
        x1, x2 = np.arange(n1 + 1), np.arange(min(n2, 600) + 1)
        alarms = significant(name, method, x1[:, np.newaxis], n1, x2, n2)
        yield p.ravel() * n1, (binom.pmf(x1, n1, p) @ alarms * binom.pmf(x2, n2, p)).sum(axis=1)


def one_rate(name, method):
    expected = np.geomspace(0.02, 400, 1_500)
    yield expected, 1 - stats.count_coverage(expected, method=method)


def one_proportion(name, method):
    truth = np.geomspace(0.01, 50, 500)
    for total in (5, 10, 20, 30, 50, 100, 1_000):
        yield truth * total / 100, 1 - stats.proportion_coverage(truth, total, method=method)


@cache
def false_alarms(name, method):
    """The events expected in the smaller group, and the percentage of false alarms there."""
    two = two_rates if name.startswith("rate") else two_proportions
    find = {"rate": one_rate, "proportion": one_proportion}.get(name, two)
    expected, chances = map(np.concatenate, zip(*find(name, method), strict=True))
    return expected, 100 * chances


def worst(name, method, least=0):
    expected, percent = false_alarms(name, method)
    return percent[expected >= least].max()


def claims(pattern):
    names = ("rate", "proportion", "rate_difference", "rate_ratio", "odds_ratio")
    return [
        (name, method.name, *map(float, found.groups()))
        for name in (*names, "proportion_difference", "proportion_ratio")
        for method in stats.methods(name).values()
        if (found := re.search(pattern, method.advice))
    ]


@pytest.mark.parametrize(
    ("name", "method"), claims(r"Safe for|Never covers less|stand-in for exact")
)
def test_a_safe_method_never_passes_its_level(name, method):
    assert worst(name, method) <= 5.01


@pytest.mark.parametrize(("name", "method", "least"), claims(r"Good (?:when|from)\D*(\d+)"))
def test_a_method_is_good_where_it_says_so(name, method, least):
    assert worst(name, method, least) <= (6 if name in ("rate", "proportion") else 6.5)


@pytest.mark.parametrize(("name", "method", "most"), claims(r"(?:up to|reach) (?:about )?(\d+)%"))
def test_the_worst_case_is_as_stated(name, method, most):
    advice = stats.methods(name)[method].advice
    least = re.search(r"(?:from|at) (\d+) expected", advice)
    assert 0.75 * most < worst(name, method, float(least[1]) if least else 0) <= most


@pytest.mark.parametrize(("name", "method"), claims(r"on average"))
def test_a_method_that_is_right_on_average(name, method):
    expected, percent = false_alarms(name, method)
    assert 4 < percent[expected >= 5].mean() < 5.5


def test_a_small_group_against_a_large_one():
    # One event where 0.15 are expected is called significant, and 1 − e^−0.15 is 13.9%.
    assert stats.power(15, 1_000, 15, 1e6, method="mover").value == pytest.approx(0.137, abs=0.003)


def adjusted_misses(method, events, lopsided):
    """Two age groups of equal weight and rate, one with ``lopsided`` times the other's people."""
    counts = np.stack(np.meshgrid(np.arange(events * 1.4 + 25), np.arange(events + 15)), axis=-1)
    people = np.array([1_000 * lopsided, 1_000])
    result = stats.direct_rate(counts, people, [1, 1], per=people.sum(), method=method)
    chances = poisson.pmf(counts // 1, events * people / people.sum()).prod(axis=-1)
    return 100 * chances[(result.low > events) | (result.high < events)].sum()


def test_adjusted_rates():
    for events, lopsided in ((1, 1), (3, 1), (10, 3), (20, 30), (50, 10)):
        assert adjusted_misses("gamma", events, lopsided) <= 5
        assert adjusted_misses("mid-p", events, lopsided) <= 9
    assert 4 < adjusted_misses("mid-p", 50, 3) < 6
    for method, events in (("dobson", 10), ("wald", 100)):
        assert adjusted_misses(method, events, 2) < 6 < 10 < adjusted_misses(method, events, 30)


def test_ratios_of_adjusted_rates():
    rng, people = np.random.default_rng(2), np.array([10_000, 1_000])
    small, large = (
        stats.direct_rate(rng.poisson(people * times / 1_000, (4_000, 2)), people * times, [1, 1])
        for times in (1, 100)
    )
    alarms = {
        method: stats.direct_rate_ratio(small, large, method=method).significant.mean()
        for method in stats.methods("direct_rate_ratio")
    }
    assert alarms["gamma"] <= alarms["tiwari"] < 0.05 < 0.2 < alarms["wald-log"]


def test_the_manuals_table_is_these_sums():
    page = (DOCS / "methods.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(\w+)` \| `([\w-]+)` \| ([\d. |]+) \|$", page, re.MULTILINE)
    assert len(rows) > 20
    for name, method, cells in rows:
        assert cells == " | ".join(f"{worst(name, method, least):.1f}" for least in (0, 1, 5, 10))
