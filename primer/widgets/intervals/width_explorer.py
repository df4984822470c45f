"""Four times the events halves the width."""

from collections.abc import Iterator

from primer import stats
from primer.charts import Interval, interval_plot
from primer.formatting import counted, fixed, percent, plain
from primer.stats import Estimate, Step
from primer.widgets import wording
from primer.widgets.engine import (
    Answer,
    Call,
    Confidence,
    Count,
    Denominator,
    Explorer,
    Per,
    Preset,
)

_TIMES = (1, 4, 16, 64)


class WidthExplorer(Explorer):
    """One rate measured with 1, 4, 16 and 64 times the data."""

    title = "The same rate, from more and more events"

    events = Count("Events", 20, least=1)
    population = Denominator("Population", 1_900)
    per = Per(1_000)
    confidence = Confidence()

    presets = (
        Preset(
            "20 infant deaths in 1,900 births",
            "An example from Buescher (2008).",
            events=20,
            population=1_900,
            per=1_000,
        ),
        Preset(
            "7 infant deaths in 722 births",
            "An example from Utah IBIS-PH.",
            events=7,
            population=722,
            per=1_000,
        ),
        Preset(
            "The same 7 events among a million",
            "Invented numbers.",
            events=7,
            population=1_000_000,
            per=100_000,
        ),
    )

    def _explain(self) -> Answer:
        options = {"per": self.per, "confidence": self.confidence}
        call = Call(stats.rate, self.events, self.population, **options)
        own = call.result
        more = [stats.rate(k * self.events, k * self.population, **options) for k in _TIMES[1:]]
        rows = [
            Interval.of(
                counted(each.inputs["events"], "events"),
                each,
                text=f"width {fixed(each.width, own.decimals)}",
                tone="main" if each is own else "muted",
                strong=each is own,
            )
            for each in (own, *more)
        ]
        axis = self._axis(wording.axis_title(own, "events"), [own.high])
        return Answer(
            call=call,
            sentence=f"The rate is {wording.stated(own)}. The interval's width is "
            f"**{percent(own.width / own.value, 0)} of the rate**. With four times the events at "
            f"the same rate, it would be {percent(more[0].width / own.value, 0)}.",
            cautions=wording.small_number_cautions(own, self.events),
            plots=[interval_plot(rows, axis)],
            working=lambda: _steps(own),
        )


def _steps(result: Estimate) -> Iterator[Step]:
    yield from result.working
    numbers = f"{plain(result.high)} − {plain(result.low)}"
    yield Step("Width", "upper limit − lower limit", numbers, result.width)
    numbers = f"{plain(result.width)} ÷ {plain(result.value)} × 100"
    share = 100 * result.width / result.value
    yield Step("Width as a percentage of the rate", "width ÷ rate × 100", numbers, share)
