"""The numbers that a guideline is asked to rule on."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import Any

import numpy as np

from primer import stats
from primer.stats import Estimate, inputs
from primer.stats.inputs import Floats, Mask
from primer.stats.labels.align import align
from primer.stats.labels.axes import Axes


@dataclass(frozen=True, eq=False)
class Case:
    """One figure, one comparison, or arrays of either, already checked.

    ``numbers`` holds the inputs by name, all in one shape. ``options`` holds the keywords that
    ``function`` takes besides ``method``.
    """

    function: Callable[..., Estimate]
    arguments: tuple[Any, ...]
    options: Mapping[str, Any]
    numbers: Mapping[str, Floats]
    axes: Axes = ()
    years: Any = 1
    overlap_z: float | None = None
    results: dict[str, Estimate] = field(default_factory=dict)

    def by(self, method: str) -> Estimate:
        """The result by one of the methods of ``stats``."""
        if method not in self.results:
            self.results[method] = self.function(*self.arguments, **self.options, method=method)
        return self.results[method]

    @property
    def shape(self) -> tuple[int, ...]:
        return self.counts[0].shape

    @property
    def counts(self) -> list[Floats]:
        """Each group's events."""
        return self._named("events", "events1", "events2", "observed")

    @property
    def denominators(self) -> list[Floats]:
        return self._named(
            "population", "population1", "population2", "total", "total1", "total2", "expected"
        )

    @cached_property
    def events(self) -> Any:
        """The events; of two groups, the fewer."""
        return reduce(np.minimum, self.counts)

    @cached_property
    def denominator(self) -> Any:
        """The population or total; of two groups, the smaller."""
        return reduce(np.minimum, self.denominators)

    @cached_property
    def non_events(self) -> Any:
        """Those without the event; of two groups, the fewer."""
        return reduce(np.minimum, map(np.subtract, self.denominators, self.counts))

    @cached_property
    def unanswerable(self) -> Mask:
        """Where an input is missing or a denominator is 0."""
        faults = [np.isnan(each) for each in self.numbers.values()]
        return np.asarray(reduce(np.logical_or, faults + [each == 0 for each in self.denominators]))

    @property
    def is_survey(self) -> Any:
        """Where a survey option departs from a simple count or sample."""
        given = "population_size" in self.numbers or "degrees_of_freedom" in self.numbers
        return given or self.numbers.get("design_effect", 1) != 1

    def _named(self, *names: str) -> list[Floats]:
        return [self.numbers[name] for name in names if name in self.numbers]


def case_of(
    function: Callable[..., Estimate],
    given: Mapping[str, Any],
    *,
    design: Mapping[str, Any] | None = None,
    years: Any = 1,
    **more: Any,
) -> Case:
    """Line up the inputs by their labels, and have ``function`` check them.

    ``given`` holds its positional arguments, and ``more`` may hold ``per`` and a ``benchmark``.
    """
    options = {"per": more.pop("per")} if "per" in more else {}
    lined = align(**given, **(design or {}), **more, years=years)
    survey = {name: lined.values[name] for name in design or ()}
    checked = function(*(lined.values[name] for name in given), **survey, **options, method="wald")
    numbers = {n: np.asarray(checked.inputs[n]) for n in (*given, *survey) if n in checked.inputs}
    numbers |= {name: inputs.amounts(name, lined.values[name]) for name in more}
    span = inputs.positives("years", lined.values["years"])
    inputs.refuse(np.isnan(span), "years must be a number", {"years": span})
    numbers = dict(zip(numbers, inputs.together(**numbers, years=span), strict=False))
    options |= {name: numbers[name] for name in survey if name in numbers}
    arguments = tuple(numbers[name] for name in given)
    known = {"wald": checked} if checked.shape == arguments[0].shape else {}
    return Case(function, arguments, options, numbers, lined.axes, span, results=known)


def adjusted_case(*arguments: Any, **options: Any) -> Case:
    """The case of a directly adjusted rate, whose numbers are the totals of all ages."""
    checked = stats.direct_rate(*arguments, **options, method="wald")
    numbers = {name: np.asarray(checked.inputs[name]) for name in ("events", "population")}
    return Case(
        stats.direct_rate, arguments, options, numbers, checked._axes, results={"wald": checked}
    )
