"""A calculation done by hand, with a step rounded before the next one uses it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from primer.checking.candidates import Candidate
from primer.checking.printed import Figures, figures, figures_of
from primer.checking.result_kinds import GivenNumbers
from primer.formatting import fixed, listed, plain
from primer.guidelines.method_variants import rounded
from primer.stats import t_value, z_value

# Nobody rounds a step so hard that it moves by more than this, or so lightly as to keep 6 figures.
_LARGEST_SHIFT = 0.05
_MOST_FIGURES = 5
# Tables of t end about here.
_LARGEST_FOR_T = 120

FACTORS = "Poisson factors"


class RoundedStep(NamedTuple):
    """One step of the working: its numbers as they were, and the decimals that were kept."""

    step: str
    numbers: tuple[float, ...]
    decimals: int

    @property
    def kept(self) -> tuple[float, ...]:
        return tuple(float(rounded(each, self.decimals)) for each in self.numbers)

    @property
    def shift(self) -> float:
        pairs = zip(self.kept, self.numbers, strict=True)
        return max(abs(after / before - 1) for after, before in pairs if before)

    def __str__(self) -> str:
        before = listed(plain(each, _MOST_FIGURES + (self.shift < 1e-4)) for each in self.numbers)
        after = listed(fixed(each, max(self.decimals, 0)) for each in self.kept)
        verb = "was" if len(self.numbers) == 1 else "were"
        return f"the {self.step} {verb} rounded from {before} to {after}"


class RoundedRun(NamedTuple):
    steps: tuple[RoundedStep, ...]
    found: Figures


def by_hand(given: GivenNumbers, candidate: Candidate) -> bool:
    """Whether people work this method with a calculator and a table."""
    if given.measure.of_rows:
        return False
    if candidate.method == "t":
        return bool(given.numbers[1] <= _LARGEST_FOR_T)
    return candidate.symmetric or candidate.has_factors or candidate.method == "wald-log"


def attempts(given: GivenNumbers, candidate: Candidate, confidence: float) -> Iterator[RoundedRun]:
    """What the method gives with one step rounded, or a first step and a last."""
    exact = figures_of(candidate.calculate(given, confidence))
    starts = [RoundedRun((), exact), *_first_steps(given, candidate, confidence, exact)]
    yield from starts[1:]
    for start in starts:
        for last, found in _last_steps(given, candidate, confidence, start.found):
            # Whoever rounds twice keeps the same decimals throughout, or uses a table of factors.
            if all(each.decimals == last.decimals or last.step == FACTORS for each in start.steps):
                yield RoundedRun((*start.steps, last), found)


def _roundings(step: str, *numbers: float, figures_at_least: int = 1) -> Iterator[RoundedStep]:
    sizes = [abs(each) for each in numbers if each]
    if not sizes or not all(map(math.isfinite, numbers)):
        return
    first = -math.floor(math.log10(min(sizes)))
    seen = set()
    for decimals in range(max(first + figures_at_least - 1, 0), first + _MOST_FIGURES):
        each = RoundedStep(step, numbers, decimals)
        if 1e-9 < each.shift <= _LARGEST_SHIFT and each.kept not in seen:
            seen.add(each.kept)
            yield each


def _first_steps(
    given: GivenNumbers, candidate: Candidate, confidence: float, exact: Figures
) -> Iterator[RoundedRun]:
    """Round each group's own figure, and go on as if the numbers had given just that."""
    measure = given.measure
    if measure.name in ("count", "odds_ratio"):
        return
    if measure.name == "indirect_rate":
        observed, expected, rate = given.numbers
        for step in (
            *_roundings("ratio", observed / expected),
            *_roundings("expected count", expected, figures_at_least=2),
        ):
            kept = observed / step.kept[0] if step.step == "ratio" else step.kept[0]
            result = candidate.calculate(replace(given, numbers=(observed, kept, rate)), confidence)
            yield RoundedRun((step,), figures_of(result))
        return
    # A ratio of rates has no multiplier of its own, but its two rates were written with one.
    scale = given.per or (1_000 if measure.name == "rate_ratio" else 1)
    counts, denominators = given.numbers[::2], given.numbers[1::2]
    own = [x / n * scale for x, n in zip(counts, denominators, strict=True)]
    noun = measure.name.partition("_")[0] + "s" if measure.two_groups else measure.noun
    if given.per == 100:
        noun = noun.replace("proportion", "percentage")
    elif measure.name == "rate_ratio":
        noun += " per 1,000"
    for step in _roundings(noun, *own):
        numbers: list[float] = []
        for x, n, kept in zip(counts, denominators, step.kept, strict=True):
            share = kept / scale
            # A binomial error comes from p and the total, a Poisson one from the rate and count.
            numbers += (
                [min(share, 1) * n, n]
                if candidate.family == "binomial" or not x
                else [x, x / share]
            )
        result = candidate.calculate(replace(given, numbers=tuple(numbers)), confidence)
        yield RoundedRun((step,), figures_of(result))
    if measure.name == "indirect_ratio":
        for step in _roundings("expected count", *denominators, figures_at_least=2):
            result = candidate.calculate(replace(given, numbers=(*counts, *step.kept)), confidence)
            yield RoundedRun((step,), figures_of(result))
    if candidate.symmetric and measure.two_groups:
        for step in _roundings("difference", exact["value"], figures_at_least=2):
            yield RoundedRun((step,), _around(step.kept[0], exact["margin"], exact))


def _last_steps(
    given: GivenNumbers, candidate: Candidate, confidence: float, found: Figures
) -> Iterator[tuple[RoundedStep, Figures]]:
    value = found["value"]
    if candidate.symmetric:
        z = z_value(confidence=confidence)
        if candidate.method == "t":
            z = t_value(max(given.numbers[1] - 1, 1), confidence=confidence)
        for step in _roundings("standard error", found["margin"] / z):
            yield step, _around(value, z * step.kept[0], found)
        for step in _roundings("margin", found["margin"]):
            yield step, _around(value, step.kept[0], found)
    elif candidate.has_factors and value:
        factors = (found["low"] / value, found["high"] / value)
        for step in _roundings(FACTORS, *factors, figures_at_least=2):
            low, high = (value * each for each in step.kept)
            yield step, figures(value, low, high, found["p_value"])
        events = given.numbers[0]
        if len(given.numbers) > 1:
            limits = (events * each for each in factors)
            for step in _roundings("limits of the count", *limits, figures_at_least=2):
                low, high = (value * each / events for each in step.kept)
                yield step, figures(value, low, high, found["p_value"])


def _around(value: float, margin: float, found: Figures) -> Figures:
    return figures(value, value - margin, value + margin, found["p_value"])
