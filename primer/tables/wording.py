"""The methods note."""

import numpy as np

from primer import stats
from primer.formatting import listed, percent, plain, typed
from primer.stats.notes import FEW_EVENTS
from primer.tables.figures import Figures, Reference
from primer.tables.notices import quoted
from primer.tables.options import Plan
from primer.tables.roles import Roles


def measure_name(plan: Plan) -> str:
    if plan.measure == "proportion" and plan.per == 100:
        return "Percentage"
    kind = "Age-adjusted rate" if plan.age else plan.measure.capitalize()
    return kind if plan.per == 1 else f"{kind} per {typed(plan.per)}"


def methods_note(
    plan: Plan, roles: Roles, figures: Figures, reference: Reference | None
) -> tuple[str, ...]:
    paragraphs = [_figure(plan, roles), _intervals(plan, figures), _rules(plan)]
    if reference is not None:
        paragraphs.append(_comparison(plan, figures, reference))
    return tuple(paragraphs)


def _figure(plan: Plan, roles: Roles) -> str:
    formula = f"{quoted(roles.events)} ÷ {quoted(roles.population)} × {typed(plan.per)}"
    if plan.age is None:
        return f"Each figure is {formula}. No adjustment for age was made."
    return (
        f"Each figure is adjusted for age by the direct method. The rate in each age group is "
        f"{formula}, and those rates are averaged with weights from the {plan.standard_name}. "
        "An adjusted rate is for comparing with rates adjusted to the same standard. It is not "
        "the rate that was observed."
    )


def _intervals(plan: Plan, figures: Figures) -> str:
    known = {**stats.methods(stats.proportion), **stats.methods(plan.function)}
    used = [
        known[str(name)] for name in figures.method.take(figures.shown).distinct if name in known
    ]
    level = percent(plan.confidence)
    told = (
        f"Counts vary by chance even when nothing changes. A {level} confidence interval comes "
        f"from a method meant to capture the underlying value {level} of the time. It allows for "
        "chance only, and not for errors in counting or in the population."
    )
    if not used:
        return told
    names = listed(method.label for method in used)
    references = "; ".join(dict.fromkeys(method.reference.rstrip(".") for method in used))
    return f"{told} Method{'s' * (len(used) > 1)}: {names}. See {references}."


def _rules(plan: Plan) -> str:
    if (rules := plan.guideline) is None:
        return (
            f"No agency's guideline was applied. Figures on fewer than {FEW_EVENTS} events carry "
            "a caution, and nothing is withheld, for reliability or for privacy."
        )
    source = f" Source: {rules.source.rstrip('.')}." if rules.source else ""
    return f"Guideline: {rules.name}. {rules.summary}{source}"


def _comparison(plan: Plan, figures: Figures, reference: Reference) -> str:
    compared = figures.shown & ~np.isnan(reference.values)
    values = np.unique(reference.values[compared])
    size = f" ({plain(values[0], 4)})" if len(values) == 1 else ""
    told = (
        f"A figure is called higher or lower when its whole interval lies above or below "
        f"{reference.name}{size}, which is treated as fixed. “No clear difference” does not mean "
        f"that there is none. {reference.note}"
    ).rstrip()
    if (number := int(compared.sum())) > 1:
        told += (
            f" Where nothing really differs, about {percent(1 - plan.confidence)} of comparisons "
            f"still come out higher or lower by chance, and this table makes {number:,}."
        )
    return told
