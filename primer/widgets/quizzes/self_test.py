"""A closing test across the chapters, which says which of them to revisit."""

from collections.abc import Sequence
from random import Random
from typing import Any

from primer import exercises
from primer.errors import InputError
from primer.exercises import Mark, Numeric, Question
from primer.formatting import counted, listed
from primer.widgets.quizzes.exercise_view import QuestionView, question_text

_CHAPTERS = {
    1: ("01_counts_and_rates", "Counts and rates"),
    2: ("02_why_counts_vary", "Why a complete count still varies"),
    3: ("03_confidence_intervals", "What a confidence interval says"),
    4: ("04_intervals_for_rates", "Intervals for counts and rates"),
    5: ("05_percentages_and_surveys", "Percentages and surveys"),
    6: ("06_combining_years_and_places", "Combining years and places"),
    7: ("07_is_the_difference_real", "Is the difference real?"),
    8: ("08_ratios_and_attributable_risk", "Ratios and attributable risk"),
    9: ("09_adjusting_for_age", "Adjusting for age"),
    10: ("10_observed_against_expected", "Observed against expected"),
    11: ("11_time_place_and_person", "Time, place and person"),
    12: ("12_reporting_small_numbers", "Reporting small numbers"),
}
_MOST_A_CHAPTER = 4
# Beyond any seed that "Try another" reaches in a chapter, so that the numbers are new.
_FIRST_SEED = 10_000


class SelfTest(QuestionView):
    """Questions from ``chapters`` (all twelve by default), one at a time, with one try each."""

    def __init__(
        self, *, chapters: Sequence[int] = range(1, 13), per_chapter: int = 1, seed: int = 0
    ) -> None:
        listing = isinstance(chapters, Sequence) and len(chapters) > 0
        if not listing or any(type(each) is not int or each not in _CHAPTERS for each in chapters):
            raise InputError(f"chapters must list numbers from 1 to 12, but it is {chapters!r}.")
        if type(per_chapter) is not int or not 1 <= per_chapter <= _MOST_A_CHAPTER:
            raise InputError(f"per_chapter must be 1 to {_MOST_A_CHAPTER}, not {per_chapter!r}.")
        if type(seed) is not int:
            raise InputError(f"seed must be a whole number, but it is {seed!r}.")
        questions = paper(sorted(set(chapters)), per_chapter, seed)
        super().__init__(questions[0][1])
        self._chapters, self._per_chapter, self._seed = sorted(set(chapters)), per_chapter, seed
        self._start(questions)

    @property
    def finished(self) -> bool:
        """Whether the last question has been left behind."""
        return self._position == len(self._paper)

    @property
    def revisit(self) -> list[int]:
        """The chapters with a question missed or skipped so far."""
        marked = zip(self._paper, self._right, strict=False)
        return sorted({chapter for (chapter, _), right in marked if not right})

    def answer(self, response: str) -> Mark:
        """Respond to the question on show. Only the first readable response counts."""
        if self.finished or self._answered:
            raise InputError("There is no question waiting. Use advance() or retake().")
        mark = self._turn.answer(response)
        if mark.counts:
            self._right.append(mark.right)
            self._turn.hint_shown, self._turn.working_shown = False, not mark.right
        self._show()
        return mark

    def advance(self) -> None:
        """Go to the next question, or to the results. An unanswered question counts as missed."""
        if self.finished:
            return
        if not self._answered:
            self._right.append(False)
        self._position += 1
        self._put(self.question if self.finished else self._paper[self._position][1])
        self._show()

    def retake(self) -> None:
        """Start again with new questions."""
        self._retake(self._chapters)

    def __repr__(self) -> str:
        if self.finished:
            advice = f"Chapters to revisit: {listed(map(str, self.revisit)) or 'none'}."
            return f"{self._title}\n{self._score} {advice}"
        return f"{self._title}\n{question_text(self.question)}"

    @property
    def _answered(self) -> bool:
        return len(self._right) > self._position

    @property
    def _title(self) -> str:
        if self.finished:
            return "Self-test: your results"
        return f"Self-test: question {self._position + 1} of {len(self._paper)}"

    @property
    def _score(self) -> str:
        return f"You answered {sum(self._right)} of {counted(len(self._paper), 'questions')} right."

    def _retake(self, chapters: Sequence[int]) -> None:
        self._seed += 1
        self._start(paper(chapters, self._per_chapter, self._seed))

    def _start(self, questions: list[tuple[int, Question]]) -> None:
        self._paper, self._position = questions, 0
        self._right: list[bool] = []
        self._put(questions[0][1])
        self._show()

    def _content(self) -> dict[str, Any]:
        frame = {"title": self._title, "progress": [len(self._right), len(self._paper)]}
        if self.finished:
            buttons = {"retake": "Take the test again"}
            if 0 < len(self.revisit) < len(self._chapters):
                buttons["revisit"] = "Retest only these chapters"
            return {**frame, "prompt": self._results(), "buttons": buttons}
        if not self._answered:
            buttons = {"check": "Check", "skip": "Skip"}
        elif len(self._right) < len(self._paper):
            buttons = {"next": "Next question"}
        else:
            buttons = {"next": "See my results"}
        return {**self._turn.frame(), **frame, "buttons": buttons}

    def _results(self) -> str:
        score = f"<p><strong>{self._score}</strong></p>"
        if not self.revisit:
            return f"{score}<p>There is no chapter to revisit.</p>"
        # A new tab, since leaving the page would lose the list.
        links = "".join(
            f'<li><a href="{name}.ipynb" target="_blank">Chapter {number}: {title}</a></li>'
            for number, (name, title) in _CHAPTERS.items()
            if number in self.revisit
        )
        return f"{score}<p>Worth another look (each opens in a new tab):</p><ul>{links}</ul>"

    def _act(self, action: str, response: str) -> None:
        if action == "check":
            self.answer(response)
        elif action in ("skip", "next"):
            self.advance()
        else:
            self._retake(self.revisit if action == "revisit" else self._chapters)


def paper(chapters: Sequence[int], per_chapter: int, seed: int) -> list[tuple[int, Question]]:
    """Questions with their chapters. The two kinds take turns, and swap at each retake."""
    questions: list[tuple[int, Question]] = []
    for place, chapter in enumerate(chapters):
        keys = exercises.keys(chapter=chapter)
        Random(f"{chapter} {seed}").shuffle(keys)
        left = [exercises.draw(key, seed=_FIRST_SEED + seed) for key in keys]
        for turn in range(min(per_chapter, len(left))):
            numeric = (place + seed + turn) % 2 == 0
            question = min(left, key=lambda each: isinstance(each, Numeric) != numeric)
            left.remove(question)
            questions.append((chapter, question))
    return questions
