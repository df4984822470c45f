"""A figure and its limits with no counts. The intervals come from statsmodels or an agency."""

import numpy as np
import pytest
from statsmodels.stats.proportion import proportion_confint
from statsmodels.stats.rates import confint_poisson

from primer import InputError
from primer.checking import check_figure, check_figure_rows
from tests.checking.real_files import printed_limits, records


def texts(numbers, decimals):
    return [f"{each:.{decimals}f}" for each in numbers]


@pytest.mark.parametrize("method", ["exact-c", "score", "wald", "midp-c"])
def test_it_recovers_the_count_behind_a_rate(method):
    random = np.random.default_rng(len(method))
    for count in (1, 2, 3, 7, 19, 64, 480):
        size, level = count / random.uniform(20, 900), random.choice([0.9, 0.95])
        limits = confint_poisson(count, size, method=method, alpha=1 - level)
        found = check_figure(*texts([count / size, *limits], 2), confidence=level)
        assert found.verdict == "fit" and found.events == pytest.approx(count, rel=0.05)


def test_it_recovers_wonders_counts_and_so_warns_of_privacy():
    deaths, people, low, high = printed_limits("wonder_county_race_age.txt")[:4, ::6]
    for count, *numbers in zip(deaths, deaths / people * 1e5, low, high, strict=True):
        found = check_figure(*texts(numbers, 2))
        if count:
            assert found.verdict == "fit" and found.events == pytest.approx(count, rel=0.07)
            assert ("give it away" in repr(found)) == (count < 20)


def test_a_wrong_digit_seldom_fits():
    random, verdicts = np.random.default_rng(5), []
    for count in random.integers(3, 200, 60):
        numbers = np.array([count, *confint_poisson(count, 1, method="exact-c")]) * 7.3
        numbers[random.integers(3)] += (
            random.choice([-1, 1]) * random.uniform(0.1, 0.25) * np.ptp(numbers)
        )
        verdicts.append(check_figure(*texts(numbers, 1)).verdict)
    assert verdicts.count("fit") <= 3


@pytest.mark.parametrize("method", ["wilson", "beta", "normal"])
def test_it_recovers_the_sample_and_design_effect_behind_a_percentage(method):
    for share, size in ((0.13, 240), (0.92, 1_500), (0.3, 40)):
        numbers = 100 * np.array([share, *proportion_confint(share * size, size, method=method)])
        found = check_figure(*texts(numbers, 2), measure="proportion", total=2 * size)
        assert found.sample == pytest.approx(size, rel=0.06)
        assert found.design_effect == pytest.approx(2, abs=0.11) and found.verdict == "possible"


@pytest.mark.parametrize(
    ("numbers", "options", "verdict", "words"),
    [
        ("19.7 3.9 12.0", {}, "do not fit", "outside its own limits"),
        ("9.7 3.9 12.0", {}, "do not fit", "upper limit is the nearer"),
        ("9.7 3.9 25.0", {}, "possible", "probably wrong"),
        ("9.7 3.9 20.0", {"events": 70}, "do not fit", "too wide for that count"),
        ("9.7 7.9 11.8", {"events": 7}, "do not fit", "too narrow for that count"),
        ("75.5 67.7 188.3", {"measure": "direct_rate"}, "possible", "can belong together"),
        ("1.0 1.0 1.0", {}, "fit", "at least"),
        ("0.0 0.0 10.9", {}, "possible", "no events"),
        ("0.0 0.0 3.6", {"measure": "proportion", "total": 100}, "fit", "no design effect"),
        ("100 96.4 100", {"measure": "proportion"}, "fit", "sample of"),
        ("13.0 6.0 14.5", {"measure": "proportion"}, "do not fit", "any sample size"),
        (
            "13.0 10.1 15.9",
            {"measure": "proportion", "total": 500, "design_effect": 3},
            "do not fit",
            "not the stated 3",
        ),
        ("1.61 0.86 2.99", {"measure": "odds_ratio", "p_value": "0.13"}, "fit", "includes 1"),
        ("1.61 0.86 2.99", {"measure": "odds_ratio", "p_value": "<0.001"}, "do not fit", "p-value"),
        ("1.61 0.98 2.64", {"measure": "odds_ratio", "p_value": "0.04"}, "possible", "disagree"),
        ("2.5 1.1 3.0", {"measure": "rate_ratio"}, "do not fit", "far off"),
        ("-2.8 -4.7 -1.0", {"measure": "trend"}, "fit", "leaves out 0"),
        ("20 7.4 32.6", {"measure": "rate_difference"}, "fit", "midway"),
    ],
)
def test_verdicts(numbers, options, verdict, words):
    found = check_figure(*numbers.split(), **options)
    assert found.verdict == verdict and words in repr(found)


def test_a_margin_gives_the_count_too():
    assert check_figure("50.0", margin="6.2").events == 250


def test_a_table_of_adjusted_rates():
    rows = [row for row in records("wonder_county_age_adjusted.txt") if row["County"]]
    value, low, high = np.array([list(row.values())[-3:] for row in rows], dtype=float).T
    deaths = np.array([row["Deaths"] for row in rows], dtype=float)
    found = check_figure_rows(value, low, high, decimals=2, events=deaths)
    assert found.checked.all() and not (found.disagreeing | found.too_narrow).any()
    assert (found.events < 1.01 * deaths).all() and (found.events > 0.9 * deaths).all()
    assert check_figure_rows(value, low, high, decimals=2, events=deaths / 10).too_narrow.all()


@pytest.mark.parametrize(
    ("numbers", "options", "words"),
    [
        (("9.7",), {}, "both of its limits"),
        (("9.7", "20", "3.9"), {}, "swapped"),
        (("9.7", "3.9", "20"), {"events": -1}, "0 or more"),
        (("9.7", "3.9", "20"), {"measure": "proportion", "total": 0}, "more than 0"),
    ],
)
def test_bad_input_names_its_cause(numbers, options, words):
    with pytest.raises(InputError, match=words):
        check_figure(*numbers, **options)
