"""What a Predict asks, how a guess is read, and the sentence on the gap."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal

from primer.charts import Axis
from primer.errors import InputError
from primer.formatting import fixed, listed, plain
from primer.parsing import read_number

Kind = Literal["choice", "number", "range", "line"]
# A choice's text, or two numbers: one number twice, a range's ends, or a line's two heights.
Guess = str | tuple[float, float]

_LARGEST = 1e12
# A guess is close when it misses by no more than this share of the axis.
_CLOSE = 0.05
# A range's end must also be within this share of its true width. Most questions about a range
# give one interval and ask how it changes, and “it stays the same” must not count as close.
_CLOSE_IN_A_RANGE = 1 / 15


@dataclass(frozen=True, kw_only=True)
class Prediction:
    """``choices`` maps each choice to its place on the chart, if it has one."""

    question: str
    kind: Kind
    truth: Guess
    choices: Mapping[str, tuple[float, float] | None]
    axis: Axis
    across: Axis | None = None
    unit: str = ""
    decimals: int = 1

    @classmethod
    def checked(
        cls,
        question: str,
        truth: Any,
        choices: Sequence[str] | Mapping[str, Any] | None,
        between: Sequence[float] | None,
        across: Sequence[float] | None,
        unit: str,
        decimals: int,
    ) -> Prediction:
        """From the arguments of ``Predict``, or an ``InputError`` that names the one at fault."""
        if not isinstance(question, str) or not question.strip():
            raise InputError("The first argument of Predict must be the question, as text.")
        if not isinstance(decimals, int) or not 0 <= decimals <= 10:
            raise InputError(f"decimals must be 0 to 10, but it is {decimals!r}.")
        wording: dict[str, Any] = {"question": question, "unit": str(unit), "decimals": decimals}
        if choices is not None:
            spots = choices if isinstance(choices, Mapping) else dict.fromkeys(choices)
            if isinstance(choices, str) or len(spots) < 2 or {type(c) for c in spots} != {str}:
                raise InputError("choices must be two or more different texts.")
            if not isinstance(truth, str) or truth not in spots:
                named = listed(map(repr, spots), "or")
                raise InputError(f"truth must be one of the choices, {named}, not {truth!r}.")
            places = {c: None if at is None else _pair("A place", at) for c, at in spots.items()}
            return cls(kind="choice", truth=truth, choices=places, axis=Axis("", 0, 1), **wording)
        ends = _pair("truth", truth)
        kind: Kind = "line" if across else "number" if isinstance(truth, Real) else "range"
        if kind == "range" and ends[0] >= ends[1]:
            raise InputError(f"A range's truth must run from low to high, but it is {ends}.")
        if between is None:
            raise InputError("Give between=(low, high), the scale on which to guess, or choices.")
        axis = _axis("between", between, sign="%" if unit == "%" else "")
        if not axis.low <= min(ends) <= max(ends) <= axis.high:
            raise InputError(f"between must hold the truth, {listed(map(plain, set(ends)))}.")
        line = _axis("across", across) if across else None
        return cls(kind=kind, truth=ends, choices={}, axis=axis, across=line, **wording)

    def read(self, response: Any) -> Guess:
        """A guess from a choice's text, a number, or two numbers. Numbers may be typed text."""
        if self.kind == "choice":
            if not isinstance(response, str) or response not in self.choices:
                raise InputError("Pick one of the choices, or press Skip.")
            return response
        given = list(response) if isinstance(response, list | tuple) else [response]
        if self.kind == "number":
            given = given[:1] * 2
        if len(given) != 2 or "" in given:
            what = "a number" if self.kind == "number" else "both numbers"
            raise InputError(f"Drag on the chart or type {what}, or press Skip.")
        bare = [e.removesuffix(self.unit) if isinstance(e, str) else e for e in given]
        first, second = _pair(
            "A guess", [read_number(e) if isinstance(e, str) else e for e in bare]
        )
        return (second, first) if self.kind == "range" and first > second else (first, second)

    def words(self, guess: Guess, *, unit: bool = True) -> str:
        """``87.0%``, or ``3.9 to 20.0 per 1,000``. A learner's own numbers stand as typed."""
        if isinstance(guess, str):
            return guess
        ends = guess[:1] if self.kind == "number" else guess
        numbers = (fixed(e, self.decimals) if guess is self.truth else plain(e, 8) for e in ends)
        if self.unit == "%":
            return " to ".join(f"{each}%" for each in numbers)
        text = " to ".join(numbers)
        if text == "1" and self.unit.isalpha():
            return re.sub("s$", "", re.sub("ies$", "y", f"1{self._unit * unit}"))
        return text + self._unit * unit

    def is_close(self, guess: Guess) -> bool:
        """Whether a choice is right, or the numbers are all near the truth on the scale shown."""
        return guess == self.truth if isinstance(guess, str) else not any(self.misses(guess))

    def gap(self, guess: Guess) -> str:
        """The guess against the truth, in a sentence or two."""
        truth = f"**{self.words(self.truth).rstrip('.')}**"
        if isinstance(guess, str):
            if guess == self.truth:
                return f"You chose {truth}, and that is right."
            return f"You chose “{guess.rstrip('.')}”. The answer is: {truth}."
        assert not isinstance(self.truth, str)
        opening = f"You guessed {self.words(guess)}. The answer is {truth}"
        # From the figures as printed, so that the subtraction can be checked.
        printed = tuple(read_number(fixed(each, self.decimals)) for each in self.truth)
        if guess == printed:
            return f"{opening}: just right."
        if self.kind == "number":
            miss = guess[0] - printed[0]
            unit = f" percentage point{'s' * (abs(miss) != 1)}" if self.unit == "%" else ""
            side = "high" if miss > 0 else "low"
            close = "close, but " if self.is_close(guess) else ""
            return f"{opening}: your guess is {close}too {side} by {plain(abs(miss), 8)}{unit}."
        names = ("start", "end") if self.kind == "line" else ("lower end", "upper end")
        sides = {-1: "too low", 0: "close", 1: "too high"}
        first, second = (sides[miss] for miss in self.misses(guess))
        if first == second:
            return f"{opening}. Both of your ends are {first}."
        return f"{opening}. Your {names[0]} is {first}, and your {names[1]} is {second}."

    def misses(self, guess: tuple[float, float]) -> list[int]:
        """For each of the two numbers: −1 if too low, 0 if close, 1 if too high."""
        assert not isinstance(self.truth, str)
        near = _CLOSE * (self.axis.high - self.axis.low)
        if self.kind == "range":
            near = min(near, _CLOSE_IN_A_RANGE * (self.truth[1] - self.truth[0]))
        # On a long axis, twice the truth could otherwise count as close.
        return [
            0 if abs(mine - true) <= min(near, abs(true) / 4) else 1 if mine > true else -1
            for mine, true in zip(guess, self.truth, strict=True)
        ]

    @property
    def _unit(self) -> str:
        return self.unit if self.unit.startswith("%") else f" {self.unit}".rstrip()


def _pair(name: str, given: Any) -> tuple[float, float]:
    if hasattr(given, "low") and hasattr(given, "high"):
        given = given.low, given.high
    try:
        first, second = map(float, (given, given) if isinstance(given, Real) else given)
    except (TypeError, ValueError):
        first = second = math.nan
    if isinstance(given, str) or not (abs(first) <= _LARGEST and abs(second) <= _LARGEST):
        raise InputError(f"{name} must be a number or two, of ordinary size.")
    return first, second


def _axis(name: str, given: Any, sign: str = "") -> Axis:
    low, high = _pair(name, given)
    if low >= high:
        raise InputError(f"{name} must be two numbers, the lower first, but it is {given!r}.")
    return Axis("", low, high, sign=sign)
