"""Numbers that contradict each other may have been misread, so ask before blaming the report."""

import itertools
import math
import re

from primer import stats
from primer.checking.pasted.draft import PERS, Draft, agrees
from primer.checking.pasted.parts import PEOPLE, Parts
from primer.checking.pasted.tokens import EVENT_WORDS, N, Token
from primer.formatting import counted, typed

_YEARLY = (
    rf"average of {N}(?: +[a-z-]+){{0,2}} {EVENT_WORDS}|(?:annual|yearly) average (?:of )?{N} "
    rf"{EVENT_WORDS}|{N} {EVENT_WORDS} (?:(?:a|per|each) year|annually)"
)


def pair_by_arithmetic(parts: Parts, draft: Draft, value: Token | None) -> None:
    """Where the words leave it open, take the only two counts that give the figure."""
    pools = (parts.events, parts.denominators, parts.sizes, parts.unsure)
    per = parts.pers[0] if parts.pers else 100 * parts.percent
    if not value or not value.value or min(len(parts.events), len(parts.denominators)) > 1:
        return
    counts = [each for pool in pools for each in pool]
    fitting = [
        (x, n)
        for x, n in itertools.permutations(counts, 2)
        if n.token.value
        and abs(per * x.token.value / n.token.value - value.value) <= 0.5 * 10.0**-value.decimals
    ]
    if len(fitting) != 1:
        return
    [(top, bottom)] = fitting
    if len(counts) > 2 and (parts.events, parts.denominators) != ([top], [bottom]):
        draft.assume(f"Only {top.token.typed} among {bottom.token.typed} gives the figure.")
    draft.unused += [each.token for each in sorted(counts) if each not in (top, bottom)]
    for pool in pools:
        pool.clear()
    parts.events.append(top)
    parts.denominators.append(bottom)


def take_sample(parts: Parts, draft: Draft, value: Token | None) -> None:
    """The sample behind a percentage that has no count."""
    people = [
        each
        for each in parts.unsure
        if re.match(rf"(?: +[a-z-]+){{0,2}} +{PEOPLE}", parts.text[each.at + 1 :], re.IGNORECASE)
    ]
    pool = parts.sizes or parts.denominators or people
    if len(pool) != 1:
        return
    [size], (low, high) = pool, _limits(draft)
    if value and high > low and not parts.sizes:
        error = (high - low) / (2 * stats.z_value(confidence=draft.entries["confidence"]))
        # "In 12 counties, 18.2% smoked" is no sample of 12.
        if value.value * (100 - value.value) / error**2 > 10 * size.token.value:
            return
    draft.entries["population"] = size.token.value
    (parts.unsure if pool is people else pool).remove(size)


def size_as_population(parts: Parts, draft: Draft, value: Token | None) -> None:
    """Beside a rate, "n = 6,050" may be its events or its people. The limits' width tells which."""
    (low, high), per = _limits(draft), draft.entries.get("per")
    if not (value and per and high > low and len(parts.sizes) == 1):
        return
    events = (2 * stats.z_value(confidence=draft.entries["confidence"]) * value.value) ** 2
    events /= (high - low) ** 2
    size = parts.sizes[0].token.value
    if abs(size * value.value / per - events) < events / 2 < abs(size - events):
        parts.denominators.append(parts.sizes.pop())


def question_the_figure(parts: Parts, draft: Draft, value: Token | None) -> None:
    """The limits may belong to another figure than the one that stands next to them."""
    low, high = _limits(draft)
    if value and math.isnan(low) and re.search(rf"{N} *(?:-|to) *{N}", parts.text):
        left = [*draft.unused, *(each.token for each in sorted([*parts.figures, *parts.unsure]))]
        for first, last in itertools.pairwise(left):
            if first.value < value.value < last.value:
                draft.ask(f"Are {first.typed} and {last.typed} its confidence limits?", "low")
    if not value or not low < high or len(parts.intervals) > 1:
        return
    rivals = [each.token.value for each in parts.figures]
    rivals += [draft.entries["events"]] if draft.confirmed and "events" in draft.entries else []
    rivals += [value.value * 100, value.value / 100] * parts.percent
    rival = min(rivals, key=lambda each: _off_center(each, low, high), default=value.value)
    gain = _off_center(value.value, low, high) - _off_center(rival, low, high)
    if low < rival < high and gain > (high - low) / 10:
        draft.ask(f"Are these the limits of {value.typed}, or of {rival:,g}?", "value")


def question_the_counts(parts: Parts, draft: Draft, value: Token | None) -> None:
    """The counts of one rate or percentage may cover several years, or be about something else."""
    entries = draft.entries
    if "events" not in entries or "events2" in entries:
        return
    if re.search(_YEARLY, parts.text, re.IGNORECASE):
        draft.ask(
            "The count is a yearly average, and limits rest on the total. What are the events "
            "and the population, each added up over the years?",
            "events",
        )
        return
    if not value or not entries.get("population") or "per" not in entries:
        return
    share = entries["events"] / entries["population"]
    own, (low, high) = share * entries["per"], _limits(draft)
    draft.confirmed = abs(own - value.value) <= 0.5001 * 10.0**-value.decimals
    if agrees(value, own):
        return
    for years in parts.years if entries["measure"] == "rate" else ():
        if agrees(value, own / years):
            draft.assume(
                f"The rate is a yearly one, so the population of {typed(entries['population'])} "
                f"is counted for each of {counted(years, 'years')}.",
                "population",
            )
            entries["population"] *= years
            draft.confirmed = True
            return
    # A wrong multiplier, or a wrong figure between the right limits, is a slip for the check.
    centered = _off_center(own, low, high) <= _off_center(value.value, low, high)
    explained = (low <= own <= high and centered) or any(agrees(value, share * p) for p in PERS)
    if not explained and not draft.questions:
        draft.ask(
            f"{typed(entries['events'])} among {typed(entries['population'])} does not give "
            f"{value.typed}. Are those the events and the denominator behind it? Over several "
            "years, add up the population of each.",
            "events",
            "population",
        )


def _off_center(number: float, low: float, high: float) -> float:
    """How far a number is from where the usual methods put the figure of these limits."""
    middle = (low + high) / 2
    return max((math.sqrt(low * high) if low > 0 else middle) - number, number - middle, 0)


def _limits(draft: Draft) -> tuple[float, float]:
    return float(draft.entries.get("low", "nan")), float(draft.entries.get("high", "nan"))
