"""Chapters 13 and 14: trends, and steadier rates for small places."""

WIDGETS = (
    "TrendLine", "SimulatedTrends", "LatestYear", "SmoothedMap", "LeagueTable", "NextPeriod",
)  # fmt: skip
