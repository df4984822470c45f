"""The case's questions. Each gives the right figures so far, so that one slip spoils no other."""

from collections.abc import Callable
from dataclasses import replace
from random import Random

from primer import stats
from primer.exercises import Choice, Numeric, Option, Question, Slip, pictures, slips
from primer.exercises.balance import place
from primer.exercises.case.county import YEARS, County
from primer.exercises.case.paragraph import Paragraph
from primer.exercises.drawing import check_seed
from primer.formatting import fixed, percent
from primer.stats import Step

_SOURCE = "An invented county, with invented numbers."
_UNIT = "per 1,000 births"


def draw_case(seed: int) -> tuple[County, list[Question]]:
    """A county and its questions, in the order of ``STEPS``."""
    random = Random(f"case {check_seed(seed)}")
    county = County.drawn(random)
    return county, [_fair(make(county))._arranged(random) for _, _, make in STEPS]


def _fair(question: Question) -> Question:
    """Without any slip that these numbers put too near the answer, or another slip, to tell."""
    if not isinstance(question, Numeric):
        return question
    fair = replace(question, slips=())
    for slip in question.slips:
        if not (more := replace(fair, slips=(*fair.slips, slip)))._flaw():
            fair = more
    return fair


def _latest_rate(county: County) -> Question:
    (before, last), births, rate = county.deaths[-2:], county.births[-1], county.latest.value
    return Numeric(
        prompt=f"A reporter writes: “Infant deaths in {county.name} County jumped from {before} to "
        f"{last} last year, up {percent(last / before - 1, 0)}. Is the county getting more "
        "dangerous for babies? Is it worse than the state?” Your board of health meets tomorrow, "
        "and will ask the same.\n\nStart from the counts. What was the rate in "
        f"{county.years[-1]}?",
        table=county.table,
        answer=rate,
        unit=_UNIT,
        meaning=f"One year says little: its 95% interval runs from {county.latest.limits_text(1)}.",
        slips=[
            slips.forgot_multiplier(rate, 1_000),
            *slips.wrong_multipliers(rate, 1_000),
            Slip(births / last, "You divided the births by the deaths."),
        ],
        hint="Take the deaths and the births from the same row.",
        working=[
            Step("Rate", "deaths ÷ births × 1,000", f"{last} ÷ {births:,} × 1,000 = {fixed(rate)}")
        ],
        source=_SOURCE,
    )


def _jump(county: County) -> Question:
    jump = county.jump
    fact = f"The ratio's interval, {jump.limits_text()}, {place(jump, 1)} 1."
    return Choice.among(
        {
            True: ("Chance alone would seldom give a jump like this.", "an interval above 1"),
            False: ("Chance alone could well give a jump like this.", "an interval that holds 1"),
        },
        bool(jump.significant),
        because=f"{fact} Either way, a year that was noticed for jumping is a poor guide.",
        never=[
            Option(
                f"The true risk has gone up by {percent(jump.value - 1, 0)} in one year.",
                f"That is the change in the observed rate, luck included. {fact}",
            ),
            Option("The true risk was the same in the two years.", f"No test shows that. {fact}"),
        ],
        prompt=f"You compare {county.years[-1]} with {county.years[-2]}. The rate ratio is {jump}."
        "\n\nWhat can you tell the reporter about the jump?",
        chart=pictures.yearly_counts(county.deaths, "Infant deaths", county.years[0]),
        hint="A ratio of 1 means no change. Is 1 inside the interval?",
        source=_SOURCE,
    )


