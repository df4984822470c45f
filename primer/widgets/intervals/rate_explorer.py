"""A rate and its interval, by every method."""

from collections.abc import Collection, Mapping
from typing import Any

from primer import datasets, stats
from primer.charts import Interval, interval_plot
from primer.widgets import wording
from primer.widgets.engine import (
    Answer,
    Call,
    Choice,
    Confidence,
    Count,
    Denominator,
    Explorer,
    MethodChoice,
    Per,
    Preset,
    Words,
)

_COUNTIES = {county.name: county for county in datasets.north_carolina_sids("1974-78")}
_INFANTS = {"event_name": "infant deaths", "population_name": "births", "per": 1_000}
_DEFECTS = {"event_name": "cases", "population_name": "live births", "per": 10_000}


class RateExplorer(Explorer):
    """A rate with its interval, and all five methods side by side."""

    title = "A rate and its confidence interval"

    events = Count("Events", 12)
    population = Denominator("Population", 50_000)
    per = Per(100_000)
    confidence = Confidence()
    method = MethodChoice(stats.rate)
    county = Choice("Real county", {"": "None", **{name: name for name in _COUNTIES}})
    event_name = Words("events")
    population_name = Words()

    presets = (
        Preset(
            "7 infant deaths in 722 births",
            "An example from Utah IBIS-PH.",
            events=7,
            population=722,
            method="exact",
            **_INFANTS,
        ),
        Preset(
            "18 cases of anophthalmia",
            "California, 1983-86, from the NBDPN guidelines.",
            events=18,
            population=452_287,
            method="exact",
            **_DEFECTS,
        ),
        Preset(
            "320 cases of cleft palate",
            "California, 1983-86, from the NBDPN guidelines.",
            events=320,
            population=452_287,
            method="byar",
            **_DEFECTS,
        ),
        Preset(
            "250 births to 5,000 women",
            "An example from McCandless and Oliva (2003).",
            events=250,
            population=5_000,
            per=1_000,
            method="wald",
            event_name="births",
            population_name="women",
        ),
    )

    def _follow(self, changed: Collection[str]) -> Mapping[str, Any]:
        if not self.county:
            return {}
        county = _COUNTIES[self.county]
        if "county" in changed:
            numbers = {"events": county.deaths, "population": county.births}
            return {**numbers, **_INFANTS, "event_name": "sudden infant deaths"}
        still_its_own = (self.events, self.population) == (county.deaths, county.births)
        return {} if still_its_own else {"county": ""}

    def _explain(self) -> Answer:
        numbers, options = (self.events, self.population), {"confidence": self.confidence}
        call = Call(stats.rate, *numbers, per=self.per, method=self.method, **options)
        chosen = call.result
        results = {
            method: chosen
            if name == self.method
            else stats.rate(*numbers, per=self.per, method=name, **options)
            for name, method in stats.methods(stats.rate).items()
        }
        rows = [
            Interval.of(method.label, result, tone="main", strong=True)
            if result is chosen
            else Interval.of(method.label, result, tone="muted")
            for method, result in results.items()
        ]
        ends = [end for row in rows for end in (row.low, row.high)]
        axis = self._axis(wording.axis_title(chosen, self.event_name, self.population_name), ends)
        place = f"{self.county} County, North Carolina, 1974-78: " if self.county else ""
        counts = wording.events_in(*numbers, self.event_name, self.population_name)
        return Answer(
            call=call,
            sentence=f"{place}{counts} is {wording.stated(chosen)}.",
            cautions=wording.small_number_cautions(chosen, self.events),
            plots=[interval_plot(rows, axis)],
        )
