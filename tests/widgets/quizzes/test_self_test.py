import re

import pytest

from primer import InputError, widgets
from primer.course.pages import pages
from primer.exercises import Choice, Numeric
from tests.widgets.quizzes.test_exercise import press, response


def sit(test, miss=()):
    asked = []
    while not test.finished:
        asked.append(test.question)
        test.answer(response(test.question, len(asked) not in miss))
        press(test, "next")
    return asked


def test_it_names_the_chapters_that_were_missed():
    test = widgets.SelfTest()
    asked = sit(test, miss={3, 11})
    assert len(asked) == 12 and {type(each) for each in asked} >= {Choice, Numeric}
    assert test.revisit == [3, 11]
    assert "10 of 12" in repr(test) and "3 and 11" in repr(test)


def test_skipping_everything_links_every_chapter_by_its_title():
    test, total = widgets.SelfTest(chapters="all"), sum(bool(page.number) for page in pages())
    for done in range(total):
        assert test._prompt._frame["progress"] == [done, total]
        press(test, "skip")
    links = re.findall(r'href="(.+?)".*?>(.+?)</a>', test._prompt._frame["prompt"])
    assert links == [
        (page.path.name, f"Chapter {page.number}: {page.short_title}")
        for page in pages()
        if page.number
    ]


def test_only_the_first_readable_response_counts():
    test = widgets.SelfTest(chapters=[4])
    assert not test.answer("?").counts and test.revisit == []
    test.answer(response(test.question, right=False))
    assert "Answer:" in test._form._frame["working"]
    assert press(test, "check", response(test.question, right=True))["outcome"] == "wrong"
    with pytest.raises(InputError, match="no question waiting"):
        test.answer("1")
    assert test.revisit == [4]


def test_a_retake_has_new_questions_and_can_keep_to_the_missed_chapters():
    test = widgets.SelfTest(chapters=[2, 3, 4], per_chapter=2)
    first = sit(test, miss={1})
    assert len({each.prompt for each in first}) == 6
    assert press(test, "revisit") and test._prompt._frame["progress"] == [0, 2]
    sit(test)
    assert "no chapter to revisit" in test._prompt._frame["prompt"]
    assert press(test, "retake") and test._prompt._frame["progress"] == [0, 6]
    assert sit(test) != first


@pytest.mark.parametrize(
    "options",
    [{"chapters": []}, {"chapters": [99]}, {"chapters": 4}, {"per_chapter": 0}, {"seed": "a"}],
)
def test_bad_options_are_named(options):
    with pytest.raises(InputError, match=next(iter(options))):
        widgets.SelfTest(**options)
