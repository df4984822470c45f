"""Steadier rates for small places."""

from functools import cache
from random import Random

import numpy as np

from primer import datasets, stats
from primer.charts import Axis, Interval, interval_plot
from primer.exercises import Choice, Draft, Numeric, Sentence, Slip
from primer.exercises.drawing import exercise
from primer.formatting import fixed, typed
from primer.stats import Smoothed, Step

NOTEBOOK = "14_steadier_rates"


@exercise("14-smoothed-rate")
def smoothed_rate(random: Random) -> Numeric:
    state, weight = random.randint(50, 70) / 10, random.choice([15, 20, 25, 30, 35]) / 100
    own = random.choice([random.randint(110, 190), random.randint(10, 25)]) / 10
    smoothed = weight * own + (1 - weight) * state
    return Numeric(
        prompt=f"A small county's infant mortality rate is {own} per 1,000, and its state's is "
        f"{state}. The county's own rate gets a weight of {weight}.\n\nWhat is its **smoothed "
        "rate**?",
        answer=smoothed,
        unit="per 1,000",
        meaning="It lies nearer the state's rate, because the weight is under a half.",
        slips=[
            Slip(
                (1 - weight) * own + weight * state,
                f"The weights are swapped. The county's own rate gets {weight}.",
            ),
            Slip((own + state) / 2, "That is the plain average, which gives each a weight of 0.5."),
            Slip(weight * own, "That is the county's part. Add the state's part to it."),
        ],
        hint=f"The state's rate gets the rest of the weight, {typed(1 - weight)}.",
        working=[
            Step(
                "Smoothed rate",
                "weight × county + (1 − weight) × state",
                f"{weight} × {own} + (1 − {weight}) × {state}",
                smoothed,
            )
        ],
    )


@exercise("14-who-moves")
def who_moves(random: Random) -> Choice | None:
    births = [
        random.randrange(*each, 50)
        for each in ((300, 600), (1_500, 3_000), (5_000, 9_000), (15_000, 30_000))
    ]
    random.shuffle(births)
    deaths = [round(each * random.uniform(2, 12) / 1_000) for each in births]
    rates, names = stats.rate(deaths, births, per=1_000).value, ("Alder", "Birch", "Cedar", "Hazel")
    most = random.random() < 0.5
    case = births.index(max(births) if most else min(births))
    word = "most" if most else "least"
    return Choice.among(
        {
            at: (f"{name} County", f"it to have the {'most' if most else 'fewest'} births")
            for at, name in enumerate(names)
        },
        case,
        because=f"The weight depends on births, not on the rate, and {names[case]} has "
        f"{births[case]:,}.",
        prompt="These four invented counties are smoothed along with the rest of their state."
        f"\n\nWhose own rate gets the **{word} weight**?",
        table=[
            ["County", "Deaths", "Births", "Per 1,000"],
            *(
                [c, str(x), f"{n:,}", fixed(r)]
                for c, x, n, r in zip(names, deaths, births, rates, strict=True)
            ),
        ],
        hint="Whose rate does chance move the least, and whose the most?",
        working=["The more births, the less chance moves a rate, and the more weight it gets."],
    )


_HALVES = {
    "upper": ("Its true rate is very likely among the 30 highest.", "an interval within 1 to 30"),
    "lower": ("Its true rate is very likely among the 30 lowest.", "an interval within 31 to 60"),
    "either": (
        "Its true rate could well be in either half of the table.",
        "an interval that crosses 30",
    ),
}


