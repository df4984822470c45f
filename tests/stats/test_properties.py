"""What must hold for every method, on every small table and on seeded large ones."""

import itertools
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from primer import stats
from tests.stats.examples import SMOKERS, has_note, random_tables, with_methods

SMALL = [
    (x1, n1, x2, n2)
    for n1, n2 in ((1, 1), (4, 9), (30, 3))
    for x1, x2 in itertools.product({0, 1, n1 // 2, n1 - 1, n1}, {0, 1, n2 // 2, n2})
]
LARGE = [(3, 1e9, 1e6, 1e9), (1e8, 3e8, 1.0002e8, 3e8), (1, 10, 1, 1e8), (117.93, 900, 80.5, 800)]
TABLES = np.concatenate([np.transpose(SMALL), random_tables(3), np.transpose(LARGE)], axis=1)
TWO_GROUPS = with_methods(
    stats.rate_difference,
    stats.rate_ratio,
    stats.proportion_difference,
    stats.proportion_ratio,
    stats.odds_ratio,
    stats.direct_rate_ratio,
)
ONE_GROUP = with_methods(
    stats.count,
    stats.rate,
    stats.proportion,
    stats.direct_rate,
    stats.indirect_ratio,
    stats.indirect_rate,
    stats.mean_from_summary,
)


def adjusted(x, n, **options):
    events, population = np.stack([x // 3, x - x // 3], -1), np.stack([n * 2, n], -1)
    return stats.direct_rate(events, population, [3, 7], **options)


def compare(function, x1, n1, x2, n2, **options):
    if function is stats.direct_rate_ratio:
        return function(adjusted(x1, n1), adjusted(x2, n2), **options)
    return function(x1, n1, x2, n2, **options)


def estimate(function, x, n, **options):
    if function is stats.direct_rate:
        return adjusted(x, n, **options)
    arguments = {
        stats.count: (x,),
        stats.proportion: (x, np.maximum(n, 2)),
        stats.indirect_rate: (x, n, 12.5),
        stats.mean_from_summary: (x, 3, n + 1),
    }
    return function(*arguments.get(function, (x, n)), **options)


def assert_agreement(result):
    excludes = (result.low > result.null) | (result.high < result.null)
    exact = (
        np.less(result.exact_p_value, 1 - result.confidence) if np.any(result.unsuitable) else False
    )
    withheld = (excludes | exact) & result.unsuitable
    np.testing.assert_array_equal(
        (result.p_value >= 0) & (result.p_value <= 1), np.logical_not(withheld)
    )
    np.testing.assert_array_equal(result.significant, np.where(result.unsuitable, exact, excludes))
    np.testing.assert_array_equal(result.p_value < 1 - result.confidence, excludes & ~withheld)


def assert_ordered_and_nested(results):
    for result in results:
        assert np.all(result.low <= result.high)
        assert not np.any((result.low > result.value) | (result.value > result.high))
    for narrow, wide in itertools.pairwise(results):
        assert np.all((wide.low <= narrow.low) & (narrow.high <= wide.high))


@TWO_GROUPS
def test_comparisons_are_ordered_nested_and_agree_with_their_tests(function, method):
    results = [compare(function, *TABLES, method=method, confidence=c) for c in (0.8, 0.95, 0.9999)]
    assert_ordered_and_nested(results)
    for result in results:
        assert_agreement(result)


@ONE_GROUP
def test_estimates_are_ordered_and_nested(function, method):
    levels = (0.8, 0.95, 0.998)
    assert_ordered_and_nested(
        [estimate(function, *TABLES[:2], method=method, confidence=c) for c in levels]
    )


@TWO_GROUPS
def test_the_p_value_is_the_level_at_which_a_limit_touches_the_null(function, method):
    for table in zip(*random_tables(4, rows=10), strict=True):
        p_value = compare(function, *table, method=method).p_value
        if 1e-6 < p_value < 0.9:
            result = compare(function, *table, method=method, confidence=1 - p_value)
            nearest = min(abs(result.low - result.null), abs(result.high - result.null))
            assert nearest < 1e-7 * result.width
            assert_agreement(result)


@TWO_GROUPS
def test_swapping_the_groups_mirrors_the_result(function, method):
    one, other = (compare(function, *t, method=method) for t in (TABLES, TABLES[[2, 3, 0, 1]]))
    mirror = np.negative if one.null == 0 else np.reciprocal
    with np.errstate(divide="ignore"):
        mirrored = [*mirror([other.value, other.high, other.low]), other.p_value]
    np.testing.assert_allclose([one.value, one.low, one.high, one.p_value], mirrored, 1e-6, 1e-12)


@TWO_GROUPS
def test_arrays_equal_scalars_and_every_row_has_working(function, method):
    whole = compare(function, *TABLES, method=method)
    for row, table in zip(whole, TABLES.T, strict=True):
        alone = compare(function, *table, method=method)
        numbers = [[each.value, each.low, each.high, each.p_value] for each in (row, alone)]
        np.testing.assert_allclose(*numbers, rtol=1e-8, atol=1e-14)
        assert (row.notes, row.significant) == (alone.notes, alone.significant)
        assert not {"nan", "unknown"} & set(f"{row} {row.working}".split())


@ONE_GROUP
def test_arrays_of_estimates_equal_scalars(function, method):
    x, n = TABLES[:2, ::3]
    for row, *own in zip(estimate(function, x, n, method=method), x, n, strict=True):
        alone = estimate(function, *own, method=method)
        np.testing.assert_allclose([row.low, row.high], [alone.low, alone.high], rtol=1e-9)
        assert len(row.working) == len(alone.working) > 0


@TWO_GROUPS
def test_rows_without_a_result_leave_the_others_alone(function, method):
    x, n = np.array([14, np.nan, 0]), np.array([158, 158, 0])
    result = compare(function, x, n, np.array(48), np.array(842), method=method)
    assert result[0].low == pytest.approx(compare(function, *np.array(SMOKERS), method=method).low)
    for row, reason in ((result[1], "missing"), (result[2], "denominator is 0")):
        assert np.isnan([row.value, row.low, row.high, row.p_value]).all()
        assert not row.significant
        assert has_note(row, reason)


@TWO_GROUPS
def test_the_working_reaches_the_result(function, method):
    result = compare(function, *np.array(SMOKERS), method=method)
    shown = [step.value for step in result.working if step.value is not None]
    for number in (result.value, result.low, result.high, result.p_value):
        assert pytest.approx(number) in shown


@ONE_GROUP
@pytest.mark.parametrize("against", [stats.benchmark_difference, stats.benchmark_ratio])
def test_a_benchmark_is_significant_exactly_outside_the_interval(function, method, against):
    result = estimate(function, *TABLES[:2], method=method, confidence=0.9)
    for limit, nudge in itertools.product((result.low, result.high), (0.3, 0.9999, 1.0001, 3)):
        benchmark = np.clip(limit * nudge, 1e-9, result.unit.most)
        comparison = against(result, benchmark)
        assert_agreement(comparison)
        outside = (benchmark < result.low) | (benchmark > result.high)
        np.testing.assert_array_equal(
            comparison.significant[~result.unsuitable], outside[~result.unsuitable]
        )


@ONE_GROUP
def test_a_benchmark_on_a_limit_is_not_significant(function, method):
    result = estimate(function, *random_tables(5)[:2], method=method)
    inside = result.high < result.unit.most
    comparison = stats.benchmark_difference(result[inside], result.high[inside])
    assert_agreement(comparison)
    np.testing.assert_allclose(comparison.p_value, 0.05)


@ONE_GROUP
def test_a_benchmark_at_the_end_of_the_range(function, method):
    result = estimate(function, *TABLES[:2], method=method)
    for benchmark in {0, 100 if function is stats.proportion else 0}:
        assert_agreement(stats.benchmark_difference(result, benchmark))


def calls(x, n):
    """One call of every calculation, with one row for each of ``x`` and ``n``."""
    table, rate = (x, n, 48, 842), stats.rate(x, n)
    years, sizes = pd.DataFrame({"0-44": x, "45+": x + 1}), pd.DataFrame({"0-44": n, "45+": n})
    direct, pooled = stats.direct_rate(years, sizes, "us2000"), stats.pool(years, sizes)
    expected = stats.expected_events(years * 10, [1, 2], 100)
    for name in ("difference", "ratio"):
        yield getattr(stats, f"rate_{name}")(*table)
        yield getattr(stats, f"proportion_{name}")(*table)
        yield getattr(stats, f"benchmark_{name}")(rate, 500)
        yield stats.compare_pools(pooled, pooled[0], by=name)
    yield from (direct, pooled, expected, stats.pool(years, average=True), stats.mean(years))
    yield from (stats.odds_ratio(*table), stats.direct_rate_ratio(direct, direct[0]))
    yield from (stats.attributable_risk(*table), stats.attributable_cases(*table))
    yield stats.population_attributable_fraction(*table)
    yield stats.attributable_fraction_from_ratio(x, 2)
    yield stats.attributable_fraction_from_ratio(x, stats.rate_ratio(*SMOKERS))
    yield from (stats.indirect_ratio(x, expected), stats.indirect_rate(x, expected, 9))
    yield from (stats.overlap(rate, rate[0]), stats.overlap(direct, pooled, z=1.41))
    yield from (
        stats.birth_prevalence(x, n),
        stats.infant_mortality(x, n),
        stats.stratum_rates(x, n),
    )
    yield from (
        stats.prevalence_from_incidence(x, 2),
        stats.rule_of_three(x),
        stats.poisson_factors(x),
    )
    yield from (
        stats.power(x, n, 5, n, per=100),
        stats.power(x, n, 5, per=100),
        stats.events_needed(x),
    )
    yield from (stats.funnel_limits(x, n, per=100), stats.false_alarm_chance(x))
    yield from (stats.adjust_p_values(stats.rate_ratio(*table)), stats.published(x, x - 1, x + 2))
    yield stats.mean_from_summary(x, 2, n)


PLACES = ["Ash", "Birch", "Cedar"]


@pytest.mark.parametrize(
    "result", list(calls(pd.Series([14, 3, None], PLACES), pd.Series([158, 90, 70], PLACES)))
)
def test_every_result_keeps_its_labels_explains_itself_and_pickles(result):
    frame = result.to_frame()
    assert list(frame.index) == PLACES
    assert not any(column.startswith("_") for column in frame)
    assert str(result).startswith("Ash: ")
    assert str(result._repr_html_()).count("<br>") >= 3
    assert not {"nan", "unknown"} & set(f"{result} {result.working}".split())
    assert len(result[1].working) > 1
    assert (str(result[2]), bool(result[2].notes)) == ("no result", True)
    copy = pickle.loads(pickle.dumps(result))
    assert (copy, str(copy[1].working)) == (result, str(result[1].working))


def test_the_arithmetic_loads_nothing_heavy():
    script = """
import sys
from primer import stats
stats.direct_rate([1, 2], [90, 80], "us2000", ages=["0-44", "45+"], method="mid-p").working
stats.rate_difference(7, 900, 8, 700), stats.odds_ratio(7, 900, 8, 700), stats.power(9, 900, 5)
print(*{"pandas", "altair", "IPython", "ipywidgets", "scipy.stats"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""
