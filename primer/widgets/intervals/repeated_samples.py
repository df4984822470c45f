"""What "95% confidence" means: many intervals, and the share that hold the truth."""

from collections.abc import Iterator

import numpy as np

from primer import stats
from primer.charts import Axis, Plot
from primer.charts.xy import Layer, Line, Points, Whiskers, xy_plot
from primer.formatting import percent, typed
from primer.stats import Estimate, Step
from primer.stats.inputs import Mask
from primer.widgets.counts import county_inputs
from primer.widgets.counts.county_inputs import NAME_MARGIN, PER, named_level
from primer.widgets.engine import (
    Action,
    Answer,
    Call,
    Confidence,
    Explorer,
    MethodChoice,
    Number,
    ladder,
    steps,
)

_DRAWN = 50
_CURVE_POINTS = 120


class RepeatedSamples(Explorer):
    """Invented years from one true rate, each with its interval, and the running coverage.

    ``percent_held`` is the percentage of the intervals that hold the true rate.
    """

    title = "Many years, many intervals (simulated)"

    years = Number("Years simulated", 50, steps(1, 50) + ladder(50, 5_000), whole=True)
    births = county_inputs.births_input(2_500)
    true_rate = county_inputs.true_rate_input()
    confidence = Confidence()
    method = MethodChoice(stats.rate)
    seed = Action("Simulate again", 1)

    presets = county_inputs.SOURCES_COUNTIES[::-1]

    @property
    def percent_held(self) -> float:
        """The percentage of the simulated intervals that hold the true rate."""
        return np.nan if self.result is None else 100 * float(self._holds(self.result).mean())

    def _holds(self, result: Estimate) -> Mask:
        return np.asarray((result.low <= self.true_rate) & (self.true_rate <= result.high))

    def _explain(self) -> Answer:
        expected = county_inputs.expected_deaths(self.births, self.true_rate)
        options = {"method": self.method, "confidence": self.confidence}
        deaths = Call(stats.simulate_counts, expected, repeats=int(self.years), seed=self.seed)
        call = Call(stats.rate, deaths, self.births, per=PER, **options)
        holds = self._holds(call.result)
        long_run = stats.count_coverage(expected, **options)
        held = int(holds.sum())
        intervals = "interval" if self.years == 1 else "intervals"
        hold = "holds" if held == 1 else "hold"
        return Answer(
            call=call,
            sentence=f"**{held:,} of {typed(self.years)}** {intervals} "
            f"({percent(holds.mean(), 1)}) {hold} the true rate. In the long run, this method's "
            f"{percent(self.confidence)} intervals would hold it {percent(long_run, 1)} "
            "of the time.",
            cautions=call.result.notes,
            plots=[self._intervals(call.result, holds), self._running_share(holds)],
            working=lambda: self._steps(call.result, held),
        )

    def _intervals(self, result: Estimate, holds: Mask) -> Plot:
        first = max(len(holds) - _DRAWN, 0)
        years, holds, shown = np.arange(first, len(holds)) + 1, holds[first:], result[first:]
        x = Axis("Year (◆ marks a miss)", first, first + _DRAWN + 1, whole=True)
        y = self._axis("Deaths per 1,000", shown.low, shown.high, [self.true_rate])
        layers: list[Layer] = [
            Whiskers(years[holds], shown.low[holds], shown.high[holds], width=2),
            Points(years[holds], shown.value[holds], size=20),
            Whiskers(years[~holds], shown.low[~holds], shown.high[~holds], "alert", width=4),
            Points(years[~holds], shown.value[~holds], "alert", size=130),
            *named_level(x, self.true_rate, "True rate", typed(self.true_rate)),
        ]
        misses = ", ".join(map(str, years[~holds])) or "none"
        description = f"Intervals for years {first + 1} to {years[-1]}. Years that miss: {misses}."
        return xy_plot(layers, x, y, description, height=160, right=NAME_MARGIN)

    def _running_share(self, holds: Mask) -> Plot:
        so_far = np.arange(1, len(holds) + 1)
        share = 100 * np.cumsum(holds) / so_far
        drawn = np.unique(np.linspace(0, len(holds) - 1, _CURVE_POINTS).round().astype(int))
        x = Axis("Years so far", 0, max(len(holds), _DRAWN), whole=True)
        ticks = (0, 50, 100) if share[drawn].min() < 60 else (60, 80, 100)
        y = Axis("Held", ticks[0], 100, ticks={at: f"{at}%" for at in ticks})
        layers: list[Layer] = [
            *named_level(x, 100 * self.confidence, "Stated", percent(self.confidence)),
            Line(so_far[drawn], share[drawn]),
            Points(so_far[-1], share[-1]),
        ]
        description = f"The running share that held the truth ends at {percent(holds.mean(), 1)}."
        return xy_plot(layers, x, y, description, height=90, right=NAME_MARGIN)

    def _steps(self, result: Estimate, held: int) -> Iterator[Step]:
        latest = result[-1]
        yield Step(f"The latest year's count, drawn by chance, is {typed(latest.inputs['events'])}")
        yield from latest.working
        numbers = f"{held:,} ÷ {typed(self.years)}"
        yield Step(
            "Share of all the intervals that held", "held ÷ years", numbers, held / len(result)
        )
