"""A guideline's verdict is never surer than its method."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from functools import partial
from typing import Any

import numpy as np

from primer import stats
from primer.formatting import percent
from primer.guidelines.case import Case
from primer.guidelines.method_variants import Explain
from primer.stats import Comparison, Estimate, Step
from primer.stats.binomial import Sample
from primer.stats.compare.groups import Groups, without_verdict

_NO_VERDICT = "The formula does not suit these numbers, so it gives no verdict"
_INSTEAD = f"{_NO_VERDICT}. The exact test, which the primer adds,"
UNSUITED = (f"{_INSTEAD} shows no significant difference.", f"{_INSTEAD} is significant.")
DISAGREES = "The exact test is not significant, so do not rely on this verdict."


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Undecided(Comparison):
    """A comparison by a formula that fails on its numbers: it has no p-value and no verdict."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "p_value", np.full(np.shape(self.value), np.nan))
        super().__post_init__()
        object.__setattr__(self, "significant", None)


def undecided(result: Comparison) -> Undecided:
    """The same difference and limits, without their verdict."""
    own = {each.name: getattr(result, each.name) for each in fields(result) if each.init}
    return Undecided(**own | {"_explain": partial(_undecided_steps, result._explain)})


def _undecided_steps(explain: Explain, row: Estimate) -> Iterator[Step]:
    yield from without_verdict(explain(row))
    yield Step(_NO_VERDICT)


def unsuitable(result: Estimate) -> Any:
    """Where the result's own notes say that its interval is not to be used."""
    marks = ("does not suit these numbers", "wrongly claims certainty")
    found = [where for text, where in result._notes if any(mark in text for mark in marks)]
    return np.any([np.zeros(result.shape, dtype=bool), *found], axis=0)


def exactly_significant(case: Case, rows: Any) -> Any:
    """The exact test's verdict at 95%, worked out for these rows only."""
    found = np.zeros(case.shape, dtype=bool)
    if not np.any(rows):
        return found
    counts, sizes = ([each[rows] for each in part] for part in (case.counts, case.denominators))
    of_totals = "total" in case.numbers or "total1" in case.numbers
    given: tuple[Any, ...]
    if len(counts) == 2:
        family = "odds_ratio" if of_totals else "rate_ratio"
        given = (Groups(counts[0], sizes[0], counts[1], sizes[1]),)
    elif "expected" in case.numbers:
        family, given = "count", (counts[0], sizes[0])
    else:
        share = case.numbers["benchmark"][rows] / case.options["per"]
        family, given = "count", (counts[0], share * sizes[0])
        if of_totals:
            family, given = "proportion", (Sample(counts[0], sizes[0], None), share)
    found[rows] = stats.methods(family)["exact"].p_value(*given) < 0.05
    return found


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
