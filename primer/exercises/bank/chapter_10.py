"""Observed against expected."""

from random import Random

from primer import stats
from primer.exercises import Choice, Numeric, Option, Slip, slips
from primer.exercises.drawing import exercise
from primer.formatting import fixed
from primer.stats import Step

NOTEBOOK = "10_observed_against_expected"
_AGES = ("Under 45", "45-64", "65+")
_PER = 100_000


@exercise("10-expected-events")
def expected_events(random: Random) -> Numeric:
    people = [random.randrange(low, 2 * low, 500) for low in (6_000, 3_000, 2_000)]
    rates = [random.randrange(low, 2 * low, 5) for low in (10, 60, 200)]
    expected = stats.expected_events(people, rates, _PER, ages=_AGES)
    rows = zip(_AGES, people, rates, strict=True)
    return Numeric(
        prompt="Residents ask whether their town has too many cases of a cancer.\n\nAt the "
        "state's rates, how many cases would be **expected** in the town in one year?",
        table=[
            ["Age", "Town's population", "State's yearly rate per 100,000"],
            *([age, f"{n:,}", str(rate)] for age, n, rate in rows),
        ],
        answer=expected.value,
        unit="cases",
        meaning="It is an average, so it need not be a whole number.",
        slips=[
            Slip(expected.value * _PER, "The rates are per 100,000, so divide by 100,000."),
            Slip(expected.value * 100, "You divided by 1,000. These rates are per 100,000."),
            Slip(
                stats.expected_events([sum(people)], [sum(rates) / len(rates)], _PER).value,
                "It looks as if you averaged the rates. Apply each to its own age group.",
            ),
            Slip(
                stats.expected_events([sum(people)], [sum(rates)], _PER).value,
                "You added the rates before multiplying. Work out each row on its own, then add.",
            ),
            Slip(
                expected.inputs["stratum_expected"][-1],
                "That is the oldest group alone. Add the other two.",
            ),
        ],
        hint="In each row, multiply the population by the rate and divide by 100,000. Then add.",
        working=expected.working,
    )


@exercise("10-ratio-limit")
def ratio_limit(random: Random) -> Numeric:
    observed, expected = random.randint(7, 19), random.randint(35, 85) / 10
    count, ratio = stats.count(observed), stats.indirect_ratio(observed, expected)
    verdict = "leaves out 1, so the excess is" if ratio.significant else "holds 1, so this is not"
    return Numeric(
        prompt=f"An area had {observed} cases where {fixed(expected)} were expected. For a count "
        f"of {observed}, the exact 95% limits are {count.limits_text(2)}.\n\n"
        "What is the **lower** limit of the standardized ratio?",
        answer=ratio.low,
        decimals=2,
        meaning=f"The ratio is {ratio.value_text()} ({ratio.interval_text()}). The interval "
        f"{verdict} statistically significant.",
        slips=[
            slips.other_limit(ratio, "low"),
            slips.inverted_ratio(ratio.low),
            Slip(ratio.value, "That is the ratio itself. Start from the count's lower limit."),
            Slip(count.low, "That is the limit for the count. Divide it by the expected number."),
            Slip(count.low / observed, "Divide by the expected number, not the observed one."),
        ],
        hint="Treat the count's lower limit as if it were the number observed.",
        working=[
            Step("Ratio", "observed ÷ expected", f"{observed} ÷ {fixed(expected)}", ratio.value),
            Step(
                "Lower limit",
                "lower limit for the count ÷ expected",
                f"{fixed(count.low, 2)} ÷ {fixed(expected)} = {fixed(ratio.low, 2)}",
            ),
        ],
    )


