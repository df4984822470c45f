"""Observed against expected."""

from random import Random

from primer import stats
from primer.exercises import Choice, Numeric, Option, Slip, pictures, slips
from primer.exercises.balance import place, side, toss
from primer.exercises.drawing import exercise
from primer.formatting import fixed
from primer.stats import Comparison, Step

NOTEBOOK = "10_observed_against_expected"
_AGES = ("Under 45", "45-64", "65+")
_PER = 100_000


def _town(random: Random, excess: bool, expected: int) -> Comparison:
    while True:
        observed = round(expected * random.uniform(*((1.35, 1.9) if excess else (0.95, 1.3))))
        ratio = stats.indirect_ratio(observed, expected)
        if side(ratio, 1) == ("above" if excess else "unclear"):
            return ratio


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
    excess = toss(random), toss(random)
    college = _town(random, excess[0], random.randint(24, 40))
    retired = _town(random, excess[1], random.randint(90, 160))
    higher = "college" if college.value > retired.value else "retirement"
    return Choice.among(
        {
            (True, True): ("Both towns have a clear excess of deaths.", "both intervals above 1"),
            (True, False): (
                "Only the college town has a clear excess of deaths.",
                "the college town's interval alone above 1",
            ),
            (False, True): (
                "Only the retirement town has a clear excess of deaths.",
                "the retirement town's interval alone above 1",
            ),
            (False, False): (
                "Neither town has a clear excess of deaths.",
                "two intervals that hold 1",
            ),
        },
        excess,
        because=f"The college town's interval {place(college, 1)} 1, and the retirement town's "
        f"{place(retired, 1)} 1. Each ratio compares its town with the state, and nothing else.",
        never=[
            Option(
                f"Age for age, the {higher} town is the riskier one.",
                "Each ratio is weighted by its own town's ages, and these towns' ages are very "
                "different. They could have the same rate at every age.",
            )
        ],
        prompt="The chart shows two towns' standardized mortality ratios against the state, with "
        "95% intervals.\n\nWhat can you conclude?",
        chart=pictures.intervals(
            {"College town": college, "Retirement town": retired},
            "Observed ÷ expected",
            (1, "1: as expected"),
        ),
        hint="With what may an observed-to-expected ratio be compared?",
        working=["To compare the towns with each other, adjust both directly to one standard."],
    )


@exercise("10-choose-method")
def choose_method(random: Random) -> Choice:
    case = random.choice(("indirect", "direct", "crude"))
    cases = random.randint(7, 14) if case == "indirect" else random.randint(120, 260)
    births = int(round(cases * random.uniform(550, 750), -2))
    task, because = {
        "indirect": (
            "You want to compare it with the state. You have its births by age and the state's "
            "rates by age, but not the ages of the cases' mothers.",
            "Here you have only a small total, which is all that an expected count needs.",
        ),
        "direct": (
            "You want to compare it with three other large regions. For each you have the cases "
            "and the births by age.",
            "Here there are many cases at known ages, and the regions need one set of weights.",
        ),
        "crude": (
            "You want to tell its clinics how many affected babies to expect in every 10,000 "
            "births. You have the cases and the births by age.",
            "Here the clinics will serve the mothers that the region really has.",
        ),
    }[case]
    return Choice.among(
        {
            "indirect": (
                "Adjust indirectly, using the state's rates.",
                "a comparison with the state alone, from cases that are few or of unknown age",
            ),
            "direct": (
                "Adjust directly, using the state's births.",
                "a comparison to make, and enough cases at each age",
            ),
            "crude": (
                "Use the crude rate, with no adjustment.",
                "a question about the real burden, and not a comparison of risk",
            ),
        },
        case,
        because=because,
        never=[
            Option(
                "Share the cases evenly among the ages.",
                "That invents the age-specific rates, and the answer would depend on the "
                "invention.",
            )
        ],
        prompt=f"A region had {cases} cases of a birth defect in {births:,} births. The risk rises "
        f"with the mother's age, and its mothers are older than the state's. {task}\n\nWhat should "
        "you do?",
        hint="Is the aim to compare? If so, do you have steady rates at each age, or only a total?",
    )
