"""North Carolina's counties slide from their raw rates to their smoothed ones."""

from bisect import bisect_right
from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np

from primer.charts import Interval, Plot, interval_plot
from primer.charts.shaded_counties import RATE_CUTS, RATE_SHADES, Shaded, county_map_plot
from primer.formatting import counted, fixed, percent
from primer.stats import Smoothed
from primer.stats.inputs import Floats
from primer.stats.smoothing.forecasts import part_way
from primer.stats.smoothing.ranks import places
from primer.widgets import wording
from primer.widgets.engine import Answer, Confidence, Count, Denominator, Explorer, Preset
from primer.widgets.trends import counties
from primer.widgets.trends.counties import CREDIT, NAMES

_TOP = 4


def _real(county: str, period: str = "1974-78") -> dict[str, Any]:
    deaths, births = (each[NAMES.index(county)] for each in counties.counts(period))
    return {"county": county, "period": period, "deaths": deaths, "births": births}


class SmoothedMap(Explorer):
    """A map and a league table of county rates, raw, smoothed or part of the way between.

    One county's deaths and births can be moved.
    """

    title = "Sudden infant deaths, from raw rates to smoothed ones"

    smoothing = counties.smoothing_slider()
    county = counties.county_choice("Anson")
    deaths = Count("Its deaths", _real("Anson")["deaths"], top=200, most=200)
    births = Denominator(
        "Its births", _real("Anson")["births"], bottom=200, top=4e4, least=200, most=4e4
    )
    period = counties.period_choice()
    confidence = Confidence()

    presets = (
        Preset("Anson: the highest", CREDIT, **_real("Anson")),
        Preset("Tyrrell: no deaths in 248 births", CREDIT, **_real("Tyrrell")),
        Preset("Robeson: large enough to hold its ground", CREDIT, **_real("Robeson")),
    )

    def _follow(self, changed: Collection[str]) -> Mapping[str, Any]:
        if not {"county", "period"} & set(changed):
            return {}
        return {k: v for k, v in _real(self.county, self.period).items() if k not in changed}

    def _explain(self) -> Answer:
        at = NAMES.index(self.county)
        deaths, births = (
            (*each[:at], own, *each[at + 1 :])
            for each, own in zip(
                counties.counts(self.period), (self.deaths, self.births), strict=True
            )
        )
        call = counties.smoothing(deaths, births, self.confidence)
        every, own = call.result, call.result[at]
        shown = part_way(every.raw, every.value, self.smoothing / 100)
        counts = wording.events_in(self.deaths, self.births, "deaths", "births")
        return Answer(
            result=own,
            code=f"{call.code}[{at}]",
            sentence=f"{self.county}: {counts} is a raw rate of {fixed(own.raw)}. Smoothed, it is "
            f"{wording.stated(own)}. Its own rate gets {percent(own.weight, 0)} of the weight.",
            cautions=list(self._cautions(own)),
            plots=[self._league(every, shown, at), self._map(shown)],
        )

    def _cautions(self, own: Smoothed) -> Iterator[str]:
        yield from own.notes
        real = _real(self.county, self.period)
        if (real["deaths"], real["births"]) != (self.deaths, self.births):
            counts = wording.events_in(real["deaths"], real["births"], "deaths", "births")
            yield f"{self.county} really had {counts}."

    @property
    def _stage(self) -> str:
        return {0: "Raw rate", 100: "Smoothed rate"}.get(
            int(self.smoothing) if self.smoothing % 100 == 0 else -1, "Partly smoothed rate"
        )

    def _league(self, every: Smoothed, shown: Floats, at: int) -> Plot:
        top, ranks = np.argsort(-shown, kind="stable")[:_TOP].tolist(), places(shown)
        rows = [
            Interval(
                f"{ranks[row]:.0f}. {NAMES[row]}",
                shown[row],
                *sorted((shown[row], every.raw[row])),
                f"{fixed(shown[row])} (raw {fixed(every.raw[row])})",
                "alert" if row == at else "main",
            )
            for row in (top if at in top else [*top[:-1], at])
        ]
        axis = self._axis(
            f"{self._stage} per 1,000, with a trail from the raw rate", every.raw / 1.1
        )
        return interval_plot(rows, axis, reference=counties.state_line(every))

    def _map(self, shown: Floats) -> Plot:
        drawn = {
            name: Shaded(
                RATE_SHADES[bisect_right(RATE_CUTS, rate)], "", f"{name}: {rate:.1f} per 1,000"
            )
            for name, rate in zip(NAMES, shown.tolist(), strict=True)
        }
        darkest, palest = int(np.sum(shown >= RATE_CUTS[-1])), int(np.sum(shown < RATE_CUTS[0]))
        told = (
            f"{counted(darkest, 'counties', 'county')} in the darkest shade, {palest} in the palest"
        )
        return county_map_plot(
            drawn,
            RATE_SHADES,
            f"Map for {self.period}. {self._stage}s put {told}.",
            heading="Per 1,000 births:",
            footnote=f"{self._stage}s: {told}",
            outlined=self.county,
        )
