"""A question answered with a number."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from primer.errors import InputError
from primer.exercises.question import Mark, Question
from primer.exercises.slips import Slip
from primer.formatting import decimals_for, fixed
from primer.parsing import read_written

_PLACES = ("a whole number", "one decimal place", "two decimal places", "three decimal places")
_MOST_DECIMALS = 10
_NOISE = 1 + 1e-9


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
    """``answer`` is unrounded. The learner is asked for ``decimals`` places, in ``unit``.

    A response may be off by as much as rounding on the way explains: 1%, or a unit or so in the
    last place. A whole ``answer`` with ``decimals=0`` must be exact. ``tolerance`` sets the
    allowance instead, in the answer's unit. ``also`` lists the ends of other sound routes, such as
    2 in place of 1.96. ``meaning`` is a sentence that follows the right answer.
    """

    answer: float
    unit: str = ""
    decimals: int = 1
    slips: Sequence[Slip] = ()
    also: Sequence[float] = ()
    tolerance: float | None = None
    meaning: str = ""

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
        unit = self.unit if self.unit.startswith("%") else f" {self.unit}".rstrip()
        return f"**{fixed(self.answer, self.decimals)}{unit}**. {self.meaning}".strip()

    def mark(self, response: str) -> Mark:
        try:
            readings = list(self._readings(str(response)))
        except InputError as error:
            return Mark("unreadable", str(error))
        marks = [self._judge(reading) for reading in readings]
        # 1,250 may be a thousandfold slip. It is 1.250 then only if three decimals were wanted.
        if marks[0] and marks[0].outcome == "wrong" and self.decimals < 3:
            return marks[0]
        known = sorted(filter(None, marks), key=lambda mark: not mark.right)
        side = "high" if readings[0].value > self.answer else "low"
        return known[0] if known else Mark("wrong", f"That is too {side}.")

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
        value, decimals = read_written(text)
        digits = text.removesuffix("%").strip()
        either = re.fullmatch(r"\D?[1-9]\d{0,2},\d{3}", digits)
        if "e" in digits.lower():
            decimals = decimals_for(value, 3)
        decimals = min(decimals, 15)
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
