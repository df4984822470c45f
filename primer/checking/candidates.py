"""Every way in which a printed interval may rightly have been worked out."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from primer import stats
from primer.checking.result_kinds import GivenNumbers, ResultKind
from primer.formatting import typed
from primer.guidelines.method_variants import by_factors, first_steps, with_multiplier
from primer.stats import Estimate, units

# The levels in common use, with z as guidelines and textbooks print it.
LEVELS = {
    0.8: (1.28,),
    0.9: (1.645, 1.65, 1.64),
    0.95: (1.96,),
    0.99: (2.576, 2.575, 2.58, 2.57),
    0.998: (3.09,),
}
_BY_HAND_WITH_Z = ("wald", "wald-pooled", "wald-log", "byar", "wilson")


@dataclass(frozen=True)
class Way:
    """A method, or a ``variant`` of it that a guideline or a table of factors brings."""

    measure: ResultKind
    method: str
    name: str
    calculate: Callable[[GivenNumbers, float], Estimate]
    variant: str = ""

    @property
    def family(self) -> str:
        return "binomial" if self.measure.name.startswith("proportion") else "Poisson"

    @property
    def label(self) -> str:
        return f"{self.name} {self.variant}".strip()

    @property
    def symmetric(self) -> bool:
        """Whether it is the figure plus and minus some standard errors."""
        return self.method in ("wald", "wald-pooled", "t")

    @property
    def has_factors(self) -> bool:
        return self.method == "exact" and self.family == "Poisson" and not self.measure.two_groups


def methods_for(question: GivenNumbers, *, skip_impossible: bool = True) -> list[Way]:
    """The methods of ``stats`` for the question's measure, then those of its twin."""
    ways = []
    for measure in question.measures:
        for method in stats.methods(measure.name).values():
            calculate = partial(_plainly, measure, method.name)
            ways.append(Way(measure, method.name, method.label, calculate))
    shared = {way.method for way in ways if sum(w.method == way.method for w in ways) > 1}
    named = [replace(way, name=_name(way, way.method in shared)) for way in ways]
    if skip_impossible and len(question.numbers) > 1 and np.any(question.crowded):
        return [way for way in named if way.family == "Poisson"]
    return named


def variants(way: Way, confidence: float) -> Iterator[Way]:
    """What moves a method's limits slightly, and is no mistake."""
    if way.method in _BY_HAND_WITH_Z:
        for z in LEVELS.get(confidence, ()):
            yield with_z(way, z, f"with z = {typed(z)} exactly")
    if way.method == "wald" and confidence == 0.95:
        yield with_z(way, 2, "with 2 in place of 1.96")
    if way.has_factors and confidence == 0.95:
        for decimals in (5, 4):
            calculate = partial(_from_table, way, decimals)
            yield replace(way, calculate=calculate, variant=f"from factors to {decimals} decimals")


def with_z(way: Way, z: float, variant: str) -> Way:
    def calculate(question: GivenNumbers, confidence: float) -> Estimate:
        return with_multiplier(z, partial(way.calculate, question))

    return replace(way, calculate=calculate, variant=variant)


def rule_of_three(question: GivenNumbers) -> Way | None:
    """The way that serves only when there are no events."""
    if question.measure.name not in ("count", "rate", "proportion"):
        return None

    def calculate(question: GivenNumbers, confidence: float) -> Estimate:
        events, total = (*question.numbers, 1)[:2]
        total = np.where(events == 0, total, np.nan)
        result = stats.rule_of_three(total, per=question.per or 1, confidence=confidence)
        if question.measure.name == "proportion":
            return result
        unit = units.COUNT if question.per is None else units.rate_unit(question.per)
        return replace(result, unit=unit, _notes=())

    return Way(question.measure, "rule-of-three", "Rule of three", calculate)


def _plainly(
    measure: ResultKind, method: str, question: GivenNumbers, confidence: float
) -> Estimate:
    return question.solve(measure, method, confidence)


def _from_table(way: Way, decimals: int, question: GivenNumbers, confidence: float) -> Estimate:
    exact = way.calculate(question, confidence)
    opening = partial(first_steps, len(question.numbers) - 1, exact._explain)
    return by_factors(exact, question.numbers[0], decimals, opening)


def _name(way: Way, in_both_families: bool) -> str:
    """A label that says which family is meant, where both have a method of that name."""
    name = way.name.replace(" (normal)", "")
    if not in_both_families or way.family in name:
        return name
    first, bracket, rest = name.partition(" (")
    return f"{first} {way.family} ({rest}" if bracket else f"{name} ({way.family})"
