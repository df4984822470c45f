"""Reporting small numbers."""

from random import Random

from primer import guidelines, stats
from primer.exercises import Choice, Draft, Numeric, Option, Sentence, Slip
from primer.exercises.balance import SIDES, county_rate, either, place, side, toss
from primer.exercises.drawing import exercise
from primer.formatting import fixed, p_value, typed
from primer.stats import Step

NOTEBOOK = "12_reporting_small_numbers"
_RULES = {
    "north-carolina": "print a rate from under 20 events with a caution",
    "fhop": "withhold a single year's rate as unreliable under 20 events",
    "wonder": "treat 1 to 9 events as private, and add a caution under 20",
}
# What may be printed, and when that is the thing to do.
_ACTIONS = {
    "report": (
        "The count and the rate, with no caution.",
        "a figure that the rule neither flags nor withholds",
    ),
    "caution": (
        "The count and the rate, with a caution.",
        "a figure that the rule flags but does not withhold",
    ),
    "withhold": ("The count, but not the rate.", "a rate that is withheld for reliability"),
    "private": ("Neither the count nor the rate.", "a figure that is withheld for privacy"),
}


@exercise("12-apply-a-guideline")
def apply_a_guideline(random: Random) -> Choice:
    want, births = random.choice(list(_ACTIONS)), random.randrange(900, 2_600, 50)
    # A count under 10 comes only with a rule on privacy: silence is no leave to print it.
    keys, counts = {
        "report": (list(_RULES), (20, 26)),
        "caution": (["north-carolina", "wonder"], (10, 19)),
        "withhold": (["fhop"], (10, 19)),
        "private": (["wonder"], (3, 9)),
    }[want]
    key, deaths = random.choice(keys), random.randint(*counts)
    guideline = guidelines.get(key)
    ruling = guideline.rate(deaths, births, per=1_000)
    action = "private" if ruling.count_withheld else ruling.status
    return Choice.among(
        _ACTIONS,
        action,
        because=f"With {deaths} deaths, this is {_ACTIONS[action][1]}.",
        prompt=f"Your agency's rule is to {_RULES[key]}. Last year a county had {deaths} infant "
        f"deaths in {births:,} births.\n\nBy that rule, what do you print?",
        hint="The number of deaths decides. If something is withheld, ask whether it is for "
        "reliability or for privacy.",
        working=[
            f"The rule turns on the {deaths} deaths, not on the number of births.",
            "Where a rule says nothing about privacy, your agency's policy and the law "
            "still apply.",
        ],
        source=f"Invented numbers. Guideline: {guideline.name}.",
    )


@exercise("12-subtract-a-cell")
def subtract_a_cell(random: Random) -> Numeric:
    shown, hidden = random.sample(range(11, 48), 3), random.randint(1, 9)
    total = sum(shown) + hidden
    return Numeric(
        prompt="A report withholds counts from 1 to 9 to protect privacy.\n\nHow many cases did "
        "East have?",
        table=[
            ("District", "North", "South", "East", "West", "Total"),
            ("Cases", *map(str, (*shown[:2], "Withheld", shown[2], total))),
        ],
        answer=hidden,
        decimals=0,
        unit="cases",
        meaning="Any reader could do the same. Withhold a second district too, or combine two.",
        slips=[
            Slip(
                0, "A withheld cell is not a zero. The other districts do not add up to the total."
            ),
            Slip(sum(shown), "That is the sum of the other three. Take it from the total."),
            Slip(
                hidden + shown[2], "You left out West. Subtract all three of the other districts."
            ),
        ],
        hint="The total includes the withheld count.",
        working=[Step("East", "total − the others", " − ".join(map(str, (total, *shown))), hidden)],
    )


@exercise("12-count-from-a-rate")
def count_from_a_rate(random: Random) -> Numeric:
    deaths, people = random.randint(2, 9), random.randrange(12_000, 48_000, 500)
    printed = fixed(stats.rate(deaths, people).value)
    recovered = float(printed) * people / 100_000
    return Numeric(
        prompt="A table withholds a county's number of suicides to protect privacy. It still "
        f"prints the year's rate, {printed} per 100,000. The county has {people:,} people.\n\n"
        "How many deaths were there?",
        answer=deaths,
        decimals=0,
        tolerance=0.05,
        unit="deaths",
        meaning="The rate gave the count away, so it must be withheld too.",
        slips=[
            Slip(float(printed), "That is the rate per 100,000. The county has fewer people."),
            Slip(100 * recovered, "You divided by 1,000. This rate is per 100,000."),
            Slip(100_000 * recovered, "It looks as if you forgot to divide by 100,000."),
        ],
        hint="Run the formula for a rate backward: rate × population ÷ multiplier.",
        working=[
            Step(
                "Deaths",
                "rate × population ÷ 100,000",
                f"{printed} × {people:,} ÷ 100,000 = {fixed(recovered, 2)}",
            ),
            f"Deaths are whole numbers, so there were {deaths}.",
        ],
    )


