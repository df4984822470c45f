"""A chapter from start to end: the guesses, the cover, and progress that travels."""

import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from primer import exercises
from tests.browser.driving import Course, settle
from tests.browser.guessing import guess
from tests.browser.test_accessibility import serious_violations
from tests.course.servers import Server

CHAPTER = "04_intervals_for_rates"
# Wald's coverage at a mean of 5, and the exact upper limit for no events in 338 births.
ANSWERS = ("87.0%", "10.9")
SAVED_BY_VERSION_1 = Path(__file__).with_name("progress-version-1.json")


def contents(page):
    nav = page.get_by_role("navigation", name="Contents")
    if not nav.is_visible():
        page.get_by_role("button", name="Contents").click()
    return nav


def load(page, path, *, reloads=True):
    nav = contents(page)
    with page.expect_file_chooser() as chooser:
        nav.get_by_role("button", name="Load progress").click()
    if not reloads:
        return chooser.value.set_files(path)
    with page.expect_navigation():
        chooser.value.set_files(path)
    settle(page)


def work_through(question):
    """Give up on each question in turn, as far as its working. A warm-up has two."""
    for _ in range(8):
        if question.get_attribute("data-primer-done") is not None:
            return
        before = question.inner_text()
        question.get_by_role("button", name=re.compile("Hint|working|Next")).last.click()
        expect(question).not_to_have_js_property("innerText", before)
    expect(question).to_have_attribute("data-primer-done", "")


def test_a_chapter_from_start_to_end(course, visit, tmp_path):
    page = course.open(CHAPTER, reduced_motion="reduce")
    text = page.locator("main").inner_text()
    assert [each for each in ANSWERS if each in text] == []
    assert serious_violations(page) == []
    for predict in page.locator(".primer-predict").all():
        explain = predict.locator("xpath=ancestor::*[@class='book-outputs']/following::details[1]")
        explain = explain.and_(page.locator(".primer-explain"))
        expect(predict.locator(".primer-explorer")).to_have_count(0)
        expect(explain.locator("p").first).to_be_hidden()
        guess(predict)
        expect(predict.locator(".primer-chart svg").first).to_contain_text("Your guess")
        expect(predict.locator(".primer-guess-gap")).to_be_focused()
        expect(explain.locator("p").first).to_be_visible()
    assert all(each in page.locator("main").inner_text() for each in ANSWERS)
    gaps = page.locator(".primer-guess-gap").all_inner_texts()

    answered = page.locator("[data-primer-key='exercise:04-exact-limit']")
    answered.get_by_role("textbox").fill(f"{exercises.draw('04-exact-limit').answer:.2f}")
    page.keyboard.press("Enter")
    expect(answered).to_contain_text("Right.")
    for question in page.locator(".primer-exercise [data-primer-key]").all():
        work_through(question)
    expect(page.locator("#book-end")).to_contain_text("Finished")

    def expect_it_all(page):
        expect(page.locator(".primer-guess-gap")).to_have_text(gaps)
        expect(page.locator(".primer-predict .primer-chart").first).to_contain_text("Your guess")
        expect(page.locator("[data-primer-key='exercise:04-exact-limit']")).to_contain_text(
            "Right."
        )
        expect(contents(page).locator("[aria-current=page]")).to_contain_text("Finished")
        expect(contents(page).get_by_role("link", name="Resume")).to_contain_text("5.")

    page.reload()
    settle(page)
    expect_it_all(page)
    with page.expect_download() as download:
        contents(page).get_by_role("button", name="Save progress").click()
    download.value.save_as(saved := tmp_path / "saved.json")
    assert json.loads(saved.read_text(encoding="utf-8"))["version"] == 1

    with Server() as elsewhere:
        assert elsewhere.url != course.server.url
        other = visit(Course, elsewhere)
        page = other.open(CHAPTER)
        expect(page.locator(".primer-explorer", has_text="Hyde")).to_have_count(0)
        load(page, saved)
        expect_it_all(page)

        page.once("dialog", lambda dialog: dialog.accept())
        with page.expect_navigation():
            contents(page).get_by_role("button", name="Erase progress").click()
        settle(page)
        expect(page.locator(".primer-predict .primer-explorer")).to_have_count(0)
        assert page.evaluate("localStorage.length") == 0
        other.close()


def test_skipping_the_switch_and_the_address_uncover(course):
    page = course.open(CHAPTER)
    shown, every = page.locator(".primer-predict .primer-explorer"), page.locator(".primer-predict")
    every.get_by_role("button", name="Skip").first.press("Enter")
    expect(shown).to_have_count(1)
    switch = page.get_by_role("switch", name="Uncover all")
    switch.click()
    expect(shown).to_have_count(every.count())
    switch.click()
    expect(shown).to_have_count(1)

    page = course.open(CHAPTER, reveal=True)
    expect(page.get_by_role("button", name="Check my guess")).to_have_count(0)
    expect(page.locator(".primer-explain:not([open])")).to_have_count(0)
    assert all(each in page.locator("main").inner_text() for each in ANSWERS)


