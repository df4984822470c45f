"""The kinds of result that can be checked, and the numbers behind one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from primer import stats
from primer.errors import InputError
from primer.formatting import listed
from primer.stats import Estimate, inputs, units

DESIGN = ("design_effect", "population_size", "degrees_of_freedom")


class ResultKind(NamedTuple):
    """``name`` is the function in ``stats``; ``ruled_by`` is the method of a guideline.

    ``options`` are the keywords that only this kind takes.
    """

    name: str
    noun: str
    numbers: tuple[str, ...]
    per: float | None
    ruled_by: str = ""
    options: tuple[str, ...] = ()

    @property
    def function(self) -> Callable[..., Estimate]:
        function: Callable[..., Estimate] = getattr(stats, self.name)
        return function

    @property
    def two_groups(self) -> bool:
        return len(self.numbers) == 4

    @property
    def of_rows(self) -> bool:
        """Whether its numbers are lists: one value for each age group, or each period."""
        return self.name in ("direct_rate", "trend")

    @property
    def binomial(self) -> bool:
        return any(name.startswith("total") for name in self.numbers)

    @property
    def tested(self) -> bool:
        return self.two_groups or self.name in ("indirect_ratio", "trend")


_ONE = ("events", "population")
_INDIRECT = ("observed", "expected", "standard_rate")
_RATES = ("events1", "population1", "events2", "population2")
_SHARES = ("events1", "total1", "events2", "total2")
MEASURES: Mapping[str, ResultKind] = {
    each.name: each
    for each in (
        ResultKind("count", "count", ("events",), None, "count"),
        ResultKind("rate", "rate", _ONE, 100_000, "rate"),
        ResultKind("proportion", "proportion", ("events", "total"), 100, "proportion", DESIGN),
        ResultKind("direct_rate", "rate", _ONE, 100_000, "direct_rate", ("ages", "standard")),
        ResultKind("indirect_ratio", "ratio", _INDIRECT[:2], None, "indirect_ratio"),
        ResultKind("indirect_rate", "rate", _INDIRECT, 100_000, "indirect_rate"),
        ResultKind("rate_difference", "difference", _RATES, 100_000, "compare_rates"),
        ResultKind("rate_ratio", "ratio", _RATES, None),
        ResultKind("proportion_difference", "difference", _SHARES, 100, "compare_proportions"),
        ResultKind("proportion_ratio", "ratio", _SHARES, None),
        ResultKind("odds_ratio", "ratio", _SHARES, None),
        ResultKind("trend", "trend", _ONE, None, "", ("periods",)),
    )
}
# Reports work a rate by a percentage's formulas, and the other way round.
_TWINS = {
    "rate": "proportion",
    "rate_difference": "proportion_difference",
    "rate_ratio": "proportion_ratio",
}
_TWINS |= {twin: name for name, twin in _TWINS.items()}


@dataclass(frozen=True)
class GivenNumbers:
    """A measure and its numbers: scalars, or arrays for the rows of a table.

    ``more`` holds the measure's own options, such as a survey's design or the age groups.
    """

    measure: ResultKind
    numbers: tuple[Any, ...]
    per: float | None
    more: Mapping[str, Any] = field(default_factory=dict)

    @property
    def options(self) -> dict[str, Any]:
        return {**self.more} if self.per is None else {"per": self.per, **self.more}

    @property
    def measures(self) -> list[ResultKind]:
        """Its own measure, then the other whose methods could have been used."""
        twin = None if self.more else _TWINS.get(self.measure.name)
        return [self.measure, MEASURES[twin]] if twin else [self.measure]

    @property
    def crowded(self) -> Any:
        """Where events exceed their denominator, which no binomial method allows."""
        pairs = zip(self.numbers[::2], self.numbers[1::2], strict=False)
        return np.any([events > denominator for events, denominator in pairs], axis=0)

    def solve(self, measure: ResultKind, method: str, confidence: float) -> Estimate:
        """The result by a method of either measure, in the unit of its own."""
        options = {**self.options, "method": method, "confidence": confidence}
        result = measure.function(*self.numbers, **options)
        if measure is self.measure or self.per is None:
            return result
        own = (units.rate_unit if "rate" in self.measure.name else units.proportion_unit)(self.per)
        if measure.two_groups:
            own = units.difference_unit(own)
        return replace(result, unit=replace(own, least=result.unit.least, most=result.unit.most))


def given_numbers(
    measure: str, numbers: tuple[Any, ...], per: float | None, **options: Any
) -> GivenNumbers:
    """Check the numbers of one printed result. An option that is None is left out."""
    kind = MEASURES[inputs.choice("measure", measure, MEASURES)]
    more = {name: each for name, each in options.items() if each is not None}
    if stray := [name for name in more if name not in kind.options]:
        raise InputError(f"A check of {measure!r} has no use for {listed(stray, 'or')}.")
    if kind.per is None and per is not None:
        raise InputError(f"per does not apply to a {kind.noun}: leave it out.")
    per = kind.per if per is None else inputs.multiplier(per)
    if measure == "trend" and len(numbers) == 1:
        numbers = (*numbers, None)
    if measure == "direct_rate" and len(numbers) == 3 and "standard" not in more:
        numbers, more["standard"] = numbers[:2], numbers[-1]
    if len(numbers) != len(kind.numbers):
        alone = "" if numbers else " With only a figure and its limits, use check_figure."
        raise InputError(
            f"A check of {measure!r} takes {listed(kind.numbers)}, but it was given "
            f"{len(numbers)} numbers.{alone}"
        )
    if kind.of_rows:
        return GivenNumbers(kind, numbers, per, more)
    checked = [one_number(name, each) for name, each in zip(kind.numbers, numbers, strict=True)]
    for place in range(0, len(checked) - 1, 2):
        top, bottom = kind.numbers[place : place + 2]
        inputs.positives(bottom, checked[place + 1])
        if kind.binomial:
            inputs.events_out_of(checked[place], checked[place + 1], (top, bottom))
    return GivenNumbers(kind, tuple(checked), per, {k: one_number(k, v) for k, v in more.items()})


def one_number(name: str, given: Any) -> float:
    number = inputs.amounts(name, given)
    if number.ndim or np.isnan(number):
        raise InputError(f"{name} must be one number. For a table's rows, use check_rows.")
    return float(number)
