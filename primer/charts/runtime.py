"""Vega and Vega-Lite as one JavaScript module, so that charts need no internet."""

import sys
from importlib.metadata import version
from pathlib import Path

from primer.charts import cache
from primer.files import write_whole


def bundle_path() -> Path:
    """The module's file, made on first use from the copy inside vl-convert.

    It exists when this returns. Otherwise ``CacheError`` says why.
    """
    path = cache.folder() / f"vega-embed-{version('vl-convert-python')}.js"
    cache.make(path, "primer.charts.runtime")
    return path


def bundle() -> bytes:
    """The module itself."""
    try:
        return bundle_path().read_bytes()
    except OSError as error:
        raise cache.CacheError(str(error)) from error


if __name__ == "__main__":
    import vl_convert

    target = Path(sys.argv[1]) if sys.argv[1:] else bundle_path()
    if not target.exists():
        write_whole({target: [vl_convert.javascript_bundle("export {vegaEmbed};").encode()]})
