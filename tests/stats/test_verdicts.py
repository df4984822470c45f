"""A verdict is never surer than its method. Exact p-values are from SciPy."""

import itertools

import numpy as np
import pytest
from scipy import stats as scipy_stats

from primer import InputError, stats
from tests.stats.examples import has_note, with_methods

LOPSIDED = (1, 1_000, 100, 1e6)
SMALL = np.transpose([(a, 12, b, 90) for a, b in itertools.product(range(13), range(0, 91, 6))])


def doubled(distribution, x):
    return np.minimum(2 * np.minimum(distribution.cdf(x), distribution.sf(x - 1)), 1)


@pytest.mark.parametrize(
    "result",
    [
        stats.rate_difference(*LOPSIDED),
        stats.proportion_difference(*LOPSIDED),
        stats.proportion_ratio(*LOPSIDED),
        stats.rate_ratio(*LOPSIDED, method="score"),
        stats.odds_ratio(*LOPSIDED, method="wald-log"),
        stats.attributable_risk(*LOPSIDED),
        stats.attributable_cases(*LOPSIDED),
        stats.population_attributable_fraction(*LOPSIDED),
        stats.population_attributable_fraction(*LOPSIDED, method="sample"),
        stats.attributable_fraction_from_ratio(5, stats.proportion_ratio(*LOPSIDED)),
        stats.compare_pools(stats.pool([1, 0], 500), stats.pool([50, 50], 5e5)),
        stats.benchmark_ratio(stats.proportion(1, 1_000), 0.01),
        stats.benchmark_difference(stats.pool([1, 0], average=True, method="score"), 0.05),
        stats.benchmark_ratio(stats.indirect_rate(1, 0.1, 7, method="score"), 7),
        stats.indirect_ratio(1, 0.1, method="score"),
        stats.overlap(stats.proportion(1, 1_000), stats.proportion(100, 1e6)),
        stats.adjust_p_values(stats.rate_difference(*LOPSIDED)),
    ],
)
def test_one_event_against_a_large_group(result):
    assert result.significant and result.unconfirmed and result.doubtful
    assert result.exact_p_value == pytest.approx(0.19, abs=0.005)
    assert "the exact test does not (p = 0.19)" in result.notes[0]
    assert "the exact test does not" in str(result.working)


@with_methods(
    stats.rate_difference,
    stats.rate_ratio,
    stats.proportion_difference,
    stats.proportion_ratio,
    stats.odds_ratio,
)
def test_the_note_is_wherever_the_exact_test_disagrees(function, method):
    x1, n1, x2, n2 = SMALL
    if function.__name__.startswith("rate"):
        exact = doubled(scipy_stats.binom(x1 + x2, n1 / (n1 + n2)), x1)
    else:
        exact = doubled(scipy_stats.hypergeom(n1 + n2, x1 + x2, n1), x1)
    result = function(*SMALL, method=method)
    known = ~np.isnan(result.value)
    np.testing.assert_allclose(result.exact_p_value[known], exact[known], rtol=1e-8)
    np.testing.assert_array_equal(result.unconfirmed, result.significant & (exact >= 0.05))
    failed = result.unsuitable & known
    np.testing.assert_array_equal(result.significant[failed], exact[failed] < 0.05 - 1e-12)


@pytest.mark.parametrize("cells", [(5_100, 1e5, 4_900, 1e5), (2_003_000, 4e6, 2e6, 4e6)])
def test_fishers_test_of_large_tables(cells):
    x1, n1, x2, n2 = map(int, cells)
    exact = doubled(scipy_stats.hypergeom(n1 + n2, x1 + x2, n1), x1)
    assert stats.proportion_ratio(*cells).exact_p_value == pytest.approx(exact, rel=1e-4)


def test_adjusted_rates_and_means_are_held_against_gamma_and_t():
    small = stats.direct_rate([10, 0], [10_000, 500], [1, 1], method="wald")
    large = stats.direct_rate([1_000, 50], [1e6, 5e4], [1, 1], method="wald")
    assert stats.direct_rate_ratio(small, large, method="wald-log").unconfirmed
    assert stats.benchmark_ratio(small, 100).unconfirmed
    assert stats.overlap(small, large).unconfirmed
    weights = stats.benchmark_difference(stats.mean([1, 2, 3], method="wald"), 0.5)
    assert weights.unconfirmed
    assert weights.exact_p_value == pytest.approx(scipy_stats.ttest_1samp([1, 2, 3], 0.5).pvalue)


def test_a_doubt_does_not_outlive_its_question():
    assert not stats.benchmark_ratio(stats.indirect_ratio(1, 0.1, method="score"), 9).notes
    assert np.isnan(stats.benchmark_ratio(stats.published(12, 9, 15), 6).exact_p_value)


@pytest.mark.parametrize(
    "result",
    [
        stats.benchmark_difference(stats.proportion(1, 398, method="wald"), 1.0033),
        stats.benchmark_ratio(stats.rate(0, 398, method="wald"), 100),
        stats.indirect_ratio(0, 1, method="wald"),
        stats.proportion_difference(2, 2, 0, 2, method="wald"),
        stats.overlap(stats.count(0, method="wald"), stats.count(1)),
    ],
)
def test_an_unsuitable_interval_gives_no_verdict(result):
    assert result.unsuitable and result.doubtful and result.significant is False
    assert "no verdict" in str(result) and "no verdict" in str(result.working[-1])


