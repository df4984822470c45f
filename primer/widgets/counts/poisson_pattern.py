"""Simulated years pile up into the shape of the Poisson chances."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from primer import stats
from primer.charts import Plot
from primer.charts.xy import Band, Bars, Label, Layer, Line, Points, xy_plot
from primer.formatting import counted, plain, typed
from primer.stats import Step
from primer.stats.inputs import Floats
from primer.stats.sampling import CountPattern
from primer.widgets import wording
from primer.widgets.counts import county_inputs
from primer.widgets.engine import Action, Answer, Call, Count, Explorer, Number, ladder, steps


class PoissonPattern(Explorer):
    """Invented years stacked by their count, under the chances of the Poisson pattern.

    ``result`` holds the simulated counts. ``usual`` is the lowest and the highest usual count:
    no more than 2.5% of years fall beyond each.
    """

    title = "Simulated years (bars) and the Poisson chances (dots)"

    years = Number("Years simulated", 200, steps(1, 10) + ladder(10, 5_000), whole=True)
    births = county_inputs.births_input(2_500, top=10_000, most=1e7)
    events = Count("A bad year's deaths", 30, top=200, most=1e7, whole=True)
    true_rate = county_inputs.true_rate_input()
    seed = Action("Simulate again", 1)

    presets = county_inputs.SOURCES_COUNTIES

    @property
    def usual(self) -> tuple[int, int]:
        """The counts between which at least 95% of years fall."""
        return CountPattern(county_inputs.expected_deaths(self.births, self.true_rate)).usual()

    def _explain(self) -> Answer:
        expected = county_inputs.expected_deaths(self.births, self.true_rate)
        pattern = CountPattern(expected)
        deaths = Call(stats.simulate_counts, expected, repeats=int(self.years), seed=self.seed)
        low, high = pattern.usual()
        usual = f"{typed(low)} to {typed(high)} deaths" if high > low else counted(low, "deaths")
        inside, above = pattern.between(low, high), pattern.at_least(self.events)
        bad = int(np.sum(deaths.result >= self.events))
        return Answer(
            call=deaths,
            sentence=f"With an expected count of {plain(expected, 4)}, {wording.share(inside)} of "
            f"years have **{usual}** (shaded). A count of {typed(self.events)} or more comes in "
            f"{wording.share(above) if self.events else '100%'} of years: here, in {bad:,} of "
            f"{typed(self.years)}.",
            plots=[self._plot(pattern, deaths.result)],
            working=lambda: self._steps(pattern),
        )

    def _plot(self, pattern: CountPattern, deaths: Floats) -> Plot:
        edges = pattern.bin_edges(through=self.events)
        middles, width = (edges[1:] + edges[:-1]) / 2, 0.85 * (edges[1] - edges[0])
        stacked, _ = np.histogram(np.clip(deaths, edges[0], edges[-1]), edges)
        foreseen = self.years * np.diff(pattern.at_most(edges))
        x = self._axis("Deaths in a year", [edges[-1] / 1.1], name="x", whole=True)
        x = replace(x, low=-0.5)
        y = self._axis("Years", 1.2 * stacked, 1.2 * foreseen, whole=True)
        bad = middles >= self.events
        (low, high), top = pattern.usual(), 0.85 * y.high
        layers: list[Layer] = [
            Band([low - 0.5, high + 0.5], 0, top),
            Bars(middles[~bad], stacked[~bad], width=width),
            Bars(middles[bad], stacked[bad], "alert", width=width),
            Line(middles, foreseen, "ink", width=1),
            Points(middles, foreseen, "ink", size=12 if x.high <= 100 else 3),
        ]
        if self.events <= x.high:
            cut, name = self.events - 0.5, f"{typed(self.events)} or more"
            layers.append(Line(cut, [0, top], "alert", width=1.5))
            late = cut > 0.65 * x.high
            layers.append(Label(cut, top, name, "right" if late else "left", dx=-5 if late else 5))
        description = (
            f"A histogram of {counted(self.years, 'simulated years')}, whose counts run from "
            f"{typed(deaths.min())} to {typed(deaths.max())}, under the Poisson chances."
        )
        return xy_plot(layers, x, y, description, height=220)

    def _steps(self, pattern: CountPattern) -> Iterator[Step]:
        numbers = f"{typed(self.births)} × {typed(self.true_rate)} ÷ 1,000"
        yield Step("Expected count", "births × true rate ÷ 1,000", numbers, pattern.expected)
        yield Step("Typical stray", "√expected count", f"√{typed(pattern.expected)}", pattern.stray)
        low, high = pattern.usual()
        label = f"Add up the Poisson chances of the counts {typed(low)} to {typed(high)}"
        yield Step(label, value=pattern.between(low, high))
