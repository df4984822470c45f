"""Results as reports print them."""

import contextlib
import random

import pytest

from primer import InputError
from primer.checking import check_text, read_result
from primer.checking.pasted.pasted_rows import read_rows

LIMITS = {"value": "9.7", "low": "3.9", "high": "20.0"}
TWO = {"events": 14, "population": 158, "events2": 48, "population2": 842}


@pytest.mark.parametrize(
    "text",
    [
        "7 deaths among 722 births (9.7 per 1,000; 95% CI 3.9–20.0)",
        "Among 722 births in 2019 there were seven infant deaths: 9.7‰ [3.9, 20.0]",
        "7/722, 9.7 (CI: 3.9-20.0)",
        "9·7 per thousand (95% confidence interval [CI] 3·9 to 20·0), 7 of 722¹",
        "7 décès sur 722, soit 9,7 pour 1 000 (IC 95 % : 3,9–20,0)",
        "7 von 722: 9,7 je 1.000 (95%-KI 3,9; 20,0)",
        "Adams County\t2019\t7\t722\t9.7\t3.9\t20.0",
        "Adams County 7 722 9.7 3.9 20.0",
        "Deaths: 7, Births: 722, Rate: 9.7/1,000, LCL 3.9, UCL 20.0",
        "COVID-19 deaths at ages 0-1 in 2018-2020: 7 in 722 (9.7 per 10^3, CI95% 3.9 - 20.0)",
        "The rate was 9.7 per 1,000 among 722 births (between 3.9 and 20.0)",
    ],
)
def test_one_rate_in_many_styles(text):
    pasted = read_result(text)
    rest = {"events": 7, "population": 722, "per": 1_000, "confidence": 0.95, "measure": "rate"}
    assert (pasted.entries, pasted.questions) == (LIMITS | rest, ())


@pytest.mark.parametrize(
    ("text", "entries", "verdict"),
    [
        ("9.7 (3.9–20.0)", LIMITS, "fit"),
        ("9.7 (3.9,20.0)", LIMITS, "fit"),
        ("256 births (95% CI = 225, 287)", {"measure": "count", "events": 256}, "reproduced"),
        ("2,000 deaths (1913-2090)", {"events": 2_000, "low": "1913"}, "reproduced"),
        (
            "20 deaths in 1900 births, 10.5 per 1,000 (5.9-15.1)",
            {"population": 1_900},
            "reproduced",
        ),
        ("16 in 96,360 (16.6 per 100,000, 90% CI 10.4 to 25.2)", {"confidence": 0.9}, "reproduced"),
        ("1,250 per 100,000 (1,182-1,321)", {"value": "1250", "high": "1321"}, "fit"),
        ("5/1,000 (95% CI 4 to 6)", {"value": "5", "per": 1_000}, "fit"),
        ("16/100 (16%, 95% CI 9.4-24.7)", {"events": 16, "population": 100}, "reproduced"),
        ("13% ± 2.9% (n=500)", {"margin": "2.9", "population": 500}, "fit"),
        ("92% (CI 90%-94%)", {"low": "90", "confidence": 0.95}, "fit"),
        ("Of 250 newborns, 40 were small (16%; 11.5% to 20.5%)", {"events": 40}, "reproduced"),
        ("65 of 500 (13.0%, 9.4-17.7), design effect 2", {"design_effect": 2}, "reproduced"),
        ("70/500, weighted 13.0% (9.4-17.7)", {"population": 500}, "possible"),
        ("14/158 (8.9%) vs 48/842 (5.7%), RR 1.55 (0.88 to 2.75), p=0.13", TWO, "reproduced"),
        ("14/158 vs. 48/842; OR = 1.61, 95% CI [0.86, 2.99], P = .15", TWO, "reproduced"),
        ("48/842 and 14/158: 1.61 (0.86-2.99)", TWO | {"measure": "odds_ratio"}, "reproduced"),
        ("From 21.4% (150/700) to 16.7% (125/750), p < 0.05", {"p_value": "<0.05"}, "reproduced"),
        ("125/750 vs 150/700: difference −4.8% (−8.8–−0.7)", {"high": "-0.7"}, "reproduced"),
        ("14/158 vs 48/842, aOR 1.90 (1.20-3.01)", {"measure": "odds_ratio"}, "fit"),
        ("SMR = 297 (176–469), O=18, E=6.06", {"value": "2.97", "expected": 6.06}, "reproduced"),
        ("Deaths fell 2.8% per year (95% CI 1.0-4.7)", {"value": "-2.8", "low": "-4.7"}, "fit"),
        ("a 5.2% increase per year (2.1% to 8.4%)", {"measure": "trend"}, "fit"),
        ("<5 deaths, rate 3.1 (0.6-9.1)", {"value": "3.1"}, "fit"),
        ("age-adjusted 581.9 (531.4 - 636.4)", {"measure": "direct_rate"}, "possible"),
        ("7 of 722 (9.7 per 1,000; 95% CI 6.0-13.4)", {"low": "6.0"}, "slip"),
    ],
)
def test_other_results(text, entries, verdict):
    pasted = read_result(text)
    assert entries.items() <= pasted.entries.items() and not pasted.questions
    assert pasted.check().verdict == verdict


