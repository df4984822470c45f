"""The rates that chance can give, under the normal curve that stands in for them."""

from collections.abc import Iterator

import numpy as np

from primer import stats
from primer.charts import Axis, Plot
from primer.charts.xy import Bars, Label, Layer, Line, xy_plot
from primer.formatting import percent, plain, typed
from primer.stats import Estimate, Step
from primer.stats.sampling import CountPattern
from primer.stats.working import margin_steps, z_step
from primer.widgets import wording
from primer.widgets.counts import county_inputs
from primer.widgets.counts.county_inputs import PER
from primer.widgets.engine import Answer, Call, Confidence, Explorer

_CURVE_POINTS = 81


class BellCurve(Explorer):
    """The chance of each observed rate around a true one, and the bell that approximates it.

    ``result`` has the true rate as its value, and limits z standard errors to each side.
    """

    title = "Where observed rates land, and the bell"

    births = county_inputs.births_input(12_500)
    true_rate = county_inputs.true_rate_input()
    confidence = Confidence()

    presets = county_inputs.SOURCES_COUNTIES

    def _explain(self) -> Answer:
        expected = county_inputs.expected_deaths(self.births, self.true_rate)
        options = {"per": PER, "method": "wald", "confidence": self.confidence}
        call = Call(stats.rate, expected, self.births, **options)
        middle, pattern = call.result, CountPattern(expected)
        counts = stats.count(expected, method="wald", confidence=self.confidence)
        inside = wording.share(pattern.between(counts.low, counts.high))
        spills = "The bell spills below zero, so it does not suit so few deaths."
        return Answer(
            call=call,
            sentence=f"With an expected count of {plain(expected, 4)}, the bell puts "
            f"{percent(self.confidence)} of years from **{middle.limits_text()} per 1,000**. "
            f"By the Poisson chances, {inside} land there.",
            cautions=[spills] if middle.low < 0 else [],
            plots=[self._plot(pattern, middle)],
            working=lambda: self._steps(expected, middle),
        )

    def _plot(self, pattern: CountPattern, middle: Estimate) -> Plot:
        edges = pattern.bin_edges()
        counts, width = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
        chances = 100 * np.diff(pattern.at_most(edges))
        along = pattern.expected + pattern.stray * np.linspace(-4, 4, _CURVE_POINTS)
        bell = 100 * width * pattern.bell(along)
        one = stats.rate(1, self.births, per=PER).value
        # Centered on the true rate, since 0 may lie very far away.
        reach = self._axis("", [3.6 * one * pattern.stray], name="x").high
        x = Axis("Observed deaths per 1,000 births", middle.value - reach, middle.value + reach)
        y = Axis("Chance", 0, 1.25 * max(chances.max(), bell.max()), sign="%")
        rates, curve = one * counts, one * along
        inside = (middle.low <= rates) & (rates <= middle.high)
        outside = ~inside & (x.low < rates) & (rates < x.high)
        in_sight = (x.low <= curve) & (curve <= x.high)
        layers: list[Layer] = [
            Bars(rates[inside], chances[inside], width=0.85 * one * width),
            Bars(rates[outside], chances[outside], "muted", width=0.85 * one * width),
            Line(curve[in_sight], bell[in_sight], "ink", width=2),
            *(Line(end, [0, 0.6 * y.high], "ink", width=1) for end in (middle.low, middle.high)),
        ]
        z = plain(stats.z_value(confidence=self.confidence), 3)
        layers.append(Label(middle.low, 0.6 * y.high, f"−{z} SE", "right", dx=-4))
        layers.append(Label(middle.high, 0.6 * y.high, f"+{z} SE", dx=4))
        description = (
            f"Bars give the chance of each rate around {typed(self.true_rate)}, under the normal "
            f"curve. Upright lines mark {middle.limits_text()}."
        )
        return xy_plot(layers, x, y, description, height=210)

    def _steps(self, expected: float, middle: Estimate) -> Iterator[Step]:
        rate, z = typed(self.true_rate), stats.z_value(confidence=self.confidence)
        numbers = f"{typed(self.births)} × {rate} ÷ 1,000"
        yield Step("Expected count", "births × true rate ÷ 1,000", numbers, expected)
        error = (middle.high - middle.value) / z
        yield Step(
            "Standard error", "rate ÷ √expected count", f"{rate} ÷ √{typed(expected)}", error
        )
        yield z_step(z, self.confidence)
        yield from margin_steps("rate", self.true_rate, error, z)
