"""A paragraph in the learner's own words. Its figures can be checked, and its wording cannot."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from primer.exercises.question import Mark, Question
from primer.formatting import listed
from primer.parsing import with_decimal_mark

_FEWEST_WORDS = 20
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)*")
# A rate given to one decimal may have been rounded on the way.
_SLACK = 0.101


@dataclass(frozen=True, kw_only=True)
class Paragraph(Question):
    """``figures`` maps the name of each figure that must appear to its value."""

    figures: Mapping[str, float]
    model: str

    kind: ClassVar[str] = "paragraph"

    @property
    def solution(self) -> str:
        return self.model

    def mark(self, response: str) -> Mark:
        if len(response.split()) < _FEWEST_WORDS:
            return Mark("unreadable", "Write a few full sentences, as you would for the board.")
        readings = (with_decimal_mark(t, m) for t in _NUMBER.findall(response) for m in ".,")
        written = [each.value for each in readings if each]
        missing = [
            name
            for name, value in self.figures.items()
            if not any(abs(each - value) <= _SLACK for each in written)
        ]
        if missing:
            return Mark("wrong", f"✗ **Not yet.** In digits, it still needs {listed(missing)}.")
        return Mark(
            "right",
            "✓ **The figures are all there.** The page cannot judge your wording or your "
            "conclusions: hold them against the points and the model below.",
        )
