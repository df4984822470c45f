"""Try each method, variant and level against the printed digits."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby

from primer import guidelines
from primer.checking import adjusted_rates, candidates, mistakes
from primer.checking.candidates import Candidate
from primer.checking.findings import Check, Match
from primer.checking.printed import PARTS, Figures, Printed, all_fit, figures_of
from primer.checking.result_kinds import GivenNumbers
from primer.guidelines.method_variants import for_report
from primer.stats import Estimate, Overlap

# No variant moves a limit by more than this share of the margin.
_VARIANT_SHIFT = 0.06
# A fit says little if this share of the answers near it would fit some method too.
_WEAK = 0.1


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


def search(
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
        # Another level moves the limits, but never the figure.
        right = [
            c for c in results if "value" not in printed or printed["value"].fits(known[c]["value"])
        ]
        for candidate in right if given.measure.of_rows else results:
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
        guidelines=tuple(_guidelines(given, printed, stated[0]))
        if stated and confidence == 0.95
        else (),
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


def _guidelines(given: GivenNumbers, printed: Mapping[str, Printed], best: Match) -> Iterator[str]:
    """The guidelines whose own method gives the printed digits."""
    options = given.options
    if given.measure.name == "direct_rate":
        options.setdefault("standard", adjusted_rates.key_of(best.standard))
    for key in guidelines.KEYS if given.measure.ruled_by else ():
        ruling = getattr(guidelines.get(key), given.measure.ruled_by)(*given.numbers, **options)
        if ruling.method_from != "guideline" or isinstance(ruling.result, Overlap):
            continue
        by_wonder = (key, best.method) == ("wonder", "wonder")
        if by_wonder or all_fit(printed, figures_of(ruling.result)):
            yield key


def _match(candidate: Candidate, confidence: float, result: Estimate) -> Match:
    own = (candidate.label, candidate.method, candidate.family, confidence, candidate.variant)
    return Match(*own, result, candidate.standard, candidate.about)


def _distance(printed: Mapping[str, Printed], found: Figures) -> tuple[float, ...]:
    """The gap in the limits, then in the figure, then in the p-value."""
    gaps = {
        name: abs(found[name] - printed[name].value) if name in printed else 0 for name in PARTS
    }
    return gaps["low"] + gaps["high"] + gaps["margin"], round(gaps["value"], 9), gaps["p_value"]
