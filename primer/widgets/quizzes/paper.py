"""Questions and their answers as HTML and as text, for a page that has no kernel."""

from base64 import b64encode
from html import escape

from primer.charts.plot import still_spec, svg
from primer.exercises import Choice, Draft, Goal, Numeric, Question
from primer.formatting import typed
from primer.widgets.engine.answer import Table, marked_up, unmarked

_BLANK = '<span class="blank" style="display: inline-block; min-width: 7em; border-bottom: 1px solid"></span>'  # noqa: E501
_LINES_FOR_A_PARAGRAPH = 6


def question_html(question: Question) -> str:
    """The question with its chart and room to answer, and nothing of the answer."""
    return f"{prompt_html(question)}{_chart_html(question)}{_response_html(question)}"


def answer_html(question: Question) -> str:
    """The working, the answer, and what each wrong answer means."""
    letter, wrong = "", []
    if isinstance(question, Choice):
        letters = {each: chr(ord("A") + at) for at, each in enumerate(question.options)}
        letter = f"{letters.pop(question.right)}. "
        wrong = [f"**Not {name}.** {option.why}" for option, name in letters.items()]
    elif isinstance(question, Numeric):
        wrong = [f"**If you got {question._written(s.value)}:** {s.why}" for s in question.slips]
    items = "".join(f"<li>{marked_up(each)}</li>" for each in wrong)
    return solution_html(question, letter) + (f'<ul class="small">{items}</ul>' if items else "")


def prompt_html(question: Question) -> str:
    table = _table(question)
    paragraphs = [f"<p>{marked_up(each)}</p>" for each in question.prompt.split("\n\n")]
    return "".join(_around(paragraphs, table.html() if table else ""))


def solution_html(question: Question, letter: str = "") -> str:
    steps = question.steps._repr_html_() if question.working else ""
    name = {"draft": "The faulty sentence", "paragraph": "A model answer"}.get(question.kind)
    return f"{steps}<p>{name or 'Answer'}: {letter}{marked_up(question.solution)}</p>"


def question_text(question: Question) -> str:
    """The question as a stored notebook shows it, without its answer."""
    lines = _around(question.prompt.split("\n\n"), str(_table(question) or ""))
    if question.chart:
        lines.append(f"Chart: {question.chart.description}")
    if isinstance(question, Choice):
        lines += [f"( ) {option.text}" for option in question.options]
    elif isinstance(question, Numeric):
        lines.append(" ".join(filter(None, ["______", question.unit, f"({question.instruction})"])))
    return unmarked("\n".join(filter(None, [*lines, question.source])))


def _chart_html(question: Question) -> str:
    if not question.chart:
        return ""
    picture = b64encode(svg(still_spec([question.chart])).encode()).decode()
    return (
        f'<img alt="{escape(question.chart.description)}" style="max-width: 100%" '
        f'src="data:image/svg+xml;base64,{picture}">'
    )


def _response_html(question: Question) -> str:
    if isinstance(question, Choice):
        options = "".join(f"<li>{marked_up(each.text)}</li>" for each in question.options)
        task = "<p>Circle the faulty sentence, and correct it.</p>"
        task = task if isinstance(question, Draft) else ""
        return f'<ol class="options" type="A">{options}</ol>{task}'
    if isinstance(question, Numeric):
        return (
            f'<p class="room">Your answer: {_BLANK} {escape(question.unit)} '
            f'<span class="small">{question.instruction}</span></p>'
        )
    if isinstance(question, Goal):
        if not (question.on_paper and (reading := question.reading)):
            return f'<p class="room">This one needs the widget. Your setting: {_BLANK}</p>'
        rows = [(typed(each), reading(each)) for each in sorted(question.on_paper)]
        table = Table(("Setting", "The widget shows"), rows)
        return f"<p>With no widget at hand, circle the setting that does it.</p>{table.html()}"
    return '<p style="height: 1.6em; border-bottom: 1px solid"></p>' * _LINES_FOR_A_PARAGRAPH


def _table(question: Question) -> Table | None:
    return Table(question.table[0], question.table[1:]) if question.table else None


def _around(paragraphs: list[str], table: str) -> list[str]:
    place = max(len(paragraphs) - 1, 1)
    return [*paragraphs[:place], table, *paragraphs[place:]]
