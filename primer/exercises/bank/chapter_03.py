"""What a confidence interval says."""

import math
from random import Random

from primer import stats
from primer.exercises import Choice, Goal, Numeric, Option, Slip, pictures
from primer.exercises.balance import odd_one_out, place
from primer.exercises.drawing import exercise
from primer.formatting import fixed, listed, percent, typed
from primer.parsing import read_number
from primer.stats import Estimate, Step

NOTEBOOK = "03_confidence_intervals"


def _county(random: Random, confidence: float = 0.95) -> Estimate:
    deaths = random.randint(12, 40)
    births = round(deaths * random.randint(95, 170), -1)
    return stats.rate(deaths, births, per=1_000, confidence=confidence)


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


@exercise("03-count-the-misses")
def count_the_misses(random: Random) -> Numeric:
    years, truth = 20, random.choice((5, 8, 10))
    # Each year expects 20 deaths. No count here puts a limit too near the line to see.
    counts = [random.choice((8, 9, 10, 33, 34, 35)) for _ in range(random.choice((1, 1, 2, 3)))]
    counts += [round(random.triangular(13, 27)) for _ in range(years - len(counts))]
    rates = stats.rate(random.sample(counts, years), 20_000 // truth, per=1_000)
    missed = [year for year, each in enumerate(rates, 1) if place(each, truth) != "holds"]
    return Numeric(
        prompt=f"A county's true rate, the dashed line, stays at {truth} per 1,000 for {years} "
        "years. Each upright bar is one year's 95% interval.\n\nHow many of the intervals **miss** "
        "the true rate?",
        chart=pictures.yearly_intervals(rates, truth, "Deaths per 1,000"),
        answer=len(missed),
        decimals=0,
        unit="intervals",
        meaning="About 1 in 20 misses in the long run, but any 20 years may have more or fewer. "
        "In real life there is no dashed line to show which.",
        slips=[
            Slip(years - len(missed), "That is how many hold the true rate. Count the others."),
            Slip(0, "Look again, for a bar that lies wholly above or wholly below the line."),
        ],
        hint="A dot off the line is no miss. A miss is a whole bar that does not touch the line.",
        working=[f"The line does not cross the bar of year {listed(map(str, missed), 'or')}."],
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
        meaning="A cautious method misses somewhat fewer. Nothing shows which ones they are.",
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
    usual, case = _county(random), random.choice(("higher", "lower", "larger", "smaller"))
    deaths, births = usual.inputs["events"], usual.inputs["population"]
    if case in ("higher", "lower"):
        new = 0.99 if case == "higher" else 0.9
        other = stats.rate(deaths, births, per=1_000, confidence=new)
        change = f"Your director asks for a {percent(new)} interval from the same data."
        reason = f"A {percent(new)} interval misses about {percent(1 - new)} of the time, not 5%."
    else:
        count = 3 * deaths if case == "larger" else deaths // 3
        other = stats.rate(count, births * count / deaths, per=1_000)
        change = (
            f"You work out the 95% interval of a county with that rate and {typed(count)} deaths."
        )
        reason = f"The level is still 95%, but the count is {case}."
    return Choice.among(
        {
            "higher": ("It is wider, and such intervals miss less often.", "a higher level"),
            "lower": ("It is narrower, and such intervals miss more often.", "a lower level"),
            "larger": (
                "It is narrower, and such intervals miss about as often.",
                "more events, at the same level",
            ),
            "smaller": (
                "It is wider, and such intervals miss about as often.",
                "fewer events, at the same level",
            ),
        },
        case,
        because=f"{reason} The new interval runs from {other.limits_text()}.",
        prompt=f"A county's {typed(deaths)} deaths give a rate of {usual}. {change}\n\n"
        "How does the new interval compare?",
        hint="The level sets how often intervals miss. The level and the events set the width.",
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
        hint=f"The width shrinks as √events grows, so √events must be {factor} times as large.",
        working=[
            f"For an interval {part} as wide, √events must be {factor} times as large.",
            Step("Events needed", numbers=f"{events} × {factor} × {factor}", value=needed),
        ],
    )


@exercise("03-reach-a-width")
def reach_a_width(random: Random) -> Goal:
    def width(events: float) -> float:
        count = stats.count(events)
        return read_number(fixed(100 * count.width / events, 0)) if events else math.inf

    events = random.choice((30, 40, 60, 80, 100, 150))
    low, high = width(events) - 3, width(events) + 3
    return Goal(
        prompt="You are planning a report, and want to know how many events a rate needs.\n\n"
        f"Set **Events** so that the interval's width is **{low:.0f}% to {high:.0f}% of "
        "the rate**.",
        widget="WidthExplorer",
        start={"events": 8, "population": 10_000, "per": 1_000},
        control="events",
        measure=width,
        meets=(low, high),
        answer=events,
        reading=lambda n: f"a width of {width(n):.0f}% of the rate",
        on_paper=sorted({events, *random.sample((10, 20, 30, 60, 100, 200, 400), 4)}),
        meaning="That holds for any population: the events alone decide it.",
        hint="Read the sentence as you move the slider. More events make a narrower interval.",
    )


@exercise("03-meaning")
def meaning(random: Random) -> Choice:
    rate = _county(random)
    limits = rate.limits_text()
    return odd_one_out(
        random,
        f"A county's infant death rate is {rate}.",
        ("Which statement is **right**?", "Which statement is **wrong**?"),
        [
            Option(
                f"True rates from {limits} fit what the county saw.",
                "The interval is the range of true rates that could readily give this count.",
            ),
            Option(
                "About 95% of intervals made in this way hold the true rate.",
                "The 95% describes the recipe, over many uses.",
            ),
            Option(
                f"The true rate may lie outside {limits}, and you cannot tell if it does.",
                "Up to 1 interval in 20 misses, and nothing shows which.",
            ),
            Option(
                "The interval allows for chance, and not for errors in the records.",
                "It is worked out from the count alone, as if the count were right.",
            ),
        ],
        [
            Option(
                "There is a 95% chance that the true rate is in this interval.",
                "This interval either holds the true rate or misses it. The 95% is how often the "
                "recipe succeeds, over many uses.",
            ),
            Option(
                f"In about 95% of years, the county's observed rate will be {limits}.",
                "The interval is about the true rate. Another year's observed rate has its own "
                "luck, and lands outside more often than 1 year in 20.",
            ),
            Option(
                f"Errors in the records may put the rate anywhere from {limits}.",
                "An interval allows for chance only. It knows nothing of errors in the records.",
            ),
            Option(
                f"The true rate cannot lie outside the range {limits}.",
                "Up to 1 interval in 20 misses the true rate, and you cannot tell which.",
            ),
        ],
        hint="An interval is about the true rate, and the 95% is about the recipe.",
    )