@exercise("14-read-a-rank")
def read_a_rank(random: Random) -> Choice:
    case, place = random.choice(list(_HALVES)), random.randint(6, 14)
    low, high = (
        random.randint(1, 4),
        random.randint(38, 52) if case == "either" else random.randint(18, 26),
    )
    if case == "lower" or (case == "either" and random.random() < 0.5):
        place, low, high = 61 - place, 61 - high, 61 - low
    axis = Axis(
        "Place (1 is the highest rate)", 1, 60, ticks={n: str(n) for n in (1, 15, 30, 45, 60)}
    )
    row = Interval("The county", place, low, high, f"{low} to {high}")
    return Choice.among(
        _HALVES,
        case,
        because=f"Its rank interval runs from {low} to {high}.",
        prompt=f"An invented county is number {place} of 60 in a league table. The chart shows its "
        "95% rank interval.\n\nWhat can you tell its board of health?",
        chart=interval_plot([row], axis, reference=(30.5, "Middle")),
        hint="Look at both ends of the interval, not at the dot.",
        working=[f"Its true rate could hold any place from {low} to {high}. The middle is 30."],
    )


_FIGURES = {
    "count": ("The number of deaths", "a question about workload"),
    "raw": ("The raw rate and its interval", "a question about what happened in one place"),
    "smoothed": ("The smoothed rates", "a question about the likely risk across many places"),
    "rank": ("The rank interval", "a question about how sure a place in the order is"),
}
_REQUESTS = {
    "count": (
        "A charity asks how many bereaved families its counselors should expect next year.",
        "A review committee asks how many case files it will have to read.",
    ),
    "raw": (
        "A county's board asks what share of its own babies died in the last five years.",
        "An auditor asks for one county's deaths per 1,000 births, just as they were recorded.",
    ),
    "smoothed": (
        "A planner wants a map of likely risk in 90 counties, most of them small.",
        "A funder wants its best forecast of the risk in each of 200 small towns.",
    ),
    "rank": (
        "A reporter asks how far down the list the county in third place might belong.",
        "A mayor asks how much to make of being listed 12th and not 25th.",
    ),
}


@exercise("14-which-figure")
def which_figure(random: Random) -> Choice:
    case = random.choice(list(_FIGURES))
    return Choice.among(
        _FIGURES,
        case,
        because=f"This is {_FIGURES[case][1]}.",
        prompt=f"You hold the figures on infant deaths. {random.choice(_REQUESTS[case])}\n\nWhat "
        "answers the request best?",
        hint="Is it about workload, what happened, likely risk, or order?",
        working=[f"{text}: for {use}." for text, use in _FIGURES.values()],
    )


@cache
def _carolina() -> Smoothed:
    counties = datasets.north_carolina_sids()
    return stats.smooth([c.deaths for c in counties], [c.births for c in counties], per=1_000)


@exercise("14-check-a-draft")
def check_a_draft(random: Random) -> Draft:
    every = _carolina()
    fitting = (every.raw > 3.4) & (every.weight < 0.45) & (every.low < 0.9 * every.overall)
    at = int(random.choice(np.flatnonzero(fitting)))
    county, own = datasets.north_carolina_sids()[at], every[at]
    raw, smoothed, rank = fixed(own.raw), fixed(own.value), own.rank
    return Draft(
        prompt=f"In 1974-78, {county.name} County had {county.deaths} sudden infant deaths "
        f"in {county.births:,} births, or {raw} per 1,000. The state's rate was "
        f"{fixed(own.overall)}. The county's smoothed rate is {own}, and its place among 100 is "
        f"{rank}.\n\nWhich sentence of this draft is faulty?",
        sentences=[
            Sentence(
                f"The county recorded {raw} deaths for every 1,000 births.",
                f"The county recorded {smoothed} deaths for every 1,000 births.",
                "What was recorded is the raw rate. The smoothed rate is an estimate of risk.",
            ),
            Sentence(
                "Smoothing lowers the figure, since the county is small.",
                "Smoothing lowers the figure, since deaths were miscounted.",
                "Smoothing allows for chance. It takes the count to be right.",
            ),
            Sentence(
                "Its true rate may be above the state's or below it.",
                "Its true rate is now known to be above the state's.",
                f"The interval, {own.limits_text()}, holds the state's {fixed(own.overall)}.",
            ),
            Sentence(
                "Its place in the table says little about its true place.",
                "Its place in the table is within ten of its true place.",
                f"Its rank interval runs from {rank.limits_text()}.",
            ),
        ],
        hint="Keep apart what was recorded, what is estimated, and how sure the estimate is.",
    )
