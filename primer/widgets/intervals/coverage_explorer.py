"""How often each method's interval really holds the true rate."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from primer import stats
from primer.charts import Axis
from primer.charts.xy import Layer, Line, Points, xy_plot
from primer.formatting import percent, typed
from primer.stats import Step
from primer.stats.coverage import likely_counts, poisson_chance
from primer.stats.inputs import Floats
from primer.stats.working import carried
from primer.widgets import wording
from primer.widgets.counts.county_inputs import NAME_MARGIN, named_level
from primer.widgets.engine import (
    Answer,
    Call,
    Confidence,
    Explorer,
    MethodChoice,
    Number,
    Preset,
    Table,
    ladder,
    steps,
)

_MEANS = tuple(np.geomspace(0.5, 200, 360).tolist())
_STOPS = steps(0.5, 20, 0.5) + ladder(20, 200)


class CoverageExplorer(Explorer):
    """The true coverage of each method for counts and rates."""

    title = "Does a method keep its promise?"

    expected = Number("True average count", 5, _STOPS, most=10_000)
    confidence = Confidence()
    method = MethodChoice(stats.rate, "wald")

    presets = (
        Preset(
            "Wald at 20 events", "Where Utah's guide turns to Wald.", expected=20, method="wald"
        ),
        Preset(
            "Wald at 100 events",
            "Where McCandless and Oliva (2003) turn to Wald.",
            expected=100,
            method="wald",
        ),
        Preset(
            "Byar at 30 events",
            "Where the NBDPN guidelines turn to Byar.",
            expected=30,
            method="byar",
        ),
    )

    def _explain(self) -> Answer:
        methods, level = stats.methods(stats.rate), percent(self.confidence)
        options = {"confidence": self.confidence}
        call = Call(stats.count_coverage, self.expected, method=self.method, **options)
        curve = 100 * _curve(_MEANS, self.method, self.confidence)
        x = Axis("True average count (stretched scale)", 0.5, 200, log=True)
        y = Axis("Intervals that hold the truth", 30 if curve.min() > 30 else 0, 100, sign="%")
        layers: list[Layer] = [
            *named_level(x, 100 * self.confidence, "Promised", level),
            Line(_MEANS, curve, width=1.5),
        ]
        if self.expected <= x.high:
            layers.append(Points(self.expected, 100 * call.result, "alert", size=200))
        label = methods[self.method].label
        description = (
            f"Coverage of the {label} method, for true average counts from 0.5 to 200, "
            f"runs from {percent(curve.min() / 100, 1)} to {percent(curve.max() / 100, 1)}."
        )
        return Answer(
            call=call,
            sentence=f"When the true average count is {typed(self.expected)}, the {label} "
            f"method's {level} interval holds the truth **{wording.share(call.result)}** "
            "of the time.",
            cautions=wording.shortfall(call.result, self.confidence),
            plots=[xy_plot(layers, x, y, description, height=230, right=NAME_MARGIN)],
            tables=[] if self._brief else [self._every_method()],
            working=lambda: self._steps(call.result),
        )

    def _every_method(self) -> Table:
        methods = stats.methods(stats.rate)
        every = (_coverage(self.expected, name, self.confidence) for name in methods)
        return Table(
            ["Method", *(each.label for each in methods.values())],
            [["Holds the truth", *map(wording.share, every)]],
        )

    def _steps(self, coverage: float) -> Iterator[Step]:
        truth = np.asarray(float(self.expected))
        counts = np.array(likely_counts(truth, truth))
        limits = stats.count(counts, method=self.method, confidence=self.confidence)
        good = counts[(limits.low <= truth) & (truth <= limits.high)]
        if not len(good):
            yield Step(f"No count gives an interval that holds {typed(self.expected)}", value=0)
            return
        first, last = good[0], good[-1]
        yield Step(f"The counts whose interval holds {typed(self.expected)} are {first} to {last}")
        chances = [carried(each) for each in poisson_chance(good, truth)]
        terms = chances if len(chances) < 12 else []
        yield Step("Add up the Poisson chances of those counts", "", " + ".join(terms), coverage)


def _coverage(expected: float, method: str, confidence: float) -> float:
    # All the slider's stops together cost little more than one, since they share their counts.
    means = _STOPS if expected in _STOPS else (expected,)
    return float(_curve(means, method, confidence)[means.index(expected)])


@lru_cache(maxsize=64)
def _curve(means: tuple[float, ...], method: str, confidence: float) -> Floats:
    return np.asarray(stats.count_coverage(means, method=method, confidence=confidence))
