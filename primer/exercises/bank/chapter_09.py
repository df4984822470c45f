"""Adjusting for age."""

from random import Random

from primer import stats
from primer.exercises import Choice, Draft, Numeric, Option, Sentence, Slip, slips
from primer.exercises.balance import either, place, toss
from primer.exercises.drawing import exercise
from primer.formatting import fixed, listed
from primer.stats import Estimate, Step

NOTEBOOK = "09_adjusting_for_age"
_AGES = ("Under 45", "45-64", "65+")
_STANDARDS = {"us2000": "the US 2000 standard", "who": "the WHO world standard"}


def _county(random: Random, older: bool, higher: bool) -> tuple[Estimate, Estimate, float]:
    """A county's crude rate, its rate at the state's ages, and the state's rate."""
    state, rates = (850_000, 150_000), (random.uniform(2, 2.6), random.uniform(42, 50))
    old = random.randrange(*((15_000, 21_000) if older else (3_500, 5_500)), 500)
    people = (60_000 - old, old)
    times = random.uniform(*((1.25, 1.4) if higher else (0.65, 0.78)))
    deaths = [round(times * rate * n / 1_000) for rate, n in zip(rates, people, strict=True)]
    return (
        stats.rate(sum(deaths), sum(people), per=1_000),
        stats.direct_rate(deaths, people, state, per=1_000),
        round(stats.expected_events(state, rates, 1_000).value / 1_000, 1),
    )


def _mix(crude: Estimate, adjusted: Estimate) -> str:
    way = "down" if adjusted.value < crude.value else "up"
    return (
        f"The state's ages take the county's rate {way}, from {fixed(crude.value)} to "
        f"{fixed(adjusted.value)}."
    )


