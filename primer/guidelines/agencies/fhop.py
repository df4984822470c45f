"""The Family Health Outcomes Project: under 20 events, pool three years or show only the count."""

from collections.abc import Callable
from typing import Any

from primer.guidelines.case import Case
from primer.guidelines.guideline import Guideline
from primer.guidelines.method_variants import overlapping
from primer.guidelines.rules import (
    CAUTION,
    NOT_A_SURVEY,
    REPORT,
    WITHHOLD,
    Condition,
    Rule,
    Rules,
    Use,
    under,
)
from primer.stats import Estimate
from primer.stats.pooling import per_year


def _pooled(case: Case) -> Any:
    return case.years >= 3


def _by_year(method: str) -> Callable[[Case], Estimate]:
    """A count and its limits; as a yearly average if the count is of several years."""
    return lambda case: (
        per_year(case.by(method), int(case.years)) if case.years > 1 else case.by(method)
    )


def _compared(met: str, holds: Condition, short: str) -> list[Rule]:
    """A comparison has one threshold, for single years and for pooled ones."""
    return [
        Rule(REPORT, f"{met} {_SAY_PERIODS}", lambda case: holds(case) & (case.years > 1)),
        Rule(REPORT, met, holds),
        Rule(WITHHOLD, f"Even pooled, a group has {short}: show only the counts.", _pooled),
        Rule(
            WITHHOLD, f"A group has {short}: show only the counts, or pool three successive years."
        ),
    ]


_SAY_YEARS = "Say which years the figure covers."
_SAY_PERIODS = "Say which years are pooled, and compare periods only if they do not overlap."
_EVENTS = [
    Rule(
        WITHHOLD,
        "Even pooled over three or more years there are fewer than 10 events: show only the count.",
        lambda case: _pooled(case) & (case.events < 10),
    ),
    Rule(
        CAUTION,
        "The pooled years have 10 to 19 events: show the figure only with its interval and a note "
        f"on what that means. {_SAY_YEARS}",
        lambda case: _pooled(case) & (case.events < 20),
    ),
    Rule(
        WITHHOLD,
        "There are fewer than 20 events: show only the count, or pool three successive years.",
        under(20),
    ),
    Rule(
        REPORT,
        f"The pooled years have 20 or more events. {_SAY_YEARS}",
        lambda case: case.years > 1,
    ),
    Rule(REPORT, "There are 20 or more events."),
]
_EXACT = "With fewer than 100 events the limits are exact Poisson."
_WALD = "With 100 or more events the limits are Wald."
_RATES = Rules([Use("exact", _EXACT, under(100)), Use("wald", _WALD)], _EVENTS)

FHOP = Guideline(
    key="fhop",
    name="Family Health Outcomes Project",
    source="McCandless and Oliva, Guidelines for Statistical Analysis of Public Health Data with "
    "Attention to Small Numbers, Family Health Outcomes Project, UCSF, 2003",
    summary="Under 20 events, only the count, unless three pooled years reach 10. Exact Poisson "
    "limits up to 99 events and Wald from 100; Wald for percentages.",
    choices=(
        "The source accepts a three-year total of 10 in one section and asks for 20 in another. A "
        "pooled total of 10 to 19 is shown with a caution, and two years do not count as pooled.",
        "It names no formula for a pooled percentage on 10 to 19 events. Wald, its only one, is "
        "used.",
        "It compares percentages from 5 events, though it would withhold either alone under 20. "
        "Both rules are kept as they stand.",
        "It lets 1.41 replace 1.96 in the overlap check, but the intervals there are exact and "
        "hold no 1.96. With overlap_z=1.41 each is redrawn at the 84.1% level that 1.41 gives.",
        "It lets two rates be compared over three pooled years, by the same calculations as for "
        "one. Those start at 20 events, so a pooled group under 20 is still not compared.",
        "Its closing advice would also allow a single year under 20 events, with its interval and "
        "a note on what that means. The stricter rule of its sections on rates is followed.",
        "Its rules are about reliability. It asks for the count to be shown, and says nothing on "
        "privacy.",
        "A pooled count is reported as a yearly average, as in its example.",
    ),
    _benchmark_levels=(0.95,),
    _rules={
        "count": Rules(
            [Use(_by_year("exact"), _EXACT, under(100)), Use(_by_year("wald"), _WALD)], _EVENTS
        ),
        "rate": _RATES,
        "proportion": Rules(
            [Use("wald", "The limits are binomial Wald.")],
            [
                NOT_A_SURVEY,
                Rule(
                    WITHHOLD,
                    "Fewer than 5 are without the event: show only the count, or pool more years.",
                    lambda case: case.non_events < 5,
                ),
                *_EVENTS,
            ],
        ),
        "compare_rates": Rules(
            [
                Use(
                    overlapping(_RATES, narrowable=True),
                    "One has fewer than 100, so the check is whether the two intervals overlap.",
                    under(100),
                ),
                Use("wald", "Both reach 100, so the difference has Wald limits."),
            ],
            _compared(
                "Each group has 20 or more events.",
                lambda case: case.events >= 20,
                "fewer than 20 events",
            ),
        ),
        "compare_proportions": Rules(
            [Use("wald-pooled", "The difference has Wald limits with a pooled standard error.")],
            _compared(
                "Each group has 5 or more with the event and 5 or more without it.",
                lambda case: (case.events >= 5) & (case.non_events >= 5),
                "fewer than 5 with the event, or fewer than 5 without it",
            ),
        ),
    },
)
