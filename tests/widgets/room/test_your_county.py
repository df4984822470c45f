import json
import re

import numpy as np
import pytest
from statsmodels.stats.rates import confint_poisson

from primer import InputError, widgets
from primer.charts.plot import svg
from primer.widgets.room import county_views
from primer.widgets.room.counties import NUMBERS, Counties


@pytest.fixture(scope="module")
def many():
    return Counties.numbered(NUMBERS[:1_500])


def made(births, deaths, next_deaths):
    numbers = tuple(range(1001, 1001 + len(births)))
    counties = Counties(numbers, *(np.array(each, float) for each in (births, deaths, next_deaths)))
    return counties, county_views.Marked(np.zeros(len(births), bool), "")


def test_counties_of_every_size_have_the_one_true_rate_and_years_are_independent(many):
    for deaths in (many.deaths, many.next_deaths):
        for which in (many.births < 1_000, many.births >= 1_000):
            expected = many.births[which].sum() * 0.008
            assert abs(deaths[which].sum() - expected) < 3 * expected**0.5
    assert abs(np.corrcoef(many.rates.value, many.next_rates.value)[0, 1]) < 0.1


def test_those_who_miss_are_those_of_statsmodels_exact_interval(many):
    low, high = confint_poisson(many.deaths, many.births, method="exact-c")
    np.testing.assert_array_equal(many.missed, (low > 0.008) | (high < 0.008))
    assert 0.01 < many.missed.mean() < 0.05


def test_the_sentences_follow_the_counts():
    # 6 in 200 is 30 per 1,000, with an exact lower limit of 2.20 ÷ 200, or 11.0.
    room = made([200, 1_000, 4_000], [6, 8, 30], [1, 9, 33])
    rates = county_views.rates_view(*room).sentence
    assert rates.startswith(
        "County 1001 looks worst, at **30.0 per 1,000**: 6 deaths in 200 births"
    )
    assert "chance" not in county_views.rates_view(*room, told=False).sentence
    for view in (county_views.intervals_view, county_views.funnel_view):
        assert re.match(r"\*\*1 of 3\*\* [^.]*: County 1001\.", view(*room).sentence)
    assert "it had **5.0 per 1,000**. Any program" in county_views.next_year_view(*room).sentence
    assert "come twice" in county_views.next_year_view(*made([200], [4], [5])).sentence
    assert "not above" in county_views.next_year_view(*made([200], [0], [5])).sentence
    tied = made([200, 400, 500], [4, 8, 1], [0, 3, 1])
    assert "(tied with 1 other)" in county_views.rates_view(*tied).sentence
    assert "The 2 counties" in county_views.next_year_view(*tied).sentence


@pytest.mark.parametrize("view", ["rates", "intervals", "funnel"])
def test_the_truth_is_told_only_after_the_decision(view):
    widget = widgets.YourCounty(view=view)
    assert repr(widget) == repr(widgets.YourCounty(view=view))
    widget._act("alarm")
    assert widget.number is None
    for number in NUMBERS[::900]:
        widget.draw(number)
        assert "true" not in json.dumps(widget._view.frame).replace(": true", "")
        assert ("CI" in widget.sentence) == (view != "rates")
        widget._act("alarm")
        assert "same true rate" in widget.sentence and "a false one" in widget.sentence
        assert ("interval" in repr(widget)) <= (view != "rates")
        widget._act("year")
        assert ("Yours went from" in widget.sentence) == (view != "intervals")
    assert "role-mark" in svg(widget._still_spec())


def test_a_county_comes_back_and_a_damaged_memory_is_passed_over():
    widget = widgets.YourCounty()
    for state in [None, {}, {"number": 5, "alarm": True}, {"number": "x", "alarm": 1}]:
        widget._buttons._on_restore(None, {"restore": state}, [])
        assert widget.number is None
    widget._buttons._on_restore(None, {"restore": {"number": 4821, "alarm": False}}, [])
    assert (widget.number, widget.alarm) == (4821, False)


def test_bad_calls_name_their_cause():
    with pytest.raises(InputError, match="view must be 'rates', 'intervals' or 'funnel'"):
        widgets.YourCounty(view="map")
    with pytest.raises(InputError, match="Draw the county's year"):
        widgets.YourCounty().decide(True)
    with pytest.raises(InputError, match="1000 to 9999"):
        widgets.YourCounty().draw(7)
