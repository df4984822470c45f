"""Chapters 7 and 8: differences, ratios and significance."""

WIDGETS = (
    "BenchmarkExplorer",
    "DifferenceExplorer",
    "ImportanceExplorer",
    "PowerExplorer",
    "TwoByTwo",
    "ExposureExplorer",
)
