import re
from html import unescape

import pytest

from primer import InputError, exercises
from primer.cli import main
from primer.course.handout import document, parts
from primer.course.pages import pages
from primer.course.stored import read_notebook

KEY = "04-choose-method"


def words(html):
    return unescape(re.sub(r"<[^>]+>", "", html))


@pytest.fixture(scope="module")
def whole():
    return document.documents(range(15))


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_it_holds_every_chapter_widget_and_exercise(whole):
    handout, answers = whole
    for page in (each for each in pages() if each.number):
        section = handout.partition(f'<section id="{page.name}">')[2].partition("</section>")[0]
        code = [cell.source for cell in read_notebook(page.path).cells if cell.cell_type == "code"]
        asked = len(exercises.keys(chapter=page.number))
        assert page.short_title in words(section) and "<img alt=" in section
        predicted = sum("Predict(" in each for each in code)
        before, _, outcomes = section.partition("What happened</h2>")
        assert before.count("<b>Prediction ") == outcomes.count("<figure>") == predicted
        labels = [f"Exercise {page.number}.{number + 1}" for number in range(asked)]
        assert all(label in section and label in answers for label in labels)
    assert "9.7 per 1,000 (95% CI 3.9 to 20.0)" in words(handout)
    assert all(f'id="{name}"' in handout for name in ("self_test", "glossary", "reference_tables"))


def test_a_prediction_has_room_for_a_guess_and_its_answer_is_on_another_page(whole):
    chapter = whole[0].partition('<section id="04_')[2].partition("</section>")[0]
    before, _, outcomes = map(words, chapter.partition('<div class="outcomes">'))
    assert "My guess:" in before and "87.0%" not in before and "87.0%" in outcomes


def test_the_answers_are_apart(whole):
    handout, answers = map(words, whole)
    keys = exercises.keys()
    for key in keys:
        assert exercises.draw(key).solution.replace("**", "") in answers, key
    assert "Answer: " not in handout and "If you got" not in handout


def test_the_letter_in_the_answers_is_the_right_option_in_the_handout(whole):
    handout, answers = whole
    label, right = "Exercise " + exercises.number(KEY), exercises.draw(KEY).right.text
    letter = re.search(r"Answer: ([A-E])\. ", answers.partition(label)[2])[1]
    options = re.findall(r"<li>(.*?)</li>", handout.partition(label)[2])
    assert words(options["ABCDE".index(letter)]) == right.replace("**", "")


def test_it_is_self_contained_and_its_links_stay_inside(whole):
    for html in whole:
        ids = re.findall(r' id="([^"]+)"', html)
        assert len(ids) == len(set(ids))
        for target in re.findall(r'(?:href|src)="([^"]*)"', html):
            assert target.startswith("data:") or target.removeprefix("#") in ids, target


def test_the_command_writes_chosen_chapters_with_other_numbers(folder, whole):
    assert main(["handout", "--chapters", "3-4,", "6", "--seed", "5", "-o", "día.html"]) == 0
    handout, answers = (
        (folder / name).read_text(encoding="utf-8") for name in ("día.html", "día-answers.html")
    )
    assert re.findall(r'<section id="(\d+)', handout) == ["03", "04", "06"]
    assert "exercise set 5" in handout and "exercise set 5" in answers
    opening = exercises.draw("04-exact-limit", seed=5).prompt.partition("\n")[0]
    assert opening in words(handout) and opening not in words(whole[0])
    assert ".ipynb" not in handout


@pytest.mark.parametrize("name", ["primer-handout.html", "primer-handout-answers.html"])
def test_a_file_is_replaced_only_on_request(folder, capsys, name):
    (folder / name).write_text("mine", encoding="utf-8")
    assert main(["handout"]) == 2
    assert "--force" in capsys.readouterr().err
    assert [path.read_text(encoding="utf-8") for path in folder.iterdir()] == ["mine"]
    assert main(["handout", "--force", "--chapters", "4"]) == 0
    assert "Exercise 4.1" in (folder / name).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "out.pdf"], "print it"),
        (["-o", "."], "must end in .html"),
        (["-o", "missing/out.html"], "no folder"),
        (["--chapters", "15"], "from 0 to 14"),
        (["--chapters", "7-2"], "'7-2'"),
        (["--chapters", "four"], "'four'"),
    ],
)
def test_bad_options_write_nothing(folder, capsys, arguments, message):
    assert main(["handout", *arguments]) == 2
    assert message in capsys.readouterr().err
    assert not list(folder.iterdir())


def test_a_failure_on_the_way_leaves_no_file(folder, monkeypatch):
    def fail(*_):
        raise InputError("No answer.")

    monkeypatch.setattr(parts, "answer_html", fail)
    assert main(["handout", "--chapters", "4"]) == 2
    assert not list(folder.iterdir())
