"""Chapters 3 to 5: confidence intervals for rates, percentages and means."""
