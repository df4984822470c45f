"""The kinds of result that can be checked, and the numbers behind one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from primer import stats
from primer.errors import InputError
from primer.formatting import listed
from primer.stats import Estimate, inputs, units


class ResultKind(NamedTuple):
    """``name`` is the function in ``stats``; ``ruled_by`` is the method of a guideline."""

    name: str
    noun: str
    numbers: tuple[str, ...]
    per: float | None
    ruled_by: str = ""

    @property
    def function(self) -> Callable[..., Estimate]:
        function: Callable[..., Estimate] = getattr(stats, self.name)
        return function

    @property
    def two_groups(self) -> bool:
        return len(self.numbers) == 4

    @property
    def tested(self) -> bool:
        return self.two_groups or self.name == "indirect_ratio"


_RATES = ("events1", "population1", "events2", "population2")
_SHARES = ("events1", "total1", "events2", "total2")
MEASURES: Mapping[str, ResultKind] = {
    each.name: each
    for each in (
        ResultKind("count", "count", ("events",), None, "count"),
        ResultKind("rate", "rate", ("events", "population"), 100_000, "rate"),
        ResultKind("proportion", "proportion", ("events", "total"), 100, "proportion"),
        ResultKind("indirect_ratio", "ratio", ("observed", "expected"), None, "indirect_ratio"),
        ResultKind("rate_difference", "difference", _RATES, 100_000, "compare_rates"),
        ResultKind("rate_ratio", "ratio", _RATES, None),
        ResultKind("proportion_difference", "difference", _SHARES, 100, "compare_proportions"),
        ResultKind("proportion_ratio", "ratio", _SHARES, None),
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
    """A measure and its numbers: scalars, or arrays for the rows of a table."""

    measure: ResultKind
    numbers: tuple[Any, ...]
    per: float | None

    @property
    def options(self) -> dict[str, float]:
        return {} if self.per is None else {"per": self.per}

    @property
    def measures(self) -> list[ResultKind]:
        """Its own measure, then the other whose methods could have been used."""
        twin = _TWINS.get(self.measure.name)
        return [self.measure, MEASURES[twin]] if twin else [self.measure]

    @property
    def crowded(self) -> Any:
        """Where events exceed their denominator, which no binomial method allows."""
        pairs = zip(self.numbers[::2], self.numbers[1::2], strict=False)
        return np.any([events > denominator for events, denominator in pairs], axis=0)

    def solve(self, measure: ResultKind, method: str, confidence: float) -> Estimate:
        """The result by a method of either measure, written as the given's own is."""
        options = {**self.options, "method": method, "confidence": confidence}
        result = measure.function(*self.numbers, **options)
        if measure is self.measure or self.per is None:
            return result
        own = (units.rate_unit if "rate" in self.measure.name else units.proportion_unit)(self.per)
        if measure.two_groups:
            own = units.difference_unit(own)
        return replace(result, unit=replace(own, least=result.unit.least, most=result.unit.most))


def given_numbers(measure: str, numbers: tuple[Any, ...], per: float | None) -> GivenNumbers:
    """Check the numbers of one printed result."""
    kind = MEASURES[inputs.choice("measure", measure, MEASURES)]
    if len(numbers) != len(kind.numbers):
        raise InputError(
            f"A check of {measure!r} takes {listed(kind.numbers)}, but it was given "
            f"{len(numbers)} numbers."
        )
    checked = []
    for name, given in zip(kind.numbers, numbers, strict=True):
        number = inputs.amounts(name, given)
        if number.ndim or np.isnan(number):
            raise InputError(f"{name} must be one number. For a table's rows, use check_rows.")
        checked.append(float(number))
    for place in range(0, len(checked) - 1, 2):
        top, bottom = kind.numbers[place : place + 2]
        inputs.positives(bottom, checked[place + 1])
        if kind.name.startswith("proportion"):
            inputs.events_out_of(checked[place], checked[place + 1], (top, bottom))
    if kind.per is None and per is not None:
        raise InputError(f"per does not apply to a {kind.noun}: leave it out.")
    return GivenNumbers(kind, tuple(checked), kind.per if per is None else inputs.multiplier(per))
