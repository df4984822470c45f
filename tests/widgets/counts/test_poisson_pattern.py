import numpy as np
import pytest
from scipy.stats import poisson

from primer.widgets import PoissonPattern


def marks(widget, kind):
    return widget._answer.plots[0].data[kind]


def test_the_sentence_gives_the_poisson_chances():
    widget = PoissonPattern(births=1_000, true_rate=8, events=12)
    assert widget.usual == poisson.interval(0.95, 8) == (3, 14)
    assert f"{poisson.cdf(14, 8) - poisson.cdf(2, 8):.1%} of years have 3 to 14" in widget.sentence
    assert f"12 or more comes in {poisson.sf(11, 8):.1%} of years" in widget.sentence


@pytest.mark.parametrize(("births", "events"), [(100, 2), (2_500, 30), (20_000, 171)])
def test_every_year_is_in_the_pile_and_the_bad_ones_are_past_the_line(births, events):
    widget = PoissonPattern(births=births, events=events, years=500)
    bars = marks(widget, "bars")
    assert sum(bar["y"] for bar in bars) == 500
    bad = sum(bar["y"] for bar in bars if bar["x"] > events - 0.5)
    assert bad == np.sum(widget.result >= events) > 0
    assert f"in {bad:.0f} of 500" in widget.sentence


def test_the_pile_grows_toward_the_dots():
    widget = PoissonPattern(years=5_000)
    dots = {dot["x"]: dot["y"] for dot in marks(widget, "points")}
    assert dots[20] == pytest.approx(5_000 * poisson.pmf(20, 20))
    heights = [bar["y"] for bar in marks(widget, "bars")]
    assert heights == pytest.approx(list(dots.values()), abs=60)
