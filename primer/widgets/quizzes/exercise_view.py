"""The view that every marked question shares: its prompt, its chart or widget, and its form."""

import logging
from collections.abc import Callable, Mapping
from html import escape
from importlib import import_module
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets
import traitlets

from primer.charts.plot import Spec, still_spec
from primer.errors import InputError
from primer.exercises import Choice, Goal, Mark, Numeric, Question
from primer.formatting import typed
from primer.parsing import read_number
from primer.widgets.engine import Answer, Displayed, Explorer, Number
from primer.widgets.engine.answer import unmarked
from primer.widgets.engine.display import prepare_export
from primer.widgets.engine.remembered import Remembered, remembering
from primer.widgets.engine.scripts import sent
from primer.widgets.engine.view import LiveView
from primer.widgets.quizzes.paper import prompt_html, question_html, question_text, solution_html
from primer.widgets.quizzes.turn import MOST_LETTERS, Turn

__all__ = ["QuestionView", "prompt_html", "solution_html"]

_HERE = Path(__file__).parent
STATE_VERSION = 1


class _Prompt(anywidget.AnyWidget):
    """Apart from the form, so that a chart or a widget can stand between the two."""

    _esm = sent(_HERE / "exercise_prompt.js")
    _frame = traitlets.Dict().tag(sync=True)


class _Form(Remembered):
    _esm = remembering(_HERE / "exercise.js")
    _css = sent(_HERE / "exercise.css")
    _frame = traitlets.Dict().tag(sync=True)
    restore: Callable[[Any, Mapping[str, bool]], None]

    def _restore(self, state: Any, missed: Mapping[str, bool]) -> None:
        self.restore(state, missed)


