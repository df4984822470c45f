import pytest
from scipy.stats import binomtest

from primer import widgets


def trend(*cases):
    years = {2020 + position: (each, 1_000) for position, each in enumerate(cases)}
    return widgets.TrendExplorer(table={"Here": years})


def test_the_halves_are_compared_as_scipy_would():
    ratio = widgets.TrendExplorer(table="rise").result
    share = binomtest(39, 39 + 21).proportion_ci()
    limits = [each / (1 - each) * 49_800 / 50_200 for each in share]
    assert [ratio.low, ratio.high] == pytest.approx(limits)


def test_each_year_has_the_limits_of_the_poisson_table():
    # The limits for 9 cases are 4.1154 and 17.0848.
    assert "Year 10: 9.0 (4.1 to 17.1)" in repr(widgets.TrendExplorer())
    assert "17.1" not in repr(widgets.TrendExplorer(intervals=False))


def test_a_larger_place_keeps_the_ratio_and_narrows_it():
    small, large = (widgets.TrendExplorer(size=size) for size in (1, 10))
    assert large.result.value == pytest.approx(small.result.value)
    assert large.result.width < small.result.width / 3
    assert "caution" in repr(small) and "caution" not in repr(large)


@pytest.mark.parametrize(
    ("cases", "words"),
    [
        ((5, 99, 30), "Comparing year 2022 with year 2020, the rate ratio is 6.00"),
        ((30, 5), "significantly lower"),
        ((0, 9), "the rate ratio is infinity"),
        ((4, 4), "The yearly rate is 40.0 per 10,000"),
        ((0, 7, 0), "no events in year 2020 or in year 2022"),
    ],
)
def test_the_sentence_suits_the_counts(cases, words):
    assert words in trend(*cases).sentence


def test_one_year_is_no_trend():
    assert "2+ years" in trend(4).problem
