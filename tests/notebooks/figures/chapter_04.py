import math

from primer import datasets, stats
from primer.formatting import fixed, percent

GIVEN = ()


def claims():
    exact = stats.rate(7, 722, per=1_000)
    yield f"a rate of {exact.value_text()}"
    yield f"Wald interval is {stats.rate(7, 722, per=1_000, method='wald').limits_text()}"
    yield f"lower limit is {fixed(stats.rate(2, 722, per=1_000, method='wald').low)} per 1,000"
    for name, method in (("exact", "exact"), ("Wald", "wald")):
        yield f"{name} gives {stats.rate(200, 20_000, per=1_000, method=method).limits_text()}"

    yield f"only {percent(stats.count_coverage(5, method='wald'), 1)} of the time"
    yield f"it manages {percent(stats.count_coverage(1, method='wald'), 1)}"
    for method in ("mid-p", "score"):
        assert all(
            stats.count(range(1, 200), method=method).width < stats.count(range(1, 200)).width
        )
    assert stats.count(0, method="score").width > stats.count(0).width
    yield "Mid-p and score are usually narrower"
    assert math.isclose(stats.count(60, dispersion=3).width / 60, stats.count(20).width / 20)
    yield "60 visits tell you only as much as 20 separate events"

    seven = stats.count(7)
    yield f"{fixed(seven.low, 3)} and {fixed(seven.high, 3)} deaths"
    yield f"{fixed(seven.low, 3)} ÷ 722 × 1,000 = {fixed(exact.low)}"
    yield f"{fixed(seven.high, 3)} ÷ 722 × 1,000 = {fixed(exact.high)}"
    yield f"{fixed(seven.low / 7, 4)} and {fixed(seven.high / 7, 4)}"
    births = stats.count(250, method="wald")
    yield f"250 ± {fixed(births.width / 2)}, or {births.limits_text()} births"
    fertility = stats.rate(250, 5_000, per=1_000, method="wald")
    yield f"{fertility.value_text()} women ({fertility.interval_text()})"

    counties = {each.name: each for each in datasets.north_carolina_sids()}
    hyde = stats.rate(counties["Hyde"].deaths, counties["Hyde"].births, per=1_000)
    state = stats.rate(667, 329_962, per=1_000)
    assert hyde.value == 0 and 5 < hyde.high / state.value < 6
    yield f"Hyde County had {counties['Hyde'].births} births"
    yield f"always {fixed(stats.count(0).high, 2)} events"
    yield f"that is {fixed(hyde.high)} per 1,000 births"
    yield f"rate of {fixed(state.value)}"
    yield f"state's rate was {state.value_text()}"
    yield f"gives {stats.rate(3, counties['Hyde'].births, per=1_000).value_text()} in Hyde"
