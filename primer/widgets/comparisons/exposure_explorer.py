"""How much of a population's burden goes with an exposure, by how common the exposure is."""

from collections.abc import Iterator

from primer import stats
from primer.charts import Axis, Interval, Plot, interval_plot
from primer.charts.xy import Bars, Label, Layer, xy_plot
from primer.formatting import plain, typed
from primer.stats import Figure, Step
from primer.stats.working import carried
from primer.widgets.comparisons import comparison_inputs
from primer.widgets.engine import Answer, Call, Count, Explorer, Number, Preset, ladder, steps

_HEIGHT = 180
_LABEL_GAP = 38


class ExposureExplorer(Explorer):
    """The population attributable fraction, drawn as the share of an area."""

    title = "A strong exposure, or a common one?"

    exposed = Number("People exposed (%)", 15.8, (0, 0.1, 0.5, *steps(1, 20), *steps(25, 100, 5)))
    ratio = Number("Relative risk", 1.55, (*steps(1, 3, 0.1), *ladder(3, 20)), most=1_000)
    cases = Count("All cases in the population", 62, least=1, whole=True)
    focus = comparison_inputs.Focus(share="the fraction on a scale of its own, as a second chart")

    presets = (
        Preset(
            "Smoking and low birth weight",
            "An example from McCandless and Oliva (2003).",
            exposed=15.8,
            ratio=1.55,
            cases=62,
        ),
        Preset("Rare but strong", "Invented numbers.", exposed=1, ratio=10, cases=200),
        Preset("Common but weak", "Invented numbers.", exposed=60, ratio=1.5, cases=200),
    )

    def _explain(self) -> Answer:
        call = Call(stats.attributable_fraction_from_ratio, self.exposed, self.ratio)
        fraction = call.result
        extra = self.cases * fraction.value / 100
        if not self.exposed:
            sentence = "Nobody is exposed, so **no cases** are attributable to the exposure."
        elif self.ratio == 1:
            sentence = (
                "The exposure does not change the risk, so **no cases** are attributable to it."
            )
        else:
            sentence = (
                f"With {typed(self.exposed)}% of people exposed, at {typed(self.ratio)} times the "
                f"risk, **{fraction.value_text()} of all cases** are attributable to the exposure: "
                f"about {plain(extra, 1)} of the {typed(self.cases)}."
            )
        return Answer(
            call=call,
            sentence=sentence,
            cautions=["This takes the relative risk as known, and the exposure as its cause."]
            if extra
            else [],
            plots=[self._plot(fraction), *([_share_plot(fraction)] if self.focus else [])],
            working=lambda: self._steps(fraction, extra),
        )

    def _plot(self, fraction: Figure) -> Plot:
        """People across and risk upward, so that area is cases."""
        x = Axis("People, with the exposed at the right", 0, 100, sign="%")
        y = self._axis("Risk (unexposed = 1)", [self.ratio])
        start = 100 - self.exposed
        usual = 0.5
        # The two labels keep apart however thin the lower block is drawn.
        added = max((1 + self.ratio) / 2, usual + y.high * _LABEL_GAP / _HEIGHT)
        layers: list[Layer] = [
            Bars([start / 2], [1], "muted", width=start),
            Bars([start + self.exposed / 2], [1], "main", width=self.exposed),
            Bars([start + self.exposed / 2], [self.ratio], "alert", width=self.exposed, base=1),
            Label(100, usual, "Would occur", dy=-22),
            Label(100, usual, "anyway", dy=-6),
            Label(100, added, "Attributable", dy=-22, strong=True),
            Label(100, added, fraction.value_text(), dy=-6, strong=True),
        ]
        told = (
            f"Area stands for cases. The exposed, {typed(self.exposed)}% of people, have "
            f"{typed(self.ratio)} times the risk. The part above the unexposed risk is "
            f"{fraction.value_text()} of the area."
        )
        return xy_plot(layers, x, y, told, height=_HEIGHT, right=92)

    def _steps(self, fraction: Figure, extra: float) -> Iterator[Step]:
        yield from fraction.working
        numbers = f"{typed(self.cases)} × {carried(fraction.value)} ÷ 100"
        yield Step("Attributable cases", "all cases × that percentage ÷ 100", numbers, extra)


def _share_plot(fraction: Figure) -> Plot:
    row = Interval(
        "Attributable", fraction.value, 0, fraction.value, fraction.value_text(), "alert"
    )
    plot = interval_plot([row], Axis("Share of all cases", 0, 100, sign="%"))
    return comparison_inputs.compact(plot, 22)