@pytest.mark.parametrize(
    ("text", "words", "answer"),
    [
        ("7/722, 4.1 (3.9-20.0)", "multiplier", {"per": 1_000}),
        ("men 12.1 (10.0-14.5), women 9.7 (3.9-20.0)", "2 intervals", LIMITS),
        ("13.0% (SE 1.5)", "standard error", {"margin": "2.9"}),
        ("9.7 (IQR 3.9-20.0)", "not a confidence interval", LIMITS),
        ("mean weight 3,300 g (95% CI 3,200-3,400)", "a mean", {"measure": "count"}),
        ("It was 30% higher (95% CI 10%-54%)", "percent change", {"measure": "proportion"}),
        ("9.7 (95% CI 20.0-3.9)", "Which is the lower", LIMITS),
        (
            "14/158 vs 48/842: 2.2 (0.9-3.0)",
            "a difference, a relative risk",
            {"measure": "odds_ratio"},
        ),
        ("9.7 (90% CI 4.6-18.2; 95% CI 3.9-20.0)", "Which level", LIMITS | {"confidence": 0.95}),
    ],
)
def test_it_asks_when_unsure_and_takes_an_answer(text, words, answer):
    with pytest.raises(InputError, match=words):
        check_text(text)
    assert "Read as" in repr(check_text(text, **answer))


def test_what_was_assumed_or_not_used_is_said():
    said = repr(read_result("It rose from 5.1 to 9.7 (3.9-20.0)"))
    assert "95% is assumed" in said and "Not used: 5.1." in said


def test_any_text_gets_an_answer_or_a_message():
    draw = random.Random(3)
    pieces = "7 722 0 1,000 9.7 -3.9 20,0 2019 1e99 % per / of ( ) - ± CI 95% OR SMR APC p= < n= vs"
    pieces = [*pieces.split(), "deaths", "expected", "adjusted", "difference", "\t", "\ue011"]
    answered = 0
    for _ in range(250):
        with contextlib.suppress(InputError):
            text = " ".join(draw.choices(pieces, k=draw.randint(2, 14)))
            answered += bool(repr(check_text(text, measure=read_result(text).entries["measure"])))
    assert answered > 5


@pytest.mark.parametrize(
    "text",
    [
        "0-24,4,9000\n25-64,31,14000",
        "0-24\t4\t9,000\r\n25-64\t31\t14,000\r\nNot stated\t2\t",
        "0-24 4 9,000\n\n25-64 31 14,000\nTotal 35 23,000",
        "Population;Crude rate;Age group;Deaths\n9000;44,4;0-24;4\n14000;221,4;25-64;31",
        "Age Deaths Population\n0-24 4 9000\n25-64 31 14000",
    ],
)
def test_rows_in_many_styles(text):
    assert read_rows(text)[:4] == (["0-24", "25-64"], [4, 31], [9_000, 14_000], None)


def test_an_age_group_may_hold_spaces_and_numbers():
    assert read_rows("Under 1 4 900\n1 to 4 years 3 3600").labels == ["Under 1", "1 to 4 years"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0-24,4,9,000\n25-64,31,900", "same columns"),
        ("0-24,Suppressed,9000\n25-64,31,900", "never taken for 0"),
        ("0-24,4,9000\n0-24,31,900", "one area"),
        ("Year,Deaths,Cases\n2019,4,9\n2020,5,9", "Which column"),
    ],
)
def test_bad_rows(text, words):
    with pytest.raises(InputError, match=words):
        read_rows(text)
