"""CDC WONDER's death rates, to data year 2020, with its habits of rounding."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from primer.formatting import fixed, plain, typed
from primer.guidelines.case import Case
from primer.guidelines.guideline import Guideline
from primer.guidelines.method_variants import (
    by_factors,
    first_steps,
    rounded,
    wald_with,
    with_multiplier,
)
from primer.guidelines.rules import CAUTION, REPORT, Rule, Rules, Use, under
from primer.stats import Estimate, Step, notes
from primer.stats.adjust.direct import weighted_sum
from primer.stats.adjust.weighted import WALD, Weighted

_Z, _FACTOR_DECIMALS, _PER = 1.96, 5, 100_000


def _crude_by_factors(case: Case) -> Estimate:
    exact = case.by("exact")
    opening = partial(first_steps, len(case.denominators), exact._explain)
    return by_factors(exact, case.events, _FACTOR_DECIMALS, opening)


def _age_rates(given: Any, per: float) -> Any:
    """Each age group's rate, rounded to one decimal per 100,000."""
    x, n = given["stratum_events"], given["stratum_population"]
    return rounded(np.where(n == 0, 0.0, x / n * _PER), 1) * per / _PER


def _weighted(given: Any, per: float) -> Weighted:
    # A rounded rate is the rate that the same deaths give in a slightly different population.
    x, n = given["stratum_events"], given["stratum_population"]
    implied = np.where(x > 0, x / _age_rates(given, per) * per, n)
    return weighted_sum({**given, "stratum_population": implied}, per)


def _adjusting(row: Estimate) -> Iterator[Step]:
    given, per = row.inputs, row.unit.per
    rates, deaths = _age_rates(given, per), given["stratum_events"]
    label = f"Each age group's rate per {typed(_PER)}, rounded to one decimal"
    yield Step(label, numbers="; ".join(fixed(rate * _PER / per) for rate in rates))
    terms = (f"{typed(r)} × {plain(w)}" for r, w in zip(rates, given["weights"], strict=True))
    yield Step("Adjusted rate", "sum of (rate × weight)", " + ".join(terms), row.value)
    parts = zip(rates * given["weights"], deaths, strict=True)
    numbers = " + ".join(f"{plain(part)}² ÷ {typed(x)}" for part, x in parts if x)
    yield Step(
        "Variance", "sum of ((rate × weight)² ÷ events)", numbers, _weighted(given, per).variance
    )


def _adjusted(case: Case) -> tuple[Estimate, Weighted]:
    plain_wald = case.by("wald")
    weighted = _weighted(plain_wald.inputs, plain_wald.unit.per)
    # Notes on the limits of the ordinary method do not carry over.
    limits = (plain_wald.low, plain_wald.high)
    stale = {note.text for note in (notes.collapsed(*limits), *notes.impossible(*limits))}
    kept = tuple(note for note in plain_wald._notes if note.text not in stale)
    result = replace(plain_wald, value=weighted.rate, _notes=kept, _test=None, _limits_at=None)
    return result, weighted


def _steps_to_a_count(row: Estimate) -> Iterator[Step]:
    yield from _adjusting(row)
    numbers = f"{plain(row.value)}² ÷ {plain(_weighted(row.inputs, row.unit.per).variance)}"
    label = "Count of equal precision, to the nearest whole number"
    yield Step(f"{label} (rate² ÷ variance = {numbers})", value=row.inputs["_count"])


def _adjusted_by_factors(case: Case) -> Estimate:
    result, weighted = _adjusted(case)
    count = rounded(weighted.rate**2 / weighted.variance, 0)
    return by_factors(result, count, _FACTOR_DECIMALS, _steps_to_a_count)


def _wald_steps(row: Estimate) -> Iterator[Step]:
    yield from _adjusting(row)
    yield from WALD.working(_weighted(row.inputs, row.unit.per), row.confidence)


def _adjusted_by_wald(case: Case) -> Estimate:
    result, weighted = _adjusted(case)

    def at(level: float) -> Estimate:
        low, high = WALD.limits(weighted, level)
        own = (*result._notes, *notes.impossible(low, high))
        return replace(result, low=low, high=high, _notes=own, _explain=_wald_steps)

    return with_multiplier(_Z, at)


_STATUSES = [
    Rule(CAUTION, "There are fewer than 20 deaths, so the figure is unreliable.", under(20)),
    Rule(REPORT, "There are 20 or more deaths."),
]
_DEATHS = Rules(
    [
        Use("exact", "With no deaths the limits are exact Poisson.", lambda case: case.events == 0),
        Use(
            _crude_by_factors,
            "With fewer than 100 the limits come from exact Poisson factors, to 5 decimals.",
            under(100),
        ),
        Use(wald_with(_Z), "With 100 or more the limits are Wald."),
    ],
    _STATUSES,
)
_ROUNDED = "The age groups' rates are rounded to one decimal first"

WONDER = Guideline(
    key="wonder",
    name="CDC WONDER",
    source="CDC WONDER, Underlying Cause of Death 1999-2020: its help text and the intervals that "
    "it prints",
    summary="Counts from 1 to 9 are private. A caution under 20 deaths. Exact Poisson limits under "
    "100 deaths and Wald from 100.",
    choices=(
        "These are the rules to data year 2020. Exports of the 2018-2024 database no longer flag "
        "10 to 19 deaths; the caution is kept.",
        "WONDER prints the word Unreliable in place of a rate on fewer than 20 deaths. Here the "
        "rate is given, with a caution.",
        "For no deaths it prints limits of 0 to 0, which claim certainty. The exact upper limit "
        "is given instead, or the gamma one for an adjusted rate.",
        "It weights by the whole US 2000 standard population. The standard million, which is what "
        "us2000 means here, can move an adjusted rate by 0.01 per 100,000.",
        "It prints no interval for a count. A count takes the same rules as a crude rate.",
        "Only the figure's own count is hidden. A hidden count can still be worked out from a "
        "published total and the other rows, so check totals yourself.",
    ),
    _private_under=10,
    _rules={
        "count": _DEATHS,
        "rate": _DEATHS,
        "direct_rate": Rules(
            [
                Use(
                    "gamma",
                    "The rate is 0, or rounds to it, so the limits are Fay and Feuer's gamma.",
                    lambda case: _adjusted(case)[0].value == 0,
                ),
                Use(
                    _adjusted_by_factors,
                    f"{_ROUNDED}, and with fewer than 100 deaths the limits come from exact "
                    "Poisson factors.",
                    under(100),
                ),
                Use(_adjusted_by_wald, f"{_ROUNDED}, and with 100 or more the limits are Wald."),
            ],
            _STATUSES,
        ),
    },
)
