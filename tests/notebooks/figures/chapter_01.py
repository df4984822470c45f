from primer import stats, widgets
from primer.formatting import fixed, plain, typed

GIVEN = ()
AGES = {
    "Under 20": (39, 48_401),
    "20 to 24": (53, 83_398),
    "25 to 29": (45, 81_442),
    "30 to 34": (84, 57_562),
    "35 and over": (134, 29_574),
}


def rate(events, population, per, figures=3):
    return plain(stats.rate(events, population, per=per).value, figures)


def claims():
    yield f"the proportion is {plain(stats.proportion(62, 1_000, per=1).value)}"
    yield f"the percentage is {stats.proportion(62, 1_000).value_text()}"
    assert rate(500, 10_000, 1_000) == rate(1_000, 20_000, 1_000)
    yield f"fertility rate of {rate(500, 10_000, 1_000)} births per 1,000"
    yield f"500 ÷ 10,000 × 1,000 = {rate(500, 10_000, 1_000)} per"
    wake = (rate(2_900, 518_000, per, 2) for per in (1, 1_000, 100_000))
    yield "{} per resident, {} per 1,000 or {} per 100,000".format(*wake)
    yield f"722 births has a rate of {fixed(stats.infant_mortality(7, 722).value)}"

    yield f"which makes {stats.prevalence_from_incidence(10, 3)}"
    yield f"leaves {stats.prevalence_from_incidence(10, 30)} people ill"
    yield f"That is {stats.birth_prevalence(193, 532_592).value_text(2)}"

    every, live = (widgets.LineListCounter(outcomes=each).result for each in ("all", "live"))
    yield f"The {every.rows} reports hold {every.cases} cases in {every.infants} infants"
    both = (each.by_defect["Anencephaly"] for each in (every, live))
    yield "anencephaly falls from {} cases to {}".format(*both)

    cases, births = zip(*AGES.values(), strict=True)
    for name, (top, bottom) in {**AGES, "All births (crude)": (sum(cases), 300_431)}.items():
        prevalence = fixed(stats.birth_prevalence(top, bottom).value, 2)
        yield f"| {name} | {top} | {typed(bottom)} | {prevalence} |"
    specific = stats.birth_prevalence(cases, births).value
    assert round(specific.max() / specific.min()) == 8
    yield f"had {sum(cases[:-1])} of the {sum(cases)} cases"
    yield f"add up to {typed(sum(births))} births, {300_431 - sum(births)} short"
    yield f"goes from {rate(1, 400, 1_000)} to {rate(2, 400, 1_000)} per 1,000"
