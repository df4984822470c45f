"""vl-convert, which draws stills and holds the copy of Vega that live charts use."""

import zlib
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


def compressed(png: bytes) -> bytes:
    """The same picture at a quarter of the size: vl-convert hardly compresses."""
    chunks, at = [], 8
    while at < len(png):
        end = at + 12 + int.from_bytes(png[at : at + 4])
        chunks.append(png[at:end])
        at = end
    pixels = zlib.decompress(b"".join(each[8:-4] for each in chunks if each[4:8] == b"IDAT"))
    data = b"IDAT" + zlib.compress(pixels)
    *before, last = (each for each in chunks if each[4:8] != b"IDAT")
    whole = (len(data) - 4).to_bytes(4) + data + zlib.crc32(data).to_bytes(4)
    return b"".join([png[:8], *before, whole, last])
