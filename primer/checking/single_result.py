"""Hold one printed result against every method, level and guideline."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby

from primer import guidelines
from primer.checking import candidates, mistakes
from primer.checking.candidates import Candidate
from primer.checking.findings import NOTHING_FITS, Check, Match
from primer.checking.printed import PARTS, Figures, Printed, all_fit, figures_of, read
from primer.checking.result_kinds import GivenNumbers, given_numbers
from primer.errors import InputError
from primer.guidelines.method_variants import for_report
from primer.stats import Estimate, Overlap, inputs

AsPrinted = str | float | None

# No variant moves a limit by more than this share of the margin.
_VARIANT_SHIFT = 0.06
# A fit says little if this share of the answers near it would fit some method too.
_WEAK = 0.1


def check(
    measure: str,
    *numbers: float,
    low: AsPrinted = None,
    high: AsPrinted = None,
    value: AsPrinted = None,
    margin: AsPrinted = None,
    p_value: AsPrinted = None,
    per: float | None = None,
    confidence: float = 0.95,
) -> Check:
    """Say which methods and levels reproduce a printed result, or what the likely slip is.

    ``measure`` names a function in ``stats``, and ``numbers`` are its arguments: ``"count"``,
    ``"rate"``, ``"proportion"``, ``"indirect_ratio"``, or ``"rate_"`` or ``"proportion_"`` with
    ``"difference"`` or ``"ratio"``. Give whichever parts were printed, as text, so that ``"3.90"``
    keeps its last digit. ``margin`` is what follows a ±. ``confidence`` is the level that the
    source states.

    >>> check("count", 73, low="57.22", high="91.79").matches
    (Exact Poisson at 95%, Byar at 95%)
    >>> check("proportion", 29, 601, low="3.3", high="6.7").slips[0].text
    'the percentage was rounded from 4.8253 to 5'
    """
    given = given_numbers(measure, numbers, per)
    typed = {"value": value, "low": low, "high": high, "margin": margin, "p_value": p_value}
    printed = {name: read(name, each) for name, each in typed.items() if each is not None}
    if not printed:
        raise InputError("There is nothing to check. Give the printed limits, or the figure.")
    if "p_value" in printed and not given.measure.tested:
        raise InputError(f"A {given.measure.noun} alone has no p-value. Leave it out.")
    if {"low", "high"} <= set(printed) and printed["low"].value > printed["high"].value:
        raise InputError("The printed lower limit is above the upper one. Are they swapped?")
    return examine(given, printed, inputs.level(confidence))


def examine(given: GivenNumbers, printed: Mapping[str, Printed], confidence: float) -> Check:
    """The check, on inputs that are known to be sound."""
    results = {
        candidate: candidate.calculate(given, confidence)
        for candidate in candidates.methods_for(given)
    }
    true_value = next(iter(results.values())).value
    if math.isnan(true_value):
        raise InputError("Neither group has any events, so there is no ratio to check.")
    results = {candidate: each for candidate, each in results.items() if not math.isnan(each.low)}
    if "margin" in printed:
        results = {candidate: each for candidate, each in results.items() if candidate.symmetric}
        if not results:
            raise InputError("A ratio's interval has no one margin. Give its two limits instead.")
    elif given.numbers[0] == 0 and (three := candidates.rule_of_three(given)):
        results[three] = three.calculate(given, confidence)
    found = _examined(given, printed, confidence, results)
    wrong_value = "value" in printed and not printed["value"].fits(true_value)
    if found.verdict == NOTHING_FITS and wrong_value:
        right = printed["value"].beside(true_value)
        fault = f"the numbers give {right}, not {printed['value']}"
        if rest := {name: each for name, each in printed.items() if name != "value"}:
            without = _examined(given, rest, confidence, results)
            if labels := tuple(m.label for m in without.matches if m.confidence == confidence):
                slip = mistakes.Slip(
                    "figure", f"{fault}, and the rest is right", labels, likely=True
                )
                return replace(found, slips=(slip,))
            return replace(found, remarks=(f"The figure itself is wrong too: {fault}.",))
    return found


def fitting(
    given: GivenNumbers,
    printed: Mapping[str, Printed],
    candidate: Candidate,
    confidence: float,
    result: Estimate,
) -> Match | None:
    """The method if it gives the printed digits; failing that, the first variant that does."""
    for each, answer in _with_variants(given, printed, candidate, confidence, result):
        if all_fit(printed, figures_of(answer)):
            return _match(each, confidence, answer)
        cut = for_report(answer)
        if cut is not answer and all_fit(printed, figures_of(cut)):
            end = "at 0" if answer.low < cut.low == 0 else "to what is possible"
            words = f"{'and' if each.variant else 'with'} its limit cut {end}"
            return _match(replace(each, variant=f"{each.variant} {words}".strip()), confidence, cut)
    return None


def _examined(
    given: GivenNumbers,
    printed: Mapping[str, Printed],
    confidence: float,
    results: Mapping[Candidate, Estimate],
) -> Check:
    known = {candidate: figures_of(result) for candidate, result in results.items()}
    stated = [
        match
        for candidate, result in results.items()
        if (match := fitting(given, printed, candidate, confidence, result))
    ]
    tried: list[Figures] = []
    others = []
    if {"low", "high", "margin"} & set(printed):
        for candidate in results:
            for level, result in _other_levels(
                given, printed, candidate, confidence, known[candidate]
            ):
                tried.append(figures_of(result))
                if match := fitting(given, printed, candidate, level, result):
                    others.append(match)
    others.sort(key=lambda match: abs(match.confidence - confidence))
    found = []
    if not stated:
        found = mistakes.slips(given, printed, known, confidence)
        for level, group in groupby(others, key=lambda match: match.confidence):
            labels = [match.label for match in group]
            found.append(
                mistakes.wrong_level(level, confidence, labels, mistakes.luck(tried, printed))
            )
    remarks = []
    has_width = {"low", "high"} <= set(printed) and printed["low"].value < printed["high"].value
    if stated and has_width and mistakes.luck(known.values(), printed) > _WEAK:
        remarks.append("With so few digits, a fit is weak evidence of which method was used.")
    by_distance = sorted(results, key=lambda candidate: _distance(printed, known[candidate]))
    return Check(
        printed=printed,
        confidence=confidence,
        matches=(*stated, *others),
        guidelines=tuple(_guidelines(given, printed)) if stated and confidence == 0.95 else (),
        slips=tuple(sorted(found, key=lambda slip: not slip.likely)),
        methods=tuple(
            _match(candidate, confidence, results[candidate]) for candidate in by_distance
        ),
        remarks=tuple(remarks),
    )


def _with_variants(
    given: GivenNumbers,
    printed: Mapping[str, Printed],
    candidate: Candidate,
    confidence: float,
    result: Estimate,
) -> Iterator[tuple[Candidate, Estimate]]:
    yield candidate, result
    found = figures_of(result)
    leeway = _VARIANT_SHIFT * found["width"]
    if any(
        abs(found[name] - each.value) <= leeway + each.reach
        for name, each in printed.items()
        if name not in ("value", "p_value")
    ):
        for variant in candidates.variants(candidate, confidence):
            yield variant, variant.calculate(given, confidence)


def _other_levels(
    given: GivenNumbers,
    printed: Mapping[str, Printed],
    candidate: Candidate,
    stated: float,
    found: Figures,
) -> Iterator[tuple[float, Estimate]]:
    """The method at the other levels, outward from the stated one until it overshoots."""

    def overshot(limits: Figures, wider: bool) -> bool:
        leeway = _VARIANT_SHIFT * limits["width"] / 4
        for name, outward in (("low", -1), ("high", 1)):
            # A printed limit may have been cut at an end of the range.
            if name in printed and not (wider and candidate.symmetric and name == "low"):
                beyond = (limits[name] - printed[name].value) * outward * (1 if wider else -1)
                if beyond > printed[name].reach + leeway and printed[name].value != given.per:
                    return True
        return False

    for wider in (False, True):
        levels = [
            level for level in candidates.LEVELS if level != stated and (level > stated) == wider
        ]
        limits = found
        for level in sorted(levels, reverse=not wider):
            if overshot(limits, wider):
                break
            result = candidate.calculate(given, level)
            limits = figures_of(result)
            yield level, result


def _guidelines(given: GivenNumbers, printed: Mapping[str, Printed]) -> Iterator[str]:
    for key in guidelines.KEYS if given.measure.ruled_by else ():
        rule = getattr(guidelines.get(key), given.measure.ruled_by)
        result = rule(*given.numbers, **given.options).result
        if result and not isinstance(result, Overlap) and all_fit(printed, figures_of(result)):
            yield key


def _match(candidate: Candidate, confidence: float, result: Estimate) -> Match:
    return Match(
        candidate.label, candidate.method, candidate.family, confidence, candidate.variant, result
    )


def _distance(printed: Mapping[str, Printed], found: Figures) -> tuple[float, ...]:
    """The gap in the limits, then in the p-value."""
    gaps = {
        name: abs(found[name] - printed[name].value) if name in printed else 0 for name in PARTS
    }
    return gaps["low"] + gaps["high"] + gaps["margin"], gaps["p_value"]
