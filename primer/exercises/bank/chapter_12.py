"""Reporting small numbers."""

from random import Random

from primer import guidelines, stats
from primer.exercises import Choice, Numeric, Option, Slip
from primer.exercises.drawing import exercise
from primer.formatting import fixed, p_value, percent
from primer.stats import Step

NOTEBOOK = "12_reporting_small_numbers"
_RULES = {
    "north-carolina": "add a caution under 20 events, and withhold nothing",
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
    key, births = random.choice(list(_RULES)), random.randrange(900, 2_600, 50)
    deaths = random.choice((random.randint(3, 9), random.randint(10, 19), random.randint(20, 26)))
    guideline = guidelines.get(key)
    ruling = guideline.rate(deaths, births, per=1_000)
    action = "private" if ruling.count_withheld else ruling.status
    return Choice(
        prompt=f"Your agency's rule is to {_RULES[key]}. Last year a county had {deaths} infant "
        f"deaths in {births:,} births.\n\nWhat do you print?",
        right=Option(_ACTIONS[action][0], f"With {deaths} deaths, this is {_ACTIONS[action][1]}."),
        wrong=[
            Option(text, f"That is for {when}. Hold the {deaths} deaths against the rule again.")
            for name, (text, when) in _ACTIONS.items()
            if name != action
        ],
        hint="The number of deaths decides. If something is withheld, ask whether it is for "
        "reliability or for privacy.",
        working=[
            f"The rule turns on the {deaths} deaths, not on the number of births.",
            f"By that rule, this is {_ACTIONS[action][1]}.",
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
    before, births = random.randint(1, 2), random.randrange(180, 400, 10)
    after = before + random.randint(1, 2)
    change = stats.rate_ratio(after, births, before, births)
    test = p_value(change.p_value)
    return Choice(
        prompt=f"A county has about {births} births a year. Its infant deaths went from {before} "
        f"to {after}. The board of health asks what to do.\n\nWhat do you advise?",
        right=Option(
            "Give the board the counts, and have a team review each death.",
            "So few deaths cannot show a trend, but a review can find what might have prevented "
            "them.",
        ),
        wrong=[
            Option(
                f"Announce that the infant death rate has risen by {percent(change.value - 1, 0)}.",
                "The arithmetic is right, but chance alone very often gives such a change "
                f"({test}).",
            ),
            Option(
                "Do nothing, since the change is not statistically significant.",
                "A test has almost no power here. And a death may have been preventable whether "
                "or not the rate has changed.",
            ),
            Option(
                "Publish the details of each case, so that the public can judge.",
                "That would identify the families. A review team keeps its records confidential.",
            ),
        ],
        hint="What can be learned from a single case?",
        working=[
            f"The exact test gives {test}, so the counts cannot say whether the risk has changed.",
            "Each death can still be treated as a sentinel event, and reviewed.",
        ],
    )


@exercise("12-comparing-well")
def comparing_well(random: Random) -> Choice | None:
    deaths, births = random.randint(40, 70), random.randrange(11_000, 16_001, 500)
    rate, state = stats.rate(deaths, births, per=1_000), random.randint(58, 72) / 10
    if rate.high > state - 0.2:
        return None
    return Choice(
        prompt=f"A county had {deaths} infant deaths, a rate of {rate}. The state's rate is "
        f"{state}.\n\nWhich sentence belongs in the county's report?",
        right=Option(
            f"Our rate is below the state's, but {deaths} infants still died.",
            "The comparison is favorable, and the count shows how large the problem still is.",
        ),
        wrong=[
            Option(
                "Our rate is below the state's, so infant deaths are not a problem.",
                f"It shows only that the problem is smaller than the state's. {deaths} infants "
                "died.",
            ),
            Option(
                "Our rate is below the state's, which proves that our programs work.",
                "The county may differ from the state in many ways. A comparison does not show the "
                "cause.",
            ),
            Option(
                "Our rate is not significantly different from the state's.",
                f"It is: the whole interval lies below {state}.",
            ),
        ],
        hint="What does a comparison leave out?",
        working=[
            f"The upper limit, {fixed(rate.high)}, is below {state}: the rate is significantly "
            "lower.",
            "That says nothing about why, or about how many of the deaths could have been "
            "prevented.",
        ],
    )
