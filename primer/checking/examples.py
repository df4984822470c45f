"""A published example or table cell, and the verdict that recomputing it gives."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import Any, NamedTuple

from primer import stats
from primer.checking import candidates, method_search, mistakes, single_result
from primer.checking.printed import PARTS, Figures, Printed, all_fit, described, figures_of, read
from primer.checking.result_kinds import MEASURES, GivenNumbers, given_numbers
from primer.checking.rounding import FACTORS
from primer.formatting import listed
from primer.stats import Estimate, Figure, Step, units
from primer.stats.docstrings import documented

AGREES, EARLY_ROUNDING, MISPRINT = "agrees", "early rounding", "misprint"
# A source that has no table of factors cannot have rounded one.
_WORK_WITH_FACTORS = ("utah", "fhop")


def _t_value(degrees_of_freedom: float, tail: float) -> Figure:
    label = f"The point of the t curve on {degrees_of_freedom:g} degrees of freedom"
    return Figure(
        value=stats.t_value(degrees_of_freedom, confidence=1 - 2 * tail),
        method="t",
        unit=units.Unit(decimals=3),
        inputs={},
        _explain=lambda row: [Step(f"{label} that leaves {tail:g} above it", "t", value=row.value)],
    )


# What the sources calculate besides the measures that ``check`` takes.
_OTHER_MEASURES: Mapping[str, Callable[..., Estimate]] = {
    "attributable_cases": stats.attributable_cases,
    "attributable_fraction_from_ratio": stats.attributable_fraction_from_ratio,
    "benchmark_ratio": lambda value, low, high, benchmark: stats.benchmark_ratio(
        stats.published(value, low, high, per=100), benchmark
    ),
    "expected_events": stats.expected_events,
    "overlap": lambda *numbers, per: stats.overlap(
        stats.rate(*numbers[:2], per=per), stats.rate(*numbers[2:], per=per)
    ),
    "poisson_factors": stats.poisson_factors,
    "population_attributable_fraction": stats.population_attributable_fraction,
    "t_value": _t_value,
    "yearly_average": lambda events: stats.pool(events, average=True),
}


class _Finding(NamedTuple):
    verdict: str
    explanation: str
    step: str = ""


@documented(
    key="Its name in the catalog.",
    source="The key of the guideline that prints it.",
    title="What it is about.",
    measure="What was worked out: a measure of ``check``, or another function of ``stats``.",
    numbers="What the source put in.",
    printed="What it printed, as text, by part: ``value``, ``low``, ``high`` and so on.",
    per="Its multiplier.",
    method="The method that the source uses.",
    family='``"Poisson"`` or ``"binomial"``, where both have a method of that name.',
    z="The source's own number of standard errors, such as 2.",
    significant="The source's conclusion, where it draws one.",
    remark="What else a reader should know.",
    table="The table that it is a cell of. Empty for a worked example.",
)
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Example:
    """What a source put in and printed, and what recomputing it gives.

    >>> from primer.checking import catalog
    >>> catalog()["fhop-29-of-601"].verdict
    'early rounding'
    """

    key: str
    source: str
    title: str
    measure: str
    numbers: tuple[Any, ...]
    printed: Mapping[str, str]
    per: float | None = None
    method: str = ""
    family: str = ""
    z: float | None = None
    significant: bool | None = None
    remark: str = ""
    table: str = ""

    @cached_property
    def result(self) -> Estimate:
        """The calculation by the source's own method, with nothing rounded."""
        if self._given is None:
            options = {} if self.per is None else {"per": self.per}
            return _OTHER_MEASURES[self.measure](*self.numbers, **options)
        return self._candidate.calculate(self._given, 0.95)

    @property
    def verdict(self) -> str:
        """``"agrees"``, ``"early rounding"`` or ``"misprint"``."""
        return self._finding.verdict

    @property
    def rounded_step(self) -> str:
        """The step that was rounded early, if one was."""
        return self._finding.step

    @property
    def explanation(self) -> str:
        """The verdict in words."""
        return self._finding.explanation

    @property
    def method_label(self) -> str:
        """The source's method as a check names it, if this is a measure that ``check`` takes."""
        return self._candidate.name if self._given and self.method else ""

    def printed_text(self) -> str:
        """``9.7 (3.90 to 19.99)``."""
        return _with_conclusion(self._described(), self.significant)

    def recomputed_text(self) -> str:
        """Like ``printed_text``, to the same digits, from ``result``."""
        conclusion = None if self.significant is None else self._significant
        found = self._found
        if any(math.isnan(found[name]) for name in self._printed):
            return "none exists"
        return _with_conclusion(self._described(found), conclusion)

    def __repr__(self) -> str:
        return f"{self.source}, {self.title}: {self.verdict}. {self.explanation}"

    def _repr_html_(self) -> str:
        return f"<p>{escape(repr(self))}</p>"

    def _described(self, found: Figures | None = None) -> str:
        text = described(self._printed, found)
        # A cell's title already says which limit it is.
        return text.split()[-1] if self.table else text

    @cached_property
    def _printed(self) -> dict[str, Printed]:
        return {name: read(name, text) for name, text in self.printed.items()}

    @cached_property
    def _given(self) -> GivenNumbers | None:
        return (
            given_numbers(self.measure, self.numbers, self.per)
            if self.measure in MEASURES
            else None
        )

    @cached_property
    def _candidate(self) -> candidates.Candidate:
        assert self._given
        candidate = next(
            each
            for each in candidates.methods_for(self._given)
            if self.method in ("", each.method) and self.family in ("", each.family)
        )
        return candidate if self.z is None else candidates.with_z(candidate, self.z, "")

    @property
    def _significant(self) -> bool:
        return bool(getattr(self.result, "significant", False))

    @cached_property
    def _found(self) -> Figures:
        """The figures of ``result``, or of the harmless variant that the source followed."""
        if self._given and not self.table:
            match = method_search.fitting(
                self._given, self._printed, self._candidate, 0.95, self.result
            )
            if match:
                return figures_of(match.result)
        return figures_of(self.result)

    @cached_property
    def _finding(self) -> _Finding:
        same_conclusion = self.significant in (None, self._significant)
        if all_fit(self._printed, self._found) and same_conclusion:
            return _Finding(AGREES, f"Recomputing gives {self.recomputed_text()}, as printed.")
        if self.measure == "poisson_factors" and not self.numbers[0]:
            return self._factor_of_nothing()
        gap = f"It prints {self.printed_text()}, where recomputing gives {self.recomputed_text()}."
        if self._given and same_conclusion and not self.table:
            found = mistakes.early_rounding(self._given, self._printed, [self._candidate], 0.95)
            if self.source not in _WORK_WITH_FACTORS:
                found = [slip for slip in found if FACTORS not in slip.steps]
            if found:
                cause = f"The printed numbers follow if {found[0].text}."
                return _Finding(EARLY_ROUNDING, f"{gap} {cause}", listed(found[0].steps))
        return _Finding(MISPRINT, " ".join([f"In the copy used, i{gap[1:]}", *self._clues()]))

    def _factor_of_nothing(self) -> _Finding:
        """No factor can turn 0 into a limit, so a table that has that row holds something else."""
        count = figures_of(stats.count(0))
        if all_fit(self._printed, count):
            return _Finding(AGREES, "With no events the lower limit is 0, as printed.")
        return _Finding(
            MISPRINT,
            f"In the copy used, it prints {self.printed_text()}, but there is no factor for 0 "
            f"events. The limit of the count itself is {self._described(count)}.",
        )

    def _clues(self) -> list[str]:
        clues = []
        for name, each in self._printed.items():
            if not each.fits(self._found[name]):
                shown, right = str(each), each.beside(self._found[name])
                wrong = [a != b for a, b in zip(shown, right, strict=False)]
                if len(shown) == len(right) and sum(wrong) == 1:
                    which = "The last digit" if wrong[-1] else "One digit"
                    part = f" of the {PARTS[name]}" if len(self._printed) > 1 else ""
                    clues.append(f"{which}{part} differs.")
        if self._given and not self.table:
            found = single_result.examine(self._given, self._printed, 0.95)
            if found.verdict == "reproduced":
                clues.append(
                    f"{found.best.label} gives the printed digits, and may be their origin."
                )
        return clues


def _with_conclusion(text: str, significant: bool | None) -> str:
    conclusion = "" if significant is None else "significant" if significant else "not significant"
    return ", ".join(filter(None, [text, conclusion]))
