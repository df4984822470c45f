"""The usual mistakes, and which of them would give what was printed."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from primer import stats
from primer.checking import rounding
from primer.checking.candidates import Candidate, with_z
from primer.checking.printed import Figures, Printed, all_fit, figures, figures_of
from primer.checking.result_kinds import MEASURES, GivenNumbers
from primer.formatting import listed, percent, typed
from primer.guidelines.method_variants import rounded
from primer.stats.docstrings import documented

# A slip is likely only if slips of its kind would fit under this share of wrong answers by luck.
LIKELY, _WORTH_NAMING = 0.05, 0.3
_MULTIPLIERS = (1, 100, 1_000, 10_000, 100_000, 1_000_000)
_SLIPS_OF_A_KIND = 3
_NAMES = {
    "early rounding": "early rounding",
    "multiplier": "the wrong multiplier",
    "standard error": "too few standard errors",
    "level": "the wrong level",
    "order": "swapped groups",
    "measure": "the wrong measure",
    "figure": "in the figure alone",
    "last digit": "a fault in the last digit",
}


@documented(
    kind='``"early rounding"``, ``"multiplier"``, ``"standard error"``, ``"level"``, ``"order"``, '
    '``"measure"``, ``"last digit"`` or ``"figure"``.',
    text="What went wrong, in words.",
    methods="The methods with which it gives the printed digits.",
    likely="False when the printed digits are so few that the fit could well be luck.",
    steps="What was rounded early.",
)
@dataclass(frozen=True)
class Slip:
    """A mistake that turns a right answer into the printed one.

    >>> from primer.checking import check
    >>> check("rate", 7, 722, low="3.9", high="20.0").slips[0].text
    'the result is per 1,000, not per 100,000'
    """

    kind: str
    text: str
    methods: tuple[str, ...]
    likely: bool
    steps: tuple[str, ...] = ()

    def __str__(self) -> str:
        methods = f", with {listed(self.methods, 'or')} as the method" if self.methods else ""
        return f"{_NAMES[self.kind]}: {self.text}{methods}."


class SlipOutcome(NamedTuple):
    """What a slip would print. Of those that fit, the ones of least ``cost`` come first."""

    text: str
    candidate: Candidate
    found: Figures
    cost: float = 0
    steps: tuple[str, ...] = ()
    names_method: bool = True


RightAnswers = Mapping[Candidate, Figures]


def slips(
    given: GivenNumbers, printed: Mapping[str, Printed], known: RightAnswers, confidence: float
) -> list[Slip]:
    """Every slip that fits, the likely ones first. ``known`` holds each method's right answer."""
    by_hand = [candidate for candidate in known if rounding.by_hand(given, candidate)]
    found = [
        *early_rounding(given, printed, by_hand, confidence),
        *_fitting("multiplier", _multipliers(given, known), printed),
        *_fitting("standard error", _one_error(given, known, confidence), printed),
        *_fitting("order", _swapped(given, known), printed),
        *_fitting("measure", _other_measures(given, known, confidence), printed),
    ]
    if not any(slip.likely for slip in found):
        found += _fitting("last digit", _last_digits(printed, known), printed)
    return sorted(found, key=lambda slip: not slip.likely)


def early_rounding(
    given: GivenNumbers,
    printed: Mapping[str, Printed],
    tried: Iterable[Candidate],
    confidence: float,
) -> list[Slip]:
    """The steps which, rounded too soon, would give what was printed."""
    guesses = [
        SlipOutcome(
            listed(map(str, steps)),
            candidate,
            found,
            len(steps) + sum(step.shift for step in steps),
            tuple(step.step for step in steps),
        )
        for candidate in tried
        for steps, found in rounding.attempts(given, candidate, confidence)
    ]
    single = [guess for guess in guesses if len(guess.steps) == 1]
    return _fitting("early rounding", single, printed) or _fitting(
        "early rounding", guesses, printed
    )


def luck(candidates: Iterable[Figures], printed: Mapping[str, Printed]) -> float:
    """The share of the answers printed near this one that some candidate would fit anyway.

    Near is within a quarter of the printed interval's width, for each limit.
    """
    limits = [name for name in ("low", "high") if name in printed]
    names = limits or [max(printed, key=lambda name: abs(printed[name].value) / printed[name].unit)]
    if len(names) == 2:
        span = (printed["high"].value - printed["low"].value) / 4
    else:
        span = abs(printed[names[0]].value) / 4
    steps = {name: 2 * printed[name].reach for name in names}
    taken = {
        tuple(round((found[name] - printed[name].value) / steps[name]) for name in names)
        for found in candidates
        if all(abs(found[name] - printed[name].value) <= span + steps[name] / 2 for name in names)
    }
    return max(len(taken), 1) / math.prod(1 + 2 * span / step for step in steps.values())


def wrong_level(level: float, stated: float, methods: Sequence[str], chance: float) -> Slip:
    text = f"the limits are those for {percent(level)}, not {percent(stated)}"
    return Slip("level", text, tuple(methods), chance <= LIKELY)


