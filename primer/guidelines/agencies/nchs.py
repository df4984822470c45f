"""NCHS's present standards: a figure is withheld when its interval is too wide."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from primer import stats
from primer.formatting import typed
from primer.guidelines.case import Case
from primer.guidelines.guideline import Guideline
from primer.guidelines.method_variants import Explain
from primer.guidelines.rules import CAUTION, PRIMER, REPORT, WITHHOLD, Rule, Rules, Use, under
from primer.stats import Estimate, Step
from primer.stats.proportions import effective_sample
from primer.stats.working import carried

_DESIGN = ("population_size", "design_effect", "degrees_of_freedom")


def _at_an_end(case: Case) -> Any:
    return (case.events == 0) | (case.non_events == 0)


def _effective_total(case: Case, method: str = "t") -> Any:
    """The effective sample size: never more than the real one, and the real one at 0% and 100%.

    The test against 30 leaves out the degrees of freedom, as ``"t"`` does. The interval counts
    them, as ``"exact"`` does, and only then is the size capped.
    """
    effective = np.minimum(effective_sample(case.numbers, method, 0.95).n, case.denominator)
    return np.where(_at_an_end(case), case.denominator, effective)


def _korn_graubard(case: Case) -> Estimate:
    if "capped" not in case.results:
        events, total = case.arguments
        per = case.options["per"]
        if np.any(case.is_survey):
            effect = np.where(total == 0, 1, total / _effective_total(case, "exact"))
            result = stats.proportion(events, total, per=per, design_effect=effect, method="exact")
            design = {f"_{name}": case.numbers[name] for name in _DESIGN if name in case.numbers}
            explain = partial(_capped_steps, result._explain)
            result = replace(result, inputs={**result.inputs, **design}, _explain=explain)
        else:
            result = stats.proportion(events, total, per=per, method="exact")
        case.results["capped"] = result
    return case.results["capped"]


def _capped_steps(explain: Explain, row: Estimate) -> Iterator[Step]:
    """How the survey's design becomes the one design effect that the limits use."""
    events, total = row.inputs["events"], row.inputs["total"]
    design = {name: row.inputs[f"_{name}"] for name in _DESIGN if f"_{name}" in row.inputs}
    if events in (0, total):
        yield Step("At 0% and 100% the standard uses the real sample size", value=total)
    else:
        uncapped = stats.proportion(events, total, **design, method="exact")
        steps = [step for step in uncapped.working if step.label.startswith("Effective sample")]
        yield from (replace(step, label="Effective sample size of the design") for step in steps)
        if (effect := row.inputs.get("design_effect", 1)) == 1:
            yield Step("The standard allows no more than the real sample size", value=total)
        else:
            numbers = f"{typed(total)} ÷ {carried(total / effect)}"
            yield Step("Design effect in all", "n ÷ effective sample size", numbers, effect)
    yield from explain(row)


def _width(case: Case) -> Any:
    return _korn_graubard(case).width / case.options["per"]


def _too_wide_for(events: Any, case: Case) -> Any:
    return (_width(case) > 0.05) & (_width(case) > 1.3 * events / case.denominator)


def _rates(method: str, limits: str) -> Rules:
    return Rules(
        [Use(method, f"The primer uses {limits} limits.", by=PRIMER)],
        [
            Rule(WITHHOLD, "There are fewer than 10 events: too few to be reliable.", under(10)),
            Rule(
                WITHHOLD,
                "The denominator is under 10: too small to be reliable.",
                lambda case: bool(case.denominators) and case.denominator < 10,
            ),
            Rule(
                WITHHOLD,
                "The interval is wider than 160% of the figure: too wide to be reliable.",
                lambda case: case.by(method).width > 1.6 * case.by(method).value,
            ),
            Rule(
                REPORT,
                "There are 10 or more events, and the width is 160% of the figure or less.",
            ),
        ],
    )


_POISSON = _rates("exact", "exact Poisson")
_UNRELIABLE = "too wide to be reliable."

NCHS = Guideline(
    key="nchs",
    name="NCHS presentation standards",
    source="National Center for Health Statistics, Data Presentation Standards for Proportions "
    "(2017) and for Rates and Counts (2023), as summarized by NCHS and built into its software",
    summary="Exact limits. A rate is withheld under 10 events, and a percentage when its sample is "
    "under 30 or its interval is too wide.",
    choices=(
        "The interval that the 2023 standard prescribes for each kind of data was not confirmed. "
        "Counts and crude rates take exact Poisson limits, and adjusted rates gamma limits.",
        "These are rules of reliability. They say nothing on privacy, so the count behind a "
        "withheld rate or percentage is not hidden here.",
        "At 0% and 100% the real sample size is used, whatever the design. The interval's real "
        "width is judged, as in NCHS's SAS macro, so 0 of 50 is withheld and 0 of 100 has a "
        "caution. NCHS's surveytable package takes the width there as 0.",
        "For the interval, the effective sample size is reduced for few degrees of freedom, and "
        "then capped at the real size. The test against 30 leaves the degrees of freedom out.",
        "The standard sends 0%, 100% and under 8 degrees of freedom for review. That is given as "
        "a caution.",
        "A finite population that you give is treated as part of the design effect.",
    ),
    _rules={
        "count": _POISSON,
        "rate": _POISSON,
        "direct_rate": _rates("gamma", "Fay and Feuer's gamma"),
        "proportion": Rules(
            [
                Use(
                    _korn_graubard,
                    "The limits are Korn-Graubard.",
                    lambda case: case.is_survey,
                    label="Korn-Graubard",
                ),
                Use(_korn_graubard, "The limits are exact (Clopper-Pearson)."),
            ],
            [
                Rule(
                    WITHHOLD,
                    "The effective sample size is under 30: too small to be reliable.",
                    # 33 ÷ 1.1 is 30, though not in floating point.
                    lambda case: np.round(_effective_total(case), 9) < 30,
                ),
                Rule(
                    WITHHOLD,
                    f"The interval spans 30 percentage points or more: {_UNRELIABLE}",
                    lambda case: _width(case) >= 0.30,
                ),
                Rule(
                    WITHHOLD,
                    "The interval spans more than 5 percentage points and more than 130% of the "
                    f"figure: {_UNRELIABLE}",
                    lambda case: _too_wide_for(case.events, case),
                ),
                Rule(
                    CAUTION,
                    "The interval is narrow enough, but a figure of 0% or 100% should be reviewed "
                    "before it is published.",
                    _at_an_end,
                ),
                Rule(
                    CAUTION,
                    "The interval is narrow enough, but a survey with under 8 degrees of freedom "
                    "should be reviewed before it is published.",
                    lambda case: case.numbers.get("degrees_of_freedom", np.inf) < 8,
                ),
                Rule(
                    REPORT,
                    "The interval is narrow enough for this percentage, but not for its complement "
                    "(those without the event): say so in a footnote.",
                    lambda case: _too_wide_for(case.non_events, case),
                ),
                Rule(
                    REPORT,
                    "The interval spans 5 percentage points or less.",
                    lambda case: _width(case) <= 0.05,
                ),
                Rule(
                    REPORT,
                    "The interval spans under 30 percentage points and no more than 130% of the "
                    "figure.",
                ),
            ],
        ),
    },
)
