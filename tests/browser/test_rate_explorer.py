"""Chapter 04's first widget, as a learner uses it. Expected limits come from statsmodels."""

import pytest
from playwright.sync_api import expect
from statsmodels.stats.rates import confint_poisson

CHAPTER = "04_intervals_for_rates"


def first_widget(page):
    ask = page.locator(".primer-predict").first
    ask.scroll_into_view_if_needed()
    ask.get_by_role("button", name="Skip").click()
    widget = ask.locator(".primer-explorer")
    widget.scroll_into_view_if_needed()
    return widget


def type_into(widget, label, text):
    box = widget.get_by_role("textbox", name=label)
    box.fill(text)
    box.press("Enter")


def expect_rate(widget, events, births, method="exact-c"):
    low, high = (1_000 * each for each in confint_poisson(events, births, method=method))
    limits = f"{low:.1f} to {high:.1f}"
    expect(widget.locator(".primer-sentence")).to_contain_text(
        f"in {births:,} births is {1_000 * events / births:.1f} per 1,000 (95% CI {limits})"
    )
    chart = widget.locator(".primer-chart svg")
    expect(chart.locator("text[font-weight=bold]").last).to_have_text(limits)
    # The bold bar must span the same limits on the chart's own axis.
    ticks = chart.locator(".role-axis-label text").all_text_contents()
    grid = chart.locator(".role-axis-grid line")
    start, end = (each.evaluate("el => el.getCTM().e") for each in (grid.first, grid.last))
    pixels = chart.locator("line[stroke-width='6']").evaluate("el => el.x2.baseVal.value")
    per_pixel = (float(ticks[-1]) - float(ticks[0])) / (end - start)
    assert pixels * per_pixel == pytest.approx(high - low, rel=0.02)


@pytest.mark.parametrize("view", ["course", "lab"])
def test_a_real_county_then_the_count_the_denominator_and_the_method(view, request):
    widget = first_widget(request.getfixturevalue(view).open(CHAPTER))
    expect_rate(widget, 7, 722)

    widget.get_by_role("button", name="More controls").click()
    widget.get_by_label("Real county").select_option(label="Anson")
    expect(widget.locator(".primer-sentence")).to_contain_text("Anson County")
    expect_rate(widget, 15, 1_570)

    slider = widget.get_by_role("slider", name="Events")
    slider.press("ArrowRight")
    expect_rate(widget, 16, 1_570)
    expect(slider).to_have_attribute("aria-valuetext", "16")
    widget.get_by_role("slider", name="Population").press("ArrowRight")
    expect_rate(widget, 16, 1_700)
    type_into(widget, "Population", "2,345")
    expect_rate(widget, 16, 2_345)

    widget.get_by_label("Method").select_option(label="Wald (normal)")
    expect_rate(widget, 16, 2_345, "wald")
    widget.get_by_text("Show the working").click()
    expect(widget.locator(".primer-working")).to_contain_text("√16 = 4")


def test_a_message_comes_and_goes_and_reset_returns(course):
    widget = first_widget(course.open(CHAPTER))
    type_into(widget, "Events", "-4")
    expect(widget.get_by_role("alert")).to_have_text("“Events” cannot be negative.")
    expect(widget.locator(".primer-chart")).to_be_hidden()
    type_into(widget, "Events", "4")
    expect(widget.locator(".primer-problem")).to_be_empty()
    expect_rate(widget, 4, 722)
    widget.get_by_role("button", name="Reset").click()
    expect_rate(widget, 7, 722)


def test_the_chart_follows_a_drag_without_being_embedded_again(course):
    page = course.open(CHAPTER)
    widget = first_widget(page)
    widget.locator(".primer-chart svg").evaluate("el => el.dataset.first = 'yes'")
    widget.get_by_role("slider", name="Population").hover()
    track = widget.locator(".primer-slider .noUi-base").nth(1).bounding_box()
    page.mouse.down()
    page.mouse.move(track["x"] + track["width"] + 20, track["y"], steps=60)
    expect(widget.locator(".primer-sentence")).to_contain_text("in 100,000,000 births")
    page.mouse.up()
    expect(widget.locator(".primer-chart svg")).to_have_attribute("data-first", "yes")


def test_a_stored_notebook_reads_well_before_it_is_run(lab):
    page = lab.open("03_confidence_intervals", run=False)
    expect(page.locator(".jp-RenderedImage img").first).to_be_attached()
    expect(page.get_by_text("model not found")).to_have_count(0)
