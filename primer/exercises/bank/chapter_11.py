"""Time, place and person."""

from random import Random

from primer import stats
from primer.exercises import Choice, Numeric, Option, Slip
from primer.exercises.drawing import exercise
from primer.formatting import fixed, plain
from primer.stats import Step

NOTEBOOK = "11_time_place_and_person"
_CUTOFF = 0.05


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


@exercise("11-read-a-funnel")
def read_a_funnel(random: Random) -> Choice | None:
    state = random.randint(55, 70) / 10
    deaths = random.randint(3, 4), random.randint(150, 190)
    births = random.randrange(220, 300, 10), random.randrange(18_000, 21_000, 500)
    rates = stats.rate(deaths, births, per=1_000)
    funnel = stats.funnel_limits(state, births, per=1_000)
    small, large = rates.value
    if not funnel.high[1] + 0.3 < large < small < funnel.high[0] - 0.3:
        return None
    rows = zip(("Small", "Large"), deaths, births, rates.value, funnel, strict=True)
    return Choice(
        prompt=f"A state's infant mortality rate is {state} per 1,000. Here are two counties from "
        "its funnel plot.\n\nWhich has the stronger evidence of a true rate above the state's?",
        table=[
            ["County", "Deaths", "Births", "Rate", "Funnel at this size"],
            *([c, str(x), f"{n:,}", fixed(r), f.limits_text(1)] for c, x, n, r, f in rows),
        ],
        right=Option(
            "The large county, because it lies outside the funnel.",
            f"Chance seldom takes a county of that size above {fixed(funnel.high[1])}.",
        ),
        wrong=[
            Option(
                "The small county, because it has the higher rate.",
                f"Its rate rests on {deaths[0]} deaths and lies inside the funnel, where chance "
                "alone could have put it.",
            ),
            Option(
                "The large county, because it has far more deaths.",
                "Right county, wrong reason. It would have far more deaths at the state's rate "
                "too. What matters is where its rate lies against the funnel.",
            ),
            Option(
                "Both equally, because both are above the state's rate.",
                "Many counties are above the state's rate by chance. Only one of these is farther "
                "above it than chance readily explains.",
            ),
        ],
        hint="Compare each county's rate with the funnel for its own size.",
        working=[
            f"Small: {fixed(small)} is inside {funnel[0].limits_text(1)}.",
            f"Large: {fixed(large)} is above {funnel[1].limits_text(1)}.",
        ],
    )


@exercise("11-one-high-year")
def one_high_year(random: Random) -> Choice | None:
    earlier, last = [*(random.randint(3, 7) for _ in range(4)), 3], random.randint(7, 9)
    births = random.randrange(3_000, 6_000, 500)
    ratio = stats.rate_ratio(last, births, sum(earlier), len(earlier) * births)
    if ratio.significant or last <= max(earlier):
        return None
    return Choice(
        prompt=f"A county has about {births:,} births a year. Its cases of a birth defect in six "
        f"years were {', '.join(map(str, earlier))} and {last}. Against the five earlier years, "
        f"the last has a rate ratio of {ratio}.\n\nWhich sentence belongs in the report?",
        right=Option(
            "The latest count is the highest, but chance could explain it.",
            "The interval holds 1. It also holds a real rise, so keep watching.",
        ),
        wrong=[
            Option(
                "The risk more than doubled between the last two years.",
                f"The count did, from {earlier[-1]} to {last}. Counts this small jump about even "
                "when the risk stays the same.",
            ),
            Option(
                "The test shows that the risk has not changed in six years.",
                f"Not significant is not no change. A rate {fixed(ratio.high)} times the earlier "
                "one also fits these counts.",
            ),
            Option(
                "A six-year high shows that an upward trend has begun.",
                "Some year has to be the highest, and one year does not make a trend.",
            ),
        ],
        hint="Does the interval leave out 1? What else does it hold?",
        working=[
            f"The earlier years averaged {fixed(sum(earlier) / len(earlier))} cases.",
            f"True ratios from {ratio.limits_text()} fit the counts, and 1 is among them.",
        ],
    )


# For each explanation: its name, what would point to it, and a story in which it is at work.
_EXPLANATIONS = (
    (
        "A change in diagnosis",
        "a new test or a new medical practice",
        "That year, its hospitals began to screen every newborn's heart. Nearly all the extra "
        "cases are mild ones.",
    ),
    (
        "A change in reporting",
        "new sources, codes or record systems",
        "That year, the registry began to take records from a second source, and many of them "
        "share a birth date and ZIP code with a record from the first.",
    ),
    (
        "A change in the population at risk",
        "more births, or a different mix of mothers",
        "Between those years, the county's boundary moved and its births nearly doubled.",
    ),
)


@exercise("11-ordinary-explanation")
def ordinary_explanation(random: Random) -> Choice:
    before, after = random.randint(52, 64), random.randint(104, 120)
    ratio = stats.rate_ratio(after, 1, before, 1)
    name, sign, story = random.choice(_EXPLANATIONS)
    return Choice(
        prompt=f"A large county's count of infants with heart defects rose from {before} one year "
        f"to {after} the next. {story}\n\nWhich explanation should you check first?",
        right=Option(name, f"The clue is {sign}. It can raise the count with no rise in risk."),
        wrong=[
            *(
                Option(other, f"That would mean {clue}, and the story points elsewhere.")
                for other, clue, _ in _EXPLANATIONS
                if other != name
            ),
            Option(
                "Chance variation from year to year",
                f"The second count is {ratio.value_text()} times the first "
                f"({ratio.interval_text()}). Chance alone seldom does that to counts this large.",
            ),
            Option(
                "A new hazard in the environment",
                "That is possible, but rule out the ordinary explanations first. One is in plain "
                "sight here.",
            ),
        ],
        hint="What else changed at the same time as the count?",
        working=[
            "The four ordinary explanations are diagnosis, reporting, the population and chance.",
            f"This story tells of {sign}.",
        ],
    )
