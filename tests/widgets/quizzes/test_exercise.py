import json
import re

import pytest

from primer import InputError, exercises, widgets
from primer.exercises import Choice, Goal, Numeric, Option, Slip
from primer.widgets.quizzes.paper import answer_html, question_html

KEYS = exercises.keys()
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


def response(question, right):
    if isinstance(question, Choice):
        return (question.right if right else question.wrong[0]).text
    if isinstance(question, Goal) and not right:
        return str(next(n for n in question.on_paper if not question.mark(str(n)).right))
    return repr(question.answer if right else 1e9)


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
    assert "9.7" not in json.dumps([still, widget._form._frame, widget._prompt._frame])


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
    assert tag not in widget._prompt._frame["prompt"] + question_html(question) + answer_html(
        question
    )
    assert tag not in press(widgets.Exercise(RATE), "check", tag)["feedback"]


@pytest.mark.parametrize("key", KEYS)
def test_each_exercise_through_all_its_buttons(key):
    widget = widgets.Exercise(key)
    for _ in range(2):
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


def test_the_number_is_its_place_in_the_chapter():
    labels = [widgets.Exercise(key).label for key in exercises.keys(chapter=2)[:3]]
    assert labels == ["Exercise 2.1", "Exercise 2.2", "Exercise 2.3"]
    assert widgets.Exercise(RATE).label == "Exercise"


def test_the_feedback_shows_what_arithmetic_came_to():
    feedback = press(widgets.Exercise(RATE), "check", "7/722*1,000")["feedback"]
    assert "Right" in feedback and "comes to 9.69529" in feedback


@pytest.mark.parametrize("key", [k for k in KEYS if exercises.draw(k).kind == "goal"])
def test_a_goal_is_marked_on_the_figure_that_its_widget_shows(key):
    exercise = widgets.Exercise(key)
    goal, widget = exercise.question, exercise.children[1]
    assert press(exercise, "check")["outcome"] == "wrong"
    widget.set(**{goal.control: goal.answer})
    assert press(exercise, "check")["outcome"] == "right"
    assert re.search(r"\d[\d,]*(\.\d+)?", goal.reading(goal.answer))[0] in widget.sentence


def test_a_goal_is_not_met_by_moving_another_control():
    exercise = widgets.Exercise("04-rule-out-a-rate")
    exercise.children[1].set(population=exercise.question.answer, confidence=0.9)
    assert "may change" in press(exercise, "check")["feedback"] and exercise.attempts == 0


@pytest.mark.parametrize("wrong", [{"widget": "Rate"}, {"control": "method"}])
def test_a_goal_names_a_widget_and_one_of_its_numbers(wrong):
    goal = {"widget": "RateExplorer", "control": "events", "meets": (5, 6), "answer": 5}
    with pytest.raises(InputError, match=f"{next(iter(wrong))} must name"):
        widgets.Exercise(Goal(prompt="?", **goal | wrong))


def test_each_kind_has_a_form_on_paper_with_its_answer_apart():
    funnel, draft, goal = map(
        exercises.draw, ("11-read-a-funnel", "01-check-a-draft", "03-reach-a-width")
    )
    assert "data:image/svg+xml" in question_html(funnel) and "Not " in answer_html(funnel)
    assert "should read" in answer_html(draft) and "should read" not in question_html(draft)
    assert question_html(goal).count("a width of") == len(goal.on_paper)
    assert f"<strong>{goal.answer}</strong>" in answer_html(goal)