@exercise("12-a-handful-of-deaths")
def a_handful_of_deaths(random: Random) -> Choice:
    case = random.choice(SIDES)
    few = case == "unclear"
    fewer = random.randint(1, 2) if few else random.randint(30, 45)
    more = fewer + random.randint(1, 2) if few else round(fewer * random.uniform(1.9, 2.2))
    before, after = (more, fewer) if case == "below" or (few and toss(random)) else (fewer, more)
    births = random.randrange(*((180, 400, 10) if few else (7_000, 9_000, 100)))
    change = stats.rate_ratio(after, births, before, births)
    fact = f"The ratio's interval {place(change, 1)} 1 ({p_value(change.p_value)})."
    return Choice.among(
        {
            "unclear": (
                "Say that the counts cannot show a change, and review each death.",
                "counts too small to tell a rise from a fall",
            ),
            "above": (
                "Say that the rate has clearly risen, and look into the reasons.",
                "an interval wholly above 1",
            ),
            "below": (
                "Say that the rate has clearly fallen, and look into the reasons.",
                "an interval wholly below 1",
            ),
        },
        side(change, 1),
        because=f"{fact} A confidential review can learn from a death whatever the rate has done.",
        never=[
            Option(
                "Publish the details of each death, so that the public can judge.",
                "That would identify the families. A review team keeps its records confidential.",
            )
        ],
        prompt=f"A county has about {births:,} births a year. Its infant deaths went from {before} "
        f"to {after}, a rate ratio of {change}. The board of health asks what to do.\n\nWhat do "
        "you advise?",
        hint="Can these counts tell a change from chance? What can be learned from a single case?",
    )


@exercise("12-comparing-well")
def comparing_well(random: Random) -> Choice:
    case, state = random.choice(SIDES), random.randint(58, 72) / 10
    rate = county_rate(random, case, state)
    deaths = typed(rate.inputs["events"])
    fact = f"The interval {place(rate, state)} {state}."
    return Choice.among(
        {
            "above": (
                f"We lost {deaths} infants, at a rate clearly above the state's.",
                f"an interval wholly above {state}",
            ),
            "below": (
                f"We lost {deaths} infants, at a rate clearly below the state's.",
                f"an interval wholly below {state}",
            ),
            "unclear": (
                f"We lost {deaths} infants, at a rate that may be above or below the state's.",
                f"an interval that holds {state}",
            ),
        },
        case,
        because=f"{fact} However the comparison comes out, the count shows the size of "
        "the problem.",
        never=[
            Option(
                f"Our rate shows that our programs {'fail' if rate.value > state else 'work'}, "
                "compared with the state's.",
                "The county may differ from the state in many ways, and a comparison does not show "
                f"the cause. {fact}",
            )
        ],
        prompt=f"A county had {deaths} infant deaths, a rate of {rate}. The state's rate is "
        f"{state}.\n\nWhich sentence belongs in the county's report?",
        hint="Hold the interval against the state's rate. Can a comparison show a cause?",
    )


@exercise("12-check-a-draft")
def check_a_draft(random: Random) -> Draft:
    private, few, higher, state = (
        toss(random),
        toss(random),
        toss(random),
        random.randint(55, 68) / 10,
    )
    north = random.randint(3, 9) if private else random.randint(20, 28)
    south = random.randint(11, 19) if few else random.randint(21, 30)
    rates = {
        "North": stats.rate(north, round(north * random.uniform(130, 170), -1), per=1_000),
        "South": stats.rate(south, round(south * random.uniform(130, 170), -1), per=1_000),
        "East": county_rate(random, "above" if higher else "unclear", state),
        "West": county_rate(random, "unclear", state),
    }
    west = "In West, the true rate may be as low as {}, but hardly lower."
    return Draft(
        prompt="Your agency withholds counts of 1 to 9 and their rates, for privacy. It prints "
        f"all others, with a caution under 20. The state's infant death rate is {state} per 1,000."
        "\n\nA colleague asks you to check a draft for the public against this private table.",
        table=[
            ("District", "Deaths", "Rate", "95% CI"),
            *(
                (name, typed(each.inputs["events"]), fixed(each.value), each.limits_text(1))
                for name, each in rates.items()
            ),
        ],
        sentences=[
            either(
                private,
                "North's figures are withheld to protect privacy.",
                f"North had {north} deaths, a rate of {fixed(rates['North'].value)} per 1,000.",
                f"North's count of {north} is {'' if private else 'not '}one that the "
                "rule withholds.",
            ),
            either(
                few,
                f"South's rate of {fixed(rates['South'].value)} carries a caution for "
                "small numbers.",
                f"South's rate of {fixed(rates['South'].value)} needs no caution for "
                "small numbers.",
                f"South's count of {south} is {'' if few else 'not '}under 20.",
            ),
            either(
                higher,
                "East's rate is significantly higher than the state's.",
                "East's rate is not significantly different from the state's.",
                f"East's interval {place(rates['East'], state)} {state}.",
            ),
            Sentence(
                west.format(fixed(rates["West"].low)),
                west.format(fixed(rates["West"].value)),
                "The true rates that fit the count run down to the interval's lower limit.",
            ),
        ],
        hint="Take one district at a time. Hold its count against the rule, and then its interval.",
    )
