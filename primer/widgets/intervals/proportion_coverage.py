"""How often each method's interval really holds the true percentage."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from primer import stats
from primer.charts import Axis
from primer.charts.xy import Layer, Line, Points, xy_plot
from primer.formatting import percent, typed
from primer.stats import Step
from primer.stats.coverage import binomial_chance
from primer.stats.inputs import Floats
from primer.stats.working import carried
from primer.widgets import wording
from primer.widgets.counts.county_inputs import NAME_MARGIN, named_level
from primer.widgets.engine import (
    Answer,
    Call,
    Confidence,
    Denominator,
    Explorer,
    MethodChoice,
    Number,
    Preset,
    Table,
    steps,
)
from primer.widgets.intervals.percentage_inputs import TAUGHT

_LOWER_HALF = np.array(steps(0.5, 50, 0.5))
_TRUTHS = np.concatenate([_LOWER_HALF, 100 - _LOWER_HALF[-2::-1]])


class ProportionCoverage(Explorer):
    """The true coverage of each method for percentages."""

    title = "Does a method for percentages keep its promise?"

    truth = Number("True percentage", 5, (0.5, *steps(1, 99), 99.5))
    total = Denominator("Sample size", 30, top=1_000, least=2, most=10_000, whole=True)
    confidence = Confidence()
    method = MethodChoice(stats.proportion, "wald")

    presets = (
        Preset(
            "13% in samples of 500",
            "The size and percentage of a survey example from Utah IBIS-PH.",
            truth=13,
            total=500,
            method="wald",
        ),
        Preset(
            "6% in 100 births",
            "The size and percentage of an example from McCandless and Oliva (2003).",
            truth=6,
            total=100,
            method="wald",
        ),
        Preset(
            "t in samples of 20",
            "Utah's guide uses t at this size. The true percentage is invented.",
            truth=10,
            total=20,
            method="t",
        ),
    )

    def _explain(self) -> Answer:
        methods, level = stats.methods(stats.proportion), percent(self.confidence)
        numbers, options = (self.truth, int(self.total)), {"confidence": self.confidence}
        call = Call(stats.proportion_coverage, *numbers, method=self.method, **options)
        curve = _curve(self.total, self.method, self.confidence)
        x = Axis("True percentage", 0, 100, sign="%")
        floor = 70 if call.result > 0.7 else 0
        y = Axis("Intervals that hold the truth", floor, 100, sign="%")
        layers: list[Layer] = [
            *named_level(x, 100 * self.confidence, "Promised", level),
            # Where the curve falls off the chart it is left out, not drawn along the floor.
            Line(_TRUTHS, np.where(_near(100 * curve >= floor), 100 * curve, np.nan), width=1.5),
            Points(self.truth, 100 * call.result, "alert", size=200),
        ]
        label = methods[self.method].label
        description = (
            f"Coverage of the {label} method, for true percentages from 0.5% to 99.5%, "
            f"runs from {wording.share(curve.min())} to {wording.share(curve.max())}."
        )
        return Answer(
            call=call,
            sentence=f"In samples of {typed(self.total)} where the truth is {typed(self.truth)}%, "
            f"the {label} method's {level} interval holds it "
            f"**{wording.share(call.result)}** of the time.",
            cautions=wording.shortfall(call.result, self.confidence),
            plots=[xy_plot(layers, x, y, description, height=230, right=NAME_MARGIN)],
            tables=[] if self._brief else [self._every_method()],
            working=lambda: self._steps(call.result),
        )

    def _every_method(self) -> Table:
        methods, numbers = stats.methods(stats.proportion), (self.truth, int(self.total))
        taught = (
            stats.proportion_coverage(*numbers, method=name, confidence=self.confidence)
            for name in TAUGHT
        )
        return Table(
            ["Method", *(methods[name].label for name in TAUGHT)],
            [["Holds the truth", *map(wording.share, taught)]],
        )

    def _steps(self, coverage: float) -> Iterator[Step]:
        counts, truth = np.arange(self.total + 1), self.truth / 100
        limits = stats.proportion(
            counts, self.total, per=1, method=self.method, confidence=self.confidence
        )
        good = counts[(limits.low <= truth) & (truth <= limits.high)]
        holding = f"out of {typed(self.total)} whose interval holds {typed(self.truth)}%"
        if not len(good):
            yield Step(f"There is no count {holding}", value=0)
            return
        span = f"{typed(good[0])} to {typed(good[-1])}" if len(good) > 1 else typed(good[0])
        yield Step(f"Counts {holding}", numbers=span)
        chances = [carried(each) for each in binomial_chance(good, self.total, truth)]
        terms = chances if len(chances) < 12 else []
        yield Step("Add up the binomial chances of those counts", "", " + ".join(terms), coverage)


def _near(marked: np.ndarray) -> np.ndarray:
    """The marked positions and their neighbors."""
    return np.convolve(marked, [1, 1, 1], "same") > 0


@lru_cache(maxsize=128)
def _curve(total: int, method: str, confidence: float) -> Floats:
    # Every method treats "yes" and "no" alike, so the upper half mirrors the lower.
    half = stats.proportion_coverage(_LOWER_HALF, total, method=method, confidence=confidence)
    return np.concatenate([half, half[-2::-1]])
