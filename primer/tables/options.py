"""What the user asked for, checked before any work is done."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from primer import guidelines, stats
from primer.datasets.standards import STANDARD_KEYS
from primer.errors import InputError
from primer.formatting import listed
from primer.guidelines import Guideline
from primer.parsing import read_number
from primer.stats import inputs
from primer.tables.columns import clean, text_of
from primer.tables.notices import quoted
from primer.tables.reading.table import at_home

Standard: TypeAlias = str | os.PathLike[str] | pd.DataFrame | Mapping[Any, float]

MEASURES = ("rate", "proportion", "count")
THRESHOLDS = ("caution_under", "withhold_under", "private_under")
GUIDELINE_LEVEL = 0.95
OVERALL = "overall"


def function_for(measure: str, adjusted: bool) -> Callable[..., stats.Estimate]:
    function: Callable[..., stats.Estimate] = getattr(stats, "direct_rate" if adjusted else measure)
    return function


def _several(given: Any) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def as_names(given: Any) -> list[str]:
    """One column's name or several."""
    return [] if given is None else list(dict.fromkeys(map(str, _several(given))))


def as_filters(given: Any) -> dict[str, list[str]]:
    """For each column, one value or several."""
    if not isinstance(given, Mapping | None):
        raise InputError(f"where must be a dict, such as {{'Year': 2020}}, but it is {given!r}.")
    return {
        str(name): [text_of(v) if isinstance(v, float) else str(v) for v in _several(values)]
        for name, values in (given or {}).items()
    }


def as_answers(given: Any) -> dict[str, str]:
    """Each key with its choice as text. True and False are yes and no."""
    if not isinstance(given, Mapping | None):
        raise InputError(
            f"answers must be a dict, such as {{'role.Area': 'place'}}, but it is {given!r}."
        )
    return {
        str(clean(str(key))): ("no", "yes")[value]
        if isinstance(value, bool)
        else text_of(value)
        if isinstance(value, int | float)
        else str(value)
        for key, value in (given or {}).items()
    }


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options of ``analyze``, apart from the files."""

    events: str | None = None
    population: str | None = None
    by: str | Iterable[str] | None = None
    where: Mapping[str, Any] | None = None
    measure: str = "rate"
    per: float | None = None
    method: str | None = None
    confidence: float = 0.95
    guideline: str | Guideline | None = None
    age: str | None = None
    standard: Standard | None = None
    compare: str | float | None = None
    count_rows: bool = False
    share_of: str | None = None
    suppressed_under: float | None = None
    caution_under: float | None = None
    withhold_under: float | None = None
    private_under: float | None = None
    trend: str | None = None
    smooth: bool = False
    title: str | None = None
    source: str | None = None
    answers: Mapping[str, str] | None = None

    def __post_init__(self) -> None:
        inputs.choice("measure", self.measure, MEASURES)
        inputs.level(self.confidence)
        usual = {
            "by": as_names(self.by),
            "where": as_filters(self.where),
            "answers": as_answers(self.answers),
            "measure": "proportion"
            if self.share_of and self.measure == "rate"
            else str(self.measure),
            "confidence": float(self.confidence),
        }
        for name, value in usual.items():
            object.__setattr__(self, name, value)
        if self.per is not None:
            inputs.multiplier(self.per)
        if self.suppressed_under is not None:
            inputs.positives("suppressed_under", self.suppressed_under)
        for clash, message in self._clashes():
            if clash:
                raise InputError(message)
        if self.method is not None:
            stats.methods(function_for(self.measure, self.adjusts)).pick(self.method)
        if self.rules is not None:
            if self.method is not None and self.guideline is not None:
                raise InputError(
                    f"{self.rules.name} picks its own method. Give a guideline or a method."
                )
            if self.confidence != GUIDELINE_LEVEL:
                raise InputError(
                    f"{self.rules.name} works at 95% confidence. Leave out the level, or it."
                )
        if self.standard_file and not self.standard_file.is_file():
            raise InputError(
                f"The standard must be {listed(STANDARD_KEYS, 'or')}, or a file, "
                f"but it is {quoted(self.standard, 200)}."
            )
        if self.benchmark is not None:
            inputs.positives("The benchmark", self.benchmark)

    def _clashes(self) -> list[tuple[object, str]]:
        crude = self.measure == "rate" and not self.adjusts
        return [
            (
                self.share_of and self.measure == "count",
                "A share is a percentage, not a count. Choose one (--share-of or --measure).",
            ),
            (
                self.adjusts and self.measure != "rate",
                "Age adjustment is for rates. Choose the measure rate (--measure).",
            ),
            (
                self.share_of and self.suppressed_under,
                "A share of a sum that is only known within a range cannot be given. Leave out "
                "one (--share-of or --suppressed-under).",
            ),
            (
                self.smooth and not crude,
                "Smoothing is for crude rates. Choose the measure rate, with no adjustment for "
                "age.",
            ),
            (
                self.smooth and self.trend,
                "Ask for a trend or for smoothed rates, but not for both at once.",
            ),
            (
                self.trend and self.benchmark is not None,
                "A trend is compared with no change, and takes no benchmark (--compare).",
            ),
            (
                self.guideline is not None and self.thresholds,
                "Give a guideline or thresholds of your own, but not both.",
            ),
        ]

    @property
    def thresholds(self) -> dict[str, float]:
        return {name: value for name in THRESHOLDS if (value := getattr(self, name)) is not None}

    @cached_property
    def rules(self) -> Guideline | None:
        """The guideline that was named, or one made of the thresholds."""
        if self.guideline is not None:
            return guidelines.get(self.guideline)
        if not self.thresholds:
            return None
        kind = (
            "direct" if self.adjusts else "proportion" if self.measure == "proportion" else "rate"
        )
        chosen: dict[str, Any] = {f"{kind}_method": self.method} if self.method else {}
        return guidelines.define("The agency's own rule", **(chosen | self.thresholds))

    @property
    def label_names(self) -> list[str]:
        """Every column that is named as a label."""
        return [
            *as_names(self.by),
            *(self.where or ()),
            *filter(None, (self.age, self.share_of, self.trend)),
        ]

    @property
    def needs_population(self) -> bool:
        return self.measure != "count" and not self.share_of

    @property
    def adjusts(self) -> bool:
        return self.age is not None or self.standard is not None

    @property
    def standard_file(self) -> Path | None:
        given = self.standard
        if isinstance(given, str) and given.lower() in STANDARD_KEYS:
            return None
        return at_home(given) if isinstance(given, str | os.PathLike) else None

    @property
    def benchmark(self) -> float | None:
        if self.compare is None or str(self.compare).lower() == OVERALL:
            return None
        try:
            return read_number(str(self.compare))
        except InputError:
            raise InputError(
                f'Compare with "overall" or with a benchmark, which is a number, '
                f"and not with {quoted(self.compare)}."
            ) from None


@dataclass(frozen=True, kw_only=True)
class Plan:
    """How each figure is to be worked out, with nothing left to guess."""

    measure: str
    per: float
    method: str
    confidence: float
    guideline: Guideline | None
    age: str | None
    # A standard's key, or its people by age group.
    standard: str | Mapping[Any, float]
    standard_name: str
    share_of: str | None = None
    # The values of that column to show, if not all.
    shown: Sequence[str] = ()
    trend: str | None = None

    @property
    def function(self) -> Callable[..., stats.Estimate]:
        return function_for(self.measure, self.age is not None)
