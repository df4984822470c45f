"""An agency's own thresholds."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from numbers import Real

from primer import stats
from primer.errors import InputError
from primer.formatting import percent, typed
from primer.guidelines.apply_rules import Privacy
from primer.guidelines.guideline import Guideline
from primer.guidelines.method_variants import calculated
from primer.guidelines.rules import (
    CAUTION,
    PRIMER,
    REPORT,
    WITHHOLD,
    Rule,
    Rules,
    Use,
    always,
    silent,
    under,
)
from primer.stats import inputs

Methods = str | Mapping[int, str]


def define(
    name: str,
    *,
    caution_under: float = 0,
    withhold_under: float = 0,
    private_under: float = 0,
    smallest_denominator: float = 0,
    widest_interval: float | None = None,
    rate_method: Methods = "exact",
    proportion_method: Methods = "wilson",
    direct_method: Methods = "gamma",
) -> Guideline:
    """A guideline of your own, which works wherever a key does.

    With no rule of reliability (``caution_under``, ``withhold_under`` or ``widest_interval``),
    figures on fewer than 20 events get the primer's own caution. Two groups are compared by the
    default methods of ``stats``, and take the status that the smaller count has.

    Parameters
    ----------
    name : str
        What the guideline is called, which is its key too.
    caution_under : float
        A figure on fewer events gets a caution.
    withhold_under : float
        A figure on fewer events is withheld, but its count may be shown.
    private_under : float
        A count from 1 up to this is withheld with its figure. So is a count that leaves so few
        without the event, such as 178 of 180.
    smallest_denominator : float
        A figure on fewer people is withheld.
    widest_interval : float, optional
        A figure is withheld if its interval is wider than this multiple of it: 1.6 for 160%.
    rate_method : str or dict
        A method of ``stats.rate``, or a dict from the count at which each starts, such as
        ``{0: "exact", 100: "wald"}``. It serves counts and indirect adjustment too.
    proportion_method : str or dict
        The same, from the methods of ``stats.proportion``.
    direct_method : str or dict
        The same, from the methods of ``stats.direct_rate``.

    Returns
    -------
    Guideline
        It can be given wherever a key is asked for.

    Examples
    --------
    >>> ours = define("Our county", private_under=5, withhold_under=10, caution_under=20)
    >>> ours.rate([3, 7, 12, 40], 722, per=1_000).status.tolist()
    ['withhold', 'withhold', 'caution', 'report']
    """
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"name must be some text, such as 'Our county', but it is {name!r}.")
    caution_under = _threshold("caution_under", caution_under)
    withhold_under = _threshold("withhold_under", withhold_under)
    private_under = math.ceil(_threshold("private_under", private_under))
    smallest_denominator = _threshold("smallest_denominator", smallest_denominator)
    if widest_interval is not None and not 0 < _threshold("widest_interval", widest_interval) < 10:
        raise InputError(
            "widest_interval must be a multiple of the figure between 0 and 10, such as 1.6 for "
            f"160%, but it is {widest_interval!r}."
        )

    def rules(methods: list[Use], *, people: bool = True, single: bool = True) -> Rules:
        subject = "There are" if single else "A group has"
        statuses = []
        if withhold_under:
            why = f"{subject} fewer than {typed(withhold_under)} events: show only the count."
            statuses.append(Rule(WITHHOLD, why, under(withhold_under)))
        if smallest_denominator and people:
            why = f"{subject} fewer than {typed(smallest_denominator)} in the denominator."
            statuses.append(Rule(WITHHOLD, why, lambda c: c.denominator < smallest_denominator))
        if widest_interval and single:
            statuses.append(_too_wide(Rules(methods, ()), widest_interval))
        if caution_under:
            why = f"{subject} fewer than {typed(caution_under)} events: interpret with caution."
            statuses.append(Rule(CAUTION, why, under(caution_under)))
        if not (caution_under or withhold_under or (widest_interval and single)):
            return Rules(methods, [*statuses, *silent(subject)])
        return Rules(methods, [*statuses, Rule(REPORT, "The guideline's thresholds are met.")])

    poisson = _uses("rate_method", "rate", rate_method)
    said = [
        f"Counts from 1 to {typed(private_under - 1)} are private." * (private_under > 1),
        f"Withheld under {typed(withhold_under)} events." * bool(withhold_under),
        f"Withheld on a denominator under {typed(smallest_denominator)}."
        * bool(smallest_denominator),
        f"Withheld when the interval is wider than {percent(widest_interval or 0)} of the figure."
        * bool(widest_interval),
        f"A caution under {typed(caution_under)} events." * bool(caution_under),
    ]
    return Guideline(
        key=name.strip(),
        name=name.strip(),
        source="An agency's own thresholds",
        summary=" ".join(filter(None, said)) or "No rule on small counts.",
        _privacy=Privacy(private_under, remainders=True),
        _benchmark_levels=(0.95,),
        _rules={
            "count": rules(poisson, people=False),
            "rate": rules(poisson),
            "proportion": rules(_uses("proportion_method", "proportion", proportion_method)),
            "direct_rate": rules(_uses("direct_method", "direct_rate", direct_method)),
            "indirect_ratio": rules(poisson, people=False),
            "compare_rates": rules(_default("rate_difference"), single=False),
            "compare_proportions": rules(_default("proportion_difference"), single=False),
        },
    )


def _threshold(name: str, given: object) -> float:
    if isinstance(given, bool) or not isinstance(given, Real) or not 0 <= float(given) < math.inf:
        raise InputError(f"{name} must be one number, 0 or more, but it is {given!r}.")
    return float(given)


def _uses(argument: str, function: str, given: Methods) -> list[Use]:
    family = stats.methods(function)
    starts = dict(given) if isinstance(given, Mapping) else {0: given}
    for start, method in starts.items():
        _threshold(f"Each key of {argument}", start)
        inputs.choice(argument, method, family)
    if 0 not in starts:
        raise InputError(f"{argument} must give a method from 0 events, as in {{0: 'exact'}}.")
    order = sorted(starts)
    return [
        Use(
            starts[start],
            f"The method is {family[starts[start]].label}.",
            always if end is None else under(end),
        )
        for start, end in zip(order, [*order[1:], None], strict=True)
    ]


def _default(function: str) -> list[Use]:
    uses = _uses(function, function, next(iter(stats.methods(function))))
    return [replace(use, by=PRIMER) for use in uses]


def _too_wide(methods: Rules, multiple: float) -> Rule:
    return Rule(
        WITHHOLD,
        f"The interval is wider than {percent(multiple)} of the figure.",
        lambda case: (result := calculated(methods, case)).width > multiple * result.value,
    )
