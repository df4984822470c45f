"""A comparison in words. No verdict is put more surely than its method allows."""

import math

from primer import formatting
from primer.charts import Interval
from primer.charts.style import Tone
from primer.formatting import decimals_apart, decimals_for, fixed
from primer.parsing import read_number
from primer.stats import Comparison, Estimate, Overlap

NOT_SHOWN = "Not significant does not mean no difference. The interval shows what is still open."
NO_VERDICT = "This method does not suit these numbers, so it gives **no verdict**."
NOT_EXACTLY = ", but not by the exact test"


def is_judged(result: Comparison | Overlap) -> bool:
    """Whether there is a verdict at all."""
    return not result.unsuitable if isinstance(result, Overlap) else result.verdict != "no verdict"


def significance(result: Comparison | Overlap) -> str:
    """``significant``, ``not significant`` or ``no verdict``, for a chart. * is ``NOT_EXACTLY``."""
    if not is_judged(result):
        return "no verdict"
    return f"significant{'*' * result.unconfirmed}" if result.significant else "not significant"


def significance_sentence(result: Comparison, subject: str = "The difference") -> str:
    """``The difference is **not statistically significant**.``"""
    if not is_judged(result):
        return NO_VERDICT
    negation = "" if result.significant else "not "
    return (
        f"{subject} is **{negation}statistically significant{NOT_EXACTLY * result.unconfirmed}**."
    )


def direction(result: Comparison, higher: str = "higher", lower: str = "lower") -> str:
    """``significantly higher``, or ``not significantly different``, where there is a verdict."""
    if not result.significant:
        return "not significantly different"
    side = higher if result.verdict == "higher" else lower
    return f"significantly {side}{NOT_EXACTLY * result.unconfirmed}"


def limits(result: Estimate, *marks: float) -> str:
    """``8.998% to 15.0%``: only a limit that lies close to a mark gets more decimals."""
    low, high = (
        fixed(limit, places) + result.unit.sign
        for limit, places in zip((result.low, result.high), _decimals(result, marks), strict=False)
    )
    return f"{low} or more" if math.isinf(result.high) else f"{low} to {high}"


def stated(result: Estimate, *marks: float, bold: bool = True) -> str:
    """``**1.33** (95% CI 0.9997 to 1.67; p = 0.0502)``."""
    if math.isnan(result.value):
        return "**no result**"
    value = result.value_text(_decimals(result, marks)[2])
    return f"{'**' * bold}{value}{'**' * bold} ({_details(result, marks)})"


def is_stated(result: Comparison, *, bold: bool = True) -> str:
    """What follows "The ratio", with plain words for one of 0 or infinity."""
    stars, details = "**" * bold, _details(result, ())
    if math.isinf(result.value):
        return f"{stars}cannot be worked out{stars}, since it would divide by 0 ({details})"
    if result.null and not result.value:
        return f"is {stars}0{stars}, since a count is 0 ({details})"
    return f"is {stated(result, bold=bold)}"


def figure(result: Estimate) -> str:
    """``1.55 (0.88 to 2.70)``, for a chart whose axis gives the unit."""
    if math.isnan(result.value):
        return "none"
    if math.isinf(result.value):
        return f"divides by 0 ({limits(result)})"
    value = result.value_text(_decimals(result, ())[2]).removesuffix(result.unit.words)
    return f"{value} ({limits(result) if not math.isnan(result.low) else 'no interval'})"


def row(label: str, result: Estimate, tone: Tone = "main", *, strong: bool = False) -> Interval:
    """A chart's row. On a ratio's axis, 0 and infinity lie beyond the ends and get arrows."""
    if math.isnan(result.value):
        return Interval(label, math.nan, math.nan, math.nan, "none")
    return Interval.of(label, result, text=figure(result), tone=tone, strong=strong)


def _details(result: Estimate, marks: tuple[float, ...]) -> str:
    interval = f"{formatting.percent(result.confidence)} CI {limits(result, *marks)}"
    if math.isnan(result.low):
        return "no interval"
    if not isinstance(result, Comparison) or not is_judged(result):
        return interval
    return f"{interval}; {formatting.p_value(result.p_value, result.confidence)}"


def _decimals(result: Estimate, marks: tuple[float, ...]) -> tuple[int, int, int]:
    """For the lower limit, the upper limit and the value."""
    ends, marks = (result.low, result.high), (*marks, *result._landmarks())
    usual = decimals_apart([ends], max(result.unit.decimals, decimals_for(result._size(), 2)))
    low, high = (decimals_apart([(end, mark) for mark in marks if end], usual) for end in ends)
    if low == high == usual or not all(map(math.isfinite, (*ends, result.value))):
        return low, high, usual
    # Rounded more coarsely than a limit, the value could print outside its own interval.
    printed = [
        read_number(fixed(*e)) for e in ((ends[0], low), (result.value, usual), (ends[1], high))
    ]
    return (low, high, usual) if printed == sorted(printed) else (max(low, high),) * 3
