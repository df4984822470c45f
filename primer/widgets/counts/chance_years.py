"""Simulated years in a county whose true rate never changes."""

from collections.abc import Iterator

import numpy as np

from primer import stats
from primer.charts import Axis
from primer.charts.xy import Line, Points, xy_plot
from primer.formatting import counted, fixed, plain, typed
from primer.stats import Step
from primer.stats.working import carried
from primer.widgets.counts import county_inputs
from primer.widgets.counts.county_inputs import NAME_MARGIN, PER, named_level
from primer.widgets.engine import Action, Answer, Call, Explorer, Number, Preset, steps

_YEARS = 20


class ChanceYears(Explorer):
    """Twenty invented years with one true rate: chance scatters the rates, bias shifts them."""

    title = "Twenty years in which nothing changes (simulated)"

    births = county_inputs.births_input(1_000, most=1e9)
    true_rate = county_inputs.true_rate_input()
    missed = Number("Deaths never recorded (%)", 0, steps(0, 50, 5), most=90)
    seed = Action("Simulate 20 new years", 1)

    presets = (
        *county_inputs.SOURCES_COUNTIES,
        Preset(
            "A state that misses 1 death in 5",
            "Invented numbers.",
            births=120_000,
            true_rate=8,
            missed=20,
        ),
    )

    def _explain(self) -> Answer:
        recorded_rate = self.true_rate * (100 - self.missed) / 100
        expected = county_inputs.expected_deaths(self.births, recorded_rate)
        deaths = Call(stats.simulate_counts, expected, repeats=_YEARS, seed=self.seed)
        call = Call(stats.rate, deaths, self.births, per=PER)
        counts, rates, years = deaths.result, call.result.value, np.arange(1, _YEARS + 1)
        decimals = 1 if np.ptp(rates) > 0.5 or not rates.any() else 2
        spread = f"{fixed(rates.min(), decimals)} to {fixed(rates.max(), decimals)} per 1,000"

        x = Axis("Year", 0, _YEARS + 0.5, ticks={float(each): str(each) for each in years[1::2]})
        y = self._axis("Deaths per 1,000 births", rates, [self.true_rate])
        layers = [
            *named_level(x, self.true_rate, "True rate", typed(self.true_rate)),
            Line(years, rates, width=1.5),
            Points(years, rates, names=[counted(each, "deaths") for each in counts]),
        ]
        yearly = ", ".join(map(typed, counts))
        # A lesson on bias still needs the average when nothing is missed.
        about_bias = self.missed or "missed" in (self._first or ())
        average = f" They average **{fixed(rates.mean())}**." if about_bias else ""
        description = f"Recorded deaths in each year: {yearly}."
        return Answer(
            call=call,
            sentence=f"The true rate is {typed(self.true_rate)} per 1,000 in every year. "
            f"The records show **{typed(counts.min())} to {typed(counts.max())} deaths** a year, "
            f"and rates from **{spread}**.{average}",
            cautions=list(self._cautions(recorded_rate)),
            plots=[xy_plot(layers, x, y, description, height=240, right=NAME_MARGIN)],
            working=lambda: self._steps(recorded_rate, expected, counts.max(), rates.max()),
        )

    def _cautions(self, recorded_rate: float) -> Iterator[str]:
        if self.missed:
            yield (
                f"This is bias. With {typed(self.missed)}% of deaths never recorded, the rates "
                f"scatter around {plain(recorded_rate, 3)}, not {typed(self.true_rate)}. "
                "More births will not mend that."
            )

    def _steps(self, rate: float, expected: float, most: float, highest: float) -> Iterator[Step]:
        births = typed(self.births)
        if self.missed:
            numbers = f"{typed(self.true_rate)} × {typed(100 - self.missed)} ÷ 100"
            yield Step("Rate that reaches the records", "true rate × share recorded", numbers, rate)
        numbers = f"{births} × {carried(rate)} ÷ 1,000"
        yield Step("Average deaths recorded a year", "births × rate ÷ 1,000", numbers, expected)
        yield Step("Each year's count is drawn by chance around that average (a Poisson count)")
        numbers = f"{typed(most)} ÷ {births} × 1,000"
        yield Step("Rate in the highest year", "deaths ÷ births × 1,000", numbers, highest)
