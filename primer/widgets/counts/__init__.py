"""Chapters 1 and 2: what a count is, and why counts vary."""

WIDGETS = ("MeasureExplorer", "LineListCounter", "ChanceYears", "PoissonPattern", "CountyScatter")
