"""Time, place and person."""

from random import Random

from primer import stats
from primer.exercises import Choice, Numeric, Option, Slip, pictures
from primer.exercises.balance import SIDES, place, side, toss
from primer.exercises.drawing import exercise
from primer.formatting import fixed, p_value, plain
from primer.stats import Step

NOTEBOOK = "11_time_place_and_person"
_CUTOFF = 0.05
# For each explanation: its name, what would point to it, and a story in which it is at work.
_EXPLANATIONS = {
    "A change in how it is diagnosed": (
        "a new test or a new medical practice",
        "That year, its hospitals began to screen every newborn's heart. Nearly all the extra "
        "cases are mild ones.",
    ),
    "A change in how it is reported": (
        "new sources, codes or record systems",
        "That year, the registry began to take records from a second source, and many of them "
        "share a birth date and ZIP code with a record from the first.",
    ),
    "A change in the population at risk": (
        "more births, or a different mix of mothers",
        "Between those years, the county's boundary moved and its births nearly doubled.",
    ),
    "Chance variation from year to year": (
        "counts small enough to move that far by luck",
        "Its births, its hospitals' tests and its registry's methods were all much as before.",
    ),
}


@exercise("11-one-high-year")
def one_high_year(random: Random) -> Choice:
    case, births = random.choice(SIDES), random.randrange(3_000, 6_000, 500)
    while True:
        usual = random.randint(*((14, 20) if case == "below" else (4, 12)))
        earlier = [usual + random.randint(-3, 3) for _ in range(5)]
        times = {"above": (2, 3), "below": (0.15, 0.4), "unclear": (1.3, 1.9)}[case]
        last = round(usual * random.uniform(*times))
        ratio = stats.rate_ratio(last, births, sum(earlier), len(earlier) * births)
        if side(ratio, 1) == case and not min(earlier) <= last <= max(earlier):
            break
    fact = f"The ratio's interval, {ratio.limits_text()}, {place(ratio, 1)} 1."
    return Choice.among(
        {
            "above": (
                "The latest count is higher than chance readily explains.",
                "an interval wholly above 1",
            ),
            "below": (
                "The latest count is lower than chance readily explains.",
                "an interval wholly below 1",
            ),
            "unclear": (
                "The latest count stands out, but chance could explain it.",
                "an interval that holds 1",
            ),
        },
        case,
        because=f"{fact} Either way, one year does not make a trend: keep watching.",
        never=[
            Option(
                "The latest count shows that a lasting trend has begun.",
                f"One year cannot show that, however far it stands out. {fact}",
            )
        ],
        prompt=f"A county has about {births:,} births a year. Every year you check its latest "
        f"count of a birth defect against the five before. This time the rate ratio is {ratio}."
        "\n\nWhich sentence belongs in the report?",
        chart=pictures.yearly_counts([*earlier, last], "Cases"),
        hint="Some year has to be the highest or the lowest. Does the interval leave out 1?",
        working=[f"The earlier years averaged {fixed(sum(earlier) / len(earlier))} cases."],
    )


@exercise("11-read-a-funnel")
def read_a_funnel(random: Random) -> Choice:
    state, names = random.randint(55, 70) / 10, random.sample(("Ash", "Elm", "Oak", "Yew"), 4)
    spans = ((450, 650), (1_500, 2_200), (5_000, 7_000), (18_000, 26_000))
    births = [random.randrange(*span, 50) for span in spans]
    funnel, outside = stats.funnel_limits(state, births, per=1_000), random.randrange(4)
    # Each county's place, as a share of the way from the state's rate to the funnel's upper edge.
    reach = [random.uniform(0.45, 0.7) for _ in names]
    reach[outside] = (1.3, 1.45, 1.7, 2.2)[outside]
    if toss(random):
        reach[random.choice([at for at in (1, 2, 3) if at != outside])] *= -1
    deaths = [
        round((state + share * (edge - state)) * size / 1_000)
        for share, edge, size in zip(reach, funnel.high, births, strict=True)
    ]
    rates = stats.rate(deaths, births, per=1_000).value
    options = [
        Option(
            f"{name} County",
            f"Its rate of {fixed(rate)} lies {'above' if rate > edges.high else 'inside'} the "
            f"funnel, which runs from {edges.limits_text(1)} for a county of its size. Chance "
            f"{'seldom goes so far' if rate > edges.high else 'alone could have put it there'}.",
        )
        for name, rate, edges in zip(names, rates, funnel, strict=True)
    ]
    return Choice(
        prompt=f"A state's infant mortality rate, the dashed line, is {state} per 1,000. The "
        "shaded funnel holds about 95% of the rates that chance would give counties with that true "
        "rate.\n\nWhich county has the strongest evidence of a true rate **above** the state's?",
        chart=pictures.funnel(
            state, dict(zip(names, zip(births, rates, strict=True), strict=True))
        ),
        right=options.pop(int((rates - funnel.high).argmax())),
        wrong=options,
        hint="The highest dot need not be the one. Hold each against the funnel at its own size.",
    )


