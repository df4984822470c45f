"""Adjusted rates, surveys, odds ratios and trends, printed by outside software or an agency."""

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats as scipy_stats
from statsmodels.stats.proportion import proportion_confint

from primer import InputError, datasets
from primer.checking import check, check_adjusted_rows, check_figure
from tests.checking.real_files import bay_area
from tests.stats.calculator import assert_followable

US = "US 2000 standard population"


def printed(*numbers, decimals=2):
    names = ("value", "low", "high")[-len(numbers) :]
    return {name: f"{each:.{decimals}f}" for name, each in zip(names, numbers, strict=True)}


def test_it_reproduces_the_eight_bay_area_rates_and_names_the_standard():
    ages, counties = bay_area()
    whole = [each for each in counties if not np.isnan(each[0]).any()]
    assert len(whole) == 8
    for deaths, people, (value, low, high) in whole:
        found = check("direct_rate", deaths, people, ages=ages, value=value, low=low, high=high)
        assert (found.verdict, found.standards) == ("reproduced", (US,))
        assert "CDC WONDER's method" in found.headline() and "wonder" in found.guidelines


def test_it_checks_the_bay_area_table_at_once():
    ages, counties = bay_area()
    deaths, people, figures = zip(*counties, strict=True)
    value, low, high = np.array(figures, dtype=float).T
    high[0] += 1
    rows = check_adjusted_rows(deaths, people, value, low, high, ages=ages, decimals=2)
    assert rows.checked.sum() == 8 and np.flatnonzero(rows.disagreeing).tolist() == [0]
    assert rows.accounts[0].names == (f"CDC WONDER's method on the {US}",)


@pytest.mark.parametrize("key", ["us2000", "esp2013", "who", "segi"])
def test_it_finds_the_standard_of_a_gamma_interval(key):
    random, standard = np.random.default_rng(len(key)), datasets.standard_population(key)
    people = random.integers(800, 9_000, 19)
    deaths = random.poisson(people * np.geomspace(1e-4, 0.03, 19))
    worth = np.array(standard.weights) / people * 1e5
    y, v, most = worth @ deaths, worth**2 @ deaths, worth.max()
    low = scipy_stats.gamma.ppf(0.025, y**2 / v, scale=v / y)
    high = (
        scipy_stats.gamma.ppf(0.975, (y + most) ** 2 / (v + most**2)) * (v + most**2) / (y + most)
    )
    by_age = [dict(zip(standard.ages, each, strict=True)) for each in (deaths, people)]
    by_age[1] = dict(reversed(by_age[1].items()))
    found = check("direct_rate", *by_age, **printed(y, low, high))
    assert (found.standards, found.best.method) == ((standard.name,), "gamma")


def test_a_tables_areas_are_matched_by_label():
    deaths = {"A": {"0-24": 4, "25-64": 31, "65+": 95}, "B": {"0-24": 8, "25-64": 62, "65+": -1}}
    people = {"65+": 3_500, "25-64": 14_000, "0-24": 9_000}
    low, high = {"B": 1, "A": 396.0}, {"B": 2, "A": 563.1}
    rows = check_adjusted_rows(deaths, people, None, low, high, decimals=1)
    assert rows.checked.tolist() == [True, False] and not rows.disagreeing.any()


def test_slips_in_an_adjusted_rate():
    numbers, ages = ([4, 31, 95], [9_000, 14_000, 3_500]), ["0-24", "25-64", "65+"]
    crude = check("direct_rate", *numbers, ages=ages, value="490.6", low="409.9", high="582.5")
    assert crude.verdict == "slip" and "crude rate" in crude.headline()
    margin = 1.96 * 474.0 / 130**0.5
    shortcut = check(
        "direct_rate", *numbers, ages=ages, **printed(474 - margin, 474 + margin, decimals=1)
    )
    assert "total count" in shortcut.headline()
    assert US in check("direct_rate", *numbers, ages=ages, value="474.0").headline()
    own = check(
        "direct_rate",
        [3, 3, 3, 4, 5],
        [1032, 1666, 1498, 1028, 407],
        [48401, 83398, 81442, 57562, 29574],
        per=1e4,
        value="34.67",
    )
    assert own.verdict == "reproduced"


def test_an_indirectly_adjusted_rate():
    limits = scipy_stats.chi2.ppf([0.025, 0.975], [36, 38]) / 2 / 6.0623 * 11.82
    found = check("indirect_rate", 18, 6.0623, 11.82, per=1e4, **printed(*limits, decimals=3))
    assert found.best.method == "exact" and found.guidelines[0] == "utah"
    early = check("indirect_rate", 18, 6.0623, 11.82, per=1e4, **printed(*limits * 6.0623 / 6.1))
    assert "expected count was rounded" in early.headline()


