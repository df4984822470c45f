"""How a directly adjusted rate may have been worked out: which standard, and which method."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import takewhile
from typing import Any

import numpy as np

from primer import datasets, guidelines, stats
from primer.checking.candidates import Candidate
from primer.checking.result_kinds import GivenNumbers
from primer.datasets.standards import STANDARD_KEYS
from primer.errors import InputError
from primer.guidelines.method_variants import Explain, rounded
from primer.stats import Estimate, Step
from primer.stats.adjust.direct import weighted_sum
from primer.stats.working import carried

WONDER = "CDC WONDER's method"
_ABOUT_WONDER = (
    "It rounds each age group's rate to one decimal before adding them up. Its limits are Wald "
    "from 100 deaths, and from exact Poisson factors below that."
)
_ABOUT_LOGS = "Wald limits for the logarithm of the rate, turned back. They are never negative."
_ABOUT_SHORTCUT = (
    "It treats the adjusted rate as a crude rate on the same events, which makes the interval too "
    "narrow."
)


def candidates_for(given: GivenNumbers) -> list[Candidate]:
    """Every method on the standard that was named, or else on each one that the ages fit."""
    named = given.more.get("standard")
    found: list[Candidate] = []
    refusals = []
    for standard in STANDARD_KEYS if named is None else [named]:
        try:
            _by_method("wald", standard, given, 0.95)
        except InputError as error:
            refusals.append(error)
        else:
            found += _on_standard(given, standard)
    if not found:
        raise refusals[0]
    return found


def key_of(name: str) -> str | None:
    """The key of the published standard with this name."""
    return next((k for k in STANDARD_KEYS if datasets.standard_population(k).name == name), None)


def _on_standard(given: GivenNumbers, standard: Any) -> Iterator[Candidate]:
    published = datasets.standard_population(standard) if isinstance(standard, str) else standard
    name = published.name if hasattr(published, "ages") else "standard that you gave"
    # The US standard is published in two scales, whose weights differ in the seventh decimal.
    is_us = isinstance(standard, str) and standard == "us2000"
    whole = datasets.standard_population("us2000", groups=101) if is_us else None

    def candidate(method: str, label: str, calculate: Any, about: str) -> Candidate:
        own = Candidate(given.measure, method, label, partial(calculate, standard), about=about)
        own = replace(own, standard=name)
        if whole is None:
            return own
        if method == "wonder":
            own, other = replace(own, calculate=partial(calculate, whole)), own
            return replace(own, others=(replace(other, variant="with the standard million"),))
        other = replace(own, calculate=partial(calculate, whole))
        return replace(own, others=(replace(other, variant="with unrounded weights"),))

    for method in stats.methods("direct_rate").values():
        calculate = partial(_by_method, method.name)
        label = method.label.replace(" (normal)", "")
        yield candidate(method.name, label, calculate, method.advice)
    yield candidate("log", "Wald on the log scale", _on_logs, _ABOUT_LOGS)
    if is_us or "standard" in given.more:
        yield candidate("wonder", WONDER, _as_wonder, _ABOUT_WONDER)
    for shortcut, label in (("wald", "Wald"), ("exact", "Exact Poisson")):
        calculate = partial(_as_if_crude, shortcut, None)
        own = candidate(
            f"crude-{shortcut}", f"{label} on the total count", calculate, _ABOUT_SHORTCUT
        )
        by_hand = partial(_as_if_crude, shortcut, 1, standard)
        other = replace(own, calculate=by_hand, variant="from the rate to one decimal", others=())
        yield replace(own, others=(*own.others, other))


def _options(standard: Any, given: GivenNumbers) -> dict[str, Any]:
    return {**given.options, "standard": standard}


def _by_method(method: str, standard: Any, given: GivenNumbers, confidence: float) -> Estimate:
    options = _options(standard, given)
    return stats.direct_rate(*given.numbers, **options, method=method, confidence=confidence)


def _on_logs(standard: Any, given: GivenNumbers, confidence: float) -> Estimate:
    rate = _by_method("wald", standard, given, confidence)
    with np.errstate(all="ignore"):
        factor = np.exp(np.divide(rate.high, rate.value) - 1)
    explain = partial(_log_steps, rate)
    low, high = rate.value / factor, rate.value * factor
    return replace(rate, low=low, high=high, _notes=(), _explain=explain)


def _log_steps(wald: Estimate, row: Estimate) -> Iterator[Step]:
    yield from takewhile(lambda step: not step.label.startswith("Lower"), wald._explain(wald))
    rate, factor = carried(row.value), row.high / row.value
    numbers = f"exp({carried(wald.high - wald.value)} ÷ {rate})"
    yield Step("Factor", "exp(z × SE ÷ rate)", numbers, factor)
    yield Step("Lower limit", "rate ÷ factor", f"{rate} ÷ {carried(factor)}", row.low)
    yield Step("Upper limit", "rate × factor", f"{rate} × {carried(factor)}", row.high)


def _as_wonder(standard: Any, given: GivenNumbers, confidence: float) -> Estimate:
    """WONDER prints limits at 95% only, and none for a private count."""
    if confidence == 0.95:
        ruling = guidelines.get("wonder").direct_rate(*given.numbers, **_options(standard, given))
        if ruling.result is not None:
            return ruling.result
    nothing = _by_method("wald", standard, given, confidence)
    return replace(nothing, low=nothing.low * np.nan, high=nothing.high * np.nan)


def _as_if_crude(
    method: str, decimals: int | None, standard: Any, given: GivenNumbers, confidence: float
) -> Estimate:
    """The adjusted rate, with the relative limits of its total count."""
    rate = _by_method("wald", standard, given, confidence)
    if decimals is not None:
        rate = replace(rate, value=rounded(rate.value, decimals))
    count = stats.count(rate.inputs["events"], method=method, confidence=confidence)
    with np.errstate(all="ignore"):
        low, high = (rate.value * np.divide(end, count.value) for end in (count.low, count.high))
    explain = partial(_shortcut_steps, rate._explain, count)
    return replace(rate, low=low, high=high, _notes=(), _explain=explain)


def _shortcut_steps(explain: Explain, count: Estimate, row: Estimate) -> Iterator[Step]:
    unrounded = replace(row, value=weighted_sum(row.inputs, row.unit.per).rate)
    yield from takewhile(lambda step: not step.label.startswith("Variance"), explain(unrounded))
    for side, end, limit in (("Lower", count.low, row.low), ("Upper", count.high, row.high)):
        yield Step(f"{side} limit of the total count", value=end)
        numbers = f"{carried(row.value)} × {carried(end)} ÷ {carried(count.value)}"
        yield Step(f"{side} limit", "adjusted rate × limit ÷ count", numbers, limit)
