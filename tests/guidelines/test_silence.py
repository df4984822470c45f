"""A guideline says only what its document says, and no verdict is surer than its method."""

import itertools

import numpy as np
import pytest
from scipy import stats as scipy_stats

from primer.guidelines import KEYS, define, get

FEW = np.arange(20)
SMALL_COUNTS = {
    "count": (FEW,),
    "rate": (FEW, 1_500),
    "proportion": (FEW, 1_500),
    "direct_rate": (np.stack([FEW, 0 * FEW], -1), [900, 900], [1, 1]),
    "indirect_ratio": (FEW, 8),
    "indirect_rate": (FEW, 8, 100),
    "compare_rates": (FEW, 1_500, 50, 1_500),
    "compare_proportions": (FEW, 1_500, 50, 1_500),
    "compare_with_benchmark": (FEW, 1_500, 500),
}


def test_a_count_under_20_goes_unflagged_only_where_a_document_has_a_rule_that_says_so():
    unflagged = {
        (key, kind)
        for key, (kind, numbers) in itertools.product(KEYS, SMALL_COUNTS.items())
        if "report" in getattr(get(key), kind)(*numbers).status
    }
    assert unflagged == {
        *(("nchs", kind) for kind in ("count", "rate", "proportion", "direct_rate")),
        *(("wonder-2024", kind) for kind in ("count", "rate", "direct_rate")),
        ("fhop", "compare_proportions"),
        ("ohid", "direct_rate"),
    }


@pytest.mark.parametrize("key", ["utah", "nbdpn", "ohid", define("Ours", smallest_denominator=9)])
def test_where_a_document_is_silent_the_caution_is_the_primers(key):
    rulings = get(key).rate([1, 19, 20], 1_500)
    assert rulings.status.tolist() == ["caution", "caution", "report"]
    assert set(rulings.status_from) == {"primer"} and set(rulings.method_from) == {"guideline"}
    assert all("sets no rule" in reason for reason in rulings.reason)
    assert get(key).is_silent_on("rate") and "no rule on privacy" in get(key).reminders[0]


def test_a_guidelines_own_rule_is_credited_to_it():
    assert get("north-carolina").rate(1, 1_500).status_from == "guideline"
    assert get("north-carolina").proportion(99, 100).status_from == "primer"
    assert get("nbdpn").indirect_ratio(30, 20).method_from == "primer"
    assert not get("utah").is_silent_on("direct_rate") and not get("fhop").is_silent_on("rate")
    assert not get("utah").is_silent_on("compare_rates")


@pytest.mark.parametrize("kind", ["proportion", "rate"])
def test_a_small_remainder_is_as_private_as_a_small_count(kind):
    rulings = getattr(define("Ours", private_under=6), kind)([2, 174, 175, 178, 180], 180)
    assert rulings.count_withheld.tolist() == [True, False, True, True, False]
    assert rulings.status[3] == "withhold" and np.isnan(rulings.inputs["events"][3])
    assert rulings.reason[0] == rulings.reason[3]


def test_a_small_remainder_is_private_in_a_comparison_but_an_expected_count_leaves_none():
    ours = define("Ours", private_under=6)
    pair = ours.compare_proportions(50, 100, 178, 180)
    assert pair.count_withheld and pair.inputs["events1"] == 50 and np.isnan(pair.inputs["events2"])
    assert ours.compare_with_benchmark(178, 180, 90, measure="proportion").count_withheld
    assert not ours.indirect_ratio(178, 180).count_withheld


def test_a_pooled_comparison_asks_for_its_years_to_be_stated():
    assert "Say which years" in get("fhop").compare_rates(33, 9_000, 60, 9_000, years=3).reason
    assert "Even pooled" in get("fhop").compare_rates(15, 9_000, 60, 9_000, years=3).reason


@pytest.mark.parametrize("key", ["north-carolina", "nchs-cmf"])
@pytest.mark.parametrize(
    ("numbers", "exact"),
    [
        ((0, 500, 10, 2_000), "shows no significant difference"),
        ((0, 500, 0, 900), "shows no significant difference"),
        ((3, 100, 100, 1_000_000), "is significant"),
    ],
)
def test_a_formula_that_fails_gives_no_verdict(key, numbers, exact):
    ruling = get(key).compare_rates(*numbers)
    assert ruling.significant is None and ruling.result.verdict == "no verdict"
    assert np.isnan(ruling.result.p_value) and ruling.figure_text().endswith("no verdict)")
    assert ruling.reason.endswith(f"{exact}.")
    assert "statistically significant" not in repr(ruling.result.working)


def test_a_benchmark_gets_no_verdict_from_an_impossible_interval():
    ruling = define("Ours", rate_method="wald").compare_with_benchmark(1, 398, 1_003.3)
    assert ruling.significant is None and "significantly lower" not in ruling.reason


@pytest.mark.parametrize("key", ["north-carolina", "nbdpn", "nchs-cmf", "fhop"])
def test_a_verdict_on_two_rates_says_when_the_exact_test_disagrees(key):
    random = np.random.default_rng(4)
    x1, x2 = random.integers(4, 130, (2, 1_500))
    n1, n2 = 1e8, 1e8 * x2 / x1 * random.uniform(0.5, 2, 1_500)
    rulings = get(key).compare_rates(x1, n1, x2, n2, overlap_z=1.41)
    toss = scipy_stats.binom(x1 + x2, n1 / (n1 + n2))
    exact = 2 * np.minimum(toss.cdf(x1), toss.sf(x1 - 1))
    doubted = np.equal(rulings.significant, True) & (exact >= 1 - rulings.result.confidence)
    assert doubted.any() and (rulings.exact_disagrees == doubted).all()
    assert [("exact test is not" in reason) for reason in rulings.reason] == doubted.tolist()
    assert "not by the exact test" in rulings[int(doubted.argmax())].figure_text()


def test_other_approximate_verdicts_say_so_too():
    assert 2 * scipy_stats.fisher_exact([[5, 15], [10, 110]], "greater").pvalue > 0.05
    assert get("fhop").compare_proportions(5, 20, 10, 120).exact_disagrees
    assert 2 * scipy_stats.poisson.cdf(21, 31) > 0.05
    assert get("utah").indirect_ratio(21, 31).exact_disagrees
    assert 2 * scipy_stats.binom.sf(0, 20, 0.005) > 0.05
    assert get("ohid").compare_with_benchmark(1, 20, 0.5, measure="proportion").exact_disagrees
