import json

import pytest

from primer import InputError, widgets
from primer.charts.plot import still_spec, svg

QUESTION = "There were 7 deaths in 722 births. What then?"


def ask(**options):
    widget = widgets.RateExplorer(events=7, population=722, per=1_000, controls=["events"])
    usual = {"truth": lambda widget: widget.result, "between": (0, 30), "unit": "per 1,000"}
    return widgets.Predict(QUESTION, widget, **{**usual, **options})


def send(predict, **message):
    predict._ask._handle_custom_msg(message, [])


def rows(predict, name="intervals"):
    return json.loads(predict.widget._view.frame["plots"][0]["data"][name])


def test_the_page_is_sent_nothing_of_the_answer_until_the_guess():
    predict = ask(then="Drag **Events**.", explain="It is lopsided.")
    assert predict.covered and predict.children == (predict._ask,)
    assert not any(word in str(predict._ask._frame) for word in ("3.9", "19.9", "Drag", "lopsided"))
    send(predict, action="guess", response=["12", "7"])
    assert predict.widget in predict.children
    # Utah's note gives 3.9 to 20.0 for these numbers.
    assert predict.sentence == (
        "You guessed 7 to 12 per 1,000. The answer is 3.9 to 20.0 per 1,000. "
        "Your lower end is too high, and your upper end is too low."
    )


def test_the_guess_is_on_the_chart_only_beside_the_numbers_that_were_asked_about():
    predict = ask(on="x")
    predict.guess((7, 12))
    mine = rows(predict)[-1]
    assert (mine["label"], mine["low"], mine["high"]) == ("Your guess", 7, 12)
    predict.widget.events = 20
    assert "Your guess" not in [row["label"] for row in rows(predict)]
    predict.widget.reset()
    assert rows(predict)[-1] == mine


def test_a_guess_beyond_the_axis_is_an_arrow_and_no_dot():
    predict = ask(truth=9.7, on="x")
    predict.guess(500)
    assert rows(predict)[-1]["value"] is None
    assert [row["shape"] for row in rows(predict, "beyond")] == ["triangle-right"]


@pytest.mark.parametrize(
    ("options", "guess", "drawn"),
    [
        ({"truth": 8, "on": "y"}, 12, "Your guess: 12"),
        ({"truth": (4, 9), "on": "x"}, (2, 5), "Your guess: 2 to 5"),
        ({"truth": (8, 8), "on": "y", "across": (1, 20)}, (12, 3), "Your line"),
        ({"truth": "Flat", "on": "y", "choices": {"Flat": 8, "<Up>": 15}}, "<Up>", "&lt;Up&gt;"),
    ],
)
def test_each_kind_draws_on_a_chart_of_two_axes(options, guess, drawn):
    predict = widgets.Predict(QUESTION, widgets.ChanceYears(), between=(0, 20), **options)
    predict.guess(guess)
    assert drawn in svg(still_spec(predict._with_guess(predict._plots())))


@pytest.mark.parametrize(
    ("typed", "ending"),
    [
        ("95%", "your guess is too high by 8 percentage points."),
        ("86", "your guess is close, but too low by 1 percentage point."),
        ("87,0", "just right."),
    ],
)
def test_the_gap_is_the_difference_of_the_printed_figures(typed, ending):
    predict = ask(truth=87.04, between=(50, 100), unit="%")
    predict.guess(typed)
    assert predict.sentence.endswith(f"The answer is 87.0%: {ending}")


@pytest.mark.parametrize(
    ("guess", "ending"),
    [
        ((10.3, 16.2), "Your lower end is too high, and your upper end is too low."),
        ((9, 18), "Both of your ends are close."),
        ((1, 2), "Both of your ends are too low."),
    ],
)
def test_a_range_is_close_only_for_its_own_width(guess, ending):
    # Wilson's limits for 65 of 500 are 10.3 to 16.2, and with a design effect of 2, these.
    predict = ask(truth=(9.4, 17.7), between=(0, 30))
    predict.guess(guess)
    assert predict.sentence.endswith(ending)


@pytest.mark.parametrize(
    ("guess", "drawn_at", "key"),
    [((-9, -5), set(), "off the chart"), ((4, 900), {4}, "dashes"), ((-5, 900), set(), "shaded")],
)
def test_no_line_stands_at_a_number_that_was_not_guessed(guess, drawn_at, key):
    predict = widgets.Predict(
        QUESTION, widgets.ChanceYears(), truth=(4, 9), between=(0, 20), on="y"
    )
    predict.guess(guess)
    (plain,), (marked,) = predict._plots(), predict._with_guess(predict._plots())
    assert {row["y"] for row in marked.data["lines"][len(plain.data["lines"]) :]} == drawn_at
    assert key in marked.description


@pytest.mark.parametrize(
    "response", [None, [], ["", "3"], ["seven", "9"], ["1e300", "2"], [{}, 1], [1, 2, 3], "12"]
)
def test_an_unreadable_guess_gets_a_message_and_uncovers_nothing(response):
    predict = ask()
    send(predict, action="guess", response=response)
    assert predict.covered and predict._ask._frame["problem"]


def test_skipping_revealing_and_asking_again():
    predict = ask()
    send(predict, action="skip")
    assert not predict.covered and not predict.sentence
    predict.widget.events = 30
    send(predict, action="again")
    assert predict.covered and predict.widget.events == 7
    send(predict, action="reveal", all=True)
    assert not predict.covered
    send(predict, action="reveal", all=False)
    assert predict.covered


def test_a_stored_guess_comes_back_and_a_damaged_one_does_no_harm():
    predict = ask()
    for damaged in (None, 7, {}, {"guess": "x", "skipped": False}, {"guess": [1], "skipped": 0}):
        send(predict, restore=damaged)
        assert predict.covered
    send(predict, restore={"guess": [7, 12], "skipped": False})
    assert predict.sentence.startswith("You guessed 7 to 12")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"between": None}, "Give between"),
        ({"between": (0, 10)}, "between must hold the truth"),
        ({"between": (30, 0)}, "the lower first"),
        ({"truth": float("nan")}, "truth must be a number"),
        ({"truth": "Maybe", "choices": ["Yes", "No"]}, "one of the choices"),
        ({"truth": "Yes", "choices": "Yes"}, "two or more"),
        ({"on": "y"}, "no y axis"),
        ({"on": "x", "chart": 3}, "chart must be"),
    ],
)
def test_a_trainers_mistake_is_named(options, cause):
    with pytest.raises(InputError, match=cause):
        ask(**options)


def test_nbval_has_the_truth_and_the_widgets_answer_to_compare():
    assert "Answer: 3.9 to 20.0 per 1,000" in repr(ask())
    assert "9.7 per 1,000 (95% CI 3.9 to 20.0)" in repr(ask())
