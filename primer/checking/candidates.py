"""Every method by which a printed interval may rightly have been worked out."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from primer import guidelines, stats
from primer.checking import other_software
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
_ABOUT_THREE = "A quick upper limit for no events. It is lower than the exact one."


@dataclass(frozen=True)
class Candidate:
    """A method, or a ``variant`` of it that a guideline or a table of factors brings.

    ``standard`` names an adjusted rate's standard population. ``others`` are variants that only
    this method has, and ``about`` says in plain words what it is good or bad for.
    """

    measure: ResultKind
    method: str
    name: str
    calculate: Callable[[GivenNumbers, float], Estimate]
    variant: str = ""
    standard: str = ""
    others: tuple[Candidate, ...] = ()
    about: str = ""

    @property
    def family(self) -> str:
        return "binomial" if self.measure.binomial else "Poisson"

    @property
    def label(self) -> str:
        on = f"on the {self.standard}" if self.standard else ""
        return " ".join(filter(None, [self.name, self.variant, on]))

    @property
    def symmetric(self) -> bool:
        """Whether it is the figure plus and minus some standard errors."""
        return self.method in ("wald", "wald-pooled", "t", "crude-wald", "wonder")

    @property
    def has_factors(self) -> bool:
        return self.method == "exact" and self.family == "Poisson" and not self.measure.two_groups


def methods_for(given: GivenNumbers, *, skip_impossible: bool = True) -> list[Candidate]:
    """The methods of ``stats`` for the given's measure, then those of its twin."""
    tried = []
    for measure in given.measures:
        for method in stats.methods(measure.name).values():
            calculate = partial(_plainly, measure, method.name)
            tried.append(
                Candidate(measure, method.name, method.label, calculate, about=method.advice)
            )
    shared = {
        candidate.method
        for candidate in tried
        if sum(w.method == candidate.method for w in tried) > 1
    }
    named = [
        replace(candidate, name=_name(candidate, candidate.method in shared, bool(given.more)))
        for candidate in tried
    ]
    named = [replace(each, others=tuple(_own_variants(each, given))) for each in named]
    if skip_impossible and len(given.numbers) > 1 and np.any(given.crowded):
        return [candidate for candidate in named if candidate.family == "Poisson"]
    return named


def variants(candidate: Candidate, confidence: float) -> Iterator[Candidate]:
    """What moves a method's limits slightly, and is no mistake."""
    yield from candidate.others
    if candidate.method in _BY_HAND_WITH_Z:
        for z in LEVELS.get(confidence, ()):
            yield with_z(candidate, z, f"with z = {typed(z)} exactly")
    if candidate.method == "wald" and confidence == 0.95:
        yield with_z(candidate, 2, "with 2 in place of 1.96")
    if candidate.has_factors and confidence == 0.95:
        for decimals in (5, 4):
            calculate = partial(_from_table, candidate, decimals)
            yield replace(
                candidate, calculate=calculate, variant=f"from factors to {decimals} decimals"
            )


def with_z(candidate: Candidate, z: float, variant: str) -> Candidate:
    def calculate(given: GivenNumbers, confidence: float) -> Estimate:
        return with_multiplier(z, partial(candidate.calculate, given))

    return replace(candidate, calculate=calculate, variant=variant)


def rule_of_three(given: GivenNumbers) -> Candidate | None:
    """The method that serves only when there are no events."""
    if given.measure.name not in ("count", "rate", "proportion") or given.more:
        return None

    def calculate(given: GivenNumbers, confidence: float) -> Estimate:
        events, total = (*given.numbers, 1)[:2]
        total = np.where(events == 0, total, np.nan)
        result = stats.rule_of_three(total, per=given.per or 1, confidence=confidence)
        if given.measure.name == "proportion":
            return result
        unit = units.COUNT if given.per is None else units.rate_unit(given.per)
        return replace(result, unit=unit, _notes=())

    return Candidate(given.measure, "rule-of-three", "Rule of three", calculate, about=_ABOUT_THREE)


def _own_variants(candidate: Candidate, given: GivenNumbers) -> Iterator[Candidate]:
    if (candidate.measure.name, candidate.method) == ("odds_ratio", "exact"):
        calculate = partial(_conditional, candidate)
        yield replace(candidate, calculate=calculate, variant="with the estimate that R prints")
    if given.more and candidate.method == "exact":
        yield replace(candidate, calculate=_as_nchs, variant="with NCHS's cap on the sample")


def _conditional(candidate: Candidate, given: GivenNumbers, confidence: float) -> Estimate:
    value = other_software.conditional_odds_ratio(given)
    return replace(candidate.calculate(given, confidence), value=value)


def _as_nchs(given: GivenNumbers, confidence: float) -> Estimate:
    ruled = guidelines.get("nchs").proportion(*given.numbers, **given.options).result
    return (
        ruled if ruled and confidence == 0.95 else given.solve(given.measure, "exact", confidence)
    )


def _plainly(measure: ResultKind, method: str, given: GivenNumbers, confidence: float) -> Estimate:
    return given.solve(measure, method, confidence)


def _from_table(
    candidate: Candidate, decimals: int, given: GivenNumbers, confidence: float
) -> Estimate:
    exact = candidate.calculate(given, confidence)
    opening = partial(first_steps, len(given.numbers) - 1, exact._explain)
    return by_factors(exact, given.numbers[0], decimals, opening)


def _name(candidate: Candidate, in_both_families: bool, survey: bool) -> str:
    """A label that says which family is meant, where both have a method of that name."""
    name = candidate.name.replace(" (normal)", "")
    if survey and candidate.method == "exact":
        return "Korn-Graubard"
    if not in_both_families or candidate.family in name:
        return name
    first, bracket, rest = name.partition(" (")
    return f"{first} {candidate.family} ({rest}" if bracket else f"{name} ({candidate.family})"