def _fitting(
    kind: str, guesses: Iterable[SlipOutcome], printed: Mapping[str, Printed]
) -> list[Slip]:
    guesses = list(guesses)
    fitting = sorted((g for g in guesses if _fits(g, printed)), key=lambda guess: guess.cost)
    chance = luck((guess.found for guess in guesses), printed) if fitting else 1
    if chance > _WORTH_NAMING:
        return []
    alike: dict[object, list[SlipOutcome]] = {}
    for guess in fitting:
        alike.setdefault(guess.steps or guess.text, []).append(guess)
    return [
        Slip(
            kind,
            first.text,
            tuple(dict.fromkeys(g.candidate.label for g in (first, *rest) if g.text == first.text))
            if set(printed) != {"value"} and first.names_method
            else (),
            chance <= LIKELY,
            first.steps,
        )
        for first, *rest in list(alike.values())[:_SLIPS_OF_A_KIND]
    ]


def _fits(guess: SlipOutcome, printed: Mapping[str, Printed]) -> bool:
    if all_fit(printed, guess.found):
        return True
    cut = {**guess.found, "low": 0.0}
    return (
        guess.found["low"] < 0 and not guess.candidate.measure.two_groups and all_fit(printed, cut)
    )


def _scaled(found: Figures, factor: float) -> Figures:
    return {name: each * (1 if name == "p_value" else factor) for name, each in found.items()}


def _multipliers(given: GivenNumbers, known: RightAnswers) -> Iterator[SlipOutcome]:
    for candidate, found in known.items():
        if given.measure.name == "indirect_ratio":
            text = "the ratio is multiplied by 100, as standardized ratios often are"
            yield SlipOutcome(text, candidate, _scaled(found, 100))
        if given.per is None:
            continue
        for per in _MULTIPLIERS:
            if per != given.per:
                unit = "a fraction of 1" if per == 1 else f"per {typed(per)}"
                text = f"the result is {unit}, not per {typed(given.per)}"
                yield SlipOutcome(text, candidate, _scaled(found, per / given.per))
        if given.measure.name in ("rate", "proportion") and given.numbers[1] not in _MULTIPLIERS:
            counts = _scaled(found, given.numbers[1] / given.per)
            text = "the limits are those of the count, never divided by the denominator"
            yield SlipOutcome(text, candidate, {**counts, "value": found["value"]})


def _one_error(
    given: GivenNumbers, tried: Iterable[Candidate], confidence: float
) -> Iterator[SlipOutcome]:
    usual = "1.96" if confidence == 0.95 else f"the number for {percent(confidence)}"
    for candidate in tried:
        if candidate.method.startswith("wald"):
            result = with_z(candidate, 1, "").calculate(given, confidence)
            text = f"the margin is one standard error, in place of {usual}"
            yield SlipOutcome(text, candidate, figures_of(result))


def _swapped(given: GivenNumbers, known: RightAnswers) -> Iterator[SlipOutcome]:
    if not given.measure.two_groups:
        return
    difference = given.measure.noun == "difference"
    text = f"the result is the second group {'minus' if difference else 'over'} the first"

    def mirrored(number: float) -> float:
        return -number if difference else 1 / number if number else math.inf

    for candidate, found in known.items():
        value, low, high = (mirrored(found[name]) for name in ("value", "high", "low"))
        yield SlipOutcome(text, candidate, figures(value, low, high, found["p_value"]))


def _other_measures(
    given: GivenNumbers, known: RightAnswers, confidence: float
) -> Iterator[SlipOutcome]:
    """The measures that are printed under this one's name."""
    first = next(iter(known))
    if given.measure.name == "trend":
        text = "the slope of the logarithms was printed as if it were the percent change"
        for candidate, found in known.items():
            value, low, high = (
                100 * math.log1p(max(found[n] / 100, -0.999)) for n in ("value", "low", "high")
            )
            yield SlipOutcome(text, candidate, figures(value, low, high, found["p_value"]))
    for text, measure, numbers in _mix_ups(given, first):
        other = GivenNumbers(MEASURES[measure], numbers, given.per)
        for method in stats.methods(measure):
            found = figures_of(other.solve(other.measure, method, confidence))
            yield SlipOutcome(text, first, found, names_method=False)


def _mix_ups(given: GivenNumbers, first: Candidate) -> Iterator[tuple[str, str, tuple[Any, ...]]]:
    if given.measure.name == "direct_rate":
        totals = first.calculate(given, 0.95).inputs
        text = "the figure is the crude rate, with no adjustment for age"
        yield text, "rate", (totals["events"], totals["population"])
    elif given.measure.name == "proportion_ratio":
        yield "the figure is the odds ratio, not the relative risk", "odds_ratio", given.numbers
    elif given.measure.name == "odds_ratio":
        x1, n1, x2, n2 = given.numbers
        text = "the figure is the relative risk, not the odds ratio"
        yield text, "proportion_ratio", given.numbers
        text = "the two totals were used as if they were the numbers without the event"
        yield text, "odds_ratio", (x1, x1 + n1, x2, x2 + n2)


def _last_digits(printed: Mapping[str, Printed], known: RightAnswers) -> Iterator[SlipOutcome]:
    for candidate, found in known.items():
        parts = {name: (found[name], each) for name, each in printed.items()}
        if not all(math.isfinite(number) for number, _ in parts.values()):
            continue
        cut = {k: math.trunc(number / p.unit) * p.unit for k, (number, p) in parts.items()}
        twice = {
            k: float(rounded(rounded(number, p.decimals + 1), p.decimals))
            for k, (number, p) in parts.items()
        }
        yield SlipOutcome(
            "the result was rounded twice, a digit at a time", candidate, found | twice
        )
        yield SlipOutcome(
            "the last digits were cut off instead of rounded", candidate, found | cut, 1
        )
