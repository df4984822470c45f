"""A notebook as the things that its cells show, and printed parts as one HTML document."""

import ast
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

from primer import exercises
from primer.course.handout.printing import answer_html, question_html
from primer.course.pages import Page
from primer.course.prose import render_prose
from primer.course.stored import read_notebook


@dataclass
class Part:
    """A chapter or back page, and what it adds to the answers."""

    name: str
    title: str
    body: str = ""
    answers: str = ""

    @classmethod
    def of(cls, page: Page) -> "Part":
        return cls(page.name, f"{page.number}. {page.short_title}" if page.number else page.title)

    def ask(self, label: str, question: exercises.Question, *, note: str = "") -> None:
        self.body += question_html(label, question)
        self.answers += answer_html(label + note, question)


def cells(page: Page) -> Iterator[Any]:
    """Each cell of one of the course's own notebooks: its prose as HTML, or its widget."""
    notebook = read_notebook(page.path)
    namespace: dict[str, Any] = {}
    for cell, prose in zip(notebook.cells, render_prose(notebook).cells, strict=True):
        if prose is not None:
            untitled = re.sub(r"<h1\b.*?</h1>", "", prose)
            yield re.sub(r'(<h\d id=")', rf"\g<1>{page.name}-", untitled)
        elif (shown := _run(cell.source, namespace)) is not None:
            yield shown


def _run(code: str, namespace: dict[str, Any]) -> Any:
    module = ast.parse(code)
    last = module.body[-1] if module.body else None
    if not isinstance(last, ast.Expr):
        exec(code, namespace)
        return None
    module.body.pop()
    exec(compile(module, "<cell>", "exec"), namespace)
    return eval(compile(ast.Expression(last.value), "<cell>", "eval"), namespace)


def with_answers(title: str, about: str, parts: Sequence[Part], seed: int) -> tuple[str, str]:
    """The parts, and their answers, as two self-contained documents. No ``about``, no cover."""
    answers = [Part(part.name, part.title, part.answers) for part in parts if part.answers]
    # Two handouts with different numbers must not be marked from one key.
    edition = f" This is exercise set {seed}." if seed else ""
    return (
        _document(title, about and about + edition, parts),
        _document(f"{title}: answers", f"Answers and working.{edition}", answers),
    )


def _document(title: str, about: str, parts: Sequence[Part]) -> str:
    names = {part.name for part in parts}

    def inward(link: re.Match[str]) -> str:
        name, anchor, text = link.groups()
        target = f"{name}-{anchor}" if anchor else name
        return f'<a href="#{target}">{text}</a>' if name in names else text

    contents = "".join(f'<li><a href="#{p.name}">{escape(p.title)}</a></li>' for p in parts)
    cover = f"<h1>{title}</h1><p>{about}</p><nav><h2>Contents</h2><ul>{contents}</ul></nav>"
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
    header = f"<header>{cover}</header>\n" if about else ""
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{title}</title><style>\n{style}</style></head>\n<body>"
        f"{header}<main>{body}</main></body></html>\n"
    )
