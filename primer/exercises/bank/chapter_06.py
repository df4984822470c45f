"""Combining years and places."""

from random import Random

from primer import stats
from primer.exercises import Choice, Draft, Numeric, Option, Sentence, Slip, slips
from primer.exercises.balance import either, odd_one_out, toss
from primer.exercises.drawing import exercise
from primer.formatting import fixed, listed
from primer.stats import Step

NOTEBOOK = "06_combining_years_and_places"


def _added(label: str, numbers: list[int]) -> Step:
    return Step(label, "", " + ".join(f"{each:,}" for each in numbers), sum(numbers))


def _period(end: int, years: int) -> str:
    return f"{end - years + 1}-{end % 100:02}"


@exercise("06-overlapping-periods")
def overlapping_periods(random: Random) -> Choice:
    last, years = random.randint(2016, 2024), random.choice([3, 4, 5])
    # The fair period comes before yours or after it, so it is not always the earliest.
    way = random.choice((-1, 1))
    own = last - years * (way == 1)

    def option(end: int, length: int, why: str) -> Option:
        return Option(f"The pooled rate for {_period(end, length)}", why)

    return Choice(
        prompt=f"Your county has about {random.randint(6, 12)} suicides a year. You have the "
        f"pooled rate for {_period(own, years)}, and want to test whether the rate in another "
        "period differs from it.\n\nWhich one makes a fair comparison?",
        right=option(
            own + way * years, years, "The periods share no year, so no death is on both sides."
        ),
        wrong=[
            option(
                own + way,
                years,
                f"The two share {years - 1} of their {years} years, so they are bound to look "
                "alike, even if the risk has changed.",
            ),
            option(
                own + way * (years - 1),
                years,
                "The two share a year, so that year's deaths would be on both sides.",
            ),
            option(
                last,
                10,
                "That period includes all of yours, so you would partly compare it with itself.",
            ),
        ],
        hint="Write out the years in each period. Is any year on both sides?",
        working=[f"Your period runs from {own - years + 1} to {own}. The other must lie outside."],
    )


@exercise("06-person-years")
def person_years(random: Random) -> Numeric:
    deaths, people = [random.randint(6, 14) for _ in range(3)], random.randrange(28, 64) * 1_000
    pooled, total = stats.pool(deaths, people), sum(deaths)
    return Numeric(
        prompt=f"A county's population held steady at {people:,} for three years. It had "
        f"{listed(map(str, deaths))} deaths from falls in those years.\n\n"
        "What is the pooled yearly death rate?",
        answer=pooled.value,
        unit="per 100,000",
        meaning=f"You would report {pooled}, and name the three years.",
        slips=[
            Slip(
                stats.rate(total, people).value,
                "You divided three years of deaths by one year of population. Add the population "
                "once for each year.",
            ),
            Slip(pooled.value / 3, "You divided by 3 twice. Person-years already allow for it."),
            slips.forgot_multiplier(pooled.value, 100_000),
            *slips.wrong_multipliers(pooled.value, 100_000),
        ],
        hint="How many person-years do three years of this population make?",
        working=[
            _added("Deaths", deaths),
            _added("Person-years", [people] * 3),
            Step(
                "Pooled rate",
                "deaths ÷ person-years × 100,000",
                f"{total} ÷ {3 * people:,} × 100,000 = {fixed(pooled.value)}",
            ),
        ],
    )


