import math

import pytest
from statsmodels.stats.proportion import proportion_confint

from primer.widgets import SurveyExplorer


def test_the_finite_population_correction_is_utahs():
    result = SurveyExplorer(events=65, total=500, population_size=600, method="wald").result
    error = 100 * math.sqrt(0.13 * 0.87 / 500 * (1 - 500 / 600))
    assert result.high == pytest.approx(13 + 1.959964 * error)


def test_a_design_effect_of_two_halves_the_sample():
    widget = SurveyExplorer(events=60, total=500, design_effect=2, population_size=1e12)
    limits = [100 * each for each in proportion_confint(30, 250, method="wilson")]
    assert [widget.result.low, widget.result.high] == pytest.approx(limits)
    assert "simple random sample of about 250 people" in widget.sentence


def test_a_census_has_no_sampling_error_but_says_nothing_of_risk():
    widget = SurveyExplorer(events=5, total=500, population_size=500)
    assert widget.result.width == 0
    assert "describes only these 500 people" in repr(widget)


def test_a_sample_cannot_outgrow_its_population():
    problem = SurveyExplorer(total=500, population_size=400).problem
    assert "“Sample size” cannot be more than “Population size”" in problem


def test_a_lesson_has_two_bars_and_its_slider_never_gives_an_error():
    widget = SurveyExplorer(controls=["population_size"])
    for widget.population_size in SurveyExplorer.population_size.stops:
        assert len(widget._answer.plots[0].data["intervals"]) == 2
    widget.population_size = 600
    low, high = proportion_confint(65, 500, method="wilson")
    assert f"population's size: {low:.1%} to {high:.1%}" in repr(widget)
