"""A league table of counties, with the range of places that each might truly hold."""

import numpy as np

from primer.charts import Axis, Interval, interval_plot
from primer.formatting import percent, typed
from primer.widgets.engine import Answer, Choice, Explorer, Number, Preset, steps
from primer.widgets.trends import counties
from primer.widgets.trends.counties import CREDIT, NAMES

_ROWS = 7
_PLACES = Axis(
    "Place (1 is the highest rate)", 1, 100, ticks={n: str(n) for n in (1, 25, 50, 75, 100)}
)


class LeagueTable(Explorer):
    """North Carolina's counties in the order of their smoothed rates, and how sure that order is.

    ``size`` multiplies every county's deaths and births, as if the same rates had been seen in
    larger places.
    """

    title = "How sure is a county's place?"

    place = Number("Place in the table", 3, steps(1, len(NAMES)), whole=True)
    size = Choice(
        "Deaths and births", {1: "As they were", 10: "10 times more", 100: "100 times more"}
    )
    period = counties.period_choice()

    presets = (
        Preset("The top of the table", CREDIT, place=1, size=1, period="1974-78"),
        Preset("The middle", CREDIT, place=50, size=1, period="1974-78"),
        Preset("The top, in the next six years", CREDIT, place=1, size=1, period="1979-84"),
    )

    def _explain(self) -> Answer:
        deaths, births = (
            tuple(n * self.size for n in each) for each in counties.counts(self.period)
        )
        call = counties.smoothing(deaths, births)
        ranks = call.result.rank
        order, place = np.argsort(ranks.value, kind="stable").tolist(), int(self.place) - 1
        at, start = order[place], min(max(place - _ROWS // 2, 0), len(order) - _ROWS)
        own = ranks[at]
        rows = [
            Interval(
                f"{ranks.value[row]:.0f}. {NAMES[row]}",
                ranks.value[row],
                ranks.low[row],
                ranks.high[row],
                f"{ranks.low[row]:.0f} to {ranks.high[row]:.0f}",
                "alert" if row == at else "main",
                strong=row == at,
            )
            for row in order[start : start + _ROWS]
        ]
        return Answer(
            result=own,
            code=f"{call.code}.rank[{at}]",
            sentence=f"{NAMES[at]} is number {typed(own.value)} of {len(NAMES)} by its smoothed "
            f"rate. With {percent(own.confidence)} confidence, the place of its true rate is from "
            f"**{own.limits_text()}**.",
            cautions=[
                *own.notes,
                *[f"These counts are invented: {self.size} times the real ones."] * (self.size > 1),
            ],
            plots=[interval_plot(rows, _PLACES)],
        )
