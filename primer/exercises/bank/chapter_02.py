"""Why a complete count still varies."""

import math
from random import Random

from primer import stats
from primer.exercises import Choice, Numeric, Option, Slip, pictures, slips
from primer.exercises.balance import SIDES, toss
from primer.exercises.drawing import exercise
from primer.formatting import fixed, listed
from primer.stats import Step
from primer.stats.working import carried

NOTEBOOK = "02_why_counts_vary"
# Each is a flaw in the records, with the way it pushes a county's infant death rate.
_BIASES = (
    ("one hospital's reports of infant deaths never reach the registry", "too low"),
    ("deaths just across the state line are never sent home to be counted", "too low"),
    ("deaths of babies who are transferred between hospitals are entered twice", "too high"),
    ("births at home are left out of the denominator, though the deaths are counted", "too high"),
)

_SMALL, _LARGE = 24, 10


def _deaths(random: Random, expected: float) -> int:
    """A Poisson count: the events that arrive, at random, within the year."""
    count, clock = 0, random.expovariate(expected)
    while clock < 1:
        count, clock = count + 1, clock + random.expovariate(expected)
    return count


@exercise("02-expected-count")
def expected_count(random: Random) -> Numeric:
    births, rate = random.randrange(1_200, 4_900, 100), random.randint(45, 95) / 10
    expected = stats.expected_events([births], [rate], [1_000]).value
    return Numeric(
        prompt=f"A county has {births:,} births a year, and a true rate of {rate} infant deaths "
        "per 1,000 births.\n\nWhat is its **expected count** of infant deaths in a year?",
        answer=expected,
        unit="deaths",
        meaning="That is an average, so it need not be a whole number. Single years stray from it.",
        slips=[
            Slip(expected * 1_000, "The rate is per 1,000 births, so divide by 1,000 as well."),
            Slip(expected * 10, "You divided by 100, but this rate is per 1,000."),
            Slip(expected / 100, "You divided by 100,000, but this rate is per 1,000."),
            Slip(rate, "That is the count for 1,000 births. This county has more."),
            Slip(math.sqrt(expected), "That is how far the count strays, not its average."),
        ],
        hint="How many thousands of births are there? Each thousand brings the rate's worth of "
        "deaths, on average.",
        working=[
            Step(
                "Expected count",
                "births × true rate ÷ 1,000",
                f"{births:,} × {rate} ÷ 1,000",
                expected,
            )
        ],
    )


@exercise("02-change-of-one")
def change_of_one(random: Random) -> Numeric:
    deaths, births = random.randint(2, 5), random.randrange(180, 620, 10)
    before, after = (stats.rate(count, births, per=1_000).value for count in (deaths, deaths + 1))
    change = stats.rate_difference(deaths + 1, births, deaths, births, per=1_000).value
    return Numeric(
        prompt=f"A county had {deaths} infant deaths and {births} births.\n\n"
        "By how much would **one more death** have raised its rate?",
        answer=change,
        also=[float(fixed(after)) - float(fixed(before))],
        unit="per 1,000 births",
        meaning=f"One death takes the rate from {fixed(before, 2)} to {fixed(after, 2)}.",
        slips=[
            slips.forgot_multiplier(change, 1_000),
            *slips.wrong_multipliers(change, 1_000),
            Slip(after, "That is the new rate. The question asks how far it is above the old."),
            Slip(before, "That is the old rate. The question asks how far it would rise."),
            Slip(1, "The count rises by 1. What does that do to the rate per 1,000?"),
            Slip(100 / deaths, "That is the rise as a percentage. Give it per 1,000 births."),
        ],
        hint=f"Work out the rate with {deaths} deaths and with {deaths + 1}, then subtract.",
        working=[
            Step("Rate as it was", numbers=f"{deaths} ÷ {births} × 1,000", value=before),
            Step("With one more death", numbers=f"{deaths + 1} ÷ {births} × 1,000", value=after),
            Step("Rise", numbers=f"{carried(after)} − {carried(before)}", value=change),
        ],
    )


@exercise("02-chance-or-bias")
def chance_or_bias(random: Random) -> Choice:
    case = random.choice(("too low", "too high", "chance"))
    if case == "chance":
        average = random.randint(5, 9)
        counts = [average - 2, average + 3, average, average - 3, average + 2]
        story = (
            "A county's records are complete and correct, and its births and true rate hold "
            f"steady. In five years its infant deaths number "
            f"{listed(map(str, random.sample(counts, len(counts))))}."
        )
        because = (
            f"These records have no errors, but counts that average {average} typically stray by "
            f"about {fixed(math.sqrt(average))}."
        )
    else:
        flaw = random.choice([flaw for flaw, way in _BIASES if way == case])
        story = f"You find that, year after year in your county, {flaw}."
        because = f"This flaw makes deaths ÷ births {case} every year, so it never averages out."
    return Choice.among(
        {
            "too low": ("Bias, which makes the rate too low.", "a flaw that always lowers it"),
            "too high": ("Bias, which makes the rate too high.", "a flaw that always raises it"),
            "chance": (
                "Chance, which pushes the rate either way.",
                "something that goes up one year and down another",
            ),
        },
        case,
        because=because,
        never=[
            Option(
                "Neither, since a full count is not a survey.",
                f"A full count can have flaws, and a year has its luck. {because}",
            )
        ],
        prompt=f"{story}\n\nIs that chance or bias in the county's infant death rate?",
        hint="Does it push the rate the same way every year? If so, which way?",
    )


