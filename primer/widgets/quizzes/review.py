"""Two questions from earlier chapters, to open a new one."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from random import Random
from typing import Any

from primer import exercises
from primer.errors import InputError
from primer.exercises import drawing
from primer.widgets.quizzes import series
from primer.widgets.quizzes.turn import Turn

_QUESTIONS = 2
_SHORT_ROUTE = (2, 3, 4, 7, 12)


class Review(series.QuestionSeries):
    """Two questions from the chapters before this one, with new numbers.

    Exercises that this browser remembers as missed come first, and then others from chapters that
    the learner has worked on. With nothing remembered, the two are the same every time.

    Parameters
    ----------
    chapter : int
        The chapter that it opens, from 2 up.
    seed : int, default 0
        Start from other questions.

    Attributes
    ----------
    question : Question
        The question on show.
    questions : list of Question
        Both of them.
    finished : bool
        Whether both have been left behind.
    label : str
        The heading on show.
    key : str
        The name under which the browser remembers the answers.

    Methods
    -------
    answer(response)
        Respond to the question on show.
    advance()
        Go to the next question, or to the results.

    Examples
    --------
    >>> Review(chapter=4).label
    'Warm-up: question 1 of 2, from chapter 3'
    """

    _name = "Warm-up"

    def __init__(self, chapter: int, *, seed: int = 0) -> None:
        if type(chapter) is not int or chapter < 2:
            raise InputError(f"chapter must be a whole number from 2 up, but it is {chapter!r}.")
        self._chapter, self._seed = chapter, drawing.check_seed(seed)
        self._history: dict[str, bool] = {}
        key = f"review:{chapter}:{seed}" if seed else f"review:{chapter}"
        super().__init__(key, self._chosen(), wants_history=True)
        self._show()

    @property
    def label(self) -> str:
        """The heading on show."""
        origin = "" if self.finished else f", from chapter {series.chapter_of(self._turn)}"
        return super().label + origin

    def _chosen(self, avoid: Collection[str] = ()) -> list[Turn]:
        history = self._history
        random = Random(f"{self._chapter} {self._seed} {sorted(history.items())}")
        seed = random.randrange(series.FIRST_SEED, 10**9)
        missed = [key for key in history if history[key] and key not in avoid]
        keys = random.sample(sorted(missed), min(len(missed), _QUESTIONS))
        turns = [Turn.drawn(key, seed) for key in keys]
        # Someone on a short route is not asked about a chapter that the route leaves out.
        route = [n for n in self._earlier() if {n, self._chapter} <= set(_SHORT_ROUTE)]
        known = sorted({int(key[:2]) for key in history}) or route or self._earlier()
        for chapter in (known[-1], random.choice(known[:-1] or known))[len(turns) :]:
            taken = {turn.exercise for turn in turns}
            left = [key for key in exercises.keys(chapter=chapter) if key not in taken]
            random.shuffle(left)
            for key in sorted(left, key=lambda each: each in avoid):
                turn = Turn.drawn(key, seed)
                # A warm-up should be quick, and a widget to set is not.
                if turn.question.kind != "goal":
                    break
            turns.append(turn)
        return turns

    def _earlier(self) -> list[int]:
        return [each for each in drawing.chapters() if each < self._chapter]

    def _summary(self) -> str:
        right = sum(bool(turn.first) for turn in self._turns)
        return f"You had {right} of {len(self._turns)} right at the first try."

    def _results(self) -> dict[str, Any]:
        missed = series.missed_chapters(self._turns)
        advice = series.revisit_html(missed) if missed else ""
        return {"prompt": f"<p>{self._summary()}</p>{advice}", "buttons": {"more": "Two more"}}

    def _start_again(self, action: str) -> None:
        # What has just been put right need not come back.
        self._history |= {turn.exercise: not turn.first for turn in self._turns if turn.attempts}
        self._seed += 1
        self._go(self._chosen(avoid={turn.exercise for turn in self._turns}))
        self._changed()

    def _restore(self, state: Any, missed: Mapping[str, bool]) -> None:
        names = {name.removeprefix("exercise:"): was for name, was in missed.items()}
        worked = [each for each in self._earlier() if any(n[:2] == f"{each:02}" for n in names)]
        keys = [key for each in worked for key in exercises.keys(chapter=each)]
        self._history = {key: bool(names[key]) for key in keys if key in names}
        if state is not None:
            done = bool(state["done"])
            self._go(series.kept_turns(state), state["position"])
            self._done = done
        elif self._history:
            self._go(self._chosen())
