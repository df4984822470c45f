"""Check a figure and its limits against each other, when the counts are not given."""

from __future__ import annotations

import numpy as np

from primer.checking.limits_only import comparison_alone, implied_size, printed_figure
from primer.checking.limits_only.figure_findings import DO_NOT_FIT, FigureCheck, FigureRows
from primer.checking.printed import AsPrinted, reach, read_parts
from primer.checking.result_kinds import MEASURES, one_number
from primer.errors import InputError
from primer.stats import inputs
from primer.stats.docstrings import documented
from primer.stats.inputs import Values
from primer.stats.labels.align import align

_RATES = ("rate", "count", "direct_rate", "indirect_rate", "indirect_ratio")


@documented(
    "The verdict, about how many events lie behind the figure, and both in words.",
    value='The figure, as text, so that ``"3.90"`` keeps its last digit.',
    low="The printed lower limit.",
    high="The printed upper limit.",
    margin="What follows a ±, in place of the limits.",
    p_value='The printed p-value of a comparison, such as ``"0.03"`` or ``"<0.001"``.',
    measure="What the figure is: any measure of ``check``.",
    events="The count, if the report gives it. A rate's limits are held against it.",
    total="A percentage's sample size, if the report gives it. It yields the design effect.",
    design_effect="The design effect that the report states, to hold against that.",
    per="What a proportion is out of: 100 for a percentage. Other figures do not need it.",
    confidence="The level that the source states.",
)
def check_figure(
    value: AsPrinted,
    low: AsPrinted = None,
    high: AsPrinted = None,
    *,
    margin: AsPrinted = None,
    p_value: AsPrinted = None,
    measure: str = "rate",
    events: float | None = None,
    total: float | None = None,
    design_effect: float | None = None,
    per: float | None = None,
    confidence: float = 0.95,
) -> FigureCheck:
    """Say whether a figure and its limits fit together, and about how many events lie behind them.

    The width of an interval, beside its figure, depends on the number of events. So a report that
    hides a small count and prints its limits has given the count away.

    >>> check_figure("9.7", "3.9", "20.0").headline()
    '9.7 (3.9 to 20.0): the three numbers fit together. The figure rests on about 7 events.'
    >>> check_figure("13.0", "9.4", "17.7", measure="proportion", total=500).design_effect
    1.9
    """
    kind = MEASURES[inputs.choice("measure", measure, MEASURES)]
    printed = read_parts(kind, value=value, low=low, high=high, margin=margin, p_value=p_value)
    if "value" not in printed or not ({"low", "high"} <= set(printed) or "margin" in printed):
        raise InputError(
            "Without the counts, a check needs the figure and both of its limits, or its margin."
        )
    for name, hint in {"events": events, "total": total, "design_effect": design_effect}.items():
        if hint is not None and not one_number(name, hint) and name != "events":
            raise InputError(f"{name} must be more than 0, but it is 0.")
    figure = printed_figure.PrintedFigure(printed, inputs.level(confidence))
    middle, least, most = figure.spans
    if middle.most < least.least or middle.least > most.most:
        return figure.found(DO_NOT_FIT, "the figure lies outside its own limits.")
    if measure == "proportion":
        scale = 100 if per is None else inputs.multiplier(per)
        return printed_figure.of_a_proportion(figure, scale, total, design_effect)
    if measure in _RATES:
        return printed_figure.of_a_rate(figure, crude=measure != "direct_rate", events=events)
    of_counts = measure in ("rate_ratio", "odds_ratio")
    return comparison_alone.of_a_comparison(figure, kind.noun, of_counts=of_counts)


@documented(
    "Which rows can be right, and about how many events lie behind each.",
    value="Each row's rate.",
    low="Each row's lower limit.",
    high="Each row's upper limit.",
    decimals="How many decimals were printed: one number, or one a row.",
    events="Each row's total events, if known. Never give a yearly average.",
    confidence="The level that the source states.",
)
def check_figure_rows(
    value: Values,
    low: Values,
    high: Values,
    *,
    decimals: Values,
    events: Values | None = None,
    confidence: float = 0.95,
) -> FigureRows:
    """Hold each rate of a table against its own limits, as for adjusted rates with no ages.

    A row with a missing number is left out of ``checked``, and stops nothing.

    >>> check_figure_rows([9.7], [3.9], [20.0], decimals=1).events.round()
    array([7.])
    """
    confidence = inputs.level(confidence)
    given = align(value=value, low=low, high=high, decimals=decimals, events=events).values
    arrays = inputs.together(**{name: inputs.numbers(name, each) for name, each in given.items()})
    *numbers, places, count = map(np.atleast_1d, arrays)
    checked = np.isfinite([*numbers, places]).all(axis=0) & (numbers[0] > 0)
    with np.errstate(all="ignore"):
        spans = implied_size.spans(numbers, [reach(each, places) for each in numbers])
        sound = checked & printed_figure.can_be_a_rate(*spans)
        implied = implied_size.events_roughly(*spans, confidence)
        too_narrow = sound & printed_figure.too_narrow(spans, count, confidence)
    return FigureRows(checked, checked & ~sound, too_narrow, np.where(sound, implied, np.nan))
