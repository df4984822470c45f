"""A guideline: rules for each kind of figure, and the calls that apply them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from html import escape
from typing import Any

import numpy as np

from primer import stats
from primer.errors import InputError
from primer.guidelines.apply_rules import Privacy, judge
from primer.guidelines.case import Case, adjusted_case, case_of
from primer.guidelines.rules import PRIMER, Rules, not_covered
from primer.guidelines.ruling import Ruling
from primer.guidelines.verdicts import Benchmark
from primer.stats import inputs
from primer.stats.compare.groups import PROPORTIONS, RATES, measure_named
from primer.stats.inputs import Values

# What a guideline can be asked, and how a reason speaks of it.
KINDS = {
    "count": "an interval for a count",
    "rate": "rates",
    "proportion": "percentages",
    "direct_rate": "directly adjusted rates",
    "indirect_ratio": "ratios of observed to expected events",
    "indirect_rate": "indirectly adjusted rates",
    "compare_rates": "comparing two rates",
    "compare_proportions": "comparing two percentages",
    "compare_with_benchmark": "comparing a figure with a benchmark",
}
_ALWAYS_CHECK = "Check your agency's current rules, and the law, before you publish."


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Guideline:
    """An agency's rules: which method to use, and when to flag or withhold a figure.

    ``get`` and ``define`` make one. Each method takes what its namesake in ``stats`` takes,
    scalars or arrays, and returns a ``Ruling``. ``years`` says how many years the events were
    added up over; only a guideline with a rule for pooled years (``fhop``) acts on it.

    Attributes
    ----------
    key : str
        Its name in ``get``.
    name : str
        Its name in a sentence.
    source : str
        The document or software that the rules come from.
    summary : str
        The rules in a line or two.
    choices : tuple of str
        Where the source is silent or inconsistent, and what was chosen.
    private_under : float
        Counts from 1 up to this are private. 0 if it has no rule on privacy.
    reminders : tuple of str
        What to check before publishing by it.

    Methods
    -------
    covers(kind)
        Whether it has rules for this kind of figure.
    is_silent_on(kind)
        Whether it covers that kind, but sets no rule on small counts for it.
    count(events)
        Rule on a count.
    rate(events, population)
        Rule on a rate.
    proportion(events, total)
        Rule on a percentage, from a complete count or a survey.
    direct_rate(events, population, standard)
        Rule on a directly adjusted rate.
    indirect_ratio(observed, expected)
        Rule on a ratio of observed to expected events.
    indirect_rate(observed, expected, standard_rate)
        Rule on an indirectly adjusted rate.
    compare_rates(events1, population1, events2, population2)
        Rule on two rates.
    compare_proportions(events1, total1, events2, total2)
        Rule on two percentages.
    compare_with_benchmark(events, population, benchmark)
        Rule on a figure against a fixed value.

    Examples
    --------
    >>> from primer.guidelines import get
    >>> get("wonder").rate(15, 50_000).status
    'caution'
    >>> get("utah").is_silent_on("rate"), get("wonder").private_under
    (True, 10)
    """

    key: str
    name: str
    source: str
    summary: str
    choices: tuple[str, ...] = ()
    _rules: Mapping[str, Rules] = field(default_factory=dict)
    _privacy: Privacy = field(default_factory=Privacy)
    _reminders: tuple[str, ...] = ()
    # The levels at which a benchmark is held against the limits.
    _benchmark_levels: tuple[float, ...] = ()

    @property
    def private_under(self) -> float:
        """Counts from 1 up to this are private. 0 if it has no rule on privacy."""
        return self._privacy.under

    @property
    def reminders(self) -> tuple[str, ...]:
        """What to check before publishing by it. They belong with any text that is copied."""
        silent = ("The guideline has no rule on privacy.",) if self.private_under <= 1 else ()
        return (*silent, *self._reminders, _ALWAYS_CHECK)

    def is_silent_on(self, kind: str) -> bool:
        """Whether it covers this kind of figure, but leaves small counts to the primer's rule."""
        own = "rate" if kind == "compare_with_benchmark" else kind
        return self.covers(kind) and self._rules_for(own).statuses[-1].by == PRIMER

    def covers(self, kind: str) -> bool:
        """Whether it has rules for this kind of figure, named as the method is: ``"rate"``."""
        if inputs.choice("kind", kind, KINDS) == "compare_with_benchmark":
            return bool(self._benchmark_levels)
        return bool(self._rules_for(kind).methods)

    def count(self, events: Values, *, years: int = 1) -> Ruling:
        """Rule on a count of events. ``fhop`` turns that of several years into a yearly average."""
        if np.ndim(years) or inputs.positives("years", years) % 1:
            raise InputError(f"years must be one whole number for a count, but it is {years!r}.")
        return self._judge("count", case_of(stats.count, {"events": events}, years=years))

    def rate(
        self, events: Values, population: Values, *, per: float = 100_000, years: Values = 1
    ) -> Ruling:
        """Rule on a rate."""
        given = {"events": events, "population": population}
        return self._judge("rate", case_of(stats.rate, given, per=per, years=years))

    def proportion(
        self,
        events: Values,
        total: Values,
        *,
        per: float = 100,
        population_size: Values | None = None,
        design_effect: Values = 1,
        degrees_of_freedom: Values | None = None,
        years: Values = 1,
    ) -> Ruling:
        """Rule on a percentage, from a complete count or a survey."""
        design = {
            "population_size": population_size,
            "design_effect": design_effect,
            "degrees_of_freedom": degrees_of_freedom,
        }
        given = {"events": events, "total": total}
        case = case_of(stats.proportion, given, design=design, per=per, years=years)
        return self._judge("proportion", case)

    def direct_rate(
        self,
        events: Values,
        population: Values,
        standard: Any,
        *,
        ages: Iterable[Any] | None = None,
        per: float = 100_000,
    ) -> Ruling:
        """Rule on a directly adjusted rate. Thresholds apply to the events of all ages together."""
        if ages is not None and not isinstance(ages, str) and isinstance(ages, Iterable):
            ages = list(ages)
        case = adjusted_case(events, population, standard, ages=ages, per=per)
        return self._judge("direct_rate", case)

    def indirect_ratio(self, observed: Values, expected: Values) -> Ruling:
        """Rule on a ratio of observed to expected events."""
        case = case_of(stats.indirect_ratio, {"observed": observed, "expected": expected})
        return replace(self._judge("indirect_ratio", case), _compares=True)

    def indirect_rate(
        self, observed: Values, expected: Values, standard_rate: Values, *, per: float = 100_000
    ) -> Ruling:
        """Rule on an indirectly adjusted rate, by the rules for its ratio."""
        given = {"observed": observed, "expected": expected, "standard_rate": standard_rate}
        return self._judge("indirect_rate", case_of(stats.indirect_rate, given, per=per))

    def compare_rates(
        self,
        events1: Values,
        population1: Values,
        events2: Values,
        population2: Values,
        *,
        per: float = 100_000,
        overlap_z: float | None = None,
        years: Values = 1,
    ) -> Ruling:
        """Rule on two rates. The result is first minus second, or an overlap of intervals.

        ``overlap_z=1.41`` asks for the narrower intervals that ``fhop`` allows.
        """
        given = dict(zip(RATES.names, (events1, population1, events2, population2), strict=True))
        if overlap_z is not None:
            inputs.positives("overlap_z", overlap_z)
        case = case_of(stats.rate_difference, given, per=per, years=years)
        return self._judge("compare_rates", replace(case, overlap_z=overlap_z))

    def compare_proportions(
        self,
        events1: Values,
        total1: Values,
        events2: Values,
        total2: Values,
        *,
        per: float = 100,
        years: Values = 1,
    ) -> Ruling:
        """Rule on two percentages. The result is first minus second."""
        given = dict(zip(PROPORTIONS.names, (events1, total1, events2, total2), strict=True))
        case = case_of(stats.proportion_difference, given, per=per, years=years)
        return self._judge("compare_proportions", case)

    def compare_with_benchmark(
        self,
        events: Values,
        population: Values,
        benchmark: Values,
        *,
        measure: str = "rate",
        per: float | None = None,
        by: str = "difference",
        years: Values = 1,
    ) -> Ruling:
        """Rule on a ``"rate"`` or ``"proportion"`` against a fixed benchmark in the same unit.

        The result is their ``"difference"`` or their ``"ratio"``.
        """
        kind = measure_named(measure)
        as_ratio = inputs.choice("by", by, ("difference", "ratio")) == "ratio"
        case = case_of(
            stats.rate if kind is RATES else stats.proportion,
            {"events": events, kind.denominator: population},
            per=kind.per if per is None else per,
            years=years,
            benchmark=benchmark,
        )
        levels = self._benchmark_levels
        rules = self._rules_for(measure if levels else "compare_with_benchmark")
        against = Benchmark(case.numbers["benchmark"], levels, as_ratio)
        return judge(self.key, rules, case, self._privacy, against)

    def __repr__(self) -> str:
        return f"{self.key}: {self.name}. {self.summary}"

    def _repr_html_(self) -> str:
        choices = "".join(f"<li>{escape(choice)}</li>" for choice in self.choices)
        return (
            f"<p><b>{escape(self.name)}</b> ({escape(self.key)})<br>{escape(self.summary)}<br>"
            f"<em>{escape(self.source)}</em></p>{f'<ul>{choices}</ul>' if choices else ''}"
        )

    def _rules_for(self, kind: str) -> Rules:
        rules = self._rules.get("indirect_ratio" if kind == "indirect_rate" else kind)
        return rules or not_covered(f"The guideline has no rule for {KINDS[kind]}.")

    def _judge(self, kind: str, case: Case) -> Ruling:
        return judge(self.key, self._rules_for(kind), case, self._privacy)