@exercise("02-more-data")
def more_data(random: Random) -> Choice:
    case = random.choice(("low", "high", "mended", "both"))
    share, years = random.randrange(10, 35, 5), random.choice((5, 8, 10))
    misses = case == "low" or (case != "high" and toss(random))
    flaw = f"misses {share}% of its cases" if misses else f"enters {share}% of its cases twice"
    combines = f"combines {years} years of data into one rate"
    mends = "finds and corrects every such error"
    deed, because = {
        "mended": (
            f"{mends} in last year's data",
            "Correcting the records removes the bias, but the rate still rests on one year.",
        ),
        "both": (
            f"{mends}, and then {combines}",
            "Correcting the records removes the bias, and more events shrink chance.",
        ),
    }.get(case, (combines, "More events shrink chance, but the same flaw is in every year."))
    return Choice.among(
        {
            "low": (
                "Chance matters much less, and the rate is still too low.",
                "more years of data, with cases still missing",
            ),
            "high": (
                "Chance matters much less, and the rate is still too high.",
                "more years of data, with cases still entered twice",
            ),
            "mended": (
                "Chance matters about as much, and the bias is gone.",
                "corrected records, and no more years of data",
            ),
            "both": (
                "Chance matters much less, and the bias is gone too.",
                "both more years of data and corrected records",
            ),
        },
        case,
        because=because,
        prompt=f"Every year, a county's registry {flaw}. An analyst {deed}.\n\n"
        "Against one year's uncorrected rate, what does that achieve?",
        hint="Think about chance and bias separately. Which of them does more data shrink?",
    )


@exercise("02-extreme-counties")
def extreme_counties(random: Random) -> Choice:
    case, usual = random.choice(SIDES), random.randrange(30, 50, 5)
    times, fits = {
        "above": (1.9, range(_SMALL - 3, _SMALL + 1)),
        "below": (0.45, range(4)),
        "unclear": (1, range(10, 15)),
    }[case]
    sizes = [round(10 ** random.uniform(3.85, 4.5)) for _ in range(_SMALL)]
    sizes += [round(10 ** random.uniform(5, 5.85)) for _ in range(_LARGE)]
    large = [_deaths(random, usual * size / 100_000) for size in sizes[_SMALL:]]
    line = stats.pool(large, sizes[_SMALL:]).value
    while True:
        small = [_deaths(random, times * usual * size / 100_000) for size in sizes[:_SMALL]]
        rates = stats.rate([*small, *large], sizes).value
        if (above := int((rates[:_SMALL] > line).sum())) in fits:
            break
    spans = [f"{fixed(min(r), 0)} to {fixed(max(r), 0)}" for r in (rates[:_SMALL], rates[_SMALL:])]
    return Choice.among(
        {
            "unclear": (
                "Their rates stray both ways, much as chance alone would make them.",
                "about as many small counties above the line as below it",
            ),
            "above": (
                "Their rates run high as a group, which chance alone seldom does.",
                "nearly all the small counties above the line",
            ),
            "below": (
                "Their rates run low as a group, which chance alone seldom does.",
                "nearly all the small counties below the line",
            ),
        },
        case,
        because=f"The {_SMALL} small counties split {above} above the line to "
        f"{_SMALL - above} below. Chance spreads small counties widely, but in both directions.",
        never=[
            Option(
                "The one with the most extreme rate has the most extreme risk.",
                "Its rate rests on a few deaths, so luck does much to decide which county that "
                "is. Look at the small counties as a group.",
            )
        ],
        prompt="A newspaper ranks counties by last year's death rate from pneumonia, and finds "
        "small ones at the extreme. Each dot is a county. The dashed line is the rate of the large "
        "counties together.\n\nWhat does the chart show about the **small** counties, at the left?",
        chart=pictures.scatter(
            sizes,
            rates.tolist(),
            line,
            f"Death rates by population. The dashed line is at {fixed(line, 0)} per 100,000. The "
            f"{_LARGE} large counties run from {spans[1]}. The {_SMALL} small ones run from "
            f"{spans[0]}, with {above} above the line.",
        ),
        hint="Count the small counties on each side of the line. What would chance alone give?",
    )
