"""What holds for every widget, through all its options and at the ends of all its controls."""

import json
import random
import re
from dataclasses import replace

import ipywidgets
import numpy as np
import pandas as pd
import pytest

from primer import widgets
from primer.charts.plot import still_spec, svg
from primer.widgets.engine import Explorer

UNFIT_TO_SHOW = re.compile(r"\b(nan|NaN|inf|None|np\.\w+)\b|\de[+-]\d\d|\*\*|-0\.0+\b")
# The others have tests of their own.
EXPLORERS = [name for name in widgets.__all__ if issubclass(getattr(widgets, name), Explorer)]

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


@pytest.fixture(params=EXPLORERS)
def widget(request):
    made = getattr(widgets, request.param)()
    assert isinstance(made, Explorer)
    made._view.working_open = True
    yield made
    ipywidgets.Widget.close_all()


def shown_texts(part):
    if isinstance(part, str):
        yield part
    elif isinstance(part, dict):
        for name, each in part.items():
            if name == "data":
                yield from shown_texts([json.loads(rows) for rows in each.values()])
            elif name not in ("code", "key", "inputs"):
                yield from shown_texts(each)
    elif isinstance(part, list | tuple):
        for each in part:
            yield from shown_texts(each)


def assert_fit_to_show(widget):
    frame = widget._view.frame
    json.dumps(frame, allow_nan=False)
    for text in shown_texts(frame):
        assert not UNFIT_TO_SHOW.search(text), (text, widget._values())
    assert bool(widget.problem) != bool(widget.sentence)


def assert_code_repeats_result(widget):
    imports, _, expression = widget._view.frame["code"].partition("; ")
    namespace = {}
    exec(imports, namespace)
    repeated = eval(expression, namespace)
    if isinstance(repeated, pd.DataFrame):
        pd.testing.assert_frame_equal(repeated, widget.result)
    elif isinstance(repeated, np.ndarray):
        np.testing.assert_array_equal(repeated, widget.result)
    else:
        assert repr(repeated) == repr(widget.result)


def marks_drawn(spec):
    """The shapes that stand for data. Axes and grid lines are drawn with no data at all."""
    groups = re.findall(r'<g class="mark-(?!text|group)\w+ role-mark[^>]*>(.*?)</g>', svg(spec))
    return [shape for group in groups for shape in re.findall(r"<(?:path|line)\b", group)]


def test_a_chart_with_no_data_has_no_marks():
    (plot,) = widgets.RateExplorer()._answer.plots
    assert len(marks_drawn(still_spec([plot]))) == 10
    assert not marks_drawn(still_spec([replace(plot, data=dict.fromkeys(plot.data, ()))]))


def test_it_opens_with_all_that_a_widget_promises(widget):
    frame = widget._view.frame
    assert widget.title and widget.sentence in repr(widget) and not widget.problem
    assert widget.result is not None
    assert "<li>" in frame["working"]
    assert widget.presets
    assert_code_repeats_result(widget)


def test_its_chart_is_valid_and_draws(widget):
    if not widget._answer.plots:
        assert widget._answer.tables
    else:
        # Making the chart validates it.
        assert marks_drawn(widget.chart.to_dict(validate=False))
        assert all(plot.description for plot in widget._answer.plots)


def test_each_preset_answers_and_reset_returns(widget):
    start = repr(widget)
    for position, preset in enumerate(widget.presets, 1):
        widget._examples.index = position
        assert not widget.problem, preset.name
        assert widget._view.frame["credit"] == preset.credit != ""
        assert_fit_to_show(widget)
        assert_code_repeats_result(widget)
    widget.reset()
    assert repr(widget) == start


def test_each_input_at_its_extremes(widget):
    for name, each in widget._inputs().items():
        for value in each.extremes():
            setattr(widget, name, value)
            assert_fit_to_show(widget)
        widget.reset()


def test_each_control_as_a_learner_moves_it(widget):
    start = repr(widget)
    for control in widget._controls.values():
        for each in control.widgets:
            if isinstance(each, ipywidgets.IntSlider):
                for end in (each.min, each.max):
                    each.value = end
                    assert_fit_to_show(widget)
            elif isinstance(each, ipywidgets.Text):
                for text in ("", "seven", "-1", "0", "0.5", "1e300"):
                    each.value = text
                    assert_fit_to_show(widget)
            elif isinstance(each, ipywidgets.Button):
                each.click()
                assert_fit_to_show(widget)
        widget.reset()
        assert repr(widget) == start


def test_extremes_in_combination(widget):
    draw = random.Random(20)
    inputs = {name: each.extremes() for name, each in widget._inputs().items() if each.extremes()}
    for _ in range(30):
        some = draw.sample(list(inputs), draw.randint(1, len(inputs)))
        widget.set(**{**widget._start, **{name: draw.choice(inputs[name]) for name in some}})
        assert_fit_to_show(widget)
        if not widget.problem:
            assert_code_repeats_result(widget)
