"""Commit, then reveal: a question that covers a widget until the learner has guessed."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from hashlib import sha256
from typing import Any

import ipywidgets

from primer.charts import Plot
from primer.charts.guesses import with_guess, with_guessed_line
from primer.charts.plot import Spec, still_spec
from primer.errors import InputError
from primer.widgets.engine import Displayed, Explorer
from primer.widgets.engine.answer import marked_up, unmarked
from primer.widgets.quizzes.predict.guess_view import GuessView
from primer.widgets.quizzes.predict.prediction import Prediction

__all__ = ["Predict"]


class Predict(Displayed, ipywidgets.VBox):
    """Ask for a guess, and keep a widget covered until the learner has guessed or skipped.

    The guess is a choice, a number, a range or a line. It is then drawn beside the truth, with a
    sentence on the gap, and the browser remembers it. If the next cell of the notebook holds
    ``<details class="primer-explain">``, that opens too.

    Parameters
    ----------
    question : str
        What to predict. ``**bold**`` is the only markup.
    widget : Explorer
        The widget that answers it, started on the numbers that the question is about.
    truth : callable or value
        The answer, or a function that finds it from the widget. One of the ``choices`` asks for a
        choice, a number for a number, and a pair or a result with limits for a range.
    choices : list of str or dict, optional
        What to pick from. A dict also gives each choice's number or range, to draw with ``on``.
    between : pair of float, optional
        The scale on which a number, range or line is dragged.
    across : pair of float, optional
        Ask for a line between these two periods. ``truth`` is then its height at each.
    unit : str, optional
        Such as ``"%"`` or ``"per 1,000"``.
    decimals : int, default 1
        For the truth.
    on : {"x", "y"}, optional
        The axis of the widget's own chart on which the guess belongs. Without it, a number,
        range or line is drawn on the scale on which it was asked.
    chart : int, default 0
        Which of the widget's charts ``on`` means.
    then : str, optional
        What to try with the widget. It is shown after the guess.
    explain : str, optional
        An explanation, shown under the widget after the guess.
    key : str, optional
        The name under which the guess is remembered. By default it follows from the question.

    Attributes
    ----------
    widget : Explorer
        The widget that it covers.
    covered : bool
        Whether the learner has yet to guess or skip.
    sentence : str
        The guess against the truth, or an empty text.
    key : str
        The name under which the guess is remembered.

    Methods
    -------
    guess(response)
        Guess as a learner would.
    skip()
        Uncover the widget with no guess.
    reset()
        Forget the guess, and ask again.

    Examples
    --------
    >>> from primer import widgets
    >>> ask = widgets.Predict(
    ...     "There were 7 deaths in 722 births. Where does the 95% interval run?",
    ...     widgets.RateExplorer(events=7, population=722, per=1_000, controls=["events"]),
    ...     truth=lambda widget: widget.result,
    ...     between=(0, 30),
    ...     unit="per 1,000",
    ...     on="x",
    ... )
    >>> ask.guess((7, 12))
    >>> ask.sentence
    'You guessed 7 to 12 per 1,000. The answer is 3.9 to 20.0 per 1,000. Your lower end is too ...'
    """

    def __init__(
        self,
        question: str,
        widget: Explorer,
        *,
        truth: Callable[[Any], Any] | Any,
        choices: Sequence[str] | Mapping[str, Any] | None = None,
        between: Sequence[float] | None = None,
        across: Sequence[float] | None = None,
        unit: str = "",
        decimals: int = 1,
        on: str | None = None,
        chart: int = 0,
        then: str = "",
        explain: str = "",
        key: str | None = None,
    ) -> None:
        super().__init__(_dom_classes=["primer-predict"])
        if not isinstance(widget, Explorer):
            raise InputError("widget must be one of the primer's, such as widgets.RateExplorer().")
        if widget.problem:
            raise InputError(f"The widget has no answer to predict. {widget.problem}")
        found = truth(widget) if callable(truth) else truth
        self._prediction = Prediction.checked(
            question, found, choices, between, across, unit, decimals
        )
        self._widget, self._on, self._chart, self._then = widget, on, chart, then
        self._explain = explain
        self._check_place()
        self._uncovered: list[ipywidgets.DOMWidget] = [widget]
        if explain:
            html = f"<p><b>Explain.</b> {marked_up(explain)}</p>"
            self._uncovered.append(ipywidgets.HTML(html, _dom_classes=["primer-explained"]))
        name = key or sha256(question.encode()).hexdigest()[:12]
        self._ask = GuessView(
            f"predict:{name}", self._prediction, then, on is not None, self._follow
        )
        widget._view.displayed_as.append(self)
        self.children = [self._ask]

    @property
    def widget(self) -> Explorer:
        """The widget that it covers."""
        return self._widget

    @property
    def key(self) -> str:
        """The name under which the guess is remembered."""
        return str(self._ask._key)

    @property
    def covered(self) -> bool:
        """Whether the learner has yet to guess or skip."""
        return self._ask.covered

    @property
    def sentence(self) -> str:
        """The guess against the truth, or an empty text."""
        return "" if self._ask.guess is None else unmarked(self._prediction.gap(self._ask.guess))

    def guess(self, response: Any) -> None:
        """Guess as a learner would: with a choice's text, a number, or a pair of numbers."""
        self._ask.settle(self._prediction.read(response))

    def skip(self) -> None:
        """Uncover the widget with no guess."""
        self._ask.settle(None, skipped=True)

    def reset(self) -> None:
        """Forget the guess, and ask again."""
        self._ask.settle(None)

    def __repr__(self) -> str:
        asked = self._prediction
        choices = [f"( ) {each}" for each in asked.choices]
        answer = self.sentence or f"Answer: {asked.words(asked.truth)}"
        lines = [f"Predict. {asked.question}", *choices, answer, *self._afterwards()]
        return "\n".join([*map(unmarked, lines), repr(self._widget)])

    def _afterwards(self) -> list[str]:
        texts = {"Try": self._then, "Explain": self._explain}
        return [f"**{name}.** {text}" for name, text in texts.items() if text]

    def _plots(self) -> Sequence[Plot]:
        return self._widget._answer.plots if self._widget._answer else ()

    def _check_place(self) -> None:
        if self._on is None:
            return
        if self._on not in ("x", "y"):
            raise InputError(f"on must be 'x' or 'y', but it is {self._on!r}.")
        plots = self._plots()
        if self._chart not in range(len(plots)):
            raise InputError(f"chart must be under {len(plots)}, the widget's number of charts.")
        plot = plots[self._chart]
        if f"{self._on}_domain" not in plot.values or not {"intervals", "lines"} & set(plot.data):
            raise InputError(f"That chart has no {self._on} axis to draw on. Leave out on.")

    def _follow(self) -> None:
        """The widget joins the page only once it is uncovered, so nothing of it can be seen."""
        widget = self._widget
        widget._marks = self._with_guess if self._on and self._ask.guess is not None else None
        if self.covered and widget._changed():
            widget.reset()
        elif self._on:
            widget._refresh()
        self.children = [self._ask] if self.covered else [self._ask, *self._uncovered]

    def _with_guess(self, plots: Sequence[Plot]) -> Sequence[Plot]:
        asked, guess, marked = self._prediction, self._ask.guess, list(plots)
        assert guess is not None and self._on is not None
        place = asked.choices[guess] if isinstance(guess, str) else guess
        if place is None or self._chart >= len(plots):
            return plots
        plot, text = plots[self._chart], asked.words(guess, unit=False)
        if asked.across:
            periods = asked.across.low, asked.across.high
            marked[self._chart] = with_guessed_line(plot, periods, place, text)
        else:
            marked[self._chart] = with_guess(plot, self._on, *place, text)
        return marked

    def _still_spec(self) -> Spec | None:
        if not (plots := self._plots()):
            return None
        notes = map(unmarked, [self._widget.sentence, *self._afterwards()])
        title = unmarked(f"Predict. {self._prediction.question}")
        return still_spec(plots, title=title, notes=list(notes))

    def _still_html(self) -> str:
        asked = self._prediction
        texts = [f"**Predict.** {asked.question}", f"The answer is: {asked.words(asked.truth)}"]
        before, after = (
            "".join(f"<p>{marked_up(text)}</p>" for text in part)
            for part in (texts, self._afterwards())
        )
        return f"<div>{before}{self._widget._still_html()}{after}</div>"
