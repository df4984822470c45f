"""What a number format does to a workbook's cell, where that changes its meaning."""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

from primer.tables.columns import Cell

_LITERAL = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]')
_SECTION = re.compile(r'((?:"[^"]*"|\\.|[^;])*)(?:;|$)')
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) ?(-?[\d.]+)\]")
_TESTS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt,
    ">=": operator.ge, "=": operator.eq, "<>": operator.ne,
}  # fmt: skip


class _Section(NamedTuple):
    test: tuple[str, float] | None
    # The part that lays out the digits, and the words around it.
    digits: str
    text: str


@lru_cache(maxsize=512)
def _sections(style: str) -> tuple[_Section, ...]:
    found = []
    for part in _SECTION.findall(style)[:-1]:
        test = _CONDITION.search(re.sub(r'"[^"]*"', "", part))
        text = re.sub(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].', r"\1\2", part).strip()
        found.append(_Section(test and (test[1], float(test[2])), _LITERAL.sub("", part), text))
    return tuple(found)


def _section_for(value: float, style: str) -> _Section:
    sections = _sections(style)[:3]
    if any(each.test for each in sections):
        fitting = (s for s in sections if s.test is None or _TESTS[s.test[0]](value, s.test[1]))
        return next(fitting, _Section(None, "General", ""))
    place = 1 if value < 0 else 2 if value == 0 else 0
    return sections[place if place < len(sections) else 0]


def divisor(value: float, style: str | None) -> int:
    """1,000 for a format such as ``#,##0,``, which shows 72,200 as 72."""
    if not style or "," not in style:
        return 1
    commas = re.search(r"[0#?](,+)(?![0#?,])", _section_for(value, style).digits)
    return int(1_000 ** len(commas[1])) if commas else 1


def as_shown(value: float, style: str | None) -> Cell:
    """The number, or the text that the format makes of it."""
    if not style or style == "General":
        return value
    section = _section_for(value, style)
    if not re.search(r"[0#?@]|general", section.digits, re.IGNORECASE):
        # Accountants' formats show 0 as a dash, and that hides nothing.
        if value == 0 and not section.test:
            return value
        return section.text if re.fullmatch(r"[<≤>≥]=? ?\d+|\*+", section.text) else "Masked"
    # A code such as 01001 is often stored as 1001, with a format that puts the zero back.
    if re.fullmatch("0{2,}", style) and value.is_integer():
        return str(int(value)).zfill(len(style))
    return f"{value * 100:.12g}%" if "%" in section.digits else value
