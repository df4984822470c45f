"""From a table of counts to a report: read it, analyze it, save it.

The folders are the steps, in order: reading, describing, tidying, estimating, protecting, writing.

>>> from primer import tables
>>> result = tables.analyze("County,Deaths,Births\\nAlder,7,722\\n", per=1_000)
>>> result.to_frame()[["value", "low", "high"]].round(1).values.tolist()
[[9.7, 3.9, 20.0]]
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from primer.tables.analysis import Analysis
    from primer.tables.describing.description import Description
    from primer.tables.interface import analyze, describe
    from primer.tables.reading.table import Table, read

__all__ = ["Analysis", "Description", "Table", "analyze", "describe", "read"]

# They load on first use, so that "primer table --help" does not wait for pandas.
_MODULES = {
    "Analysis": "analysis",
    "Description": "describing.description",
    "Table": "reading.table",
    "analyze": "interface",
    "describe": "interface",
    "read": "reading.table",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'primer.tables' has no attribute {name!r}")
    return getattr(import_module(f"primer.tables.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
