"""Chapters 7 and 8: differences, ratios and significance."""

WIDGETS = (
    "CoinTosses",
    "BenchmarkExplorer",
    "DifferenceExplorer",
    "ImportanceExplorer",
    "PowerExplorer",
    "TwoByTwo",
    "ExposureExplorer",
    "ConfoundingExplorer",
)
