"""Fifteen simulated years with a known true rate, pooled a few at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from primer import stats
from primer.charts import Axis
from primer.charts.xy import Band, Label, Layer, Line, Points, Whiskers, xy_plot
from primer.formatting import counted, fixed, percent, plain, typed
from primer.stats import Estimate
from primer.stats.inputs import Floats
from primer.widgets import wording
from primer.widgets.engine import Answer, Call

YEARS = 15
_PER = 1_000
_EACH_YEAR = np.arange(1, YEARS + 1)
_X = Axis("Year", 0.5, YEARS + 0.5, ticks={float(year): str(year) for year in _EACH_YEAR})


class Change(NamedTuple):
    """A true trend: each year's rate as a multiple of the first year's."""

    label: str
    multiples: Floats


CHANGES = {
    "jump": Change("Doubles in year 13", np.where(_EACH_YEAR >= 13, 2.0, 1.0)),
    "outbreak": Change("Triples in year 8 only", np.where(_EACH_YEAR == 8, 3.0, 1.0)),
    "fall": Change("Falls steadily by half", np.linspace(1, 0.5, YEARS)),
    "none": Change("Never changes", np.ones(YEARS)),
}


@dataclass(frozen=True)
class Trend:
    """One simulated county. Periods are counted back from the last year."""

    years: int
    births: float
    true_rate: float
    change: str
    rolling: bool
    seed: int
    confidence: float

    def answer(self, steady: Callable[..., Axis]) -> Answer:
        """``steady`` is the widget's ``_axis``."""
        truth = self.true_rate * CHANGES[self.change].multiples
        deaths = stats.simulate_counts(truth * self.births / _PER, seed=self.seed)
        options: dict[str, Any] = {"per": _PER, "confidence": self.confidence}
        yearly = stats.rate(deaths, self.births, **options)
        periods = stats.pool(self._periods(deaths), self.births, **options)
        call = Call(stats.pool, deaths[-self.years :], self.births, **options)
        total = deaths[-self.years :].sum()

        y = steady("Deaths per 1,000 births", yearly.high, truth, name="trend")
        told = ", ".join(fixed(each) for each in periods.value)
        description = f"Rates for periods of {counted(self.years, 'years')}, in order: {told}."
        layers = self._layers(truth, yearly, periods)
        return Answer(
            call=call,
            sentence=self._sentence(call.result, total, yearly.width[-1]),
            cautions=[*wording.small_number_cautions(call.result, total), *self._cautions(truth)],
            plots=[xy_plot(layers, _X, y, description, height=230, right=80)],
        )

    def _periods(self, each_year: np.ndarray) -> np.ndarray:
        every = sliding_window_view(each_year, self.years)
        return every if self.rolling else every[YEARS % self.years :: self.years]

    def _sentence(self, latest: Estimate, deaths: float, single_width: float) -> str:
        counts = wording.events_in(deaths, self.years * self.births, "deaths", "births")
        if self.years == 1:
            return f"Simulated year {YEARS} alone has {counts}: {wording.stated(latest)}."
        return (
            f"Simulated years {YEARS - self.years + 1} to {YEARS} have {counts}: "
            f"{wording.stated(latest)}. The interval is {percent(latest.width / single_width, 0)} "
            f"as wide as that of year {YEARS} alone."
        )

    def _cautions(self, truth: Floats) -> Iterator[str]:
        within = truth[-self.years :]
        if np.ptp(within):
            yield (
                f"The true rate ran from {plain(within.min(), 3)} to {plain(within.max(), 3)} "
                "within these years. One pooled figure cannot show that."
            )
        if self.rolling and 1 < self.years < YEARS:
            yield (
                f"Neighboring periods share {self.years - 1} of their {self.years} years, "
                "so they look alike. Compare only periods that do not overlap."
            )
        elif not self.rolling and (spare := YEARS % self.years):
            first = "Year 1 is" if spare == 1 else f"Years 1 to {typed(spare)} are"
            yield f"{first} left out, being too short for a period."

    def _layers(self, truth: Floats, yearly: Estimate, periods: Estimate) -> Iterator[Layer]:
        spans = self._periods(_EACH_YEAR)
        middles = spans.mean(axis=1)
        if self.years > 1:
            yield Points(_EACH_YEAR, yearly.value, "muted", size=40, hollow=True)
        edges = np.repeat(_EACH_YEAR, 2) + np.tile([-0.5, 0.5], YEARS)
        yield Line(edges, np.repeat(truth, 2), "ink", dashed=True, width=1.5)
        yield Label(_X.high, truth[-1], "True rate")
        if self.rolling:
            yield Line(middles, periods.value)
        elif self.years > 1:
            for span, value, low, high in zip(
                spans, periods.value, periods.low, periods.high, strict=True
            ):
                ends = [span[0] - 0.42, span[-1] + 0.42]
                yield Band(ends, low, high)
                yield Line(ends, value)
        yield Whiskers(middles, periods.low, periods.high)
        yield Points(middles, periods.value)
