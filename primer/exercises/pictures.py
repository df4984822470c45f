"""Charts for questions. Each is described by its figures, which leaves the reading to be done."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from primer import stats
from primer.charts import Axis, Interval, Plot, interval_plot
from primer.charts.xy import Band, Bars, Label, Layer, Line, Points, Whiskers, xy_plot
from primer.formatting import fixed, plain
from primer.stats import Estimate

_ROOM = 1.12


def intervals(
    results: Mapping[str, Estimate], title: str, reference: tuple[float, str] | None = None
) -> Plot:
    """Named intervals with no figures beside them."""
    top = max(*(each.high for each in results.values()), reference[0] if reference else 0)
    rows = [Interval.of(name, each, text="") for name, each in results.items()]
    plot = interval_plot(rows, Axis(title, 0, _ROOM * top), reference=reference)
    told = "; ".join(
        f"{name}: {each.value_text()}, from {each.limits_text()}" for name, each in results.items()
    )
    line = f" Dashed line: {reference[1]}." if reference else ""
    return replace(plot, description=f"{title}. {told}.{line}")


def yearly_intervals(rates: Estimate, truth: float, title: str) -> Plot:
    """An upright interval for each year, and a line at the true rate."""
    years = np.arange(1, len(rates) + 1)
    x = Axis("Year", 0, len(rates) + 1, whole=True)
    layers: list[Layer] = [
        _level(x, truth),
        Whiskers(years, rates.low, rates.high),
        Points(years, rates.value, size=30),
    ]
    told = "; ".join(each.limits_text(1) for each in rates)
    description = f"{title}. Dashed line: {plain(truth)}. The intervals, year by year: {told}."
    return xy_plot(layers, x, Axis(title, 0, _ROOM * rates.high.max()), description, height=240)


def yearly_counts(counts: Sequence[int], title: str, first: int = 1) -> Plot:
    """A labeled bar for each year."""
    years = range(first, first + len(counts))
    layers: list[Layer] = [
        Bars(years[:-1], counts[:-1], "muted", width=0.6),
        Bars(years[-1:], counts[-1:], width=0.6),
        *(Label(at, n, str(n), "center", 0, -10) for at, n in zip(years, counts, strict=True)),
    ]
    x = Axis("Year", first - 0.6, years[-1] + 0.6, ticks={year: str(year) for year in years})
    y = Axis(title, 0, 1.2 * max(counts), whole=True)
    return xy_plot(layers, x, y, f"{title}, by year: {', '.join(map(str, counts))}.", height=170)


def scatter(sizes: Sequence[int], rates: Sequence[float], line: float, description: str) -> Plot:
    """Counties' rates per 100,000 against their populations."""
    x = Axis("Population", 5_000, 1_000_000, log=True, ticks={1e4: "10,000", 1e5: "100,000"})
    y = Axis("Deaths per 100,000", 0, _ROOM * max(rates))
    return xy_plot([_level(x, line), Points(sizes, rates, size=45)], x, y, description, height=230)


def funnel(state: float, counties: Mapping[str, tuple[int, float]]) -> Plot:
    """Named counties, each with its births and its rate per 1,000, on the state's funnel."""
    ticks = {each: f"{each:,}" for each in (500, 2_000, 10_000, 50_000)}
    x = Axis("Births", 350, 50_000, log=True, ticks={float(k): v for k, v in ticks.items()})
    sizes = np.geomspace(x.low, x.high, 24)
    edges = stats.funnel_limits(state, sizes, per=1_000)
    births, rates = zip(*counties.values(), strict=True)
    layers: list[Layer] = [
        Band(sizes, edges.low, edges.high, "muted"),
        *(Line(sizes, edge, "muted", width=1.5) for edge in (edges.low, edges.high)),
        _level(x, state),
        Points(births, rates),
        *(
            Label(size, rate, name, "center", 0, -13 if rate > state else 14, strong=True)
            for name, (size, rate) in counties.items()
        ),
    ]
    own = stats.funnel_limits(state, births, per=1_000)
    told = "; ".join(
        f"{name}: {fixed(rate)} at {size:,} births, where the funnel runs from {at.limits_text(1)}"
        for (name, (size, rate)), at in zip(counties.items(), own, strict=True)
    )
    y = Axis("Deaths per 1,000", 0, _ROOM * max(*rates, edges.high.max()))
    return xy_plot(layers, x, y, f"A funnel around {state}. {told}.", height=280, right=30)


def _level(x: Axis, height: float) -> Line:
    return Line([x.low, x.high], height, "ink", dashed=True, width=1.5)
