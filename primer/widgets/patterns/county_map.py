"""A map of North Carolina's county rates, above a funnel plot of the same counties."""

from bisect import bisect_right
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from primer import datasets, stats
from primer.charts import Axis, Plot
from primer.charts.axes import round_up
from primer.charts.keys import with_key
from primer.charts.shaded_counties import RATE_CUTS, RATE_SHADES, Shade, Shaded, county_map_plot
from primer.charts.xy import Band, Label, Layer, Line, Points, xy_plot
from primer.datasets.county_deaths import PERIODS, County
from primer.formatting import counted, fixed, listed, percent
from primer.stats import Estimate
from primer.stats.inputs import Mask
from primer.widgets import wording
from primer.widgets.engine import (
    Answer,
    Call,
    Choice,
    Confidence,
    Count,
    Denominator,
    Explorer,
    Preset,
)

_PER = 1_000
_CREDIT = "North Carolina's counties, from Cressie (1991)."
_NAMES = np.array([county.name for county in datasets.north_carolina_sids()])
_X = Axis("Births (stretched at the small end)", 200, 40_000, True)
_USUAL_TOP = 12
_SIZES = np.geomspace(_X.low, _X.high, 30)
_ADJUSTMENTS = {name: each.label for name, each in stats.methods(stats.adjust_p_values).items()}

_ABOVE = Shade("▲ above", "#f5a35c", "#000")
_BELOW = Shade("▼ below", "#7db4dc", "#000")
_NEITHER = Shade("not significantly different", "#eceef0", "#000")


def _county(name: str, period: str) -> County:
    return next(each for each in datasets.north_carolina_sids(period) if each.name == name)


def _real(name: str, period: str) -> dict[str, Any]:
    county = _county(name, period)
    return {"county": name, "period": period, "deaths": county.deaths, "births": county.births}


