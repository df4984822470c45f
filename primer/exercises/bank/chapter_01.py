"""Counts and rates."""

from random import Random

from primer import stats
from primer.exercises import Choice, Draft, Numeric, Sentence, Slip, slips
from primer.exercises.balance import either, toss
from primer.exercises.drawing import exercise
from primer.formatting import fixed, typed
from primer.stats import Step

NOTEBOOK = "01_counts_and_rates"
_HEART = ("Atrial septal defect", "Ventricular septal defect", "Tetralogy of Fallot")
_OTHER = ("Cleft lip", "Spina bifida", "Clubfoot")


@exercise("01-percentage")
def percentage(random: Random) -> Numeric:
    faulty, sound = random.randint(22, 58), random.randint(120, 210)
    total = faulty + sound
    share = stats.proportion(faulty, total).value
    return Numeric(
        prompt=f"A review of case records found {faulty} with an error and {sound} without one."
        "\n\nWhat percentage of the records had an error?",
        answer=share,
        unit="%",
        slips=[
            slips.forgot_multiplier(share, 100),
            Slip(
                stats.rate(faulty, sound, per=100).value,
                "That is the ratio of faulty records to sound ones. In a percentage, the "
                "denominator includes the numerator.",
            ),
            Slip(stats.proportion(sound, total).value, "That is the percentage without an error."),
        ],
        hint="How many records were reviewed in all?",
        working=[
            Step("All records", "", f"{faulty} + {sound}", total),
            Step("Percentage", "part ÷ whole × 100", f"{faulty} ÷ {total} × 100 = {fixed(share)}"),
        ],
    )


@exercise("01-rate")
def fertility_rate(random: Random) -> Numeric:
    women = random.randrange(3_200, 9_000, 100)
    births = round(women * random.uniform(0.045, 0.07))
    residents = round(women * random.uniform(4.8, 5.6), -2)
    rate = stats.rate(births, women, per=1_000).value
    return Numeric(
        prompt=f"At mid-year a county had {residents:,.0f} residents, of whom {women:,} were women "
        f"aged 15 to 44. There were {births} births that year.\n\nWhat was the fertility rate?",
        answer=rate,
        unit="per 1,000",
        meaning="That is births per 1,000 women aged 15 to 44.",
        slips=[
            slips.forgot_multiplier(rate, 1_000),
            *slips.wrong_multipliers(rate, 1_000),
            Slip(
                stats.rate(births, residents, per=1_000).value,
                "You divided by all residents. A fertility rate uses only the population at risk.",
            ),
        ],
        hint="Who is the population at risk? Divide by that, and then apply the multiplier.",
        working=[
            "The population at risk is the women aged 15 to 44.",
            Step("Rate", "births ÷ women × 1,000", f"{births} ÷ {women:,} × 1,000 = {fixed(rate)}"),
        ],
    )


@exercise("01-prevalence-rises")
def prevalence_rises(random: Random) -> Choice:
    more, longer = toss(random), toss(random)
    new = sorted(random.sample(range(20, 100, 10), 2), reverse=not more)
    years = sorted(random.sample(range(2, 10), 2), reverse=not longer)
    living = [stats.prevalence_from_incidence(*each).value for each in zip(new, years, strict=True)]
    return Choice.among(
        {
            (up, long): (
                f"{'More' if up else 'Fewer'} people get it each year, and they live with it for "
                f"a {'longer' if long else 'shorter'} time.",
                f"{'a rise' if up else 'a fall'} in new cases, and "
                f"{'a rise' if long else 'a fall'} "
                "in prevalence ÷ incidence",
            )
            for up in (True, False)
            for long in (True, False)
        },
        (more, longer),
        because=f"New cases went from {new[0]} to {new[1]} a year, and the time with the disease "
        f"from {years[0]} years to {years[1]}.",
        prompt="A state tracks an incurable disease. Its population has not changed, and in each "
        "period the figures had long been steady.\n\nWhat has changed?",
        table=[
            ("Period", "New cases a year", "People living with it"),
            ("Then", str(new[0]), typed(living[0])),
            ("Now", str(new[1]), typed(living[1])),
        ],
        hint="Prevalence = incidence × duration. Work out the duration in each period.",
        working=[
            Step(
                f"Years with the disease, {when}", "prevalence ÷ incidence", f"{typed(n)} ÷ {k}", y
            )
            for when, n, k, y in zip(("then", "now"), living, new, years, strict=True)
        ],
    )


@exercise("01-count-cases")
def count_cases(random: Random) -> Numeric:
    with_heart = random.randint(2, 5)
    names = random.sample("ABCDEFGH", with_heart + 1)
    rows = [(name, random.choice(_HEART)) for name in names[:-1]]
    second = random.choice([each for each in _HEART if each != rows[0][1]])
    rows += [(names[0], second), *[rows[1]] * 2, (names[-1], random.choice(_OTHER))]
    random.shuffle(rows)
    counts = stats.count_cases(*zip(*rows, strict=True), groups=dict.fromkeys(_HEART, "Heart"))
    answer = counts.by_group["Heart"]
    return Numeric(
        prompt="A registry received these reports.\n\nWhat count should it publish for the group "
        "**heart defects**?",
        table=[
            ("Infant", "Defect", "Group"),
            *((name, defect, "Heart" if defect in _HEART else "Other") for name, defect in rows),
        ],
        answer=answer,
        decimals=0,
        meaning="Each infant counts once in a group.",
        slips=[
            Slip(
                sum(counts.by_defect.get(defect, 0) for defect in _HEART),
                f"That is one too many. Infant {names[0]} has two heart defects but counts once "
                f"in the group, and infant {names[-1]} has none.",
            ),
            Slip(
                sum(defect in _HEART for _, defect in rows),
                "That is the number of heart reports. Some are about the same infant.",
            ),
            Slip(counts.rows, "That is every row, with duplicates and other defects."),
        ],
        hint="How many different infants have at least one heart defect?",
        working=[
            f"Infant {names[1]} was reported three times with the same defect, and counts once.",
            f"Infant {names[0]} has two heart defects, and counts once in the group.",
            f"Infant {names[-1]} has no heart defect.",
            Step("Infants with a heart defect", "", ", ".join(sorted(names[:-1])), answer),
        ],
    )