@exercise("10-indirect-rate")
def indirect_rate(random: Random) -> Numeric:
    observed, expected = random.randint(9, 19), random.randint(60, 140) / 10
    state, people = random.randrange(40, 90, 5), random.randrange(7_000, 12_000, 500)
    rate = stats.indirect_rate(observed, expected, state)
    ratio = stats.indirect_ratio(observed, expected)
    return Numeric(
        prompt=f"A county of {people:,} people had {observed} deaths from a disease last year. At "
        f"the state's age-specific rates, {fixed(expected)} were expected. The state's crude rate "
        f"is {state} per 100,000.\n\nWhat is the county's **indirectly adjusted** rate?",
        answer=rate.value,
        unit="per 100,000",
        meaning=f"Compare it only with the state's {state}, and give its interval: "
        f"{rate.limits_text()}.",
        slips=[
            Slip(ratio.value, "That is the ratio. Now multiply it by the state's crude rate."),
            Slip(state / ratio.value, "The ratio is upside down. It is observed ÷ expected."),
            Slip(
                stats.rate(observed, people).value,
                "That is the county's crude rate, which makes no allowance for age.",
            ),
            Slip(
                stats.rate(observed, people).value * ratio.value,
                "Multiply the ratio by the state's crude rate, not the county's.",
            ),
        ],
        hint="Find observed ÷ expected first. You will not need the county's population.",
        working=[
            Step("Ratio", "observed ÷ expected", f"{observed} ÷ {fixed(expected)}", ratio.value),
            Step(
                "Indirectly adjusted rate",
                "ratio × the state's crude rate",
                f"{fixed(ratio.value, 4)} × {state} = {fixed(rate.value)}",
            ),
        ],
    )


@exercise("10-two-ratios")
def two_ratios(random: Random) -> Choice:
    college = stats.indirect_ratio(random.randint(84, 99), random.randint(46, 52))
    retired = stats.indirect_ratio(random.randint(490, 520), random.randint(400, 420))
    return Choice(
        prompt="Against the state, a college town has a standardized mortality ratio of "
        f"{college.value_text()} ({college.interval_text()}). A retirement town has "
        f"{retired.value_text()} ({retired.interval_text()}).\n\nWhat can you conclude?",
        right=Option(
            "Each town has more deaths than the state's rates would give it.",
            "Both intervals lie above 1. That is the comparison that each ratio was built for.",
        ),
        wrong=[
            Option(
                "Age for age, the college town is more dangerous than the other.",
                "Each ratio is weighted by its own town's ages, and these towns' ages are very "
                "different. They could have the same rate at every age.",
            ),
            Option(
                "The college town has a higher crude death rate than the other.",
                "A ratio does not tell you the crude rate. A young town expects few deaths, so "
                "its crude rate may be low even with a high ratio.",
            ),
            Option(
                "Both towns have high ratios only because their ages are unusual.",
                "The expected numbers already allow for each town's ages. These are deaths over "
                "and above that.",
            ),
        ],
        hint="With what may an observed-to-expected ratio be compared?",
        working=[
            f"The lower limits, {fixed(college.low, 2)} and {fixed(retired.low, 2)}, are above 1.",
            "To compare the towns with each other, adjust both directly to one standard.",
        ],
    )


@exercise("10-choose-method")
def choose_method(random: Random) -> Choice:
    cases, births = random.randint(7, 14), random.randrange(4_000, 9_000, 100)
    return Choice(
        prompt=f"A county had {cases} cases of a birth defect in {births:,} births. The risk rises "
        "with the mother's age, and the county's mothers are older than the state's. You have "
        "its births by age and the state's rates by age, but not the ages of the cases' mothers."
        "\n\nHow should you compare the county with the state?",
        right=Option(
            "Adjust indirectly, using the state's rates.",
            "That needs only the total count, and it suits a count this small.",
        ),
        wrong=[
            Option(
                "Adjust directly, using the state's births.",
                "That needs the county's rate at each age, and so the ages of the cases' mothers. "
                f"Even with them, {cases} cases would be spread very thin.",
            ),
            Option(
                "Compare crude rates, since adjusting is impossible.",
                "Older mothers would push the county's crude rate up. Indirect adjustment can "
                "allow for that with what you have.",
            ),
            Option(
                "Share the cases evenly among the ages, then adjust directly.",
                "That invents the county's age-specific rates, and the answer would depend on the "
                "invention.",
            ),
        ],
        hint="Which method borrows its age-specific rates from the standard?",
        working=[
            "Multiply the county's births at each age by the state's rate, and add.",
            f"Divide the {cases} observed cases by that expected number.",
        ],
    )
