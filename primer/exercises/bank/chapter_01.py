"""Counts and rates."""

from random import Random

from primer import stats
from primer.exercises import Choice, Numeric, Option, Slip, slips
from primer.exercises.drawing import exercise
from primer.formatting import fixed
from primer.stats import Step

NOTEBOOK = "01_counts_and_rates"
_HEART = ("Atrial septal defect", "Ventricular septal defect", "Tetralogy of Fallot")
_OTHER = ("Cleft lip", "Spina bifida", "Clubfoot")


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


@exercise("01-prevalence-rises")
def prevalence_rises(random: Random) -> Choice:
    new, short = random.randrange(20, 90, 10), random.randint(2, 5)
    long = short + random.randint(2, 5)
    before, after = (stats.prevalence_from_incidence(new, years) for years in (short, long))
    return Choice(
        prompt=f"A state has had about {new} new cases of an incurable disease every year for "
        f"decades. The number living with it was once steady at {before}, and is now steady at "
        f"{after}.\n\nWhat best explains the change?",
        right=Option(
            "People now live longer with the disease.",
            "Prevalence is incidence times duration. Incidence held steady, so duration rose.",
        ),
        wrong=[
            Option(
                "More people now get the disease each year.",
                f"That would be a rise in incidence, but new cases have stayed at {new} a year.",
            ),
            Option(
                "The disease now kills more quickly.",
                "Then each case would last a shorter time, and fewer would be living with it.",
            ),
            Option(
                "One of the counts must be a mistake.",
                "Both can be right. New cases and existing cases are different measures.",
            ),
        ],
        hint="Prevalence = incidence × duration. Which of the three have you not been told?",
        working=[
            Step(
                "Years with the disease, before",
                "prevalence ÷ incidence",
                f"{before} ÷ {new}",
                short,
            ),
            Step("Years with the disease, now", "prevalence ÷ incidence", f"{after} ÷ {new}", long),
        ],
    )


@exercise("01-count-or-rate")
def count_or_rate(random: Random) -> Choice:
    cases = random.randint(85, 120), random.randint(28, 40)
    children = random.randrange(40_000, 55_000, 1_000), random.randrange(5_000, 7_500, 100)
    large, small = (fixed(each) for each in stats.rate(cases, children, per=1_000).value)
    return Choice(
        prompt=f"Last year, {cases[0]} of a city's {children[0]:,} children went to the hospital "
        f"for asthma. So did {cases[1]} of a town's {children[1]:,} children. Each of them is to "
        "get a home visit.\n\nWhich statement is right?",
        right=Option(
            "The city needs more visits, but the town has the higher rate.",
            f"The city has more cases. The rates are {large} per 1,000 in the city and {small} in "
            "the town.",
        ),
        wrong=[
            Option(
                "The city needs more visits, and it has the higher rate.",
                "More cases need not mean a higher rate. The city also has far more children.",
            ),
            Option(
                "The town needs more visits, because it has the higher rate.",
                "The rate compares risk. The number of visits depends on the count.",
            ),
            Option(
                "Places of such different sizes cannot be compared at all.",
                "That is just what a rate is for: it allows for the size of each population.",
            ),
        ],
        hint="Use the counts for the workload, and work out a rate for each place.",
        working=[
            f"Visits follow the counts: {cases[0]} in the city and {cases[1]} in the town.",
            Step("City's rate", numbers=f"{cases[0]} ÷ {children[0]:,} × 1,000 = {large}"),
            Step("Town's rate", numbers=f"{cases[1]} ÷ {children[1]:,} × 1,000 = {small}"),
        ],
    )
