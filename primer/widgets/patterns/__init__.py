"""Chapters 11, 13 and 14: patterns over time and place."""
