"""Answer a page's Predicts as a learner would."""

from playwright.sync_api import expect

from tests.browser.driving import settle


def guess(predict):
    """Pick the first choice, or drag across the middle of the scale."""
    scale = predict.locator(".primer-guess-scale svg")
    if scale.is_visible():
        scale.scroll_into_view_if_needed()
        box, mouse = scale.bounding_box(), predict.page.mouse
        mouse.move(box["x"] + 0.3 * box["width"], box["y"] + 0.6 * box["height"])
        mouse.down()
        mouse.move(box["x"] + 0.6 * box["width"], box["y"] + 0.3 * box["height"])
        mouse.up()
    else:
        predict.get_by_role("radio").first.check()
    predict.get_by_role("button", name="Check my guess").press("Enter")
    expect(predict.locator(".primer-explorer")).to_be_visible()


def guess_everything(page):
    # Otherwise the page would glide to an uncovered widget under the next drag.
    page.emulate_media(reduced_motion="reduce")
    for predict in page.locator(".primer-predict").all():
        guess(predict)
    settle(page)