def test_a_survey_percentage():
    for name, method in (("beta", "exact"), ("normal", "wald"), ("wilson", "wilson")):
        limits = printed(*100 * np.array(proportion_confint(65 / 2.4, 500 / 2.4, method=name)))
        assert check("proportion", 65, 500, design_effect=2.4, **limits).best.method == method
    assert "design effect of about 2.4" in repr(check("proportion", 65, 500, **limits))
    design = {"design_effect": 0.7, "degrees_of_freedom": 8}
    capped = check("proportion", 20, 50, **design, low="26.4", high="54.8")
    assert "NCHS's cap" in capped.headline() and capped.guidelines == ("nchs",)


def test_an_odds_ratio():
    numbers, cells = (14, 158, 48, 842), [[14, 144], [48, 794]]
    table = sm.stats.Table2x2(cells)
    woolf = printed(table.oddsratio, *table.oddsratio_confint())
    assert check("odds_ratio", *numbers, **woolf).best.method == "wald-log"
    conditional = scipy_stats.contingency.odds_ratio(cells)
    as_r = printed(conditional.statistic, *conditional.confidence_interval(), decimals=4)
    assert "R prints" in check("odds_ratio", *numbers, **as_r).headline()
    risk = printed(table.riskratio, *table.riskratio_confint())
    assert "relative risk, not the odds ratio" in check("odds_ratio", *numbers, **risk).headline()
    assert "odds ratio, not the relative" in check("proportion_ratio", *numbers, **woolf).headline()


def test_a_p_value_may_come_from_another_test_or_be_a_bound():
    numbers, limits = (14, 158, 48, 842), {"low": "0.86", "high": "2.99"}
    # R's chisq.test and fisher.test give 0.1829 and 0.1489.
    assert "Yates" in repr(check("odds_ratio", *numbers, **limits, p_value="0.183"))
    assert "Fisher's exact" in check("odds_ratio", *numbers, p_value="0.149").headline()
    assert check("odds_ratio", *numbers, **limits, p_value=">0.05").verdict == "reproduced"
    wrong = check("odds_ratio", *numbers, **limits, p_value="<0.001")
    assert wrong.verdict == "nothing fits" and "Only the p-value differs" in repr(wrong)


def test_trends_from_statsmodels():
    state = datasets.overdose_deaths()[0]
    deaths, people, years = (np.delete(x, 5) for x in (state.deaths, state.population, state.years))
    time, logs = sm.add_constant(years - 2000), np.log(deaths / people)
    poisson = sm.GLM(deaths, time, sm.families.Poisson(), exposure=people)
    fits = {
        "poisson": poisson.fit(),
        "scaled-z": poisson.fit(scale="X2"),
        "weighted": sm.WLS(logs, time, deaths).fit(),
        "unweighted": sm.OLS(logs, time).fit(),
    }
    for method, fit in fits.items():
        slopes = np.array([fit.params[1], *fit.conf_int()[1]])
        found = check("trend", deaths, people, periods=years, **printed(*100 * np.expm1(slopes)))
        assert [each.method for each in found.matches] == [method]
    slope = check("trend", deaths, people, periods=years, **printed(*100 * slopes))
    assert slope.slips[0].kind == "measure"


def test_a_trend_in_counts_alone():
    counts = [26140, 26101, 25718, 23229, 23951, 22938]
    found = check("trend", counts, value="-2.85", low="-4.69", high="-0.97")
    assert "weighted" in [each.method for each in found.matches]


@pytest.mark.parametrize(
    ("arguments", "options", "words"),
    [
        (("direct_rate", [1, 2], [9, 9]), {}, "ages="),
        (("direct_rate", [1, None], [9, 9], [1, 1]), {}, "never taken"),
        (("direct_rate", [[1, 2]], [9, 9], [1, 1]), {}, "one area"),
        (("trend", [0, 0, 0]), {}, "no events"),
        (("rate", 7, 722), {"design_effect": 2}, "no use for design_effect"),
        (("odds_ratio", 5, 5, 9, 9), {}, "no ratio"),
        (("rate",), {}, "check_figure"),
    ],
)
def test_bad_input_names_its_cause(arguments, options, words):
    with pytest.raises(InputError, match=words):
        check(*arguments, **options, low="1", high="2")


def test_a_calculator_can_follow_the_working_of_every_method():
    rows, limits = ([4, 31, 95], [9_000, 14_000, 3_500]), {"low": "1", "high": "2"}
    workings = [
        each.result.working
        for found in (
            check("direct_rate", *rows, [5, 3, 1], **limits),
            check("trend", *rows, **limits),
        )
        for each in found.methods
    ]
    workings += [
        check_figure("9.7", "3.9", "20.0", measure=m).working for m in ("rate", "proportion")
    ]
    assert all(map(assert_followable, workings))
