"""Utah's IBIS-PH: a method for each situation, surveys included."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from primer import stats
from primer.formatting import typed
from primer.guidelines.case import Case
from primer.guidelines.guideline import Guideline
from primer.guidelines.method_variants import Explain, first_steps
from primer.guidelines.rules import CAUTION, PRIMER, REPORT, Rule, Rules, Use, silent, under
from primer.stats import Estimate, Step, units
from primer.stats.proportions import effective_sample
from primer.stats.working import carried


def _three_events(case: Case) -> Estimate:
    """The rule of three for a count or a rate, neither of which has a ceiling."""
    total = case.denominator if case.denominators else np.ones(case.shape)
    result = stats.rule_of_three(total, per=case.options.get("per", 1))
    result = replace(result, _notes=stats.rule_of_three(100)._notes)
    if case.denominators:
        return replace(result, unit=units.rate_unit(result.unit.per))
    return replace(result, unit=units.COUNT, _explain=partial(first_steps, 2, result._explain))


def _effective_total(case: Case) -> Any:
    return effective_sample(case.numbers, "t", 0.95).n


def _survey_steps(explain: Explain, row: Estimate) -> Iterator[Step]:
    yield Step("Effective sample size, used as the total", value=row.inputs["total"])
    yield from explain(row)


def _none_of(case: Case) -> Estimate:
    total = np.where(_sampled(case), _effective_total(case), np.nan)
    result = stats.rule_of_three(total, per=case.options["per"])
    if np.any(case.is_survey):
        return replace(result, _explain=partial(_survey_steps, result._explain))
    return result


def _mirrored(row: Estimate) -> Estimate:
    per = row.unit.per
    return replace(row, value=per - row.value, low=per - row.high, high=per - row.low)


def _mirrored_steps(explain: Explain, row: Estimate) -> Iterator[Step]:
    without = _mirrored(row)
    yield Step("All had the event, so the limits are found first for those without it")
    yield from explain(without)
    numbers = f"{typed(row.unit.per)} − {carried(without.high)}"
    yield Step("Lower limit for those with the event", numbers=numbers, value=row.low)


def _all_of(case: Case) -> Estimate:
    none = _none_of(case)
    notes = [
        note._replace(
            text=note.text.replace("upper limit is", "lower limit is")
            .replace("limit is higher", "limit is lower")
            .replace("an upper limit above 100%", "a negative lower limit")
        )
        for note in none._notes
    ]
    return replace(
        _mirrored(none),
        inputs={**none.inputs, "events": none.inputs["total"]},
        _notes=tuple(notes),
        _explain=partial(_mirrored_steps, none._explain),
        _test=None,
        _limits_at=None,
    )


def _sampled(case: Case) -> Any:
    """Where there is sampling error: not everyone was asked."""
    return np.isfinite(_effective_total(case))


def _small(case: Case) -> Any:
    return (case.denominator < 30) | ("degrees_of_freedom" in case.numbers)


def _out_of_range(case: Case) -> Any:
    def passes_an_end(method: str) -> Any:
        return (case.by(method).low < 0) | (case.by(method).high > case.options["per"])

    if not np.any(_small(case)):
        return passes_an_end("wald")
    return np.where(_small(case), passes_an_end("t"), passes_an_end("wald"))


_THREE = "rule of three"
_ZERO = "With no events, the upper limit is that of the rule of three."
_EVENTS = Rules(
    [
        Use(_three_events, _ZERO, lambda case: case.events == 0, label=_THREE),
        Use("exact", "With fewer than 20 events the limits are exact Poisson.", under(20)),
        Use("wald", "With 20 or more events the limits are Wald."),
    ],
    silent(),
)

UTAH = Guideline(
    key="utah",
    name="Utah IBIS-PH",
    source="Utah IBIS-PH, Confidence Intervals in Public Health",
    summary="Exact Poisson limits under 20 events and Wald from 20; Wald, t or logit for survey "
    "percentages; gamma for adjusted rates. No rule on publishing small counts.",
    _reminders=(
        "Utah's own query system does suppress unstable cells, by rules that are not in this "
        "document.",
    ),
    choices=(
        "The document is a note on intervals, and sets no rule on publishing or on privacy. The "
        "caution under 20 events is the primer's. Utah's query system does suppress cells, since "
        "2009 by their relative standard error, under a separate policy that is not applied here.",
        "It gives limits for rates, and none for a count. A count takes the rules of a rate.",
        "The text turns to Wald at 20 events, though Utah's query system has used exact limits "
        "throughout since 2010. The text is followed. For indirect adjustment it keeps exact "
        "limits at 20 itself, and so do these rules.",
        "It calls 29 or fewer a small sample, then works an example with t at 30. Here t is used "
        "under 30, and whenever a design's degrees of freedom are given.",
        "It does not say how near 0% or 100% the logit begins. Here it is used when the ordinary "
        "limits would pass 0% or 100%, which is the fault that it is offered to mend. Utah's "
        "query system uses it for its surveys throughout.",
        "For no events it says to assume 3, while its table of factors shows 3.7. The upper limit "
        "is 3 events. It is silent on 100%, where the same rule is mirrored.",
        "It leaves complex surveys to software. A design effect that you give is applied to the "
        "standard error.",
        "It advises indirect adjustment under 20 cases, and mentions 25. A directly adjusted rate "
        "on fewer than 20 is given with a caution.",
        "It offers its limits for an indirect rate only where under 30% of a large population has "
        "the event. The observed and expected counts do not show that, so it is not checked.",
    ),
    _rules={
        "count": _EVENTS,
        "rate": _EVENTS,
        "proportion": Rules(
            [
                Use(
                    _none_of, _ZERO, lambda case: (case.events == 0) & _sampled(case), label=_THREE
                ),
                Use(
                    _all_of,
                    "It has no formula for 100%, so the primer mirrors its rule of three.",
                    lambda case: (case.non_events == 0) & _sampled(case),
                    PRIMER,
                    _THREE,
                ),
                Use(
                    "logit",
                    "The ordinary limits would pass 0% or 100%, so the limits are logit.",
                    _out_of_range,
                ),
                Use(
                    "t",
                    "The sample is under 30, so the limits are Wald with t.",
                    lambda case: case.denominator < 30,
                ),
                Use(
                    "t",
                    "It leaves survey designs to software, so the primer uses Wald limits with t, "
                    "on the design's degrees of freedom.",
                    _small,
                    PRIMER,
                ),
                Use("wald", "The sample is 30 or more, so the limits are Wald."),
            ],
            silent(),
        ),
        "direct_rate": Rules(
            [Use("gamma", "The limits are Fay and Feuer's gamma.")],
            [
                Rule(
                    CAUTION,
                    "With fewer than 20 events the guideline advises indirect adjustment instead.",
                    under(20),
                ),
                Rule(REPORT, "There are 20 or more events, enough for direct adjustment."),
            ],
        ),
        "indirect_ratio": Rules(
            [
                Use(
                    "exact",
                    "With 20 events or fewer the limits are exact Poisson.",
                    lambda case: case.events <= 20,
                ),
                Use("wald", "With more than 20 events the limits are Wald."),
            ],
            silent(),
        ),
    },
)
