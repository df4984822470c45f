"""The National Birth Defects Prevention Network: the method turns at 30 cases."""

from primer.guidelines.guideline import Guideline
from primer.guidelines.method_variants import overlapping
from primer.guidelines.rules import PRIMER, Rules, Use, not_covered, silent, under

_CASES = Rules(
    [
        Use("exact", "With fewer than 30 cases the limits are exact Poisson.", under(30)),
        Use("byar", "With 30 or more cases the limits are Byar's."),
    ],
    silent(),
)
_NO_INTERVAL = "It gives adjusted figures no interval, so the primer adds"
_NO_PROPORTIONS = not_covered(
    "The guideline gives intervals for birth prevalence only, and refers percentages to textbooks."
)

NBDPN = Guideline(
    key="nbdpn",
    name="Birth defects network (NBDPN)",
    source="National Birth Defects Prevention Network, Guidelines for Conducting Birth Defects "
    "Surveillance, 2004, chapter 8",
    summary="Exact Poisson limits under 30 cases, Byar's from 30. No rule on publishing "
    "small counts.",
    choices=(
        "The chapter sets no rule on publishing small counts, and none on privacy. The caution "
        "under 20 cases is the primer's.",
        "The source says to use the normal distribution from 30 cases, but its formula and "
        "examples are Byar's. Byar's is used.",
        "It adjusts directly and indirectly but gives neither an interval. A ratio of observed to "
        "expected takes the limits of its count, and a directly adjusted rate takes gamma limits.",
        "It subtracts the lower prevalence from the higher. Here it is always first minus second.",
    ),
    _rules={
        "count": _CASES,
        "rate": _CASES,
        "proportion": _NO_PROPORTIONS,
        "direct_rate": Rules([Use("gamma", f"{_NO_INTERVAL} gamma limits.", by=PRIMER)], silent()),
        "indirect_ratio": Rules(
            [
                Use("exact", f"{_NO_INTERVAL} its count's exact limits.", under(30), PRIMER),
                Use("byar", f"{_NO_INTERVAL} its count's Byar limits.", by=PRIMER),
            ],
            silent(),
        ),
        "compare_rates": Rules(
            [
                Use(
                    overlapping(_CASES),
                    "A group has fewer than 30 cases, so the check is whether the two intervals "
                    "overlap.",
                    under(30),
                ),
                Use("wald", "Each group has 30 or more cases, so the difference has Wald limits."),
            ],
            silent("A group has"),
        ),
        "compare_proportions": _NO_PROPORTIONS,
    },
)
