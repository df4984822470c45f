"""One case from the counts to a paragraph for the board of health."""

from __future__ import annotations

from collections.abc import Mapping
from html import escape
from typing import Any

from primer.exercises import Mark
from primer.exercises.case.steps import STEPS, draw_case
from primer.widgets.engine import Table
from primer.widgets.quizzes import series
from primer.widgets.quizzes.turn import Turn


class RunningCase(series.QuestionSeries):
    """A reporter's question about an invented county, marked step by step.

    It ends with the learner's own paragraph beside a model. The figures in that paragraph are
    checked, and its wording is not. Each learner gets another county, whose conclusions may differ,
    and the browser remembers the work.

    Parameters
    ----------
    seed : int, default 0
        Any other number gives everyone the same county.

    Attributes
    ----------
    question : Question
        The step on show.
    questions : list of Question
        All the steps, in order.
    finished : bool
        Whether the last step has been left behind.
    model_answer : str
        The model paragraph for this county.
    label : str
        The heading on show.
    key : str
        The name under which the browser remembers the work.

    Methods
    -------
    answer(response)
        Respond to the step on show.
    advance()
        Go to the next step, or to the results.
    another()
        Start again with another county.

    Examples
    --------
    >>> case = RunningCase()
    >>> case.answer(str(case.question.answer)).right
    True
    >>> case.advance()
    >>> case.label
    'The case: step 2 of 8. The jump'
    """

    _name, _part = "The case", "step"

    def __init__(self, *, seed: int = 0) -> None:
        super().__init__(f"case:{seed}" if seed else "case", _turns(seed))
        self._is_set = seed != 0
        self._show()

    @property
    def label(self) -> str:
        """The heading on show."""
        return super().label + ("" if self.finished else f". {STEPS[self._position][0]}")

    @property
    def model_answer(self) -> str:
        """The model paragraph for this county."""
        return self.questions[-1].solution

    def answer(self, response: str) -> Mark:
        """Respond to the step on show, as a learner would."""
        mark = super().answer(response)
        if mark.right and self._turn is self._turns[-1]:
            self._turn.help(working=True)
            self._changed()
        return mark

    def another(self) -> None:
        """Start again with another county."""
        self._go(_turns(self._turn.seed + 1))
        self._changed()

    def _start_again(self, action: str) -> None:
        self.another()

    def _buttons(self) -> dict[str, str]:
        buttons = super()._buttons()
        if "working" in buttons and self._turn is self._turns[-1]:
            buttons["working"] = "Show the model answer"
        return buttons

    def _content(self) -> dict[str, Any]:
        return super()._content() | {"fresh": not self._is_set}

    def _score(self) -> str:
        right = sum(bool(turn.first) for turn in self._turns)
        return f"You had {right} of {len(self._turns)} steps right at the first try."

    def _summary(self) -> str:
        return f"{self._score()}\n{self.model_answer}"

    def _results(self) -> dict[str, Any]:
        steps = list(zip(STEPS, self._turns, strict=True))
        marks = Table(("Step", "Result"), [(step[0], _result(turn)) for step, turn in steps])
        paragraphs = {"Your paragraph": self._turns[-1].response, "A model": self.model_answer}
        texts = "".join(
            f"<p><strong>{name}.</strong> {escape(text)}</p>"
            for name, text in paragraphs.items()
            if text.strip()
        )
        advice = series.revisit_html(sorted({step[1] for step, turn in steps if not turn.first}))
        return {
            "prompt": f"<p><strong>{self._score()}</strong></p>{marks.html()}{texts}{advice}",
            "buttons": {"another": "Try another county"},
        }

    def _restore(self, state: Any, missed: Mapping[str, bool]) -> None:
        if state is not None:
            kept, done = state["turns"], bool(state["done"])
            pairs = zip(_turns(kept[0]["seed"]), kept, strict=True)
            self._go([turn.restored(each) for turn, each in pairs], state["position"])
            self._done = done
        elif not self._is_set:
            self._go(_turns(series.fresh_seed()))


def _turns(seed: int) -> list[Turn]:
    return [Turn(question, seed) for question in draw_case(seed)[1]]


def _result(turn: Turn) -> str:
    if turn.solved and turn.question.kind == "paragraph":
        return "✓ Has the figures" if turn.first else "Has the figures, after help"
    if turn.first:
        return "✓ Right"
    if turn.solved:
        return "Right, after help"
    return "✗ Missed" if turn.attempts else "Not answered"
