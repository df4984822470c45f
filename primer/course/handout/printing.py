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
from primer.widgets.quizzes import paper
from primer.widgets.quizzes.predict import Predict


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


def guess_html(label: str, predict: Predict, *, setting: str | None = None) -> str:
    """The question, with room for a guess. A worksheet has a ``setting`` and no scale."""
    brief = setting is not None
    asked, blank = predict._prediction, '<span class="blank"></span>'
    if asked.kind == "choice":
        room = f"<p>{' &emsp; '.join(f'☐ {escape(each)}' for each in asked.choices)}</p>"
    else:
        low, high = asked.axis.low, asked.axis.high
        ticks = "".join(
            f'<span style="left: {(at - low) / (high - low):.1%}">{text}</span>'
            for at, text in asked.axis.labels().items()
        )
        ends = [f"{end:g}" for end in (asked.across.low, asked.across.high)] if asked.across else []
        boxes = {"number": blank, "range": f"{blank} to {blank}"}.get(asked.kind)
        boxes = boxes or " ".join(f"in {end} {blank}" for end in ends)
        scale = "" if asked.across or brief else f'<div class="scale">{ticks}</div>'
        room = f"{scale}<p>My guess: {boxes} {escape(asked.unit)}"
        room += f'<span class="after">It was: {blank}</span></p>' if brief else "</p>"
    question = f"<p><b>{label}.</b> {marked_up(asked.question)}</p>"
    return f'<div class="question">{setting or ""}{question}{room}</div>'


def outcome_html(label: str, predict: Predict) -> str:
    """The answer to a prediction, the widget that shows it, and what to try."""
    asked = predict._prediction
    answer = f"<h3>{label}: {escape(asked.words(asked.truth))}</h3>"
    then = f'<p class="small">{marked_up(f"**On a screen.** {predict._then}")}</p>'
    return f"{answer}{explorer_html(predict.widget)}{then if predict._then else ''}"


def question_html(label: str, question: exercises.Question) -> str:
    """The question, with room to work and nothing of its answer."""
    source = f'<span class="small">{escape(question.source)}</span>'
    return (
        f'<div class="question"><p class="label">{label} {source}</p>'
        f"{paper.question_html(question)}</div>"
    )


def answer_html(label: str, question: exercises.Question) -> str:
    """The question again, its working and answer, and what each wrong answer means."""
    return (
        f'<div class="question"><p class="label">{label}</p>'
        f'<div class="small">{paper.prompt_html(question)}</div>{paper.answer_html(question)}</div>'
    )


def _settings(widget: Explorer) -> Iterator[str]:
    unused = widget._unused()
    for name, each in widget._inputs().items():
        value = getattr(widget, name)
        is_named = widget._first is None or name in widget._first
        if name in unused or not is_named or value is None or value == "":
            continue
        if isinstance(each, Number):
            yield f"{each.label}: {each.shown(value)}"
        elif isinstance(each, Choice):
            yield f"{each.label}: {each.label_of(value)}"
        elif isinstance(each, Switch):
            yield f"{each.label}: {'yes' if value else 'no'}"


def _grids(widget: Explorer) -> Iterator[Table]:
    for name, each in widget._inputs().items():
        if isinstance(each, Grid) and name not in widget._unused():
            counts = getattr(widget, name)
            rows = [(row.label, *map(typed, row.numbers)) for row in counts.rows]
            yield Table((each.label, *counts.groups), rows)
