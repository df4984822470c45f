"""Chapters 3 to 5: confidence intervals for rates, percentages and means."""

WIDGETS = (
    "RepeatedSamples",
    "WidthExplorer",
    "BellCurve",
    "RateExplorer",
    "CoverageExplorer",
    "ProportionExplorer",
    "ProportionCoverage",
    "SurveyExplorer",
    "MeanExplorer",
)
