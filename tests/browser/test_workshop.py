"""A few learners in one room. ``python -m tests.benchmarks.room`` measures a hundred."""

from playwright.sync_api import expect

from tests.browser.driving import is_alive, kernel_id
from tests.course.servers import wait_until


def double(page, number):
    page.get_by_label("Number").fill(str(number))
    page.keyboard.press("Enter")
    expect(page.get_by_text(f"Twice that is {2 * number}")).to_be_visible()


def test_a_learner_gets_in_by_typing_the_code(room):
    page = room.new_page()
    page.goto(room.server.url)
    page.get_by_label("Access code").fill("a guess")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("That code is not right")
    page.get_by_label("Access code").fill(room.server.token)
    page.get_by_role("button", name="Open the course").click()
    expect(page).to_have_url(f"{room.server.url}primer/00_welcome.ipynb")


def test_learners_see_only_their_own_numbers_and_closed_tabs_are_freed(room):
    printed = room.server.log()
    tabs = {number: room.open("01_doubling") for number in (11, 22, 33)}
    for number, page in tabs.items():
        double(page, number)
    for number, page in tabs.items():
        expect(page.get_by_text("Twice that is")).to_have_text(f"Twice that is {2 * number}")

    closed, left, _ = map(kernel_id, tabs.values())
    other_tab = tabs[11].context.new_page()
    other_tab.goto(room.address("glossary"))
    assert is_alive(other_tab, closed) and is_alive(tabs[22], left)
    tabs[11].close()
    tabs[22].get_by_role("link", name="Previous Welcome").click()
    expect(tabs[22].get_by_role("heading", level=1)).to_have_text("Welcome")
    tabs[22].wait_for_load_state()
    wait_until(lambda: not is_alive(other_tab, closed), "a closed tab's kernel to be freed")
    wait_until(lambda: not is_alive(tabs[22], left), "a turned page's kernel to be freed")
    double(tabs[33], 44)
    assert room.server.log() == printed


def test_a_page_says_when_the_network_is_down_and_carries_on_afterwards(room):
    page = room.open("01_doubling")
    double(page, 7)
    page.context.set_offline(True)
    expect(page.get_by_role("alert")).to_contain_text("The course cannot be reached")
    page.context.set_offline(False)
    expect(page.locator("#book-notice")).to_be_empty()
    expect(page.get_by_label("Number")).to_have_value("7")
    double(page, 8)
