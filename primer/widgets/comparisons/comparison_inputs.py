"""What the widgets that compare figures have in common."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from primer import stats
from primer.charts import Axis, Plot
from primer.errors import InputError
from primer.formatting import decimals_apart
from primer.stats import Estimate
from primer.widgets import wording
from primer.widgets.engine import Call, Choice

NOT_SHOWN = "Not significant does not mean no difference. The interval shows what is still open."
FEW_IN_A_GROUP = f"A group has fewer than {wording.FEW_EVENTS} events: interpret with caution."


class MeasureChoice(Choice):
    """Whether the numbers make a rate or a percentage."""

    def __init__(self) -> None:
        super().__init__("Measure", {"rate": "Rate", "proportion": "Percentage"})


def word_for(measure: str) -> str:
    """``rate`` or ``percentage``."""
    return "rate" if measure == "rate" else "percentage"


def check_part(events: float, total: float, whose: str = "") -> None:
    """Refuse a percentage over 100, in words that fit any labels."""
    if events > total:
        raise InputError(f"For a percentage, {whose}events cannot be more than the denominator.")


def figure(measure: str, events: float, denominator: float, per: float, **options: object) -> Call:
    """One rate or one percentage. A percentage has no use for ``per``."""
    if measure == "rate":
        return Call(stats.rate, events, denominator, per=per, **options)
    return Call(stats.proportion, events, denominator, **options)


def figure_axis(steady: Callable[..., Axis], result: Estimate, numbers: Sequence[float]) -> Axis:
    """A widget's ``steady`` axis for rates, or for percentages, where it stops at 100."""
    if not result.unit.sign:
        return steady(wording.axis_title(result, "events"), numbers)
    axis = steady("Percentage", numbers, sign="%")
    return replace(axis, high=min(axis.high, 100))


def decimals_beside(result: Estimate, *marks: float) -> int:
    """Enough decimals to show which side of each mark the limits lie on."""
    pairs = [(limit, mark) for limit in (result.low, result.high) for mark in marks]
    return decimals_apart(pairs, result.decimals)


def significance(significant: bool) -> str:
    """``significant`` or ``not significant``."""
    return "significant" if significant else "not significant"


def aligned(plots: Sequence[Plot], *, right: int = 0) -> list[Plot]:
    """The plots with the same side margins, so that their axes line up."""
    left = max(plot.margins.left for plot in plots)
    right = max(right, *(plot.margins.right for plot in plots))
    return [replace(each, margins=each.margins._replace(left=left, right=right)) for each in plots]
