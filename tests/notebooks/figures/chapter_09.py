from primer import stats
from primer.datasets.down_syndrome import michigan_down_syndrome, texas_down_syndrome
from primer.formatting import fixed, percent, typed

GIVEN = ("30% of people are 65 or over, against 10%",)


def crude(place, per):
    return stats.rate(sum(place.cases), sum(place.births), per=per)


def claims():
    yield from towns()
    yield from texas()
    yield from michigan()
    east = (36, 66, 150, 130, 300), (30_000, 24_000, 20_000, 7_000, 5_000)
    ages = ("0-24", "25-44", "45-64", "65-74", "75+")
    us, europe, segi = (
        fixed(stats.direct_rate(*east, key, ages=ages).value)
        for key in ("us2000", "esp2013", "segi")
    )
    yield f"{us} per 100,000 on the US 2000 standard"
    yield f"{segi} on Segi's standard, and {europe} on the European one"


def towns():
    deaths, people = [[140, 1_200], [270, 500]], [[70_000, 30_000], [90_000, 10_000]]
    a, b = stats.rate([sum(each) for each in deaths], 100_000, per=1_000)
    yield f"death rate is {a.value_text()}. Next door, Town B's is {fixed(b.value)}"
    meeting = next(share for share in range(100) if 20 * (100 - share) + 400 * share == 7_700)
    yield f"at {meeting}% it meets"
    a, b = stats.direct_rate(deaths, people, "us2000", ages=["0-64", "65+"], per=1_000).value
    yield f"Town B's rate is {fixed(b)}"
    yield f"It is {fixed(a)}, below"


def texas():
    area, state = texas_down_syndrome()
    yield f"{sum(area.cases)} cases of Down syndrome in {sum(area.births):,} births"
    yield f"a crude rate of {crude(area, 10_000).value_text()}"
    yield f"The state's rate was {fixed(crude(state, 10_000).value)}"
    rate = stats.direct_rate(area.cases, area.births, state.births, per=10_000)
    oldest, weight = stats.rate(5, 407, per=10_000).value, rate.inputs["weights"][-1]
    yield f"5 ÷ 407 × 10,000 = {fixed(oldest, 2)}"
    yield f"{state.births[-1]:,} of the standard's {sum(state.births):,} births"
    yield f"or {percent(weight, 2)}"
    yield f"{fixed(oldest, 2)} × {percent(weight, 2)} = {fixed(oldest * weight, 2)}"
    yield f"Only {stats.proportion(407, sum(area.births)).value_text()} of"
    yield f"to {rate.value_text()}"
    moved = stats.direct_rate(area.cases, (*area.births[:-1], 40), state.births, per=10_000)
    yield f"leaps to {fixed(moved.value)}"
    yield f"the {fixed(stats.expected_events(state.births, area.cases, area.births).value)} cases"
    wald = stats.direct_rate(area.cases, area.births, state.births, per=10_000, method="wald")
    error = next(step.value for step in wald.working if step.label.startswith("Standard error ("))
    yield f"it is {fixed(error**2)}, so the standard error is {fixed(error, 2)}"
    yield f"Wald limits are {wald.limits_text()}"
    yield f"Gamma gives {rate.limits_text()}"


def michigan():
    first, *_, fifth, everyone = michigan_down_syndrome()
    high, low = crude(fifth, 100_000), crude(first, 100_000)
    assert round(high.value / low.value) == 3
    yield f"{high.value_text()} fifth or later births, and {low.value_text()} first births"
    later, firsts = (
        stats.direct_rate(joined(each.cases), joined(each.births), joined(everyone.births))
        for each in (fifth, first)
    )
    yield f"later births is {fixed(later.value)}"
    yield f"It is {fixed(firsts.value)}"
    ratio = stats.direct_rate_ratio(later, firsts)
    assert ratio.low < 1 < ratio.high < 1.1
    for gap in (ratio, stats.direct_rate_difference(later, firsts)):
        yield f"{gap.value_text()} ({gap.interval_text()})"

    gamma, tiwari, mid_p, dobson, wald = (
        stats.direct_rate(fifth.cases, fifth.births, everyone.births, method=method)
        for method in ("gamma", "tiwari", "mid-p", "dobson", "wald")
    )
    assert max(dobson.high, wald.high) < tiwari.high < gamma.high and mid_p.low < gamma.low
    yield f"just {typed(fifth.births[0])} fifth"
    yield f"rate is {fixed(wald.value)}. Wald's upper limit is {fixed(wald.high)}"
    yield f"Gamma reaches {fixed(gamma.high)}"
    yield f"carries {percent(gamma.inputs['weights'][0], 1)}"
    one = stats.direct_rate([1, 0, 0, 0, 0, 0], fifth.births, everyone.births)
    yield f"added {fixed(one.value)}"


def joined(numbers):
    return (numbers[0] + numbers[1], *numbers[2:])
