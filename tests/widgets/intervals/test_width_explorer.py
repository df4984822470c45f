from statsmodels.stats.rates import confint_poisson

from primer.widgets import WidthExplorer


def limits(events, births, alpha=0.05):
    low, high = confint_poisson(events, births / 1_000, method="exact-c", alpha=alpha)
    return f"{low:.1f} to {high:.1f}, width {high - low:.1f}"


def test_more_events():
    widget = WidthExplorer(events=20, population=1_900)
    assert "width is 93% of the rate" in widget.sentence
    for times in (1, 2, 4, 16):
        assert f"{20 * times} events: {limits(20 * times, 1_900 * times)}" in repr(widget)


def test_other_levels_take_in_the_chosen_one():
    widget = WidthExplorer(compare="levels", confidence=0.998)
    for level in (80, 95, 99.8):
        assert f"{level}%: {limits(20, 1_900, 1 - level / 100)}" in repr(widget)
    assert "no more than 0.2% of the time" in widget.sentence
