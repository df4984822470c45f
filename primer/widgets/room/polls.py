"""A page's questions as a facilitator puts them to a room: what to project, and how votes add up.

A vote comes from a learner's browser, so only what the question itself recognizes is taken from it.
No text of a vote is ever shown.
"""

from __future__ import annotations

import contextlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from primer.charts import Plot
from primer.errors import InputError
from primer.formatting import counted, percent
from primer.widgets.engine.answer import marked_up, unmarked

Vote = Mapping[str, Any]
Rounds = Sequence[Sequence[Any]]

OTHER = "Another wrong answer"


class Group(NamedTuple):
    """Answers that are counted together. ``why`` says what is wrong with them."""

    text: str
    right: bool | None = False
    why: str = ""


@dataclass(frozen=True)
class Slide:
    """``bars`` has a count for each vote shown. Texts are plain, apart from ``**bold**``."""

    name: str
    sentence: str
    plots: Sequence[Plot] = ()
    bars: Sequence[tuple[Group, Sequence[int]]] = ()


class Poll:
    """One question. ``key`` finds its widget in a learner's page, and ``seed`` its numbers."""

    key: str
    label: str
    prompt: str
    seed = 0
    options: Sequence[str] = ()
    plots: Sequence[Plot] = ()

    @property
    def html(self) -> str:
        return f"<p>{marked_up(self.prompt)}</p>"

    def read(self, votes: Sequence[Vote]) -> list[Any]:
        """The votes that are answers to this question."""
        answers = []
        for vote in votes:
            with contextlib.suppress(InputError, LookupError, TypeError, ValueError, OverflowError):
                answers.append(self._read(vote))
        return answers

    def tally(self, rounds: Rounds) -> list[tuple[Group, list[int]]]:
        """Each group's count in each vote. Groups that are not options show only if chosen."""
        counts = [Counter(map(self._group, answers)) for answers in rounds]
        return [
            (group, [each[group] for each in counts])
            for group in self._groups()
            if self.options or group.right or any(each[group] for each in counts)
        ]

    def slides(self, rounds: Rounds, *, revealed: bool) -> list[Slide]:
        """What to project of the last vote, beside the one before it."""
        rounds, bars = rounds[-2:], self.tally(rounds[-2:])
        if revealed:
            return [Slide("The answer", self._verdict(rounds), bars=bars)]
        hidden = [(Group(group.text, None), counts) for group, counts in bars]
        return [Slide("The room", so_far(rounds), bars=hidden)]

    def _read(self, vote: Vote) -> Any:
        raise NotImplementedError

    def _groups(self) -> Sequence[Group]:
        raise NotImplementedError

    def _group(self, answer: Any) -> Group:
        raise NotImplementedError

    def _solution(self) -> str:
        raise NotImplementedError

    def _verdict(self, rounds: Rounds, how: str = "right") -> str:
        said, bars = [self._solution()], self.tally(rounds)
        right = [sum(n[at] for group, n in bars if group.right) for at in range(len(rounds))]
        if rounds[-1]:
            before = f", against {right[0]} of {len(rounds[0])} before" * (len(rounds) > 1)
            said.append(f"**{right[-1]} of {len(rounds[-1])}** got it {how}{before}.")
        wrong = [(n[-1], g) for g, n in bars if not g.right and n[-1] and g.text != OTHER]
        if wrong:
            most = max(count for count, _ in wrong)
            first, *tied = (group for count, group in wrong if count == most)
            which = "One of the commonest mistakes" if tied else "The commonest mistake"
            which = (
                which.replace("commonest", "commonest known") if _unnamed(bars) > most else which
            )
            said.append(
                f"{which}, made by {most}: **{unmarked(first.text).rstrip('.')}.** {first.why}"
            )
        return "\n".join(map(str.strip, said))


def summary_rows(poll: Poll, rounds: Rounds) -> Iterator[list[str | int]]:
    """Vote, answer, whether it is right, how many gave it, out of how many, and their share."""
    bars = poll.tally(rounds)
    for at, answers in enumerate(rounds):
        for group, counts in bars if answers else ():
            text = group.text if poll.options or not group.why else f"{group.text}: {group.why}"
            right = {True: "yes", False: "no", None: ""}[group.right]
            share = percent(counts[at] / len(answers), 0)
            yield [at + 1, unmarked(text), right, counts[at], len(answers), share]


def so_far(rounds: Rounds) -> str:
    return f"{counted(len(rounds[-1]), 'answers')}." if rounds[-1] else "No answers yet."


def _unnamed(bars: Sequence[tuple[Group, Sequence[int]]]) -> int:
    return sum(counts[-1] for group, counts in bars if group.text == OTHER)