@exercise("11-false-alarms")
def false_alarms(random: Random) -> Numeric:
    tests = random.randint(6, 16)
    chance = stats.false_alarm_chance(tests)
    return Numeric(
        prompt=f"A report compares a county with the state on {tests} unrelated measures. Suppose "
        "that the county truly differs on none of them, and that each test has a 5% chance of a "
        "false alarm.\n\nWhat is the chance of **at least one** false alarm?",
        answer=100 * chance.value,
        unit="%",
        meaning="So one significant result in such a report is weak evidence by itself.",
        slips=[
            Slip(100 * _CUTOFF, "That is the chance for one test. Each further test adds to it."),
            Slip(
                100 * _CUTOFF * tests,
                "Adding up the 5% chances counts twice the reports that have two false alarms. "
                "Start from the chance of having none.",
            ),
            Slip(
                100 * (1 - chance.value),
                "That is the chance of no false alarm at all. Take it away from 100%.",
            ),
            Slip(chance.value, "That is the chance as a fraction of 1. Multiply by 100."),
        ],
        hint=f"The chance of no false alarm is 0.95 × 0.95 × …, with {tests} of them in all.",
        working=[*chance.working[:3], f"As a percentage, that is {fixed(100 * chance.value)}%."],
    )


@exercise("11-stricter-cutoff")
def stricter_cutoff(random: Random) -> Numeric | None:
    tests = random.choice([20, 25, 40, 50])
    smallest = sorted(
        [
            *(each / 10_000 for each in random.sample(range(1, 30), 3)),
            *(each / 1_000 for each in random.sample(range(4, 48), 3)),
        ]
    )
    p_values = smallest + [0.5] * (tests - len(smallest))
    adjusted = stats.adjust_p_values(p_values, method="bonferroni")
    kept, cutoff = int(adjusted.significant.sum()), _CUTOFF / tests
    if not kept or plain(cutoff) in map(plain, smallest):
        return None
    return Numeric(
        prompt=f"You test {tests} counties against the state. Six have p-values under 0.05: "
        f"{', '.join(map(plain, smallest))}.\n\nHow many are still significant with the "
        "**Bonferroni** allowance?",
        answer=kept,
        decimals=0,
        meaning=f"The cut-off becomes {plain(cutoff)}.",
        slips=[
            Slip(len(smallest), "That is the number under 0.05. The cut-off must be stricter."),
            Slip(
                stats.adjust_p_values(smallest, method="bonferroni").significant.sum(),
                f"Divide 0.05 by all {tests} tests, not only by the six that stood out.",
            ),
        ],
        hint="Divide 0.05 by the number of tests that were made, and count the p-values under it.",
        working=[
            Step("Cut-off", "0.05 ÷ tests", f"0.05 ÷ {tests}", cutoff),
            f"Under it: {', '.join(map(plain, smallest[:kept]))}.",
        ],
    )


@exercise("11-ordinary-explanation")
def ordinary_explanation(random: Random) -> Choice:
    case = random.choice(list(_EXPLANATIONS))
    before = random.randint(3, 5) if case.startswith("Chance") else random.randint(52, 64)
    after = 2 * before + random.randint(-1, 0 if before < 10 else 6)
    test = p_value(stats.rate_ratio(after, 1, before, 1).p_value)
    clue, story = _EXPLANATIONS[case]
    return Choice.among(
        {name: (name, sign) for name, (sign, _) in _EXPLANATIONS.items()},
        case,
        because=f"This story tells of {clue}. A test of the two counts gives {test}.",
        never=[
            Option(
                "A new hazard in the environment",
                "That is possible, but rule out the ordinary explanations first. One fits here.",
            )
        ],
        prompt=f"A county's count of infants with heart defects rose from {before} one year to "
        f"{after} the next. {story}\n\nWhich explanation should you consider first?",
        hint="What else changed at the same time as the count? How large are the counts?",
        working=["The four ordinary explanations are diagnosis, reporting, population and chance."],
    )
