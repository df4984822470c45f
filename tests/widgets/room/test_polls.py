import json

import pytest

from primer import exercises, widgets
from primer.widgets.room.poll_kinds import poll_of
from primer.widgets.room.polls import summary_rows

UNFIT = [None, True, "<b>", [], {}, [[1], 2], [1e999, 1], float("nan"), ["x", "y"], 10**400]


def predict(truth, **options):
    widget = widgets.CoverageExplorer(expected=5, method="wald")
    return poll_of(widgets.Predict("?", widget, truth=truth, between=(0, 100), on="y", **options))


def read(poll, *responses):
    return poll.read([{"response": each} for each in responses])


def all_slides(poll, rounds):
    slides = [*poll.slides(rounds, revealed=False), *poll.slides(rounds, revealed=True)]
    json.dumps([plot.frame() for slide in slides for plot in slide.plots], allow_nan=False)
    return slides


@pytest.mark.parametrize(
    ("options", "guess", "mistake"),
    [
        ({"truth": 40}, 10, "Too low"),
        ({"truth": (40, 60)}, (48, 52), "Too narrow"),
        ({"truth": (40, 60)}, (10, 900), "Too wide"),
        ({"truth": (40, 60)}, (41, 90), "Upper end too high"),
        ({"truth": (40, 60), "across": (1, 9)}, (90, 10), "Starts too high, ends too low"),
    ],
)
def test_a_guess_is_grouped_by_how_it_misses(options, guess, mistake):
    poll = predict(**options)
    rounds = [read(poll, guess, guess, options["truth"])]
    hidden, shown, chart = all_slides(poll, rounds)
    assert "The answer" not in hidden.sentence + json.dumps(hidden.plots[0].frame())
    assert f"made by 2: **{mistake}.**" in shown.sentence and "**1 of 3**" in shown.sentence
    assert "The middle guess" in chart.plots[0].description
    assert list(summary_rows(poll, rounds))[1] == [1, mistake, "no", 2, 3, "67%"]


def test_every_kind_of_question_takes_no_votes_and_unfit_ones():
    kinds = {exercises.draw(key).kind: key for key in exercises.keys()[:25]}
    assert len(kinds) == 4
    polls = [poll_of(widgets.Exercise(key)) for key in kinds.values()]
    for poll in [*polls, predict(40), predict((40, 60)), poll_of(widgets.YourCounty())]:
        assert read(poll, *[each for each in UNFIT if each is not True]) == []
        assert all(slide.sentence for slide in all_slides(poll, [[], []]))
        assert list(summary_rows(poll, [[]])) == []


@pytest.mark.parametrize("size", [1, 2, 150])
def test_a_room_of_any_size_gets_the_four_pictures_of_its_counties(size):
    poll = poll_of(widgets.YourCounty())
    slides = all_slides(poll, [read(poll, *([1000 + at, at < 1] for at in range(size)))])
    assert [each.name for each in slides[1:]] == ["Rates", "Next year", "Intervals", "Funnel"]
    assert f"**1 of {size}** raised an alarm" in slides[0].sentence


def test_a_goal_is_judged_by_its_measure_as_on_the_learners_page():
    """The goal is a power of 80% to 90%, and the settings are numbers of births."""
    poll = poll_of(widgets.Exercise("07-enough-births"))
    rows = summary_rows(poll, [read(poll, 85, 100, 3_000, 9_000)])
    counts = {row[1]: row[3] for row in rows}
    assert counts == {"Meets the goal": 1, "Set too low": 2, "Set too high": 1}


def test_an_exercises_chart_has_a_slide_of_its_own_at_each_stage():
    poll = poll_of(widgets.Exercise("11-read-a-funnel"))
    slides = all_slides(poll, [read(poll, poll.options[0])])
    assert [(bool(each.bars), bool(each.plots)) for each in slides] == [(1, 0), (0, 1)] * 2
    assert ["The answer" in each.sentence for each in slides] == [False, False, True, True]


def test_every_guess_that_is_drawn_at_the_edge_is_counted():
    poll = predict(40)
    [slide] = poll.slides([read(poll, -1e6, 40), read(poll, 1e6)], revealed=False)
    assert "2 guesses off the scale" in slide.sentence