def _pooled_rate(county: County) -> Question:
    (deaths, births), rate = county.recent_counts, county.recent.value
    sums = [" + ".join(f"{n:,}" for n in each[YEARS:]) for each in (county.deaths, county.births)]
    return Numeric(
        prompt="For a steadier figure, your department always reports the latest three years "
        f"together.\n\nWhat is the pooled rate for **{county.recent_period}**?",
        table=county.table,
        answer=rate,
        unit=_UNIT,
        meaning=f"It rests on {deaths} deaths, so the usual caution is not needed.",
        slips=[
            slips.forgot_multiplier(rate, 1_000),
            *slips.wrong_multipliers(rate, 1_000),
            Slip(
                stats.rate(deaths, county.births[-1], per=1_000).value,
                "That is three years of deaths over one year of births. Add up the births too.",
            ),
            Slip(county.earlier.value, "That is the rate for the first three years."),
            Slip(
                stats.pool(county.deaths, county.births, per=1_000).value,
                "That is the rate for all six years. Use the last three.",
            ),
        ],
        hint="Add up three years of deaths, add up three years of births, and then divide.",
        working=[
            Step("Deaths", "", sums[0], deaths),
            Step("Births", "", sums[1], births),
            Step("Pooled rate", numbers=f"{deaths} ÷ {births:,} × 1,000 = {fixed(rate)}"),
        ],
        source=_SOURCE,
    )


def _limit(county: County) -> Question:
    (deaths, births), rate = county.recent_counts, county.recent
    count = stats.count(deaths)
    return Numeric(
        prompt=f"In {county.recent_period} there were {deaths} deaths and {births:,} births. For a "
        f"count of {deaths}, a Poisson table gives exact 95% limits of {count.limits_text(2)}."
        "\n\nWhat is the **lower** limit of the pooled rate?",
        answer=rate.low,
        unit=_UNIT,
        meaning=f"The upper limit comes in the same way, so the rate is {rate}.",
        slips=[
            slips.forgot_multiplier(rate.low, 1_000),
            *slips.wrong_multipliers(rate.low, 1_000),
            slips.other_limit(rate, "low"),
            Slip(rate.value, "That is the rate itself. Start from the count's lower limit."),
            Slip(count.low, "That is the limit for the count. Now turn it into a rate."),
        ],
        hint="Treat the count's lower limit as if it were the number of deaths.",
        working=[
            Step(
                "Lower limit",
                "limit for the count ÷ births × 1,000",
                f"{fixed(count.low, 2)} ÷ {births:,} × 1,000 = {fixed(rate.low)}",
            )
        ],
        source=_SOURCE,
    )


def _against_the_state(county: County) -> Question:
    rate, state = county.recent, county.state
    fact = f"The interval, {rate.limits_text(1)}, {place(rate, state)} {state}."
    return Choice.among(
        {
            "above": ("Its rate is clearly higher than the state's.", "a bar right of the line"),
            "below": ("Its rate is clearly lower than the state's.", "a bar left of the line"),
            "unclear": (
                "Its true rate could be on either side of the state's.",
                "a bar that crosses the line",
            ),
        },
        county.standing,
        because=fact,
        never=[Option("Its true rate is the same as the state's.", f"No test shows that. {fact}")],
        prompt=f"The state's rate for {county.recent_period} is {state} per 1,000. The county is a "
        "small part of a large state, so you can take that as fixed.\n\nHow does the county "
        "compare?",
        chart=pictures.intervals(
            {county.recent_period: rate}, "Deaths per 1,000 births", (state, f"State: {state}")
        ),
        hint="Look at the whole bar, and not only at the dot.",
        source=_SOURCE,
    )


def _ratio(county: County) -> Question:
    periods = {
        county.earlier_period: county.earlier_counts,
        county.recent_period: county.recent_counts,
    }
    recent, earlier, ratio = county.recent.value, county.earlier.value, county.ratio.value
    return Numeric(
        prompt="To see whether things are changing, you compare two periods that share no year."
        f"\n\nWhat is the **rate ratio**, {county.recent_period} to {county.earlier_period}?",
        table=[
            ("Period", "Infant deaths", "Births"),
            *((name, str(x), f"{n:,}") for name, (x, n) in periods.items()),
        ],
        answer=ratio,
        also=[float(fixed(recent)) / float(fixed(earlier))],
        decimals=2,
        meaning=f"The rate went from {fixed(earlier)} to {fixed(recent)} per 1,000.",
        slips=[
            slips.inverted_ratio(ratio),
            Slip(recent - earlier, "That is the difference. For a ratio, divide."),
        ],
        hint="Work out each period's rate. Then divide the recent one by the earlier one.",
        working=[
            *(
                Step(f"Rate in {name}", "", f"{x} ÷ {n:,} × 1,000", rate)
                for (name, (x, n)), rate in zip(periods.items(), (earlier, recent), strict=True)
            ),
            Step("Ratio", numbers=f"{fixed(recent, 3)} ÷ {fixed(earlier, 3)} = {fixed(ratio, 2)}"),
        ],
        source=_SOURCE,
    )


