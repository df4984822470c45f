"""Intervals for counts and rates."""

import math
from random import Random

from primer import stats
from primer.exercises import Choice, Numeric, Option, Slip, slips
from primer.exercises.drawing import exercise
from primer.formatting import fixed, typed
from primer.stats import Estimate, Step

NOTEBOOK = "04_intervals_for_rates"


def _upper_limit_steps(count: Estimate, rate: Estimate) -> list[Step]:
    limit, births = fixed(count.high, 3), typed(rate.inputs["population"])
    return [
        Step(f"Exact upper limit for a count of {typed(count.value)}", numbers=limit),
        Step(
            "Upper limit for the rate",
            "limit for the count ÷ births × 1,000",
            f"{limit} ÷ {births} × 1,000 = {fixed(rate.high)}",
        ),
    ]


@exercise("04-exact-limit")
def exact_limit(random: Random) -> Numeric:
    deaths, births = random.randint(4, 15), random.randrange(450, 1_600, 10)
    count, rate = stats.count(deaths), stats.rate(deaths, births, per=1_000)
    return Numeric(
        prompt=f"A county had {deaths} infant deaths and {births:,} births. For a count of "
        f"{deaths}, a Poisson table gives exact 95% limits of {count.limits_text(3)}.\n\n"
        "What is the **upper** limit of the infant mortality rate?",
        answer=rate.high,
        unit="per 1,000 births",
        meaning=f"You would report {rate}.",
        slips=[
            slips.forgot_multiplier(rate.high, 1_000),
            *slips.wrong_multipliers(rate.high, 1_000),
            slips.other_limit(rate, "high"),
            Slip(rate.value, "That is the rate itself. Start from the count's upper limit."),
            Slip(count.high, "That is the limit for the count. Now turn it into a rate."),
        ],
        hint="Treat the count's upper limit as if it were the number of deaths, and work out a "
        "rate from it.",
        working=_upper_limit_steps(count, rate),
    )


@exercise("04-wald-limit")
def wald_limit(random: Random) -> Numeric:
    births, women = random.randint(105, 260), random.randrange(2_000, 4_600, 100)
    rate = stats.rate(births, women, per=1_000, method="wald")
    error = rate.value / math.sqrt(births)
    return Numeric(
        prompt=f"A town's {births} births last year were to a population of {women:,} women aged "
        "15 to 44.\n\nBy the Wald method, what is the **lower** 95% limit of the "
        "fertility rate?",
        answer=rate.low,
        also=[rate.value - 2 * error],
        unit="per 1,000 women",
        meaning=f"You would report {rate}.",
        slips=[
            slips.forgot_multiplier(rate.low, 1_000),
            *slips.wrong_multipliers(rate.low, 1_000),
            slips.one_standard_error(rate.value, error, "low"),
            slips.other_limit(rate, "low"),
            Slip(rate.value, "That is the rate itself. Take the margin off the count first."),
            Slip(
                stats.count(births, method="wald").low,
                "That is the limit for the count. Now turn it into a rate.",
            ),
            Slip(
                stats.count(rate.value, method="wald").low,
                "You took the square root of the rate. It is the count whose standard error is "
                "its square root.",
            ),
        ],
        hint="The lower limit for the count is events − 1.96 × √events. Turn that into a rate.",
        working=rate.working,
    )


@exercise("04-zero-events")
def zero_events(random: Random) -> Numeric:
    births = random.randrange(150, 950, 10)
    count, rate = stats.count(0), stats.rate(0, births, per=1_000)
    return Numeric(
        prompt=f"A birth center had {births} births and no newborn deaths.\n\n"
        "What is the **exact** upper 95% limit of its death rate?",
        answer=rate.high,
        unit="per 1,000 births",
        meaning="A true rate as high as that could still give a record of no deaths.",
        slips=[
            Slip(0, "The observed rate is 0, but the true rate may well be higher."),
            slips.forgot_multiplier(rate.high, 1_000),
            *slips.wrong_multipliers(rate.high, 1_000),
            Slip(count.high, "That is the limit for the count. Now turn it into a rate."),
            Slip(
                stats.rate(3, births, per=1_000).value,
                "That is the rule of three, a handy estimate. The exact limit is a little higher.",
            ),
        ],
        hint=f"The exact upper limit for a count of 0 is always {fixed(count.high, 2)} events.",
        working=_upper_limit_steps(count, rate),
    )


@exercise("04-choose-method")
def choose_method(random: Random) -> Choice:
    cases, people = random.randint(4, 9), random.randrange(400_000, 1_300_000, 50_000)
    exact, wald = (stats.rate(cases, people, method=name) for name in ("exact", "wald"))
    coverage = stats.count_coverage(cases, method="wald")
    return Choice(
        prompt=f"A city of {people:,} people had {cases} cases of a rare infection. Your agency "
        "does not prescribe a method.\n\nWhich 95% interval should you report for the rate per "
        "100,000?",
        right=Option(
            f"Exact, {exact.limits_text(2)}, because there are few cases.",
            "The number of events decides, and the exact method keeps its promise for any count.",
        ),
        wrong=[
            Option(
                f"Wald, {wald.limits_text(2)}, because the population is large.",
                f"A large population does not help. The rate still rests on {cases} cases.",
            ),
            Option(
                f"Wald, {wald.limits_text(2)}, because it is narrower.",
                "Narrower is better only if the interval still holds the truth 95% of the time. "
                "With so few cases, Wald's does not.",
            ),
            Option(
                "None, because every case was counted.",
                "A complete count still varies by chance from year to year, and a small one "
                "varies a great deal.",
            ),
        ],
        hint="Which matters to the choice of method: the population, or the number of events?",
        working=[
            f"The rate rests on {cases} events, which is few by any guideline.",
            f"Where the true average is {cases}, Wald's interval holds it "
            f"{fixed(100 * float(coverage))}% of the time.",
            "The exact interval holds it at least 95% of the time.",
        ],
    )


@exercise("04-read-a-zero")
def read_a_zero(random: Random) -> Choice:
    births, state = random.randrange(100, 280, 10), random.randint(52, 74) / 10
    rate = stats.rate(0, births, per=1_000)
    return Choice(
        prompt=f"A county had no infant deaths among {births} births: {rate}. The state's rate "
        f"is {state} per 1,000.\n\nWhat can you tell the county's board of health?",
        right=Option(
            "The county's true rate could be lower or higher than the state's.",
            f"The interval runs from 0 to {fixed(rate.high)}, so it holds rates on both sides of "
            f"{state}. So few births cannot settle the matter.",
        ),
        wrong=[
            Option(
                "Infants in the county are clearly safer than in the rest of the state.",
                f"The state's {state} lies inside the interval. With that true rate, a year of no "
                "deaths would be no surprise here.",
            ),
            Option(
                "The county's true rate is 0, since no infant died.",
                "The observed rate is 0. The true rate is the risk behind it, and no events does "
                "not mean no risk.",
            ),
            Option(
                f"The county's true rate is most likely {fixed(rate.high)} per 1,000.",
                "That is the upper limit: the highest rate that fits the data, not the likeliest.",
            ),
        ],
        hint="Is the state's rate inside the county's interval?",
        working=[
            f"True rates from 0 to {fixed(rate.high)} per 1,000 fit the county's record.",
            f"The state's {state} is among them, and so are rates above and below it.",
        ],
    )
