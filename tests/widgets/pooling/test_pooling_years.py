import pytest
from statsmodels.stats.rates import confint_poisson

from primer.widgets import PoolingYears


def periods(widget):
    return widget._answer.plots[0].data["whiskers"]


def test_the_last_period_is_the_sum_of_its_years():
    yearly = [row["y"] for row in PoolingYears(years=1)._answer.plots[0].data["points"]]
    widget = PoolingYears(years=4)
    limits = confint_poisson(round(sum(yearly[-4:])), 4, method="exact-c")
    assert (widget.result.low, widget.result.high) == pytest.approx(limits)
    assert (periods(widget)[-1]["y"], periods(widget)[-1]["y2"]) == pytest.approx(limits)
    assert [row["x"] for row in periods(widget)] == [5.5, 9.5, 13.5]
    assert "Years 1 to 3 are left out" in repr(widget)


def test_it_warns_of_blurring_only_when_the_truth_changed_within_the_period():
    assert "true rate ran" not in repr(PoolingYears(years=3))
    assert "The true rate ran from 6 to 12" in repr(PoolingYears(years=4))
    assert "true rate ran" not in repr(PoolingYears(years=15, change="none"))


def test_rolling_periods_stretch_one_bad_year_over_five():
    widget = PoolingYears(change="outbreak", years=5, rolling=True, births=1_000_000)
    assert [row["x"] for row in periods(widget) if row["y"] > 7] == [6, 7, 8, 9, 10]
    assert "share 4 of their 5 years" in repr(widget)


def test_the_yearly_average_is_as_mccandless_and_oliva_print_it():
    widget = PoolingYears(view="three", events1=10, events2=8, events3=15, measure="average")
    assert widget.sentence.endswith("average is 11 a year (95% CI 7.6 to 15.4).")
    widget.measure = "total"
    assert widget.sentence.endswith("total is 33 (95% CI 22.7 to 46.3).")


def test_it_warns_of_averaging_only_when_that_would_mislead():
    widget = PoolingYears(view="three", measure="rate")
    assert "simple average" not in repr(widget)
    widget._examples.label = "A clinic that grew fast"
    assert widget.result.value == pytest.approx(6)
    assert "percentages would give 10.8%" in repr(widget)


def test_an_impossible_year_is_named():
    assert "“Year 2 events” cannot be more" in PoolingYears(view="three", events2=199).problem


def test_the_sentence_can_follow_the_bad_year():
    widget = PoolingYears(change="outbreak", years=5, rolling=True, births=20_000, focus="worst")
    assert widget.result.low < 18 < widget.result.high
    assert widget.sentence.startswith("The worst simulated year, 8,")
    assert widget.sentence.endswith("5 of 11 periods (◆), drawn at years 6 to 10.")
    widget.rolling = False
    assert widget.worst_periods == [8]
    widget.set(years=7, change="fall", births=1e9)
    assert widget.sentence.endswith("It is in no period.")


def test_the_sentence_says_whether_the_present_rate_is_held():
    assert "holds the last year's true rate, 12" in PoolingYears(years=3).sentence
    assert "misses the last year's true rate, 12" in PoolingYears(years=15).sentence