def _change(county: County) -> Question:
    ratio = county.ratio
    fact = f"The interval, {ratio.limits_text()}, {place(ratio, 1)} 1."
    return Choice.among(
        {
            "above": ("It has risen more than chance readily explains.", "an interval above 1"),
            "below": ("It has fallen more than chance readily explains.", "an interval below 1"),
            "unclear": (
                "The true rate may have risen, fallen or held steady.",
                "an interval that holds 1",
            ),
        },
        county.change,
        because=fact,
        never=[
            Option(
                f"The county's programs are {'failing' if ratio.value > 1 else 'saving'} "
                "its babies.",
                f"A comparison of rates does not show a cause. {fact}",
            )
        ],
        prompt=f"The ratio of the rate in {county.recent_period} to that in "
        f"{county.earlier_period} is {ratio}.\n\nWhat has happened to the rate over the six years?",
        hint="Hold the interval against 1.",
        source=_SOURCE,
    )


def _paragraph(county: County) -> Question:
    (deaths, births), rate = county.recent_counts, county.recent
    return Paragraph(
        prompt=f"Here is what you have found for {county.name} County.\n\nWrite **one "
        "paragraph for "
        "the board of health**, in plain words. Give the recent count, the rate and its interval. "
        "Compare it with the state's rate and the earlier one, and answer the reporter.",
        table=[
            ("Finding", "Figure"),
            (county.recent_period, f"{deaths} deaths, {births:,} births"),
            ("Its rate", f"{fixed(rate.value)} per 1,000 (95% CI {rate.limits_text(1)})"),
            ("The state's rate", f"{county.state}"),
            (f"The rate in {county.earlier_period}", fixed(county.earlier.value)),
            ("Recent ÷ earlier", str(county.ratio)),
            (f"{county.years[-1]} ÷ {county.years[-2]}", str(county.jump)),
        ],
        figures={
            "the number of deaths": deaths,
            "the pooled rate": rate.value,
            "the lower limit": rate.low,
            "the upper limit": rate.high,
            "the state's rate": county.state,
            "the earlier rate": county.earlier.value,
            "the year in which the period starts": county.years[YEARS],
        },
        model=county.paragraph,
        hint="Lead with the period, the count and the rate. Then give each comparison a sentence.",
        working=[
            "Does yours name the period, and say what the rate is per?",
            f"Against the state: the interval {place(rate, county.state)} {county.state}. Does "
            "yours say so in plain words?",
            f"Against the earlier years: the ratio's interval {place(county.ratio, 1)} 1. Does "
            "yours claim no more than that?",
            "Does it answer the reporter's point about the latest year?",
            "Does it avoid naming a cause, and anything that could identify a family?",
        ],
        source=_SOURCE,
    )


# Each step's name, the chapter that teaches it, and its question.
STEPS: tuple[tuple[str, int, Callable[[County], Question]], ...] = (
    ("The latest rate", 1, _latest_rate),
    ("The jump", 7, _jump),
    ("Three years together", 6, _pooled_rate),
    ("The interval", 4, _limit),
    ("Against the state", 7, _against_the_state),
    ("The rate ratio", 8, _ratio),
    ("The change", 7, _change),
    ("The paragraph", 12, _paragraph),
)
