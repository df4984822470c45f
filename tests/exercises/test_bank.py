"""What holds for every exercise of the course, over many draws. For one chapter: ``-k 04``."""

import re
from functools import cache

import pytest

from primer import exercises
from primer.course.pages import pages
from primer.course.stored import read_notebook
from primer.exercises import Choice, Goal, Numeric, drawing
from primer.formatting import decimals_for, fixed
from tests.stats.calculator import assert_followable

KEYS = exercises.keys()
SEEDS = range(30)
UNFIT_TO_SHOW = re.compile(r"\b(nan|NaN|inf|np\.\w+)\b|\de[+-]\d\d|-0\.0+\b|\.\d{9}|[{}]")
ONE_AS_MANY = re.compile(r"(?<![\d.,])1 (intervals|cases|deaths|events|years|counties|are)\b")
WRONG_ARTICLE = re.compile(r"\b[Aa] \**(8|1[18](?!\d))")
every_exercise = pytest.mark.parametrize("key", KEYS)
every_chapter = pytest.mark.parametrize("chapter", drawing.chapters(), ids="{:02}".format)


@cache
def drawn(key):
    return [exercises.draw(key, seed=seed) for seed in SEEDS]


def texts(question):
    yield from (question.prompt, question.hint, question.solution, question.source)
    yield from (cell for row in question.table for cell in row)
    yield str(question.steps)
    if isinstance(question, Choice):
        yield from (text for each in question.options for text in (each.text, each.why))
    elif isinstance(question, Numeric):
        yield from (slip.why for slip in question.slips)


def ways_to_write(question):
    if isinstance(question, Choice | Goal):
        yield question.right.text if isinstance(question, Choice) else str(question.answer)
        return
    written = fixed(question.answer, question.decimals)
    bare = written.replace(",", "")
    yield from (written, bare, f" {bare} ", f"{written} {question.unit}", repr(question.answer))
    yield from (bare.replace(".", ","), written.replace(",", " "), written.replace("-", "−"))
    if question.unit.startswith("%"):
        yield f"{written}%"


@every_exercise
def test_the_right_answer_is_accepted_however_it_is_written(key):
    for question in drawn(key):
        for response in ways_to_write(question):
            assert question.mark(response).right, (response, question.prompt)


@every_exercise
def test_each_mistake_is_diagnosed_as_itself(key):
    for question in drawn(key):
        if isinstance(question, Goal):
            outcomes = {question.mark(str(each)).outcome for each in question.on_paper}
            assert outcomes == {"right", "wrong"}
            continue
        if isinstance(question, Choice):
            mistakes = [(option.text, option.why) for option in question.wrong]
        else:
            mistakes = [
                (fixed(slip.value, max(question.decimals, decimals_for(slip.value, n))), slip.why)
                for slip in question.slips
                for n in (2, 6)
            ]
            far = 3.21 * abs(question.answer) + 7.7
            assert question.mark(repr(far)).outcome == "wrong"
        assert mistakes
        for response, why in mistakes:
            assert why and question.mark(response) == exercises.Mark("wrong", why), response


@every_exercise
def test_it_has_a_hint_and_an_explanation_and_is_fit_to_show(key):
    for question in drawn(key):
        assert question.hint
        if not isinstance(question, Goal):
            assert question.working if isinstance(question, Numeric) else question.right.why
        for text in texts(question):
            assert not UNFIT_TO_SHOW.search(text), text
            assert not ONE_AS_MANY.search(text) and not WRONG_ARTICLE.search(text), text


@every_exercise
def test_a_seed_repeats_and_other_seeds_differ(key):
    first = drawn(key)[0]
    exercises.drawing._from_bank.cache_clear()
    assert list(texts(exercises.draw(key))) == list(texts(first))
    charts = (each.chart and each.chart.description for each in drawn(key))
    assert len({(q.prompt, q.table, c) for q, c in zip(drawn(key), charts, strict=True)}) >= 3
    if numeric := [each for each in drawn(key) if isinstance(each, Numeric)]:
        assert len({question.solution for question in numeric}) >= 3


@every_exercise
def test_its_working_can_be_followed_on_a_calculator(key):
    for question in drawn(key)[:8]:
        assert_followable(question.steps)


@every_chapter
def test_a_chapter_asks_its_exercises_in_the_order_of_their_numbers(chapter):
    keys = exercises.keys(chapter=chapter)
    assert len(keys) >= 4
    assert {drawn(key)[0].kind for key in keys} >= {"number", "choice"}
    (page,) = (each for each in pages() if each.number == chapter)
    assert drawing.chapter_page(chapter) == (page.name, page.short_title)
    code = "\n".join(cell.source for cell in read_notebook(page.path).cells)
    assert re.findall(r'Exercise\(\s*"([^"]+)"', code) == keys
    assert chapter == 1 or f"Review(chapter={chapter})" in code


def test_the_bank_has_several_of_each_kind():
    first = [drawn(key)[0] for key in KEYS]
    assert sum(each.chart is not None for each in first) >= 6
    for kind in ("draft", "goal"):
        assert sum(each.kind == kind for each in first) >= 4


def test_a_chart_is_described_without_its_conclusion():
    for key in KEYS:
        for chart in filter(None, (each.chart for each in drawn(key))):
            assert not re.search(r"signific|outside|inside|miss|overlap", chart.description), key


def test_the_commonest_misreading_of_an_interval_is_offered():
    offered = [any("95% chance" in o.text for o in each.options) for each in drawn("03-meaning")]
    assert offered[0] and sum(offered) > len(offered) / 2


def test_a_difference_taken_the_other_way_is_named():
    question = exercises.draw("07-rate-difference")
    upper = float(re.search(r"to ([\d.]+),", question.meaning)[1])
    assert "West minus East" in question.mark(f"{-upper}").feedback


def test_a_gap_that_is_not_significant_is_told_so_before_its_size():
    for question in drawn("07-does-it-matter"):
        if "not significant" in question.right.text:
            assert all("holds 0, so the gap is not significant" in o.why for o in question.wrong)


def test_a_small_count_is_never_printed_for_want_of_a_rule():
    for question in drawn("12-apply-a-guideline"):
        if int(re.search(r"had (\d+) infant", question.prompt)[1]) < 10:
            assert question.right.text == "Neither the count nor the rate."
