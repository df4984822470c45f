"""Live widgets. Each is one line in a notebook, with optional starting values:

    widgets.RateExplorer(events=7, population=722, per=1_000)

A widget's module loads on first use, so that a chapter pays only for what it shows.
"""

from importlib import import_module
from typing import Any

_MODULES = {
    "MeasureExplorer": "counts.measure_explorer",
    "LineListCounter": "counts.line_list_counter",
    "ChanceYears": "counts.chance_years",
    "CountyScatter": "counts.county_scatter",
    "RepeatedSamples": "intervals.repeated_samples",
    "WidthExplorer": "intervals.width_explorer",
    "RateExplorer": "intervals.rate_explorer",
    "CoverageExplorer": "intervals.coverage_explorer",
    "ProportionExplorer": "intervals.proportion_explorer",
    "ProportionCoverage": "intervals.proportion_coverage",
    "SurveyExplorer": "intervals.survey_explorer",
    "MeanExplorer": "intervals.mean_explorer",
    "PoolingYears": "pooling.pooling_years",
    "PoolingPlaces": "pooling.pooling_places",
    "BenchmarkExplorer": "comparisons.benchmark_explorer",
    "DifferenceExplorer": "comparisons.difference_explorer",
    "ImportanceExplorer": "comparisons.importance_explorer",
    "PowerExplorer": "comparisons.power_explorer",
    "TwoByTwo": "comparisons.two_by_two",
    "ExposureExplorer": "comparisons.exposure_explorer",
    "AgeAdjuster": "adjustment.age_adjuster",
    "AgeMixExplorer": "adjustment.age_mix_explorer",
    "ObservedExpected": "adjustment.observed_expected",
    "TwoIndirectRatios": "adjustment.two_indirect_ratios",
    "TrendExplorer": "patterns.trend_explorer",
    "CountyMap": "patterns.county_map",
    "FalseAlarms": "patterns.false_alarms",
    "GuidelineExplorer": "reporting.guideline_explorer",
    "Exercise": "quizzes.exercise",
    "SelfTest": "quizzes.self_test",
    "ExampleChecker": "tools.example_checker",
    "ReferenceTables": "tools.reference_tables",
    "OwnTable": "tools.own_table",
}
__all__ = sorted(_MODULES)


def __getattr__(name: str) -> Any:
    if name == "warm_up":
        return import_module("primer.widgets.warming").warm_up
    if name not in _MODULES:
        raise AttributeError(f"There is no widget called {name}. Try one of {', '.join(__all__)}.")
    return getattr(import_module(f"primer.widgets.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
