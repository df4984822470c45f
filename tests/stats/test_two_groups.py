"""Differences and ratios, against statsmodels and SciPy."""

import math

import numpy as np
import pytest
from scipy import stats as scipy_stats
from scipy.stats import contingency
from statsmodels.stats import proportion as sm_proportion
from statsmodels.stats import rates as sm_rates

from primer import InputError, stats
from tests.stats.examples import (
    LEVELS,
    SMOKERS,
    assert_limits,
    has_note,
    random_tables,
    with_methods,
)

TABLES = list(zip(*random_tables(1, rows=12), strict=True))
each_level = pytest.mark.parametrize("level", LEVELS)


@each_level
@pytest.mark.parametrize(
    ("function", "ours", "compare", "theirs"),
    [
        (stats.rate_difference, "mover", "diff", "mover"),
        (stats.rate_difference, "wald", "diff", "wald"),
        (stats.rate_ratio, "wald-log", "ratio", "wald-log"),
    ],
)
def test_rate_limits(function, ours, compare, theirs, level):
    for table in TABLES:
        result = function(*table, method=ours, confidence=level)
        options = {"method": theirs, "compare": compare, "alpha": 1 - level}
        expected = sm_rates.confint_poisson_2indep(*table, **options)
        assert_limits(result, np.multiply(expected, result.unit.per))


@each_level
@pytest.mark.parametrize(
    ("ours", "theirs"), [("exact", "exact-cond"), ("mid-p", "cond-midp"), ("score", "score")]
)
def test_rate_ratio_inverts_statsmodels_tests(ours, theirs, level):
    def tails(table, low, high):
        return [
            sm_rates.test_poisson_2indep(*table, value=v, method=theirs, alternative=side).pvalue
            for v, side in ((low, "larger"), (high, "smaller"))
        ]

    for table in TABLES[:6]:
        result = stats.rate_ratio(*table, method=ours, confidence=level)
        assert tails(table, result.low, result.high) == pytest.approx([(1 - level) / 2] * 2)
        assert result.p_value == pytest.approx(min(1, 2 * min(tails(table, 1, 1))))


@each_level
@pytest.mark.parametrize(
    ("function", "ours", "compare", "theirs"),
    [
        (stats.proportion_difference, "newcombe", "diff", "newcomb"),
        (stats.proportion_difference, "wald", "diff", "wald"),
        (stats.proportion_ratio, "score", "ratio", "score"),
        (stats.proportion_ratio, "wald-log", "ratio", "log"),
        (stats.odds_ratio, "wald-log", "odds-ratio", "logit"),
    ],
)
def test_proportion_limits(function, ours, compare, theirs, level):
    for table in TABLES:
        result = function(*table, method=ours, confidence=level)
        options = {"method": theirs, "compare": compare, "alpha": 1 - level, "correction": False}
        expected = sm_proportion.confint_proportions_2indep(*table, **options)
        assert_limits(result, np.multiply(expected, result.unit.per), rtol=1e-6)


def cells(x1, n1, x2, n2):
    return [[x1, n1 - x1], [x2, n2 - x2]]


def test_pooled_and_score_p_values_are_the_chi_square_tests():
    for table in TABLES:
        expected = scipy_stats.chi2_contingency(cells(*table), correction=False).pvalue
        pooled = stats.proportion_difference(*table, method="wald-pooled")
        assert [pooled.p_value, stats.proportion_ratio(*table).p_value] == pytest.approx(
            [expected] * 2
        )


@pytest.mark.parametrize(
    "table", [*TABLES[:4], (0, 20, 5, 18), (9, 9, 3, 12), (900, 5_000, 800, 5_200)]
)
def test_exact_odds_ratio(table):
    result = stats.odds_ratio(*table, confidence=0.9)
    assert_limits(result, contingency.odds_ratio(cells(*table)).confidence_interval(0.9), 1e-6)
    sides = [scipy_stats.fisher_exact(cells(*table), side).pvalue for side in ("less", "greater")]
    assert result.p_value == pytest.approx(min(1, 2 * min(sides)))


