"""Every chapter asks first, starts small and keeps its sliders."""

import ast

import ipywidgets
import pytest

from primer import widgets
from primer.course.pages import pages
from primer.course.stored import read_notebook
from primer.widgets.engine import Explorer

CHAPTERS = [page for page in pages() if page.number]


@pytest.fixture(scope="module", params=CHAPTERS, ids=lambda page: page.name)
def shown(request):
    """What each code cell displays, with the text of the cell after it."""
    cells, namespace, found = read_notebook(request.param.path).cells, {}, []
    for cell, following in zip(cells, [*cells[1:], cells[0]], strict=True):
        if cell.cell_type == "code":
            *statements, last = ast.parse(cell.source).body
            exec(compile(ast.Module(statements, []), "cell", "exec"), namespace)
            found.append((eval(ast.unparse(last), namespace), following.source))
    return found


def explorers(shown):
    inner = (getattr(each, "widget", each) for each, _ in shown)
    return [each for each in inner if isinstance(each, Explorer)]


def controls(explorer):
    """A box and its slider have one label, and count as one."""
    return [
        each
        for each in explorer._panel.children
        if not {"primer-hidden", "primer-more", "primer-slider"} & set(each._dom_classes)
    ]


def test_no_widget_opens_with_more_than_five_controls_or_with_python(shown):
    assert explorers(shown)
    for each in explorers(shown):
        assert len(controls(each)) <= 5, each.title
        assert not each._view.frame["code"], each.title


def test_it_keeps_sliders_in_plain_sight(shown):
    sliders = {
        part.description
        for each in explorers(shown)
        for part in each._panel.children
        if isinstance(part, ipywidgets.IntSlider) and "primer-hidden" not in part._dom_classes
    }
    assert len(sliders) >= 2


def test_each_prediction_is_followed_by_a_covered_explanation(shown):
    asked = [(each, after) for each, after in shown if isinstance(each, widgets.Predict)]
    assert asked and len({each.key for each, _ in asked}) == len(asked)
    for each, after in asked:
        assert each.covered and each._then, each.key
        assert after.startswith('<details class="primer-explain">'), each.key
        assert after.rstrip().endswith("</details>"), each.key
