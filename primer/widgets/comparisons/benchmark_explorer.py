"""One rate or percentage against a benchmark that is taken as fixed."""

import math
from collections.abc import Collection
from dataclasses import replace

from primer import stats
from primer.charts import Interval, Plot, interval_plot
from primer.errors import InputError
from primer.formatting import typed
from primer.stats import Comparison, Estimate
from primer.widgets import wording
from primer.widgets.comparisons import comparison_inputs
from primer.widgets.engine import (
    Answer,
    Call,
    Choice,
    Confidence,
    Count,
    Denominator,
    Explorer,
    MethodChoice,
    Number,
    Per,
    Preset,
    ladder,
    steps,
)

_SCALES = {"difference": stats.benchmark_difference, "ratio": stats.benchmark_ratio}
_PER_1000 = {"measure": "rate", "per": 1_000, "rate_method": "exact"}
_ROW_HEIGHT = 44


class BenchmarkExplorer(Explorer):
    """A figure's interval against a fixed benchmark, and its difference from it or ratio to it."""

    title = "One figure against a fixed benchmark"

    events = Count("Events", 7)
    population = Denominator("Denominator", 722)
    benchmark = Number(
        "Benchmark", 6, (0.1, 0.2, 0.5, *steps(1, 30), *ladder(30, 1_000)), least=1e-6, most=1e9
    )
    scale = Choice("Compare by", {"difference": "Difference", "ratio": "Ratio"})
    measure = comparison_inputs.MeasureChoice()
    per = Per(1_000)
    confidence = Confidence()
    rate_method = MethodChoice(stats.rate)
    proportion_method = MethodChoice(stats.proportion)

    presets = (
        Preset(
            "7 per 1,000 against 6",
            "Infant death rates from McCandless and Oliva (2003). The counts are invented.",
            events=70,
            population=10_000,
            benchmark=6,
            **_PER_1000,
        ),
        Preset(
            "12% against 6%",
            "Percentages from McCandless and Oliva (2003). The counts are invented to fit them.",
            events=54,
            population=450,
            benchmark=6,
            measure="proportion",
            proportion_method="wald",
            scale="ratio",
        ),
        Preset(
            "Robeson County against its state",
            "Sudden infant deaths and births in North Carolina, 1974-78, from Cressie (1991).",
            events=31,
            population=7_889,
            benchmark=2.02,
            **_PER_1000,
        ),
    )

    def _unused(self) -> Collection[str]:
        return ["proportion_method"] if self.measure == "rate" else ["per", "rate_method"]

    def _explain(self) -> Answer:
        method = self.rate_method
        if self.measure != "rate":
            method = self.proportion_method
            comparison_inputs.check_part(self.events, self.population)
            if self.benchmark >= 100:
                raise InputError("For a percentage, “Benchmark” must be under 100.")
        numbers = (self.measure, self.events, self.population, self.per)
        figure = comparison_inputs.figure(*numbers, method=method, confidence=self.confidence)
        if math.isnan(figure.result.low):
            raise InputError(" ".join(figure.result.notes))
        call = Call(_SCALES[self.scale], figure, self.benchmark)
        own, compared, word = figure.result, call.result, comparison_inputs.word_for(self.measure)
        decimals = comparison_inputs.decimals_beside(own, self.benchmark)
        benchmark = typed(self.benchmark) + own.unit.sign
        if compared.significant:
            side = "higher" if compared.value > compared.null else "lower"
            verdict = f"outside the interval, so the {word} is **significantly {side}**"
        else:
            verdict = f"inside the interval, so the {word} is **not significantly different**"
        cautions = wording.small_number_cautions(own, self.events, word)
        return Answer(
            call=call,
            sentence=f"The {word} is {own.text(decimals)}. The benchmark of {benchmark} lies "
            f"{verdict}. The {self.scale} is {wording.stated(compared)}.",
            cautions=cautions if compared.significant else [*cautions, comparison_inputs.NOT_SHOWN],
            plots=self._plots(own, compared, own.limits_text(decimals), benchmark),
        )

    def _plots(self, own: Estimate, compared: Comparison, limits: str, mark: str) -> list[Plot]:
        word = comparison_inputs.word_for(self.measure)
        axis = comparison_inputs.figure_axis(self._axis, own, [own.low, own.high, self.benchmark])
        row = Interval.of(word.capitalize(), own, text=limits, strong=True)
        above = interval_plot([row], axis, reference=(self.benchmark, f"Benchmark: {mark}"))

        # The second axis is the first one relabeled, so the two bars and dashed lines coincide.
        if self.scale == "ratio":
            title = f"{word.capitalize()} ÷ benchmark"
            low, high = axis.low / self.benchmark, axis.high / self.benchmark
        else:
            title = f"{word.capitalize()} − benchmark ({compared.unit.label or 'per 1'})"
            low, high = axis.low - self.benchmark, axis.high - self.benchmark
        below = interval_plot(
            [Interval.of(self.scale.capitalize(), compared, tone="other", strong=True)],
            replace(axis, title=title, low=low, high=high, sign=""),
            reference=(compared.null, f"No difference: {typed(compared.null)}"),
        )
        return [
            replace(plot, height=_ROW_HEIGHT) for plot in comparison_inputs.aligned([above, below])
        ]
