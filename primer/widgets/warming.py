"""Doing ahead of time the slow work that a chapter would otherwise do as it opens."""

import contextlib
import sys
from importlib import import_module
from pathlib import Path

from primer import widgets
from primer.charts import cache
from primer.widgets.engine import Explorer


def warm_up() -> None:
    """Import what the chapters need, and make sure that their chart specs are on disk."""
    import_module("scipy.optimize.elementwise")
    _explorers()
    # Building specs loads Altair, which a learner's kernel should not have to carry. If it fails,
    # each kernel builds the few that it needs.
    with contextlib.suppress(cache.CacheError):
        cache.make(_marker(), "primer.widgets.warming")


def _explorers() -> list[type[Explorer]]:
    # OwnTable loads pandas, which no chapter needs.
    classes = [getattr(widgets, name) for name in widgets.__all__ if name != "OwnTable"]
    return [each for each in classes if issubclass(each, Explorer)]


def _marker() -> Path:
    return cache.folder() / f"charts-{cache.edition()}" / "complete"


def _fill_cache() -> None:
    for explorer in _explorers():
        widget = explorer()
        for preset in explorer.presets:
            widget.set(**preset.values)


if __name__ == "__main__":
    _fill_cache()
    cache.store(Path(sys.argv[1]), "")
