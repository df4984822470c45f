"""What the kinds of question share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from typing import ClassVar, Literal, Self

from primer.charts import Plot
from primer.errors import InputError
from primer.stats import Step, Working


@dataclass(frozen=True)
class Mark:
    """The verdict on one response.

    Parameters
    ----------
    outcome : {"right", "wrong", "too coarse", "unreadable"}
        Only the first two count as attempts.
    feedback : str
        What to tell the learner.

    Attributes
    ----------
    right : bool
        Whether the response is right.
    counts : bool
        Whether it counts as an attempt.

    Examples
    --------
    >>> Mark("unreadable", "The box is empty.").counts
    False
    """

    outcome: Literal["right", "wrong", "too coarse", "unreadable"]
    feedback: str

    @property
    def right(self) -> bool:
        """Whether the response is right."""
        return self.outcome == "right"

    @property
    def counts(self) -> bool:
        """Whether it counts as an attempt."""
        return self.outcome in ("right", "wrong")


@dataclass(frozen=True, kw_only=True)
class Question:
    """The base of ``Numeric``, ``Choice``, ``Draft`` and ``Goal``.

    Texts are plain, apart from ``**bold**``.

    Parameters
    ----------
    prompt : str
        The question. A blank line starts a paragraph.
    table : list of list of str, optional
        Rows of text, headings first, shown before the prompt's last paragraph.
    hint : str, optional
        Shown after one wrong answer, or on request.
    working : list of Step or str, optional
        Shown after two, or on request. It takes a result's own ``.working``.
    source : str, default "An invented example."
        The credit for real numbers.
    chart : charts.Plot, optional
        A chart to read. Its description is all that a screen reader gets, so it should give the
        figures and not the conclusion.

    Attributes
    ----------
    kind : {"number", "choice", "draft", "goal"}
        How it is answered.
    solution : str
        The right answer in words, with what it means.
    steps : Working
        The working, as a numbered list.

    Methods
    -------
    mark(response)
        Judge what a learner typed or picked.

    Examples
    --------
    >>> from primer import exercises
    >>> question = exercises.draw("04-exact-limit")
    >>> isinstance(question, Question), question.kind
    (True, 'number')
    """

    prompt: str
    table: Sequence[Sequence[str]] = ()
    hint: str = ""
    working: Sequence[Step | str] = ()
    source: str = "An invented example."
    chart: Plot | None = None

    kind: ClassVar[str] = ""

    def __init_subclass__(cls) -> None:
        # The parameters that every kind takes are described once, here.
        shared = (Question.__doc__ or "").partition("----------\n")[2].partition("\n\n")[0]
        if cls.__doc__:
            before, heading, after = cls.__doc__.partition("----------\n")
            cls.__doc__ = f"{before}{heading}{shared}\n{after}" if heading else before

    def __post_init__(self) -> None:
        if not isinstance(self.prompt, str) or not self.prompt.strip():
            raise InputError(f"prompt must be the question's text, but it is {self.prompt!r}.")
        rows = tuple(tuple(map(str, row)) for row in self.table)
        if len({len(row) for row in rows}) > 1 or not all(rows):
            raise InputError("Each row of table must have as many cells as its row of headings.")
        if not isinstance(self.chart, Plot | None):
            raise InputError("chart must be a Plot, such as charts.interval_plot returns.")
        object.__setattr__(self, "table", rows)
        steps = [self.working] if isinstance(self.working, str | Step) else self.working
        object.__setattr__(self, "working", tuple(steps))

    @property
    def steps(self) -> Working:
        """The working, as a numbered list."""
        return Working(each if isinstance(each, Step) else Step(str(each)) for each in self.working)

    @property
    def solution(self) -> str:
        """The right answer in words, with what it means."""
        raise NotImplementedError

    def mark(self, response: str) -> Mark:
        """Judge what a learner typed or picked."""
        raise NotImplementedError

    def _arranged(self, random: Random) -> Self:
        """The question as it is put to a learner."""
        return self

    def _flaw(self) -> str:
        """Why these numbers cannot be marked fairly, or an empty text."""
        return ""
