"""What a difference, a ratio or a trend shows with only its limits."""

import math
from typing import Any

import numpy as np
from scipy import special

from primer import formatting
from primer.checking.limits_only.figure_findings import DO_NOT_FIT, FIT, POSSIBLE, FigureCheck
from primer.checking.limits_only.implied_size import Span
from primer.checking.limits_only.printed_figure import PrintedFigure, about
from primer.formatting import counted
from primer.stats import Step
from primer.stats.working import z_step


def of_a_comparison(figure: PrintedFigure, noun: str, *, of_counts: bool) -> FigureCheck:
    """A difference, a ratio or a trend. ``of_counts`` says that the width bounds its events."""
    scale: Any = {"ratio": np.log, "trend": lambda x: np.log1p(x / 100)}.get(noun, np.positive)
    floor = {"ratio": 0, "trend": -100}.get(noun, -math.inf)
    if min(figure.numbers) < floor:
        return figure.found(DO_NOT_FIT, f"a {noun} and its limits cannot be under {floor}.")
    with np.errstate(all="ignore"):
        value, low, high = (Span(*scale(np.maximum(each, floor))) for each in figure.spans)
        center, lower, upper = scale(np.array(figure.numbers))
    if not np.isfinite(lower) or lower == upper:
        return figure.found(POSSIBLE, "the printed digits are too few to check without the counts.")
    even = low.least + high.least <= 2 * value.most and 2 * value.least <= low.most + high.most
    on_logs = "" if noun == "difference" else " on the log scale"
    midway = f"midway between its limits{on_logs}"
    if not even and abs((center - lower) / (upper - lower) - 0.5) > 0.2:
        return figure.found(
            DO_NOT_FIT, f"a {noun} lies near the point {midway}, and this is far off."
        )
    error, null = (upper - lower) / (2 * figure.z), 1 if noun == "ratio" else 0
    steps = [z_step(figure.z, figure.confidence)]
    steps += [
        Step(
            f"Standard error{on_logs}, roughly: the width ÷ (2 × z)",
            value=error,
        )
    ]
    known: dict[str, Any] = {"_steps": tuple(steps), "methods": ("Wald",) * bool(even)}
    side = "leaves out" if lower > 0 or upper < 0 else "includes" if lower * upper else "ends at"
    p_value = formatting.p_value(2 * special.ndtr(-abs(center) / error), figure.confidence)
    more = [f"The interval {side} {null}. Worked back from the limits, {p_value}, roughly."]
    if of_counts:
        known["events"] = fewest = about(max(1 / error**2, 1))
        more += [f"Each group has at least about {counted(fewest, 'events')}."]
    if "p_value" in figure.printed:
        # A test and an interval by different methods seldom differ by more than this.
        distance = abs(center) / error
        slack = 0.3 + 0.3 * distance + (value.most - value.least + high.most - high.least) / error
        least, most = 2 * special.ndtr([-distance - slack, min(slack - distance, 0)])
        printed = figure.printed["p_value"]
        if not (least <= printed.value <= most or printed.fits(least) or printed.fits(most)):
            return figure.found(
                DO_NOT_FIT, "the p-value is far from what the limits imply.", *more, **known
            )
        cutoff = 1 - figure.confidence
        sides = {"leaves out": printed.above(cutoff), "includes": printed.below(cutoff)}
        if sides.get(side):
            finding = "the p-value and the interval disagree on significance, so they come from "
            return figure.found(
                POSSIBLE, f"{finding}different methods, or one is wrong.", *more, **known
            )
        ends = abs(value.least), abs(value.most)
        widths = high.most - low.least, max(high.least - low.most, 1e-12)
        nearest = 0 if value.least < 0 < value.most else min(ends)
        most, least = 2 * special.ndtr(-2 * figure.z * np.divide([nearest, max(ends)], widths))
        if not (least <= printed.value <= most or printed.fits(least) or printed.fits(most)):
            finding = (
                "the p-value is not the one that these limits imply. Another test may give it."
            )
            return figure.found(POSSIBLE, finding, *more, **known)
    if even:
        finding = f"{figure.agree}." + f" The {noun} lies {midway}." * figure.has_limits
        return figure.found(FIT, finding, *more, **known)
    finding = f"the {noun} is not {midway}. An exact or score method can do that on few events."
    return figure.found(POSSIBLE, finding, *more, **known)