@pytest.mark.parametrize("table", TABLES[:5])
def test_mid_p_odds_ratio_leaves_the_right_tails(table):
    (x1, n1, x2, n2), result = table, stats.odds_ratio(*table, method="mid-p")
    low, high = (
        scipy_stats.nchypergeom_fisher(n1 + n2, n1, x1 + x2, v) for v in (result.low, result.high)
    )
    assert low.sf(x1) + low.pmf(x1) / 2 == pytest.approx(0.025)
    assert high.cdf(x1) - high.pmf(x1) / 2 == pytest.approx(0.025)


@pytest.mark.parametrize("scale", [9e5, 1e13])
def test_huge_tables_have_the_large_sample_odds_ratio(scale):
    table = np.array([1, 2, 1.1, 2]) * scale
    woolf = stats.odds_ratio(*table, method="wald-log")
    assert_limits(stats.odds_ratio(*table), [woolf.low, woolf.high], rtol=1e-5)


def test_no_events_in_either_group():
    assert stats.proportion_difference(0, 101, 0, 105).limits_text() == "-3.5 to 3.7"
    assert has_note(stats.proportion_difference(0, 101, 0, 105, method="wald"), "no width")


@with_methods(stats.rate_ratio, stats.proportion_ratio, stats.odds_ratio)
def test_ratios_with_zeros(function, method):
    infinite, neither = function(9, 100, 0, 100, method=method), function(0, 9, 0, 9, method=method)
    assert infinite.value == infinite.high == math.inf
    assert has_note(infinite, "infinite")
    if method == "wald-log":
        # The formula's p of 1 is withheld, as 9 against 0 is significant by the exact test.
        assert infinite.low == 0 and math.isnan(infinite.p_value) and infinite.significant
        assert function(2, 100, 0, 100, method=method).p_value == 1
        assert has_note(infinite, "rules nothing out")
    else:
        assert 1 < infinite.low < math.inf
        assert 0 < infinite.p_value < 0.05
    assert (str(neither), neither.significant, neither.p_value) == ("no result", False, 1)
    assert has_note(neither, "0 ÷ 0")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: stats.proportion_ratio(1, 5, 12, 10), "events2 cannot be more than total2"),
        (lambda: stats.rate_ratio(1, 0, 1, 10), "population1 cannot be 0"),
        (lambda: stats.rate_difference([1, -1], 9, 1, 9), "events1 .* -1 at position 1"),
        (lambda: stats.rate_difference([1, 2], 9, [1, 2, 3], 9), "same number of values"),
        (lambda: stats.rate_ratio(1, 9, 1, 9, method="wald"), "'score' or 'wald-log'"),
        (lambda: stats.odds_ratio(1, 9, 1, 9, confidence=95), "write 0.95"),
        (lambda: stats.attributable_risk(*SMOKERS, measure="odds"), "'rate' or 'proportion'"),
        (lambda: stats.attributable_fraction_from_ratio(120, 2), "between 0 and 100"),
        (
            lambda: stats.attributable_fraction_from_ratio(9, stats.rate_difference(*SMOKERS)),
            "it is a difference",
        ),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize("measure", ["proportion", "rate"])
def test_the_attributable_fraction_is_the_fall_in_risk_without_the_exposure(measure):
    x1, n1, x2, n2 = table = random_tables(2)
    overall = (x1 + x2) / (n1 + n2)
    fraction = stats.population_attributable_fraction(*table, measure=measure).value
    np.testing.assert_allclose(fraction, 100 * (overall - x2 / n2) / overall)
    cases = stats.attributable_cases(*table, measure=measure).value
    np.testing.assert_allclose(cases, fraction / 100 * (x1 + x2))


def test_attributable_limits_follow_from_scipys_and_statsmodels():
    relative = np.array(contingency.relative_risk(*SMOKERS).confidence_interval())
    fraction = stats.population_attributable_fraction(*SMOKERS, method="wald-log")
    assert_limits(fraction, 100 - 100 / (0.842 + 0.158 * relative))
    ratio = stats.proportion_ratio(*SMOKERS, method="wald-log")
    assert_limits(
        stats.attributable_fraction_from_ratio(15.8, ratio), [fraction.low, fraction.high]
    )
    gap = sm_proportion.confint_proportions_2indep(*SMOKERS, method="newcomb")
    assert_limits(stats.attributable_cases(*SMOKERS), np.multiply(gap, 158))


def test_attribution_at_the_extremes():
    assert stats.population_attributable_fraction(5, 100, 0, 100).value == 100
    assert has_note(stats.attributable_cases(1, 100, 9, 100), "lower risk")
