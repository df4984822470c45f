"""Chapters 1 to 6 ask before they tell, and their answers are right."""

import ast
import re
from functools import cache

import nbformat
import numpy as np
import pytest
from scipy.stats import binom, norm, poisson, t
from statsmodels.stats.proportion import proportion_confint
from statsmodels.stats.rates import confint_poisson

from primer import stats, widgets
from primer.course.pages import pages
from tests.notebooks.test_prose import words_of
from tests.stats.calculator import assert_followable

PATHS = {page.name[:2]: page.path for page in pages()}
CHAPTERS = ["01", "02", "03", "04", "05", "06"]
EXPLAIN = '<details class="primer-explain">'


@cache
def cells(chapter):
    return nbformat.read(PATHS[chapter], as_version=4).cells


@cache
def predicts(chapter):
    """Each Predict, by the position of its cell."""
    found = {}
    for at, cell in enumerate(cells(chapter)):
        if cell.cell_type == "code" and "widgets.Predict(" in cell.source:
            call = ast.unparse(ast.parse(cell.source).body[-1])
            found[at] = eval(call, {"stats": stats, "widgets": widgets})
    return found


def exact(events, thousands, alpha=0.05):
    return confint_poisson(events, thousands, method="exact-c", alpha=alpha)


def wilson(events, total):
    return 100 * np.array(proportion_confint(events, total, method="wilson"))


def test_the_answers_agree_with_outside_values():
    outside = {
        "01-twice-both": 1_000 / 20,
        "01-prevalence": 30,
        "01-cases": 8,
        "02-poisson": poisson.interval(0.95, 20),
        "02-small-counties": (0, 15 / 1.570),
        "03-level": exact(20, 1.9, 0.01),
        "03-twice-the-data": exact(40, 3.8),
        "03-bell": norm.interval(0.95, 8, 0.4),
        "04-exact-interval": exact(7, 0.722),
        # Wald's interval holds 5 for the counts 3 to 11, and 5% of 30 for the counts 1 to 5.
        "04-wald-coverage": 100 * poisson.pmf(range(3, 12), 5).sum(),
        "05-wald-coverage": 100 * binom.pmf(range(1, 6), 30, 0.05).sum(),
        "04-no-events": exact(0, 0.338)[1],
        "05-wilson": wilson(1, 30),
        "05-small-town": wilson(65 / 0.9, 500 / 0.9),
        "05-classrooms": wilson(32.5, 250),
        "05-mean": t.interval(0.95, 19, 3_300, 500 / 20**0.5),
        "06-one-bad-year": (6, 10),
        "06-growing-clinic": 6,
        "06-yearly-average": exact(33, 3),
    }
    truths = {p.key: p._prediction.truth for each in CHAPTERS for p in predicts(each).values()}
    for key, value in outside.items():
        assert truths[f"predict:{key}"] == pytest.approx(np.broadcast_to(value, 2), rel=1e-3), key


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_widget_opens_with_the_controls_that_its_try_names(chapter):
    for ask in predicts(chapter).values():
        labels = [ask.widget._inputs()[name].label for name in ask.widget._first]
        named = re.findall(r"\*\*(.+?)\*\*", ask._then)
        assert len(labels) == len(named) <= 4, ask.key
        assert all(any(label.startswith(name) for label in labels) for name in named), ask.key


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_guess_is_drawn_and_the_sentence_and_working_give_the_answer(chapter):
    for ask in predicts(chapter).values():
        asked = ask._prediction
        ask.guess(asked.truth)
        assert "Your guess" in str(ask.widget._view.frame["plots"]), ask.key
        for figure in re.findall(r"\d[\d,]*(?:\.\d+)?", asked.words(asked.truth, unit=False)):
            assert re.search(rf"(?<![\d.]){re.escape(figure)}(?!\d)", ask.widget.sentence), ask.key
        assert_followable(ask.widget._answer.steps())


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_no_text_in_sight_gives_a_measured_answer_away(chapter):
    for at, ask in predicts(chapter).items():
        before, (explain, *after) = cells(chapter)[:at], cells(chapter)[at + 1 : at + 5]
        assert explain.source.startswith(EXPLAIN) and explain.source.endswith("</details>")
        in_sight = [*cells("00"), *before, *(c for c in after if EXPLAIN not in c.source)]
        text = " ".join([*map(words_of, in_sight), ask._prediction.question])
        answer = ask._prediction.words(ask._prediction.truth, unit=False).replace("%", "")
        # A small whole number also turns up for other reasons.
        if not answer.isdigit():
            assert not re.search(rf"(?<![\d.]){re.escape(answer)}(?!\d)", text.replace("%", ""))


def test_start_here_is_uncovered_and_shows_another_run_than_chapter_2():
    (source,) = (cell.source for cell in cells("00") if cell.cell_type == "code")
    practice = eval(source.splitlines()[-1], {"widgets": widgets})
    asked = next(iter(predicts("02").values())).widget
    assert isinstance(practice, widgets.ChanceYears)
    assert all(getattr(practice, n) != getattr(asked, n) for n in ("births", "true_rate", "seed"))


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ("00", "on a few ideas we disagree with them"),
        ("03", "Here we part from some of our sources. Utah's guide"),
        ("04", "follows the binomial pattern instead. Use Wilson"),
        ("gl", "and is not itself a result of the exposure"),
    ],
)
def test_the_learner_is_told(page, words):
    assert words in " ".join(map(words_of, cells(page))).replace("*", "")


def test_the_sentence_still_answers_at_the_end_of_a_slider():
    unbiased = widgets.ChanceYears(births=100_000, true_rate=8, missed=0, controls=["missed"])
    assert unbiased.sentence.endswith("They average 8.0.")
    assert widgets.RepeatedSamples(years=1, seed=6).sentence.startswith(
        "1 of 1 interval (100.0%) holds"
    )
