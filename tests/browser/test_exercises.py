"""Every page as a learner uses it: move a slider, then answer wrongly and rightly."""

import re

import pytest
from playwright.sync_api import expect

from primer import exercises
from primer.course.pages import pages
from primer.course.stored import read_notebook
from primer.exercises import Choice, Goal
from primer.exercises.case.steps import draw_case
from tests.browser.driving import settle
from tests.browser.test_accessibility import serious_violations
from tests.widgets.quizzes.test_exercise import response as response_to


def keys_on(page):
    code = "\n".join(cell.source for cell in read_notebook(page.path).cells)
    return re.findall(r'Exercise\(\s*"([^"]+)"', code)


def box_of(page, key):
    return page.locator(f'.primer-exercise:has([data-primer-key="{key}"])')


def status_of(box):
    return box.locator("form").get_by_role("status")


def reload(page):
    page.reload()
    settle(page)
    expect(page.locator("[data-restoring]")).to_have_count(0)


def kept(page, key):
    return page.evaluate("key => primerMemory.read().answers[key]", key)


def plain(text):
    return text.replace("**", "")


def respond(box, response):
    if box.get_by_role("radio").count():
        field = box.get_by_role("radio", name=plain(response), exact=True)
        field.check()
    else:
        field = box.get_by_role("textbox", name="Your answer")
        field.fill(response)
    field.press("Enter")


def set_and_check(box, goal):
    box.get_by_role("button", name="Check").click()
    expect(status_of(box)).to_contain_text("Not quite.")
    before = box.locator(".primer-sentence").inner_text()
    field = box.locator(".primer-explorer").get_by_role("textbox").first
    field.fill(str(goal.answer))
    field.press("Enter")
    expect(box.locator(".primer-sentence")).not_to_have_text(before)
    box.get_by_role("button", name="Check").click()
    expect(status_of(box)).to_contain_text("✓ Right.")


def answer_wrongly_then_rightly(box, question):
    if isinstance(question, Goal):
        return set_and_check(box, question)
    expect(box.get_by_role("img")).to_have_count(int(question.chart is not None))
    if isinstance(question, Choice):
        wrong, why, right = question.wrong[0].text, question.wrong[0].why, question.right.text
    else:
        wrong, why = f"{question.slips[0].value:.6f}", question.slips[0].why
        right = f"{question.answer:.{question.decimals}f}"
    status = status_of(box)
    respond(box, wrong)
    expect(status).to_contain_text(f"Not quite. {plain(why)}")
    expect(status).to_contain_text(plain(question.hint))
    respond(box, right)
    return expect(status).to_contain_text("✓ Right.")


@pytest.mark.parametrize("source", pages(), ids=lambda page: page.name)
def test_a_page_responds(course, source):
    page = course.open(source.name, reveal=True)
    expect(page.get_by_role("heading", level=1)).to_have_text(source.title)
    moved = page.locator(
        ".primer-explorer:not(.primer-exercise *):has([role=slider]:visible)"
    ).all()
    for widget in moved:
        answer, slider = widget.locator(".primer-view"), widget.get_by_role("slider").first
        before = answer.text_content()
        slider.press(
            "ArrowRight" if float(slider.get_attribute("aria-valuenow")) == 0 else "ArrowLeft"
        )
        expect(answer).not_to_have_text(before)
    keys = keys_on(source)
    for place, key in enumerate(keys, start=1):
        box = box_of(page, f"exercise:{key}")
        expect(box.locator(".primer-exercise-title")).to_have_text(
            f"Exercise {source.number}.{place}"
        )
        answer_wrongly_then_rightly(box, exercises.draw(key))
    assert (moved and keys) or not source.number
    assert not re.search(r"\b(nan|NaN|undefined)\b", page.locator("main").inner_text())


