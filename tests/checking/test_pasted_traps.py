"""Sentences whose other words and numbers could be taken for part of the result. All invented."""

import pytest

from primer import InputError
from primer.checking import check_text, read_result

RATE = "12.4 per 100,000 (95% CI 9.8-15.5)"
SHARE = "18.2% (95% CI 15.9-20.7)"


@pytest.mark.parametrize(
    ("text", "measure"),
    [
        (f"It was {RATE}, with no difference between the sexes", "rate"),
        (f"In Portland, OR, it was {RATE}", "rate"),
        (f"The maternal mortality ratio was {RATE}", "rate"),
        (f"The rate ratio was 2.1; the rate in men was {RATE}", "rate"),
        (f"The rate, not age-adjusted, was {RATE}", "rate"),
        (f"The case fatality ratio was {SHARE}", "proportion"),
        (f"Smoking was {SHARE}, 3 percentage points above the state", "proportion"),
        ("18.2% with a margin of error of 2.4 percentage points", "proportion"),
        (f"{SHARE} reported a difference in care", "proportion"),
        (f"Falls {RATE}", "rate"),
        (f"The adjusted rate was 11.0 per 100,000 and the crude rate {RATE}", "rate"),
        ("It fell by 3.2 per 100,000 (95% CI 0.3 to 6.1)", "rate_difference"),
        ("It was 4.3 per 100,000 higher in men (95% CI 1.2-7.4)", "rate_difference"),
        ("It rose 3.2 points (95% CI 0.3-6.1)", "proportion_difference"),
        ("The difference from 30% to 45% was 15% (1.7-28.3)", "proportion_difference"),
        ("a 2.1-fold increase (95% CI 1.4-3.2)", "proportion_ratio"),
        ("The odds were 2.1 (95% CI 1.4-3.2) times greater", "odds_ratio"),
    ],
)
def test_a_word_counts_for_its_own_figure(text, measure):
    pasted = read_result(text)
    assert (pasted.entries["measure"], pasted.questions) == (measure, ())


@pytest.mark.parametrize(
    ("text", "entries"),
    [
        (f"Among women 65+, {SHARE}", {"population": None}),
        (f"Among adults under 65, {SHARE}", {"population": None}),
        (f"In 12 counties, {SHARE}", {"population": None}),
        ("SMR 1.32 (0.88-1.91) in tract 7", {"events": None}),
        ("312 cases among 3 million (10.4 per 100,000; 9.3-11.6)", {"population": None}),
        (f"75 deaths among about 600,000 people, {RATE}", {"events": 75, "population": None}),
        ("One hundred and five deaths (95% CI 85.9-127.1)", {"events": 105}),
        ("Of 120 cases, 30 died (25.0%; 17.5-33.7)", {"events": 30, "population": 120}),
        ("Of 900, 600 replied and 150 smoked (25.0%; 21.6-28.7)", {"population": 600}),
        ("54 deaths in five years among 12,000 (90.0 per 100,000)", {"population": 60_000}),
        ("54 deaths in 2016-20 among 12,000 (90.0 per 100,000)", {"population": 60_000}),
        ("From 8.1 in 2010 to 12.4 per 100,000 in 2020 (CI 9.8-15.5)", {"value": "12.4"}),
        ("After falling until 2010, it rose 2.1% a year (0.8-3.4)", {"value": "2.1"}),
        ("Falls: APC 2.1 (0.8-3.4)", {"value": "2.1"}),
        ("a 2.1% fall per year (0.8-3.4)", {"value": "-2.1"}),
        ("12.4 per 1,000 (95% CI 9.8-15.5; N=6,050)", {"events": 75, "population": 6_050}),
        ("Between 2018 and 2022, 54 of 12,000 (90.0 per 100,000)", {"population": 60_000}),
        ("18.2% ± 2.4 at the 90% confidence level", {"confidence": 0.9}),
        ("12.4 (9.8-15.5), alpha = 0.10", {"confidence": 0.9}),
        ("12.4 per 100,000 (85% CI 10.2-14.9)", {"confidence": 0.85, "value": "12.4"}),
        ("1.234 per 100.000 (95% CI 1.180-1.291)", {"value": "1234", "per": 100_000}),
        ("OR 3.0 (2.0-4.5), p = 1.1 × 10⁻⁷", {"p_value": "0.00000011"}),
    ],
)
def test_each_number_has_its_right_part(text, entries):
    pasted = read_result(text)
    assert ({name: pasted.entries.get(name) for name in entries}, pasted.questions) == (entries, ())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("12.4 per 100,000, up from 8.1 (95% CI 9.8-15.5)", "of 8.1, or of 12.4"),
        (f"In 3 of 12 counties it was {SHARE}", "does not give 18.2"),
        (f"An average of 15 deaths a year, {RATE}", "yearly average"),
        ("0 of 45 (one-sided 95% CI 0-6.4%)", "two-sided"),
        ("Vaccine effectiveness was 67% (95% CI 45%-80%)", "percent change"),
        ("The rate, 12.4 (95% CI 9.8-15.5), was twice the state's", "one group's rate"),
        ("45 excess deaths (95% CI 12-78)", "modeled"),
        ("β = 0.41 (95% CI 0.10 to 0.72)", "coefficient"),
        ("12.4 per 100,000 (county range 3.1-25.5)", "not a confidence interval"),
    ],
)
def test_it_asks_before_it_blames_the_report(text, words):
    with pytest.raises(InputError, match=words):
        check_text(text)


def test_counts_that_are_confirmed_get_their_verdict():
    assert check_text(f"3 of 12, {SHARE}", events=3).verdict == "nothing fits"
