"""A reading needs evidence, and a verdict against a report needs all of it. All invented."""

import pytest

from primer.checking import check_text, read_result

COUNTS = "7 deaths among 722 births"
RATE = "12.4 per 100,000 (95% CI 9.8-15.5)"


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("7 infant deaths among 722 births in Adams County (9.7 per 1,000; 6.0–13.4)", "slip"),
        (f"{COUNTS} (7.9 per 1,000; 95% CI 3.9–20.0)", "slip"),
        ("29 of 601 isolates were resistant (4.8%; 95% CI 4.0–5.6)", "nothing fits"),
        ("The infant mortality rate was 9.7 per 1,000 (95% CI 12.0–20.0)", "do not fit"),
        ("45 cases (12.3 per 100,000; 95% CI 11.0–13.5)", "do not fit"),
        ("3.8‰ (5/1310; CI95 1.2-8.9)", "reproduced"),
        ("Binge drinking was reported by 18.2% (95% CI 15.9–20.7) of adults", "fit"),
        ("Obesity prevalence increased to 34.1% (95% CI 32.0–36.3) in 2022", "fit"),
        ("In 2022 the suicide rate in Utah was 22.1 (95% CI 20.5–23.8)", "fit"),
        ("Vaping was tied to asthma (aOR = 1.48, 95% CI [1.12, 1.96], p < .01)", "fit"),
        ("SMR 132 (95% CI 88-191)", "fit"),
    ],
)
def test_plain_forms_get_a_verdict_whether_right_or_wrong(text, verdict):
    assert check_text(text).verdict == verdict


@pytest.mark.parametrize(
    "text",
    [
        "Heart rate was 72 (95% CI 70-74)",
        "Each admission cost $12,400 (95% CI 11,100-13,700)",
        "Hemoglobin A1c was 7.2% (95% CI 7.0-7.4)",
        "Men were 1.8 times likelier to die (95% CI 1.3-2.5)",
        "There were 4.3 more deaths per 100,000 (95% CI 1.2-7.4)",
        "Outreach boosted screening 7.7% (95% CI 6.2-9.4)",
        "Visits slid 12% (95% CI 4-21)",
        "We found a 9.4% jump (95% CI 8.1-10.8)",
        "Net, +4.3% (95% CI 1.2-7.4)",
        "The risk of stroke was 2.1% per year (95% CI 1.5-2.9)",
        "Deaths rose 0.4 per 100,000 per year (95% CI 0.1-0.7)",
        "The odds of dying were 0.25 (95% CI 0.18-0.34)",
        "The mean difference was 1.2 (95% CI 0.4-2.0)",
        "HR 72 bpm (95% CI 70-74)",
    ],
)
def test_a_figure_that_fits_is_still_not_taken_on_trust(text):
    assert "Which measure" in read_result(text).questions[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{COUNTS} after smoothing (9.7 per 1,000; 95% CI 7.5-12.4)", "“smoothing”"),
        (f"{COUNTS} (9.7 per 1,000; Bonferroni CI 2.8-23.6)", "“Bonferroni”"),
        ("75 deaths, population 605 (thousands), 12.4 per 100,000 (9.8-15.5)", "“thousands”"),
        ("14/158 vs 48/842, matched OR 1.70 (95% CI 0.90-3.20)", "“matched”"),
        ("OR 1.61 (95% CI 0.86-2.99), heterogeneity p=0.01", "“heterogeneity”"),
        (f"Men had 12 deaths; the rate was {RATE}", "“Men”"),
        (f"The rate was {RATE}. In 2019 there were 20 deaths.", "may not be those behind"),
        ("16.0% (40/250) of children (5-17) had asthma", "may not be the figure's limits"),
        ("The rate was 5.7 per 1,000 [12, 14]", "may not be the figure's limits"),
        ("Smoking among adults (18-64) was 22.4%", "numbers before 22.4"),
        ("23 deaths (95% CI 14.6-34.5) among 151,200 (15.2 per 100,000)", "15.2, or of 23"),
        (f"{COUNTS} (9.7 per 1,000; peers 8-11)", "Are 8 and 11"),
        ("14.2% (95% CI 0.121-0.166)", "14.2, or of 0.142"),
        ("12.4 per 100,000 ± 23%", "percentage of the rate"),
    ],
)
def test_a_loose_end_is_a_question(text, words):
    assert words in " ".join(read_result(text).questions)


def test_a_strange_word_holds_back_only_a_verdict_against_the_report():
    text = f"{COUNTS}, provisional (9.7 per 1,000; 95% CI {{}})"
    assert check_text(text.format("3.9-20.0")).verdict == "reproduced"
    assert read_result(text.format("6.0-13.4"), per=1_000).questions
    assert check_text(text.format("6.0-13.4"), measure="rate").verdict == "slip"
