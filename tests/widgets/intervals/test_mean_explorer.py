import pytest
from scipy.stats import t

from primer.widgets import MeanExplorer


@pytest.mark.parametrize(("total", "printed"), [(10, "2.262"), (20, "2.093"), (30, "2.045")])
def test_t_is_as_utah_prints_it(total, printed):
    widget = MeanExplorer(mean=3_300, standard_deviation=500, total=total)
    assert f"With {total - 1} degrees of freedom, the limits lie {printed}" in widget.sentence
    limits = t.interval(0.95, total - 1, 3_300, 500 / total**0.5)
    assert (widget.result.low, widget.result.high) == pytest.approx(limits)
    assert ("bell-shaped" in repr(widget)) == (total < 30)


def test_two_values_have_one_degree_of_freedom():
    widget = MeanExplorer(total=2)
    assert "With 1 degree of freedom, the limits lie 12.706" in widget.sentence
    assert "The lower limit is negative" in repr(widget)


def test_the_axis_stands_still_while_the_interval_shrinks():
    widget = MeanExplorer(total=20)
    before = widget._answer.plots[0].values["x_domain"]
    widget.total = 200
    assert widget._answer.plots[0].values["x_domain"] == before


def test_the_interval_holds_ever_fewer_of_the_single_values():
    widget = MeanExplorer(total=20, single_values=True)
    low, high = t.interval(0.95, 19, 3_300, 500 / 20**0.5)
    dots = [row["x"] for row in widget._answer.plots[0].data["points"] if row["y"] > 1]
    assert (len(dots), sum(low <= each <= high for each in dots)) == (20, 8)
    assert "8 of the 20 dots" in widget.sentence
    widget.total = 100
    assert "16 of the 100 dots" in widget.sentence