@pytest.mark.parametrize("view", ["course", "lab"])
def test_exercises_by_keyboard_alone(request, view):
    page = request.getfixturevalue(view).open("04_intervals_for_rates")
    numeric, choice = (
        box_of(page, f"exercise:04-{key}") for key in ("exact-limit", "choose-method")
    )
    numeric.get_by_role("textbox").click()
    page.keyboard.type("<b>seven</b>")
    page.keyboard.press("Enter")
    expect(status_of(numeric)).to_contain_text("“<b>seven</b>” is not a number")
    before = numeric.locator(".primer-exercise-prompt").inner_text()
    for key in ("Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(numeric.locator(".primer-exercise-prompt")).not_to_have_text(before, use_inner_text=True)
    expect(status_of(numeric)).to_have_text("")
    page.keyboard.press("Tab")
    expect(numeric.get_by_role("textbox")).to_be_focused()
    expect(numeric.get_by_role("textbox")).to_have_value("")

    choice.get_by_role("radio").first.click()
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    second = exercises.draw("04-choose-method").options[1]
    expect(status_of(choice)).to_contain_text(second.why)


@pytest.mark.parametrize("view", ["course", "lab"])
def test_the_self_test_leads_to_a_chapter_to_revisit(request, view):
    page = request.getfixturevalue(view).open("self_test")
    test = page.locator(".primer-exercise").last
    expect(page.locator("[data-restoring]")).to_have_count(0)
    test.get_by_role("button", name="Skip").click()
    expect(test).to_contain_text("question 2 of 5")
    expect(test.locator(".primer-exercise-prompt")).to_be_focused()
    if view == "course":
        asked = test.locator(".primer-exercise-prompt").inner_text()
        reload(page)
        expect(test.locator(".primer-exercise-prompt")).to_have_text(asked, use_inner_text=True)
    for number in range(2, 6):
        expect(test).to_contain_text(f"question {number} of 5")
        test.get_by_role("button", name="Skip").click()
    expect(test.get_by_role("link")).to_have_count(5)
    with page.context.expect_page() as opened:
        test.get_by_role("link", name="Chapter 3").click()
    expect(opened.value.get_by_role("heading", name="From one number to a range")).to_be_visible()


def test_answers_survive_a_reload_are_announced_and_come_back_in_a_warm_up(course):
    page = course.open("04_intervals_for_rates", viewport={"width": 390, "height": 800})
    page.evaluate("addEventListener('primer:answer', (event) => (window.heard = event.detail))")
    key, goal = "exercise:04-exact-limit", box_of(page, "exercise:04-rule-out-a-rate")
    box, question = box_of(page, key), exercises.draw("04-exact-limit", seed=1)
    box.get_by_role("button", name="Try another").click()
    expect(box).to_contain_text(question.prompt[:50])
    box.get_by_role("textbox").fill("2,400 × 8.2 ÷ 10")
    expect(box.get_by_text("= 1,968")).to_be_visible()
    box.get_by_role("textbox").press("Enter")
    expect(status_of(box)).to_contain_text("comes to 1,968")
    page.wait_for_function("window.heard?.seed === 1 && heard.right === false")
    set_and_check(goal, exercises.draw("04-rule-out-a-rate"))
    page.wait_for_function("primerMemory.read().answers['exercise:04-rule-out-a-rate']?.done")

    reload(page)
    expect(box).to_contain_text(question.prompt[:50])
    expect(box.get_by_role("textbox")).to_have_value("2,400 × 8.2 ÷ 10")
    expect(status_of(goal)).to_contain_text("✓ Right.")
    box.locator("[data-primer-key]").dispatch_event("primer:ask-again")
    expect(box).to_contain_text(exercises.draw("04-exact-limit").prompt[:50])
    expect(status_of(box)).to_have_text("")

    page.goto(course.address("05_percentages_and_surveys"))
    settle(page)
    review = box_of(page, "review:5")
    expect(page.locator("[data-restoring]")).to_have_count(0)
    review.get_by_role("button", name="Skip").click()
    expect(review).to_contain_text("question 2 of 2")
    page.wait_for_function("primerMemory.read().answers['review:5']")
    asked = {turn["exercise"] for turn in kept(page, "review:5")["state"]["turns"]}
    assert asked == {"04-exact-limit", "04-rule-out-a-rate"}


def test_the_case_from_the_counts_to_the_paragraph_on_a_phone(course):
    page = course.open("running_case", viewport={"width": 390, "height": 800})
    case = box_of(page, "case")
    expect(page.locator("[data-restoring]")).to_have_count(0)
    case.get_by_role("button", name="Hint").click()
    page.wait_for_function("primerMemory.read().answers.case")
    seed = kept(page, "case")["state"]["turns"][0]["seed"]
    *steps, last = draw_case(seed)[1]
    assert seed != 0
    for place, step in enumerate(steps, start=1):
        expect(case).to_contain_text(f"step {place} of 8")
        respond(case, response_to(step, right=True))
        expect(status_of(case)).to_contain_text("✓ Right.")
        if place == 5:
            assert serious_violations(page) == []
        page.keyboard.press("Enter")
    case.get_by_role("textbox", name="Your paragraph").fill(last.solution)
    page.wait_for_function("primerMemory.read().answers.case.state.turns[7].response")

    reload(page)
    case.get_by_role("button", name="Check").click()
    expect(status_of(case)).to_contain_text("The figures are all there.")
    assert serious_violations(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    case.get_by_role("button", name="See my results").click()
    expect(case).to_contain_text("8 of 8 steps")
