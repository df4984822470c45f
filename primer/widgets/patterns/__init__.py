"""Chapter 11: patterns over time and place."""

WIDGETS = ("TrendExplorer", "CountyMap", "FalseAlarms")
