"""Is the difference real?"""

import math
from functools import lru_cache
from random import Random

from primer import stats
from primer.exercises import Choice, Draft, Goal, Numeric, Option, Sentence, Slip, pictures, slips
from primer.exercises.balance import SIDES, county_rate, either, odd_one_out, place, side, toss
from primer.exercises.drawing import exercise
from primer.formatting import fixed, p_value, percent
from primer.stats import Estimate, Step

NOTEBOOK = "07_is_the_difference_real"
_Z = 1.96
_ADDED = "It looks as if you added the two standard errors. Add their squares, then take the root."


def _error(wald: Estimate) -> float:
    """The standard error behind a 95% Wald interval."""
    return float(wald.width / 2 / _Z)


def _chance(power: float) -> str:
    return "over 99%" if power > 99 else f"{power:.0f}%"


@lru_cache(maxsize=256)
def _power(usual: float, raised: float, births: float) -> float:
    """As a whole percentage."""
    return float(fixed(100 * stats.power(raised, births, usual, births, per=1_000).value, 0))


@exercise("07-read-a-p-value")
def read_a_p_value(random: Random) -> Choice:
    while True:
        earlier = random.randint(15, 35)
        later = earlier + random.randint(8, 22)
        p = stats.rate_ratio(later, 1, earlier, 1).p_value
        if 0.015 < p < 0.044 or 0.07 < p < 0.2:
            break
    chance, rest = percent(p, 0), percent(1 - p, 0)
    supposes = "A p-value supposes that nothing changed, and asks how unusual the counts would be."
    return odd_one_out(
        random,
        f"Overdose deaths in a county went from {earlier} to {later}, with no change in its "
        f"population. The exact test gives p = {fixed(p, 2)}.",
        ("Which statement is **right**?", "Which statement is **wrong**?"),
        [
            Option(
                f"With no true change, a split at least this uneven occurs {chance} of the time.",
                supposes,
            ),
            Option(
                f"With no true change, {rest} of such splits would be more even than this one.",
                supposes,
            ),
            Option(
                f"At the usual cut-off, the rise is {'' if p < 0.05 else 'not '}statistically "
                "significant.",
                f"The p-value is {'under' if p < 0.05 else 'over'} 0.05.",
            ),
            Option(
                "The p-value does not tell you how large any true change may be.",
                "The ratio and its interval do that.",
            ),
        ],
        [
            Option(
                f"Given these counts, the chance that the rise is only a fluke is {chance}.",
                "That turns the p-value around. It assumes that only chance is at work, so it "
                "cannot be the probability of that.",
            ),
            Option(
                f"Given these counts, the chance that the true rate has gone up is {rest}.",
                "A p-value is not the chance that any explanation is right or wrong. It describes "
                "the counts that an unchanged rate would give.",
            ),
            Option(
                f"At the usual cut-off, the rise is {'not ' if p < 0.05 else ''}statistically "
                "significant.",
                f"Significant means a p-value under 0.05, and this one is {fixed(p, 2)}.",
            ),
            Option(
                f"The p-value tells you that the true rate may have risen by {chance}.",
                "A p-value does not measure the size of a change. The ratio and its interval do.",
            ),
        ],
        hint="Every p-value begins with an “if”: if nothing had changed.",
        working=[
            "Suppose that the true rate did not change. Since the two populations are equal, each "
            f"of the {later + earlier} deaths is then as likely to fall in one year as the other.",
            f"A split at least as uneven as {later} to {earlier} then occurs {chance} of the time.",
        ],
    )


