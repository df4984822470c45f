"""Intervals for counts and rates."""

import math
from random import Random

from primer import stats
from primer.exercises import Choice, Goal, Numeric, Option, Slip, slips
from primer.exercises.balance import toss
from primer.exercises.drawing import exercise
from primer.formatting import fixed, typed
from primer.parsing import read_number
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


@exercise("04-choose-method")
def choose_method(random: Random) -> Choice:
    many = toss(random), toss(random)
    cases = [random.randint(110, 240) if each else random.randint(3, 8) for each in many]
    people = random.randrange(400_000, 1_300_000, 50_000), random.randrange(6_000, 15_000, 500)
    held = [fixed(100 * float(stats.count_coverage(n, method="wald"))) for n in cases]
    return Choice.among(
        {
            (True, True): ("For both the city and the town", "many cases in both"),
            (True, False): ("For the city, but not the town", "many cases in the city alone"),
            (False, True): ("For the town, but not the city", "many cases in the town alone"),
            (False, False): ("For neither the city nor the town", "few cases in both"),
        },
        many,
        because=f"The city's rate rests on {cases[0]} cases and the town's on {cases[1]}. The "
        "population does not come into it, and the exact method is safe for any count.",
        prompt=f"A city of {people[0]:,} people had {cases[0]} cases of one infection. A town of "
        f"{people[1]:,} had {cases[1]} cases of another. Your spreadsheet gives Wald intervals."
        "\n\nFor which rate is Wald good enough?",
        hint="Which matters to the choice of method: the population, or the number of events?",
        working=[
            f"Where the true average is {n}, Wald's “95%” interval holds it {share}% of the time."
            for n, share in zip(cases, held, strict=True)
        ],
    )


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


@exercise("04-rule-out-a-rate")
def rule_out_a_rate(random: Random) -> Goal:
    def limit(births: float) -> float:
        rate = stats.rate(0, births, per=1_000)
        return read_number(fixed(rate.high, rate.decimals))

    births, low, high = random.choice(
        ((400, 8, 10), (500, 7, 8), (700, 5, 6), (800, 4, 5), (1_000, 3, 4), (1_500, 2, 3))
    )
    return Goal(
        prompt="A new birth center has had no deaths. Its director asks how long such a record "
        "must run before it says much.\n\nSet **Population**, the number of births, so that the "
        f"exact **upper limit** is **{low} to {high} per 1,000**.",
        widget="RateExplorer",
        start={
            "events": 0,
            "population": 100,
            "per": 1_000,
            "event_name": "deaths",
            "population_name": "births",
        },
        control="population",
        measure=limit,
        meets=(low, high),
        answer=births,
        reading=lambda n: f"an upper limit of {typed(limit(n))} per 1,000",
        on_paper=sorted({births, *random.sample((100, 200, 300, 600, 2_000, 4_000), 4)}),
        meaning="With fewer births, still higher true rates would fit a record of no deaths.",
        hint="With no events, the upper limit is 3.69 ÷ births × 1,000.",
    )


@exercise("04-read-a-zero")
def read_a_zero(random: Random) -> Choice:
    case, state = random.choice(("neither", "state", "both")), random.randint(62, 74) / 10
    goal = random.randint(30, 38) / 10
    span = {"neither": (100, 420), "state": (680, 880), "both": (1_400, 2_200)}[case]
    births = random.randrange(*span, 10)
    rate = stats.rate(0, births, per=1_000)
    under = sum(rate.high < each for each in (state, goal))
    return Choice.among(
        {
            0: (
                "The true rate could be lower or higher than the state's.",
                f"an upper limit above {state}",
            ),
            1: (
                "The true rate is clearly under the state's, but may miss the goal.",
                f"an upper limit between {goal} and {state}",
            ),
            2: (
                "The true rate is clearly under both the state's and the goal.",
                f"an upper limit under {goal}",
            ),
        },
        under,
        because=f"True rates from 0 to {fixed(rate.high)} per 1,000 fit the county's record.",
        never=[
            Option(
                "The true rate is 0, since not one of the county's infants died.",
                "The observed rate is 0. The true rate is the risk behind it, and no events does "
                "not mean no risk.",
            )
        ],
        prompt=f"A county had no infant deaths among {births:,} births: {rate}. The state's rate "
        f"is {state} per 1,000, and the county's goal is {goal}.\n\nWhat can you tell the board "
        "of health?",
        hint="Is the state's rate inside the county's interval? Is the goal?",
    )
