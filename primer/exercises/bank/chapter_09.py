"""Adjusting for age."""

from random import Random

from primer import stats
from primer.exercises import Choice, Numeric, Option, Slip, slips
from primer.exercises.drawing import exercise
from primer.formatting import fixed, percent
from primer.stats import Step

NOTEBOOK = "09_adjusting_for_age"
_AGES = ("Under 45", "45-64", "65+")


@exercise("09-adjusted-rate")
def adjusted_rate(random: Random) -> Numeric:
    people = [random.randrange(low, 2 * low, 1_000) for low in (6_000, 4_000, 5_000)]
    deaths = [random.randint(8, 20), random.randint(30, 60), random.randint(300, 420)]
    shares = random.choice([(60, 25, 15), (65, 20, 15), (65, 25, 10)])
    rate = stats.direct_rate(deaths, people, shares, ages=_AGES, per=1_000)
    specific = stats.rate(deaths, people, per=1_000).value
    rows = zip(_AGES, deaths, people, shares, strict=True)
    working = list(rate.working)
    return Numeric(
        prompt="Here are a county's deaths last year, and the weights of a standard population."
        "\n\nWhat is the county's **directly adjusted** death rate?",
        table=[
            ["Age", "Deaths", "Population", "Weight"],
            *([age, str(x), f"{n:,}", f"{share}%"] for age, x, n, share in rows),
        ],
        answer=rate.value,
        unit="per 1,000",
        meaning="That is the rate that the county would have if its ages were the standard's.",
        slips=[
            slips.forgot_multiplier(rate.value, 1_000),
            *slips.wrong_multipliers(rate.value, 1_000),
            Slip(
                stats.rate(sum(deaths), sum(people), per=1_000).value,
                "That is the crude rate. It uses the county's own mix of ages, not the weights.",
            ),
            Slip(
                specific.mean(),
                "It looks as if you averaged the three rates. Multiply each by its own weight.",
            ),
            Slip(specific.sum(), "You added the three rates. Multiply each by its weight first."),
            Slip(
                rate.value / len(_AGES),
                "There is no need to divide by 3. The weights already add up to 100%.",
            ),
        ],
        hint="Find the rate per 1,000 in each row. Multiply it by the row's weight (25% is 0.25), "
        "and add the three results.",
        working=working[1 : [step.label for step in working].index("Adjusted rate") + 1],
    )


@exercise("09-weight")
def weight(random: Random) -> Numeric:
    younger, older = random.randrange(60_000, 90_000, 1_000), random.randrange(14_000, 24_000, 500)
    births, cases = random.randrange(300, 700, 50), random.randint(2, 6)
    own_younger = random.randrange(4_000, 7_000, 100)
    part = stats.direct_rate([0, cases], [own_younger, births], [younger, older], per=10_000)
    rate, share = stats.rate(cases, births, per=10_000), part.inputs["weights"][1]
    return Numeric(
        prompt=f"You are adjusting a county's rate of a birth defect to the state's births. The "
        f"county had {cases} cases among mothers of 35 and over, a rate of {rate.value_text()}."
        "\n\nHow much does **this age group** add to the county's adjusted rate?",
        table=[
            ["Mother's age", "County births", "State births"],
            ["Under 35", f"{own_younger:,}", f"{younger:,}"],
            ["35+", f"{births:,}", f"{older:,}"],
        ],
        answer=part.value,
        unit="per 10,000",
        meaning="The younger group's part would be added to it to give the adjusted rate.",
        slips=[
            Slip(rate.value, "That is the group's rate. Now multiply it by the group's weight."),
            Slip(
                stats.rate(cases, births + own_younger, per=10_000).value,
                "You used the group's share of the county's births. The weight is its share of "
                "the standard, which here is the state.",
            ),
            Slip(
                rate.value * older / younger,
                "For the weight, divide by all the state's births, not only the younger mothers'.",
            ),
            Slip(
                rate.value * (1 - share),
                "You used the younger group's weight. Use the share aged 35 and over.",
            ),
        ],
        hint="The weight is the share of the state's births that were to mothers of 35 and over.",
        working=[
            Step("Weight", "group ÷ whole standard", f"{older:,} ÷ {younger + older:,}", share),
            Step("Part", "rate × weight", f"{fixed(rate.value)} × {fixed(share, 4)}"),
            f"The group adds {part.value_text()}.",
        ],
    )


