"""Is the difference real?"""

import math
from random import Random

from primer import stats
from primer.exercises import Choice, Numeric, Option, Slip, slips
from primer.exercises.drawing import exercise
from primer.formatting import fixed, p_value, percent
from primer.stats import Estimate, Step

NOTEBOOK = "07_is_the_difference_real"
_Z = 1.96
_ADDED = "It looks as if you added the two standard errors. Add their squares, then take the root."


def _error(wald: Estimate) -> float:
    """The standard error behind a 95% Wald interval."""
    return float(wald.width / 2 / _Z)


@exercise("07-benchmark")
def benchmark(random: Random) -> Choice | None:
    deaths, births = random.randint(12, 45), random.randrange(2_000, 4_100, 100)
    rate, state = stats.rate(deaths, births, per=1_000), random.randint(50, 68) / 10
    if rate.value < 1.2 * state or abs(rate.low - state) < 0.3:
        return None
    higher = stats.benchmark_difference(rate, state).significant
    place = f"The state's {state} lies {'below' if higher else 'inside'} the interval"
    yes = "It is significantly higher: the state's rate is outside the interval."
    no = "It is not significantly different: the state's rate is inside the interval."
    return Choice(
        prompt=f"A county's infant death rate is {rate}. The state's rate is {state}, and rests "
        "on so many deaths that you can take it as fixed.\n\nWhat can you say about the county's "
        "rate?",
        right=Option(yes if higher else no, f"{place} of {rate.limits_text()}."),
        wrong=[
            Option(no if higher else yes, f"Look again. {place} of {rate.limits_text()}."),
            Option(
                f"It is significantly higher, simply because {fixed(rate.value)} is more than "
                f"{state}.",
                "Two figures almost always differ a little by chance. It is the interval that "
                "decides, not the estimate.",
            ),
            Option(
                "Its true value has been shown to be the same as the state's rate.",
                "No test can show that. The interval holds many true rates well above the state's.",
            ),
        ],
        hint="Is the benchmark between the two limits?",
        working=[
            f"True rates from {rate.limits_text()} fit the county's count.",
            f"{place}, so the difference is {'' if higher else 'not '}significant.",
        ],
    )


