"""CDC WONDER's death rates, in its older databases and its newer ones."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from primer.formatting import fixed, typed
from primer.guidelines.apply_rules import Privacy
from primer.guidelines.case import Case
from primer.guidelines.guideline import Guideline
from primer.guidelines.method_variants import (
    by_factors,
    first_steps,
    rounded,
    wald_with,
    with_multiplier,
)
from primer.guidelines.rules import CAUTION, PRIMER, REPORT, Rule, Rules, Use, under
from primer.stats import Estimate, Step, notes
from primer.stats.adjust.direct import weighted_sum
from primer.stats.adjust.weighted import WALD, Weighted
from primer.stats.working import carried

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
    terms = (f"{typed(r)} × {carried(w)}" for r, w in zip(rates, given["weights"], strict=True))
    yield Step("Adjusted rate", "sum of (rate × weight)", " + ".join(terms), row.value)
    parts = zip(rates * given["weights"], deaths, strict=True)
    numbers = " + ".join(f"{carried(part)}² ÷ {typed(x)}" for part, x in parts if x)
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
    variance = _weighted(row.inputs, row.unit.per).variance
    numbers = f"{carried(row.value)}² ÷ {carried(variance)}"
    yield Step("Count of equal precision", "rate² ÷ variance", numbers, row.value**2 / variance)
    yield Step("The same, to the nearest whole number", value=row.inputs["_count"])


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


def _no_deaths(case: Case) -> Any:
    return case.events == 0


_FACTORS = "Exact Poisson factors"
_STATUSES = [
    Rule(CAUTION, "There are fewer than 20 deaths, so the figure is unreliable.", under(20)),
    Rule(REPORT, "There are 20 or more deaths."),
]
_CRUDE = [
    Use("exact", "With no deaths the primer gives exact Poisson limits.", _no_deaths, PRIMER),
    Use(
        _crude_by_factors,
        "With fewer than 100 the limits come from exact Poisson factors, to 5 decimals.",
        under(100),
        label=_FACTORS,
    ),
    Use(wald_with(_Z), "With 100 or more the limits are Wald."),
]
_COUNTS = Rules(
    _CRUDE,
    [
        Rule(
            CAUTION,
            "The guideline does not flag counts. There are fewer than 20 deaths, so the primer "
            "adds its own caution: interpret with caution.",
            under(20),
            PRIMER,
        ),
        Rule(REPORT, "There are 20 or more deaths."),
    ],
)
_ROUNDED = "The age groups' rates are rounded to one decimal first"
_TOTALS = (
    "Only the figure's own count is hidden. A hidden count can still be worked out from a "
    "published total and the other rows, so check totals yourself."
)

WONDER = Guideline(
    key="wonder",
    name="CDC WONDER",
    source="CDC WONDER, Underlying Cause of Death 1999-2020: its help text and the intervals that "
    "it prints",
    summary="Counts from 1 to 9 are private. A caution under 20 deaths. Exact Poisson limits under "
    "100 deaths and Wald from 100.",
    choices=(
        "These are the rules of the databases that end in 2020. For the newer ones, use "
        "wonder-2024.",
        "WONDER prints the word Unreliable in place of a rate on fewer than 20 deaths. Here the "
        "rate is given, with a caution. The footnote of its exports says 20 or less, but they "
        "print the rate at 20.",
        "For no deaths it prints limits of 0 to 0, which claim certainty. The exact upper limit "
        "is given instead, or the gamma one for an adjusted rate.",
        "It weights by the whole US 2000 standard population. The standard million, which is what "
        "us2000 means here, can move an adjusted rate by 0.01 per 100,000.",
        "It prints no interval for a count. A count takes the same rules as a crude rate.",
        _TOTALS,
    ),
    _privacy=Privacy(10),
    _rules={
        "count": _COUNTS,
        "rate": Rules(_CRUDE, _STATUSES),
        "direct_rate": Rules(
            [
                Use(
                    "gamma",
                    "The rate is 0, or rounds to it, so the primer gives gamma limits.",
                    lambda case: _adjusted(case)[0].value == 0,
                    PRIMER,
                ),
                Use(
                    _adjusted_by_factors,
                    f"{_ROUNDED}, and with fewer than 100 deaths the limits come from exact "
                    "Poisson factors.",
                    under(100),
                    label=_FACTORS,
                ),
                Use(_adjusted_by_wald, f"{_ROUNDED}, and with 100 or more the limits are Wald."),
            ],
            _STATUSES,
        ),
    },
)

_NO_DEATHS = Rule(
    CAUTION,
    "The guideline's rule for no deaths was not confirmed, so the primer adds its own caution: "
    "interpret with caution.",
    _no_deaths,
    PRIMER,
)
_UNFLAGGED = Rule(REPORT, "There are 10 or more deaths, which these databases print unflagged.")

WONDER_2024 = Guideline(
    key="wonder-2024",
    name="CDC WONDER, newer data",
    source="CDC WONDER, Underlying Cause of Death 2018-2024: the intervals and flags in its "
    "exports",
    summary="Counts from 1 to 9 are private, and 10 to 19 are not flagged. Exact Poisson limits "
    "under 100 deaths and Wald from 100.",
    choices=(
        "The help text of these databases was not read. Crude limits are those of wonder, which "
        "reproduce every interval in an export of 2026, where 17 deaths carry no flag.",
        "WONDER is reported to flag an interval wider than 160% of the rate. That was not "
        "confirmed, so the caution is marked as the primer's. No crude rate on 10 or more deaths "
        "is so wide, but an adjusted rate can be.",
        "Its interval for an adjusted rate was not confirmed. The primer gives Fay and Feuer's "
        "gamma limits, with nothing rounded first.",
        "Its flag for no deaths was not confirmed. The exact upper limit is given, with the "
        "primer's caution.",
        "It prints no interval for a count. A count takes the same rules as a crude rate.",
        _TOTALS,
    ),
    _privacy=Privacy(10),
    _rules={
        "count": Rules(_CRUDE, [_NO_DEATHS, _UNFLAGGED]),
        "rate": Rules(_CRUDE, [_NO_DEATHS, _UNFLAGGED]),
        "direct_rate": Rules(
            [
                Use(
                    "gamma",
                    "Its own interval was not confirmed, so the primer gives gamma limits.",
                    by=PRIMER,
                )
            ],
            [
                _NO_DEATHS,
                Rule(
                    CAUTION,
                    "The interval is wider than 160% of the rate. WONDER is reported to flag that, "
                    "which was not confirmed, so the caution is the primer's: interpret with "
                    "caution.",
                    lambda case: case.by("gamma").width > 1.6 * case.by("gamma").value,
                    PRIMER,
                ),
                _UNFLAGGED,
            ],
        ),
    },
)
