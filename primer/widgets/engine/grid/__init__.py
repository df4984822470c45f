"""An editable table of events and population, for widgets that need more than a few numbers."""

from primer.widgets.engine.grid.control import Grid, GridExplorer
from primer.widgets.engine.grid.counts import Counts, Place
from primer.widgets.engine.grid.reading import AGES, PERIODS

__all__ = ["AGES", "PERIODS", "Counts", "Grid", "GridExplorer", "Place"]