@exercise("07-rate-difference")
def rate_difference(random: Random) -> Numeric | None:
    rates = random.randint(62, 80), random.randint(42, 54)
    women = random.randrange(2_000, 4_001, 1_000), random.randrange(3_000, 8_001, 1_000)
    births = [rate * size // 1_000 for rate, size in zip(rates, women, strict=True)]
    numbers = (births[0], women[0], births[1], women[1])
    gap = stats.rate_difference(*numbers, per=1_000, method="wald")
    if gap.low < 3:
        return None
    own = [rate / math.sqrt(events) for rate, events in zip(rates, births, strict=True)]
    return Numeric(
        prompt="Two counties compare their births to women aged 15 to 44.\n\nBy the Wald method, "
        "what is the **lower** 95% limit of the difference, East minus West?",
        table=[
            ("County", "Births", "Women", "Rate per 1,000"),
            ("East", f"{births[0]}", f"{women[0]:,}", f"{rates[0]}"),
            ("West", f"{births[1]}", f"{women[1]:,}", f"{rates[1]}"),
        ],
        answer=gap.low,
        also=[gap.value - 2 * _error(gap)],
        unit="per 1,000 women",
        meaning=f"The interval, {gap.limits_text()}, leaves out 0: the difference is significant.",
        slips=[
            slips.one_standard_error(gap.value, _error(gap), "low"),
            slips.other_limit(gap, "low"),
            Slip(gap.value, "That is the difference itself. Now take the margin off it."),
            Slip(gap.value - _Z * sum(own), _ADDED),
            Slip(
                gap.value - _Z * own[0],
                "You allowed for chance in East alone. West's rate is uncertain too.",
            ),
        ],
        hint="The standard error of the difference is √(rate₁² ÷ events₁ + rate₂² ÷ events₂).",
        working=[
            Step("Difference", "East − West", f"{rates[0]} − {rates[1]}", gap.value),
            Step(
                "Standard error (SE) of the difference",
                numbers=f"√({rates[0]}² ÷ {births[0]} + {rates[1]}² ÷ {births[1]}) = "
                f"{fixed(_error(gap), 2)}",
            ),
            Step(
                "Lower limit",
                "difference − 1.96 × SE",
                f"{fixed(gap.value, 0)} − 1.96 × {fixed(_error(gap), 2)} = {fixed(gap.low)}",
            ),
        ],
    )


@exercise("07-percentage-margin")
def percentage_margin(random: Random) -> Numeric | None:
    shares = random.randint(20, 30), random.randint(12, 19)
    totals = random.randrange(300, 901, 100), random.randrange(300, 901, 100)
    first, second = ((share * n // 100, n) for share, n in zip(shares, totals, strict=True))
    gap = stats.proportion_difference(*first, *second, method="wald")
    if abs(gap.low) < 0.3:
        return None
    margin = gap.width / 2
    own = [stats.proportion(*each, method="wald").width / 2 for each in (first, second)]
    pooled = stats.proportion_difference(*first, *second, method="wald-pooled")
    verdict = "larger, so it is" if gap.significant else "smaller, so it is not"
    terms = " + ".join(
        f"{fixed(share / 100, 2)} × {fixed(1 - share / 100, 2)} ÷ {n}"
        for share, n in zip(shares, totals, strict=True)
    )
    error = fixed(_error(gap) / 100, 4)
    return Numeric(
        prompt=f"Mothers smoked in {shares[0]}% of a county's {totals[0]} births in one year, and "
        f"in {shares[1]}% of its {totals[1]} births five years later.\n\nWhat is the 95% "
        "**margin** for the difference, that is, 1.96 times its standard error?",
        answer=margin,
        also=[pooled.width / 2],
        unit="percentage points",
        meaning=f"The fall of {fixed(gap.value, 0)} points is {verdict} statistically significant.",
        slips=[
            Slip(margin / 100, "That is a proportion. Multiply by 100 for percentage points."),
            Slip(_error(gap), "That is one standard error. Multiply it by 1.96."),
            Slip(sum(own), _ADDED),
            Slip(gap.value, "That is the difference itself. The question asks for its margin."),
        ],
        hint="For each year find proportion × (1 − proportion) ÷ births. Add the two, and take the "
        "square root.",
        working=[
            Step("Standard error (SE) of the difference", numbers=f"√({terms}) = {error}"),
            Step("Margin", "1.96 × SE × 100", f"1.96 × {error} × 100 = {fixed(margin)}"),
        ],
    )


@exercise("07-read-a-p-value")
def read_a_p_value(random: Random) -> Choice | None:
    later, earlier = random.randint(30, 60), random.randint(15, 35)
    p = stats.rate_ratio(later, 1, earlier, 1).p_value
    if later < earlier or not 0.015 < p < 0.044:
        return None
    chance, rest = percent(p, 0), percent(1 - p, 0)
    return Choice(
        prompt=f"Overdose deaths in a county went from {earlier} to {later}, with no change in its "
        f"population. The exact test gives p = {fixed(p, 2)}.\n\nWhat does that mean?",
        right=Option(
            f"If the true rate had not changed, a gap at least this large would occur {chance} of "
            "the time.",
            "A p-value supposes that nothing changed, and asks how unusual the counts would then "
            "be.",
        ),
        wrong=[
            Option(
                f"Given these two counts, there is a {chance} chance that the rise is only a "
                "fluke.",
                "That turns the p-value around. It assumes that only chance is at work, so it "
                "cannot be the probability of that.",
            ),
            Option(
                f"Given these two counts, there is a {rest} chance that the true rate has gone up.",
                "A p-value is not the chance that any explanation is right or wrong. It describes "
                "the counts that an unchanged rate would give.",
            ),
            Option(
                f"The true rate has changed by about {chance}, which is too little to be "
                "important.",
                "A p-value does not measure the size of a change. The ratio and its interval do.",
            ),
        ],
        hint="Every p-value begins with an “if”.",
        working=[
            f"Suppose that the true rate did not change. Each of the {later + earlier} deaths is "
            "then as likely to fall in one year as in the other.",
            f"A split at least as uneven as {later} to {earlier} then occurs {chance} of the time.",
        ],
    )


@exercise("07-overlap")
def overlap(random: Random) -> Choice | None:
    cases = random.randint(45, 90), random.randint(30, 60)
    people = random.randrange(40_000, 90_001, 10_000)
    first, second = (stats.rate(each, people) for each in cases)
    test = stats.rate_ratio(cases[0], people, cases[1], people)
    if not (0.01 < test.p_value < 0.1 and stats.overlap(first, second).value < -1):
        return None
    outcome = f"{p_value(test.p_value)}, which is {'' if test.significant else 'not '}significant"
    return Choice(
        prompt=f"A report gives one county's injury rate as {first}, and another's as {second}. "
        "The intervals overlap a little.\n\nWhat follows from the overlap?",
        right=Option(
            "A test of the difference could still go either way.",
            f"Overlap is a cautious check. Here the exact test gives {outcome}.",
        ),
        wrong=[
            Option(
                "No test could find the difference significant.",
                "That does not follow. Intervals that are apart show a significant difference, but "
                "ones that "
                "overlap a little can hide one.",
            ),
            Option(
                "The two counties have the same true rate.",
                "One rate that fits both counties lies in the overlap, but many unequal pairs of "
                "rates fit too.",
            ),
            Option(
                "The difference is significant, as the overlap is small.",
                "A small overlap does not settle it either way. You need a test.",
            ),
        ],
        hint="Overlap asks for a wider gap than a test does.",
        working=[
            "The overlap check adds the two margins. A test combines them into a smaller one.",
            f"The counts were {cases[0]} and {cases[1]}, and the exact test gives {outcome}.",
        ],
    )


@exercise("07-does-it-matter")
def does_it_matter(random: Random) -> Choice | None:
    large = random.random() < 0.5
    size = random.randrange(200_000, 500_001, 50_000) if large else random.randrange(60, 121, 10)
    share, fall = (
        random.randint(70, 85),
        random.uniform(0.4, 0.7) if large else random.randint(6, 11),
    )
    children = [round(size * each / 100) for each in (share, share - fall)]
    gap = stats.proportion_difference(children[0], size, children[1], size)
    if gap.significant != large:
        return None
    span = f"The interval runs from {gap.limits_text()} points"
    options = [
        Option(
            "It is statistically significant, but too small to act on.",
            f"{span}: it leaves out 0, and all of it is under 3."
            if large
            else f"{span}. It includes 0, so the gap is not significant.",
        ),
        Option(
            "It is not significant, but a gap worth acting on is still possible.",
            f"{span}. It leaves out 0, so the gap is significant."
            if large
            else f"{span}: it includes 0, and also gaps far above 3.",
        ),
    ]
    return Choice(
        prompt=f"Two areas each check the records of {size:,} children. The gap in the percentage "
        f"vaccinated is {gap}. Your program would act on a true gap of 3 points or more.\n\n"
        "What can you say about the gap?",
        right=options[not large],
        wrong=[
            options[large],
            Option(
                "It is statistically significant, so it must be worth acting on.",
                "Significance is not size. Compare the interval with 0, and then with the 3 points "
                "that would matter.",
            ),
            Option(
                "It is not significant, so the two areas' true percentages are equal.",
                "Even a result that is not significant never shows that. Compare the interval with "
                "0, and then with 3.",
            ),
        ],
        hint="Ask two questions of the interval. Does it include 0? Does it reach 3?",
        working=[options[not large].why],
    )
