"""The view that exercises and the self-test share: one question, and what the learner has done."""

import logging
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from primer.errors import InputError
from primer.exercises import Choice, Mark, Numeric, Question
from primer.widgets.engine.answer import Table, marked_up, unmarked
from primer.widgets.engine.display import Displayed

_HERE = Path(__file__).parent
_VERDICTS = {"right": "✓ **Right.** ", "wrong": "✗ **Not quite.** "}
_WRONG_BEFORE_WORKING = 2


@dataclass
class Turn:
    """One question and the learner's progress with it."""

    question: Question
    mark: Mark | None = None
    attempts: int = 0
    hint_shown: bool = False
    working_shown: bool = False

    def answer(self, response: str) -> Mark:
        self.mark = self.question.mark(response)
        self.attempts += self.mark.counts
        if self.mark.outcome == "wrong":
            self.hint_shown = True
            self.working_shown |= self.attempts >= _WRONG_BEFORE_WORKING
        return self.mark

    @property
    def solved(self) -> bool:
        return self.mark is not None and self.mark.right

    def frame(self) -> dict[str, Any]:
        """What the browser shows. It never holds an answer that is not yet on show."""
        question, mark = self.question, self.mark
        frame: dict[str, Any] = {"prompt": prompt_html(question), "source": question.source}
        if isinstance(question, Choice):
            frame["options"] = [marked_up(option.text) for option in question.options]
        elif isinstance(question, Numeric):
            frame |= {"unit": question.unit, "instruction": question.instruction}
        if mark:
            # Feedback on unreadable input quotes the learner, whose asterisks are not markup.
            said = marked_up(_VERDICTS[mark.outcome] + mark.feedback) if mark.counts else None
            frame |= {"outcome": mark.outcome, "feedback": said or escape(mark.feedback)}
        if self.hint_shown and question.hint and not self.solved:
            frame["hint"] = marked_up(f"**Hint.** {question.hint}")
        if self.working_shown:
            frame["working"] = solution_html(question)
        return frame


class QuestionView(Displayed, anywidget.AnyWidget):
    """Shows a ``Turn``. The browser sends button presses, and all marking is done here."""

    _esm = traitlets.Unicode((_HERE / "exercise.js").read_text(encoding="utf-8")).tag(sync=True)
    _css = traitlets.Unicode((_HERE / "exercise.css").read_text(encoding="utf-8")).tag(sync=True)
    _frame = traitlets.Dict().tag(sync=True)

    def __init__(self, question: Question) -> None:
        super().__init__(_dom_classes=["primer-exercise"])
        self._serial = self._shown = 0
        self._put(question)
        self.on_msg(self._on_message)

    @property
    def question(self) -> Question:
        """The question on show."""
        return self._turn.question

    def _put(self, question: Question) -> None:
        self._turn = Turn(question)
        self._serial += 1

    def _content(self) -> dict[str, Any]:
        """The frame, with a ``title`` and ``buttons``, which maps actions to labels."""
        raise NotImplementedError

    def _act(self, action: str, response: str) -> None:
        raise NotImplementedError

    def _show(self, **extra: str) -> None:
        # The count makes a repeated message a change, so that it is announced again.
        self._shown += 1
        self._frame = {**self._content(), **extra, "serial": self._serial, "shown": self._shown}

    def _on_message(self, widget: Any, content: Any, buffers: Any) -> None:
        # A double click must not act on the question that the first click brought.
        if not isinstance(content, dict) or content.get("serial") != self._serial:
            return
        if content.get("action") not in self._content()["buttons"]:
            return
        response = str(content.get("response", ""))
        if isinstance(self.question, Choice):
            texts = {str(at): option.text for at, option in enumerate(self.question.options)}
            response = texts.get(response, "")
        try:
            self._act(content["action"], response)
        except InputError as error:
            self._show(outcome="unreadable", feedback=escape(str(error)))
        except Exception as error:
            logging.getLogger("primer").exception("An exercise failed")
            fault = f"This exercise has a fault, which is not yours. ({type(error).__name__})"
            self._show(outcome="unreadable", feedback=fault)


def prompt_html(question: Question) -> str:
    table = _table(question)
    paragraphs = [f"<p>{marked_up(each)}</p>" for each in question.prompt.split("\n\n")]
    return "".join(_around(paragraphs, table.html() if table else ""))


def solution_html(question: Question) -> str:
    steps = question.steps._repr_html_() if question.working else ""
    return f"{steps}<p>Answer: {marked_up(question.solution)}</p>"


def question_text(question: Question) -> str:
    """The question as a stored notebook shows it, without its answer."""
    lines = _around(question.prompt.split("\n\n"), str(_table(question) or ""))
    if isinstance(question, Choice):
        lines += [f"( ) {option.text}" for option in question.options]
    elif isinstance(question, Numeric):
        lines.append(" ".join(filter(None, ["______", question.unit, f"({question.instruction})"])))
    return unmarked("\n".join(filter(None, [*lines, question.source])))


def _table(question: Question) -> Table | None:
    return Table(question.table[0], question.table[1:]) if question.table else None


def _around(paragraphs: list[str], table: str) -> list[str]:
    place = max(len(paragraphs) - 1, 1)
    return [*paragraphs[:place], table, *paragraphs[place:]]
