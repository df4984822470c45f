"""The widget base, seen through RateExplorer."""

import pytest
import traitlets

from primer import InputError, stats, widgets
from primer.widgets.engine import Answer, Count, Explorer


@pytest.fixture
def widget():
    return widgets.RateExplorer(events=7, population=722, per=1_000)


def box_and_slider(widget, name):
    return widget._controls[name].widgets


def test_the_result_is_the_one_from_stats(widget):
    widget.set(events=12, method="byar", confidence=0.9)
    assert widget.result == stats.rate(12, 722, per=1_000, method="byar", confidence=0.9)


def test_box_slider_and_trait_follow_one_another(widget):
    box, slider = box_and_slider(widget, "population")
    slider.value = slider.max
    assert (widget.population, box.value) == (100_000_000, "100,000,000")
    slider.value = slider.min
    assert widget.population == 10
    box.value = "452287"
    assert (widget.population, box.value) == (452_287, "452,287")
    assert type(widget).population.stops[slider.value] == 450_000
    box.value = "331,000,000"
    assert widget.population == 331_000_000 and slider.value == slider.max


def test_inputs_can_be_observed_and_linked(widget):
    other, seen = widgets.WidthExplorer(), []
    traitlets.link((widget, "events"), (other, "events"))
    widget.observe(lambda change: seen.append(widget.result.inputs["events"]), "events")
    other.events = 30
    assert seen == [30] and widget.sentence.startswith("30 events")


def test_a_move_sends_one_frame_and_no_chart(widget):
    changes = []
    widget._view.observe(lambda change: changes.append(change.name), ["frame", "specs"])
    widget.events = 8
    widget.set(events=9, population=800)
    assert changes == ["frame", "frame"]


@pytest.mark.parametrize(
    ("text", "message"),
    [("-2", "“Events” cannot be negative."), ("<b>", "“<b>” is not a number"), ("", "is empty")],
)
@pytest.mark.parametrize("mended", ["7", "8"])
def test_impossible_input_shows_a_message_until_mended(widget, text, message, mended):
    box, _ = box_and_slider(widget, "events")
    box.value = text
    widget.population = 800
    assert message in widget.problem and widget._view.frame == {"problem": widget.problem}
    assert widget.result is None and widget.chart is None and box.value == text
    box.value = mended
    assert not widget.problem and widget.result == stats.rate(int(mended), 800, per=1_000)


def test_messages_from_stats_use_the_boxes_labels():
    class Share(Explorer):
        events = Count("Smokers", 12)
        total = Count("Adults", 10)

        def _explain(self):
            return Answer(sentence=str(stats.proportion(self.events, self.total)))

    assert Share().problem.startswith("“Smokers” cannot be more than “Adults”")


def test_a_fault_is_logged_and_the_learner_sees_no_traceback(logged_errors):
    class Faulty(Explorer):
        def _explain(self):
            return 1 / 0

    assert "its fault, not yours" in Faulty().problem
    assert "ZeroDivisionError" in logged_errors.pop()


def test_mistakes_in_python_are_named_and_change_nothing(widget):
    with pytest.raises(InputError, match=r"no input called deaths\. Its inputs are events, "):
        widgets.RateExplorer(deaths=7)
    with pytest.raises(InputError, match=r"write 0\.95"):
        widget.set(events=9, confidence=95)
    assert widget.events == 7


def test_any_level_and_multiplier_can_be_set(widget):
    widget.set(confidence=0.835, per=500)
    assert "per 500 (83.5% CI" in widget.sentence
    assert widget._controls["confidence"].widgets[0].label == "83.5%"


def test_a_preset_is_credited_only_while_its_numbers_stand(widget):
    widget._examples.label = "18 cases of anophthalmia"
    assert "0.40 per 10,000 (95% CI 0.24 to 0.63)" in widget.sentence
    assert "California" in widget._view.frame["credit"]
    widget.events = 19
    assert widget._view.frame["credit"] == "" and widget._examples.label == "Choose one…"


def test_a_county_is_named_only_while_its_numbers_stand(widget):
    widget.county = "Anson"
    assert widget.sentence.startswith("Anson County") and widget.events == 15
    widget.method = "wald"
    assert widget.county == "Anson"
    widget.events = 16
    assert "Anson" not in widget.sentence and widget.population == 1_570


def test_words_stay_text():
    widget = widgets.RateExplorer(event_name="<img src=x>")
    assert "&lt;img src=x&gt;" in widget._view.frame["sentence"]


def test_the_caution_follows_the_width_not_a_rule_of_thumb(widget):
    for events, words in ((0, "No events"), (17, "wider than"), (18, "fewer than 20"), (20, "")):
        widget.events = events
        cautions = widget._view.frame["cautions"]
        assert words in cautions and bool(cautions) == bool(words)


def test_a_still_has_the_words_and_a_picture_but_no_live_view(widget, monkeypatch):
    live, _ = widget._repr_mimebundle_()
    monkeypatch.setenv("PRIMER_STILL", "1")
    still, _ = widget._repr_mimebundle_()
    assert set(still) == {"text/plain", "image/png"}
    assert "9.7 per 1,000 (95% CI 3.9 to 20.0)" in still["text/plain"] == live["text/plain"]
