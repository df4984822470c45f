"""What a confidence interval says."""

from random import Random

from primer import stats
from primer.exercises import Choice, Numeric, Option, Slip
from primer.exercises.drawing import exercise
from primer.formatting import fixed, percent
from primer.stats import Estimate, Step

NOTEBOOK = "03_confidence_intervals"


def _county(random: Random, confidence: float = 0.95) -> Estimate:
    deaths = random.randint(12, 40)
    births = round(deaths * random.randint(95, 170), -1)
    return stats.rate(deaths, births, per=1_000, confidence=confidence)


@exercise("03-meaning")
def meaning(random: Random) -> Choice:
    rate = _county(random)
    limits = rate.limits_text()
    return Choice(
        prompt=f"A county's infant death rate is {rate}.\n\nWhich statement is right?",
        right=Option(
            f"True rates from {limits} fit what the county saw.",
            "The interval comes from a recipe that holds the true rate about 95 times in 100.",
        ),
        wrong=[
            Option(
                f"In 95% of years, the county's rate will be {limits}.",
                "The interval is about the true rate. Another year's observed rate has its own "
                "luck, and lands outside more often than that.",
            ),
            Option(
                f"Allowing for errors in the records, the rate is {limits}.",
                "An interval allows for chance only. It knows nothing of errors in the records.",
            ),
            Option(
                f"The true rate is certain to lie in the range {limits}.",
                "About 1 interval in 20 misses the true rate, and you cannot tell which.",
            ),
        ],
        hint="Which rate is an interval about: the observed one, or the true one behind it?",
    )


@exercise("03-width")
def width(random: Random) -> Numeric:
    rate = _county(random)
    # The learner sees only the printed figures.
    value, low, high = (float(fixed(each)) for each in (rate.value, rate.low, rate.high))
    return Numeric(
        prompt=f"A report gives a rate of {rate}.\n\nWhat is the **width** of the interval?",
        answer=high - low,
        tolerance=0,
        unit="per 1,000",
        meaning=f"That is {fixed(100 * (high - low) / value, 0)}% of the rate itself.",
        slips=[
            Slip((high - low) / 2, "That is half the width. The width runs from limit to limit."),
            Slip(high - value, "That is only the part above the estimate."),
            Slip(value - low, "That is only the part below the estimate."),
            Slip(high + low, "You added the limits. Subtract the lower from the upper."),
            Slip(low - high, "A width is never negative. Subtract the lower from the upper."),
        ],
        hint="You need only the two limits.",
        working=[Step("Width", "upper limit − lower limit", f"{high} − {low}", high - low)],
    )


@exercise("03-expected-misses")
def expected_misses(random: Random) -> Numeric:
    intervals, level = random.randrange(200, 1_000, 100), random.choice((0.9, 0.95, 0.95, 0.99))
    share = round(100 * (1 - level))
    misses = intervals * share / 100
    return Numeric(
        prompt=f"A state's yearbook prints {intervals} rates, each with a {percent(level)} "
        "confidence interval. The records are free of bias.\n\nAbout how many of the intervals "
        "should you expect to **miss** their true rate?",
        answer=misses,
        decimals=0,
        unit="intervals",
        meaning="Nothing in the yearbook will show which ones they are.",
        slips=[
            Slip(intervals - misses, "That is how many will hold the true rate. The rest miss."),
            Slip(0, "Even with perfect records, some intervals miss by chance."),
            Slip(misses / 2, "That counts the misses on one side only. Count both sides."),
            Slip(share, f"That is the number in every 100. The yearbook has {intervals}."),
        ],
        hint=f"If {percent(level)} of intervals hold the truth, what share do not?",
        working=[
            Step("Share that miss", numbers=f"100% − {percent(level)} = {share}%"),
            Step("Expected misses", numbers=f"{intervals} × {share} ÷ 100", value=misses),
        ],
    )


@exercise("03-level")
def level(random: Random) -> Choice:
    usual, new = _county(random), random.choice((0.9, 0.99))
    changed = stats.rate(*usual.inputs.values(), per=1_000, confidence=new)
    right, reverse = ("wider", "narrower") if new > 0.95 else ("narrower", "wider")
    often, not_so = ("less", "more") if new > 0.95 else ("more", "less")
    return Choice(
        prompt=f"A rate is {usual}. Your director asks for a {percent(new)} interval from the "
        "same data.\n\nHow will it compare?",
        right=Option(
            f"It will be {right}, and such intervals miss {often} often.",
            f"It runs from {changed.limits_text()}. The fewer misses you allow, the wider you "
            "must reach.",
        ),
        wrong=[
            Option(
                f"It will be {reverse}, and such intervals miss {often} often.",
                "With the same data, the only way to miss less often is to take in more values.",
            ),
            Option(
                f"It will be {right}, and such intervals miss {not_so} often.",
                f"A {percent(new)} interval misses about {percent(1 - new)} of the time, against "
                "5% for a 95% interval.",
            ),
            Option(
                "It will be just as wide, since the data are the same.",
                "The estimate stays the same, but the width depends on the level too.",
            ),
        ],
        hint="To catch the true rate more often, do you need a larger net or a smaller one?",
    )


@exercise("03-four-times")
def four_times(random: Random) -> Numeric:
    events = random.randint(21, 75)
    part, factor = random.choice((("half", 2), ("half", 2), ("a third", 3)))
    needed = events * factor**2
    # The same rate on a larger population: the count's interval, scaled back.
    shrunk = stats.count(needed).width / factor**2 / stats.count(events).width
    return Numeric(
        prompt=f"A rate rests on {events} events. You want an interval **{part}** as wide, and "
        "will add years of data to get it.\n\nIf the rate holds steady, about how many events "
        "will you need in all?",
        answer=needed,
        decimals=0,
        tolerance=0.03 * needed,
        unit="events",
        meaning=f"The interval would then be {percent(shrunk, 0)} as wide as it is now.",
        slips=[
            Slip(
                events * factor,
                f"That is {factor} times the events, but the width shrinks only with their "
                "square root.",
            ),
            Slip(needed - events, "That is how many more you need. Give the number in all."),
            Slip(events / factor, "Fewer events would make the interval wider."),
        ],
        hint=f"SE = rate ÷ √events, so you need √events to be {factor} times as large.",
        working=[
            f"For an interval {part} as wide, √events must be {factor} times as large.",
            Step("Events needed", numbers=f"{events} × {factor} × {factor}", value=needed),
        ],
    )
