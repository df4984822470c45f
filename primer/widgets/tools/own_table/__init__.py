"""The page on which people analyze a table of their own."""

from primer.widgets.tools.own_table.widget import OwnTable

__all__ = ["OwnTable"]
