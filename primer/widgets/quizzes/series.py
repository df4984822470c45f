"""Questions asked one after another, and then summed up."""

from collections.abc import Iterable, Sequence
from html import escape
from random import SystemRandom
from typing import Any, ClassVar

from primer.errors import InputError
from primer.exercises import Mark, Question
from primer.exercises.drawing import chapter_page
from primer.widgets.quizzes.exercise_view import QuestionView, _still
from primer.widgets.quizzes.turn import Turn

# Beyond any seed that "Try another" reaches in a chapter, so that the numbers are new.
FIRST_SEED = 10_000
_MOST_TURNS = 100


class QuestionSeries(QuestionView):
    """The learner may try a question until it is right, but only the first try scores."""

    _name: ClassVar[str]
    _part: ClassVar[str] = "question"

    def __init__(self, key: str, turns: Sequence[Turn], *, wants_history: bool = False) -> None:
        super().__init__(key, turns[0], wants_history=wants_history)
        self._turns, self._position = list(turns), 0
        self._done = False

    @property
    def questions(self) -> list[Question]:
        """All the questions, in order."""
        return [turn.question for turn in self._turns]

    @property
    def finished(self) -> bool:
        """Whether the last question has been left behind."""
        return self._position == len(self._turns)

    @property
    def label(self) -> str:
        """The heading on show."""
        if self.finished:
            return f"{self._name}: your results"
        return f"{self._name}: {self._part} {self._position + 1} of {len(self._turns)}"

    def answer(self, response: str) -> Mark:
        """Respond to the question on show, as a learner would."""
        if self.finished:
            raise InputError("There is no question waiting.")
        mark = self._answer(response)
        self._changed()
        return mark

    def advance(self) -> None:
        """Go to the next question, or to the results. An unanswered question counts as missed."""
        if not self.finished:
            self._turn.first = bool(self._turn.first)
            self._go(self._turns, self._position + 1)
            self._changed()

    def __repr__(self) -> str:
        return f"{self.label}\n{self._summary()}" if self.finished else super().__repr__()

    # What a subclass defines.

    def _summary(self) -> str:
        """The results as text."""
        raise NotImplementedError

    def _results(self) -> dict[str, Any]:
        """The results' frame: its ``prompt`` and ``buttons``."""
        raise NotImplementedError

    def _start_again(self, action: str) -> None:
        raise NotImplementedError

    # The machinery.

    def _go(self, turns: Sequence[Turn], position: int = 0) -> None:
        if type(position) is not int or not 0 <= position <= len(turns):
            raise InputError(f"There is no question {position!r}.")
        self._put(turns[min(position, len(turns) - 1)], staged=position < len(turns))
        self._turns, self._position = list(turns), position

    def _onward(self) -> dict[str, str]:
        last = self._position + 1 == len(self._turns)
        return {"next": "See my results" if last else f"Next {self._part}"}

    def _buttons(self) -> dict[str, str]:
        turn = self._turn
        if turn.solved:
            return {**self._onward(), **turn.help_button()}
        onward = self._onward() if turn.settled else {"skip": "Skip"}
        return {"check": "Check", **turn.help_button(), **onward}

    def _content(self) -> dict[str, Any]:
        marked = sum(turn.first is not None for turn in self._turns)
        frame = {"progress": [marked, len(self._turns)]}
        if self.finished:
            return {**frame, **self._results()}
        return {**self._turn.frame(), **frame, "buttons": self._buttons()}

    def _act(self, action: str, response: str) -> None:
        if action == "check":
            self.answer(response)
        elif action in ("skip", "next"):
            self.advance()
        elif action in ("hint", "working"):
            self._turn.help(working=action == "working")
            self._changed()
        else:
            self._start_again(action)

    def _ask_again(self, seed: Any) -> None:
        if not self.finished:
            self._turns[self._position] = self._turn.afresh()
            self._go(self._turns, self._position)
            self._changed()

    def _memory(self) -> tuple[dict[str, Any], bool, bool]:
        last = self._turns[-1]
        # Skipping every question does not finish the work.
        tried = any(turn.attempts or turn.working_shown for turn in self._turns)
        self._done |= tried and (self.finished or last.settled)
        turns = [turn.state() for turn in self._turns]
        state = {"turns": turns, "position": self._position, "done": self._done}
        return state, self._done, any(turn.first is False for turn in self._turns)

    def _still_html(self) -> str:
        labels = (f"{self._name}: {self._part} {at + 1}" for at in range(len(self._turns)))
        return "".join(map(_still, labels, self.questions))


def fresh_seed() -> int:
    return SystemRandom().randrange(FIRST_SEED, 10**9)


def kept_turns(state: Any) -> list[Turn]:
    """The questions from the bank that a kept state lists, as the learner left them."""
    kept = state["turns"]
    if not 0 < len(kept) <= _MOST_TURNS:
        raise InputError("The saved questions cannot be read.")
    return [Turn.drawn(str(each["exercise"]), each["seed"]).restored(each) for each in kept]


def chapter_of(turn: Turn) -> int:
    return int(turn.exercise[:2])


def missed_chapters(turns: Iterable[Turn]) -> list[int]:
    return sorted({chapter_of(turn) for turn in turns if turn.first is False})


def chapter_link(chapter: int) -> str:
    notebook, title = chapter_page(chapter)
    # A new tab, so that the learner keeps the list.
    return f'<a href="{notebook}.ipynb" target="_blank">Chapter {chapter}: {escape(title)}</a>'


def revisit_html(chapters: Sequence[int]) -> str:
    if not chapters:
        return "<p>There is no chapter to revisit.</p>"
    links = "".join(f"<li>{chapter_link(each)}</li>" for each in chapters)
    return f"<p>Worth another look (each opens in a new tab):</p><ul>{links}</ul>"
