"""One question and what the learner has done with it."""

from dataclasses import dataclass, replace
from hashlib import sha256
from html import escape
from typing import Any, Self

from primer.exercises import Choice, Goal, Mark, Numeric, Question, draw
from primer.exercises.drawing import Source
from primer.parsing import read_number
from primer.widgets.engine.answer import marked_up
from primer.widgets.quizzes.paper import question_text, solution_html

MOST_LETTERS = 2_000
_VERDICTS = {"right": "✓ **Right.** ", "wrong": "✗ **Not quite.** "}
_WRONG_BEFORE_WORKING = 2


@dataclass
class Turn:
    """``exercise`` is the question's key in the bank, if it has one.

    ``first`` says whether the first try was right, with the working unseen. It is None until then.
    """

    question: Question
    seed: int = 0
    exercise: str = ""
    response: str = ""
    mark: Mark | None = None
    attempts: int = 0
    first: bool | None = None
    hint_shown: bool = False
    working_shown: bool = False

    @classmethod
    def drawn(cls, source: Source, seed: int) -> Self:
        return cls(draw(source, seed=seed), seed, source if isinstance(source, str) else "")

    def afresh(self) -> Self:
        return type(self)(self.question, self.seed, self.exercise)

    def answer(self, response: str) -> Mark:
        response = str(response)[:MOST_LETTERS]
        self.response, self.mark = response, self.question.mark(response)
        if self.mark.counts and self.first is None:
            self.first = self.mark.right
        self.attempts += self.mark.counts
        if self.mark.outcome == "wrong":
            self.hint_shown = True
            self.working_shown |= self.attempts >= _WRONG_BEFORE_WORKING
        return self.mark

    def help(self, *, working: bool) -> None:
        self.hint_shown = True
        self.working_shown |= working
        if working and self.first is None:
            self.first = False

    @property
    def solved(self) -> bool:
        return self.mark is not None and self.mark.right

    @property
    def settled(self) -> bool:
        """Whether the learner has found the answer, or seen it."""
        return self.solved or self.working_shown or bool(self.first)

    def help_button(self) -> dict[str, str]:
        if self.question.hint and not (self.hint_shown or self.solved):
            return {"hint": "Hint"}
        return {} if self.working_shown else {"working": "Show the working"}

    def frame(self) -> dict[str, Any]:
        """What the browser shows. It never holds an answer that is not yet on show."""
        question, mark = self.question, self.mark
        frame: dict[str, Any] = {
            "kind": question.kind,
            "source": question.source,
            "response": self.response,
        }
        if isinstance(question, Choice):
            texts = [option.text for option in question.options]
            frame["options"] = list(map(marked_up, texts))
            frame["response"] = texts.index(self.response) if self.response in texts else None
        elif isinstance(question, Numeric):
            frame |= {"unit": question.unit, "instruction": question.instruction}
        if mark:
            verdict = _VERDICTS.get(mark.outcome, "") if question.kind != "paragraph" else ""
            if isinstance(question, Numeric) and (value := question.comes_to(self.response)):
                verdict += f"Your arithmetic comes to {value}. "
            # Feedback on unreadable input quotes the learner, whose asterisks are not markup.
            html = marked_up if mark.counts else escape
            frame |= {"outcome": mark.outcome, "feedback": html(verdict + mark.feedback)}
        if self.hint_shown and question.hint and not self.solved:
            frame["hint"] = marked_up(f"**Hint.** {question.hint}")
        if self.working_shown:
            frame["working"] = solution_html(question)
        return frame

    def announcement(self) -> dict[str, Any]:
        """The last marked answer, for a facilitator. A learner's own words are left out."""
        question, mark = self.question, self.mark
        assert mark is not None
        response: str | float = ""
        mistakes: list[str] = []
        if isinstance(question, Choice):
            response, mistakes = self.response, [each.why for each in question.wrong]
        elif isinstance(question, Numeric):
            response = question._value(self.response)
            mistakes = [each.why for each in question.slips]
        elif isinstance(question, Goal):
            response = read_number(self.response)
        return {
            "exercise": self.exercise,
            "seed": self.seed,
            "kind": question.kind,
            "response": response,
            "right": mark.right,
            "mistake": mark.feedback if mark.feedback in mistakes and not mark.right else "",
            "attempt": self.attempts,
        }

    def state(self) -> dict[str, Any]:
        """What the browser keeps. This is a stored format."""
        return {
            "exercise": self.exercise,
            "seed": self.seed,
            "question": fingerprint(self.question),
            "response": self.response,
            "marked": self.mark is not None,
            "attempts": self.attempts,
            "first": self.first,
            "hint": self.hint_shown,
            "working": self.working_shown,
        }

    def restored(self, state: Any) -> Self:
        """With what was kept, unless the exercise has since been rewritten to ask another thing."""
        if state["question"] != fingerprint(self.question):
            return self.afresh()
        response = str(state["response"])[:MOST_LETTERS]
        return replace(
            self,
            response=response,
            mark=self.question.mark(response) if state["marked"] else None,
            attempts=max(int(state["attempts"]), 0),
            first=None if state["first"] is None else bool(state["first"]),
            hint_shown=bool(state["hint"]),
            working_shown=bool(state["working"]),
        )


def fingerprint(question: Question) -> str:
    """The same for the same question, in whatever order its options are."""
    lines = sorted(question_text(question).splitlines())
    return sha256("\n".join(lines).encode()).hexdigest()[:12]
