"""Why a complete count still varies."""

import math
from random import Random

from primer import stats
from primer.exercises import Choice, Numeric, Option, Slip, slips
from primer.exercises.drawing import exercise
from primer.formatting import fixed, plain
from primer.stats import Step

NOTEBOOK = "02_why_counts_vary"
# Each is a flaw in the records, with the way it pushes a county's infant death rate.
_BIASES = (
    ("one hospital's reports of infant deaths never reach the registry", "too low"),
    ("deaths just across the state line are never sent home to be counted", "too low"),
    ("deaths of babies who are transferred between hospitals are entered twice", "too high"),
    ("births at home are left out of the denominator, though the deaths are counted", "too high"),
)


@exercise("02-expected-count")
def expected_count(random: Random) -> Numeric:
    births, rate = random.randrange(1_200, 4_900, 100), random.randint(45, 95) / 10
    expected = stats.expected_events([births], [rate], [1_000]).value
    return Numeric(
        prompt=f"A county has {births:,} births a year, and a true rate of {rate} infant deaths "
        "per 1,000 births.\n\nWhat is its **expected count** of infant deaths in a year?",
        answer=expected,
        unit="deaths",
        meaning=f"A year's count will typically stray from that by about √{fixed(expected)}, or "
        f"{fixed(math.sqrt(expected))} deaths.",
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
        meaning=f"One death takes the rate from {fixed(before)} to {fixed(after)}.",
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
            Step("Rise", numbers=f"{plain(after)} − {plain(before)}", value=change),
        ],
    )


@exercise("02-chance-or-bias")
def chance_or_bias(random: Random) -> Choice:
    low, high = "Bias, which makes the rate too low.", "Bias, which makes the rate too high."
    chance, neither = "Chance, which pushes the rate either way.", "Nothing: this is no survey."
    hint = "Does it push the rate the same way every year? If so, which way?"
    if random.random() < 0.35:
        average = random.randint(5, 9)
        counts = [average - 2, average + 3, average, average - 3, average + 2]
        listed = ", ".join(map(str, random.sample(counts, len(counts))))
        steady = "Bias pushes the same way every time, and these records have no errors in them."
        return Choice(
            prompt="A county's records are complete and correct, and its births and true rate "
            f"hold steady. In five years its infant deaths number {listed}.\n\nWhat stands "
            "between one year's observed rate and the true rate?",
            right=Option(
                chance,
                f"Counts that average {average} typically stray by about "
                f"{fixed(math.sqrt(average))}, even with perfect records.",
            ),
            wrong=[
                Option(low, steady),
                Option(high, steady),
                Option(neither, "A complete count is right about the year, but years have luck."),
            ],
            hint=hint,
        )
    flaw, way = random.choice(_BIASES)
    right, reverse = (low, high) if way == "too low" else (high, low)
    return Choice(
        prompt=f"You find that, year after year in your county, {flaw}.\n\n"
        "What does this flaw add to the county's infant death rate?",
        right=Option(right, f"It makes the rate {way} every year, so it will never average out."),
        wrong=[
            Option(reverse, "It is bias. Now think what it does to deaths ÷ births."),
            Option(chance, "Chance goes up one year and down another. This always goes one way."),
            Option(neither, "Records can be wrong whether or not they come from a survey."),
        ],
        hint=hint,
    )


@exercise("02-extreme-counties")
def extreme_counties(random: Random) -> Choice:
    counties, top = random.randint(55, 110), random.choice((5, 8, 10))
    disease = random.choice(("kidney cancer", "liver disease", "pneumonia", "house fires"))
    end, other, luck = random.choice((("lowest", "highest", "good"), ("highest", "lowest", "bad")))
    return Choice(
        prompt=f"A newspaper ranks {counties} counties by last year's death rate from {disease}. "
        f"The {top} with the {end} rates are all small.\n\nWhat should you make of that?",
        right=Option(
            f"Chance alone can do that. Small counties may well be the {other} too.",
            "A rate that rests on few deaths strays far, in both directions.",
        ),
        wrong=[
            Option(
                f"Something about life in small counties must give them the {end} risk.",
                f"It might, but the ranking does not show it. Small counties with {luck} luck "
                "would be there even if every true rate were the same.",
            ),
            Option(
                "Small counties must keep poorer records than large ones.",
                "You would see this with perfect records. No bias is needed to explain it.",
            ),
            Option(
                f"The same {top} counties will very likely be the {end} next year.",
                "Luck does not carry over. Extremes that rest on few deaths often fail to last.",
            ),
        ],
        hint="What does one death more or less do to a small county's rate?",
    )


@exercise("02-more-data")
def more_data(random: Random) -> Choice:
    missed, years = random.randrange(10, 35, 5), random.choice((5, 8, 10))
    return Choice(
        prompt=f"A registry misses {missed}% of a county's cases, every year. An analyst "
        f"combines {years} years of its data into one rate.\n\nWhat does that achieve?",
        right=Option(
            "The rate is steadier, but it is still too low.",
            f"More events shrink chance. The combined count still lacks {missed}% of the cases.",
        ),
        wrong=[
            Option(
                "The rate is steadier, and the missed cases average out.",
                "Only errors that go both ways can average out. Missed cases always go one way.",
            ),
            Option(
                f"The rate is now {years} times as biased as before.",
                f"More cases are missed, but out of more cases in all. The share stays {missed}%.",
            ),
            Option(
                "Nothing: the rate is no steadier than before.",
                "A larger count strays by a smaller share of itself, so the rate is steadier.",
            ),
        ],
        hint="Think about chance and bias separately. Which of them does more data shrink?",
    )
