"""The handout and its answers, put together from the course's own notebooks."""

import re
from collections.abc import Collection, Iterator, Sequence

from primer import exercises
from primer.course.handout.parts import Part, cells, with_answers
from primer.course.handout.printing import explorer_html, guess_html, outcome_html
from primer.course.pages import Page, pages
from primer.widgets.engine import Explorer
from primer.widgets.quizzes.exercise import Exercise
from primer.widgets.quizzes.predict import Predict
from primer.widgets.quizzes.review import Review
from primer.widgets.quizzes.running_case import RunningCase
from primer.widgets.quizzes.self_test import paper
from primer.widgets.tools.reference_tables import ReferenceTables

_TITLE = "The small numbers primer"
_ABOUT = (
    "Confidence intervals and significance for public-health counts, rates and percentages. "
    "Write down each prediction before you look. Then turn to “What happened”, at the end of the "
    "chapter, for the picture and the explanation, and try the widget on a screen if you have "
    "one. The answers to the exercises are printed separately."
)
_EXPLAIN = re.compile(r'(?s)<details class="primer-explain">.*?</summary>(.*)</details>')
_ON_SCREEN = '<p class="small">On a screen, you get a county of your own here.</p>'


def documents(chapters: Collection[int], *, seed: int = 0) -> tuple[str, str]:
    """The handout and the answers, each a self-contained HTML document."""
    parts = [_from_notebook(page, seed) for page in pages() if page.number in chapters]
    taught = sorted(set(chapters) - {0})
    # The running case ends in a report, which chapter 12 teaches.
    if 12 in taught:
        parts += [_from_notebook(page, seed) for page in pages() if page.name == "running_case"]
    if taught:
        parts.append(_self_test(taught, seed))
    back = [page for page in pages() if page.name in ("glossary", "reference_tables")]
    parts += [_from_notebook(page, seed) for page in back]
    return with_answers(_TITLE, _ABOUT, parts, seed)


def _from_notebook(page: Page, seed: int) -> Part:
    part = Part.of(page)
    outcomes: list[str] = []
    for shown in cells(page):
        if isinstance(shown, str):
            if explained := _EXPLAIN.search(shown):
                outcomes[-1] += explained[1]
            else:
                part.body += shown
        elif isinstance(shown, Predict):
            label = f"Prediction {page.number}{chr(ord('a') + len(outcomes))}"
            part.body += guess_html(label, shown)
            outcomes.append(outcome_html(label, shown))
        elif isinstance(shown, Exercise):
            part.ask(shown.label, exercises.draw(shown._source, seed=shown._seed + seed))
        elif isinstance(shown, Review):
            for number, question in enumerate(Review(shown._chapter, seed=seed).questions, 1):
                part.ask(f"Warm-up {number}", question)
        elif isinstance(shown, RunningCase):
            for number, question in enumerate(RunningCase(seed=seed).questions, 1):
                part.ask(f"Step {number}", question)
        elif isinstance(shown, Explorer):
            part.body += "".join(map(explorer_html, _states(shown)))
        else:
            part.body += _ON_SCREEN
    if outcomes:
        part.body += f'<div class="outcomes"><h2>What happened</h2>{"".join(outcomes)}</div>'
    return part


def _states(widget: Explorer) -> Iterator[Explorer]:
    """Paper has no dropdown, so the reference tables are printed one after another."""
    if isinstance(widget, ReferenceTables):
        yield from (ReferenceTables(table=name) for name in ReferenceTables.table.options)
    else:
        yield widget


def _self_test(chapters: Sequence[int], seed: int) -> Part:
    about = "<p>One question from each chapter. The answers say which chapter to revisit.</p>"
    part = Part("self_test", "Self-test", about)
    for number, (chapter, question) in enumerate(paper(chapters, 1, seed), start=1):
        part.ask(f"Question {number}", question, note=f" (chapter {chapter})")
    return part
