"""Chapters 7 and 8: differences, ratios and significance."""
