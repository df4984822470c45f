"""The book around the widgets: navigation, themes, sizes, and what a page does in trouble."""

import pytest
from playwright.sync_api import expect

from primer.course.pages import pages
from tests.browser.driving import OUTSIDE, PROJECTOR, TABLET, Course, settle
from tests.course.sample import write_course
from tests.course.servers import Server

WIDE = {"width": 1600, "height": 900}
PHONE = {"width": 375, "height": 700}


@pytest.fixture(scope="module")
def sample_server(browser, tmp_path_factory):
    with Server("--notebooks", write_course(tmp_path_factory.mktemp("sample"))) as server:
        yield server


@pytest.fixture
def sample(sample_server, visit):
    return visit(Course, sample_server)


def is_dark(page):
    color = page.evaluate("getComputedStyle(document.body).backgroundColor")
    return int(color.removeprefix("rgb(").split(",")[0]) < 128


def test_the_printed_address_opens_the_start_and_lists_every_page(course):
    page = course.new_page(viewport=WIDE)
    page.goto(f"{course.server.url}?token={course.server.token}")
    expect(page).to_have_url(f"{course.server.url}primer/00_start_here.ipynb")
    links = page.get_by_role("navigation", name="Contents").locator("> ul > li > a")
    expect(links).to_contain_text([each.short_title for each in pages()])


def test_a_chapter_draws_its_charts_with_the_servers_copy_of_vega(course):
    page = course.open("04_intervals_for_rates", reveal=True)
    expect(page.locator(".primer-chart svg").first).to_be_visible()
    assert page.evaluate("primerVega.then(module => Object.keys(module).length)") > 0
    assert "import widgets" not in page.locator("main").inner_text()


def test_links_in_the_text_the_contents_and_the_foot_all_lead_on(sample):
    page = sample.open("00_welcome")
    expect(page.locator("a[rel=prev]")).to_have_count(0)
    page.get_by_role("link", name="chapter 1").click()
    expect(page).to_have_title("Doubling · The small numbers primer")
    page.get_by_role("link", name="link to the glossary").click()
    expect(page.locator(":target")).to_have_text("Rate ratio")
    expect(page.locator("a[rel=next]")).to_have_count(0)

    page.get_by_role("button", name="Contents").click()
    expect(page.locator("[aria-current=page]")).to_have_text("Glossary")
    page.get_by_role("navigation", name="Contents").get_by_role("link", name="Welcome").click()
    page.get_by_role("link", name="Next Doubling").click()
    page.get_by_role("link", name="Previous Welcome").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Welcome")


def test_a_page_is_live_again_after_the_back_button(sample):
    page = sample.open("01_doubling")
    page.get_by_role("link", name="link to the glossary").click()
    page.go_back()
    settle(page)
    page.get_by_label("Number").fill("21")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Twice that is 42")).to_be_visible()


def test_the_frame_works_by_keyboard_and_has_its_landmarks(sample):
    page = sample.open("glossary")
    expect(page.locator("html")).to_have_attribute("lang", "en")
    for role in ("banner", "main"):
        expect(page.get_by_role(role)).to_have_count(1)
    page.keyboard.press("Tab")
    expect(page.get_by_role("link", name="Skip to the text")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.get_by_role("main")).to_be_focused()

    contents = page.get_by_role("navigation", name="Contents")
    page.get_by_role("button", name="Contents").press("Enter")
    page.keyboard.press("Tab")
    expect(contents.locator("a:visible, button:visible").first).to_be_focused()
    page.keyboard.press("Escape")
    expect(contents).to_be_hidden()


def test_the_theme_follows_the_system_until_the_learner_chooses(sample):
    page = sample.open("00_welcome", color_scheme="dark")
    toggle = page.get_by_role("button", name="Dark theme")
    assert is_dark(page)
    page.emulate_media(color_scheme="light")
    expect(toggle).to_have_attribute("aria-pressed", "false")
    assert not is_dark(page)

    toggle.click()
    page.get_by_role("link", name="chapter 1").click()
    settle(page)
    expect(toggle).to_have_attribute("aria-pressed", "true")
    assert is_dark(page)
    expect(page.get_by_text("Twice that is 2")).to_have_css("color", "rgb(228, 232, 236)")


def test_a_chapter_fits_every_screen_without_scrolling_sideways(course):
    page = course.open("04_intervals_for_rates", reveal=True)
    for screen in (WIDE, PROJECTOR, TABLET):
        page.set_viewport_size(screen)
        page.wait_for_function("document.documentElement.scrollWidth <= innerWidth")
        width = page.locator(".book-outputs:visible").first.bounding_box()["width"]
        assert min(1000, screen["width"] - 80) <= width <= 1000


def test_a_failing_cell_spoils_only_itself_and_printed_text_stays_text(sample):
    page = sample.new_page(viewport=PHONE)
    page.goto(sample.address("03_faulty"))
    expect(page.get_by_text("This part of the page could not be shown")).to_be_visible()
    expect(page.get_by_text("</script> <b>after")).to_be_visible()


def test_an_upload_of_25_mb_arrives(sample, tmp_path):
    (tmp_path / "big.csv").write_bytes(b"x" * 25 * 2**20)
    page = sample.open("02_upload")
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload").click()
    chooser.value.set_files(tmp_path / "big.csv")
    expect(page.get_by_text(f"Got {25 * 2**20}")).to_be_visible()


def test_the_guard_tells_outside_addresses_from_loopback():
    inside = ["http://127.0.0.2:80/a", "ws://localhost:1/", "blob:http://127.0.0.1/x", "data:,"]
    outside = ["https://cdn.invalid/a", "wss://127.0.0.1.invalid/", "http://localhost@a.invalid/"]
    assert [url for url in inside + outside if OUTSIDE.match(url)] == outside
