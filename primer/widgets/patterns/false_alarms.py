"""Simulated counties with one true rate, each tested against it."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from primer import stats
from primer.charts import Axis, Interval, Plot, interval_plot
from primer.charts.keys import with_key
from primer.charts.style import Tone
from primer.charts.xy import Band, Layer, Line, Points, xy_plot
from primer.errors import InputError
from primer.formatting import counted, percent, plain, typed
from primer.stats import Comparison, Estimate, Step
from primer.stats.inputs import Floats, Mask
from primer.widgets.comparisons import comparison_inputs
from primer.widgets.engine import (
    Action,
    Answer,
    Choice,
    Confidence,
    Count,
    Denominator,
    Explorer,
    Number,
    Preset,
    Table,
    steps,
)
from primer.widgets.engine.answer import literal

_PER = 1_000
_TRULY_HIGHER = 1.4
_RULES = {
    "": "No allowance",
    **{
        name: stats.methods(stats.adjust_p_values)[name].label
        for name in ("benjamini-hochberg", "holm")
    },
}


class FalseAlarms(Explorer):
    """Many tests at once. Some counties can be given a truly higher rate."""

    title = "False alarms among counties of equal size (simulated)"

    counties = Number("Counties tested", 100, (1, 2, 5, *steps(10, 200, 10)), whole=True)
    births = Denominator("Births in each", 10_000, bottom=100, top=1e6, least=100, most=1e6)
    true_rate = Number("True deaths per 1,000 births", 8, steps(1, 30), most=100)
    raised = Count("Counties truly 40% higher", 0, top=20, most=200, whole=True)
    adjustment = Choice("Allowance for many tests", _RULES)
    confidence = Confidence()
    seed = Action("Simulate again", 1)
    focus = comparison_inputs.Focus(count="the number of alarms, as a second chart")

    presets = (
        Preset("100 equal counties", "Invented numbers.", counties=100, raised=0),
        Preset("10 of the 100 are truly higher", "Invented numbers.", counties=100, raised=10),
        Preset(
            "100 counties of 722 births",
            "Simulated at the size and rate of an example from Utah IBIS-PH.",
            counties=100,
            births=722,
            true_rate=9.7,
            raised=0,
        ),
    )

    def _explain(self) -> Answer:
        count, raised = int(self.counties), int(self.raised)
        if raised > count:
            raise InputError("There cannot be more truly higher counties than counties tested.")
        expected = round(self.births * self.true_rate / _PER, 9)
        higher = round(expected * _TRULY_HIGHER, 9)
        real = np.arange(count) < raised
        deaths = stats.simulate_counts(np.where(real, higher, expected), seed=self.seed)
        tests = stats.indirect_ratio(deaths, expected, confidence=self.confidence)
        results = {
            name: stats.adjust_p_values(tests, method=name, confidence=self.confidence)
            if name
            else tests
            for name in _RULES
        }
        # A truly higher county that comes out significantly low has not been found.
        rightly = real & (deaths > expected)
        found = {name: each.significant & rightly for name, each in results.items()}
        false = {name: each.significant & ~rightly for name, each in results.items()}

        means = f"[{literal(higher)}] * {raised} + " * bool(raised)
        means += f"[{literal(expected)}] * {count - raised}"
        level = f"confidence={self.confidence}"
        code = f"stats.simulate_counts({means}, seed={self.seed})"
        code = f"stats.indirect_ratio({code}, {literal(expected)}, {level})"
        if self.adjustment:
            code = f'stats.adjust_p_values({code}, method="{self.adjustment}", {level})'
        headings = ["Allowance", "False alarms", f"Found, of {raised} truly higher"]
        rows = [[rule, str(false[n].sum()), str(found[n].sum())] for n, rule in _RULES.items()]
        shown = 3 if raised else 2
        chosen = false[self.adjustment], found[self.adjustment]
        tally = [int(each.sum()) for each in chosen]
        plots = [self._plot(deaths, expected, real, *chosen)]
        return Answer(
            result=results[self.adjustment],
            code=code,
            sentence=self._sentence(*tally),
            plots=[*plots, self._tally_plot(*tally)] if self.focus else plots,
            tables=[] if self._brief else [Table(headings[:shown], [row[:shown] for row in rows])],
            working=lambda: self._steps(expected, tests, results[self.adjustment]),
        )

    def _sentence(self, false: int, found: int) -> str:
        rule = f"the {_RULES[self.adjustment]} allowance" if self.adjustment else "no allowance"
        alarms = f"**{counted(false, 'false alarms') if false else 'no false alarms'}**"
        tests = counted(self.counties, "tests")
        if not self.raised:
            return (
                f"Every county's true rate is {typed(self.true_rate)} per 1,000. "
                f"With {rule}, {tests} raised {alarms}."
            )
        score = f"found {found} of the {typed(self.raised)}"
        if self.raised == 1:
            score = "found it" if found else "missed it"
        return (
            f"The true rate is higher in {typed(self.raised)} of "
            f"{counted(self.counties, 'counties', 'county')}. With {rule}, {tests} "
            f"**{score}** and raised {alarms}."
        )

    def _plot(self, deaths: Floats, expected: float, real: Mask, false: Mask, found: Mask) -> Plot:
        spots = np.arange(1.0, len(deaths) + 1)
        limits = _limits(expected, self.confidence)
        x = Axis("County", 0, len(deaths) + 1, whole=True)
        y = self._axis("Deaths", deaths, [limits.high], whole=True)
        quiet, missed, ends = ~(false | real), real & ~(found | false), [x.low, x.high]
        keys = "◆ false alarm" + "   ■ found   □ missed" * bool(real.any())
        layers: list[Layer] = [
            Band(ends, limits.low, limits.high, "muted"),
            Line(ends, expected, "ink", dashed=True, width=1.5),
            Points(spots[quiet], deaths[quiet], size=20),
            Points(spots[missed], deaths[missed], "other", size=50, hollow=True),
            Points(spots[found], deaths[found], "other", size=50),
            Points(spots[false], deaths[false], "alert", size=110),
        ]
        description = (
            f"Deaths in each county, from {typed(deaths.min())} to {typed(deaths.max())}, where "
            f"{plain(expected)} are expected at the common rate."
        )
        plot = xy_plot(layers, x, y, description, height=140 if self.focus else 230, right=12)
        return with_key(plot, keys, f"Gray: {percent(self.confidence)} limits. Dashes: expected")

    def _tally_plot(self, false: int, found: int) -> Plot:
        counts: list[tuple[str, int, Tone]] = [("False alarms", false, "alert")]
        if self.raised:
            counts.append(("Found", found, "other"))
        rows = [Interval(name, n, 0, n, str(n), tone, True) for name, n, tone in counts]
        axis = self._axis("Counties", [false, self.raised, 10], name="tally", whole=True)
        return comparison_inputs.compact(interval_plot(rows, axis), 22)

    def _steps(self, expected: float, tests: Comparison, result: Estimate) -> Iterator[Step]:
        numbers = f"{typed(self.births)} × {typed(self.true_rate)} ÷ 1,000"
        yield Step("Deaths expected in each county", "births × rate ÷ 1,000", numbers, expected)
        yield Step("Each county's count is drawn by chance, and tested against that number")
        cutoff = round(1 - self.confidence, 12)
        yield Step(
            "With no allowance, false alarms average at most",
            "equal counties × cut-off",
            f"{typed(self.counties - self.raised)} × {typed(cutoff)}",
            (self.counties - self.raised) * cutoff,
        )
        first = int(np.argmin(tests.p_value))
        yield Step(f"The smallest p-value, in county {first + 1}", value=tests.p_value[first])
        yield from result[first].working if self.adjustment else ()


@lru_cache(maxsize=64)
def _limits(expected: float, confidence: float) -> Estimate:
    return stats.funnel_limits(expected, 1, per=1, confidence=confidence)
