import pytest
from statsmodels.stats.proportion import confint_proportions_2indep

from primer.widgets import ImportanceExplorer


@pytest.mark.parametrize(
    ("size", "first", "second", "significant", "importance"),
    [
        (1_000, 8.2, 8, False, "may or may not matter"),
        (50_000, 8.2, 8, False, "is too small to matter"),
        (1_000_000, 8.2, 8, True, "is too small to matter"),
        (1_000_000, 8, 8.2, True, "is too small to matter"),
        (1_000_000, 8, 8, False, "is too small to matter"),
        (400, 13, 8, True, "may or may not matter"),
        (2_000, 13, 8, True, "is large enough to matter"),
        (2_000, 8, 13, True, "is large enough to matter"),
    ],
)
def test_significance_and_importance_are_judged_apart(size, first, second, significant, importance):
    widget = ImportanceExplorer(size=size, percent1=first, percent2=second, matters=1)
    counts = (size * first / 100, size, size * second / 100, size)
    limits = [100 * each for each in confint_proportions_2indep(*counts, method="newcomb")]
    assert [widget.result.low, widget.result.high] == pytest.approx(limits)
    assert ("That is statistically significant" in widget.sentence) == significant
    assert importance in widget.sentence


def test_small_groups_have_whole_events():
    widget = ImportanceExplorer(size=10, percent1=8.2, percent2=8)
    assert widget.sentence.startswith("1 event against 1, in groups of 10, is a difference of 0")
    assert "fewer than 20 events" in repr(widget)


def test_a_finding_that_the_exact_test_does_not_share_is_marked():
    # For 4 of 10 against 0 of 10, Fisher's exact test gives p = 0.087.
    widget = ImportanceExplorer(size=10, percent1=40, percent2=0)
    assert "statistically significant, but not by the exact test" in widget.sentence
