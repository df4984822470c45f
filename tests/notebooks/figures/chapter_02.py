import math

from scipy.stats import poisson

from primer import datasets, stats, widgets
from primer.formatting import fixed, percent, typed

GIVEN = ()


def rate(county):
    return stats.rate(county.deaths, county.births, per=1_000).value


def claims():
    rates = widgets.ChanceYears(births=500, true_rate=8).result.value
    yield f"ranges from {typed(rates.min())} to {typed(rates.max())}"
    assert rates[3] > 3 * rates[2]
    yield f"moves the rate by {typed(stats.rate(1, 200, per=1_000).value)} per 1,000"
    yield f"is a rate of {typed(stats.rate(8, 2_000, per=1_000).value)} per 1,000"
    for expected in (4, 20, 100, 10_000):
        reach = 2 * poisson.std(expected)
        within = poisson.cdf(math.ceil(expected + reach) - 1, expected)
        assert 0.04 < 1 - within + poisson.cdf(expected - reach, expected) < 0.07
    shares = (percent(poisson.std(expected) / expected) for expected in (4, 100, 10_000))
    yield "4 strays by {}, 100 by {}, and 10,000 by {}".format(*shares)
    yield f"√20 = {fixed(poisson.std(20))}"
    yield "so {:.0f} to {:.0f} deaths are all ordinary".format(*poisson.interval(0.95, 20))
    settled = widgets.ChanceYears(births=100_000_000, true_rate=8, missed=20).result.value.mean()
    yield f"settles at {fixed(settled)}"

    counties = datasets.north_carolina_sids("1974-78")
    deaths, births = (sum(getattr(c, name) for c in counties) for name in ("deaths", "births"))
    state = stats.rate(deaths, births, per=1_000)
    yield f"{deaths} sudden infant deaths among {births:,} births"
    yield f"a rate of {state.value_text()}"
    none = [each for each in counties if each.deaths == 0]
    assert all(each.births < 2_000 for each in none + sorted(counties, key=rate)[-3:])
    yield f"All {len(none)} counties with no deaths"
    large = [rate(each) for each in counties if each.births >= 2_000]
    yield f"The {len(large)} counties with 2,000 births or more"
    yield f"from {fixed(min(large))} to {fixed(max(large))}"
    yield f"the {len(counties) - len(large)} smaller ones"
    second = sorted(datasets.north_carolina_sids("1979-84"), key=rate)[-2]
    assert second.name in [each.name for each in none]
    yield f"{second.name} County had no deaths"
    yield f"{fixed(rate(second))} per 1,000. That rate rests on {second.deaths} deaths"
    top = max(counties, key=rate)
    yield f"{top.name} County's {top.deaths} deaths"
    yield f"the {fixed(top.births * deaths / births)} that the state's rate would bring"
