"""Percentages and surveys."""

from random import Random

from primer import stats
from primer.exercises import Choice, Numeric, Option, Slip, slips
from primer.exercises.drawing import exercise
from primer.formatting import fixed, plain
from primer.stats import Step
from primer.stats.proportions import effective_sample

NOTEBOOK = "05_percentages_and_surveys"


@exercise("05-wald-limit")
def wald_limit(random: Random) -> Numeric:
    total = random.randrange(120, 320, 10)
    yes = round(total * random.uniform(0.22, 0.42))
    share = stats.proportion(yes, total, method="wald")
    error = share.width / 2 / stats.z_value()
    return Numeric(
        prompt=f"In a simple random sample of {total} adults, {yes} had a flu shot.\n\n"
        "By the Wald method, what is the **upper** 95% limit of the percentage?",
        answer=share.high,
        also=[share.value + 2 * error],
        unit="%",
        meaning=f"You would report {share}.",
        slips=[
            Slip(share.high / 100, "That is a proportion. Multiply by 100 for the percentage."),
            slips.one_standard_error(share.value, error, "high"),
            slips.other_limit(share, "high"),
            Slip(share.value, "That is the percentage itself. Add the margin to it."),
            Slip(share.width / 2, "That is the margin. Add it to the percentage."),
        ],
        hint="The standard error is √(p × (1 − p) ÷ n), where p is a proportion between 0 and 1.",
        working=share.working,
    )


@exercise("05-effective-sample")
def effective_size(random: Random) -> Numeric:
    total, effect = random.randrange(600, 2_500, 100), random.randint(14, 32) / 10
    survey = stats.proportion(total / 5, total, design_effect=effect)
    size = float(effective_sample(survey.inputs, survey.method, survey.confidence).n)
    simple = stats.proportion(total / 5, total)
    return Numeric(
        prompt=f"A survey picked whole classrooms and questioned {total:,} students. Its report "
        f"gives a design effect of {plain(effect)}.\n\nWhat is the effective sample size?",
        answer=size,
        decimals=0,
        tolerance=1,
        unit="students",
        meaning=f"A result of 20% has limits of {survey.limits_text()}. Ignoring the design "
        f"would give {simple.limits_text()}, which is too narrow.",
        slips=[
            Slip(total * effect, "You multiplied. This design makes the sample worth less."),
            Slip(
                total, "That is the number questioned. Classmates are alike, so it is worth less."
            ),
            Slip(
                total / effect**0.5,
                "The square root of the design effect is for the standard error. For the sample "
                "size, use the design effect itself.",
            ),
        ],
        hint="A design effect of 2 would make the sample worth half as many people.",
        working=[
            Step(
                "Effective sample size",
                "n ÷ design effect",
                f"{total:,} ÷ {plain(effect)} = {fixed(size, 0)}",
            )
        ],
    )


@exercise("05-mean-limit")
def mean_limit(random: Random) -> Numeric:
    total, mean, spread = random.randint(6, 12), random.randint(32, 55), random.randint(9, 16)
    wait, t = stats.mean_from_summary(mean, spread, total), stats.t_value(total - 1)
    return Numeric(
        prompt=f"A clinic times a simple random sample of {total} visits. The mean is {mean} "
        f"minutes, and the standard deviation is {spread}. For {total - 1} degrees of freedom, t "
        f"is {fixed(t, 3)}.\n\nWhat is the **upper** 95% limit of the mean?",
        answer=wait.high,
        tolerance=0.2,
        unit="minutes",
        meaning=f"You would report a mean of {wait} minutes. Single visits vary much more.",
        slips=[
            Slip(
                stats.mean_from_summary(mean, spread, total, method="wald").high,
                "You used 1.96. A sample this small needs t.",
            ),
            Slip(
                mean + t * spread,
                "You used the standard deviation. Divide it by √n to get the standard error.",
            ),
            Slip(mean + t * spread / total, "You divided by n. Divide by its square root."),
            Slip(mean + wait.width / 2 / t, "You went only one standard error. Go t of them."),
            slips.other_limit(wait, "high"),
        ],
        hint="The standard error is the standard deviation ÷ √n. Go t of those above the mean.",
        working=wait.working,
    )


@exercise("05-impossible-limit")
def impossible_limit(random: Random) -> Choice:
    total = random.randint(24, 48)
    yes = total - random.randint(1, 2)
    wald, wilson = (stats.proportion(yes, total, method=name) for name in ("wald", "wilson"))
    with_t = stats.proportion(yes, total, method="t")
    return Choice(
        prompt=f"In a random sample of {total} newborns' records, {yes} show a hearing test. A "
        f"spreadsheet uses Wald and gives {wald}.\n\nWhat should you do?",
        right=Option(
            f"Use Wilson, and report {wilson.limits_text()}.",
            "Wilson leans away from 100%. It mends the lower limit as well as the upper one.",
        ),
        wrong=[
            Option(
                f"Cut it off, and report {fixed(wald.low)}% to 100%.",
                "That hides the symptom. Wald's lower limit is also too high here, so the result "
                "would look better than the sample can show.",
            ),
            Option(
                f"Use t, and report {with_t.limits_text()}.",
                "Using t widens both sides alike, so the upper limit goes even farther past 100%.",
            ),
            Option(
                f"Keep it, since {yes} events are plenty.",
                "It is the smaller count that matters, and the number without a test is only "
                f"{total - yes}. An upper limit above 100% is impossible.",
            ),
        ],
        hint="Wald reaches equally far each way. If one limit is wrong, can you trust the other?",
        working=[
            Step("Records without a test, the smaller count", "", f"{total} − {yes}", total - yes),
            "That is far too few for Wald, with or without t.",
            f"Wilson stays within 0% and 100%, and gives {wilson.limits_text()}.",
        ],
    )


@exercise("05-population-size")
def population_size(random: Random) -> Choice:
    total, county = random.randrange(300, 650, 50), random.randrange(40_000, 95_000, 5_000)
    times, share = random.choice([50, 100, 200]), random.choice([20, 30, 40])
    small, large = (
        stats.proportion(total * share / 100, total, population_size=size)
        for size in (county, county * times)
    )
    return Choice(
        prompt=f"A county of {county:,} adults and a state of {county * times:,} each take a "
        f"simple random sample of {total}. Both find that {share}% have high blood pressure.\n\n"
        "How do their confidence intervals compare?",
        right=Option(
            "They are almost exactly the same width.",
            f"The county's is {small.limits_text()}, and the state's is {large.limits_text()}.",
        ),
        wrong=[
            Option(
                f"The state's is about {times} times as wide.",
                "Precision depends on how many you sample. The share sampled matters only when "
                "it is large.",
            ),
            Option(
                "The county's is about half as wide.",
                "The finite population correction halves the width only when you sample about "
                "three quarters of the population.",
            ),
            Option(
                "The state's is narrower, as it has more people.",
                f"People who were not asked add no information. Each survey asked {total}.",
            ),
        ],
        hint="What share of its population did each one sample? Is either a large share?",
        working=[
            f"The county sampled {fixed(stats.proportion(total, county).value)}% of its adults, "
            "and the state far less.",
            "So the correction, √(1 − n ÷ population size), is very nearly 1 for both.",
            "With the same sample size and percentage, the intervals all but match.",
        ],
    )
