"""Answers come back in a new widget, as they do after a reload."""

import json
from random import Random

import pytest

from primer import InputError, exercises, widgets
from tests.widgets.quizzes.test_exercise import press, response


class Page:
    """Stands for the browser: it keeps what a widget sends."""

    def __init__(self, widget, state=None, missed=None):
        self.widget, self.kept, self.announced = widget, None, []
        widget._form.send = self._receive
        widget._form._handle_custom_msg({"restore": state, "missed": missed or {}}, [])

    def _receive(self, message):
        message = json.loads(json.dumps(message, allow_nan=False))
        self.kept = message.get("remember", self.kept)
        self.announced += [message["answer"]] if "answer" in message else []


def shown(widget):
    frames = widget._prompt._frame | widget._form._frame
    return {name: each for name, each in frames.items() if name not in ("id", "serial", "shown")}


MAKERS = {
    "number": lambda: widgets.Exercise("04-exact-limit"),
    "draft": lambda: widgets.Exercise("07-check-a-draft"),
    "goal": lambda: widgets.Exercise("04-rule-out-a-rate"),
    "review": lambda: widgets.Review(chapter=5),
    "self-test": lambda: widgets.SelfTest(chapters=[2, 3]),
    "case": widgets.RunningCase,
}


def worked(make):
    page = Page(make())
    page.widget.another() if isinstance(page.widget, widgets.Exercise) else page.widget.advance()
    page.widget.answer(response(page.widget.question, right=False))
    return page


@pytest.mark.parametrize("make", MAKERS.values(), ids=MAKERS)
def test_numbers_response_and_attempts_come_back(make):
    page = worked(make)
    again = Page(make(), page.kept["state"]).widget
    assert shown(again) == shown(page.widget) and shown(again)["outcome"] == "wrong"
    assert again._turn.attempts == 1 and page.kept["missed"]


def damaged(state, random):
    if isinstance(state, dict | list) and state and random.random() < 0.85:
        at = random.choice(list(state) if isinstance(state, dict) else range(len(state)))
        copy = state.copy()
        copy[at] = damaged(state[at], random)
        return copy
    return random.choice([None, -1, 99, 1e300, 0.5, "x", "<b>", [], {}, [[]], True, "99-gone"])


@pytest.mark.parametrize("make", MAKERS.values(), ids=MAKERS)
def test_damaged_state_leaves_a_widget_that_works(make):
    state, random = worked(make).kept["state"], Random(3)
    for _ in range(12):
        widget = Page(make(), damaged(state, random), {"exercise:04-gone": True, "": 1}).widget
        for action in ("hint", "check", "next"):
            assert "has a fault" not in press(widget, action, "1").get("feedback", "")
        assert repr(widget).startswith(widget.label)


def test_an_answer_to_a_question_since_rewritten_is_dropped():
    state = worked(MAKERS["number"]).kept["state"]
    state["turn"]["question"] = "another"
    assert Page(MAKERS["number"](), state).widget.attempts == 0


def test_a_miss_stands_until_a_first_try_is_right():
    page = worked(MAKERS["number"])
    assert not page.kept["done"]
    page.widget.answer(response(page.widget.question, right=True))
    page.widget.another()
    assert page.kept["done"] and page.kept["missed"]
    page.widget.answer(response(page.widget.question, right=True))
    assert not page.kept["missed"]


def test_an_answer_is_announced_with_its_mistake_and_can_be_asked_again():
    page = Page(widgets.Exercise("04-exact-limit"))
    first = page.widget.question
    page.widget.another()
    page.widget.answer("seven")
    slip = page.widget.question.slips[0]
    page.widget.answer(f"{slip.value!r} * 1")
    assert page.announced == [
        {
            "key": "exercise:04-exact-limit",
            "exercise": "04-exact-limit",
            "seed": 1,
            "kind": "number",
            "response": slip.value,
            "right": False,
            "mistake": slip.why,
            "attempt": 1,
        }
    ]
    assert "feedback" not in press(page.widget, "ask again")
    assert page.widget.question == first


def asked(review):
    return {turn.exercise for turn in review._turns}


def test_a_review_brings_back_what_was_missed_earlier():
    missed = {"02-more-data": True, "03-width": True, "03-level": False, "08-relative-risk": True}
    history = {f"exercise:{key}": was for key, was in missed.items()}
    review = Page(widgets.Review(chapter=7), missed=history).widget
    assert asked(review) == {"02-more-data", "03-width"}
    assert exercises.draw("03-width") not in review.questions
    for _ in range(2):
        review.answer(response(review.question, right=True))
        press(review, "next")
    assert "2 of 2" in repr(review)
    press(review, "more")
    assert {key[:2] for key in asked(review)} <= {"02", "03"}
    assert not asked(review) & {"02-more-data", "03-width"}


def test_a_review_with_no_history_is_fixed_and_looks_back():
    for chapter in range(2, 15):
        keys = asked(widgets.Review(chapter))
        assert len(keys) == 2 and all(int(key[:2]) < chapter for key in keys)
        assert chapter not in (7, 12) or {int(key[:2]) for key in keys} <= {2, 3, 4, 7}
    assert repr(widgets.Review(4)) == repr(Page(widgets.Review(4)).widget)
    with pytest.raises(InputError, match="from 2 up"):
        widgets.Review(chapter=1)


@pytest.mark.parametrize(
    "make", [lambda **seed: widgets.SelfTest(chapters=[1, 4, 6, 9], **seed), widgets.RunningCase]
)
def test_a_visit_gets_fresh_numbers_unless_a_seed_is_set(make):
    assert make().questions == make().questions
    assert Page(make()).widget.questions != Page(make()).widget.questions
    assert Page(make(seed=5)).widget.questions == make(seed=5).questions


def test_a_finished_test_gives_way_to_a_new_one_and_keeps_its_results():
    page = Page(MAKERS["self-test"]())
    for right in (True, False):
        page.widget.answer(response(page.widget.question, right))
        page.widget.advance()
    again = Page(MAKERS["self-test"](), page.kept["state"])
    assert not again.widget.finished and "1 of 2 questions" in shown(again.widget)["prompt"]
    again.widget.advance()
    assert again.kept["done"]


def test_the_case_ends_with_the_learners_paragraph_beside_the_model():
    page = Page(widgets.RunningCase())
    case = page.widget
    for step in range(7):
        case.answer(response(case.question, right=step != 2))
        case.advance()
    assert case.model_answer[:40] not in json.dumps(shown(case))
    press(case, "typing", "<i>Half a</i>")
    assert (
        shown(Page(widgets.RunningCase(), page.kept["state"]).widget)["response"] == "<i>Half a</i>"
    )
    assert (
        case.answer(f"<i>{case.model_answer}").right and "A model answer" in shown(case)["working"]
    )
    assert page.announced[-1]["response"] == ""
    case.advance()
    results = shown(case)["prompt"]
    assert "7 of 8" in results and "Chapter 6" in results and "<i>" not in results
    assert page.kept["done"]
