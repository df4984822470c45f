"""The editable table, as a learner uses it."""

import re

from playwright.sync_api import expect


def test_typing_the_sliders_and_the_keys_all_move_the_marked_cells(course):
    page = course.open("09_adjusting_for_age", reveal=True)
    widget = page.locator(".primer-explorer").nth(1)
    sentence, grid = widget.locator(".primer-sentence"), widget.locator(".primer-grid")
    cases, births = (
        grid.get_by_role("textbox", name=f"{name}, age 35+") for name in ("cases", "live births")
    )

    births.fill("40")
    births.press("Enter")
    expect(sentence).to_contain_text("145.6 per 10,000")
    births.press("ArrowUp")
    expect(births).to_have_value("41")
    widget.get_by_role("slider").last.press("ArrowRight")
    expect(births).to_have_value("42")
    widget.get_by_role("slider").first.press("End")
    expect(cases).to_have_value("42")

    page.reload()
    expect(cases).to_have_value("42", timeout=60_000)
    expect(grid).to_contain_text("Three counties (edited)")

    births.fill("many")
    births.press("Tab")
    expect(widget.get_by_role("alert")).to_contain_text("“many” is not a number")
    widget.get_by_role("button", name="Reset").click()
    expect(births).to_have_value("407")
    expect(sentence).to_contain_text("34.7 per 10,000")

    later = page.locator(".primer-explorer").nth(2)
    grid = later.locator(".primer-grid")
    expect(grid).to_be_hidden()
    later.get_by_role("button", name="More controls").click()
    expect(grid).to_be_visible()

    page.set_viewport_size({"width": 390, "height": 844})
    expect(grid).to_have_class(re.compile("primer-grid-turned"))
    assert grid.evaluate("grid => grid.scrollWidth <= grid.clientWidth")
