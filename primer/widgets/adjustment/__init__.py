"""Chapters 9 and 10: direct and indirect adjustment for age."""

WIDGETS = ("AgeAdjuster", "AgeMixExplorer", "ObservedExpected", "TwoIndirectRatios")
