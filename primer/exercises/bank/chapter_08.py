"""Ratios and attributable risk."""

from random import Random

from primer import stats
from primer.exercises import Choice, Numeric, Option, Slip, slips
from primer.exercises.drawing import exercise
from primer.formatting import fixed
from primer.stats import Step

NOTEBOOK = "08_ratios_and_attributable_risk"
_Counts = tuple[int, int, int, int]


def _outbreak(random: Random) -> _Counts:
    """The ill and the total among the exposed, then among the unexposed."""
    exposed, unexposed = random.randrange(60, 141, 20), random.randrange(160, 301, 20)
    ill = (
        exposed * random.randrange(30, 56, 5) // 100,
        unexposed * random.choice((10, 15, 20)) // 100,
    )
    return ill[0], exposed, ill[1], unexposed


def _table(counts: _Counts) -> list[tuple[str, ...]]:
    rows = (("Ate the salad", *counts[:2]), ("Did not", *counts[2:]))
    return [
        ("Guests", "Fell ill", "Stayed well", "Total"),
        *((name, str(ill), str(total - ill), str(total)) for name, ill, total in rows),
    ]


def _risk_steps(counts: _Counts) -> list[Step]:
    return [
        Step(f"Risk among the {name}", "ill ÷ total", f"{ill} ÷ {total}", ill / total)
        for name, ill, total in (("exposed", *counts[:2]), ("unexposed", *counts[2:]))
    ]


@exercise("08-relative-risk")
def relative_risk(random: Random) -> Numeric:
    counts = _outbreak(random)
    ratio, risks = stats.proportion_ratio(*counts), _risk_steps(counts)
    return Numeric(
        prompt="After a banquet, you reach every guest.\n\nWhat is the **relative risk** of "
        "illness for those who ate the salad?",
        table=_table(counts),
        answer=ratio.value,
        decimals=2,
        meaning=f"Their risk was that many times the other guests' ({ratio.interval_text()}).",
        slips=[
            slips.inverted_ratio(ratio.value),
            Slip(
                counts[0] / counts[2],
                "You divided the counts. The groups differ in size, so find each risk first.",
            ),
            Slip(
                stats.odds_ratio(*counts).value,
                "That is the odds ratio. A risk divides by the group's total, not by those who "
                "stayed well.",
            ),
            Slip(
                stats.attributable_risk(*counts).value,
                "That is the difference in percentage points. A relative risk divides.",
            ),
        ],
        hint="Find each group's risk: the number ill ÷ the total. Then divide the first by the "
        "second.",
        working=[
            *risks,
            Step(
                "Relative risk",
                numbers=f"{risks[0].value} ÷ {risks[1].value} = {ratio.value_text()}",
            ),
        ],
    )


@exercise("08-benchmark-ratio")
def benchmark_ratio(random: Random) -> Numeric | None:
    cases, people = random.randint(20, 60), random.randrange(40_000, 90_001, 5_000)
    rate, state = stats.rate(cases, people), random.randint(22, 48)
    ratio = stats.benchmark_ratio(rate, state)
    if ratio.value < 1.2 or abs(ratio.low - 1) < 0.04:
        return None
    verdict = (
        "leaves out 1, so the county is"
        if ratio.significant
        else "includes 1, so the county is not"
    )
    return Numeric(
        prompt=f"A county's rate of injury deaths is {rate}. The state's rate of {state} can be "
        "taken as fixed.\n\nWhat is the **lower** limit of the rate ratio, county to state?",
        answer=ratio.low,
        decimals=2,
        meaning=f"The interval, {ratio.limits_text()}, {verdict} significantly higher.",
        slips=[
            slips.inverted_ratio(ratio.low),
            slips.other_limit(ratio, "low"),
            Slip(ratio.value, "That is the ratio itself. Start from the county's lower limit."),
            Slip(
                stats.benchmark_difference(rate, state).low,
                "You subtracted the benchmark. For a ratio, divide by it.",
            ),
        ],
        hint="Divide the county's lower limit by the benchmark.",
        working=[
            Step(
                "Lower limit of the ratio",
                "lower limit ÷ benchmark",
                f"{fixed(rate.low, rate.decimals)} ÷ {state} = {fixed(ratio.low, 2)}",
            )
        ],
    )


@exercise("08-attributable-cases")
def attributable_cases(random: Random) -> Numeric:
    counts = ill, exposed, _, unexposed = _outbreak(random)
    cases, gap = stats.attributable_cases(*counts), stats.attributable_risk(*counts, per=1)
    risks = _risk_steps(counts)
    return Numeric(
        prompt="After a picnic, you reach every guest. Suppose that the salad caused the extra "
        "illness.\n\nHow many cases are **attributable** to it?",
        table=_table(counts),
        answer=round(cases.value),
        decimals=0,
        unit="cases",
        meaning=f"About {fixed(ill - cases.value, 0)} of the {ill} would have been ill anyway.",
        slips=[
            Slip(ill, "That is every case among the exposed. Some would have been ill anyway."),
            Slip(
                ill - cases.value,
                "That is how many would have been ill anyway. The rest are attributable.",
            ),
            Slip(
                100 * gap.value,
                "That is the attributable risk in percentage points. Apply it to the number "
                "exposed.",
            ),
            Slip(
                gap.value * (exposed + unexposed),
                "You applied the extra risk to every guest. Only those who ate the salad had it.",
            ),
        ],
        hint="Subtract one risk from the other, then multiply by the number who ate the salad.",
        working=[
            *risks,
            Step(
                "Attributable risk", numbers=f"{risks[0].value} − {risks[1].value}", value=gap.value
            ),
            Step(
                "Attributable cases",
                "attributable risk × number exposed",
                f"{fixed(gap.value, 2)} × {exposed}",
                cases.value,
            ),
        ],
    )


