"""What the widgets about age have in common."""

import math
from collections.abc import Mapping, Sequence

from primer.charts import Interval
from primer.charts.style import Tone
from primer.formatting import fixed
from primer.stats import Estimate
from primer.widgets.engine import Number, steps

# Two wide groups keep the arithmetic in sight.
TWO_AGES = ("0-64", "65+")
TOWNS: dict[str, Tone] = {"A": "alert", "B": "main"}
PER = 1_000


class OlderShare(Number):
    """The percentage of a place's people who are 65 or over."""

    def __init__(self, place: str, default: float) -> None:
        super().__init__(f"{place}: aged 65+ (%)", default, steps(1, 60), most=99)


def by_age(
    population: float, older: float, rates: tuple[float, float]
) -> tuple[list[float], list[float]]:
    """Deaths and people in ``TWO_AGES``, from the percentage older and the rates per 1,000."""
    people = [round(population * share / 100, 9) for share in (100 - older, older)]
    deaths = [round(n * rate / PER, 9) for n, rate in zip(people, rates, strict=True)]
    return deaths, people


def with_limits(result: Estimate, decimals: int | None = None) -> str:
    """``9.7 (3.9 to 20.0)``, for a chart whose axis gives the unit."""
    if math.isnan(result.value):
        return "no result"
    value = fixed(result.value, result.decimals if decimals is None else decimals)
    return f"{value} ({result.limits_text(decimals)})"


def town_rows(kinds: Mapping[str, Sequence[Estimate]], decimals: int) -> list[Interval]:
    """For each kind of figure, a row for each of ``TOWNS``."""
    return [
        Interval.of(f"{kind}: {town}", result, text=with_limits(result, decimals), tone=tone)
        for kind, results in kinds.items()
        for (town, tone), result in zip(TOWNS.items(), results, strict=True)
    ]
