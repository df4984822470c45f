"""A question answered by setting a widget."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, ClassVar

from primer.errors import InputError
from primer.exercises.question import Mark, Question
from primer.formatting import typed
from primer.parsing import read_number


@dataclass(frozen=True, kw_only=True)
class Goal(Question):
    """A widget with one control, which the learner moves until a goal is met.

    Parameters
    ----------
    widget : str
        The name of a class in ``primer.widgets``, such as ``"RateExplorer"``.
    start : dict, optional
        Its starting inputs.
    control : str
        The input to move, which holds a number. The others must stay as they start.
    meets : pair of float
        The lowest and highest settings that meet the goal, or values of ``measure``.
    measure : callable, optional
        Takes a setting, and returns the figure that the goal is about, rounded as the widget
        shows it. It should only rise, or only fall, with the setting.
    answer : float
        A setting that meets the goal, to show as the solution.
    reading : callable, optional
        Takes a setting, and returns in a few words what the widget then shows.
    on_paper : list of float, optional
        Settings to print with their readings, for a learner with no widget to circle one.
    meaning : str, optional
        A sentence that follows the right answer.

    Attributes
    ----------
    solution : str
        A setting that meets the goal, with its reading.

    Methods
    -------
    mark(response)
        Judge a setting, given as text.

    Examples
    --------
    >>> from primer import stats
    >>> goal = Goal(
    ...     prompt="Set **Events** to the fewest that put the lower limit above 10 per 1,000.",
    ...     widget="RateExplorer",
    ...     start={"events": 5, "population": 1_000, "per": 1_000},
    ...     control="events",
    ...     meets=(18, 18),
    ...     answer=18,
    ...     reading=lambda n: f"a lower limit of {stats.rate(n, 1_000, per=1_000).low:.1f}",
    ... )
    >>> goal.mark("17").feedback
    'A setting of 17 gives a lower limit of 9.9. Go higher.'
    """

    widget: str
    start: Mapping[str, Any] = field(default_factory=dict)
    control: str
    meets: tuple[float, float]
    measure: Callable[[float], float] | None = field(default=None, compare=False)
    answer: float
    reading: Callable[[float], str] | None = field(default=None, compare=False)
    on_paper: Sequence[float] = ()
    meaning: str = ""

    kind: ClassVar[str] = "goal"

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.widget, str):
            raise InputError(f'widget must be a name, such as "RateExplorer", not {self.widget!r}.')
        pair = isinstance(self.meets, Sequence) and len(self.meets) == 2
        if not pair or not all(isinstance(each, Real) for each in (*self.meets, self.answer)):
            raise InputError("meets must be a pair of numbers, and answer a number.")
        if not self._is_met(self.answer):
            raise InputError(f"answer must meet the goal, but it is {self.answer!r}.")

    @property
    def solution(self) -> str:
        """A setting that meets the goal, with its reading."""
        low, high = map(typed, self.meets)
        gives = f", which gives {self.reading(self.answer)}" if self.reading else ""
        others = "" if low == high or self.measure else f" Anything from {low} to {high} counts."
        return f"**{typed(self.answer)}**{gives}.{others} {self.meaning}".strip()

    def mark(self, response: str) -> Mark:
        """``response`` is the control's number, as text."""
        try:
            setting = read_number(str(response))
            gives = self.reading and f"A setting of {typed(setting)} gives {self.reading(setting)}."
            met = self._is_met(setting)
        except InputError as error:
            return Mark("unreadable", str(error))
        if met:
            return Mark("right", f"{gives or ''} {self.meaning}".strip())
        way = "higher" if setting < self.answer else "lower"
        return Mark("wrong", f"{gives or ''} Go {way}.".strip())

    def _is_met(self, setting: float) -> bool:
        return (
            self.meets[0] <= (self.measure(setting) if self.measure else setting) <= self.meets[1]
        )

    def _flaw(self) -> str:
        if self.control in self.start and self._is_met(self.start[self.control]):
            return "its widget starts with the goal met"
        if self.on_paper and not any(map(self._is_met, self.on_paper)):
            return "no setting in on_paper meets the goal"
        return ""
