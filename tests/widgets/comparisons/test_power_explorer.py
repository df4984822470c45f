import numpy as np
import pytest
from scipy.stats import binom, poisson

from primer.widgets import PowerExplorer


def summed_power(mean1, mean2):
    """The exact test of two equal populations, tried on every pair of counts."""
    x1, x2 = np.meshgrid(np.arange(300), np.arange(300))
    significant = binom.cdf(np.minimum(x1, x2), x1 + x2, 0.5) < 0.025
    return (poisson.pmf(x1, mean1) * poisson.pmf(x2, mean2))[significant].sum()


def test_each_bar_is_the_sum_over_all_outcomes():
    widget = PowerExplorer(rate1=12, rate2=7, population=1_000, per=1_000)
    powers = [summed_power(12 * years, 7 * years) for years in (1, 3, 5, 10)]
    bars = [row["y"] / 100 for row in widget._answer.plots[0].data["bars"]]
    assert bars == pytest.approx(powers, abs=1e-6)
    assert "counts average 12 and 7" in widget.sentence
    assert f"{powers[0]:.0%} of the time. That is its power." in widget.sentence
    assert "miss this real difference" in repr(widget)


def test_equal_rates_give_false_alarms_and_no_power():
    widget = PowerExplorer(rate1=10, rate2=10, population=2_000)
    assert widget.result.value == pytest.approx(summed_power(20, 20), abs=1e-6)
    assert "false alarm" in widget.sentence
    assert "power" not in widget.sentence and "real difference" not in repr(widget)


def test_a_chance_is_never_rounded_to_a_certainty():
    assert "over 99% of the time" in PowerExplorer(population=1_000_000).sentence
    assert "under 1% of the time" in PowerExplorer(population=10).sentence


def test_power_short_of_the_aim_is_never_rounded_up_to_it():
    assert 0.795 < summed_power(20 * 2.48, 10 * 2.48) < 0.8
    assert "80%" not in PowerExplorer(rate1=20, rate2=10, population=2_480).sentence
