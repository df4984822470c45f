import re

import pytest

from primer.cli import main
from primer.course.pages import pages


def test_the_handout_shows_its_charts_offline_and_prints(browser, tmp_path):
    path = tmp_path / "handout.html"
    assert main(["handout", "--chapters", "9,11", "-o", str(path)]) == 0
    # About the width between the margins of an A4 page.
    with browser.new_context(offline=True, viewport={"width": 657, "height": 900}) as context:
        page = context.new_page()
        page.emulate_media(media="print")
        page.goto(path.as_uri())
        widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
        assert len(widths) >= 7 and min(widths) > 300
        assert page.evaluate("document.documentElement.scrollWidth") <= 657
        assert 15 <= len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 45


@pytest.mark.parametrize(("paper", "seed"), [("Letter", "0"), ("A4", "3")])
def test_each_worksheet_is_two_pages_with_no_answer_on_it(browser, tmp_path, paper, seed):
    path = tmp_path / "sheets.html"
    assert main(["handout", "--worksheets", "--seed", seed, "-o", str(path)]) == 0
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto(path.as_uri())
        chapters = sum(bool(each.number) for each in pages())
        assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 2 * chapters
        assert page.locator(".back .question").count() == 2 * chapters
        assert "87.0%" not in page.content()
    assert "87.0%" in (tmp_path / "sheets-answers.html").read_text(encoding="utf-8")
