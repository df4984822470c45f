"""Widgets and questions as they look on paper."""

from base64 import b64encode
from collections.abc import Iterator
from html import escape

from primer import exercises
from primer.charts.plot import still_spec, svg
from primer.errors import InputError
from primer.formatting import typed
from primer.widgets.engine import Choice, Explorer, Number, Switch, Table
from primer.widgets.engine.answer import marked_up
from primer.widgets.engine.grid.control import Grid
from primer.widgets.quizzes.exercise_view import prompt_html, solution_html


def explorer_html(widget: Explorer) -> str:
    """Its starting inputs, its sentence, charts, cautions and tables."""
    answer = widget._answer
    if answer is None:
        raise InputError(f"“{widget.title}” has no answer to print. {widget.problem}")
    charts = "".join(
        f'<img alt="{escape(plot.description)}" src="data:image/svg+xml;base64,'
        f'{b64encode(svg(still_spec([plot])).encode()).decode()}">'
        for plot in answer.plots
    )
    cautions = "".join(f'<p class="caution">{marked_up(each)}</p>' for each in answer.cautions)
    paste = f'<p class="paste">{escape(answer.to_paste)}</p>' if answer.to_paste else ""
    return (
        f'<figure><div class="together"><p class="label">{escape(widget.title)}</p>'
        f'<p class="small">{escape(" · ".join(_settings(widget)))}</p>'
        f"{''.join(table.html() for table in _grids(widget))}"
        f"<p>{marked_up(answer.sentence)}</p>{charts}{cautions}</div>"
        f"{''.join(table.html() for table in answer.tables)}{paste}</figure>"
    )


def question_html(label: str, question: exercises.Question) -> str:
    """The question, with room to work and nothing of its answer."""
    response = ""
    if isinstance(question, exercises.Choice):
        options = "".join(f"<li>{marked_up(each.text)}</li>" for each in question.options)
        response = f'<ol class="options">{options}</ol>'
    elif isinstance(question, exercises.Numeric):
        response = (
            f'<p class="room">Your answer: <span class="blank"></span> {escape(question.unit)} '
            f'<span class="small">{question.instruction}</span></p>'
        )
    source = f'<span class="small">{escape(question.source)}</span>'
    return (
        f'<div class="question"><p class="label">{label} {source}</p>'
        f"{prompt_html(question)}{response}</div>"
    )


def answer_html(label: str, question: exercises.Question) -> str:
    """The question again, its working and answer, and what each wrong answer means."""
    wrong: list[str] = []
    if isinstance(question, exercises.Choice):
        letters = {each: chr(ord("A") + at) for at, each in enumerate(question.options)}
        label = f"{label}: {letters.pop(question.right)}"
        wrong = [f"**Not {letter}.** {option.why}" for option, letter in letters.items()]
    elif isinstance(question, exercises.Numeric):
        wrong = [f"**If you got {question._written(s.value)}:** {s.why}" for s in question.slips]
    items = "".join(f"<li>{marked_up(each)}</li>" for each in wrong)
    return (
        f'<div class="question"><p class="label">{label}</p>'
        f'<div class="small">{prompt_html(question)}</div>'
        f'{solution_html(question)}<ul class="small">{items}</ul></div>'
    )


def _settings(widget: Explorer) -> Iterator[str]:
    unused = widget._unused()
    for name, each in widget._inputs().items():
        value = getattr(widget, name)
        if name in unused or value is None or value == "":
            continue
        if isinstance(each, Number):
            yield f"{each.label}: {typed(value)}"
        elif isinstance(each, Choice):
            yield f"{each.label}: {each.label_of(value)}"
        elif isinstance(each, Switch):
            yield f"{each.label}: {'yes' if value else 'no'}"


def _grids(widget: Explorer) -> Iterator[Table]:
    for name, each in widget._inputs().items():
        if isinstance(each, Grid):
            counts = getattr(widget, name)
            rows = [(row.label, *map(typed, row.numbers)) for row in counts.rows]
            yield Table((each.label, *counts.groups), rows)
