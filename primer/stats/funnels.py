"""Funnel limits: how far chance alone can take an area of each size from a benchmark."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from primer.formatting import percent, typed
from primer.stats import inputs, notes
from primer.stats.binomial import BINOMIAL, LOGIT, Sample, T
from primer.stats.compare.groups import RATES, measure_named
from primer.stats.docstrings import documented
from primer.stats.inputs import Values
from primer.stats.labels.align import aligned
from primer.stats.method import Methods
from primer.stats.numerics import solve, tail, z_value
from primer.stats.poisson import POISSON
from primer.stats.result import Estimate
from primer.stats.working import Step, carried

# A survey's t has no place among complete counts of every size.
_PROPORTIONS = Methods(*(each for each in BINOMIAL.values() if each not in (T, LOGIT)))


@documented(
    "The benchmark as ``value``, and the funnel's edges as ``low`` and ``high``.",
    {"For rates": POISSON, "For proportions": _PROPORTIONS},
    benchmark="The figure at the funnel's center, out of ``per``.",
    population="The size of each area.",
    per="The multiplier. By default 100_000 for a rate and 100 for a proportion.",
)
@aligned("benchmark", "population")
def funnel_limits(
    benchmark: Values,
    population: Values,
    *,
    measure: str = "rate",
    per: float | None = None,
    method: str | None = None,
    confidence: float = 0.95,
) -> Estimate:
    """The range around a benchmark in which an area of this size is not significantly different.

    >>> funnel_limits(2.0, 5_000, per=1_000)
    2.0 per 1,000 (95% limits 0.8 to 3.4)

    An area lies outside the funnel exactly when its own interval, by the same method and level,
    leaves out the benchmark. ``per`` and ``method`` default to those of ``rate`` or
    ``proportion``. For observed-to-expected ratios use ``funnel_limits(1, expected, per=1)``.
    """
    kind, confidence = measure_named(measure), inputs.level(confidence)
    unit, family = kind.unit(per), POISSON if kind == RATES else _PROPORTIONS
    chosen = family.pick_or_default(method)
    center, n = inputs.together(
        benchmark=inputs.amounts("benchmark", benchmark),
        population=inputs.amounts("population", population),
    )
    rule = f"benchmark must be {typed(unit.most)} at most"
    inputs.refuse(center > unit.most, rule, {"benchmark": center})
    truth, size = center / unit.per, np.where(n == 0, np.nan, n)

    def excess(side: int, x: Any, n: Any, truth: Any) -> Any:
        assert chosen.tails is not None
        x = np.asarray(x)
        given = (x, n * truth) if kind == RATES else (Sample(x, n, n - 1), truth)
        # The cube root straightens the tail, so that the search is short.
        return np.cbrt(chosen.tails(*given)[side]) - np.cbrt(tail(confidence))

    expected, z = size * truth, z_value(confidence)
    reach = (z + 1) * np.sqrt(expected) + 2 * z**2 + 2
    least = np.maximum(expected - reach, 0)
    most = np.minimum(expected + reach, np.inf if kind == RATES else size)
    with np.errstate(all="ignore"):
        low = solve(lambda *given: excess(1, *given), least, expected, size, truth)
        high = solve(lambda *given: excess(0, *given), expected, most, size, truth)
        # Where even the most extreme count is not significant, the funnel is open on that side.
        low = np.where(excess(1, least, size, truth) >= 0, least, low)
        high = np.where(excess(0, most, size, truth) >= 0, most, high)
    return Funnel(
        value=center + 0 * size,
        low=low / size * unit.per,
        high=high / size * unit.per,
        confidence=confidence,
        method=chosen.name,
        unit=unit,
        inputs={"benchmark": center, "population": n},
        _notes=(notes.missing(center, n), notes.empty(n)),
        _explain=_steps,
    )


class Funnel(Estimate):
    """Limits for what chance can do, which are not a confidence interval."""

    def interval_text(self, decimals: int | None = None) -> str:
        return super().interval_text(decimals).replace(" CI ", " limits ")


def _steps(result: Estimate) -> Iterator[Step]:
    n, per = result.inputs["population"], result.unit.per
    numbers = f"{typed(result.value)} ÷ {typed(per)} × {typed(n)}"
    formula = f"benchmark ÷ {typed(per)} × population"
    yield Step("Events expected at the benchmark", formula, numbers, result.value / per * n)
    for side, word, limit in (("Lower", "Fewest", result.low), ("Upper", "Most", result.high)):
        events = limit / per * n
        label = f"{word} events whose {percent(result.confidence)} interval includes the benchmark"
        yield Step(f"{label} (a fraction keeps the curve smooth)", value=events)
        numbers = f"{carried(events)} ÷ {typed(n)} × {typed(per)}"
        yield Step(f"{side} limit", f"events ÷ population × {typed(per)}", numbers, limit)
