"""The controls for pooling years."""

from collections.abc import Collection

from primer.widgets.engine import (
    Action,
    Answer,
    Choice,
    Confidence,
    Denominator,
    Explorer,
    Number,
    Preset,
    Switch,
    steps,
)
from primer.widgets.intervals.small_count import SmallCount
from primer.widgets.pooling import simulated_years, three_years

_FHOP = "An example from McCandless and Oliva (2003)."
_SIMULATED = ("years", "births", "true_rate", "change", "rolling", "focus", "seed")
_EVENTS = ("events1", "events2", "events3")
_POPULATIONS = ("population1", "population2", "population3")


class PoolingYears(Explorer):
    """Pooling narrows an interval and blurs a trend. ``view="three"`` pools your own numbers.

    ``worst_periods`` gives the middle year of each simulated period that includes the worst year.
    """

    title = "Pooling years"

    view = Choice("Years", {"trend": "15, simulated", "three": "3, typed in"})

    years = Number("Years pooled", 1, steps(1, simulated_years.YEARS), whole=True)
    births = Denominator("Births a year", 1_000, bottom=100, top=1_000_000, most=1e9)
    true_rate = Number("True rate in year 1, per 1,000", 6, steps(1, 30), least=0.1, most=100)
    change = Choice(
        "The true rate", {name: each.label for name, each in simulated_years.CHANGES.items()}
    )
    rolling = Switch("Rolling periods", False)
    focus = Choice("Describe", {"latest": "The last period", "worst": "The worst year"})
    seed = Action("Simulate 15 new years", 3)

    events1 = SmallCount("Year 1 events", 10)
    population1 = Denominator("Year 1 denominator", 200, top=1_000_000)
    events2 = SmallCount("Year 2 events", 8)
    population2 = Denominator("Year 2 denominator", 198, top=1_000_000)
    events3 = SmallCount("Year 3 events", 11)
    population3 = Denominator("Year 3 denominator", 203, top=1_000_000)
    measure = Choice("Report as", three_years.MEASURES)

    confidence = Confidence()

    presets = (
        Preset(
            "Low birth weight, 1998-2000",
            _FHOP,
            view="three",
            measure="percentage",
            **dict(zip(_EVENTS + _POPULATIONS, (10, 8, 11, 200, 198, 203), strict=True)),
        ),
        Preset(
            "Deaths a year, 1997-99",
            _FHOP,
            view="three",
            measure="average",
            **dict(zip(_EVENTS, (10, 8, 15), strict=True)),
        ),
        Preset(
            "A clinic that grew fast",
            "Invented numbers.",
            view="three",
            measure="percentage",
            **dict(zip(_EVENTS + _POPULATIONS, (4, 6, 20, 20, 80, 400), strict=True)),
        ),
        Preset(
            "Five years of 1,900 births",
            "Simulated, with the size and rate of Rocky County in Buescher (2008).",
            view="trend",
            years=5,
            births=1_900,
            true_rate=10.5,
            change="none",
        ),
    )

    @property
    def worst_periods(self) -> list[float]:
        """The middle year of each simulated period that includes the year with the most deaths."""
        return [] if self.problem or self.view != "trend" else self._trend().worst_periods()

    def _trend(self) -> simulated_years.Trend:
        settings = {name: getattr(self, name) for name in _SIMULATED}
        return simulated_years.Trend(**settings, confidence=self.confidence)

    def _unused(self) -> Collection[str]:
        if self.view == "trend":
            return (*_EVENTS, *_POPULATIONS, "measure")
        return _SIMULATED + (_POPULATIONS if self.measure in three_years.COUNTS else ())

    def _explain(self) -> Answer:
        if self.view == "trend":
            return self._trend().answer(self._axis)
        events, populations = (
            [getattr(self, name) for name in names] for names in (_EVENTS, _POPULATIONS)
        )
        return three_years.answer(events, populations, self.measure, self.confidence, self._axis)
