"""What the reader and the analysis have to tell the user."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from primer.formatting import listed

# Called now and then during long work, with a few words on how far it has come.
Progress = Callable[[str], None]

ASIDE, BEARS, GRAVE = range(3)

_FLAGS = re.compile(r' \(--[a-z](?:"[^"]*"|[^()"])*\)')


@dataclass(frozen=True)
class Notice:
    """Something that was guessed, left out or found. A warning may change what gets published."""

    text: str
    warning: bool = False
    # Words taken from the file. They are kept apart because they may hold a withheld figure.
    quote: str = ""
    # How much a warning bears on the figures: ASIDE, BEARS or GRAVE.
    weight: int = BEARS
    # The lines of the file that it concerns, if not all. A filter may leave none of them.
    lines: ArrayLike | None = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        return f"{self.text} {self.quote}".rstrip()

    def for_readers(self) -> str:
        """For a report, whose readers have neither the file nor the controls."""
        sentences = re.split(r"(?<=[.?]) (?=[A-Z\"])", self.text)
        return " ".join(each for each in sentences if not _FLAGS.search(each))


def without_flags(message: str) -> str:
    """A message for the page, which has controls where the command has flags."""
    return _FLAGS.sub("", message)


def without_lines(message: str) -> str:
    """In a list of events, the lines that a message names are a count."""
    return re.sub(
        r"\blines? \d[\d–]*(?:(?:, | and |,)[\d–]+)*(?: more)?", "one line or more", message
    )


def quiet(_: str) -> None:
    """The progress report of a caller who wants none."""


def quoted(text: object, longest: int = 60) -> str:
    """A piece of the file, short enough for a message and free of terminal control codes."""
    words = "".join(c if c.isprintable() else " " for c in str(text)[: longest + 1])
    return f'"{words}"' if len(words) <= longest else f'"{words[: longest - 1]}…"'


def some(items: Iterable[str], most: int = 6) -> str:
    """``a, b and c``, or ``a, b and 40 more``."""
    rest = iter(items)
    words = list(islice(rest, most))
    if more := sum(1 for _ in rest):
        words.append(f"{more:,} more")
    return listed(words)


def named(items: Iterable[object], most: int = 6) -> str:
    """Labels or column names, each in quotation marks."""
    return some(map(quoted, items), most)


def on_lines(lines: ArrayLike) -> str:
    """``line 4``, or ``lines 1–3, 9 and 12``."""
    numbers = np.unique(lines)
    breaks = np.flatnonzero(np.diff(numbers) > 1)
    firsts, lasts = numbers[np.r_[0, breaks + 1]], numbers[np.r_[breaks, -1]]
    runs = (f"{a}" if a == b else f"{a}–{b}" for a, b in zip(firsts, lasts, strict=True))
    return f"{'line' if len(numbers) == 1 else 'lines'} {some(runs)}"
