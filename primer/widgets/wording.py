"""Phrases that several widgets use."""

import math

from primer.formatting import counted, typed
from primer.stats import Estimate
from primer.stats.notes import FEW_EVENTS as FEW_EVENTS


def stated(result: Estimate) -> str:
    """``**9.7 per 1,000** (95% CI 3.9 to 20.0)``."""
    if math.isnan(result.value):
        return "**no result**"
    value = result.value_text()
    return f"**{value}**{result.text().removeprefix(value)}"


def figure_and_limits(result: Estimate) -> str:
    """``9.7 (3.9 to 20.0)``, for a chart whose axis gives the unit."""
    return f"{result.value_text().removesuffix(result.unit.words)} ({result.limits_text()})"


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


def axis_title(result: Estimate, event_name: str, population_name: str = "") -> str:
    """``Deaths per 1,000 births``."""
    title = f"{event_name} {result.unit.label} {population_name if result.unit.words else ''}"
    return (title[:1].upper() + title[1:]).strip()
