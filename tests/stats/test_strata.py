"""Mantel-Haenszel ratios, an area against its whole, and the difference of adjusted rates."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats as scipy_stats
from statsmodels.stats.contingency_tables import StratifiedTable
from statsmodels.stats.rates import confint_poisson, confint_poisson_2indep

from primer import stats
from primer.errors import InputError
from primer.stats.compare.groups import Groups
from primer.stats.compare.strata_checks import exact_p_value

MEN = [512, 353, 120, 138, 53, 22], [825, 560, 325, 417, 191, 373]
WOMEN = [89, 17, 202, 131, 94, 24], [108, 25, 593, 375, 393, 341]
STANDARD = np.array([0.5, 0.3, 0.2])


def figures(result):
    return [result.value, result.low, result.high]


def covers(result, truth):
    return np.mean((result.low <= truth) & (truth <= result.high))


def test_berkeley_agrees_with_r():
    result = stats.mantel_haenszel(*MEN, *WOMEN)
    wanted = [0.904697, 0.771907, 1.060330, 0.216924]
    assert [*figures(result), result.p_value] == pytest.approx(wanted, abs=5e-7)
    assert result.crude == pytest.approx(1198 * 1278 / (1493 * 557))
    assert "differ more than chance" in result.notes[0]


@pytest.mark.parametrize("seed", range(8))
def test_seeded_strata_agree_with_statsmodels(seed):
    random = np.random.default_rng(seed)
    n1, n2 = random.integers(5, 200, (2, 2 + seed))
    x1, x2 = random.binomial(n1, 0.3), random.binomial(n2, 0.2)
    table = StratifiedTable(np.array([[x1, n1 - x1], [x2, n2 - x2]]))
    odds = stats.mantel_haenszel(x1, n1, x2, n2)
    assert figures(odds) == pytest.approx(
        [table.oddsratio_pooled, *table.oddsratio_pooled_confint()]
    )
    assert odds.p_value == pytest.approx(table.test_null_odds(correction=False).pvalue, abs=1e-12)
    risk = stats.mantel_haenszel(x1, n1, x2, n2, measure="risk")
    assert risk.value == pytest.approx(table.riskratio_pooled)


def test_rothmans_textbook_examples():
    # Doll and Hill's doctors, and the tolbutamide trial.
    smokers = [32, 104, 206, 186, 102], [52_407, 43_248, 28_612, 12_663, 5_317]
    others = [2, 12, 28, 28, 31], [18_790, 10_673, 5_710, 2_585, 1_462]
    rate = stats.mantel_haenszel(*smokers, *others, measure="rate")
    assert figures(rate) == pytest.approx([1.4247, 1.1547, 1.7578], abs=1e-4)
    risk = stats.mantel_haenszel([8, 22], [106, 98], [5, 16], [120, 85], measure="risk")
    assert figures(risk) == pytest.approx([1.33, 0.80, 2.20], abs=5e-3)


@pytest.mark.parametrize("measure", ["odds", "risk", "rate"])
@pytest.mark.parametrize("ratio", [1, 2])
def test_coverage_with_two_events_a_stratum(measure, ratio):
    random = np.random.default_rng(10)
    n1, n2, base = (
        np.array([100, 50, 20, 10]),
        np.array([200, 100, 20, 30]),
        np.array([1, 2, 10, 8]) / 100,
    )
    risk = ratio * base / (1 + (ratio - 1) * base * (measure == "odds"))
    draw = (
        (lambda n, p, size: random.poisson(n * p, size)) if measure == "rate" else random.binomial
    )
    x1, x2 = draw(n1, risk, (1_000, 4)), draw(n2, base, (1_000, 4))
    result = stats.mantel_haenszel(x1, n1, x2, n2, measure=measure)
    assert covers(result, ratio) > 0.935
    assert np.mean(["own ratios differ" in text for text in result.notes_by_row()]) < 0.05


def test_the_exact_check_agrees_with_fisher_and_the_binomial():
    one = Groups(*np.array([[9.0], [40], [3], [50]]))
    fisher = scipy_stats.fisher_exact([[9, 31], [3, 47]], alternative="greater").pvalue
    assert exact_p_value(one, True, drawn=True) == pytest.approx(2 * fisher)
    two = Groups(*np.array([[9.0, 4], [40, 4], [3, 2], [50, 5]]))
    assert exact_p_value(two, True, drawn=False) == pytest.approx(
        2 * scipy_stats.binom.sf(12, 18, 4 / 9)
    )
    lopsided = stats.mantel_haenszel([1, 0], 500, [50, 50], 500_000, measure="rate")
    assert lopsided.significant and any("exact test" in note for note in lopsided.notes)


def test_strata_are_matched_by_label_and_gaps_are_not_zeros():
    series = [pd.Series(each, list("ABCDEF")) for each in (*MEN, *WOMEN)]
    shuffled = stats.mantel_haenszel(
        series[0], series[1][::-1], series[2][::-1], series[3].to_dict()
    )
    assert shuffled.value == pytest.approx(0.904697)
    assert "incomplete" in stats.mantel_haenszel([3, None], 10, [2, 2], 10).notes[0]
    lone = stats.mantel_haenszel([3, 4, 0], [10, 10, 0], [1, 0, 0], [10, 0, 0], measure="risk")
    assert lone.value == pytest.approx(3) and "left out" in lone.notes[0]
    none = stats.mantel_haenszel([3, 4], 10, [0, 0], 10)
    assert 1 < none.low < none.value == none.high == np.inf
    with pytest.raises(InputError, match="Total"):
        stats.mantel_haenszel({"A": 3, "B": 4, "Total": 7}, [10, 10, 20], [1, 1, 2], [10, 10, 20])
    with pytest.raises(InputError, match="one count for each stratum"):
        stats.mantel_haenszel(3, 10, 2, 10)


@pytest.mark.parametrize(("events", "whole"), [(90, 130), (0, 40), (3, 3), (7, 5_000)])
def test_an_area_against_its_whole_is_a_binomial_share(events, whole):
    result = stats.compare_with_whole(stats.rate(events, 60_000), stats.rate(whole, 100_000))
    limits = scipy_stats.binomtest(events, whole).proportion_ci()
    assert figures(result) == pytest.approx(np.array([events / whole, *limits]) / 0.6)


def test_the_difference_from_a_whole_is_a_part_of_the_difference_from_the_rest():
    area, whole = stats.rate(90, 60_000), stats.rate(130, 100_000)
    result = stats.compare_with_whole(area, whole, by="difference", method="wald")
    limits = confint_poisson_2indep(90, 60_000, 40, 40_000, method="wald", compare="diff")
    assert figures(result) == pytest.approx([20, *(np.array(limits) * 0.4e5)])
    shares = stats.proportion({"A": 9, "B": 3}, {"B": 200, "A": 100})
    both = stats.compare_with_whole(shares, stats.proportion(12, 300))
    assert both.to_frame().value.to_dict() == pytest.approx({"A": 2.25, "B": 0.375})


@pytest.mark.parametrize(
    ("area", "whole", "message"),
    [
        (stats.rate(9, 100), stats.rate(8, 300), "must contain area"),
        (stats.rate(9, 400), stats.rate(18, 300), "must contain area"),
        (stats.proportion(1, 10), stats.proportion(9, 12), "must contain area"),
        (stats.rate(9, 100), stats.proportion(18, 300), "must be one too"),
        (stats.rate(9, 100), stats.published(5, 4, 6), "result of rate"),
        (
            stats.direct_rate([1, 2], [9, 9], [1, 1]),
            stats.direct_rate([3, 4], [20, 20], [1, 3]),
            "same standard",
        ),
    ],
)
def test_a_whole_that_is_not_one(area, whole, message):
    with pytest.raises(InputError, match=message):
        stats.compare_with_whole(area, whole)


@pytest.mark.parametrize("events", [2, 20, 400])
@pytest.mark.parametrize("ratio", [1, 1.8])
def test_coverage_for_adjusted_rates(events, ratio):
    random = np.random.default_rng(11)
    own, rest = np.array([6_000, 2_000, 300]), np.array([3_000, 3_000, 1_500])
    rates = np.array([1, 3, 12]) * events / (own @ [1, 3, 12])
    x, y = random.poisson(own * rates * ratio, (600, 3)), random.poisson(rest * rates, (600, 3))
    area, other, whole = (
        stats.direct_rate(*each, STANDARD, per=1)
        for each in ((x, own), (y, rest), (x + y, own + rest))
    )
    truths = [STANDARD @ (rates * k) for k in (ratio, 1, (own * ratio + rest) / (own + rest))]
    for result, value, truth in (
        (
            stats.direct_rate_difference(area, other),
            area.value - other.value,
            truths[0] - truths[1],
        ),
        (
            stats.compare_with_whole(area, whole, by="difference"),
            area.value - whole.value,
            truths[0] - truths[2],
        ),
        (
            stats.compare_with_whole(area, whole),
            area.value / np.where(whole.value, whole.value, np.nan),
            truths[0] / truths[2],
        ),
    ):
        assert result.value == pytest.approx(value, nan_ok=True)
        assert covers(result, truth) > 0.935
        assert np.array_equal(result.significant, result.p_value < 0.05)


def test_with_one_age_group_the_difference_is_that_of_two_crude_rates():
    one, other = (
        stats.direct_rate([30], [2_000], [1], per=1),
        stats.direct_rate([12], [3_000], [1], per=1),
    )
    wald = confint_poisson_2indep(30, 2_000, 12, 3_000, method="wald", compare="diff")
    assert figures(stats.direct_rate_difference(one, other, method="wald")) == pytest.approx(
        [0.011, *wald]
    )
    (low, _), (_, high) = (
        confint_poisson(30, 2_000, "exact-c"),
        confint_poisson(12, 3_000, "exact-c"),
    )
    mover = stats.direct_rate_difference(one, other)
    assert mover.low == pytest.approx(0.011 - np.hypot(0.015 - low, high - 0.004))


def test_no_events_in_either_adjusted_rate():
    none = stats.direct_rate([0, 0], [900, 100], [1, 1])
    result = stats.direct_rate_difference(none, none)
    assert figures(result) == pytest.approx([0, -none.high, none.high])
    assert (result.p_value, result.notes) == (1, ())


def test_the_stratified_test_and_interval_never_disagree():
    random = np.random.default_rng(12)
    x1, x2 = random.binomial(30, 0.2, (600, 3)), random.binomial(30, 0.07, (600, 3))
    result = stats.mantel_haenszel(x1, 30, x2, 30)
    assert any("borderline" in note for note in result.notes)
    assert np.array_equal(result.significant, (result.low > 1) | (result.high < 1))


def test_repeated_events_and_doubts_carry_over_to_the_whole():
    once = stats.compare_with_whole(stats.rate(30, 600), stats.rate(40, 1_000))
    thrice = (stats.rate(x, n, dispersion=3) for x, n in ((90, 1_800), (120, 3_000)))
    assert figures(stats.compare_with_whole(*thrice)) == pytest.approx(figures(once))
    lopsided = stats.compare_with_whole(
        stats.rate(1, 1_000), stats.rate(101, 1_001_000), by="difference"
    )
    assert lopsided.unconfirmed and lopsided.exact_p_value == pytest.approx(0.19, abs=0.005)
    with pytest.raises(InputError, match="survey"):
        stats.compare_with_whole(stats.proportion(9, 50, design_effect=2), stats.proportion(20, 90))
