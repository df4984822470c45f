"""An editable table of events and population, for widgets that need more than a few numbers."""

from primer.widgets.engine.grid.control import Grid, GridExplorer
from primer.widgets.engine.grid.counts import Counts, Place

__all__ = ["Counts", "Grid", "GridExplorer", "Place"]