@exercise("09-crude-and-adjusted")
def crude_and_adjusted(random: Random) -> Choice | None:
    older, state = random.randrange(5_000, 8_000, 500), [850_000, 150_000]
    people, deaths = [20_000 - older, older], [random.randint(22, 34), round(older * 0.036)]
    state_rate = stats.rate(random.randrange(8_800, 9_900, 100), sum(state), per=1_000)
    crude = stats.rate(sum(deaths), sum(people), per=1_000)
    adjusted = stats.direct_rate(deaths, people, state, per=1_000)
    if not adjusted.high < state_rate.value < crude.low:
        return None
    return Choice(
        prompt=f"A county's crude death rate is {crude.value_text()}, and its state's is "
        f"{fixed(state_rate.value)}. Adjusted to the state's ages, the county's rate is "
        f"{adjusted}.\n\nWhat is the best reading?",
        right=Option(
            "The county is older than the state, but its death rate is lower once age is allowed "
            "for.",
            "Giving it the state's ages brings its rate down, to below the state's. Its high crude "
            "rate comes from having more people at the ages where deaths are common.",
        ),
        wrong=[
            Option(
                "The county is younger than the state, and that hides a death rate that is high.",
                "Then adjusting would have raised the rate. Here it lowered it.",
            ),
            Option(
                "The crude rate was wrong, and fewer people died in the county than it suggests.",
                "The crude rate is what really happened. The adjusted rate is only for comparing.",
            ),
            Option(
                "People in the county are more likely to die than people of the same age elsewhere "
                "in the state.",
                "That reads the crude rate as if it were adjusted. Age for age, the county does "
                "better on the whole.",
            ),
        ],
        hint="Only the mix of ages differs between the county's two rates. Which way did it move?",
        working=[
            f"With its own ages, the county's rate is {fixed(crude.value)}.",
            f"With the state's ages it is {fixed(adjusted.value)}, so its own ages push it up.",
            f"The adjusted rate's whole interval is below the state's {fixed(state_rate.value)}.",
        ],
    )


@exercise("09-same-standard")
def same_standard(random: Random) -> Choice:
    ages, people = ("0-64", "65+"), (170_000, 30_000)
    deaths = random.randint(90, 130), random.randint(260, 330)
    home, world = (stats.direct_rate(deaths, people, key, ages=ages) for key in ("us2000", "who"))
    abroad = fixed(world.value * random.uniform(0.97, 1.03))
    return Choice(
        prompt=f"Your county's cancer death rate is {home.value_text()}, adjusted to the US 2000 "
        f"standard. A report from abroad gives {abroad} for a city there, adjusted to the WHO "
        "world standard.\n\nWhat should you do before you compare them?",
        right=Option(
            "Adjust your county's rate again, to the WHO standard.",
            f"On that younger standard your county's rate would be {fixed(world.value)}. The gap "
            "came almost wholly from the standards.",
        ),
        wrong=[
            Option(
                "Nothing, since both rates are already adjusted for age.",
                "They are adjusted to different mixes of ages, so age still separates them.",
            ),
            Option(
                "Check whether the two confidence intervals overlap.",
                "Intervals allow for chance. They do nothing about a difference in the standards.",
            ),
            Option(
                "Use your county's crude rate in place of its adjusted rate.",
                "Your county's own ages are not the WHO standard's either, so age would still "
                "separate the two.",
            ),
        ],
        hint="Do the two rates give the same weight to older people?",
        working=[
            "The weight of ages 65 and over is "
            f"{percent(home.inputs['weights'][1], 1)} in the US standard and "
            f"{percent(world.inputs['weights'][1], 1)} in the WHO standard.",
            f"The very same deaths give {fixed(home.value)} on one and {fixed(world.value)} on "
            "the other.",
        ],
    )


@exercise("09-wide-interval")
def wide_interval(random: Random) -> Choice:
    few = random.randrange(20, 45, 5)
    people = [random.randrange(18_000, 26_000, 1_000), random.randrange(2_000, 3_000, 100), few]
    deaths, shares = [random.randint(24, 36), random.randint(14, 22), 2], (65, 22, 13)
    rate = stats.direct_rate(deaths, people, shares, per=1_000)
    one_more = stats.direct_rate([0, 0, 1], people, shares, per=1_000)
    rows = zip(_AGES, deaths, people, shares, strict=True)
    return Choice(
        prompt=f"A college town had {sum(deaths)} deaths. Its adjusted rate is {rate}, by the "
        "gamma method.\n\nWhy is the interval so wide?",
        table=[
            ["Age", "Deaths", "Population", "Weight"],
            *([age, str(x), f"{n:,}", f"{share}%"] for age, x, n, share in rows),
        ],
        right=Option(
            "The oldest group is tiny, yet it has a sizable weight.",
            f"One more death among those {few} people would add {fixed(one_more.value)} to the "
            "adjusted rate.",
        ),
        wrong=[
            Option(
                "The youngest group has by far the largest weight.",
                "Its rate rests on many people, so one death more or less there hardly matters.",
            ),
            Option(
                "The gamma method is faulty here, and Wald would be safer.",
                "Wald would be narrower only by hiding uncertainty that is really there.",
            ),
            Option(
                f"Any rate that rests on {sum(deaths)} deaths is that uncertain.",
                "The crude rate rests on the same deaths, and it is "
                f"{stats.rate(sum(deaths), sum(people), per=1_000)}.",
            ),
        ],
        hint="In which row would one more death change the adjusted rate most?",
        working=[
            Step(
                "What one death at 65+ adds",
                "1 ÷ population × 1,000 × weight",
                f"1 ÷ {few} × 1,000 × {shares[-1]}%",
                one_more.value,
            ),
            "Chance could easily add or remove a death or two there, so the rate is unsteady.",
        ],
    )