def test_on_a_phone_two_taps_make_a_range_and_a_message_fits(course):
    phone = {"viewport": {"width": 390, "height": 844}, "has_touch": True}
    page = course.open(CHAPTER, reduced_motion="reduce", **phone)
    predict = page.locator(".primer-predict").first
    scale = predict.locator(".primer-guess-scale svg")
    scale.tap(position={"x": 22, "y": 20})
    expect(scale).to_contain_text("Now the other end")
    scale.tap(position={"x": scale.bounding_box()["width"] - 22, "y": 20})
    predict.get_by_role("button", name="Check my guess").tap()
    expect(predict).to_contain_text("You guessed 0 to 30 per 1,000.")
    predict.get_by_role("textbox", name="Population").fill("0")
    page.keyboard.press("Enter")
    expect(predict.locator(".primer-problem")).not_to_be_empty()
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_a_file_saved_by_version_1_brings_everything_back(course):
    page = course.open("glossary")
    load(page, SAVED_BY_VERSION_1)
    expect(contents(page)).to_contain_text("1 of 14 chapters finished")
    expect(contents(page).get_by_role("link", name="Intervals for")).to_contain_text("6 of 10")

    page.goto(course.address(CHAPTER))
    settle(page)
    shown = {
        "predict:04-exact-interval": "You guessed 5 to 15 per 1,000.",
        "predict:04-wald-coverage": "You guessed 95%.",
        "predict:04-no-events": "The answer is: 10.9 per 1,000.",
        "review:4": "Two more",
        "exercise:04-exact-limit": "Right.",
        "exercise:04-choose-method": "Right.",
        "exercise:04-zero-events": "The observed rate is 0, but",
    }
    for key, text in shown.items():
        expect(page.locator(f"[data-primer-key='{key}']")).to_contain_text(text)
    page.get_by_role("button", name="Go to the first one left").click()
    expect(page.locator("[data-primer-key='exercise:04-wald-limit'] input")).to_be_focused()

    page.goto(course.address("13_is_it_going_up"))
    expect(page.locator("[data-primer-key='predict:13-vermont-line']")).to_contain_text(
        "You guessed 2.4 to 30 per 100,000."
    )


def test_loading_adds_to_what_is_there_and_a_damaged_entry_costs_only_itself(course):
    saved = json.loads(SAVED_BY_VERSION_1.read_text(encoding="utf-8"))
    later = saved["pages"][CHAPTER]["at"] + 10**6
    newer = {"state": {"guess": [80, 80], "skipped": False}, "done": True, "at": later}
    here = {
        **saved,
        "answers": {
            "predict:04-wald-coverage": newer,
            "exercise:04-exact-limit": {"state": None, "done": False, "at": later},
            "damaged": 7,
        },
        "pages": {CHAPTER: {"section": "Sources", "at": later}, "damaged": {"finished": "yes"}},
    }
    page = course.open("glossary")
    page.evaluate("text => localStorage['primer-progress'] = text", json.dumps(here))
    load(page, SAVED_BY_VERSION_1)
    merged = page.evaluate("primerMemory.read()")
    assert merged["answers"] == {**saved["answers"], "predict:04-wald-coverage": newer}
    assert merged["pages"].keys() == saved["pages"].keys()
    assert merged["pages"][CHAPTER] == {**saved["pages"][CHAPTER], **here["pages"][CHAPTER]}


def test_a_browser_that_blocks_storage_says_so_at_once(course):
    page = course.new_page()
    page.add_init_script(
        """for (const name of ["localStorage", "sessionStorage"])
            Object.defineProperty(window, name, {get() { throw new DOMException("Denied") }})"""
    )
    page.goto(course.address("glossary"))
    expect(page.get_by_text("does not let the primer store anything")).to_be_visible()
    load(page, SAVED_BY_VERSION_1, reloads=False)
    expect(contents(page).get_by_role("status")).to_contain_text("past this page")
    expect(contents(page)).to_contain_text("1 of 14 chapters finished")


def test_a_file_that_cannot_be_loaded_loses_nothing(course, tmp_path):
    page = course.open("glossary")
    load(page, SAVED_BY_VERSION_1)
    kept = page.evaluate("localStorage['primer-progress']")
    text = SAVED_BY_VERSION_1.read_text(encoding="utf-8")
    files = {
        "county,deaths\nAlder,7": "not a progress file",
        '{"cells": []}': "not a progress file",
        text[:-20]: "damaged",
        json.dumps({**json.loads(text), "answers": {"a": 7}}): "damaged",
        json.dumps({**json.loads(text), "pages": {"a": {"finished": "yes", "at": 1}}}): "damaged",
        json.dumps({**json.loads(text), "version": 2}): "later version",
    }
    for number, (content, message) in enumerate(files.items()):
        (path := tmp_path / f"{number}.json").write_text(content, encoding="utf-8")
        load(page, path, reloads=False)
        expect(contents(page).get_by_role("status")).to_contain_text(f"{number}.json")
        expect(contents(page).get_by_role("status")).to_contain_text(message)
    assert page.evaluate("localStorage['primer-progress']") == kept


@pytest.mark.parametrize("finished", [1, 14])
def test_the_record_says_what_was_finished_and_that_it_is_self_reported(course, finished):
    page = course.open("your_progress")
    page.evaluate(
        """count => primerMemory.change(all => {
            for (const link of [...document.querySelectorAll("[data-chapter]")].slice(0, count))
                all.pages[link.dataset.chapter] = {finished: Date.UTC(2026, 2, 4, 12), at: 1};
        })""",
        finished,
    )
    page.get_by_label("Your name").fill("<b>A name</b>")
    page.emulate_media(media="print")
    printed = page.locator("body").inner_text()
    assert printed.startswith("Record of completion" if finished == 14 else "Record of progress")
    assert "<b>A name</b>" in printed and "self-reported" in printed
    assert printed.count("March 4, 2026") == finished
