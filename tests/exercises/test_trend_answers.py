"""Answers of chapters 13 and 14, worked out afresh from what the learner is shown."""

import re

import pytest

from primer import exercises, widgets


def shown(question):
    return [
        float(each) for each in re.findall(r"-?\d+(?:\.\d+)?", question.prompt.replace(",", ""))
    ]


@pytest.mark.parametrize("seed", range(6))
def test_the_sums(seed):
    question = exercises.draw("13-carry-forward", seed=seed)
    rate, _, change, years = shown(question)
    change *= -1 if "falls" in question.prompt else 1
    assert question.answer == pytest.approx(rate * (1 + change / 100) ** years)
    question = exercises.draw("14-smoothed-rate", seed=seed)
    own, _, state, weight = shown(question)
    assert question.answer == pytest.approx(state + weight * (own - state))


@pytest.mark.parametrize("seed", range(12))
def test_the_conclusion_follows_from_the_interval(seed):
    question = exercises.draw("13-read-a-trend", seed=seed)
    low, high = shown(question)[2:4]
    level = "level" if max(-low, high) < 2 else "cannot tell"
    assert ("rising" if low > 0 else "falling" if high < 0 else level) in question.right.text
    question = exercises.draw("13-two-methods", seed=seed)
    low, high = shown(question)[-2:]
    assert ("risen" if low > 0 else "fallen" if high < 0 else "no clear") in question.right.text
    question = exercises.draw("13-latest-year", seed=seed)
    low, high = shown(question)[-2:]
    assert ("higher" if low > 1 else "lower" if high < 1 else "within") in question.right.text


def test_the_goal_is_marked_by_what_its_widget_shows():
    goal = exercises.draw("13-enough-years")
    for years, met in ((goal.answer - 1, False), (goal.answer, True)):
        widget = widgets.SimulatedTrends(**{**goal.start, "years": years})
        assert (int(re.search(r"in (\d+)%", widget.sentence)[1]) >= 80) == met
