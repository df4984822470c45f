"""Vega and Vega-Lite as one JavaScript module, so that charts need no internet."""

import sys
from pathlib import Path

from primer.charts import cache
from primer.charts.converter import converter, converter_version
from primer.errors import InputError
from primer.files import write_whole


def bundle_path() -> Path:
    """The module's file, made on first use from the copy inside vl-convert.

    It exists when this returns. Otherwise ``CacheError`` says why.
    """
    try:
        path = cache.folder() / f"vega-embed-{converter_version()}.js"
    except InputError as error:
        raise cache.CacheError(str(error)) from None
    cache.make(path, "primer.charts.runtime")
    return path


def bundle() -> bytes:
    """The module itself."""
    try:
        return bundle_path().read_bytes()
    except OSError as error:
        raise cache.CacheError(str(error)) from error


if __name__ == "__main__":
    target = Path(sys.argv[1]) if sys.argv[1:] else bundle_path()
    if not target.exists():
        write_whole({target: [converter().javascript_bundle("export {vegaEmbed};").encode()]})
