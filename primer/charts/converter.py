"""vl-convert, which draws stills and holds the copy of Vega that live charts use."""

from importlib import import_module, metadata
from typing import Any

from primer.errors import InputError

_MISSING = (
    "Charts need the package vl-convert-python, which is not installed. On Windows on ARM it needs "
    "the x64 build of Python: install the primer with that, and then run "
    "“pip install vl-convert-python”."
)


def converter() -> Any:
    """The module, or an ``InputError`` that says how to get it."""
    try:
        return import_module("vl_convert")
    except ImportError:
        raise InputError(_MISSING) from None


def converter_version() -> str:
    """Its version, without the cost of loading it."""
    try:
        return metadata.version("vl-convert-python")
    except metadata.PackageNotFoundError:
        raise InputError(_MISSING) from None
