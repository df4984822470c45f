"""Which method produced a printed interval, and whether the sources' examples are right.

>>> check("rate", 7, 722, per=1_000, low="3.90", high="19.98").best
Exact Poisson at 95%
"""

from primer.checking.examples import Example
from primer.checking.findings import Check, Match
from primer.checking.mistakes import Slip
from primer.checking.published_examples import Catalog, catalog
from primer.checking.single_result import check
from primer.checking.table_rows import RowCheck, check_rows

__all__ = [
    "Catalog",
    "Check",
    "Example",
    "Match",
    "RowCheck",
    "Slip",
    "catalog",
    "check",
    "check_rows",
]