def test_what_an_unsuitable_interval_cannot_find_the_exact_test_may():
    result = stats.indirect_ratio([0, 0, 30], [1, 50, 9], method="wald")
    assert result.verdict.tolist() == ["no verdict", "no verdict", "higher"]
    assert has_note(result, "The exact test finds a significant difference. (Position 1.)")
    adjusted = stats.adjust_p_values(result, method="bonferroni")
    np.testing.assert_allclose(adjusted.value, [1, 3 * 2 * np.exp(-50), 3 * result.p_value[2]])
    assert result.significant.tolist() == adjusted.significant.tolist() == [False, True, True]


@pytest.mark.parametrize(
    "result",
    [
        stats.benchmark_ratio(stats.rate(2, 100_000, method="wald"), 100),
        stats.rate_ratio(50, 1_000, 0, 1_000, method="wald-log"),
        stats.proportion_difference(49, 50, 103, 5_000, method="wald-pooled"),
        stats.population_attributable_fraction(30, 100, 0, 100, method="wald-log"),
        stats.overlap(stats.count(2, method="wald"), stats.count(500)),
        stats.indirect_ratio([2, 40], 40, method="wald")[0],
    ],
)
def test_a_plain_difference_is_not_called_insignificant_because_the_method_failed(result):
    assert result.unsuitable and result.significant is True and result.exact_p_value < 1e-9
    assert np.isnan(getattr(result, "p_value", np.nan))
    assert result.to_frame()["significant"].item()
    assert "exact test, which is significant" in str(result.working)


@pytest.mark.parametrize(
    "result",
    [
        stats.odds_ratio(3, 3, 0, 3, method="mid-p"),
        stats.rate_ratio(1, 1, 0, 39),
        stats.rate_ratio(0, 39, 1, 1),
        stats.rate_ratio(1, 1, 0, 19, confidence=0.9),
        stats.benchmark_ratio(stats.proportion(1, 1, method="exact"), 2.5),
    ],
)
def test_a_p_value_on_the_cut_off_is_not_significant(result):
    cutoff = round(1 - result.confidence, 2)
    assert result.p_value == pytest.approx(cutoff) and result.p_value >= cutoff
    assert result.verdict == "no clear difference"
    assert result.low <= result.null <= result.high


@pytest.mark.parametrize(("events", "benchmark"), [(0.92, 100), (0.001, 0)])
def test_a_limit_that_rounds_to_the_end_of_the_range(events, benchmark):
    own = stats.proportion(events, 1, method="exact", confidence=0.999)
    result = stats.benchmark_difference(own, benchmark)
    assert result.p_value < 0.001 and result.significant


@pytest.mark.parametrize(
    ("people", "exposed", "risk", "ratio"),
    [(2_000, 0.02, 0.05, 12), (1_000, 0.1, 0.5, 0.2), (100, 0.3, 0.3, 3), (5_000, 0.3, 0.01, 1)],
)
def test_the_attributable_fraction_in_a_sample(people, exposed, risk, ratio):
    rng = np.random.default_rng(4)
    n1 = rng.binomial(people, exposed, 4_000)
    table = rng.binomial(n1, risk * ratio), n1, rng.binomial(people - n1, risk), people - n1
    truth = 100 - 100 / (1 + exposed * (ratio - 1))
    result = stats.population_attributable_fraction(*table, method="sample")
    assert 0.93 < np.mean((result.low <= truth) & (truth <= result.high)) < 0.97
    np.testing.assert_array_equal(result.significant, (result.low > 0) | (result.high < 0))
    assert not has_note(result, "as known")
    assert has_note(stats.population_attributable_fraction(*table)[0], "as known")


def test_events_that_repeat_are_worth_as_much_as_the_people():
    repeats = stats.dispersion([3] * 40)
    result = stats.rate(120, 10_000, dispersion=repeats)
    assert (round(result.low), result.value, round(result.high)) == (857, 1_200, 1_634)
    assert has_note(result, "Events repeat")
    people = stats.rate(40, 10_000 / 3)
    for same in (
        stats.pool([60, 60], 5_000, dispersion=3),
        stats.direct_rate([120], [10_000], [1], dispersion=3),
        stats.indirect_rate(120, 10, 100, dispersion=3),
    ):
        assert (same.low, same.high) == pytest.approx((people.low, people.high))
        assert stats.benchmark_ratio(same, 900).p_value == pytest.approx(
            stats.benchmark_ratio(people, 900).p_value
        )
    test = scipy_stats.binomtest(40, 70, 1 / 2).pvalue
    assert stats.rate_ratio(120, 9, 90, 9, dispersion=3).p_value == pytest.approx(test)
    assert stats.rate_difference(120, 27, 30, 9, dispersion=3, dispersion2=1).exact_p_value == (
        pytest.approx(test)
    )
    pools = (stats.pool([x, x], 9, dispersion=3) for x in (60, 45))
    assert stats.compare_pools(*pools, by="ratio").p_value == pytest.approx(test)


def test_uneven_repeats_keep_their_coverage():
    rng = np.random.default_rng(6)
    each = rng.geometric(0.4, (2_000, 90)) * (np.arange(90) < rng.poisson(40, (2_000, 1)))
    plain, allowed = (
        stats.count(each.sum(axis=1), dispersion=d) for d in (1, stats.dispersion(each))
    )
    assert np.mean((plain.low < 100) & (plain.high > 100)) < 0.75
    assert np.mean((allowed.low < 100) & (allowed.high > 100)) > 0.94


def test_a_dispersion_that_cannot_be():
    with pytest.raises(InputError, match="dispersion must be 1 or more"):
        stats.count(9, dispersion=0.5)
    with pytest.raises(InputError, match="design_effect"):
        stats.pool([1, 2], 9, measure="proportion", dispersion=2)
    assert str(stats.rate(9, 90, dispersion=[None])[0]) == "no result"
