import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.stats.rates import confint_poisson

from primer import stats

METHODS = list(stats.methods("rate"))
LEVELS = (0.8, 0.95, 0.998)
COUNTS = np.random.default_rng(7).geometric(0.02, 300)


def test_utahs_example():
    assert str(stats.rate(7, 722, per=1_000)) == "9.7 per 1,000 (95% CI 3.9 to 20.0)"


@pytest.mark.parametrize(
    ("events", "method", "printed"),
    [
        # NBDPN's table (from Diem and Lentner) and its California examples.
        (0, "exact", "0.0000 to 3.6889"),
        (1, "exact", "0.0253 to 5.5716"),
        (29, "exact", "19.4218 to 41.6488"),
        (73, "byar", "57.22 to 91.79"),
        (320, "byar", "285.89 to 357.05"),
    ],
)
def test_published_limits(events, method, printed):
    decimals = len(printed.rpartition(".")[2])
    assert stats.count(events, method=method).limits_text(decimals) == printed


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize(
    ("ours", "theirs"), [("exact", "exact-c"), ("score", "score"), ("wald", "wald")]
)
def test_against_statsmodels(ours, theirs, level):
    population = np.random.default_rng(8).integers(500, 10**7, len(COUNTS))
    result = stats.rate(COUNTS, population, per=1, method=ours, confidence=level).clipped()
    expected = confint_poisson(COUNTS, population, method=theirs, alpha=1 - level)
    np.testing.assert_allclose([result.low, result.high], np.maximum(expected, 0), rtol=1e-9)


def chance_of_at_most(events, mean):
    return mpmath.gammainc(events + 1, mean, regularized=True) if events >= 0 else 0


@pytest.mark.parametrize("level", LEVELS)
def test_mid_p_limits_leave_the_right_tails(level):
    counts = [0, 1, *COUNTS[:30].tolist()]
    for x, result in zip(
        counts, stats.count(counts, method="mid-p", confidence=level), strict=True
    ):
        at_low, at_high = (
            float(chance_of_at_most(x, mean) + chance_of_at_most(x - 1, mean)) / 2
            for mean in (result.low, result.high)
        )
        assert at_high == pytest.approx((1 - level) / 2, rel=1e-9)
        assert 1 - at_low == pytest.approx((1 - level) / 2, rel=1e-9) if x else result.low == 0


@pytest.mark.parametrize("level", LEVELS)
def test_byar_is_wilson_and_hilfertys_chi_square(level):
    z = mpmath.sqrt(2) * mpmath.erfinv(level)

    def half_chi_square(freedom, z):
        spread = mpmath.mpf(2) / (9 * freedom)
        return max(float(freedom * (1 - spread + z * mpmath.sqrt(spread)) ** 3 / 2), 0)

    for x in COUNTS[:40].tolist():
        result = stats.count(x, method="byar", confidence=level)
        expected = half_chi_square(2 * x, -z), half_chi_square(2 * x + 2, z)
        assert (result.low, result.high) == pytest.approx(expected)


@pytest.mark.parametrize("events", [19_998, 19_999, 20_000, 345_678])
@pytest.mark.parametrize("level", [0.95, 0.9999])
def test_exact_limits_stay_exact_for_large_counts(events, level):
    result, tail = stats.count(events, confidence=level), (1 - level) / 2
    assert float(chance_of_at_most(events, result.high)) == pytest.approx(tail, rel=1e-8)
    assert float(1 - chance_of_at_most(events - 1, result.low)) == pytest.approx(tail, rel=1e-8)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("extra", [3, 2.5, 1e9, np.nan], ids=["whole", "part", "huge", "missing"])
def test_long_arrays_equal_scalars(method, extra):
    counts = np.array([0, extra, *COUNTS])
    together = stats.count(counts.reshape(2, -1), method=method)
    alone = [stats.count(x, method=method) for x in counts[:12]]
    np.testing.assert_allclose(together.low[0, :12], [each.low for each in alone], rtol=1e-12)
    np.testing.assert_allclose(together.high[0, :12], [each.high for each in alone], rtol=1e-12)


@given(st.integers(0, 10**7), st.sampled_from(METHODS), st.floats(0.6, 0.99))
def test_limits_are_in_order_and_widen_with_the_level(events, method, level):
    narrow, wide = (
        stats.count(events, method=method, confidence=c) for c in (level, level + 0.009)
    )
    assert wide.low <= narrow.low <= events <= narrow.high <= wide.high


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("events", [0, 1, 7, 320])
def test_the_working_reaches_the_result(method, events):
    result = stats.rate(events, 722, per=1_000, method=method)
    in_events = stats.count(events, method=method)
    assert f"{events} ÷ 722 × 1,000" in str(result.working[0])
    for side, limit in (("Lower", in_events.low), ("Upper", in_events.high)):
        last = [step for step in in_events.working if step.label.startswith(side)][-1]
        assert last.value == pytest.approx(limit)
    assert [step.value for step in result.working[-2:]] == [result.low, result.high]


def test_wald_says_when_it_fails():
    assert "collapses" in stats.rate(0, 500, method="wald").notes[0]
    negative = stats.count(1, method="wald")
    assert negative.low < 0 and "impossible" in negative.notes[0]
    assert negative.clipped().low == 0 and negative.clipped().notes == negative.notes


def test_rows_without_a_result_leave_the_others_alone():
    result = stats.rate([7, 0, None, 117.93], [722, 0, 50, 9_000], per=1_000)
    assert result[0] == stats.rate(7, 722, per=1_000) and result[0].notes == ()
    assert np.isnan([result.value[1:3], result.low[1:3], result.high[1:3]]).all()
    reasons = result.notes_by_row()
    assert "denominator is 0" in reasons[1] and "missing" in reasons[2]
    assert "not a whole number" in reasons[3] and result.low[3] > 0


def test_limits_of_a_huge_count_hold_in_the_far_tail():
    # The series that stands in for SciPy here, against the density integrated by mpmath.
    events, low = 10**8, stats.count(10**8, confidence=0.999998).low
    with mpmath.workdps(30):
        scale = mpmath.loggamma(events)
        steps = mpmath.linspace(low - 60_000, low, 7)
        chance = mpmath.quad(lambda t: mpmath.exp((events - 1) * mpmath.log(t) - t - scale), steps)
    assert float(chance) == pytest.approx(1e-6, rel=1e-6)
