"""The handout and its answers, put together from the course's own notebooks."""

import ast
import json
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any

from primer import exercises
from primer.course.handout.printing import answer_html, explorer_html, question_html
from primer.course.pages import Page, pages
from primer.course.prose import render_prose
from primer.course.stored import read_notebook
from primer.errors import InputError
from primer.widgets.engine import Explorer
from primer.widgets.quizzes.exercise import Exercise
from primer.widgets.quizzes.self_test import paper
from primer.widgets.tools.reference_tables import ReferenceTables

_TITLE = "The small numbers primer"
_ABOUT = (
    "Confidence intervals and significance for public-health counts, rates and percentages. "
    "Each framed picture shows a live widget at its starting numbers. Make each prediction, then "
    "try the widget on a screen if you have one. If you have not, go straight on to the "
    "explanation. The answers to the exercises are printed separately."
)


@dataclass
class _Part:
    """A chapter or back page. ``questions`` holds each one that it asks, with its label."""

    name: str
    title: str
    body: str = ""
    questions: list[tuple[str, exercises.Question]] = field(default_factory=list)

    def ask(self, label: str, question: exercises.Question, *, note: str = "") -> None:
        self.questions.append((label + note, question))
        self.body += question_html(label, question)


def documents(chapters: Collection[int], *, seed: int = 0) -> tuple[str, str]:
    """The handout and the answers, each a self-contained HTML document."""
    parts = [_from_notebook(page, seed) for page in pages() if page.number in chapters]
    if taught := sorted(set(chapters) - {0}):
        parts.append(_self_test(taught, seed))
    back = [page for page in pages() if page.name in ("glossary", "reference_tables")]
    parts += [_from_notebook(page, seed) for page in back]
    answers = [
        _Part(part.name, part.title, "".join(answer_html(*each) for each in part.questions))
        for part in parts
        if part.questions
    ]
    # Two handouts with different numbers must not be marked from one key.
    edition = f" This is exercise set {seed}." if seed else ""
    return (
        _document(_TITLE, _ABOUT + edition, parts),
        _document(f"{_TITLE}: answers", f"Answers and working for the handout.{edition}", answers),
    )


def _from_notebook(page: Page, seed: int) -> _Part:
    notebook = read_notebook(page.path)
    part = _Part(page.name, f"{page.number}. {page.short_title}" if page.number else page.title)
    namespace: dict[str, Any] = {}
    for cell, prose in zip(notebook.cells, render_prose(notebook).cells, strict=True):
        if prose is not None:
            untitled = re.sub(r"<h1\b.*?</h1>", "", prose)
            part.body += re.sub(r'(<h\d id=")', rf"\g<1>{page.name}-", untitled)
            continue
        shown = _run(cell.source, namespace)
        if isinstance(shown, Exercise):
            question = exercises.draw(shown._source, seed=shown._seed + seed)
            part.ask(f"Exercise {page.number}.{len(part.questions) + 1}", question)
        elif isinstance(shown, Explorer):
            part.body += "".join(map(explorer_html, _states(shown)))
        elif shown is not None:
            raise InputError(
                f"{page.path.name} shows a {type(shown).__name__}, which has no still."
            )
    return part


def _run(code: str, namespace: dict[str, Any]) -> Any:
    """Run one of the course's own cells, and return what it would display."""
    module = ast.parse(code)
    last = module.body[-1] if module.body else None
    if not isinstance(last, ast.Expr):
        exec(code, namespace)
        return None
    module.body.pop()
    exec(compile(module, "<cell>", "exec"), namespace)
    return eval(compile(ast.Expression(last.value), "<cell>", "eval"), namespace)


def _states(widget: Explorer) -> Iterator[Explorer]:
    """Paper has no dropdown, so the reference tables are printed one after another."""
    if isinstance(widget, ReferenceTables):
        yield from (ReferenceTables(table=name) for name in ReferenceTables.table.options)
    else:
        yield widget


def _self_test(chapters: Sequence[int], seed: int) -> _Part:
    about = "<p>One question from each chapter. The answers say which chapter to revisit.</p>"
    part = _Part("self_test", "Self-test", about)
    for number, (chapter, question) in enumerate(paper(chapters, 1, seed), start=1):
        part.ask(f"Question {number}", question, note=f" (chapter {chapter})")
    return part


def _document(title: str, about: str, parts: Sequence[_Part]) -> str:
    names = {part.name for part in parts}

    def inward(link: re.Match[str]) -> str:
        name, anchor, text = link.groups()
        target = f"{name}-{anchor}" if anchor else name
        return f'<a href="#{target}">{text}</a>' if name in names else text

    contents = "".join(f'<li><a href="#{p.name}">{escape(p.title)}</a></li>' for p in parts)
    body = "\n".join(
        f'<section id="{part.name}"><h1>{escape(part.title)}</h1>\n{part.body}</section>'
        for part in parts
    )
    body = re.sub(r'(?s)<a href="(\w+)\.ipynb(?:#([^"]*))?">(.*?)</a>', inward, body)
    style = Path(__file__).with_name("print.css").read_text(encoding="utf-8")
    # Browsers cannot put page numbers in the contents, so each page's foot names its chapter.
    for part in parts:
        foot = json.dumps(part.title, ensure_ascii=False)
        style += f'[id="{part.name}"] {{ page: p{part.name}; }}\n'
        style += f"@page p{part.name} {{ @bottom-left {{ content: {foot}; }} }}\n"
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{title}</title><style>\n{style}</style></head>\n<body>"
        f"<header><h1>{title}</h1><p>{about}</p>"
        f"<nav><h2>Contents</h2><ul>{contents}</ul></nav></header>\n"
        f"<main>{body}</main></body></html>\n"
    )
