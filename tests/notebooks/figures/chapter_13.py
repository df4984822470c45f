import math

import numpy as np

from primer import datasets, stats
from primer.formatting import fixed
from primer.stats.trends.simulated import simulate_runs, thinned

GIVEN = (
    "Population to 2%",
    "A place with 2% of Vermont's people",
    "At 10% a year",
    "wobbles by about 20%",
)
STATES = {state.name: state for state in datasets.overdose_deaths()}


def trend(name, first=1999, last=2015, deaths=None):
    state, used = STATES[name], slice(first - 1999, last - 1998)
    counts = (deaths or state.deaths)[used]
    return stats.trend(counts, state.population[used], periods=state.years[used])


def stated(result):
    return f"{result.value_text()} ({result.interval_text()})"


def found(deaths, years, change, wobble, method="quasi-poisson", picking=False):
    runs = simulate_runs(deaths, years, change, wobble, picking=picking, seed=0)
    return runs.significant[method]


def claims():
    yield from vermont()
    yield f"20 × 1.1 × 1.1 × 1.1 = {fixed(20 * 1.1**3)}"
    assert round(5 * found(10, 10, 5, 0)) == 1 and 1.05**9 > 1.5
    assert found(10, 16, 5, 0) < 0.8 <= found(10, 17, 5, 0)
    assert found(50, 10, 5, 0) < 0.8 <= found(60, 10, 5, 0)
    assert abs(found(200, 15, 0, 20, "poisson") - 0.5) < 0.05
    assert found(10, 15, 0, 20, "poisson") < 0.12 and abs(found(200, 15, 0, 20) - 0.05) < 0.02
    assert abs(found(200, 15, 0, 20, picking=True) - 0.25) < 0.03
    yield f"by only about {fixed(100 / math.sqrt(200), 0)}%"
    yield from north_dakota()


def vermont():
    deaths, whole = STATES["Vermont"].deaths, trend("Vermont")
    yield f"2000, Vermont had about {fixed(whole.observed[1], 0)} overdose deaths per 100,000"
    yield f"rose by {stated(whole)}"
    yield f"doubles in about {round(math.log(2) / math.log1p(whole.value / 100))} years"
    dipped = trend("Vermont", deaths=(*deaths[:-1], 50))
    yield f"in place of {deaths[-1]}, it would still be a rise of {dipped.value_text()}"
    few = thinned(deaths, 0.02)
    assert not trend("Vermont", deaths=few).significant
    yield f"has {sum(few)} deaths in all"
    yield f"just as steep: {stated(trend('Vermont', 2011))}"


def north_dakota():
    state = STATES["North Dakota"]
    deaths = dict(zip(state.years, state.deaths, strict=True))
    yield f"from {deaths[1999]} in 1999 to {deaths[2015]} in 2015"
    fall, rise, whole = (trend(state.name, *years) for years in ((2008, 2013), (2011,), ()))
    assert fall.significant and rise.significant and whole.fits_badly
    yield f"significant fall, of {fixed(-fall.value)}% a year"
    yield f"significant rise of {rise.value_text()}"
    yield f"give a rise of {stated(whole)}"
    earlier = state.deaths[:8]
    yield f"between {min(earlier)} and {max(earlier)} overdose deaths"
    tried = stats.latest_period([[*earlier, x] for x in range(60)], state.population[:9])
    yield f"It takes {np.argmax(tried.low > 1)}, nearly twice the {fixed(tried.expected[0])}"
    yield f"The real count was {deaths[2007]}. A record of {max(earlier) + 1}"
    later = stats.latest_period(state.deaths[:16], state.population[:16])
    yield f"from {deaths[2013]} to {deaths[2014]}"
    yield f"{later.value_text()} times the expected count ({later.interval_text()})"