@exercise("08-population-fraction")
def population_fraction(random: Random) -> Numeric:
    exposed, ratio = random.randrange(10, 41, 5), random.choice((1.5, 2.5, 3, 3.5, 4))
    fraction = stats.attributable_fraction_from_ratio(exposed, ratio)
    return Numeric(
        prompt=f"In one town, {exposed}% of children live in damp homes. Their risk of asthma is "
        f"{ratio} times that of the other children.\n\nIf damp causes the extra risk, what "
        "percentage of **all** the town's childhood asthma is attributable to it?",
        answer=fraction.value,
        unit="%",
        meaning="That is the population attributable fraction.",
        slips=[
            Slip(fraction.value / 100, "That is a proportion. Multiply by 100 for a percentage."),
            Slip(
                exposed * (ratio - 1),
                "That is the top of the formula. Now divide by 1 + share × (RR − 1).",
            ),
            Slip(
                stats.attributable_fraction_from_ratio(100, ratio).value,
                "That is the fraction among the exposed children only. Allow for how many are "
                "exposed.",
            ),
            Slip(
                stats.attributable_fraction_from_ratio(exposed, ratio + 1).value,
                "You used the relative risk itself. Subtract 1 from it first, to get the extra "
                "risk.",
            ),
        ],
        hint="Use share × (RR − 1) ÷ (1 + share × (RR − 1)), with the share as a proportion.",
        working=fraction.working,
    )


@exercise("08-study-design")
def study_design(random: Random) -> Choice:
    size = random.randrange(80, 301, 20)
    # Each design: an account of a study, the option that names it, and how it is recognized.
    designs = [
        (
            f"Researchers enroll {10 * size:,} healthy farm workers, some of whom spray "
            "pesticides. "
            "They follow them for ten years and count new cases of asthma.",
            "Cohort: it can estimate each group's risk, and the relative risk.",
            "A cohort study starts from the exposure and follows people over time.",
        ),
        (
            f"Researchers survey {10 * size:,} farm workers once. They ask who sprays pesticides "
            "and who has asthma now.",
            "Cross-sectional: it can compare prevalences, but not show which came first.",
            "A cross-sectional study measures exposure and outcome at one time.",
        ),
        (
            f"Researchers pick {size} farm workers with asthma and {2 * size} without it. They ask "
            "each about past spraying of pesticides.",
            "Case-control: it can estimate an odds ratio, but not each group's risk.",
            "A case-control study chooses people by their outcome, and looks back.",
        ),
    ]
    account, name, sign = designs.pop(random.randrange(len(designs)))
    return Choice(
        prompt=f"{account}\n\nWhat kind of study is this, and what can it tell you?",
        right=Option(name, sign),
        wrong=[
            *(Option(other, f"{its} This one does not.") for _, other, its in designs),
            Option(
                "An experiment: it can show that spraying is a cause of asthma.",
                "In an experiment the researchers assign the exposure. Here they only observe it.",
            ),
        ],
        hint="How were the people chosen, and were they followed over time?",
        working=[sign],
    )


@exercise("08-link-or-cause")
def link_or_cause(random: Random) -> Choice:
    falls = random.randint(70, 110), random.randint(120, 170)
    ratio = stats.proportion_ratio(falls[0], 400, falls[1], 2_000)
    return Choice(
        prompt="Older adults were followed for a year. Those who used a cane had more falls than "
        f"those who did not: the relative risk was {ratio}.\n\nWhat should you conclude?",
        right=Option(
            "Canes and falls are linked, but frailty could explain both.",
            "Frail people are more likely to use a cane, and more likely to fall. That is "
            "confounding.",
        ),
        wrong=[
            Option(
                "Canes cause falls, since the interval leaves out 1.",
                "The interval allows for chance only. It says nothing about other ways in which "
                "the groups differ.",
            ),
            Option(
                "Taking the canes away would prevent the extra falls.",
                "That holds only if the canes cause them. Ask why these people use a cane.",
            ),
            Option(
                "The link is probably chance, and a larger study would remove it.",
                "Chance is a poor explanation with so small a p-value. A larger study would repeat "
                "the same unfair comparison.",
            ),
        ],
        hint="How else do people who use a cane differ from those who do not?",
        working=[
            "The interval leaves out 1, so chance alone is a poor explanation.",
            "But the groups were not alike to begin with, so the link need not be a cause.",
        ],
    )