@exercise("09-crude-and-adjusted")
def crude_and_adjusted(random: Random) -> Choice:
    crude, adjusted, state = _county(random, toss(random), toss(random))
    return Choice.among(
        {
            (older, higher): (
                f"The county is {'older' if older else 'younger'} than the state. Allowing for "
                f"age, its death rate is {'higher' if higher else 'lower'}.",
                f"an adjusted rate {'under' if older else 'over'} the county's crude rate, and "
                f"{'over' if higher else 'under'} the state's",
            )
            for older in (True, False)
            for higher in (True, False)
        },
        (adjusted.value < crude.value, adjusted.value > state),
        because=f"{_mix(crude, adjusted)} Its interval {place(adjusted, state)} {state}.",
        prompt=f"A county's crude death rate is {fixed(crude.value)} per 1,000, and its state's is "
        f"{state}. Adjusted to the state's ages, the county's rate is {adjusted}.\n\nWhat is the "
        "best reading?",
        hint="Only the mix of ages differs between the county's two rates. Which way did it move? "
        "Then compare the adjusted rate with the state's.",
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


@exercise("09-wide-interval")
def wide_interval(random: Random) -> Choice:
    shares, tiny = (65, 22, 13), random.choice((0, 1, 2, None))
    if tiny is None:
        size = random.randrange(8, 15)
        people, deaths = [size * share for share in shares], [1, 1, random.randint(3, 5)]
    else:
        people = [random.randrange(9_000, 14_000, 500), random.randrange(4_000, 6_000, 100), 2_500]
        deaths = [random.randint(12, 20), random.randint(24, 36), random.randint(95, 120)]
        people[tiny], deaths[tiny] = random.randrange(20, 45, 5), random.randint(1, 2)
    rate = stats.direct_rate(deaths, people, shares, per=1_000)
    adds = [
        stats.direct_rate([int(at == each) for at in range(3)], people, shares, per=1_000).value
        for each in range(3)
    ]
    rows = zip(_AGES, deaths, people, shares, strict=True)
    names = ("youngest", "middle", "oldest")
    return Choice.among(
        {
            **{
                at: (
                    f"The {name} group has too few people for its weight.",
                    f"one death in the {name} group to move the rate far more than one elsewhere",
                )
                for at, name in enumerate(names)
            },
            None: (
                "No one group is to blame: there are few deaths in all.",
                "one death to move the rate about equally in every group",
            ),
        },
        tiny,
        because="From the youngest group to the oldest, one more death would add "
        f"{listed(fixed(each, 2) for each in adds)} to the adjusted rate.",
        prompt=f"A small community's adjusted death rate is {rate}, by the gamma method.\n\n"
        "Why is the interval so wide?",
        table=[
            ["Age", "Deaths", "Population", "Weight"],
            *([age, str(x), f"{n:,}", f"{share}%"] for age, x, n, share in rows),
        ],
        hint="In which row would one more death change the adjusted rate most?",
        working=["One more death in a group adds 1 ÷ its population × 1,000 × its weight."],
    )


@exercise("09-same-standard")
def same_standard(random: Random) -> Choice:
    ages, people = ("0-64", "65+"), (170_000, 30_000)
    deaths = random.randint(90, 130), random.randint(260, 330)
    ours, other = random.sample(list(_STANDARDS), 2)
    rates = {key: stats.direct_rate(deaths, people, key, ages=ages).value for key in _STANDARDS}
    case = random.choice(("same", "other", "crude"))
    theirs = other if case == "other" else ours
    figure = fixed(rates[theirs] * random.uniform(0.8, 1.2))
    kind = "with no adjustment" if case == "crude" else f"adjusted to {_STANDARDS[theirs]}"
    because = {
        "same": "Both rates use one standard, so the mix of ages does not separate them.",
        "other": f"The standards differ. On the report's, your county's very same deaths give "
        f"{fixed(rates[other])} in place of {fixed(rates[ours])}.",
        "crude": "The city's rate is crude, so it reflects the city's own ages, which you lack.",
    }[case]
    return Choice.among(
        {
            "same": (
                "Nothing more about age: the two are on one footing.",
                "both rates adjusted to the same standard",
            ),
            "other": (
                "Adjust your county's rate again, to the report's standard.",
                "a report that uses another standard",
            ),
            "crude": (
                "Get the city's deaths and people by age, as it has no standard.",
                "a crude rate in the report",
            ),
        },
        case,
        because=because,
        never=[
            Option(
                "Use your county's crude rate in place of its adjusted rate.",
                f"That would let your county's own ages back into the comparison. {because}",
            )
        ],
        prompt=f"Your county's cancer death rate is {fixed(rates[ours])} per 100,000, adjusted to "
        f"{_STANDARDS[ours]}. A report gives {figure} for a city, {kind}.\n\nWhat should you do "
        "before you compare them?",
        hint="Do the two rates give the same weight to older people?",
    )


@exercise("09-check-a-draft")
def check_a_draft(random: Random) -> Draft:
    crude, adjusted, state = _county(random, toss(random), toss(random))
    same = toss(random)
    standard = "the state's ages" if same else random.choice(list(_STANDARDS.values()))
    neighbor = fixed(state * random.uniform(0.85, 1.15))
    died = "Of every 1,000 people who live in the county, {} died last year."
    return Draft(
        prompt=f"A county's crude death rate is {fixed(crude.value)} per 1,000. Adjusted to the "
        f"state's ages, it is {adjusted}. The state's rate is {state}. A neighboring county "
        f"reports {neighbor}, adjusted to {standard}.\n\nA colleague asks you to check the draft.",
        sentences=[
            Sentence(
                died.format(fixed(crude.value)),
                died.format(fixed(adjusted.value)),
                "The crude rate is what really happened. The adjusted rate is for comparing.",
            ),
            either(
                adjusted.value < crude.value,
                "The county's people are older than the state's.",
                "The county's people are younger than the state's.",
                _mix(crude, adjusted),
            ),
            either(
                adjusted.value > state,
                "Allowing for age, our death rate is above the state's.",
                "Allowing for age, our death rate is below the state's.",
                f"The adjusted rate's interval {place(adjusted, state)} {state}.",
            ),
            either(
                same,
                "Our adjusted rate can be set beside the neighboring county's.",
                "Our adjusted rate cannot be set beside the neighboring county's.",
                f"The two use {'the same standard' if same else 'different standards'}.",
            ),
        ],
        hint="Which rate says what happened, and which is for comparing? Check the standards too.",
    )
