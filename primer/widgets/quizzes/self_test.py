"""A closing test across the chapters, which says which of them to revisit."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from random import Random
from typing import Any, Literal

from primer import exercises
from primer.errors import InputError
from primer.exercises import Choice, Mark, Question, drawing
from primer.formatting import counted, listed
from primer.widgets.quizzes import series
from primer.widgets.quizzes.paper import prompt_html
from primer.widgets.quizzes.turn import Turn

_MOST_A_CHAPTER = 4


class SelfTest(series.QuestionSeries):
    """Questions from several chapters, one at a time, with one try each.

    An unfinished test resumes after a reload. Otherwise each visit brings new questions.

    Parameters
    ----------
    chapters : list of int or "all", default range(1, 13)
        The chapters to ask about.
    per_chapter : int, default 1
        How many questions from each, up to 4.
    seed : int, default 0
        Any other number gives everyone the same test, on every visit.

    Attributes
    ----------
    question : Question
        The question on show.
    questions : list of Question
        All of them, in order.
    finished : bool
        Whether the last question has been left behind.
    revisit : list of int
        The chapters with a question missed or skipped so far.
    label : str
        The heading on show.
    key : str
        The name under which the browser remembers the test.

    Methods
    -------
    answer(response)
        Respond to the question on show.
    advance()
        Go to the next question, or to the results.
    retake()
        Start again with new questions.

    Examples
    --------
    >>> test = SelfTest(chapters=[3, 4])
    >>> test.advance()
    >>> test.revisit
    [3]
    """

    _name = "Self-test"

    def __init__(
        self,
        *,
        chapters: Sequence[int] | Literal["all"] = range(1, 13),
        per_chapter: int = 1,
        seed: int = 0,
    ) -> None:
        known = drawing.chapters()
        wanted = known if isinstance(chapters, str) and chapters == "all" else chapters
        listing = isinstance(wanted, Sequence) and len(wanted) > 0
        if not listing or any(type(each) is not int or each not in known for each in wanted):
            raise InputError(
                f'chapters must be "all" or list numbers from 1 to {known[-1]}, '
                f"but it is {chapters!r}."
            )
        if type(per_chapter) is not int or not 1 <= per_chapter <= _MOST_A_CHAPTER:
            raise InputError(f"per_chapter must be 1 to {_MOST_A_CHAPTER}, not {per_chapter!r}.")
        self._chapters = [each for each in known if each in wanted]
        self._per_chapter, self._seed = per_chapter, drawing.check_seed(seed)
        self._is_set, self._last_time = seed != 0, ""
        key = f"self-test:{'-'.join(map(str, self._chapters))}:{per_chapter}:{seed}"
        if wanted is known and (per_chapter, seed) == (1, 0):
            key = "self-test"
        super().__init__(key, self._paper(self._chapters))
        self._show()

    @property
    def revisit(self) -> list[int]:
        """The chapters with a question missed or skipped so far."""
        return series.missed_chapters(self._turns)

    def answer(self, response: str) -> Mark:
        """Respond to the question on show. Only the first readable response counts."""
        if self.finished or self._turn.first is not None:
            raise InputError("There is no question waiting. Use advance() or retake().")
        mark = self._answer(response)
        self._turn.hint_shown, self._turn.working_shown = False, mark.outcome == "wrong"
        self._changed()
        return mark

    def retake(self) -> None:
        """Start again with new questions."""
        self._start_again("retake")

    def _paper(self, chapters: Sequence[int]) -> list[Turn]:
        return _turns(chapters, self._per_chapter, self._seed)

    def _buttons(self) -> dict[str, str]:
        return {"check": "Check", "skip": "Skip"} if self._turn.first is None else self._onward()

    def _content(self) -> dict[str, Any]:
        frame = super()._content() | {"fresh": not self._is_set}
        if self._last_time and self._position == 0:
            frame["prompt"] = self._last_time + prompt_html(self.question)
        return frame

    def _summary(self) -> str:
        advice = f"Chapters to revisit: {listed(map(str, self.revisit)) or 'none'}."
        return f"{_score(self._turns)} {advice}"

    def _results(self) -> dict[str, Any]:
        buttons = {"retake": "Take the test again"}
        if 0 < len(self.revisit) < len(self._chapters):
            buttons["revisit"] = "Retest only these chapters"
        return {"prompt": _results_html(self._turns), "buttons": buttons}

    def _start_again(self, action: str) -> None:
        self._seed, self._last_time = self._seed + 1, ""
        self._go(self._paper(self.revisit if action == "revisit" else self._chapters))
        self._changed()

    def _restore(self, state: Any, missed: Mapping[str, bool]) -> None:
        if state is not None:
            turns, done = series.kept_turns(state), bool(state["done"])
            if self._is_set or state["position"] != len(turns):
                self._go(turns, state["position"])
                self._seed, self._done = turns[0].seed - series.FIRST_SEED, done
                return
            results = f"<summary>Your last results</summary>{_results_html(turns)}"
            self._last_time, self._done = f"<details open>{results}</details>", done
        if not self._is_set:
            self._seed = series.fresh_seed()
            self._go(self._paper(self._chapters))


def paper(chapters: Sequence[int], per_chapter: int, seed: int) -> list[tuple[int, Question]]:
    """A test's questions with their chapters, for printing."""
    turns = _turns(chapters, per_chapter, seed)
    return [(series.chapter_of(turn), turn.question) for turn in turns]


def _turns(chapters: Sequence[int], per_chapter: int, seed: int) -> list[Turn]:
    """Statements and numbers take turns, and swap at each retake."""
    turns = []
    for place, chapter in enumerate(chapters):
        keys = exercises.keys(chapter=chapter)
        Random(f"{chapter} {seed}").shuffle(keys)
        for count in range(min(per_chapter, len(keys))):
            picked = (place + seed + count) % 2 == 1
            for key in keys:
                turn = Turn.drawn(key, series.FIRST_SEED + seed)
                if isinstance(turn.question, Choice) == picked:
                    break
            keys.remove(turn.exercise)
            turns.append(turn)
    return turns


def _score(turns: Sequence[Turn]) -> str:
    right = sum(bool(turn.first) for turn in turns)
    return f"You answered {right} of {counted(len(turns), 'questions')} right."


def _results_html(turns: Sequence[Turn]) -> str:
    advice = series.revisit_html(series.missed_chapters(turns))
    return f"<p><strong>{_score(turns)}</strong></p>{advice}"
