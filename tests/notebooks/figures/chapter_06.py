from statistics import fmean

from primer import datasets, stats, widgets
from primer.formatting import fixed

GIVEN = ()


def both_periods(chosen):
    """The chosen counties and the rest, pooled in 1974-78 and then in 1979-84."""
    for period in ("1974-78", "1979-84"):
        for inside in (True, False):
            some = [c for c in datasets.north_carolina_sids(period) if (c.name in chosen) == inside]
            yield stats.pool([c.deaths for c in some], [c.births for c in some], per=1_000)


def claims():
    last = {years: widgets.PoolingYears(years=years).result for years in (1, 3, 5, 15)}
    assert last[3].low < 12 < last[3].high and last[15].high < 12
    yield f"One year gives {last[1]}"
    yield f"Three years give {last[3]}"
    yield f"and give {fixed(last[5].value)}"
    yield f"All fifteen give {last[15]}"
    for words, years in (("Its Wald interval is", 1), ("Five such years give", 5)):
        rocky = stats.pool([20] * years, 1_900, measure="proportion", per=1_000, method="wald")
        yield f"{words} {rocky.limits_text()}"

    weights = stats.pool([10, 8, 11], [200, 198, 203], measure="proportion")
    yield f"29 ÷ 601 = {weights.value_text()}"
    yield f"Wilson's interval is {weights.limits_text()}"
    clinic = [4, 6, 20], [20, 80, 400]
    yearly = stats.proportion(*clinic)
    yield "year 1 ({}), then 6 of 80 ({}), then 20 of 400 ({})".format(
        *(each.value_text() for each in yearly)
    )
    yield f"percentages average {fixed(fmean(yearly.value))}%"
    yield f"30 of 500 is {stats.pool(*clinic, measure='proportion').value_text()}"
    yield f"a total of {stats.pool([10, 8, 15])}"
    yield f"to get {stats.pool([10, 8, 15], average=True)}"
    yield f"would give {stats.count(11).limits_text()}"

    for words, counties in (("an interval of", 1), ("nine more counties it is", 10)):
        yield f"{words} {widgets.PoolingPlaces(counties=counties).result.limits_text()}"
    ranked = sorted(datasets.north_carolina_sids(), key=lambda c: -c.deaths / c.births)
    high, rest, later, rest_later = (
        fixed(each.value) for each in both_periods({c.name for c in ranked[:10]})
    )
    yield f"a rate of {high} in 1974-78, against {rest} in the rest"
    yield f"fell to {later}, against {rest_later}"
    *_, lasted, others = both_periods({c.name for c in ranked[:10]})
    assert lasted.low > others.high
    none = {c.name for c in ranked if not c.deaths}
    deaths = list(both_periods(none))[2].inputs["events"]
    yield f"the {len(none)} counties with no deaths in 1974-78 had {deaths:.0f} in 1979-84"
