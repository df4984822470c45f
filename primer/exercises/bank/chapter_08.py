"""Ratios and attributable risk."""

from random import Random

from primer import stats
from primer.exercises import Choice, Goal, Numeric, Option, Slip, pictures, slips
from primer.exercises.balance import side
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
        prompt=f"A county's rate of injury deaths is {rate}. It is a small part of its state, "
        f"whose rate of {state} can be taken as fixed.\n\nWhat is the **lower** limit of "
        "the rate ratio, county to state?",
        answer=ratio.low,
        decimals=2,
        meaning=f"The interval, {ratio.limits_text()}, {verdict} significantly higher.",
        slips=[
            slips.inverted_ratio(ratio.low),
            Slip(1 / ratio.high, "That is the lower limit of state ÷ county. Take county ÷ state."),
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


@exercise("08-share-exposed")
def share_exposed(random: Random) -> Goal:
    ratio, exposed = random.choice((1.5, 2, 2.5, 3)), random.choice((10, 15, 20, 30, 40, 50))

    def fraction(share: float) -> float:
        return float(fixed(stats.attributable_fraction_from_ratio(share, ratio).value))

    low, high = round(fraction(exposed)) - 2, round(fraction(exposed)) + 2
    return Goal(
        prompt=f"Suppose that an exposure multiplies the risk of asthma by {ratio}. How common "
        "must it be to matter to a whole town?\n\nSet the share of people exposed so that "
        f"**{low}% to {high}% of all cases** are attributable to it.",
        widget="ExposureExplorer",
        start={"exposed": 1, "ratio": ratio, "cases": 200},
        control="exposed",
        measure=fraction,
        meets=(low, high),
        answer=exposed,
        reading=lambda share: f"an attributable fraction of {fixed(fraction(share))}%",
        on_paper=sorted({exposed, *random.sample((2, 5, 25, 60, 80, 100), 4)}),
        meaning="The same relative risk matters more to a town as the exposure spreads.",
        hint="The more people are exposed, the larger the share of cases that comes from it.",
    )


@exercise("08-study-design")
def study_design(random: Random) -> Choice:
    size = random.randrange(80, 301, 20)
    accounts = {
        "cohort": (
            f"Researchers enroll {10 * size:,} healthy farm workers, some of whom spray "
            "pesticides. They follow them for ten years and count new cases of asthma.",
            "Here they start from an exposure that they only observe, and follow people over time.",
        ),
        "survey": (
            f"Researchers survey {10 * size:,} farm workers once. They ask who sprays pesticides "
            "and who has asthma now.",
            "Here they measure the exposure and the outcome at one time.",
        ),
        "case-control": (
            f"Researchers pick {size} farm workers with asthma and {2 * size} without it. They ask "
            "each about past spraying of pesticides.",
            "Here they choose people by their outcome, and look back.",
        ),
        "experiment": (
            f"Researchers draw lots to give a new mask or the usual one to {10 * size:,} farm "
            "workers. They follow them for ten years and count new cases of asthma.",
            "Here the researchers decide the exposure, by lot.",
        ),
    }
    case = random.choice(list(accounts))
    return Choice.among(
        {
            "cohort": (
                "Cohort: it can estimate each group's risk, but not rule out confounding.",
                "people grouped by an exposure that they already have, and then followed",
            ),
            "survey": (
                "Cross-sectional: it can compare prevalences, but not show which came first.",
                "one look at a population",
            ),
            "case-control": (
                "Case-control: it can estimate an odds ratio, but not each group's risk.",
                "people chosen for having the disease or not",
            ),
            "experiment": (
                "Experiment: it can show a cause, since the groups differ only by chance.",
                "an exposure that the researchers assign at random",
            ),
        },
        case,
        because=accounts[case][1],
        prompt=f"{accounts[case][0]}\n\nWhat kind of study is this, and what can it tell you?",
        hint="How were the people chosen, who decided the exposure, and were they followed?",
    )


@exercise("08-link-or-cause")
def link_or_cause(random: Random) -> Choice:
    case = random.choice(("chance", "frailty", "remains"))
    scale = 1 if case == "chance" else 80
    # Those with a cane and those without, and the risk of a fall without one.
    groups = {"Frail": (15, 10, 0.4), "Not frail": (10, 90, 0.15)}
    while True:
        counts = {}
        for name, (cane, none, risk) in groups.items():
            times = random.uniform(*((1.45, 1.8) if case == "remains" else (0.96, 1.04)))
            risk *= random.uniform(0.85, 1.15)
            cane, none = cane * scale, none * scale
            counts[name] = (round(cane * risk * times), cane, round(none * risk), none)
        everyone = tuple(map(sum, zip(*counts.values(), strict=True)))
        ratios = {
            k: stats.proportion_ratio(*v) for k, v in {"Everyone": everyone, **counts}.items()
        }
        sides = [side(each, 1) for each in ratios.values()]
        within = "above" if case == "remains" else "unclear"
        if sides == ["unclear" if case == "chance" else "above", within, within]:
            break
    fact = {
        "chance": "Even the interval for everyone holds 1, so this study is too small to tell.",
        "frailty": "The interval for everyone lies above 1, but among people who are alike in "
        "frailty the intervals are narrow and close around 1. That is confounding.",
        "remains": "All three intervals lie above 1. The groups may still differ in other ways.",
    }[case]
    return Choice.among(
        {
            "chance": (
                "Chance alone could explain the link between canes and falls.",
                "an interval for everyone that holds 1",
            ),
            "frailty": (
                "Canes and falls are linked, but frailty explains most or all of it.",
                "a clear link in everyone that all but vanishes within each group",
            ),
            "remains": (
                "Canes and falls are linked, even among people alike in frailty.",
                "intervals above 1 within each group",
            ),
        },
        case,
        because=fact,
        never=[
            Option(
                "Canes cause falls, so taking them away would prevent some.",
                f"A study that only observes cannot show that by itself. {fact}",
            )
        ],
        prompt="Older adults were followed for a year. The chart shows the relative risk of a fall "
        "for those who used a cane: in everyone, and then apart for those who were frail before "
        "they had one and those who were not.\n\nWhat should you conclude?",
        chart=pictures.intervals(ratios, "Relative risk", (1, "1: no link")),
        hint="Is there a clear link in everyone? If so, does it last within each group?",
    )
