"""Apply a guideline's rules to a case."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import numpy as np

from primer.formatting import typed
from primer.guidelines.case import Case
from primer.guidelines.method_variants import for_report, used
from primer.guidelines.mixed_methods import mixed, only_at
from primer.guidelines.rules import CAUTION, NOT_COVERED, REPORT, WITHHOLD, Rule, Rules
from primer.guidelines.rules import first_that_holds as first
from primer.guidelines.ruling import Ruling
from primer.stats import Estimate

_COUNTS = ("events", "events1", "events2", "observed")
_UNANSWERABLE = Rule(
    NOT_COVERED,
    "An input is missing or a denominator is 0, so there is no figure.",
    lambda case: case.unanswerable,
)

# Turns a figure into a comparison, and gives sentences on the verdict with the rows each fits.
Finish = Callable[[Estimate], tuple[Estimate, Sequence[tuple[str, Any]]]]


def judge(
    key: str, rules: Rules, case: Case, *, private_under: float, finish: Finish | None = None
) -> Ruling:
    """Pick each row's status and method, and calculate only what may be published."""
    secret = [(count > 0) & (count < private_under) for count in case.counts]
    private = np.asarray(reduce(np.logical_or, secret))
    privacy = (
        f"Counts from 1 to {typed(private_under - 1)} are withheld to protect privacy, along with "
        "any figure that rests on them."
    )
    statuses = list(rules.statuses)
    if rules.methods:
        statuses[:0] = [Rule(WITHHOLD, privacy, lambda _: private), _UNANSWERABLE]
    else:
        statuses.insert(0, Rule(NOT_COVERED, f"{statuses[0].why} {privacy}", lambda _: private))

    with np.errstate(all="ignore"):
        rule = first([each.when(case) for each in statuses], case.shape)
        shown = np.array([each.status in (REPORT, CAUTION) for each in statuses])[rule]
        which = np.where(shown, rules.method_at(case), np.int8(-1))
        parts = {place: for_report(rules.methods[place].on(case)) for place in used(which)}
        if case.shape and rules.methods:
            parts = parts or {0: rules.methods[0].on(case)}
            parts = {place: only_at(which == place, part) for place, part in parts.items()}
        verdict, verdicts = np.full(case.shape, -1), []
        for place in parts if finish else ():
            assert finish
            parts[place], sentences = finish(parts[place])
            verdicts = [text for text, _ in sentences]
            found = first([where for _, where in sentences], case.shape)
            verdict = np.where(which == place, found, verdict)

    hidden = dict(zip((name for name in _COUNTS if name in case.numbers), secret, strict=True))
    numbers = {
        name: np.where(hidden[name], np.nan, cells) if name in hidden else cells
        for name, cells in case.numbers.items()
    }
    # Position −1 picks the empty text at the end of a list.
    reasons = np.array(
        [
            [
                [" ".join(filter(None, [each.why, why, said])) for said in [*verdicts, ""]]
                for why in [*(use.why for use in rules.methods), ""]
            ]
            for each in statuses
        ],
        dtype=object,
    )
    return Ruling(
        guideline=key,
        result=mixed(parts, which, numbers, case.labels) if parts else None,
        status=np.array([each.status for each in statuses], dtype=object)[rule],
        reason=reasons[rule, which, verdict],
        count_withheld=private if case.shape else bool(private),
        inputs=numbers if case.shape else {name: float(cell) for name, cell in numbers.items()},
        _labels=case.labels,
        _compares=finish is not None or len(case.counts) > 1,
    )
