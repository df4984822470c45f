"""The interval for a mean, with t and with z."""

from collections.abc import Iterator

from primer import stats
from primer.charts import Axis, Interval, interval_plot
from primer.formatting import counted, fixed, typed
from primer.stats import Estimate
from primer.widgets import wording
from primer.widgets.engine import (
    Answer,
    Call,
    Confidence,
    Count,
    Explorer,
    Number,
    Preset,
    ladder,
)

_SMALL_SAMPLE = 30
_UTAH = "Invented birth weights in grams, at a sample size for which Utah IBIS-PH quotes t."


class MeanExplorer(Explorer):
    """A sample's mean with its interval by t, beside the narrower one by z."""

    title = "A mean and its confidence interval"

    mean = Number("Mean", 3_300, ladder(1, 10_000), least=-1e9, most=1e9)
    standard_deviation = Number("Standard deviation", 500, ladder(1, 2_000), least=0.001, most=1e9)
    total = Count("Sample size", 20, least=2, most=1e9, whole=True)
    confidence = Confidence()

    presets = (
        *(
            Preset(f"{size} birth weights", _UTAH, mean=3_300, standard_deviation=500, total=size)
            for size in (10, 20, 30)
        ),
        Preset(
            "Ages of 200 mothers", "Invented numbers.", mean=28.4, standard_deviation=6, total=200
        ),
    )

    def _explain(self) -> Answer:
        numbers, level = (self.mean, self.standard_deviation, self.total), self.confidence
        call = Call(stats.mean_from_summary, *numbers, confidence=level)
        result = call.result
        by_z = stats.mean_from_summary(*numbers, method="wald", confidence=level)
        t = fixed(stats.t_value(self.total - 1, confidence=level), 3)
        z = fixed(stats.z_value(confidence=level), 3)
        rows = [
            Interval.of(f"With t = {t}", result, strong=True),
            Interval.of(f"With z = {z}", by_z, tone="muted"),
        ]
        # The axis is centered on the mean, since 0 may lie very far away.
        reach = self._axis("", [result.width / 2]).high
        axis = Axis("Mean, in the measurement's own units", self.mean - reach, self.mean + reach)
        freedom = counted(self.total - 1, "degrees")
        return Answer(
            call=call,
            sentence=f"The mean of {typed(self.total)} values is {wording.stated(result)}. "
            f"With {freedom} of freedom, the limits lie {t} standard errors each way.",
            cautions=[*result.notes, *self._cautions(result)],
            plots=[interval_plot(rows, axis)],
        )

    def _cautions(self, result: Estimate) -> Iterator[str]:
        if self.total < _SMALL_SAMPLE:
            yield (
                f"With fewer than {_SMALL_SAMPLE} values, trust this interval only if the "
                "measurement is roughly bell-shaped, with no extreme values."
            )
        if result.low < 0 <= result.value:
            yield (
                "The lower limit is negative. If the measurement cannot be, this method does not "
                "suit these numbers."
            )
