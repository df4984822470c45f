"""Rulings against the figures that the agencies printed, and against outside software."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats as scipy_stats
from statsmodels.stats.proportion import proportion_confint

from primer.formatting import fixed
from primer.guidelines import get
from tests.checking.real_files import printed_limits, records

# The whole US 2000 standard population in 11 age groups, before it is scaled to a million.
US_2000 = [3_794_901, 15_191_619, 39_976_619, 38_076_743, 37_233_437, 44_659_185]
US_2000 += [37_030_152, 23_961_506, 18_135_514, 12_314_793, 4_259_173]


@pytest.mark.parametrize(
    ("key", "kind", "numbers", "options", "limits"),
    [
        ("north-carolina", "rate", (20, 1_900), {"per": 1_000}, "5.9 15.1"),
        ("nbdpn", "count", (18,), {}, "10.67 28.45"),
        ("nbdpn", "count", (73,), {}, "57.22 91.79"),
        ("nbdpn", "rate", (320, 452_287), {"per": 10_000}, "6.32 7.89"),
        ("nbdpn", "compare_rates", (835, 160_094, 133, 29_254), {"per": 10_000}, "-1.8 15.2"),
        ("nchs-cmf", "rate", (20, 2_000), {"per": 1_000}, "5.5 14.5"),
        ("utah", "proportion", (65, 500), {}, "10.1 15.9"),
        ("utah", "rate", (7, 722), {"per": 1_000}, "3.9 20.0"),
        ("fhop", "count", (256,), {}, "225 287"),
        ("fhop", "count", (60,), {}, "46 77"),
        ("fhop", "count", (33,), {"years": 3}, "7.6 15.4"),
        ("fhop", "proportion", (40, 250), {}, "11.5 20.5"),
        ("fhop", "rate", (250, 5_000), {"per": 1_000}, "43.8 56.2"),
        ("fhop", "compare_proportions", (14, 158, 48, 842), {"per": 1}, "-0.0094 0.0726"),
        ("fhop", "compare_rates", (140, 2_000, 400, 8_000), {"per": 1_000}, "7.4 32.6"),
    ],
)
def test_a_guideline_gives_its_own_worked_examples(key, kind, numbers, options, limits):
    result = getattr(get(key), kind)(*numbers, **options).result
    decimals = len(limits.split()[0].partition(".")[2])
    assert f"{fixed(result.low, decimals)} {fixed(result.high, decimals)}" == limits


def test_the_sources_conclusions():
    smoking = get("north-carolina").compare_proportions(150, 700, 125, 750)
    assert smoking.significant and smoking.result.p_value == approx(0.0210, abs=5e-5)
    assert get("nbdpn").compare_rates(7, 29_254, 8, 102_193).significant is False
    assert get("fhop").compare_proportions(14, 158, 48, 842).significant is False


def test_nchs_cmf_uses_2_and_says_so():
    ruling = get("nchs-cmf").compare_rates(10, 500, 20, 2_000, per=1_000)
    assert ruling.result.width / 2 == approx(2 * math.sqrt(20**2 / 10 + 10**2 / 20), rel=1e-12)
    assert ruling.significant is False
    assert "95.45% CI" in repr(ruling) and "not 1.96" in ruling.reason
    working = repr(ruling.result.working)
    assert "z = 2\n" in working and "10 + 2 × 6.7082" in working and "95%" not in working


def test_nchs_cmf_needs_a_difference_to_exceed_two_standard_errors():
    # 113 against 85 is 1.99 standard errors apart, and 60 against 40 exactly 2.
    rulings = get("nchs-cmf").compare_rates([113, 60, 61], 10_000, [85, 40, 40], 10_000)
    assert rulings.significant.tolist() == [False, False, True]
    assert [row.result.p_value < 1 - row.result.confidence for row in rulings] == [
        False,
        False,
        True,
    ]


def test_a_negative_limit_is_reported_as_0_with_a_note():
    result = get("north-carolina").proportion(1, 30).result
    assert result.low == 0 and "negative" in result.notes[0]
    assert "-3.09" in repr(result.working) and result.working[-1].value == 0
    assert get("nchs-cmf").count(4).result.notes == ()


def test_utah_surveys():
    error = math.sqrt(0.13 * 0.87 / 500 * (1 - 500 / 2_000))
    finite = get("utah").proportion(65, 500, population_size=2_000).result
    assert finite.high == approx(13 + 196 * error, abs=1e-3)
    small = get("utah").proportion(8, 20).result
    assert small.high == approx(40 + 209.3 * math.sqrt(0.4 * 0.6 / 20), abs=1e-3)
    assert get("utah").proportion(0, 200).result.high == approx(1.5)
    assert get("utah").proportion(200, 200).result.low == approx(98.5)
    assert get("utah").proportion(0, 200, design_effect=2).result.high == approx(3)
    assert get("utah").proportion(0, 200, population_size=200).result.high == 0
    assert get("utah").rate(0, 6_000).result.high == approx(50)


def test_nchs_surveys_take_korn_graubard_limits_on_a_capped_sample():
    for effect, scale in ((2, 0.5), (0.5, 1)):
        result = get("nchs").proportion(120, 600, per=1, design_effect=effect).result
        expected = proportion_confint(120 * scale, 600 * scale, method="beta")
        assert (result.low, result.high) == approx(expected)


@pytest.mark.parametrize(
    ("numbers", "design", "status", "limits"),
    [
        # As NCHS's SAS macro has it: capped at n after the factor for degrees of freedom.
        ((20, 50), {"design_effect": 0.7, "degrees_of_freedom": 8}, "report", "26.41 54.82"),
        ((0, 100), {"design_effect": 2}, "caution", "0.00 3.62"),
        ((100, 100), {"design_effect": 4, "degrees_of_freedom": 9}, "caution", "96.38 100.00"),
    ],
)
def test_nchs_caps_last_and_uses_the_real_sample_at_the_ends(numbers, design, status, limits):
    ruling = get("nchs").proportion(*numbers, **design)
    assert ruling.status == status
    assert f"{fixed(ruling.result.low, 2)} {fixed(ruling.result.high, 2)}" == limits


def test_nchs_surveys_agree_with_the_formula_of_its_macro():
    random = np.random.default_rng(9)
    n = random.integers(30, 400, 300)
    x, effect = random.binomial(n, random.random(300) ** 2), random.uniform(0.5, 3, 300)
    freedom = random.integers(4, 29, 300)
    ends = (x == 0) | (x == n)
    factor = (scipy_stats.t.ppf(0.975, n - 1) / scipy_stats.t.ppf(0.975, freedom)) ** 2
    size = np.where(ends, n, np.minimum(n, n / effect * factor))
    low, high = proportion_confint(x / n * size, size, method="beta")
    width = high - low
    withheld = (np.where(ends, n, n / effect) < 30) | (width >= 0.3)
    withheld |= (width > 0.05) & (width > 1.3 * x / n)
    rulings = get("nchs").proportion(x, n, per=1, design_effect=effect, degrees_of_freedom=freedom)
    assert ((rulings.status == "withhold") == withheld).all() and (ends & ~withheld).any()
    assert rulings.result.high[~withheld] == approx(high[~withheld])


def test_wonder_2024_prints_what_the_newer_database_does():
    ruling = get("wonder-2024").rate(16, 96_360)
    assert (ruling.status, ruling.figure_text()) == (
        "report",
        "16.6 per 100,000 (95% CI 9.5 to 27.0)",
    )
    deaths, population, low, high = printed_limits("wonder_states_2026.csv")[:4]
    rulings = get("wonder-2024").rate(deaths, population)
    assert len(deaths) == 52 and set(rulings.status) == {"report"} and deaths.min() == 17
    assert np.abs([rulings.result.low - low, rulings.result.high - high]).max() <= 0.05


def test_fhop_overlap_with_141():
    numbers = (27, 29_254, 48, 102_193)
    assert get("fhop").compare_rates(*numbers).significant is False
    narrowed = get("fhop").compare_rates(*numbers, overlap_z=1.41)
    low = scipy_stats.gamma.ppf(scipy_stats.norm.sf(1.41), 27) / 29_254 * 100_000
    assert narrowed.significant and narrowed.result.inputs["low1"] == approx(low)


def test_fhop_ratio_to_a_benchmark():
    ruling = get("fhop").compare_with_benchmark(40, 250, 8, measure="proportion", by="ratio")
    assert (ruling.result.low, ruling.result.high) == approx((11.5 / 8, 20.5 / 8), abs=0.01)


def test_wonder_adjusted_rate_on_few_deaths():
    result = get("wonder").direct_rate([7, 11], [30_000, 7_000], [3, 1]).result
    parts = np.array([23.3 * 0.75, 157.1 * 0.25])
    count = round(parts.sum() ** 2 / (parts**2 / [7, 11]).sum())
    factors = scipy_stats.gamma.ppf([0.025, 0.975], [count, count + 1]) / count
    assert result.value == approx(parts.sum(), rel=1e-12)
    assert (result.low, result.high) == approx(parts.sum() * factors.round(5), rel=1e-12)


def test_wonder_reproduces_its_404_printed_crude_intervals():
    names = ("wonder_county_race_age.txt", "wonder_county_age.txt")
    rows = np.hstack([printed_limits(name) for name in names])
    deaths, population, low, high = rows[:4, rows[0] > 0]
    result = get("wonder").rate(deaths, population).result
    assert len(deaths) == 404
    assert np.abs([result.low - low, result.high - high]).max() <= 0.005 + 1e-9


def test_wonder_reproduces_its_printed_adjusted_rates():
    by_county = {}
    for row in records("wonder_county_age.txt"):
        if row["County"] and row["Ten-Year Age Groups"] != "Not Stated":
            by_county.setdefault(row["County"], []).append(row)
    checked = 0
    for answer in records("wonder_county_age_adjusted.txt"):
        rows = by_county.get(answer["County"], [])
        if rows and all(row["Deaths"].isdigit() for row in rows):
            deaths, people = ([int(row[name]) for row in rows] for name in ("Deaths", "Population"))
            printed = [cell for name, cell in answer.items() if name.startswith("Age Adjusted")]
            result = get("wonder").direct_rate(deaths, people, US_2000).result
            assert [fixed(each, 2) for each in (result.value, result.low, result.high)] == printed
            ages = [row["Ten-Year Age Groups"] for row in rows]
            million = get("wonder").direct_rate(deaths, people, "us2000", ages=ages).result
            assert (million.low, million.high) == approx((result.low, result.high), abs=0.01)
            checked += 1
    assert checked == 8
