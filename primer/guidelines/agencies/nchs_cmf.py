"""NCHS's Compressed Mortality File: two standard errors, and a caution under 100 deaths."""

from primer.guidelines.guideline import Guideline
from primer.guidelines.method_variants import wald_with
from primer.guidelines.rules import CAUTION, REPORT, Rule, Rules, Use, under

_TWO_ERRORS = [
    Use(
        wald_with(2),
        "The limits are Wald with 2 standard errors, not 1.96, which makes the level 95.45%.",
        label="Two standard errors either side",
    )
]
_DEATHS = Rules(
    _TWO_ERRORS,
    [
        Rule(CAUTION, "There are fewer than 100 events: interpret with caution.", under(100)),
        Rule(REPORT, "There are 100 or more events."),
    ],
)

NCHS_CMF = Guideline(
    key="nchs-cmf",
    name="NCHS Compressed Mortality File",
    source="National Center for Health Statistics, Compressed Mortality File documentation, "
    "chapter 8",
    summary="Two standard errors either side, for counts, rates and differences. A caution under "
    "100 events.",
    choices=(
        "The source offers 100 events as a rough line for caution. It is taken as a firm one, for "
        "either group of a comparison too.",
        "It gives its intervals 19 chances in 20. Two standard errors give 95.45%, and the result "
        "says so; a difference is significant when p is under 0.0455.",
        "It is silent on 0 events, where its limits shrink to 0, and on 1 to 3, where the lower "
        "one is negative. The result carries a note, and a negative limit is reported as 0. "
        "A comparison with such a group gets no verdict.",
        "The chapter asks only for caution, and says nothing on privacy.",
    ),
    _rules={
        "count": _DEATHS,
        "rate": _DEATHS,
        "compare_rates": Rules(
            _TWO_ERRORS,
            [
                Rule(
                    CAUTION,
                    "A group has fewer than 100 events: interpret with caution.",
                    under(100),
                ),
                Rule(REPORT, "Each group has 100 or more events."),
            ],
            # Below 4 events, a group's own two standard errors reach past 0 or have no width.
            unreliable=under(4),
        ),
    },
)