@exercise("06-yearly-average")
def yearly_average(random: Random) -> Numeric | None:
    deaths = [random.randint(6, 16) for _ in range(3)]
    total = sum(deaths)
    if total % 3:
        return None
    average = stats.pool(deaths, average=True)
    whole, single = stats.count(total), stats.count(total // 3)
    return Numeric(
        prompt=f"A county had {listed(map(str, deaths))} drownings in three years. Here are two "
        "rows of a Poisson table.\n\nWhat is the **upper** 95% limit of the yearly average?",
        table=[
            ("Count", "Lower 95% limit", "Upper 95% limit"),
            *((c.value_text(), fixed(c.low, 2), fixed(c.high, 2)) for c in (single, whole)),
        ],
        answer=average.high,
        unit="a year",
        meaning=f"You would report {average}.",
        slips=[
            Slip(
                single.high,
                f"That treats the average as one year's count. It rests on all {total} events.",
            ),
            Slip(whole.high, "That is the limit for the three-year total. Now divide by 3."),
            Slip(average.value, "That is the average itself. The question asks for its limit."),
            slips.other_limit(average, "high"),
        ],
        hint="Find the limit for the total first. Divide by the number of years last.",
        working=[
            _added("Total", deaths),
            Step("Upper limit for the total, from the table", numbers=fixed(whole.high, 2)),
            Step(
                "Upper limit for the average",
                "limit ÷ years",
                f"{fixed(whole.high, 2)} ÷ 3 = {fixed(average.high)}",
            ),
        ],
    )


@exercise("06-pooled-rate")
def pooled_rate(random: Random) -> Numeric:
    deaths = [random.randint(3, 6), random.randint(5, 9), random.randint(12, 19)]
    births = [random.randrange(*span, 10) for span in ((200, 350), (600, 900), (2_400, 3_400))]
    pooled = stats.pool(deaths, births, per=1_000)
    rates = stats.rate(deaths, births, per=1_000).value
    return Numeric(
        prompt="Three neighboring counties want one infant mortality rate for their region.\n\n"
        "What is the pooled rate?",
        table=[
            ("County", "Infant deaths", "Births", "Per 1,000"),
            *(
                (name, f"{top}", f"{bottom:,}", fixed(rate))
                for name, top, bottom, rate in zip("ABC", deaths, births, rates, strict=True)
            ),
        ],
        answer=pooled.value,
        unit="per 1,000 births",
        meaning=f"You would report {pooled}.",
        slips=[
            slips.averaged_rates(rates),
            Slip(rates.sum(), "You added the rates. Add the deaths and the births instead."),
            slips.forgot_multiplier(pooled.value, 1_000),
            *slips.wrong_multipliers(pooled.value, 1_000),
        ],
        hint="Leave the last column alone. Add up the deaths, add up the births, then divide.",
        working=[
            _added("Deaths", deaths),
            _added("Births", births),
            Step(
                "Pooled rate",
                "deaths ÷ births × 1,000",
                f"{sum(deaths)} ÷ {sum(births):,} × 1,000 = {fixed(pooled.value)}",
            ),
        ],
    )


@exercise("06-grouping-places")
def grouping_places(random: Random) -> Choice:
    areas, some = random.randrange(30, 70, 5), random.randint(6, 10)
    cause, outcome = random.choice(
        [
            ("a freeway", "childhood asthma"),
            ("an old smelter", "lead poisoning"),
            ("a landfill", "low birth weight"),
        ]
    )
    blind = "The rates play no part in the choice, so the comparison could go either way."
    return odd_one_out(
        random,
        f"You want to know whether {outcome} is more common near {cause}. Each of your {areas} "
        "ZIP codes has only a few cases, so you will pool some and compare them with the rest.",
        ("Which group makes a **fair** test?", "Which group makes an **unfair** test?"),
        [
            Option(f"The {some} that lie closest to it", blind),
            Option("Those within a distance that you fixed beforehand", blind),
            Option("Those where monitors find the most pollution from it", blind),
            Option("Those that lie downwind of it on most days of the year", blind),
        ],
        [
            Option(
                f"The {some} that have the highest rates",
                "That group will have a higher rate than the rest even if the risk is the same "
                "everywhere.",
            ),
            Option(
                "Those that lie close to it and also have high rates",
                "That picks by the outcome. Dropping the nearby areas with low rates builds in "
                "the answer.",
            ),
            Option(
                "Those within the distance that gives the widest gap",
                "Then the outcome decides where the boundary goes, and chance will widen the "
                "gap. Draw the boundary first.",
            ),
            Option(
                "Those where residents have noticed a run of cases",
                "Those areas were noticed for their cases, so their bad luck is in the group.",
            ),
        ],
        hint="Which groups could you draw on a map before you had seen a single case?",
        working=[
            "With few cases, the highest rates are partly bad luck.",
            "A rule that looks at the cases gathers that luck into one group.",
        ],
    )


@exercise("06-check-a-draft")
def check_a_draft(random: Random) -> Draft:
    last, people = random.randint(2019, 2024), random.randrange(28, 64) * 1_000
    deaths, apart, rose = [random.randint(10, 19) for _ in range(3)], toss(random), toss(random)
    deaths[2] = max(deaths[:2]) + 2 if rose else deaths[2]
    deaths[0] = deaths[0] if rose else max(deaths[1:]) + 2
    pooled, total = stats.pool(deaths, people), sum(deaths)
    period, earlier = _period(last, 3), _period(last - (3 if apart else random.randint(1, 2)), 3)
    rests = f"The figure for {period} rests on {total} deaths in {{:,}} person-years."
    rate = "The yearly death rate was {} per 100,000."
    peak = "Pooling hides the fact that the count was highest in the {} year."
    return Draft(
        prompt=f"A county's population held steady at {people:,}. A colleague has pooled its "
        "deaths from falls, and asks you to check the draft.",
        table=[("Year", *map(str, range(last - 2, last + 1))), ("Deaths", *map(str, deaths))],
        sentences=[
            Sentence(
                rests.format(3 * people),
                rests.format(people),
                f"Three years of {people:,} people make {3 * people:,} person-years.",
            ),
            Sentence(
                rate.format(fixed(pooled.value)),
                rate.format(fixed(stats.rate(total, people).value)),
                f"The rate is {total} ÷ {3 * people:,} × 100,000.",
            ),
            either(
                rose,
                peak.format("last"),
                peak.format("first"),
                f"The counts were {listed(map(str, deaths))}.",
            ),
            either(
                apart,
                f"A test of this rate against the one for {earlier} would be fair.",
                f"A test of this rate against the one for {earlier} would be unfair.",
                f"{earlier} and {period} {'share no year' if apart else 'share some deaths'}.",
            ),
        ],
        hint="Work out the person-years and the rate yourself, and write out each period's years.",
    )
