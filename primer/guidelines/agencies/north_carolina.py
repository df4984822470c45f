"""North Carolina's State Center for Health Statistics: one formula, and a caution under 20."""

from dataclasses import replace
from typing import Any

import numpy as np

from primer import stats
from primer.guidelines.case import Case
from primer.guidelines.guideline import Guideline
from primer.guidelines.rules import (
    CAUTION,
    NOT_A_SURVEY,
    NOT_COVERED,
    PRIMER,
    REPORT,
    Rule,
    Rules,
    Use,
    not_covered,
    under,
)
from primer.stats import Estimate, units


def _as_proportions(case: Case) -> Estimate:
    """The binomial formula on rates, still written as rates."""
    numbers = []
    for events, population in zip(case.counts, case.denominators, strict=True):
        numbers += [np.where(events > population, np.nan, events), population]
    per = case.options["per"]
    unit = replace(units.rate_unit(per), most=per)
    if len(numbers) == 2:
        return replace(stats.proportion(*numbers, per=per, method="wald"), unit=unit)
    difference = stats.proportion_difference(*numbers, per=per, method="wald")
    return replace(difference, unit=units.difference_unit(unit))


def _statuses(subject: str, all_of: str) -> list[Rule]:
    unreliable = "as the formula is not reliable here. The guideline says to seek another."
    return [
        NOT_A_SURVEY,
        Rule(
            NOT_COVERED,
            "The guideline treats a rate as a proportion, so events cannot exceed the population.",
            lambda case: case.non_events < 0,
        ),
        Rule(
            CAUTION,
            f"{subject} has fewer than 5 events: interpret with caution, {unreliable}",
            under(5),
        ),
        Rule(
            CAUTION,
            f"{subject} has a denominator under 30: interpret with caution, {unreliable}",
            lambda case: case.denominator < 30,
        ),
        Rule(
            CAUTION,
            f"{subject} has fewer than 20 events: interpret with caution, and show the count.",
            under(20),
        ),
        Rule(
            CAUTION,
            f"{subject} has fewer than 5 without the event. The guideline is silent on that, but "
            "its formula fails near 100% as it does near 0%, so the primer adds its own caution: "
            "interpret with caution.",
            lambda case: case.non_events < 5,
            PRIMER,
        ),
        Rule(REPORT, f"{all_of} has 20 or more events."),
    ]


def _unreliable(case: Case) -> Any:
    return (case.events < 5) | (case.denominator < 30) | (case.non_events < 5)


_BINOMIAL = "Binomial Wald"
_ONE, _TWO = _statuses("The figure", "The figure"), _statuses("A group", "Each group")
_LIMITS = "The limits are binomial Wald, which the guideline uses for rates and percentages alike."
_TEST = "The difference has a binomial Wald interval and test, from each group's own variance."

NORTH_CAROLINA = Guideline(
    key="north-carolina",
    name="North Carolina",
    source="Buescher, Problems with Rates Based on Small Numbers, Statistical Primer 12, North "
    "Carolina State Center for Health Statistics, revised 2008",
    summary="Binomial Wald limits for rates and percentages. A caution under 20 events; no "
    "rule on privacy.",
    choices=(
        "Under 5 events, or with a denominator under 30, the source calls its formula less "
        "reliable and names no other. The figure is given, with a stronger caution, and a "
        "comparison gets no verdict.",
        "It keeps rates on small numbers, with a caution, and says nothing on privacy.",
        "The source warns against comparing small numbers but sets no threshold for it. A "
        "comparison takes the caution of either group.",
        "It is silent on figures near 100%, where its formula fails too. Fewer than 5 without the "
        "event brings the primer's own caution, and no verdict.",
        "The formula needs a denominator, so a count alone is not covered.",
    ),
    _rules={
        "count": not_covered(
            "The guideline's formula needs a denominator. Show the count as it is."
        ),
        "rate": Rules([Use(_as_proportions, _LIMITS, label=_BINOMIAL)], _ONE),
        "proportion": Rules([Use("wald", _LIMITS, label=_BINOMIAL)], _ONE),
        "compare_rates": Rules([Use(_as_proportions, _TEST, label=_BINOMIAL)], _TWO, _unreliable),
        "compare_proportions": Rules([Use("wald", _TEST, label=_BINOMIAL)], _TWO, _unreliable),
    },
)
