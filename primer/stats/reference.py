"""The values that guidelines print as tables."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from primer.formatting import typed
from primer.stats import inputs, notes, numerics
from primer.stats.docstrings import documented
from primer.stats.inputs import Values
from primer.stats.labels.align import aligned
from primer.stats.method import offers
from primer.stats.notes import Note
from primer.stats.poisson import POISSON
from primer.stats.rates import count_limits, count_notes, count_steps
from primer.stats.result import Estimate, Numbers
from primer.stats.units import Unit
from primer.stats.working import Step, carried


@documented("The multiplier z.")
def z_value(*, confidence: float = 0.95) -> float:
    """The standard errors on each side of a normal interval.

    >>> round(z_value(confidence=0.99), 3)
    2.576
    """
    return numerics.z_value(inputs.level(confidence))


@documented(
    "The multiplier t, for each number of degrees of freedom.",
    degrees_of_freedom="For a simple random sample, its size less 1.",
)
@aligned("degrees_of_freedom")
def t_value(degrees_of_freedom: Values, *, confidence: float = 0.95) -> Numbers:
    """The standard errors on each side of a t interval. A table's 0.025 column is 95%.

    >>> round(t_value(29), 3)
    2.045
    """
    freedom = inputs.positives("degrees_of_freedom", degrees_of_freedom)
    t = numerics.t_value(inputs.level(confidence), freedom)
    return t if freedom.ndim else float(t)


@documented()
@offers(POISSON)
@aligned("events")
def poisson_factors(events: Values, *, method: str = "exact", confidence: float = 0.95) -> Estimate:
    """What to multiply a count or rate by for its limits: ``low`` and ``high``, around 1.

    >>> poisson_factors(8)
    1 (95% CI 0.43173 to 1.97040)
    """
    x, confidence = inputs.amounts("events", events), inputs.level(confidence)
    divisor = np.where(x == 0, np.nan, x)
    low, high = (limit / divisor for limit in count_limits(x, method, confidence))
    none = Note("There is no factor for 0 events: use the limits of the count itself.", x == 0)
    return Estimate(
        value=x / divisor,
        low=low,
        high=high,
        confidence=confidence,
        method=method,
        unit=Unit(decimals=5, whole=True),
        inputs={"events": x},
        _notes=(notes.missing(x), none, *count_notes(x, low, high)),
        _explain=_steps,
    )


def _steps(result: Estimate) -> Iterator[Step]:
    x = result.inputs["events"]
    yield from count_steps(result)
    for side, factor in (("Lower", result.low), ("Upper", result.high)):
        numbers = f"{carried(factor * x)} ÷ {typed(x)}"
        yield Step(f"{side} factor", f"{side.lower()} limit ÷ events", numbers, factor)
