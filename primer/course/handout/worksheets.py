"""One sheet for each chapter: its predictions on the front, and two exercises on the back."""

import re
from collections.abc import Collection
from html import escape
from itertools import pairwise

from primer import exercises
from primer.course.handout.parts import Part, cells, with_answers
from primer.course.handout.printing import guess_html
from primer.course.pages import Page, pages
from primer.widgets.quizzes.exercise import Exercise
from primer.widgets.quizzes.predict import Predict

_EXERCISES = 2
_CLOSING = (
    "Go back to the opening question. What would you say now?",
    "Where in your own work does this apply?",
)


def worksheets(chapters: Collection[int], *, seed: int = 0) -> tuple[str, str]:
    """The worksheets and their answers, each a self-contained HTML document."""
    parts = [_sheet(page, seed) for page in pages() if page.number and page.number in chapters]
    return with_answers("Worksheets for the small numbers primer", "", parts, seed)


def _sheet(page: Page, seed: int) -> Part:
    part, shown = Part.of(page), list(cells(page))
    opening = re.split(r"<p><strong>After this chapter", shown[0])[0]
    part.body = f'<div class="sheet">{opening}'
    asking = [pair for pair in pairwise(shown) if isinstance(pair[1], Predict)]
    for place, (before, predict) in enumerate(asking):
        label, asked = f"Prediction {page.number}{chr(ord('a') + place)}", predict._prediction
        part.body += guess_html(label, predict, setting=_setting(before))
        part.answers += f"<p><b>{label}.</b> {escape(asked.words(asked.truth))}</p>"
    part.body += '</div><div class="sheet back">'
    for label, question in _shortest([each for each in shown if isinstance(each, Exercise)], seed):
        part.ask(label, question)
    part.body += "".join(f'<p class="label">{each}</p><p class="lines"></p>' for each in _CLOSING)
    part.body += f'<p class="small">Exercise set {seed}.</p></div>' if seed else "</div>"
    return part


def _setting(before: object) -> str:
    """The paragraph that leads up to a prediction, if the cell before it ends with one."""
    if not (isinstance(before, str) and before.rstrip().endswith("</p>")):
        return ""
    return f'<p class="small">{before.rpartition("<p>")[2]}'


def _shortest(shown: list[Exercise], seed: int) -> list[tuple[str, exercises.Question]]:
    """One with a number and one with options, if there are such that need no chart or widget."""
    drawn = [(each.label, exercises.draw(each._source, seed=each._seed + seed)) for each in shown]
    plain = [each for each in drawn if not each[1].chart and each[1].kind != "goal"]
    firsts = {question.kind: (label, question) for label, question in reversed(plain)}
    chosen = [firsts[kind] for kind in ("number", "choice", "draft") if kind in firsts]
    return [each for each in plain if each in chosen[:_EXERCISES]]
