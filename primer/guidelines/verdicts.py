"""A guideline's verdict is never surer than its method."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from primer import stats
from primer.formatting import percent
from primer.stats import Comparison, Estimate, Overlap, notes
from primer.stats.notes import Note
from primer.stats.verdicts import checked

_TOO_SMALL = "A group is too small: the guideline's formula does not suit these numbers."
_INSTEAD = (
    "The formula does not suit these numbers, so it gives no verdict. The exact test, which the "
    "primer adds,"
)
_DISAGREES = "The exact test is not significant, so do not rely on this verdict."


def without_verdict_at(rows: Any, result: Comparison) -> Comparison:
    """The same difference and limits, with no p-value or verdict where the formula fails."""
    if not np.any(rows := np.asarray(rows & ~np.isnan(result.value))):
        return result
    marked = (
        *notes.inherited(result._notes),
        Note(_TOO_SMALL, rows & ~np.asarray(result.unsuitable)),
    )
    return checked(replace(result, p_value=np.where(rows, np.nan, result.p_value), _notes=marked))


def verdict_of(result: Estimate) -> Any:
    """Whether it is significant, as 1 or 0; NaN where it gives no verdict or is no comparison."""
    return np.where(result.unsuitable, np.nan, getattr(result, "significant", np.nan))


def sentences(
    result: Comparison | Overlap, plain: Sequence[tuple[str, Any]]
) -> list[tuple[str, Any]]:
    """What a reason adds on the verdict, and the rows that each fits. The first that fits wins."""
    exact_finds = result._noted(lambda text: text == notes.EXACT_FINDS)
    return [
        (f"{_INSTEAD} is significant.", exact_finds),
        (f"{_INSTEAD} shows no significant difference.", result.unsuitable),
        *((f"{text} {_DISAGREES}".strip(), at & result.unconfirmed) for text, at in plain),
        *plain,
    ]


@dataclass(frozen=True)
class Benchmark:
    """How a figure is held against a fixed value: at which levels, and as a ratio or not."""

    value: Any
    levels: Sequence[float]
    as_ratio: bool

    def compared(self, figure: Estimate) -> Comparison:
        compare = stats.benchmark_ratio if self.as_ratio else stats.benchmark_difference
        return compare(figure, self.value)

    def sentences(self, figure: Estimate) -> Iterator[tuple[str, Any]]:
        """Each verdict in words, and the rows that it fits. The first that fits is the one."""
        for level in sorted(self.levels, reverse=True):
            low, high = figure.low, figure.high
            if level != self.levels[0] and figure._limits_at:
                low, high = figure._limits_at(figure, level)
            for side, word, where in (
                ("below", "higher", self.value < low),
                ("above", "lower", self.value > high),
            ):
                text = f"The benchmark lies {side} the {percent(level)} interval"
                if level < max(self.levels):
                    text += f", though inside the {percent(max(self.levels))} one"
                yield f"{text}: the figure is significantly {word}.", where
        inside = f"The benchmark lies inside the {percent(self.levels[0])} interval"
        yield f"{inside}: no significant difference is shown.", True
