"""Power, events needed, and many comparisons."""

import numpy as np
import pytest
from scipy import stats as scipy_stats
from statsmodels.stats import rates as sm_rates
from statsmodels.stats.multitest import multipletests
from statsmodels.stats.proportion import power_proportions_2indep

from primer import InputError, stats
from tests.stats.examples import has_note, random_tables, with_methods


def outcomes(measure, percent, size):
    """Every count worth trying, and its chance."""
    p = percent / 100
    law = scipy_stats.poisson(p * size) if measure == "rate" else scipy_stats.binom(size, p)
    counts = np.arange(law.ppf(1e-9), law.isf(1e-9) + 1).clip(0)
    return np.unique(counts), law.pmf(np.unique(counts))


@with_methods(
    stats.rate_difference, stats.rate_ratio, stats.proportion_difference, stats.proportion_ratio
)
@pytest.mark.parametrize(
    "truths", [(12, 90, 4, 200), (1, 30, 30, 150), (95, 20, 70, 6), (0, 9, 50, 4)]
)
def test_power_is_the_chance_of_the_significant_outcomes(function, method, truths):
    measure = function.__name__.split("_")[0]
    (x1, chance1), (x2, chance2) = outcomes(measure, *truths[:2]), outcomes(measure, *truths[2:])
    own = function(x1[:, np.newaxis], truths[1], x2, truths[3], method=method)
    verdicts = (own.low > own.null) | (own.high < own.null)
    result = stats.power(*truths, measure=measure, per=100, method=method)
    assert result.value == pytest.approx(chance1 @ verdicts @ chance2, abs=1e-6)


@with_methods(stats.rate, stats.proportion)
@pytest.mark.parametrize(("truth", "size", "benchmark"), [(9, 400, 6), (1, 50, 8), (90, 40, 99)])
def test_power_against_a_benchmark(function, method, truth, size, benchmark):
    counts, chances = outcomes(function.__name__, truth, size)
    own = function(counts, size, per=100, method=method, confidence=0.9)
    options = {"measure": function.__name__, "per": 100, "method": method, "confidence": 0.9}
    expected = chances @ ((own.low > benchmark) | (own.high < benchmark))
    assert stats.power(truth, size, benchmark, **options).value == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("size", [1e7, 1e9, 1e14])
def test_power_for_large_counts_is_the_normal_formulas(size):
    p1, p2 = 0.01 + 0.35 / np.sqrt(size), 0.01
    rates = stats.power(p1, size, p2, size, per=1)
    expected = sm_rates.power_poisson_diff_2indep(p1, p2, size, method_var="score").power
    assert rates.value == pytest.approx(expected, abs=2e-3)
    assert has_note(rates, "batches")
    shares = stats.power(p1, size, p2, size, measure="proportion", per=1)
    assert shares.value == pytest.approx(
        power_proportions_2indep(p1 - p2, p2, size).power, abs=2e-3
    )


def test_the_exact_test_raises_no_more_false_alarms_than_it_claims():
    result = stats.power(50, np.geomspace(1e3, 1e7, 15), 50, 200_000)
    assert 0.04 < result.value.max() <= 0.05


@pytest.mark.parametrize("method", stats.methods("events_needed"))
@pytest.mark.parametrize("level", [0.5, 0.95, 0.9999])
def test_events_needed_is_the_first_count_that_is_narrow_enough(method, level):
    widths, counts = np.geomspace(0.2, 30, 40), np.arange(1, 1_700)
    relative = stats.count(counts, method=method, confidence=level).width / counts
    expected = [counts[relative <= width][0] for width in widths]
    assert stats.events_needed(widths, method=method, confidence=level).value.tolist() == expected


@pytest.mark.parametrize(
    ("ours", "theirs"), [("holm",) * 2, ("benjamini-hochberg", "fdr_bh"), ("bonferroni",) * 2]
)
def test_adjusted_p_values_against_statsmodels(ours, theirs):
    p = np.round(np.random.default_rng(9).random(60) ** 5, 4)
    result = stats.adjust_p_values([*p, None], method=ours, confidence=0.9)
    significant, adjusted, *_ = multipletests(p, alpha=0.1, method=theirs)
    np.testing.assert_allclose(result.value, [*adjusted, np.nan])
    assert result.significant.tolist() == [*significant, False]
    assert all(row.value in [step.value for step in row.working] for row in result[:-1])


def test_adjusting_comparisons_keeps_their_level_and_adds_no_finding():
    comparisons = stats.rate_ratio(*random_tables(7), confidence=0.998)
    result = stats.adjust_p_values(comparisons, method="benjamini-hochberg")
    assert result.confidence == 0.998
    assert np.all(result.significant <= comparisons.significant)


def test_a_p_value_on_the_cut_off_is_not_significant():
    assert not stats.adjust_p_values([0.025, 0.5]).significant.any()


def test_the_chance_of_a_false_alarm():
    tests = np.array([0, 1, 14, 100])
    np.testing.assert_allclose(
        stats.false_alarm_chance(tests).value, scipy_stats.binom.sf(0, tests, 0.05)
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: stats.power(120, 50, 10, 50, measure="proportion"), "truth1 must be 100 at most"),
        (lambda: stats.power(12, 50, 10, 50.5, measure="proportion"), "population2 must be whole"),
        (lambda: stats.power(12, 50, 10, method="mover"), "method must be 'exact'"),
        (lambda: stats.power(1e12, 1e12, 10), "events expected in population1"),
        (lambda: stats.events_needed(0), "more than 0"),
        (lambda: stats.events_needed(1e-9), "0.00001 or more"),
        (lambda: stats.adjust_p_values([0.1, 5]), "between 0 and 1, but it is 5 at position 1"),
        (lambda: stats.false_alarm_chance(2.5), "whole number"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
