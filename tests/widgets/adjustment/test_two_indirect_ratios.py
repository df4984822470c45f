import pytest

from primer import widgets


def test_the_same_rates_give_different_ratios():
    widget = widgets.TwoIndirectRatios()
    assert widget.result.value == pytest.approx([770 / 485, 1_960 / 1_780])
    assert "1.59 in Town A and 1.10 in Town B" in widget.sentence
    # 87.3613% of the US 2000 standard million are under 65.
    direct = (6 * 0.873613 + 40 * 0.126387) / (3 * 0.873613 + 40 * 0.126387)
    assert f"both at {direct:.2f} times" in widget.sentence


@pytest.mark.parametrize(
    ("inputs", "ratio"),
    [
        ({"older_a": 40}, "1.10"),
        ({"old_rate": 80}, "2.00"),
        ({"young_rate": 0, "old_rate": 0}, "0.00"),
    ],
)
def test_like_ages_or_one_multiple_give_one_ratio(inputs, ratio):
    sentence = widgets.TwoIndirectRatios(**inputs).sentence
    assert sentence.startswith(f"Both towns have an observed-to-expected ratio of {ratio}.")
