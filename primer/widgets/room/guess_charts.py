"""A whole room's guesses, on the scale on which they were asked and on the widget's own chart."""

from collections import Counter
from collections.abc import Sequence
from statistics import median
from typing import Literal

import numpy as np

from primer.charts import Axis, Plot
from primer.charts.guesses import axis_of, with_guess, with_guessed_line, with_layers
from primer.charts.style import Tone
from primer.charts.xy import Label, Layer, Line, Points, Whiskers, xy_plot
from primer.formatting import counted
from primer.widgets.quizzes.predict.prediction import Prediction

Pair = tuple[float, float]

_MIDDLE = "The middle guess"
_COLUMNS = 60
_TONES: tuple[Tone, ...] = ("muted", "guess")
_SIDES: tuple[Literal["left", "center", "right"], ...] = ("left", "center", "right")


def middle(guesses: Sequence[Pair]) -> Pair:
    """The median of each end. It is rounded only so that an average of two prints cleanly."""
    first, second = (float(f"{median(ends):.10g}") for ends in zip(*guesses, strict=True))
    return first, second


def on_their_scale(asked: Prediction, votes: Sequence[Sequence[Pair]], *, truth: bool) -> Plot:
    """The last vote in color, and the one before it, if any, in gray."""
    assert not isinstance(asked.truth, str)
    title = "" if asked.unit == asked.axis.sign else asked.unit
    scale = Axis(title, asked.axis.low, asked.axis.high, sign=asked.axis.sign)
    answer = f"The answer: {asked.words(asked.truth)}"
    told = f"{counted(len(votes[-1]), 'guesses', 'guess')}. {answer if truth else ''}".strip()
    tones = _TONES[-len(votes) :]
    layers: list[Layer] = []
    if asked.across:
        x, y = asked.across, scale
        x = Axis("", x.low, x.high, ticks={e: f"{e:g}" for e in (x.low, x.high)})
        for guesses, tone in zip(votes, tones, strict=True):
            layers += [Line([x.low, x.high], each, tone, width=1.2) for each in guesses]
        if truth:
            layers.append(Line([x.low, x.high], asked.truth, width=5))
            layers.append(Label(x.low, y.high, answer, "left", 8, 12, strong=True))
        return xy_plot(layers, x, y, told, height=230)

    # Each vote has a band of its own, the later above the earlier.
    y = Axis("", 0, len(votes) + 0.2, ticks={})
    for floor, (guesses, tone) in enumerate(zip(votes, tones, strict=True)):
        if asked.kind == "number":
            spots, heights = _stacked([each[0] for each in guesses], scale)
            layers.append(Points(spots, floor + heights, tone, size=90 if len(spots) < 60 else 45))
        else:
            heights = floor + 0.85 * np.arange(1, len(guesses) + 1) / (len(guesses) + 1)
            width = min(5, max(1, 90 / len(votes) / max(len(guesses), 1)))
            for each, height in zip(sorted(guesses, key=sum), heights, strict=True):
                low, high = np.clip(each, scale.low, scale.high)
                # A range with no width, or wholly off the scale, would leave no mark.
                dot = Points([low], [height], tone, size=45)
                layers.append(dot if low == high else Line(each, height, tone, width=width))
        if len(votes) > 1:
            layers.append(Label(scale.low, floor + 0.3, ("Before", "Now")[floor], "right", -8))
    if truth:
        layers += [Line(end, [0, len(votes)], width=3) for end in set(asked.truth)]
        layers.append(Line(asked.truth, len(votes), width=3))
        center = sum(asked.truth) / 2
        third = int(3 * (center - scale.low) / (scale.high - scale.low))
        side = _SIDES[min(third, 2)]
        layers.append(Label(center, len(votes), answer, side, 0, -12, strong=True))
    return xy_plot(layers, scale, y, told, height=200)


def on_the_chart(asked: Prediction, plot: Plot, on: str, guesses: Sequence[Pair]) -> Plot:
    """Every guess along the chart's edge, and the middle one right across it."""
    center = middle(guesses)
    text = asked.words(center, unit=False)
    if asked.across:
        periods = asked.across.low, asked.across.high
        lines: list[Layer] = [Line(periods, each, "guess", width=0.6) for each in guesses]
        plot = with_layers(plot, lines, "Thin lines: the room's guesses.")
        return with_guessed_line(plot, periods, center, text, name=_MIDDLE)
    if "intervals" not in plot.data:
        edge = axis_of(plot, "y" if on == "x" else "x")
        spread = (np.geomspace if edge.log else np.linspace)(edge.low, edge.high, 101)
        spots = spread[2 + np.arange(len(guesses)) % 12]
        low, high = np.transpose(guesses)
        marks: list[Layer]
        if (low == high).all():
            x, y = (low, spots) if on == "x" else (spots, low)
            marks = [Points(x, y, "guess", size=45)]
        elif on == "y":
            marks = [Whiskers(spots, low, high, "guess", width=1)]
        else:
            marks = [Line(g, at, "guess", width=1) for g, at in zip(guesses, spots, strict=True)]
        plot = with_layers(plot, marks, "Along the edge: the room's guesses.")
    return with_guess(plot, on, *center, text, name=_MIDDLE)


def commonest_on_the_chart(asked: Prediction, plot: Plot, on: str, picks: Sequence[str]) -> Plot:
    """For choices that have a place on the chart: the one that most people picked."""
    [(pick, count)] = Counter(picks).most_common(1)
    if (place := asked.choices[pick]) is None:
        return plot
    return with_guess(plot, on, *place, pick, name=f"{count} of {len(picks)} chose")


def _stacked(numbers: Sequence[float], scale: Axis) -> tuple[list[float], np.ndarray]:
    """Dots that would overlap stand on one another. Heights are under 1."""
    taken: Counter[int] = Counter()
    spots, places = sorted(min(max(each, scale.low), scale.high) for each in numbers), []
    for spot in spots:
        column = round(_COLUMNS * (spot - scale.low) / (scale.high - scale.low))
        taken[column] += 1
        places.append(taken[column] - 0.3)
    return spots, 0.9 * np.array(places) / max(8, *taken.values(), 0)
