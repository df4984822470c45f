"""One exercise that marks itself."""

from dataclasses import replace
from typing import Any

from primer.exercises import Mark, Question, draw
from primer.exercises.drawing import Source
from primer.widgets.quizzes.exercise_view import QuestionView, question_text

_TRIES_FOR_NEW_NUMBERS = 20


class Exercise(QuestionView):
    """Ask one of the course's exercises by its key, or a function or question of your own.

    The first question is the same every time. ``seed`` starts from another.
    """

    def __init__(self, source: Source, *, seed: int = 0) -> None:
        super().__init__(draw(source, seed=seed))
        self._source, self._seed = source, seed
        self._show()

    @property
    def attempts(self) -> int:
        """How many responses to this question have been marked right or wrong."""
        return self._turn.attempts

    def answer(self, response: str) -> Mark:
        """Respond as a learner would: with the text of a number, or of an option."""
        mark = self._turn.answer(response)
        self._show()
        return mark

    def another(self) -> None:
        """Draw new numbers."""
        for _ in range(_TRIES_FOR_NEW_NUMBERS):
            self._seed += 1
            question = draw(self._source, seed=self._seed)
            # Replacing nothing puts the options back in their written order.
            if question_text(replace(question)) != question_text(replace(self.question)):
                break
        self._put(question)
        self._show()

    def __repr__(self) -> str:
        return f"Exercise\n{question_text(self.question)}"

    def _content(self) -> dict[str, Any]:
        turn = self._turn
        buttons = {"check": "Check"}
        if turn.question.hint and not (turn.hint_shown or turn.solved):
            buttons["hint"] = "Hint"
        elif not turn.working_shown:
            buttons["working"] = "Show the working"
        if not isinstance(self._source, Question):
            buttons["another"] = "Try another"
        return {**turn.frame(), "title": "Exercise", "buttons": buttons}

    def _act(self, action: str, response: str) -> None:
        if action == "check":
            self.answer(response)
        elif action == "another":
            self.another()
        else:
            self._turn.hint_shown = True
            self._turn.working_shown |= action == "working"
            self._show()
