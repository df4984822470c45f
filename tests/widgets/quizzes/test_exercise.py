import json

import pytest

from primer import exercises, widgets
from primer.exercises import Choice, Numeric, Option, Slip

RATE = Numeric(
    prompt="7 deaths in 722 births.\n\nWhat is the rate?",
    answer=9.695,
    unit="per 1,000",
    slips=[Slip(0.0097, "You forgot the multiplier.")],
    hint="Divide, then multiply.",
    working=["7 ÷ 722 × 1,000"],
)


def press(widget, action, response="", serial=None):
    message = {
        "action": action,
        "response": response,
        "serial": serial or widget._form._frame["serial"],
    }
    widget._form._handle_custom_msg(message, [])
    return widget._form._frame


def test_a_diagnosis_then_the_hint_then_the_working():
    widget = widgets.Exercise(RATE)
    frame = press(widget, "check", "0.0097")
    assert "forgot the multiplier" in frame["feedback"] and "Divide" in frame["hint"]
    assert "working" not in frame
    frame = press(widget, "check", "50")
    assert "too high" in frame["feedback"] and "9.7 per 1,000" in frame["working"]
    assert press(widget, "check", "9,7")["outcome"] == "right"
    assert widget.attempts == 3


def test_help_can_be_asked_for_without_guessing():
    widget = widgets.Exercise(RATE)
    assert "working" not in press(widget, "working")
    assert "Divide" in press(widget, "hint")["hint"]
    assert "7 ÷ 722" in press(widget, "working")["working"]


def test_unreadable_text_is_no_attempt():
    widget = widgets.Exercise(RATE)
    assert "is not a number" in press(widget, "check", "ten")["feedback"]
    assert widget.attempts == 0 and "hint" not in widget._form._frame


def test_the_answer_is_neither_sent_nor_stored_beforehand(monkeypatch):
    monkeypatch.setenv("PRIMER_STILL", "1")
    widget = widgets.Exercise(RATE)
    still, _ = widget._repr_mimebundle_()
    assert list(still) == ["text/plain"] and "What is the rate?" in still["text/plain"]
    assert "invented" in still["text/plain"]
    assert "9.7" not in json.dumps([still, widget._form._frame])


def test_text_stays_text():
    tag = "<b>x</b>"
    question = Choice(
        prompt=tag,
        table=[[tag], [tag]],
        right=Option(tag, tag),
        wrong=[Option(f"{tag}!", tag)],
        hint=tag,
        working=[tag],
    )
    widget = widgets.Exercise(question)
    for _ in range(2):
        widget.answer(f"{tag}!")
    assert widget._form._frame["working"] and tag not in json.dumps(widget._form._frame)
    assert tag not in press(widgets.Exercise(RATE), "check", tag)["feedback"]


@pytest.mark.parametrize("key", exercises.keys())
def test_each_exercise_through_all_its_buttons(key):
    widget = widgets.Exercise(key)
    for _ in range(3):
        before = repr(widget)
        marks = [press(widget, "check", str(at))["outcome"] for at in range(6)]
        if isinstance(widget.question, Choice):
            assert marks.count("right") == 1
        assert "feedback" not in press(widget, "another")
        assert repr(widget) != before and widget.attempts == 0


def test_a_double_click_draws_once():
    widget = widgets.Exercise("04-exact-limit")
    first = widget._form._frame["serial"]
    assert press(widget, "another", serial=first) == press(widget, "another", serial=first)


def test_a_fixed_question_offers_no_other():
    assert "another" not in widgets.Exercise(RATE)._form._frame["buttons"]


def test_a_fault_in_a_trainers_function_is_shown_and_logged(logged_errors):
    questions = [RATE]
    widget = widgets.Exercise(lambda random: questions.pop())
    assert "has a fault" in press(widget, "another")["feedback"]
    assert "IndexError" in logged_errors.pop()
    assert widget.answer("9.7").right
