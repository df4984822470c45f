"""Every undocumented name that the server relies on. ``pyproject.toml`` caps these packages.

Before raising a cap, check this module and ``static/internals.js``, its twin in the browser.
Imports are inside the functions, since a worker needs only the widgets and the server only Voilà.
"""

import logging
from collections.abc import MutableMapping
from pathlib import Path
from typing import Any

_EXTENSIONS = [
    "@jupyter-widgets/jupyterlab-manager",
    "@voila-dashboards/widgets-manager8",
    "anywidget",
]

# ipywidgets 8.1


def replace_widget_registry(registry: MutableMapping[str, Any]) -> None:
    """ipywidgets looks up here any widget that a message names, so it must be the page's own."""
    from ipywidgets.widgets import widget

    if not isinstance(widget._instances, MutableMapping):
        raise RuntimeError("This version of ipywidgets cannot keep pages apart.")
    widget._instances = registry


def without_buffers(states: dict[str, Any]) -> tuple[dict[str, Any], list[Any], list[Any]]:
    """Widgets' states less their binary parts, with the paths to those parts, and the parts."""
    from ipywidgets.widgets.widget import _remove_buffers

    rest, paths, buffers = _remove_buffers(states)
    return rest, paths, buffers


# anywidget 0.11


def share_anywidget_classes() -> None:
    """anywidget makes a new class for each widget, to add one name that its class decides.

    That is a seventh of the work of opening a page, so the first such class serves for the rest.
    """
    from anywidget import AnyWidget

    add_traits, made = AnyWidget.add_traits, dict[type, type]()

    def add_once(widget: Any, **traits: Any) -> None:
        declared, is_usual = type(widget), traits.keys() == {"_anywidget_id"}
        if is_usual and declared in made:
            widget.__class__ = made[declared]
            return
        add_traits(widget, **traits)
        if is_usual:
            made[declared] = type(widget)

    setattr(AnyWidget, "add_traits", add_once)  # noqa: B010


# Voilà 0.5


def front_end_folders() -> dict[str, Path]:
    """Where the front end's files are, by the first part of their address."""
    from voila.paths import collect_static_paths
    from voila.utils import get_data_dir, get_voila_labextensions_path

    extensions = get_voila_labextensions_path()
    return {
        "voila": _holding("voila.js", collect_static_paths(["voila"], "base")),
        "themes": Path(get_data_dir(), "themes", "@jupyterlab"),
        **{f"extensions/{name}": _holding(name, extensions) / name for name in _EXTENSIONS},
    }


def front_end_config(base_url: str, assets_url: str) -> dict[str, Any]:
    """What the front end reads at its start, all but ``kernelId``."""
    from voila.configuration import VoilaConfiguration
    from voila.utils import get_page_config

    configuration = VoilaConfiguration(extension_allowlist=_EXTENSIONS)
    return {
        **get_page_config(base_url, {}, logging.getLogger("primer"), configuration),
        "fullStaticUrl": f"{assets_url}/voila",
        "fullLabextensionsUrl": f"{assets_url}/extensions",
        "fullMathjaxUrl": f"{assets_url}/book/no-latex.js",
        "disabledExtensions": [],
    }


def _holding(name: str, folders: list[str]) -> Path:
    for folder in map(Path, folders):
        if (folder / name).exists():
            return folder
    raise RuntimeError(f"{name} is missing from this installation. Install the primer again.")