@exercise("07-benchmark")
def benchmark(random: Random) -> Choice:
    case, state = random.choice(SIDES), random.randint(50, 68) / 10
    rate = county_rate(random, case, state)
    fact = f"The interval, {rate.limits_text()}, {place(rate, state)} {state}."
    return Choice.among(
        {
            "above": (
                "It is significantly higher than the state's.",
                "a lower limit above the state's rate",
            ),
            "below": (
                "It is significantly lower than the state's.",
                "an upper limit below the state's rate",
            ),
            "unclear": (
                "It is not significantly different from the state's.",
                "the state's rate between the limits",
            ),
        },
        case,
        because=f"{fact} It is the interval that decides, and not the estimate.",
        never=[
            Option(
                "It is truly the same as the state's rate.",
                f"No test can show that, even when it finds no significant difference. {fact}",
            )
        ],
        prompt=f"A county's infant death rate is {rate}. The state's rate is {state}. The county "
        "is a small part of a large state, so you can take that as fixed.\n\nWhat can you say "
        "about the county's rate?",
        hint="Is the benchmark between the two limits?",
    )


@exercise("07-overlap")
def overlap(random: Random) -> Choice:
    # Whether the intervals overlap, and whether the test is significant.
    want = random.choice(((False, True), (True, True), (True, False)))
    gaps = {(False, True): (3.5, 4.2), (True, True): (2.3, 2.6), (True, False): (1.1, 1.7)}[want]
    people = random.randrange(40_000, 90_001, 10_000)
    while True:
        fewer = random.randint(30, 60)
        more = round((math.sqrt(fewer) + random.uniform(*gaps) / math.sqrt(2)) ** 2)
        high, low = stats.rate(more, people), stats.rate(fewer, people)
        ratio = stats.rate_ratio(more, people, fewer, people)
        shared = (low.high - high.low) / high.value
        if (shared > 0, ratio.significant) == want and abs(shared) > 0.04 and side(ratio, 1):
            break
    fact = (
        f"The two intervals {'overlap' if want[0] else 'are apart'}, and the ratio's interval "
        f"{place(ratio, 1)} 1 ({p_value(ratio.p_value)})."
    )
    return Choice.among(
        {
            (False, True): (
                "The intervals are apart, and the difference is significant.",
                "a gap between the two bars",
            ),
            (True, True): (
                "The intervals overlap, and the difference is significant.",
                "bars that overlap, and a ratio whose interval leaves out 1",
            ),
            (True, False): (
                "The intervals overlap, and the difference is not significant.",
                "bars that overlap, and a ratio whose interval holds 1",
            ),
        },
        want,
        because=f"{fact} When intervals overlap, it takes the test to decide.",
        never=[
            Option(
                "The intervals overlap, and so the true rates are the same.",
                f"Overlap never shows that: many unequal pairs of rates would fit too. {fact}",
            )
        ],
        prompt="The chart shows two counties' injury rates, with 95% intervals. The ratio of "
        f"East's rate to West's is {ratio}.\n\nWhich statement is right?",
        chart=pictures.intervals({"East": high, "West": low}, "Injuries per 100,000"),
        hint="Read the overlap from the chart, and the significance from the ratio's interval.",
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
            Slip(-gap.high, "That is the lower limit of West minus East. Take East minus West."),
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
    verdict = "exceeds that, so it is" if gap.significant else "is less than that, so it is not"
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
        meaning=f"The fall of {fixed(gap.value, 0)} points {verdict} statistically significant.",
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


@exercise("07-does-it-matter")
def does_it_matter(random: Random) -> Choice:
    # Whether the gap is significant, and whether its interval reaches 3.
    want = toss(random), toss(random)
    sizes, falls = {
        (True, True): ((2_000, 5_001, 500), (7, 10)),
        (True, False): ((100_000, 400_001, 50_000), (0.7, 1.5)),
        (False, True): ((60, 121, 10), (4, 8)),
        (False, False): ((8_000, 15_001, 1_000), (0.2, 0.6)),
    }[want]
    while True:
        size, share = random.randrange(*sizes), random.randint(70, 85)
        children = [round(size * each / 100) for each in (share, share - random.uniform(*falls))]
        gap = stats.proportion_difference(children[0], size, children[1], size)
        if (gap.significant, gap.high > 3) == want and not 2.7 < gap.low < 3.3:
            break
    zero = "leaves out 0, so the gap is" if want[0] else "holds 0, so the gap is not"
    three = "all of it is under 3" if not want[1] else f"it {place(gap, 3)} 3"
    return Choice.among(
        {
            (True, True): (
                "It is significant, and large enough to act on.",
                "an interval wholly above 3",
            ),
            (True, False): (
                "It is significant, but too small to act on.",
                "an interval wholly between 0 and 3",
            ),
            (False, True): (
                "It is not significant, but may be large enough to act on.",
                "an interval that holds both 0 and 3",
            ),
            (False, False): (
                "It is not significant, and too small to act on in any case.",
                "an interval that holds 0 and stops short of 3",
            ),
        },
        want,
        because=f"The interval, {gap.limits_text()}, {zero} significant. As for size, {three}.",
        prompt=f"Two areas each check the records of {size:,} children. The gap in the percentage "
        f"vaccinated is {gap}. Your program would act on a true gap of 3 points or more.\n\n"
        "What can you say about the gap?",
        hint="Ask two questions of the interval. Does it include 0? Does it reach 3?",
    )


@exercise("07-enough-births")
def enough_births(random: Random) -> Goal:
    usual, raised, births = random.choice(
        ((5, 10, 6_000), (6, 12, 5_000), (10, 20, 3_000), (8, 12, 12_000), (5, 15, 2_000))
    )
    return Goal(
        prompt=f"Before looking at any data, your board says that a rise from {usual} to {raised} "
        "deaths per 1,000 births would matter.\n\nSet the yearly births so that one year against "
        "another would show such a rise **80% to 90% of the time**.",
        widget="PowerExplorer",
        start={"rate1": raised, "rate2": usual, "population": 500, "per": 1_000},
        control="population",
        measure=lambda n: _power(usual, raised, n),
        meets=(80, 90),
        answer=births,
        reading=lambda n: f"a power of {_chance(_power(usual, raised, n))}",
        on_paper=sorted({births, *random.sample((500, 1_000, 1_500, 4_000, 8_000, 20_000), 4)}),
        meaning="With far fewer births, a result that is not significant says little.",
        hint="The power is in the sentence. More births bring more deaths, and so more power.",
    )


@exercise("07-check-a-draft")
def check_a_draft(random: Random) -> Draft:
    significant, doubling, higher = toss(random), toss(random), toss(random)
    counts = (20, 34) if doubling else (90, 140)
    rises = (1.75, 2.1) if doubling else (1.35, 1.5)
    while True:
        before = random.randint(*counts)
        after = round(before * random.uniform(*(rises if significant else (1.1, 1.45))))
        births = int(round(before * random.uniform(150, 190), -2))
        ratio, rate = (
            stats.rate_ratio(after, births, before, births),
            stats.rate(after, births, per=1_000),
        )
        sides = ("above" if significant else "unclear", "unclear" if doubling else "below")
        if (side(ratio, 1), side(ratio, 2)) == sides:
            break
    state = round(0.88 * rate.low if higher else (rate.low + rate.value) / 2, 1)
    rise = f"Infant deaths rose from {before} to {after}, or by {{}}."
    return Draft(
        prompt=f"A county had {births:,} births in each of two years. Its infant deaths went from "
        f"{before} to {after}, a rate ratio of {ratio}. The later rate is {rate}, and the state's "
        f"is {state}.\n\nA colleague asks you to check the draft.",
        sentences=[
            Sentence(
                rise.format(percent(ratio.value - 1, 0)),
                rise.format(percent(ratio.value, 0)),
                f"The rise is {after - before} ÷ {before}, which is the ratio less 1.",
            ),
            either(
                significant,
                "Chance alone would seldom give a change that large.",
                "Chance alone could well give a change that large.",
                f"The ratio's interval {place(ratio, 1)} 1.",
            ),
            either(
                doubling,
                "The data leave open that the true rate doubled.",
                "The data speak against a doubling of the true rate.",
                f"The ratio's interval {place(ratio, 2)} 2.",
            ),
            either(
                higher,
                "The later rate is significantly higher than the state's.",
                "The later rate is not significantly different from the state's.",
                f"The rate's interval {place(rate, state)} {state}.",
            ),
        ],
        hint="Hold the ratio's interval against 1 and 2, and the rate's against the state's rate.",
    )
