"""Every page, for a keyboard, a screen reader, both themes, a tablet and a phone."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from primer.course.pages import pages
from tests.browser.driving import TABLET, settle
from tests.browser.guessing import guess_everything

PHONE = {"width": 390, "height": 844}

UNREACHABLE_OR_UNNAMED = """() => [...document.querySelectorAll(
        "main :is(input, select, textarea, button, summary, [role=slider], [role=img])")]
    .filter(el => el.checkVisibility() && !el.closest("[aria-hidden=true]"))
    .filter(el => {
        const named = el.getAttribute("aria-label") || el.getAttribute("aria-labelledby")
            || el.labels?.[0]?.textContent.trim() || (!el.matches("select") && el.innerText);
        return !named || (el.tabIndex < 0 && el.role !== "img");
    })
    .map(el => el.outerHTML.slice(0, 200))"""

CLIPPED_LABELS = """() => [...document.querySelectorAll(".primer-chart text")]
    .filter(el => el.textContent && el.getAttribute("opacity") !== "0")
    .filter(el => {
        const label = el.getBoundingClientRect();
        const frame = el.closest(".primer-charts").getBoundingClientRect();
        return label.left < frame.left - 2 || label.right > frame.right + 2
            || label.top < frame.top - 2 || label.bottom > frame.bottom + 2;
    })
    .map(el => el.textContent)"""


REDRAWN = """() => [...document.querySelectorAll(".primer-chart svg")].every(svg => {
    const [drawn, room] = [svg, svg.closest(".primer-charts")].map(e => e.getBoundingClientRect());
    return drawn.width <= room.width + 8;
})"""

SCROLLS_SIDEWAYS = """() => [...document.querySelectorAll("main *")]
    .filter(el => el.scrollWidth > el.clientWidth + 2)
    .filter(el => ["auto", "scroll"].includes(getComputedStyle(el).overflowX))
    .map(el => el.className + ": " + el.textContent.slice(0, 60))"""

SLIDER_FAR_FROM_CHART = """() => [...document.querySelectorAll(".primer-explorer")]
    .filter(el => {
        const slider = [...el.querySelectorAll("[role=slider]")].find(e => e.checkVisibility());
        const chart = el.querySelector(".primer-chart");
        if (!slider || !chart) return false;
        const [one, other] = [slider, chart].map(e => e.getBoundingClientRect());
        return Math.max(one.bottom, other.bottom) - Math.min(one.top, other.top) > innerHeight;
    })
    .map(el => el.textContent.slice(0, 60))"""


def serious_violations(page):
    found = Axe().run(page).response["violations"]
    return [
        (each["id"], node["html"][:160], node["failureSummary"][:240])
        for each in found
        if each["impact"] in ("serious", "critical")
        for node in each["nodes"][:3]
    ]


@pytest.mark.parametrize("name", [page.path.stem for page in pages()])
def test_everyone_can_use_the_page(course, name):
    page = course.open(name)
    assert page.evaluate(UNREACHABLE_OR_UNNAMED) == []
    guess_everything(page)
    assert page.evaluate(UNREACHABLE_OR_UNNAMED) == []
    assert page.evaluate(CLIPPED_LABELS) == []
    assert serious_violations(page) == []
    for widget in page.locator(".primer-explorer").all():
        assert widget.locator(".primer-sentence[role=status]").first.inner_text()

    page.emulate_media(color_scheme="dark")
    for screen in (TABLET, PHONE):
        page.set_viewport_size(screen)
        page.wait_for_function(REDRAWN)
        settle(page)
        assert page.evaluate("document.documentElement.scrollWidth") <= screen["width"]
        assert page.evaluate(CLIPPED_LABELS) == []
    assert page.evaluate(SCROLLS_SIDEWAYS) == []
    assert page.evaluate(SLIDER_FAR_FROM_CHART) == []
    assert serious_violations(page) == []
