import numpy as np
import pytest
from scipy.stats import norm, poisson

from primer.stats.sampling import CountPattern, bell_shaped_values

AVERAGES = [1e-5, 0.02, 0.5, 8, 20, 1e6, *np.random.default_rng(2).lognormal(2, 2, 40)]


def test_the_chances_are_scipys():
    for expected in AVERAGES:
        pattern = CountPattern(expected)
        low, high = pattern.usual()
        assert (low, high) == poisson.interval(0.95, expected), expected
        inside = poisson.cdf(high, expected) - poisson.cdf(low - 1, expected)
        assert pattern.between(low, high) == pytest.approx(inside)
        assert pattern.between(low - 0.4, high + 0.4) == pytest.approx(inside)
        assert pattern.at_least(high) == pytest.approx(poisson.sf(high - 1, expected))
        assert pattern.bell(high) == pytest.approx(norm.pdf(high, expected, expected**0.5))


def test_the_bins_hold_nearly_every_count_and_split_where_asked():
    for expected in AVERAGES:
        pattern, cut = CountPattern(expected), round(expected) + 1
        edges = pattern.bin_edges(through=cut)
        assert cut - 0.5 in edges and len(edges) < 64
        assert np.diff(pattern.at_most(edges)).sum() > 0.9999


@pytest.mark.parametrize("total", [2, 5, 100])
def test_invented_values_have_the_mean_and_spread_asked_for(total):
    values = bell_shaped_values(3_300, 500, total)
    assert (len(values), values.mean(), values.std(ddof=1)) == pytest.approx((total, 3_300, 500))
