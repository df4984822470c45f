"""A question answered with a number."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from primer.errors import InputError
from primer.exercises.arithmetic import calculate, is_arithmetic
from primer.exercises.question import Mark, Question
from primer.exercises.slips import Slip
from primer.formatting import decimals_for, fixed, plain
from primer.parsing import read_written

_PLACES = ("a whole number", "one decimal place", "two decimal places", "three decimal places")
_MOST_DECIMALS = 10
_ALL_DECIMALS = 15
_NOISE = 1 + 1e-9
_CLOSE = 0.05


class _Reading(NamedTuple):
    """A typed number, and how many decimals it was given."""

    value: float
    decimals: int

    def is_rounding_of(self, number: float) -> bool:
        return abs(self.value - number) <= 0.5 * 10.0**-self.decimals * _NOISE

    @property
    def has_two_figures(self) -> bool:
        return abs(self.value) * _NOISE >= 10.0 ** (1 - self.decimals)


@dataclass(frozen=True, kw_only=True)
class Numeric(Question):
    """A question answered with a number, or with arithmetic that comes to it.

    A response may be off by as much as rounding on the way explains: 1%, or a unit or so in the
    last place.

    Parameters
    ----------
    answer : float
        Unrounded. A whole ``answer`` with ``decimals=0`` must be given exactly.
    unit : str, optional
        Shown after the box.
    decimals : int, default 1
        The places to ask for.
    slips : list of Slip, optional
        Wrong answers to recognize.
    also : list of float, optional
        The ends of other sound routes, such as 2 in place of 1.96.
    tolerance : float, optional
        How far off a response may be, in the answer's unit, in place of the usual allowance.
    meaning : str, optional
        A sentence that follows the right answer.

    Attributes
    ----------
    instruction : str
        How finely to answer.
    solution : str
        The answer as it should be written, with what it means.

    Methods
    -------
    mark(response)
        Judge what a learner typed.
    comes_to(response)
        The value of typed arithmetic, as text.

    Examples
    --------
    >>> question = Numeric(prompt="What is 8.2 per 1,000 of 2,400 births?", answer=19.68)
    >>> question.mark("2,400 × 8.2 ÷ 1,000").right
    True
    >>> question.comes_to("2400*8.2/100")
    '196.8'
    """

    answer: float
    unit: str = ""
    decimals: int = 1
    slips: Sequence[Slip] = ()
    also: Sequence[float] = ()
    tolerance: float | None = None
    meaning: str = ""

    kind: ClassVar[str] = "number"

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.decimals, int) or not 0 <= self.decimals <= _MOST_DECIMALS:
            raise InputError(f"decimals must be 0 to {_MOST_DECIMALS}, not {self.decimals!r}.")
        if self.tolerance is not None and not _number("tolerance", self.tolerance) >= 0:
            raise InputError(f"tolerance must be 0 or more, but it is {self.tolerance!r}.")
        if not all(isinstance(each, Slip) for each in self.slips):
            raise InputError("slips must be a list of Slips.")
        slips = (Slip(_number("A slip", each.value), each.why) for each in self.slips)
        object.__setattr__(self, "slips", tuple(s for s in slips if math.isfinite(s.value)))
        object.__setattr__(self, "answer", _number("answer", self.answer))
        object.__setattr__(self, "also", tuple(_number("also", each) for each in self.also))

    @property
    def instruction(self) -> str:
        """How finely to answer."""
        if self._must_be_exact:
            return "Give a whole number."
        places = _PLACES[self.decimals] if self.decimals < 4 else f"{self.decimals} decimal places"
        return f"Round to {places}."

    @property
    def solution(self) -> str:
        """The answer as it should be written, with what it means."""
        unit = self.unit if self.unit.startswith("%") else f" {self.unit}".rstrip()
        written = fixed(self.answer, self.decimals)
        # Not "1 intervals". The singular of a writer's unit cannot be guessed.
        if written == "1" and unit.endswith("s") and " per " not in unit:
            unit = ""
        return f"**{written}{unit}**. {self.meaning}".strip()

    def mark(self, response: str) -> Mark:
        """``response`` is a number or arithmetic, with or without the unit."""
        try:
            readings = list(self._readings(str(response)))
        except InputError as error:
            return Mark("unreadable", str(error))
        marks = [self._judge(reading) for reading in readings]
        # 1,250 may be a thousandfold slip. It is 1.250 then only if three decimals were wanted.
        if marks[0] and marks[0].outcome == "wrong" and self.decimals < 3:
            return marks[0]
        known = sorted(filter(None, marks), key=lambda mark: not mark.right)
        return known[0] if known else self._unnamed(readings[0])

    def comes_to(self, response: str) -> str:
        """The value of typed arithmetic, or an empty text for anything else."""
        try:
            worked = is_arithmetic(self._without_unit(response))
            return plain(self._value(response), 6) if worked else ""
        except InputError:
            return ""

    def _value(self, response: str) -> float:
        """The usual reading of a response."""
        return next(self._readings(response)).value

    def _unnamed(self, reading: _Reading) -> Mark:
        """What can be said of a response that is none of the slips."""
        value, answer = reading.value, self.answer
        close = abs(value - answer) <= _CLOSE * abs(answer)
        # A count is exact, but 300 for a figure of 296 is only rounded.
        if close and not (self._must_be_exact and not self.tolerance):
            step = 10 ** (len(digits := f"{value:.0f}") - len(digits.rstrip("0")))
            if step > 1 and reading.decimals <= 0 and abs(value - answer) <= step / 2:
                return Mark("too coarse", f"That is rounded too far to tell. {self.instruction}")
        if self._is_slip(reading, -answer):
            return Mark("wrong", "The size is right, but not the sign. Check which comes first.")
        side = "high" if value > answer else "low"
        for factor in (10, 100, 1_000, 10_000, 100_000):
            if any(self._is_slip(reading, each) for each in (answer * factor, answer / factor)):
                return Mark("wrong", f"That is about {factor:,} times too {side}. Check the zeros.")
        if close and not self._must_be_exact:
            return Mark("wrong", f"That is a little too {side}. Keep more decimals on the way.")
        return Mark("wrong", f"That is too {side}.")

    def _judge(self, reading: _Reading) -> Mark | None:
        if any(self._is_near(reading, each) for each in (self.answer, *self.also)):
            return Mark("right", f"The answer is {self.solution}")
        rounded = reading.is_rounding_of(self.answer)
        if slips := [each for each in self.slips if self._is_slip(reading, each.value)]:
            nearest = min(slips, key=lambda slip: abs(slip.value - reading.value))
            if not rounded or self._is_near(reading, nearest.value):
                return Mark("wrong", nearest.why)
        if not rounded:
            return None
        if reading.has_two_figures and reading.decimals >= self.decimals - 1 and not slips:
            return Mark("right", f"The answer is {self.solution}")
        return Mark("too coarse", f"That is rounded too far to tell. {self.instruction}")

    @property
    def _must_be_exact(self) -> bool:
        return self.decimals == 0 and math.isclose(self.answer, round(self.answer, 0))

    def _allowance(self, target: float) -> float:
        place, size = 10.0**-self.decimals, abs(target)
        if self.tolerance is not None:
            return max(self.tolerance, 0 if self._must_be_exact else place / 2)
        if self._must_be_exact:
            return 0
        return max(place / 2, min(1.5 * place, 0.05 * size), 0.01 * size)

    def _is_near(self, reading: _Reading, target: float) -> bool:
        distance = abs(reading.value - target)
        return distance <= self._allowance(target) * _NOISE or math.isclose(reading.value, target)

    def _is_slip(self, reading: _Reading, slip: float) -> bool:
        # A slip can be far smaller than the answer, so it is judged on its own scale.
        close = min(self._allowance(slip), 0.05 * abs(slip))
        fine = reading.has_two_figures or (reading.decimals >= self.decimals and reading.value != 0)
        return abs(reading.value - slip) <= close or (fine and reading.is_rounding_of(slip))

    def _readings(self, response: str) -> Iterator[_Reading]:
        """What the text may mean, the usual reading first."""
        text = self._without_unit(response)
        digits = text.removesuffix("%").strip()
        if is_arithmetic(digits):
            if digits != text and not re.match("%|percent", self.unit):
                digits = text
            yield _Reading(calculate(digits), _ALL_DECIMALS)
            return
        value, decimals = read_written(text)
        either = re.fullmatch(r"\D?[1-9]\d{0,2},\d{3}", digits)
        if "e" in digits.lower():
            decimals = decimals_for(value, 3)
        decimals = min(decimals, _ALL_DECIMALS)
        as_fraction = text.endswith("%") and not re.match("%|percent", self.unit)
        if as_fraction and self.unit:
            raise InputError(f"The answer is not a percentage: its unit is “{self.unit}”.")
        yield _Reading(value, decimals)
        if either:
            yield _Reading(value / 1000, 3)
        if as_fraction:
            yield _Reading(value / 100, decimals + 2)

    def _without_unit(self, response: str) -> str:
        """People type the unit too, or its first words: ``9.7 per 1,000``."""
        text = re.sub(r"(?i) ?per ?cent$", "%", " ".join(response.split()))
        words = self.unit.lower().split()
        runs = (words[start:end] for start in (0, 1) for end in range(len(words), start, -1))
        for unit in (" ".join(run) for run in runs if not run[0][0].isdigit()):
            for written in (unit, unit.replace(",", "")):
                if text.lower().endswith(written) and len(text) > len(written):
                    return text[: -len(written)].strip()
        return text

    def _written(self, number: float) -> str:
        """A number as a learner who reached it would type it."""
        needed = 0 if number.is_integer() else decimals_for(number, 2)
        return fixed(number, max(self.decimals, needed))

    def _flaw(self) -> str:
        if not all(map(math.isfinite, (self.answer, *self.also))):
            return "its answer is not a finite number"
        for slip in self.slips:
            for target in (self.answer, *self.also):
                apart = abs(slip.value - target) > 2 * self._allowance(target) * _NOISE
                if not apart or self.mark(self._written(slip.value)).outcome != "wrong":
                    return f"the slip “{slip.why}” cannot be told from the answer"
        for slip in self.slips:
            if self.mark(self._written(slip.value)).feedback != slip.why:
                return f"the slip “{slip.why}” cannot be told from another"
        return ""


def _number(name: str, given: Any) -> float:
    try:
        return float(given)
    except (TypeError, ValueError):
        raise InputError(
            f"{name} must be one number, such as a result's .value or .high, but it is {given!r}."
        ) from None