class QuestionView(Displayed, ipywidgets.VBox):
    """Shows a ``Turn``. The browser sends button presses, and all marking is done here."""

    def __init__(self, key: str, turn: Turn, *, wants_history: bool = False) -> None:
        prepare_export()
        layout = ipywidgets.Layout()
        super().__init__(_dom_classes=["primer-exercise"], layout=layout)
        self._prompt = _Prompt(layout=layout)
        self._form = _Form(key, _wants_history=wants_history, layout=layout)
        self._form.restore = self._on_restore
        self._form.on_msg(self._on_message)
        self._stage: ipywidgets.DOMWidget | None = None
        self._serial = self._shown = 0
        self._begun = False
        self._put(turn)

    @property
    def question(self) -> Question:
        """The question on show."""
        return self._turn.question

    @property
    def key(self) -> str:
        """The name under which the browser remembers the answers."""
        return str(self._form._key)

    @property
    def label(self) -> str:
        """The heading on show."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"{self.label}\n{question_text(self.question)}"

    # What a subclass defines.

    def _content(self) -> dict[str, Any]:
        """The frame, with ``buttons``, which maps actions to labels."""
        raise NotImplementedError

    def _act(self, action: str, response: str) -> None:
        raise NotImplementedError

    def _memory(self) -> tuple[dict[str, Any], bool, bool]:
        """The state to keep, whether the work is done, and whether it was missed."""
        raise NotImplementedError

    def _restore(self, state: Any, missed: Mapping[str, bool]) -> None:
        """Take up ``state``, or None on a first visit. Change nothing until all of it is read."""
        raise NotImplementedError

    def _ask_again(self, seed: Any) -> None:
        raise NotImplementedError

    # The machinery.

    def _put(self, turn: Turn, *, staged: bool = True) -> None:
        old, self._stage = self._stage, _stage(turn.question, self.layout) if staged else None
        self._turn = turn
        self._serial += 1
        self._set_control()
        self.children = [each for each in (self._prompt, self._stage, self._form) if each]
        if old:
            _close(old)

    def _set_control(self) -> None:
        goal, turn = self.question, self._turn
        marked = turn.mark is not None and turn.mark.counts
        if marked and isinstance(goal, Goal) and isinstance(self._stage, Explorer):
            self._stage.set(**{goal.control: read_number(turn.response)})

    def _answer(self, response: str) -> Mark:
        mark = self._turn.answer(response)
        if mark.counts:
            self._set_control()
            self._form._announce(**self._turn.announcement())
        return mark

    def _keep(self) -> None:
        self._begun = True
        state, done, missed = self._memory()
        self._form._remember({"version": STATE_VERSION, **state}, done=done, missed=missed)

    def _changed(self) -> None:
        self._show()
        self._keep()

    def _show(self, **extra: str) -> None:
        # The count makes a repeated message a change, so that it is announced again.
        self._shown += 1
        frame = {**self._content(), **extra, "serial": self._serial, "shown": self._shown}
        frame["id"] = f"primer-exercise-{self._form.model_id}"
        self._prompt._frame = {
            "id": frame["id"],
            "title": self.label,
            "progress": frame.pop("progress", None),
            "prompt": frame.pop("prompt", None) or prompt_html(self.question),
        }
        self._form._frame = frame

    def _on_restore(self, state: Any, missed: Mapping[str, bool]) -> None:
        # JupyterLab may draw a view again, and what is on show is then the newest.
        if self._begun:
            return
        readable = isinstance(state, dict) and state.get("version") == STATE_VERSION
        try:
            self._restore(state if readable else None, missed)
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
            self._restore(None, missed)
        self._begun = True
        self._show()

    def _on_message(self, widget: Any, content: Any, buffers: Any) -> None:
        # A double click must not act on the question that the first click brought.
        if not isinstance(content, dict) or content.get("serial") != self._serial:
            return
        action, response = str(content.get("action")), str(content.get("response", ""))
        try:
            if action == "typing":
                self._on_typing(response[:MOST_LETTERS])
            elif action == "ask again":
                self._ask_again(content.get("seed"))
            elif action in self._content()["buttons"]:
                self._act(action, self._response(response) if action == "check" else "")
        except InputError as error:
            self._show(outcome="unreadable", feedback=escape(str(error)))
        except Exception as error:
            logging.getLogger("primer").exception("An exercise failed")
            fault = f"This exercise has a fault, which is not yours. ({type(error).__name__})"
            self._show(outcome="unreadable", feedback=fault)

    def _on_typing(self, text: str) -> None:
        """The box is a calculator too, which costs no attempt. A paragraph is kept as it grows."""
        if isinstance(self.question, Numeric):
            self._form.send({"typed": text, "comes_to": self.question.comes_to(text)})
        elif self.question.kind == "paragraph" and text != self._turn.response:
            self._turn.response, self._turn.mark = text, None
            self._keep()

    def _response(self, sent: str) -> str:
        question, widget = self.question, self._stage
        if isinstance(question, Choice):
            return {str(at): each.text for at, each in enumerate(question.options)}.get(sent, "")
        if not (isinstance(question, Goal) and isinstance(widget, Explorer)):
            return sent
        if widget.problem:
            raise InputError(widget.problem)
        if set(widget._changed()) - {question.control, *widget._follow([question.control])}:
            label = widget._inputs()[question.control].label
            raise InputError(f"Only “{label}” may change. Press Reset, and move it alone.")
        return typed(getattr(widget, question.control))

    def _still_spec(self) -> Spec | None:
        question, plots = self.question, []
        if isinstance(self._stage, Explorer) and self._stage._answer:
            plots = list(self._stage._answer.plots)
        elif self._stage and question.chart:
            plots = [question.chart]
        if not plots:
            return None
        asked = unmarked(" ".join(question.prompt.split()))
        options = question.options if isinstance(question, Choice) else ()
        notes = [" | ".join(row) for row in question.table]
        notes += [f"( ) {unmarked(each.text)}" for each in options]
        return still_spec(plots, title=f"{self.label}. {asked}", notes=[*notes, question.source])

    def _still_html(self) -> str:
        return _still(self.label, self.question)


def _still(label: str, question: Question) -> str:
    source = f"<p><small>{escape(question.source)}</small></p>"
    return f"<div><p><b>{escape(label)}</b></p>{question_html(question)}{source}</div>"


def _stage(question: Question, layout: ipywidgets.Layout) -> ipywidgets.DOMWidget | None:
    if isinstance(question, Goal):
        kind = getattr(import_module("primer.widgets"), question.widget, None)
        if not (isinstance(kind, type) and issubclass(kind, Explorer)):
            raise InputError(f"widget must name a widget with controls, not {question.widget!r}.")
        if not isinstance(kind._inputs().get(question.control), Number):
            raise InputError(
                f"control must name an input of {question.widget} that holds a number, "
                f"not {question.control!r}."
            )
        return kind(controls=[question.control], **question.start)
    if question.chart:
        view = LiveView(layout=layout)
        view.show(Answer(sentence="", plots=[question.chart]), code=False)
        return view
    return None


def _close(widget: ipywidgets.Widget) -> None:
    for child in getattr(widget, "children", ()):
        _close(child)
    widget.close()