class CountyMap(Explorer):
    """Sudden infant deaths by county, each tested against the state. One county can be moved."""

    title = "Sudden infant deaths in North Carolina, by county"

    shading = Choice("Shade by", {"rate": "Rate", "verdict": "Significance"})
    period = Choice("Period", {each: each for each in PERIODS})
    county = Choice("County", {name: name for name in _NAMES.tolist()}, "Anson")
    deaths = Count("Its deaths", _county("Anson", "1974-78").deaths, top=100, most=10_000)
    births = Denominator(
        "Its births",
        _county("Anson", "1974-78").births,
        bottom=200,
        top=40_000,
        least=200,
        most=4e4,
    )
    confidence = Confidence()
    adjustment = Choice("Allow for 100 tests", {"": "No", **_ADJUSTMENTS})

    presets = (
        Preset("Anson: far outside the funnel", _CREDIT, **_real("Anson", "1974-78")),
        Preset("Anson, in the next six years", _CREDIT, **_real("Anson", "1979-84")),
        Preset("Camden: dark, on 2 deaths", _CREDIT, **_real("Camden", "1979-84")),
    )

    def _follow(self, changed: Collection[str]) -> Mapping[str, Any]:
        if not {"county", "period"} & set(changed):
            return {}
        # A number given along with the county stands.
        return {k: v for k, v in _real(self.county, self.period).items() if k not in changed}

    def _explain(self) -> Answer:
        real = datasets.north_carolina_sids(self.period)
        deaths, births = np.array([(each.deaths, each.births) for each in real], dtype=float).T
        state = Call(stats.rate, deaths.sum(), births.sum(), per=_PER)
        chosen = _NAMES.tolist().index(self.county)
        edited = (deaths[chosen], births[chosen]) != (self.deaths, self.births)
        deaths[chosen], births[chosen] = self.deaths, self.births
        options = {"per": _PER, "confidence": self.confidence}
        rates = stats.rate(deaths, births, **options)
        tests = stats.benchmark_ratio(rates, state.result)
        flagged = tests.significant
        if self.adjustment:
            flagged = stats.adjust_p_values(
                tests, method=self.adjustment, confidence=self.confidence
            ).significant
        above, below = flagged & (tests.value > 1), flagged & (tests.value < 1)
        own = Call(stats.rate, self.deaths, self.births, **options)

        standing = "above" if above[chosen] else "below" if below[chosen] else ""
        counts = wording.events_in(self.deaths, self.births, "deaths", "births")
        allowing = f"After allowing for 100 tests ({_ADJUSTMENTS.get(self.adjustment)}), "
        opening = allowing if self.adjustment else "Tested one by one, "
        tally = (
            f"{opening}**{counted(above.sum(), 'counties are', 'county is')} significantly above** "
            f"the state's rate and **{below.sum()} below**."
        )
        county = (
            f"{self.county}{' (your numbers)' * edited}: {counts} is {own.result.text()}, "
            f"{f'significantly {standing}' if standing else 'not significantly different from'} "
            "the state's rate."
        )
        if self._brief:
            edge = stats.funnel_limits(state.result.value, self.births, **options)
            county += f" At its size the funnel reaches **{fixed(edge.high)}**."
        return Answer(
            call=Call(stats.benchmark_ratio, own, state),
            sentence=f"{county} {tally}" if self._brief else f"{tally} {county}",
            cautions=list(self._cautions(own.result, edited)),
            plots=[
                self._map(rates, above, below),
                self._funnel(rates, state.result.value, above, below, chosen),
            ],
        )

    def _cautions(self, own: Estimate, edited: bool) -> Iterator[str]:
        yield from own.notes
        if edited:
            real = _county(self.county, self.period)
            counts = wording.events_in(real.deaths, real.births, "deaths", "births")
            yield f"{self.county} really had {counts}. The state's rate is left as it really was."
        if self.adjustment:
            yield "The funnel and the interval are for one test at a time, with no allowance."

    def _map(self, rates: Estimate, above: Mask, below: Mask) -> Plot:
        by_rate, deaths = self.shading == "rate", rates.inputs["events"]
        few, counties = deaths < wording.FEW_EVENTS, {}
        for row, (name, rate) in enumerate(zip(_NAMES.tolist(), rates.value.tolist(), strict=True)):
            if by_rate:
                shade, sign = RATE_SHADES[bisect_right(RATE_CUTS, rate)], ""
            else:
                shade = _ABOVE if above[row] else _BELOW if below[row] else _NEITHER
                sign = "" if shade is _NEITHER else shade.label[0]
            mark = sign + ("" if few[row] else "●")
            counties[name] = Shaded(shade, mark, _tip(name, deaths[row], rate))
        top = int(np.argmax(rates.value))
        return county_map_plot(
            counties,
            RATE_SHADES if by_rate else (_ABOVE, _BELOW, _NEITHER),
            f"Map for {self.period}. No county has a higher rate than "
            f"{counties[_NAMES[top]].tip}. {few.sum()} counties have fewer than "
            f"{wording.FEW_EVENTS} deaths: interpret with caution.",
            heading="Per 1,000 births:" if by_rate else "Against the state:",
            footnote=f"Interpret with caution: {few.sum()} counties have under "
            f"{wording.FEW_EVENTS} deaths. ● marks the other {np.sum(~few)}.",
            outlined=self.county,
            height=140 if self._brief else 215,
        )

    def _funnel(self, rates: Estimate, state: float, above: Mask, below: Mask, own: int) -> Plot:
        births, values = rates.inputs["population"], rates.value
        limits = _limits(state, self.confidence)
        top = _USUAL_TOP if values.max() < _USUAL_TOP else round_up(values.max())
        y = Axis("Deaths per 1,000", -top / 20, top)
        flagged, leftward = above | below, births[own] > 500
        layers: list[Layer] = [
            Band(_SIZES, limits.low, limits.high, "muted"),
            *(
                Line(_SIZES, np.where(edge > top, np.nan, edge), "muted", width=1.5)
                for edge in (limits.low, limits.high)
            ),
            Line([_X.low, _X.high], state, "ink", dashed=True, width=1.5),
            Points(births[~flagged], values[~flagged], size=24),
            Points(births[flagged], values[flagged], "alert", names=_NAMES[flagged].tolist()),
            Points(births[own], values[own], "ink", size=240, hollow=True),
            Label(
                births[own],
                values[own],
                self.county,
                "right" if leftward else "left",
                dx=-10 if leftward else 10,
                dy=-7 if births[own] < 1_000 else -16,
                strong=True,
            ),
        ]
        higher, lower = (listed(_NAMES[each].tolist()) or "none" for each in (above, below))
        description = (
            f"Funnel plot of rate against births. The state's rate is {fixed(state)} per 1,000. "
            f"Significantly above: {higher}. Significantly below: {lower}."
        )
        plot = xy_plot(layers, _X, y, description, height=150, right=20)
        key = f"Gray: {percent(self.confidence)} limits. Dashes: state, {fixed(state)}"
        return with_key(plot, "◆ significant", key)


@lru_cache(maxsize=16)
def _limits(state: float, confidence: float) -> Estimate:
    return stats.funnel_limits(state, _SIZES, per=_PER, confidence=confidence)


@lru_cache(maxsize=512)
def _tip(name: str, deaths: float, rate: float) -> str:
    return f"{name}: {counted(deaths, 'deaths')}, {fixed(rate)} per 1,000"
