"""Work out a printed line as a calculator would, to know how many digits the line needs."""

from __future__ import annotations

import math
import re
from collections.abc import Callable

from scipy import special

NUMBER = r"\d+(?:,\d{3})*(?:\.\d+)?"
_TOKEN = re.compile(rf"{NUMBER}|to the power|χ²|[A-Za-z]+|\S")
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "√": math.sqrt,
    "ln": math.log,
    "exp": math.exp,
}
# What a learner looks up in a table, from a chance and the curve's shape.
_TABLES: dict[str, Callable[..., float]] = {
    "χ²": lambda chance, freedom: 2 * special.gammaincinv(freedom / 2, chance),
    "Beta": lambda chance, a, b: special.betaincinv(a, b, chance),
}
_POWERS = {"²": 2, "³": 3}


def worked_out(line: str) -> float | None:
    """The answer to a line such as ``7 ÷ √(2 + 1.5²)``, or None if a calculator has none."""
    # Reversed, so that the next token is at the end; the empty one marks the line's end.
    tokens = ["", *reversed(_TOKEN.findall(line))]
    try:
        answer = _sum(tokens)
    except (ArithmeticError, IndexError, TypeError, ValueError):
        return None
    return answer if tokens == [""] else None


def _sum(tokens: list[str]) -> float:
    answer = _product(tokens)
    while tokens[-1] in ("+", "−"):
        answer += _product(tokens) if tokens.pop() == "+" else -_product(tokens)
    return answer


def _product(tokens: list[str]) -> float:
    answer = _power(tokens)
    while tokens[-1] in ("×", "÷"):
        answer = answer * _power(tokens) if tokens.pop() == "×" else answer / _power(tokens)
    return answer


def _power(tokens: list[str]) -> float:
    if tokens[-1] in ("-", "−"):
        tokens.pop()
        return -_power(tokens)
    answer = _operand(tokens)
    if tokens[-1] in _POWERS:
        return math.pow(answer, _POWERS[tokens.pop()])
    if tokens[-1] == "to the power":
        tokens.pop()
        return math.pow(answer, _operand(tokens))
    return answer


def _operand(tokens: list[str]) -> float:
    token = tokens.pop()
    if token in _FUNCTIONS:
        return _FUNCTIONS[token](_operand(tokens))
    if token in _TABLES:
        arguments = []
        while tokens.pop() != ")":
            arguments.append(_sum(tokens))
        return float(_TABLES[token](*arguments))
    if token != "(":
        return float(token.replace(",", ""))
    answer = _sum(tokens)
    if tokens.pop() != ")":
        raise ValueError("A bracket is not closed.")
    return answer
