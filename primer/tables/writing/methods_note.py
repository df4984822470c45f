"""The methods note."""

import numpy as np

from primer import guidelines, stats
from primer.formatting import listed, percent, plain, typed
from primer.stats.notes import FEW_EVENTS
from primer.tables.columns import distinct, taken
from primer.tables.describing.description import LINE_LIST, PRINTED, Description
from primer.tables.estimating.unprotected import Estimates
from primer.tables.estimating.verdicts import Target
from primer.tables.notices import quoted
from primer.tables.options import Plan
from primer.tables.writing.figures import Figures


def measure_name(plan: Plan) -> str:
    """Of each period's figure, if there is a trend."""
    if plan.measure == "proportion" and plan.per == 100:
        return "Percentage"
    kind = "Age-adjusted rate" if plan.age else plan.measure.capitalize()
    return kind if plan.per == 1 else f"{kind} per {typed(plan.per)}"


def methods_note(
    plan: Plan, description: Description, found: Estimates, figures: Figures, target: Target | None
) -> tuple[str, ...]:
    paragraphs = [_figure(plan, description)]
    if plan.trend:
        paragraphs.append(_trend(figures))
    if description.shape != PRINTED:
        paragraphs.append(_intervals(plan, found, figures))
    if "smoothed" in figures.more:
        method = next(iter(stats.methods(stats.smooth).values()))
        paragraphs.append(
            "A smoothed rate is pulled toward the rate of all the places together, and the fewer a "
            "place's people, the more. That steadies the rates, but it can hide a small place that "
            f"really is extreme. It is not the rate that was observed. Method: {method.label}. "
            f"See {method.reference.rstrip('.')}."
        )
    paragraphs.append(_rules(plan, description))
    if target is not None:
        paragraphs.append(_comparison(plan, figures, target))
    return tuple(paragraphs)


def _figure(plan: Plan, found: Description) -> str:
    events = "the number of rows" if found.shape == LINE_LIST else quoted(found.events)
    each = "Each period's figure" if plan.trend else "Each figure"
    if found.shape == PRINTED:
        return (
            f"The rates and limits are the file's own, from {quoted(found.own_rate)}. It gives no "
            "populations, so nothing was worked out afresh."
        )
    if plan.measure == "count":
        return f"{each} is a count: {events}. With no population, it says nothing of risk."
    whole = (
        f"their sum across {quoted(plan.share_of)}" if plan.share_of else quoted(found.population)
    )
    formula = f"{events} ÷ {whole} × {typed(plan.per)}"
    if plan.age is None:
        return f"{each} is {formula}. No adjustment for age was made."
    return (
        f"{each} is adjusted for age by the direct method. The rate in each age group is "
        f"{formula}, and those rates are averaged with weights from the {plan.standard_name}. "
        "An adjusted rate is for comparing with rates adjusted to the same standard. It is not "
        "the rate that was observed."
    )


def _trend(figures: Figures) -> str:
    return (
        "A trend is the steady percent change a year that best fits all of a group's periods. It "
        "is called rising or falling when its whole interval lies on one side of 0. “No clear "
        "change” does not mean that there is none, and another first or last year may give another "
        f"trend. The events and the population are sums over the periods. This table tests "
        f"{int(figures.shown.sum()):,}, with no allowance for their number."
    )


def _intervals(plan: Plan, found: Estimates, figures: Figures) -> str:
    level = percent(plan.confidence)
    told = (
        f"Counts vary by chance even when nothing changes. A {level} confidence interval comes "
        f"from a method meant to capture the underlying value {level} of the time. It allows for "
        "chance only, and not for errors in counting or in the population."
    )
    known = stats.methods(stats.trend if plan.trend else plan.function)
    names = distinct(taken(figures.method, figures.shown))
    # A guideline's own formula may share its name with another, so its document is the reference.
    used = [
        (
            label,
            plan.guideline.source
            if origin == "guideline" and plan.guideline.key in guidelines.KEYS
            else known[name].reference
            if name in known
            else "",
        )
        for name, label, origin in found.methods
        if name in names and plan.guideline
    ] or [(known[name].label, known[name].reference) for name in names if name in known]
    if not used:
        return told
    labels = list(dict.fromkeys(label for label, _ in used))
    references = "; ".join(dict.fromkeys(each.rstrip(".") for _, each in used if each))
    told += f" Method{'s' * (len(labels) > 1)}: {listed(labels)}."
    return f"{told} See {references}." if references else told


def _rules(plan: Plan, found: Description) -> str:
    if (rules := plan.guideline) is None:
        few = "as uncertain as a count under" if found.shape == PRINTED else "on fewer than"
        return (
            f"No agency's guideline was applied. Figures {few} {FEW_EVENTS} events carry "
            "a caution, and nothing is withheld, for reliability or for privacy."
        )
    told = [f"Guideline: {rules.name}. {rules.summary}"]
    if rules.source and rules.key in guidelines.KEYS:
        told.append(f"Source: {rules.source.rstrip('.')}.")
    if rules.is_silent_on(plan.function.__name__):
        told.append(
            f"It sets no rule on small counts, so the caution under {FEW_EVENTS} events is the "
            "primer's own."
        )
    if rules.private_under > 1:
        told.append(
            "Further figures are withheld where a private count could be worked out from the sums "
            "in this table, and an audit of each private count's possible range found that none "
            "can be. Other tables made from the same data were not considered."
        )
    return " ".join([*told, *rules.reminders])


def _comparison(plan: Plan, figures: Figures, target: Target) -> str:
    compared = np.asarray(figures.more["comparison"] != "")
    values = np.unique(target.values[compared])
    size = f" ({plain(values[0], 4)})" if len(values) == 1 else ""
    told = (
        f"A figure is called higher or lower when its whole interval lies above or below "
        f"{target.name}{size}, which is treated as fixed. “No clear difference” does not mean "
        f"that there is none. {target.note}"
    ).rstrip()
    if figures.against_rest.any():
        told += " A row with over half of the people is tested against the rest of the rows."
    if (number := int(compared.sum())) > 1:
        told += (
            f" Where nothing really differs, about {percent(1 - plan.confidence)} of comparisons "
            f"still come out higher or lower by chance, and this table makes {number:,}."
        )
    return told
