"""Phrases that several widgets use."""

import math
from collections.abc import Iterable

from primer.charts import Interval
from primer.formatting import counted, listed, percent, typed
from primer.stats import Estimate
from primer.stats.notes import FEW_EVENTS as FEW_EVENTS

# A shortfall in coverage smaller than this is not worth a warning.
_TOLERANCE = 0.01


def stated(result: Estimate) -> str:
    """``**9.7 per 1,000** (95% CI 3.9 to 20.0)``."""
    if math.isnan(result.value):
        return "**no result**"
    value = result.value_text()
    return f"**{value}**{result.text().removeprefix(value)}"


def figure_and_limits(result: Estimate) -> str:
    """``9.7 (3.9 to 20.0)``, for a chart whose axis gives the unit."""
    return f"{result.value_text().removesuffix(result.unit.words)} ({result.limits_text()})"


def share(chance: float) -> str:
    """``87.0%``. A chance that would round to none or all is not written so."""
    if chance >= 0.9995:
        return "over 99.9%"
    return "under 0.1%" if chance < 0.0005 else percent(chance, 1)


def shortfall(coverage: float, confidence: float) -> list[str]:
    """A caution, if a method holds the truth clearly less often than it promises."""
    if coverage >= confidence - _TOLERANCE:
        return []
    missed, claimed = share(1 - coverage), percent(1 - confidence)
    return [f"It misses {missed} of the time, though it claims to miss only {claimed}."]


def events_in(events: float, population: float, event_name: str, population_name: str) -> str:
    """``7 deaths in 722 births``, or ``7 events in a population of 722``."""
    if population_name:
        return f"{counted(events, event_name)} in {counted(population, population_name)}"
    return f"{counted(events, event_name)} in a population of {typed(population)}"


def small_number_cautions(result: Estimate, events: float, measure: str = "rate") -> list[str]:
    """The result's own notes, then what its few events mean for a reader."""
    if events == 0:
        own = [f"No events were seen, but that does not mean that the true {measure} is 0."]
    elif events >= FEW_EVENTS:
        own = []
    elif result.width > result.value:
        own = [f"The interval is wider than the {measure} itself: interpret with caution."]
    else:
        own = [f"The {measure} rests on fewer than {FEW_EVENTS} events: interpret with caution."]
    return [*result.notes, *own]


def impossible_rows(rows: Iterable[Interval], most: float = math.inf) -> list[str]:
    """A caution that names the other methods whose limits cannot be.

    The chosen method, whose row is strong, has its result's own notes for that.
    """
    others = [row for row in rows if not row.strong]
    faults = {
        "A lower limit below zero is impossible": [row for row in others if row.low < 0],
        "An upper limit above the whole is impossible": [row for row in others if row.high > most],
    }
    return [
        f"{fault}: {listed(f'{row.label} gives {row.text}' for row in found)}."
        for fault, found in faults.items()
        if found
    ]


def axis_title(result: Estimate, event_name: str, population_name: str = "") -> str:
    """``Deaths per 1,000 births``."""
    title = f"{event_name} {result.unit.label} {population_name if result.unit.words else ''}"
    return (title[:1].upper() + title[1:]).strip()
