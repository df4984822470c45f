"""A facilitator and three learners, each in a browser of their own."""

import csv
import re

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.driving import settle


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def guess(page, number):
    page.get_by_role("textbox", name="Your guess").fill(str(number))
    page.keyboard.press("Enter")


def test_a_vote_a_second_vote_and_everyone_is_a_county(room):
    server, printed = room.server, room.server.log()
    screen = room.new_page()
    screen.goto(server.facilitator)
    slide, count = screen.locator("#room-slide"), screen.locator("#room-count")
    assert "secret" not in screen.url
    expect(screen.get_by_role("main")).to_contain_text(server.token)
    expect(screen.get_by_role("img", name="QR code").first).to_be_visible()
    learners = [room.open("00_welcome") for _ in range(3)]
    expect(count).to_have_text("3 people are here")
    expect(learners[0].get_by_text("without your name")).to_be_visible()

    screen.get_by_label("Page").select_option("01_questions")
    press(screen, "First question")
    expect(slide).to_contain_text("What is the rate?")
    press(screen, "Bring everyone here")
    for page, number in zip(learners, (20, 22, 10), strict=True):
        page.get_by_role("link", name="Questions: Predict").click()
        guess(page, number)
        expect(page.get_by_text("Your answer is counted")).to_be_visible()
        expect(page.get_by_text("The answer is")).to_be_hidden()
        expect(page.get_by_text("Divide.")).to_be_hidden()
    expect(count).to_have_text("3 of 3 answered")
    press(screen, "How to join")
    expect(screen.get_by_text(server.token)).to_be_visible()
    press(screen, "Back to the question")
    expect(slide).to_be_visible()
    expect(learners[0].get_by_text("Your answer is counted")).to_be_visible()
    press(screen, "Show the room’s answers")
    expect(slide).to_contain_text("The middle guess is 20 per 1,000")
    expect(slide.locator(".mark-symbol path")).to_have_count(3)
    assert "9.7" not in screen.content()

    press(screen, "Vote again")
    expect(count).to_have_text("0 of 3 answered")
    for page, number in zip(learners, (9, 25, 10), strict=True):
        guess(page, number)
    expect(count).to_have_text("3 of 3 answered")
    press(screen, "Show the answer")
    expect(slide).to_contain_text("2 of 3 got it about right, against 1 of 3 before")
    expect(slide).to_contain_text("The commonest mistake, made by 1: Too high")
    expect(learners[1].get_by_text("You guessed 25 per 1,000")).to_be_visible()
    press(screen, "On the chart")
    expect(slide.locator("svg")).to_contain_text("The middle guess")
    assert Axe().run(screen).violations_count == 0, Axe().run(screen).generate_report()

    screen.get_by_label("Question", exact=True).select_option("county:funnel")
    expect(count).to_have_text("0 of 3 answered")
    rates = {}
    for page, decision in zip(learners, ("Raise an alarm", "No alarm", "No alarm"), strict=True):
        press(page, "Draw my county's year")
        press(page, decision)
        own = re.search(r"(County \d+).* or ([\d.]+)", page.locator(".room-held").inner_text())
        rates[own[1]] = own[2]
    page.reload()
    expect(page.locator(".room-held")).to_contain_text(own[0])
    expect(count).to_have_text("3 of 3 answered")
    press(screen, "Show the room’s answers")
    expect(slide).to_contain_text("1 of 3 raised an alarm")
    expect(slide).to_contain_text(f"looks worst, at {max(rates.values(), key=float)} per 1,000")
    expect(slide).not_to_contain_text("true rate")
    press(screen, "Show the answer")
    expect(slide).to_contain_text("of 3 fell outside the gray 95% funnel")
    expect(learners[0].get_by_text("Your alarm was a false one")).to_be_visible()
    for name, said in [("Intervals", "of 3 missed the true rate"), ("Next year", "The next year")]:
        press(screen, name)
        expect(slide).to_contain_text(said)

    with screen.expect_download() as download:
        screen.get_by_role("link", name="Download the summary").click()
    rows = list(csv.reader(download.value.path().read_text("utf-8-sig").splitlines()))
    assert [row[3:8] for row in rows[1:]] == [
        ["1", "Close to the answer", "yes", "1", "3"],
        ["1", "Too high", "no", "2", "3"],
        ["2", "Close to the answer", "yes", "2", "3"],
        ["2", "Too high", "no", "1", "3"],
        ["1", "No alarm", "", "2", "3"],
        ["1", "Raised an alarm", "", "1", "3"],
    ]

    # A learner who has drawn other numbers is given the projector's.
    exercise = learners[0].locator(".primer-exercise").first
    prompt = exercise.locator(".primer-exercise-prompt")
    projected = prompt.text_content()
    press(exercise, "Try another")
    expect(prompt).not_to_have_text(projected)
    screen.get_by_label("Question", exact=True).select_option("exercise:04-exact-limit")
    expect(prompt).to_have_text(projected)
    exercise.get_by_label("Your answer").fill("1")
    press(exercise, "Check")
    expect(count).to_have_text("1 of 3 answered")
    assert server.log() == printed


def test_a_page_whose_process_dies_comes_back_with_the_learners_numbers(room):
    page = room.open("01_questions")
    guess(page, 12)
    events = page.get_by_role("textbox", name="Events")
    events.fill("20")
    page.keyboard.press("Enter")
    expect(page.get_by_text("27.7 per 1,000")).to_be_visible()
    with page.expect_navigation():
        for worker in room.server.workers():
            worker.kill()
    settle(page)
    expect(page.get_by_text("You guessed 12 per 1,000")).to_be_visible()
    expect(events).to_have_value("20")
    expect(page.get_by_text("27.7 per 1,000")).to_be_visible()
    events.fill("7")
    page.keyboard.press("Enter")
    expect(page.locator(".primer-sentence").first).to_contain_text("9.7 per 1,000")
