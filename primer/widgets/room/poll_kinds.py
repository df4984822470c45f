"""The three kinds of question that a room votes on: a Predict, an exercise, and the counties."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from primer import exercises
from primer.formatting import counted, plain
from primer.widgets.quizzes.exercise import Exercise
from primer.widgets.quizzes.paper import prompt_html
from primer.widgets.quizzes.predict import Predict
from primer.widgets.room import county_views, guess_charts, your_county
from primer.widgets.room.counties import NUMBERS, Counties
from primer.widgets.room.polls import OTHER, Group, Poll, Rounds, Slide, Vote, so_far

_MOST_NUMBERS = 6
_LARGEST = 1e15
_CLOSE = "Close to the answer"


class _Guesses(Poll):
    def __init__(self, widget: Predict) -> None:
        self._widget, self._asked = widget, widget._prediction
        self.key, self.label, self.prompt = widget.key, "Predict", self._asked.question
        self.options = list(self._asked.choices)

    def slides(self, rounds: Rounds, *, revealed: bool) -> list[Slide]:
        asked, last = self._asked, rounds[-1]
        if self.options:
            first = super().slides(rounds, revealed=revealed)[0]
        else:
            said = self._verdict(rounds[-2:], "about right") if revealed else so_far(rounds)
            if last and not revealed:
                said += f" The middle guess is **{asked.words(guess_charts.middle(last))}**."
            ends = asked.axis.low, asked.axis.high
            drawn = (each for guesses in rounds[-2:] for each in guesses)
            if beyond := sum(min(each) < ends[0] or max(each) > ends[1] for each in drawn):
                said += f"\nDrawn at the edge: {counted(beyond, 'guesses', 'guess')} off the scale."
            plot = guess_charts.on_their_scale(asked, rounds[-2:], truth=revealed)
            first = Slide("The answer" if revealed else "The room", said, [plot])
        # The widget's own chart gives the answer away.
        plots = list(self._widget._plots()) if revealed else []
        if not plots:
            return [first]
        places = [p for p in (asked.choices[e] if self.options else e for e in last) if p]
        at, on = self._widget._chart, self._widget._on
        if on and places and not self.options:
            plots[at] = guess_charts.on_the_chart(asked, plots[at], on, places)
        elif on and places:
            plots[at] = guess_charts.commonest_on_the_chart(asked, plots[at], on, last)
        return [first, Slide("On the chart", self._widget.widget._answer.sentence, [plots[at]])]  # type: ignore[union-attr]

    def _read(self, vote: Vote) -> Any:
        return self._asked.read(vote["response"])

    def _groups(self) -> Sequence[Group]:
        if self.options:
            return [Group(each, each == self._asked.truth) for each in self.options]
        return [Group(_CLOSE, True), *map(Group, dict.fromkeys(self._misses().values()))]

    def _group(self, answer: Any) -> Group:
        if self.options:
            return Group(answer, answer == self._asked.truth)
        miss = self._misses().get(tuple(self._asked.misses(answer)))
        return Group(miss) if miss else Group(_CLOSE, True)

    def _misses(self) -> dict[tuple[int, ...], str]:
        """By whether each end is too low (-1), close or too high."""
        if self._asked.across:
            first, second = "Starts", "Ends"
            apart, together = "Starts too low, ends too high", "Starts too high, ends too low"
        else:
            first, second, apart, together = "Lower end", "Upper end", "Too wide", "Too narrow"
        sides = {-1: "too low", 1: "too high"}
        return {
            **{(side, side): words.capitalize() for side, words in sides.items()},
            **{(-1, 1): apart, (1, -1): together},
            **{(side, 0): f"{first} {words}" for side, words in sides.items()},
            **{(0, side): f"{second} {words}" for side, words in sides.items()},
        }

    def _solution(self) -> str:
        return f"The answer: **{self._asked.words(self._asked.truth).rstrip('.')}**."


class _Exercise(Poll):
    def __init__(self, widget: Exercise) -> None:
        self._question = question = widget.question
        self.key, self.label, self.seed = widget.key, widget.label, widget._seed
        self.prompt = question.prompt
        self.plots = [question.chart] if question.chart else []
        if isinstance(question, exercises.Choice):
            self.options = [option.text for option in question.options]

    @property
    def html(self) -> str:
        return prompt_html(self._question)

    def slides(self, rounds: Rounds, *, revealed: bool) -> list[Slide]:
        plain_bars = revealed or self.options
        first = super().slides(rounds, revealed=revealed) if plain_bars else [self._typed(rounds)]
        # Together, a chart and the bars are too small to read from the back of a room.
        chart = Slide("The chart", self._solution() if revealed else so_far(rounds), self.plots)
        return [*first, chart] if self.plots else first

    def _typed(self, rounds: Rounds) -> Slide:
        """The commonest numbers, with no word of which is right."""
        counts = [Counter(plain(number, 6) for number, _ in each) for each in rounds[-2:]]
        # In the order of their size, which hints at nothing.
        values = {plain(number, 6): number for each in rounds[-2:] for number, _ in each}
        common = [text for text, _ in sum(counts[::-1], Counter()).most_common(_MOST_NUMBERS)]
        common.sort(key=values.__getitem__)
        bars = [(Group(text, None), [each[text] for each in counts]) for text in common]
        if any(
            rest := [sum(n for text, n in each.items() if text not in common) for each in counts]
        ):
            bars.append((Group("Other numbers", None), rest))
        return Slide("The room", so_far(rounds), bars=bars)

    def _read(self, vote: Vote) -> Any:
        response, question = vote["response"], self._question
        if self.options:
            return response, self._groups()[self.options.index(response)]
        if isinstance(response, bool) or not abs(response) < _LARGEST:
            raise ValueError
        if isinstance(question, exercises.Goal):
            met, too_low, too_high = self._groups()
            missed = too_low if response < question.answer else too_high
            return response, met if question._is_met(response) else missed
        # Whether 24 is rounded too far depends on how it was typed, which only its page saw.
        right, *slips, other = self._groups()
        named = [each for each in slips if each.why == vote.get("mistake")]
        return response, right if vote.get("right") is True else named[0] if named else other

    def _groups(self) -> Sequence[Group]:
        question = self._question
        if isinstance(question, exercises.Choice):
            return [Group(each.text, each == question.right, each.why) for each in question.options]
        if isinstance(question, exercises.Numeric):
            slips = {each.why: f"About {question._written(each.value)}" for each in question.slips}
            named = (Group(text, False, why) for why, text in slips.items())
            return [Group("Right", True), *named, Group(OTHER)]
        return [Group("Meets the goal", True), Group("Set too low"), Group("Set too high")]

    def _group(self, answer: Any) -> Group:
        group: Group = answer[1]
        return group

    def _solution(self) -> str:
        name = "The faulty sentence" if self._question.kind == "draft" else "The answer"
        return f"{name}: {self._question.solution}"


class _Counties(Poll):
    def __init__(self, widget: your_county.YourCounty) -> None:
        self.key, self.label, self.prompt = widget.key, "Everyone is a county", your_county.TASK
        self._view = widget.view

    def slides(self, rounds: Rounds, *, revealed: bool) -> list[Slide]:
        if not rounds[-1]:
            return [Slide("The room", "No county has decided yet.")]
        numbers, alarms = zip(*rounds[-1], strict=True)
        room = Counties.numbered(numbers), county_views.Marked(np.array(alarms), "raised an alarm")
        raised = f"**{sum(alarms)} of {len(alarms)}** raised an alarm"
        rates = county_views.rates_view(*room, told=revealed)
        if not revealed:
            return [Slide("The room", f"{raised}. {rates.sentence}", rates.plots)]
        views = {
            "Rates": rates,
            "Intervals": county_views.intervals_view(*room),
            "Funnel": county_views.funnel_view(*room),
            "Next year": county_views.next_year_view(*room),
        }
        first = self._view.capitalize()
        opening = (
            f"**{your_county.SAME_RATE}**\n{raised}{', with nothing to find' * any(alarms)}.\n"
        )
        # Chapter 2 has not yet met intervals, so its own two pictures come first.
        order = dict.fromkeys([first, *["Next year"] * (first != "Intervals"), *views])
        return [
            Slide(name, opening * (name == first) + views[name].sentence, views[name].plots)
            for name in order
        ]

    def _read(self, vote: Vote) -> Any:
        number, alarm = vote["response"]
        if type(number) is not int or number not in NUMBERS:
            raise ValueError
        return number, alarm is True

    def _groups(self) -> Sequence[Group]:
        return [Group("No alarm", None), Group("Raised an alarm", None)]

    def _group(self, answer: Any) -> Group:
        return self._groups()[bool(answer[1])]


def poll_of(widget: object) -> Poll | None:
    """The question that a widget asks, if it is one that a room can vote on."""
    if isinstance(widget, Predict):
        return _Guesses(widget)
    if isinstance(widget, Exercise):
        return _Exercise(widget)
    return _Counties(widget) if isinstance(widget, your_county.YourCounty) else None
