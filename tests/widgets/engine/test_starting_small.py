import pytest

from primer import InputError, widgets


def labels(widget):
    shown = (each for each in widget._panel.children if "primer-hidden" not in each._dom_classes)
    return list(dict.fromkeys(each.description for each in shown))


def test_the_rest_and_the_python_are_one_click_away():
    widget = widgets.RateExplorer(controls=["population", "events"])
    assert labels(widget) == ["Population", "Events", "More controls"]
    assert not widget._view.frame["code"]
    widget.confidence = 0.9
    assert "Reset" in labels(widget)
    widget._panel._more.click()
    assert set(labels(widget)) == {*labels(widgets.RateExplorer()), "Fewer controls"}
    assert widget._controls["confidence"].widgets[0].value == 0.9
    assert "stats.rate(" in widget._view.frame["code"]
    widget._panel._more.click()
    assert labels(widget) == ["Population", "Events", "Reset", "More controls"]


def test_a_wrong_name_lists_the_right_ones():
    with pytest.raises(InputError, match=r"'deaths'.*events, population"):
        widgets.RateExplorer(controls=["deaths"])


def test_inputs_kept_by_the_browser_come_back_and_unfit_ones_change_nothing():
    first, second = widgets.RateExplorer(), widgets.RateExplorer()
    first.set(events=21, method="byar")
    for unfit in ({"events": "x"}, {"_view": 1}, {"method": []}):
        second._view._handle_custom_msg({"inputs": unfit}, [])
    assert second.events == 12
    second._view._handle_custom_msg({"inputs": first._view.frame["inputs"]}, [])
    assert repr(second) == repr(first)
