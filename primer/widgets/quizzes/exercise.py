"""One exercise that marks itself."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from primer.exercises import Mark, Question, number
from primer.exercises.drawing import Source
from primer.widgets.quizzes.exercise_view import QuestionView
from primer.widgets.quizzes.turn import Turn, fingerprint

_TRIES_FOR_NEW_NUMBERS = 20


class Exercise(QuestionView):
    """Ask one question, mark it, and name the mistake. The browser remembers the answer.

    The first question is the same every time, so that a whole room starts on one.

    Parameters
    ----------
    source : str, callable or Question
        One of ``exercises.keys()``, a function of your own that draws a question, or a question.
    seed : int, default 0
        Start from other numbers.

    Attributes
    ----------
    question : Question
        The question on show.
    attempts : int
        How many responses to it have been marked right or wrong.
    label : str
        The heading, with the exercise's number if it is one of the course's.
    key : str
        The name under which the browser remembers it.

    Methods
    -------
    answer(response)
        Respond as a learner would.
    another()
        Draw new numbers.

    Examples
    --------
    >>> exercise = Exercise("04-exact-limit")
    >>> exercise.answer("1,000 ÷ 7").outcome, exercise.attempts
    ('wrong', 1)
    """

    def __init__(self, source: Source, *, seed: int = 0) -> None:
        turn = Turn.drawn(source, seed)
        name = turn.exercise or fingerprint(turn.question)
        super().__init__(f"exercise:{name}:{seed}" if seed else f"exercise:{name}", turn)
        self._source, self._seed = source, seed
        self._done = self._missed = False
        self._show()

    @property
    def label(self) -> str:
        """The heading, with the exercise's number if it is one of the course's."""
        return f"Exercise {number(self._source)}" if isinstance(self._source, str) else "Exercise"

    @property
    def attempts(self) -> int:
        """How many responses to this question have been marked right or wrong."""
        return self._turn.attempts

    def answer(self, response: str) -> Mark:
        """Respond as a learner would: with the text of a number, an option or a setting."""
        mark = self._answer(response)
        self._changed()
        return mark

    def another(self) -> None:
        """Draw new numbers."""
        for step in range(1, _TRIES_FOR_NEW_NUMBERS):
            turn = Turn.drawn(self._source, self._turn.seed + step)
            if fingerprint(turn.question) != fingerprint(self.question):
                break
        self._put(turn)
        self._changed()

    def _content(self) -> dict[str, Any]:
        buttons = {"check": "Check", **self._turn.help_button()}
        if not isinstance(self._source, Question):
            buttons["another"] = "Try another"
        return {**self._turn.frame(), "buttons": buttons}

    def _act(self, action: str, response: str) -> None:
        if action == "check":
            self.answer(response)
        elif action == "another":
            self.another()
        else:
            self._turn.help(working=action == "working")
            self._changed()

    def _ask_again(self, seed: Any) -> None:
        self._put(Turn.drawn(self._source, seed if type(seed) is int else self._seed))
        self._changed()

    def _memory(self) -> tuple[dict[str, Any], bool, bool]:
        # A miss stands until some later draw is right at the first try.
        self._done |= self._turn.settled
        self._missed = self._missed if self._turn.first is None else not self._turn.first
        state = {"turn": self._turn.state(), "done": self._done, "missed": self._missed}
        return state, self._done, self._missed

    def _restore(self, state: Any, missed: Mapping[str, bool]) -> None:
        if state is not None:
            marks = bool(state["done"]), bool(state["missed"])
            self._put(Turn.drawn(self._source, state["turn"]["seed"]).restored(state["turn"]))
            self._done, self._missed = marks
