from primer import stats
from primer.datasets.down_syndrome import michigan_down_syndrome, texas_down_syndrome
from primer.formatting import fixed, percent

GIVEN = ("0.8 means 20% fewer", "40% of people are 65 or over")


def claims():
    area, state = texas_down_syndrome()
    expected = stats.expected_events(area.births, state.cases, state.births)
    ratio = stats.indirect_ratio(sum(area.cases), expected)
    yield f"just {min(area.cases)} to {max(area.cases)} cases"
    yield f"{sum(area.births):,} births, about {fixed(expected.value, 0)} cases"
    yield f"{expected} expected, the ratio is {ratio.value_text()} ({ratio.interval_text()})"
    least = next(x for x in range(7, 18) if stats.indirect_ratio(x, expected).significant)
    excess = percent(stats.indirect_ratio(least - 1, expected).value - 1, 0)
    yield f"It takes {least} cases. At {least - 1} the excess is not"
    yield f"that is {excess} more"
    older = stats.expected_events((*area.births[:-1], 4_000), state.cases, state.births)
    assert not stats.indirect_ratio(18, older).significant
    yield f"{older} cases would be expected"

    *_, fifth, everyone = michigan_down_syndrome()
    totals = [sum(fifth.births)], [sum(everyone.cases)], [sum(everyone.births)]
    ignoring, allowing = (
        stats.indirect_ratio(sum(fifth.cases), stats.expected_events(*each))
        for each in (totals, (fifth.births, everyone.cases, everyone.births))
    )
    yield f"their ratio to the state is {ignoring.value_text()}"
    yield f"it is {allowing.value_text()} ({allowing.interval_text()})"

    parts = expected.inputs["stratum_expected"]
    for age, n, x, m, part in zip(
        area.ages, area.births, state.cases, state.births, parts, strict=True
    ):
        yield f"| {age} | {n:,} | {x} ÷ {m:,} | {fixed(part, 3)} |"
    due, count = expected.text(3), stats.count(18)
    yield f"| | {due} |"
    yield f"are {fixed(count.low, 2)} and {fixed(count.high, 2)}"
    yield f"18 ÷ {due} = {ratio.value_text()}"
    yield f"{fixed(count.low, 2)} ÷ {due} = {fixed(ratio.low, 2)}"
    yield f"{fixed(count.high, 2)} ÷ {due} = {fixed(ratio.high, 2)}"
    overall = stats.rate(sum(state.cases), sum(state.births), per=10_000).value
    rate = stats.indirect_rate(18, expected, overall, per=10_000)
    yield (
        f"{ratio.value_text()} × {fixed(overall, 2)} = {rate.value_text()} births "
        f"({rate.interval_text()})"
    )
    direct = stats.direct_rate(area.cases, area.births, state.births, per=10_000)
    yield f"directly adjusted {fixed(direct.value)}"

    towns = [[95_000, 5_000], [60_000, 40_000]]
    a, b = stats.indirect_ratio(
        *(stats.expected_events(towns, rates, 1_000) for rates in ([6, 40], [3, 40]))
    )
    yield f"is {a.value_text()} and Town B's is {b.value_text()}"
    yield f"its ratio is {b.value_text()}"
    yield f"{percent(a.value - 1, 0)} more deaths"
