"""Change over the years: trends, and whether the latest year is out of line."""
