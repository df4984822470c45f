"""The steps of a calculation, with the numbers put in."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from html import escape
from typing import Any

from primer.formatting import percent, plain
from primer.stats.arithmetic import NUMBER, worked_out
from primer.stats.docstrings import documented

_LEAST_FIGURES, _MOST_FIGURES = 5, 17
# A number printed with more figures than this was carried over, not typed in.
_TYPED_FIGURES = 9
_NUMBER = re.compile(NUMBER)
_BARE_NEGATIVE = re.compile(rf"(?<=[+−×÷] )-{NUMBER}|-{NUMBER}(?=[²³])")


@documented(
    label="What is found, in words.",
    formula="Its formula in words.",
    numbers="The formula with the numbers put in.",
    value="The answer.",
)
@dataclass(frozen=True)
class Step:
    """One line of working: what is found, its formula, the formula with numbers, the answer.

    Long numbers are rounded to the fewest figures, five or more, at which a calculator still gives
    the printed answer.

    >>> print(Step("Rate", "deaths ÷ births", "7 ÷ 722", 7 / 722))
    Rate: deaths ÷ births = 7 ÷ 722 = 0.0096953
    """

    label: str
    formula: str = ""
    numbers: str = ""
    value: float | None = None

    def __post_init__(self) -> None:
        if self.numbers:
            parts = (_followable(part, self.value) for part in self.numbers.split(" = "))
            object.__setattr__(self, "numbers", " = ".join(parts))

    @property
    def equation(self) -> str:
        """Formula = numbers = answer, leaving out the parts that the step lacks."""
        answer = "" if self.value is None else plain(self.value)
        return " = ".join(dict.fromkeys(filter(None, [self.formula, self.numbers, answer])))

    def __str__(self) -> str:
        return f"{self.label}: {self.equation}" if self.equation else self.label


@documented(steps="The steps, in order.")
class Working(Sequence[Step]):
    """Steps in order. Prints as a numbered list.

    >>> Working([Step("Events", value=7), Step("Twice that", numbers="2 × 7", value=14)])
    1. Events: 7
    2. Twice that: 2 × 7 = 14
    """

    def __init__(self, steps: Iterable[Step]) -> None:
        self._steps = tuple(steps)

    def __getitem__(self, index: Any) -> Any:
        return self._steps[index]

    def __iter__(self) -> Iterator[Step]:
        return iter(self._steps)

    def __len__(self) -> int:
        return len(self._steps)

    def __repr__(self) -> str:
        return "\n".join(f"{number}. {step}" for number, step in enumerate(self, 1))

    def _repr_html_(self) -> str:
        items = "".join(
            f"<li><b>{escape(step.label)}</b>{': ' if step.equation else ''}"
            f"{escape(step.equation)}</li>"
            for step in self
        )
        return f"<ol>{items}</ol>"


def carried(number: float) -> str:
    """Write a number in full for a step's ``numbers``, and the step rounds it as far as it can."""
    if not math.isfinite(number) or not number:
        return plain(number)
    text = f"{Decimal(repr(float(number))):,f}".removesuffix(".0")
    # Trailing zeros mark even a short number, such as 0.1234567, as one that may be rounded.
    return text + "0" * _TYPED_FIGURES if "." in text else text


def _followable(line: str, answer: float | None) -> str:
    """The line with the fewest digits at which a calculator gives the printed answer."""
    line = _BARE_NEGATIVE.sub(r"(\g<0>)", line)
    shortest = _rounded(line, _LEAST_FIGURES)
    if shortest == line or answer is None or worked_out(line) is None:
        return shortest
    for figures in range(_LEAST_FIGURES, _MOST_FIGURES + 1):
        shown = _rounded(line, figures)
        found = worked_out(shown)
        # Terms that cancel leave a trace, even on a calculator.
        if found is not None and plain(found if answer else round(found, 12)) == plain(answer):
            return shown
    return shortest


def _rounded(line: str, figures: int) -> str:
    def shorter(found: re.Match[str]) -> str:
        number = Decimal(found[0].replace(",", ""))
        if "." not in found[0] or len(number.as_tuple().digits) <= _TYPED_FIGURES:
            return found[0]
        text = f"{number:,.{max(0, figures - 1 - number.adjusted())}f}"
        return text.rstrip("0").rstrip(".") if "." in text else text

    return _NUMBER.sub(shorter, line)


def z_step(z: float, confidence: float) -> Step:
    """The step that looks up z."""
    return Step(f"Standard errors needed for {percent(confidence)} confidence", "z", value=z)


def distance_step(formula: str, numbers: str, z: float) -> Step:
    """How far a figure is from "no difference", in standard errors."""
    return Step("Distance from no difference, in standard errors", formula, numbers, z)


def margin_steps(
    symbol: str, center: float, error: float, multiple: float, letter: str = "z"
) -> Iterator[Step]:
    """The two steps of any "estimate ± z × standard error" interval."""
    for label, sign, direction in (("Lower limit", "−", -1), ("Upper limit", "+", 1)):
        yield Step(
            label,
            f"{symbol} {sign} {letter} × SE",
            f"{carried(center)} {sign} {carried(multiple)} × {carried(error)}",
            center + direction * multiple * error,
        )
