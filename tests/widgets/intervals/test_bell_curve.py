import pytest
from scipy.stats import norm, poisson

from primer.widgets import BellCurve


def test_the_bell_fits_many_deaths():
    widget = BellCurve(births=12_500, true_rate=8)
    assert (widget.result.low, widget.result.high) == pytest.approx(norm.interval(0.95, 8, 0.8))
    assert f"{poisson.cdf(119, 100) - poisson.cdf(80, 100):.1%} land there" in widget.sentence
    data = widget._answer.plots[0].data
    peak = max(row["y"] for row in data["lines"])
    assert max(bar["y"] for bar in data["bars"]) == pytest.approx(peak, rel=0.01)
    assert not widget._answer.cautions


def test_with_few_deaths_the_bell_spills_below_zero_and_the_bars_do_not():
    widget = BellCurve(births=250, true_rate=8)
    data = widget._answer.plots[0].data
    assert min(row["x"] for row in data["lines"]) < -4
    assert all(bar["x2"] > 0 for bar in data["bars"])
    assert "spills below zero" in repr(widget)
