import numpy as np
import pytest
from scipy.stats import poisson
from statsmodels.stats.multitest import multipletests

from primer import widgets


@pytest.mark.parametrize("seed", range(1, 6))
def test_the_table_counts_what_scipy_and_statsmodels_find(seed):
    widget = widgets.FalseAlarms(raised=10, seed=seed)
    deaths = widget.result.inputs["observed"]
    p = np.minimum(2 * np.minimum(poisson.cdf(deaths, 80), poisson.sf(deaths - 1, 80)), 1)
    alarms = [p < 0.05, *(multipletests(p, method=name)[0] for name in ("fdr_bh", "holm"))]
    counted = [[str(each[10:].sum()), str(each[:10].sum())] for each in alarms]
    assert [row[1:] for row in widget._answer.tables[0].rows] == counted
    widget.adjustment = "holm"
    assert f"found {counted[2][1]} of the 10" in widget.sentence


def test_equal_counties_raise_a_little_under_five_alarms_in_a_hundred():
    widget, alarms = widgets.FalseAlarms(), []
    for seed in range(100):
        widget.seed = seed
        alarms.append(widget.result.significant.sum())
    assert 3.5 < np.mean(alarms) < 5


def test_the_sentence_counts_the_alarms():
    widget = widgets.FalseAlarms(seed=2)
    assert widget.sentence.endswith(f"raised {widget.result.significant.sum()} false alarms.")
    widget.adjustment = "holm"
    assert widget.sentence.endswith("With the Holm allowance, 100 tests raised no false alarms.")


def test_more_raised_counties_than_counties_is_refused():
    assert "more truly higher" in widgets.FalseAlarms(counties=5, raised=6).problem