@exercise("01-specific-prevalence")
def specific_prevalence(random: Random) -> Numeric:
    cases = random.randint(28, 45), random.randint(17, 29)
    births = random.randrange(36_000, 48_000, 100), random.randrange(4_500, 7_000, 100)
    older = stats.birth_prevalence(cases[1], births[1]).value
    return Numeric(
        prompt="A region counted cases of Down syndrome by the mother's age.\n\nWhat was the birth "
        "prevalence for mothers aged **35 and over**?",
        table=[
            ("Mother's age", "Cases", "Live births"),
            ("Under 35", f"{cases[0]}", f"{births[0]:,}"),
            ("35 and over", f"{cases[1]}", f"{births[1]:,}"),
            ("All ages", f"{sum(cases)}", f"{sum(births):,}"),
        ],
        answer=older,
        unit="per 10,000 live births",
        slips=[
            slips.forgot_multiplier(older, 10_000),
            *slips.wrong_multipliers(older, 10_000),
            Slip(
                stats.birth_prevalence(cases[1], sum(births)).value,
                "You divided by all births. Take both numbers from the same stratum.",
            ),
            Slip(
                stats.birth_prevalence(sum(cases), sum(births)).value,
                "That is the crude prevalence, for mothers of all ages.",
            ),
        ],
        hint="A specific figure takes its numerator and its denominator from the same row.",
        working=[
            Step(
                "Birth prevalence at 35 and over",
                "cases ÷ live births × 10,000",
                f"{cases[1]} ÷ {births[1]:,} × 10,000 = {fixed(older)}",
            )
        ],
    )


@exercise("01-count-or-rate")
def count_or_rate(random: Random) -> Choice:
    names = ("North", "South")
    busier, riskier = random.choice(names), random.choice(names)
    cases = [random.randint(85, 120) if n == busier else random.randint(28, 45) for n in names]
    risks = [random.uniform(5, 7) if n == riskier else random.uniform(2, 3.5) for n in names]
    children = [int(round(1_000 * n / risk, -2)) for n, risk in zip(cases, risks, strict=True)]
    rates = [fixed(each) for each in stats.rate(cases, children, per=1_000).value]
    return Choice.among(
        {
            (visits, rate): (
                f"{visits} needs more visits, and {rate} has the higher rate.",
                f"more cases in {visits}, and more cases for each child in {rate}",
            )
            for visits in names
            for rate in names
        },
        (busier, riskier),
        because=f"Visits follow the counts, {cases[0]} in North and {cases[1]} in South. Risk "
        f"follows the rates, {rates[0]} and {rates[1]} per 1,000.",
        prompt=f"Last year, {cases[0]} of North County's {children[0]:,} children went to the "
        f"hospital for asthma. So did {cases[1]} of South County's {children[1]:,}. Each of them "
        "is to get a home visit.\n\nWhich statement is right?",
        hint="Use the counts for the workload, and work out a rate for each place.",
        working=[
            Step(f"{name}'s rate", numbers=f"{top} ÷ {bottom:,} × 1,000 = {rate}")
            for name, top, bottom, rate in zip(names, cases, children, rates, strict=True)
        ],
    )


@exercise("01-check-a-draft")
def check_a_draft(random: Random) -> Draft:
    city_more, city_higher = toss(random), toss(random)
    deaths = sorted((random.randint(22, 30), random.randint(41, 58)), reverse=city_more)
    risks = sorted((random.uniform(4, 5), random.uniform(9, 11)), reverse=city_higher)
    births = [int(round(1_000 * n / risk, -2)) for n, risk in zip(deaths, risks, strict=True)]
    rates = [fixed(each) for each in stats.rate(deaths, births, per=1_000).value]
    total, born = sum(deaths), sum(births)
    whole, share = stats.rate(total, born, per=1_000), stats.proportion(deaths[0], total)
    overall = "The region's rate was {} infant deaths per 1,000 births."
    part = "The city had {}% of the region's infant deaths."
    return Draft(
        prompt="A colleague asks you to check a draft against these counts.",
        table=[
            ("Area", "Infant deaths", "Births"),
            ("City", str(deaths[0]), f"{births[0]:,}"),
            ("Countryside", str(deaths[1]), f"{births[1]:,}"),
        ],
        sentences=[
            Sentence(
                overall.format(fixed(whole.value)),
                overall.format(fixed(sum(map(float, rates)))),
                f"The region's rate is {total} ÷ {born:,} × 1,000, not the sum of the two rates.",
            ),
            Sentence(
                part.format(fixed(share.value, 0)),
                part.format(fixed(stats.proportion(deaths[1], total).value, 0)),
                f"The city had {deaths[0]} of the {total} deaths.",
            ),
            either(
                city_higher,
                "The infant death rate was higher in the city.",
                "The infant death rate was higher in the countryside.",
                f"The rates are {rates[0]} per 1,000 in the city and {rates[1]} outside it.",
            ),
            either(
                city_more,
                "Grief counselors had more families to see in the city.",
                "Grief counselors had more families to see in the countryside.",
                f"Workload follows the counts: {deaths[0]} in the city and {deaths[1]} outside it.",
            ),
        ],
        hint="Work out each figure yourself. Which sentences need a count, and which a rate?",
    )
