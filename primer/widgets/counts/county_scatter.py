"""North Carolina's counties: the extreme rates belong to the small ones."""

from collections.abc import Iterator

import numpy as np

from primer import datasets, stats
from primer.charts import Axis
from primer.charts.xy import Label, Layer, Line, Points, xy_plot
from primer.datasets.county_deaths import PERIODS
from primer.formatting import counted, fixed, typed
from primer.stats import Estimate, Step
from primer.stats.inputs import Floats, Mask
from primer.widgets.counts.county_inputs import named_level
from primer.widgets.engine import (
    Action,
    Answer,
    Call,
    Choice,
    Denominator,
    Explorer,
    Preset,
    Switch,
)

_PER = 1_000
_CREDIT = "North Carolina's counties, from Cressie (1991)."


class CountyScatter(Explorer):
    """Each county's rate of sudden infant death against its number of births.

    ``small_range`` is the lowest and the highest rate among the small counties.
    """

    title = "Sudden infant deaths in North Carolina's 100 counties"

    cutoff = Denominator("Small means fewer births than", 2_000, bottom=200, top=35_000)
    period = Choice("Period", {each: each for each in PERIODS})
    same_risk = Switch("Give every county the same true rate (simulated)", False)
    seed = Action("Simulate again", 1)

    presets = (
        Preset("The smallest counties, 1974-78", _CREDIT, cutoff=1_000, period="1974-78"),
        Preset("The smallest counties, 1979-84", _CREDIT, cutoff=1_000, period="1979-84"),
        Preset("All but the largest", _CREDIT, cutoff=10_000),
    )

    @property
    def small_range(self) -> tuple[float, float]:
        """The lowest and highest rates of the small counties, or NaN if there are none."""
        found = self.result
        rates = found.value[found.inputs["population"] < self.cutoff] if found is not None else []
        return (float(min(rates)), float(max(rates))) if len(rates) else (np.nan, np.nan)

    def _unused(self) -> tuple[str, ...]:
        return () if self.same_risk else ("seed",)

    def _explain(self) -> Answer:
        counties = datasets.north_carolina_sids(self.period)
        names = np.array([each.name for each in counties])
        births = np.array([each.births for each in counties], dtype=float)
        deaths = np.array([each.deaths for each in counties], dtype=float)
        state = stats.rate(deaths.sum(), births.sum(), per=_PER)
        code = f'[c.births for c in datasets.north_carolina_sids("{self.period}")]'
        counts_code = code.replace("c.births", "c.deaths")
        if self.same_risk:
            share = f"{deaths.sum():_.0f} / {births.sum():_.0f}"
            expected = code.replace("c.births", f"c.births * {share}")
            counts_code = f"stats.simulate_counts({expected}, seed={self.seed})"
            deaths = stats.simulate_counts(births * deaths.sum() / births.sum(), seed=self.seed)
        call = Call(stats.rate, deaths, births, per=_PER)
        rates, small = call.result.value, births < self.cutoff
        top = int(np.argmax(rates))

        x = Axis("Births (stretched scale)", 200, 40_000, log=True)
        y = Axis("Deaths per 1,000 births", -0.5, max(12, np.ceil(rates.max()) + 2))
        tips = np.array(
            [f"{n}: {counted(d, 'deaths')}" for n, d in zip(names, deaths, strict=True)]
        )
        named = f"{names[top]}: {counted(deaths[top], 'deaths')}"
        layers: list[Layer] = [
            *named_level(x, state.value, "State", fixed(state.value)),
            Line(self.cutoff, [y.low, y.high], "muted", width=1.5),
            Label(self.cutoff, y.high, "◆ small", "right", dx=-6, dy=4),
            Label(self.cutoff, y.high, "● larger", dx=6, dy=4),
            Points(births[small], rates[small], "alert", names=tips[small].tolist()),
            Points(births[~small], rates[~small], size=50, names=tips[~small].tolist()),
            Label(births[top], rates[top], named, dx=10, dy=10),
        ]
        opening = (
            "With the same true rate everywhere, " if self.same_risk else f"In {self.period}, "
        )
        groups = [_spread(rates, small, "small"), _spread(rates, ~small, "larger")]
        description = (
            f"Rate against births for each county. Highest: {named} in {typed(births[top])} "
            f"births. {counted(int(np.sum(deaths == 0)), 'counties', 'county')} had no deaths."
        )
        return Answer(
            call=call,
            code=f"stats.rate({counts_code}, {code}, per=1_000)",
            sentence=f"{opening}{' and '.join(filter(None, groups))}.",
            cautions=["These deaths are invented. Only the births are real."] * self.same_risk,
            plots=[xy_plot(layers, x, y, description, height=270, right=50)],
            working=lambda: _steps(state, str(names[top]), call.result[top]),
        )


def _spread(rates: Floats, chosen: Mask, size: str) -> str:
    own = rates[chosen]
    if len(own) < 2:
        return f"the one {size} county had a rate of **{fixed(own[0])}**" if len(own) else ""
    limits = f"{fixed(own.min())} to {fixed(own.max())} per 1,000"
    return f"the {len(own)} {size} counties had rates from **{limits}**"


def _steps(state: Estimate, name: str, highest: Estimate) -> Iterator[Step]:
    for label, result in (("The state's rate", state), (f"The highest rate, in {name}", highest)):
        rate = result.working[0]
        yield Step(label, "deaths ÷ births × 1,000", rate.numbers, rate.value)
