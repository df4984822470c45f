"""Raw and smoothed rates as forecasts, marked against the rates that really came next."""

from itertools import chain

import numpy as np

from primer import datasets
from primer.charts import Axis, Interval, Plot, interval_plot
from primer.charts.xy import Label, Layer, Line, Points, xy_plot
from primer.formatting import fixed, typed
from primer.stats import rate
from primer.stats.inputs import Floats
from primer.stats.smoothing.forecasts import miss_step, part_way, typical_miss
from primer.widgets.engine import Answer, Explorer, Number, Preset
from primer.widgets.trends import counties
from primer.widgets.trends.counties import CREDIT, NAMES, PER

_LATER = datasets.north_carolina_sids("1979-84")
_NEXT: Floats = rate([c.deaths for c in _LATER], [c.births for c in _LATER], per=PER).value
_MISSES = Axis("Typical miss, per 1,000", 0, 3)
_FORECAST, _OUTCOME = (
    Axis("Forecast from 1974-78, per 1,000", -0.2, 10),
    Axis("Rate in 1979-84", -0.3, 7),
)


class NextPeriod(Explorer):
    """How well North Carolina's county rates of 1974-78, raw or smoothed, foretold 1979-84."""

    title = "Which rates foretold the next six years?"

    smoothing = counties.smoothing_slider()
    county = counties.county_choice("Anson")
    fewest_births = Number(
        "Only counties with births of at least",
        0,
        (0, 500, 1_000, 1_500, 2_000, 3_000, 4_000, 5_000),
    )

    presets = (
        Preset("Anson: high once", CREDIT, county="Anson", fewest_births=0),
        Preset("Columbus: high twice", CREDIT, county="Columbus", fewest_births=0),
        Preset("The larger counties", CREDIT, county="Robeson", fewest_births=2_000),
    )

    @property
    def misses(self) -> dict[str, float]:
        """The typical miss per 1,000 of the ``raw``, ``smoothed`` and ``state`` forecasts."""
        kept = self._kept()
        return {
            name: typical_miss(each[kept], _NEXT[kept]) for name, each in self._forecasts().items()
        }

    def _kept(self) -> np.typing.NDArray[np.bool_]:
        return np.array(counties.counts("1974-78")[1]) >= self.fewest_births

    def _forecasts(self) -> dict[str, Floats]:
        every = counties.smoothing(*counties.counts("1974-78")).result
        return {
            "raw": every.raw,
            "smoothed": part_way(every.raw, every.value, self.smoothing / 100),
            "state": np.full(len(NAMES), every.overall),
        }

    def _explain(self) -> Answer:
        call, at = counties.smoothing(*counties.counts("1974-78")), NAMES.index(self.county)
        forecasts, misses, kept, own = self._forecasts(), self.misses, self._kept(), call.result[at]
        names = {
            "raw": "Raw rates",
            "smoothed": "Smoothed rates"
            if self.smoothing == 100
            else f"{typed(self.smoothing)}% smoothed rates",
            "state": "The state's rate",
        }
        rows = [
            Interval(names[name], miss, 0, miss, fixed(miss, 2), strong=name == "smoothed")
            for name, miss in misses.items()
        ]
        raw, smoothed, state = (fixed(miss, 2) for miss in misses.values())
        return Answer(
            result=own,
            code=f"{call.code}[{at}]",
            sentence=f"In {kept.sum()} counties, the typical miss per 1,000 is **{raw}** for raw "
            f"rates, **{smoothed}** for {names['smoothed'].lower()} and **{state}** for the "
            f"state's rate alone. {self.county}: raw {fixed(own.raw)}, smoothed "
            f"{fixed(own.value)}, next {fixed(_NEXT[at])}.",
            cautions=[f"{self.county} has too few births to be among these counties."]
            * (not kept[at]),
            plots=[interval_plot(rows, _MISSES), self._scatter(forecasts["smoothed"], at)],
            working=lambda: chain.from_iterable(
                miss_step(names[name].lower(), each[kept], _NEXT[kept])
                for name, each in forecasts.items()
            ),
        )

    def _scatter(self, forecast: Floats, at: int) -> Plot:
        kept, leftward = self._kept(), forecast[at] > 6
        layers: list[Layer] = [
            Line([0, _OUTCOME.high], [0, _OUTCOME.high], "ink", dashed=True, width=1.5),
            Label(6.4, 6.2, "Exactly right", dy=4),
            Points(forecast[kept], _NEXT[kept], size=24),
            Points(forecast[at], _NEXT[at], "alert", size=120),
            Label(
                forecast[at],
                _NEXT[at],
                self.county,
                "right" if leftward else "left",
                dx=-11 if leftward else 11,
                strong=True,
            ),
        ]
        description = (
            f"Each county's rate in 1979-84 against its forecast. The forecasts run from "
            f"{fixed(forecast[kept].min())} to {fixed(forecast[kept].max())}, and the rates that "
            f"came from {fixed(_NEXT[kept].min())} to {fixed(_NEXT[kept].max())}."
        )
        return xy_plot(layers, _FORECAST, _OUTCOME, description, height=170)
