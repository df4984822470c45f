"""A withheld count, worked back from the rate and the denominator that were printed."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from primer import stats
from primer.charts import Interval, interval_plot
from primer.formatting import counted, fixed, typed
from primer.parsing import read_number
from primer.stats import Step
from primer.widgets.engine import Answer, Call, Count, Denominator, Explorer, Per, Preset

_MOST = 1e8


class HiddenCount(Explorer):
    """Which counts a reader could work back to, from a rate printed to one decimal."""

    title = "What a printed rate gives away"

    events = Count("Withheld count", 4, top=20, most=1_000, whole=True)
    population = Denominator("Denominator", 1_290, bottom=100, top=1e6, most=_MOST, whole=True)
    per = Per(1_000)

    presets = (
        Preset("A small county", "Invented numbers.", events=4, population=1_290, per=1_000),
        Preset("A large city", "Invented numbers.", events=4, population=60_000, per=1_000),
    )

    def _explain(self) -> Answer:
        call = Call(stats.rate, self.events, self.population, per=self.per)
        printed = fixed(call.result.value)
        least, most = self._counts_that_print_as(printed)
        span = typed(least) if least == most else f"{typed(least)} to {typed(most)}"
        found = (
            f"can only be **{counted(least, 'events')}**. The count is given away"
            if least == most
            else f"could be any count from **{span}**"
        )
        row = Interval("Counts that fit", least if least == most else math.nan, least, most, span)
        axis = self._axis("Events", [most, 9], whole=True)
        return Answer(
            call=call,
            sentence=f"A printed rate of {printed}{call.result.unit.words}, with a denominator of "
            f"{typed(self.population)}, {found}.",
            plots=[interval_plot([row._replace(strong=True)], axis)],
            working=lambda: self._steps(printed, span),
        )

    def _counts_that_print_as(self, printed: str) -> tuple[int, int]:
        def shown(events: int) -> float:
            return read_number(fixed(stats.rate(events, self.population, per=self.per).value))

        # No count farther off than this can round to the same tenth.
        reach, own = math.ceil(self.population / self.per / 10), int(self.events)
        near, wanted = range(max(own - reach, 0), own + reach + 1), read_number(printed)
        first, after = (find(near, wanted, key=shown) for find in (bisect_left, bisect_right))
        return near[first], near[after - 1]

    def _steps(self, printed: str, span: str) -> Iterator[Step]:
        yield Step(
            "Undo the rate",
            "rate × denominator ÷ multiplier",
            f"{printed} × {typed(self.population)} ÷ {typed(self.per)}",
            read_number(printed) * self.population / self.per,
        )
        yield Step(f"Whole counts whose rate rounds to {printed}: {span}")
