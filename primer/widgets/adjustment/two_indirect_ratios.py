"""Two towns with the same rate at every age can have different observed-to-expected ratios."""

from collections.abc import Iterator
from dataclasses import replace

from primer import stats
from primer.charts import interval_plot
from primer.formatting import fixed, typed
from primer.stats import Comparison, Figure, Step
from primer.widgets.adjustment.adjustment_wording import (
    PER,
    TOWNS,
    TWO_AGES,
    OlderShare,
    by_age,
    town_rows,
)
from primer.widgets.comparisons.comparison_inputs import compact
from primer.widgets.engine import Answer, Call, Denominator, Explorer, Number, Preset, Table, steps

_STATE_RATES = (3, 40)


class TwoIndirectRatios(Explorer):
    """Two invented towns share their age-specific death rates and differ only in their ages."""

    title = "Two towns with the same death rate at every age (invented)"

    older_a = OlderShare("Town A", 5)
    older_b = OlderShare("Town B", 40)
    young_rate = Number("Both: deaths per 1,000 under 65", 6, steps(0, 15), most=PER)
    old_rate = Number("Both: deaths per 1,000 aged 65+", 40, steps(0, 120), most=PER)
    population = Denominator("People in each town", 100_000, least=10)

    presets = (
        Preset("Extra risk for the young only", "Invented numbers.", young_rate=6, old_rate=40),
        Preset("Extra risk for the old only", "Invented numbers.", young_rate=3, old_rate=80),
        Preset("Double the risk at every age", "Invented numbers.", young_rate=6, old_rate=80),
    )

    def _explain(self) -> Answer:
        rates = self.young_rate, self.old_rate
        towns = [by_age(self.population, older, rates) for older in (self.older_a, self.older_b)]
        deaths, people = zip(*towns, strict=True)
        observed = [round(sum(each), 9) for each in deaths]
        expected = Call(stats.expected_events, people, _STATE_RATES, PER, ages=TWO_AGES)
        call = Call(stats.indirect_ratio, observed, expected)
        indirect = list(call.result)
        everyone = [*deaths, _STATE_RATES], [*people, (PER, PER)]
        adjusted = stats.direct_rate(*everyone, "us2000", ages=TWO_AGES, per=PER)
        direct = list(stats.benchmark_ratio(adjusted[:2], adjusted.value[2]))
        rows = town_rows({"Indirect": indirect, "Direct": direct}, 2)
        axis = self._axis("Times the state's figure, with 95% CI", [row.high for row in rows], [2])
        a, b = (fixed(ratio.value, 2) for ratio in indirect)
        found = (
            f"Both towns have an observed-to-expected ratio of **{a}**."
            if a == b
            else f"The towns have the same rate at every age, yet the observed-to-expected ratio "
            f"is **{a} in Town A** and **{b} in Town B**."
        )
        table = Table(
            ["Place", "Rate under 65", "Rate at 65+", "Observed", "Expected"],
            [
                ["State", *map(typed, _STATE_RATES), "", ""],
                *(
                    [f"Town {town}", *map(typed, rates), typed(seen), typed(round(due, 2))]
                    for town, seen, due in zip(TOWNS, observed, expected.result.value, strict=True)
                ),
            ],
        )
        return Answer(
            call=call,
            sentence=f"{found} Direct adjustment to the US 2000 standard puts both at "
            f"{fixed(direct[0].value, 2)} times the state's rate.",
            plots=[compact(interval_plot(rows, axis, reference=(1, "State")), 32)],
            tables=[] if self._brief else [table],
            working=lambda: _steps(expected.result, indirect),
        )


def _steps(expected: Figure, ratios: list[Comparison]) -> Iterator[Step]:
    for town, due, ratio in zip(TOWNS, expected, ratios, strict=True):
        for step in (*due.working[1:], ratio.working[0]):
            yield replace(step, label=f"Town {town}. {step.label}")
