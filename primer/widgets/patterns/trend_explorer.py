"""Yearly rates with their intervals, and the later years against the earlier ones."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from primer import stats
from primer.charts import Axis, Plot
from primer.charts.xy import Layer, Line, Points, Whiskers, level_line, xy_plot
from primer.errors import InputError
from primer.formatting import fixed, typed
from primer.stats import Comparison, Estimate, Step
from primer.widgets import wording
from primer.widgets.adjustment.adjustment_wording import verdict
from primer.widgets.engine import Answer, Call, Confidence, Number, Per, Preset, Switch
from primer.widgets.engine.grid import Counts, Grid, GridExplorer, Place

_TEN_YEARS = tuple(map(str, range(1, 11)))
_BIRTHS = (9_800, 9_900, 10_000, 10_100, 10_000, 10_200, 10_100, 10_000, 9_900, 10_000)


def _invented(*cases: int) -> Counts:
    return Counts(_TEN_YEARS, (Place("Invented county", cases, _BIRTHS),), "cases", "births")


_TABLES = {
    "spike": _invented(5, 3, 6, 4, 7, 2, 5, 4, 3, 9),
    "rise": _invented(3, 4, 3, 5, 6, 5, 8, 7, 9, 10),
    "step": _invented(11, 9, 12, 10, 8, 21, 19, 23, 18, 22),
    "fhop": Counts(
        ("1998", "1999", "2000"), (Place("Area", (10, 8, 11), (200, 198, 203)),), "cases", "births"
    ),
}


class TrendExplorer(GridExplorer):
    """A rate over the years. For numbers of your own, oldest first:

    ``TrendExplorer(table={"Here": {2022: (4, 900), 2023: (7, 950), 2024: (5, 940)}})``
    """

    title = "A rate, year by year"

    table = Grid("Year", _TABLES)
    size = Number("Multiply every cell by", 1, (1, 2, 3, 4, 5, 10, 20, 50, 100), whole=True)
    intervals = Switch("Show the confidence intervals", True)
    per = Per(10_000)
    confidence = Confidence()

    presets = (
        *(
            Preset(name, "Invented numbers.", table=_TABLES[key], size=1, intervals=True)
            for key, name in (
                ("spike", "One alarming year"),
                ("rise", "A slow rise"),
                ("step", "A new test arrives in year 6"),
            )
        ),
        Preset(
            "Three years of low birth weight",
            "An example from McCandless and Oliva (2003), treated here as a rate.",
            table=_TABLES["fhop"],
            size=1,
            intervals=True,
            per=1_000,
        ),
    )

    def _explain(self) -> Answer:
        years, (place, *others) = self.table.groups, self.table.places
        if others or not place.events or len(years) < 2:
            raise InputError("The table needs one place's events and population, for 2+ years.")
        if 0 in place.population:
            year = years[place.population.index(0)]
            raise InputError(f"Year {year} needs a population above 0 to have a rate.")
        events, people = (np.multiply(each, self.size) for each in (place.events, place.population))
        options = {"per": self.per, "confidence": self.confidence}
        rates = stats.rate(events, people, **options)
        overall = stats.rate(events.sum(), people.sum(), **options)
        half = len(years) // 2
        late, early = slice(-half, None), slice(half)
        halves = [float(each[part].sum()) for part in (late, early) for each in (events, people)]
        call = Call(stats.rate_ratio, *halves, confidence=self.confidence)
        spans = _span(years[late]), _span(years[early])
        decimals = overall.decimals
        low, high = (fixed(each, decimals) for each in (rates.value.min(), rates.value.max()))
        spread = f"is {low}" if low == high else f"runs from {low} to {high}"
        return Answer(
            call=call,
            sentence=f"The yearly rate {spread}{overall.unit.words}. "
            + _compared(call.result, *spans),
            cautions=list(self._cautions(call.result, int(np.sum(events < wording.FEW_EVENTS)))),
            plots=[self._plot(rates, overall)],
            working=lambda: _steps(spans, halves, call.result),
        )

    def _cautions(self, ratio: Comparison, few: int) -> Iterator[str]:
        yield from ratio.notes
        if few:
            years = len(self.table.groups)
            which = "Every year has" if few == years else f"In {few} of {years} years there are"
            yield f"{which} fewer than {wording.FEW_EVENTS} events: interpret with caution."

    def _plot(self, rates: Estimate, overall: Estimate) -> Plot:
        years = self.table.groups
        spots = np.arange(len(years), dtype=float)
        x = Axis("Year", -0.5, len(years) - 0.5, ticks=dict(zip(spots, years, strict=True)))
        title = wording.axis_title(overall, self.table.event_name, self.table.population_name)
        y = self._axis(title, rates.high, name=f"{self.per}")
        decimals = overall.decimals
        told = [
            f"Year {year}: {fixed(value, decimals)}"
            + f" ({fixed(low, decimals)} to {fixed(high, decimals)})" * self.intervals
            for year, value, low, high in zip(
                years, rates.value, rates.low, rates.high, strict=True
            )
        ]
        layers: list[Layer] = [
            *level_line(x, overall.value, f"All years: {fixed(overall.value, decimals)}"),
            Line(spots, rates.value, "muted", width=1.5),
            Points(spots, rates.value, size=90, names=told),
        ]
        if self.intervals:
            layers.append(Whiskers(spots, rates.low, rates.high))
        return xy_plot(layers, x, y, f"{title}. {'; '.join(told)}.", height=230, right=130)


def _span(years: Sequence[str]) -> str:
    return f"year {years[0]}" if len(years) == 1 else f"years {years[0]} to {years[-1]}"


def _compared(ratio: Comparison, late: str, early: str) -> str:
    if math.isnan(ratio.value):
        return f"There were no events in {early} or in {late}, so there is no ratio."
    return (
        f"Comparing {late} with {early}, the rate ratio is {wording.stated(ratio)}: "
        f"the later rate is **{verdict(ratio)}**."
    )


def _steps(spans: Sequence[str], halves: Sequence[float], ratio: Comparison) -> Iterator[Step]:
    for group, span, events, people in zip(
        ("First", "Second"), spans, halves[::2], halves[1::2], strict=True
    ):
        yield Step(f"{group} group, {span}", numbers=f"{typed(events)} in {typed(people)}")
    yield from ratio.working
