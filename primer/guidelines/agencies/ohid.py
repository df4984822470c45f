"""England's Office for Health Improvement and Disparities: Byar, Wilson and Dobson."""

from primer.guidelines.guideline import Guideline
from primer.guidelines.rules import (
    NOT_A_SURVEY,
    REPORT,
    WITHHOLD,
    Rule,
    Rules,
    Use,
    not_covered,
    silent,
    under,
)

_POISSON = Rules(
    [
        Use("exact", "With fewer than 10 events the limits are exact Poisson.", under(10)),
        Use("byar", "With 10 or more events the limits are Byar's."),
    ],
    silent(),
)
_BENCHMARKS_ONLY = not_covered(
    "The guideline has no rule for comparing two groups, only for a fixed benchmark."
)

OHID = Guideline(
    key="ohid",
    name="England (OHID)",
    source="Office for Health Improvement and Disparities, as built into PHEindicatormethods 2.1.0",
    summary="Exact Poisson limits under 10 events and Byar's from 10; Wilson for percentages; "
    "Dobson for adjusted rates, which need 10 events. No other rule on small counts.",
    choices=(
        "The rules are those of the agency's software. Rules of disclosure, which depend on the "
        "data set, are not included.",
        "The software sets a smallest count for directly adjusted rates alone. For every other "
        "figure, the caution under 20 events is the primer's.",
        "A benchmark is held against both the 95% and the 99.8% limits. The result and its verdict "
        "are at 95%, and the reason says whether the difference holds at 99.8% too.",
    ),
    _benchmark_levels=(0.95, 0.998),
    _rules={
        "count": _POISSON,
        "rate": _POISSON,
        "proportion": Rules([Use("wilson", "The limits are Wilson's.")], [NOT_A_SURVEY, *silent()]),
        "direct_rate": Rules(
            [Use("dobson", "The limits are Dobson's.")],
            [
                Rule(WITHHOLD, "No adjusted rate is given on fewer than 10 events.", under(10)),
                Rule(REPORT, "There are 10 or more events."),
            ],
        ),
        "indirect_ratio": _POISSON,
        "compare_rates": _BENCHMARKS_ONLY,
        "compare_proportions": _BENCHMARKS_ONLY,
    },
)
