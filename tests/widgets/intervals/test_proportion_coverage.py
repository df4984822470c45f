import numpy as np
import pytest
from scipy.stats import binom
from statsmodels.stats.proportion import proportion_confint

from primer.widgets import ProportionCoverage


def outside_coverage(truth, total, method):
    counts, p = np.arange(total + 1), truth / 100
    low, high = proportion_confint(counts, total, method=method)
    return binom.pmf(counts, total, p)[(low <= p) & (p <= high)].sum()


@pytest.mark.parametrize(
    ("ours", "theirs"), [("wald", "normal"), ("wilson",) * 2, ("exact", "beta")]
)
def test_the_answer_and_both_halves_of_the_curve(ours, theirs):
    widget = ProportionCoverage(truth=13, total=45, method=ours)
    assert widget.result == pytest.approx(outside_coverage(13, 45, theirs))
    curve = {row["x"]: row["y"] for row in widget._answer.plots[0].data["lines"]}
    for truth in (8, 50, 77.5, 92):
        assert curve[truth] == pytest.approx(100 * outside_coverage(truth, 45, theirs))


def test_it_warns_only_of_a_real_shortfall():
    widget = ProportionCoverage(truth=5, total=30, method="wald")
    assert widget.sentence.endswith("holds it 78.2% of the time.")
    assert "It misses 21.8% of the time" in repr(widget)
    widget.method = "exact"
    assert "It misses" not in repr(widget)


def test_the_working_names_the_counts_that_hold_the_truth():
    assert "holds 5%: 1 to 5" in str(ProportionCoverage(truth=5, total=30)._answer.steps())
