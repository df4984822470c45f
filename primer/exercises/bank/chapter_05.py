"""Percentages and surveys."""

from random import Random

from primer import stats
from primer.exercises import Choice, Numeric, Option, Slip, slips
from primer.exercises.balance import toss
from primer.exercises.drawing import exercise
from primer.formatting import fixed, plain
from primer.stats import Step
from primer.stats.proportions import effective_sample

NOTEBOOK = "05_percentages_and_surveys"


@exercise("05-impossible-limit")
def impossible_limit(random: Random) -> Choice:
    case = random.choice(("over", "under", "few", "fine"))
    total = random.randrange(200, 400, 10) if case == "fine" else random.randint(24, 48)
    yes = {
        "over": total - random.randint(1, 2),
        "under": random.randint(1, 2),
        "few": random.choice((4, total - 4)),
        "fine": round(total * random.uniform(0.35, 0.65)),
    }[case]
    wald, wilson = (stats.proportion(yes, total, method=name) for name in ("wald", "wilson"))
    gives = f"Wilson gives {wilson.limits_text()}."
    return Choice.among(
        {
            "over": ("Use Wilson: Wald's upper limit is impossible.", "a limit above 100%"),
            "under": ("Use Wilson: Wald's lower limit is impossible.", "a limit below 0%"),
            "few": (
                "Use Wilson: Wald's limits are possible, but unsafe.",
                "limits within 0% and 100%, and only a few records on one side",
            ),
            "fine": (
                "Use either: the two methods all but agree here.",
                "plenty of records both with a test and without",
            ),
        },
        case,
        because=f"There are {yes} with a test and {total - yes} without, and Wald runs from "
        f"{wald.limits_text()}. {gives}",
        never=[
            Option(
                "Keep Wald, and always cut it off at 0% and 100%.",
                "As a habit, that only hides the symptom: when one of Wald's limits is impossible, "
                f"the other is off too. {gives}",
            )
        ],
        prompt=f"In a random sample of {total} newborns' records, {yes} show a hearing test. A "
        f"spreadsheet uses Wald and gives {wald}.\n\nWhat should you do, and why?",
        hint="Look at both limits, and then at the smaller of the two counts, with and without.",
    )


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
        meaning=f"By Wald, the result is {share}.",
        slips=[
            Slip(share.high / 100, "That is a proportion. Multiply by 100 for the percentage."),
            slips.one_standard_error(share.value, error, "high"),
            slips.other_limit(share, "high"),
            Slip(share.value, "That is the percentage itself. Add the margin to it."),
            Slip(share.width / 2, "That is the margin. Add it to the percentage."),
        ],
        hint="The standard error is √(proportion × (1 − proportion) ÷ n). Use 0.3, say, not 30%.",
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


@exercise("05-population-size")
def population_size(random: Random) -> Choice:
    case, share = random.choice(("same", "county", "state")), random.choice([20, 30, 40])
    size = random.randrange(300, 650, 30)
    sampled, adults = [size, size], [random.randrange(60_000, 95_000, 5_000), 6_000_000]
    if case == "county" and toss(random):
        adults[0] = size * 4 // 3
    elif case != "same":
        sampled[case == "state"] *= 4
    county, state = (
        stats.proportion(n * share / 100, n, population_size=whole)
        for n, whole in zip(sampled, adults, strict=True)
    )
    return Choice.among(
        {
            "same": (
                "The two are very nearly the same width.",
                "samples of the same size, each a small share of its population",
            ),
            "county": (
                "The county's is about half as wide.",
                "four times the sample in the county, or about three quarters of its adults",
            ),
            "state": ("The state's is about half as wide.", "four times the sample in the state"),
        },
        case,
        because=f"The county's is {county.limits_text()}, and the state's is "
        f"{state.limits_text()}.",
        never=[
            Option(
                "The state's is many times as wide.",
                "Precision depends on how many you sample. The share sampled matters only when "
                "it is large.",
            )
        ],
        prompt=f"A county and its state each take a simple random sample. Both find that {share}% "
        "have high blood pressure.\n\nHow do their confidence intervals compare?",
        table=[
            ("Place", "Adults", "Sampled"),
            ("County", f"{adults[0]:,}", f"{sampled[0]:,}"),
            ("State", f"{adults[1]:,}", f"{sampled[1]:,}"),
        ],
        hint="Compare the sample sizes. Then ask whether either is a large share of its "
        "population.",
        working=[
            "Four times the sample makes an interval half as wide.",
            f"The county sampled {fixed(stats.proportion(sampled[0], adults[0]).value)}% of its "
            "adults. The correction, √(1 − n ÷ population size), is near 1 unless that is large.",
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
