"""Simple arithmetic typed into an answer box. It is parsed, and never executed."""

import math
import re

from primer.errors import InputError
from primer.parsing import read_number

MOST_LETTERS = 160
_MOST_DEPTH = 20
_LARGEST = 1e18
_SPELLINGS = {
    "**": "^", "²": "^2", "³": "^3", "×": "*", "x": "*", "·": "*", "÷": "/", "−": "-", "–": "-",
    "sqrt": "√", "[": "(", "]": ")",
}  # fmt: skip
_NUMBER = r"[0-9.,](?:[0-9.,'’]|\s(?=[0-9]))*(?:e[-+]?[0-9]+)?"
_TOKEN = re.compile(rf"{_NUMBER}|[a-z]+|\S")
_SIGNS = frozenset("+-*/^√()")
_EXAMPLE = "such as 2400*8.2/1000"


def is_arithmetic(text: str) -> bool:
    """Whether the text tries to be more than one number."""
    tokens = _tokens(text.strip()[: MOST_LETTERS + 1].lstrip("+-−–"))
    return bool(_SIGNS.intersection(tokens)) and any(map(_is_number, tokens))


def calculate(text: str) -> float:
    """The value of numbers joined by ``+ - * / ^``, square roots and brackets."""
    if len(text) > MOST_LETTERS:
        raise InputError(f"That is too long. Keep it to {MOST_LETTERS} characters.")
    # A spreadsheet's user starts with an equals sign, and a calculator's ends with one.
    tokens = _tokens(text.strip().strip("="))
    if "%" in tokens:
        raise InputError("Leave % out of arithmetic. Write 25% as 25, or as 0.25.")
    if odd := [each for each in tokens if each not in _SIGNS and not _is_number(each)]:
        raise InputError(
            f"“{odd[0][:20]}” is not a number, or one of + − × ÷ ^ √ ( ). "
            f"Type a number or arithmetic, {_EXAMPLE}."
        )
    if tokens.count("(") != tokens.count(")"):
        raise InputError("The brackets do not pair up. Each ( needs a ).")
    parser = _Parser(tokens)
    value = parser.sum(0)
    if parser.left:
        raise InputError(f"A sign such as × or ÷ is missing before “{parser.left[-1]}”.")
    return value


def _tokens(text: str) -> list[str]:
    text = text.lower()
    for spelling, sign in _SPELLINGS.items():
        text = text.replace(spelling, sign)
    return _TOKEN.findall(text)


def _is_number(token: str) -> bool:
    return token[0] in "0123456789.,"


def _bounded(value: float) -> float:
    if not abs(value) <= _LARGEST:
        raise InputError("That comes to too large a number.")
    return value


class _Parser:
    """Recursive descent, with the precedence of school algebra."""

    def __init__(self, tokens: list[str]) -> None:
        self.left = tokens[::-1]

    def _sees(self, *signs: str) -> bool:
        return bool(self.left) and self.left[-1] in signs

    def _takes(self, *signs: str) -> str:
        return self.left.pop() if self._sees(*signs) else ""

    def sum(self, depth: int) -> float:
        value = self._product(depth)
        while sign := self._takes("+", "-"):
            term = self._product(depth)
            value = _bounded(value + term if sign == "+" else value - term)
        return value

    def _product(self, depth: int) -> float:
        value, sign = self._signed(depth), ""
        while self._sees("*", "/", "(", "√"):
            before, sign = sign, self._takes("*", "/")
            if before == "/" and not sign:
                raise InputError("That can be read in two ways. Add a × or more brackets.")
            factor = self._signed(depth)
            if sign == "/" and factor == 0:
                raise InputError("That divides by zero.")
            value = _bounded(value / factor if sign == "/" else value * factor)
        return value

    def _signed(self, depth: int) -> float:
        if depth > _MOST_DEPTH:
            raise InputError("That has too many brackets or signs, one inside another.")
        if sign := self._takes("+", "-"):
            value = self._signed(depth + 1)
            return value if sign == "+" else -value
        if self._takes("√"):
            if (value := self._signed(depth + 1)) < 0:
                raise InputError("A negative number has no square root.")
            return math.sqrt(value)
        value = self._single(depth)
        if not self._takes("^"):
            return value
        power = self._signed(depth + 1)
        try:
            return _bounded(math.pow(value, power))
        except (OverflowError, ValueError):
            raise InputError("That power cannot be worked out.") from None

    def _single(self, depth: int) -> float:
        if self._takes("("):
            value = self.sum(depth + 1)
            if not self._takes(")"):
                raise InputError("A sign such as × or ÷ is missing inside the brackets.")
            return value
        if not self.left or not _is_number(self.left[-1]):
            place = f"before “{self.left[-1]}”" if self.left else "at the end"
            raise InputError(f"A number is missing {place}.")
        return _bounded(read_number(self.left.pop()))
